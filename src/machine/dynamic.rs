//! The hot loop, and the language-free form of a machine that it lets others hold.
//!
//! The language is dispatched on once for a batch of steps: the loop is compiled for each machine and
//! for each level of checking.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use super::condition::CheckLevel;
use super::endless::WATCHED_STEPS;
use super::moves::MoveRecorder;
use super::profile::Profiler;
use super::{
    Address, Alias, Allowance, Blocked, Effects, EvalContext, Events, Executable, FieldInfo, FieldSet, Int,
    Io, Leap, Machine, MoveLog, Observer, Profile, Semantics, SingleSteps, Slot, SourceMap, StepPolicy,
    StopConditions, Unobserved,
};
use crate::source::Position;

/// A machine's state, by the index of a field and of an item in it.
pub(crate) trait StateView {
    fn read(&self, field: usize, index: usize) -> Option<Int>;
    fn length(&self, field: usize) -> usize;
}

/// A machine of any language.
pub(crate) trait DynMachine: Machine + StateView {
    fn executable(&self) -> Arc<dyn Executable>;
    fn map(&self) -> &dyn SourceMap;

    fn names(&self) -> Vec<FieldInfo>;
    fn write(&mut self, field: usize, index: usize, value: &Int) -> Result<(), String>;
    fn slot(&self, field: usize, index: usize) -> Slot;
    fn is_growable(&self, field: usize) -> bool;
    fn push(&mut self, field: usize, value: &Int) -> Result<(), String>;
    fn pop(&mut self, field: usize) -> Result<(), String>;

    fn duplicate(&self) -> Box<dyn DynMachine>;

    fn same_state(&self, other: &dyn DynMachine) -> bool;

    /// Takes exactly one step, by no fast path.
    fn step_once(&mut self, io: &mut Io, effects: &mut Effects) -> Result<Events, Blocked>;
    /// Runs until `budget` is spent, a condition triggers or the machine is blocked.
    fn run(
        &mut self,
        io: &mut Io,
        budget: &mut Budget,
        conditions: &mut StopConditions,
        listener: Listener<'_>,
    ) -> Pause;
}

/// What a run keeps of its steps.
pub(crate) enum Listener<'a> {
    None,
    Moves(&'a mut MoveLog),
    Counts(&'a mut Profile),
}

impl dyn DynMachine {
    pub(crate) fn downcast<M: Machine>(&self) -> Option<&M> {
        (self as &dyn Any).downcast_ref()
    }

    pub(crate) fn next_address(&self) -> Option<Address> {
        (!self.is_halted()).then(|| self.address())
    }

    pub(crate) fn next_position(&self) -> Option<Position> {
        self.map().position(self.next_address()?)
    }

    pub(crate) fn field(&self, name: &str) -> Option<usize> {
        self.names().iter().position(|field| field.text == name)
    }

    /// One value, as an expression names it.
    pub(crate) fn name_of(&self, slot: Slot) -> String {
        let code = self.executable();
        Alias::find(code.aliases().unwrap_or_default(), slot)
            .map_or_else(|| self.names()[slot.field].item(slot.index), String::from)
    }

    /// Gives a list other items. A failure can leave that half done.
    pub(crate) fn replace(&mut self, field: usize, values: &[Int]) -> Result<(), String> {
        let length = self.length(field);
        if self.is_growable(field) {
            (0..length).try_for_each(|_| self.pop(field))?;
            return values.iter().try_for_each(|value| self.push(field, value));
        }
        // Writing comes first, so that a field which cannot be set says so.
        values
            .iter()
            .take(length)
            .enumerate()
            .try_for_each(|(index, value)| self.write(field, index, value))?;
        if values.len() != length {
            return Err(format!(
                "`{}` holds {length} values, not {}",
                self.names()[field].text,
                values.len()
            ));
        }
        Ok(())
    }

    pub(crate) fn values(&self, field: usize) -> impl Iterator<Item = Int> {
        (0..self.length(field)).filter_map(move |index| self.read(field, index))
    }
}

/// How far a run may go, counted down as it goes.
pub(crate) struct Budget {
    pub step: u64,
    pub until: u64,
    /// Roughly, the work of so many single steps.
    pub fuel: u64,
}

/// Why a run paused.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// It reached the step that it was asked to, or ran out of fuel.
    OutOfBudget,
    /// A condition triggered after the step from this address.
    Triggered(Address, Events),
    Blocked(Blocked),
}

