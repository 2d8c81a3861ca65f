//! Driving a debugger by its commands.

use crate::Debugger;
use crate::lang::Language;
use crate::lang::cube::{Face, Hypercube};
use crate::lang::spin4::Spin4;
use crate::machine::Snapshot;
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

/// What the screen shows beyond the language's state.
pub(crate) fn display_state(snapshot: &Snapshot) -> (Option<Vec<u64>>, Option<Vec<Face>>) {
    let colours = |hyper: &Hypercube| {
        hyper
            .depths()
            .flat_map(|depth| (0..48).map(move |sticker| hyper.cube_at(depth).home(sticker)))
            .collect()
    };
    (
        snapshot.machine.downcast().map(|spin: &Spin4| spin.laps().to_vec()),
        snapshot.machine.downcast().map(colours),
    )
}
