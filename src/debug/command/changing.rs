//! Commands that ask "what if".

use super::{Command, Group, Outcome, Words};
use crate::debug::change::Edit;
use crate::debug::job::Seek;
use crate::debug::{Debugger, Effect, Expr, Reason, Session};
use crate::machine::{Formula, Int, List, Sample, Shape, Term};
use crate::source::{Diagnostic, shorten};

pub(super) static GROUP: Group = Group {
    title: "What if",
    commands: &[
        Command {
            name: "set",
            aliases: &[],
            arguments: "PLACE = EXPR",
            help: "change the state at this step; the old future is dropped and the past stays",
            run: |debugger, words| {
                let [place, value] = words.assignment(debugger.session.machine())?;
                let edit = assign(&debugger.session, &place, &value)?;
                change(debugger, edit)
            },
        },
        Command {
            name: "push",
            aliases: &[],
            arguments: "EXPR",
            help: "push a value on the stack, as a change",
            run: |debugger, words| {
                let session = &debugger.session;
                let field = stack_of(session)?;
                let value = number(session, &words.expr(session.machine())?, Shape::Number)?;
                change(debugger, Edit::Push { field, value })
            },
        },
        Command {
            name: "pop",
            aliases: &[],
            arguments: "",
            help: "drop the top of the stack, as a change",
            run: |debugger, words| {
                words.end()?;
                change(debugger, Edit::Pop { field: stack_of(&debugger.session)? })
            },
        },
        Command {
            name: "exec",
            aliases: &[],
            arguments: "CODE",
            help: "run Spin4 or CUBE instructions on the live state, as a change",
            run: |debugger, words| change(debugger, Edit::Exec(words.rest("instructions")?.into())),
        },
        Command {
            name: "undo",
            aliases: &[],
            arguments: "",
            help: "take back the latest change, and go to its step",
            run: undo,
        },
        Command {
            name: "input",
            aliases: &[],
            arguments: "TEXT",
            help: "add a line to the program's input",
            run: |debugger, words| {
                let language = debugger.session.program.language();
                if !language.reads_input() {
                    return Err(words
                        .error(format!("{language} programs read no input"))
                        .help("pass arguments instead"));
                }
                debugger.feed_line(words.verbatim());
                Ok(Effect::Nothing)
            },
        },
    ],
};

fn change(debugger: &mut Debugger, edit: Edit) -> Outcome {
    let session = &mut debugger.session;
    session.change(edit)?;
    session.reason = Reason::Note("changed".into());
    Ok(Effect::Moved)
}

fn undo(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    words.end()?;
    let change = debugger.session.undo().ok_or_else(|| words.error("there is no change to undo"))?;
    Ok(Effect::job(
        Seek::to(change.step).because(Reason::Note(format!("undid `{}`", shorten(&change.command, 40)))),
    ))
}

fn stack_of(session: &Session) -> Result<usize, Diagnostic> {
    let no_stack =
        || Diagnostic::error(format!("{} has no stack", session.program.language())).help("use `set`");
    session.machine().field("stack").ok_or_else(no_stack)
}

fn assign(session: &Session, place: &Expr, value: &Expr) -> Result<Edit, Diagnostic> {
    let scene = session.now.scene();
    let refusal = |reason: &str| Diagnostic::error(format!("`{}` {reason}", shorten(&place.text, 30)));
    let (field, index) = match &place.term {
        Term::Number(Formula::Read { field, index }) => (*field, *index),
        Term::Number(Formula::Item(list, index)) if let List::Field(field) = **list => {
            let length = session.machine().length(field);
            let out_of_range = || refusal(&format!("is out of range: the length is {length}"));
            (field, index.index_in(length, scene).ok_or_else(out_of_range)?)
        }
        Term::List(List::Field(field)) if !matches!(place.shape, Shape::Matrix(_)) => {
            let Sample::List(values) = value.term.sample(scene) else {
                return Err(
                    refusal("holds a list").help("give it one such as [1, 2, 3], or set one of its items")
                );
            };
            return Ok(Edit::Replace { field: *field, values });
        }
        Term::Number(Formula::Step) => return Err(refusal("cannot be set").help("use `goto`")),
        _ => {
            let names = session.machine().names();
            let settable =
                names.iter().filter(|name| !matches!(name.shape, Shape::Matrix(_)) && !name.is_derived);
            let settable: Vec<_> = settable.map(|name| name.text).collect();
            return Err(refusal("cannot be set").help(format!("these can: {}", settable.join(", "))));
        }
    };
    Ok(Edit::Write { field, index, value: number(session, value, place.shape)? })
}

/// The value of `expr`, for a place of this shape.
fn number(session: &Session, expr: &Expr, shape: Shape) -> Result<Int, Diagnostic> {
    let problem = |reason: &str| Diagnostic::error(format!("`{}` {reason}", shorten(&expr.text, 30)));
    match (expr.term.sample(session.now.scene()), shape) {
        (Sample::None, _) => Err(problem("has no value")),
        (Sample::Number(value), _) if expr.shape == shape => Ok(value),
        (_, Shape::Word(words)) => Err(problem(&format!("is not one of {}", words.join(", ")))),
        (Sample::Number(value), _) if expr.condition().is_some() => Ok(value),
        _ => Err(problem("is not a number")),
    }
}
