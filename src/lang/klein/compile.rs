//! Making a block, by following the path on symbols in place of values.

use super::EMPTY;
use super::block::{Block, Changes, Fork, Input, Past, Place};
use super::machine::{COL, DIR, POSITION, ROW, SCOPE, STACK, STRING};
use super::route::{ControlState, Exit, Mode, Op, Routes};
use super::stacks::StackKind::{self, Scope, Stack};
use super::stacks::Stacks;
use crate::machine::{Binary, Events, FieldSet, Int, Recorder, StopConditions, Symbol, SymbolicState};

/// A block ends once it has looked at so many cells or has so many registers, which bounds its cost.
const MOST_CELLS: u64 = 1 << 12;
const MOST_REGISTERS: usize = 256;
/// Before so many cells it goes on even where another block starts, since each block has a price.
const FEWEST_CELLS: u64 = 48;

/// One that guesses its way through branches does so for so many cells at most.
const GUESSED_CELLS: u64 = 256;
/// In a loop it takes a multiple of so many laps, so that it fits again where branches take turns.
const GUESSED_LAPS: u32 = 6;

/// Where a block starts, and what it has to keep to.
pub(super) struct Start<'a> {
    pub routes: &'a Routes,
    pub control: ControlState,
    pub stacks: &'a Stacks,
    pub step: u64,
    pub conditions: &'a StopConditions,
    pub logs_moves: bool,
    /// Each `?` is to go the way that it goes this time, which unrolls a short loop.
    pub guesses: bool,
}

pub(super) struct Compiler<'a> {
    start: Start<'a>,
    recorder: Recorder<Input>,
    control: ControlState,
    steps: u64,
    /// The cells that it has looked at one by one.
    cells: u64,
    /// Those, and what it has recorded, as so many cells.
    pub effort: u64,
    popped: [usize; 2],
    pushed: [Vec<Item>; 2],
    growth: usize,
}

#[derive(Clone)]
struct Item {
    value: Symbol,
    past: Past,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(start: Start<'a>) -> Self {
        let control = start.control;
        Self {
            start,
            recorder: Recorder::new(),
            control,
            steps: 0,
            cells: 0,
            effort: 0,
            popped: [0; 2],
            pushed: Default::default(),
            growth: 0,
        }
    }

    /// The block, if it can run from the present state. `starts_block` tells where others start.
    pub(super) fn compile(&mut self, starts_block: impl Fn(ControlState) -> bool) -> Option<Block> {
        let Start { routes, conditions, .. } = self.start;
        let (mut end, mut laps) = (None, 0);
        while !conditions.always_stop_at(self.control.pointer.address()) {
            let route = routes.decode(self.control);
            if matches!(route.op, Op::PushDoor(..) | Op::Halt | Op::Halted) {
                break;
            }
            conditions.guard(self.control.pointer.address(), self);
            let (fork, exits) =
                self.glide(route.op, route.exits[0]).unwrap_or_else(|| self.take_step(route.op, route.exits));
            (self.control, self.cells, end) = (exits[0].control, self.cells + 1, Some((fork, exits)));
            self.effort = self.cells + 4 * self.recorder.len() as u64;
            let is_long = self.cells >= MOST_CELLS || self.recorder.len() + self.growth >= MOST_REGISTERS;
            let is_back = self.control == self.start.control;
            laps += u32::from(is_back);
            let may_end = if self.is_guessing() {
                is_back && laps % GUESSED_LAPS == 0
            } else {
                starts_block(self.control)
            };
            if !matches!(fork, Fork::None)
                || exits[0].events.intersects(conditions.events())
                || self.recorder.has_failed()
                || is_long
                || (may_end && self.cells >= FEWEST_CELLS)
            {
                break;
            }
        }
        end.and_then(|(fork, exits)| self.finish(fork, exits))
    }

    fn is_guessing(&self) -> bool {
        self.start.guesses && self.cells < GUESSED_CELLS
    }

