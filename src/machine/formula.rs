//! Expressions over a machine's state, with their names resolved. Truth is 1 and 0.

use std::sync::Arc;

use super::word::NoWord;
use super::{FieldSet, Int, Io, StateView};

/// No result is larger, so that no expression can exhaust time or memory.
const MAX_BITS: u64 = 1 << 22;

/// The words that mean the same in the expressions of every language.
pub(crate) const KEYWORDS: [&str; 6] = ["step", "output", "len", "abs", "true", "false"];

/// An expression of either kind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Number(Formula),
    List(List),
}

/// An expression whose value is one integer, or none.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    Constant(Int),
    Step,
    Read {
        field: usize,
        index: usize,
    },
    /// A negative index counts from the end.
    Item(Box<List>, Box<Formula>),
    Length(Box<List>),
    SameItems(Box<[List; 2]>),
    Unary(Unary, Box<Formula>),
    /// Folded from the left, so that a long sum is no deeper than a short one.
    Chain(Box<Formula>, Vec<(Binary, Formula)>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum List {
    Field(usize),
    Row {
        field: usize,
        side: usize,
        row: Formula,
    },
    Items(Vec<Formula>),
    /// The bytes printed so far.
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Negate,
    Not,
    Complement,
    Abs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

/// The value of a [`Term`] at one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sample {
    #[default]
    None,
    Number(Int),
    List(Arc<[Int]>),
}

/// What an expression is evaluated against.
pub(crate) struct EvalContext<'a, S: ?Sized> {
    pub state: &'a S,
    pub step: u64,
    pub io: &'a Io,
    /// How much of the output had been printed by this step.
    pub written: usize,
}

impl<S: ?Sized> Clone for EvalContext<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for EvalContext<'_, S> {}

impl Term {
    pub(crate) fn valueless() -> Self {
        Self::Number(Formula::Item(Box::new(List::Items(Vec::new())), Box::new(Formula::Constant(Int::ZERO))))
    }

    pub(super) fn reads(&self) -> FieldSet {
        match self {
            Self::Number(formula) => formula.reads(),
            Self::List(list) => list.reads(),
        }
    }

    pub(crate) fn sample<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Sample {
        match self {
            Self::Number(formula) => formula.value(context).map(Sample::Number),
            Self::List(list) => list.values(context).map(Sample::List),
        }
        .unwrap_or_default()
    }

    /// Whether the value is still `sample`, found without building a list.
    #[inline]
    pub(crate) fn is_unchanged<S: StateView + ?Sized>(
        &self,
        sample: &Sample,
        context: EvalContext<'_, S>,
    ) -> bool {
        match (self, sample) {
            (Self::Number(formula), Sample::Number(Int::Small(old)))
                if let Ok(new) = formula.word(context) =>
            {
                new == *old
            }
            (Self::Number(formula), Sample::None) if let Err(NoWord::NoValue) = formula.word(context) => true,
            (Self::Number(formula), Sample::Number(old)) => {
                formula.value(context).is_some_and(|new| new == *old)
            }
            // Output only grows.
            (Self::List(List::Output), Sample::List(old)) => old.len() == context.written,
            (Self::List(list), Sample::List(old)) => {
                let is_kept = |(index, old): (usize, &Int)| list.item(index, context).as_ref() == Some(old);
                list.length(context) == Some(old.len()) && old.iter().enumerate().rev().all(is_kept)
            }
            _ => self.sample(context) == *sample,
        }
    }
}

