//! A compiled path through the grid, and running it.

use super::trace::{Register, Trace};
use crate::lang::klein::doors::FlippedDoors;
use crate::lang::klein::route::Exit;
use crate::lang::klein::stacks::{StackKind, Stacks};

#[derive(Debug)]
pub(super) struct Block {
    pub trace: Trace,
    /// For the stack and the scope: how many values the block removes, and the registers that it then pushes.
    pub popped: [usize; 2],
    pub pushed: [Box<[Register]>; 2],
    /// The most values that it has added to the stacks at any of its steps.
    pub growth: usize,
    pub fork: Fork,
    /// The exits of its last step, as in [`Route::exits`](crate::lang::klein::route::Route::exits).
    pub exits: [Exit; 2],
    /// For each exit that has been taken, the index of the cache's entry that it leads to.
    pub links: [Option<usize>; 2],
    pub steps: u64,
    /// The cost of one run, as [`Advance::work`](crate::machine::Advance::work).
    pub work: u64,
}

/// What chooses between a block's two exits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fork {
    /// The two exits are the same.
    None,
    /// The last step is a `?`, which tests this register.
    Branch(Register),
    /// The last step is on the door with this index.
    Door(u32),
}

impl Block {
    /// Takes the block's steps, and returns the index of the exit taken. If the trace fails, nothing changes.
    ///
    /// The caller has reserved room for [`Block::growth`] more values.
    #[inline(always)]
    pub(super) fn run(&mut self, stacks: &mut Stacks, doors: &mut FlippedDoors) -> Option<usize> {
        let registers = self.trace.run(stacks)?;
        for kind in StackKind::ALL {
            let values = self.pushed[kind as usize].iter().map(|&register| registers[register]);
            stacks.replace_words(kind, self.popped[kind as usize], values);
        }
        let takes_second_exit = match self.fork {
            Fork::None => false,
            Fork::Branch(register) => registers[register] != 0,
            Fork::Door(door) => doors.flip(door as usize),
        };
        Some(usize::from(takes_second_exit))
    }
}