impl From<Blocked> for Pause {
    fn from(blocked: Blocked) -> Self {
        if blocked == Blocked::Unfinished { Self::OutOfBudget } else { Self::Blocked(blocked) }
    }
}

impl<M: Semantics> StateView for M {
    #[inline]
    fn read(&self, field: usize, index: usize) -> Option<Int> {
        (M::FIELDS.get(field)?.read)(self, index)
    }

    fn length(&self, field: usize) -> usize {
        (M::FIELDS[field].length)(self)
    }
}

impl<M: Semantics> DynMachine for M {
    fn executable(&self) -> Arc<dyn Executable> {
        self.code().clone()
    }

    fn map(&self) -> &dyn SourceMap {
        self.code().map()
    }

    fn names(&self) -> Vec<FieldInfo> {
        M::FIELDS.iter().map(|field| field.name).collect()
    }

    fn write(&mut self, field: usize, index: usize, value: &Int) -> Result<(), String> {
        let (name, length) = (M::FIELDS[field].name.text, self.length(field));
        let write = M::FIELDS[field].write.ok_or_else(|| format!("`{name}` cannot be set"))?;
        if index >= length {
            return Err(format!("index {index} is out of range: `{name}` has length {length}"));
        }
        write(self, index, value)
    }

    fn slot(&self, field: usize, index: usize) -> Slot {
        self.locate(field, index)
    }

    fn is_growable(&self, field: usize) -> bool {
        M::FIELDS[field].push.is_some()
    }

    fn push(&mut self, field: usize, value: &Int) -> Result<(), String> {
        M::FIELDS[field].push.ok_or("only a stack can grow")?(self, value)
    }

    fn pop(&mut self, field: usize) -> Result<(), String> {
        if self.length(field) == 0 {
            return Err(format!("the {} is empty", M::FIELDS[field].name.text));
        }
        M::FIELDS[field].pop.ok_or("only a stack can shrink")?(self);
        Ok(())
    }

    fn duplicate(&self) -> Box<dyn DynMachine> {
        Box::new(self.clone())
    }

    fn same_state(&self, other: &dyn DynMachine) -> bool {
        other.downcast() == Some(self)
    }

    fn step_once(&mut self, io: &mut Io, effects: &mut Effects) -> Result<Events, Blocked> {
        let code = Arc::clone(self.code());
        self.step(&code, io, &SingleSteps, effects).map(|advance| advance.events)
    }

    fn run(
        &mut self,
        io: &mut Io,
        budget: &mut Budget,
        conditions: &mut StopConditions,
        listener: Listener<'_>,
    ) -> Pause {
        let code = Arc::clone(self.code());
        budget.until = budget.until.min(conditions.settle(budget.step));
        match (listener, conditions.check_level()) {
            (Listener::None, CheckLevel::Events) => {
                drive::<M, _, false, false>(self, &code, io, budget, conditions, Unobserved)
            }
            (Listener::None, CheckLevel::Addresses) => {
                drive::<M, _, true, false>(self, &code, io, budget, conditions, Unobserved)
            }
            (Listener::None, CheckLevel::EveryStep) => {
                drive::<M, _, true, true>(self, &code, io, budget, conditions, Unobserved)
            }
            (Listener::Moves(log), _) => drive::<M, _, true, true>(
                self,
                &code,
                io,
                budget,
                conditions,
                MoveRecorder::<M>(log, PhantomData),
            ),
            (Listener::Counts(profile), _) => {
                let profiler = Profiler { profile, map: code.map(), step: budget.step, has_branched: false };
                drive::<M, _, true, true>(self, &code, io, budget, conditions, profiler)
            }
        }
    }
}

