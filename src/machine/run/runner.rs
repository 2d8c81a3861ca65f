//! A run that only goes forward. It keeps no history, and always ends with a [`Status`].

use crate::machine::{
    Address, Blocked, Events, Io, Listener, LoopDetector, LoopProof, Pause, Profile, Snapshot, Status, Step,
    StopConditions, explain_blocked,
};
use crate::source::Diagnostic;

pub(crate) struct Runner {
    pub snapshot: Snapshot,
    pub io: Io,
    step_limit: u64,
    loop_detector: Option<LoopDetector>,
    /// Kept between slices of work, because the loop detector stores its candidate state in them.
    conditions: StopConditions,
    /// What ended the run during a slice of work. [`Runner::ending`] also checks for a halt and the step limit.
    ending: Option<Ending>,
}

#[derive(Clone, Debug)]
enum Ending {
    Blocked(Blocked),
    StepLimit,
    Endless(LoopProof),
}

/// The result of one slice of work.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Running,
    /// The step at this address raised an event that was chosen with [`Runner::report_events`].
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
    pub(crate) fn new(snapshot: Snapshot, io: Io, step_limit: u64) -> Self {
        Self {
            snapshot,
            io,
            step_limit,
            loop_detector: None,
            conditions: StopConditions::none(),
            ending: None,
        }
    }

    /// Sets whether the run looks for endless loops, and ends when it proves one.
    pub(crate) fn detecting_loops(self, is_proving: bool) -> Self {
        Self { loop_detector: is_proving.then(LoopDetector::default), ..self }
    }

    /// Sets the events that are reported as [`Progress::Reported`].
    pub(crate) fn report_events(&mut self, events: Events) {
        self.conditions.report_events(events);
    }

    /// Runs for a fraction of a millisecond.
    pub(crate) fn work(&mut self) -> Progress {
        self.work_until(u64::MAX)
    }

    /// Like [`Runner::work`], but never beyond step `until`.
    pub(crate) fn work_until(&mut self, until: u64) -> Progress {
        let until = until.min(self.step_limit);
        self.advance(|fuel, snapshot, io, conditions| {
            snapshot.run_with_fuel(fuel, io, until, conditions, Listener::None)
        })
    }

    /// Like [`Runner::work`], but also counts the steps in `profile`.
    pub(crate) fn work_counting(&mut self, profile: &mut Profile) -> Progress {
        let until = self.step_limit;
        let listener = Listener::Counts(profile);
        self.advance(|fuel, snapshot, io, conditions| {
            snapshot.run_with_fuel(fuel, io, until, conditions, listener)
        })
    }

    /// Takes one step and returns its record. If no step was taken, the error says why.
    pub(crate) fn step(&mut self) -> Result<Step, Progress> {
        let mut taken = None;
        let progress = self.advance(|_, snapshot, io, conditions| match snapshot.step_once(io) {
            Ok(step) => {
                let pause = conditions.pause_after(step.address, step.events, snapshot.context(io));
                taken = Some(step);
                pause
            }
            Err(blocked) => blocked.into(),
        });
        taken.ok_or(progress)
    }

    /// Does one slice of work by calling `run`, unless the run has ended. Records any ending that the slice finds.
    /// The first argument of `run` is the most fuel that it may use.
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
            Pause::Triggered(address, events) if events.intersects(conditions.reported_events()) => {
                return Progress::Reported(address, events);
            }
            Pause::Blocked(Blocked::NeedsInput) => return Progress::NeedsInput,
            Pause::Blocked(blocked) => self.ending = Some(Ending::Blocked(blocked)),
            Pause::Triggered(..) | Pause::OutOfBudget => {}
        }
        Progress::Running
    }

    /// Ends the run as if its next step were `blocked`.
    pub(crate) fn block(&mut self, blocked: Blocked) {
        self.ending = Some(Ending::Blocked(blocked));
    }

    fn ending(&self) -> Option<Ending> {
        if self.snapshot.machine.is_halted() {
            Some(Ending::Blocked(Blocked::Halted))
        } else if self.ending.is_some() {
            self.ending.clone()
        } else if self.snapshot.step >= self.step_limit {
            Some(Ending::StepLimit)
        } else {
            None
        }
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

    /// Returns the error that ended the run, or `None` if it has halted or can go on.
    pub(crate) fn problem(&self) -> Option<Diagnostic> {
        let error = match self.ending()? {
            Ending::Blocked(blocked) => return explain_blocked(&blocked, &self.snapshot),
            Ending::StepLimit => {
                let help = if self.step_limit == u64::MAX {
                    "steps are counted in 64 bits; look for a loop that grows for ever"
                } else {
                    "raise --max-steps to go further"
                };
                Diagnostic::error(format!("step-limit: stopped after step {}", self.snapshot.step)).help(help)
            }
            Ending::Endless(proof) => Diagnostic::error(proof.to_string())
                .help("open the program in the debugger and `continue` to see it"),
        };
        Some(self.snapshot.machine.map().point(error, self.snapshot.machine.address()))
    }
}
