//! Wrapping a text while keeping the offset of every row.

use std::ops::Range;
use std::sync::Arc;

use super::shown;
use crate::machine::{Address, Listing, SourceMap};
use crate::source::Source;

const TAB: usize = 4;

/// Where each row starts in the text. It is worked out once for each width.
#[derive(Default)]
pub(in crate::tui) struct Wrapping {
    /// The text that the rows are for, their width, and whether comments wrap.
    made_for: Option<(Arc<Source>, (usize, bool))>,
    pub starts: Vec<u32>,
}

impl Wrapping {
    /// Unless `wraps_comments`, what follows the last instruction of a line stays on that instruction's row.
    pub(in crate::tui) fn update(&mut self, listing: &Listing, width: usize, wraps_comments: bool) {
        let (source, manner) = (listing.source(), (width, wraps_comments));
        let old = self.made_for.replace((Arc::clone(source), manner));
        if old.is_some_and(|old| Arc::ptr_eq(&old.0, source) && old.1 == manner) {
            return;
        }
        self.starts.clear();
        let mut line_start = 0;
        for line in source.text().trim_end().split('\n') {
            let line_end = line_start + line.len();
            let wrapped = if wraps_comments {
                line
            } else {
                &line[..code_end(listing, line_end).saturating_sub(line_start)]
            };
            let mut done = 0;
            while done < wrapped.len() || done == 0 {
                self.starts.push((line_start + done) as u32);
                done += row_length(&wrapped[done..], width).max(1);
            }
            line_start = line_end + 1;
        }
    }

    pub(in crate::tui) fn row_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset).saturating_sub(1)
    }

    pub(in crate::tui) fn bytes(&self, row: usize, text: &str) -> Range<usize> {
        let start = self.starts[row] as usize;
        start
            ..self.starts.get(row + 1).map_or_else(|| text.trim_end().len().max(start), |&next| next as usize)
    }
}

/// Where the last code before `offset` ends.
pub(in crate::tui) fn code_end(listing: &Listing, offset: usize) -> usize {
    let next = listing.address_from(offset);
    let near = [next, Address(next.0.wrapping_sub(1))];
    let spans = near.into_iter().flat_map(|address| [listing.span(address), listing.group_text(address)]);
    spans.flatten().filter(|span| span.start() < offset).map(|span| span.end().min(offset)).max().unwrap_or(0)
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

/// The columns that a character takes at this column.
pub(in crate::tui) fn advance(character: char, column: usize) -> usize {
    if character == '\t' { TAB - column % TAB } else { shown(character).1 }
}
