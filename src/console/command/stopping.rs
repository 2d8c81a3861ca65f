//! Commands that set and manage stops: breakpoints, watches and catches.

use super::{Command, Completion, Outcome, Words};
use crate::console::{QUOTE_LIMIT, Reply, wording};
use crate::debugger::Collection::{self, Displays, Stops};
use crate::debugger::{AnchoredAddress, Request, Session, Stop, Trigger};
use crate::machine::{DynMachine, Location};
use crate::source::{Diagnostic, count, did_you_mean, shorten};

/// The most IDs that the error for an unknown ID lists.
const MAX_LISTED_IDS: usize = 20;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        "break",
        "stop before the instruction at LOC runs; with a condition alone, when that turns true",
        set_breakpoint,
    )
    .with_aliases(&["b"])
    .with_arguments("[LOC] [if EXPR]")
    .with_completion(Completion::Expression),
    Command::new("watch", "stop after a step that changed its value", watch)
        .with_aliases(&["w"])
        .with_arguments("EXPR")
        .with_completion(Completion::Expression),
    Command::new(
        "catch",
        "stop after output, input or a warning; \
         Klein: edge, door, empty; Spin4: empty; CUBE: depth; 90deg: fire",
        catch,
    )
    .with_arguments("EVENT")
    .with_completion(Completion::Events),
    Command::new("breakpoints", "list the stops", list_stops).with_aliases(&["stops"]),
    Command::new("delete", "remove these stops, or all", delete)
        .with_aliases(&["d"])
        .with_arguments("[ID...]")
        .with_completion(Completion::Ids(Stops)),
    Command::new("disable", "switch these stops off, or all", disable)
        .with_arguments("[ID...]")
        .with_completion(Completion::Ids(Stops)),
    Command::new("enable", "switch them on again", enable)
        .with_arguments("[ID...]")
        .with_completion(Completion::Ids(Stops)),
    Command::new("ignore", "pass over the next N arrivals at a stop", ignore)
        .with_arguments("ID N")
        .with_completion(Completion::Ids(Stops)),
];

fn set_breakpoint(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let trigger = read_breakpoint(session, words)?;
    words.end_with_request(Request::AddStop(Stop::new(trigger)))
}

/// Reads `[LOC] [if EXPR]`. With neither part, the breakpoint is at the next instruction.
pub(super) fn read_breakpoint(session: &Session, words: &mut Words<'_>) -> Result<Trigger, Diagnostic> {
    let machine = session.machine();
    if words.eat("if") {
        return Ok(Trigger::When(words.condition(machine)?));
    }
    let address = read_breakpoint_address(machine, words)?;
    let condition = if words.eat("if") { Some(words.condition(machine)?) } else { None };
    Ok(Trigger::At(address, condition))
}

fn read_breakpoint_address(
    machine: &dyn DynMachine,
    words: &mut Words<'_>,
) -> Result<AnchoredAddress, Diagnostic> {
    let location = match machine.next_position() {
        Some(next) if words.is_at_end() => Location::At(next),
        _ => words.location()?,
    };
    let map = machine.map();
    // The program may have been edited since the file was saved. The breakpoint is restored all the same, even if no
    // instruction is at its position now.
    if words.is_from_saved_file()
        && let Location::At(position) = location
        && position.line > 0
    {
        return Ok(AnchoredAddress::near(map, position));
    }
    AnchoredAddress::new(map, map.resolve(location)?).ok_or_else(|| words.error("the program has ended"))
}

fn watch(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let expr = words.expr(session.machine())?;
    words.end_with_request(Request::AddStop(Stop::new(Trigger::Watch(expr))))
}

fn catch(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let language = session.program.language();
    let word = words.word("an event")?;
    let Some((name, events)) = language.events().find(|(name, _)| *name == word) else {
        let names: Vec<_> = language.events().map(|(name, _)| name).collect();
        let help = did_you_mean(word, names.iter().copied(), &format!("the events are {}", names.join(", ")));
        return Err(words
            .error(format!("{language} has no event `{}`", shorten(word, QUOTE_LIMIT)))
            .help(help));
    };
    words.end_with_request(Request::AddStop(Stop::new(Trigger::Catch(name, events))))
}

pub(super) fn list_stops(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let lines: Vec<_> = session.stops.iter().map(|(id, stop)| stop_line(id, stop)).collect();
    let text = if lines.is_empty() { "no stops".into() } else { lines.join("\n") };
    words.end_with_reply(Reply::say(&text))
}

/// Returns the line of `stop` in the list of stops.
fn stop_line(id: u64, stop: &Stop) -> String {
    let mut notes = vec![count(stop.hits, "hit")];
    if stop.ignore > 0 {
        notes.push(format!("ignoring the next {}", stop.ignore));
    }
    if !stop.is_enabled {
        notes.push("disabled".into());
    }
    if stop.is_unresolved() {
        notes.push("no instruction there".into());
    }
    format!("{id}  {}  ({})", wording::stop_command(stop), notes.join(", "))
}

fn delete(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let ids = read_ids_or_all(session, words, Stops)?;
    words.end_with_request(Request::Remove(Stops, ids))
}

fn disable(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let ids = read_ids_or_all(session, words, Stops)?;
    words.end_with_request(Request::EnableStops(ids, false))
}

fn enable(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let ids = read_ids_or_all(session, words, Stops)?;
    words.end_with_request(Request::EnableStops(ids, true))
}

fn ignore(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let stop = read_id(session, words, Stops)?;
    let arrivals = words.number("a count")?;
    words.end_with_request(Request::SetIgnore { stop, arrivals })
}

/// Returns the ID of every item in `collection`.
pub(super) fn all_ids(session: &Session, collection: Collection) -> Vec<u64> {
    match collection {
        Stops => session.stops.iter().map(|(id, _)| id).collect(),
        Displays => session.displays.iter().map(|(id, _)| id).collect(),
    }
}

/// Reads IDs up to the end of the line. If there is none, returns the ID of every item in `collection`.
pub(super) fn read_ids_or_all(
    session: &Session,
    words: &mut Words<'_>,
    collection: Collection,
) -> Result<Vec<u64>, Diagnostic> {
    if words.is_at_end() { Ok(all_ids(session, collection)) } else { read_ids(session, words, collection) }
}

/// Reads IDs of items in `collection` up to the end of the line.
pub(super) fn read_ids(
    session: &Session,
    words: &mut Words<'_>,
    collection: Collection,
) -> Result<Vec<u64>, Diagnostic> {
    let mut ids = Vec::new();
    while !words.is_at_end() {
        ids.push(read_id(session, words, collection)?);
    }
    Ok(ids)
}

/// Reads one ID, and fails unless `collection` has an item with that ID.
pub(super) fn read_id(
    session: &Session,
    words: &mut Words<'_>,
    collection: Collection,
) -> Result<u64, Diagnostic> {
    let id = words.number("an ID")?;
    let known_ids = all_ids(session, collection);
    if known_ids.contains(&id) {
        return Ok(id);
    }
    let help = if known_ids.is_empty() {
        "there are none".into()
    } else {
        let listed: Vec<_> = known_ids.iter().take(MAX_LISTED_IDS).map(u64::to_string).collect();
        format!("the IDs are {}", listed.join(", "))
    };
    Err(words.error(format!("there is no {} {id}", wording::noun(collection))).help(help))
}
