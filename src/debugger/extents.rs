//! How large each part of the state gets in a run, so that a front end can make room for it once.

use std::collections::BTreeMap;

use super::Session;
use crate::machine::{DynMachine, Int, Slot};

/// The survey runs this many steps from the start. Later states count only once the user has visited them.
const SURVEYED_STEPS: u64 = 4096;
/// The survey ends at a state of more bytes than this: its steps can be slow, and it fills any screen.
const LARGEST_STATE: usize = 1 << 12;
/// It also ends once its steps have read and written this many bytes in all, since such steps are slow too.
const MOST_TRAFFIC: usize = 1 << 20;
/// The items of a list from this index on share one range.
const LAST_ITEM: usize = 32;

#[derive(Default)]
pub(crate) struct Extents {
    /// The greatest length of each field.
    lengths: BTreeMap<usize, usize>,
    /// The least and the greatest value, by field and item. The range always includes 0.
    ranges: BTreeMap<(usize, usize), [f64; 2]>,
    has_several_banks: bool,
}

impl Extents {
    pub(super) fn survey(session: &mut Session) -> Self {
        let mut extents = Self::default();
        for write in session.changes().iter().flat_map(|change| change.effects.writes()) {
            extents.add(write.slot, &write.new);
        }
        if session.program.machine().footprint() > LARGEST_STATE {
            return extents;
        }
        let mut snapshot = session.history.start();
        extents.include(&*snapshot.machine);
        let mut traffic = 0;
        while traffic < MOST_TRAFFIC
            && snapshot.step < SURVEYED_STEPS.min(session.last_step())
            && snapshot.machine.footprint() <= LARGEST_STATE
            && let Ok((step, _)) = session.history.step_once(&mut snapshot)
        {
            for (_, value) in step.effects.operands().flatten() {
                traffic += 1 + value.heap_size();
            }
            for write in step.effects.writes() {
                extents.add(write.slot, &write.new);
                traffic += 1 + write.new.heap_size();
            }
        }
        extents
    }

    /// Widens the extents to include the state of `machine`. Of a long list, only the first items and the last count.
    pub(super) fn include(&mut self, machine: &dyn DynMachine) {
        for field in 0..machine.names().len() {
            let length = machine.length(field);
            for index in (0..length.min(LAST_ITEM)).chain(length.checked_sub(1)) {
                if let Some(value) = machine.read(field, index) {
                    self.add(Slot { field, index, ..machine.slot(field, index) }, &value);
                }
            }
        }
    }

    fn add(&mut self, slot: Slot, value: &Int) {
        self.has_several_banks |= slot.bank != 0;
        let length = self.lengths.entry(slot.field).or_default();
        *length = (slot.index + 1).max(*length);
        let [least, most] = self.ranges.entry((slot.field, slot.index.min(LAST_ITEM))).or_default();
        *least = least.min(value.to_f64());
        *most = most.max(value.to_f64());
    }

    /// Whether the run reaches any [`Slot::bank`] but the first.
    pub(crate) fn has_several_banks(&self) -> bool {
        self.has_several_banks
    }

    /// The most items that a field holds.
    pub(crate) fn length(&self, field: usize) -> usize {
        self.lengths.get(&field).copied().unwrap_or(0)
    }

    /// The least and the greatest value of an item.
    pub(crate) fn range(&self, field: usize, index: usize) -> [f64; 2] {
        self.ranges.get(&(field, index.min(LAST_ITEM))).copied().unwrap_or_default()
    }

    /// The greatest value that any item of `field` takes.
    pub(crate) fn greatest(&self, field: usize) -> f64 {
        (0..=LAST_ITEM).map(|index| self.range(field, index)[1]).fold(0.0, f64::max)
    }

    /// The most characters that an item takes in decimal.
    pub(crate) fn digits(&self, field: usize, index: usize) -> usize {
        let [least, most] = self.range(field, index);
        digits(least).max(digits(most))
    }

    /// The most characters that any item of a field takes.
    pub(crate) fn widest(&self, field: usize) -> usize {
        (0..=LAST_ITEM).map(|index| self.digits(field, index)).max().unwrap_or(1)
    }
}

/// The number of characters in the decimal form of `value`, including any sign.
fn digits(value: f64) -> usize {
    value.abs().clamp(1.0, 1e300).log10() as usize + 1 + usize::from(value < 0.0)
}
