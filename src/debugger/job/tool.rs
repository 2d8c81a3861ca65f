//! Running a language's own tool.

use super::{Job, Outcome, Progress, Task, Work, WorkResult, finished, respond};
use crate::debugger::provenance::Explain;
use crate::debugger::{ExplanationNode, Operand, RequestError, Response, Session, Subject};
use crate::lang::{Found, Reliance, ToolAnswer, ToolRun};

pub(in crate::debugger) struct RunTool(pub Box<dyn ToolRun>);

impl Job for RunTool {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let Some(answer) = self.0.work().map_err(RequestError::Refused)? else { return Ok(Work::Unfinished) };
        let has_read_input = session.now().cursor.read > 0;
        match answer {
            ToolAnswer::Switch(variant) => {
                session.switch(*variant).map_err(RequestError::Refused)?;
                respond(Response::Moved)
            }
            ToolAnswer::Found(found) if has_read_input && let Some(reliance) = found.reliance.clone() => {
                Ok(Work::Done(Outcome::then(CheckReliance::new(found, reliance, session))))
            }
            answer => respond(Response::Tool(answer)),
        }
    }

    fn progress(&self, _session: &Session) -> Progress {
        let (label, done) = self.0.progress();
        Progress { task: Task::Tool(label), done }
    }

    fn is_question(&self) -> bool {
        true
    }
}

/// The code that a finder offers may rely on some bits of the present state. If those may have come from the input,
/// this adds a caveat to the answer.
struct CheckReliance {
    explain: Explain,
    found: Found,
    caveat: String,
}

impl CheckReliance {
    /// How far back the bits are traced. Bits with a longer history count as possible input.
    const LEVELS: usize = 8;

    fn new(found: Found, Reliance { bytes, caveat }: Reliance, session: &mut Session) -> Self {
        let operands =
            bytes.into_iter().map(|(slot, value, bits)| Operand { slot, value: value.into(), bits });
        let explain = Explain::new(Subject::Values(operands.collect()), Self::LEVELS, session);
        Self { explain, found, caveat }
    }
}

impl Job for CheckReliance {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let nodes = finished!(self.explain.build_tree(session));
        let may_be_input = |node: &ExplanationNode| node.has_read_input || node.operands.is_some();
        if nodes.iter().any(may_be_input) {
            self.found.remarks.push(self.caveat.clone());
        }
        respond(Response::Tool(ToolAnswer::Found(self.found.clone())))
    }

    fn progress(&self, session: &Session) -> Progress {
        self.explain.progress(session)
    }

    fn is_question(&self) -> bool {
        true
    }
}
