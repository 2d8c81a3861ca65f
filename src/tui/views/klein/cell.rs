//! The coordinates of a cell of the square.

use crate::lang::klein::{Klein, Pointer, is_blank};
use crate::machine::Address;

/// A cell of Klein's square. Rows and columns count from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub row: u32,
    pub column: u32,
}

impl Cell {
    pub(super) fn address(self) -> Address {
        Pointer::address_of(self.row, self.column)
    }

    /// Returns the nearest cell within a square whose side has the length `side`.
    pub(super) fn clamped(self, side: u32) -> Self {
        Self { row: self.row.min(side - 1), column: self.column.min(side - 1) }
    }

    /// Returns the byte in this cell, or `None` if the cell is padding that the file does not have.
    pub(super) fn byte(self, klein: &Klein) -> Option<u8> {
        klein.cell(self.row, self.column)
    }

    /// Whether the cell holds anything other than padding, a dot or a space.
    pub(super) fn has_code(self, klein: &Klein) -> bool {
        self.byte(klein).is_some_and(|byte| !is_blank(byte))
    }
}

impl From<Address> for Cell {
    fn from(address: Address) -> Self {
        let (row, column) = Pointer::cell_of(address);
        Self { row, column }
    }
}

impl From<Pointer> for Cell {
    fn from(pointer: Pointer) -> Self {
        Self { row: pointer.row, column: pointer.column }
    }
}
