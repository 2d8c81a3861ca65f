//! The cells of a cube as a step reaches them: each access is reported to the observer.

use super::{Cube, Face, Twist};
use crate::machine::{Effect, Observer, Slot};

// The indices of the fields.
pub(super) const PC: usize = 0;
pub(crate) const DEPTH: usize = 1;
pub(super) const CORE: usize = 2;
pub(super) const DATA: usize = 3;
pub(super) const BITS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    Core,
    Data(Face),
    Ring(Face),
}

impl Cell {
    /// Its slot in the cube at `depth`.
    #[inline(always)]
    pub(crate) fn slot(self, depth: i64) -> Slot {
        let (field, index) = match self {
            Self::Core => (CORE, 0),
            Self::Data(face) => (DATA, face as usize),
            Self::Ring(face) => (BITS, face as usize),
        };
        Slot { field, index, bank: depth }
    }

    #[inline(always)]
    fn value(self, cube: &Cube) -> i32 {
        match self {
            Self::Core => cube.core,
            Self::Data(face) => cube.data(face).into(),
            Self::Ring(face) => cube.ring(face).into(),
        }
    }
}

pub(super) struct Access<'a, O> {
    pub cube: &'a mut Cube,
    pub depth: i64,
    pub observer: &'a mut O,
}

impl<O: Observer> Access<'_, O> {
    #[inline(always)]
    pub(super) fn read(&mut self, cell: Cell) -> i32 {
        let value = cell.value(self.cube);
        self.observer.observe(|effects| effects.read(cell.slot(self.depth), value));
        value
    }

    #[inline(always)]
    pub(super) fn write(&mut self, cell: Cell, value: i32) {
        self.store(None, cell, value);
    }

    #[inline(always)]
    pub(super) fn copy(&mut self, from: Cell, to: Cell) {
        self.store(Some(from.slot(self.depth)), to, from.value(self.cube));
    }

    /// Puts into a whole cell a value that was computed, or that came from `source`.
    #[inline(always)]
    pub(super) fn store(&mut self, source: Option<Slot>, cell: Cell, value: i32) {
        let old = cell.value(self.cube);
        match cell {
            // The data cell of F is constant.
            Cell::Data(Face::F) => return,
            Cell::Core => self.cube.core = value,
            Cell::Data(face) => self.cube.set_data(face, value as u8),
            Cell::Ring(face) => self.cube.set_ring(face, value as u8),
        }
        self.observer.observe(|effects| match source {
            Some(source) => effects.copy(source, cell.slot(self.depth), old, cell.value(self.cube)),
            None => effects.write(cell.slot(self.depth), old, cell.value(self.cube)),
        });
    }

    #[inline(always)]
    pub(super) fn twist(&mut self, twist: Twist) {
        let before = *self.cube;
        self.cube.twist(twist.shuffle());
        self.observer.observe(|effects| report_twist(twist, [&before, self.cube], self.depth, effects));
    }
}

/// How the stickers moved, and then what that made of each ring.
#[inline(always)]
fn report_twist(twist: Twist, [before, after]: [&Cube; 2], depth: i64, effects: &mut impl Observer) {
    effects.add(Effect::Permute { field: BITS, bank: depth, from: &twist.permutation().0 });
    for ring in Face::ALL.map(Cell::Ring).into_iter().filter(|ring| ring.value(before) != ring.value(after)) {
        effects.copy(ring.slot(depth), ring.slot(depth), ring.value(before), ring.value(after));
    }
}
