//! The twelve ways to glue the edges of the square, and the pointer's walk across them.

use std::fmt;
use std::str::FromStr;

use crate::machine::Address;
use crate::source::{Diagnostic, shorten};

/// A direction of travel. It also names the edge of the square that lies in that direction.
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
        match self {
            North => South,
            East => West,
            South => North,
            West => East,
        }
    }

    pub(crate) fn is_horizontal(self) -> bool {
        matches!(self, East | West)
    }

    /// Returns the heading with which the pointer leaves `cell`, when it is not inside a string.
    ///
    /// For a door, `cell` decides the result, so the caller must account for any flip.
    pub(crate) fn after(self, cell: u8) -> Self {
        match cell {
            b'\\' => match self {
                North => West,
                East => South,
                South => East,
                West => North,
            },
            b'/' => match self {
                North => East,
                East => North,
                South => West,
                West => South,
            },
            b'|' if self.is_horizontal() => self.opposite(),
            b'[' if self.is_horizontal() => West,
            b']' if self.is_horizontal() => East,
            b'<' => West,
            b'>' => East,
            _ => self,
        }
    }

    /// Returns the change of row and the change of column in one move.
    fn offset(self) -> (i32, i32) {
        match self {
            North => (-1, 0),
            East => (0, 1),
            South => (1, 0),
            West => (0, -1),
        }
    }
}

/// Which edges of the square are glued together, and whether each pair is flipped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Topology {
    /// The three digits of the topology's name. The first chooses how the edges are paired. The third says
    /// whether the north edge's seam is flipped, and the second whether the other seam is.
    digits: [u8; 3],
}

/// Two edges that are glued together. A pointer that leaves by one comes back in by the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Seam {
    pub edges: [Heading; 2],
    /// Whether a crossing reverses the position along the edge.
    pub is_flipped: bool,
}

impl Topology {
    /// The syntax of a topology, as help for an error.
    pub(super) const FORM: &str = "a topology is 0, 1 or 2, then two digits that are each 0 or 1";

    /// Returns the twelve topologies in order, from 000 to 211.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..12).map(|index| Self { digits: [index / 4, index / 2 % 2, index % 2] })
    }

    /// Returns the seam of the north edge, and then the other seam.
    pub(crate) fn seams(self) -> [Seam; 2] {
        let [pairing, other_digit, north_digit] = self.digits;
        let (north_edges, other_edges) = match pairing {
            0 => ([North, South], [West, East]),
            1 => ([North, East], [South, West]),
            _ => ([North, West], [South, East]),
        };
        // In the 2xx topologies, 0 means flipped. The original interpreter does that, and programs rely on it.
        let flipping_digit = if pairing == 2 { 0 } else { 1 };
        [
            Seam { edges: north_edges, is_flipped: north_digit == flipping_digit },
            Seam { edges: other_edges, is_flipped: other_digit == flipping_digit },
        ]
    }

    /// Returns the name of the surface that the gluing makes.
    pub(crate) fn surface(self) -> &'static str {
        match self.digits {
            [0, 0, 0] => "torus",
            [0, 0, 1] | [0, 1, 0] | [1 | 2, 0, 0] => "Klein bottle",
            [1 | 2, 1, 1] => "sphere",
            _ => "projective plane",
        }
    }

    /// Glues the edges of a square that is `side` cells wide.
    pub(crate) fn glue(self, side: u32) -> Surface {
        let mut partners = [Partner { edge: North, is_flipped: false }; 4];
        for Seam { edges: [first, second], is_flipped } in self.seams() {
            partners[first as usize] = Partner { edge: second, is_flipped };
            partners[second as usize] = Partner { edge: first, is_flipped };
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
        let [first, second, third] = self.digits;
        write!(f, "{first}{second}{third}")
    }
}

/// A square with its edges glued.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    side: u32,
    /// What each edge is glued to, indexed by [`Heading`].
    partners: [Partner; 4],
}

