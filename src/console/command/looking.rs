//! Commands that look at the state.

use super::{Command, Completion, Outcome, Words, command, stopping};
use crate::console::Reply;
use crate::console::value::NumberFormat;
use crate::debugger::Collection::Displays;
use crate::debugger::{Request, Session};
use crate::source::Diagnostic;

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("print", &["p"], "[/x|/t|/c] EXPR", "show its value; in hexadecimal, in binary, or with its character",
        print).completing(Completion::Expression),
    command("display", &[], "EXPR", "keep its value in view",
        |session, words| words.expr(session.machine()).map(Request::AddDisplay).map(Outcome::Request))
        .completing(Completion::Expression),
    command("undisplay", &[], "[ID...]", "remove these displays, or all",
        |session, words| stopping::remove(session, words, Displays)).completing(Completion::Ids(Displays)),
    
    command("state", &[], "", "show the whole state as one line of JSON", |_, words| words.reply(Reply::State)),
    command("output", &[], "", "show what the program has printed", |_, words| words.reply(Reply::Output)),
];

fn print(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let format = match words.peek().filter(|word| word.starts_with('/')).and_then(|_| words.next()) {
        None | Some("/d") => NumberFormat::Decimal,
        Some("/x") => NumberFormat::Hexadecimal,
        Some("/t") => NumberFormat::Binary,
        Some("/c") => NumberFormat::Character,
        Some(_) => {
            return Err(words.error("this is not a format").help("write /x, /t or /c, and then a space"));
        }
    };
    Ok(Outcome::Reply(Reply::Value(words.expr(session.machine())?, format)))
}
