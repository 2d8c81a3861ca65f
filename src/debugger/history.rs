//! Everything that decides the state at each step: the start, the input, and the user's changes.
//!
//! There is no log of steps. Any step is reached by replaying from the nearest checkpoint before it.

use std::ops::{Range, RangeInclusive};

use super::change::{Change, Edit};
use super::checkpoints::{Checkpoints, Policy, Spacing};
use super::cycles::{Cycle, Cycles, Lap, LapSearch};
use super::output_steps::OutputSteps;
use crate::lang::Program;
use crate::machine::{
    Blocked, Events, Io, Listener, LoopDetector, LoopProof, Pause, Refusal, Snapshot, Step, StopConditions,
};

/// Restoring a checkpoint costs about as much as this many steps, plus one step for each `BYTES_PER_STEP` of its state.
const STEPS_PER_RESTORE: u64 = 64;
const BYTES_PER_STEP: u64 = 16;

#[derive(Clone)]
pub(super) struct History {
    /// Step 0, before any change.
    origin: Snapshot,
    pub io: Io,
    pub checkpoints: Checkpoints,
    pub output_steps: OutputSteps,
    cycles: Cycles,
    /// In order of step. The state at a step includes the changes that were made at that step.
    changes: Vec<Change>,
}

impl History {
    pub(super) fn new(program: &Program) -> Self {
        let options = program.options();
        let mut io = options.new_io();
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

    /// The number of changes that were made at `step` or before it.
    pub(super) fn changes_by(&self, step: u64) -> usize {
        self.changes.partition_point(|change| change.step <= step)
    }

    /// The indices of the changes that were made at `step`.
    pub(super) fn changes_at(&self, step: u64) -> Range<usize> {
        self.changes.partition_point(|change| change.step < step)..self.changes_by(step)
    }

    /// The first step after `step` at which a change was made.
    fn next_change(&self, step: u64) -> Option<u64> {
        self.changes.get(self.changes_by(step)).map(|change| change.step)
    }

    /// The stretch that contains `step`: from the latest change by then, to the last step before the next change.
    pub(super) fn stretch(&self, step: u64) -> RangeInclusive<u64> {
        let first = self.changes[..self.changes_by(step)].last().map_or(0, |change| change.step);
        let last = self.next_change(step).map_or(u64::MAX, |next| next - 1);
        first..=last
    }

    /// The state at step 0.
    pub(super) fn start(&mut self) -> Snapshot {
        let mut snapshot = self.origin.clone();
        self.replay_changes(&mut snapshot);
        snapshot
    }

    /// A copy of the latest checkpoint for which `is_early` holds, or else the state at step 0.
    pub(super) fn restore(&mut self, is_early: impl FnMut(&Snapshot) -> bool) -> Snapshot {
        match self.checkpoints.latest(is_early) {
            Some(checkpoint) => checkpoint.clone(),
            None => self.start(),
        }
    }

    /// Brings `snapshot` closer to `step`, from either side, for a short while.
    ///
    /// It leaves a checkpoint each time that it has halved the distance, so the steps just before `step` are quick to
    /// reach afterwards.
    pub(super) fn approach(&mut self, snapshot: &mut Snapshot, step: u64) -> Pause {
        self.jump_toward(snapshot, step);
        let Policy { close_spacing, far, .. } = self.checkpoints.policy;
        let distance = step - snapshot.step;
        let waypoint = if distance > 2 * close_spacing { step - distance / 2 } else { step };
        let has_lap = self.cycle_at(snapshot.step).is_some_and(|cycle| cycle.lap.is_some());
        let pause = if distance > far && !has_lap {
            self.advance_seeking_lap(snapshot, waypoint)
        } else {
            self.advance(snapshot, waypoint, &mut StopConditions::none())
        };
        if snapshot.step == waypoint && waypoint < step {
            self.checkpoints.offer(snapshot, Spacing::Close);
        }
        pause
    }

    /// Replaces `snapshot` with the best state at or before `step` that needs no replay: itself, a checkpoint, or the
    /// end of a lap of an endless loop.
    fn jump_toward(&mut self, snapshot: &mut Snapshot, step: u64) {
        let is_early = |checkpoint: &Snapshot| checkpoint.step <= step;
        let checkpoint = self.checkpoints.latest(is_early);
        let saves_time = checkpoint.is_some_and(|checkpoint| {
            let cost = STEPS_PER_RESTORE + checkpoint.machine.footprint() as u64 / BYTES_PER_STEP;
            checkpoint.step.saturating_sub(snapshot.step) > cost
        });
        let restores = snapshot.step > step || saves_time;
        let best_step =
            if restores { checkpoint.map_or(0, |checkpoint| checkpoint.step) } else { snapshot.step };

        if let Some(lap) = self.cycles.latest_lap(step) {
            let lap_end = lap.last_end(step.min(*self.stretch(lap.end.step).end()));
            if lap_end.saturating_sub(best_step) > self.checkpoints.policy.close_spacing {
                *snapshot = lap.state_at(lap_end);
                return;
            }
        }
        if restores {
            *snapshot = self.restore(is_early);
        }
    }

    /// Runs `snapshot` toward the step `until` for a short while, making the changes on the way.
    pub(super) fn advance(
        &mut self,
        snapshot: &mut Snapshot,
        until: u64,
        conditions: &mut StopConditions,
    ) -> Pause {
        self.advance_proving(snapshot, until, conditions, None).0
    }

    /// Like [`History::advance`], but `detector` looks for an endless loop. A proof is stored, and also returned.
    ///
    /// A change can break any loop, so the caller needs a new detector for each stretch.
    pub(super) fn advance_proving(
        &mut self,
        snapshot: &mut Snapshot,
        until: u64,
        conditions: &mut StopConditions,
        detector: Option<&mut LoopDetector>,
    ) -> (Pause, Option<LoopProof>) {
        let stretch = self.stretch(snapshot.step);
        let written = snapshot.cursor.written;
        let (pause, proof) = if snapshot.step == *stretch.end() && snapshot.step < until {
            (self.step_into_change(snapshot, conditions), None)
        } else {
            self.run_within_stretch(snapshot, until.min(*stretch.end()), conditions, detector)
        };
        if let Some(proof) = proof {
            self.cycles.add(proof, &stretch);
        }
        if snapshot.cursor.written > written {
            self.output_steps.add(snapshot.step);
        }
        self.checkpoints.offer(snapshot, Spacing::Wide);
        (pause, proof)
    }

    /// Takes the one step at which the next changes were made, and checks `conditions` once those are made.
    fn step_into_change(&mut self, snapshot: &mut Snapshot, conditions: &mut StopConditions) -> Pause {
        match self.step_once(snapshot) {
            Ok((step, events)) => conditions.pause_after(step.address, events, snapshot.context(&self.io)),
            Err(blocked) => blocked.into(),
        }
    }

    fn run_within_stretch(
        &mut self,
        snapshot: &mut Snapshot,
        until: u64,
        conditions: &mut StopConditions,
        detector: Option<&mut LoopDetector>,
    ) -> (Pause, Option<LoopProof>) {
        // To find the next step that `output_steps` needs, the run pauses at the last step that it covers already. From
        // there on, it pauses after a step that prints.
        let covered = self.output_steps.covered();
        let until = if snapshot.step < covered { until.min(covered) } else { until };
        self.io.pauses_after_output = snapshot.step >= covered;

        let spacing = self.checkpoints.policy.spacing;
        let mut run_slice = |fuel: u64, snapshot: &mut Snapshot, conditions: &mut StopConditions| {
            snapshot.run_with_fuel(fuel.min(spacing), &mut self.io, until, conditions, Listener::None)
        };
        let outcome = match detector {
            Some(detector) => detector.run(snapshot, conditions, run_slice),
            None => (run_slice(u64::MAX, snapshot, conditions), None),
        };
        self.io.pauses_after_output = false;
        outcome
    }

    /// Replays steps that are known to run, toward `until`, for a short while. `listener` is not told of the changes.
    pub(super) fn replay(&mut self, snapshot: &mut Snapshot, until: u64, listener: Listener<'_>) -> Pause {
        let next_change = self.next_change(snapshot.step);
        let until = next_change.map_or(until, |step| step.min(until));
        let pause =
            snapshot.run_with_fuel(u64::MAX, &mut self.io, until, &mut StopConditions::none(), listener);
        if next_change == Some(snapshot.step) {
            self.replay_changes(snapshot);
        }
        pause
    }

    /// The state at `step` before its changes were made. `previous` is the state one step earlier, unless `step` is 0.
    pub(super) fn state_before_changes(
        &mut self,
        step: u64,
        previous: &Snapshot,
    ) -> Result<Snapshot, Blocked> {
        let mut snapshot = if step == 0 { self.origin.clone() } else { previous.clone() };
        while snapshot.step < step {
            if let Pause::Blocked(blocked) = snapshot.run(&mut self.io, step, &mut StopConditions::none()) {
                return Err(blocked);
            }
        }
        Ok(snapshot)
    }

    /// Takes one step and makes its changes. It returns the events of both together, since stops see them as one step.
    pub(super) fn step_once(&mut self, snapshot: &mut Snapshot) -> Result<(Step, Events), Blocked> {
        let step = snapshot.step_once(&mut self.io)?;
        if !step.output.is_empty() {
            self.output_steps.add(step.number);
        }
        let events = step.events | self.replay_changes(snapshot);
        Ok((step, events))
    }

    /// Checks `conditions` at step 0, and returns the state there. No step leads to it, but changes may.
    pub(super) fn check_start(&mut self, conditions: &mut StopConditions) -> Snapshot {
        let mut snapshot = self.origin.clone();
        conditions.prime(snapshot.context(&self.io));
        let events = self.replay_changes(&mut snapshot);
        conditions.check(snapshot.context(&self.io), events);
        snapshot
    }
}

/// Endless loops.
impl History {
    /// The loop that the run is known to enter within the stretch that contains `step`.
    pub(super) fn cycle_at(&self, step: u64) -> Option<&Cycle> {
        self.cycles.within(&self.stretch(step))
    }

