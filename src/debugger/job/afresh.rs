//! Running the program as `run` would, beside the session and on its input.

use super::{Flow, Job, Progress, Sliced, Task};
use crate::debugger::{RequestError, Response, Session};
use crate::machine::{self, Io, Runner};
use crate::source::Diagnostic;

pub(in crate::debugger) struct RunAfresh(Runner);

impl RunAfresh {
    pub(in crate::debugger) fn new(session: &Session, most_steps: u64) -> Self {
        let mut io = Io::keeping_output(session.program.options().limits().kept_output());
        Self(Runner::new(session.program.start(&mut io), io, most_steps).proving(true))
    }
}

impl Job for RunAfresh {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        let runner = &mut self.0;
        runner.io.take_input_of(&session.history.io);
        match runner.work() {
            machine::Progress::Ended(_) => Ok(Response::RanAfresh(
                runner.problem().map_or_else(|| Ok((runner.output().into(), runner.snapshot.step)), Err),
            )),
            machine::Progress::NeedsInput => Err(Flow::WantsInput),
            machine::Progress::Running | machine::Progress::Reported(..) => Err(Flow::Busy),
        }
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress { task: Task::Running, done: None }
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Ok(Response::RanAfresh(Err(
            Diagnostic::error("it needs more input").help("add a line with `input TEXT`")
        ))))
    }
}
