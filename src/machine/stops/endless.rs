//! Proving that a run will never end: its whole state comes round again, with no input or output in between.
//!
//! This is Brent's method, run part of the time. Whenever the work done has doubled, a copy of the state becomes the
//! candidate. For a short window after that, the state is compared with the candidate each time that the machine is
//! back at its address. Between windows the machine runs unwatched. So a proof comes some laps late, but costs almost
//! nothing.

use std::fmt;

use crate::machine::{Address, DynMachine, Leap, Pause, Snapshot, StopConditions};
use crate::source::count;

/// No window is shorter than this much work.
const SHORTEST_WINDOW: u64 = 1 << 15;
/// Up to this much work, each window lasts until the next begins, so a short loop is caught at once.
pub(in crate::machine) const UNBROKEN_WATCH: u64 = 2 * SHORTEST_WINDOW;
/// After that, a window lasts for the work done so far divided by this.
const WINDOW_DIVISOR: u64 = 64;
/// The divisor of [`LoopDetector::sparing`].
const SPARING_WINDOW_DIVISOR: u64 = 16 * WINDOW_DIVISOR;
/// Copying this many bytes costs about as much as one step.
const BYTES_COPIED_PER_STEP: usize = 8;
/// Comparing this many bytes costs about as much as one step.
const BYTES_COMPARED_PER_STEP: usize = 64;
/// After a comparison that costs more work than this, the hot loop returns, so that its caller stays responsive.
const SLOW_COMPARISON: u64 = 1024;

/// The state at `step` is the same as it was `period` steps earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LoopProof {
    pub step: u64,
    pub period: u64,
}

impl LoopProof {
    /// The earlier of the two steps that have the same state.
    pub(crate) fn start(self) -> u64 {
        self.step - self.period
    }
}

impl fmt::Display for LoopProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let period = count(self.period, "step");
        write!(f, "endless loop with a period of {period}: step {} repeats step {}", self.step, self.start())
    }
}

/// Looks for a [`LoopProof`] while a machine runs.
pub(crate) struct LoopDetector {
    window_divisor: u64,
    /// The work that the machine has done under this detector.
    work: u64,
    /// The work at which the next candidate is taken.
    next_candidate: u64,
    /// The work at which the present candidate is dropped.
    window_end: u64,
    /// The step at which the present candidate was taken.
    candidate_step: u64,
}

impl Default for LoopDetector {
    fn default() -> Self {
        Self { window_divisor: WINDOW_DIVISOR, work: 0, next_candidate: 0, window_end: 0, candidate_step: 0 }
    }
}

impl LoopDetector {
    /// A detector with far shorter windows, for a run that reaches its goal in good time without a proof too.
    pub(crate) fn sparing() -> Self {
        Self { window_divisor: SPARING_WINDOW_DIVISOR, ..Self::default() }
    }

    /// Runs `snapshot` for one slice, and returns why it paused and any proof that it has reached.
    ///
    /// `run_slice` does the running, as [`Snapshot::run_with_fuel`] does. Its first argument is the most fuel to burn. The
    /// candidate is kept in `conditions`, so each call has to pass the same set.
    pub(crate) fn run(
        &mut self,
        snapshot: &mut Snapshot,
        conditions: &mut StopConditions,
        run_slice: impl FnOnce(u64, &mut Snapshot, &mut StopConditions) -> Pause,
    ) -> (Pause, Option<LoopProof>) {
        conditions.start_proving();
        self.update_candidate(snapshot, conditions);
        let boundary = if conditions.candidate().is_some() { self.window_end } else { self.next_candidate };
        let work_before = snapshot.work;
        let cursor_before = snapshot.cursor;
        let pause = run_slice(boundary.saturating_sub(self.work).max(1), snapshot, conditions);
        self.work += snapshot.work - work_before;

        // A loop that reads or prints is not proved endless.
        if snapshot.cursor != cursor_before {
            conditions.set_candidate(None);
        }
        let is_repeated = matches!(pause, Pause::Triggered(..))
            && conditions.candidate().is_some_and(|candidate| candidate.is_repeated);
        let proof = is_repeated
            .then(|| LoopProof { step: snapshot.step, period: snapshot.step - self.candidate_step });
        (pause, proof)
    }

    /// Takes a new candidate if one is due, or drops the old one if its window is over.
    fn update_candidate(&mut self, snapshot: &Snapshot, conditions: &mut StopConditions) {
        if self.work >= self.next_candidate {
            let window = (self.work / self.window_divisor).max(SHORTEST_WINDOW);
            self.next_candidate = (self.work * 2).max(8);
            self.window_end = (self.work + window).min(self.next_candidate);
            self.candidate_step = snapshot.step;
            // A large state is copied only once the run has done a few times as much work as the copy takes.
            let copy_cost = (snapshot.machine.footprint() / BYTES_COPIED_PER_STEP) as u64;
            let is_affordable = copy_cost <= SHORTEST_WINDOW.max(self.work / 4);
            conditions.set_candidate(
                is_affordable.then(|| Candidate::new(snapshot.machine.duplicate(), window * 4)),
            );
        } else if let Some(candidate) = conditions.candidate()
            && (self.work >= self.window_end || candidate.comparison_budget == 0)
        {
            conditions.set_candidate(None);
        }
    }
}

/// A state that the run may come back to.
pub(super) struct Candidate {
    machine: Box<dyn DynMachine>,
    field_count: usize,
    /// The work that may still go into comparing whole states.
    comparison_budget: u64,
    /// Whether the state at the latest check was this one.
    is_repeated: bool,
    was_slow: bool,
}

impl Candidate {
    fn new(machine: Box<dyn DynMachine>, comparison_budget: u64) -> Self {
        Self {
            field_count: machine.names().len(),
            machine,
            comparison_budget,
            is_repeated: false,
            was_slow: false,
        }
    }

    pub(super) fn address(&self) -> Address {
        self.machine.address()
    }

    /// Returns whether `state` is the candidate. Whole states are compared only if each field ends alike.
    pub(super) fn check<S: DynMachine + ?Sized>(&mut self, state: &S) -> bool {
        let ends_alike = |field| {
            let length = state.length(field);
            let last = length.saturating_sub(1);
            length == self.machine.length(field) && state.read(field, last) == self.machine.read(field, last)
        };
        self.is_repeated = false;
        if state.address() == self.address()
            && self.comparison_budget > 0
            && (0..self.field_count).all(ends_alike)
        {
            let cost = (state.footprint() / BYTES_COMPARED_PER_STEP) as u64;
            self.comparison_budget = self.comparison_budget.saturating_sub(cost);
            self.was_slow = cost > SLOW_COMPARISON;
            self.is_repeated = state.same_state(&*self.machine);
        }
        self.is_repeated
    }

    pub(super) fn take_was_slow(&mut self) -> bool {
        std::mem::take(&mut self.was_slow)
    }

    /// Whether it is certain that `leap` does not pass through the candidate.
    pub(super) fn is_outside(&self, leap: &dyn Leap) -> bool {
        let has_value_out_of_bounds = |field| {
            let mut values = self.machine.values(field).enumerate();
            values.any(|(index, value)| {
                leap.bounds(field, index).is_some_and(|bounds| !bounds.contains(&value))
            })
        };
        !leap.visits(self.address()) || (0..self.field_count).any(has_value_out_of_bounds)
    }
}
