//! Everything that decides the state at each step: the start, the input, and the user's changes.
//!
//! There is no log of steps. Any step is reached by replaying from the nearest checkpoint before it.

use std::ops::{Range, RangeInclusive};

use super::change::{Change, Edit};
use super::checkpoints::{Checkpoints, Policy};
use super::cycles::{Cycle, CycleSearch, Cycles};
use super::output_steps::OutputSteps;
use crate::lang::Program;
use crate::machine::{
    Blocked, Events, Io, Listener, LoopDetector, LoopProof, Pause, Refusal, Snapshot, Step, StopConditions,
};

#[derive(Clone)]
pub(super) struct History {
    origin: Snapshot,
    pub io: Io,
    pub checkpoints: Checkpoints,
    pub output_steps: OutputSteps,
    cycles: Cycles,
    /// In order of step. A snapshot at a step has that step's changes made.
    changes: Vec<Change>,
}

impl History {
    pub(super) fn new(program: &Program) -> Self {
        let options = program.options();
        let mut io = Io::keeping_output(options.limits().kept_output());
        let origin = program.start(&mut io);
        Self {
            origin,
            io,
            checkpoints: Checkpoints::new(Policy::within(options.history)),
            output_steps: OutputSteps::default(),
            cycles: Cycles::default(),
            changes: Vec::new(),
        }
    }

    pub(super) fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// How many changes have been made by `step`, with its own.
    pub(super) fn changes_by(&self, step: u64) -> usize {
        self.changes.partition_point(|change| change.step <= step)
    }

    /// The latest state at hand that `is_early` holds for, or else step 0.
    pub(super) fn restore(&mut self, is_early: impl FnMut(&Snapshot) -> bool) -> Snapshot {
        self.checkpoints.latest(is_early).cloned().unwrap_or_else(|| {
            let mut snapshot = self.origin.clone();
            self.replay_changes(&mut snapshot);
            snapshot
        })
    }

    /// Brings `snapshot` nearer to `step`, from either side, leaving checkpoints ever closer before it.
    pub(super) fn approach(&mut self, snapshot: &mut Snapshot, step: u64) -> Pause {
        let is_early = |kept: &Snapshot| kept.step <= step;
        let is_shortcut = |kept: &Snapshot| {
            kept.step.saturating_sub(snapshot.step) > 64 + kept.machine.footprint() as u64 / 16
        };
        let restores = snapshot.step > step || self.checkpoints.latest(is_early).is_some_and(is_shortcut);
        let start = if restores {
            self.checkpoints.latest(is_early).map_or(0, |kept| kept.step)
        } else {
            snapshot.step
        };
        match self.skip_laps(start, step) {
            Some(skipped) => *snapshot = skipped,
            None if restores => *snapshot = self.restore(is_early),
            None => {}
        }
        let distance = step - snapshot.step;
        let waypoint =
            if distance > 2 * self.checkpoints.policy.close_spacing { step - distance / 2 } else { step };
        let pause = if distance > self.checkpoints.policy.far && self.cycle_at(snapshot.step).is_none() {
            self.seek_cycle(snapshot, waypoint)
        } else {
            self.advance(snapshot, waypoint, &mut StopConditions::none(), None).0
        };
        if snapshot.step == waypoint && waypoint < step {
            self.checkpoints.offer(snapshot, true);
        }
        pause
    }

    /// The steps that are in the same stretch between changes as `step`. One with a change starts a stretch.
    pub(super) fn stretch(&self, step: u64) -> RangeInclusive<u64> {
        let (before, after) = self.changes.split_at(self.changes_by(step));
        before.last().map_or(0, |change| change.step)
            ..=after.first().map_or(u64::MAX, |change| change.step - 1)
    }

    /// The loop that the run is known to end up in from `step`, unless a change comes first.
    pub(super) fn cycle_at(&self, step: u64) -> Option<&Cycle> {
        self.cycles.known.iter().find(|cycle| self.stretch(cycle.start()).contains(&step))
    }

