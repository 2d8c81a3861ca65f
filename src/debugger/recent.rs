//! The last steps and the next one. They are rebuilt by replay, so they are the same however the present was reached.

use std::collections::VecDeque;

use super::{Session, StateSample};
use crate::machine::{Blocked, Pause, Snapshot, Step};

#[derive(Default)]
pub(crate) struct RecentTrace {
    /// A second machine. It replays up to the present and then takes one more step, so the preview is exact.
    follower: Option<Snapshot>,
    /// The present that the trace leads up to, or will once it is complete.
    target: Option<Target>,
    is_complete: bool,
    /// The step from which the follower records.
    start: u64,
    steps: VecDeque<TracedStep>,
    /// The follower's latest step, or why it could not take one. It moves to `steps` once the present has passed it.
    next: Option<Result<TracedStep, Blocked>>,
}

pub(crate) struct TracedStep {
    pub step: Step,
    /// The state after the step, including any changes that the user made at it.
    pub state: StateSample,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Target {
    step: u64,
    revision: u64,
}

impl Target {
    fn of(session: &Session) -> Self {
        Self { step: session.step(), revision: session.revision() }
    }
}

impl RecentTrace {
    /// The last steps, oldest first.
    pub(crate) fn steps(&self) -> &VecDeque<TracedStep> {
        &self.steps
    }

    /// The step that led to the present.
    pub(crate) fn last(&self) -> Option<&Step> {
        self.steps.back().map(|traced| &traced.step)
    }

    /// The step after the present, or why it cannot be taken.
    pub(crate) fn next(&self) -> Option<&Result<TracedStep, Blocked>> {
        self.next.as_ref()
    }

    pub(super) fn is_current(&self, session: &Session) -> bool {
        self.is_complete && self.target == Some(Target::of(session))
    }

    /// Forgets that the next step was blocked, since new input may let it run.
    pub(super) fn invalidate_preview(&mut self) {
        if let Some(Err(_)) = self.next {
            self.next = None;
            self.is_complete = false;
        }
    }

    /// Catches up with the present for a short while.
    pub(super) fn work(&mut self, session: &mut Session) {
        let now = session.step();
        let kept = steps_kept(session);
        let mut follower = self.retarget(session, kept);
        if follower.step < self.start {
            // Only a lack of memory can block a replay. The trace then does without these steps.
            let pause = session.history.approach(&mut follower, self.start);
            self.is_complete = matches!(pause, Pause::Blocked(_));
        } else {
            self.record(session, &mut follower);
        }
        if self.is_complete {
            self.steps.retain(|traced| now - traced.step.number < kept);
        }
        self.follower = Some(follower);
    }

    /// Files the follower's latest step if the present has passed it. Otherwise takes another, or finishes.
    fn record(&mut self, session: &mut Session, follower: &mut Snapshot) {
        match self.next.take() {
            Some(Ok(traced)) if traced.step.number <= session.step() => self.steps.push_back(traced),
            preview @ Some(Ok(_)) => {
                self.next = preview;
                self.is_complete = true;
            }
            _ if follower.step == u64::MAX => self.is_complete = true,
            _ => {
                let outcome = session.history.step_once(follower);
                let next =
                    outcome.map(|(step, _)| TracedStep { step, state: StateSample::of(&*follower.machine) });
                self.is_complete = next.as_ref().is_err_and(|blocked| *blocked != Blocked::Unfinished);
                self.next = Some(next);
            }
        }
    }

    /// Aims the trace at the present, and returns the follower to go on with. The recorded steps are dropped unless
    /// they lead up to the present.
    fn retarget(&mut self, session: &mut Session, kept: u64) -> Snapshot {
        let target = Target::of(session);
        let old_target = self.target.replace(target).filter(|old| old.revision == target.revision);
        let follower = self.follower.take().filter(|_| old_target.is_some());
        let start = target.step.saturating_sub(kept);
        let leads_up = old_target.is_some_and(|old| {
            old.step == target.step || (self.is_complete && (start..=target.step).contains(&old.step))
        });
        self.is_complete = false;
        if !leads_up {
            self.start = start;
            self.next = None;
            self.steps.clear();
        }
        match follower {
            Some(follower) if leads_up || follower.step <= start => follower,
            _ => session.history.restore(|checkpoint| checkpoint.step <= start),
        }
    }
}

/// How many steps the trace keeps. With a large starting state it keeps fewer, since one step can rewrite all of it.
fn steps_kept(session: &Session) -> u64 {
    const MOST_BYTES: usize = 1 << 20;
    (MOST_BYTES / session.program.machine().footprint().max(1)).clamp(2, 240) as u64
}
