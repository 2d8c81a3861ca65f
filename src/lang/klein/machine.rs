//! Klein's state, and the rule by which it steps.

use std::collections::HashSet;
use std::sync::Arc;

use super::doors::FlippedDoors;
use super::fast_path::BlockCache;
use super::fields::{self, COL, DIR, DOORS, ROW, STACK, STRING, TOP};
use super::route::{ControlState, Exit, Mode, Op, RouteId, Routes};
use super::stacks::{Arithmetic, StackKind, Stacks};
use super::{EDGE, EMPTY, Grid, Heading, Hop, Pointer, TURN, Topology, narrate};
use crate::lang::Options;
use crate::machine::{
    Address, Advance, Blocked, Budget, Derivation, Direction, Effect, Events, Executable, Field, FieldSet,
    Formula, Int, Io, Machine, Observer, Semantics, Slot, SourceMap, Step, StopCondition, Unary, reserve,
};

#[derive(Clone, Debug)]
pub(crate) struct Klein {
    code: Arc<Code>,
    pub(super) control: ControlState,
    /// The route from `control`. [`Klein::put`] sets both.
    pub(super) route: RouteId,
    pub(super) stacks: Stacks,
    pub(super) doors: FlippedDoors,
    pub(super) blocks: BlockCache,
}

/// A parsed Klein program on its surface.
#[derive(Debug)]
pub(crate) struct Code {
    pub(super) routes: Routes,
    pub(super) topology: Topology,
    /// Whether `@` prints the stack as bytes, as with `-A`.
    prints_bytes: bool,
}

impl Executable for Code {
    fn map(&self) -> &dyn SourceMap {
        &self.routes.grid
    }

    fn narrate(&self, step: &Step) -> String {
        narrate::step(self, step)
    }

    fn derive(&self, step: &Step, slot: Slot) -> Derivation {
        narrate::derivation(self, step, slot)
    }

    fn narrate_idle(&self, step: &Step, count: usize) -> Option<String> {
        narrate::idle(self, step, count)
    }
}

impl Semantics for Klein {
    type Code = Code;

    const FIELDS: &[Field<Self>] = fields::FIELDS;
    const LEAPS: bool = true;

    fn code(&self) -> &Arc<Code> {
        &self.code
    }

    #[inline(always)]
    fn step(&mut self, code: &Code, io: &mut Io, observer: &mut impl Observer) -> Result<Events, Blocked> {
        let decoded;
        let route = match code.routes.known(self.route) {
            Some(route) => route,
            None => {
                decoded = code.routes.decode(self.control);
                &decoded
            }
        };
        let mut exit = &route.exits[0];
        let mut events = Events::NONE;
        match route.op {
            Op::Idle | Op::Move => {}
            Op::Jump => observer.observe(|effects| effects.add(Effect::Branch(true))),
            Op::Push(value) => self.stacks.push_byte(value, observer)?,
            Op::PushDoor(index, written) => {
                self.stacks.push_byte(self.doors.present_byte(index as usize, written), observer)?;
            }
            Op::Door(index) => {
                exit = &route.exits[usize::from(self.doors.flip(index as usize))];
                observer.observe(|effects| {
                    let [old, new] = if exit.departure == Heading::West { *b"[]" } else { *b"][" };
                    effects.write(Slot::item(DOORS, index as usize), old, new);
                });
            }
            Op::Branch => {
                events = EMPTY.when(self.stacks.stack.is_empty());
                let jumps = self.stacks.pop_truth(observer);
                observer.observe(|effects| effects.add(Effect::Branch(jumps)));
                if jumps {
                    exit = &route.exits[1];
                }
            }
            Op::Add => events = self.stacks.compute(Arithmetic::Add, observer)?,
            Op::Multiply => events = self.stacks.compute(Arithmetic::Multiply, observer)?,
            Op::Negate => events = self.stacks.compute(Arithmetic::Negate, observer)?,
            Op::Duplicate => events = self.stacks.duplicate(observer)?,
            Op::Swap => events = self.stacks.swap(observer)?,
            Op::ToScope => events = self.stacks.shift_to(StackKind::Scope, observer)?,
            Op::FromScope => events = self.stacks.shift_to(StackKind::Stack, observer)?,
            Op::Halt => print(&self.stacks.stack, code.prints_bytes, io)?,
            Op::Halted => return Err(Blocked::Halted),
        }
        observer.observe(|effects| report_move(self.control, exit, effects));
        self.control = exit.control;
        self.route = exit.route;
        Ok(exit.events | events)
    }

    #[inline(always)]
    fn fast_forward<O: Observer>(
        &mut self,
        code: &Code,
        _: &mut Io,
        budget: Budget<'_>,
        _: &mut O,
    ) -> Option<Advance> {
        self.take_shortcut::<O>(&code.routes, budget)
    }

    #[inline(always)]
    fn next_writes(&self, code: &Code) -> FieldSet {
        code.routes.known(self.route).map_or(FieldSet::ALL, |route| fields::written_by(route.op))
    }

    fn locate(&self, field: usize, index: usize) -> Slot {
        if field == TOP {
            Slot::item(STACK, self.stacks.stack.len().saturating_sub(1))
        } else {
            Slot::item(field, index)
        }
    }
}

/// Reports the pointer's move. The heading is written twice: by the cell, and then by any edge that is crossed.
#[inline(always)]
fn report_move(from: ControlState, exit: &Exit, effects: &mut impl Observer) {
    let old = from.pointer;
    let new = exit.control.pointer;
    effects.write(Slot::of(DIR), old.heading as u8, exit.departure as u8);
    effects.write(Slot::of(DIR), exit.departure as u8, new.heading as u8);
    effects.write(Slot::of(ROW), old.row + 1, new.row + 1);
    effects.write(Slot::of(COL), old.column + 1, new.column + 1);
    effects.write(Slot::of(STRING), from.mode == Mode::String, exit.control.mode == Mode::String);
}

