//! Commands that ask where a value came from, and when something happened.

use super::place::{self, Place, error_about};
use super::{Command, Completion, Outcome, Words, stopping};
use crate::debugger::Collection::Stops;
use crate::debugger::{Expr, Operand, OutputIndex, Request, Session, Subject};
use crate::machine::{Formula, List, Term};
use crate::source::{Diagnostic, count};

/// How many levels of its tree `why` shows at first.
pub(crate) const WHY_LEVELS: usize = 3;
/// The most values of a list that `why` and `origin` trace at once.
const MAX_TRACED_VALUES: usize = 64;

pub(super) const COMMANDS: &[Command] = &[
    Command::new("why", "show how that value was computed; by default, the last one written", why)
        .with_arguments("[PLACE|output N]")
        .with_completion(Completion::Expression),
    Command::new(
        "origin",
        "go to the step that made that value, past all that only moved or copied it",
        origin,
    )
    .with_arguments("[PLACE|output N]")
    .with_completion(Completion::Expression),
    Command::new(
        "last",
        "go back to the latest earlier step that changed EXPR, \
         or to the step that prints character N (from 0)",
        last,
    )
    .with_arguments("EXPR|output N")
    .with_completion(Completion::Expression),
    Command::new(
        "visits",
        "list every step of the run at which these stops hold, or any, with the displays there",
        visits,
    )
    .with_arguments("[ID...]")
    .with_completion(Completion::Ids(Stops)),
];

fn why(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let subject = read_subject(session, words)?;
    words.end_with_request(Request::Explain(subject, WHY_LEVELS))
}

fn origin(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let subject = read_subject(session, words)?;
    words.end_with_request(Request::SeekOrigin(subject))
}

fn last(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let request = if is_at_output_character(words) {
        Request::SeekOutput(read_output_character(words)?)
    } else {
        Request::LastChange(words.expr(session.machine())?)
    };
    words.end_with_request(request)
}

fn visits(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let ids = stopping::read_ids(session, words, Stops)?;
    words.end_with_request(Request::ListVisits(ids))
}

/// Returns whether `output N` is next. The word `output` can also start an expression, such as `output [0]`,
/// `output == [1]` or `output` alone.
fn is_at_output_character(words: &Words<'_>) -> bool {
    let Some(after_keyword) = words.remaining().strip_prefix("output") else { return false };
    let Some(next) = after_keyword.trim_start().chars().next() else { return false };
    after_keyword.starts_with(char::is_whitespace) && !matches!(next, '=' | '!' | '[')
}

/// Reads `output N`.
fn read_output_character(words: &mut Words<'_>) -> Result<OutputIndex, Diagnostic> {
    words.eat("output");
    Ok(OutputIndex::Character(words.number("the number of a character")?))
}

/// Reads `[PLACE|output N]`, the value that `why` or `origin` asks about.
fn read_subject(session: &Session, words: &mut Words<'_>) -> Result<Subject, Diagnostic> {
    if words.is_at_end() {
        return Ok(Subject::Latest);
    }
    if is_at_output_character(words) {
        return Ok(Subject::Output(read_output_character(words)?));
    }
    let expr = words.expr(session.machine())?;
    match &expr.term {
        Term::List(List::Output) => {
            Err(error_about(&expr, "holds many values").help("name a character, as in `output 0`"))
        }
        Term::Number(Formula::Item(list, index)) if let List::Output = **list => {
            let length = session.output().len();
            let Some(offset) = index.index_in(length, session.context()) else {
                let problem = format!("has no value: the output has {}", count(length, "byte"));
                return Err(error_about(&expr, &problem));
            };
            Ok(Subject::Output(OutputIndex::Byte(offset)))
        }
        _ => Ok(Subject::Values(values_to_trace(session, &expr)?)),
    }
}

/// Returns the values in the place that `expr` names. Fails if that place is empty, or holds too many.
fn values_to_trace(session: &Session, expr: &Expr) -> Result<Vec<Operand>, Diagnostic> {
    const NOT_TRACEABLE: &str = "cannot be traced, as it is no place that `set` takes";
    let machine = session.machine();
    let (field, indices) = match place::resolve(session, expr, NOT_TRACEABLE)? {
        Place::Item { field, index } => (field, index..index.saturating_add(1)),
        Place::List { field } => (field, 0..machine.length(field)),
    };
    // A field such as `top` only stands for an item of another field, which stores the value.
    let storing_field = machine.slot(field, indices.start).field;
    let storage = machine.names()[storing_field];
    let length = machine.length(storing_field);
    if storage.is_derived {
        return Err(place::not_a_place(session, expr, NOT_TRACEABLE));
    }
    if indices.len() > MAX_TRACED_VALUES {
        let help = format!("name one, as in `{}`", storage.item(0));
        return Err(error_about(expr, &format!("holds {length} values")).help(help));
    }

    let values: Vec<_> = indices.filter_map(|index| Operand::read(machine, field, index)).collect();
    if values.is_empty() {
        let problem = if length == 0 {
            format!("has no value: the {} is empty", storage.text)
        } else {
            format!("has no value: `{}` has length {length}", storage.text)
        };
        return Err(error_about(expr, &problem));
    }
    Ok(values)
}
