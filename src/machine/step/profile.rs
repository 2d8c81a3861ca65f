//! How often each instruction has run.

use crate::machine::{Address, Effect, Observer, Repeat, SourceMap};

/// A tally for each instruction, indexed by [`SourceMap::index_of`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Profile(Vec<Tally>);

/// The counts of one instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub runs: u64,
    /// How many times the instruction took its jump.
    pub branches: u64,
    /// The step at which it last took its jump.
    pub last_branch: u64,
}

impl Profile {
    /// Returns the tally of `address`, or `None` if the file has no instruction there.
    pub(crate) fn at(&self, map: &dyn SourceMap, address: Address) -> Option<Tally> {
        Some(self.0.get(map.index_of(address)?).copied().unwrap_or_default())
    }

    pub(crate) fn most_runs(&self) -> u64 {
        self.0.iter().map(|tally| tally.runs).max().unwrap_or(0)
    }

    /// Subtracts `last_steps`, the profile of the final steps of this one.
    /// [`Tally::last_branch`] is no longer valid afterwards.
    pub(crate) fn subtract(&mut self, last_steps: &Self) {
        for (tally, part) in self.0.iter_mut().zip(&last_steps.0) {
            tally.runs -= part.runs;
            tally.branches -= part.branches;
        }
    }
}

/// An observer that adds the steps of a run to a [`Profile`].
pub(in crate::machine) struct Profiler<'a> {
    pub profile: &'a mut Profile,
    pub map: &'a dyn SourceMap,
    /// The steps taken before the advance that is under way.
    pub step: u64,
    /// Whether the step that is under way has taken its jump.
    pub has_branched: bool,
}

impl Profiler<'_> {
    #[inline(always)]
    fn count(&mut self, Repeat { address, times, has_branched, last }: Repeat) {
        let Some(index) = self.map.index_of(address) else { return };
        if index >= self.profile.0.len() {
            self.profile.0.resize(index + 1, Tally::default());
        }
        let tally = &mut self.profile.0[index];
        tally.runs += times;
        if has_branched {
            tally.branches += times;
            tally.last_branch = tally.last_branch.max(self.step + last);
        }
    }
}

impl Observer for Profiler<'_> {
    #[inline(always)]
    fn add(&mut self, effect: Effect) {
        match effect {
            Effect::Branch(is_taken) => self.has_branched = is_taken,
            Effect::Repeat(repeat) => self.count(repeat),
            _ => {}
        }
    }

    #[inline(always)]
    fn end_advance(&mut self, address: Address, steps: u64) {
        let has_branched = std::mem::take(&mut self.has_branched);
        // A leap has already reported its steps as `Effect::Repeat`.
        if steps == 1 {
            self.count(Repeat { address, times: 1, has_branched, last: 1 });
        }
        self.step += steps;
    }
}
