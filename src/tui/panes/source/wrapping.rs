//! Wraps a program's text into rows, and converts between rows and byte offsets.

use std::ops::Range;
use std::sync::Arc;

use super::comments::code_end;
use crate::machine::{Address, Listing, SourceMap};
use crate::source::{Source, Span};
use crate::tui::widgets::advance;

/// What happens to a comment that does not fit after the last instruction of its line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comments {
    /// The comment goes on in further rows.
    Wrapped,
    /// The comment stays on the instruction's row, and is cut off at the pane's edge.
    Cut,
}

/// The rows of a wrapped text.
#[derive(Default)]
pub(super) struct Wrapping {
    /// What the rows were computed from. They are computed again only when this changes.
    inputs: Option<Inputs>,
    /// The byte offset at which each row starts.
    starts: Vec<u32>,
    /// The length of the text without its trailing whitespace.
    text_end: usize,
}

struct Inputs {
    source: Arc<Source>,
    width: usize,
    comments: Comments,
}

impl Wrapping {
    /// Wraps the text of `listing` to `width` columns, unless that is done already.
    pub(super) fn update(&mut self, listing: &Listing, width: usize, comments: Comments) {
        let source = listing.source();
        if let Some(old) = &self.inputs
            && Arc::ptr_eq(&old.source, source)
            && old.width == width
            && old.comments == comments
        {
            return;
        }
        self.inputs = Some(Inputs { source: Arc::clone(source), width, comments });

        let text = source.text().trim_end();
        self.text_end = text.len();
        self.starts.clear();
        let mut line_start = 0;
        for line in text.split('\n') {
            let line_end = line_start + line.len();
            let wrapped_part = match comments {
                Comments::Wrapped => line,
                Comments::Cut => &line[..code_end(listing, line_end).saturating_sub(line_start)],
            };
            self.add_rows(wrapped_part, line_start, width);
            line_start = line_end + 1;
        }
    }

    /// Adds the rows of `line`, which starts at the offset `line_start`. Even an empty line gets one row.
    fn add_rows(&mut self, line: &str, line_start: usize, width: usize) {
        let mut row_start = 0;
        loop {
            self.starts.push((line_start + row_start) as u32);
            row_start += row_length(&line[row_start..], width);
            if row_start >= line.len() {
                break;
            }
        }
    }

    /// Returns the number of rows, which is 0 only before the first [`Self::update`].
    pub(super) fn row_count(&self) -> usize {
        self.starts.len()
    }

    /// Returns the offset at which `row` starts, or `None` if there is no such row.
    pub(super) fn row_start(&self, row: usize) -> Option<usize> {
        self.starts.get(row).map(|&start| start as usize)
    }

    /// Returns the bytes of the text that are on `row`, including any line break at its end.
    pub(super) fn bytes(&self, row: usize) -> Range<usize> {
        let start = self.starts[row] as usize;
        start..self.row_start(row + 1).unwrap_or(self.text_end)
    }

    /// Returns the row that holds the byte at `offset`.
    pub(super) fn row_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset).saturating_sub(1)
    }

    /// Returns the row on which the instruction at `address` starts, or `None` if there is no such instruction.
    pub(super) fn row_of_instruction(&self, listing: &Listing, address: Address) -> Option<usize> {
        listing.span(address).map(|span| self.row_of(span.start()))
    }

    /// Returns the rows from the first instruction to the last.
    pub(super) fn code_rows(&self, listing: &Listing) -> Range<usize> {
        let last = Address::at(listing.len().saturating_sub(1));
        let start = listing.start_of(Address::at(0));
        let end = listing.group_text(last).or(listing.span(last)).map(Span::end);
        match (start, end) {
            (Some(start), Some(end)) => self.row_of(start)..self.row_of(end - 1) + 1,
            _ => 0..0,
        }
    }
}

/// Returns how many bytes of `line` go on a row of `width` columns. That is at least one character, if there is any.
///
/// The row ends before a word if it can. Spaces never start the next row, even if they do not fit on this one.
fn row_length(line: &str, width: usize) -> usize {
    let mut column = 0;
    let mut last_break = None;
    let mut follows_space = false;
    let mut has_word = false;
    for (offset, character) in line.char_indices() {
        let is_space = character.is_whitespace();
        // A break before the first word would leave a blank row. That helps only if the indent fills the row.
        if follows_space && !is_space && (has_word || column >= width) {
            last_break = Some(offset);
        }
        column += advance(character, column);
        if column > width && !is_space && offset > 0 {
            return last_break.unwrap_or(offset);
        }
        follows_space = is_space;
        has_word |= !is_space;
    }
    line.len()
}
