//! Commands that run the program in other ways.

use super::{Command, Outcome, Words, command};
use crate::console::cases::step_limit;
use crate::console::{Reply, call};
use crate::debugger::{Request, Session};
use crate::lang::Variant;
use crate::source::{Diagnostic, shorten, straighten};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("args", &[], "[ARG...]", "start again with these arguments and flags, and the stops kept", args),
    command("keep", &[], "", "add the present arguments and input as a test case, with the output that they give",
        |session, words| session.program.path().and_then(|_| words.request(Request::RunAfresh(step_limit(&session.program)))))
        .only_for(|program| program.path().is_ok()),
    command("cases", &[], "", "run the test cases, and show how each does",
        |session, words| session.program.path().and_then(|_| words.reply(Reply::Cases)))
        .only_for(|program| program.path().is_ok()),
];

fn args(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let text = words.verbatim().trim();
    // A saved file has them as JSON, in which any character stays on the line.
    let from_json = || serde_json::from_str(text).or_else(|_| serde_json::from_str(&straighten(text))).ok();
    let list = words.is_saved.then(from_json).flatten().or_else(|| split(text));
    let list: Vec<String> = list.ok_or_else(|| words.error("a quote is never closed"))?;
    let options = call::parse(&list, session.program.options())?;
    let description = match &list[..] {
        [] => "now with no arguments".into(),
        list => format!("now with {}", shorten(&call::joined(list), 40)),
    };
    words.request(Request::Switch(Variant { options, description, command: None, input: None }, None))
}

/// As a shell would, but that `#` starts no comment.
fn split(text: &str) -> Option<Vec<String>> {
    let words = shlex::split(&text.replace('#', "\0"))?;
    Some(words.into_iter().map(|word| word.replace('\0', "#")).collect())
}