impl Formula {
    pub(super) fn reads(&self) -> FieldSet {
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

    pub(crate) fn field(field: usize) -> Self {
        Self::Read { field, index: 0 }
    }

    #[inline(always)]
    pub(crate) fn holds<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> bool {
        match self.word(context) {
            Ok(word) => word != 0,
            Err(NoWord::NoValue) => false,
            Err(NoWord::Unknown) => self.value(context).is_some_and(|value| !value.is_zero()),
        }
    }

    #[inline(always)]
    pub(crate) fn value<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Option<Int> {
        match self {
            Self::Constant(value) => Some(value.clone()),
            Self::Read { field, index } => context.state.read(*field, *index),
            compound => compound.compute(context),
        }
    }

    fn compute<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Option<Int> {
        match self {
            Self::Constant(_) | Self::Read { .. } => self.value(context),
            Self::Step => Some(context.step.into()),
            Self::Item(list, index) => list.item(index.index_in(list.length(context)?, context)?, context),
            Self::Length(list) => list.length(context).map(Int::from),
            Self::SameItems(lists) => {
                let [left, right] = &**lists;
                let is_same = left.length(context)? == right.length(context)?
                    && left.values(context)? == right.values(context)?;
                Some(is_same.into())
            }
            Self::Unary(operator, operand) => Some(operator.apply(&operand.value(context)?)),
            Self::Chain(first, rest) => {
                rest.iter().try_fold(first.value(context)?, |left, (operator, right)| {
                    operator.short_circuit(&left).or_else(|| operator.apply(&left, &right.value(context)?))
                })
            }
        }
    }

    /// The value as an index into `length` items, if it is one.
    pub(crate) fn index_in<S: StateView + ?Sized>(
        &self,
        length: usize,
        context: EvalContext<'_, S>,
    ) -> Option<usize> {
        from_either_end(&self.value(context)?, length)
    }
}

pub(super) fn from_either_end(index: &Int, length: usize) -> Option<usize> {
    let index: isize = index.to()?;
    let from_start = if index < 0 { length.checked_add_signed(index)? } else { index.unsigned_abs() };
    (from_start < length).then_some(from_start)
}

impl List {
    pub(super) fn reads(&self) -> FieldSet {
        match self {
            Self::Field(field) => FieldSet::of([*field]),
            Self::Row { field, row, .. } => FieldSet::of([*field]) | row.reads(),
            Self::Items(items) => items.iter().map(Formula::reads).collect(),
            Self::Output => FieldSet::OUTPUT,
        }
    }

    pub(crate) fn length<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Option<usize> {
        match self {
            Self::Field(field) => Some(context.state.length(*field)),
            Self::Row { side, row, .. } => row.index_in(*side, context).map(|_| *side),
            Self::Items(items) => Some(items.len()),
            Self::Output => Some(context.written),
        }
    }

    pub(crate) fn item<S: StateView + ?Sized>(
        &self,
        index: usize,
        context: EvalContext<'_, S>,
    ) -> Option<Int> {
        match self {
            Self::Field(field) => context.state.read(*field, index),
            Self::Row { field, side, row } => {
                context.state.read(*field, row.index_in(*side, context)? * side + index)
            }
            Self::Items(items) => items.get(index)?.value(context),
            Self::Output => context.io.output().get(..context.written)?.get(index).map(|&byte| byte.into()),
        }
    }

    fn values<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Option<Arc<[Int]>> {
        (0..self.length(context)?).map(|index| self.item(index, context)).collect()
    }
}

impl Unary {
    pub(crate) fn apply(self, operand: &Int) -> Int {
        match self {
            Self::Negate => -operand,
            Self::Not => operand.is_zero().into(),
            Self::Complement => &Int::Small(-1) - operand,
            Self::Abs => operand.abs(),
        }
    }
}

impl Binary {
    /// For a comparison, its result when the left side is less, equal and greater.
    #[inline]
    pub(crate) fn comparison(self) -> Option<[bool; 3]> {
        Some(match self {
            Self::Equal => [false, true, false],
            Self::Unequal => [true, false, true],
            Self::Less => [true, false, false],
            Self::AtMost => [true, true, false],
            Self::Greater => [false, false, true],
            Self::AtLeast => [false, true, true],
            _ => return None,
        })
    }

    /// The result, if the left side alone decides it.
    #[inline]
    pub(super) fn short_circuit(self, left: &Int) -> Option<Int> {
        match self {
            Self::And if left.is_zero() => Some(Int::ZERO),
            Self::Or if !left.is_zero() => Some(Int::ONE),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn apply(self, left: &Int, right: &Int) -> Option<Int> {
        Some(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => (left.bits() + right.bits() <= MAX_BITS).then(|| left * right)?,
            Self::Divide => left.checked_div(right)?,
            Self::Remainder => left.checked_rem(right)?,
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::ShiftLeft => {
                let addresses =
                    right.to::<u32>().filter(|&addresses| left.bits() + u64::from(addresses) <= MAX_BITS)?;
                (&*left.big() << addresses).into()
            }
            Self::ShiftRight => (&*left.big() >> right.to::<u64>()?).into(),
            Self::Equal => (left == right).into(),
            Self::Unequal => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::AtMost => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::AtLeast => (left >= right).into(),
            Self::And => (!left.is_zero() && !right.is_zero()).into(),
            Self::Or => (!left.is_zero() || !right.is_zero()).into(),
        })
    }
}
