//! An expression as a part of the state, for the commands that set one or ask where it came from.

use crate::debugger::{Expr, Session};
use crate::machine::{Formula, List, Shape, Term};
use crate::source::{Diagnostic, shorten};

pub(super) enum Place {
    Item { field: usize, index: usize },
    List { field: usize },
}

pub(super) fn complaint(expr: &Expr, problem: &str) -> Diagnostic {
    Diagnostic::error(format!("`{}` {problem}", shorten(&expr.text, 30)))
}

/// `refusal` says what is wrong with an expression that is no place.
pub(super) fn resolve(session: &Session, expr: &Expr, refusal: &str) -> Result<Place, Diagnostic> {
    match &expr.term {
        Term::Number(Formula::Read { field, index }) => Ok(Place::Item { field: *field, index: *index }),
        Term::Number(Formula::Item(list, index)) if let List::Field(field) = **list => {
            let length = session.machine().length(field);
            let out_of_range = || complaint(expr, &format!("is out of range: the length is {length}"));
            Ok(Place::Item {
                field,
                index: index.index_in(length, session.context()).ok_or_else(out_of_range)?,
            })
        }
        Term::List(List::Field(field)) if !matches!(expr.shape, Shape::Matrix(_)) => {
            Ok(Place::List { field: *field })
        }
        _ => Err(refuse(session, expr, refusal)),
    }
}

pub(super) fn refuse(session: &Session, expr: &Expr, refusal: &str) -> Diagnostic {
    let names = session.machine().names();
    let places = names.iter().filter(|name| !matches!(name.shape, Shape::Matrix(_)) && !name.is_derived);
    let places: Vec<_> = places.map(|name| name.text).collect();
    complaint(expr, refusal).help(format!("these can: {}", places.join(", ")))
}
