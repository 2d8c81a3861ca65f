//! Everything that decides the state at each step: the start, the input, and the user's changes.
//!
//! There is no log of steps. Any step is reached by replaying from the nearest checkpoint before it.

use super::change::{Change, Edit};
use super::checkpoints::{Checkpoints, Policy};
use crate::lang::Program;
use crate::machine::{Events, Io, Moment, Pause, Proof, Prover, Tripwires};
use crate::source::Diagnostic;

#[derive(Clone)]
pub(super) struct History {
    origin: Moment,
    pub io: Io,
    pub checkpoints: Checkpoints,
    /// In order of step. A moment at a step has that step's changes made.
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
            changes: Vec::new(),
        }
    }

    pub(super) fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The latest state at hand that `is_early` holds for, or else step 0.
    pub(super) fn restore(&mut self, is_early: impl FnMut(&Moment) -> bool) -> Moment {
        self.checkpoints.latest(is_early).cloned().unwrap_or_else(|| {
            let mut moment = self.origin.clone();
            self.replay_changes(&mut moment);
            moment
        })
    }

    /// Brings `moment` nearer to `step`, from either side, leaving checkpoints ever closer before it.
    pub(super) fn approach(&mut self, moment: &mut Moment, step: u64) -> Pause {
        let is_early = |kept: &Moment| kept.step <= step;
        let is_shortcut =
            |kept: &Moment| kept.step.saturating_sub(moment.step) > 64 + kept.machine.footprint() as u64 / 16;
        if moment.step > step || self.checkpoints.latest(is_early).is_some_and(is_shortcut) {
            *moment = self.restore(is_early);
        }
        let distance = step - moment.step;
        let waypoint =
            if distance > 2 * self.checkpoints.policy.close_spacing { step - distance / 2 } else { step };
        let (pause, _) = self.advance(moment, waypoint, &mut Tripwires::none(), None);
        if moment.step == waypoint && waypoint < step {
            self.checkpoints.offer(moment, true);
        }
        pause
    }

    /// Runs `moment` toward step `until` for a short while.
    pub(super) fn advance(
        &mut self,
        moment: &mut Moment,
        until: u64,
        wires: &mut Tripwires,
        prover: Option<&mut Prover>,
    ) -> (Pause, Option<Proof>) {
        let next_change = self.changes.get(self.changes.partition_point(|change| change.step <= moment.step));
        let fuel = self.checkpoints.policy.spacing;
        let outcome = match (next_change.map(|change| change.step), prover) {
            (Some(step), _) if step == moment.step + 1 && step <= until => {
                (self.step_into_change(moment, wires), None)
            }
            // A change that is still to come can break any cycle, so nothing is proved before it.
            (Some(step), _) => (moment.run_on(fuel, &mut self.io, until.min(step - 1), wires), None),
            (None, Some(prover)) => prover.run(fuel, moment, &mut self.io, until, wires),
            (None, None) => (moment.run_on(fuel, &mut self.io, until, wires), None),
        };
        self.checkpoints.offer(moment, false);
        outcome
    }

    /// The wires see the step and its changes as one.
    fn step_into_change(&mut self, moment: &mut Moment, wires: &mut Tripwires) -> Pause {
        let from = moment.machine.place();
        let mut events = match moment.step_once(&mut self.io) {
            Ok(events) => events,
            Err(stall) => return Pause::Stalled(stall),
        };
        let cursor = moment.cursor;
        self.replay_changes(moment);
        events |= Events::OUTPUT.when(moment.cursor.written > cursor.written);
        events |= Events::INPUT.when(moment.cursor.read > cursor.read);
        if wires.check(moment.scene(), events) { Pause::Tripped(from, events) } else { Pause::Spent }
    }

    fn replay_changes(&mut self, moment: &mut Moment) {
        let step = moment.step;
        for change in self.changes.iter().filter(|change| change.step == step) {
            let replayed = change.edit.apply(moment, &mut self.io);
            debug_assert!(replayed.is_ok(), "an edit that succeeded once succeeds on the same state");
        }
    }

    /// Makes `edit` at `moment` and drops the old future, or fails and changes nothing.
    pub(super) fn change(&mut self, moment: &mut Moment, edit: Edit) -> Result<(), Diagnostic> {
        let (step, written) = (moment.step, moment.cursor.written);
        let (mut changed, mut io) = (moment.clone(), self.io.clone());
        io.truncate_output(written);
        edit.apply(&mut changed, &mut io)?;

        self.changes.retain(|change| change.step <= step);
        self.changes.push(Change {
            step,
            command: edit.command(&*moment.machine),
            before: moment.machine.shrunk().into(),
            last_step: edit.last_step(moment, &mut io).map(Into::into),
            edit,
            written,
        });
        self.checkpoints.drop_from(step);
        (*moment, self.io) = (changed, io);
        Ok(())
    }

    /// Takes back the latest change. Every moment from its step on is stale afterwards.
    pub(super) fn undo(&mut self) -> Option<Change> {
        let change = self.changes.pop()?;
        self.checkpoints.drop_from(change.step);
        self.io.truncate_output(change.written);
        Some(change)
    }
}
