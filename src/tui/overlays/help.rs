//! The keys, the language's instructions and the commands.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::{Line, Text};

use super::{OverlayContext, Reaction, WIDEST_POPUP, popup};
use crate::console::command;
use crate::tui::keys::{Action, MOUSE, PAGE, TASKS, suits, works_now};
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

/// The keys under a heading for each task, in as many columns as fit. Those that work only later are faint.
fn keys(context: &OverlayContext<'_>, width: usize) -> Vec<Line<'static>> {
    const KEY: usize = 16;
    const ENTRY: usize = KEY + 21;
    let theme = &context.settings.theme;
    let mut groups: Vec<Vec<Line<'static>>> = Vec::new();
    for (binding, keys) in context.settings.keymap.iter() {
        let task = TASKS.iter().find(|(_, first)| *first == binding.name);
        groups.extend(task.map(|(title, _)| vec![theme.line(&[(&format!("{title:ENTRY$}"), Role::Strong)])]));
        if let Some(group) =
            groups.last_mut().filter(|_| !keys.is_empty() && suits(binding.name, &context.session.program))
        {
            let keys = keys.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
            let (keys, help) = (format!("{keys:<0$} ", KEY - 1), format!("{:1$}", binding.help, ENTRY - KEY));
            let roles = if works_now(binding.name, context.session) {
                [Role::Key, Role::Text]
            } else {
                [Role::Muted; 2]
            };
            group.push(theme.line(&[(&keys, roles[0]), (&help, roles[1])]));
        }
    }
    groups.retain(|group| group.len() > 1);

    let (blank, mut columns) = (Line::from(" ".repeat(ENTRY)), vec![Vec::new(); (width / ENTRY).max(1)]);
    for group in groups {
        if let Some(column) = columns.iter_mut().min_by_key(|column| column.len()) {
            column.extend(group.into_iter().chain([blank.clone()]));
        }
    }
    let rows = columns.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1);
    (0..rows)
        .map(|row| columns.iter().flat_map(|column| column.get(row).unwrap_or(&blank).clone()).collect())
        .collect()
}

fn lines(context: &OverlayContext<'_>, width: usize) -> Vec<Line<'static>> {
    let (theme, program) = (&context.settings.theme, &context.session.program);
    let mut lines = keys(context, width);
    let mut section = |title: &str, entries: Vec<Line<'static>>| {
        lines.extend([Line::default(), theme.span(title, Role::Strong).into()].into_iter().chain(entries));
    };
    let language = program.language();
    section(
        &format!("{language} instructions"),
        glossary(theme, language.definition().instructions, Role::Motion, width),
    );
    for (title, commands) in command::groups() {
        let commands: Vec<_> = commands
            .iter()
            .filter(|command| command.suits(program))
            .map(|command| (format!("{:22}", command.usage()), command.help))
            .collect();
        if commands.is_empty() {
            continue;
        }
        section(&format!("Commands: {}", title.to_lowercase()), glossary(theme, &commands, Role::Key, width));
    }
    section("Mouse", glossary(theme, &MOUSE, Role::Key, width));
    lines
}
