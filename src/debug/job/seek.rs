//! Going to a known step, past any stop.

use super::{Flow, Job, Progress};
use crate::debug::{Effect, Reason, Reply, Session};
use crate::machine::{Events, Moment, Pause, Proof, Stall, Tripwires, Wire};
use crate::source::{Diagnostic, grouped};

pub(in crate::debug) struct Seek {
    target: u64,
    reason: Reason,
}

impl Seek {
    pub(in crate::debug) fn to(target: u64) -> Self {
        Self { target, reason: Reason::Arrived }
    }

    pub(in crate::debug) fn because(self, reason: Reason) -> Self {
        Self { reason, ..self }
    }
}

impl Job for Seek {
    fn work(&mut self, session: &mut Session) -> Result<Flow, Diagnostic> {
        let target = self.target.min(session.last_step());
        session.reason = match session.history.approach(&mut session.now, target) {
            Pause::Stalled(Stall::NeedsInput) => return Ok(Flow::WantsInput),
            Pause::Stalled(stall) => Reason::Stalled(stall),
            _ if session.now.step == target => std::mem::take(&mut self.reason),
            _ => return Ok(Flow::Busy),
        };
        Ok(Flow::Then(Effect::Moved))
    }

    fn progress(&self, session: &Session) -> Progress {
        let done = session.now.step as f64 / self.target.max(1) as f64;
        Progress::new(format!("going to step {}", grouped(self.target)), Some(done.min(1.0)))
    }
}

/// Goes to the step that printed the byte at `offset`, which the output log must hold.
pub(in crate::debug) struct SeekOutput {
    offset: usize,
}

impl SeekOutput {
    pub(in crate::debug) fn new(session: &mut Session, offset: usize) -> Self {
        session.now = session.history.restore(|kept| kept.cursor.written <= offset);
        Self { offset }
    }
}

impl Job for SeekOutput {
    fn work(&mut self, session: &mut Session) -> Result<Flow, Diagnostic> {
        let mut wires = Tripwires::new([Wire::Event(Events::OUTPUT)]);
        let until = session.last_step();
        for _ in 0..1024 {
            if session.now.cursor.written > self.offset || session.now.step >= until {
                session.reason = Reason::Note("this step printed it".into());
                return Ok(Flow::Then(Effect::Moved));
            }
            if session.history.advance(&mut session.now, until, &mut wires, None).0 == Pause::Spent {
                break;
            }
        }
        Ok(Flow::Busy)
    }

    fn progress(&self, session: &Session) -> Progress {
        Progress::new("finding the step", Some(session.now.cursor.written as f64 / (self.offset + 1) as f64))
    }
}

/// Checks a saved claim that the present repeats an earlier step, and if it does, stands here as endless.
pub(in crate::debug) struct Reprove {
    scout: Moment,
    proof: Proof,
}

impl Reprove {
    pub(in crate::debug) fn new(session: &mut Session, proof: Proof) -> Self {
        Self { scout: session.history.restore(|_| false), proof }
    }
}

impl Job for Reprove {
    fn work(&mut self, session: &mut Session) -> Result<Flow, Diagnostic> {
        let earlier = self.proof.step - self.proof.period;
        if self.scout.step != earlier {
            session.history.approach(&mut self.scout, earlier);
            return Ok(Flow::Busy);
        }
        let is_undisturbed = session.changes().iter().all(|change| change.step <= earlier);
        if is_undisturbed
            && self.scout.cursor == session.now.cursor
            && self.scout.machine.same_state(session.machine())
        {
            session.reason = Reason::Endless(*session.proof.insert(self.proof));
            return Ok(Flow::Then(Effect::Moved));
        }
        let warning = Diagnostic::warning(format!("step {} does not repeat step {earlier}", self.proof.step));
        Ok(Flow::Then(Effect::Reply(Reply::Warning(warning))))
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress::new("checking the loop", None)
    }
}
