//! The keys, the language's instructions and the commands.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::{Line, Text};

use super::{OverlayContext, Reaction, WIDEST_POPUP, popup};
use crate::console::command;
use crate::tui::keys::{Action, MOUSE, PAGE};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Scroll, glossary};

#[derive(Default)]
pub(in crate::tui) struct Help {
    pub(super) scroll: Scroll,
}

impl Help {
    pub(super) const HINTS: &[(&str, &str)] =
        &[("down", "scroll"), ("page-down", "page"), ("cancel", "close")];

    pub(super) fn key(&mut self, key: KeyEvent, action: Option<Action>) -> Reaction {
        match (key.code, action) {
            (KeyCode::Char(' '), _) => self.scroll.by(PAGE),
            (_, Some(Action::Move(_, rows))) => self.scroll.by(rows.into()),
            (_, Some(Action::Page(pages))) => self.scroll.by(PAGE * isize::from(pages)),

            (KeyCode::Enter | KeyCode::Esc, _) | (_, Some(Action::Cancel | Action::Help | Action::Quit)) => {
                return Reaction::Close(None);
            }
            _ => {}
        }
        Reaction::Stay(None)
    }

    pub(super) fn render(&mut self, screen: &mut Painter<'_>, context: &OverlayContext<'_>) {
        let lines = lines(context, screen.width().min(WIDEST_POPUP).saturating_sub(4));
        let shown = self.scroll.window(lines.len(), screen.height().saturating_sub(4), 0);
        let more = if shown.end < lines.len() { "instructions and commands below ↓" } else { "" };
        popup(screen, "Help", more, lines.len()).render(Text::from(&lines[shown]));
    }
}

fn lines(context: &OverlayContext<'_>, width: usize) -> Vec<Line<'static>> {
    const KEY: usize = 16;
    const ENTRY: usize = KEY + 21;
    let theme = &context.settings.theme;
    let bound = context.settings.keymap.iter().filter(|(_, keys)| !keys.is_empty()).map(|(binding, keys)| {
        let keys = keys.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        [
            theme.span(format!("{keys:<0$} ", KEY - 1), Role::Key),
            theme.span(format!("{:1$}", binding.help, ENTRY - KEY), Role::Text),
        ]
    });
    let bound: Vec<_> = bound.collect();
    let rows = bound.len().div_ceil((width / ENTRY).max(1));
    let mut lines = vec![theme.span("Keys", Role::Strong).into()];
    lines.extend(
        (0..rows).map(|row| bound.iter().skip(row).step_by(rows).flatten().cloned().collect::<Line<'_>>()),
    );

    let mut section = |title: &str, entries: Vec<Line<'static>>| {
        lines.extend([Line::default(), theme.span(title, Role::Strong).into()].into_iter().chain(entries));
    };
    let language = context.session.program.language();
    section(
        &format!("{language} instructions"),
        glossary(theme, language.definition().instructions, Role::Motion, width),
    );
    for (title, commands) in command::groups() {
        let commands: Vec<_> =
            commands.iter().map(|command| (format!("{:22}", command.usage()), command.help)).collect();
        section(&format!("Commands: {}", title.to_lowercase()), glossary(theme, &commands, Role::Key, width));
    }
    section("Mouse", glossary(theme, &MOUSE, Role::Key, width));
    lines
}
