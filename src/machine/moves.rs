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
    Shift(usize, isize),
    Permute {
        field: usize,
        bank: i64,
        from: &'static [u8],
    },
}

impl MoveLog {
    pub(crate) fn clear(&mut self) {
        self.moves.clear();
        self.steps = 0;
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
        self.0.moves.push((self.0.steps, logged));
    }

    #[inline(always)]
    fn end_advance(&mut self, _address: Address, _steps: u64) {
        self.0.steps += 1;
    }
}
