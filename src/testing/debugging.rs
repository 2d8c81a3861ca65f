//! Helpers for tests that drive a debugger with commands.

use crate::Debugger;
use crate::lang::Language;
use crate::lang::cube::{Face, Hypercube};
use crate::lang::spin4::Spin4;
use crate::machine::{Report, Snapshot, Status};
use crate::testing::programs::Case;

pub(crate) fn open(language: Language, text: &str, args: &[&str]) -> Debugger {
    Debugger::new(&Case::new(language, text, args).program())
}

/// Runs `commands`, which are separated by `; `, and returns the last reply. Panics if a command fails.
pub(crate) fn run(debugger: &mut Debugger, commands: &str) -> String {
    let mut reply = String::new();
    for command in commands.split("; ") {
        reply = debugger.execute(command).unwrap_or_else(|error| panic!("{error}"));
    }
    reply
}

/// Returns the step, the output and the state as JSON.
///
/// The status and the stop reason are left out, because they depend on how the step was reached.
pub(crate) fn snapshot(debugger: &Debugger) -> String {
    let report = debugger.core.session().report();
    Report { status: Status::Paused, proof: None, extra: Vec::new(), ..report }.to_json()
}

/// Returns the state that only the screen uses: Spin4's lap counters, and the colours of CUBE's stickers.
/// Each is `None` for the other languages.
pub(crate) fn display_state(snapshot: &Snapshot) -> (Option<Vec<u64>>, Option<Vec<Face>>) {
    let laps = snapshot.machine.downcast().map(|spin4: &Spin4| spin4.laps().to_vec());
    let colours = snapshot.machine.downcast().map(sticker_colours);
    (laps, colours)
}

fn sticker_colours(hypercube: &Hypercube) -> Vec<Face> {
    const STICKERS: usize = 48;
    let mut colours = Vec::new();
    for depth in hypercube.depths() {
        let cube = hypercube.cube_at(depth);
        colours.extend((0..STICKERS).map(|sticker| cube.home(sticker)));
    }
    colours
}
