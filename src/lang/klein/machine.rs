//! Klein's state, and its step.

use std::collections::HashSet;
use std::sync::Arc;

use super::route::{ControlState, Exit, Mode, Op, RouteId, Routes};
use super::shortcuts::Blocks;
use super::stacks::{Arithmetic, StackKind, Stacks};
use super::{EDGE, EMPTY, Grid, Heading, Hop, Pointer, TURN, Topology, narrate};
use crate::lang::Options;
use crate::machine::{
    Address, Advance, Blocked, Derivation, Direction, Effect, Events, Executable, Field, FieldSet, Formula,
    Int, Io, Lineage, Machine, Observer, Semantics, Shape, Slot, SourceMap, Step, StepPolicy, StopCondition,
    Unary, fit, reserve,
};

#[derive(Clone, Debug)]
pub(crate) struct Klein {
    code: Arc<Code>,
    pub(super) control: ControlState,
    /// The route of `control`.
    route: RouteId,
    pub(super) stacks: Stacks,
    pub(super) swung: Swung,
    pub(super) blocks: Blocks,
}

/// A bit for each cell up to the last door: whether it stands the other way than in the file.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Swung(Vec<u64>);

impl Swung {
    #[inline(always)]
    fn has(&self, door: usize) -> bool {
        self.0[door / 64] >> (door % 64) & 1 == 1
    }

    /// Says whether it had swung before.
    #[inline(always)]
    pub(super) fn swing(&mut self, door: usize) -> bool {
        self.0[door / 64] ^= 1 << (door % 64);
        !self.has(door)
    }
}

#[derive(Debug)]
pub(crate) struct Code {
    pub(super) routes: Routes,
    pub(super) topology: Topology,
    prints_bytes: bool,
}

