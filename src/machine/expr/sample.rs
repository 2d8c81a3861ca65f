//! The value that an expression had at one step, kept whole or in part.

use std::sync::Arc;

use crate::machine::{EvalContext, Int, StateView, Term};

/// The value of a [`Term`] at one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sample {
    /// The expression had no value.
    #[default]
    None,
    Number(Int),
    List(Arc<[Int]>),
}

/// A value that is kept only to be shown. Of a long list it has just the two ends, so it is always small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Excerpt {
    Whole(Sample),
    /// A list of `length` items. `ends` has its first few items, followed by as many of its last.
    Ends {
        length: usize,
        ends: Vec<Int>,
    },
}

impl Excerpt {
    const ITEMS_PER_END: usize = 8;

    /// The value of `term` at `context`.
    pub(crate) fn of<S: StateView + ?Sized>(term: &Term, context: EvalContext<'_, S>) -> Self {
        if let Term::List(list) = term
            && let Some(length) = list.length(context)
            && let Some(ends) = Self::of_long_list(length, |index| list.item(index, context))
        {
            return ends;
        }
        Self::Whole(term.sample(context))
    }

    pub(in crate::machine) fn of_sample(sample: Sample) -> Self {
        if let Sample::List(items) = &sample
            && let Some(ends) = Self::of_long_list(items.len(), |index| items.get(index).cloned())
        {
            return ends;
        }
        Self::Whole(sample)
    }

    /// The ends of a list of `length` items, which `item` reads. `None` if the list is short enough to keep whole.
    fn of_long_list(length: usize, item: impl Fn(usize) -> Option<Int>) -> Option<Self> {
        if length <= 2 * Self::ITEMS_PER_END {
            return None;
        }
        let indices = (0..Self::ITEMS_PER_END).chain(length - Self::ITEMS_PER_END..length);
        Some(Self::Ends { length, ends: indices.filter_map(item).collect() })
    }
}
