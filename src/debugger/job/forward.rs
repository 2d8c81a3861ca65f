//! Running to the next stop.

use super::silence::Silence;
use super::{Flow, Job, Progress, Sliced, StopSearch, Task};
use crate::debugger::{Response, Session, StopReason};
use crate::machine::{Blocked, Events, LoopDetector, LoopProof, Pause, WarningFilter};
use crate::source::Diagnostic;

pub(in crate::debugger) struct Forward {
    search: StopSearch,
    loop_detector: Option<LoopDetector>,
    /// The end of one more lap of a known loop. If no condition has triggered by then, none ever will.
    last_lap: Option<LoopProof>,
    silence: Silence,
    /// Nothing but a stop can end it.
    could_hang: bool,
    until: u64,
    warning_filter: WarningFilter,
    warnings: Vec<Diagnostic>,
    /// The reason to give for a halt.
    on_halt: StopReason,
}

impl Forward {
    /// A loop that has been proved endless stops a run only once, unless nothing else ever could.
    pub(in crate::debugger) fn new(
        session: &Session,
        mut search: StopSearch,
        can_be_interrupted: bool,
    ) -> Self {
        let now = session.now.step;
        search.conditions.prime(session.context());
        let known = session.proof.filter(|proof| now >= proof.step - proof.period);
        let could_hang = !can_be_interrupted && session.last_step() == u64::MAX;
        let last_lap = known
            .filter(|_| could_hang && !search.conditions.read_the_step())
            .map(|proof| LoopProof { step: now.saturating_add(proof.period), ..proof });
        let loop_detector = known.is_none().then(LoopDetector::default);
        Self {
            search,
            loop_detector,
            last_lap,
            silence: Silence::since(now),
            could_hang,
            until: u64::MAX,
            warning_filter: WarningFilter::new(),
            warnings: Vec::new(),
            on_halt: StopReason::Blocked(Blocked::Halted),
        }
    }

    /// Past any stop.
    pub(in crate::debugger) fn to_the_end(session: &Session, on_halt: StopReason) -> Self {
        Self {
            on_halt,
            warning_filter: WarningFilter { unreported: Events::NONE },
            ..Self::new(session, StopSearch::only(None), true)
        }
    }

    /// One of the many short moves of play, which would each warn anew. It ends at `until` at the latest.
    pub(in crate::debugger) fn playing(session: &Session, until: u64) -> Self {
        let forward = Self::new(session, StopSearch::new(session, None), true);
        // With an end in sight, an endless loop is no reason to stop.
        let loop_detector = forward.loop_detector.filter(|_| until == u64::MAX);
        Self { until, loop_detector, warning_filter: WarningFilter { unreported: Events::NONE }, ..forward }
    }
}

impl Job for Forward {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        self.silence.skip(&mut session.history, &mut session.now, &mut self.search.conditions)?;
        let until = self.until.min(session.last_step());
        let reach = self.last_lap.map_or(until, |lap| lap.step.min(until));
        self.search.conditions.reported_events = self.warning_filter.unreported;
        let (pause, proof) = session.history.advance(
            &mut session.now,
            reach,
            &mut self.search.conditions,
            self.loop_detector.as_mut(),
        );
        let mut triggered = &[][..];
        if let Pause::Triggered(address, events) = pause {
            self.warnings.extend(self.warning_filter.report(&session.now, address, events));
            triggered = self.search.conditions.triggered();
        }
        let step = session.now.step;
        if !triggered.is_empty() {
            (self.last_lap, self.silence) = (None, Silence::since(step));
        }
        let silence = self.silence.end(session, &self.search.conditions, step);
        let proof = proof.or(silence
            .filter(|&(end, _)| {
                end == u64::MAX && self.could_hang && self.loop_detector.is_none() && step < until
            })
            .map(|(_, period)| LoopProof { step, period }));
        let proof = proof.or(self.last_lap.filter(|lap| lap.step == session.now.step && lap.step < until));
        session.reason = match (self.search.arrive(session, triggered), proof, pause) {
            (Some(reason), ..) => reason,
            (_, Some(proof), _) => StopReason::Endless(*session.proof.insert(proof)),
            (.., Pause::Blocked(Blocked::Halted)) => self.on_halt.clone(),
            (.., Pause::Blocked(blocked)) => StopReason::Blocked(blocked),
            _ if session.now.step == until => StopReason::Arrived,
            _ => {
                // A loop that is yet to be reported is not skipped.
                if self.loop_detector.is_none() || session.history.changes_by(step) < session.changes().len()
                {
                    self.silence.plan(session, &self.search.conditions, step, until);
                }
                return Err(Flow::Busy);
            }
        };
        Flow::stopped(session)
    }

    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    fn progress(&self, session: &Session) -> Progress {
        let end = session.end.or(session.program.options().max_steps);
        Progress { task: Task::Running, done: end.map(|end| session.now.step as f64 / end.max(1) as f64) }
    }
}