/// Prints the whole stack, as `@` does.
#[cold]
fn print(stack: &[Int], as_bytes: bool, io: &mut Io) -> Result<(), Blocked> {
    if !as_bytes {
        return io.print_numbers(stack, ["", " ", ""]);
    }
    let mut line = Vec::new();
    reserve(line.try_reserve_exact(stack.len() + 1))?;
    for (index, value) in stack.iter().enumerate() {
        line.push(value.to().ok_or_else(|| {
            let message = format!("stack[{index}] is {}, which is not a byte", value.abridged(30));
            Blocked::fault(message, "-A prints values from 0 to 255; leave it out to print numbers")
        })?);
    }
    line.push(b'\n');
    io.print(&line).map_err(Blocked::Limit)
}

impl Klein {
    pub(super) fn new(grid: Grid, topology: Topology, stack: Vec<Int>, options: &Options) -> Self {
        let doors = FlippedDoors::none(grid.door_index_limit());
        let control =
            ControlState { pointer: Pointer { row: 0, column: 0, heading: Heading::East }, mode: Mode::Code };
        let routes = Routes::explore(topology.glue(grid.side()), grid, control);
        Self {
            control,
            route: routes.id_of(control),
            code: Arc::new(Code { routes, topology, prints_bytes: options.ascii_out }),
            stacks: Stacks::new(stack, options.limits()),
            doors,
            blocks: BlockCache::default(),
        }
    }

    pub(crate) fn grid(&self) -> &Grid {
        &self.code.routes.grid
    }

    pub(crate) fn topology(&self) -> Topology {
        self.code.topology
    }

    pub(crate) fn pointer(&self) -> Pointer {
        self.control.pointer
    }

    /// The path that the pointer is certain to take: up to the next `?` or `@`, or once round a loop.
    pub(crate) fn path_ahead(&self, most_steps: usize) -> Vec<Hop> {
        let mut control = self.control;
        // The doors that the path so far has flipped an odd number of times.
        let mut flipped_ahead = HashSet::new();
        let mut hops = Vec::new();
        for _ in 0..most_steps {
            let route = self.code.routes.decode(control);
            let exit = match route.op {
                Op::Branch | Op::Halt | Op::Halted => break,
                Op::Door(door) => {
                    let was_flipped_ahead = flipped_ahead.remove(&door);
                    if !was_flipped_ahead {
                        flipped_ahead.insert(door);
                    }
                    route.exits[usize::from(self.doors.is_flipped(door as usize) != was_flipped_ahead)]
                }
                _ => route.exits[0],
            };
            let from = Pointer { heading: exit.departure, ..control.pointer };
            hops.extend(self.code.hops_from(from, matches!(route.op, Op::Jump)));
            control = exit.control;
            if control == self.control && flipped_ahead.is_empty() {
                break;
            }
        }
        hops
    }

    pub(crate) fn is_in_string(&self) -> bool {
        self.control.mode == Mode::String
    }

    /// The byte in a cell, with a door as it faces now. `None` in the padding.
    pub(crate) fn cell(&self, row: u32, column: u32) -> Option<u8> {
        self.grid().written(row, column).map(|(index, byte)| self.doors.present_byte(index, byte))
    }

    /// Puts the pointer on another cell. A program that has halted runs again from there.
    pub(super) fn move_to(&mut self, pointer: Pointer) {
        self.put(pointer, if self.is_halted() { Mode::Code } else { self.control.mode });
    }

    pub(super) fn put(&mut self, pointer: Pointer, mode: Mode) {
        self.control = ControlState { pointer, mode };
        self.route = self.code.routes.id_of(self.control);
    }
}

impl PartialEq for Klein {
    fn eq(&self, other: &Self) -> bool {
        self.control == other.control && self.doors == other.doors && self.stacks == other.stacks
    }
}

impl Machine for Klein {
    #[inline]
    fn address(&self) -> Address {
        self.pointer().address()
    }

    #[inline]
    fn is_halted(&self) -> bool {
        self.control.mode == Mode::Halted
    }

    fn footprint(&self) -> usize {
        self.stacks.footprint() + self.doors.footprint()
    }

    fn padding_ahead(&self) -> u64 {
        if self.control.mode != Mode::Code {
            return 0;
        }
        self.code.routes.padding_from(self.pointer())
    }

    fn padding_behind(&self) -> u64 {
        if self.control.mode != Mode::Code {
            return 0;
        }
        let turned_round = Pointer { heading: self.pointer().heading.opposite(), ..self.pointer() };
        let (previous_cell, _) = self.code.routes.surface.advance(turned_round);
        self.code.routes.padding_from(previous_cell)
    }

    fn printed_slot(&self, text: &[u8]) -> Option<Slot> {
        let index = match (self.code.prints_bytes, text.last()?) {
            (true, _) => text.len() - 1,
            (false, b' ' | b'\n') => return None,
            (false, _) => text.iter().filter(|&&byte| byte == b' ').count(),
        };
        (index < self.stacks.stack.len()).then_some(Slot::item(STACK, index))
    }

    fn goal_of_next(&self, _direction: Direction) -> Option<StopCondition> {
        Some(StopCondition::Event(TURN | EDGE))
    }

    fn goal_of_finish(&self, _direction: Direction) -> Option<StopCondition> {
        self.is_in_string()
            .then(|| StopCondition::Holds(Formula::Unary(Unary::Not, Box::new(Formula::field(STRING)))))
    }
}
