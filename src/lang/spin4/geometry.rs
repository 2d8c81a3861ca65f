//! The 192 orientations of the basis, and the 12 quarter turns between them.

use std::fmt;
use std::sync::LazyLock;

/// The names of the matrix's rows. They are capitals, to tell them from the registers x and y.
pub(crate) const AXES: [char; 4] = ['X', 'Y', 'Z', 'W'];

/// An orientation of the basis, by rows. Each row has a single entry that is not 0, which is 1 or -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Matrix(pub [[i8; 4]; 4]);

/// A quarter turn. The number is twice the digit of its plane, plus 1 if its direction is `<`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn(u8);

/// The index of a matrix in the [`OrientationTable`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Orientation(pub u8);

/// Every orientation, and where each turn takes it.
#[derive(Debug)]
pub(super) struct OrientationTable {
    matrices: Vec<Matrix>,
    /// The orientation after a turn and its signature, indexed by the old orientation and the turn.
    ///
    /// Only 192 × 12 entries are used. The padding lets the compiler leave out the bounds checks.
    turned: [[(Orientation, [i8; 2]); 16]; 256],
}

pub(super) static ORIENTATIONS: LazyLock<OrientationTable> = LazyLock::new(OrientationTable::explore);

impl Matrix {
    const IDENTITY: Self = Self([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]);

    pub(crate) fn turned(self, turn: Turn) -> Self {
        let [negated, copied] = turn.negated_and_copied_rows();
        let mut rows = self.0;
        rows[negated] = self.0[copied].map(|entry| -entry);
        rows[copied] = self.0[negated];
        Self(rows)
    }

    /// Returns the sums of rows X and Y. A turn applies them to the registers x and y.
    pub(crate) fn signature(self) -> [i8; 2] {
        [self.0[0].iter().sum(), self.0[1].iter().sum()]
    }
}

impl Turn {
    /// The number of planes, which a program writes as the digits 0 to 5.
    pub(super) const PLANES: u8 = 6;

    /// Returns the turn about `plane` by +90° (`>`) if `is_positive`, and otherwise by -90° (`<`).
    pub(crate) fn new(plane: u8, is_positive: bool) -> Self {
        Self(plane * 2 + u8::from(!is_positive))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..2 * Self::PLANES).map(Self)
    }

    pub(crate) fn plane(self) -> u8 {
        self.0 / 2
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// Returns the sign, `>` or `<`, that follows the digit in a program.
    pub(crate) fn direction(self) -> char {
        if self.is_positive() { '>' } else { '<' }
    }

    /// Returns the plane that stays fixed, such as `XZ`.
    pub(crate) fn fixed_plane(self) -> &'static str {
        ["XY", "XZ", "XW", "YZ", "YW", "ZW"][usize::from(self.plane())]
    }

    /// Returns the two rows that move, as `[negated, copied]`. Row `negated` becomes minus the old row `copied`.
    /// Row `copied` becomes the old row `negated`.
    pub(crate) fn negated_and_copied_rows(self) -> [usize; 2] {
        let [i, j] = self.moved_rows();
        if self.is_positive() { [i, j] } else { [j, i] }
    }

    /// Returns the two rows outside the fixed plane, in ascending order.
    pub(crate) fn moved_rows(self) -> [usize; 2] {
        [[2, 3], [1, 3], [1, 2], [0, 3], [0, 2], [0, 1]][usize::from(self.plane())]
    }
}

impl fmt::Display for Turn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.plane(), self.direction())
    }
}

impl OrientationTable {
    /// Builds the table by a breadth-first search from the identity, which becomes orientation 0.
    fn explore() -> Self {
        let mut table = Self { matrices: vec![Matrix::IDENTITY], turned: [Default::default(); 256] };
        let mut index = 0;
        while let Some(&matrix) = table.matrices.get(index) {
            for turn in Turn::all() {
                let next = matrix.turned(turn);
                table.turned[index][usize::from(turn.0)] = (table.find_or_add(next), next.signature());
            }
            index += 1;
        }
        table
    }

    fn find_or_add(&mut self, matrix: Matrix) -> Orientation {
        if let Some(index) = self.matrices.iter().position(|&known| known == matrix) {
            return Orientation(index as u8);
        }
        self.matrices.push(matrix);
        Orientation((self.matrices.len() - 1) as u8)
    }

    pub(super) fn orientations(&self) -> impl Iterator<Item = Orientation> {
        (0..self.matrices.len() as u8).map(Orientation)
    }

    pub(super) fn matrix(&self, orientation: Orientation) -> Matrix {
        self.matrices[usize::from(orientation.0)]
    }

    /// Returns the orientation after `turn`, and its signature.
    #[inline(always)]
    pub(super) fn turn(&self, from: Orientation, turn: Turn) -> (Orientation, [i8; 2]) {
        self.turned[usize::from(from.0)][usize::from(turn.0 % 16)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_192_orientations() {
        assert_eq!(ORIENTATIONS.orientations().count(), 192);
    }

    #[test]
    fn four_equal_turns_are_the_identity_and_fewer_are_not() {
        for start in ORIENTATIONS.orientations() {
            for turn in Turn::all() {
                let path = std::iter::successors(Some(start), |&from| Some(ORIENTATIONS.turn(from, turn).0));
                assert_eq!(path.skip(1).position(|orientation| orientation == start), Some(3));
            }
        }
    }

    #[test]
    fn opposite_turns_undo_each_other() {
        for turn in Turn::all() {
            let back = Turn::new(turn.plane(), !turn.is_positive());
            assert_eq!(Matrix::IDENTITY.turned(turn).turned(back), Matrix::IDENTITY);
        }
    }
}
