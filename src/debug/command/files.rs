//! Commands that read and write files, and the commands that only saved files need.

use super::{Command, Group, Outcome, Words, stopping};
use crate::debug::job::{Reprove, Seek};
use crate::debug::saved::{self, Identity};
use crate::debug::script::Script;
use crate::debug::{Debugger, Effect, Reason, Reply, Session};
use crate::machine::Proof;
use crate::source::{Diagnostic, Source, straighten};

pub(super) static GROUP: Group = Group {
    title: "Files",
    commands: &[
        Command {
            name: "save",
            aliases: &[],
            arguments: "FILE",
            help: "write a command file that restores the stops, input, changes and step",
            run: |debugger, words| {
                let path = words.path()?;
                saved::check_replaceable(&path)?;
                saved::write_atomically(&path, &saved::whole_session(&debugger.session))?;
                Ok(Effect::say(format!("saved to {}", path.display())))
            },
        },
        Command {
            name: "source",
            aliases: &[],
            arguments: "FILE",
            help: "run a command file; if a line fails, nothing changes",
            run: |_, words| {
                let path = words.path()?;
                Ok(Effect::Script(Script::new(Source::read(&path)?, path.canonicalize().ok())))
            },
        },
        Command {
            name: "reload",
            aliases: &[],
            arguments: "",
            help: "read the program again and run to the same step, with stops and input kept",
            run: reload,
        },
        Command {
            name: "edit",
            aliases: &[],
            arguments: "",
            help: "open the program in $VISUAL or $EDITOR at the cursor",
            run: |debugger, words| {
                words.end()?;
                debugger.session.program.path().map(|_| Effect::Reply(Reply::Edit))
            },
        },
    ],
};

pub(super) static SAVED_GROUP: Group = Group {
    title: "Written by save",
    commands: &[
        Command {
            name: "format",
            aliases: &[],
            arguments: "VERSION",
            help: "refuse the file unless this version of the format is known",
            run: |_, words| {
                saved::check_version(words.number("a version")?)?;
                words.end().map(|()| Effect::Nothing)
            },
        },
        Command {
            name: "program",
            aliases: &[],
            arguments: "JSON",
            help: "warn unless the source, arguments and flags are these",
            run: check_program,
        },
        Command {
            name: "reset",
            aliases: &[],
            arguments: "",
            help: "drop all stops, displays, marks, changes and added input, and go to step 0",
            run: reset,
        },
        Command {
            name: "feed",
            aliases: &[],
            arguments: "\"BYTES\"",
            help: "add exactly these bytes to the input, with \\n, \\r, \\t and \\xNN escapes",
            run: |debugger, words| {
                let bytes = unescape(&straighten(words.rest("bytes in quotes")?));
                debugger
                    .feed(&bytes.ok_or_else(|| words.error("these are not bytes in double quotes"))?, true);
                Ok(Effect::Nothing)
            },
        },
        Command {
            name: "hits",
            aliases: &[],
            arguments: "ID N",
            help: "set the hit count of a stop",
            run: |debugger, words| {
                let (stop, hits) = stopping::stop_and_count(debugger, words)?;
                stop.hits = hits;
                Ok(Effect::Nothing)
            },
        },
        Command {
            name: "repeats",
            aliases: &[],
            arguments: "N",
            help: "check that this step repeats the one N steps back, and stand here as endless",
            run: |debugger, words| {
                let proof = Proof { step: debugger.steps(), period: words.number("a period")? };
                words.end()?;
                Ok(match (1..=proof.step).contains(&proof.period) {
                    true => Effect::job(Reprove::new(&mut debugger.session, proof)),
                    false => Effect::Reply(Reply::Warning(
                        words.error("the run has no such step to repeat").demoted(),
                    )),
                })
            },
        },
        Command {
            name: "next-id",
            aliases: &[],
            arguments: "stop|display N",
            help: "give the next stop or display the ID N",
            run: next_id,
        },
    ],
};

fn reload(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    words.end()?;
    let session = &mut debugger.session;
    let program = session.program.reloaded()?;
    let note = if session.changes().is_empty() { "reloaded" } else { "reloaded, without the changes" };
    let step = *session.unreached.get_or_insert(session.now.step);
    let seek = Seek::to(step).because(Reason::Note(note.into()));
    debugger.replies.extend(program.remarks().first_of_each_kind().cloned().map(Reply::Warning));
    session.replace_program(program);
    Ok(Effect::job(seek))
}

fn check_program(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let text = words.rest("a description in JSON")?;
    let saved = serde_json::from_str(text).or_else(|_| serde_json::from_str(&straighten(text)));
    let saved: Identity =
        saved.map_err(|error| words.error(format!("this description is damaged: {error}")))?;
    let differences = Identity::of(&debugger.session).differences(&saved);
    if differences.is_empty() {
        return Ok(Effect::Nothing);
    }
    let warning = Diagnostic::warning(format!("mismatch with the saved run: {}", differences.join("; ")));
    Ok(Effect::Reply(Reply::Warning(
        words.blame(warning.help("the restored state may differ from the saved one")),
    )))
}

fn reset(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    words.end()?;
    let session = &mut debugger.session;
    let mut options = session.program.options().clone();
    options.args.clone_from(&session.launch_args);
    *session = Session {
        revision: session.revision + 1,
        loads: session.loads,
        ..Session::new(session.program.with_options(&options)?)
    };
    Ok(Effect::Moved)
}

fn next_id(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let is_stop = words.eat("stop");
    if !is_stop && !words.eat("display") {
        return Err(words.error("expected `stop` or `display` after this"));
    }
    let id = words.number("an ID")?;
    words.end()?;
    if is_stop {
        debugger.session.stops.skip_to(id)
    } else {
        debugger.session.displays.skip_to(id)
    }
    Ok(Effect::Nothing)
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
