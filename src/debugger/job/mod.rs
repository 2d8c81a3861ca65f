//! Long work, cut into slices so that a front end stays responsive and can interrupt it.

mod afresh;
mod backward;
mod change;
mod forward;
mod output;
mod past;
mod search;
mod seek;
mod stride;
mod tool;
mod visits;

pub(crate) use afresh::FreshRun;
pub(super) use afresh::RunAfresh;
pub(super) use backward::Backward;
pub(super) use change::MakeChange;
pub(super) use forward::Forward;
pub(super) use output::{OutputSearch, SeekOutput};
pub(super) use past::{PastSearch, first_window_width};
pub(super) use search::StopSearch;
pub(super) use seek::{ConfirmLoop, Seek};
pub(super) use stride::{StrideBack, end_of_stride};
pub(super) use tool::RunTool;
pub(super) use visits::ListVisits;
pub(crate) use visits::{MOST_VISITS, Visit, Visits, VisitsEnd};

use super::{RequestError, Response, Session, StopReason};
use crate::machine::{Blocked, Pause, Snapshot, explain_blocked};
use crate::source::Diagnostic;

pub(super) trait Job: Send {
    /// Works for about a millisecond at most. Between any two calls, the session stands at a valid step.
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome>;

    fn progress(&self, session: &Session) -> Progress;

    /// Whether it was started to answer a question instead of to move. Interrupting a question changes nothing.
    fn is_question(&self) -> bool {
        false
    }

    /// The warnings that the program has raised since the last call.
    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The job's answer if the input that it wants never comes. `None` if it is the present that needs the input.
    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        None
    }
}

/// What one slice of work has come to.
pub(super) enum Work<T> {
    /// It needs another slice.
    Unfinished,
    /// It can go on once the program has more input.
    WantsInput,
    Done(T),
}

pub(super) type WorkResult<T> = Result<Work<T>, RequestError>;

/// The value of a [`WorkResult`] that is done. For any other, the calling function returns the same result.
macro_rules! finished {
    ($work:expr) => {
        match $work? {
            $crate::debugger::job::Work::Done(value) => value,
            $crate::debugger::job::Work::Unfinished => return Ok($crate::debugger::job::Work::Unfinished),
            $crate::debugger::job::Work::WantsInput => return Ok($crate::debugger::job::Work::WantsInput),
        }
    };
}
pub(super) use finished;

/// How a request or a job ends.
pub(super) enum Outcome {
    Respond(Response),
    /// There is no response, and any job that is running goes on.
    Silent,
    /// This job takes over.
    Then(Box<dyn Job>),
}

impl Outcome {
    pub(super) const MOVED: Self = Self::Respond(Response::Moved);

    pub(super) fn then(job: impl Job + 'static) -> Self {
        Self::Then(Box::new(job))
    }
}

/// The result of a job that is done and has this `response`.
pub(super) fn respond(response: Response) -> WorkResult<Outcome> {
    Ok(Work::Done(Outcome::Respond(response)))
}

/// Ends a move at the present step for `reason`. A move that lacks input waits for it instead.
fn end_move(session: &mut Session, reason: StopReason) -> WorkResult<Outcome> {
    let wants_input = matches!(reason, StopReason::Blocked(Blocked::NeedsInput));
    session.stop_here(reason);
    if wants_input { Ok(Work::WantsInput) } else { respond(Response::Moved) }
}

/// Brings `copy` to a `step` that the run is known to reach.
pub(super) fn reach(session: &mut Session, copy: &mut Snapshot, step: u64) -> WorkResult<()> {
    if copy.step == step {
        return Ok(Work::Done(()));
    }
    check_replay(session.history.approach(copy, step), copy)?;
    Ok(Work::Unfinished)
}

/// Fails if the replay of `copy` was blocked.
pub(super) fn check_replay(pause: Pause, copy: &Snapshot) -> Result<(), RequestError> {
    match pause {
        Pause::Blocked(blocked) => Err(replay_error(&blocked, copy)),
        Pause::OutOfBudget | Pause::Triggered(..) => Ok(()),
    }
}

/// The error for a replay that was `blocked`. Since its steps have run before, only a lack of memory can cause that.
pub(super) fn replay_error(blocked: &Blocked, copy: &Snapshot) -> RequestError {
    explain_blocked(blocked, copy).map_or(RequestError::ReplayEndedEarly, RequestError::Refused)
}

pub(crate) struct Progress {
    pub task: Task,
    /// The part that is done, from 0 to 1, if the end is known.
    pub done: Option<f64>,
}

impl Progress {
    pub(super) fn seeking(step: u64) -> Self {
        Self { task: Task::Seeking(step), done: None }
    }

    /// For a `task` that goes through the whole run and has reached `step`.
    fn through_run(task: Task, step: u64, session: &Session) -> Self {
        let end = session.end().or(session.program.options().max_steps);
        Self { task, done: end.map(|end| step as f64 / end.max(1) as f64) }
    }
}

/// What a job is doing, for the user who waits.
pub(crate) enum Task {
    Running,
    /// Going to this step.
    Seeking(u64),
    /// Searching the past, which it has done back to this step.
    SearchingBack(u64),
    SearchingOutput,
    /// Listing visits, which it has done up to this step.
    ListingVisits(u64),
    /// Counting how often each instruction has run.
    Counting,
    /// Running a language's tool, which describes its work with this text.
    Tool(String),
}
