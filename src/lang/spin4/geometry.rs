//! The 192 orientations of the basis, and the 12 quarter turns between them.

use std::fmt;
use std::sync::LazyLock;

/// In capitals, to tell them from the registers x and y.
pub(crate) const AXES: [char; 4] = ['X', 'Y', 'Z', 'W'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Matrix(pub [[i8; 4]; 4]);

/// A quarter turn: twice the digit of its plane, plus 1 for `<`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn(u8);

/// The index of a matrix in the [`OrientationTable`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Orientation(pub u8);

/// Every orientation, and where each turn takes it. The tables are padded so that any `u8` indexes them.
#[derive(Debug)]
pub(super) struct OrientationTable {
    matrices: Vec<Matrix>,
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

    /// The sums of rows x and y.
    pub(crate) fn signature(self) -> [i8; 2] {
        [self.0[0].iter().sum(), self.0[1].iter().sum()]
    }
}

impl Turn {
    pub(crate) fn new(plane: u8, is_positive: bool) -> Self {
        Self(plane * 2 + u8::from(!is_positive))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..12).map(Self)
    }

    pub(crate) fn plane(self) -> u8 {
        self.0 / 2
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// The sign that closes its run of digits.
    pub(crate) fn direction(self) -> char {
        if self.is_positive() { '>' } else { '<' }
    }

    /// The plane that stays fixed, such as `XZ`.
    pub(crate) fn fixed_plane(self) -> &'static str {
        ["XY", "XZ", "XW", "YZ", "YW", "ZW"][usize::from(self.plane())]
    }

    /// The first becomes minus the second, and the second becomes the first.
    pub(crate) fn negated_and_copied_rows(self) -> [usize; 2] {
        let [i, j] = self.moved_rows();
        if self.is_positive() { [i, j] } else { [j, i] }
    }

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
    fn explore() -> Self {
        let mut table = Self { matrices: vec![Matrix::IDENTITY], turned: [Default::default(); 256] };
        let mut index = 0;
        while let Some(&matrix) = table.matrices.get(index) {
            for turn in Turn::all() {
                let next = matrix.turned(turn);
                let known = table.matrices.iter().position(|&other| other == next).unwrap_or_else(|| {
                    table.matrices.push(next);
                    table.matrices.len() - 1
                });
                table.turned[index][usize::from(turn.0)] = (Orientation(known as u8), next.signature());
            }
            index += 1;
        }
        table
    }

    pub(super) fn orientations(&self) -> impl Iterator<Item = Orientation> {
        (0..self.matrices.len() as u8).map(Orientation)
    }

    pub(super) fn matrix(&self, orientation: Orientation) -> Matrix {
        self.matrices[usize::from(orientation.0)]
    }

    /// The orientation after `turn`, and its signature.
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
        for (start, turn) in
            ORIENTATIONS.orientations().flat_map(|start| Turn::all().map(move |turn| (start, turn)))
        {
            let path = std::iter::successors(Some(start), |&at| Some(ORIENTATIONS.turn(at, turn).0));
            assert_eq!(path.skip(1).position(|at| at == start), Some(3));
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
