//! A question that is answered with one key. Esc always leaves things as they are.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::text::{Line, Text};

use super::{Reaction, WIDEST_POPUP, popup};
use crate::tui::component::{Answer, Message};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

pub(in crate::tui) struct Question {
    pub title: &'static str,
    pub text: String,
    /// Each with its key and its label. Those without an answer do as Esc does.
    pub choices: Vec<(char, &'static str, Option<Answer>)>,
}

impl Question {
    pub(in crate::tui) fn key(&self, key: KeyEvent) -> Reaction {
        let is_plain = (key.modifiers - KeyModifiers::SHIFT).is_empty();
        match key.code {
            KeyCode::Char(letter)
                if is_plain
                    && let Some((.., answer)) =
                        self.choices.iter().find(|(it, ..)| it.eq_ignore_ascii_case(&letter)) =>
            {
                Reaction::Close(answer.clone().map(Message::Answer))
            }
            KeyCode::Char('c') if key.modifiers == KeyModifiers::CONTROL => Reaction::Close(None),
            KeyCode::Esc => Reaction::Close(None),
            _ => Reaction::Stay(None),
        }
    }

    pub(in crate::tui) fn render(&self, screen: &mut Painter<'_>) {
        let theme = screen.theme;
        let mut lines =
            theme.wrapped(&self.text, screen.width().min(WIDEST_POPUP).saturating_sub(4), Role::Strong);
        lines.push(Line::default());
        lines.extend(
            self.choices
                .iter()
                .map(|(key, label, _)| theme.line(&[(&format!("{key}  "), Role::Key), (label, Role::Text)])),
        );
        popup(screen, self.title, "esc cancels", lines.len()).render(Text::from(lines));
    }
}
