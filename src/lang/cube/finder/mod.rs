//! The shortest run of quarter turns that puts a value on a face, or carries another face's ring to it.
//!
//! The search runs backward. It follows the eight places of the ring back through the turns, last turn
//! first, until they lie on stickers that hold the wanted bits, or on those of the other ring. It deepens one turn at a time, pruned by
//! exact distances for parts of the ring, so the first run that it finds is a shortest one.

mod obstacle;
mod tables;

use tables::{Bound, Moves, Places};

use super::{Cube, Face, Twist};
use crate::source::Diagnostic;

/// The turns tried in one call of [`Finder::search`]: about a millisecond.
const TURNS_PER_SLICE: usize = 200_000;
/// Searches this deep repay the time to build the large tables.
const DEEP: usize = 8;

/// What a ring is to read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goal {
    Value(u8),
    /// What this ring reads now, whatever that is.
    Ring(Face),
}

pub(crate) struct Finder {
    moves: &'static Moves,
    bound: Bound,
    ring: Places,
    /// The length being tried. Every shorter one has failed.
    length: usize,
    path: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Node {
    places: Places,
    /// How many of the twelve turns have been tried from here.
    tried: u8,
}

impl Finder {
    /// Refuses at once, with the reason, a value that no twists can give.
    pub(crate) fn new(cube: &Cube, face: Face, goal: Goal) -> Result<Self, Diagnostic> {
        if let Goal::Value(value) = goal {
            obstacle::check(cube, face, value)?;
        }
        let suits = |bit: usize, sticker: usize| match goal {
            Goal::Value(value) => cube.is_set(sticker) == (value >> bit & 1 == 1),
            Goal::Ring(source) => sticker == source.sticker(bit),
        };
        let moves = Moves::shared();
        Ok(Self {
            moves,
            bound: Bound::new(moves, suits),
            ring: Places::of(face),
            length: 0,
            path: Vec::new(),
        })
    }

    /// The least number of turns that the answer can still have.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    /// Searches for a short while.
    pub(crate) fn search(&mut self) -> Option<Vec<Twist>> {
        if self.bound.distance(self.ring) == 0 {
            return Some(Vec::new());
        }
        for _ in 0..TURNS_PER_SLICE {
            let Some(node) = self.path.last_mut() else {
                self.deepen();
                continue;
            };
            let Some(twist) = Twist::quarter_turns().nth(node.tried.into()) else {
                self.path.pop();
                continue;
            };
            node.tried += 1;
            let places = self.moves.before(node.places, twist);
            let distance = usize::from(self.bound.distance(places));
            if self.path.len() + distance > self.length || self.is_redundant(twist) {
                continue;
            }
            if distance == 0 {
                return Some(self.turns().collect());
            }
            self.path.push(Node { places, tried: 0 });
        }
        None
    }

    fn deepen(&mut self) {
        self.length += 1;
        if self.length == DEEP {
            self.bound.add_orbit_tables(self.moves);
        }
        self.path.push(Node { places: self.ring, tried: 0 });
    }

    /// The turns on the path, in the order in which they are to be made.
    fn turns(&self) -> impl Iterator<Item = Twist> {
        self.path.iter().rev().filter_map(|node| Twist::quarter_turns().nth(usize::from(node.tried) - 1))
    }

    /// Whether the path, which ends in `twist`, has an equal that is shorter or is tried instead.
    fn is_redundant(&self, twist: Twist) -> bool {
        let mut earlier = self.turns().skip(1);
        let Some(last) = earlier.next() else { return false };
        match (last.face(), twist.face()) {
            (a, b) if a == b => twist != last || twist.is_inverted() || earlier.next() == Some(twist),
            // Opposite faces commute, so one order is enough.
            (Some(a), Some(b)) => a.opposite() == b && (a as u8) < b as u8,
            _ => false,
        }
    }
}

/// `R U' F`.
pub(crate) fn spell(twists: &[Twist]) -> String {
    twists.iter().map(Twist::to_string).collect::<Vec<_>>().join(" ")
}

/// `cube` after `twists`.
pub(crate) fn twisted(mut cube: Cube, twists: &[Twist]) -> Cube {
    twists.iter().for_each(|twist| cube.twist(twist.shuffle()));
    cube
}

#[cfg(test)]
mod tests;
