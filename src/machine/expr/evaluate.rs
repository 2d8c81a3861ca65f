//! The exact evaluator: the value of an expression at one step.

use std::sync::Arc;

use crate::machine::{Formula, Int, Io, List, Sample, StateView, Term};

/// The step at which an expression is evaluated.
pub(crate) struct EvalContext<'a, S: ?Sized> {
    pub state: &'a S,
    pub step: u64,
    pub io: &'a Io,
    /// The length of the whole output up to and including this step. The log in `io` may go further.
    pub written: usize,
}

impl<S: ?Sized> Clone for EvalContext<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for EvalContext<'_, S> {}

impl Term {
    /// The value at `context`.
    pub(crate) fn sample<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Sample {
        let sample = match self {
            Self::Number(formula) => formula.value(context).map(Sample::Number),
            Self::List(list) => list.values(context).map(Sample::List),
        };
        sample.unwrap_or(Sample::None)
    }

    /// Whether the value at `context` is still `old`. It builds no list to find out.
    #[inline]
    pub(crate) fn is_unchanged<S: StateView + ?Sized>(
        &self,
        old: &Sample,
        context: EvalContext<'_, S>,
    ) -> bool {
        match (self, old) {
            (Self::Number(formula), Sample::Number(old)) => {
                formula.value(context).is_some_and(|new| new == *old)
            }
            (Self::List(list), Sample::List(old)) => {
                let is_kept = |(index, old): (usize, &Int)| list.item(index, context).as_ref() == Some(old);
                // A stack changes at its end, so that is compared first.
                list.length(context) == Some(old.len()) && old.iter().enumerate().rev().all(is_kept)
            }
            _ => self.sample(context) == *old,
        }
    }
}

impl Formula {
    /// Whether it has a value at `context`, and that is not 0.
    #[inline(always)]
    pub(crate) fn holds<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> bool {
        self.value(context).is_some_and(|value| !value.is_zero())
    }

    /// The value at `context`, if there is one.
    #[inline(always)]
    pub(crate) fn value<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Option<Int> {
        // Most of an expression is leaves, which are evaluated here without a call.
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
                let mut result = first.value(context)?;
                for (operator, right) in rest {
                    result = match operator.short_circuit(&result) {
                        Some(decided) => decided,
                        None => operator.apply(&result, &right.value(context)?)?,
                    };
                }
                Some(result)
            }
        }
    }

    /// The value as an index into a list of `length` items, if it is in range.
    pub(crate) fn index_in<S: StateView + ?Sized>(
        &self,
        length: usize,
        context: EvalContext<'_, S>,
    ) -> Option<usize> {
        resolve_index(&self.value(context)?, length)
    }
}

/// The position that `index` names in a list of `length` items, if any. A negative `index` counts from the end.
pub(super) fn resolve_index(index: &Int, length: usize) -> Option<usize> {
    let index: isize = index.to()?;
    let from_start = if index < 0 { length.checked_add_signed(index)? } else { index.unsigned_abs() };
    (from_start < length).then_some(from_start)
}

impl List {
    /// The number of items at `context`. It is `None` for a row of a matrix whose index is out of range.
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

    /// All the items, if each has a value.
    fn values<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Option<Arc<[Int]>> {
        (0..self.length(context)?).map(|index| self.item(index, context)).collect()
    }
}
