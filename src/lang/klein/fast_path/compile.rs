//! Compiling a block, by following the pointer's path with symbols on the stacks in place of values.

use super::block::{Block, Fork};
use super::trace::{Input, Recorder, Symbol};
use crate::lang::klein::route::{ControlState, Exit, Op, Route, Routes};
use crate::lang::klein::stacks::StackKind::{self, Scope, Stack};
use crate::lang::klein::stacks::{Arithmetic, Stacks};
use crate::lang::klein::{EMPTY, fields};
use crate::machine::{Budget, Events, FieldSet};

/// A block ends after this many cells, or once it holds this many values. That bounds the time to compile it.
const MOST_CELLS: u64 = 1 << 12;
const MOST_VALUES: usize = 256;
/// A block shorter than this carries on through the start of another, since entering a block has a cost too.
const FEWEST_CELLS: u64 = 48;
/// Gliding over this many cells counts as one cell.
const GLIDED_CELLS_PER_CELL: u64 = 128;
/// Recording a register takes about as long as following this many cells.
const CELLS_PER_REGISTER: u64 = 4;

/// An unrolled block stops guessing after this many cells.
const MOST_UNROLLED_CELLS: u64 = 256;
/// An unrolled block takes a multiple of this many laps. So it also fits a loop whose branches repeat every second or
/// third lap.
const UNROLLED_LAPS: u32 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockKind {
    /// It ends at the first `?` whose outcome depends on the stacks.
    ToBranch,
    /// It guesses that each `?` will go the way that it goes now, and so covers several laps of a short loop.
    Unrolled,
}

/// The place and the state that a block is compiled for.
#[derive(Clone, Copy)]
pub(super) struct BlockStart<'a> {
    pub kind: BlockKind,
    pub control: ControlState,
    pub stacks: &'a Stacks,
    pub routes: &'a Routes,
    /// Only what it watches matters. The block may turn out longer than the steps that are left.
    pub budget: Budget<'a>,
}

/// Returns the block, if there is one that can run on the present stacks, and the effort of compiling it, in cells.
/// `starts_block` tells where other blocks start.
pub(super) fn compile(
    start: BlockStart<'_>,
    starts_block: impl Fn(ControlState) -> bool,
) -> (Option<Block>, u64) {
    let mut compiler = Compiler {
        start,
        recorder: Recorder::default(),
        control: start.control,
        steps: 0,
        cells: 0,
        laps: 0,
        popped: [0; 2],
        pushed: Default::default(),
        growth: 0,
    };
    let ending = compiler.follow_path(starts_block);
    let effort = compiler.cells + CELLS_PER_REGISTER * compiler.recorder.register_count() as u64;
    (ending.map(|ending| compiler.finish(ending)), effort)
}

/// Where a step leads. The last step's is that of the whole block.
#[derive(Clone, Copy)]
struct Ending {
    fork: Fork,
    exits: [Exit; 2],
}

impl Ending {
    fn certain(exit: Exit) -> Self {
        Self { fork: Fork::None, exits: [exit; 2] }
    }
}

struct Compiler<'a> {
    start: BlockStart<'a>,
    recorder: Recorder,
    /// Where the path has got to.
    control: ControlState,
    steps: u64,
    /// The cells that have been examined. A glide takes many steps for few cells.
    cells: u64,
    /// How often the path has come back to its start.
    laps: u32,
    /// For the stack and the scope: how many of the original values are gone, and what lies on top of the rest.
    popped: [usize; 2],
    pushed: [Vec<Symbol>; 2],
    /// See [`Block::growth`].
    growth: usize,
}

