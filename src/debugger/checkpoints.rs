//! Copies of the machine from which any step can be replayed: dense near the present, thin far from it.

use crate::machine::{FUEL, Snapshot};

/// About what a checkpoint takes beside its machine's state.
const OVERHEAD: usize = 512;

pub(super) struct Checkpoints {
    /// In order of step.
    kept: Vec<Snapshot>,
    bytes: usize,
    pub policy: Policy,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    pub budget: usize,
    pub most: usize,
    /// The least work between two checkpoints on a long run.
    pub spacing: u64,
    /// The least work between two checkpoints close before a step that is being sought.
    pub close_spacing: u64,
    /// On the way to a step that is further off than this, the run is watched for an endless loop.
    pub far: u64,
}

impl Policy {
    pub(super) fn within(budget: usize) -> Self {
        Self { budget, most: 512, spacing: 4 * FUEL, close_spacing: 128, far: 1 << 24 }
    }
}

/// Checkpoints are a cache, so a copy starts without any.
impl Clone for Checkpoints {
    fn clone(&self) -> Self {
        Self::new(self.policy)
    }
}

impl Checkpoints {
    pub(super) fn new(policy: Policy) -> Self {
        Self { kept: Vec::new(), bytes: 0, policy }
    }

    /// The last checkpoint that `is_early` holds for. It must hold for all before that one too.
    pub(super) fn latest(&self, is_early: impl FnMut(&Snapshot) -> bool) -> Option<&Snapshot> {
        self.kept[..self.kept.partition_point(is_early)].last()
    }

    /// Keeps a copy if the work since the last one has paid for it. Spacing by the size of the state is what
    /// keeps a run linear while its stack grows.
    pub(super) fn offer(&mut self, snapshot: &Snapshot, is_close: bool) {
        let size = size_of_checkpoint(snapshot);
        let earlier = self.latest(|kept| kept.step <= snapshot.step);
        let work = snapshot.work.saturating_sub(earlier.map_or(0, |kept| kept.work));
        let state = (size - OVERHEAD) as u64;
        let Policy { budget, most, spacing, close_spacing, .. } = self.policy;
        let price = if is_close { close_spacing.max(state / 16) } else { spacing.max(state * 4) };
        if work < price || size > budget || earlier.is_some_and(|kept| kept.step == snapshot.step) {
            return;
        }
        while !self.kept.is_empty() && (self.bytes + size > budget || self.kept.len() >= most) {
            self.evict(snapshot.step);
        }
        self.bytes += size;
        self.kept.insert(self.kept.partition_point(|kept| kept.step < snapshot.step), snapshot.clone());
    }

    /// Drops the checkpoint whose loss leaves the smallest gap for its distance from the present.
    fn evict(&mut self, present: u64) {
        let worth = |index: usize| {
            let step = self.kept[index].step;
            let before = index.checked_sub(1).map_or(0, |before| self.kept[before].step);
            let after = self.kept.get(index + 1).map_or(present.max(step), |after| after.step);
            (after - before) as f64 / (step.abs_diff(present) as f64 + 1.0)
        };
        let worths = (0..self.kept.len()).map(|index| (index, worth(index)));
        if let Some((index, _)) = worths.min_by(|a, b| a.1.total_cmp(&b.1)) {
            self.bytes -= size_of_checkpoint(&self.kept.remove(index));
        }
    }

    pub(super) fn drop_from(&mut self, step: u64) {
        self.kept.retain(|kept| kept.step < step);
        self.bytes = self.kept.iter().map(size_of_checkpoint).sum();
    }

    #[cfg(test)]
    pub(super) fn usage(&self) -> (usize, usize) {
        (self.kept.len(), self.kept.iter().map(size_of_checkpoint).sum())
    }
}

fn size_of_checkpoint(snapshot: &Snapshot) -> usize {
    snapshot.machine.footprint() + OVERHEAD
}
