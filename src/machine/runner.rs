//! A run that only goes forward: no history, and an end that is always one of the statuses.

use super::{
    Events, FUEL, Io, Moment, Pause, Place, Proof, Prover, Stall, Status, Step, Tripwires, explain_stall,
};
use crate::source::Diagnostic;

pub(crate) struct Runner {
    pub moment: Moment,
    pub io: Io,
    last_step: u64,
    prover: Option<Prover>,
    /// The anchor of the prover lives here, so these must outlast each spell of work.
    wires: Tripwires,
    ending: Option<Ending>,
}

#[derive(Clone, Debug)]
enum Ending {
    Stalled(Stall),
    StepLimit,
    Endless(Proof),
}

/// What a spell of work came to.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Running,
    /// The step from this place raised events that were asked for.
    Noticed(Place, Events),
    NeedsInput,
    Ended(Status),
}

impl Progress {
    pub(crate) fn status(&self) -> Option<Status> {
        if let Self::Ended(status) = self { Some(*status) } else { None }
    }
}

impl Runner {
    pub(crate) fn new(moment: Moment, io: Io, last_step: u64) -> Self {
        Self { moment, io, last_step, prover: None, wires: Tripwires::none(), ending: None }
    }

    /// Makes it end on a provably endless loop, or not.
    pub(crate) fn proving(self, is_proving: bool) -> Self {
        Self { prover: is_proving.then(Prover::default), ..self }
    }

    /// Sets the events that it reports as [`Progress::Noticed`].
    pub(crate) fn notice(&mut self, events: Events) {
        self.wires.noticed = events;
    }

    /// Runs for a fraction of a millisecond.
    pub(crate) fn work(&mut self) -> Progress {
        self.work_until(u64::MAX)
    }

    /// Like [`Runner::work`], but never beyond step `until`.
    pub(crate) fn work_until(&mut self, until: u64) -> Progress {
        let status = self.status();
        if status != Status::Paused {
            return Progress::Ended(status);
        }
        let Self { moment, io, wires, .. } = self;
        let until = until.min(self.last_step);
        let (pause, proof) = match &mut self.prover {
            Some(prover) => prover.run(FUEL, moment, io, until, wires),
            None => (moment.run(io, until, wires), None),
        };
        self.ending = proof.map(Ending::Endless);
        match pause {
            Pause::Tripped(place, events) if events.intersects(wires.noticed) => {
                return Progress::Noticed(place, events);
            }
            Pause::Stalled(Stall::NeedsInput) => return Progress::NeedsInput,
            Pause::Stalled(stall) => self.ending = Some(Ending::Stalled(stall)),
            Pause::Tripped(..) | Pause::Spent => {}
        }
        Progress::Running
    }

    /// What the next step will do. If there can be none, the run ends here.
    pub(crate) fn peek(&mut self) -> Result<Step, Progress> {
        if self.status() == Status::Paused {
            match self.moment.preview(&self.io) {
                Ok(step) => return Ok(step),
                // A miniature cannot give the details of a stall, so the real machine is asked.
                Err(_) if self.work_until(self.moment.step + 1) == Progress::NeedsInput => {
                    return Err(Progress::NeedsInput);
                }
                Err(_) => {}
            }
        }
        Err(Progress::Ended(self.status()))
    }

    /// Ends the run from outside.
    pub(crate) fn stall(&mut self, stall: Stall) {
        self.ending = Some(Ending::Stalled(stall));
    }

    fn ending(&self) -> Option<Ending> {
        let is_halted = self.moment.machine.is_halted();
        let reached = (self.moment.step >= self.last_step).then_some(Ending::StepLimit);
        is_halted.then_some(Ending::Stalled(Stall::Halted)).or(self.ending.clone()).or(reached)
    }

    pub(crate) fn status(&self) -> Status {
        match self.ending() {
            None => Status::Paused,
            Some(Ending::Stalled(stall)) => Status::of_stall(&stall),
            Some(Ending::StepLimit) => Status::StepLimit,
            Some(Ending::Endless(_)) => Status::Endless,
        }
    }

    pub(crate) fn proof(&self) -> Option<Proof> {
        if let Some(Ending::Endless(proof)) = self.ending { Some(proof) } else { None }
    }

    pub(crate) fn output(&self) -> &[u8] {
        self.moment.output(&self.io)
    }

    /// Why it ended, unless it halted.
    pub(crate) fn problem(&self) -> Option<Diagnostic> {
        let error = match self.ending()? {
            Ending::Stalled(stall) => return explain_stall(&stall, &self.moment),
            Ending::StepLimit => {
                Diagnostic::error(format!("step-limit: stopped after step {}", self.moment.step)).help(
                    match self.last_step {
                        u64::MAX => "steps are counted in 64 bits; look for a loop that grows for ever",
                        _ => "raise --max-steps to go further",
                    },
                )
            }
            Ending::Endless(proof) => Diagnostic::error(proof.to_string())
                .help("open the program in the debugger and `continue` to see it"),
        };
        Some(self.moment.machine.map().point(error, self.moment.machine.place()))
    }
}

/// Runs a snippet that must end soon, for a caller that cannot wait: anything but a halt is an error.
pub(crate) fn run_aside(moment: &mut Moment, io: &mut Io) -> Result<(), Diagnostic> {
    const MOST_STEPS: u64 = 10_000_000;
    loop {
        let problem = match moment.run(io, MOST_STEPS, &mut Tripwires::none()) {
            _ if moment.machine.is_halted() => return Ok(()),
            Pause::Stalled(stall) => match stall.cause() {
                Some((message, help)) => Diagnostic::error(format!("this code fails: {message}")).help(help),
                None => Diagnostic::error("this code needs more input than there is"),
            },
            _ if moment.step == MOST_STEPS => {
                Diagnostic::error(format!("this code is still running after {MOST_STEPS} steps"))
                    .help("look for a runaway loop")
            }
            _ => continue,
        };
        return Err(moment.machine.map().point(problem, moment.machine.place()));
    }
}
