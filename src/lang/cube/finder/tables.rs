//! The finder's lookup tables: how turns move stickers, and how far parts of a ring are from the goal.
//!
//! A ring is tracked as four pairs of stickers. The exact distance of any part of the ring is a lower bound for
//! the whole ring.

use std::collections::VecDeque;
use std::sync::LazyLock;

use crate::lang::cube::geometry::QUARTER_TURNS;
use crate::lang::cube::{Face, Twist};

/// A set of places that twists move among themselves. Corner stickers have even indices, and edge stickers odd.
#[derive(Clone, Copy)]
pub(super) enum Orbit {
    Corners = 0,
    Edges = 1,
}

impl Orbit {
    pub(super) const ALL: [Self; 2] = [Self::Corners, Self::Edges];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Corners => "corner",
            Self::Edges => "edge",
        }
    }

    /// Returns whether `index`, of a sticker or of a bit in a ring, belongs to this orbit.
    pub(super) fn contains(self, index: usize) -> bool {
        index % 2 == self as usize
    }
}

/// The number of stickers in each orbit.
const ORBIT_SIZE: usize = 24;
/// The number of codes that [`encode_pair`] can return.
const PAIR_CODES: usize = ORBIT_SIZE * ORBIT_SIZE;

/// Two bits of a ring that are tracked together.
struct BitPair {
    orbit: Orbit,
    bits: [usize; 2],
}

const BIT_PAIRS: [BitPair; 4] = [
    BitPair { orbit: Orbit::Corners, bits: [0, 2] },
    BitPair { orbit: Orbit::Corners, bits: [4, 6] },
    BitPair { orbit: Orbit::Edges, bits: [1, 3] },
    BitPair { orbit: Orbit::Edges, bits: [5, 7] },
];

/// Where the eight stickers of a ring are, as a pair code for each of [`BIT_PAIRS`].
#[derive(Clone, Copy)]
pub(super) struct Places([u16; 4]);

impl Places {
    /// Returns the places of the ring of `face`.
    pub(super) fn of(face: Face) -> Self {
        Self(BIT_PAIRS.map(|pair| encode_pair(pair.bits.map(|bit| face.sticker(bit)))))
    }
}

/// Packs the indices of two stickers of one orbit into a pair code.
fn encode_pair([first, second]: [usize; 2]) -> u16 {
    (first / 2 * ORBIT_SIZE + second / 2) as u16
}

/// Returns the indices of the two stickers that `code` stands for in `orbit`.
fn decode_pair(code: usize, orbit: Orbit) -> [usize; 2] {
    [code / ORBIT_SIZE, code % ORBIT_SIZE].map(|place| place * 2 + orbit as usize)
}

/// Where each pair of stickers was before each quarter turn. It is indexed by orbit, pair code and twist.
pub(super) struct MoveTable([Vec<[u16; QUARTER_TURNS]>; 2]);

impl MoveTable {
    /// Returns the table, building it on the first call.
    pub(super) fn shared() -> &'static Self {
        static TABLE: LazyLock<MoveTable> = LazyLock::new(MoveTable::build);
        &TABLE
    }

    fn build() -> Self {
        let row = |code, orbit| {
            let stickers = decode_pair(code, orbit);
            let mut row = [0; QUARTER_TURNS];
            for twist in Twist::quarter_turns() {
                let sources = stickers.map(|sticker| twist.permutation().source_of(sticker));
                row[twist.index()] = encode_pair(sources);
            }
            row
        };
        Self(Orbit::ALL.map(|orbit| (0..PAIR_CODES).map(|code| row(code, orbit)).collect()))
    }

    /// Returns where the pair `code` of `orbit` was before each quarter turn.
    #[inline]
    fn sources(&self, orbit: Orbit, code: usize) -> &[u16; QUARTER_TURNS] {
        &self.0[orbit as usize][code]
    }

    /// Returns where the stickers that are at `places` after `twist` were before it.
    #[inline]
    pub(super) fn before(&self, places: Places, twist: Twist) -> Places {
        Places(std::array::from_fn(|pair| {
            self.sources(BIT_PAIRS[pair].orbit, places.0[pair].into())[twist.index()]
        }))
    }
}

