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
    /// What made it of its text.
    pub reparse: fn(&str, &dyn DynMachine) -> Option<Expr>,
}

impl Expr {
    /// Looks its names up again, as a program that has names of its own may have moved or lost them.
    pub(super) fn rebind(&mut self, machine: &dyn DynMachine) {
        (self.term, self.shape) = (self.reparse)(&self.text, machine)
            .map_or((Term::valueless(), Shape::Number), |new| (new.term, new.shape));
    }

    /// The formula, if the expression can be true or false.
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
            (Sample::Number(value), Shape::Word(words)) => value
                .to()
                .and_then(|index: usize| words.get(index))
                .map_or(Self::None, |word| Self::Word(word)),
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
        let comma = |index| if index == 0 { "" } else { ", " };
        match self {
            Self::None => f.write_str("none"),
            Self::Int(value) => value.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Word(word) => word.fmt(f),
            Self::List(items) => {
                f.write_str("[")?;
                items.iter().enumerate().try_for_each(|(index, item)| write!(f, "{}{item}", comma(index)))?;
                f.write_str("]")
            }
            Self::Record(entries) => {
                f.write_str("{")?;
                entries
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, (key, value))| write!(f, "{}{key}: {value}", comma(index)))?;
                f.write_str("}")
            }
        }
    }
}