    /// The latest state up to `step` that whole laps lead to, if that is a good way beyond `start`.
    fn skip_laps(&self, start: u64, step: u64) -> Option<Snapshot> {
        let cycle = self.cycles.known.iter().rfind(|cycle| cycle.end() <= step)?;
        let lap_end = cycle.lap_end(step.min(*self.stretch(cycle.start()).end()));
        (lap_end.saturating_sub(start) > self.checkpoints.policy.close_spacing)
            .then(|| cycle.state_at(lap_end))
    }

    /// As [`History::advance`], with an eye on whether the run repeats.
    fn seek_cycle(&mut self, snapshot: &mut Snapshot, until: u64) -> Pause {
        let last = *self.stretch(snapshot.step).end();
        if snapshot.step == last {
            self.cycles.search = None;
            return self.advance(snapshot, until, &mut StopConditions::none(), None).0;
        }
        let search = self.cycles.search.take().filter(|search| search.step == snapshot.step);
        let mut search = search.unwrap_or_else(|| CycleSearch::at(snapshot.step, until - snapshot.step));
        let lap_end = search.lap_end();
        let detector = lap_end.is_none().then_some(&mut search.detector);
        let until = until.min(last).min(lap_end.unwrap_or(until));
        let (pause, proof) = self.run(snapshot, until, &mut search.conditions, detector);
        match search.arrive(snapshot, proof) {
            Some(cycle) => self.cycles.add(cycle),
            None => self.cycles.search = Some(search),
        }
        pause
    }

    /// Runs `snapshot` toward step `until` for a short while.
    pub(super) fn advance(
        &mut self,
        snapshot: &mut Snapshot,
        until: u64,
        conditions: &mut StopConditions,
        loop_detector: Option<&mut LoopDetector>,
    ) -> (Pause, Option<LoopProof>) {
        // A change that is still to come can break any cycle, so nothing is proved before it.
        let is_final = self.changes_by(snapshot.step) == self.changes.len();
        self.run(snapshot, until, conditions, loop_detector.filter(|_| is_final))
    }

    fn run(
        &mut self,
        snapshot: &mut Snapshot,
        until: u64,
        conditions: &mut StopConditions,
        loop_detector: Option<&mut LoopDetector>,
    ) -> (Pause, Option<LoopProof>) {
        let next_change = self.changes.get(self.changes_by(snapshot.step)).map(|change| change.step);
        let (fuel, written) = (self.checkpoints.policy.spacing, snapshot.cursor.written);
        // The run pauses where output starts to need an entry, and then at the next step that prints.
        let covered = self.output_steps.covered();
        self.io.pauses_after_output = snapshot.step >= covered;
        let until = if snapshot.step < covered { until.min(covered) } else { until };
        let before_change = next_change.map_or(until, |step| until.min(step - 1));
        let outcome = match loop_detector {
            _ if snapshot.step == before_change && snapshot.step < until => {
                let pause = self.step_once(snapshot).map(|(step, events)| {
                    conditions.pause_after(step.address, events, snapshot.context(&self.io))
                });
                (pause.unwrap_or_else(Pause::from), None)
            }
            Some(loop_detector) => loop_detector.run(snapshot, conditions, |most, snapshot, conditions| {
                snapshot.run_on(fuel.min(most), &mut self.io, before_change, conditions, Listener::None)
            }),
            None => (snapshot.run_on(fuel, &mut self.io, before_change, conditions, Listener::None), None),
        };
        self.io.pauses_after_output = false;
        if snapshot.cursor.written > written {
            self.output_steps.add(snapshot.step);
        }
        self.checkpoints.offer(snapshot, false);
        outcome
    }

