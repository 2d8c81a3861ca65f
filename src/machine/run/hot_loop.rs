//! The loop that takes steps and checks the stop conditions after each.
//!
//! It is compiled for each language, each observer and each kind of check, so a run pays only for what it uses.

use std::sync::Arc;

use crate::machine::step::moves::MoveRecorder;
use crate::machine::step::profile::Profiler;
use crate::machine::{
    Address, Advance, Blocked, Budget, EvalContext, Events, Executable, FieldSet, Io, MoveLog, Observer,
    Profile, Semantics, StopConditions, Unobserved,
};

/// The fuel that a step costs if it raises [`Events::HEAVY`].
const HEAVY_COST: u64 = 1024;

/// How far one call of the loop may run. The loop updates `step` and `fuel`.
pub(crate) struct Slice {
    /// The number of steps that the run has taken.
    pub step: u64,
    /// The step to stop at.
    pub until: u64,
    /// The work that may be done. One unit is about one simple step.
    pub fuel: u64,
}

/// What the loop records about each step, if anything: where values moved, or how often each instruction ran.
pub(crate) enum Listener<'a> {
    None,
    Moves(&'a mut MoveLog),
    Counts(&'a mut Profile),
}

/// Why the loop returned.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// Nothing stopped the run, but the slice is over: it reached its last step, ran out of fuel, took a slow step, or
    /// was asked to pause after output.
    OutOfBudget,
    /// A condition triggered after the step from this address, which raised these events.
    Triggered(Address, Events),
    Blocked(Blocked),
}

impl From<Blocked> for Pause {
    fn from(blocked: Blocked) -> Self {
        if blocked == Blocked::Unfinished { Self::OutOfBudget } else { Self::Blocked(blocked) }
    }
}

/// Runs `machine` in the form of the loop that suits `conditions` and `listener`.
pub(super) fn run<M: Semantics>(
    machine: &mut M,
    io: &mut Io,
    slice: &mut Slice,
    conditions: &mut StopConditions,
    listener: Listener<'_>,
) -> Pause {
    let code = &*Arc::clone(machine.code());
    let has_addresses = !conditions.addresses().is_empty();
    let has_fields = conditions.watched_fields() != FieldSet::NONE;
    match listener {
        Listener::None => match (has_addresses, has_fields) {
            (false, false) => drive::<M, _, false, false>(machine, code, io, slice, conditions, Unobserved),
            (true, false) => drive::<M, _, true, false>(machine, code, io, slice, conditions, Unobserved),
            (false, true) => drive::<M, _, false, true>(machine, code, io, slice, conditions, Unobserved),
            (true, true) => drive::<M, _, true, true>(machine, code, io, slice, conditions, Unobserved),
        },
        Listener::Moves(log) => {
            drive::<M, _, true, true>(machine, code, io, slice, conditions, MoveRecorder::<M>::new(log))
        }
        Listener::Counts(profile) => {
            let profiler = Profiler { profile, map: code.map(), step: slice.step, has_branched: false };
            drive::<M, _, true, true>(machine, code, io, slice, conditions, profiler)
        }
    }
}

/// The loop itself. It looks for stops at addresses only if `CHECKS_ADDRESSES`, and evaluates the conditions that
/// read fields only if `CHECKS_FIELDS`.
#[inline(never)]
fn drive<M: Semantics, O: Observer, const CHECKS_ADDRESSES: bool, const CHECKS_FIELDS: bool>(
    machine: &mut M,
    code: &M::Code,
    io: &mut Io,
    slice: &mut Slice,
    conditions: &mut StopConditions,
    mut observer: O,
) -> Pause {
    let distance = slice.until.saturating_sub(slice.step);
    // In a machine that does not leap, each step burns one unit of fuel, so `steps_left` counts for both.
    let allowed_steps = if M::LEAPS { distance } else { distance.min(slice.fuel) };
    let last_step = slice.step + allowed_steps;
    let mut steps_left = allowed_steps;
    let mut fuel = slice.fuel;
    let watched_fields = if CHECKS_FIELDS { conditions.watched_fields() } else { FieldSet::NONE };
    let pausing_events = Events::OUTPUT.when(io.pauses_after_output);
    let watched_events = conditions.watched_events() | pausing_events | Events::HEAVY;
    let mut was_heavy = false;

    let pause = loop {
        if steps_left == 0 || (M::LEAPS && fuel == 0) {
            break Pause::OutOfBudget;
        }
        let from = machine.address();
        let budget = Budget {
            step: last_step - steps_left,
            steps_left,
            fuel,
            watched_fields,
            watched_events,
            stop_addresses: if CHECKS_ADDRESSES { conditions.addresses() } else { &[] },
            conditions,
        };
        let writes_watched_field = CHECKS_FIELDS && budget.watches(machine.next_writes(code));
        let advance = match machine.fast_forward(code, io, budget, &mut observer) {
            Some(advance) => advance,
            None => {
                let work = machine.work_of_step(code);
                match machine.step(code, io, &mut observer) {
                    Ok(events) => Advance { steps: 1, events, work },
                    Err(blocked) => break blocked.into(),
                }
            }
        };
        observer.end_advance(from, advance.steps);
        steps_left -= advance.steps;
        if M::LEAPS {
            fuel = fuel.saturating_sub(advance.work);
        }

        let context =
            || EvalContext { state: &*machine, step: last_step - steps_left, io, written: io.cursor.written };
        if advance.events.intersects(watched_events)
            || (CHECKS_ADDRESSES && conditions.may_stop_at(machine.address()))
            || (writes_watched_field && conditions.needs_check(context()))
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

    let fuel_left = if M::LEAPS { fuel } else { slice.fuel - (allowed_steps - steps_left) };
    slice.fuel = fuel_left.saturating_sub(if was_heavy { HEAVY_COST } else { 0 });
    slice.step = last_step - steps_left;
    pause
}
