//! Going to a known step, past any stop.

use super::{Flow, Job, Progress, Sliced, Task, reach};
use crate::debugger::{Response, Session, StopReason};
use crate::machine::{Direction, LoopProof, Pause, Snapshot};

pub(in crate::debugger) struct Seek {
    target: u64,
    reason: StopReason,
}

impl Seek {
    pub(in crate::debugger) fn to(target: u64) -> Self {
        Self { target, reason: StopReason::Arrived }
    }

    pub(in crate::debugger) fn by(now: u64, direction: Direction, steps: u64) -> Self {
        Self::to(if direction == Direction::Forward {
            now.saturating_add(steps)
        } else {
            now.saturating_sub(steps)
        })
    }

    /// Where a backward move ends if it finds no stop.
    pub(in crate::debugger) fn start() -> Self {
        Self::to(0).because(StopReason::ReachedStart)
    }

    pub(in crate::debugger) fn because(self, reason: StopReason) -> Self {
        Self { reason, ..self }
    }
}

impl Job for Seek {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        let target = self.target.min(session.last_step());
        session.reason = match session.history.approach(&mut session.now, target) {
            Pause::Blocked(blocked) => StopReason::Blocked(blocked),
            _ if session.now.step == target => self.reason.clone(),
            _ => return Err(Flow::Busy),
        };
        Flow::stopped(session)
    }

    fn progress(&self, session: &Session) -> Progress {
        let done = session.now.step as f64 / self.target.max(1) as f64;
        Progress { task: Task::Seeking(self.target), done: Some(done.min(1.0)) }
    }
}

/// Checks a saved claim that the present repeats an earlier step, and if it does, stands here as endless.
pub(in crate::debugger) struct ConfirmLoop {
    copy: Snapshot,
    proof: LoopProof,
}

impl ConfirmLoop {
    pub(in crate::debugger) fn new(session: &mut Session, proof: LoopProof) -> Self {
        Self { copy: session.history.restore(|_| false), proof }
    }
}

impl Job for ConfirmLoop {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        let earlier = self.proof.step - self.proof.period;
        reach(session, &mut self.copy, earlier)?;
        let is_undisturbed = session.changes().iter().all(|change| change.step <= earlier);
        if is_undisturbed
            && self.copy.cursor == session.now.cursor
            && self.copy.machine.same_state(session.machine())
        {
            session.reason = StopReason::Endless(*session.proof.insert(self.proof));
            return Ok(Response::Moved);
        }
        Ok(Response::NotRepeating(self.proof))
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress::seeking(self.proof.step - self.proof.period)
    }
}
