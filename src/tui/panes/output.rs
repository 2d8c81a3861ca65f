//! The Output pane, which shows what the program has printed, and the input that it has yet to read.

use ratatui::layout::Size;

use crate::debugger::{OutputIndex, Request, Session};
use crate::machine::{escaped, quoted};
use crate::source::{characters, count};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::layout::OUTPUT;
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll, shown};

/// The mark for a line break, so that one at the end of the output can be seen.
const LINE_BREAK: char = '↵';
/// The most bytes that one character takes.
const LONGEST_CHARACTER: usize = char::MAX.len_utf8();

/// Returns the rows that the run's known output takes at `width`, up to `most_rows`.
///
/// The result is 0 only if the run has neither output nor input.
pub(super) fn output_rows(session: &Session, width: usize, most_rows: usize) -> usize {
    let output = session.whole_output();
    if output.is_empty() && !session.has_input() {
        return 0;
    }
    let measured = &output[..output.len().min(most_rows * width * LONGEST_CHARACTER)];
    wrap(measured, 0, width.max(1)).len().min(most_rows).max(1)
}

#[derive(Default)]
pub(super) struct OutputPane {
    scroll: Scroll,
    /// Whether some rows were out of view in the last frame.
    can_scroll: bool,
    /// The cells of each character in the last frame, with the character's offset in the output.
    characters: HitAreas<usize>,
}

/// A character of the output.
#[derive(Clone, Copy)]
struct Printed {
    /// The offset of the character's first byte in the whole output.
    offset: usize,
    character: char,
}

type OutputRow = Vec<Printed>;

impl Pane for OutputPane {
    fn name(&self) -> &'static str {
        OUTPUT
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

    /// Goes to the step that printed the clicked character.
    fn click(&mut self, click: Click, _: &RunView<'_>) -> Option<Message> {
        let offset = self.characters.at(click.at)?;
        Some(Message::Travel(Request::SeekOutput(OutputIndex::Byte(offset))))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.characters.clear();
        self.can_scroll = false;
        let room = draw_pending_input(context);
        let width = usize::from(room.width).max(1);
        let height = usize::from(room.height);
        let output = context.view.session.output();
        if output.is_empty() {
            draw_first_output_step(context, width);
        } else if height == 1 {
            let row = tail_as_one_row(output, width);
            let is_cut = row.first().is_some_and(|first| first.offset > 0);
            let x = if is_cut { context.put(0, 0, "…", Role::Muted) } else { 0 };
            self.draw_row(context, x, 0, &row);
        } else {
            for (y, row) in self.rows_in_view(context, width, height).iter().enumerate() {
                self.draw_row(context, 0, y, row);
            }
        }
    }
}

impl OutputPane {
    /// Returns the rows to show in `height` rows of `width` columns. They are the last ones unless the user scrolls.
    fn rows_in_view(&mut self, context: &mut PaneContext<'_>, width: usize, height: usize) -> Vec<OutputRow> {
        let output = context.view.session.output();
        let rows_scrolled_up = self.scroll.offset.min(0).unsigned_abs();
        // One more row than is needed tells whether there is anything further up.
        let start = tail_start(output, height + rows_scrolled_up + 1, width);
        let rows = wrap(output, start, width);
        let window = context.shows_rows(self.scroll.window(rows.len(), height, usize::MAX), rows.len());
        self.can_scroll = context.has_hidden_rows();
        if window.start > 0 {
            context.set_note(format!("part of {}", count(output.len(), "byte")));
        }
        rows[window].to_vec()
    }

    /// Draws `row` from `x`, `y`. What the last step printed is highlighted.
    fn draw_row(&mut self, context: &mut PaneContext<'_>, mut x: usize, y: usize, row: &[Printed]) {
        let view = context.view;
        let new_bytes = view.last_step().map_or(0, |step| step.output.len());
        let first_new_offset = view.session.output().len().saturating_sub(new_bytes);
        for &Printed { offset, character } in row {
            let role = if character.is_control() { Role::Muted } else { Role::Text };
            let end =
                context.put(x, y, &appearance(character), role.unless_changed(offset >= first_new_offset));
            self.characters.add(context.rect(x, y, end - x, 1), offset);
            x = end;
        }
    }
}

