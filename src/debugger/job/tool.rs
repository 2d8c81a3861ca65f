//! Running a language's own tool.

use super::{Flow, Job, Progress, Sliced, Task};
use crate::debugger::provenance::Explain;
use crate::debugger::{Node, Operand, RequestError, Response, Session, Subject};
use crate::lang::{Found, Reliance, ToolAnswer, ToolRun};

pub(in crate::debugger) struct RunTool(pub Box<dyn ToolRun>);

impl Job for RunTool {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        match self.0.work().map_err(|error| Flow::failed(RequestError::Refused(error)))?.ok_or(Flow::Busy)? {
            ToolAnswer::Switch(variant) => Err(Flow::moved_or_refused(session.switch(*variant))),
            ToolAnswer::Found(found)
                if session.now.cursor.read > 0
                    && let Some(Reliance { bytes, caveat }) = found.reliance.clone() =>
            {
                let operands =
                    bytes.into_iter().map(|(slot, value, bits)| Operand { slot, value: value.into(), bits });
                let explain =
                    Explain::new(Subject::Values(operands.collect()), CheckReliance::LEVELS, session);
                Err(Flow::then(CheckReliance { explain, found, caveat }))
            }
            answer => Ok(Response::Tool(answer)),
        }
    }

    fn progress(&self, _session: &Session) -> Progress {
        let (label, done) = self.0.progress();
        Progress { task: Task::Tool(label), done }
    }
}

/// Adds a caveat to a finder's answer, unless the bits that it relies on are shown to owe nothing to the input.
struct CheckReliance {
    explain: Explain,
    found: Found,
    caveat: String,
}

impl CheckReliance {
    const LEVELS: usize = 8;
}

impl Job for CheckReliance {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        let may_be_input = |node: &Node| node.has_read_input || node.operands.is_some();
        if matches!(self.explain.work(session)?, Response::Explained(nodes) if nodes.iter().any(may_be_input))
        {
            self.found.remarks.push(self.caveat.clone());
        }
        Ok(Response::Tool(ToolAnswer::Found(self.found.clone())))
    }

    fn progress(&self, session: &Session) -> Progress {
        self.explain.progress(session)
    }
}
