//! All that can pause one run, arranged so that the hot loop checks as little as it can.

use super::condition::TrackedCondition;
use super::endless::Candidate;
use crate::machine::expr::intervals::IntervalEvaluator;
use crate::machine::{
    Address, DynMachine, EvalContext, Events, FieldSet, Leap, Pause, StateView, StopCondition, Triggered,
};

/// The number of buckets that addresses are hashed into.
const FILTER_SIZE: usize = 1024;

/// A set of stop conditions, together with the state that the search for an endless loop is waiting for.
pub(crate) struct StopConditions {
    conditions: Vec<TrackedCondition>,
    /// The conditions that triggered at the latest check.
    triggered: Vec<Triggered>,
    /// The fields that conditions read at every step. A condition at an address does not count.
    watched_fields: FieldSet,
    /// The events that conditions wait for.
    caught_events: Events,
    /// Events that pause the run although no condition triggers, so that the caller can report them.
    reported_events: Events,
    /// The addresses of the conditions and of the candidate.
    addresses: Vec<Address>,
    /// Whether any of `addresses` is in each bucket. With it, ruling out an address costs the hot loop one load.
    filter: Box<[bool; FILTER_SIZE]>,
    /// A state that proves an endless loop if the run comes back to it.
    candidate: Option<Candidate>,
    /// Whether the run is being watched for an endless loop. A leap over one would hide it.
    is_proving: bool,
}

impl StopConditions {
    pub(crate) fn new(conditions: impl IntoIterator<Item = StopCondition>) -> Self {
        let mut set = Self {
            conditions: conditions.into_iter().map(TrackedCondition::new).collect(),
            triggered: Vec::new(),
            watched_fields: FieldSet::NONE,
            caught_events: Events::NONE,
            reported_events: Events::NONE,
            addresses: Vec::new(),
            filter: Box::new([false; FILTER_SIZE]),
            candidate: None,
            is_proving: false,
        };
        for tracked in &set.conditions {
            match &tracked.condition {
                StopCondition::At(..) => {}
                StopCondition::Event(events) => set.caught_events |= *events,
                // It triggers at every step at which it is true, even if that step has changed nothing that it reads.
                StopCondition::Holds(_) => set.watched_fields = FieldSet::ALL,
                reading @ (StopCondition::Rises(_) | StopCondition::Changes(_)) => {
                    set.watched_fields = set.watched_fields | reading.reads();
                }
            }
        }
        set.index_addresses();
        set
    }

    pub(crate) fn none() -> Self {
        Self::new([])
    }

    fn index_addresses(&mut self) {
        self.addresses = self.candidate.iter().map(Candidate::address).collect();
        for tracked in &self.conditions {
            if let StopCondition::At(address, _) = tracked.condition {
                self.addresses.push(address);
            }
        }
        self.filter.fill(false);
        for &address in &self.addresses {
            self.filter[bucket_of(address)] = true;
        }
    }

    /// Makes the run pause after any step that raises one of `events`.
    pub(crate) fn report_events(&mut self, events: Events) {
        self.reported_events = events;
    }

    pub(in crate::machine) fn reported_events(&self) -> Events {
        self.reported_events
    }

    /// Remembers `context` as the step before the first one to be checked.
    pub(crate) fn prime<S: StateView + ?Sized>(&mut self, context: EvalContext<'_, S>) {
        for tracked in &mut self.conditions {
            tracked.prime(context);
        }
    }

    /// Checks the step that raised `events` and led to `context`. Returns whether the run has to pause: because a
    /// condition triggered, an event is to be reported, or the candidate has come round again.
    #[inline(never)]
    pub(crate) fn check<S: DynMachine + ?Sized>(
        &mut self,
        context: EvalContext<'_, S>,
        events: Events,
    ) -> bool {
        self.triggered.clear();
        for (index, tracked) in self.conditions.iter_mut().enumerate() {
            if let Some(before) = tracked.check(context, events) {
                self.triggered.push(Triggered { index, before });
            }
        }
        let is_repeated = self.candidate.as_mut().is_some_and(|candidate| candidate.check(context.state));
        is_repeated || !self.triggered.is_empty() || events.intersects(self.reported_events)
    }

