//! The debugger under its commands, for library users.

use std::fmt;

use crate::console::{Console, evaluate};
use crate::debugger::{Core, Poll, Value};
use crate::lang::Program;
use crate::machine::Status;
use crate::source::Diagnostic;

/// A program under the debugger's commands, with unlimited travel through its run.
pub struct Debugger {
    pub(crate) core: Core,
}

impl Debugger {
    /// Opens `program` at step 0.
    pub fn new(program: &Program) -> Self {
        Self { core: Core::new(program) }
    }

    /// Runs one command to its end, as `--batch` does, and gives its reply. A wrong command changes nothing.
    pub fn execute(&mut self, command: &str) -> Result<String, Diagnostic> {
        let (core, mut console, mut texts) = (&mut self.core, Console::default(), Vec::new());
        console.begin(core, command)?;
        loop {
            match console.poll(core)? {
                Poll::Idle => return Ok(texts.into_iter().collect::<Result<Vec<_>, _>>()?.join("\n")),
                Poll::Busy => {}
                Poll::WantsInput => core.cancel_input_wait(),
                Poll::Ready(reply) => texts.push(reply.into_text(core.session())),
            }
        }
    }

    /// The value of an expression at the present step.
    pub fn evaluate(&self, expression: &str) -> Result<Value, Diagnostic> {
        evaluate(expression, self.core.session().context())
    }

    /// The present step.
    pub fn steps(&self) -> u64 {
        self.core.session().now.step
    }

    /// How the run stands at the present step.
    pub fn status(&self) -> Status {
        self.core.session().status()
    }

    /// What the program has printed by the present step.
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
