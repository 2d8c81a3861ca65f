//! Going to a known step, past any stop.

use super::{Job, Outcome, Progress, Task, Work, WorkResult, end_move, finished, reach, respond};
use crate::debugger::{Response, Session, StopReason};
use crate::machine::{Direction, LoopProof, Pause, Snapshot};

pub(in crate::debugger) struct Seek {
    target: u64,
    /// The reason to give on arrival.
    reason: StopReason,
}

impl Seek {
    pub(in crate::debugger) fn to(target: u64) -> Self {
        Self { target, reason: StopReason::Arrived }
    }

    pub(in crate::debugger) fn by(now: u64, direction: Direction, steps: u64) -> Self {
        match direction {
            Direction::Forward => Self::to(now.saturating_add(steps)),
            Direction::Backward => Self::to(now.saturating_sub(steps)),
        }
    }

    /// Goes to step 0, as a backward move does that finds no stop.
    pub(in crate::debugger) fn start() -> Self {
        Self::to(0).because(StopReason::ReachedStart)
    }

    pub(in crate::debugger) fn because(self, reason: StopReason) -> Self {
        Self { reason, ..self }
    }
}

impl Job for Seek {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let target = self.target.min(session.last_step());
        match session.approach(target) {
            Pause::Blocked(blocked) => end_move(session, StopReason::Blocked(blocked)),
            _ if session.step() == target => end_move(session, self.reason.clone()),
            _ => Ok(Work::Unfinished),
        }
    }

    fn progress(&self, session: &Session) -> Progress {
        let done = session.step() as f64 / self.target.max(1) as f64;
        Progress { task: Task::Seeking(self.target), done: Some(done.min(1.0)) }
    }
}

/// Checks a saved claim that the present repeats an earlier step. If it does, the status becomes `endless`.
pub(in crate::debugger) struct ConfirmLoop {
    copy: Snapshot,
    proof: LoopProof,
}

impl ConfirmLoop {
    pub(in crate::debugger) fn new(session: &mut Session, proof: LoopProof) -> Self {
        Self { copy: session.history.start(), proof }
    }
}

impl Job for ConfirmLoop {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let start = self.proof.start();
        finished!(reach(session, &mut self.copy, start));
        let has_later_change = session.changes().iter().any(|change| change.step > start);
        let repeats =
            self.copy.cursor == session.now().cursor && self.copy.machine.same_state(session.machine());
        if repeats && !has_later_change {
            end_move(session, StopReason::Endless(self.proof))
        } else {
            respond(Response::NotRepeating(self.proof))
        }
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress::seeking(self.proof.start())
    }
}
