//! The syntax tree of an expression, with its names resolved to fields. True is 1 and false is 0.

use crate::machine::{Binary, FieldSet, Int, Unary};

/// The words that mean the same in the expressions of every language.
pub(crate) const KEYWORDS: [&str; 6] = ["step", "output", "len", "abs", "true", "false"];

/// An expression whose value is a number or a list.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Number(Formula),
    List(List),
}

/// An expression whose value is one integer. It has no value if, for example, an index is out of range.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    Constant(Int),
    /// The number of steps taken.
    Step,
    /// A fixed item of a field.
    Read {
        field: usize,
        index: usize,
    },
    /// An item of a list, by a computed index. A negative index counts from the end.
    Item(Box<List>, Box<Formula>),
    Length(Box<List>),
    /// Whether two lists are equal.
    SameItems(Box<[List; 2]>),
    Unary(Unary, Box<Formula>),
    /// A first operand, and operators with their right operands that apply from left to right. A long sum is thus no
    /// deeper a tree than a short one.
    Chain(Box<Formula>, Vec<(Binary, Formula)>),
}

/// An expression whose value is a list of integers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum List {
    Field(usize),
    /// One row of a `field` that holds a square matrix with `side` items in each row.
    Row {
        field: usize,
        side: usize,
        row: Formula,
    },
    /// A list that is written out, such as `[x, 1]`.
    Items(Vec<Formula>),
    /// The bytes printed so far.
    Output,
}

impl Term {
    /// An expression that never has a value.
    pub(crate) fn valueless() -> Self {
        let empty = List::Items(Vec::new());
        Self::Number(Formula::Item(Box::new(empty), Box::new(Formula::Constant(Int::ZERO))))
    }

    /// The fields that the value depends on.
    pub(in crate::machine) fn reads(&self) -> FieldSet {
        match self {
            Self::Number(formula) => formula.reads(),
            Self::List(list) => list.reads(),
        }
    }
}

impl Formula {
    /// The value of a `field` that is a single number.
    pub(crate) fn field(field: usize) -> Self {
        Self::Read { field, index: 0 }
    }

    /// The fields that the value depends on.
    pub(in crate::machine) fn reads(&self) -> FieldSet {
        match self {
            Self::Constant(_) => FieldSet::NONE,
            Self::Step => FieldSet::STEP,
            Self::Read { field, .. } => FieldSet::of([*field]),
            Self::Item(list, index) => list.reads() | index.reads(),
            Self::Length(list) => list.reads(),
            Self::SameItems(lists) => lists.iter().map(List::reads).collect(),
            Self::Unary(_, operand) => operand.reads(),
            Self::Chain(first, rest) => {
                first.reads() | rest.iter().map(|(_, operand)| operand.reads()).collect()
            }
        }
    }
}

impl List {
    /// The fields that the items depend on.
    pub(in crate::machine) fn reads(&self) -> FieldSet {
        match self {
            Self::Field(field) => FieldSet::of([*field]),
            Self::Row { field, row, .. } => FieldSet::of([*field]) | row.reads(),
            Self::Items(items) => items.iter().map(Formula::reads).collect(),
            Self::Output => FieldSet::OUTPUT,
        }
    }
}
