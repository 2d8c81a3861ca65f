//! The profile of a program that is a grid: each row of cells, with their counts on the line below.

use std::io::{self, Write};

use super::{Counts, LINE_NUMBER_WIDTH, format_count};
use crate::machine::Address;

pub(super) fn write_grid(out: &mut impl Write, counts: &Counts<'_>) -> io::Result<()> {
    let widths = column_widths(counts);
    let mut cells = counts.map.positions().peekable();
    while let Some((_, first_position)) = cells.peek() {
        let line = first_position.line;
        let mut instruction_row = format!("{line:>LINE_NUMBER_WIDTH$} ");
        let mut count_row = " ".repeat(instruction_row.len());
        while let Some((address, position)) = cells.next_if(|(_, position)| position.line == line) {
            let width = widths[position.column - 1];
            instruction_row += &format!(" {:>width$}", counts.map.instruction(address));
            count_row += &format!(" {:>width$}", count_text(counts, address));
        }
        writeln!(out, "{}", instruction_row.trim_end())?;
        writeln!(out, "{}", count_row.trim_end())?;
    }
    Ok(())
}

/// Returns, for each column of the grid, the width of its widest instruction or count.
fn column_widths(counts: &Counts<'_>) -> Vec<usize> {
    let mut widths = Vec::new();
    for (address, position) in counts.map.positions() {
        if widths.len() < position.column {
            widths.resize(position.column, 1);
        }
        let instruction_width = counts.map.instruction(address).chars().count();
        let cell_width = instruction_width.max(count_text(counts, address).len());
        let index = position.column - 1;
        widths[index] = cell_width.max(widths[index]);
    }
    widths
}

/// Returns the text to show below a cell. It is empty for a filler cell that never ran.
fn count_text(counts: &Counts<'_>, address: Address) -> String {
    let runs = counts.at(address).runs;
    if runs == 0 && counts.is_filler(address) { String::new() } else { format_count(runs) }
}
