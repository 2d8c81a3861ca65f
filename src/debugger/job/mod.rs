//! Long work, cut into slices so that a front end stays live and can interrupt it.

mod backward;
mod change;
mod forward;
mod output;
mod search;
mod seek;

pub(super) use backward::Backward;
pub(super) use change::MakeChange;
pub(super) use forward::Forward;
pub(super) use output::SeekOutput;
pub(super) use search::StopSearch;
pub(super) use seek::{ConfirmLoop, Seek};

use super::{RequestError, Response, Session, StopReason};
use crate::lang::{ToolAnswer, ToolRun};
use crate::machine::Blocked;
use crate::source::Diagnostic;

pub(super) trait Job: Send {
    /// Works for about a millisecond at most. The session stands at a valid step between any two calls.
    fn work(&mut self, session: &mut Session) -> Flow;
    fn progress(&self, session: &Session) -> Progress;

    /// The program's warnings that it has met since this was last asked.
    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Its answer if the input that it wants never comes. Without one, the present is what needs the input.
    fn error_without_input(&self) -> Option<RequestError> {
        None
    }
}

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
    fn stopped(session: &Session) -> Self {
        if let StopReason::Blocked(Blocked::NeedsInput) = session.reason {
            Self::WantsInput
        } else {
            Self::MOVED
        }
    }

    pub(super) fn moved_or_refused(outcome: Result<(), Diagnostic>) -> Self {
        Self::Done(outcome.map(|()| Response::Moved).map_err(RequestError::Refused))
    }
}

pub(crate) struct Progress {
    pub task: Task,
    /// From 0 to 1, where the end is known.
    pub done: Option<f64>,
}

/// What a job is doing, for the user who waits.
pub(crate) enum Task {
    Running,
    Seeking(u64),
    SearchingBack(u64),
    SearchingOutput,
    /// In the tool's own words.
    Tool(String),
}

pub(super) struct RunTool(pub Box<dyn ToolRun>);

impl Job for RunTool {
    fn work(&mut self, session: &mut Session) -> Flow {
        match self.0.work() {
            Ok(None) => Flow::Busy,
            Ok(Some(ToolAnswer::Switch(variant))) => Flow::moved_or_refused(session.switch(variant)),
            Ok(Some(answer)) => Flow::Done(Ok(Response::Tool(answer))),
            Err(error) => Flow::Done(Err(RequestError::Refused(error))),
        }
    }

    fn progress(&self, _session: &Session) -> Progress {
        let (label, done) = self.0.progress();
        Progress { task: Task::Tool(label), done }
    }
}