    fn glide(&mut self, op: Op, exit: Exit) -> Option<(Fork, [Exit; 2])> {
        let Start { routes, conditions, .. } = self.start;
        if !matches!(op, Op::Idle) || conditions.watch(FieldSet::of(POSITION)) {
            return None;
        }
        let (pointer, steps @ 1..) = routes.glide(self.control.pointer, conditions.addresses(), u64::MAX)
        else {
            return None;
        };
        (self.steps, self.cells) = (self.steps + u64::from(steps), self.cells + u64::from(steps) / 128);
        Some((
            Fork::None,
            [Exit { control: ControlState { pointer, ..self.control }, events: Events::NONE, ..exit }; 2],
        ))
    }

    fn take_step(&mut self, op: Op, mut exits: [Exit; 2]) -> (Fork, [Exit; 2]) {
        let mut fork = Fork::None;
        match op {
            Op::Idle | Op::Move | Op::Jump | Op::PushDoor(..) | Op::Halt | Op::Halted => {}
            Op::Door(index) => fork = Fork::Door(index),
            Op::Branch => match self.pop(Stack).value {
                Symbol::In(register) if !self.is_guessing() => fork = Fork::Branch(register),
                value => exits = [exits[usize::from(self.recorder.assume_truth(&value))]; 2],
            },
            Op::Push(byte) => self.make(byte.into()),
            Op::Add | Op::Multiply => {
                let (right, left) = (self.pop(Stack).value, self.pop(Stack).value);
                self.compute(
                    if matches!(op, Op::Add) { Binary::Add } else { Binary::Multiply },
                    &left,
                    &right,
                );
            }
            Op::Negate => {
                let operand = self.pop(Stack).value;
                self.compute(Binary::Subtract, &0.into(), &operand);
            }
            Op::Duplicate => {
                let top = self.take(Stack);
                self.push(Stack, top);
            }
            Op::Swap => {
                [self.pop(Stack), self.pop(Stack)].into_iter().for_each(|item| self.push(Stack, item))
            }
            Op::ToScope | Op::FromScope => {
                let [from, to] = if matches!(op, Op::ToScope) { [Stack, Scope] } else { [Scope, Stack] };
                let item = self.pop(from);
                self.push(to, item);
            }
        }
        self.steps += 1;
        (fork, exits)
    }

    fn input(&mut self, input: Input) -> Symbol {
        self.recorder.input(input, input.read(self.start.stacks, self.start.step))
    }

    /// Whether a stack starts with more than so many values, as it then must in every run.
    fn assume_more_than(&mut self, count: usize, kind: StackKind) -> bool {
        let length = self.input(Input::Length(kind));
        self.recorder.assume(&length, Binary::Greater, &count.into())
    }

    fn top(&mut self, kind: StackKind) -> Item {
        let depth = self.popped[kind as usize];
        self.pushed[kind as usize].last().cloned().unwrap_or_else(|| Item {
            value: self.input(Input::FromTop(kind, depth)),
            past: Past { home: (kind, -1 - depth as isize), made: None, fields: 0 },
        })
    }

    /// The top, for a step that reads it. A block does not tell of a 0 from an empty stack, so it takes none if that matters.
    fn take(&mut self, kind: StackKind) -> Item {
        let matters = self.start.logs_moves || self.start.conditions.events().intersects(EMPTY);
        if matters
            && self.pushed[kind as usize].is_empty()
            && !self.assume_more_than(self.popped[kind as usize], kind)
        {
            self.recorder.fail();
        }
        let mut item = self.top(kind);
        item.past.fields |= 1 << kind.field();
        item
    }

    fn pop(&mut self, kind: StackKind) -> Item {
        let item = self.take(kind);
        if self.pushed[kind as usize].pop().is_none() {
            self.popped[kind as usize] += 1;
        }
        item
    }

    fn push(&mut self, kind: StackKind, item: Item) {
        self.pushed[kind as usize].push(item);
        self.growth = self.growth.max(self.pushed.iter().map(Vec::len).sum());
    }

    fn make(&mut self, value: Symbol) {
        let home = self.place(Stack, self.pushed[Stack as usize].len());
        self.push(Stack, Item { value, past: Past { home, made: Some(self.steps), fields: 0 } });
    }

    /// Where a value is that has so many pushed ones below it.
    fn place(&self, kind: StackKind, index: usize) -> Place {
        (kind, index as isize - self.popped[kind as usize] as isize)
    }

