//! Commands that ask where a value came from, and when something happened.

use super::place::{self, Place, complaint};
use super::{Command, Completion, Outcome, Words, command, stopping};
use crate::debugger::Collection::Stops;
use crate::debugger::{Expr, Operand, OutputIndex, Request, Session, Subject};
use crate::machine::{Formula, List, Term};
use crate::source::{Diagnostic, count};

/// The levels of the tree that `why` shows at first.
pub(crate) const WHY_LEVELS: usize = 3;
/// The most values that are traced at once.
const MOST_VALUES: usize = 64;

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("why", &[], "[PLACE|output N]", "show how that value was computed; by default, the last one written",
        |session, words| Ok(Outcome::Request(Request::Explain(subject(session, words)?, WHY_LEVELS))))
        .completing(Completion::Expression),
    command("origin", &[], "[PLACE|output N]", "go to the step that made that value, past all that only moved or copied it",
        |session, words| subject(session, words).map(Request::SeekOrigin).map(Outcome::Request))
        .completing(Completion::Expression),
    command("last", &[], "EXPR|output N",
        "go back to the latest earlier step that changed EXPR, or to the step that prints character N (from 0)", last)
        .completing(Completion::Expression),
    command("visits", &[], "[ID...]", "list every step of the run at which these stops hold, or any, with the displays there", visits)
        .completing(Completion::Ids(Stops)),
];

/// `output N`, unless `output` starts an expression.
fn character(words: &mut Words<'_>) -> Result<Option<OutputIndex>, Diagnostic> {
    let rest = words.remaining().strip_prefix("output").filter(|rest| rest.starts_with(char::is_whitespace));
    if !rest.is_some_and(|rest| rest.trim_start().starts_with(|first: char| !"=![".contains(first))) {
        return Ok(None);
    }
    words.next();
    let index = words.number("the number of a character")?;
    words.end().map(|()| Some(OutputIndex::Character(index)))
}

fn last(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    Ok(Outcome::Request(match character(words)? {
        Some(index) => Request::SeekOutput(index),
        None => Request::LastChange(words.expr(session.machine())?),
    }))
}

fn subject(session: &Session, words: &mut Words<'_>) -> Result<Subject, Diagnostic> {
    if words.peek().is_none() {
        return Ok(Subject::Latest);
    }
    if let Some(index) = character(words)? {
        return Ok(Subject::Output(index));
    }
    let expr = words.expr(session.machine())?;
    match &expr.term {
        Term::List(List::Output) => {
            Err(complaint(&expr, "holds many values").help("name a character, as in `output 0`"))
        }
        Term::Number(Formula::Item(list, index)) if let List::Output = **list => {
            let length = session.output().len();
            let out_of_range =
                || complaint(&expr, &format!("has no value: the output has {}", count(length, "byte")));
            Ok(Subject::Output(OutputIndex::Byte(
                index.index_in(length, session.context()).ok_or_else(out_of_range)?,
            )))
        }
        _ => values(session, &expr).map(Subject::Values),
    }
}

fn values(session: &Session, expr: &Expr) -> Result<Vec<Operand>, Diagnostic> {
    const REFUSAL: &str = "cannot be traced, as it is no place that `set` takes";
    let machine = session.machine();
    let (field, indices) = match place::resolve(session, expr, REFUSAL)? {
        Place::Item { field, index } => (field, index..index.saturating_add(1)),
        Place::List { field } => (field, 0..machine.length(field)),
    };
    let holder = machine.slot(field, indices.start).field;
    let (name, length) = (machine.names()[holder], machine.length(holder));
    if name.is_derived {
        return Err(place::refuse(session, expr, REFUSAL));
    }
    if indices.len() > MOST_VALUES {
        return Err(complaint(expr, &format!("holds {length} values"))
            .help(format!("name one, as in `{}`", name.item(0))));
    }
    let operands: Vec<_> = indices.filter_map(|index| Operand::read(machine, field, index)).collect();
    match length {
        _ if !operands.is_empty() => Ok(operands),
        0 => Err(complaint(expr, &format!("has no value: the {} is empty", name.text))),
        _ => Err(complaint(expr, &format!("has no value: `{}` has length {length}", name.text))),
    }
}

fn visits(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let ids = if words.peek().is_some() { stopping::ids_or_all(session, words, Stops)? } else { Vec::new() };
    Ok(Outcome::Request(Request::ListVisits(ids)))
}
