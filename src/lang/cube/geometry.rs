//! Where the 48 stickers are, and how twists move them. Everything is computed from the faces' axes in space.
//!
//! A face's *ring* is the eight stickers around its centre. The *net* is the unfolded cube: L, F, R and B in a
//! row, with U above F and D below it.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::source::{Diagnostic, shorten};

pub(super) const STICKERS: usize = 48;

/// The column and the row of each bit of a ring in the net, relative to the centre of its face.
/// Even bits are corners, and odd bits are edges.
pub(crate) const RING: [(i8, i8); 8] = [(1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1)];

/// A position or a direction in space. x points right, y up, and z toward the viewer.
pub(crate) type Vector = [i8; 3];

/// A face of the cube. The variants are in the order in which the JSON output lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Face {
    U,
    F,
    R,
    L,
    B,
    D,
}

use Face::{B, D, F, L, R, U};

impl Face {
    pub(crate) const ALL: [Self; 6] = [U, F, R, L, B, D];
    pub(super) const NAMES: [&str; 6] = ["U", "F", "R", "L", "B", "D"];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(crate) fn long_name(self) -> &'static str {
        match self {
            U => "up",
            F => "front",
            R => "right",
            L => "left",
            B => "back",
            D => "down",
        }
    }

    /// Returns the digit that selects this face in a program, which the language calls a plane. The faces are numbered as on a die.
    pub(crate) fn plane(self) -> u8 {
        match self {
            U => 2,
            F => 1,
            R => 4,
            L => 3,
            B => 6,
            D => 5,
        }
    }

    pub(super) fn of_plane(plane: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|face| face.plane() == plane)
    }

    /// Returns a one-word label for the purpose of the face's data cell.
    pub(crate) fn role(self) -> &'static str {
        match self {
            U => "input",
            F => "one",
            R => "and",
            L => "or",
            B => "not",
            D => "output",
        }
    }

    pub(super) fn opposite(self) -> Self {
        match self {
            U => D,
            F => B,
            R => L,
            L => R,
            B => F,
            D => U,
        }
    }

    /// Returns the face's outward normal, then the directions in space that are right and down in the net.
    pub(crate) fn axes(self) -> [Vector; 3] {
        match self {
            U => [[0, 1, 0], [1, 0, 0], [0, 0, 1]],
            F => [[0, 0, 1], [1, 0, 0], [0, -1, 0]],
            R => [[1, 0, 0], [0, 0, -1], [0, -1, 0]],
            L => [[-1, 0, 0], [0, 0, 1], [0, -1, 0]],
            B => [[0, 0, -1], [-1, 0, 0], [0, -1, 0]],
            D => [[0, -1, 0], [1, 0, 0], [0, 0, -1]],
        }
    }

    fn normal(self) -> Vector {
        let [normal, ..] = self.axes();
        normal
    }

    /// Returns the index, below 48, of the sticker that is bit `bit` of this face's ring.
    pub(crate) fn sticker(self, bit: usize) -> usize {
        self as usize * 8 + bit
    }
}

impl FromStr for Face {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::ALL.into_iter().find(|face| face.name().eq_ignore_ascii_case(text)).ok_or_else(|| {
            Diagnostic::error(format!("`{}` is not a face", shorten(text, 20)))
                .help("the faces are U, F, R, L, B and D")
        })
    }
}

fn dot(left: Vector, right: Vector) -> i8 {
    (0..3).map(|axis| left[axis] * right[axis]).sum()
}

fn cross(left: Vector, right: Vector) -> Vector {
    [
        left[1] * right[2] - left[2] * right[1],
        left[2] * right[0] - left[0] * right[2],
        left[0] * right[1] - left[1] * right[0],
    ]
}

/// Rotates `vector` a quarter turn clockwise, as seen from the tip of the unit vector `axis`.
fn rotate_clockwise(vector: Vector, axis: Vector) -> Vector {
    let across = cross(vector, axis);
    let along = dot(vector, axis);
    std::array::from_fn(|i| across[i] + along * axis[i])
}

/// Where a sticker is in space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Placement {
    /// The position of the corner piece or edge piece that carries the sticker.
    pub piece: Vector,
    /// The direction that the sticker faces.
    normal: Vector,
}

impl Placement {
    pub(super) fn of(sticker: usize) -> Self {
        let [normal, right, down] = Face::ALL[sticker / 8].axes();
        let (column, row) = RING[sticker % 8];
        let piece = std::array::from_fn(|axis| normal[axis] + column * right[axis] + row * down[axis]);
        Self { piece, normal }
    }

    /// Returns whether the sticker is in the layer that turns with `face`.
    fn turns_with(self, face: Face) -> bool {
        dot(self.piece, face.normal()) == 1
    }