/// Draws the input that the program has yet to read, if any. Returns the size that is left for the output.
///
/// The input takes the last row of the pane. In a pane of one row, it takes up to the right half.
fn draw_pending_input(context: &mut PaneContext<'_>) -> Size {
    const GAP: usize = 2;
    let pending = context.view.session.pending_input();
    if pending.is_empty() {
        return context.area.as_size();
    }
    let line = context.theme.line(&[("input ", Role::Muted), (&quoted(pending), Role::Io)]);
    let width = context.width();
    let height = context.height();
    if height > 1 {
        context.put_line(0, height - 1, &line);
        context.rect(0, 0, width, height - 1).as_size()
    } else {
        let x = width.saturating_sub(line.width()).max(width / 2);
        context.put_line(x, 0, &line);
        context.rect(0, 0, x.saturating_sub(GAP), height).as_size()
    }
}

/// Says in `width` columns at which step the program first prints, if that is known.
fn draw_first_output_step(context: &mut PaneContext<'_>, width: usize) {
    const WIDTH_WITH_LONG_FORM: usize = 24;
    let Some(step) = context.view.session.output_steps().first() else { return };
    let lead = if width >= WIDTH_WITH_LONG_FORM { "nothing until" } else { "from" };
    let area = context.rect(0, 0, width, 1);
    context.within(area).put(0, 0, &format!("{lead} step {step}"), Role::Muted);
}

/// Returns the end of `output` as one row, in which a line break is only a mark.
///
/// One of the `width` columns is left free for an ellipsis.
fn tail_as_one_row(output: &[u8], width: usize) -> OutputRow {
    let start = output.len().saturating_sub((width + 1) * LONGEST_CHARACTER);
    let tail: OutputRow = printed_from(output, start).collect();
    let mut row = OutputRow::new();
    let mut used_columns = 1;
    for printed in tail.into_iter().rev() {
        used_columns += columns_of(printed.character);
        if used_columns > width {
            break;
        }
        row.push(printed);
    }
    row.reverse();
    row
}

/// Returns an offset from which the rest of `output` fills at least `rows` rows, or 0 if all of it fills fewer.
///
/// A frame wraps the output only from there, and so never reads the whole of a long output.
fn tail_start(output: &[u8], rows: usize, width: usize) -> usize {
    // A whole number of rows is cut off, so that a long line of plain text keeps its breaks as it grows.
    let longest_row = width * LONGEST_CHARACTER;
    let start = output.len().saturating_sub((rows + 1) * longest_row) / width * width;
    let mut line_breaks = (start..output.len()).rev().filter(|&offset| output[offset] == b'\n');
    line_breaks.nth(rows).map_or(start, |line_break| line_break + 1)
}

/// Cuts `output`, from the offset `start` on, into rows of `width` columns.
fn wrap(output: &[u8], start: usize, width: usize) -> Vec<OutputRow> {
    let mut rows = Vec::new();
    let mut row = OutputRow::new();
    let mut column = 0;
    for printed in printed_from(output, start) {
        let columns = columns_of(printed.character);
        if column + columns > width {
            rows.push(std::mem::take(&mut row));
            column = 0;
        }
        row.push(printed);
        // A line break fills its row, so that the next character starts a new one.
        column = if printed.character == '\n' { width } else { column + columns };
    }
    if !row.is_empty() {
        rows.push(row);
    }
    rows
}

/// Decodes `output` from the offset `start` on.
fn printed_from(output: &[u8], start: usize) -> impl Iterator<Item = Printed> {
    characters(&output[start..]).map(move |(offset, character)| Printed { offset: start + offset, character })
}

/// Returns the text that is drawn for `character`.
fn appearance(character: char) -> String {
    if character == '\n' {
        LINE_BREAK.into()
    } else if character.is_control() {
        escaped(character)
    } else {
        let (glyph, _) = shown(character);
        glyph.into()
    }
}

/// Returns the width of the [`appearance`] of `character`.
fn columns_of(character: char) -> usize {
    if character.is_control() {
        return appearance(character).chars().count();
    }
    let (_, width) = shown(character);
    width
}
