//! The expression language: text to a [`Term`] with a shape, and its values back to text.

mod lex;
mod parse;
mod value;

pub(crate) use lex::{parse_number, parse_size};
pub use value::Value;

use crate::machine::{Engine, Formula, Int, List, Sample, Scene, Shape, Term};
use crate::source::{Diagnostic, Source, Span};

/// An expression, checked against the names of one language.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub text: String,
    pub term: Term,
    pub shape: Shape,
}

impl Expr {
    /// Parses the whole of `span`.
    pub(crate) fn parse(source: &Source, span: Span, machine: &dyn Engine) -> Result<Self, Diagnostic> {
        let mut parser = parse::Parser::new(source, span, machine)?;
        let expr = parser.expr()?;
        parser.end()?;
        Ok(expr)
    }

    /// Parses `PLACE = EXPR`.
    pub(crate) fn parse_assignment(
        source: &Source,
        span: Span,
        machine: &dyn Engine,
    ) -> Result<[Self; 2], Diagnostic> {
        let mut parser = parse::Parser::new(source, span, machine)?;
        let place = parser.expr()?;
        parser.expect("=")?;
        let value = parser.expr()?;
        parser.end()?;
        Ok([place, value])
    }

    /// Every word that an expression may use with this machine.
    pub(crate) fn vocabulary(machine: &dyn Engine) -> Vec<&'static str> {
        let names = machine.names();
        let words =
            names.iter().flat_map(|name| if let Shape::Word(words) = name.shape { words } else { &[] });
        names
            .iter()
            .map(|name| name.text)
            .chain(words.copied())
            .chain(["step", "len", "abs", "true", "false"])
            .collect()
    }

    /// The formula, if the expression can be true or false.
    pub(crate) fn condition(&self) -> Option<Formula> {
        match (&self.term, self.shape) {
            (Term::Number(formula), Shape::Number | Shape::Flag) => Some(formula.clone()),
            _ => None,
        }
    }

    pub(crate) fn value(&self, scene: Scene<'_, dyn Engine>) -> Value {
        Value::of(&self.term.sample(scene), self.shape)
    }

    /// The value in short, at a cost that does not grow with the state.
    pub(crate) fn glimpse(&self, scene: Scene<'_, dyn Engine>) -> String {
        match &self.term {
            Term::List(list @ List::Field(_)) if self.shape == Shape::List => {
                abridge_list(list.length(scene).unwrap_or(0), |index| list.item(index, scene))
            }
            term => self.abridge(&term.sample(scene)),
        }
    }

    /// A value that this expression has had, in short.
    pub(crate) fn abridge(&self, sample: &Sample) -> String {
        match (sample, self.shape) {
            (Sample::Number(number), Shape::Number) => number.abridged(32),
            (Sample::List(items), Shape::List) => {
                abridge_list(items.len(), |index| items.get(index).cloned())
            }
            _ => Value::of(sample, self.shape).to_string(),
        }
    }
}

fn abridge_list(length: usize, item: impl Fn(usize) -> Option<Int>) -> String {
    let join = |indices: std::ops::Range<usize>| {
        indices.filter_map(&item).map(|item| item.abridged(20)).collect::<Vec<_>>().join(", ")
    };
    match length {
        0..=8 => format!("[{}]", join(0..length)),
        _ => format!("[{}, … {}] ({length} values)", join(0..2), join(length - 4..length)),
    }
}

#[cfg(test)]
mod tests;
