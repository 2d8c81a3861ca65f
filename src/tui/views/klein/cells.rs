//! Changing the cells of a grid in its text.

use std::ops::Range;

use crate::lang::klein::{PADDING, is_stripped};
use crate::tui::draft::Splicer;

/// A row and a column, from 0.
pub(super) type Cell = (u32, u32);

/// The lines of a text from its first cell on.
pub(super) struct Layout {
    /// Where the first cell is, or will be.
    start: usize,
    lines: Vec<Range<usize>>,
}

fn is_white(character: char) -> bool {
    u8::try_from(character).is_ok_and(is_stripped)
}

/// That of the square that `text` makes.
pub(super) fn side(text: &str) -> u32 {
    let rows = text.trim_matches(is_white).split('\n');
    rows.enumerate().map(|(index, row)| row.chars().count().max(index + 1)).max().unwrap_or(1) as u32
}

impl Layout {
    pub(super) fn of(text: &str) -> Self {
        Self::from(text, text.find(|character| !is_white(character)).unwrap_or(0))
    }

    fn from(text: &str, start: usize) -> Self {
        let lines = text[start..].split('\n').scan(start, |next, line| {
            let start = std::mem::replace(next, *next + line.len() + 1);
            Some(start..start + line.len())
        });
        Self { start, lines: lines.collect() }
    }

    /// The cells that the file has on a row.
    pub(super) fn length(&self, row: u32, text: &str) -> u32 {
        self.lines.get(row as usize).map_or(0, |line| text[line.clone()].chars().count() as u32)
    }

    /// The bytes of so many cells from one on, as far as the file has them.
    fn bytes(&self, (row, column): Cell, count: usize, text: &str) -> Option<Range<usize>> {
        let line = self.lines.get(row as usize)?.clone();
        let at = |column: usize| {
            text[line.clone()].char_indices().nth(column).map_or(line.end, |(at, _)| line.start + at)
        };
        Some(at(column as usize)..at(column as usize + count))
    }
}

/// Edits that leave every other cell where it is.
pub(super) struct Cells<'a, 'b> {
    splicer: &'a mut Splicer<'b>,
    layout: Layout,
}

impl<'a, 'b> Cells<'a, 'b> {
    pub(super) fn new(splicer: &'a mut Splicer<'b>) -> Self {
        Self { layout: Layout::of(splicer.text()), splicer }
    }

    fn splice(&mut self, range: Range<usize>, text: &str) {
        self.splicer.splice(range, text);
        self.layout = Layout::from(self.splicer.text(), self.layout.start);
    }

    /// Writes over the cells from one on, and pads the grid up to there.
    pub(super) fn write(&mut self, (row, column): Cell, cells: &str) {
        if cells.is_empty() {
            return;
        }
        // A file that ends in a line break goes on doing so.
        let (end, ends_in_break) = (self.splicer.text().len(), self.splicer.text().ends_with('\n'));
        let missing = (row as usize + 1 + usize::from(ends_in_break)).saturating_sub(self.layout.lines.len());
        self.splice(end..end, &"\n".repeat(missing));
        let padding = String::from(char::from(PADDING))
            .repeat(column.saturating_sub(self.layout.length(row, self.splicer.text())) as usize);
        let old =
            self.layout.bytes((row, column), cells.chars().count(), self.splicer.text()).unwrap_or(end..end);
        self.splice(old, &(padding + cells));
    }

    /// The last cell of a row is removed, since the padding is implied.
    pub(super) fn clear(&mut self, cell: Cell) {
        match (cell.1 + 1).cmp(&self.layout.length(cell.0, self.splicer.text())) {
            std::cmp::Ordering::Less => self.write(cell, "."),
            _ => self.remove(cell),
        }
    }

    fn remove(&mut self, cell: Cell) {
        self.layout.bytes(cell, 1, self.splicer.text()).into_iter().for_each(|bytes| self.splice(bytes, ""));
    }

    pub(super) fn insert_row(&mut self, row: u32) {
        if let Some(start) = self.layout.lines.get(row as usize).map(|line| line.start) {
            self.splice(start..start, "\n");
        }
    }

    pub(super) fn delete_row(&mut self, row: u32) {
        let Some(line) = self.layout.lines.get(row as usize).cloned() else { return };
        let is_last = line.end == self.splicer.text().len();
        self.splice(
            if is_last {
                line.start - usize::from(row > 0 && !line.is_empty())..line.end
            } else {
                line.start..line.end + 1
            },
            "",
        );
    }

    /// Inserts a cell in each row that reaches `column`, or deletes the one there.
    pub(super) fn shift_column(&mut self, column: u32, is_insertion: bool) {
        // From the last row up, the layout of the rows that are left stays true.
        for row in (0..self.layout.lines.len() as u32).rev() {
            match self.layout.bytes((row, column), 1, self.splicer.text()).filter(|cell| !cell.is_empty()) {
                Some(cell) if is_insertion => self.splicer.splice(cell.start..cell.start, "."),
                Some(cell) => self.splicer.splice(cell, ""),
                None => {}
            }
        }
    }
}

/// White space in the first cell would be stripped, and shift the others.
impl Drop for Cells<'_, '_> {
    fn drop(&mut self) {
        let (start, text) = (self.layout.start, self.splicer.text());
        if text[start..].starts_with(is_white) && text[start..].contains(|character| !is_white(character)) {
            self.splicer.splice(start..start + usize::from(!text[start..].starts_with('\n')), ".");
        }
    }
}
