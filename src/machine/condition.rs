//! What can stop a run. A condition looks only at the states on both sides of a step, so it
//! triggers on the same steps whichever way time is searched.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::bounds::IntervalEvaluator;
use super::endless::Candidate;
use super::guard::Guard;
use super::settle::FEWEST_STEPS;
use super::{
    Address, DynMachine, EvalContext, Events, FieldSet, Formula, Leap, Pause, Sample, StateView,
    SymbolicState, Term,
};

const FILTER_SIZE: usize = 1024;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StopCondition {
    /// The instruction at this address is next, and the condition holds.
    At(Address, Option<Formula>),
    /// The condition turned from false to true.
    Rises(Formula),
    Holds(Formula),
    Changes(Term),
    Event(Events),
}

impl StopCondition {
    fn reads(&self) -> FieldSet {
        match self {
            Self::At(_, condition) => condition.iter().map(Formula::reads).collect(),
            Self::Rises(formula) | Self::Holds(formula) => formula.reads(),
            Self::Changes(term) => term.reads(),
            Self::Event(_) => FieldSet::NONE,
        }
    }

    fn settled(&self, step: u64, last: &mut u64) -> Self {
        match self {
            Self::At(address, Some(condition)) => Self::At(*address, Some(condition.settled(step, last))),
            Self::Rises(formula) => Self::Rises(formula.settled(step, last)),
            Self::Changes(Term::Number(formula)) => Self::Changes(Term::Number(formula.settled(step, last))),
            other => other.clone(),
        }
    }
}

/// A set of conditions, with what each remembers of the step before.
pub(crate) struct StopConditions {
    conditions: Vec<Tracked>,
    /// The index of each condition that triggered on the latest step, with the value that it had before.
    triggered: Vec<(usize, Sample)>,
    events: Events,
    /// Events that pause the run although no condition triggers.
    pub reported_events: Events,
    addresses: Vec<Address>,
    /// False for most addresses that have no condition, so that the hot loop pays one load for them all.
    filter: Box<[bool; FILTER_SIZE]>,
    /// Only a step that writes one of these can matter away from those addresses.
    reads: FieldSet,
    /// The steps from which the settled conditions hold for the next.
    settled_for: Range<u64>,
    /// Differs from that of any set that stands otherwise.
    version: u64,
    was_slow: bool,
    candidate: Option<Candidate>,
    /// An endless loop is to be found, so none may be leapt over.
    pub(super) is_proving: bool,
}

struct Tracked {
    condition: StopCondition,
    /// The same for the time being, with less to read.
    settled: StopCondition,
    held: bool,
    value: Sample,
}

/// How often the conditions have to be checked.
pub(super) enum CheckLevel {
    Events,
    Addresses,
    EveryStep,
}

