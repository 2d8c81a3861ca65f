//! What lies over the panes: help, the table of surfaces, the prompt and notices.

use ratatui::layout::{Margin, Position};
use unicode_width::UnicodeWidthChar;

use crate::debug::{SurfaceRow, command};
use crate::tui::app::{App, Popup, Prompt, Purpose};
use crate::tui::keys::MOUSE;
use crate::tui::pad::Pad;
use crate::tui::panes::guide::glossary;
use crate::tui::sheet::{Memory, Target};
use crate::tui::theme::Role;

type Line = Vec<(String, Role)>;

pub(super) fn popup(screen: &mut Pad<'_>, app: &mut App, memory: &mut Memory) {
    let Some(popup) = &app.popup else { return };
    let width = screen.width().min(112);
    let (title, lines) = match popup {
        Popup::Help { .. } => ("Help", help(app, width.saturating_sub(4))),
        Popup::Surfaces { rows, .. } => {
            let role = |index| if index == 0 { Role::Muted } else { Role::Text };
            let table = SurfaceRow::table(rows, true).into_iter().enumerate();
            ("Surfaces", table.map(|(index, line)| vec![(line, role(index))]).collect())
        }
    };
    let room = screen.height().saturating_sub(2);
    let height = room.min(lines.len() + 2);
    let area = screen.rect((screen.width() - width) / 2, 1 + (room - height) / 2, width, height);
    let mut pad = screen.within(area);
    pad.clear();

    let shown = height.saturating_sub(2);
    let (first, chosen) = match &mut app.popup {
        Some(Popup::Help { scroll }) => {
            *scroll = (*scroll).min(lines.len().saturating_sub(shown));
            (*scroll, None)
        }
        Some(Popup::Surfaces { chosen, .. }) => ((*chosen + 2).saturating_sub(shown), Some(*chosen + 1)),
        None => return,
    };
    let more = if chosen.is_none() && first + shown < lines.len() {
        "instructions and commands below ↓"
    } else {
        ""
    };
    pad.frame(title, more, true);
    let mut inside = pad.within(area.inner(Margin::new(2, 1)));
    for (y, (index, line)) in lines.iter().enumerate().skip(first).take(shown).enumerate() {
        line.iter().fold(0, |x, (text, role)| inside.put(x, y, text, *role));
        if chosen == Some(index) {
            inside.restyle(0, y, usize::MAX, Role::Selected);
        }
        memory
            .targets
            .extend(index.checked_sub(1).map(|row| (inside.rect(0, y, usize::MAX, 1), Target::Row(row))));
    }
}

fn help(app: &App, width: usize) -> Vec<Line> {
    const KEY: usize = 16;
    const ENTRY: usize = KEY + 21;
    let heading = |text: &str| vec![(text.to_owned(), Role::Strong)];
    let bound: Vec<Line> = app
        .settings
        .keymap
        .iter()
        .filter(|(_, keys)| !keys.is_empty())
        .map(|(binding, keys)| {
            let keys = keys.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
            vec![
                (format!("{keys:<0$} ", KEY - 1), Role::Key),
                (format!("{:1$}", binding.help, ENTRY - KEY), Role::Text),
            ]
        })
        .collect();
    let rows = bound.len().div_ceil((width / ENTRY).max(1));
    let mut lines = vec![heading("Keys")];
    lines.extend((0..rows).map(|row| bound.iter().skip(row).step_by(rows).flatten().cloned().collect()));

    let mut section = |title: &str, entries: Vec<(String, &str)>, role| {
        lines.extend([Vec::new(), heading(title)]);
        let entries = glossary(entries.into_iter(), width);
        lines.extend(entries.into_iter().map(|(term, meaning)| vec![(term, role), (meaning, Role::Text)]));
    };
    let language = app.debugger.session().program.language();
    let instructions =
        language.definition().instructions.iter().map(|&(term, meaning)| (term.into(), meaning));
    section(&format!("{language} instructions"), instructions.collect(), Role::Motion);
    for group in command::GROUPS {
        let commands = group.commands.iter().map(|command| (format!("{:22}", command.usage()), command.help));
        section(&format!("Commands: {}", group.title.to_lowercase()), commands.collect(), Role::Key);
    }
    section("Mouse", MOUSE.map(|(term, meaning)| (term.into(), meaning)).into(), Role::Key);
    lines
}

/// Draws upward from the bottom line, and says where the text cursor is.
pub(super) fn prompt_and_notice(screen: &mut Pad<'_>, app: &App) -> Option<Position> {
    let (width, last) = (screen.width(), screen.height().checked_sub(1)?);
    let wrapped = |(text, role): &(String, Role)| {
        let lines = textwrap::wrap(text, width.saturating_sub(2).max(8));
        lines.into_iter().map(|line| vec![(line.into_owned(), *role)]).collect::<Vec<Line>>()
    };
    let mut lines: Vec<Line> = app.notice.lines.iter().flat_map(wrapped).collect();
    lines.extend(app.prompt.iter().map(|prompt| hint(app, prompt)));

    let has_rule = lines.len() > 1;
    let room = last.saturating_sub(1 + usize::from(has_rule));
    if lines.len() > room && room > 0 {
        lines.splice(room - 1.., [vec![("…".into(), Role::Muted)]]);
    }
    let top = last.saturating_sub(lines.len().min(room));
    screen.within(screen.rect(0, top, width, last - top)).clear();
    for (y, line) in (top..last).zip(&lines) {
        line.iter().fold(1, |x, (text, role)| screen.put(x, y, text, *role));
    }
    if has_rule && room > 0 {
        let rule = screen.glyphs().focus[4];
        (0..width).for_each(|x| screen.glyph(x, top - 1, rule, Role::Focus));
    }

    let prompt = app.prompt.as_ref()?;
    let mut line = screen.within(screen.rect(0, last, width, 1));
    line.clear();
    let start = line.put(0, 0, if prompt.purpose == Purpose::Command { ":" } else { " input> " }, Role::Key);
    let hidden = prompt.input.visual_scroll(width.saturating_sub(start + 2).max(1));
    let mut columns = 0;
    let shown = prompt.input.value().trim_start_matches(|character| {
        columns += UnicodeWidthChar::width(character).unwrap_or(0);
        hidden > 0 && columns <= hidden
    });
    line.put(start, 0, shown, Role::Text);
    let x = (start + prompt.input.visual_cursor().saturating_sub(hidden)).min(width.saturating_sub(1));
    Some(line.rect(x, 0, 1, 1).as_position())
}

/// What could be typed next, or what the command does.
fn hint(app: &App, prompt: &Prompt) -> Line {
    if prompt.purpose == Purpose::Input {
        return vec![("The program needs input: type a line and press Enter. Esc pauses.".into(), Role::Io)];
    }
    let offer = |words: &[String], chosen: Option<usize>| {
        let word = |(index, word): (usize, &String)| {
            [
                (word.clone(), if chosen == Some(index) { Role::Selected } else { Role::Muted }),
                ("  ".into(), Role::Text),
            ]
        };
        words.iter().enumerate().skip(chosen.unwrap_or(0).saturating_sub(3)).flat_map(word).collect()
    };
    let typed = prompt.input.value().trim_start();
    match (&prompt.cycle, typed.split_once(' ').and_then(|(name, _)| command::find(name).ok())) {
        (Some((_, words, chosen)), _) => offer(words, Some(*chosen)),
        (_, Some(command)) => {
            vec![(command.usage(), Role::Key), (format!("  {}", command.help), Role::Muted)]
        }
        _ => offer(&app.candidates(typed).1, None),
    }
}
