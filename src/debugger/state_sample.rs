//! A small copy of a machine's state, for showing the state after a step that is not the present one.

use std::ops::Range;

use crate::machine::{DynMachine, Int};

/// How many items are kept from each end of a long list.
const ITEMS_PER_END: usize = 24;

/// Every field of a machine. Of a long list, only the two ends are kept.
pub(crate) struct StateSample {
    fields: Vec<FieldSample>,
}

struct FieldSample {
    length: usize,
    first_items: Vec<Int>,
    /// The items at the end that are not among `first_items`.
    last_items: Vec<Int>,
}

impl StateSample {
    pub(super) fn of(machine: &dyn DynMachine) -> Self {
        let sample_field = |field: usize| {
            let length = machine.length(field);
            let [head, tail] = Self::kept_indices(length);
            FieldSample {
                length,
                first_items: head.filter_map(|index| machine.read(field, index)).collect(),
                last_items: tail.filter_map(|index| machine.read(field, index)).collect(),
            }
        };
        Self { fields: (0..machine.names().len()).map(sample_field).collect() }
    }

    /// Returns the indices that are kept of a list of `length` items: those at its start, and those at its end.
    pub(crate) fn kept_indices(length: usize) -> [Range<usize>; 2] {
        let head_end = length.min(ITEMS_PER_END);
        let tail_start = length.saturating_sub(ITEMS_PER_END).max(head_end);
        [0..head_end, tail_start..length]
    }

    /// Returns the number of items that `field` had, including those that were not kept.
    pub(crate) fn length(&self, field: usize) -> usize {
        self.fields[field].length
    }

    /// Returns item `index` of `field`, or `None` if it was not kept.
    pub(crate) fn item(&self, field: usize, index: usize) -> Option<&Int> {
        let sample = &self.fields[field];
        let tail_start = sample.length - sample.last_items.len();
        match index.checked_sub(tail_start) {
            Some(offset) => sample.last_items.get(offset),
            None => sample.first_items.get(index),
        }
    }
}
