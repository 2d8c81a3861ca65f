//! A run of turns, reduced to one table look-up. The table is filled in by taking the single steps.

use super::geometry::{ORIENTATIONS, Orientation};
use super::machine::TurnState;
use super::{Operator, Turn};

/// The most turns in a run. A turn changes a register's magnitude by at most 1, so a run's offset fits in an `i8`.
pub(super) const LONGEST_RUN: usize = 64;

/// What one run of turns does.
#[derive(Debug)]
pub(super) struct FusedTurns {
    pub length: usize,
    pub sets_registers: bool,
    /// The result for each orientation that the run can start in. Any `u8` is a valid index.
    results: Box<[RunResult; 256]>,
}

/// A turn combines each register with +1 or -1. So any run of turns maps a register `r` to `sign * r + offset`.
#[derive(Clone, Copy, Debug, Default)]
struct RunResult {
    orientation: Orientation,
    signs: [i8; 2],
    offsets: [i8; 2],
}

/// A turn, and the operator that it applies to the registers.
pub(super) type TurnOp = (Turn, Option<Operator>);

impl FusedTurns {
    /// Finds each sign and offset by running `turns` on registers of 0 and on registers of 1. `None` if a turn faults.
    pub(super) fn new(turns: &[TurnOp]) -> Option<Self> {
        let mut results = Box::new([RunResult::default(); 256]);
        for orientation in ORIENTATIONS.orientations() {
            let mut from_zero = TurnState { orientation, registers: [0, 0] };
            let mut from_one = TurnState { orientation, registers: [1, 1] };
            for &(turn, operator) in turns {
                from_zero.turn(&ORIENTATIONS, turn, operator).ok()?;
                from_one.turn(&ORIENTATIONS, turn, operator).ok()?;
            }
            results[usize::from(orientation.0)] = RunResult {
                orientation: from_zero.orientation,
                signs: [0, 1].map(|axis| (from_one.registers[axis] - from_zero.registers[axis]) as i8),
                offsets: from_zero.registers.map(|offset| offset as i8),
            };
        }
        let sets_registers = turns.iter().any(|(_, operator)| operator.is_some());
        Some(Self { length: turns.len(), sets_registers, results })
    }

    /// The state after the run. `None` if a register is so close to the end of its range that a turn might wrap it.
    #[inline(always)]
    pub(super) fn apply(&self, before: TurnState) -> Option<TurnState> {
        const MARGIN: i32 = 2 * LONGEST_RUN as i32;
        const SAFE: std::ops::Range<i32> = i32::MIN + MARGIN..i32::MAX - MARGIN;
        let [x, y] = before.registers;
        if !SAFE.contains(&x) || !SAFE.contains(&y) {
            return None;
        }
        let RunResult { orientation, signs, offsets } = self.results[usize::from(before.orientation.0)];
        let new_x = x * i32::from(signs[0]) + i32::from(offsets[0]);
        let new_y = y * i32::from(signs[1]) + i32::from(offsets[1]);
        Some(TurnState { orientation, registers: [new_x, new_y] })
    }
}