impl Compiler<'_> {
    /// Follows the path to the end of the block. `None` if it has no steps, or if a value needs more than 64 bits.
    fn follow_path(&mut self, starts_block: impl Fn(ControlState) -> bool) -> Option<Ending> {
        let mut last_ending = None;
        loop {
            let route = self.start.routes.decode(self.control);
            if !self.may_include(route.op) {
                return last_ending;
            }
            let ending = match self.glide(&route) {
                Some(ending) => ending,
                None => self.take_step(&route)?,
            };
            self.cells += 1;
            self.control = ending.exits[0].control;
            if self.control == self.start.control {
                self.laps += 1;
            }
            if self.has_to_end(ending) || (self.cells >= FEWEST_CELLS && self.is_good_end(&starts_block)) {
                return Some(ending);
            }
            last_ending = Some(ending);
        }
    }

    fn may_include(&self, op: Op) -> bool {
        if matches!(op, Op::PushDoor(..) | Op::Halt | Op::Halted) {
            return false;
        }
        let budget = self.start.budget;
        let written = fields::stacks_written_by(op);
        // A block cannot tell a 0 on a stack from the 0 that an empty stack gives.
        let may_hide_event = written != FieldSet::NONE && budget.watched_events.contains(EMPTY);
        !budget.watches(written) && !may_hide_event
    }

    /// Whether the step that has just been taken has to be the last.
    fn has_to_end(&self, ending: Ending) -> bool {
        let budget = self.start.budget;
        ending.fork != Fork::None
            || ending.exits[0].events.intersects(budget.watched_events)
            || budget.stop_addresses.contains(&self.control.pointer.address())
            || self.cells >= MOST_CELLS
            || self.recorder.register_count() + self.growth >= MOST_VALUES
    }

    /// Whether the next block would be one that exists already, or this one again.
    fn is_good_end(&self, starts_block: impl Fn(ControlState) -> bool) -> bool {
        if self.is_guessing() {
            self.control == self.start.control && self.laps.is_multiple_of(UNROLLED_LAPS)
        } else {
            starts_block(self.control)
        }
    }

    fn is_guessing(&self) -> bool {
        self.start.kind == BlockKind::Unrolled && self.cells < MOST_UNROLLED_CELLS
    }

    /// Crosses the idle cells from here on, if there are any before the edge.
    fn glide(&mut self, route: &Route) -> Option<Ending> {
        if !matches!(route.op, Op::Idle) {
            return None;
        }
        let (pointer, steps) =
            self.start.routes.glide(self.control.pointer, self.start.budget.stop_addresses, u64::MAX);
        if steps == 0 {
            return None;
        }
        self.steps += steps;
        self.cells += steps / GLIDED_CELLS_PER_CELL;
        let control = ControlState { pointer, ..self.control };
        Some(Ending::certain(Exit { control, events: Events::NONE, ..route.exits[0] }))
    }

    /// Takes one step on the symbols. `None` if a value needs more than 64 bits.
    fn take_step(&mut self, route: &Route) -> Option<Ending> {
        self.steps += 1;
        match route.op {
            Op::Idle | Op::Move | Op::Jump | Op::PushDoor(..) | Op::Halt | Op::Halted => {}
            Op::Door(index) => return Some(Ending { fork: Fork::Door(index), exits: route.exits }),
            Op::Branch => return self.branch(route.exits),
            Op::Push(byte) => self.push(Stack, Symbol::Constant(byte.into())),
            Op::Add => self.compute(Arithmetic::Add)?,
            Op::Multiply => self.compute(Arithmetic::Multiply)?,
            Op::Negate => self.compute(Arithmetic::Negate)?,
            Op::Duplicate => {
                let top = self.top(Stack)?;
                self.push(Stack, top);
            }
            Op::Swap => {
                let top = self.pop(Stack)?;
                let below = self.pop(Stack)?;
                self.push(Stack, top);
                self.push(Stack, below);
            }
            Op::ToScope => {
                let value = self.pop(Stack)?;
                self.push(Scope, value);
            }
            Op::FromScope => {
                let value = self.pop(Scope)?;
                self.push(Stack, value);
            }
        }
        Some(Ending::certain(route.exits[0]))
    }

    fn branch(&mut self, exits: [Exit; 2]) -> Option<Ending> {
        let is_zero = match self.pop(Stack)? {
            Symbol::Constant(value) => value == 0,
            Symbol::Computed(register) if self.is_guessing() => self.recorder.guess_is_zero(register),
            Symbol::Computed(register) => return Some(Ending { fork: Fork::Branch(register), exits }),
        };
        Some(Ending::certain(if is_zero { exits[0] } else { exits[1] }))
    }

    fn compute(&mut self, arithmetic: Arithmetic) -> Option<()> {
        let right = self.pop(Stack)?;
        let left = if arithmetic == Arithmetic::Negate { right } else { self.pop(Stack)? };
        let result = self.recorder.compute(arithmetic, left, right)?;
        self.push(Stack, result);
        Some(())
    }

    fn top(&mut self, stack: StackKind) -> Option<Symbol> {
        match self.pushed[stack as usize].last() {
            Some(&symbol) => Some(symbol),
            None => {
                self.recorder.load(Input { stack, depth: self.popped[stack as usize] }, self.start.stacks)
            }
        }
    }

    fn pop(&mut self, stack: StackKind) -> Option<Symbol> {
        let top = self.top(stack)?;
        if self.pushed[stack as usize].pop().is_none() {
            self.popped[stack as usize] += 1;
        }
        Some(top)
    }

    fn push(&mut self, stack: StackKind, symbol: Symbol) {
        self.pushed[stack as usize].push(symbol);
        self.growth = self.growth.max(self.pushed[0].len() + self.pushed[1].len());
    }

    fn finish(mut self, ending: Ending) -> Block {
        let pushed = self
            .pushed
            .map(|symbols| symbols.into_iter().map(|symbol| self.recorder.register_of(symbol)).collect());
        let trace = self.recorder.finish();
        Block {
            work: 1 + (trace.cost() + self.growth) as u64 / 4,
            trace,
            popped: self.popped,
            pushed,
            growth: self.growth,
            fork: ending.fork,
            exits: ending.exits,
            links: [None; 2],
            steps: self.steps,
        }
    }
}
