//! Endless loops that the run is known to be in, so that a far step is reached by skipping whole laps.

use crate::machine::{LoopDetector, LoopProof, Snapshot, StopConditions};

/// So many steps can be replayed in a few seconds.
const WITHIN_REACH: u64 = 1 << 30;

/// From `start` on the run repeats what leads to `end`, until a change breaks in.
#[derive(Clone)]
pub(super) struct Cycle {
    start: Snapshot,
    end: Snapshot,
}

impl Cycle {
    pub(super) fn start(&self) -> u64 {
        self.start.step
    }

    pub(super) fn end(&self) -> u64 {
        self.end.step
    }

    pub(super) fn period(&self) -> u64 {
        self.end.step - self.start.step
    }

    /// The last step up to `step` at which a lap ends.
    pub(super) fn lap_end(&self, step: u64) -> u64 {
        step - (step - self.end.step) % self.period()
    }

    /// The state at the end of a lap.
    pub(super) fn state_at(&self, step: u64) -> Snapshot {
        let (mut snapshot, laps) = (self.end.clone(), (step - self.end.step) / self.period());
        snapshot.machine.add_laps(&*self.start.machine, laps);
        // Checkpoints are spaced by work, so that has to grow too, with room left to count on.
        let skipped = laps.saturating_mul(self.end.work - self.start.work).min(u64::MAX / 4);
        Snapshot { step, work: snapshot.work.saturating_add(skipped).min(u64::MAX / 2), ..snapshot }
    }
}

/// Looks for a [`Cycle`] along one replay.
pub(super) struct CycleSearch {
    /// The step that the replay has come to.
    pub step: u64,
    pub detector: LoopDetector,
    pub conditions: StopConditions,
    /// The state at a proof, and its period. The colours on the screen can take more laps to come round.
    proved: Option<(Snapshot, u64)>,
}

impl CycleSearch {
    pub(super) fn at(step: u64, distance: u64) -> Self {
        Self {
            step,
            detector: LoopDetector::new(distance <= WITHIN_REACH),
            conditions: StopConditions::none(),
            proved: None,
        }
    }

    /// Once there is a proof, the next step at which a lap ends.
    pub(super) fn lap_end(&self) -> Option<u64> {
        self.proved
            .as_ref()
            .map(|(start, period)| self.step.saturating_add(period - (self.step - start.step) % period))
    }

    pub(super) fn arrive(&mut self, snapshot: &Snapshot, proof: Option<LoopProof>) -> Option<Cycle> {
        let ends_lap = self.lap_end() == Some(snapshot.step) && snapshot.step < u64::MAX;
        self.step = snapshot.step;
        if let Some(proof) = proof {
            self.proved = Some((snapshot.clone(), proof.period));
            self.conditions.stop_proving();
        }
        let (start, _) =
            self.proved.take_if(|(start, _)| ends_lap && snapshot.machine.looks_repeat(&*start.machine))?;
        Some(Cycle { start, end: snapshot.clone() })
    }
}

/// In order, with at most one between any two changes.
#[derive(Default)]
pub(super) struct Cycles {
    pub known: Vec<Cycle>,
    pub search: Option<CycleSearch>,
}

impl Clone for Cycles {
    fn clone(&self) -> Self {
        Self { known: self.known.clone(), search: None }
    }
}

impl Cycles {
    pub(super) fn add(&mut self, cycle: Cycle) {
        self.known.insert(self.known.partition_point(|known| known.start() < cycle.start()), cycle);
    }

    pub(super) fn drop_from(&mut self, step: u64) {
        self.known.retain(|cycle| cycle.end() < step);
        self.search = None;
    }
}