    /// Returns where the sticker is after a clockwise quarter turn of `face`.
    fn after_clockwise(self, face: Face) -> Self {
        if !self.turns_with(face) {
            return self;
        }
        let axis = face.normal();
        Self { piece: rotate_clockwise(self.piece, axis), normal: rotate_clockwise(self.normal, axis) }
    }
}

/// A rearrangement of the stickers. Entry i is the old index of the sticker that ends up at index i.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Permutation(pub [u8; STICKERS]);

impl Permutation {
    pub(super) fn identity() -> Self {
        Self(std::array::from_fn(|sticker| sticker as u8))
    }

    fn clockwise(face: Face) -> Self {
        Self(std::array::from_fn(|to| {
            let lands_there = |from| Placement::of(from).after_clockwise(face) == Placement::of(to);
            (0..STICKERS).position(lands_there).unwrap_or(to) as u8
        }))
    }

    /// Returns the old index of the sticker that ends up at index `sticker`.
    pub(super) fn source_of(&self, sticker: usize) -> usize {
        self.0[sticker].into()
    }

    /// Returns the permutation that applies `self` and then `next`.
    pub(super) fn then(&self, next: &Self) -> Self {
        Self(next.0.map(|from| self.0[usize::from(from)]))
    }

    /// Returns the inverse of a quarter turn, which is the same turn made three times.
    fn inverse_of_quarter(&self) -> Self {
        self.then(self).then(self)
    }
}

/// A [`Permutation`] as lookup tables, which apply it quickly to a word with a bit for each sticker.
///
/// There is a table for each of the word's six low bytes. It maps a value of that byte to the moved bits.
#[derive(Debug)]
pub(super) struct Shuffle(Box<[[u64; 256]; 6]>);

impl Shuffle {
    pub(super) fn new(permutation: &Permutation) -> Self {
        let mut tables = Box::new([[0; 256]; 6]);
        // The entries for single bits come straight from the permutation.
        for (to, &from) in permutation.0.iter().enumerate() {
            tables[usize::from(from / 8)][1 << (from % 8)] = 1 << to;
        }
        // Every other entry is the union of two earlier ones.
        for table in tables.iter_mut() {
            for byte in 1..256 {
                let higher_bits = byte & (byte - 1);
                let lowest_bit = byte ^ higher_bits;
                table[byte] = table[higher_bits] | table[lowest_bit];
            }
        }
        Self(tables)
    }

    #[inline(always)]
    pub(super) fn apply(&self, word: u64) -> u64 {
        self.0.iter().zip(word.to_le_bytes()).fold(0, |moved, (table, byte)| moved | table[usize::from(byte)])
    }
}

/// A quarter turn of a face or of a middle slice.
///
/// The number is twice the index of the twist's letter in [`LETTERS`], plus 1 if the twist is inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Twist(u8);

/// The part of a twist that turns one face.
#[derive(Clone, Copy)]
pub(super) struct FaceTurn {
    pub face: Face,
    pub is_clockwise: bool,
}

/// The number of twists that turn a single face: six faces, in two directions.
pub(super) const QUARTER_TURNS: usize = 12;

/// The letters of the faces, in the order of [`Face::ALL`], and then of the slices.
const LETTERS: &str = "UFRLBDMSE";
/// The face that each of the slices `M`, `S` and `E` turns clockwise. The centres never move, so a slice
/// twist is carried out by turning this face clockwise and the opposite face anticlockwise.
const SLICE_FACES: [Face; 3] = [R, B, U];

/// The permutation of each twist, by [`Twist::index`].
static PERMUTATIONS: LazyLock<Vec<Permutation>> = LazyLock::new(|| {
    let faces = Face::ALL.map(Permutation::clockwise);
    let slices = SLICE_FACES.map(|face| {
        let opposite_anticlockwise = faces[face.opposite() as usize].inverse_of_quarter();
        faces[face as usize].then(&opposite_anticlockwise)
    });
    faces.into_iter().chain(slices).flat_map(|quarter| [quarter, quarter.inverse_of_quarter()]).collect()
});

/// The shuffle of each twist, by [`Twist::index`].
static SHUFFLES: LazyLock<Vec<Shuffle>> = LazyLock::new(|| PERMUTATIONS.iter().map(Shuffle::new).collect());

impl Twist {
    /// Returns the twist that `letter` stands for when no `'` follows it.
    pub(super) fn of_letter(letter: char) -> Option<Self> {
        let letter_index = match "ufrlbd".find(letter) {
            // A lower-case letter turns two layers. The centres never move, so that equals turning the
            // opposite face.
            Some(face_index) => Face::ALL[face_index].opposite() as usize,
            None => LETTERS.find(letter)?,
        };
        Some(Self(letter_index as u8 * 2))
    }