    /// Stores `proof`, and notes that the user has been told of its loop.
    pub(super) fn report_cycle(&mut self, proof: LoopProof) {
        let stretch = self.stretch(proof.step);
        self.cycles.add(proof, &stretch).is_reported = true;
    }

    /// Lets each loop stop a move again as if it were new.
    pub(super) fn forget_reported_cycles(&mut self) {
        self.cycles.forget_reports();
    }

    /// Like [`History::advance`] with no conditions, but it looks for a [`Lap`] on the way.
    fn advance_seeking_lap(&mut self, snapshot: &mut Snapshot, until: u64) -> Pause {
        let stretch = self.stretch(snapshot.step);
        let search = self.cycles.search.take().filter(|search| search.step == snapshot.step);
        if snapshot.step == *stretch.end() {
            return self.advance(snapshot, until, &mut StopConditions::none());
        }
        let mut search = search.unwrap_or_else(|| LapSearch::new(snapshot.step, until - snapshot.step));
        let proof =
            self.cycles.within(&stretch).map(|cycle| cycle.proof).filter(|proof| proof.step <= snapshot.step);
        let pause = if let Some(proof) = proof {
            let start = search.lap_start.get_or_insert_with(|| snapshot.clone());
            let period_end =
                snapshot.step.saturating_add(proof.period - (snapshot.step - start.step) % proof.period);
            let pause = self.advance(snapshot, until.min(period_end), &mut StopConditions::none());
            let ends_period = snapshot.step == period_end && period_end < u64::MAX;
            if let Some(start) = search
                .lap_start
                .take_if(|start| ends_period && snapshot.machine.looks_repeat(&*start.machine))
            {
                self.cycles.add(proof, &stretch).lap = Some(Lap { start, end: snapshot.clone() });
                return pause;
            }
            pause
        } else {
            self.advance_proving(snapshot, until, &mut search.conditions, Some(&mut search.detector)).0
        };
        search.step = snapshot.step;
        self.cycles.search = Some(search);
        pause
    }
}

/// The user's changes.
impl History {
    /// Makes the change `index` again. `snapshot` is the state that it was first made on.
    pub(super) fn replay_change(&mut self, snapshot: &mut Snapshot, index: usize) {
        let replayed = self.changes[index].edit.apply(snapshot, &mut self.io);
        debug_assert!(replayed.is_ok(), "an edit that succeeded once succeeds on the same state");
    }

