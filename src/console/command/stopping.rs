//! Commands that set and manage stops.

use super::{Command, Completion, Outcome, Words, command};
use crate::console::{Reply, wording};
use crate::debugger::Collection::{self, Displays, Stops};
use crate::debugger::{AnchoredAddress, Request, Session, Stop, Trigger};
use crate::machine::Location;
use crate::source::{Diagnostic, count, did_you_mean, shorten};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("break", &["b"], "[LOC] [if EXPR]",
        "stop before the instruction at LOC runs; with a condition alone, when that turns true",
        |session, words| breakpoint(session, words).map(add)).completing(Completion::Expression),
    command("watch", &["w"], "EXPR", "stop after a step that changed its value",
        |session, words| words.expr(session.machine()).map(Trigger::Watch).map(add)).completing(Completion::Expression),
    command("catch", &[], "EVENT",
        "stop after output, input or a warning; Klein: edge, door, empty; Spin4: empty; CUBE: depth; 90deg: fire",
        catch).completing(Completion::Events),
    command("breakpoints", &["stops"], "", "list the stops", list),
    command("delete", &["d"], "[ID...]", "remove these stops, or all",
        |session, words| remove(session, words, Stops)).completing(Completion::Ids(Stops)),
    command("disable", &[], "[ID...]", "switch these stops off, or all",
        |session, words| switch(session, words, false)).completing(Completion::Ids(Stops)),
    command("enable", &[], "[ID...]", "switch them on again",
        |session, words| switch(session, words, true)).completing(Completion::Ids(Stops)),
    command("ignore", &[], "ID N", "pass over the next N arrivals at a stop", ignore).completing(Completion::Ids(Stops)),
];

fn add(trigger: Trigger) -> Outcome {
    Outcome::Request(Request::AddStop(Stop::new(trigger)))
}

pub(super) fn breakpoint(session: &Session, words: &mut Words<'_>) -> Result<Trigger, Diagnostic> {
    let (machine, map) = (session.machine(), session.machine().map());
    if words.eat("if") {
        return words.condition(machine).map(Trigger::When);
    }
    let here = machine.next_position().filter(|_| words.peek().is_none());
    let at = match here.map_or_else(|| words.location(), |here| Ok(Location::At(here)))? {
        // The program may have been edited since the file was saved, and that must not cost the stop.
        Location::At(position) if words.is_saved && position.line > 0 => AnchoredAddress::near(map, position),
        location => AnchoredAddress::new(map, map.resolve(location)?)
            .ok_or_else(|| words.error("the program has ended"))?,
    };
    let condition = if words.eat("if") { Some(words.condition(machine)?) } else { None };
    words.end().map(|()| Trigger::At(at, condition))
}

fn catch(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let (language, name) = (session.program.language(), words.word("an event")?);
    let (name, events) = language.events().find(|(known, _)| *known == name).ok_or_else(|| {
        let known: Vec<_> = language.events().map(|(name, _)| name).collect();
        let help = did_you_mean(name, known.iter().copied(), &format!("the events are {}", known.join(", ")));
        words.error(format!("{language} has no event `{}`", shorten(name, 30))).help(help)
    })?;
    words.request(Request::AddStop(Stop::new(Trigger::Catch(name, events))))
}

pub(super) fn list(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let line = |(id, stop): (u64, &Stop)| {
        let notes = [
            Some(count(stop.hits, "hit")),
            (stop.ignore > 0).then(|| format!("ignoring the next {}", stop.ignore)),
            (!stop.is_enabled).then(|| "disabled".into()),
            stop.is_unresolved().then(|| "no instruction there".into()),
        ];
        let notes: Vec<_> = notes.into_iter().flatten().collect();
        format!("{id}  {}  ({})", wording::stop_command(stop), notes.join(", "))
    };
    let lines: Vec<_> = session.stops.iter().map(line).collect();
    words.reply(Reply::say(&if lines.is_empty() { "no stops".into() } else { lines.join("\n") }))
}

fn ignore(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let (stop, arrivals) = (id(session, words, Stops)?, words.number("a count")?);
    words.request(Request::SetIgnore { stop, arrivals })
}

fn switch(session: &Session, words: &mut Words<'_>, is_enabled: bool) -> Result<Outcome, Diagnostic> {
    Ok(Outcome::Request(Request::EnableStops(ids_or_all(session, words, Stops)?, is_enabled)))
}

pub(super) fn remove(
    session: &Session,
    words: &mut Words<'_>,
    collection: Collection,
) -> Result<Outcome, Diagnostic> {
    Ok(Outcome::Request(Request::Remove(collection, ids_or_all(session, words, collection)?)))
}

pub(super) fn ids_of(session: &Session, collection: Collection) -> Vec<u64> {
    match collection {
        Stops => session.stops.iter().map(|(id, _)| id).collect(),
        Displays => session.displays.iter().map(|(id, _)| id).collect(),
    }
}

pub(super) fn ids_or_all(
    session: &Session,
    words: &mut Words<'_>,
    collection: Collection,
) -> Result<Vec<u64>, Diagnostic> {
    let given: Vec<_> = std::iter::from_fn(|| words.peek().map(|_| id(session, words, collection)))
        .collect::<Result<_, _>>()?;
    Ok(if given.is_empty() { ids_of(session, collection) } else { given })
}

pub(super) fn id(
    session: &Session,
    words: &mut Words<'_>,
    collection: Collection,
) -> Result<u64, Diagnostic> {
    let (id, known) = (words.number("an ID")?, ids_of(session, collection));
    if known.contains(&id) {
        return Ok(id);
    }
    let known: Vec<_> = known.iter().take(20).map(u64::to_string).collect();
    let help =
        if known.is_empty() { "there are none".into() } else { format!("the IDs are {}", known.join(", ")) };
    Err(words.error(format!("there is no {} {id}", wording::noun(collection))).help(help))
}
