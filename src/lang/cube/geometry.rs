//! Where the 48 stickers are, and how twists move them. All of it follows from the faces' axes in space.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::source::{Diagnostic, shorten};

pub(super) const STICKERS: usize = 48;

/// For each bit of a ring, its column and row on the face as the net shows it, counted from the centre.
pub(crate) const RING: [(i8, i8); 8] = [(1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1)];

/// x to the right, y up, z toward the viewer.
pub(crate) type Vector = [i8; 3];

/// In the order of the JSON.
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
        ["up", "front", "right", "left", "back", "down"][self as usize]
    }

    /// Its number, as on a die.
    pub(crate) fn plane(self) -> u8 {
        [2, 1, 4, 3, 6, 5][self as usize]
    }

    pub(super) fn of_plane(plane: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|face| face.plane() == plane)
    }

    /// What its data cell is for.
    pub(crate) fn role(self) -> &'static str {
        ["input", "one", "and", "or", "not", "output"][self as usize]
    }

    pub(super) fn opposite(self) -> Self {
        [D, B, L, R, F, U][self as usize]
    }

    /// The way it looks, then the ways that its columns and its rows run in the net.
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

    /// The index of one of its stickers.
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

/// The piece that a sticker is on, by its place in space, and the way that the sticker looks.
pub(super) fn locate(sticker: usize) -> (Vector, Vector) {
    let [normal, right, down] = Face::ALL[sticker / 8].axes();
    let (column, row) = RING[sticker % 8];
    (std::array::from_fn(|axis| normal[axis] + column * right[axis] + row * down[axis]), normal)
}

/// For each sticker, the place that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Permutation(pub [u8; STICKERS]);

impl Permutation {
    pub(super) fn identity() -> Self {
        Self(std::array::from_fn(|sticker| sticker as u8))
    }

    fn clockwise(face: Face) -> Self {
        let axis = face.axes()[0];
        let height = |v: Vector| (0..3).map(|i| v[i] * axis[i]).sum::<i8>();
        let cross =
            |v: Vector, i: usize| v[(i + 1) % 3] * axis[(i + 2) % 3] - v[(i + 2) % 3] * axis[(i + 1) % 3];
        let rotate = |v: Vector| -> Vector { std::array::from_fn(|i| cross(v, i) + axis[i] * height(v)) };
        let moved = |sticker| match locate(sticker) {
            (piece, normal) if height(piece) == 1 => (rotate(piece), rotate(normal)),
            unmoved => unmoved,
        };
        Self(std::array::from_fn(|to| {
            (0..STICKERS).position(|from| moved(from) == locate(to)).unwrap_or(to) as u8
        }))
    }

    pub(super) fn then(&self, next: &Self) -> Self {
        Self(next.0.map(|from| self.0[usize::from(from)]))
    }

    fn inverse_of_quarter(&self) -> Self {
        self.then(self).then(self)
    }
}

/// A permutation of the bits of a word, as a table for each of its six bytes.
#[derive(Debug)]
pub(super) struct Shuffle(Box<[[u64; 256]; 6]>);

impl Shuffle {
    pub(super) fn new(permutation: &Permutation) -> Self {
        let mut tables = Box::new([[0; 256]; 6]);
        for (to, &from) in permutation.0.iter().enumerate() {
            tables[usize::from(from / 8)][1 << (from % 8)] = 1 << to;
        }
        for table in tables.iter_mut() {
            for byte in 1..256 {
                let but_lowest = byte & (byte - 1);
                table[byte] = table[but_lowest] | table[byte ^ but_lowest];
            }
        }
        Self(tables)
    }

    #[inline(always)]
    pub(super) fn apply(&self, word: u64) -> u64 {
        self.0.iter().zip(word.to_le_bytes()).fold(0, |moved, (table, byte)| moved | table[usize::from(byte)])
    }
}

/// A quarter turn of a face or of a slice: twice the index of its letter, plus 1 if it is inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Twist(u8);