/// A lower bound on the number of turns between a ring's places and the goal.
pub(super) struct LowerBound {
    /// The distances of each of [`BIT_PAIRS`], by pair code.
    pair_tables: [Vec<u8>; 4],
    /// Larger tables with a tighter bound. They are built only for a long search.
    orbit_tables: Option<OrbitTables>,
}

/// The distances of all four corners and of all four edges, by [`quad_code`].
struct OrbitTables {
    corners: Vec<u8>,
    edges: Vec<u8>,
}

/// Packs two pair codes of one orbit into one index.
#[inline]
fn quad_code(first_pair: usize, second_pair: usize) -> usize {
    first_pair * PAIR_CODES + second_pair
}

impl LowerBound {
    /// Builds the small tables. `accepts(bit, sticker)` returns whether `sticker` may supply that bit of the ring.
    pub(super) fn new(moves: &MoveTable, accepts: impl Fn(usize, usize) -> bool) -> Self {
        let pair_tables = BIT_PAIRS.map(|BitPair { orbit, bits }| {
            let is_goal = |code| {
                let stickers = decode_pair(code, orbit);
                accepts(bits[0], stickers[0]) && accepts(bits[1], stickers[1])
            };
            distances(PAIR_CODES, is_goal, |code| moves.sources(orbit, code).map(usize::from))
        });
        Self { pair_tables, orbit_tables: None }
    }

    pub(super) fn add_orbit_tables(&mut self, moves: &MoveTable) {
        let build = |orbit, first_table: &[u8], second_table: &[u8]| {
            let is_goal =
                |quad: usize| first_table[quad / PAIR_CODES] == 0 && second_table[quad % PAIR_CODES] == 0;
            distances(PAIR_CODES * PAIR_CODES, is_goal, |quad| {
                let first = moves.sources(orbit, quad / PAIR_CODES);
                let second = moves.sources(orbit, quad % PAIR_CODES);
                std::array::from_fn(|turn| quad_code(first[turn].into(), second[turn].into()))
            })
        };
        let [low_corners, high_corners, low_edges, high_edges] = &self.pair_tables;
        self.orbit_tables = Some(OrbitTables {
            corners: build(Orbit::Corners, low_corners, high_corners),
            edges: build(Orbit::Edges, low_edges, high_edges),
        });
    }

    /// Returns the bound for `places`. It is 0 exactly when they meet the goal.
    #[inline]
    pub(super) fn distance(&self, places: Places) -> u8 {
        let codes = places.0.map(usize::from);
        if let Some(OrbitTables { corners, edges }) = &self.orbit_tables {
            corners[quad_code(codes[0], codes[1])].max(edges[quad_code(codes[2], codes[3])])
        } else {
            let distance = |pair: usize| self.pair_tables[pair][codes[pair]];
            distance(0).max(distance(1)).max(distance(2)).max(distance(3))
        }
    }
}

/// Returns the distance from each of `state_count` states to the nearest goal, by breadth-first search.
///
/// The search starts at the goals. The inverse of a turn is a turn too, so the direction does not matter.
fn distances(
    state_count: usize,
    is_goal: impl Fn(usize) -> bool,
    neighbours: impl Fn(usize) -> [usize; QUARTER_TURNS],
) -> Vec<u8> {
    const UNREACHED: u8 = u8::MAX;
    let mut table = vec![UNREACHED; state_count];
    let mut queue: VecDeque<usize> = (0..state_count).filter(|&state| is_goal(state)).collect();
    for &goal in &queue {
        table[goal] = 0;
    }
    while let Some(state) = queue.pop_front() {
        for next in neighbours(state) {
            if table[next] == UNREACHED {
                table[next] = table[state] + 1;
                queue.push_back(next);
            }
        }
    }
    table
}
