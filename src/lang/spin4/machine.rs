//! Spin4's state, and the rule by which it steps.

use std::collections::VecDeque;
use std::sync::Arc;

use super::code::{Code, EMPTY_POP, EMPTY_PRINT, EMPTY_ROTATION, NOT_A_BYTE, Register};
use super::fields::{self, LAPS, MATRIX, REGISTERS, SIGNATURE, STACK, TOP};
use super::geometry::{Orientation, OrientationTable};
use super::{Matrix, Op, Operator, Turn, parse, read};
use crate::machine::{
    Address, Advance, Blocked, Budget, Direction, DynMachine, Effect, Events, Field, FieldSet, Int, Io,
    Limit, Limits, Listing, Machine, Observer, Semantics, Slot, StopCondition, fit, reserve,
};
use crate::source::{Diagnostic, Source};

#[derive(Clone, Debug)]
pub(crate) struct Spin4 {
    code: Arc<Code>,
    /// The index of the next instruction.
    pub(super) pc: usize,
    pub(super) turn_state: TurnState,
    /// The bottom of the stack is at the front.
    pub(super) stack: VecDeque<i32>,
    /// The lap that each open loop is in, outermost first. Only the screen reads it.
    laps: Vec<u64>,
    limits: Limits,
}

/// The part of the state that a turn reads and changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct TurnState {
    pub orientation: Orientation,
    pub registers: [i32; 2],
}

impl TurnState {
    /// Turns the basis. With an `operator`, it then combines x and y with the sums of the rows X and Y.
    #[inline(always)]
    pub(super) fn turn(
        &mut self,
        table: &OrientationTable,
        turn: Turn,
        operator: Option<Operator>,
    ) -> Result<Events, Blocked> {
        let (orientation, signature) = table.turn(self.orientation, turn);
        let mut events = Events::NONE;
        if let Some(operator) = operator {
            let (x, x_events) = operator.apply(self.registers[0], signature[0].into())?;
            let (y, y_events) = operator.apply(self.registers[1], signature[1].into())?;
            self.registers = [x, y];
            events = x_events | y_events;
        }
        self.orientation = orientation;
        Ok(events)
    }
}

impl Semantics for Spin4 {
    type Code = Code;

    const FIELDS: &[Field<Self>] = fields::FIELDS;

    fn code(&self) -> &Arc<Code> {
        &self.code
    }

    #[inline(always)]
    fn step(&mut self, code: &Code, io: &mut Io, observer: &mut impl Observer) -> Result<Events, Blocked> {
        let mut events = Events::NONE;
        match *code.ops.get(self.pc).ok_or(Blocked::Halted)? {
            Op::Turn { turn, operator } => {
                let before = self.turn_state;
                events = self.turn_state.turn(code.table, turn, operator)?;
                observer.observe(|effects| self.report_turn(before, turn, operator.is_some(), effects));
            }
            Op::Push(register) => {
                self.push(self.register(register), Some(REGISTERS[register as usize]), observer)?;
            }
            Op::Combine(operator) => {
                let x = self.read(Register::X, observer);
                let y = self.read(Register::Y, observer);
                let (result, warnings) = operator.apply(x, y)?;
                self.push(result, None, observer)?;
                events = warnings;
            }
            Op::Pop(register) => events = self.pop(register, observer),
            Op::PopTwice(first, second) => events = self.pop(first, observer) | self.pop(second, observer),
            Op::TopToBottom => {
                observer.observe(|effects| self.report_rotation(1, effects));
                match self.stack.pop_back() {
                    Some(top) => self.stack.push_front(top),
                    None => events = EMPTY_ROTATION,
                }
            }
            Op::BottomToTop => {
                observer.observe(|effects| self.report_rotation(-1, effects));
                match self.stack.pop_front() {
                    Some(bottom) => self.stack.push_back(bottom),
                    None => events = EMPTY_ROTATION,
                }
            }
            op @ (Op::PrintNumber | Op::PrintCharacter) => {
                observer.observe(|effects| effects.add(self.effect_on_top(Effect::Read)));
                match self.stack.back() {
                    Some(&top) => {
                        let as_number = op == Op::PrintNumber;
                        print(as_number, top, io).map_err(Blocked::Limit)?;
                        events = print_events(as_number, top);
                    }
                    None => events = EMPTY_PRINT,
                }
            }
            op @ (Op::ReadNumber | Op::ReadByte) => {
                let (value, length) =
                    if op == Op::ReadByte { (io.peek_byte()?.into(), 1) } else { read::peek_number(io)? };
                self.push(value, None, observer)?;
                io.consume(length);
                events = Events::INPUT;
            }
            Op::Open => self.laps.push(1),
            Op::Repeat { register, body } => {
                self.repeat(register, body, observer);
                return Ok(Events::NONE);
            }
        }
        self.pc += 1;
        Ok(events)
    }