const LETTERS: &str = "UFRLBDMSE";
/// A slice turns this face clockwise, and the opposite one with it.
const SLICES: [Face; 3] = [R, B, U];

static PERMUTATIONS: LazyLock<Vec<Permutation>> = LazyLock::new(|| {
    let faces = Face::ALL.map(Permutation::clockwise);
    let against =
        |with: Face| faces[with as usize].then(&faces[with.opposite() as usize].inverse_of_quarter());
    let slices = SLICES.map(against);
    faces.into_iter().chain(slices).flat_map(|quarter| [quarter, quarter.inverse_of_quarter()]).collect()
});

static SHUFFLES: LazyLock<Vec<Shuffle>> = LazyLock::new(|| PERMUTATIONS.iter().map(Shuffle::new).collect());

impl Twist {
    pub(super) fn of_letter(letter: char) -> Option<Self> {
        // The centres never move, so turning two layers is turning the third one the other way round.
        let wide = "ufrlbd".find(letter).map(|index| Face::ALL[index].opposite() as usize);
        LETTERS.find(letter).or(wide).map(|index| Self(index as u8 * 2))
    }

    /// `U U' F F' … D D'`.
    pub(super) fn quarter_turns() -> impl Iterator<Item = Self> {
        (0..12).map(Self)
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    pub(super) fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(crate) fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    /// The face that it turns, unless it is a slice.
    pub(crate) fn face(self) -> Option<Face> {
        Face::ALL.get(usize::from(self.0 / 2)).copied()
    }

    pub(super) fn permutation(self) -> &'static Permutation {
        &PERMUTATIONS[usize::from(self.0)]
    }

    #[inline]
    pub(super) fn shuffle(self) -> &'static Shuffle {
        &SHUFFLES[self.index()]
    }

    /// The way that it carries the sticker at this place, in columns and rows of the net, if it moves it.
    pub(crate) fn travel(self, face: Face, bit: usize) -> Option<(i8, i8)> {
        let (piece, _) = locate(face.sticker(bit));
        let dot = |a: Vector, b: Vector| (0..3).map(|i| a[i] * b[i]).sum::<i8>();
        let (turned, is_clockwise) =
            self.face_turns().into_iter().find(|(it, _)| dot(piece, it.axes()[0]) == 1)?;
        let (axis, sense) = (turned.axes()[0], if is_clockwise { 1 } else { -1 });
        let cross =
            |i: usize| piece[(i + 1) % 3] * axis[(i + 2) % 3] - piece[(i + 2) % 3] * axis[(i + 1) % 3];
        let velocity: Vector = std::array::from_fn(|i| sense * cross(i));
        let [_, right, down] = face.axes().map(|way| dot(velocity, way));
        // A corner of the turning face moves along both; it came by the side that points out of the face.
        let (column, _) = RING[bit];
        Some(match (right, down) {
            (0, _) | (_, 0) => (right, down),
            _ if right == column => (right, 0),
            _ => (0, down),
        })
    }

    /// Whether it turns this face clockwise, if it turns it.
    pub(crate) fn turn_of(self, face: Face) -> Option<bool> {
        self.face_turns()
            .into_iter()
            .find_map(|(turned, is_clockwise)| (turned == face).then_some(is_clockwise))
    }

    /// Each face that it turns, and whether clockwise: one, or two for a slice.
    pub(crate) fn face_turns(self) -> Vec<(Face, bool)> {
        match self.face() {
            Some(face) => vec![(face, !self.is_inverted())],
            None => {
                let with = SLICES[usize::from(self.0 / 2) - Face::ALL.len()];
                vec![(with, !self.is_inverted()), (with.opposite(), self.is_inverted())]
            }
        }
    }
}

impl fmt::Display for Twist {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", &LETTERS[usize::from(self.0 / 2)..][..1], if self.is_inverted() { "'" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_stickers_that_a_twist_moves_travel_and_they_go_its_way() {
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
            assert_eq!(
                (0..STICKERS)
                    .filter(|&sticker| usize::from(twist.permutation().0[sticker]) != sticker)
                    .count(),
                20
            );
        }
    }
}
