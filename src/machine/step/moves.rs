//! A log of where values were created and moved during a short stretch of a run. Origins are traced through it.

use std::marker::PhantomData;

use crate::machine::{Address, Effect, Lineage, Observer, Semantics, Slot, Write};

#[derive(Default)]
pub(crate) struct MoveLog {
    /// The moves in order, each with the index of its step within the log.
    pub moves: Vec<(u32, Move)>,
    steps: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum Move {
    /// A new value was written to this slot.
    Make(Slot),
    /// A value was moved or copied. `from` is where it was before the step.
    Copy { from: Slot, to: Slot },
    /// See [`Effect::Shift`].
    Shift(usize, isize),
    /// See [`Effect::Permute`].
    Permute { field: usize, bank: i64, from: &'static [u8] },
}

impl MoveLog {
    pub(crate) fn steps(&self) -> u64 {
        self.steps.into()
    }

    pub(crate) fn outline(&self) -> MoveOutline {
        let mut outline = MoveOutline::default();
        for (_, logged) in &self.moves {
            match *logged {
                Move::Make(slot) | Move::Copy { to: slot, .. } => outline.add(slot),
                Move::Shift(field, distance) => outline.fields[field].shift += distance,
                Move::Permute { field, bank, from } => {
                    // The outline keeps bounds, so the two ends cover every byte of the field.
                    outline.add(Slot { field, index: 0, bank });
                    outline.add(Slot { field, index: from.len() / 8, bank });
                }
            }
        }
        outline
    }

    pub(crate) fn clear(&mut self) {
        self.moves.clear();
        self.steps = 0;
    }
}

/// The most fields that an outline can describe. A field whose values can move must have a lower index.
const MOST_FIELDS: usize = 8;

/// A small summary of which slots a [`MoveLog`] wrote. It may include slots that were not written.
#[derive(Default)]
pub(crate) struct MoveOutline {
    fields: [FieldOutline; MOST_FIELDS],
}

/// The writes to one field. Indices are translated to what they were at the start of the log, before any shift.
#[derive(Clone, Copy, Default)]
struct FieldOutline {
    /// The sum of the field's shifts.
    shift: isize,
    /// All writes except those in `written_at_bottom`.
    written: Option<SlotBounds>,
    /// The writes to index 0 of a shifted list. Bounds around both ends of a list would cover all of it.
    written_at_bottom: Option<SlotBounds>,
}

/// Inclusive bounds on the indices and banks of some slots.
#[derive(Clone, Copy)]
struct SlotBounds {
    min_index: i64,
    max_index: i64,
    min_bank: i64,
    max_bank: i64,
}

impl SlotBounds {
    fn new(index: i64, bank: i64) -> Self {
        Self { min_index: index, max_index: index, min_bank: bank, max_bank: bank }
    }

    fn include(&mut self, index: i64, bank: i64) {
        self.min_index = self.min_index.min(index);
        self.max_index = self.max_index.max(index);
        self.min_bank = self.min_bank.min(bank);
        self.max_bank = self.max_bank.max(bank);
    }

    fn contains(self, index: i64, bank: i64) -> bool {
        (self.min_index..=self.max_index).contains(&index) && (self.min_bank..=self.max_bank).contains(&bank)
    }
}

impl MoveOutline {
    fn add(&mut self, slot: Slot) {
        let field = &mut self.fields[slot.field];
        let index = slot.index as i64 - field.shift as i64;
        let is_at_bottom = slot.index == 0 && field.shift != 0;
        let bounds = if is_at_bottom { &mut field.written_at_bottom } else { &mut field.written };
        match bounds {
            Some(bounds) => bounds.include(index, slot.bank),
            None => *bounds = Some(SlotBounds::new(index, slot.bank)),
        }
    }

    /// Returns where the value that ended up in `slot` was at the start of the log.
    /// Returns `None` if the log may have written the value, and not just shifted it.
    pub(crate) fn slot_before_shifts(&self, slot: Slot) -> Option<Slot> {
        let field = &self.fields[slot.field];
        let index = slot.index.checked_add_signed(-field.shift)?;
        let covers = |bounds: SlotBounds| bounds.contains(index as i64, slot.bank);
        if field.written.is_some_and(covers) || field.written_at_bottom.is_some_and(covers) {
            return None;
        }
        Some(Slot { index, ..slot })
    }
}

/// An observer that fills a [`MoveLog`]. It ignores writes to the fields of `M` whose values cannot move.
pub(in crate::machine) struct MoveRecorder<'a, M> {
    log: &'a mut MoveLog,
    machine: PhantomData<M>,
}

impl<'a, M> MoveRecorder<'a, M> {
    pub(in crate::machine) fn new(log: &'a mut MoveLog) -> Self {
        Self { log, machine: PhantomData }
    }
}

impl<M: Semantics> Observer for MoveRecorder<'_, M> {
    const COUNTS_IDLE_STEPS: bool = false;

    #[inline(always)]
    fn add(&mut self, effect: Effect) {
        let can_move = |slot: Slot| {
            matches!(
                M::FIELDS.get(slot.field).map(|field| field.name.lineage),
                Some(Lineage::Whole | Lineage::Bits)
            )
        };
        let logged = match effect {
            Effect::Write(Write { slot, .. }) if !can_move(slot) => return,
            // A copy of a slot onto itself only reports the result of a permutation, which is logged separately.
            Effect::Write(Write { slot, source, old: Some(_), .. }) if source == Some(slot) => return,
            Effect::Write(Write { slot, source: Some(from), .. }) => Move::Copy { from, to: slot },
            Effect::Write(Write { slot, .. }) => Move::Make(slot),
            Effect::Shift(field, distance) => Move::Shift(field, distance),
            Effect::Permute { field, bank, from } => Move::Permute { field, bank, from },
            _ => return,
        };
        self.log.moves.push((self.log.steps, logged));
    }

    #[inline(always)]
    fn end_advance(&mut self, _address: Address, steps: u64) {
        self.log.steps += steps as u32;
    }
}
