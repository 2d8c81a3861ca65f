//! What a fast path is allowed to do.

use std::ops::Range;

use crate::machine::expr::intervals::IntervalEvaluator;
use crate::machine::{Address, Events, FieldSet, Leap, StopConditions};

/// How far a fast path may go, and what it must not pass.
///
/// The hot loop checks the stop conditions only after the last of the steps that a fast path takes. So none of the
/// earlier steps may reach a stop's address, write a field that a condition reads, or raise a watched event.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    /// The number of steps that the run has taken.
    pub step: u64,
    /// The most steps that may be taken. It is at least 1.
    pub steps_left: u64,
    /// The work after which a fast path should return, so that the caller stays responsive.
    pub fuel: u64,
    /// The fields that conditions read at every step.
    pub watched_fields: FieldSet,
    pub watched_events: Events,
    /// The addresses at which the run has to be checked.
    pub stop_addresses: &'a [Address],
    pub(super) conditions: &'a StopConditions,
}

#[cfg(test)]
impl<'a> Budget<'a> {
    /// A budget for these `steps`, with nothing watched. `conditions` is empty.
    pub(crate) fn unwatched(conditions: &'a StopConditions, steps: Range<u64>) -> Self {
        Self {
            step: steps.start,
            steps_left: steps.end - steps.start,
            fuel: u64::MAX,
            watched_fields: FieldSet::NONE,
            watched_events: Events::NONE,
            stop_addresses: &[],
            conditions,
        }
    }
}

impl Budget<'_> {
    /// Whether a condition has to be checked after a step that writes `fields`. Every step also writes the step count.
    #[inline(always)]
    pub(crate) fn watches(&self, fields: FieldSet) -> bool {
        self.watched_fields.intersects(fields | FieldSet::STEP)
    }

    /// Whether the instructions with the indices `instructions` may run as one, if they write only `fields`.
    #[inline(always)]
    pub(crate) fn allows_instructions(&self, instructions: Range<usize>, fields: FieldSet) -> bool {
        let passed = instructions.start + 1..instructions.end;
        instructions.len() as u64 <= self.steps_left
            && !self.watches(fields)
            && !self.stop_addresses.iter().any(|address| passed.contains(&address.index()))
    }

    /// Whether it is certain that no condition triggers within `leap`. `printed` is the number of bytes of output so
    /// far, to which a leap adds none.
    pub(crate) fn allows_leap(&self, leap: &dyn Leap, printed: usize) -> bool {
        self.conditions.never_trigger_in(leap, IntervalEvaluator::over_leap(leap, self.step, printed))
    }

    /// Whether the run is being watched for a short endless loop. A fast path that counts work in its own way has to
    /// wait until this is over, or the proof would come at another step than it does in single steps.
    #[inline(always)]
    pub(crate) fn is_watching_for_short_loop(&self) -> bool {
        self.conditions.is_proving() && self.step < crate::machine::stops::endless::UNBROKEN_WATCH
    }
}
