//! Commands that show the state.

use super::{Command, Completion, Outcome, Words, stopping};
use crate::console::Reply;
use crate::console::value::NumberFormat;
use crate::debugger::Collection::Displays;
use crate::debugger::{Request, Session};
use crate::source::Diagnostic;

pub(super) const COMMANDS: &[Command] = &[
    Command::new("print", "show its value; in hexadecimal, in binary, or with its character", print)
        .with_aliases(&["p"])
        .with_arguments("[/x|/t|/c] EXPR")
        .with_completion(Completion::Expression),
    Command::new("display", "keep its value in view", display)
        .with_arguments("EXPR")
        .with_completion(Completion::Expression),
    Command::new("undisplay", "remove these displays, or all", undisplay)
        .with_arguments("[ID...]")
        .with_completion(Completion::Ids(Displays)),
    Command::new("state", "show the whole state as one line of JSON", |_, words| {
        words.end_with_reply(Reply::State)
    }),
    Command::new("output", "show what the program has printed", |_, words| {
        words.end_with_reply(Reply::Output)
    }),
];

fn print(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let format = read_format(words)?;
    let expr = words.expr(session.machine())?;
    words.end_with_reply(Reply::Value(expr, format))
}

/// Reads a format such as `/x`, if one is next. The letters are those of gdb.
fn read_format(words: &mut Words<'_>) -> Result<NumberFormat, Diagnostic> {
    if !words.remaining().starts_with('/') {
        return Ok(NumberFormat::Decimal);
    }
    match words.word("a format")? {
        "/d" => Ok(NumberFormat::Decimal),
        "/x" => Ok(NumberFormat::Hexadecimal),
        "/t" => Ok(NumberFormat::Binary),
        "/c" => Ok(NumberFormat::Character),
        _ => Err(words.error("this is not a format").help("write /x, /t or /c, and then a space")),
    }
}

fn display(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let expr = words.expr(session.machine())?;
    words.end_with_request(Request::AddDisplay(expr))
}

fn undisplay(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let ids = stopping::read_ids_or_all(session, words, Displays)?;
    words.end_with_request(Request::Remove(Displays, ids))
}
