//! Commands that users of gdb type out of habit.

use super::{Command, Completion, Outcome, Words, stopping};
use crate::console::{Reply, wording};
use crate::debugger::{Request, Session, Stop};
use crate::machine::Address;
use crate::source::{Diagnostic, count};

/// The most loops that `backtrace` lists one by one. It only counts the loops around these.
const MAX_LISTED_LOOPS: usize = 20;

pub(super) const COMMANDS: &[Command] = &[
    Command::new("tbreak", "a breakpoint that is deleted once it has stopped the run", tbreak)
        .with_aliases(&["tb"])
        .with_arguments("[LOC] [if EXPR]")
        .with_completion(Completion::Expression),
    Command::new("info", "the same as `breakpoints`", info)
        .with_aliases(&["i"])
        .with_arguments("breakpoints")
        .with_completion(Completion::Words(|| vec!["breakpoints".into()])),
    Command::new("backtrace", "say where the run stands, and in which loops", backtrace)
        .with_aliases(&["bt", "where"]),
];

/// Returns what to use instead, if `name` is a command of gdb that this debugger lacks.
pub(super) fn advice_for(name: &str) -> Option<&'static str> {
    Some(match name {
        "run" | "start" => "`restart` goes to step 0, and `continue` runs on",
        "stepi" | "si" => "`step` takes one instruction",
        "nexti" | "ni" => "`next` steps over a loop",
        "x" | "call" => "`print` shows a value, and `exec` runs instructions",
        "frame" | "up" | "down" | "list" | "l" => "`backtrace` says where the run stands",
        "clear" => "`delete ID` removes a stop",
        "condition" => "give the condition with the breakpoint: `break LOC if EXPR`",
        "rwatch" | "awatch" => "`watch` stops when a value changes",
        "advance" => "`until LOC` runs to a place",
        "record" => "every run can be taken back already: try `back`",
        _ => return None,
    })
}

fn tbreak(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let trigger = stopping::read_breakpoint(session, words)?;
    words.end_with_request(Request::AddStop(Stop { is_temporary: true, ..Stop::new(trigger) }))
}

fn info(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let topic = words.word("`breakpoints`")?;
    // As in gdb, the topic may be abbreviated.
    if !"breakpoints".starts_with(topic) && !"watchpoints".starts_with(topic) {
        let error = words.error("`info` knows only `breakpoints`");
        return Err(error.help("`state` shows the registers, and `backtrace` the place"));
    }
    stopping::list_stops(session, words)
}

fn backtrace(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let machine = session.machine();
    let mut lines = vec![wording::position(session)];
    if let Some(listing) = machine.map().listing() {
        let mut loops = listing.loops_around(machine.address().index());
        for block in loops.by_ref().take(MAX_LISTED_LOOPS) {
            if let Some(start) = machine.map().position(Address::at(block.start())) {
                lines.push(format!("  in the loop that starts at {start}"));
            }
        }
        let unlisted = loops.count();
        if unlisted > 0 {
            lines.push(format!("  and in {} around that", count(unlisted, "loop")));
        }
    }
    words.end_with_reply(Reply::say(&lines.join("\n")))
}
