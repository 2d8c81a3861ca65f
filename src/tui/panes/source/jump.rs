//! The arrow in the margin that shows a jump made by the last step.

use std::ops::Range;

use super::wrapping::Wrapping;
use crate::machine::Listing;
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;

/// A jump between two rows of the wrapped text.
pub(super) struct Jump {
    from_row: usize,
    to_row: usize,
}

impl Jump {
    /// Returns the jump that the last step made, if any. A jump forward within one row is not worth an arrow.
    pub(super) fn of_last_step(view: &RunView<'_>, listing: &Listing, wrapping: &Wrapping) -> Option<Self> {
        let from = view.last_address()?;
        if !view.last_step()?.effects.has_branched() {
            return None;
        }
        let to = view.machine().address();
        let from_row = wrapping.row_of_instruction(listing, from)?;
        let to_row = wrapping.row_of_instruction(listing, to)?;
        let goes_back = to <= from;
        (from_row != to_row || goes_back).then_some(Self { from_row, to_row })
    }

    /// Draws the arrow in the two columns from `x`, in a pane that shows `rows_in_view`.
    pub(super) fn draw(&self, context: &mut PaneContext<'_>, x: usize, rows_in_view: &Range<usize>) {
        for (y, row) in rows_in_view.clone().enumerate() {
            if let Some(piece) = self.piece_on(row, rows_in_view) {
                context.put(x, y, piece, Role::Changed);
            }
        }
    }

    /// Returns the piece of the arrow on `row`. At the edge of the view, it points to a target that is out of view.
    fn piece_on(&self, row: usize, rows_in_view: &Range<usize>) -> Option<&'static str> {
        let top = self.from_row.min(self.to_row);
        let bottom = self.from_row.max(self.to_row);
        if row < top || row > bottom {
            return None;
        }
        let is_target = row == self.to_row;
        let piece = if top == bottom {
            "↺"
        } else if row == top {
            if is_target { "╭▸" } else { "╭─" }
        } else if row == bottom {
            if is_target { "╰▸" } else { "╰─" }
        } else if row == rows_in_view.start && self.to_row < row {
            "↑"
        } else if row + 1 == rows_in_view.end && self.to_row > row {
            "↓"
        } else {
            "│"
        };
        Some(piece)
    }
}
