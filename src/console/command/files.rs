//! Commands that read and write files, and the commands that only saved files need.

use super::{Command, Outcome, Words, command, stopping};
use crate::console::saved::{self, Identity};
use crate::console::script::Script;
use crate::console::{Reply, wording};
use crate::debugger::{Collection, Request, Session};
use crate::source::{Diagnostic, Source, straighten, write_atomically};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("write", &[], "[FILE]", "save the program's text, in its own file or from now on in FILE", write),
    command("copy", &[], "", "put the program's text on the terminal's clipboard", |_, words| words.reply(Reply::Copy)),
    command("save", &[], "FILE", "write a command file that restores the stops, input, changes and step", save),
    command("source", &[], "FILE", "run a command file; if a line fails, nothing changes", source),
    command("reload", &[], "", "read the program again and run to the same step, with stops and input kept",
        |session, words| words.end().and(session.program.reloaded()).map(|new| Outcome::Request(Request::Reload(new, None))))
        .only_for(|program| program.path().is_ok()),
    command("edit", &[], "", "open the program in $VISUAL or $EDITOR at the cursor",
        |session, words| session.program.path().and_then(|_| words.reply(Reply::Edit)))
        .only_for(|program| program.path().is_ok()),
];

#[rustfmt::skip]
pub(super) const SAVED_COMMANDS: &[Command] = &[
    command("format", &[], "VERSION", "refuse the file unless this version of the format is known", check_format),
    command("program", &[], "JSON", "warn unless the source, arguments and flags are these", check_program),
    command("reset", &[], "", "drop all stops, displays, marks, changes and added input, and go to step 0",
        |_, words| words.request(Request::Reset)),
    command("feed", &[], "\"BYTES\"", "add exactly these bytes to the input, with \\n, \\r, \\t and \\xNN escapes", feed),
    command("hits", &[], "ID N", "set the hit count of a stop", hits),
    command("repeats", &[], "N", "check that this step repeats the one N steps back, and stand here as endless", repeats),
    command("next-id", &[], "stop|display N", "give the next stop or display the ID N", next_id),
];

fn write(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let path = if words.peek().is_some() { words.path()? } else { session.program.path()?.into() };
    words.reply(Reply::Write(path))
}

fn save(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let path = words.path()?;
    saved::check_replaceable(&path)?;
    write_atomically(&path, saved::whole_session(session))?;
    words.reply(Reply::say(&format!("saved to {}", path.display())))
}

fn source(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let path = words.path()?;
    Ok(Outcome::Script(Script::new(Source::read(&path)?, path.canonicalize().ok())))
}

fn check_format(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    saved::check_version(words.number("a version")?)?;
    words.end().map(|()| Outcome::Nothing)
}

fn check_program(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let text = words.rest("a description in JSON")?;
    let saved = serde_json::from_str(text).or_else(|_| serde_json::from_str(&straighten(text)));
    let saved: Identity =
        saved.map_err(|error| words.error(format!("this description is damaged: {error}")))?;
    let differences = Identity::of(session).differences(&saved);
    if differences.is_empty() {
        return Ok(Outcome::Nothing);
    }
    let warning = Diagnostic::warning(format!("mismatch with the saved run: {}", differences.join("; ")));
    words
        .reply(Reply::Warning(words.locate(warning.help("the restored state may differ from the saved one"))))
}

fn feed(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let bytes = unescape(&straighten(words.rest("bytes in quotes")?));
    let bytes = bytes.ok_or_else(|| words.error("these are not bytes in double quotes"))?;
    words.request(Request::Feed { starts_line: false, bytes, ends_line: true })
}

fn hits(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let (stop, hits) = (stopping::id(session, words, Collection::Stops)?, words.number("a count")?);
    words.request(Request::SetHits { stop, hits })
}

fn repeats(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    match words.number("a period")? {
        period if (1..=session.now.step).contains(&period) => words.request(Request::ConfirmLoop(period)),
        _ => words.reply(Reply::Warning(words.error("the run has no such step to repeat").demoted())),
    }
}

fn next_id(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let collection =
        [Collection::Stops, Collection::Displays].into_iter().find(|&it| words.eat(wording::noun(it)));
    let collection = collection.ok_or_else(|| words.error("expected `stop` or `display` after this"))?;
    let id = words.number("an ID")?;
    words.request(Request::SetNextId(collection, id))
}

/// The inverse of `escape_ascii`, in quotes.
fn unescape(quoted: &str) -> Option<Vec<u8>> {
    let mut rest = quoted.strip_prefix('"')?.strip_suffix('"')?.bytes();
    let mut bytes = Vec::new();
    while let Some(byte) = rest.next() {
        bytes.push(match if byte == b'\\' { Err(rest.next()?) } else { Ok(byte) } {
            Ok(plain) | Err(plain @ (b'\\' | b'"' | b'\'')) => plain,
            Err(b'n') => b'\n',
            Err(b'r') => b'\r',
            Err(b't') => b'\t',
            Err(b'x') => u8::from_str_radix(str::from_utf8(&[rest.next()?, rest.next()?]).ok()?, 16).ok()?,
            Err(_) => return None,
        });
    }
    Some(bytes)
}