    fn compute(&mut self, operator: Binary, left: &Symbol, right: &Symbol) {
        match self.recorder.apply(operator, left, right) {
            // A large value has to be held against the limits.
            None | Some(Symbol::Known(Int::Big(_))) => self.recorder.fail(),
            Some(value) => self.make(value),
        }
    }

    /// How many of the values that a stack started with are left, and so many `more`.
    fn kept(&mut self, kind: StackKind, more: usize) -> Symbol {
        let (popped, length) = (self.popped[kind as usize], self.input(Input::Length(kind)));
        let is_left = popped == 0 || self.assume_more_than(popped - 1, kind);
        let kept =
            is_left.then(|| self.recorder.apply(Binary::Add, &length, &(more as i64 - popped as i64).into()));
        kept.flatten().unwrap_or(more.into())
    }

    fn item_of(&mut self, kind: StackKind, index: isize) -> Option<Symbol> {
        let pushed = self.pushed[kind as usize].len();
        let place = if index < 0 {
            if index.unsigned_abs() > pushed {
                let depth = self.popped[kind as usize] + (index.unsigned_abs() - pushed - 1);
                return self.assume_more_than(depth, kind).then(|| self.input(Input::FromTop(kind, depth)));
            }
            pushed - index.unsigned_abs()
        } else {
            let index = index.unsigned_abs();
            if self.assume_more_than(index + self.popped[kind as usize], kind) {
                return Some(self.input(Input::FromBottom(kind, index)));
            }
            let kept = self.kept(kind, 0);
            if self.recorder.assume(&kept, Binary::AtMost, &(index as i64 - pushed as i64).into()) {
                return None;
            }
            index.checked_sub(self.recorder.assume_value(&kept).to()?)?
        };
        self.pushed[kind as usize].get(place).map(|item| item.value.clone())
    }

    fn finish(&mut self, fork: Fork, exits: [Exit; 2]) -> Option<Block> {
        let pushed = self
            .pushed
            .each_ref()
            .map(|items| items.iter().map(|item| self.recorder.register(&item.value)).collect::<Box<[_]>>());
        let mut moves = Vec::new();
        for kind in StackKind::ALL.into_iter().filter(|_| self.start.logs_moves) {
            moves.extend(
                self.pushed[kind as usize]
                    .iter()
                    .enumerate()
                    .map(|(index, item)| (self.place(kind, index), item.past)),
            );
        }
        moves.sort_by_key(|(_, past)| past.made.is_some());

        let tested = if let Fork::Branch(register) = fork { Some(register) } else { None };
        let trace = std::mem::replace(&mut self.recorder, Recorder::new())
            .finish(pushed.iter().flatten().copied().chain(tested))?;
        Some(Block {
            work: 1 + (trace.len() + self.growth) as u64 / 4,
            trace,
            changes: Changes { popped: self.popped, pushed, growth: self.growth, moves: moves.into() },
            fork,
            exits,
            links: [None; 2],
            steps: self.steps,
        })
    }
}

impl SymbolicState for Compiler<'_> {
    type Input = Input;

    fn recorder(&mut self) -> &mut Recorder<Input> {
        &mut self.recorder
    }

    fn step(&mut self) -> Symbol {
        let first = self.input(Input::Step);
        self.recorder.apply(Binary::Add, &first, &self.steps.into()).unwrap_or(first)
    }

    fn length(&mut self, field: usize) -> Symbol {
        let kind = StackKind::ALL.into_iter().find(|kind| kind.field() == field);
        kind.map_or(1.into(), |kind| self.kept(kind, self.pushed[kind as usize].len()))
    }

    fn item(&mut self, field: usize, index: isize) -> Option<Symbol> {
        let ControlState { pointer, mode } = self.control;
        Some(match field {
            ROW => (pointer.row + 1).into(),
            COL => (pointer.column + 1).into(),
            DIR => (pointer.heading as u8).into(),
            STRING => (mode == Mode::String).into(),
            STACK => self.item_of(Stack, index)?,
            SCOPE => self.item_of(Scope, index)?,
            _ => self.top(Stack).value,
        })
    }
}
