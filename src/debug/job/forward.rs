//! Running to the next stop.

use super::{Flow, Hunt, Job, Progress};
use crate::debug::{Effect, Reason, Session};
use crate::machine::{Events, Pause, Proof, Prover, Stall, Warner};
use crate::source::Diagnostic;

pub(in crate::debug) struct Forward {
    hunt: Hunt,
    prover: Option<Prover>,
    /// The end of one more lap of a known loop. If no wire has tripped by then, none ever will.
    last_lap: Option<Proof>,
    until: u64,
    warner: Warner,
    warnings: Vec<Diagnostic>,
}

impl Forward {
    /// A loop that has been proved endless stops a run only once, unless nothing else ever could.
    pub(in crate::debug) fn new(session: &Session, mut hunt: Hunt, can_be_interrupted: bool) -> Self {
        let now = session.now.step;
        hunt.wires.prime(session.now.scene());
        let known = session.proof.filter(|proof| now >= proof.step - proof.period);
        let could_hang =
            !can_be_interrupted && session.last_step() == u64::MAX && !hunt.wires.read_the_step();
        let last_lap = known
            .filter(|_| could_hang)
            .map(|proof| Proof { step: now.saturating_add(proof.period), ..proof });
        let prover = known.is_none().then(Prover::default);
        Self { hunt, prover, last_lap, until: u64::MAX, warner: Warner::new(), warnings: Vec::new() }
    }

    /// One of the many short moves of play, which would each warn anew. It ends at `until` at the latest.
    pub(in crate::debug) fn playing(session: &Session, until: u64) -> Self {
        let forward = Self::new(session, Hunt::new(session, None), true);
        // With an end in sight, an endless loop is no reason to stop.
        let prover = forward.prover.filter(|_| until == u64::MAX);
        Self { until, prover, warner: Warner { unreported: Events::NONE }, ..forward }
    }
}

impl Job for Forward {
    fn work(&mut self, session: &mut Session) -> Result<Flow, Diagnostic> {
        let until = self.until.min(session.last_step());
        let reach = self.last_lap.map_or(until, |lap| lap.step.min(until));
        self.hunt.wires.noticed = self.warner.unreported;
        let (pause, proof) =
            session.history.advance(&mut session.now, reach, &mut self.hunt.wires, self.prover.as_mut());
        let mut tripped = &[][..];
        if let Pause::Tripped(place, events) = pause {
            self.warnings.extend(self.warner.report(&session.now, place, events));
            tripped = self.hunt.wires.tripped();
        }
        self.last_lap.take_if(|_| !tripped.is_empty());
        let proof = proof.or(self.last_lap.filter(|lap| lap.step == session.now.step && lap.step < until));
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

    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    fn progress(&self, session: &Session) -> Progress {
        let end = session.end.or(session.program.options().max_steps);
        Progress::new("running", end.map(|end| session.now.step as f64 / end.max(1) as f64))
    }
}
