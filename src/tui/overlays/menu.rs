//! A menu of other ways to run the program, which a language's tool offers.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{List, ListState};

use super::{Reaction, popup};
use crate::debugger::Request;
use crate::lang::Menu;
use crate::tui::component::Message;
use crate::tui::keys::{Action, PAGE_ROWS};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, truncate};

pub(in crate::tui) struct MenuPopup {
    menu: Menu,
    state: ListState,
    /// Where the rows were drawn in the last frame.
    list_area: Rect,
}

impl MenuPopup {
    pub(super) const HINTS: &[(&str, &str)] =
        &[("down", "choose"), ("enter", "switch to it"), ("cancel", "close")];

    pub(in crate::tui) fn new(menu: Menu) -> Self {
        Self { state: ListState::default().with_selected(Some(menu.current)), menu, list_area: Rect::ZERO }
    }

    pub(super) fn key(&mut self, key: KeyEvent, action: Option<Action>) -> Reaction {
        match (key.code, action) {
            (KeyCode::Enter, _) => return self.choose(self.state.selected()),
            (_, Some(Action::Move(_, rows))) => self.move_by(rows.into()),
            (_, Some(Action::Page(pages))) => self.move_by(PAGE_ROWS * isize::from(pages)),
            (KeyCode::Esc, _) | (_, Some(Action::Cancel | Action::Quit)) => return Reaction::Close(None),
            _ => {}
        }
        Reaction::Stay(None)
    }

    /// Chooses the clicked row. A click anywhere else only closes the menu.
    pub(super) fn click(&self, at: Position) -> Reaction {
        if !self.list_area.contains(at) {
            return Reaction::Close(None);
        }
        self.choose(Some(self.state.offset() + usize::from(at.y - self.list_area.y)))
    }

    /// Moves the selection down by `rows`, or up if `rows` is negative.
    pub(super) fn move_by(&mut self, rows: isize) {
        let last_row = self.menu.rows.len().saturating_sub(1);
        let selected = self.state.selected().unwrap_or(0);
        self.state.select(Some(selected.saturating_add_signed(rows).min(last_row)));
    }

    /// Closes the menu, and switches to the variant on `row` if there is one.
    fn choose(&self, row: Option<usize>) -> Reaction {
        let Some((_, variant)) = row.and_then(|row| self.menu.rows.get(row)) else {
            return Reaction::Close(None);
        };
        Reaction::Close(Some(Message::Request(Request::Switch(variant.clone(), None))))
    }

    pub(super) fn render(&mut self, screen: &mut Painter<'_>) {
        let theme = screen.theme;
        let mut inside = popup::draw(screen, self.menu.title, &Line::default(), self.menu.rows.len() + 1);
        inside.put(0, 0, &self.menu.heading, Role::Muted);
        let width = inside.width();
        let rows = self.menu.rows.iter().map(|(text, _)| theme.span(truncate(text, width), Role::Text));
        let list = List::new(rows).highlight_style(theme.full_style(Role::Selected));
        self.list_area = inside.rect(0, 1, usize::MAX, usize::MAX);
        inside.within(self.list_area).render_stateful(list, &mut self.state);
    }
}
