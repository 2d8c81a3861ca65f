//! The `input` of a case. It stands for standard input, so reading it drops a byte-order mark and turns CRLF into LF.

use super::trim_line_breaks;
use crate::debugger::Session;
use crate::machine::Runner;
use crate::source::{Diagnostic, InputStream, protect_from_stream};

/// Returns the bytes that a program gets from a case with this `input`.
pub(super) fn as_delivered(input: &[u8]) -> Vec<u8> {
    let mut stream = InputStream::new(input);
    let mut delivered = Vec::new();
    while let Ok(Some(chunk)) = stream.read(0) {
        delivered.extend(chunk);
    }
    delivered
}

/// Returns the `input` for a case that repeats the run of `session`, which printed `output` and took `steps` steps.
///
/// In a session, a line can end without a line break and still be followed by more. Standard input cannot do that. So
/// such lines are joined with line breaks or else without, whichever repeats the run. Fails if neither does.
pub(super) fn to_keep(session: &Session, output: &[u8], steps: u64) -> Result<Vec<u8>, Diagnostic> {
    let pieces: Vec<&[u8]> = session.added_input().collect();
    if pieces.len() <= 1 {
        return Ok(protect_from_stream(&pieces.concat()));
    }
    for delivered in [pieces.join(&b'\n'), pieces.concat()] {
        if repeats_run(session, &delivered, output, steps) {
            return Ok(protect_from_stream(&delivered));
        }
    }
    Err(Diagnostic::error("a case cannot repeat this run: a line of its input ends without a line break")
        .help("give the input again, with a line break after each line"))
}

/// Returns whether the program of `session`, given the input `delivered`, prints `output` and halts within `steps`.
fn repeats_run(session: &Session, delivered: &[u8], output: &[u8], steps: u64) -> bool {
    let mut io = session.program.options().new_io();
    let start = session.program.start(&mut io);
    io.feed(delivered);
    io.close();
    let mut runner = Runner::new(start, io, steps);
    while runner.work().status().is_none() {}
    runner.problem().is_none() && trim_line_breaks(runner.output()) == trim_line_breaks(output)
}
