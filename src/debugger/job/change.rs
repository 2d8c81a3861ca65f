//! Making a change, which may have to wait for the input that its code reads.

use super::{Job, Outcome, Progress, Task, Work, WorkResult, respond};
use crate::debugger::{Edit, RequestError, Response, Session};
use crate::machine::Refusal;
use crate::source::Diagnostic;

pub(in crate::debugger) struct MakeChange {
    edit: Edit,
    /// The error to give if the input never comes.
    refusal: Diagnostic,
}

impl MakeChange {
    /// Makes the change at once, unless it lacks input.
    pub(in crate::debugger) fn start(edit: Edit, session: &mut Session) -> Result<Outcome, RequestError> {
        match session.change(edit.clone()) {
            Ok(()) => Ok(Outcome::MOVED),
            Err(Refusal { diagnostic, needs_input: true }) => {
                Ok(Outcome::then(Self { edit, refusal: diagnostic }))
            }
            Err(refusal) => Err(RequestError::Refused(refusal.diagnostic)),
        }
    }
}

impl Job for MakeChange {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        match session.change(self.edit.clone()) {
            Ok(()) => respond(Response::Moved),
            Err(Refusal { needs_input: true, .. }) => Ok(Work::WantsInput),
            Err(refusal) => Err(RequestError::Refused(refusal.diagnostic)),
        }
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress { task: Task::Running, done: None }
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Err(RequestError::Refused(self.refusal.clone())))
    }
}
