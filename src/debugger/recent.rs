//! The last steps and the next one: rebuilt by replay, so that they are the same however the present was reached.

use std::collections::VecDeque;

use super::Session;
use crate::machine::{Blocked, Pause, Snapshot, Step};

#[derive(Default)]
pub(crate) struct RecentTrace {
    /// A second machine, which follows the present and goes one step beyond it, so that the preview is exact.
    follower: Option<Snapshot>,
    /// The step and the revision of history that the trace is for, or is being made for.
    target: Option<(u64, u64)>,
    is_complete: bool,
    /// The step from which the follower records.
    start: u64,
    steps: VecDeque<Step>,
    /// The step that the follower took last, or could not take, until the present has passed it.
    next: Option<Result<Step, Blocked>>,
}

impl RecentTrace {
    /// The last steps, oldest first.
    pub(crate) fn steps(&self) -> &VecDeque<Step> {
        &self.steps
    }

    pub(crate) fn next(&self) -> Option<&Result<Step, Blocked>> {
        self.next.as_ref()
    }

    pub(super) fn is_current(&self, session: &Session) -> bool {
        self.is_complete && self.target == Some((session.now.step, session.revision))
    }

    /// New input can let a blocked step run.
    pub(super) fn invalidate_preview(&mut self) {
        self.is_complete &= self.next.take_if(|next| next.is_err()).is_none();
    }

    /// Catches up with the present for a short while.
    pub(super) fn work(&mut self, session: &mut Session) {
        let (now, kept) = (session.now.step, steps_kept(session));
        let mut follower = self.retarget(session, kept);
        if follower.step < self.start {
            // Only a lack of memory can block a replay, and the trace then does without these steps.
            self.is_complete =
                matches!(session.history.approach(&mut follower, self.start), Pause::Blocked(_));
        } else {
            self.record(session, &mut follower);
        }
        if self.is_complete {
            self.steps.retain(|step| now - step.number < kept);
        }
        self.follower = Some(follower);
    }

    /// Files the follower's last step if the present has passed it, and takes another.
    fn record(&mut self, session: &mut Session, follower: &mut Snapshot) {
        let now = session.now.step;
        if let Some(Ok(step)) = self.next.take_if(|next| next.as_ref().is_ok_and(|step| step.number <= now)) {
            self.steps.push_back(step);
        } else if self.next.as_ref().is_some_and(Result::is_ok) || follower.step == u64::MAX {
            self.is_complete = true;
        } else {
            let next = self.next.insert(session.history.step_once(follower).map(|(step, _)| step));
            self.is_complete = next.as_ref().is_err_and(|blocked| *blocked != Blocked::Unfinished);
        }
    }

    /// The follower; what it has recorded is dropped unless that leads up to the present.
    fn retarget(&mut self, session: &mut Session, kept: u64) -> Snapshot {
        let target = (session.now.step, session.revision);
        let old = self.target.replace(target).filter(|(_, revision)| *revision == target.1);
        let follower = self.follower.take().filter(|_| old.is_some());
        let start = target.0.saturating_sub(kept);
        let leads_up = old.is_some_and(|(step, _)| {
            step == target.0 || (self.is_complete && (start..=target.0).contains(&step))
        });
        self.is_complete = false;
        if !leads_up {
            (self.start, self.next) = (start, None);
            self.steps.clear();
        }
        let follower = follower.filter(|follower| leads_up || follower.step <= start);
        follower.unwrap_or_else(|| session.history.restore(|checkpoint| checkpoint.step <= start))
    }
}

/// Fewer, where one step can write as much as a large starting state holds.
fn steps_kept(session: &Session) -> u64 {
    ((1 << 20) / session.program.machine().footprint().max(1)).clamp(2, 240) as u64
}
