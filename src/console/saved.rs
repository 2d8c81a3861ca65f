//! Saved files: the command files that the debugger writes for `save`, and to remember stops between runs.

use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::wording::Reader;
use super::{call, command, wording};
use crate::debugger::{Expr, Numbered, Session, Stop, StopReason, Trigger};
use crate::lang::klein::topology_in_name;
use crate::lang::{Language, Options, Program};
use crate::machine::Blocked;
use crate::source::{Diagnostic, Source, Span, read_file};

/// The version of the format, which the first line of a saved file states.
const FORMAT_VERSION: u64 = 1;

/// The program and the arguments that a session was opened with. A saved file holds this as JSON on its `program` line.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Identity {
    language: String,
    /// The hash of the program's decoded text, so line endings and the encoding do not affect it.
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

    /// Describes each way in which this saved identity differs from that of `session`. Arguments and flags that
    /// the saved file sets itself (`overridden`) are not compared.
    pub(super) fn differences_from(&self, session: &Session, overridden: Overridden) -> Vec<String> {
        let present = Self::of(session);
        let mut differences = Vec::new();
        if self.language != present.language {
            differences.push(format!("the language was {}", self.language));
        }
        if self.sha256 != present.sha256 {
            differences.push("the source has changed".into());
        }
        let have_same_args = match overridden {
            Overridden::Nothing => {
                with_implied_topology(&self.args, &session.program)
                    == with_implied_topology(&present.args, &session.program)
            }
            Overridden::Topology => self.args.iter().skip(1).eq(present.args.iter().skip(1)),
            Overridden::ArgsAndFlags => true,
        };
        if !have_same_args {
            differences.push(format!("the arguments were {:?} and are {:?}", self.args, present.args));
        }
        if self.flags != present.flags && overridden != Overridden::ArgsAndFlags {
            differences.push(format!("the flags were {:?} and are {:?}", self.flags, present.flags));
        }
        differences
    }
}

/// Returns `args`, or the topology that having none stands for if `program` is in Klein.
fn with_implied_topology(args: &[String], program: &Program) -> Vec<String> {
    if args.is_empty() && program.language() == Language::Klein {
        vec![topology_in_name(&program.origin().name()).unwrap_or_default().to_string()]
    } else {
        args.to_vec()
    }
}

/// The part of a session's arguments and flags that a saved file sets itself, before it restores anything else.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overridden {
    Nothing,
    /// Klein's first argument.
    Topology,
    ArgsAndFlags,
}

impl Overridden {
    /// Finds what `lines` override. They are the part of a saved file after its `program` line.
    pub(super) fn by(lines: &str) -> Self {
        let mut command_names = lines.lines().filter_map(|line| line.split_whitespace().next());
        match command_names.find(|name| *name != "reset" && !name.starts_with('#')) {
            Some("args") => Self::ArgsAndFlags,
            Some("topology") => Self::Topology,
            _ => Self::Nothing,
        }
    }
}

/// Returns the SHA-256 hash of `bytes` in hexadecimal.
pub(crate) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Returns the first line of a saved file.
pub(crate) fn format_line() -> String {
    format!("format {FORMAT_VERSION}")
}

/// Returns the text of a saved file that restores the whole of `session`.
pub(crate) fn whole_session(session: &Session) -> String {
    let identity = serde_json::to_string(&Identity::of(session)).unwrap_or_default();
    let mut lines = vec![format_line(), format!("program {identity}"), "reset".into()];
    if let Some(command) = switch_command(session) {
        lines.push(command);
    }
    for input in session.added_input() {
        lines.push(format!("feed \"{}\"", input.escape_ascii()));
    }
    lines.extend(numbered_commands("stop", &session.stops, stop_commands));
    lines.extend(numbered_commands("display", &session.displays, display_commands));
    for (name, step) in &session.marks {
        lines.push(format!("mark {name} {step}"));
    }
    for change in session.changes() {
        lines.push(format!("goto {}", change.step));
        lines.push(wording::edit_command(&change.edit, session.machine(), Reader::SavedFile));
    }
    lines.push(format!("goto {}", session.step()));
    match session.reason() {
        // The restored run must try the failing step too, in order to stand at the same fault or limit.
        StopReason::Blocked(Blocked::Fault(_) | Blocked::Limit(_)) => lines.push("step".into()),
        StopReason::Endless(proof) => lines.push(format!("repeats {}", proof.period)),
        _ => {}
    }
    lines.join("\n") + "\n"
}

