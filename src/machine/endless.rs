//! Proving that a run will never end: its whole state comes round again with no input or output between.
//!
//! This is Brent's method on a duty cycle. Each time the work done has doubled, the state is kept as a
//! candidate, and for a short window it is compared whenever the machine is back at its address. Outside the
//! windows the machine runs unwatched, so a proof comes somewhat later and costs almost nothing.

use std::fmt;

use super::{Address, DynMachine, Leap, Pause, Snapshot, StopConditions};
use crate::source::count;

/// Work up to this is watched throughout, so that a short loop is caught at once.
const ALWAYS_WATCHED: u64 = 1 << 15;
/// The end of the last window that follows on from the one before.
pub(super) const WATCHED_STEPS: u64 = 2 * ALWAYS_WATCHED;
/// Beyond that, one part in so many is.
const DUTY: u64 = 64;
/// Copying or comparing so many bytes costs about a step.
const BYTES_PER_STEP: usize = 8;

/// The state at `step` is the state of `period` steps before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LoopProof {
    pub step: u64,
    pub period: u64,
}

impl fmt::Display for LoopProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (step, earlier, period) = (self.step, self.step - self.period, count(self.period, "step"));
        write!(f, "endless loop with a period of {period}: step {step} repeats step {earlier}")
    }
}

/// Runs a machine while looking for a [`LoopProof`].
#[derive(Default)]
pub(crate) struct LoopDetector {
    /// It watches far less, for a run that gets where it is going without a proof too.
    is_sparing: bool,
    work: u64,
    next_candidate: u64,
    window_end: u64,
    candidate_step: u64,
}

impl LoopDetector {
    pub(crate) fn new(is_sparing: bool) -> Self {
        Self { is_sparing, ..Self::default() }
    }

    /// Calls `advance`, which is [`Snapshot::run_on`] or its like, so that it also pauses on a proof.
    pub(crate) fn run(
        &mut self,
        snapshot: &mut Snapshot,
        conditions: &mut StopConditions,
        advance: impl FnOnce(u64, &mut Snapshot, &mut StopConditions) -> Pause,
    ) -> (Pause, Option<LoopProof>) {
        conditions.is_proving = true;
        self.update_candidate(snapshot, conditions);
        let boundary = if conditions.candidate().is_some() { self.window_end } else { self.next_candidate };
        let (work, cursor) = (snapshot.work, snapshot.cursor);
        let pause = advance(boundary.saturating_sub(self.work).max(1), snapshot, conditions);
        self.work += snapshot.work - work;

        if snapshot.cursor != cursor {
            conditions.set_candidate(None);
        }
        let is_repeated = matches!(pause, Pause::Triggered(..))
            && conditions.candidate().is_some_and(|candidate| candidate.is_repeated);
        (
            pause,
            is_repeated
                .then(|| LoopProof { step: snapshot.step, period: snapshot.step - self.candidate_step }),
        )
    }

    fn update_candidate(&mut self, snapshot: &Snapshot, conditions: &mut StopConditions) {
        let copy_cost = (snapshot.machine.footprint() / BYTES_PER_STEP) as u64;
        if self.work >= self.next_candidate {
            self.next_candidate = (self.work * 2).max(8);
            // A large state is copied only once the run has done a few times that much work.
            let is_affordable = copy_cost <= ALWAYS_WATCHED.max(self.work / 4);
            let window = (self.work / if self.is_sparing { 16 * DUTY } else { DUTY }).max(ALWAYS_WATCHED);
            self.window_end = (self.work + window).min(self.next_candidate);
            self.candidate_step = snapshot.step;
            conditions.set_candidate(
                is_affordable.then(|| Candidate::new(snapshot.machine.duplicate(), window * 4)),
            );
        } else if conditions
            .candidate()
            .is_some_and(|candidate| self.work >= self.window_end || candidate.compare_budget == 0)
        {
            conditions.set_candidate(None);
        }
    }
}

/// A state that the run may come back to.
pub(super) struct Candidate {
    machine: Box<dyn DynMachine>,
    fields: usize,
    /// The work that may still go into comparing states which only look alike.
    compare_budget: u64,
    is_repeated: bool,
}

impl Candidate {
    fn new(machine: Box<dyn DynMachine>, compare_budget: u64) -> Self {
        Self { fields: machine.names().len(), machine, compare_budget, is_repeated: false }
    }

    pub(super) fn address(&self) -> Address {
        self.machine.address()
    }

    pub(super) fn check<S: DynMachine + ?Sized>(&mut self, state: &S, was_slow: &mut bool) -> bool {
        let ends_alike = |field| {
            let length = state.length(field);
            let last = length.saturating_sub(1);
            length == self.machine.length(field) && state.read(field, last) == self.machine.read(field, last)
        };
        self.is_repeated = false;
        if state.address() == self.address() && self.compare_budget > 0 && (0..self.fields).all(ends_alike) {
            let cost = (state.footprint() / BYTES_PER_STEP / 8) as u64;
            self.compare_budget = self.compare_budget.saturating_sub(cost);
            *was_slow = cost > 1024;
            self.is_repeated = state.same_state(&*self.machine);
        }
        self.is_repeated
    }

    pub(super) fn is_outside(&self, leap: &dyn Leap) -> bool {
        let is_beyond = |field| {
            let mut values = self.machine.values(field).enumerate();
            values.any(|(index, value)| {
                leap.bounds(field, index).is_some_and(|bounds| !bounds.contains(&value))
            })
        };
        !leap.visits(self.address()) || (0..self.fields).any(is_beyond)
    }
}
