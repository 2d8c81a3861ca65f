//! Making a change, which may have to wait for the input that its code reads.

use super::{Flow, Job, Progress, Sliced, Task};
use crate::debugger::{Edit, RequestError, Response, Session};
use crate::machine::Refusal;
use crate::source::Diagnostic;

pub(in crate::debugger) struct MakeChange {
    edit: Edit,
    refusal: Diagnostic,
}

impl MakeChange {
    pub(in crate::debugger) fn start(edit: Edit, session: &mut Session) -> Flow {
        match session.change(edit.clone()) {
            Err(Refusal { diagnostic, needs_input: true }) => Flow::then(Self { edit, refusal: diagnostic }),
            outcome => Flow::moved_or_refused(outcome.map_err(|refusal| refusal.diagnostic)),
        }
    }
}

impl Job for MakeChange {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        Err(match Self::start(self.edit.clone(), session) {
            Flow::Then(_) => Flow::WantsInput,
            done => done,
        })
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress { task: Task::Running, done: None }
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Err(RequestError::Refused(self.refusal.clone())))
    }
}
