//! Answers that stay open while the user moves about: lists that take the place of the Steps pane.

mod cases;
mod visits;
mod why;

pub(super) use cases::CasesPanel;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
pub(super) use visits::VisitsPanel;
pub(super) use why::WhyPanel;

use super::component::{Click, Lit, Message, Offset, Pane, PaneContext, RunView};
use super::theme::Role;
use super::widgets::Scroll;
use crate::debugger::Session;

/// What a [`Panel`] lists.
pub(super) trait Listed: std::any::Any {
    fn name(&self) -> &'static str;

    fn len(&self, view: &RunView<'_>) -> usize;

    fn line(&self, row: usize, selected: usize, context: &PaneContext<'_>) -> Line<'static>;

    /// For the top border.
    fn note(&self, view: &RunView<'_>) -> String;

    /// For the bottom border.
    fn footer(&self, _selected: usize, _context: &PaneContext<'_>) -> Line<'static> {
        Line::default()
    }

    /// What Enter does.
    fn choose(&self, row: usize, view: &RunView<'_>) -> Option<Message>;

    /// Whether the run that it tells of is still the session's.
    fn is_true_of(&self, session: &Session) -> bool;

    /// What the left or the right arrow does.
    fn sideways(&mut self, _selected: &mut usize, _is_right: bool) -> Option<Message> {
        None
    }

    /// The keys that the key bar offers beside the arrows and Esc.
    fn hints(&self, selected: usize) -> &'static [(&'static str, &'static str)];

    fn lit(&self, _selected: usize) -> Lit {
        Lit::default()
    }

    /// The steps to mark on the timeline.
    fn marks(&self) -> Vec<u64> {
        Vec::new()
    }
}

pub(super) struct Panel {
    pub list: Box<dyn Listed>,
    pub selected: usize,
    scroll: Scroll,
    /// The rows in the last frame, and the index of the first.
    shown: (Rect, usize),
}

impl Panel {
    pub(super) fn new(list: impl Listed, selected: usize) -> Self {
        let scroll = Scroll { offset: 0, reveals_cursor: true };
        Self { list: Box::new(list), selected, scroll, shown: (Rect::ZERO, 0) }
    }

    pub(super) fn select(&mut self, row: usize) {
        (self.selected, self.scroll.reveals_cursor) = (row, true);
    }

    pub(super) fn choose(&self, view: &RunView<'_>) -> Option<Message> {
        self.list.choose(self.selected, view)
    }

    pub(super) fn list_as<L: Listed>(&mut self) -> Option<&mut L> {
        (&mut *self.list as &mut dyn std::any::Any).downcast_mut()
    }

    fn row_at(&self, at: Position) -> Option<usize> {
        let (area, first) = self.shown;
        area.contains(at).then(|| first + usize::from(at.y - area.y))
    }
}

impl Pane for Panel {
    fn name(&self) -> &'static str {
        self.list.name()
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {}

    fn arrow(&mut self, [across, down]: Offset, view: &RunView<'_>) -> Option<Message> {
        self.select(self.selected.saturating_add_signed(down).min(self.list.len(view).saturating_sub(1)));
        (across != 0).then(|| self.list.sideways(&mut self.selected, across > 0))?
    }

    /// A click selects a row, and another there chooses it.
    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let row = self.row_at(click.at).filter(|&row| row < self.list.len(view))?;
        (std::mem::replace(&mut self.selected, row) == row).then(|| self.choose(view))?
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let total = self.list.len(context.view);
        self.selected = self.selected.min(total.saturating_sub(1));
        let rows =
            context.shows_rows(self.scroll.follow(total, context.height(), 0, Some(self.selected)), total);
        self.shown = (context.area, rows.start);
        context.set_note(self.list.note(context.view));
        context.footer = self.list.footer(self.selected, context);
        for (y, row) in rows.enumerate() {
            let line = self.list.line(row, self.selected, context);
            context.put_line(0, y, &line);
            if row == self.selected {
                context.restyle(0, y, usize::MAX, Role::Selected);
            }
        }
    }
}
