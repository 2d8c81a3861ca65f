//! Tables of fixed columns, drawn by ratatui's `Table`.

use std::ops::Range;

use ratatui::layout::{Alignment, Constraint};
use ratatui::text::{Line, Text};
use ratatui::widgets::{Cell, Row, Table};

use super::Painter;
use crate::tui::theme::Role;

/// The blank cells between two columns.
pub(in crate::tui) const COLUMN_GAP: usize = 1;

#[derive(Clone)]
pub(in crate::tui) struct Column {
    pub heading: String,
    pub width: usize,
    pub alignment: Alignment,
}

impl Column {
    pub(in crate::tui) fn left(heading: impl Into<String>, width: usize) -> Self {
        Self { heading: heading.into(), width, alignment: Alignment::Left }
    }

    pub(in crate::tui) fn right(heading: impl Into<String>, width: usize) -> Self {
        Self { heading: heading.into(), width, alignment: Alignment::Right }
    }
}

/// Returns the width of a table with these columns.
pub(in crate::tui) fn table_width(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.width + COLUMN_GAP).sum::<usize>().saturating_sub(COLUMN_GAP)
}

/// Returns the cells that column `index` covers, counted from the table's left edge.
pub(in crate::tui) fn column_range(columns: &[Column], index: usize) -> Range<usize> {
    let end = table_width(&columns[..=index]);
    end - columns[index].width..end
}

/// The cells of one row of a table. The row is as tall as its tallest cell.
pub(in crate::tui) type TableRow = Vec<Text<'static>>;

impl Painter<'_> {
    /// Draws `rows` from the top left. Columns that do not fit whole are left out, so that no number loses digits.
    pub(in crate::tui) fn table(&mut self, columns: &[Column], rows: impl IntoIterator<Item = TableRow>) {
        let fits = |&index: &usize| column_range(columns, index).end <= self.width();
        let fitting_count = (0..columns.len()).take_while(fits).count();
        let columns = &columns[..fitting_count];
        let rows = rows.into_iter().map(|cells| aligned_row(cells, columns));
        let widths = columns.iter().map(|column| Constraint::Length(column.width as u16));
        self.render(Table::new(rows, widths).column_spacing(COLUMN_GAP as u16));
    }

    /// Draws `rows` as [`Painter::table`] does, under a row with the columns' headings.
    pub(in crate::tui) fn table_with_headings(&mut self, columns: &[Column], rows: Vec<TableRow>) {
        let heading = |column: &Column| Line::from(self.theme.span(&column.heading, Role::Muted)).into();
        let headings: TableRow = columns.iter().map(heading).collect();
        self.table(columns, std::iter::once(headings).chain(rows));
    }
}

/// Converts `cells` to a row for ratatui, with each cell aligned as its column is.
fn aligned_row(cells: TableRow, columns: &[Column]) -> Row<'static> {
    let height = cells.iter().map(Text::height).max().unwrap_or(0).max(1);
    let aligned = cells.into_iter().zip(columns).map(|(text, column)| text.alignment(column.alignment));
    Row::new(aligned.map(Cell::from)).height(height as u16)
}
