//! Commands that look at the state, and ask how it came about.

use super::{Command, Group, Outcome, Words, stopping};
use crate::debug::job::{Backward, Hunt, SeekOutput};
use crate::debug::numbered::Numbered;
use crate::debug::{Debugger, Effect, Reply};
use crate::machine::Wire;
use crate::source::{characters, count};

pub(super) static GROUP: Group = Group {
    title: "Looking",
    commands: &[
        Command {
            name: "print",
            aliases: &["p"],
            arguments: "EXPR",
            help: "show its value",
            run: |debugger, words| {
                let session = &debugger.session;
                Ok(Effect::say(words.expr(session.machine())?.value(session.now.scene()).to_string()))
            },
        },
        Command {
            name: "display",
            aliases: &[],
            arguments: "EXPR",
            help: "keep its value in view",
            run: |debugger, words| {
                let session = &mut debugger.session;
                let expr = words.expr(session.machine())?;
                let id = session.displays.add(expr.clone());
                Ok(Effect::say(session.describe_display(id, &expr)))
            },
        },
        Command {
            name: "undisplay",
            aliases: &[],
            arguments: "[ID...]",
            help: "remove these displays, or all",
            run: |debugger, words| {
                stopping::for_each(&mut debugger.session.displays, words, "removed", Numbered::remove)
            },
        },
        Command {
            name: "last",
            aliases: &[],
            arguments: "EXPR|output N",
            help: "go back to the latest earlier step that changed EXPR, or to the one that printed character N (from 0)",
            run: last,
        },
        Command {
            name: "state",
            aliases: &[],
            arguments: "",
            help: "show the whole state as one line of JSON",
            run: |debugger, words| {
                words.end().map(|()| Effect::Reply(Reply::Said(debugger.session.report().to_json())))
            },
        },
        Command {
            name: "output",
            aliases: &[],
            arguments: "",
            help: "show what the program has printed",
            run: |debugger, words| {
                words.end().map(|()| Effect::Reply(Reply::Output(debugger.output().into())))
            },
        },
    ],
};

fn last(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let session = &mut debugger.session;
    if !words.eat("output") {
        let expr = words.expr(session.machine())?;
        let if_none = format!("no earlier step changed {}", expr.text);
        return Ok(Effect::job(Backward::new(session, Hunt::only(Wire::Changes(expr.term)), Some(if_none))));
    }
    let index = words.number("the number of a character")?;
    let printed = || characters(session.history.io.output());
    let (offset, _) = printed().nth(index).ok_or_else(|| {
        let total = count(printed().count(), "character");
        words
            .error(format!("character {index} has not been printed"))
            .help(format!("the output has {total}, counted from 0"))
    })?;
    words.end()?;
    Ok(Effect::job(SeekOutput::new(session, offset)))
}