// The indices of the fields.
pub(super) const ROW: usize = 0;
pub(super) const COL: usize = 1;
pub(super) const POSITION: [usize; 2] = [ROW, COL];
pub(crate) const DIR: usize = 2;
pub(super) const STRING: usize = 3;
pub(crate) const STACK: usize = 4;
pub(crate) const SCOPE: usize = 5;
const TOP: usize = 6;
/// The byte of each door, by its index in the file. It has no name.
pub(crate) const DOORS: usize = 7;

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

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("row", |klein, _| Some((klein.pointer().row + 1).into())).settable(
            |klein, _, value| {
                klein.coordinate(value, "a row").map(|row| klein.move_to(Pointer { row, ..klein.pointer() }))
            },
        ),
        Field::<Self>::number("col", |klein, _| Some((klein.pointer().column + 1).into())).settable(
            |klein, _, value| {
                klein
                    .coordinate(value, "a column")
                    .map(|column| klein.move_to(Pointer { column, ..klein.pointer() }))
            },
        ),
        Field::<Self>::new("dir", Shape::Word(&Heading::NAMES), |klein, _| {
            Some((klein.pointer().heading as u8).into())
        })
        .settable(|klein, _, value| {
            let heading = Heading::ALL[fit(value, "a direction", 0..=3)?];
            klein.put(Pointer { heading, ..klein.pointer() }, klein.control.mode);
            Ok(())
        }),
        Field::<Self>::new("string", Shape::Flag, |klein, _| Some(klein.is_in_string().into())).settable(
            |klein, _, value| {
                if (fit(value, "a truth value", 0..=1)? == 1) != klein.is_in_string() {
                    let mode = if klein.is_in_string() { Mode::Code } else { Mode::String };
                    klein.put(klein.pointer(), mode);
                }
                Ok(())
            },
        ),
        Field::<Self>::new("stack", Shape::List, |klein, index| klein.stacks.stack.get(index).cloned())
            .with_length(|klein| klein.stacks.stack.len())
            .settable(|klein, index, value| klein.stacks.set(StackKind::Stack, index, value))
            .growable(
                |klein, value| klein.stacks.push(StackKind::Stack, value),
                |klein| klein.stacks.pop(StackKind::Stack),
            )
            .with_lineage(Lineage::Whole)
            .unbounded(),
        Field::<Self>::new("scope", Shape::List, |klein, index| klein.stacks.scope.get(index).cloned())
            .with_length(|klein| klein.stacks.scope.len())
            .settable(|klein, index, value| klein.stacks.set(StackKind::Scope, index, value))
            .growable(
                |klein, value| klein.stacks.push(StackKind::Scope, value),
                |klein| klein.stacks.pop(StackKind::Scope),
            )
            .with_lineage(Lineage::Whole)
            .unbounded(),
        Field::<Self>::number("top", |klein, _| Some(klein.stacks.top()))
            .settable(|klein, _, value| match klein.stacks.stack.len() {
                0 => klein.stacks.push(StackKind::Stack, value),
                length => klein.stacks.set(StackKind::Stack, length - 1, value),
            })
            .derived(),
    ];
    const LEAPS: bool = true;

    fn code(&self) -> &Arc<Code> {
        &self.code
    }

    #[inline(always)]
    fn step<O: Observer>(
        &mut self,
        code: &Code,
        io: &mut Io,
        policy: &impl StepPolicy,
        observer: &mut O,
    ) -> Result<Advance, Blocked> {
        let may_skip = !O::IS_LISTENING || observer.move_log().is_some();
        let allowance = || policy.allowance().filter(|_| may_skip);
        if self.blocks.is_due()
            && let Some(allowance) = allowance()
            && let Some(advance) = self.run_blocks(&code.routes, allowance, observer.move_log())
        {
            return Ok(advance);
        }
        if code.routes.known(self.route).is_none_or(|route| matches!(route.op, Op::Idle))
            && let Some(allowance) = allowance().filter(|it| !it.conditions.watch(FieldSet::of(POSITION)))
            && let Some(advance) = self.glide(&code.routes, allowance)
        {
            return Ok(advance);
        }
        self.take_one_step(code, io, observer).map(Advance::one)
    }

    fn locate(&self, field: usize, index: usize) -> Slot {
        if field == TOP {
            Slot::item(STACK, self.stacks.stack.len().saturating_sub(1))
        } else {
            Slot::item(field, index)
        }
    }
}

