//! The boxes of text that describe the selected entry of the picker.

use ratatui::layout::Margin;
use ratatui::text::{Line, Text};

use super::Entry;
use crate::lang::Language;
use crate::lang::gallery::PREFIX;
use crate::tui::layout::BORDER_WIDTH;
use crate::tui::overlays::language_page;
use crate::tui::theme::Role;
use crate::tui::views::LanguageView;
use crate::tui::widgets::{Painter, glossary};

/// Draws a box with the instructions of `language`. A new program has this in place of a preview.
pub(super) fn draw_instructions(painter: &mut Painter<'_>, language: Language) {
    let width = painter.width().saturating_sub(BORDER_WIDTH);
    let instructions = glossary(painter.theme, language.definition().instructions, Role::Motion, width);
    let inside = painter.area.inner(Margin::new(2, 1));
    let note = if instructions.len() > inside.height.into() { "? in the debugger lists all" } else { "" };
    painter.frame("Instructions", &painter.theme.note(note), false);
    painter.within(inside).render(Text::from(instructions));
}

/// Draws a box that describes `entry` and its language. The bottom border has the command that opens `entry`.
pub(super) fn draw_description(painter: &mut Painter<'_>, entry: Entry) {
    let theme = painter.theme;
    let inside = painter.area.inner(Margin::new(2, 1));
    let width = usize::from(inside.width);
    let page = language_page(theme, entry.language(), LanguageView::of(entry.language()).legend, width);
    let paragraphs = match entry {
        Entry::New(_) => vec![page.primer, page.legend],
        Entry::Example(example) => {
            let watch_for = theme.wrapped(example.watch_for, width, Role::Strong);
            vec![watch_for, page.primer, page.legend, page.instructions]
        }
    };
    painter.frame(&title(entry), &Line::default(), false);
    painter.caption(1, painter.height().saturating_sub(1), &theme.note(shell_command(entry)));
    painter.within(inside).render(Text::from(join_fitting(paragraphs, inside.height.into())));
}

fn title(entry: Entry) -> String {
    match entry {
        Entry::New(language) => format!("How {language} works"),
        Entry::Example(example) => example.about.into(),
    }
}

/// Returns the shell command that opens `entry` without the picker.
fn shell_command(entry: Entry) -> String {
    let arguments = match entry {
        Entry::New(language) => format!("--lang {}", language.name()),
        Entry::Example(example) => format!("{PREFIX}{} {}", example.name, example.args.join(" ")),
    };
    format!("quarterturn {}", arguments.trim_end())
}

/// Joins as many whole `paragraphs` as fit into `height` rows, with blank lines between. The first is always kept.
fn join_fitting(paragraphs: Vec<Vec<Line<'static>>>, height: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for paragraph in paragraphs {
        if !lines.is_empty() {
            if lines.len() + 1 + paragraph.len() > height {
                break;
            }
            lines.push(Line::default());
        }
        lines.extend(paragraph);
    }
    lines
}
