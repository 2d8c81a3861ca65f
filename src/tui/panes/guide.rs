//! The language's instructions, for where there is room to keep them in view.

use crate::tui::sheet::{Keys, Pane, Sheet};
use crate::tui::theme::Role;

pub(in crate::tui) static GUIDE: Pane = Pane { name: "Instructions", draw, keys: Keys::Scroll };

fn draw(sheet: &mut Sheet<'_>) {
    let instructions = sheet.view.session.program.language().definition().instructions;
    let lines = glossary(instructions.iter().map(|&(term, meaning)| (term.into(), meaning)), sheet.width());
    for (y, (term, meaning)) in lines[sheet.window(lines.len(), sheet.height(), 0)].iter().enumerate() {
        sheet.line(0, y, &[(term, Role::Motion), (meaning, Role::Text)]);
    }
}

/// Lines of terms, padded to one width, and their meanings, wrapped to fit beside them.
pub(in crate::tui) fn glossary<'a>(
    entries: impl Iterator<Item = (String, &'a str)> + Clone,
    width: usize,
) -> Vec<(String, String)> {
    let indent = entries.clone().map(|(term, _)| term.chars().count() + 2).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (mut term, meaning) in entries {
        for line in textwrap::wrap(meaning, width.saturating_sub(indent).max(12)) {
            lines.push((format!("{:indent$}", std::mem::take(&mut term)), line.into_owned()));
        }
    }
    lines
}
