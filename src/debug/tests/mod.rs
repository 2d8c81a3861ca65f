mod commands;
mod saving;
mod stops;
mod travel;

use super::checkpoints::Policy;
use super::*;
use crate::lang::Language;
use crate::testing::programs::Case;

fn open(language: Language, text: &str, args: &[&str]) -> Debugger {
    Debugger::new(&Case::new(language, text, args).program())
}

/// A debugger whose checkpoints are few and tiny, so that every path through history is taken.
fn cramped(case: &Case) -> Debugger {
    let mut debugger = Debugger::new(&case.program());
    debugger.session.history.checkpoints.policy =
        Policy { budget: 2500, most: 3, spacing: 7, close_spacing: 2 };
    debugger
}

/// Runs commands parted by `; `, and gives the last reply.
fn run(debugger: &mut Debugger, commands: &str) -> String {
    let reply = |command| debugger.execute(command).unwrap_or_else(|error| panic!("{error}"));
    commands.split("; ").map(reply).reduce(|_, last| last).unwrap()
}

/// The step, the output and the state, without the status, which tells how the step was reached.
fn snapshot(debugger: &Debugger) -> String {
    crate::machine::Report { status: Status::Paused, proof: None, ..debugger.session.report() }.to_json()
}
