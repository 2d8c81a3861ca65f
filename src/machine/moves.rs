//! Where values were made and where they were moved, over a short stretch of a run.

use std::marker::PhantomData;

use super::{Address, Effect, Lineage, Observer, Semantics, Slot, Write};

#[derive(Default)]
pub(crate) struct MoveLog {
    /// Each with the number of steps that were logged before its own.
    pub moves: Vec<(u32, Move)>,
    steps: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum Move {
    Make(Slot),
    /// `from` is where the value was before the step.
    Copy {
        from: Slot,
        to: Slot,
    },
    /// One value that many steps leave behind. Either the step that it is logged with made it in `from`, or it was there
    /// before them all; those that were made come last. `fields` has a bit for each field that it has been moved out of.
    Net {
        from: Slot,
        to: Slot,
        fields: u32,
        is_made: bool,
    },
    Shift(usize, isize),
    Permute {
        field: usize,
        bank: i64,
        from: &'static [u8],
    },
}

impl MoveLog {
    pub(crate) fn steps(&self) -> u64 {
        self.steps.into()
    }

    /// Adds a move of the advance that is under way, after so many of its steps.
    #[inline(always)]
    pub(crate) fn add(&mut self, steps: u64, logged: Move) {
        self.moves.push((self.steps + steps as u32, logged));
    }

    pub(crate) fn outline(&self) -> MoveOutline {
        let mut outline = MoveOutline::default();
        for (_, logged) in &self.moves {
            match *logged {
                Move::Make(slot) | Move::Copy { to: slot, .. } | Move::Net { to: slot, .. } => {
                    outline.add(slot)
                }
                Move::Shift(field, by) => outline.fields[field].shift += by,
                Move::Permute { field, bank, from } => {
                    [0, from.len() / 8].into_iter().for_each(|index| outline.add(Slot { field, index, bank }))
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

/// What a [`MoveLog`] wrote, roughly and in a few bytes.
#[derive(Default)]
pub(crate) struct MoveOutline {
    fields: [FieldOutline; 8],
}

#[derive(Clone, Copy, Default)]
struct FieldOutline {
    shift: isize,
    /// The least and the greatest `[index, bank]` written, with indices as before any shift. The bottom of a list that
    /// can shift has a range of its own.
    written: [Option<[[i64; 2]; 2]>; 2],
}

impl MoveOutline {
    fn add(&mut self, slot: Slot) {
        let field = &mut self.fields[slot.field];
        let at = [slot.index as i64 - field.shift as i64, slot.bank];
        let [least, most] =
            field.written[usize::from(slot.index == 0 && field.shift != 0)].get_or_insert([at; 2]);
        (*least, *most) =
            ([0, 1].map(|way| least[way].min(at[way])), [0, 1].map(|way| most[way].max(at[way])));
    }

    /// Where the value that ended up in `slot` was at the start, if it is certain that it was only shifted.
    pub(crate) fn passed_by(&self, slot: Slot) -> Option<Slot> {
        let field = &self.fields[slot.field];
        let index = slot.index.checked_add_signed(-field.shift)?;
        let covers = |[least, most]: &[[i64; 2]; 2]| {
            (0..2).all(|way| (least[way]..=most[way]).contains(&[index as i64, slot.bank][way]))
        };
        (!field.written.iter().flatten().any(covers)).then_some(Slot { index, ..slot })
    }
}

/// Logs the fields of `M` whose values can move.
pub(super) struct MoveRecorder<'a, M>(pub &'a mut MoveLog, pub PhantomData<M>);

impl<M: Semantics> Observer for MoveRecorder<'_, M> {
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
            // Such a write only sums up a permutation.
            Effect::Write(Write { slot, source, old: Some(_), .. }) if source == Some(slot) => return,
            Effect::Write(Write { slot, source: Some(from), .. }) => Move::Copy { from, to: slot },
            Effect::Write(Write { slot, .. }) => Move::Make(slot),
            Effect::Shift(field, by) => Move::Shift(field, by),
            Effect::Permute { field, bank, from } => Move::Permute { field, bank, from },
            _ => return,
        };
        self.0.add(0, logged);
    }

    #[inline(always)]
    fn end_advance(&mut self, _address: Address, steps: u64) {
        self.0.steps += steps as u32;
    }

    #[inline(always)]
    fn move_log(&mut self) -> Option<&mut MoveLog> {
        Some(self.0)
    }
}
