//! Pattern tables: exact distances for parts of a ring, each a lower bound for the whole.

use std::sync::LazyLock;

use crate::lang::cube::{Face, Twist};

/// Corner stickers stay on corners and edge stickers on edges, so each has this many places to be.
const ORBIT: usize = 24;
const PAIRS: usize = ORBIT * ORBIT;

/// The bits of a ring, in pairs: two of corners, then two of edges.
const PAIRED_BITS: [[usize; 2]; 4] = [[0, 2], [4, 6], [1, 3], [5, 7]];

/// Where the eight stickers of a ring are, as an index below [`PAIRS`] for each of [`PAIRED_BITS`].
#[derive(Clone, Copy)]
pub(super) struct Places([u16; 4]);

impl Places {
    pub(super) fn of(face: Face) -> Self {
        Self(PAIRED_BITS.map(|bits| pack(bits.map(|bit| face.sticker(bit)))))
    }
}

fn pack([first, second]: [usize; 2]) -> u16 {
    (first / 2 * ORBIT + second / 2) as u16
}

/// The two stickers of a pair in an orbit: 0 for corners, 1 for edges.
fn unpack(pair: usize, orbit: usize) -> [usize; 2] {
    [pair / ORBIT, pair % ORBIT].map(|place| place * 2 + orbit)
}

/// For each orbit and pair, where it was before each quarter turn.
pub(super) struct Moves([Vec<[u16; 12]>; 2]);

impl Moves {
    pub(super) fn shared() -> &'static Self {
        static MOVES: LazyLock<Moves> = LazyLock::new(|| {
            let origins = |pair, orbit| {
                let mut origins = [0; 12];
                for (origin, twist) in origins.iter_mut().zip(Twist::quarter_turns()) {
                    *origin = pack(unpack(pair, orbit).map(|sticker| twist.permutation().0[sticker].into()));
                }
                origins
            };
            Moves([0, 1].map(|orbit| (0..PAIRS).map(|pair| origins(pair, orbit)).collect()))
        });
        &MOVES
    }

    #[inline]
    pub(super) fn before(&self, places: Places, twist: Twist) -> Places {
        Places(std::array::from_fn(|part| self.0[part / 2][usize::from(places.0[part])][twist.index()]))
    }
}

/// A lower bound on the turns left.
pub(super) struct Bound {
    pairs: [Vec<u8>; 4],
    /// For all four corners and all four edges, once a search has gone deep.
    orbits: Option<[Vec<u8>; 2]>,
}

impl Bound {
    /// `suits` says whether a bit of the ring may come from a sticker.
    pub(super) fn new(moves: &Moves, suits: impl Fn(usize, usize) -> bool) -> Self {
        let table = |part: usize| {
            let is_goal = |pair| {
                PAIRED_BITS[part]
                    .into_iter()
                    .zip(unpack(pair, part / 2))
                    .all(|(bit, sticker)| suits(bit, sticker))
            };
            distances(PAIRS, is_goal, |pair| moves.0[part / 2][pair].map(usize::from))
        };
        Self { pairs: std::array::from_fn(table), orbits: None }
    }

    pub(super) fn add_orbit_tables(&mut self, moves: &Moves) {
        let table = |orbit: usize| {
            let is_goal = |four| {
                self.pairs[2 * orbit][four / PAIRS] == 0 && self.pairs[2 * orbit + 1][four % PAIRS] == 0
            };
            distances(PAIRS * PAIRS, is_goal, |four| {
                let (first, second) = (moves.0[orbit][four / PAIRS], moves.0[orbit][four % PAIRS]);
                std::array::from_fn(|turn| usize::from(first[turn]) * PAIRS + usize::from(second[turn]))
            })
        };
        self.orbits = Some([0, 1].map(table));
    }

    /// 0 exactly when the ring is right.
    #[inline]
    pub(super) fn distance(&self, places: Places) -> u8 {
        let [a, b, c, d] = places.0.map(usize::from);
        match &self.orbits {
            Some([corners, edges]) => corners[a * PAIRS + b].max(edges[c * PAIRS + d]),
            None => self.pairs[0][a].max(self.pairs[1][b]).max(self.pairs[2][c]).max(self.pairs[3][d]),
        }
    }
}

/// Breadth-first from every goal. Each turn's inverse is a turn too, so from and to are the same.
fn distances(
    size: usize,
    is_goal: impl Fn(usize) -> bool,
    neighbours: impl Fn(usize) -> [usize; 12],
) -> Vec<u8> {
    let mut table = vec![u8::MAX; size];
    let mut queue: Vec<usize> = (0..size).filter(|&state| is_goal(state)).collect();
    queue.iter().for_each(|&goal| table[goal] = 0);
    let mut done = 0;
    while let Some(&state) = queue.get(done) {
        for next in neighbours(state) {
            if table[next] == u8::MAX {
                table[next] = table[state] + 1;
                queue.push(next);
            }
        }
        done += 1;
    }
    table
}
