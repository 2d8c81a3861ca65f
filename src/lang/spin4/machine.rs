//! Spin4's state, and its step.

use std::collections::VecDeque;
use std::sync::Arc;

use super::code::{Code, EMPTY_POP, EMPTY_PRINT, EMPTY_ROTATION, NOT_A_BYTE, Register, WARNINGS};
use super::geometry::{Atlas, Orientation};
use super::{Matrix, Op, Operator, Turn, narrate, parse, read};
use crate::machine::{
    Direction, Engine, Events, Field, Int, Io, Limits, Listing, Machine, Map, Pace, Place, Rules, Shape,
    Stall, Step, Stride, Warning, Wire, fit,
};
use crate::source::{Diagnostic, Source};

#[derive(Clone, Debug)]
pub(crate) struct Spin4 {
    code: Arc<Code>,
    pc: usize,
    frame: Frame,
    /// The bottom is at the front.
    stack: VecDeque<i32>,
    /// The lap that each open loop is in, outermost first. Only the screen reads it.
    laps: Vec<u64>,
    limits: Limits,
}

/// All that a turn reads and changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Frame {
    pub orientation: Orientation,
    pub registers: [i32; 2],
}

impl Frame {
    #[inline(always)]
    pub(super) fn turned(
        self,
        atlas: &Atlas,
        turn: Turn,
        operator: Option<Operator>,
    ) -> Result<(Self, Events), Stall> {
        let (orientation, signature) = atlas.turn(self.orientation, turn);
        let Some(operator) = operator else { return Ok((Self { orientation, ..self }, Events::NONE)) };
        let (x, x_events) = operator.apply(self.registers[0], signature[0].into())?;
        let (y, y_events) = operator.apply(self.registers[1], signature[1].into())?;
        Ok((Self { orientation, registers: [x, y] }, x_events | y_events))
    }
}

impl Rules for Spin4 {
    type Code = Code;

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("pc", |spin, _| Some(spin.pc.into())).settable(|spin, _, value| {
            spin.pc = fit(value, "pc", 0..=spin.code.ops.len())?;
            spin.laps.resize(spin.code.listing.loops_around(spin.pc).count(), 1);
            Ok(())
        }),
        Field::<Self>::number("x", |spin, _| Some(spin.frame.registers[0].into()))
            .settable(|spin, _, value| word(value).map(|x| spin.frame.registers[0] = x)),
        Field::<Self>::number("y", |spin, _| Some(spin.frame.registers[1].into()))
            .settable(|spin, _, value| word(value).map(|y| spin.frame.registers[1] = y)),
        Field::<Self>::new("stack", Shape::List, |spin, index| {
            spin.stack.get(index).map(|&value| value.into())
        })
        .with_length(|spin| spin.stack.len())
        .settable(|spin, index, value| word(value).map(|value| spin.stack[index] = value))
        .growable(
            |spin, value| word(value).map(|value| spin.stack.push_back(value)),
            |spin| _ = spin.stack.pop_back(),
        ),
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
    fn step(&mut self, code: &Code, io: &mut Io, pace: &impl Pace) -> Result<Stride, Stall> {
        let pc = self.pc;
        let mut events = Events::NONE;
        match *code.ops.get(pc).ok_or(Stall::Halted)? {
            Op::Turn { turn, operator, chord } => {
                if let Some(chord) = chord.and_then(|chord| code.chords.get(usize::from(chord)))
                    && pace.may_fuse(pc, chord.length)
                    && let Some(frame) = chord.play(self.frame)
                {
                    (self.frame, self.pc) = (frame, pc + chord.length);
                    return Ok(Stride { steps: chord.length as u64, events });
                }
                (self.frame, events) = self.frame.turned(code.atlas, turn, operator)?;
            }
            Op::Push(register) => self.push(self.register(register))?,
            Op::Combine(operator) => {
                let result;
                (result, events) = operator.apply(self.frame.registers[0], self.frame.registers[1])?;
                self.push(result)?;
            }
            Op::Pop(register) => events = self.pop(register),
            Op::PopTwice(first, second) => events = self.pop(first) | self.pop(second),
            Op::TopToBottom => match self.stack.pop_back() {
                Some(top) => self.stack.push_front(top),
                None => events = EMPTY_ROTATION,
            },
            Op::BottomToTop => match self.stack.pop_front() {
                Some(bottom) => self.stack.push_back(bottom),
                None => events = EMPTY_ROTATION,
            },
            op @ (Op::PrintNumber | Op::PrintCharacter) => {
                events = print(op, self.stack.back().copied(), io)?
            }
            op @ (Op::ReadNumber | Op::ReadByte) => {
                let (value, length) =
                    if op == Op::ReadByte { (io.peek_byte()?.into(), 1) } else { read::peek_number(io)? };
                self.push(value)?;
                io.consume(length);
                events = Events::INPUT;
            }
            Op::Open => self.laps.push(1),
            Op::Repeat { register, .. } if self.register(register) == 0 => _ = self.laps.pop(),
            Op::Repeat { body, .. } => {
                if let Some(lap) = self.laps.last_mut() {
                    *lap += 1;
                }
                self.pc = body as usize;
                return Ok(Stride::one(events));
            }
        }
        self.pc = pc + 1;
        Ok(Stride::one(events))
    }

