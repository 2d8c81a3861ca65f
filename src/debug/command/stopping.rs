//! Commands that set and manage stops.

use super::{Command, Group, Outcome, Words};
use crate::debug::numbered::Numbered;
use crate::debug::stops::EVENTS;
use crate::debug::{Debugger, Effect, Session, Stop, Trigger};
use crate::machine::{Events, Location};
use crate::source::{Diagnostic, count, nearest, shorten};

pub(super) static GROUP: Group = Group {
    title: "Stops",
    commands: &[
        Command {
            name: "break",
            aliases: &["b"],
            arguments: "[LOC] [if EXPR]",
            help: "stop before the instruction at LOC runs; with a condition alone, when that turns true",
            run: set_breakpoint,
        },
        Command {
            name: "watch",
            aliases: &["w"],
            arguments: "EXPR",
            help: "stop after a step that changed its value",
            run: |debugger, words| {
                let trigger = Trigger::Watch(words.expr(debugger.session.machine())?);
                Ok(add(debugger, trigger))
            },
        },
        Command {
            name: "catch",
            aliases: &[],
            arguments: "EVENT",
            help: "stop after output, input or a warning; Klein: edge, door; CUBE: depth; 90deg: fire",
            run: catch,
        },
        Command {
            name: "breakpoints",
            aliases: &["stops"],
            arguments: "",
            help: "list the stops",
            run: list,
        },
        Command {
            name: "delete",
            aliases: &["d"],
            arguments: "[ID...]",
            help: "remove these stops, or all",
            run: |debugger, words| for_each(&mut debugger.session.stops, words, "deleted", Numbered::remove),
        },
        Command {
            name: "disable",
            aliases: &[],
            arguments: "[ID...]",
            help: "switch these stops off, or all",
            run: |debugger, words| switch(debugger, words, false),
        },
        Command {
            name: "enable",
            aliases: &[],
            arguments: "[ID...]",
            help: "switch them on again",
            run: |debugger, words| switch(debugger, words, true),
        },
        Command {
            name: "ignore",
            aliases: &[],
            arguments: "ID N",
            help: "pass over the next N arrivals at a stop",
            run: |debugger, words| {
                let (stop, arrivals) = stop_and_count(debugger, words)?;
                stop.ignore = arrivals;
                Ok(Effect::say(format!("passing over the next {}", count(arrivals, "arrival"))))
            },
        },
    ],
};

fn add(debugger: &mut Debugger, trigger: Trigger) -> Effect {
    let (noun, text) = (trigger.noun(), trigger.to_string());
    Effect::say(format!("{noun} {}: {text}", debugger.session.stops.add(Stop::new(trigger))))
}

fn set_breakpoint(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let machine = debugger.session.machine();
    if words.eat("if") {
        let trigger = Trigger::When(words.condition(machine)?);
        return Ok(add(debugger, trigger));
    }
    let here = machine.next_position().filter(|_| words.peek().is_none());
    let location = here.map_or_else(|| words.location(), |here| Ok(Location::At(here)))?;
    let at_location = words.last;
    let condition = if words.eat("if") { Some(words.condition(machine)?) } else { None };
    words.end()?;
    words.last = at_location;
    let trigger = match location {
        // The program may have been edited since the file was saved, and that must not cost the stop.
        Location::At(position) if debugger.scripts.is_restoring() && position.line > 0 => {
            Trigger::near(machine.map(), position, condition)
        }
        _ => Trigger::at(machine.map(), location, condition)?,
    };
    Ok(add(debugger, trigger))
}

pub(super) fn events_of(session: &Session) -> impl Iterator<Item = (&'static str, Events)> {
    let possible = session.program.language().definition().events | Events::INPUT | Events::WARNING;
    EVENTS.into_iter().filter(move |(_, events)| possible.intersects(*events))
}

fn catch(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let (session, name) = (&debugger.session, words.word("an event")?);
    let (name, events) = events_of(session).find(|(known, _)| *known == name).ok_or_else(|| {
        let known: Vec<_> = events_of(session).map(|(name, _)| name).collect();
        let meant = nearest(name, known.iter().copied()).unwrap_or_default();
        let error =
            words.error(format!("{} has no event `{}`", session.program.language(), shorten(name, 30)));
        error.help(format!("did you mean `{meant}`? The events are {}", known.join(", ")))
    })?;
    words.end()?;
    Ok(add(debugger, Trigger::Catch(name, events)))
}

fn list(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    words.end()?;
    let line = |(id, stop): (u64, &Stop)| {
        let notes = [
            Some(count(stop.hits, "hit")),
            (stop.ignore > 0).then(|| format!("ignoring the next {}", stop.ignore)),
            (!stop.is_enabled).then(|| "disabled".into()),
            stop.is_adrift().then(|| "no instruction there".into()),
        ];
        format!(
            "{id}  {}  ({})",
            stop.trigger.command(),
            notes.into_iter().flatten().collect::<Vec<_>>().join(", ")
        )
    };
    let lines: Vec<_> = debugger.session.stops.iter().map(line).collect();
    Ok(Effect::say(if lines.is_empty() { "no stops".into() } else { lines.join("\n") }))
}

fn switch(debugger: &mut Debugger, words: &mut Words<'_>, is_enabled: bool) -> Outcome {
    for_each(
        &mut debugger.session.stops,
        words,
        if is_enabled { "enabled" } else { "disabled" },
        |stops, id| {
            if let Ok(stop) = stops.get_mut(id) {
                stop.is_enabled = is_enabled;
            }
        },
    )
}

/// Acts on the items with the given IDs, or on all, once every ID is known to be right.
pub(super) fn for_each<T>(
    items: &mut Numbered<T>,
    words: &mut Words<'_>,
    done: &str,
    act: impl Fn(&mut Numbered<T>, u64),
) -> Outcome {
    let mut ids = Vec::new();
    while words.peek().is_some() {
        let id = words.number("an ID")?;
        items.get_mut(id)?;
        ids.push(id);
    }
    if ids.is_empty() {
        ids.extend(items.iter().map(|(id, _)| id));
    }
    ids.iter().for_each(|&id| act(items, id));
    Ok(Effect::say(match ids[..] {
        [id] => format!("{done} {} {id}", items.noun),
        _ => format!("{done} {}", count(ids.len(), items.noun)),
    }))
}

pub(super) fn stop_and_count<'a>(
    debugger: &'a mut Debugger,
    words: &mut Words<'_>,
) -> Result<(&'a mut Stop, u64), Diagnostic> {
    let stop = debugger.session.stops.get_mut(words.number("an ID")?)?;
    let count = words.number("a count")?;
    words.end().map(|()| (stop, count))
}
