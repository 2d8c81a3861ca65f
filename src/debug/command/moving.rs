//! Commands that move through time.

use super::{Command, Group, Outcome, Words};
use crate::debug::job::{Backward, Forward, Hunt, Seek};
use crate::debug::{Debugger, Effect, Reason};
use crate::machine::{Direction, Wire};
use crate::source::{nearest, shorten};

pub(super) static GROUP: Group = Group {
    title: "Moving in time",
    commands: &[
        Command {
            name: "step",
            aliases: &["s"],
            arguments: "[N]",
            help: "take one step, or N, past any stop",
            run: |debugger, words| Ok(seek(debugger.steps().saturating_add(words.last_number_or(1)?))),
        },
        Command {
            name: "back",
            aliases: &["reverse-step", "rs"],
            arguments: "[N]",
            help: "take back one step, or N, past any stop",
            run: |debugger, words| Ok(seek(debugger.steps().saturating_sub(words.last_number_or(1)?))),
        },
        Command {
            name: "goto",
            aliases: &["g"],
            arguments: "N|NAME",
            help: "go to a step or a mark",
            run: goto,
        },
        Command {
            name: "restart",
            aliases: &["r"],
            arguments: "",
            help: "go to step 0 and drop all changes",
            run: restart,
        },
        Command {
            name: "rerun",
            aliases: &[],
            arguments: "",
            help: "restart, and also drop the added input, so that the program asks for it anew",
            run: |debugger, words| {
                words.end()?;
                debugger.session.start_afresh(debugger.session.program.clone());
                Ok(Effect::Moved)
            },
        },
        Command {
            name: "next",
            aliases: &["n"],
            arguments: "",
            help: "step over a whole loop or group; 90deg: to another command; Klein: through the next turn or edge",
            run: |debugger, words| next(debugger, words, Direction::Forward),
        },
        Command {
            name: "reverse-next",
            aliases: &["rn"],
            arguments: "",
            help: "the same, backward",
            run: |debugger, words| next(debugger, words, Direction::Backward),
        },
        Command {
            name: "finish",
            aliases: &["f"],
            arguments: "",
            help: "run out of the innermost loop, group or Klein string",
            run: |debugger, words| finish(debugger, words, Direction::Forward),
        },
        Command {
            name: "reverse-finish",
            aliases: &["rf"],
            arguments: "",
            help: "go back to where it was entered",
            run: |debugger, words| finish(debugger, words, Direction::Backward),
        },
        Command {
            name: "continue",
            aliases: &["c"],
            arguments: "",
            help: "run to the next stop, the end, a fault or a proved endless loop",
            run: |debugger, words| words.end().map(|()| run(debugger, Direction::Forward, None)),
        },
        Command {
            name: "reverse-continue",
            aliases: &["rc"],
            arguments: "",
            help: "go back to the previous stop, or else to step 0",
            run: |debugger, words| words.end().map(|()| run(debugger, Direction::Backward, None)),
        },
        Command {
            name: "until",
            aliases: &["u"],
            arguments: "LOC",
            help: "continue, with a breakpoint there for this once",
            run: until,
        },
        Command {
            name: "mark",
            aliases: &[],
            arguments: "NAME [N]",
            help: "name this step, or step N",
            run: mark,
        },
    ],
};

fn seek(step: u64) -> Effect {
    Effect::job(Seek::to(step))
}

fn run(debugger: &mut Debugger, direction: Direction, goal: Option<Wire>) -> Effect {
    let session = &mut debugger.session;
    let hunt = Hunt::new(session, goal);
    match direction {
        Direction::Forward => Effect::job(Forward::new(session, hunt, debugger.can_be_interrupted)),
        Direction::Backward if hunt.is_empty() => Effect::job(Seek::to(0).because(Reason::at_start())),
        Direction::Backward => Effect::job(Backward::new(session, hunt, None)),
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn goto(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let marks = &debugger.session.marks;
    let step = match words.peek().filter(|word| is_name(word)) {
        None => words.number("a step or a mark")?,
        Some(_) => {
            let name = words.word("a mark")?;
            *marks.get(name).ok_or_else(|| {
                let meant = nearest(name, marks.keys().map(String::as_str))
                    .map(|meant| format!("did you mean `{meant}`?"));
                let error = words.error(format!("there is no mark `{}`", shorten(name, 30)));
                error.help(meant.unwrap_or_else(|| "name a step with `mark NAME`".into()))
            })?
        }
    };
    words.end().map(|()| seek(step))
}

fn restart(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    words.end()?;
    while debugger.session.undo().is_some() {}
    debugger.session.proof = None;
    Ok(seek(0))
}

fn next(debugger: &mut Debugger, words: &mut Words<'_>, direction: Direction) -> Outcome {
    words.end()?;
    Ok(match (debugger.session.machine().over(direction), direction) {
        (Some(goal), _) => run(debugger, direction, Some(goal)),
        (None, Direction::Forward) => seek(debugger.steps().saturating_add(1)),
        (None, Direction::Backward) => seek(debugger.steps().saturating_sub(1)),
    })
}

fn finish(debugger: &mut Debugger, words: &mut Words<'_>, direction: Direction) -> Outcome {
    words.end()?;
    Ok(match debugger.session.machine().out(direction) {
        Some(goal) => run(debugger, direction, Some(goal)),
        None => Effect::say("not inside a loop, a group or a string, so there is nothing to finish"),
    })
}

fn until(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let place = debugger.session.machine().map().resolve(words.location()?)?;
    words.end()?;
    Ok(run(debugger, Direction::Forward, Some(Wire::At(place, None))))
}

fn mark(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let name = words.word("a name")?;
    if !is_name(name) || name.contains(char::is_control) {
        return Err(words.error("a mark's name starts with a letter and has no control characters"));
    }
    let step = words.last_number_or(debugger.steps())?;
    debugger.session.marks.insert(name.into(), step);
    Ok(Effect::say(format!("mark {name} is step {step}")))
}