    /// Makes the changes of the step that `snapshot` has just reached, and returns whether they printed or read.
    fn replay_changes(&mut self, snapshot: &mut Snapshot) -> Events {
        let before = snapshot.cursor;
        for index in self.changes_at(snapshot.step) {
            self.replay_change(snapshot, index);
        }
        Events::OUTPUT.when(snapshot.cursor.written > before.written)
            | Events::INPUT.when(snapshot.cursor.read > before.read)
    }

    /// Makes `edit` on `snapshot` and drops the old future. If the edit is refused, nothing changes.
    pub(super) fn change(&mut self, snapshot: &mut Snapshot, edit: Edit) -> Result<(), Refusal> {
        let step = snapshot.step;
        let mut changed = snapshot.clone();
        let mut io = self.io.clone();
        io.truncate_output(snapshot.cursor.written);
        edit.apply(&mut changed, &mut io)?;

        self.changes.retain(|change| change.step <= step);
        self.changes.push(Change::new(edit, snapshot, &changed, &mut io));
        self.checkpoints.drop_from(step);
        self.cycles.drop_from(step);
        self.output_steps.drop_after(step);
        self.io = io;
        *snapshot = changed;
        Ok(())
    }

    /// Takes back the latest change. Afterwards, any snapshot from its step on is out of date.
    pub(super) fn undo(&mut self) -> Option<Change> {
        let change = self.changes.pop()?;
        self.checkpoints.drop_from(change.step);
        self.cycles.drop_from(change.step);
        self.output_steps.drop_after(change.step.saturating_sub(1));
        self.io.truncate_output(change.written);
        Some(change)
    }
}