    /// Returns the twists of a single face, in the order `U U' F F' … D D'`.
    pub(super) fn quarter_turns() -> impl Iterator<Item = Self> {
        (0..QUARTER_TURNS as u8).map(Self)
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    fn letter_index(self) -> usize {
        self.index() / 2
    }

    pub(super) fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Returns whether the twist is written with a `'`.
    pub(crate) fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    /// Returns the face that the twist turns, or `None` for a slice.
    pub(crate) fn face(self) -> Option<Face> {
        Face::ALL.get(self.letter_index()).copied()
    }

    pub(super) fn permutation(self) -> &'static Permutation {
        &PERMUTATIONS[self.index()]
    }

    #[inline]
    pub(super) fn shuffle(self) -> &'static Shuffle {
        &SHUFFLES[self.index()]
    }

    /// Returns the direction in which a sticker is moving as this twist brings it to bit `bit` of `face`.
    ///
    /// The direction is a change of column and of row in the net. Returns `None` if the sticker there stays.
    pub(crate) fn travel(self, face: Face, bit: usize) -> Option<(i8, i8)> {
        let placement = Placement::of(face.sticker(bit));
        let turn = self.face_turns().into_iter().find(|turn| placement.turns_with(turn.face))?;
        let sign = if turn.is_clockwise { 1 } else { -1 };
        let velocity = cross(placement.piece, turn.face.normal()).map(|component| sign * component);
        let [_, right, down] = face.axes().map(|axis| dot(velocity, axis));
        if right == 0 || down == 0 {
            return Some((right, down));
        }
        // A corner sticker of the turning face moves diagonally. Only the outward part of that motion is kept. It is
        // the direction in which the sticker has just travelled along the face's border.
        let (column, _) = RING[bit];
        Some(if right == column { (right, 0) } else { (0, down) })
    }

    /// Returns whether the twist turns `face` clockwise, or `None` if it does not turn that face.
    pub(crate) fn turns_clockwise(self, face: Face) -> Option<bool> {
        let turn = self.face_turns().into_iter().find(|turn| turn.face == face)?;
        Some(turn.is_clockwise)
    }

    /// Returns the face turns that make up the twist: two for a slice, and otherwise one.
    pub(super) fn face_turns(self) -> Vec<FaceTurn> {
        let is_clockwise = !self.is_inverted();
        if let Some(face) = self.face() {
            return vec![FaceTurn { face, is_clockwise }];
        }
        let face = SLICE_FACES[self.letter_index() - Face::ALL.len()];
        vec![FaceTurn { face, is_clockwise }, FaceTurn { face: face.opposite(), is_clockwise: !is_clockwise }]
    }
}

impl fmt::Display for Twist {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = char::from(LETTERS.as_bytes()[self.letter_index()]);
        let prime = if self.is_inverted() { "'" } else { "" };
        write!(f, "{letter}{prime}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moved_stickers_travel_in_the_direction_of_the_twist_and_the_others_stay() {
        for twist in (0..18).map(Twist) {
            for (to, &from) in twist.permutation().0.iter().enumerate() {
                assert_eq!(twist.travel(Face::ALL[to / 8], to % 8).is_some(), to != usize::from(from));
            }
        }
        let [front, up] = ['F', 'U'].map(|letter| Twist::of_letter(letter).unwrap());
        assert_eq!([7, 0, 1, 2].map(|bit| front.travel(F, bit)), [(1, 0), (1, 0), (0, 1), (0, 1)].map(Some));
        assert_eq!(
            [(U, 3), (R, 5), (D, 7)].map(|(face, bit)| front.travel(face, bit)),
            [(1, 0), (0, 1), (-1, 0)].map(Some)
        );
        assert_eq!([up, up.inverse()].map(|twist| twist.travel(B, 0)), [(-1, 0), (1, 0)].map(Some));
    }

    /// Returns how many repeats of the twists `letters` bring every sticker back.
    fn order(letters: &str) -> usize {
        let twists = letters.chars().map(|letter| Twist::of_letter(letter).unwrap().permutation());
        let once = twists.fold(Permutation::identity(), |all, next| all.then(next));
        let powers = std::iter::successors(Some(once), |power| Some(power.then(&once)));
        1 + powers.take_while(|power| *power != Permutation::identity()).count()
    }

    #[test]
    fn four_equal_turns_are_the_identity() {
        for letter in "UDLRFBudlrfbMSE".chars() {
            assert_eq!(order(&letter.to_string()), 4, "{letter}");
        }
    }

    #[test]
    fn r_u_has_order_105() {
        assert_eq!(order("RU"), 105);
    }

    #[test]
    fn a_quarter_turn_moves_20_stickers() {
        for twist in Twist::quarter_turns() {
            let moved = (0..STICKERS).filter(|&sticker| twist.permutation().source_of(sticker) != sticker);
            assert_eq!(moved.count(), 20);
        }
    }
}
