//! The notice: replies and errors, which stay above the key bar until the next key or click.

use ratatui::layout::Rect;
use ratatui::text::Text;

use crate::source::{Diagnostic, shorten};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

/// A notice keeps at most this many lines, which is more than any screen shows.
const MOST_LINES: usize = 200;
const LONGEST_LINE: usize = 4000;
/// Lines are never wrapped to fewer columns than this.
const LEAST_WRAP_WIDTH: usize = 8;

#[derive(Default)]
pub(in crate::tui) struct Notice {
    lines: Vec<(String, Role)>,
}

impl Notice {
    /// Adds plain text.
    pub(in crate::tui) fn say(&mut self, text: &str) {
        for line in text.lines().take(MOST_LINES) {
            self.add(line, Role::Text);
        }
    }

    /// Adds the whole of `diagnostic`, with its source line and caret.
    pub(in crate::tui) fn report(&mut self, diagnostic: &Diagnostic) {
        let text = diagnostic.to_string();
        // A line with only the margin's bar would waste a row.
        for (index, line) in text.lines().filter(|line| line.trim() != "|").enumerate() {
            self.add(line, if index == 0 { severity(diagnostic) } else { Role::Text });
        }
    }

    /// Adds `diagnostic` as one line. This suits a diagnostic whose source line is on the screen anyway.
    pub(in crate::tui) fn mention(&mut self, diagnostic: &Diagnostic) {
        let level = if diagnostic.is_warning() { "warning: " } else { "" };
        let position = match diagnostic.line_and_column() {
            Some((line, column)) => format!("{line}:{column}: "),
            None => String::new(),
        };
        let advice = diagnostic.advice().map(|advice| format!("; {advice}")).unwrap_or_default();
        self.add(&format!("{level}{position}{}{advice}", diagnostic.message()), severity(diagnostic));
    }

    fn add(&mut self, line: &str, role: Role) {
        if self.lines.len() < MOST_LINES {
            self.lines.push((shorten(line, LONGEST_LINE).into_owned(), role));
        }
    }

    /// Draws the notice at the bottom of `room`, and returns the area that it covers.
    ///
    /// A notice of several lines has a horizontal rule above it. One that does not fit ends in an ellipsis.
    pub(super) fn render(&self, room: &mut Painter<'_>) -> Rect {
        let theme = room.theme;
        let width = room.width().saturating_sub(2).max(LEAST_WRAP_WIDTH);
        let mut lines: Vec<_> =
            self.lines.iter().flat_map(|(text, role)| theme.wrapped(text, width, *role)).collect();
        let has_rule = lines.len() > 1 && room.height() > 1;
        let rule_height = if has_rule { 1 } else { 0 };
        let text_height = room.height() - rule_height;
        if text_height > 0 && lines.len() > text_height {
            lines.truncate(text_height - 1);
            lines.push(theme.span('…', Role::Muted).into());
        }

        let top = room.height().saturating_sub(lines.len() + rule_height);
        let area = room.rect(0, top, usize::MAX, usize::MAX);
        let mut painter = room.within(area);
        painter.clear();
        if has_rule {
            let [.., horizontal, _] = theme.glyphs.focus;
            for x in 0..painter.width() {
                painter.glyph(x, 0, horizontal, Role::Focus);
            }
        }
        painter.within(painter.rect(1, rule_height, usize::MAX, usize::MAX)).render(Text::from(lines));
        area
    }
}

fn severity(diagnostic: &Diagnostic) -> Role {
    if diagnostic.is_warning() { Role::Warning } else { Role::Error }
}
