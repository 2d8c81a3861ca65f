//! The endless loops that the run has been proved to enter. They let a far step be reached by skipping whole laps.

use std::ops::RangeInclusive;

use crate::machine::{LoopDetector, LoopProof, Snapshot, StopConditions};

/// A distance of up to this many steps can be replayed in a few seconds, even if no loop is found.
const WITHIN_REACH: u64 = 1 << 30;

/// An endless loop. The run stays in it until the user's next change, if there is one.
#[derive(Clone)]
pub(super) struct Cycle {
    /// The earliest proof that has been found.
    pub proof: LoopProof,
    /// Whether a move has ended by telling the user of this loop.
    pub is_reported: bool,
    pub lap: Option<Lap>,
}

/// Two states in a [`Cycle`] that also look the same on the screen. That can take several periods, since the state
/// that a program sees may come round before the colours do.
#[derive(Clone)]
pub(super) struct Lap {
    pub start: Snapshot,
    pub end: Snapshot,
}

impl Lap {
    fn length(&self) -> u64 {
        self.end.step - self.start.step
    }

    /// The last step up to `step` at which a repetition of this lap ends. `step` is not before the lap's own end.
    pub(super) fn last_end(&self, step: u64) -> u64 {
        step - (step - self.end.step) % self.length()
    }

    /// The state at a step that [`Lap::last_end`] has returned.
    pub(super) fn state_at(&self, step: u64) -> Snapshot {
        let laps = (step - self.end.step) / self.length();
        let mut snapshot = self.end.clone();
        snapshot.machine.add_laps(&*self.start.machine, laps);
        snapshot.step = step;
        // Checkpoints are spaced by work, so the work has to grow too. It is capped to leave room for more.
        let skipped_work = laps.saturating_mul(self.end.work - self.start.work).min(u64::MAX / 4);
        snapshot.work = snapshot.work.saturating_add(skipped_work).min(u64::MAX / 2);
        snapshot
    }
}

/// The search for a [`Lap`] along one replay. It first needs a proof, and then compares the ends of periods.
pub(super) struct LapSearch {
    /// The step that the replay has reached.
    pub step: u64,
    pub detector: LoopDetector,
    /// No conditions. The detector keeps its candidate in this set.
    pub conditions: StopConditions,
    /// The first state of the replay after a proof.
    pub lap_start: Option<Snapshot>,
}

impl LapSearch {
    /// For a replay from `step` that has `distance` steps to go.
    pub(super) fn new(step: u64, distance: u64) -> Self {
        let detector =
            if distance <= WITHIN_REACH { LoopDetector::sparing() } else { LoopDetector::default() };
        Self { step, detector, conditions: StopConditions::none(), lap_start: None }
    }
}

/// The store of proved cycles. It has at most one for each stretch of steps between two changes.
#[derive(Default)]
pub(super) struct Cycles {
    /// In order of step.
    known: Vec<Cycle>,
    pub search: Option<LapSearch>,
}

impl Clone for Cycles {
    fn clone(&self) -> Self {
        Self { known: self.known.clone(), search: None }
    }
}

impl Cycles {
    pub(super) fn within(&self, stretch: &RangeInclusive<u64>) -> Option<&Cycle> {
        self.known.iter().find(|cycle| stretch.contains(&cycle.proof.step))
    }

    /// Stores `proof`, which lies within `stretch`, and returns the cycle that it proves.
    pub(super) fn add(&mut self, proof: LoopProof, stretch: &RangeInclusive<u64>) -> &mut Cycle {
        let index = self.known.partition_point(|cycle| cycle.proof.step < *stretch.start());
        if self.within(stretch).is_none() {
            self.known.insert(index, Cycle { proof, is_reported: false, lap: None });
        }
        let cycle = &mut self.known[index];
        if proof.step < cycle.proof.step {
            cycle.proof = proof;
        }
        cycle
    }

    /// The latest lap that ends by `step`.
    pub(super) fn latest_lap(&self, step: u64) -> Option<&Lap> {
        self.known.iter().filter_map(|cycle| cycle.lap.as_ref()).rfind(|lap| lap.end.step <= step)
    }

    /// Forgets the proofs and laps that rest on the states from `step` on. The loops that remain count as not yet
    /// reported.
    pub(super) fn drop_from(&mut self, step: u64) {
        self.known.retain(|cycle| cycle.proof.step < step);
        for cycle in &mut self.known {
            cycle.lap.take_if(|lap| lap.end.step >= step);
        }
        self.search = None;
        self.forget_reports();
    }

    pub(super) fn forget_reports(&mut self) {
        for cycle in &mut self.known {
            cycle.is_reported = false;
        }
    }
}