impl StopConditions {
    pub(crate) fn new(conditions: impl IntoIterator<Item = StopCondition>) -> Self {
        let mut set = Self {
            conditions: conditions
                .into_iter()
                .map(|condition| Tracked {
                    settled: condition.clone(),
                    condition,
                    held: false,
                    value: Sample::None,
                })
                .collect(),
            triggered: Vec::new(),
            events: Events::NONE,
            reported_events: Events::NONE,
            addresses: Vec::new(),
            filter: Box::new([false; FILTER_SIZE]),
            reads: FieldSet::NONE,
            settled_for: 0..u64::MAX,
            version: 0,
            was_slow: false,
            candidate: None,
            is_proving: false,
        };
        if set.read_the_step() {
            set.settled_for = 0..0;
        }
        set.index();
        set
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    /// The pause that a single step leads to, now that the machine stands at `context`.
    pub(crate) fn pause_after(
        &mut self,
        from: Address,
        events: Events,
        context: EvalContext<'_, dyn DynMachine>,
    ) -> Pause {
        if self.check(context, events) { Pause::Triggered(from, events) } else { Pause::OutOfBudget }
    }

    pub(crate) fn none() -> Self {
        Self::new([])
    }

    fn index(&mut self) {
        (self.events, self.reads) = (Events::NONE, FieldSet::NONE);
        self.addresses = self.candidate.iter().map(Candidate::address).collect();
        for tracked in &self.conditions {
            match tracked.settled {
                StopCondition::At(address, _) => self.addresses.push(address),
                StopCondition::Event(events) => self.events |= events,
                StopCondition::Holds(_) => self.reads = FieldSet::ALL,
                StopCondition::Rises(_) | StopCondition::Changes(_) => {
                    self.reads = self.reads | tracked.settled.reads()
                }
            }
        }
        self.version = if self.is_empty() && self.candidate.is_none() { 0 } else { new_version() };
        self.filter.fill(false);
        for &address in &self.addresses {
            self.filter[slot(address)] = true;
        }
    }

    /// Gets ready for a run from `step`, and gives the last step that this holds for.
    pub(super) fn settle(&mut self, step: u64) -> u64 {
        if !self.settled_for.contains(&step) && step < u64::MAX {
            let (mut last, mut has_changed) = (u64::MAX, false);
            for tracked in &mut self.conditions {
                has_changed |=
                    std::mem::replace(&mut tracked.settled, tracked.condition.settled(step, &mut last))
                        != tracked.settled;
            }
            // What is about to change may last once it has.
            if self.conditions.iter().any(|tracked| tracked.settled.reads().intersects(FieldSet::STEP)) {
                last = last.min(step.saturating_add(2 * FEWEST_STEPS + step / 16));
            }
            self.settled_for = step..last;
            if has_changed {
                self.index();
            }
        }
        self.settled_for.end
    }

    /// Makes `context` the step before the first one checked.
    pub(crate) fn prime<S: StateView + ?Sized>(&mut self, context: EvalContext<'_, S>) {
        for tracked in &mut self.conditions {
            self.version = new_version();
            match &tracked.condition {
                StopCondition::Rises(condition) => tracked.held = condition.holds(context),
                StopCondition::Changes(term) => tracked.value = term.sample(context),
                StopCondition::At(..) | StopCondition::Holds(_) | StopCondition::Event(_) => {}
            }
        }
    }

    /// Looks at the step that led to `context`, and says whether anything triggered.
    #[inline(never)]
    pub(crate) fn check<S: DynMachine + ?Sized>(
        &mut self,
        context: EvalContext<'_, S>,
        events: Events,
    ) -> bool {
        self.triggered.clear();
        let address = Some(context.state.address()).filter(|_| !context.state.is_halted());
        for (index, tracked) in self.conditions.iter_mut().enumerate() {
            let mut before = Sample::None;
            let trips = match &tracked.condition {
                StopCondition::At(at, condition) => {
                    Some(*at) == address && condition.as_ref().is_none_or(|it| it.holds(context))
                }
                StopCondition::Rises(condition) => {
                    let held = std::mem::replace(&mut tracked.held, condition.holds(context));
                    if tracked.held != held {
                        self.version = new_version();
                    }
                    tracked.held && !held
                }
                StopCondition::Holds(condition) => condition.holds(context),
                StopCondition::Changes(term) if term.is_unchanged(&tracked.value, context) => false,
                StopCondition::Changes(term) => {
                    before = std::mem::replace(&mut tracked.value, term.sample(context));
                    self.version = new_version();
                    true
                }
                StopCondition::Event(wanted) => events.intersects(*wanted),
            };
            if trips {
                self.triggered.push((index, before));
            }
        }
        let is_repeated = self
            .candidate
            .as_mut()
            .is_some_and(|candidate| candidate.check(context.state, &mut self.was_slow));
        is_repeated || !self.triggered.is_empty() || events.intersects(self.reported_events)
    }

    /// Whether a condition that reads the state has anything to trigger on or to remember.
    #[inline(always)]
    pub(super) fn may_trigger<S: StateView>(&self, context: EvalContext<'_, S>) -> bool {
        for tracked in &self.conditions {
            let may_trigger = match &tracked.settled {
                StopCondition::Rises(condition) | StopCondition::Holds(condition) => {
                    condition.holds(context) != tracked.held
                }
                StopCondition::Changes(term) => !term.is_unchanged(&tracked.value, context),
                StopCondition::At(..) | StopCondition::Event(_) => false,
            };
            if may_trigger {
                return true;
            }
        }
        false
    }

    /// Makes a trace assume that at this state, at `address`, nothing triggers and nothing is to be remembered.
    pub(crate) fn guard(&self, address: Address, state: &mut impl SymbolicState) {
        let mut guard = Guard(state);
        for tracked in &self.conditions {
            match &tracked.settled {
                StopCondition::At(at, Some(condition)) if *at == address => {
                    guard.require_truth(condition, false)
                }
                StopCondition::Rises(condition) | StopCondition::Holds(condition) => {
                    guard.require_truth(condition, tracked.held)
                }
                StopCondition::Changes(term) => guard.require_sample(term, &tracked.value),
                StopCondition::At(..) | StopCondition::Event(_) => {}
            }
        }
    }

    /// Whether every arrival at `address` has to be looked at, so that no trace can pass it.
    pub(crate) fn always_stop_at(&self, address: Address) -> bool {
        let is_here =
            |tracked: &Tracked| matches!(tracked.condition, StopCondition::At(at, None) if at == address);
        self.may_stop_at(address)
            && (self.conditions.iter().any(is_here)
                || self.candidate.as_ref().is_some_and(|it| it.address() == address))
    }

    /// What [`StopConditions::guard`] records is the same for as long as this is.
    pub(crate) fn version(&self) -> u64 {
        self.version
    }

    pub(crate) fn addresses(&self) -> &[Address] {
        &self.addresses
    }

    /// Whether a step that writes these has to be looked at, wherever it ends.
    #[inline(always)]
    pub(crate) fn watch(&self, written: FieldSet) -> bool {
        self.reads.intersects(written | FieldSet::STEP)
    }

    pub(crate) fn triggered(&self) -> &[(usize, Sample)] {
        &self.triggered
    }

    /// Whether any condition can tell apart two steps that have the same state.
    pub(crate) fn read_the_step(&self) -> bool {
        self.conditions.iter().any(|tracked| tracked.condition.reads().intersects(FieldSet::STEP))
    }

    /// The last step up to which, from `step` on, the conditions depend on nothing but the state.
    pub(crate) fn steady_until(&self, step: u64) -> Option<u64> {
        let mut last = u64::MAX;
        let mut timed =
            self.conditions.iter().filter(|tracked| tracked.condition.reads().intersects(FieldSet::STEP));
        timed
            .all(|tracked| !tracked.condition.settled(step, &mut last).reads().intersects(FieldSet::STEP))
            .then_some(last)
    }

    /// About how many steps' work it takes to check one step.
    pub(super) fn cost(&self) -> u64 {
        let cost =
            |tracked: &Tracked| if let Sample::List(items) = &tracked.value { items.len() as u64 } else { 0 };
        1 + self.conditions.iter().map(cost).sum::<u64>()
    }

    pub(super) fn check_level(&self) -> CheckLevel {
        match (self.reads != FieldSet::NONE, self.addresses.is_empty()) {
            (true, _) => CheckLevel::EveryStep,
            (false, false) => CheckLevel::Addresses,
            (false, true) => CheckLevel::Events,
        }
    }

    pub(crate) fn events(&self) -> Events {
        self.events | self.reported_events
    }

    #[inline]
    pub(super) fn may_stop_at(&self, address: Address) -> bool {
        self.filter[slot(address)]
    }

    #[inline]
    pub(super) fn stops_within(&self, addresses: Range<usize>) -> bool {
        self.addresses.iter().any(|address| addresses.contains(&address.index()))
    }

    /// Whether the latest check was slow.
    pub(super) fn take_was_slow(&mut self) -> bool {
        std::mem::take(&mut self.was_slow)
    }

    pub(super) fn candidate(&self) -> Option<&Candidate> {
        self.candidate.as_ref()
    }

    /// Forgets the search for an endless loop, so that one can be leapt over again.
    pub(crate) fn stop_proving(&mut self) {
        self.is_proving = false;
        self.set_candidate(None);
    }

    pub(super) fn set_candidate(&mut self, candidate: Option<Candidate>) {
        self.candidate = candidate;
        self.index();
    }

    /// Whether it is certain that nothing triggers within `leap`.
    pub(super) fn never_trigger_in(&self, leap: &dyn Leap, first_step: u64, has_printed: bool) -> bool {
        let intervals = IntervalEvaluator { leap, first_step, has_printed };
        let never = |condition: &Formula| intervals.truth(condition) == Some(false);
        let never_triggers = |tracked: &Tracked| match &tracked.condition {
            StopCondition::At(address, condition) => {
                !leap.visits(*address) || condition.as_ref().is_some_and(never)
            }
            StopCondition::Rises(condition) => intervals.truth(condition).is_some(),
            StopCondition::Holds(condition) => never(condition),
            StopCondition::Changes(term) => intervals.is_constant(term),
            StopCondition::Event(events) => !leap.events().intersects(*events),
        };
        !(self.is_proving && leap.is_endless())
            && self.conditions.iter().all(never_triggers)
            && self.candidate.as_ref().is_none_or(|candidate| candidate.is_outside(leap))
    }
}

fn new_version() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

/// Folds in the upper half, where a grid keeps its row.
#[inline]
fn slot(address: Address) -> usize {
    (address.0 ^ (address.0 >> 27)) as usize % FILTER_SIZE
}
