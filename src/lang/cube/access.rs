//! Reading and writing the cells of a cube, so that each access is reported to the observer.

use super::fields::{BITS, CORE, DATA};
use super::{Cube, Face, Twist};
use crate::machine::{Effect, Observer, Slot};

/// A place in a cube that holds a value.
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
    pub(crate) fn value(self, cube: &Cube) -> i32 {
        match self {
            Self::Core => cube.core,
            Self::Data(face) => cube.data(face).into(),
            Self::Ring(face) => cube.ring(face).into(),
        }
    }
}

/// The cube at `depth`, with the observer that hears of each access to it.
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

    /// Sets `cell` to `value`. `source` is where the value was copied from, if it was not computed.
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
        self.observer.observe(|effects| report_twist(twist, &before, self.cube, self.depth, effects));
    }
}

/// Reports how `twist` moved the stickers, and then the new value of each ring that it changed.
#[inline(always)]
fn report_twist(twist: Twist, before: &Cube, after: &Cube, depth: i64, effects: &mut impl Observer) {
    effects.add(Effect::Permute { field: BITS, bank: depth, from: &twist.permutation().0 });
    for ring in Face::ALL.map(Cell::Ring) {
        if ring.value(before) != ring.value(after) {
            effects.copy(ring.slot(depth), ring.slot(depth), ring.value(before), ring.value(after));
        }
    }
}