/// Returns the command that switches from the options that `session` was opened with to its present ones. Returns
/// `None` if they are the same.
fn switch_command(session: &Session) -> Option<String> {
    let variant = session.variant.as_ref()?;
    let options = session.program.options();
    if *options == session.launch {
        return None;
    }
    // A language's own command, such as Klein's `topology`, changes only the first argument.
    if let Some(command) = &variant.command
        && without_first_arg(options) == without_first_arg(&session.launch)
    {
        return Some(command.clone());
    }
    let words = call::to_words(options, &session.launch);
    Some(format!("args {}", serde_json::to_string(&words).unwrap_or_default()))
}

fn without_first_arg(options: &Options) -> Options {
    Options { args: options.args.iter().skip(1).cloned().collect(), ..options.clone() }
}

/// Returns the commands that restore `stop`, given that it gets this `id`.
fn stop_commands(id: u64, stop: &Stop) -> Vec<String> {
    let mut commands = vec![wording::stop_command(stop)];
    // A breakpoint whose instruction was deleted is saved as disabled. Otherwise it would stop at whatever instruction
    // is at its old position now.
    if !stop.is_enabled || has_lost_its_instruction(stop) {
        commands.push(format!("disable {id}"));
    }
    if stop.hits > 0 {
        commands.push(format!("hits {id} {}", stop.hits));
    }
    if stop.ignore > 0 {
        commands.push(format!("ignore {id} {}", stop.ignore));
    }
    commands
}

/// Returns whether `stop` is a breakpoint whose instruction an edit has removed.
fn has_lost_its_instruction(stop: &Stop) -> bool {
    matches!(&stop.trigger, Trigger::At(place, _) if place.address.is_none() && place.anchor.is_some())
}

fn display_commands(_id: u64, expr: &Expr) -> Vec<String> {
    vec![format!("display {}", expr.text)]
}

/// Returns the commands that restore `items` with their IDs. `item_commands` returns those of one item.
///
/// A `next-id` command, with `noun` as its first argument, skips the IDs of the items that were removed.
fn numbered_commands<T>(
    noun: &str,
    items: &Numbered<T>,
    item_commands: impl Fn(u64, &T) -> Vec<String>,
) -> Vec<String> {
    let mut commands = Vec::new();
    let mut next_id = 1;
    for (id, item) in items.iter() {
        if id != next_id {
            commands.push(format!("next-id {noun} {id}"));
        }
        commands.extend(item_commands(id, item));
        next_id = id + 1;
    }
    if items.next_id() != next_id {
        commands.push(format!("next-id {noun} {}", items.next_id()));
    }
    commands
}

/// Fails unless the first command of `source` is a `format` line with a version that this release reads.
pub(super) fn check_format(source: &Source) -> Result<(), Diagnostic> {
    let start = Span::new(0..0);
    let Some(version) = stated_version(source.text()) else {
        return Err(source.error(start, format!("{} does not start with `{}`", source.name(), format_line())));
    };
    check_version(version).map_err(|error| error.at(source, start))
}

/// Returns the version on the `format` line of `text`. Only blank lines and comments may come before that line.
fn stated_version(text: &str) -> Option<u64> {
    let first_command =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'))?;
    first_command.strip_prefix("format")?.trim().parse().ok()
}

/// Fails unless this release reads `version` of the format.
pub(super) fn check_version(version: u64) -> Result<(), Diagnostic> {
    if version != FORMAT_VERSION {
        let message =
            format!("this file has format {version}, and this quarterturn reads format {FORMAT_VERSION}");
        return Err(Diagnostic::error(message).help("it may come from a newer release"));
    }
    Ok(())
}

/// Fails if `path` is a file that is neither empty nor an intact saved file.
///
/// `save` must overwrite nothing else. It could be a program, or a damaged saved file that is worth repairing.
pub(super) fn check_replaceable(path: &Path) -> Result<(), Diagnostic> {
    // Writing refuses anything but a regular file, and says why.
    if !path.is_file() {
        return Ok(());
    }
    let name = path.display().to_string();
    let bytes = read_file(path)?;
    if bytes.is_empty() || Source::from_bytes(&name, &bytes).is_ok_and(|source| is_intact(&source)) {
        return Ok(());
    }
    Err(Diagnostic::error(format!("{name} exists, and is damaged or not a saved file, so it was left alone"))
        .help("choose another name, or delete it first"))
}

/// Returns whether `source` has a readable format and no unknown command.
fn is_intact(source: &Source) -> bool {
    check_format(source).is_ok() && source.text().lines().all(command::is_known)
}
