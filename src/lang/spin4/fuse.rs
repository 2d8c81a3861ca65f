//! Runs of turns as single table look-ups. The tables are made by taking the single steps.

use std::collections::HashMap;

use super::geometry::{ORIENTATIONS, Orientation};
use super::machine::TurnState;
use super::{Op, Operator, Turn};

/// Longer runs are split, which bounds how far one of them can move a register.
const LONGEST: usize = 64;

/// What a run of turns does from each orientation.
#[derive(Debug)]
pub(super) struct FusedTurns {
    pub length: usize,
    pub sets_registers: bool,
    mappings: Box<[Mapping; 256]>,
}

/// A signature is ±1, so any run of turns maps a register `r` to `±r + offset`.
#[derive(Clone, Copy, Debug, Default)]
struct Mapping {
    orientation: Orientation,
    signs: [i8; 2],
    offsets: [i8; 2],
}

type TurnOp = (Turn, Option<Operator>);

/// Marks the runs of turns in loops with their chords. Code outside loops runs too seldom to repay one.
pub(super) fn fuse(ops: &mut [Op]) -> Vec<FusedTurns> {
    let mut fused_turns = Vec::new();
    let mut known: HashMap<Vec<TurnOp>, Option<u8>> = HashMap::new();
    let mut depth = 0_usize;
    let both_turns = |a: &Op, b: &Op| matches!((a, b), (Op::Turn { .. }, Op::Turn { .. }));
    for run in ops.chunk_by_mut(both_turns).flat_map(|run| run.chunks_mut(LONGEST)) {
        match run[0] {
            Op::Open => depth += 1,
            Op::Repeat { .. } => depth -= 1,
            Op::Turn { turn, operator, .. } if depth > 0 && known.len() <= u8::MAX.into() => {
                let turn_op = |op: &Op| {
                    if let Op::Turn { turn, operator, .. } = *op { Some((turn, operator)) } else { None }
                };
                let fused =
                    *known.entry(run.iter().filter_map(turn_op).collect()).or_insert_with_key(|turns| {
                        fused_turns.push(FusedTurns::new(turns)?);
                        u8::try_from(fused_turns.len() - 1).ok()
                    });
                run[0] = Op::Turn { turn, operator, fused };
            }
            _ => {}
        }
    }
    fused_turns
}

impl FusedTurns {
    fn new(turns: &[TurnOp]) -> Option<Self> {
        let mut mappings = Box::new([Mapping::default(); 256]);
        for orientation in ORIENTATIONS.orientations() {
            let apply = |start| {
                let turn_state = TurnState { orientation, registers: [start; 2] };
                turns.iter().try_fold(turn_state, |mut turn_state, &(turn, operator)| {
                    turn_state.turn(&ORIENTATIONS, turn, operator).ok().map(|_| turn_state)
                })
            };
            let (from_zero, from_one) = (apply(0)?, apply(1)?);
            mappings[usize::from(orientation.0)] = Mapping {
                orientation: from_zero.orientation,
                signs: [0, 1].map(|axis| (from_one.registers[axis] - from_zero.registers[axis]) as i8),
                offsets: from_zero.registers.map(|offset| offset as i8),
            };
        }
        Some(Self {
            length: turns.len(),
            sets_registers: turns.iter().any(|(_, operator)| operator.is_some()),
            mappings,
        })
    }

    /// The frame after the run, unless a register is so near the edge of 32 bits that a step might wrap.
    #[inline(always)]
    pub(super) fn apply(&self, turn_state: TurnState) -> Option<TurnState> {
        const SAFE: std::ops::Range<i32> = i32::MIN + 2 * LONGEST as i32..i32::MAX - 2 * LONGEST as i32;
        let [x, y] = turn_state.registers;
        let Mapping { orientation, signs, offsets } = self.mappings[usize::from(turn_state.orientation.0)];
        let map = |register: i32, axis: usize| register * i32::from(signs[axis]) + i32::from(offsets[axis]);
        (SAFE.contains(&x) && SAFE.contains(&y))
            .then(|| TurnState { orientation, registers: [map(x, 0), map(y, 1)] })
    }
}