    #[inline(always)]
    fn fast_forward<O: Observer>(
        &mut self,
        code: &Code,
        io: &mut Io,
        budget: Budget<'_>,
        _: &mut O,
    ) -> Option<Advance> {
        if O::IS_LISTENING { None } else { self.take_shortcut(code, io, budget) }
    }

    #[inline(always)]
    fn next_writes(&self, code: &Code) -> FieldSet {
        code.ops.get(self.pc).map_or(FieldSet::NONE, |&op| fields::written_by(op))
    }

    fn locate(&self, field: usize, index: usize) -> Slot {
        if field == TOP {
            Slot::item(STACK, self.stack.len().saturating_sub(1))
        } else {
            Slot::item(field, index)
        }
    }
}

/// Prints `value` as a number, as `[.n]` does, or else as a character, as `[.c]` does.
#[inline(always)]
pub(super) fn print(as_number: bool, value: i32, io: &mut Io) -> Result<(), Limit> {
    if as_number { io.print_number(value) } else { io.print_latin1(value as u8) }
}

/// The events that [`print()`] raises.
#[inline(always)]
pub(super) fn print_events(as_number: bool, value: i32) -> Events {
    Events::OUTPUT | NOT_A_BYTE.when(!as_number && u8::try_from(value).is_err())
}

impl Spin4 {
    pub(super) fn new(code: Code, limits: Limits) -> Self {
        Self {
            code: Arc::new(code),
            pc: 0,
            turn_state: TurnState::default(),
            stack: VecDeque::new(),
            laps: Vec::new(),
            limits,
        }
    }

    /// A copy with an empty stack, which is cheap to make however large the stack is.
    pub(super) fn without_stack(&self) -> Self {
        Self { code: Arc::clone(&self.code), stack: VecDeque::new(), laps: Vec::new(), ..*self }
    }

    pub(crate) fn listing(&self) -> &Listing {
        &self.code.listing
    }

    pub(crate) fn op(&self, address: Address) -> Option<Op> {
        self.code.op(address)
    }

    pub(crate) fn matrix(&self) -> Matrix {
        self.code.table.matrix(self.turn_state.orientation)
    }

    pub(crate) fn registers(&self) -> [i32; 2] {
        self.turn_state.registers
    }

    /// The lap that each open loop is in, outermost first.
    pub(crate) fn laps(&self) -> &[u64] {
        &self.laps
    }

