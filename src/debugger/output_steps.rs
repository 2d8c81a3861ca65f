//! The steps that printed, as finely as a timeline can show them.

/// A step is left out if the one before it is within this part of the way from the start.
const RESOLUTION: u64 = 256;

/// In order. Their number grows with the logarithm of the run's length.
#[derive(Clone, Default)]
pub(super) struct OutputSteps(Vec<u64>);

impl OutputSteps {
    pub(super) fn all(&self) -> &[u64] {
        &self.0
    }

    /// The last step whose output needs no entry.
    pub(super) fn covered(&self) -> u64 {
        self.0.last().map_or(0, |last| last.saturating_add(last / RESOLUTION))
    }

    pub(super) fn add(&mut self, step: u64) {
        if step > self.covered() {
            self.0.push(step);
        }
    }

    pub(super) fn drop_after(&mut self, step: u64) {
        self.0.retain(|&kept| kept <= step);
    }
}
