//! The command files that the debugger writes: by `save`, and to remember stops between runs.

use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::value::Notation;
use super::{call, command, wording};
use crate::debugger::{Numbered, Session, Stop, StopReason, Trigger};
use crate::lang::Options;
use crate::machine::Blocked;
use crate::source::{Diagnostic, Source, read_file};

pub(super) const FORMAT: u64 = 1;

/// What a saved file belongs to.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Identity {
    language: String,
    /// Of the decoded text, so that line ends and encodings do not matter.
    sha256: String,
    args: Vec<String>,
    flags: Vec<String>,
}

impl Identity {
    pub(super) fn of(session: &Session) -> Self {
        Self {
            language: session.program.language().name().into(),
            sha256: sha256(session.machine().map().source().text().as_bytes()),
            args: session.launch.args.clone(),
            flags: session.launch.flags().into_iter().map(String::from).collect(),
        }
    }

    /// How `saved` differs from this, in words.
    pub(super) fn differences(&self, saved: &Self) -> Vec<String> {
        let lists = [("arguments", &saved.args, &self.args), ("flags", &saved.flags, &self.flags)];
        let lists = lists.into_iter().filter(|(_, then, now)| then != now);
        let language =
            (saved.language != self.language).then(|| format!("the language was {}", saved.language));
        let text = (saved.sha256 != self.sha256).then(|| "the source has changed".into());
        let lists = lists.map(|(what, then, now)| format!("the {what} were {then:?} and are {now:?}"));
        language.into_iter().chain(text).chain(lists).collect()
    }
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The commands that bring back the whole session.
pub(crate) fn whole_session(session: &Session) -> String {
    let identity = serde_json::to_string(&Identity::of(session)).unwrap_or_default();
    let mut lines = vec![format_line(), format!("program {identity}"), "reset".into()];
    lines.extend(switch_command(session));
    lines.extend(session.added_input().map(|run| format!("feed \"{}\"", run.escape_ascii())));

    add_numbered(&mut lines, "stop", &session.stops, |id, stop| {
        let counts =
            [("hits", stop.hits), ("ignore", stop.ignore)].into_iter().filter(|(_, count)| *count > 0);
        counts.fold(stop_commands(id, stop), |text, (name, count)| format!("{text}\n{name} {id} {count}"))
    });
    add_numbered(&mut lines, "display", &session.displays, |_, expr| format!("display {}", expr.text));
    lines.extend(session.marks.iter().map(|(name, step)| format!("mark {name} {step}")));
    for change in session.changes() {
        let command = wording::edit_command(&change.edit, session.machine(), Notation::WHOLE);
        lines.push(format!("goto {}\n{command}", change.step));
    }
    lines.push(format!("goto {}", session.now.step));
    match session.reason {
        StopReason::Blocked(Blocked::Fault(_) | Blocked::Limit(_)) => lines.push("step".into()),
        StopReason::Endless(proof) => lines.push(format!("repeats {}", proof.period)),
        _ => {}
    }
    lines.join("\n") + "\n"
}

/// The command that leads from the arguments that the session was opened with to the present ones.
fn switch_command(session: &Session) -> Option<String> {
    let (options, launch) = (session.program.options(), &session.launch);
    let variant = session.variant.as_ref().filter(|_| options != launch)?;
    let but_first = |options: &Options| Options {
        args: options.args.iter().skip(1).cloned().collect(),
        ..options.clone()
    };
    let words = call::words(options, launch);
    Some(match &variant.command {
        Some(command) if but_first(options) == but_first(launch) => command.clone(),
        _ => format!("args {}", serde_json::to_string(&words).unwrap_or_default()),
    })
}

pub(crate) fn format_line() -> String {
    format!("format {FORMAT}")
}

/// A breakpoint that has lost its instruction is switched off, as its position may now be another's.
fn stop_commands(id: u64, stop: &Stop) -> String {
    let is_lost = matches!(&stop.trigger, Trigger::At(at, _) if at.address.is_none() && at.anchor.is_some());
    let disable = if stop.is_enabled && !is_lost { String::new() } else { format!("\ndisable {id}") };
    wording::stop_command(stop) + &disable
}

fn add_numbered<T>(
    lines: &mut Vec<String>,
    kind: &str,
    items: &Numbered<T>,
    commands: impl Fn(u64, &T) -> String,
) {
    let mut expected = 1;
    for (id, item) in items.iter().map(|(id, item)| (id, Some(item))).chain([(items.next_id(), None)]) {
        if id != expected {
            lines.push(format!("next-id {kind} {id}"));
        }
        lines.extend(item.map(|item| commands(id, item)));
        expected = id + 1;
    }
}

/// Whether `source` starts as a file of a format that this version reads.
pub(super) fn check_format(source: &Source) -> Result<(), Diagnostic> {
    let first_line =
        source.text().lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let version = first_line.and_then(|line| line.strip_prefix("format")?.trim().parse().ok());
    let missing = || source.error(0..0, format!("{} does not start with `format {FORMAT}`", source.name()));
    check_version(version.ok_or_else(missing)?).map_err(|error| error.at(source, (0..0).into()))
}

pub(super) fn check_version(version: u64) -> Result<(), Diagnostic> {
    if version != FORMAT {
        return Err(Diagnostic::error(format!(
            "this file has format {version}, and this quarterturn reads format {FORMAT}"
        ))
        .help("it may come from a newer release"));
    }
    Ok(())
}

/// Refuses to lose a file that is not an intact saved one: it may be a program, or worth mending.
pub(super) fn check_replaceable(path: &Path) -> Result<(), Diagnostic> {
    if path.metadata().map_or(true, |metadata| metadata.is_file() && metadata.len() == 0) {
        return Ok(());
    }
    let name = path.display().to_string();
    let is_intact =
        |source: Source| check_format(&source).is_ok() && source.text().lines().all(command::is_known);
    if path.is_file() && Source::from_bytes(&name, &read_file(path)?).is_ok_and(is_intact) {
        return Ok(());
    }
    Err(Diagnostic::error(format!("{name} exists, and is damaged or not a saved file, so it was left alone"))
        .help("choose another name, or delete it first"))
}