    /// Makes `pc` the next instruction. A loop that this enters is in its first lap.
    pub(super) fn jump_to(&mut self, pc: &Int) -> Result<(), String> {
        self.pc = fit(pc, "pc", 0..=self.code.ops.len())?;
        self.laps.resize(self.code.listing.loops_around(self.pc).count(), 1);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn register(&self, register: Register) -> i32 {
        let [x, y] = self.turn_state.registers;
        if register == Register::X { x } else { y }
    }

    #[inline(always)]
    pub(super) fn set_register(&mut self, register: Register, value: i32) {
        let [x, y] = self.turn_state.registers;
        self.turn_state.registers = if register == Register::X { [value, y] } else { [x, value] };
    }

    /// The value of `register`, reported as read.
    #[inline(always)]
    fn read(&self, register: Register, observer: &mut impl Observer) -> i32 {
        observer.observe(|effects| effects.read(REGISTERS[register as usize], self.register(register)));
        self.register(register)
    }

    /// Pushes `value`. `source` is where it was copied from, if it was not computed.
    #[inline(always)]
    fn push(
        &mut self,
        value: i32,
        source: Option<Slot>,
        observer: &mut impl Observer,
    ) -> Result<(), Blocked> {
        self.check_room_to_push()?;
        reserve(self.stack.try_reserve(1))?;
        observer.observe(|effects| effects.push(source, Slot::item(STACK, self.stack.len()), value));
        self.stack.push_back(value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn check_room_to_push(&self) -> Result<(), Blocked> {
        self.limits.check_memory((self.stack.len() + 1) * size_of::<i32>())
    }

    /// Pops into `register`. An empty stack leaves the register as it is.
    #[inline(always)]
    fn pop(&mut self, register: Register, observer: &mut impl Observer) -> Events {
        observer.observe(|effects| effects.add(self.effect_on_top(Effect::Pop)));
        let Some(value) = self.stack.pop_back() else { return EMPTY_POP };
        observer.observe(|effects| {
            let source = Slot::item(STACK, self.stack.len());
            effects.copy(source, REGISTERS[register as usize], self.register(register), value);
        });
        self.set_register(register, value);
        Events::NONE
    }

    /// The end of a loop: goes back to the instruction `body` unless `register` is 0.
    #[inline(always)]
    pub(super) fn repeat(&mut self, register: Register, body: u32, observer: &mut impl Observer) {
        let repeats = self.read(register, observer) != 0;
        observer.observe(|effects| effects.add(Effect::Branch(repeats)));
        if !repeats {
            self.laps.pop();
            self.pc += 1;
            return;
        }
        if let Some(lap) = self.laps.last_mut() {
            observer.observe(|effects| effects.write(Slot::of(LAPS), *lap, *lap + 1));
            *lap += 1;
        }
        self.pc = body as usize;
    }

    /// The top of the stack as the `effect` of reading or popping it. An empty stack gives an underflow.
    #[inline(always)]
    fn effect_on_top(&self, effect: fn(Slot, Int) -> Effect) -> Effect {
        match self.stack.back() {
            Some(&top) => effect(Slot::item(STACK, self.stack.len() - 1), top.into()),
            None => Effect::Underflow(STACK),
        }
    }

    /// Reports that the value at one end of the stack goes to the other end, while the others move up by `shift`.
    #[inline(always)]
    fn report_rotation(&self, shift: isize, effects: &mut impl Observer) {
        let Some(top) = self.stack.len().checked_sub(1) else {
            effects.add(Effect::Underflow(STACK));
            return;
        };
        let (from, to) = if shift > 0 { (top, 0) } else { (0, top) };
        let value = self.stack[from];
        effects.add(Effect::Pop(Slot::item(STACK, from), value.into()));
        effects.add(Effect::Shift(STACK, shift));
        effects.push(Some(Slot::item(STACK, from)), Slot::item(STACK, to), value);
    }

    /// Reports the `turn` that has just led here from `before`.
    #[inline(always)]
    fn report_turn(&self, before: TurnState, turn: Turn, sets_registers: bool, effects: &mut impl Observer) {
        let old = self.code.table.matrix(before.orientation);
        let new = self.matrix();
        for row in turn.moved_rows() {
            for column in 0..4 {
                effects.write(Slot::item(MATRIX, 4 * row + column), old.0[row][column], new.0[row][column]);
            }
        }
        if sets_registers {
            for (axis, register) in REGISTERS.into_iter().enumerate() {
                effects.read(register, before.registers[axis]);
                effects.read(Slot::item(SIGNATURE, axis), new.signature()[axis]);
                effects.write(register, before.registers[axis], self.turn_state.registers[axis]);
            }
        }
    }
}

impl PartialEq for Spin4 {
    fn eq(&self, other: &Self) -> bool {
        self.pc == other.pc && self.turn_state == other.turn_state && self.stack == other.stack
    }
}

impl Machine for Spin4 {
    #[inline]
    fn address(&self) -> Address {
        Address::at(self.pc)
    }

    fn is_halted(&self) -> bool {
        self.pc >= self.code.ops.len()
    }

    fn footprint(&self) -> usize {
        self.stack.len() * size_of::<i32>() + size_of_val(&self.laps[..])
    }

    fn printed_slot(&self, _text: &[u8]) -> Option<Slot> {
        Some(self.locate(TOP, 0))
    }

    fn goal_of_next(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.goal_of_next(self.pc, direction)
    }

    fn goal_of_finish(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.goal_of_finish(self.pc, direction)
    }

    fn add_laps(&mut self, earlier: &dyn DynMachine, laps: u64) {
        let Some(earlier) = earlier.downcast::<Self>() else { return };
        for (count, earlier_count) in self.laps.iter_mut().zip(&earlier.laps) {
            *count += laps * (*count - earlier_count);
        }
    }

    fn with_code(&self, code: Source) -> Option<Result<Box<dyn DynMachine>, Diagnostic>> {
        let code = match parse::parse(code) {
            Ok(code) => code,
            Err(error) => return Some(Err(error)),
        };
        let mut machine = Self::new(code, self.limits);
        machine.adopt_state(self);
        Some(Ok(Box::new(machine)))
    }

    fn adopt_state(&mut self, finished: &dyn DynMachine) {
        if let Some(finished) = finished.downcast::<Self>() {
            self.turn_state = finished.turn_state;
            self.stack = finished.stack.clone();
        }
    }
}
