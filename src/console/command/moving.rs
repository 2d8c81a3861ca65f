//! Commands that move through time.

use super::{Command, Completion, Outcome, Words};
use crate::console::QUOTE_LIMIT;
use crate::debugger::{Request, Session};
use crate::machine::Direction::{Backward, Forward};
use crate::source::{Diagnostic, did_you_mean, shorten};

pub(super) const COMMANDS: &[Command] = &[
    Command::new("step", "take one step, or N, past any stop", step)
        .with_aliases(&["s"])
        .with_arguments("[N]"),
    Command::new("back", "take back one step, or N, past any stop", back)
        .with_aliases(&["reverse-step", "rs"])
        .with_arguments("[N]"),
    Command::new("goto", "go to a step or a mark", goto)
        .with_aliases(&["g"])
        .with_arguments("N|NAME")
        .with_completion(Completion::Marks),
    Command::new("restart", "go to step 0 and drop all changes", |_, words| {
        words.end_with_request(Request::Restart)
    })
    .with_aliases(&["r"]),
    Command::new(
        "rerun",
        "restart, and also drop the added input, so that the program asks for it anew",
        |_, words| words.end_with_request(Request::Rerun),
    ),
    Command::new(
        "next",
        "step over a whole loop or group; 90deg: to another command; Klein: through the next turn or edge",
        |_, words| words.end_with_request(Request::Next(Forward)),
    )
    .with_aliases(&["n"]),
    Command::new("reverse-next", "the same, backward", |_, words| {
        words.end_with_request(Request::Next(Backward))
    })
    .with_aliases(&["rn"]),
    Command::new("finish", "run out of the innermost loop, group or Klein string", |_, words| {
        words.end_with_request(Request::Finish(Forward))
    })
    .with_aliases(&["f"]),
    Command::new("reverse-finish", "go back to where it was entered", |_, words| {
        words.end_with_request(Request::Finish(Backward))
    })
    .with_aliases(&["rf"]),
    Command::new(
        "continue",
        "run to the next stop, the end, a fault or a proved endless loop",
        |_, words| words.end_with_request(Request::Resume(Forward)),
    )
    .with_aliases(&["c"]),
    Command::new("reverse-continue", "go back to the previous stop, or else to step 0", |_, words| {
        words.end_with_request(Request::Resume(Backward))
    })
    .with_aliases(&["rc"]),
    Command::new("until", "continue, with a breakpoint there for this once", until)
        .with_aliases(&["u"])
        .with_arguments("LOC"),
    Command::new("mark", "name this step, or step N", mark).with_arguments("NAME [N]"),
];

fn step(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let count = words.number_or(1)?;
    words.end_with_request(Request::Step(Forward, count))
}

fn back(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let count = words.number_or(1)?;
    words.end_with_request(Request::Step(Backward, count))
}

fn goto(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let step = if words.peek().is_some_and(starts_like_a_name) {
        read_marked_step(session, words)?
    } else {
        words.number("a step or a mark")?
    };
    words.end_with_request(Request::Seek(step))
}

/// Reads the name of a mark, and returns the step that it names.
fn read_marked_step(session: &Session, words: &mut Words<'_>) -> Result<u64, Diagnostic> {
    let name = words.word("a mark")?;
    if let Some(&step) = session.marks.get(name) {
        return Ok(step);
    }
    let known_names = session.marks.keys().map(String::as_str);
    let help = did_you_mean(name, known_names, "name a step with `mark NAME`");
    Err(words.error(format!("there is no mark `{}`", shorten(name, QUOTE_LIMIT))).help(help))
}

fn until(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let address = session.machine().map().resolve(words.location()?)?;
    words.end_with_request(Request::RunTo(address))
}

fn mark(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let name = words.word("a name")?;
    if !starts_like_a_name(name) || name.contains(char::is_control) {
        return Err(words.error("a mark's name starts with a letter and has no control characters"));
    }
    let step = words.number_or(session.step())?;
    words.end_with_request(Request::Mark(name.into(), step))
}

/// Returns whether `word` starts with a letter or an underscore. That tells a mark's name from a step's number.
fn starts_like_a_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}
