//! 90deg's state, and the rule by which it steps.

use std::sync::Arc;

use super::code::Code;
use super::lap::LeapContext;
use super::leap::CycleDetector;
use super::{Command, FIRE, dot};
use crate::machine::{
    Address, Advance, Blocked, Budget, Direction, Effect, Events, Field, Formula, Int, Io, Lineage, Machine,
    Observer, Semantics, Shape, Slot, StopCondition, Term, fit,
};

// The indices of the fields in `FIELDS`.
pub(super) const PC: usize = 0;
pub(crate) const S: usize = 1;
pub(crate) const DOT: usize = 2;

/// Arithmetic on this many bytes of large numbers costs about as much as one simple step.
pub(super) const HEAP_BYTES_PER_WORK: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Ninety {
    code: Arc<Code>,
    /// The index of the next command. Once the program has halted, it is the number of commands.
    pc: usize,
    /// The target of the jump that ended the program, if one did. The field `pc` then shows it, however large it is.
    exit: Option<Int>,
    /// The state vector.
    s: Vec<Int>,
    cycles: CycleDetector,
}

impl Semantics for Ninety {
    type Code = Code;

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("pc", |ninety, _| Some(ninety.exit.clone().unwrap_or(ninety.pc.into())))
            .settable(|ninety, _, value| ninety.set_pc(value)),
        Field::<Self>::new("s", Shape::List, |ninety, index| ninety.s.get(index).cloned())
            .with_length(|ninety| ninety.s.len())
            .settable(Self::set_component)
            .with_lineage(Lineage::Sum)
            .unbounded(),
        Field::<Self>::number("dot", |ninety, _| ninety.command().map(|command| dot(&command.a, &ninety.s)))
            .derived(),
    ];
    const LEAPS: bool = true;

    fn code(&self) -> &Arc<Code> {
        &self.code
    }

    /// If `a · s` is 0, the next command follows. Otherwise the command fires: it adds `b` to `s` and jumps.
    #[inline(always)]
    fn step(&mut self, code: &Code, io: &mut Io, observer: &mut impl Observer) -> Result<Events, Blocked> {
        let command = code.commands.get(self.pc).ok_or(Blocked::Halted)?;
        let product = dot(&command.a, &self.s);
        observer.observe(|effects| self.report(command, &product, effects));
        if product.is_zero() { self.go_to(self.pc + 1, code, io) } else { self.fire(command, code, io) }
    }

    #[inline(always)]
    fn fast_forward<O: Observer>(
        &mut self,
        code: &Code,
        io: &mut Io,
        budget: Budget<'_>,
        observer: &mut O,
    ) -> Option<Advance> {
        let context = LeapContext::new(code, budget, io.printed());
        let steps = self.cycles.try_leap(self.pc, &mut self.s, &context, observer)?;
        Some(Advance { steps, events: Events::NONE, work: self.work_of_step(code) })
    }

    /// It includes the search for a leap that went before the step.
    #[inline(always)]
    fn work_of_step(&self, code: &Code) -> u64 {
        let work_of_command = code.work_of_command + (heap_size(&self.s) / HEAP_BYTES_PER_WORK) as u64;
        work_of_command * (1 + self.cycles.latest_effort())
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

    fn set_pc(&mut self, pc: &Int) -> Result<(), String> {
        let last = self.commands().len().checked_sub(1).ok_or("the program has no commands")?;
        self.pc = fit(pc, "pc", 0..=last)?;
        self.exit = None;
        self.cycles = CycleDetector::default();
        Ok(())
    }

    fn set_component(&mut self, index: usize, value: &Int) -> Result<(), String> {
        self.code.limits.admit(value)?;
        self.s[index] = value.clone();
        self.cycles = CycleDetector::default();
        Ok(())
    }

    /// Reports the step that `command` is about to take. `product` is its `a · s`.
    fn report(&self, command: &Command, product: &Int, effects: &mut impl Observer) {
        for (index, factor) in command.a.iter().enumerate() {
            if !factor.is_zero() {
                effects.read(Slot::item(S, index), self.s[index].clone());
            }
        }
        effects.read(Slot::of(DOT), product.clone());
        let fires = !product.is_zero();
        effects.add(Effect::Branch(fires));
        for (index, change) in command.b.iter().enumerate() {
            if fires && !change.is_zero() {
                effects.write(Slot::item(S, index), self.s[index].clone(), &self.s[index] + change);
            }
        }
    }

    /// Adds `b` to `s` and jumps. If that is blocked, `s` is put back.
    #[inline(always)]
    fn fire(&mut self, command: &Command, code: &Code, io: &mut Io) -> Result<Events, Blocked> {
        if command.target.is_negative() {
            let message = format!("a jump to command {}", command.target.abridged(30));
            return Err(Blocked::fault(message, "targets count from 0; jump past the last command to halt"));
        }
        let mut most_bits = 0;
        for (component, change) in self.s.iter_mut().zip(&command.b) {
            if !change.is_zero() {
                *component = &*component + change;
                most_bits = most_bits.max(component.bits());
            }
        }
        let outcome = self.finish_firing(command, most_bits, code, io);
        if outcome.is_err() {
            for (component, change) in self.s.iter_mut().zip(&command.b) {
                *component = &*component - change;
            }
        }
        outcome
    }

    /// The part of firing that can be blocked. `most_bits` is the size of the largest component that has changed.
    #[inline(always)]
    fn finish_firing(
        &mut self,
        command: &Command,
        most_bits: u64,
        code: &Code,
        io: &mut Io,
    ) -> Result<Events, Blocked> {
        code.limits.check_bits(most_bits)?;
        if most_bits >= u64::from(i64::BITS) {
            code.limits.check_memory(self.footprint())?;
        }
        let mut events = FIRE;
        if code.logs {
            events |= self.print(io)?;
        }
        events |= self.go_to(command.target.to().unwrap_or(usize::MAX), code, io)?;
        if self.pc == code.commands.len() {
            self.exit = Some(command.target.clone());
        }
        Ok(events)
    }

    /// Makes the command `pc` the next one. Past the last command, the program starts over or halts.
    #[inline(always)]
    fn go_to(&mut self, pc: usize, code: &Code, io: &mut Io) -> Result<Events, Blocked> {
        if pc < code.commands.len() {
            self.pc = pc;
            return Ok(Events::NONE);
        }
        if code.wraps && code.commands.iter().any(|command| !dot(&command.a, &self.s).is_zero()) {
            self.pc = 0;
            return Ok(Events::NONE);
        }
        let events = if code.logs { Events::NONE } else { self.print(io)? };
        self.pc = code.commands.len();
        Ok(events)
    }

    #[inline(never)]
    fn print(&self, io: &mut Io) -> Result<Events, Blocked> {
        io.print_numbers(&self.s, ["s = (", ", ", ")"])?;
        Ok(Events::OUTPUT)
    }
}

impl PartialEq for Ninety {
    fn eq(&self, other: &Self) -> bool {
        self.pc == other.pc && self.exit == other.exit && self.s == other.s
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

    fn goal_of_next(&self, _direction: Direction) -> Option<StopCondition> {
        Some(StopCondition::Changes(Term::Number(Formula::field(PC))))
    }

    fn goal_of_finish(&self, _direction: Direction) -> Option<StopCondition> {
        None
    }

    fn start(&self, io: &mut Io) {
        if self.is_halted() && !self.code.logs {
            // There is no step to block here, so a line that exceeds the output limit is dropped.
            while self.print(io) == Err(Blocked::Unfinished) {}
        }
    }
}

/// The bytes that the vector `s` takes.
pub(super) fn footprint(s: &[Int]) -> usize {
    size_of_val(s) + heap_size(s)
}

#[inline]
pub(super) fn heap_size(vector: &[Int]) -> usize {
    vector.iter().map(Int::heap_size).sum()
}
