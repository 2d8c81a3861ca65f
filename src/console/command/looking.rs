//! Commands that look at the state, and ask how it came about.

use super::{Command, Completion, Outcome, Words, command, stopping};
use crate::console::Reply;
use crate::debugger::Collection::Displays;
use crate::debugger::{OutputIndex, Request, Session};
use crate::source::Diagnostic;

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("print", &["p"], "EXPR", "show its value",
        |session, words| words.expr(session.machine()).map(Reply::Value).map(Outcome::Reply))
        .completing(Completion::Expression),
    command("display", &[], "EXPR", "keep its value in view",
        |session, words| words.expr(session.machine()).map(Request::AddDisplay).map(Outcome::Request))
        .completing(Completion::Expression),
    command("undisplay", &[], "[ID...]", "remove these displays, or all",
        |session, words| stopping::remove(session, words, Displays)).completing(Completion::Ids(Displays)),
    command("last", &[], "EXPR|output N",
        "go back to the latest earlier step that changed EXPR, or to the step that prints character N (from 0)",
        last).completing(Completion::Expression),
    command("state", &[], "", "show the whole state as one line of JSON", |_, words| words.reply(Reply::State)),
    command("output", &[], "", "show what the program has printed", |_, words| words.reply(Reply::Output)),
];

fn last(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let request = match words.eat("output") {
        true => Request::SeekOutput(OutputIndex::Character(words.number("the number of a character")?)),
        false => Request::LastChange(words.expr(session.machine())?),
    };
    words.request(request)
}
