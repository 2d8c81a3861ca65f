//! Expressions, and their values in the form that library users get.

use std::fmt;

use num_bigint::BigInt;

use crate::machine::{DynMachine, EvalContext, Formula, Int, Sample, Shape, Term};

/// An expression, checked against the names of one language.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub text: String,
    pub term: Term,
    pub shape: Shape,
    /// The parser that made the expression from `text`. [`Expr::rebind`] calls it again.
    pub reparse: fn(&str, &dyn DynMachine) -> Option<Expr>,
}

impl Expr {
    /// Parses the expression again for `machine`, since a reloaded program may have moved or lost its own names.
    /// An expression that no longer parses has no value.
    pub(super) fn rebind(&mut self, machine: &dyn DynMachine) {
        if let Some(reparsed) = (self.reparse)(&self.text, machine) {
            self.term = reparsed.term;
            self.shape = reparsed.shape;
        } else {
            self.term = Term::valueless();
            self.shape = Shape::Number;
        }
    }

    /// Returns the expression's formula, if it is a number or a flag and so can serve as a condition.
    pub(crate) fn condition(&self) -> Option<Formula> {
        match (&self.term, self.shape) {
            (Term::Number(formula), Shape::Number | Shape::Flag) => Some(formula.clone()),
            _ => None,
        }
    }

    pub(crate) fn value(&self, context: EvalContext<'_, dyn DynMachine>) -> Value {
        Value::of(&self.term.sample(context), self.shape)
    }
}

/// The value of an expression. It displays as the debugger's `print` shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// No value: an index was out of range, or a divisor was 0.
    None,
    /// An integer.
    Int(BigInt),
    /// A truth value.
    Bool(bool),
    /// One of a few names, such as `east`.
    Word(&'static str),
    /// A vector, a matrix or a stack, whose bottom comes first.
    List(Vec<Value>),
    /// Values by key, such as one for each face.
    Record(Vec<(&'static str, Value)>),
}

impl Value {
    pub(crate) fn of(sample: &Sample, shape: Shape) -> Self {
        let int = |value: &Int| Self::Int(value.big().into_owned());
        let list = |items: &[Int]| Self::List(items.iter().map(int).collect());
        match (sample, shape) {
            (Sample::None, _) => Self::None,
            (Sample::Number(value), Shape::Flag) => Self::Bool(!value.is_zero()),
            (Sample::Number(value), Shape::Word(words)) => match value.to::<usize>() {
                Some(index) if index < words.len() => Self::Word(words[index]),
                _ => Self::None,
            },
            (Sample::Number(value), _) => int(value),
            (Sample::List(items), Shape::Matrix(side)) => Self::List(items.chunks(side).map(list).collect()),
            (Sample::List(items), Shape::Record(keys)) => {
                Self::Record(keys.iter().copied().zip(items.iter().map(int)).collect())
            }
            (Sample::List(items), _) => list(items),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = |index| if index == 0 { "" } else { ", " };
        match self {
            Self::None => f.write_str("none"),
            Self::Int(value) => value.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Word(word) => word.fmt(f),
            Self::List(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", separator(index))?;
                }
                f.write_str("]")
            }
            Self::Record(entries) => {
                f.write_str("{")?;
                for (index, (key, value)) in entries.iter().enumerate() {
                    write!(f, "{}{key}: {value}", separator(index))?;
                }
                f.write_str("}")
            }
        }
    }
}