    fn miniature(&self) -> Self {
        let hidden = self.stack.len().saturating_sub(6);
        let ends = self.stack.iter().take(3).chain(self.stack.iter().skip(3 + hidden));
        let memory = self.limits.memory.saturating_sub(hidden * size_of::<i32>());
        Self {
            code: Arc::clone(&self.code),
            stack: ends.copied().collect(),
            laps: self.laps.last().copied().into_iter().collect(),
            limits: Limits { memory, ..self.limits },
            ..*self
        }
    }

    fn narrate(&self, after: &Self, step: &Step) -> String {
        narrate::step(self, after, step)
    }
}

fn word(value: &Int) -> Result<i32, String> {
    fit(value, "a 32-bit value", i32::MIN..=i32::MAX)
}

#[inline(never)]
fn print(op: Op, top: Option<i32>, io: &mut Io) -> Result<Events, Stall> {
    match top {
        None => Ok(EMPTY_PRINT),
        Some(top) if op == Op::PrintNumber => io.print(top.to_string().as_bytes()).map(|()| Events::OUTPUT),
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
            frame: Frame::default(),
            stack: VecDeque::new(),
            laps: Vec::new(),
            limits,
        }
    }

    pub(crate) fn listing(&self) -> &Listing {
        &self.code.listing
    }

    pub(crate) fn op(&self, place: Place) -> Option<Op> {
        self.code.ops.get(place.index()).copied()
    }

    pub(crate) fn matrix(&self) -> Matrix {
        self.code.atlas.matrix(self.frame.orientation)
    }

    pub(crate) fn registers(&self) -> [i32; 2] {
        self.frame.registers
    }

    pub(crate) fn stack(&self) -> &VecDeque<i32> {
        &self.stack
    }

    pub(crate) fn laps(&self) -> &[u64] {
        &self.laps
    }

    #[inline(always)]
    pub(super) fn register(&self, register: Register) -> i32 {
        let [x, y] = self.frame.registers;
        if register == Register::X { x } else { y }
    }

    #[inline(always)]
    fn push(&mut self, value: i32) -> Result<(), Stall> {
        self.limits.check_memory((self.stack.len() + 1) * size_of::<i32>())?;
        self.stack.push_back(value);
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self, register: Register) -> Events {
        let Some(value) = self.stack.pop_back() else { return EMPTY_POP };
        let [x, y] = self.frame.registers;
        self.frame.registers = if register == Register::X { [value, y] } else { [x, value] };
        Events::NONE
    }
}

impl PartialEq for Spin4 {
    fn eq(&self, other: &Self) -> bool {
        (self.pc, self.frame, &self.stack) == (other.pc, other.frame, &other.stack)
    }
}

impl Machine for Spin4 {
    fn map(&self) -> &dyn Map {
        &self.code.listing
    }

    #[inline]
    fn place(&self) -> Place {
        Place::at(self.pc)
    }

    fn is_halted(&self) -> bool {
        self.pc >= self.code.ops.len()
    }

    fn footprint(&self) -> usize {
        self.stack.len() * size_of::<i32>() + size_of_val(&self.laps[..])
    }

    fn over(&self, direction: Direction) -> Option<Wire> {
        self.code.listing.over(self.pc, direction)
    }

    fn out(&self, direction: Direction) -> Option<Wire> {
        self.code.listing.out(self.pc, direction)
    }

    fn warnings(&self) -> &'static [Warning] {
        &WARNINGS
    }

    fn detour(&self, code: Source) -> Result<Box<dyn Engine>, Diagnostic> {
        let fresh = Self::new(parse::parse(code)?, self.limits);
        Ok(Box::new(Self { frame: self.frame, stack: self.stack.clone(), ..fresh }))
    }

    fn rejoin(&mut self, detour: &dyn Engine) {
        if let Some(Self { frame, stack, .. }) = detour.downcast() {
            (self.frame, self.stack) = (*frame, stack.clone());
        }
    }
}
