//! The effects that a step reports. Narration, change marks, origins and profiles are built from them.

use crate::machine::{Address, Int};

/// Where one value of the state is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    /// An index into the machine's table of fields. An index beyond the table stands for unnamed state.
    pub field: usize,
    pub index: usize,
    /// Which copy of the field is meant, for a machine that has several and names only the current one.
    pub bank: i64,
}

impl Slot {
    /// Returns the slot of the scalar `field`.
    pub(crate) const fn of(field: usize) -> Self {
        Self::item(field, 0)
    }

    pub(crate) const fn item(field: usize, index: usize) -> Self {
        Self { field, index, bank: 0 }
    }
}

/// One thing that a step did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Read(Slot, Int),
    /// The step read a value and removed it from its list.
    Pop(Slot, Int),
    /// The step needed a value from the field with this index, which was empty.
    Underflow(usize),
    Write(Write),
    /// `Shift(field, distance)`: `distance` was added to the index of every item of `field`.
    Shift(usize, isize),
    /// The bits of a field of bytes were permuted. Counting across all its bytes, bit `from[i]` moved to bit `i`.
    Permute {
        field: usize,
        bank: i64,
        from: &'static [u8],
    },
    /// A conditional jump, and whether it was taken.
    Branch(bool),
    /// A part of a leap, in which a fast path takes many laps of a loop at once.
    Repeat(Repeat),
}

/// The steps of a leap that ran one instruction with one outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Repeat {
    pub address: Address,
    pub times: u64,
    pub has_branched: bool,
    /// The number of the last such step within the leap, counted from 1.
    pub last: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Write {
    pub slot: Slot,
    /// The value that was overwritten, or `None` if the new value was inserted into a list.
    pub old: Option<Int>,
    pub new: Int,
    /// For a value that was only moved or copied, where it was before the step.
    pub source: Option<Slot>,
}

/// Receives the effects of steps. A step is compiled for each observer, so ignored effects cost nothing.
pub(crate) trait Observer: Sized {
    /// Whether the observer uses effects. If it does, a fast path that reports none must not run.
    const IS_LISTENING: bool = true;
    /// Whether the observer also needs each step that only moves on to the next instruction.
    const COUNTS_IDLE_STEPS: bool = Self::IS_LISTENING;

    fn add(&mut self, effect: Effect);

    /// Ends an advance of `steps` steps from `address`. The effects since the previous call belong to it.
    fn end_advance(&mut self, _address: Address, _steps: u64) {}

    /// Calls `report` if the observer is listening.
    #[inline(always)]
    fn observe(&mut self, report: impl FnOnce(&mut Self)) {
        if Self::IS_LISTENING {
            report(self);
        }
    }

    #[inline(always)]
    fn read(&mut self, slot: Slot, value: impl Into<Int>) {
        self.add(Effect::Read(slot, value.into()));
    }

    #[inline(always)]
    fn write(&mut self, slot: Slot, old: impl Into<Int>, new: impl Into<Int>) {
        self.add(Effect::Write(Write { slot, old: Some(old.into()), new: new.into(), source: None }));
    }

    #[inline(always)]
    fn copy(&mut self, source: Slot, slot: Slot, old: impl Into<Int>, new: impl Into<Int>) {
        self.add(Effect::Write(Write { slot, old: Some(old.into()), new: new.into(), source: Some(source) }));
    }

    #[inline(always)]
    fn push(&mut self, source: Option<Slot>, slot: Slot, new: impl Into<Int>) {
        self.add(Effect::Write(Write { slot, old: None, new: new.into(), source }));
    }
}

/// The observer of the hot loop, which ignores every effect.
pub(crate) struct Unobserved;

impl Observer for Unobserved {
    const IS_LISTENING: bool = false;

    fn add(&mut self, _effect: Effect) {}
}

/// Effects in the order in which they happened.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effects(pub Vec<Effect>);

impl Observer for Effects {
    fn add(&mut self, effect: Effect) {
        self.0.push(effect);
    }
}

impl Effects {
    /// Returns each value that was read or popped, with its slot. An underflow yields `None`.
    pub(crate) fn operands(&self) -> impl Iterator<Item = Option<(Slot, &Int)>> {
        self.0.iter().filter_map(|effect| match effect {
            Effect::Read(slot, value) | Effect::Pop(slot, value) => Some(Some((*slot, value))),
            Effect::Underflow(_) => Some(None),
            _ => None,
        })
    }

    /// Returns the first value that was read or popped from `slot`.
    pub(crate) fn operand(&self, slot: Slot) -> Option<&Int> {
        self.operands().flatten().find(|(read, _)| *read == slot).map(|(_, value)| value)
    }

    pub(crate) fn writes(&self) -> impl DoubleEndedIterator<Item = &Write> {
        self.0.iter().filter_map(|effect| if let Effect::Write(write) = effect { Some(write) } else { None })
    }

    pub(crate) fn writes_to(&self, field: usize) -> impl DoubleEndedIterator<Item = &Write> {
        self.writes().filter(move |write| write.slot.field == field)
    }

    /// Returns the value that `slot` had before the first write, if the last write left a different one.
    pub(crate) fn replaced(&self, slot: Slot) -> Option<&Int> {
        let writes = || self.writes().filter(|write| write.slot == slot);
        let last = writes().next_back()?;
        writes().next()?.old.as_ref().filter(|old| **old != last.new)
    }

    /// Returns the final indices of the values that were written to the list `field` and not popped again.
    pub(crate) fn written_items(&self, field: usize) -> Vec<usize> {
        let mut items = Vec::new();
        for effect in &self.0 {
            match *effect {
                Effect::Write(Write { slot, .. }) if slot.field == field => items.push(slot.index),
                Effect::Pop(slot, _) if slot.field == field => items.retain(|&index| index != slot.index),
                Effect::Shift(shifted, distance) if shifted == field => {
                    for index in &mut items {
                        *index = index.wrapping_add_signed(distance);
                    }
                }
                _ => {}
            }
        }
        items
    }

    pub(crate) fn has_branched(&self) -> bool {
        self.0.contains(&Effect::Branch(true))
    }
}
