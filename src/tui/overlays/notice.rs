//! Replies and errors, which stay above the key bar until the next key.

use ratatui::layout::Rect;
use ratatui::text::Text;

use crate::source::{Diagnostic, shorten};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

/// More than any screen shows.
const MOST_LINES: usize = 200;
const LONGEST_LINE: usize = 4000;

#[derive(Default)]
pub(in crate::tui) struct Notice {
    lines: Vec<(String, Role)>,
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
    pub(in crate::tui) fn mention(&mut self, diagnostic: &Diagnostic) {
        let address = diagnostic
            .line_and_column()
            .map(|(line, column)| format!("{line}:{column}: "))
            .unwrap_or_default();
        let level = if diagnostic.is_warning() { "warning: " } else { "" };
        let help = diagnostic.advice().map(|help| format!("; {help}")).unwrap_or_default();
        self.add(&format!("{level}{address}{}{help}", diagnostic.message()), severity(diagnostic));
    }

    fn add(&mut self, line: &str, role: Role) {
        if self.lines.len() < MOST_LINES {
            self.lines.push((shorten(line, LONGEST_LINE).into_owned(), role));
        }
    }

    /// Draws at the bottom of `room`, under a rule if it has several lines, and gives the area that it covers.
    pub(super) fn render(&self, room: &mut Painter<'_>) -> Rect {
        let (theme, width) = (room.theme, room.width().saturating_sub(2).max(8));
        let mut lines: Vec<_> =
            self.lines.iter().flat_map(|(text, role)| theme.wrapped(text, width, *role)).collect();
        let rule = usize::from(lines.len() > 1 && room.height() > 1);
        if let Some(last) = (room.height() - rule).checked_sub(1).filter(|last| lines.len() > last + 1) {
            lines.splice(last.., [theme.span('…', Role::Muted).into()]);
        }
        let area = room.rect(0, room.height().saturating_sub(lines.len() + rule), usize::MAX, usize::MAX);
        let mut painter = room.within(area);
        painter.clear();
        (0..painter.width() * rule).for_each(|x| painter.glyph(x, 0, theme.glyphs.focus[4], Role::Focus));
        painter.within(painter.rect(1, rule, usize::MAX, usize::MAX)).render(Text::from(lines));
        area
    }
}

fn severity(diagnostic: &Diagnostic) -> Role {
    if diagnostic.is_warning() { Role::Warning } else { Role::Error }
}
