//! The debugger, driven by text commands, for library users.

use std::fmt;

use crate::console::{Console, evaluate};
use crate::debugger::{Core, Poll, Value};
use crate::lang::Program;
use crate::machine::Status;
use crate::source::Diagnostic;

/// A debugging session that is driven by text commands. It can move forward and backward to any step of the run.
pub struct Debugger {
    pub(crate) core: Core,
}

impl Debugger {
    /// Opens `program` at step 0.
    pub fn new(program: &Program) -> Self {
        Self { core: Core::new(program) }
    }

    /// Runs `command` to completion, as `--batch` does, and returns its reply. An invalid command changes nothing.
    pub fn execute(&mut self, command: &str) -> Result<String, Diagnostic> {
        let mut console = Console::default();
        console.begin(&mut self.core, command)?;
        let mut replies = Vec::new();
        loop {
            match console.poll(&mut self.core)? {
                Poll::Idle => break,
                Poll::Busy => {}
                Poll::WantsInput => self.core.cancel_input_wait(),
                Poll::Ready(reply) => replies.push(reply.into_text(self.core.session())),
            }
        }
        let texts: Vec<String> = replies.into_iter().collect::<Result<_, _>>()?;
        Ok(texts.join("\n"))
    }

    /// Evaluates a debugger expression, such as `stack[-1] + 1`, at the current step.
    pub fn evaluate(&self, expression: &str) -> Result<Value, Diagnostic> {
        evaluate(expression, self.core.session().context())
    }

    /// Returns the number of the current step.
    pub fn steps(&self) -> u64 {
        self.core.session().step()
    }

    /// Returns the status of the run at the current step.
    pub fn status(&self) -> Status {
        self.core.session().status()
    }

    /// Returns what the program has printed up to the current step.
    pub fn output(&self) -> &[u8] {
        self.core.session().output()
    }
}

impl fmt::Debug for Debugger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Debugger")
            .field("program", &self.core.session().program)
            .field("step", &self.steps())
            .finish_non_exhaustive()
    }
}
