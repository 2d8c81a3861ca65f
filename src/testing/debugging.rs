//! Driving a debugger by its commands.

use crate::Debugger;
use crate::lang::Language;
use crate::machine::{Report, Status};
use crate::testing::programs::Case;

pub(crate) fn open(language: Language, text: &str, args: &[&str]) -> Debugger {
    Debugger::new(&Case::new(language, text, args).program())
}

/// Runs commands parted by `; `, and gives the last reply.
pub(crate) fn run(debugger: &mut Debugger, commands: &str) -> String {
    let reply = |command| debugger.execute(command).unwrap_or_else(|error| panic!("{error}"));
    commands.split("; ").map(reply).reduce(|_, last| last).unwrap()
}

/// The step, the output and the state, without the status and the reason, which tell how the step was reached.
pub(crate) fn snapshot(debugger: &Debugger) -> String {
    Report { status: Status::Paused, proof: None, extra: Vec::new(), ..debugger.core.session().report() }
        .to_json()
}
