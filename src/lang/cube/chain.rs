//! CUBE's memory: a row of cubes, each inside the one before.

use std::ops::RangeInclusive;

use super::access::{Access, Cell};
use super::code::Side;
use super::{Cube, Face};
use crate::machine::{Blocked, Limits, Observer, reserve};

/// The cubes that the program has touched. Every other cube is [`Cube::FRESH`].
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Chain {
    /// The depth of the current cube. It starts at 0 and grows inward.
    pub depth: i64,
    pub current: Cube,
    /// The cubes on each [`Side`] of the current one. In both lists the nearest cube is the last.
    sides: [Vec<Cube>; 2],
}

impl Chain {
    pub(super) fn new() -> Self {
        Self { depth: 0, current: Cube::FRESH, sides: Default::default() }
    }

    fn cube_count(&self) -> usize {
        1 + self.sides[0].len() + self.sides[1].len()
    }

    pub(super) fn footprint(&self) -> usize {
        self.cube_count() * size_of::<Cube>()
    }

    /// The depths of the cubes that have been touched.
    pub(super) fn depths(&self) -> RangeInclusive<i64> {
        let [outer, inner] = &self.sides;
        self.depth - outer.len() as i64..=self.depth + inner.len() as i64
    }

    pub(super) fn cube_at(&self, depth: i64) -> &Cube {
        let distance = depth.abs_diff(self.depth) as usize;
        if distance == 0 {
            return &self.current;
        }
        self.sides[self.side_of(depth) as usize].iter().nth_back(distance - 1).unwrap_or(&Cube::FRESH)
    }

    /// The side of the current cube on which another cube's `depth` lies.
    pub(super) fn side_of(&self, depth: i64) -> Side {
        if depth > self.depth { Side::Inner } else { Side::Outer }
    }

    /// The depth of the neighbour on `side`.
    #[inline]
    pub(super) fn depth_of(&self, side: Side) -> i64 {
        match side {
            Side::Outer => self.depth - 1,
            Side::Inner => self.depth + 1,
        }
    }

    /// Makes the neighbour on `side`, if this is its first use.
    #[inline]
    pub(super) fn touch(&mut self, side: Side, limits: Limits) -> Result<(), Blocked> {
        if self.sides[side as usize].is_empty() {
            limits.check_memory(self.footprint() + size_of::<Cube>())?;
            // Walking to one end of the chain moves every cube into one list, so each list needs room for them all.
            let cube_count = self.cube_count() + 1;
            for cubes in &mut self.sides {
                reserve(cubes.try_reserve(cube_count - cubes.len()))?;
            }
            self.sides[side as usize].push(Cube::FRESH);
        }
        Ok(())
    }

    /// Makes the neighbour on `side` the current cube.
    #[inline]
    pub(super) fn enter(&mut self, side: Side) {
        let entered = self.sides[side as usize].pop().unwrap_or(Cube::FRESH);
        let left = std::mem::replace(&mut self.current, entered);
        self.sides[1 - side as usize].push(left);
        self.depth = self.depth_of(side);
    }

    /// Copies the data cells to the neighbour on `side`, which must have been touched.
    #[inline]
    pub(super) fn send(&mut self, side: Side, observer: &mut impl Observer) {
        let depth = self.depth_of(side);
        let Some(cube) = self.sides[side as usize].last_mut() else { return };
        let mut neighbour = Access { cube, depth, observer };
        for face in Face::ALL {
            let cell = Cell::Data(face);
            neighbour.store(Some(cell.slot(self.depth)), cell, self.current.data(face).into());
        }
    }
}
