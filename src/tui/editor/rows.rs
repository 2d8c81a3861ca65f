//! A text cut into rows of one width, with every character in view.

use std::ops::Range;

use crate::tui::widgets::advance;

#[derive(Default)]
pub(super) struct Rows {
    /// The version of the text, and the width.
    made_for: Option<(u64, usize)>,
    /// Where each row starts, and the number of its line if it is the first of that.
    starts: Vec<(u32, Option<u32>)>,
}

impl Rows {
    /// A full row is followed by another, so that there is room for the caret after its last character.
    pub(super) fn update(&mut self, text: &str, version: u64, width: usize) {
        if self.made_for.replace((version, width)) == Some((version, width)) {
            return;
        }
        let (mut column, mut line) = (0, 1);
        self.starts = vec![(0, Some(line))];
        for (offset, character) in text.char_indices().chain([(text.len(), ' ')]) {
            if column > 0 && column + advance(character, column) > width {
                self.starts.push((offset as u32, None));
                column = 0;
            }
            column += advance(character, column);
            if character == '\n' {
                (column, line) = (0, line + 1);
                self.starts.push((offset as u32 + 1, Some(line)));
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    pub(super) fn row_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&(start, _)| start as usize <= offset) - 1
    }

    pub(super) fn line(&self, row: usize) -> Option<u32> {
        self.starts[row].1
    }

    /// Each place on a row that the caret can have: its offset, its character, and its columns.
    pub(super) fn places(&self, row: usize, text: &str) -> Vec<(usize, char, Range<usize>)> {
        let (start, end) =
            (self.starts[row].0 as usize, self.starts.get(row + 1).map(|&(end, _)| end as usize));
        let characters = text[start..end.unwrap_or(text.len())]
            .char_indices()
            .map(|(at, character)| (start + at, character));
        let places = characters.chain(end.is_none().then_some((text.len(), '\n'))).scan(
            0,
            |column, (offset, character)| {
                let first = std::mem::replace(column, *column + advance(character, *column));
                Some((offset, character, first..*column))
            },
        );
        places.collect()
    }

    pub(super) fn column_of(&self, offset: usize, text: &str) -> usize {
        self.places(self.row_of(offset), text)
            .into_iter()
            .find(|(at, ..)| *at == offset)
            .map_or(0, |(.., columns)| columns.start)
    }

    /// The offset at a column, or else the last on the row.
    pub(super) fn offset_at(&self, row: usize, column: usize, text: &str) -> usize {
        let places = self.places(row.min(self.len() - 1), text);
        places.iter().rfind(|(.., columns)| columns.start <= column).map_or(0, |(offset, ..)| *offset)
    }
}