/// The far side of a seam.
#[derive(Clone, Copy, Debug)]
struct Partner {
    edge: Heading,
    is_flipped: bool,
}

/// The instruction pointer: a cell and a heading. Rows and columns are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// With the fields in this order, `address` compiles to a single load.
#[repr(C)]
pub(crate) struct Pointer {
    pub column: u32,
    pub row: u32,
    pub heading: Heading,
}

impl Surface {
    /// Moves `pointer` one cell. Returns the new pointer, and whether it crossed an edge.
    pub(crate) fn advance(&self, pointer: Pointer) -> (Pointer, bool) {
        let (down, right) = pointer.heading.offset();
        // Past the north or the west edge, a coordinate wraps round to a huge number.
        let row = pointer.row.wrapping_add_signed(down);
        let column = pointer.column.wrapping_add_signed(right);
        if row < self.side && column < self.side {
            (Pointer { row, column, ..pointer }, false)
        } else {
            (self.reentry(pointer), true)
        }
    }

    /// Returns the number of cells between a pointer and the edge that it is heading for.
    pub(super) fn cells_ahead(&self, Pointer { row, column, heading }: Pointer) -> u32 {
        // The distances to the north, east, south and west edges.
        [row, self.side - 1 - column, self.side - 1 - row, column][heading as usize]
    }

    /// Returns whether the seam at `edge` is flipped.
    pub(crate) fn is_flipped(&self, edge: Heading) -> bool {
        self.partners[edge as usize].is_flipped
    }

    /// Returns where `pointer` comes back in after it goes straight on across an edge.
    pub(crate) fn reentry(&self, pointer: Pointer) -> Pointer {
        let Partner { edge, is_flipped } = self.partners[pointer.heading as usize];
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
    /// Returns the pointer's position along the edge that it is heading for: its row or its column.
    pub(crate) fn along_edge(self) -> u32 {
        if self.heading.is_horizontal() { self.row } else { self.column }
    }

    /// Returns the pointer moved forward by `cells` cells. The move must not cross an edge.
    #[inline]
    pub(super) fn ahead(self, cells: u32) -> Self {
        let (down, right) = self.heading.offset();
        let moved = |from: u32, offset: i32| from.wrapping_add(cells.wrapping_mul(offset.cast_unsigned()));
        Self { row: moved(self.row, down), column: moved(self.column, right), ..self }
    }

    /// Returns the number of moves to the cell at `address`, if that cell is straight ahead.
    pub(super) fn distance_to(self, address: Address) -> Option<u32> {
        let (row, column) = Self::cell_of(address);
        let cells = row.abs_diff(self.row).max(column.abs_diff(self.column));
        (cells > 0 && self.ahead(cells).address() == address).then_some(cells)
    }

    pub(crate) fn address(self) -> Address {
        Self::address_of(self.row, self.column)
    }

    /// Packs a cell into an address, with the row in the high half.
    pub(crate) fn address_of(row: u32, column: u32) -> Address {
        Address(u64::from(row) << 32 | u64::from(column))
    }

    /// Returns the row and the column that `address` stands for.
    pub(crate) fn cell_of(address: Address) -> (u32, u32) {
        ((address.0 >> 32) as u32, address.0 as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn turned_back(pointer: Pointer) -> Pointer {
        Pointer { heading: pointer.heading.opposite(), ..pointer }
    }

    #[test]
    fn crossing_any_edge_and_turning_back_returns_to_the_same_cell() {
        let mut crossings = 0;
        for topology in Topology::all() {
            for side in 1..6 {
                let surface = topology.glue(side);
                for cell in 0..side * side {
                    for heading in Heading::ALL {
                        let start = Pointer { row: cell / side, column: cell % side, heading };
                        let (there, crossed) = surface.advance(start);
                        let (back, crossed_back) = surface.advance(turned_back(there));
                        assert_eq!(back, turned_back(start));
                        assert_eq!(crossed_back, crossed);
                        crossings += u32::from(crossed);
                    }
                }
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
