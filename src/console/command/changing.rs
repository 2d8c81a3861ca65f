//! Commands that ask "what if".

use super::place::{self, Place, complaint};
use super::{Command, Completion, Outcome, Words, command};
use crate::debugger::{Edit, Expr, Request, Session};
use crate::lang::{Language, Program};
use crate::machine::{Formula, Int, Sample, Shape, Term};
use crate::source::Diagnostic;

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("set", &[], "PLACE = EXPR", "change the state at this step; the old future is dropped and the past stays",
        set).completing(Completion::Expression),
    command("push", &[], "EXPR", "push a value on the stack, as a change", push).completing(Completion::Expression)
        .only_for(has_stack),
    command("pop", &[], "", "drop the top of the stack, as a change",
        |session, words| words.request(Request::Change(Edit::Pop { field: stack_of(session)? }))).only_for(has_stack),
    command("exec", &[], "CODE", "run Spin4 or CUBE instructions on the live state, as a change", exec)
        .only_for(|program| program.language().definition().can_exec),
    command("undo", &[], "", "take back the latest change, and go to its step", |_, words| words.request(Request::Undo)),
    command("input", &[], "TEXT", "add a line to the program's input", input)
        .only_for(|program| program.language().reads_input()),
];

fn set(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let [place, value] = words.assignment(session.machine())?;
    words.request(Request::Change(assign(session, &place, &value)?))
}

fn push(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let field = stack_of(session)?;
    let value = number(session, &words.expr(session.machine())?, Shape::Number)?;
    words.request(Request::Change(Edit::Push { field, value }))
}

fn exec(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let code = words.rest("instructions")?;
    if !session.program.language().definition().can_exec {
        let able = Language::ALL.into_iter().filter(|language| language.definition().can_exec);
        let able: Vec<_> = able.map(|language| language.to_string()).collect();
        return Err(words
            .error(format!("exec runs {} instructions only", able.join(" and ")))
            .help("use `set` to change the state"));
    }
    words.request(Request::Change(Edit::Exec(code.into())))
}

fn input(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let language = session.program.language();
    if !language.reads_input() {
        return Err(words.error(format!("{language} programs read no input")).help("pass arguments instead"));
    }
    Ok(Outcome::Request(Request::feed_line(words.verbatim())))
}

fn has_stack(program: &Program) -> bool {
    program.machine().field("stack").is_some()
}

fn stack_of(session: &Session) -> Result<usize, Diagnostic> {
    let no_stack =
        || Diagnostic::error(format!("{} has no stack", session.program.language())).help("use `set`");
    session.machine().field("stack").ok_or_else(no_stack)
}

pub(crate) fn assign(session: &Session, place: &Expr, value: &Expr) -> Result<Edit, Diagnostic> {
    if let Term::Number(Formula::Step) = place.term {
        return Err(complaint(place, "cannot be set").help("use `goto`"));
    }
    match place::resolve(session, place, "cannot be set")? {
        Place::Item { field, index } => {
            Ok(Edit::Write { field, index, value: number(session, value, place.shape)? })
        }
        Place::List { field } if let Sample::List(values) = value.term.sample(session.context()) => {
            Ok(Edit::Replace { field, values })
        }
        Place::List { .. } => {
            Err(complaint(place, "holds a list")
                .help("give it one such as [1, 2, 3], or set one of its items"))
        }
    }
}

/// The value of `expr`, for a place of this shape.
fn number(session: &Session, expr: &Expr, shape: Shape) -> Result<Int, Diagnostic> {
    let problem = |reason: &str| complaint(expr, reason);
    match (expr.term.sample(session.context()), shape) {
        (Sample::None, _) => Err(problem("has no value")),
        (Sample::Number(value), _) if expr.shape == shape => Ok(value),
        (_, Shape::Word(words)) => Err(problem(&format!("is not one of {}", words.join(", ")))),
        (Sample::Number(value), _) if expr.condition().is_some() => Ok(value),
        _ => Err(problem("is not a number")),
    }
}
