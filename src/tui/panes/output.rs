//! What the program has printed, and the input that it has yet to read.

use crate::debugger::{OutputIndex, Request, Session};
use crate::machine::{escaped, quoted};
use crate::source::{characters, count};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll, shown};

/// What stands for a line break, so that one at the end can be seen.
const LINE_BREAK: char = '↵';

/// The rows that all the run is known to print takes at this width, up to `most`.
pub(in crate::tui) fn output_rows(session: &Session, width: usize, most: usize) -> usize {
    let output = session.whole_output();
    wrap(&output[..output.len().min(most * width * char::MAX.len_utf8())], 0, width.max(1)).len().min(most)
}

#[derive(Default)]
pub(super) struct OutputPane {
    scroll: Scroll,
    can_scroll: bool,
    /// The offset of each character in view.
    characters: HitAreas<usize>,
}

impl Pane for OutputPane {
    fn name(&self) -> &'static str {
        super::OUTPUT
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        self.can_scroll.then_some(("up", "scroll"))
    }

    fn click(&mut self, click: Click, _: &RunView<'_>) -> Option<Message> {
        self.characters
            .at(click.at)
            .map(|offset| Message::Travel(Request::SeekOutput(OutputIndex::Byte(offset))))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.characters.clear();
        self.can_scroll = false;
        let view = context.view;
        let (output, pending) = (view.session.output(), view.session.pending_input());
        let (mut width, mut height) = (context.width(), context.height());
        if !pending.is_empty() {
            let input = context.theme.line(&[("input ", Role::Muted), (&quoted(pending), Role::Io)]);
            let x = if height > 1 { 0 } else { width.saturating_sub(input.width()).max(width / 2) };
            context.put_line(x, height.saturating_sub(1), &input);
            (width, height) = if height > 1 { (width, height - 1) } else { (x.saturating_sub(2), height) };
        }
        let width = width.max(1);
        if output.is_empty() {
            let Some(first) = view.session.output_steps().first() else { return };
            let words = format!("{} step {first}", if width < 24 { "from" } else { "nothing until" });
            let room = context.rect(0, 0, width, 1);
            context.within(room).put(0, 0, &words, Role::Muted);
            return;
        }

        let wanted = height + self.scroll.offset.min(0).unsigned_abs() + 1;
        let rows = wrap(output, tail_start(output, wanted, width), width);
        let fresh = view.last_step().map_or(0, |step| step.output.len());
        let window = context.shows_rows(self.scroll.window(rows.len(), height, usize::MAX), rows.len());
        self.can_scroll = context.scrollbar.is_some();
        if window.start > 0 {
            context.set_note(format!("part of {}", count(output.len(), "byte")));
        }
        for (y, row) in rows[window].iter().enumerate() {
            let mut x = 0;
            for &(offset, character) in row {
                let role = if character.is_control() { Role::Muted } else { Role::Text };
                let role = role.unless_changed(offset + fresh >= output.len());
                let end = context.put(x, y, &appearance(character), role);
                self.characters.add(context.rect(x, y, end - x, 1), offset);
                x = end;
            }
        }
    }
}

/// An offset from which the rest fills at least `rows`, so that a frame never reads the whole of a long output.
fn tail_start(output: &[u8], rows: usize, width: usize) -> usize {
    // A whole number of rows is cut off, so that a long line of plain text keeps its breaks as it grows.
    let longest_row = width * char::MAX.len_utf8();
    let start = output.len().saturating_sub((rows + 1) * longest_row) / width * width;
    let mut breaks = (start..output.len()).rev().filter(|&at| output[at] == b'\n');
    breaks.nth(rows).map_or(start, |at| at + 1)
}

/// A character as it is drawn.
fn appearance(character: char) -> String {
    match character {
        '\n' => LINE_BREAK.into(),
        _ if character.is_control() => escaped(character),
        _ => shown(character).0.into(),
    }
}

/// Each row as its characters, with their offsets in `output`.
fn wrap(output: &[u8], start: usize, width: usize) -> Vec<Vec<(usize, char)>> {
    let (mut rows, mut row, mut column) = (Vec::new(), Vec::new(), 0);
    for (offset, character) in characters(&output[start..]) {
        let columns =
            if character.is_control() { appearance(character).chars().count() } else { shown(character).1 };
        if column + columns > width {
            rows.push(std::mem::take(&mut row));
            column = 0;
        }
        row.push((start + offset, character));
        column = if character == '\n' { width } else { column + columns };
    }
    rows.extend((!row.is_empty()).then_some(row));
    rows
}
