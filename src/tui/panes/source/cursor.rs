//! Moves the cursor from instruction to instruction in wrapped text.

use super::wrapping::Wrapping;
use crate::machine::{Address, Listing};
use crate::tui::component::Offset;

/// Returns the instruction that an arrow key moves the cursor to from the instruction at `from`.
///
/// A horizontal move counts instructions. A vertical move counts rows, and passes at least one instruction if it can.
pub(super) fn move_cursor(
    listing: &Listing,
    wrapping: &Wrapping,
    from: Address,
    [columns, rows]: Offset,
) -> Address {
    let last = listing.len().saturating_sub(1);
    let from = from.index().min(last);
    // There are no rows before the pane is first drawn, so a vertical move then counts instructions too.
    let moves_by_rows = rows != 0 && wrapping.row_count() > 0;
    let span = match listing.span(Address::at(from)) {
        Some(span) if moves_by_rows => span,
        _ => return Address::at(from.saturating_add_signed(columns + rows).min(last)),
    };

    let goes_up = rows < 0;
    let from_row = wrapping.row_of(span.start());
    let offset_in_row = span.start() - wrapping.bytes(from_row).start;
    let Some(row) = from_row.checked_add_signed(rows).filter(|&row| row < wrapping.row_count()) else {
        return Address::at(if goes_up { 0 } else { last });
    };

    // The target is the instruction in the same column, or else the last one on the row, or else the nearest one
    // beyond the row.
    let row_start = wrapping.bytes(row).start;
    let row_end = wrapping.row_start(row + 1).unwrap_or(usize::MAX);
    let is_on_row = |index| {
        listing.span(Address::at(index)).is_some_and(|span| span.start() < row_end && span.end() > row_start)
    };
    let at_or_after_column = listing.address_from((row_start + offset_in_row).min(row_end - 1)).index();
    let takes_previous =
        !is_on_row(at_or_after_column) && (goes_up || is_on_row(at_or_after_column.wrapping_sub(1)));
    let target = if takes_previous { at_or_after_column.saturating_sub(1) } else { at_or_after_column };
    Address::at(if goes_up { target.min(from.saturating_sub(1)) } else { target.max(from + 1).min(last) })
}
