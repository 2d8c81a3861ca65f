//! Proving that a run will never end: its whole state comes round again with no input or output between.
//!
//! This is Brent's method on a duty cycle. Each time the work done has doubled, the state is kept as an
//! anchor, and for a short window it is compared whenever the machine is back at its place. Outside the
//! windows the machine runs unwatched, so a proof comes somewhat later and costs almost nothing.

use std::fmt;

use super::{Engine, Io, Moment, Pause, Place, Stretch, Tripwires};
use crate::source::count;

/// Work up to this is watched throughout, so that a short loop is caught at once.
const ALWAYS_WATCHED: u64 = 1 << 15;
/// Beyond that, one part in so many is.
const DUTY: u64 = 64;
/// Copying or comparing so many bytes costs about a step.
const BYTES_PER_STEP: usize = 8;

/// The state at `step` is the state of `period` steps before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Proof {
    pub step: u64,
    pub period: u64,
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (step, earlier, period) = (self.step, self.step - self.period, count(self.period, "step"));
        write!(f, "endless loop with a period of {period}: step {step} repeats step {earlier}")
    }
}

/// Runs a machine while looking for a [`Proof`].
#[derive(Default)]
pub(crate) struct Prover {
    work: u64,
    next_anchor: u64,
    window_end: u64,
    anchored_at: u64,
}

impl Prover {
    /// [`Moment::run_on`], which also pauses on a proof.
    pub(crate) fn run(
        &mut self,
        fuel: u64,
        moment: &mut Moment,
        io: &mut Io,
        until: u64,
        wires: &mut Tripwires,
    ) -> (Pause, Option<Proof>) {
        wires.is_proving = true;
        self.tend_anchor(moment, wires);
        let boundary = if wires.anchor().is_some() { self.window_end } else { self.next_anchor };
        let (work, cursor) = (moment.work, moment.cursor);
        let pause = moment.run_on(boundary.saturating_sub(self.work).clamp(1, fuel), io, until, wires);
        self.work += moment.work - work;

        if moment.cursor != cursor {
            wires.set_anchor(None);
        }
        let is_back =
            matches!(pause, Pause::Tripped(..)) && wires.anchor().is_some_and(|anchor| anchor.is_back);
        (pause, is_back.then(|| Proof { step: moment.step, period: moment.step - self.anchored_at }))
    }

    fn tend_anchor(&mut self, moment: &Moment, wires: &mut Tripwires) {
        let copy_cost = (moment.machine.footprint() / BYTES_PER_STEP) as u64;
        if self.work >= self.next_anchor {
            self.next_anchor = (self.work * 2).max(8);
            // A large state is copied only once the run has done a few times that much work.
            let is_affordable = copy_cost <= ALWAYS_WATCHED.max(self.work / 4);
            let window = (self.work / DUTY).max(ALWAYS_WATCHED);
            self.window_end = (self.work + window).min(self.next_anchor);
            self.anchored_at = moment.step;
            wires.set_anchor(is_affordable.then(|| Anchor::new(moment.machine.duplicate(), window * 4)));
        } else if wires.anchor().is_some_and(|anchor| self.work >= self.window_end || anchor.patience == 0) {
            wires.set_anchor(None);
        }
    }
}

/// A state that the run may come back to.
pub(super) struct Anchor {
    machine: Box<dyn Engine>,
    fields: usize,
    /// The work that may still go into comparing states which only look alike.
    patience: u64,
    is_back: bool,
}

impl Anchor {
    fn new(machine: Box<dyn Engine>, patience: u64) -> Self {
        Self { fields: machine.names().len(), machine, patience, is_back: false }
    }

    pub(super) fn place(&self) -> Place {
        self.machine.place()
    }

    pub(super) fn check<S: Engine + ?Sized>(&mut self, state: &S, is_strained: &mut bool) -> bool {
        let ends_alike = |field| {
            let length = state.length(field);
            let last = length.saturating_sub(1);
            length == self.machine.length(field) && state.read(field, last) == self.machine.read(field, last)
        };
        self.is_back = false;
        if state.place() == self.place() && self.patience > 0 && (0..self.fields).all(ends_alike) {
            let cost = (state.footprint() / BYTES_PER_STEP / 8) as u64;
            self.patience = self.patience.saturating_sub(cost);
            *is_strained = cost > 1024;
            self.is_back = state.same_state(&*self.machine);
        }
        self.is_back
    }

    pub(super) fn is_outside(&self, stretch: &dyn Stretch) -> bool {
        let is_beyond = |field| {
            let mut values = self.machine.values(field).enumerate();
            values.any(|(index, value)| {
                stretch.bounds(field, index).is_some_and(|bounds| !bounds.contains(&value))
            })
        };
        !stretch.visits(self.place()) || (0..self.fields).any(is_beyond)
    }
}
