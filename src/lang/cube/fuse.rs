//! CUBE's fast path: a run of twists as the one permutation that they compose to.

use std::collections::HashMap;

use super::code::Code;
use super::fields::{BITS, PC};
use super::geometry::{Permutation, Shuffle};
use super::{Hypercube, Op, Twist};
use crate::machine::{Advance, Budget, FieldSet};

/// Longer runs are split, so that a move of a few hundred steps can still use them.
const LONGEST_RUN: usize = 256;

/// The fused runs of a program.
#[derive(Debug)]
pub(super) struct FusedRuns {
    /// Each distinct run, once. There are at most 256, which bounds the time that loading takes.
    runs: Vec<FusedTwists>,
    /// For each instruction, the index in `runs` of the run that starts there.
    starts: Vec<Option<u8>>,
}

#[derive(Debug)]
struct FusedTwists {
    length: usize,
    shuffle: Shuffle,
}

fn as_twist(op: Op) -> Option<Twist> {
    match op {
        Op::Twist(twist) => Some(twist),
        _ => None,
    }
}

impl FusedRuns {
    /// Fuses the runs of twists that are inside loops. Other code runs too seldom to repay a table.
    pub(super) fn of(ops: &[Op]) -> Self {
        let mut fused = Self { runs: Vec::new(), starts: vec![None; ops.len()] };
        let mut indices: HashMap<Vec<Twist>, Option<u8>> = HashMap::new();
        let mut loop_depth = 0_usize;
        let mut pc = 0;
        while let Some(&op) = ops.get(pc) {
            let twists: Vec<Twist> =
                ops[pc..].iter().take(LONGEST_RUN).map_while(|&op| as_twist(op)).collect();
            let length = twists.len().max(1);
            match op {
                Op::Open { .. } => loop_depth += 1,
                Op::Close { .. } => loop_depth -= 1,
                Op::Twist(_) if loop_depth > 0 && length > 1 => {
                    fused.starts[pc] = *indices.entry(twists).or_insert_with_key(|twists| fused.add(twists));
                }
                _ => {}
            }
            pc += length;
        }
        fused
    }

    /// Adds a run and returns its index, unless the table is full.
    fn add(&mut self, twists: &[Twist]) -> Option<u8> {
        let index = u8::try_from(self.runs.len()).ok()?;
        let mut permutation = Permutation::identity();
        for twist in twists {
            permutation = permutation.then(twist.permutation());
        }
        self.runs.push(FusedTwists { length: twists.len(), shuffle: Shuffle::new(&permutation) });
        Some(index)
    }

    #[inline(always)]
    fn starting_at(&self, pc: usize) -> Option<&FusedTwists> {
        let index = (*self.starts.get(pc)?)?;
        self.runs.get(usize::from(index))
    }
}

impl Hypercube {
    /// Takes the run of twists that starts at the next instruction, if there is one and `budget` allows it.
    #[inline(always)]
    pub(super) fn take_twists(&mut self, code: &Code, budget: Budget<'_>) -> Option<Advance> {
        as_twist(*code.ops.get(self.pc)?)?;
        let run = code.fused_runs.starting_at(self.pc)?;
        if !budget.allows_instructions(self.pc..self.pc + run.length, FieldSet::of([PC, BITS])) {
            return None;
        }
        self.chain.current.twist(&run.shuffle);
        self.pc += run.length;
        Some(Advance::quiet(run.length))
    }
}
