//! Finds the part of the state that an expression names, for the commands that set it or ask where it came from.

use crate::console::QUOTE_LIMIT;
use crate::debugger::{Expr, Session};
use crate::machine::{Formula, List, Shape, Term};
use crate::source::{Diagnostic, shorten};

/// A part of the machine's state. `field` is an index into the machine's fields.
pub(super) enum Place {
    /// One value: an item of a list, or a field that holds a single value.
    Item { field: usize, index: usize },
    /// A whole list.
    List { field: usize },
}

/// Returns an error whose message is `expr` in backticks, followed by `problem`.
pub(super) fn error_about(expr: &Expr, problem: &str) -> Diagnostic {
    Diagnostic::error(format!("`{}` {problem}", shorten(&expr.text, QUOTE_LIMIT)))
}

/// Returns the place that `expr` names. If it names none, the error says `problem` about it.
pub(super) fn resolve(session: &Session, expr: &Expr, problem: &str) -> Result<Place, Diagnostic> {
    match &expr.term {
        Term::Number(Formula::Read { field, index }) => Ok(Place::Item { field: *field, index: *index }),
        Term::Number(Formula::Item(list, index)) if let List::Field(field) = **list => {
            let length = session.machine().length(field);
            match index.index_in(length, session.context()) {
                Some(index) => Ok(Place::Item { field, index }),
                None => Err(error_about(expr, &format!("is out of range: the length is {length}"))),
            }
        }
        Term::List(List::Field(field)) if !matches!(expr.shape, Shape::Matrix(_)) => {
            Ok(Place::List { field: *field })
        }
        _ => Err(not_a_place(session, expr, problem)),
    }
}

/// Returns an error that says `problem` about `expr`, and lists the fields that are places.
pub(super) fn not_a_place(session: &Session, expr: &Expr, problem: &str) -> Diagnostic {
    let fields = session.machine().names();
    let places = fields.iter().filter(|field| !matches!(field.shape, Shape::Matrix(_)) && !field.is_derived);
    let names: Vec<_> = places.map(|field| field.text).collect();
    error_about(expr, problem).help(format!("these can: {}", names.join(", ")))
}
