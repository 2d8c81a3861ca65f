//! Prepares text for the screen: styles it by role, makes its control characters visible, and fits it to a width.

use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::source::{visible, visible_char};
use crate::tui::theme::{Role, Theme};

/// The columns from one tab stop to the next.
const TAB_WIDTH: usize = 4;

impl Theme {
    /// Returns the style of `role` on top of that of plain text. It replaces whatever style a cell had.
    pub(in crate::tui) fn full_style(&self, role: Role) -> Style {
        Style::reset().patch(self.style(Role::Text)).patch(self.style(role))
    }

    /// Returns `text` in the style of `role`, with its control characters made visible.
    pub(in crate::tui) fn span(&self, text: impl ToString, role: Role) -> Span<'static> {
        Span::styled(visible(&text.to_string()).into_owned(), self.full_style(role))
    }

    /// Returns a line with a [`Theme::span`] for each of `pieces`.
    pub(in crate::tui) fn line(&self, pieces: &[(&str, Role)]) -> Line<'static> {
        pieces.iter().map(|(text, role)| self.span(text, *role)).collect()
    }

    /// Returns `text` as a cell of a table.
    pub(in crate::tui) fn cell(&self, text: impl ToString, role: Role) -> Text<'static> {
        self.span(text, role).into()
    }

    /// Returns `value` followed by one more column. If `has_changed`, it is highlighted and that column has a mark.
    pub(in crate::tui) fn marked(
        &self,
        value: impl ToString,
        role: Role,
        has_changed: bool,
    ) -> Line<'static> {
        let [change_mark] = self.glyphs.changed;
        let mark = if has_changed { change_mark } else { ' ' };
        let role = role.unless_changed(has_changed);
        Line::from_iter([self.span(value, role), self.span(mark, role)])
    }

    /// Returns `text` in the style of a note on a border.
    pub(in crate::tui) fn note(&self, text: impl ToString) -> Line<'static> {
        self.span(text, Role::Muted).into()
    }

    /// Returns `text` wrapped into lines of `width` columns.
    pub(in crate::tui) fn wrapped(&self, text: &str, width: usize, role: Role) -> Vec<Line<'static>> {
        textwrap::wrap(text, width.max(1)).into_iter().map(|line| self.span(line, role).into()).collect()
    }
}

/// Cuts `text` to at most `width` columns, and makes its control characters visible. Cut text ends in an ellipsis.
///
/// Only the start of `text` is read, so the time taken does not depend on its length. A text that starts with many
/// zero-width characters may therefore be cut without an ellipsis.
pub(in crate::tui) fn truncate(text: &str, width: usize) -> String {
    // Some characters take no column, so more than `width` of them are read.
    let mut kept: String = text.chars().take(2 * width + 2).map(visible_char).collect();
    if kept.width() > width {
        while kept.width() >= width && !kept.is_empty() {
            kept.pop();
        }
        if width > 0 {
            kept.push('…');
        }
    }
    kept
}

/// Returns the glyph that stands for a `character` of a program or of its output, and the width of that glyph.
///
/// A character that takes no column is shown as a dotted circle.
pub(in crate::tui) fn shown(character: char) -> (char, usize) {
    let character = visible_char(character);
    match character.width() {
        Some(width @ 1..) => (character, width),
        _ => ('◌', 1),
    }
}

/// Returns the columns that `character` takes if it starts at `column`. Only the width of a tab depends on `column`.
pub(in crate::tui) fn advance(character: char, column: usize) -> usize {
    if character == '\t' {
        return TAB_WIDTH - column % TAB_WIDTH;
    }
    let (_, width) = shown(character);
    width
}

/// Lays out `entries`, each a term and its meaning, in two columns that take `width` together. The meanings wrap.
pub(in crate::tui) fn glossary(
    theme: &Theme,
    entries: &[(impl AsRef<str>, &str)],
    term_role: Role,
    width: usize,
) -> Vec<Line<'static>> {
    const GAP: usize = 2;
    const LEAST_MEANING_WIDTH: usize = 12;
    let term_width = entries.iter().map(|(term, _)| term.as_ref().width() + GAP).max().unwrap_or(0);
    let meaning_width = width.saturating_sub(term_width).max(LEAST_MEANING_WIDTH);
    let mut lines = Vec::new();
    for (term, meaning) in entries {
        for (index, line) in textwrap::wrap(meaning, meaning_width).iter().enumerate() {
            let label = if index == 0 { term.as_ref() } else { "" };
            lines.push(theme.line(&[(&format!("{label:term_width$}"), term_role), (line, Role::Text)]));
        }
    }
    lines
}
