//! Runs of turns as single table look-ups. The tables are made by taking the single steps.

use std::collections::HashMap;

use super::geometry::{ATLAS, Orientation};
use super::machine::Frame;
use super::{Op, Operator, Turn};

/// Longer runs are split, which bounds how far one chord can move a register.
const LONGEST: usize = 64;

/// What a run of turns does from each orientation.
#[derive(Debug)]
pub(super) struct Chord {
    pub length: usize,
    effects: Box<[Effect; 256]>,
}

/// A signature is ±1, so any run of turns maps a register `r` to `±r + offset`.
#[derive(Clone, Copy, Debug, Default)]
struct Effect {
    orientation: Orientation,
    signs: [i8; 2],
    offsets: [i8; 2],
}

type Note = (Turn, Option<Operator>);

/// Marks the runs of turns in loops with their chords. Code outside loops runs too seldom to repay one.
pub(super) fn fuse(ops: &mut [Op]) -> Vec<Chord> {
    let mut chords = Vec::new();
    let mut known: HashMap<Vec<Note>, Option<u8>> = HashMap::new();
    let mut depth = 0_usize;
    let both_turns = |a: &Op, b: &Op| matches!((a, b), (Op::Turn { .. }, Op::Turn { .. }));
    for run in ops.chunk_by_mut(both_turns).flat_map(|run| run.chunks_mut(LONGEST)) {
        match run[0] {
            Op::Open => depth += 1,
            Op::Repeat { .. } => depth -= 1,
            Op::Turn { turn, operator, .. } if depth > 0 && known.len() <= u8::MAX.into() => {
                let note = |op: &Op| {
                    if let Op::Turn { turn, operator, .. } = *op { Some((turn, operator)) } else { None }
                };
                let chord = *known.entry(run.iter().filter_map(note).collect()).or_insert_with_key(|notes| {
                    chords.push(Chord::new(notes)?);
                    u8::try_from(chords.len() - 1).ok()
                });
                run[0] = Op::Turn { turn, operator, chord };
            }
            _ => {}
        }
    }
    chords
}

impl Chord {
    fn new(notes: &[Note]) -> Option<Self> {
        let mut effects = Box::new([Effect::default(); 256]);
        for orientation in ATLAS.orientations() {
            let play = |start| {
                let frame = Frame { orientation, registers: [start; 2] };
                notes.iter().try_fold(frame, |frame, &(turn, operator)| {
                    Some(frame.turned(&ATLAS, turn, operator).ok()?.0)
                })
            };
            let (from_zero, from_one) = (play(0)?, play(1)?);
            effects[usize::from(orientation.0)] = Effect {
                orientation: from_zero.orientation,
                signs: [0, 1].map(|axis| (from_one.registers[axis] - from_zero.registers[axis]) as i8),
                offsets: from_zero.registers.map(|offset| offset as i8),
            };
        }
        Some(Self { length: notes.len(), effects })
    }

    /// The frame after the run, unless a register is so near the edge of 32 bits that a step might wrap.
    #[inline(always)]
    pub(super) fn play(&self, frame: Frame) -> Option<Frame> {
        const SAFE: std::ops::Range<i32> = i32::MIN + 2 * LONGEST as i32..i32::MAX - 2 * LONGEST as i32;
        let [x, y] = frame.registers;
        let Effect { orientation, signs, offsets } = self.effects[usize::from(frame.orientation.0)];
        let map = |register: i32, axis: usize| register * i32::from(signs[axis]) + i32::from(offsets[axis]);
        (SAFE.contains(&x) && SAFE.contains(&y))
            .then(|| Frame { orientation, registers: [map(x, 0), map(y, 1)] })
    }
}
