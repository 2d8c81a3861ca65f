//! 90deg's state, and its step.

use std::cell::Cell;
use std::sync::Arc;

use super::code::Code;
use super::leap::CycleDetector;
use super::{Command, FIRE, dot};
use crate::machine::{
    Address, Advance, Blocked, Direction, Effect, Events, Field, Formula, Int, Io, Lineage, Machine,
    Observer, Semantics, Shape, Slot, StepPolicy, StopCondition, Term, fit,
};

// The indices of the fields.
pub(super) const PC: usize = 0;
pub(crate) const S: usize = 1;
pub(crate) const DOT: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Ninety {
    code: Arc<Code>,
    /// Never more than the number of commands.
    pc: usize,
    /// The target of the jump that ended the program, which can be any number.
    exit: Option<Int>,
    s: Vec<Int>,
    cycles: CycleDetector,
}

impl Semantics for Ninety {
    type Code = Code;

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("pc", |ninety, _| Some(ninety.exit.clone().unwrap_or(ninety.pc.into())))
            .settable(|ninety, _, value| {
                let last = ninety.commands().len().checked_sub(1).ok_or("the program has no commands")?;
                (ninety.pc, ninety.exit, ninety.cycles) =
                    (fit(value, "pc", 0..=last)?, None, CycleDetector::default());
                Ok(())
            }),
        Field::<Self>::new("s", Shape::List, |ninety, index| ninety.s.get(index).cloned())
            .with_length(|ninety| ninety.s.len())
            .settable(|ninety, index, value| {
                ninety.code.limits.admit(value)?;
                (ninety.s[index], ninety.cycles) = (value.clone(), CycleDetector::default());
                Ok(())
            })
            .with_lineage(Lineage::Sum)
            .unbounded(),
        Field::<Self>::number("dot", |ninety, _| ninety.command().map(|command| dot(&command.a, &ninety.s)))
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
        let command = code.commands.get(self.pc).ok_or(Blocked::Halted)?;
        let effort = Cell::new(0);
        let leap = self.cycles.try_leap(code, (self.pc, &mut self.s), policy, observer, &effort);
        let work = (code.work_of_step + heap_size(&self.s) as u64 / 16) * (1 + effort.get());
        if let Some(steps) = leap {
            return Ok(Advance { steps, events: Events::NONE, work });
        }
        let product = dot(&command.a, &self.s);
        observer.observe(|effects| self.report(command, &product, effects));
        let outcome =
            if product.is_zero() { self.go_to(self.pc + 1, code, io) } else { self.fire(command, code, io) };
        // The detector has noted a step that did not happen.
        outcome
            .map(|events| Advance { steps: 1, events, work })
            .inspect_err(|_| self.cycles = CycleDetector::default())
    }
}

impl Ninety {
    pub(super) fn new(code: Code, s: Vec<Int>) -> Self {
        Self { code: Arc::new(code), pc: 0, exit: None, s, cycles: CycleDetector::default() }
    }

    pub(crate) fn commands(&self) -> &[Command] {
        &self.code.commands
    }

    /// The command that runs next.
    pub(crate) fn command(&self) -> Option<&Command> {
        self.code.commands.get(self.pc)
    }

    pub(crate) fn component(&self, index: usize) -> String {
        self.code.component(index)
    }

    pub(crate) fn s(&self) -> &[Int] {
        &self.s
    }

    /// Reports the step that `command` is about to take.
    fn report(&self, command: &Command, product: &Int, effects: &mut impl Observer) {
        fn used(vector: &[Int]) -> impl Iterator<Item = usize> {
            (0..vector.len()).filter(|&index| !vector[index].is_zero())
        }
        used(&command.a).for_each(|index| effects.read(Slot::item(S, index), self.s[index].clone()));
        effects.read(Slot::of(DOT), product.clone());
        effects.add(Effect::Branch(!product.is_zero()));
        for index in used(&command.b).filter(|_| !product.is_zero()) {
            effects.write(Slot::item(S, index), self.s[index].clone(), &self.s[index] + &command.b[index]);
        }
    }

    #[inline(always)]
    fn fire(&mut self, command: &Command, code: &Code, io: &mut Io) -> Result<Events, Blocked> {
        if command.target.is_negative() {
            let message = format!("a jump to command {}", command.target.abridged(30));
            return Err(Blocked::fault(message, "targets count from 0; jump past the last command to halt"));
        }
        let mut widest = 0;
        for (component, change) in self.s.iter_mut().zip(&command.b).filter(|(_, change)| !change.is_zero()) {
            *component = &*component + change;
            widest = widest.max(component.bits());
        }
        let outcome = self.settle(command, widest, code, io);
        if outcome.is_err() {
            self.s
                .iter_mut()
                .zip(&command.b)
                .for_each(|(component, change)| *component = &*component - change);
        }
        outcome
    }

    /// The part of firing that can be blocked, once `b` has been added.
    #[inline(always)]
    fn settle(
        &mut self,
        command: &Command,
        widest: u64,
        code: &Code,
        io: &mut Io,
    ) -> Result<Events, Blocked> {
        code.limits.check_bits(widest)?;
        if widest >= u64::from(i64::BITS) {
            code.limits.check_memory(self.footprint())?;
        }
        let logged = if code.logs { self.print(io)? } else { Events::NONE };
        let events = self.go_to(command.target.to().unwrap_or(usize::MAX), code, io)?;
        if self.pc == code.commands.len() {
            self.exit = Some(command.target.clone());
        }
        Ok(FIRE | logged | events)
    }

    #[inline(always)]
    fn go_to(&mut self, pc: usize, code: &Code, io: &mut Io) -> Result<Events, Blocked> {
        let mut events = Events::NONE;
        self.pc = if pc < code.commands.len() {
            pc
        } else if code.wraps && code.commands.iter().any(|command| !dot(&command.a, &self.s).is_zero()) {
            0
        } else {
            events = if code.logs { events } else { self.print(io)? };
            code.commands.len()
        };
        Ok(events)
    }

    #[inline(never)]
    fn print(&self, io: &mut Io) -> Result<Events, Blocked> {
        io.print_numbers(&self.s, ["s = (", ", ", ")"]).map(|()| Events::OUTPUT)
    }
}

impl PartialEq for Ninety {
    fn eq(&self, other: &Self) -> bool {
        (self.pc, &self.exit, &self.s) == (other.pc, &other.exit, &other.s)
    }
}

impl Machine for Ninety {
    #[inline]
    fn address(&self) -> Address {
        Address::at(self.pc)
    }

    fn is_halted(&self) -> bool {
        self.command().is_none()
    }

    fn footprint(&self) -> usize {
        footprint(&self.s)
    }

    fn printed_slot(&self, text: &[u8]) -> Option<Slot> {
        let index = text.iter().filter(|&&byte| byte == b',').count();
        matches!(text.last()?, b'-' | b'0'..=b'9').then_some(Slot::item(S, index))
    }

    fn over(&self, _direction: Direction) -> Option<StopCondition> {
        Some(StopCondition::Changes(Term::Number(Formula::field(PC))))
    }

    fn out(&self, _direction: Direction) -> Option<StopCondition> {
        None
    }

    fn start(&self, io: &mut Io) {
        if self.is_halted() && !self.code.logs {
            // No step is refused here, so output beyond the limit is simply not kept.
            while self.print(io) == Err(Blocked::Unfinished) {}
        }
    }
}

pub(super) fn footprint(s: &[Int]) -> usize {
    size_of_val(s) + heap_size(s)
}

#[inline]
pub(super) fn heap_size(vector: &[Int]) -> usize {
    vector.iter().map(Int::heap_size).sum()
}
