//! Spin4's state, and its step.

use std::collections::VecDeque;
use std::sync::Arc;

use super::code::{Code, EMPTY_POP, EMPTY_PRINT, EMPTY_ROTATION, NOT_A_BYTE, Register};
use super::geometry::{Orientation, OrientationTable};
use super::{Matrix, Op, Operator, Turn, parse, read};
use crate::machine::{
    Address, Advance, Blocked, Direction, DynMachine, Effect, Events, Field, FieldSet, Int, Io, Limit,
    Limits, Lineage, Listing, Machine, Observer, Semantics, Shape, Slot, StepPolicy, StopCondition, fit,
    reserve,
};
use crate::source::{Diagnostic, Source};

// The indices of the fields.
const PC: usize = 0;
pub(crate) const REGISTERS: [Slot; 2] = [Slot::of(1), Slot::of(2)];
pub(crate) const STACK: usize = 3;
const MATRIX: usize = 4;
const TOP: usize = 5;
/// The sums of rows x and y. Neither they nor the laps have a name.
pub(crate) const SIGNATURE: usize = 6;
pub(super) const LAPS: usize = 7;

#[derive(Clone, Debug)]
pub(crate) struct Spin4 {
    code: Arc<Code>,
    pc: usize,
    turn_state: TurnState,
    /// The bottom is at the front.
    stack: VecDeque<i32>,
    /// The lap that each open loop is in, outermost first. Only the screen reads it.
    laps: Vec<u64>,
    limits: Limits,
}

/// All that a turn reads and changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct TurnState {
    pub orientation: Orientation,
    pub registers: [i32; 2],
}

impl TurnState {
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
            (self.registers, events) = ([x, y], x_events | y_events);
        }
        self.orientation = orientation;
        Ok(events)
    }
}

impl Semantics for Spin4 {
    type Code = Code;

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("pc", |spin, _| Some(spin.pc.into())).settable(|spin, _, value| {
            spin.pc = fit(value, "pc", 0..=spin.code.ops.len())?;
            spin.laps.resize(spin.code.listing.loops_around(spin.pc).count(), 1);
            Ok(())
        }),
        Field::<Self>::number("x", |spin, _| Some(spin.turn_state.registers[0].into()))
            .settable(|spin, _, value| word(value).map(|x| spin.turn_state.registers[0] = x))
            .with_lineage(Lineage::Whole),
        Field::<Self>::number("y", |spin, _| Some(spin.turn_state.registers[1].into()))
            .settable(|spin, _, value| word(value).map(|y| spin.turn_state.registers[1] = y))
            .with_lineage(Lineage::Whole),
        Field::<Self>::new("stack", Shape::List, |spin, index| {
            spin.stack.get(index).map(|&value| value.into())
        })
        .with_length(|spin| spin.stack.len())
        .settable(|spin, index, value| word(value).map(|value| spin.stack[index] = value))
        .growable(
            |spin, value| word(value).map(|value| spin.stack.push_back(value)),
            |spin| _ = spin.stack.pop_back(),
        )
        .with_lineage(Lineage::Whole),
        Field::<Self>::new("matrix", Shape::Matrix(4), |spin, index| {
            spin.matrix().0.as_flattened().get(index).map(|&entry| entry.into())
        })
        .with_length(|_| 16),
        Field::<Self>::number("top", |spin, _| spin.stack.back().map(|&top| top.into()))
            .settable(|spin, _, value| {
                *spin.stack.back_mut().ok_or("the stack is empty; `push` a value")? = word(value)?;
                Ok(())
            })
            .derived(),
    ];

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
        let pc = self.pc;
        let mut events = Events::NONE;
        match *code.ops.get(pc).ok_or(Blocked::Halted)? {
            Op::Turn { turn, operator, fused } => {
                if let Some(fused) = fused.and_then(|fused| code.fused_turns.get(usize::from(fused)))
                    && policy.may_fuse(pc, fused.length, written_by_turns(fused.sets_registers))
                    && let Some(turn_state) = fused.apply(self.turn_state)
                {
                    (self.turn_state, self.pc) = (turn_state, pc + fused.length);
                    // A counting loop ends like this.
                    if let Some(&Op::Repeat { register, body }) = code.ops.get(self.pc)
                        && policy.may_fuse(pc, fused.length + 1, written_by_turns(fused.sets_registers))
                    {
                        self.repeat(register, body, observer);
                        return Ok(Advance::fused(fused.length + 1, events));
                    }
                    return Ok(Advance::fused(fused.length, events));
                }
                let before = self.turn_state;
                events = self.turn_state.turn(code.table, turn, operator)?;
                observer.observe(|effects| self.report_turn(before, turn, operator.is_some(), effects));
            }
            Op::Push(register) if self.print_register(register, code, io, policy) => {
                return Ok(Advance::fused(3, events));
            }
            Op::Push(register) => {
                self.push(self.register(register), Some(REGISTERS[register as usize]), observer)?
            }
            Op::Combine(operator) => {
                let result;
                (result, events) =
                    operator.apply(self.read(Register::X, observer), self.read(Register::Y, observer))?;
                self.push(result, None, observer)?;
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
                observer.observe(|effects| effects.add(self.take_top(Effect::Read)));
                events = print(op, self.stack.back().copied(), io).map_err(Blocked::Limit)?;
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
                return Ok(Advance::one(events));
            }
        }
        self.pc = pc + 1;
        Ok(Advance::one(events))
    }

    #[inline(always)]
    fn next_writes(&self, code: &Code) -> FieldSet {
        let of_pop = |register: Register| FieldSet::of([PC, STACK, TOP, REGISTERS[register as usize].field]);
        match code.ops.get(self.pc) {
            Some(Op::Turn { operator, .. }) => written_by_turns(operator.is_some()),
            Some(Op::Pop(register)) => of_pop(*register),
            Some(Op::PopTwice(..)) => of_pop(Register::X) | of_pop(Register::Y),
            Some(Op::PrintNumber | Op::PrintCharacter) => FieldSet::of([PC]) | FieldSet::OUTPUT,
            Some(Op::Open | Op::Repeat { .. }) | None => FieldSet::of([PC]),
            Some(_) => FieldSet::of([PC, STACK, TOP]),
        }
    }

    fn locate(&self, field: usize, index: usize) -> Slot {
        if field == TOP {
            Slot::item(STACK, self.stack.len().saturating_sub(1))
        } else {
            Slot::item(field, index)
        }
    }
}

