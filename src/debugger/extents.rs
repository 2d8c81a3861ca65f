//! How large each part of the state gets in a run, so that a front end can make room for it once.

use std::cmp;
use std::collections::BTreeMap;

use super::Session;
use crate::machine::{DynMachine, Int, Slot, Step};

/// The steps from the start that are surveyed. Beyond them, extents grow with each state that is visited.
const SURVEYED_STEPS: u64 = 4096;
/// The survey ends at a state of more bytes than this: its steps can be slow, and it fills any screen.
const LARGEST_STATE: usize = 1 << 12;
/// It also ends once its steps have read and written so many bytes in all, which is how slow ones show.
const MOST_TRAFFIC: usize = 1 << 20;
/// The items of a list from this one on share one range.
const LAST_ITEM: usize = 32;

#[derive(Default)]
pub(crate) struct Extents {
    lengths: BTreeMap<usize, usize>,
    /// The least and the greatest value, by field and item. Both take in 0.
    ranges: BTreeMap<(usize, usize), [f64; 2]>,
    longest_narration: String,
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
        let mut snapshot = session.history.restore(|_| false);
        extents.include(&*snapshot.machine);
        let (mut traffic, mut bulkiest) = (0, BTreeMap::new());
        while traffic < MOST_TRAFFIC
            && snapshot.step < SURVEYED_STEPS.min(session.last_step())
            && snapshot.machine.footprint() <= LARGEST_STATE
            && let Ok((step, _)) = session.history.step_once(&mut snapshot)
        {
            step.effects.writes().for_each(|write| extents.add(write.slot, &write.new));
            let values = step
                .effects
                .operands()
                .flatten()
                .map(|(_, value)| value)
                .chain(step.effects.writes().map(|write| &write.new));
            traffic += values.map(|value| 1 + value.heap_size()).sum::<usize>();
            // The last step has more to tell, and no pane needs to stay put after it.
            let Some(next) = step.next else { break };
            // Wording is the dearest part, so a move is worded again only when it has more to tell.
            let bulk = Some(bulk(&step));
            let most = bulkiest.entry((step.address, next)).or_default();
            if bulk > *most {
                *most = bulk;
                extents.longest_narration =
                    cmp::max_by_key(step.narration(), extents.longest_narration, |it| it.chars().count());
            }
        }
        extents
    }

    /// Takes in the ends of each list, and every other value.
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
        let length = self.lengths.entry(slot.field).or_default();
        *length = (slot.index + 1).max(*length);
        let [least, most] = self.ranges.entry((slot.field, slot.index.min(LAST_ITEM))).or_default();
        (*least, *most) = (least.min(value.to_f64()), most.max(value.to_f64()));
    }

    pub(crate) fn longest_narration(&self) -> &str {
        &self.longest_narration
    }

    /// The most items that a field holds.
    pub(crate) fn length(&self, field: usize) -> usize {
        self.lengths.get(&field).copied().unwrap_or(0)
    }

    pub(crate) fn range(&self, field: usize, index: usize) -> [f64; 2] {
        self.ranges.get(&(field, index.min(LAST_ITEM))).copied().unwrap_or_default()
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

/// About how many characters a step's numbers and output take in its narration.
fn bulk(step: &Step) -> usize {
    let changes = step.effects.writes().filter(|write| write.old.as_ref() != Some(&write.new));
    let values = changes.flat_map(|write| write.old.iter().chain([&write.new]));
    let operands = step.effects.operands().flatten().map(|(_, value)| value);
    let numbers: usize = values.chain(operands).map(|value| 3 + digits(value.to_f64())).sum();
    numbers + step.output.len() + step.warnings().map(|warning| warning.message.len()).sum::<usize>()
}

/// With the sign.
fn digits(value: f64) -> usize {
    value.abs().clamp(1.0, 1e300).log10() as usize + 1 + usize::from(value < 0.0)
}
