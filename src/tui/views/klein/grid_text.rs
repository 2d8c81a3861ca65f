//! Edits the text of a Klein program by row and column.
//!
//! Klein strips white space from both ends of the text. Each line that is left is a row, and each character a cell.

use std::collections::BTreeMap;
use std::ops::Range;

use super::cell::Cell;
use crate::lang::klein::{PADDING, is_blank, is_stripped};
use crate::tui::draft::Splicer;

/// Returns the length of the side of the square that `text` makes.
pub(super) fn square_side(text: &str) -> u32 {
    let rows = text.trim_matches(is_white_space).split('\n');
    let width = rows.clone().map(|row| row.chars().count()).max().unwrap_or(0);
    width.max(rows.count()) as u32
}

/// Returns how many cells `text` has in `row`.
pub(super) fn row_length(text: &str, row: u32) -> u32 {
    RowIndex::of(text).row_length(text, row)
}

/// Returns the columns of `row` at which a word starts. A word is a run of cells that are not blank.
pub(super) fn word_starts(text: &str, row: u32) -> Vec<u32> {
    let bytes = RowIndex::of(text).row_bytes(row).unwrap_or_default();
    let mut starts = Vec::new();
    let mut follows_blank = true;
    for (column, character) in (0..).zip(text[bytes].chars()) {
        if follows_blank && !is_blank_cell(character) {
            starts.push(column);
        }
        follows_blank = is_blank_cell(character);
    }
    starts
}

/// Returns whether `character` is a dot or a space.
pub(super) fn is_blank_cell(character: char) -> bool {
    u8::try_from(character).is_ok_and(is_blank)
}

fn is_white_space(character: char) -> bool {
    u8::try_from(character).is_ok_and(is_stripped)
}

fn padding(count: usize) -> String {
    char::from(PADDING).to_string().repeat(count)
}

/// Where each row is in a text.
struct RowIndex {
    /// The byte offset of the first cell. It is 0 if the text is all white space.
    start: usize,
    /// The bytes of each row, without its line break.
    rows: Vec<Range<usize>>,
}

impl RowIndex {
    fn of(text: &str) -> Self {
        Self::starting_at(text, text.find(|character| !is_white_space(character)).unwrap_or(0))
    }

    fn starting_at(text: &str, start: usize) -> Self {
        let mut rows = Vec::new();
        let mut row_start = start;
        for line in text[start..].split('\n') {
            rows.push(row_start..row_start + line.len());
            row_start += line.len() + 1;
        }
        Self { start, rows }
    }

    fn row_bytes(&self, row: u32) -> Option<Range<usize>> {
        self.rows.get(row as usize).cloned()
    }

    fn row_length(&self, text: &str, row: u32) -> u32 {
        self.row_bytes(row).map_or(0, |bytes| text[bytes].chars().count() as u32)
    }

    /// Returns the bytes of `count` cells that start at `first`, cut off at the end of their row. Returns `None` if
    /// `text` has no such row.
    fn cell_bytes(&self, text: &str, first: Cell, count: usize) -> Option<Range<usize>> {
        let row = self.row_bytes(first.row)?;
        let offset_of = |column: usize| match text[row.clone()].char_indices().nth(column) {
            Some((offset, _)) => row.start + offset,
            None => row.end,
        };
        let column = first.column as usize;
        Some(offset_of(column)..offset_of(column + count))
    }
}

/// Characters that are to be written into the grid together.
#[derive(Default)]
pub(super) struct NewCells {
    /// The characters by row, and then by column.
    rows: BTreeMap<u32, BTreeMap<u32, char>>,
}

impl NewCells {
    /// Gives `cell` the content `character`, in place of any that it was given before.
    pub(super) fn set(&mut self, cell: Cell, character: char) {
        self.rows.entry(cell.row).or_default().insert(cell.column, character);
    }

    /// Returns the cell that comes last in the text.
    pub(super) fn last(&self) -> Option<Cell> {
        let (&row, characters) = self.rows.last_key_value()?;
        let (&column, _) = characters.last_key_value()?;
        Some(Cell { row, column })
    }
}

/// The text of a grid during one edit. Dropping it finishes the edit, by padding a first cell that has become blank.
pub(super) struct GridText<'a, 'b> {
    splicer: &'a mut Splicer<'b>,
    index: RowIndex,
}

impl<'a, 'b> GridText<'a, 'b> {
    pub(super) fn new(splicer: &'a mut Splicer<'b>) -> Self {
        Self { index: RowIndex::of(splicer.text()), splicer }
    }

    fn text(&self) -> &str {
        self.splicer.text()
    }

    /// Replaces the bytes in `range`, and updates the index.
    fn splice(&mut self, range: Range<usize>, replacement: &str) {
        self.splicer.splice(range, replacement);
        self.index = RowIndex::starting_at(self.text(), self.index.start);
    }

