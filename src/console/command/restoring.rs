//! Commands that only saved files need. `save` writes them, and running them restores a session.

use serde::de::DeserializeOwned;

use super::{Command, Outcome, Words, stopping};
use crate::console::Reply;
use crate::console::saved::{self, Identity, Overridden};
use crate::debugger::{Collection, Request, Session};
use crate::source::{Diagnostic, straighten};

pub(super) const COMMANDS: &[Command] = &[
    Command::new("format", "refuse the file unless this version of the format is known", check_format)
        .with_arguments("VERSION"),
    Command::new("program", "warn unless the source, arguments and flags are these", check_program)
        .with_arguments("JSON"),
    Command::new(
        "reset",
        "drop all stops, displays, marks, changes and added input, and go to step 0",
        |_, words| words.end_with_request(Request::Reset),
    ),
    Command::new("feed", "add exactly these bytes to the input, with \\n, \\r, \\t and \\xNN escapes", feed)
        .with_arguments("\"BYTES\""),
    Command::new("hits", "set the hit count of a stop", hits).with_arguments("ID N"),
    Command::new(
        "repeats",
        "check that this step repeats the one N steps back, and stand here as endless",
        repeats,
    )
    .with_arguments("N"),
    Command::new("next-id", "give the next stop or display the ID N", next_id)
        .with_arguments("stop|display N"),
];

fn check_format(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    saved::check_version(words.number("a version")?)?;
    words.expect_end()?;
    Ok(Outcome::Nothing)
}

fn check_program(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let json = words.rest("a description in JSON")?;
    let saved_identity: Identity =
        parse_json(json).map_err(|error| words.error(format!("this description is damaged: {error}")))?;
    let overridden = Overridden::by(words.following_lines());
    let differences = saved_identity.differences_from(session, overridden);
    if differences.is_empty() {
        return Ok(Outcome::Nothing);
    }
    let warning = Diagnostic::warning(format!("mismatch with the saved run: {}", differences.join("; ")))
        .help("the restored state may differ from the saved one");
    words.end_with_reply(Reply::Warning(words.locate(warning)))
}

fn feed(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let quoted = straighten(words.rest("bytes in quotes")?);
    let bytes = unquote_bytes(&quoted).ok_or_else(|| words.error("these are not bytes in double quotes"))?;
    words.end_with_request(Request::Feed { starts_line: false, bytes, ends_line: true })
}

fn hits(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let stop = stopping::read_id(session, words, Collection::Stops)?;
    let hits = words.number("a count")?;
    words.end_with_request(Request::SetHits { stop, hits })
}

fn repeats(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let period = words.number("a period")?;
    if (1..=session.step()).contains(&period) {
        words.end_with_request(Request::ConfirmLoop(period))
    } else {
        // An error would undo the whole saved file, so this is only a warning.
        let warning = words.error("the run has no such step to repeat").into_warning();
        words.end_with_reply(Reply::Warning(warning))
    }
}

fn next_id(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let collection = if words.eat("stop") {
        Collection::Stops
    } else if words.eat("display") {
        Collection::Displays
    } else {
        return Err(words.error("expected `stop` or `display` after this"));
    };
    let id = words.number("an ID")?;
    words.end_with_request(Request::SetNextId(collection, id))
}

/// Parses JSON from a saved file. If that fails, tries again with curly quotes made straight, since the file may have
/// been through a word processor.
pub(super) fn parse_json<T: DeserializeOwned>(text: &str) -> serde_json::Result<T> {
    serde_json::from_str(text).or_else(|_| serde_json::from_str(&straighten(text)))
}

/// Decodes a text in double quotes that has the escapes of [`slice::escape_ascii`]. Returns `None` if a quote is
/// missing or an escape is wrong.
fn unquote_bytes(quoted: &str) -> Option<Vec<u8>> {
    let mut escaped = quoted.strip_prefix('"')?.strip_suffix('"')?.bytes();
    let mut bytes = Vec::new();
    while let Some(byte) = escaped.next() {
        bytes.push(if byte == b'\\' { read_escape(&mut escaped)? } else { byte });
    }
    Some(bytes)
}

/// Takes what follows a backslash from `escaped`, and returns the byte that it stands for.
fn read_escape(escaped: &mut impl Iterator<Item = u8>) -> Option<u8> {
    match escaped.next()? {
        literal @ (b'\\' | b'"' | b'\'') => Some(literal),
        b'n' => Some(b'\n'),
        b'r' => Some(b'\r'),
        b't' => Some(b'\t'),
        b'x' => {
            let digits = [escaped.next()?, escaped.next()?];
            u8::from_str_radix(str::from_utf8(&digits).ok()?, 16).ok()
        }
        _ => None,
    }
}
