//! Long work, cut into slices so that a front end stays live and can interrupt it.

mod afresh;
mod backward;
mod change;
mod forward;
mod output;
mod past;
mod search;
mod seek;
mod silence;
mod tool;
mod visits;

pub(super) use afresh::RunAfresh;
pub(super) use backward::Backward;
pub(super) use change::MakeChange;
pub(super) use forward::Forward;
pub(super) use output::{OutputSearch, SeekOutput};
pub(super) use past::{PastSearch, first_width};
pub(super) use search::StopSearch;
pub(super) use seek::{ConfirmLoop, Seek};
pub(super) use tool::RunTool;
pub(super) use visits::ListVisits;
pub(crate) use visits::{Excerpt, MOST_VISITS, Visit, Visits, VisitsEnd};

use super::{RequestError, Response, Session, StopReason};
use crate::machine::{Blocked, Pause, Snapshot, explain_blocked};
use crate::source::Diagnostic;

pub(super) trait Job: Send {
    /// Works for about a millisecond at most. The session stands at a valid step between any two calls.
    fn work(&mut self, session: &mut Session) -> Sliced<Response>;
    fn progress(&self, session: &Session) -> Progress;

    /// The program's warnings that it has met since this was last asked.
    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Its answer if the input that it wants never comes. Without one, the present is what needs the input.
    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        None
    }
}

/// The result of some work, or else what is to happen while there is none. So `?` ends a slice.
pub(super) type Sliced<T> = Result<T, Flow>;

pub(super) enum Flow {
    /// The job in hand goes on, if there is one.
    Busy,
    /// It can go on once the program has more input.
    WantsInput,
    Then(Box<dyn Job>),
    Done(Result<Response, RequestError>),
}

impl Flow {
    pub(super) const MOVED: Self = Self::Done(Ok(Response::Moved));

    pub(super) fn then(job: impl Job + 'static) -> Self {
        Self::Then(Box::new(job))
    }

    /// The end of a move, unless it is input that has stopped it.
    fn stopped(session: &Session) -> Sliced<Response> {
        if let StopReason::Blocked(Blocked::NeedsInput) = session.reason {
            Err(Self::WantsInput)
        } else {
            Ok(Response::Moved)
        }
    }

    pub(super) fn failed(error: RequestError) -> Self {
        Self::Done(Err(error))
    }

    /// The end of a job whose replay was blocked, which only a lack of memory can do.
    pub(super) fn blocked(blocked: &Blocked, copy: &Snapshot) -> Self {
        let error =
            explain_blocked(blocked, copy).unwrap_or_else(|| Diagnostic::error("the replay ended early"));
        Self::failed(RequestError::Refused(error))
    }

    pub(super) fn moved_or_refused(outcome: Result<(), Diagnostic>) -> Self {
        Self::Done(outcome.map(|()| Response::Moved).map_err(RequestError::Refused))
    }
}

/// Brings `copy` to a step that the run is known to reach.
pub(super) fn reach(session: &mut Session, copy: &mut Snapshot, step: u64) -> Sliced<()> {
    if copy.step == step {
        return Ok(());
    }
    let pause = session.history.approach(copy, step);
    replayed(pause, copy).and(Err(Flow::Busy))
}

/// Fails if a slice of a replay was blocked.
pub(super) fn replayed(pause: Pause, copy: &Snapshot) -> Sliced<()> {
    if let Pause::Blocked(blocked) = pause { Err(Flow::blocked(&blocked, copy)) } else { Ok(()) }
}

pub(crate) struct Progress {
    pub task: Task,
    /// From 0 to 1, where the end is known.
    pub done: Option<f64>,
}

impl Progress {
    pub(super) fn seeking(step: u64) -> Self {
        Self { task: Task::Seeking(step), done: None }
    }
}

/// What a job is doing, for the user who waits.
pub(crate) enum Task {
    Running,
    Seeking(u64),
    SearchingBack(u64),
    SearchingOutput,
    ListingVisits(u64),
    Counting,
    /// In the tool's own words.
    Tool(String),
}