    /// Replays known steps toward `until` for a short while. `listener` hears nothing of the changes.
    pub(super) fn replay(&mut self, snapshot: &mut Snapshot, until: u64, listener: Listener<'_>) -> Pause {
        let next_change = self.changes.get(self.changes_by(snapshot.step)).map(|change| change.step);
        let until = next_change.map_or(until, |step| step.min(until));
        let pause = snapshot.run_on(u64::MAX, &mut self.io, until, &mut StopConditions::none(), listener);
        if next_change == Some(snapshot.step) {
            self.replay_changes(snapshot);
        }
        pause
    }

    /// The state at `step` before its changes. `previous` is that of the step before, if there is one.
    pub(super) fn unchanged(&mut self, step: u64, previous: &Snapshot) -> Result<Snapshot, Blocked> {
        let mut snapshot = if step == 0 { &self.origin } else { previous }.clone();
        while snapshot.step < step {
            if let Pause::Blocked(blocked) = snapshot.run(&mut self.io, step, &mut StopConditions::none()) {
                return Err(blocked);
            }
        }
        Ok(snapshot)
    }

    /// Makes one of the changes again, on the state that it was made on.
    pub(super) fn replay_change(&mut self, snapshot: &mut Snapshot, index: usize) {
        let replayed = self.changes[index].edit.apply(snapshot, &mut self.io);
        debug_assert!(replayed.is_ok(), "an edit that succeeded once succeeds on the same state");
    }

    /// The indices of the changes at `step`.
    pub(super) fn changes_at(&self, step: u64) -> Range<usize> {
        self.changes.partition_point(|change| change.step < step)..self.changes_by(step)
    }

    /// Takes one step and makes its changes. The events are those of both, since stops see them as one.
    pub(super) fn step_once(&mut self, snapshot: &mut Snapshot) -> Result<(Step, Events), Blocked> {
        let step = snapshot.step_once(&mut self.io)?;
        if !step.output.is_empty() {
            self.output_steps.add(step.number);
        }
        let events = step.events | self.replay_changes(snapshot);
        Ok((step, events))
    }

    /// Step 0, and whether `conditions` trigger there. No step led to it, but changes may have.
    pub(super) fn check_start(&mut self, conditions: &mut StopConditions) -> (Snapshot, bool) {
        let mut snapshot = self.origin.clone();
        conditions.prime(snapshot.context(&self.io));
        let events = self.replay_changes(&mut snapshot);
        let triggers = conditions.check(snapshot.context(&self.io), events);
        (snapshot, triggers)
    }

    fn replay_changes(&mut self, snapshot: &mut Snapshot) -> Events {
        let cursor = snapshot.cursor;
        self.changes_at(snapshot.step).for_each(|index| self.replay_change(snapshot, index));
        Events::OUTPUT.when(snapshot.cursor.written > cursor.written)
            | Events::INPUT.when(snapshot.cursor.read > cursor.read)
    }

    /// Makes `edit` at `snapshot` and drops the old future, or fails and changes nothing.
    pub(super) fn change(&mut self, snapshot: &mut Snapshot, edit: Edit) -> Result<(), Refusal> {
        let (step, written) = (snapshot.step, snapshot.cursor.written);
        let (mut changed, mut io) = (snapshot.clone(), self.io.clone());
        io.truncate_output(written);
        edit.apply(&mut changed, &mut io)?;

        self.changes.retain(|change| change.step <= step);
        self.changes.push(Change::new(edit, snapshot, &changed, &mut io));
        self.checkpoints.drop_from(step);
        self.cycles.drop_from(step);
        self.output_steps.drop_after(step);
        (*snapshot, self.io) = (changed, io);
        Ok(())
    }

    /// Takes back the latest change. Every snapshot from its step on is stale afterwards.
    pub(super) fn undo(&mut self) -> Option<Change> {
        let change = self.changes.pop()?;
        self.checkpoints.drop_from(change.step);
        self.cycles.drop_from(change.step);
        self.output_steps.drop_after(change.step.saturating_sub(1));
        self.io.truncate_output(change.written);
        Some(change)
    }
}
