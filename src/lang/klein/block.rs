//! A block: the path from one place to the next branch, as its net effect on the stacks.

use super::machine::Swung;
use super::route::Exit;
use super::stacks::{StackKind, Stacks};
use crate::machine::{Int, Move, MoveLog, Register, Slot, Trace};

#[derive(Debug)]
pub(super) struct Block {
    pub trace: Trace<Input>,
    pub changes: Changes,
    pub fork: Fork,
    /// The second is for a `?` that jumps, and for a door that has swung. Their events are those of the last step.
    pub exits: [Exit; 2],
    /// The entry that each exit leads to, once it has been taken.
    pub links: [Option<usize>; 2],
    pub steps: u64,
    /// What it costs, as [`Advance::work`](crate::machine::Advance::work).
    pub work: u64,
}

impl Block {
    /// Gives the index of the exit that it takes, or else changes nothing. There must be room for its growth.
    /// With the `log` come the steps that the advance has taken so far.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        stacks: &mut Stacks,
        swung: &mut Swung,
        step: u64,
        log: Option<(&mut MoveLog, u64)>,
    ) -> Option<usize> {
        let registers = self.trace.run(|input| input.read(stacks, step))?;
        if let Some((log, steps)) = log {
            self.changes.log(stacks, steps, log);
        }
        self.changes.apply(stacks, registers);
        Some(usize::from(match self.fork {
            Fork::None => false,
            Fork::Branch(register) => registers[register] != 0,
            Fork::Door(door) => swung.swing(door as usize),
        }))
    }
}

/// What decides between a block's exits.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fork {
    None,
    Branch(Register),
    Door(u32),
}

/// A word of the state at the start of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Input {
    /// So deep below the top, where an empty stack has zeros.
    FromTop(StackKind, usize),
    FromBottom(StackKind, usize),
    Length(StackKind),
    Step,
}

impl Input {
    #[inline(always)]
    pub(super) fn read(self, stacks: &Stacks, step: u64) -> Option<i64> {
        match self {
            Self::FromTop(kind, depth) => {
                stacks.values(kind).iter().nth_back(depth).map_or(Some(0), Int::word)
            }
            Self::FromBottom(kind, index) => stacks.values(kind).get(index)?.word(),
            Self::Length(kind) => stacks.values(kind).len().try_into().ok(),
            Self::Step => step.try_into().ok(),
        }
    }
}

/// What a block does to the stack and the scope.
#[derive(Debug)]
pub(super) struct Changes {
    pub popped: [usize; 2],
    pub pushed: [Box<[Register]>; 2],
    /// No more values than this are added at any step on the way.
    pub growth: usize,
    /// Where each value that is pushed ends up, and its past.
    pub moves: Box<[(Place, Past)]>,
}

/// A stack, and an index that counts from the length which that has at the start of a block.
pub(super) type Place = (StackKind, isize);

/// How a value came to be where it is, within a block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Past {
    /// Where it was made, or was at the start.
    pub home: Place,
    /// After so many steps the next one made it, if any did.
    pub made: Option<u64>,
    /// As in [`Move::Net`].
    pub fields: u32,
}

impl Changes {
    #[inline(always)]
    fn apply(&self, stacks: &mut Stacks, registers: &[i64]) {
        for kind in StackKind::ALL {
            let words = self.pushed[kind as usize].iter().map(|&register| registers[register]);
            stacks.replace_words(kind, self.popped[kind as usize], words);
        }
    }

    /// Logs them before they are applied, so many `steps` into an advance. Neither stack may run empty in them.
    fn log(&self, stacks: &Stacks, steps: u64, log: &mut MoveLog) {
        let slot = |(kind, index): Place| {
            Slot::item(kind.field(), stacks.values(kind).len().wrapping_add_signed(index))
        };
        for &(place, Past { home, made, fields }) in &self.moves {
            log.add(
                steps + made.unwrap_or(0),
                Move::Net { from: slot(home), to: slot(place), fields, is_made: made.is_some() },
            );
        }
    }
}