    /// Like [`StopConditions::check`], for a single step from the address `from` that was taken outside the hot loop.
    /// Returns the pause that the hot loop would have made.
    pub(crate) fn pause_after(
        &mut self,
        from: Address,
        events: Events,
        context: EvalContext<'_, dyn DynMachine>,
    ) -> Pause {
        if self.check(context, events) { Pause::Triggered(from, events) } else { Pause::OutOfBudget }
    }

    /// The conditions that triggered at the latest check.
    pub(crate) fn triggered(&self) -> &[Triggered] {
        &self.triggered
    }

    /// The last step such that, from `first_step` up to it, the step count makes no difference to any condition. Two
    /// laps of an endless loop within those steps trigger alike.
    pub(crate) fn depend_only_on_state_until(&self, first_step: u64) -> u64 {
        let holds_until = |last_step: u64| {
            let intervals = IntervalEvaluator::over_steps(first_step, last_step);
            self.conditions.iter().all(|tracked| tracked.condition.depends_only_on_state(intervals))
        };
        if holds_until(u64::MAX) {
            return u64::MAX;
        }
        let mut holds = first_step;
        let mut fails = u64::MAX;
        while fails - holds > 1 {
            let middle = holds.midpoint(fails);
            if holds_until(middle) {
                holds = middle;
            } else {
                fails = middle;
            }
        }
        holds
    }

    /// Ends the watch for an endless loop, so that one can be leapt over again.
    pub(crate) fn stop_proving(&mut self) {
        self.is_proving = false;
        self.set_candidate(None);
    }
}

/// What the hot loop and the fast paths ask.
impl StopConditions {
    pub(in crate::machine) fn watched_fields(&self) -> FieldSet {
        self.watched_fields
    }

    pub(in crate::machine) fn watched_events(&self) -> Events {
        self.caught_events | self.reported_events
    }

    #[inline(always)]
    pub(in crate::machine) fn addresses(&self) -> &[Address] {
        &self.addresses
    }

    /// Whether `address` may be one of [`StopConditions::addresses`]. For most others this is false.
    #[inline]
    pub(in crate::machine) fn may_stop_at(&self, address: Address) -> bool {
        self.filter[bucket_of(address)]
    }

    /// Whether a condition that reads fields would trigger at `context`, or has a new value to remember.
    #[inline(always)]
    pub(in crate::machine) fn needs_check<S: StateView>(&self, context: EvalContext<'_, S>) -> bool {
        for tracked in &self.conditions {
            if tracked.needs_check(context) {
                return true;
            }
        }
        false
    }

    /// About how much work one step takes together with its check, if a step alone takes 1.
    pub(in crate::machine) fn cost_per_step(&self) -> u64 {
        1 + self.conditions.iter().map(TrackedCondition::items_compared).sum::<usize>() as u64
    }

    /// Whether a check since the last call had to compare a large state.
    pub(in crate::machine) fn take_was_slow(&mut self) -> bool {
        self.candidate.as_mut().is_some_and(Candidate::take_was_slow)
    }

    /// Whether it is certain that nothing has to pause the run within `leap`, which `intervals` evaluates over.
    pub(in crate::machine) fn never_trigger_in(
        &self,
        leap: &dyn Leap,
        intervals: IntervalEvaluator<'_>,
    ) -> bool {
        !(self.is_proving && leap.is_endless())
            && self.conditions.iter().all(|tracked| tracked.condition.never_triggers_in(leap, intervals))
            && self.candidate.as_ref().is_none_or(|candidate| candidate.is_outside(leap))
    }
}

/// What the [`LoopDetector`](super::endless::LoopDetector) keeps here, so that the hot loop checks it too.
impl StopConditions {
    #[inline(always)]
    pub(in crate::machine) fn is_proving(&self) -> bool {
        self.is_proving
    }

    pub(super) fn start_proving(&mut self) {
        self.is_proving = true;
    }

    pub(super) fn candidate(&self) -> Option<&Candidate> {
        self.candidate.as_ref()
    }

    pub(super) fn set_candidate(&mut self, candidate: Option<Candidate>) {
        self.candidate = candidate;
        self.index_addresses();
    }
}

/// The bucket of the filter that `address` falls into. The upper half is mixed in, since a grid keeps its row there.
#[inline]
fn bucket_of(address: Address) -> usize {
    (address.0 ^ (address.0 >> 27)) as usize % FILTER_SIZE
}
