//! Commands that move through time.

use super::{Command, Completion, Outcome, Words, command};
use crate::debugger::{Request, Session};
use crate::machine::Direction::{Backward, Forward};
use crate::source::{Diagnostic, did_you_mean, shorten};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("step", &["s"], "[N]", "take one step, or N, past any stop",
        |_, words| Ok(Outcome::Request(Request::Step(Forward, words.last_number_or(1)?)))),
    command("back", &["reverse-step", "rs"], "[N]", "take back one step, or N, past any stop",
        |_, words| Ok(Outcome::Request(Request::Step(Backward, words.last_number_or(1)?)))),
    command("goto", &["g"], "N|NAME", "go to a step or a mark", goto).completing(Completion::Marks),
    command("restart", &["r"], "", "go to step 0 and drop all changes",
        |_, words| words.request(Request::Restart)),
    command("rerun", &[], "", "restart, and also drop the added input, so that the program asks for it anew",
        |_, words| words.request(Request::Rerun)),
    command("next", &["n"], "",
        "step over a whole loop or group; 90deg: to another command; Klein: through the next turn or edge",
        |_, words| words.request(Request::Next(Forward))),
    command("reverse-next", &["rn"], "", "the same, backward",
        |_, words| words.request(Request::Next(Backward))),
    command("finish", &["f"], "", "run out of the innermost loop, group or Klein string",
        |_, words| words.request(Request::Finish(Forward))),
    command("reverse-finish", &["rf"], "", "go back to where it was entered",
        |_, words| words.request(Request::Finish(Backward))),
    command("continue", &["c"], "", "run to the next stop, the end, a fault or a proved endless loop",
        |_, words| words.request(Request::Resume(Forward))),
    command("reverse-continue", &["rc"], "", "go back to the previous stop, or else to step 0",
        |_, words| words.request(Request::Resume(Backward))),
    command("until", &["u"], "LOC", "continue, with a breakpoint there for this once", until),
    command("mark", &[], "NAME [N]", "name this step, or step N", mark),
];

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn goto(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let step = match words.peek().filter(|word| is_name(word)) {
        None => words.number("a step or a mark")?,
        Some(_) => {
            let name = words.word("a mark")?;
            *session.marks.get(name).ok_or_else(|| {
                let help = did_you_mean(
                    name,
                    session.marks.keys().map(String::as_str),
                    "name a step with `mark NAME`",
                );
                words.error(format!("there is no mark `{}`", shorten(name, 30))).help(help)
            })?
        }
    };
    words.request(Request::Seek(step))
}

fn until(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let address = session.machine().map().resolve(words.location()?)?;
    words.request(Request::RunTo(address))
}

fn mark(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let name = words.word("a name")?;
    if !is_name(name) || name.contains(char::is_control) {
        return Err(words.error("a mark's name starts with a letter and has no control characters"));
    }
    Ok(Outcome::Request(Request::Mark(name.into(), words.last_number_or(session.now.step)?)))
}
