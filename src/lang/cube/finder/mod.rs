//! Finds the shortest sequence of quarter turns that puts a value on a face, or carries another face's ring to it.
//!
//! The search runs backward. It follows the eight stickers of the target ring back through the turns, last turn
//! first, until each is in a position from which the goal allows its bit to come.
//!
//! The method is iterative deepening (IDA*), so the first sequence found is a shortest one. Tables of exact
//! distances for parts of the ring prune the search.

mod obstacle;
mod tables;

use tables::{LowerBound, MoveTable, Places};

use super::{Cube, Face, Twist};
use crate::source::Diagnostic;

/// One call of [`Finder::search`] makes this many trial turns, which takes about a millisecond.
const TURNS_PER_SLICE: usize = 200_000;
/// From this length of sequence on, the search also uses the distance tables of whole orbits. They are large, and for a
/// shorter sequence they take longer to build than they save.
const LARGE_TABLES_LENGTH: usize = 8;

/// What the target ring should hold after the twists.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goal {
    Value(u8),
    /// The eight stickers that are now on this face, in order, whatever their values are.
    Ring(Face),
}

/// A search that can be carried out in short slices.
pub(crate) struct Finder {
    moves: &'static MoveTable,
    bound: LowerBound,
    target_ring: Places,
    /// The length being tried. Every shorter one has failed.
    length: usize,
    /// The stack of the depth-first search. The first frame chooses the last twist of the answer.
    path: Vec<Frame>,
}

#[derive(Clone, Copy)]
struct Frame {
    places: Places,
    /// How many of the twelve quarter turns have been tried from `places`. The latest is on the current path.
    tried: u8,
}

impl Finder {
    /// Prepares a search for twists after which the ring of `face` meets `goal`.
    ///
    /// Fails, with the reason, if no twists can do that.
    pub(crate) fn new(cube: &Cube, face: Face, goal: Goal) -> Result<Self, Diagnostic> {
        if let Goal::Value(value) = goal {
            obstacle::check(cube, face, value)?;
        }
        let accepts = |bit: usize, sticker: usize| match goal {
            Goal::Value(value) => cube.is_set(sticker) == (value >> bit & 1 == 1),
            Goal::Ring(source) => sticker == source.sticker(bit),
        };
        let moves = MoveTable::shared();
        Ok(Self {
            moves,
            bound: LowerBound::new(moves, accepts),
            target_ring: Places::of(face),
            length: 0,
            path: Vec::new(),
        })
    }

    /// Returns the length of the sequences that are being tried. The answer has at least that many turns.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    /// Searches for about a millisecond. Returns `None` if it must be called again.
    pub(crate) fn search(&mut self) -> Option<Vec<Twist>> {
        if self.bound.distance(self.target_ring) == 0 {
            return Some(Vec::new());
        }
        for _ in 0..TURNS_PER_SLICE {
            let Some(frame) = self.path.last_mut() else {
                self.deepen();
                continue;
            };
            let Some(twist) = Twist::quarter_turns().nth(frame.tried.into()) else {
                self.path.pop();
                continue;
            };
            frame.tried += 1;
            let places = self.moves.before(frame.places, twist);
            let distance = usize::from(self.bound.distance(places));
            if self.path.len() + distance > self.length || self.is_redundant(twist) {
                continue;
            }
            if distance == 0 {
                return Some(self.turns().collect());
            }
            self.path.push(Frame { places, tried: 0 });
        }
        None
    }

    /// Restarts the search, allowing one more turn.
    fn deepen(&mut self) {
        self.length += 1;
        if self.length == LARGE_TABLES_LENGTH {
            self.bound.add_orbit_tables(self.moves);
        }
        self.path.push(Frame { places: self.target_ring, tried: 0 });
    }

    /// Returns the twists of the current path, in the order in which a program would make them.
    fn turns(&self) -> impl Iterator<Item = Twist> {
        self.path.iter().rev().filter_map(|frame| Twist::quarter_turns().nth(usize::from(frame.tried) - 1))
    }

    /// Returns whether the path, to which `twist` was just added, can be skipped. It can if an equivalent path is
    /// shorter or is searched too.
    fn is_redundant(&self, twist: Twist) -> bool {
        let mut following = self.turns().skip(1);
        let Some(next) = following.next() else { return false };
        let (Some(face), Some(next_face)) = (twist.face(), next.face()) else { return false };
        if face == next_face {
            // `U U'` cancels, `U' U'` equals `U U`, and `U U U` equals `U'`.
            twist != next || twist.is_inverted() || following.next() == Some(twist)
        } else {
            // Turns of opposite faces commute, so one of the two orders is enough.
            next_face.opposite() == face && (next_face as u8) < (face as u8)
        }
    }
}

/// Writes `twists` as CUBE code, such as `R U' F`.
pub(crate) fn spell(twists: &[Twist]) -> String {
    twists.iter().map(Twist::to_string).collect::<Vec<_>>().join(" ")
}

/// Returns `cube` after `twists`.
pub(crate) fn twisted(mut cube: Cube, twists: &[Twist]) -> Cube {
    for twist in twists {
        cube.twist(twist.shuffle());
    }
    cube
}

#[cfg(test)]
mod tests;