impl Klein {
    /// The rule of the language.
    #[inline(always)]
    fn take_one_step(
        &mut self,
        code: &Code,
        io: &mut Io,
        observer: &mut impl Observer,
    ) -> Result<Events, Blocked> {
        let decoded;
        let route = match code.routes.known(self.route) {
            Some(route) => route,
            None => {
                decoded = code.routes.decode(self.control);
                &decoded
            }
        };
        let (mut exit, mut events) = (&route.exits[0], Events::NONE);
        match route.op {
            Op::Idle | Op::Move => {}
            Op::Jump => observer.observe(|effects| effects.add(Effect::Branch(true))),
            Op::Push(value) => self.stacks.push_byte(value, observer)?,
            Op::PushDoor(index, written) => {
                self.stacks.push_byte(self.as_it_stands(index as usize, written), observer)?
            }
            Op::Door(index) => {
                exit = &route.exits[usize::from(self.swung.swing(index as usize))];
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
        (self.control, self.route) = (exit.control, exit.route);
        Ok(exit.events | events)
    }
}

/// The heading is written twice: by the cell, and then by any edge on the way.
#[inline(always)]
fn report_move(from: ControlState, exit: &Exit, effects: &mut impl Observer) {
    let (old, new) = (from.pointer, exit.control.pointer);
    effects.write(Slot::of(DIR), old.heading as u8, exit.departure as u8);
    effects.write(Slot::of(DIR), exit.departure as u8, new.heading as u8);
    effects.write(Slot::of(ROW), old.row + 1, new.row + 1);
    effects.write(Slot::of(COL), old.column + 1, new.column + 1);
    effects.write(Slot::of(STRING), from.mode == Mode::String, exit.control.mode == Mode::String);
}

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
    io.print(&line)
}

impl Klein {
    pub(super) fn new(grid: Grid, topology: Topology, stack: Vec<Int>, options: &Options) -> Self {
        let swung = Swung(vec![0; grid.door_range().div_ceil(64)]);
        let control =
            ControlState { pointer: Pointer { row: 0, column: 0, heading: Heading::East }, mode: Mode::Code };
        let routes = Routes::explore(topology.glue(grid.side()), grid, control);
        Self {
            control,
            route: routes.id_of(control),
            code: Arc::new(Code { routes, topology, prints_bytes: options.ascii_out }),
            stacks: Stacks::new(stack, options.limits()),
            swung,
            blocks: Blocks::default(),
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

    /// The way that the pointer is sure to go: up to the next `?` or `@`, or once round a loop, in at most `most` steps.
    pub(crate) fn path_ahead(&self, most: usize) -> Vec<Hop> {
        let (mut control, mut swung, mut hops) = (self.control, HashSet::new(), Vec::new());
        for _ in 0..most {
            let route = self.code.routes.decode(control);
            let exit = match route.op {
                Op::Branch | Op::Halt | Op::Halted => break,
                Op::Door(door) => {
                    let has_swung_ahead = !swung.insert(door) && swung.remove(&door);
                    route.exits[usize::from(self.swung.has(door as usize) != has_swung_ahead)]
                }
                _ => route.exits[0],
            };
            let from = Pointer { heading: exit.departure, ..control.pointer };
            hops.extend(self.code.hops_from(from, matches!(route.op, Op::Jump)));
            control = exit.control;
            if control == self.control && swung.is_empty() {
                break;
            }
        }
        hops
    }

    pub(crate) fn is_in_string(&self) -> bool {
        self.control.mode == Mode::String
    }

    /// A cell with its door as it stands now, or nothing in the padding.
    pub(crate) fn cell(&self, row: u32, column: u32) -> Option<u8> {
        self.grid().written(row, column).map(|(index, byte)| self.as_it_stands(index, byte))
    }

    fn as_it_stands(&self, index: usize, written: u8) -> u8 {
        match written {
            b'[' if self.swung.has(index) => b']',
            b']' if self.swung.has(index) => b'[',
            other => other,
        }
    }

    fn coordinate(&self, value: &Int, what: &str) -> Result<u32, String> {
        fit(value, &format!("{what} of this grid"), 1..=self.grid().side()).map(|from_one| from_one - 1)
    }

    /// A pointer that is moved off its `@` runs again.
    fn move_to(&mut self, pointer: Pointer) {
        self.put(pointer, if self.is_halted() { Mode::Code } else { self.control.mode });
    }

    pub(super) fn put(&mut self, pointer: Pointer, mode: Mode) {
        self.control = ControlState { pointer, mode };
        self.route = self.code.routes.id_of(self.control);
    }
}

impl PartialEq for Klein {
    fn eq(&self, other: &Self) -> bool {
        (self.control, &self.swung, &self.stacks) == (other.control, &other.swung, &other.stacks)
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
        self.stacks.footprint() + size_of_val(&self.swung.0[..])
    }

    fn printed_slot(&self, text: &[u8]) -> Option<Slot> {
        let index = match (self.code.prints_bytes, text.last()?) {
            (true, _) => text.len() - 1,
            (false, b' ' | b'\n') => return None,
            (false, _) => text.iter().filter(|&&byte| byte == b' ').count(),
        };
        (index < self.stacks.stack.len()).then_some(Slot::item(STACK, index))
    }

    fn over(&self, _direction: Direction) -> Option<StopCondition> {
        Some(StopCondition::Event(TURN | EDGE))
    }

    fn out(&self, _direction: Direction) -> Option<StopCondition> {
        self.is_in_string()
            .then(|| StopCondition::Holds(Formula::Unary(Unary::Not, Box::new(Formula::field(STRING)))))
    }
}
