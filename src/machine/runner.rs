//! A run that only goes forward: no history, and an end that is always one of the statuses.

use super::{
    Address, Blocked, Events, Io, Listener, LoopDetector, LoopProof, Pause, Profile, Snapshot, Status, Step,
    StopConditions, explain_blocked,
};
use crate::source::Diagnostic;

pub(crate) struct Runner {
    pub snapshot: Snapshot,
    pub io: Io,
    last_step: u64,
    loop_detector: Option<LoopDetector>,
    /// The loop detector's candidate lives here, so these must outlast each slice of work.
    conditions: StopConditions,
    ending: Option<Ending>,
}

#[derive(Clone, Debug)]
enum Ending {
    Blocked(Blocked),
    StepLimit,
    Endless(LoopProof),
}

/// What a slice of work came to.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Running,
    /// The step from this address raised events that were asked for.
    Reported(Address, Events),
    NeedsInput,
    Ended(Status),
}

impl Progress {
    pub(crate) fn status(&self) -> Option<Status> {
        if let Self::Ended(status) = self { Some(*status) } else { None }
    }
}

impl Runner {
    pub(crate) fn new(snapshot: Snapshot, io: Io, last_step: u64) -> Self {
        Self {
            snapshot,
            io,
            last_step,
            loop_detector: None,
            conditions: StopConditions::none(),
            ending: None,
        }
    }

    /// Makes it end on a provably endless loop, or not.
    pub(crate) fn proving(self, is_proving: bool) -> Self {
        Self { loop_detector: is_proving.then(LoopDetector::default), ..self }
    }

    /// Sets the events that it reports as [`Progress::Reported`].
    pub(crate) fn report_events(&mut self, events: Events) {
        self.conditions.reported_events = events;
    }

    /// Runs for a fraction of a millisecond.
    pub(crate) fn work(&mut self) -> Progress {
        self.work_until(u64::MAX)
    }

    /// Like [`Runner::work`], but never beyond step `until`.
    pub(crate) fn work_until(&mut self, until: u64) -> Progress {
        let until = until.min(self.last_step);
        self.advance(|fuel, snapshot, io, conditions| {
            snapshot.run_on(fuel, io, until, conditions, Listener::None)
        })
    }

    /// Like [`Runner::work`], and counts the steps.
    pub(crate) fn work_counting(&mut self, profile: &mut Profile) -> Progress {
        let (until, listener) = (self.last_step, Listener::Counts(profile));
        self.advance(|fuel, snapshot, io, conditions| snapshot.run_on(fuel, io, until, conditions, listener))
    }

    /// Takes one step and gives its account, or says why there is none.
    pub(crate) fn step(&mut self) -> Result<Step, Progress> {
        let mut taken = None;
        let progress = self.advance(|_, snapshot, io, conditions| match snapshot.step_once(io) {
            Ok(step) => {
                let Step { address, events, .. } = *taken.insert(step);
                conditions.pause_after(address, events, snapshot.context(io))
            }
            Err(blocked) => blocked.into(),
        });
        taken.ok_or(progress)
    }

    fn advance(
        &mut self,
        run: impl FnOnce(u64, &mut Snapshot, &mut Io, &mut StopConditions) -> Pause,
    ) -> Progress {
        let status = self.status();
        if status != Status::Paused {
            return Progress::Ended(status);
        }
        let Self { snapshot, io, conditions, .. } = self;
        let (pause, proof) = match &mut self.loop_detector {
            Some(detector) => detector
                .run(snapshot, conditions, |fuel, snapshot, conditions| run(fuel, snapshot, io, conditions)),
            None => (run(u64::MAX, snapshot, io, conditions), None),
        };
        self.ending = proof.map(Ending::Endless);
        match pause {
            Pause::Triggered(address, events) if events.intersects(conditions.reported_events) => {
                return Progress::Reported(address, events);
            }
            Pause::Blocked(Blocked::NeedsInput) => return Progress::NeedsInput,
            Pause::Blocked(blocked) => self.ending = Some(Ending::Blocked(blocked)),
            Pause::Triggered(..) | Pause::OutOfBudget => {}
        }
        Progress::Running
    }

    /// Ends the run from outside.
    pub(crate) fn block(&mut self, blocked: Blocked) {
        self.ending = Some(Ending::Blocked(blocked));
    }

    fn ending(&self) -> Option<Ending> {
        let is_halted = self.snapshot.machine.is_halted();
        let reached = (self.snapshot.step >= self.last_step).then_some(Ending::StepLimit);
        is_halted.then_some(Ending::Blocked(Blocked::Halted)).or(self.ending.clone()).or(reached)
    }

    pub(crate) fn status(&self) -> Status {
        match self.ending() {
            None => Status::Paused,
            Some(Ending::Blocked(blocked)) => Status::of_blocked(&blocked),
            Some(Ending::StepLimit) => Status::StepLimit,
            Some(Ending::Endless(_)) => Status::Endless,
        }
    }

    pub(crate) fn proof(&self) -> Option<LoopProof> {
        if let Some(Ending::Endless(proof)) = self.ending { Some(proof) } else { None }
    }

    pub(crate) fn output(&self) -> &[u8] {
        self.snapshot.output(&self.io)
    }

    /// Why it ended, unless it halted.
    pub(crate) fn problem(&self) -> Option<Diagnostic> {
        let error = match self.ending()? {
            Ending::Blocked(blocked) => return explain_blocked(&blocked, &self.snapshot),
            Ending::StepLimit => {
                Diagnostic::error(format!("step-limit: stopped after step {}", self.snapshot.step)).help(
                    match self.last_step {
                        u64::MAX => "steps are counted in 64 bits; look for a loop that grows for ever",
                        _ => "raise --max-steps to go further",
                    },
                )
            }
            Ending::Endless(proof) => Diagnostic::error(proof.to_string())
                .help("open the program in the debugger and `continue` to see it"),
        };
        Some(self.snapshot.machine.map().point(error, self.snapshot.machine.address()))
    }
}

/// Why a change to the state was not made.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub diagnostic: Diagnostic,
    /// More input may be all that it takes.
    pub needs_input: bool,
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, needs_input: false }
    }
}

/// Runs a snippet that must end soon, for a caller that cannot wait: anything but a halt is an error.
pub(crate) fn run_snippet(snapshot: &mut Snapshot, io: &mut Io) -> Result<(), Refusal> {
    const MOST_STEPS: u64 = 10_000_000;
    loop {
        let pause = snapshot.run(io, MOST_STEPS, &mut StopConditions::none());
        let problem = match &pause {
            _ if snapshot.machine.is_halted() => return Ok(()),
            Pause::Blocked(blocked) => match blocked.cause() {
                Some((message, help)) => Diagnostic::error(format!("this code fails: {message}")).help(help),
                None => Diagnostic::error("this code needs more input than there is"),
            },
            _ if snapshot.step == MOST_STEPS => {
                Diagnostic::error(format!("this code is still running after {MOST_STEPS} steps"))
                    .help("look for a runaway loop")
            }
            _ => continue,
        };
        let diagnostic = snapshot.machine.map().point(problem, snapshot.machine.address());
        return Err(Refusal { diagnostic, needs_input: pause == Pause::Blocked(Blocked::NeedsInput) });
    }
}
