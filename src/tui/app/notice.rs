//! Replies and errors, which stay above the key bar until the next key.

use crate::source::{Diagnostic, shorten};
use crate::tui::theme::Role;

/// More than any screen shows.
const MOST_LINES: usize = 200;
const LONGEST_LINE: usize = 4000;

#[derive(Default)]
pub(in crate::tui) struct Notice {
    pub lines: Vec<(String, Role)>,
}

impl Notice {
    pub(in crate::tui) fn say(&mut self, text: &str) {
        text.lines().take(MOST_LINES).for_each(|line| self.add(line, Role::Text));
    }

    /// The whole diagnostic, with its source line and caret.
    pub(in crate::tui) fn report(&mut self, diagnostic: &Diagnostic) {
        let text = diagnostic.to_string();
        for (index, line) in text.lines().filter(|line| line.trim() != "|").enumerate() {
            self.add(line, if index == 0 { severity(diagnostic) } else { Role::Text });
        }
    }

    /// The diagnostic in one line, for when the screen shows its place anyway.
    pub(super) fn mention(&mut self, diagnostic: &Diagnostic) {
        let place = diagnostic
            .line_and_column()
            .map(|(line, column)| format!("{line}:{column}: "))
            .unwrap_or_default();
        let level = if diagnostic.is_warning() { "warning: " } else { "" };
        let help = diagnostic.advice().map(|help| format!("; {help}")).unwrap_or_default();
        self.add(&format!("{level}{place}{}{help}", diagnostic.message()), severity(diagnostic));
    }

    fn add(&mut self, line: &str, role: Role) {
        if self.lines.len() < MOST_LINES {
            self.lines.push((shorten(line, LONGEST_LINE).into_owned(), role));
        }
    }

    pub(super) fn clear(&mut self) {
        self.lines.clear();
    }
}

fn severity(diagnostic: &Diagnostic) -> Role {
    if diagnostic.is_warning() { Role::Warning } else { Role::Error }
}
