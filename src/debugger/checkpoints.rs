//! Copies of the machine from which any step can be replayed: dense near the present, thin far from it.

use crate::machine::{FUEL, Snapshot};

/// About the bytes that a checkpoint takes, apart from its machine's state.
const OVERHEAD: usize = 512;

pub(super) struct Checkpoints {
    /// In order of step.
    kept: Vec<Snapshot>,
    bytes: usize,
    pub policy: Policy,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    /// The most bytes that all checkpoints may take.
    pub budget: usize,
    /// The most checkpoints.
    pub most: usize,
    /// The least work between two checkpoints on a long run.
    pub spacing: u64,
    /// The least work between two checkpoints close before a step that is being sought.
    pub close_spacing: u64,
    /// On the way to a step that is further off than this, the run is watched for an endless loop.
    pub far: u64,
}

/// Which of the policy's two spacings applies to a checkpoint.
#[derive(Clone, Copy)]
pub(super) enum Spacing {
    Wide,
    Close,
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

    /// The last checkpoint for which `is_early` holds. It must also hold for all earlier ones.
    pub(super) fn latest(&self, is_early: impl FnMut(&Snapshot) -> bool) -> Option<&Snapshot> {
        self.kept[..self.kept.partition_point(is_early)].last()
    }

    /// Keeps a copy of `snapshot`, if enough work has been done since the checkpoint before it.
    ///
    /// A larger state needs more work. That keeps the time of a run linear while its stack grows.
    pub(super) fn offer(&mut self, snapshot: &Snapshot, kind: Spacing) {
        let size = size_of_checkpoint(snapshot);
        let earlier = self.latest(|kept| kept.step <= snapshot.step);
        let work = snapshot.work.saturating_sub(earlier.map_or(0, |kept| kept.work));
        let state_bytes = (size - OVERHEAD) as u64;
        let Policy { budget, most, spacing, close_spacing, .. } = self.policy;
        let least_work = match kind {
            Spacing::Wide => spacing.max(state_bytes * 4),
            Spacing::Close => close_spacing.max(state_bytes / 16),
        };
        if work < least_work || size > budget || earlier.is_some_and(|kept| kept.step == snapshot.step) {
            return;
        }
        while !self.kept.is_empty() && (self.bytes + size > budget || self.kept.len() >= most) {
            self.evict(snapshot.step);
        }
        self.bytes += size;
        self.kept.insert(self.kept.partition_point(|kept| kept.step < snapshot.step), snapshot.clone());
    }

    /// Drops the checkpoint whose loss leaves the smallest gap, relative to its distance from the step `present`.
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

    /// The number of checkpoints, and their bytes.
    #[cfg(test)]
    pub(super) fn usage(&self) -> (usize, usize) {
        (self.kept.len(), self.kept.iter().map(size_of_checkpoint).sum())
    }
}

fn size_of_checkpoint(snapshot: &Snapshot) -> usize {
    snapshot.machine.footprint() + OVERHEAD
}
