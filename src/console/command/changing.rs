//! Commands that change the state or the input, to see what the program does then.

use super::place::{self, Place, error_about};
use super::{Command, Completion, Outcome, Words, name_languages};
use crate::debugger::{Edit, Expr, Request, Session};
use crate::lang::{Language, Program};
use crate::machine::{Formula, Int, Sample, Shape, Term};
use crate::source::Diagnostic;

/// The name of the field that `push` and `pop` change.
const STACK: &str = "stack";

pub(super) const COMMANDS: &[Command] = &[
    Command::new("set", "change the state at this step; the old future is dropped and the past stays", set)
        .with_arguments("PLACE = EXPR")
        .with_completion(Completion::Expression),
    Command::new("push", "push a value on the stack, as a change", push)
        .with_arguments("EXPR")
        .with_completion(Completion::Expression)
        .only_for(has_stack),
    Command::new("pop", "drop the top of the stack, as a change", pop).only_for(has_stack),
    Command::new("exec", "run Spin4 or CUBE instructions on the live state, as a change", exec)
        .with_arguments("CODE")
        .only_for(|program| can_exec(program.language())),
    Command::new("undo", "take back the latest change, and go to its step", |_, words| {
        words.end_with_request(Request::Undo)
    }),
    Command::new("input", "add a line to the program's input", input)
        .with_arguments("TEXT")
        .only_for(|program| program.language().reads_input()),
];

fn set(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let assignment = words.assignment(session.machine())?;
    let edit = assign(session, &assignment.place, &assignment.value)?;
    words.end_with_request(Request::Change(edit))
}

fn push(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let field = stack_field(session)?;
    let expr = words.expr(session.machine())?;
    let value = value_to_store(session, &expr, Shape::Number)?;
    words.end_with_request(Request::Change(Edit::Push { field, value }))
}

fn pop(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let field = stack_field(session)?;
    words.end_with_request(Request::Change(Edit::Pop { field }))
}

fn exec(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let code = words.rest("instructions")?;
    if !can_exec(session.program.language()) {
        let error = words.error(format!("exec runs {} instructions only", name_languages(can_exec)));
        return Err(error.help("use `set` to change the state"));
    }
    words.end_with_request(Request::Change(Edit::Exec(code.into())))
}

fn input(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let language = session.program.language();
    if !language.reads_input() {
        return Err(words.error(format!("{language} programs read no input")).help("pass arguments instead"));
    }
    let line = words.verbatim();
    words.end_with_request(Request::feed_line(line))
}

fn can_exec(language: Language) -> bool {
    language.definition().can_exec
}

fn has_stack(program: &Program) -> bool {
    program.machine().field(STACK).is_some()
}

/// Returns the index of the stack among the machine's fields. Fails if the language has no stack.
fn stack_field(session: &Session) -> Result<usize, Diagnostic> {
    session.machine().field(STACK).ok_or_else(|| {
        Diagnostic::error(format!("{} has no stack", session.program.language())).help("use `set`")
    })
}

/// Returns the edit that sets `place` to the present value of the expression `value`.
pub(crate) fn assign(session: &Session, place: &Expr, value: &Expr) -> Result<Edit, Diagnostic> {
    const NOT_SETTABLE: &str = "cannot be set";
    if let Term::Number(Formula::Step) = place.term {
        return Err(error_about(place, NOT_SETTABLE).help("use `goto`"));
    }
    match place::resolve(session, place, NOT_SETTABLE)? {
        Place::Item { field, index } => {
            let value = value_to_store(session, value, place.shape)?;
            Ok(Edit::Write { field, index, value })
        }
        Place::List { field } => {
            let Sample::List(values) = value.term.sample(session.context()) else {
                let error = error_about(place, "holds a list");
                return Err(error.help("give it one such as [1, 2, 3], or set one of its items"));
            };
            Ok(Edit::Replace { field, values })
        }
    }
}

/// Evaluates `expr`, and checks that a place of the shape `place_shape` can hold the result.
fn value_to_store(session: &Session, expr: &Expr, place_shape: Shape) -> Result<Int, Diagnostic> {
    match (expr.term.sample(session.context()), place_shape) {
        (Sample::None, _) => Err(error_about(expr, "has no value")),
        (Sample::Number(value), _) if expr.shape == place_shape => Ok(value),
        (_, Shape::Word(words)) => Err(error_about(expr, &format!("is not one of {}", words.join(", ")))),
        // Numbers and truth values can stand for each other.
        (Sample::Number(value), _) if matches!(expr.shape, Shape::Number | Shape::Flag) => Ok(value),
        _ => Err(error_about(expr, "is not a number")),
    }
}
