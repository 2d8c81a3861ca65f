//! Panels: lists that take the place of the Steps pane, and stay open while the user moves through the run.

mod cases;
mod visits;
mod why;

use std::any::Any;

pub(super) use cases::CasesPanel;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
pub(super) use visits::VisitsPanel;
pub(super) use why::WhyPanel;

use super::component::{Click, Highlights, Message, Offset, Pane, PaneContext, RunView};
use super::theme::Role;
use super::widgets::Scroll;
use crate::debugger::Session;

/// The contents of a [`Panel`]. Wherever a method takes `selected`, that is the index of the selected row.
pub(super) trait Listed: Any {
    fn name(&self) -> &'static str;

    /// Returns the number of rows.
    fn len(&self, view: &RunView<'_>) -> usize;

    /// Returns the text of `row`.
    fn line(&self, row: usize, selected: usize, context: &PaneContext<'_>) -> Line<'static>;

    /// Returns the text for the top border.
    fn note(&self, view: &RunView<'_>) -> String;

    /// Returns the text for the bottom border.
    fn footer(&self, _selected: usize, _context: &PaneContext<'_>) -> Line<'static> {
        Line::default()
    }

    /// Handles Enter on `row`.
    fn choose(&self, row: usize, view: &RunView<'_>) -> Option<Message>;

    /// Returns whether the list still describes the run of `session`. The app closes the panel once it does not.
    fn is_current(&self, session: &Session) -> bool;

    /// Handles the left arrow key, which may move the selection.
    fn arrow_left(&self, _selected: &mut usize) {}

    /// Handles the right arrow key, which may move the selection.
    fn arrow_right(&mut self, _selected: &mut usize) -> Option<Message> {
        None
    }

    /// Returns the list's own entries for the key bar. Each is the name of a key or a binding, and a label.
    fn hints(&self, selected: usize) -> &'static [(&'static str, &'static str)];

    /// Returns the instructions to highlight in the code.
    fn lit(&self, _selected: usize) -> Highlights {
        Highlights::default()
    }

    /// Returns the steps to mark on the timeline.
    fn marks(&self) -> Vec<u64> {
        Vec::new()
    }
}

/// A pane that shows a list with one selected row.
pub(super) struct Panel {
    pub list: Box<dyn Listed>,
    pub selected: usize,
    scroll: Scroll,
    /// Where the rows were drawn in the last frame.
    rows_area: Rect,
    /// The row at the top of `rows_area`.
    first_row: usize,
}

impl Panel {
    pub(super) fn new(list: impl Listed, selected: usize) -> Self {
        let scroll = Scroll { offset: 0, reveals_cursor: true };
        Self { list: Box::new(list), selected, scroll, rows_area: Rect::ZERO, first_row: 0 }
    }

    /// Selects `row`, and scrolls it into view in the next frame.
    pub(super) fn select(&mut self, row: usize) {
        self.selected = row;
        self.scroll.reveals_cursor = true;
    }

    /// Handles Enter on the selected row.
    pub(super) fn choose(&self, view: &RunView<'_>) -> Option<Message> {
        self.list.choose(self.selected, view)
    }

    /// Returns the list, if its type is `L`.
    pub(super) fn list_as<L: Listed>(&mut self) -> Option<&mut L> {
        (&mut *self.list as &mut dyn Any).downcast_mut()
    }

    fn row_at(&self, at: Position) -> Option<usize> {
        self.rows_area.contains(at).then(|| self.first_row + usize::from(at.y - self.rows_area.y))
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

    fn arrow(&mut self, [columns, rows]: Offset, view: &RunView<'_>) -> Option<Message> {
        let last_row = self.list.len(view).saturating_sub(1);
        self.select(self.selected.saturating_add_signed(rows).min(last_row));
        if columns > 0 {
            return self.list.arrow_right(&mut self.selected);
        }
        if columns < 0 {
            self.list.arrow_left(&mut self.selected);
        }
        None
    }

    /// Selects the clicked row. A click on the row that is already selected acts as Enter does.
    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let row = self.row_at(click.at).filter(|&row| row < self.list.len(view))?;
        if row == self.selected {
            return self.choose(view);
        }
        self.selected = row;
        None
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let total = self.list.len(context.view);
        self.selected = self.selected.min(total.saturating_sub(1));
        let rows = self.scroll.follow(total, context.height(), 0, Some(self.selected));
        self.rows_area = context.area;
        self.first_row = rows.start;
        context.set_note(self.list.note(context.view));
        context.footer = self.list.footer(self.selected, context);
        for (y, row) in context.shows_rows(rows, total).enumerate() {
            let line = self.list.line(row, self.selected, context);
            context.put_line(0, y, &line);
            if row == self.selected {
                context.restyle(0, y, usize::MAX, Role::Selected);
            }
        }
    }
}
