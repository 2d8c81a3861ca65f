//! The twelve ways to glue the edges of the square, and the pointer's walk across them.

use std::fmt;
use std::str::FromStr;

use crate::machine::Address;
use crate::source::{Diagnostic, shorten};

/// A direction, and the edge that lies that way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Heading {
    North,
    East,
    South,
    West,
}

use Heading::{East, North, South, West};

impl Heading {
    pub(crate) const ALL: [Self; 4] = [North, East, South, West];
    pub(crate) const NAMES: [&str; 4] = ["north", "east", "south", "west"];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(crate) fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 2]
    }

    pub(crate) fn is_horizontal(self) -> bool {
        matches!(self, East | West)
    }

    /// How a cell sends the pointer on, outside a string and with any door as it is written.
    pub(crate) fn after(self, cell: u8) -> Self {
        match cell {
            b'\\' => [West, South, East, North][self as usize],
            b'/' => [East, North, West, South][self as usize],
            b'|' if self.is_horizontal() => self.opposite(),
            b'[' if self.is_horizontal() => West,
            b']' if self.is_horizontal() => East,
            b'<' => West,
            b'>' => East,
            _ => self,
        }
    }

    /// The change of row and of column.
    fn offset(self) -> (i32, i32) {
        [(-1, 0), (0, 1), (1, 0), (0, -1)][self as usize]
    }
}

/// Which edges are partners, and whether each pair is flipped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Topology {
    digits: [u8; 3],
}

/// Two edges that are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Seam {
    pub edges: [Heading; 2],
    pub is_flipped: bool,
}

impl Topology {
    pub(super) const FORM: &str = "a topology is 0, 1 or 2, then two digits that are each 0 or 1";

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..12).map(|index| Self { digits: [index / 4, index / 2 % 2, index % 2] })
    }

    /// North's seam, then the other.
    pub(crate) fn seams(self) -> [Seam; 2] {
        let [pairing, other_digit, north_digit] = self.digits;
        let (north, other) = match pairing {
            0 => ([North, South], [West, East]),
            1 => ([North, East], [South, West]),
            _ => ([North, West], [South, East]),
        };
        // In the 2xx topologies it is 0 that flips: the original does so, and programs rely on it.
        let flips = |digit| (digit == 1) != (pairing == 2);
        [
            Seam { edges: north, is_flipped: flips(north_digit) },
            Seam { edges: other, is_flipped: flips(other_digit) },
        ]
    }

    pub(crate) fn surface(self) -> &'static str {
        match (self.digits[0], self.digits[1] + self.digits[2]) {
            (0, 0) => "torus",
            (0, 1) | (_, 0) => "Klein bottle",
            (0, _) | (_, 1) => "projective plane",
            _ => "sphere",
        }
    }

    /// The gluing of a square with this side.
    pub(crate) fn glue(self, side: u32) -> Surface {
        let mut partners = [(North, false); 4];
        for Seam { edges: [a, b], is_flipped } in self.seams() {
            partners[a as usize] = (b, is_flipped);
            partners[b as usize] = (a, is_flipped);
        }
        Surface { side, partners }
    }
}

impl FromStr for Topology {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::all().find(|topology| topology.to_string() == text).ok_or_else(|| {
            Diagnostic::error(format!("`{}` is not a topology", shorten(text, 40))).help(Self::FORM)
        })
    }
}

impl fmt::Display for Topology {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.digits.iter().try_for_each(|digit| write!(f, "{digit}"))
    }
}

/// A square with its edges glued.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    side: u32,
    partners: [(Heading, bool); 4],
}

/// A cell, counted from 0, and a heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// In this order, the column and the row are read as their `Address` in one load.
#[repr(C)]
pub(crate) struct Pointer {
    pub column: u32,
    pub row: u32,
    pub heading: Heading,
}

impl Surface {
    /// The pointer one cell on, and whether it crossed an edge to get there.
    pub(crate) fn advance(&self, pointer: Pointer) -> (Pointer, bool) {
        let (down, right) = pointer.heading.offset();
        let (row, column) =
            (pointer.row.wrapping_add_signed(down), pointer.column.wrapping_add_signed(right));
        if row < self.side && column < self.side {
            (Pointer { row, column, ..pointer }, false)
        } else {
            (self.reentry(pointer), true)
        }
    }

    /// The cells between a pointer and the edge that it is heading for.
    pub(super) fn cells_ahead(&self, Pointer { row, column, heading }: Pointer) -> u32 {
        [row, self.side - 1 - column, self.side - 1 - row, column][heading as usize]
    }

    /// Whether the seam of this edge is flipped.
    pub(crate) fn is_flipped(&self, edge: Heading) -> bool {
        self.partners[edge as usize].1
    }

    /// Where a pointer that keeps its heading comes back in.
    pub(crate) fn reentry(&self, pointer: Pointer) -> Pointer {
        let (edge, is_flipped) = self.partners[pointer.heading as usize];
        let last = self.side - 1;
        let along = if is_flipped { last - pointer.along_edge() } else { pointer.along_edge() };
        let (row, column) = match edge {
            North => (0, along),
            South => (last, along),
            West => (along, 0),
            East => (along, last),
        };
        Pointer { row, column, heading: edge.opposite() }
    }
}

impl Pointer {
    /// Its position along the edges that lie ahead of it and behind it.
    pub(crate) fn along_edge(self) -> u32 {
        if self.heading.is_horizontal() { self.row } else { self.column }
    }

    /// So many cells on, with no edge between.
    #[inline]
    pub(super) fn ahead(self, cells: u32) -> Self {
        let (down, right) = self.heading.offset();
        let moved = |from: u32, way: i32| from.wrapping_add(cells.wrapping_mul(way.cast_unsigned()));
        Self { row: moved(self.row, down), column: moved(self.column, right), ..self }
    }

    /// How many cells away another one is, if that is straight ahead.
    pub(super) fn distance_to(self, address: Address) -> Option<u32> {
        let (row, column) = Self::cell_of(address);
        let cells = row.abs_diff(self.row).max(column.abs_diff(self.column));
        (cells > 0 && self.ahead(cells).address() == address).then_some(cells)
    }

    pub(crate) fn address(self) -> Address {
        Self::address_of(self.row, self.column)
    }

    pub(crate) fn address_of(row: u32, column: u32) -> Address {
        Address(u64::from(row) << 32 | u64::from(column))
    }

    /// The row and the column of an address.
    pub(crate) fn cell_of(address: Address) -> (u32, u32) {
        ((address.0 >> 32) as u32, address.0 as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossing_any_edge_and_turning_back_returns_to_the_same_cell() {
        let mut crossings = 0;
        for (topology, side) in Topology::all().flat_map(|topology| (1..6).map(move |side| (topology, side)))
        {
            let surface = topology.glue(side);
            for (cell, heading) in
                (0..side * side).flat_map(|cell| Heading::ALL.map(|heading| (cell, heading)))
            {
                let start = Pointer { row: cell / side, column: cell % side, heading };
                let (there, crossed) = surface.advance(start);
                let (back, crossed_back) =
                    surface.advance(Pointer { heading: there.heading.opposite(), ..there });
                assert_eq!((back, crossed_back), (Pointer { heading: heading.opposite(), ..start }, crossed));
                crossings += u32::from(crossed);
            }
        }
        assert_eq!(crossings, 12 * 4 * (1 + 2 + 3 + 4 + 5));
    }

    #[test]
    fn the_surfaces_have_their_names() {
        let initials: String = Topology::all().map(|topology| &topology.surface()[..1]).collect();
        assert_eq!(initials, "tKKpKppsKpps");
    }
}
