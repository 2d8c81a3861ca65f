//! Running to the next stop.

use super::{Flow, Hunt, Job, Progress};
use crate::debug::{Effect, Reason, Session};
use crate::machine::{Pause, Prover, Stall};
use crate::source::Diagnostic;

pub(in crate::debug) struct Forward {
    hunt: Hunt,
    prover: Option<Prover>,
    until: u64,
}

impl Forward {
    /// A loop that has been proved endless stops a run only once, unless nothing else ever could.
    pub(in crate::debug) fn new(session: &Session, mut hunt: Hunt, can_be_interrupted: bool) -> Self {
        hunt.wires.prime(session.now.scene());
        let is_known = session.proof.is_some_and(|proof| session.now.step >= proof.step - proof.period);
        let would_hang = !can_be_interrupted && hunt.is_empty() && session.last_step() == u64::MAX;
        Self { hunt, prover: (!is_known || would_hang).then(Prover::default), until: u64::MAX }
    }

    /// Ends at this step at the latest. With an end in sight, an endless loop is no reason to stop.
    pub(in crate::debug) fn until(self, step: u64) -> Self {
        Self { until: step, prover: self.prover.filter(|_| step == u64::MAX), ..self }
    }
}

impl Job for Forward {
    fn work(&mut self, session: &mut Session) -> Result<Flow, Diagnostic> {
        let until = self.until.min(session.last_step());
        let (pause, proof) =
            session.history.advance(&mut session.now, until, &mut self.hunt.wires, self.prover.as_mut());
        let tripped = if let Pause::Tripped(..) = pause { self.hunt.wires.tripped() } else { &[] };
        let stopped = self.hunt.arrive(session, tripped);
        session.reason = match (pause, proof) {
            _ if !stopped.is_empty() => self.hunt.reason(session, &stopped, session.now.scene()),
            (_, Some(proof)) => Reason::Endless(*session.proof.insert(proof)),
            (Pause::Stalled(Stall::NeedsInput), _) => return Ok(Flow::WantsInput),
            (Pause::Stalled(stall), _) => Reason::Stalled(stall),
            _ if session.now.step == until => Reason::Arrived,
            _ => return Ok(Flow::Busy),
        };
        Ok(Flow::Then(Effect::Moved))
    }

    fn progress(&self, session: &Session) -> Progress {
        let end = session.end.or(session.program.options().max_steps);
        Progress::new("running", end.map(|end| session.now.step as f64 / end.max(1) as f64))
    }
}
