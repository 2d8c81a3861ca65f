//! A tool's table, in which a row is chosen to run the program that way.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{List, ListState};

use super::{Reaction, popup};
use crate::debugger::Request;
use crate::lang::Menu;
use crate::tui::component::Message;
use crate::tui::keys::{Action, PAGE};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, truncate};

pub(in crate::tui) struct MenuPopup {
    menu: Menu,
    state: ListState,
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
            (_, Some(Action::Page(pages))) => self.move_by(PAGE * isize::from(pages)),

            (KeyCode::Esc, _) | (_, Some(Action::Cancel | Action::Quit)) => return Reaction::Close(None),
            _ => {}
        }
        Reaction::Stay(None)
    }

    pub(super) fn click(&self, at: Position) -> Reaction {
        self.choose(
            self.list_area.contains(at).then(|| self.state.offset() + usize::from(at.y - self.list_area.y)),
        )
    }

    pub(super) fn move_by(&mut self, rows: isize) {
        let last = self.menu.rows.len().saturating_sub(1);
        self.state.select(Some(self.state.selected().unwrap_or(0).saturating_add_signed(rows).min(last)));
    }

    fn choose(&self, row: Option<usize>) -> Reaction {
        let variant = row.and_then(|row| self.menu.rows.get(row)).map(|(_, variant)| variant.clone());
        Reaction::Close(variant.map(|variant| Message::Request(Request::Switch(variant, None))))
    }

    pub(super) fn render(&mut self, screen: &mut Painter<'_>) {
        let mut inside = popup(screen, self.menu.title, "", self.menu.rows.len() + 1);
        inside.put(0, 0, &self.menu.heading, Role::Muted);
        let (theme, width) = (inside.theme, inside.width());
        let list =
            List::new(self.menu.rows.iter().map(|(row, _)| theme.span(truncate(row, width), Role::Text)));
        self.list_area = inside.rect(0, 1, usize::MAX, usize::MAX);
        inside
            .within(self.list_area)
            .render_stateful(list.highlight_style(theme.full_style(Role::Selected)), &mut self.state);
    }
}
