//! The steps that printed, as finely as a timeline can show them.

/// After an entry for step `n`, the next `n / RESOLUTION` steps get none.
const RESOLUTION: u64 = 256;

/// The steps are in order. Their number grows with the logarithm of the run's length.
#[derive(Clone, Default)]
pub(super) struct OutputSteps(Vec<u64>);

impl OutputSteps {
    pub(super) fn all(&self) -> &[u64] {
        &self.0
    }

    /// The last step that is too close to the latest entry to get its own.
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
