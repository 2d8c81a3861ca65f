//! Running a short piece of code to its end, as `exec` does.

use crate::machine::{Blocked, Io, Pause, Snapshot, StopConditions};
use crate::source::Diagnostic;

/// Why a change to the state was not made.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub diagnostic: Diagnostic,
    /// Whether the change ran out of input, so that it may succeed with more.
    pub needs_input: bool,
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, needs_input: false }
    }
}

/// Runs `snapshot` until it halts. It is an error if the code is blocked or takes too many steps.
pub(crate) fn run_snippet(snapshot: &mut Snapshot, io: &mut Io) -> Result<(), Refusal> {
    const MOST_STEPS: u64 = 10_000_000;
    loop {
        let pause = snapshot.run(io, MOST_STEPS, &mut StopConditions::none());
        if snapshot.machine.is_halted() {
            return Ok(());
        }
        let problem = if let Pause::Blocked(blocked) = &pause {
            match blocked.cause() {
                Some((message, help)) => Diagnostic::error(format!("this code fails: {message}")).help(help),
                None => Diagnostic::error("this code needs more input than there is"),
            }
        } else if snapshot.step == MOST_STEPS {
            Diagnostic::error(format!("this code is still running after {MOST_STEPS} steps"))
                .help("look for a runaway loop")
        } else {
            continue;
        };
        let diagnostic = snapshot.machine.map().point(problem, snapshot.machine.address());
        return Err(Refusal { diagnostic, needs_input: pause == Pause::Blocked(Blocked::NeedsInput) });
    }
}
