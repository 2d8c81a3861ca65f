//! Wraps a text into rows of one width, and converts between byte offsets and rows and columns.

use std::ops::Range;

use crate::tui::widgets::advance;

/// The rows of a wrapped text. It does not hold the text, so each method takes the one passed to [`Rows::update`].
#[derive(Default)]
pub(super) struct Rows {
    made_for: Option<CacheKey>,
    starts: Vec<RowStart>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct CacheKey {
    text_version: u64,
    width: usize,
}

struct RowStart {
    offset: u32,
    /// The number of the line, if this row is the first of its line.
    line_number: Option<u32>,
}

/// A character that the caret can be on. The end of the text counts as a line break.
pub(super) struct Place {
    pub offset: usize,
    pub character: char,
    /// The first column that the character takes.
    pub column: usize,
}

impl Rows {
    /// Wraps `text` at `width` columns, unless that has already been done for this `text_version`.
    pub(super) fn update(&mut self, text: &str, text_version: u64, width: usize) {
        let key = Some(CacheKey { text_version, width });
        if self.made_for == key {
            return;
        }
        self.made_for = key;
        self.starts = vec![RowStart { offset: 0, line_number: Some(1) }];
        let mut column = 0;
        let mut line_number = 1;
        // The extra space makes room for the caret after the last character.
        for (offset, character) in text.char_indices().chain([(text.len(), ' ')]) {
            if column > 0 && column + advance(character, column) > width {
                self.starts.push(RowStart { offset: offset as u32, line_number: None });
                column = 0;
            }
            column += advance(character, column);
            if character == '\n' {
                column = 0;
                line_number += 1;
                self.starts.push(RowStart { offset: offset as u32 + 1, line_number: Some(line_number) });
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    pub(super) fn row_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|start| start.offset as usize <= offset) - 1
    }

    /// Returns the number of the line that starts on `row`, if one does.
    pub(super) fn line_number(&self, row: usize) -> Option<u32> {
        self.starts[row].line_number
    }

    /// Returns the places on `row` that the caret can be on, from left to right.
    pub(super) fn places(&self, row: usize, text: &str) -> Vec<Place> {
        let bytes = self.byte_range(row, text);
        let mut places = Vec::new();
        let mut column = 0;
        for (offset_in_row, character) in text[bytes.clone()].char_indices() {
            places.push(Place { offset: bytes.start + offset_in_row, character, column });
            column += advance(character, column);
        }
        if row + 1 == self.len() {
            places.push(Place { offset: text.len(), character: '\n', column });
        }
        places
    }

    fn byte_range(&self, row: usize, text: &str) -> Range<usize> {
        let end = self.starts.get(row + 1).map_or(text.len(), |next| next.offset as usize);
        self.starts[row].offset as usize..end
    }

    pub(super) fn column_of(&self, offset: usize, text: &str) -> usize {
        let places = self.places(self.row_of(offset), text);
        places.iter().find(|place| place.offset == offset).map_or(0, |place| place.column)
    }

    /// Returns the offset of the character at `row` and `column`. Past the last row or column, it uses the last.
    pub(super) fn offset_at(&self, row: usize, column: usize, text: &str) -> usize {
        let places = self.places(row.min(self.len() - 1), text);
        places.iter().rfind(|place| place.column <= column).map_or(0, |place| place.offset)
    }
}
