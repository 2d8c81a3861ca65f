//! A question that is answered with one key. Esc always leaves things as they are.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::text::{Line, Text};

use super::{Reaction, popup};
use crate::lang::Program;
use crate::tui::component::{Answer, Message};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

pub(in crate::tui) struct Question {
    pub title: &'static str,
    pub text: String,
    /// The key, the label and the answer of each choice. A choice without an answer only closes the question.
    pub choices: Vec<(char, &'static str, Option<Answer>)>,
}

impl Question {
    /// The entries of the key line: the name of a key binding, and the label to show beside its key.
    pub(super) const HINTS: &[(&str, &str)] = &[("cancel", "cancel")];

    /// Returns the question whether to start `program`, whose file does not exist.
    ///
    /// `yes` is the answer that starts the program, and `no_label` describes the other choice.
    pub(in crate::tui) fn about_new_file(program: &Program, yes: Answer, no_label: &'static str) -> Self {
        Self {
            title: "New file",
            text: format!(
                "{} does not exist. Start it as a {} program?",
                program.origin().name(),
                program.language()
            ),
            choices: vec![
                ('y', "start it; nothing is written until you save", Some(yes)),
                ('n', no_label, None),
            ],
        }
    }

    pub(in crate::tui) fn key(&self, key: KeyEvent) -> Reaction {
        let is_plain = (key.modifiers - KeyModifiers::SHIFT).is_empty();
        if is_plain && let KeyCode::Char(letter) = key.code {
            for (choice_key, _, answer) in &self.choices {
                if choice_key.eq_ignore_ascii_case(&letter) {
                    return Reaction::Close(answer.clone().map(Message::Answer));
                }
            }
        }
        match key.code {
            KeyCode::Char('c') if key.modifiers == KeyModifiers::CONTROL => Reaction::Close(None),
            KeyCode::Esc => Reaction::Close(None),
            _ => Reaction::Stay(None),
        }
    }

    pub(in crate::tui) fn render(&self, screen: &mut Painter<'_>) {
        let theme = screen.theme;
        let mut lines = theme.wrapped(&self.text, popup::inner_width(screen), Role::Strong);
        lines.push(Line::default());
        for (key, label, _) in &self.choices {
            lines.push(theme.line(&[(&format!("{key}  "), Role::Key), (label, Role::Text)]));
        }
        popup::draw(screen, self.title, &theme.note("esc cancels"), lines.len()).render(Text::from(lines));
    }
}