    /// Replaces each range with its text, and updates the index. The ranges must be in ascending order.
    ///
    /// A splice takes time in proportion to the whole text, so an edit of many rows must not make one for each.
    fn splice_each(&mut self, replacements: &[(Range<usize>, String)]) {
        self.splicer.splice_each(replacements);
        self.index = RowIndex::starting_at(self.text(), self.index.start);
    }

    /// Writes `cells` into the grid. Adds rows and padding where the text does not reach them.
    pub(super) fn write(&mut self, cells: &NewCells) {
        let Some(last) = cells.last() else { return };
        self.add_rows_through(last.row);
        let mut replacements = Vec::new();
        for (&row, characters) in &cells.rows {
            replacements.extend(self.replacements_in_row(row, characters));
        }
        self.splice_each(&replacements);
    }

    /// Adds empty rows until the text has `row`.
    fn add_rows_through(&mut self, row: u32) {
        let mut lines_needed = row as usize + 1;
        if self.text().ends_with('\n') {
            // The text keeps its final line break.
            lines_needed += 1;
        }
        let end = self.text().len();
        let missing_lines = lines_needed.saturating_sub(self.index.rows.len());
        self.splice(end..end, &"\n".repeat(missing_lines));
    }

    /// Returns the replacements that put each of `characters` into its column of `row`, from left to right.
    fn replacements_in_row(&self, row: u32, characters: &BTreeMap<u32, char>) -> Vec<(Range<usize>, String)> {
        let Some(bytes) = self.index.row_bytes(row) else { return Vec::new() };
        let old_cells: Vec<_> = self.text()[bytes.clone()].char_indices().collect();
        let mut row_length = old_cells.len();
        let mut replacements = Vec::new();
        for (&column, &character) in characters {
            let column = column as usize;
            if let Some((offset_in_row, old_character)) = old_cells.get(column) {
                let start = bytes.start + offset_in_row;
                replacements.push((start..start + old_character.len_utf8(), character.to_string()));
            } else {
                let mut appended = padding(column - row_length);
                appended.push(character);
                replacements.push((bytes.end..bytes.end, appended));
                row_length = column + 1;
            }
        }
        replacements
    }

    /// Writes padding into `cell`.
    pub(super) fn pad(&mut self, cell: Cell) {
        let mut cells = NewCells::default();
        cells.set(cell, PADDING.into());
        self.write(&cells);
    }

    /// Turns `columns` of `row` into padding. Cells that end the row are removed, since padding there is implied.
    pub(super) fn clear(&mut self, row: u32, columns: Range<u32>) {
        let first = Cell { row, column: columns.start };
        let Some(bytes) = self.index.cell_bytes(self.text(), first, columns.len()) else { return };
        let is_end_of_row = columns.end >= self.index.row_length(self.text(), row);
        let padding_length = if is_end_of_row { 0 } else { columns.len() };
        self.splice(bytes, &padding(padding_length));
    }

    /// Inserts an empty row above `row`.
    pub(super) fn insert_row(&mut self, row: u32) {
        if let Some(bytes) = self.index.row_bytes(row) {
            self.splice(bytes.start..bytes.start, "\n");
        }
    }

    pub(super) fn delete_row(&mut self, row: u32) {
        let Some(mut bytes) = self.index.row_bytes(row) else { return };
        // The row takes the line break after it. A last row has none, and takes the one before it.
        if bytes.end < self.text().len() {
            bytes.end += 1;
        } else if row > 0 && !bytes.is_empty() {
            bytes.start -= 1;
        }
        self.splice(bytes, "");
    }

    /// Inserts padding before `column`, in each row that reaches it.
    pub(super) fn insert_column(&mut self, column: u32) {
        let cells = self.column_bytes(column).into_iter();
        let insertions: Vec<_> = cells.map(|bytes| (bytes.start..bytes.start, padding(1))).collect();
        self.splice_each(&insertions);
    }

    pub(super) fn delete_column(&mut self, column: u32) {
        let cells = self.column_bytes(column).into_iter();
        let deletions: Vec<_> = cells.map(|bytes| (bytes, String::new())).collect();
        self.splice_each(&deletions);
    }

    /// Returns the bytes of each cell that the text has in `column`, from top to bottom.
    fn column_bytes(&self, column: u32) -> Vec<Range<usize>> {
        (0..self.index.rows.len() as u32)
            .filter_map(|row| self.index.cell_bytes(self.text(), Cell { row, column }, 1))
            .filter(|bytes| !bytes.is_empty())
            .collect()
    }
}

impl Drop for GridText<'_, '_> {
    /// Puts padding in the first cell if it is white space. Klein would strip that, and so shift the other cells.
    fn drop(&mut self) {
        let start = self.index.start;
        let grid = &self.text()[start..];
        let has_cells = grid.contains(|character| !is_white_space(character));
        if has_cells && grid.starts_with(is_white_space) {
            // A line break stays, since it ends the first row.
            let end = if grid.starts_with('\n') { start } else { start + 1 };
            self.splicer.splice(start..end, &padding(1));
        }
    }
}