#[inline(always)]
fn written_by_turns(sets_registers: bool) -> FieldSet {
    let registers =
        if sets_registers { FieldSet::of(REGISTERS.map(|slot| slot.field)) } else { FieldSet::NONE };
    FieldSet::of([PC, MATRIX]) | registers
}

fn word(value: &Int) -> Result<i32, String> {
    fit(value, "a 32-bit value", i32::MIN..=i32::MAX)
}

#[inline(always)]
fn print(op: Op, top: Option<i32>, io: &mut Io) -> Result<Events, Limit> {
    match top {
        None => Ok(EMPTY_PRINT),
        Some(top) if op == Op::PrintNumber => io.print_number(top).map(|()| Events::OUTPUT),
        Some(top) => {
            io.print_latin1(top as u8).map(|()| Events::OUTPUT | NOT_A_BYTE.when(u8::try_from(top).is_err()))
        }
    }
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

    pub(crate) fn laps(&self) -> &[u64] {
        &self.laps
    }

    #[inline(always)]
    fn register(&self, register: Register) -> i32 {
        let [x, y] = self.turn_state.registers;
        if register == Register::X { x } else { y }
    }

    #[inline(always)]
    fn read(&self, register: Register, observer: &mut impl Observer) -> i32 {
        observer.observe(|effects| effects.read(REGISTERS[register as usize], self.register(register)));
        self.register(register)
    }

    #[inline(always)]
    fn push(
        &mut self,
        value: i32,
        source: Option<Slot>,
        observer: &mut impl Observer,
    ) -> Result<(), Blocked> {
        self.make_room()?;
        reserve(self.stack.try_reserve(1))?;
        observer.observe(|effects| effects.push(source, Slot::item(STACK, self.stack.len()), value));
        self.stack.push_back(value);
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self, register: Register, observer: &mut impl Observer) -> Events {
        observer.observe(|effects| effects.add(self.take_top(Effect::Pop)));
        let Some(value) = self.stack.pop_back() else { return EMPTY_POP };
        observer.observe(|effects| {
            effects.copy(
                Slot::item(STACK, self.stack.len()),
                REGISTERS[register as usize],
                self.register(register),
                value,
            );
        });
        self.set_register(register, value);
        Events::NONE
    }

    #[inline(always)]
    fn repeat(&mut self, register: Register, body: u32, observer: &mut impl Observer) {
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

    #[inline(always)]
    fn set_register(&mut self, register: Register, value: i32) {
        let [x, y] = self.turn_state.registers;
        self.turn_state.registers = if register == Register::X { [value, y] } else { [x, value] };
    }

    /// Takes a push, a print and a pop at once if they are next and it may, since that is how a register is printed.
    #[inline(always)]
    fn print_register(
        &mut self,
        register: Register,
        code: &Code,
        io: &mut Io,
        policy: &impl StepPolicy,
    ) -> bool {
        let Some(&[op @ (Op::PrintNumber | Op::PrintCharacter), Op::Pop(target)]) =
            code.ops.get(self.pc + 1..self.pc + 3)
        else {
            return false;
        };
        let value = self.register(register);
        let is_done = policy.may_fuse(
            self.pc,
            3,
            FieldSet::of([PC, STACK, TOP, REGISTERS[target as usize].field]) | FieldSet::OUTPUT,
        ) && policy.ignores(
            Events::OUTPUT | NOT_A_BYTE.when(op == Op::PrintCharacter && u8::try_from(value).is_err()),
        ) && self.make_room().is_ok()
            && print(op, Some(value), io).is_ok();
        if is_done {
            self.set_register(target, value);
            self.pc += 3;
        }
        is_done
    }

    #[inline(always)]
    fn make_room(&self) -> Result<(), Blocked> {
        self.limits.check_memory((self.stack.len() + 1) * size_of::<i32>())
    }

    /// The effect of reading or popping the top of the stack.
    #[inline(always)]
    fn take_top(&self, effect: fn(Slot, Int) -> Effect) -> Effect {
        let top = self.stack.back().map(|&top| effect(Slot::item(STACK, self.stack.len() - 1), top.into()));
        top.unwrap_or(Effect::Underflow(STACK))
    }

    /// One end of the stack goes to the other, and the rest moves by `shift`.
    #[inline(always)]
    fn report_rotation(&self, shift: isize, effects: &mut impl Observer) {
        let Some(top) = self.stack.len().checked_sub(1) else { return effects.add(Effect::Underflow(STACK)) };
        let [from, to] = if shift > 0 { [top, 0] } else { [0, top] }.map(|index| Slot::item(STACK, index));
        effects.add(Effect::Pop(from, self.stack[from.index].into()));
        effects.add(Effect::Shift(STACK, shift));
        effects.push(Some(from), to, self.stack[from.index]);
    }

    #[inline(always)]
    fn report_turn(&self, before: TurnState, turn: Turn, sets_registers: bool, effects: &mut impl Observer) {
        let (old, new) = (self.code.table.matrix(before.orientation), self.matrix());
        for (row, column) in
            turn.moved_rows().into_iter().flat_map(|row| (0..4).map(move |column| (row, column)))
        {
            effects.write(Slot::item(MATRIX, 4 * row + column), old.0[row][column], new.0[row][column]);
        }
        for axis in (0..2).filter(|_| sets_registers) {
            effects.read(REGISTERS[axis], before.registers[axis]);
            effects.read(Slot::item(SIGNATURE, axis), new.signature()[axis]);
            effects.write(REGISTERS[axis], before.registers[axis], self.turn_state.registers[axis]);
        }
    }
}

impl PartialEq for Spin4 {
    fn eq(&self, other: &Self) -> bool {
        (self.pc, self.turn_state, &self.stack) == (other.pc, other.turn_state, &other.stack)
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

    fn over(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.over(self.pc, direction)
    }

    fn out(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.out(self.pc, direction)
    }

    fn add_laps(&mut self, earlier: &dyn DynMachine, laps: u64) {
        let before = earlier.downcast().map_or(&[][..], Self::laps);
        self.laps.iter_mut().zip(before).for_each(|(count, before)| *count += laps * (*count - before));
    }

    fn with_code(&self, code: Source) -> Option<Result<Box<dyn DynMachine>, Diagnostic>> {
        let fork = |code| Self {
            turn_state: self.turn_state,
            stack: self.stack.clone(),
            ..Self::new(code, self.limits)
        };
        Some(parse::parse(code).map(|code| Box::new(fork(code)) as _))
    }

    fn adopt_state(&mut self, finished: &dyn DynMachine) {
        if let Some(Self { turn_state, stack, .. }) = finished.downcast() {
            (self.turn_state, self.stack) = (*turn_state, stack.clone());
        }
    }
}
