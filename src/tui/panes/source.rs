//! The text of a program that is a list of instructions. Long lines wrap, as whole programs are often one line.

use std::ops::Range;

use crate::machine::{Engine, Listing, Map, Place};
use crate::source::Span;
use crate::tui::pad::shown;
use crate::tui::sheet::{Keys, Memory, Pane, Sheet, Target};
use crate::tui::stage::Stage;
use crate::tui::theme::Role;

pub(in crate::tui) static SOURCE: Pane = Pane { name: "Source", draw, keys: Keys::Cursor(move_cursor) };

const TAB: usize = 4;

/// Where each row of the pane starts in the text. It is worked out once for each width.
#[derive(Default)]
pub(in crate::tui) struct Wrapping {
    /// The width, and the revision of the program, that the rows are for.
    made_for: Option<(usize, u64)>,
    starts: Vec<u32>,
}

impl Wrapping {
    fn update(&mut self, text: &str, width: usize, revision: u64) {
        if self.made_for.replace((width, revision)) == Some((width, revision)) {
            return;
        }
        self.starts.clear();
        let mut line_start = 0;
        for line in text.trim_end().split('\n') {
            let mut done = 0;
            while done < line.len() || done == 0 {
                self.starts.push((line_start + done) as u32);
                done += row_length(&line[done..], width).max(1);
            }
            line_start += line.len() + 1;
        }
    }

    fn row_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset).saturating_sub(1)
    }

    fn bytes(&self, row: usize, text: &str) -> Range<usize> {
        let start = self.starts[row] as usize;
        start
            ..self.starts.get(row + 1).map_or_else(|| text.trim_end().len().max(start), |&next| next as usize)
    }
}

/// The bytes of `line` that go on one row: up to a word where that can be, with the spaces after them.
fn row_length(line: &str, width: usize) -> usize {
    let (mut column, mut word_start, mut follows_space, mut has_word) = (0, 0, false, false);
    for (offset, character) in line.char_indices() {
        let is_space = character.is_whitespace();
        if follows_space && !is_space && (has_word || column >= width) {
            word_start = offset;
        }
        column += advance(character, column);
        if column > width && !is_space && offset > 0 {
            return if word_start > 0 { word_start } else { offset };
        }
        (follows_space, has_word) = (is_space, has_word || !is_space);
    }
    line.len()
}

fn advance(character: char, column: usize) -> usize {
    if character == '\t' { TAB - column % TAB } else { shown(character).1 }
}

fn draw(sheet: &mut Sheet<'_>) {
    let (view, machine) = (sheet.view, sheet.view.machine());
    let Some(listing) = machine.map().listing() else { return };
    let source = listing.source();
    if source.text().is_empty() {
        sheet.paragraph(
            0,
            "No program. Try instructions on the live state with `exec`, and take them back with `undo`.",
            Role::Muted,
        );
        return;
    }
    let digits = source.line_of(source.text().len()).to_string().len();
    let margin = digits + 3;
    let width = sheet.width().saturating_sub(margin).max(1);
    sheet.memory.wrapping.update(source.text(), width, view.session.loads);

    let row_of =
        |sheet: &Sheet<'_>, place| listing.span(place).map(|span| sheet.memory.wrapping.row_of(span.start()));
    let total = sheet.memory.wrapping.starts.len();
    let next_row = row_of(sheet, machine.place());
    let cursor_row = sheet.memory.cursor.and_then(|cursor| row_of(sheet, cursor));
    let rows = sheet.follow(1, total, sheet.height(), next_row.unwrap_or(total - 1), cursor_row);
    if let Some(position) =
        sheet.memory.cursor.or(machine.next_place()).and_then(|place| listing.position(place))
    {
        sheet.note = position.to_string();
    }

    for (y, row) in rows.clone().enumerate() {
        let bytes = sheet.memory.wrapping.bytes(row, source.text());
        if bytes.start == 0 || source.text().as_bytes()[bytes.start - 1] == b'\n' {
            let role = if next_row == Some(row) { Role::Strong } else { Role::Muted };
            sheet.put_right(digits + 2, y, &source.line_of(bytes.start).to_string(), role);
        }
        let first = listing.place_from(bytes.start);
        if listing.span(first).is_some_and(|span| span.start() < bytes.end) {
            let marked = view.breakpoints().find(|(place, _)| row_of(sheet, *place) == Some(row));
            sheet.target(0, y, margin, Target::Gutter(marked.map_or(first, |(place, _)| place)));
            marked.into_iter().for_each(|(_, stop)| sheet.mark_stop(0, y, stop));
        }
        if next_row == Some(row) {
            sheet.mark_next(1, y);
        }
        draw_row(sheet, listing, bytes, margin, y);
    }
}

