//! Commands that run the program with other arguments, and that keep and run its test cases.

use super::{Command, Outcome, Words, has_file, restoring};
use crate::console::cases::step_limit;
use crate::console::wording::INLINE_LIMIT;
use crate::console::{Reply, call};
use crate::debugger::{Request, Session};
use crate::lang::Variant;
use crate::source::{Diagnostic, shorten};

pub(super) const COMMANDS: &[Command] = &[
    Command::new("args", "start again with these arguments and flags, and the stops kept", args)
        .with_arguments("[ARG...]"),
    Command::new(
        "keep",
        "add the present arguments and input as a test case, with the output that they give",
        keep,
    )
    .only_for(has_file),
    Command::new("cases", "run the test cases, and show how each does", cases).only_for(has_file),
];

fn args(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let args = read_args(words)?;
    let options = call::parse(&args, session.program.options())?;
    let description = if args.is_empty() {
        "now with no arguments".into()
    } else {
        format!("now with {}", shorten(&call::joined(&args), INLINE_LIMIT))
    };
    let variant = Variant { options, description, command: None, input: None };
    words.end_with_request(Request::Switch(variant, None))
}

/// Reads the rest of the line as words that are quoted as in a shell.
fn read_args(words: &mut Words<'_>) -> Result<Vec<String>, Diagnostic> {
    let text = words.verbatim().trim();
    // A saved file has a JSON list instead, which keeps even an argument with a line break on one line.
    if words.is_from_saved_file()
        && let Ok(args) = restoring::parse_json(text)
    {
        return Ok(args);
    }
    call::split(text).ok_or_else(|| words.error("a quote is never closed"))
}

/// Asks the core for a run from the start. The case is written when the core responds with that run's output.
fn keep(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    // This fails for a program that has no file.
    session.program.path()?;
    words.end_with_request(Request::RunAfresh(step_limit(&session.program)))
}

fn cases(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    // This fails for a program that has no file.
    session.program.path()?;
    words.end_with_reply(Reply::Cases)
}
