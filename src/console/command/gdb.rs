//! What people type from their habits in gdb.

use super::{Command, Completion, Outcome, Words, command, stopping};
use crate::console::{Reply, wording};
use crate::debugger::{Request, Session, Stop};
use crate::machine::Address;
use crate::source::{Diagnostic, count};

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("tbreak", &["tb"], "[LOC] [if EXPR]", "a breakpoint that is deleted once it has stopped the run",
        tbreak).completing(Completion::Expression),
    command("info", &["i"], "breakpoints", "the same as `breakpoints`", info)
        .completing(Completion::Words(|| vec!["breakpoints".into()])),
    command("backtrace", &["bt", "where"], "", "say where the run stands, and in which loops", backtrace),
];

/// Advice for a command of gdb's that has another name here.
pub(super) fn equivalent(name: &str) -> Option<&'static str> {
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
    let stop = Stop { is_temporary: true, ..Stop::new(stopping::breakpoint(session, words)?) };
    words.request(Request::AddStop(stop))
}

fn info(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let topic = words.word("`breakpoints`")?;
    if ["breakpoints", "watchpoints"].iter().any(|known| known.starts_with(topic)) {
        return stopping::list(session, words);
    }
    Err(words
        .error("`info` knows only `breakpoints`")
        .help("`state` shows the registers, and `backtrace` the place"))
}

fn backtrace(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    const MOST_LOOPS: usize = 20;
    let (machine, map) = (session.machine(), session.machine().map());
    let loops =
        || map.listing().into_iter().flat_map(|listing| listing.loops_around(machine.address().index()));
    let starts = loops().take(MOST_LOOPS).filter_map(|block| map.position(Address::at(block.start())));
    let mut lines = vec![wording::position(session)];
    lines.extend(starts.map(|start| format!("  in the loop that starts at {start}")));
    lines.extend(
        loops()
            .count()
            .checked_sub(MOST_LOOPS + 1)
            .map(|more| format!("  and in {} around that", count(more + 1, "loop"))),
    );
    words.reply(Reply::say(&lines.join("\n")))
}