fn draw_row(sheet: &mut Sheet<'_>, listing: &Listing, bytes: Range<usize>, margin: usize, y: usize) {
    let (view, machine) = (sheet.view, sheet.view.machine());
    let classify = Stage::of(view.session.program.language()).classify;
    let (mut place, mut column) = (listing.place_from(bytes.start), 0);
    for (offset, character) in listing.source().text()[bytes.clone()].trim_end_matches('\n').char_indices() {
        let offset = bytes.start + offset;
        if listing.span(place).is_some_and(|span| span.end() <= offset) {
            place = Place(place.0 + 1);
        }
        let covers = |span: Option<Span>| span.is_some_and(|span| span.range().contains(&offset));
        let width = advance(character, column);
        let role = if !covers(listing.span(place)) {
            let is_syntax = [place, Place(place.0.wrapping_sub(1))]
                .into_iter()
                .any(|near| covers(listing.group_text(near)));
            if is_syntax { Role::Data } else { Role::Comment }
        } else {
            sheet.target(margin + column, y, width, Target::Instruction(place));
            match place {
                _ if sheet.memory.cursor == Some(place) && place != machine.place() => Role::Cursor,
                _ if place == machine.place() => Role::Current,
                _ if view.breakpoints().any(|(at, stop)| at == place && stop.is_enabled) => {
                    Role::BreakpointHere
                }
                _ => classify(machine, place),
            }
        };
        match shown(character) {
            _ if character == '\t' => sheet.restyle(margin + column, y, width, role),
            (glyph, 1) => sheet.glyph(margin + column, y, glyph, role),
            (glyph, _) => _ = sheet.put(margin + column, y, glyph.encode_utf8(&mut [0; 4]), role),
        }
        column += width;
        if margin + column >= sheet.width() {
            break;
        }
    }
}

fn move_cursor(machine: &dyn Engine, memory: &Memory, from: Place, [across, down]: [isize; 2]) -> Place {
    let Some(listing) = machine.map().listing() else { return from };
    let last = listing.len().saturating_sub(1);
    let from = from.index().min(last);
    let wrapping = &memory.wrapping;
    let Some(span) = listing.span(Place::at(from)).filter(|_| down != 0 && !wrapping.starts.is_empty())
    else {
        return Place::at(from.saturating_add_signed(across + down).min(last));
    };
    let row = wrapping.row_of(span.start());
    let indent = span.start() - wrapping.starts[row] as usize;
    let Some(row) = row.checked_add_signed(down).filter(|&row| row < wrapping.starts.len()) else {
        return Place::at(if down < 0 { 0 } else { last });
    };
    // The instruction under the same column, else the last on that row, else the nearest beyond it.
    let start = wrapping.starts[row] as usize;
    let end = wrapping.starts.get(row + 1).map_or(usize::MAX, |&end| end as usize);
    let under = listing.place_from((start + indent).min(end - 1)).index();
    let is_on_row =
        |index| listing.span(Place::at(index)).is_some_and(|span| span.start() < end && span.end() > start);
    let goes_back = !is_on_row(under) && (down < 0 || is_on_row(under.wrapping_sub(1)));
    let to = under.saturating_sub(goes_back.into());
    Place::at(if down < 0 { to.min(from.saturating_sub(1)) } else { to.max(from + 1).min(last) })
}
