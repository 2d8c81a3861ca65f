//! Running the program from its start as `run` would, on the session's input but without its changes.

use super::{Job, Outcome, Progress, Task, Work, WorkResult, respond};
use crate::debugger::{RequestError, Response, Session};
use crate::machine::{self, Runner};
use crate::source::Diagnostic;

/// How a run from the start has ended.
#[derive(Debug)]
pub(crate) enum FreshRun {
    Halted {
        output: Vec<u8>,
        steps: u64,
    },
    /// It faulted, reached a limit or proved endless.
    Failed(Diagnostic),
    NeedsInput,
}

pub(in crate::debugger) struct RunAfresh(Runner);

impl RunAfresh {
    pub(in crate::debugger) fn new(session: &Session, most_steps: u64) -> Self {
        let mut io = session.program.options().new_io();
        Self(Runner::new(session.program.start(&mut io), io, most_steps).detecting_loops(true))
    }
}

impl Job for RunAfresh {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let runner = &mut self.0;
        runner.io.take_input_of(&session.history.io);
        match runner.work() {
            machine::Progress::Running | machine::Progress::Reported(..) => Ok(Work::Unfinished),
            machine::Progress::NeedsInput => Ok(Work::WantsInput),
            machine::Progress::Ended(_) => respond(Response::RanAfresh(match runner.problem() {
                Some(problem) => FreshRun::Failed(problem),
                None => FreshRun::Halted { output: runner.output().into(), steps: runner.snapshot.step },
            })),
        }
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress { task: Task::Running, done: None }
    }

    fn is_question(&self) -> bool {
        true
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Ok(Response::RanAfresh(FreshRun::NeedsInput)))
    }
}
