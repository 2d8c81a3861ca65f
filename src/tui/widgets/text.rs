//! Text made fit for the screen: in a role's style, with its control characters visible.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::source::{visible, visible_char};
use crate::tui::theme::{Role, Theme};

impl Theme {
    /// The style of a role, in place of whatever a cell had.
    pub(in crate::tui) fn full_style(&self, role: Role) -> Style {
        Style::reset().patch(self.style(Role::Text)).patch(self.style(role))
    }

    pub(in crate::tui) fn span(&self, text: impl ToString, role: Role) -> Span<'static> {
        Span::styled(visible(&text.to_string()).into_owned(), self.full_style(role))
    }

    pub(in crate::tui) fn line(&self, pieces: &[(&str, Role)]) -> Line<'static> {
        pieces.iter().map(|(text, role)| self.span(text, *role)).collect()
    }

    /// Words for a border.
    pub(in crate::tui) fn note(&self, text: impl ToString) -> Line<'static> {
        self.span(text, Role::Muted).into()
    }

    /// Words on as many lines as they need.
    pub(in crate::tui) fn wrapped(&self, text: &str, width: usize, role: Role) -> Vec<Line<'static>> {
        textwrap::wrap(text, width.max(1)).into_iter().map(|line| self.span(line, role).into()).collect()
    }
}

/// `text` in at most `width` columns, with an ellipsis if any was lost. Only what can be seen is looked at.
pub(in crate::tui) fn truncate(text: &str, width: usize) -> String {
    let mut kept: String = text.chars().take(2 * width + 2).map(visible_char).collect();
    if kept.width() > width {
        while kept.width() >= width && kept.pop().is_some() {}
        kept.extend((width > 0).then_some('…'));
    }
    kept
}

/// How a character of a program or of its output is shown, and in how many columns.
pub(in crate::tui) fn shown(character: char) -> (char, usize) {
    let character = visible_char(character);
    match character.width() {
        Some(width @ 1..) => (character, width),
        _ => ('◌', 1),
    }
}

fn glossary_indent(entries: &[(impl AsRef<str>, &str)]) -> usize {
    entries.iter().map(|(term, _)| term.as_ref().width() + 2).max().unwrap_or(0)
}

/// The columns that [`glossary`] leaves for the meanings.
pub(in crate::tui) fn glossary_room(entries: &[(impl AsRef<str>, &str)], width: usize) -> usize {
    width.saturating_sub(glossary_indent(entries)).max(12)
}

/// Terms, padded to one width, and their meanings, wrapped to fit beside them.
pub(in crate::tui) fn glossary(
    theme: &Theme,
    entries: &[(impl AsRef<str>, &str)],
    role: Role,
    width: usize,
) -> Vec<Line<'static>> {
    let (indent, room) = (glossary_indent(entries), glossary_room(entries, width));
    let mut lines = Vec::new();
    for (term, meaning) in entries {
        let mut term = term.as_ref();
        for line in textwrap::wrap(meaning, room) {
            lines.push(
                theme.line(&[(&format!("{:indent$}", std::mem::take(&mut term)), role), (&line, Role::Text)]),
            );
        }
    }
    lines
}