#[inline(never)]
fn drive<M: Semantics, O: Observer, const ADDRESSES: bool, const EVERY_STEP: bool>(
    machine: &mut M,
    code: &M::Code,
    io: &mut Io,
    budget: &mut Budget,
    conditions: &mut StopConditions,
    mut observer: O,
) -> Pause {
    let distance = budget.until.saturating_sub(budget.step);
    // Without leaps, steps are fuel, and one counter serves for both.
    let allowed = if M::LEAPS { distance } else { distance.min(budget.fuel) };
    let (end, mut room, mut fuel) = (budget.step + allowed, allowed, budget.fuel);
    let pausing_events = Events::OUTPUT.when(io.pauses_after_output);
    let watched_events = conditions.events() | pausing_events | Events::HEAVY;
    let mut was_heavy = false;

    let pause = loop {
        if room == 0 || (M::LEAPS && fuel == 0) {
            break Pause::OutOfBudget;
        }
        let from = machine.address();
        let is_watched = EVERY_STEP && conditions.watch(machine.next_writes(code));
        let policy = ConditionPolicy::<ADDRESSES, EVERY_STEP> {
            conditions,
            room,
            end,
            fuel,
            has_printed: io.cursor.written > 0,
            is_observed: O::IS_LISTENING,
            watched_events,
        };
        let advance = match machine.step(code, io, &policy, &mut observer) {
            Ok(advance) => advance,
            Err(blocked) => break blocked.into(),
        };
        observer.end_advance(from, advance.steps);
        room -= advance.steps;
        if M::LEAPS {
            fuel = fuel.saturating_sub(advance.work);
        }

        let has_event = advance.events.intersects(watched_events);
        let context = || EvalContext { state: &*machine, step: end - room, io, written: io.cursor.written };
        if has_event
            || (ADDRESSES && conditions.may_stop_at(machine.address()))
            || (is_watched && conditions.may_trigger(context()))
        {
            if conditions.check(context(), advance.events) {
                break Pause::Triggered(from, advance.events);
            }
            was_heavy = advance.events.contains(Events::HEAVY) || conditions.take_was_slow();
            if was_heavy || advance.events.intersects(pausing_events) {
                break Pause::OutOfBudget;
            }
        }
    };

    const HEAVY_COST: u64 = 1024;
    let left = if M::LEAPS { fuel } else { budget.fuel - (allowed - room) };
    budget.fuel = left.saturating_sub(if was_heavy { HEAVY_COST } else { 0 });
    budget.step = end - room;
    pause
}

/// The policy that passes none of a set of conditions.
struct ConditionPolicy<'a, const ADDRESSES: bool, const EVERY_STEP: bool> {
    conditions: &'a StopConditions,
    room: u64,
    end: u64,
    fuel: u64,
    has_printed: bool,
    is_observed: bool,
    watched_events: Events,
}

impl<const ADDRESSES: bool, const EVERY_STEP: bool> StepPolicy
    for ConditionPolicy<'_, ADDRESSES, EVERY_STEP>
{
    #[inline]
    fn room(&self) -> u64 {
        self.room
    }

    #[inline]
    fn may_fuse(&self, first: usize, length: usize, writes: FieldSet) -> bool {
        !(self.is_observed || (EVERY_STEP && self.conditions.watch(writes)))
            && length as u64 <= self.room
            && !(ADDRESSES && self.conditions.stops_within(first + 1..first + length))
    }

    #[inline(always)]
    fn ignores(&self, events: Events) -> bool {
        !self.watched_events.intersects(events)
    }

    fn may_leap(&self, leap: &dyn Leap) -> bool {
        self.conditions.never_trigger_in(leap, self.end - self.room, self.has_printed)
    }

    #[inline(always)]
    fn allowance(&self) -> Option<Allowance<'_>> {
        let Self { conditions, room, fuel, .. } = *self;
        let step = self.end - room;
        // The proof of a short loop comes at the same step as it does in single steps.
        let is_early_proof = conditions.is_proving && step < WATCHED_STEPS;
        (!is_early_proof && !self.has_printed).then_some(Allowance { conditions, step, room, fuel })
    }
}
