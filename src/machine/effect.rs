//! A step's account of what it did. Narration, change marks, origins and profiles come from it.

use super::{Address, Int, MoveLog};

/// Where one value of the state is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    /// An index into the machine's fields. Those beyond the table are state that has no name.
    pub field: usize,
    pub index: usize,
    /// Which copy of the field, for a machine that has several and names only the current one.
    pub bank: i64,
}

impl Slot {
    pub(crate) const fn of(field: usize) -> Self {
        Self::item(field, 0)
    }

    pub(crate) const fn item(field: usize, index: usize) -> Self {
        Self { field, index, bank: 0 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Read(Slot, Int),
    /// Read a value and removed it from its list.
    Pop(Slot, Int),
    /// Wanted a value from this field, which was empty.
    Underflow(usize),
    Write(Write),
    /// Every item of this field moved up by so many places.
    Shift(usize, isize),
    /// The bits of a field of bytes changed places: bit `i` of them all is now what bit `from[i]` was.
    Permute {
        field: usize,
        bank: i64,
        from: &'static [u8],
    },
    /// A conditional jump, and whether it was taken.
    Branch(bool),
    /// A part of a leap.
    Repeat(Repeat),
}

/// The steps of a leap that ran one instruction with one outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Repeat {
    pub address: Address,
    pub times: u64,
    pub has_branched: bool,
    /// Which step of the leap was the last of them, from 1.
    pub last: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Write {
    pub slot: Slot,
    /// Missing where the list grew by this value.
    pub old: Option<Int>,
    pub new: Int,
    /// For a value that was only moved or copied, where it was before the step.
    pub source: Option<Slot>,
}

/// Hears what a step does. A step is compiled for each observer, so what one ignores costs nothing.
pub(crate) trait Observer: Sized {
    const IS_LISTENING: bool = true;

    fn add(&mut self, effect: Effect);

    /// The effects since the last call were those of so many `steps` from `address`.
    fn end_advance(&mut self, _address: Address, _steps: u64) {}

    /// Its log, if it will do with the net moves of many steps at once.
    #[inline(always)]
    fn move_log(&mut self) -> Option<&mut MoveLog> {
        None
    }

    /// Calls `report`, unless nobody is listening.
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

/// The observer of the hot loop.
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
    /// What was read or popped; nothing for each time that there was none.
    pub(crate) fn operands(&self) -> impl Iterator<Item = Option<(Slot, &Int)>> {
        self.0.iter().filter_map(|effect| match effect {
            Effect::Read(slot, value) | Effect::Pop(slot, value) => Some(Some((*slot, value))),
            Effect::Underflow(_) => Some(None),
            _ => None,
        })
    }

    /// The value that was read from `slot`.
    pub(crate) fn operand(&self, slot: Slot) -> Option<&Int> {
        self.operands().flatten().find(|(read, _)| *read == slot).map(|(_, value)| value)
    }

    pub(crate) fn writes(&self) -> impl DoubleEndedIterator<Item = &Write> {
        self.0.iter().filter_map(|effect| if let Effect::Write(write) = effect { Some(write) } else { None })
    }

    pub(crate) fn writes_to(&self, field: usize) -> impl DoubleEndedIterator<Item = &Write> {
        self.writes().filter(move |write| write.slot.field == field)
    }

    /// The value that `slot` had at first, if it now has another.
    pub(crate) fn replaced(&self, slot: Slot) -> Option<&Int> {
        let writes = || self.writes().filter(|write| write.slot == slot);
        let last = writes().next_back()?;
        writes().next()?.old.as_ref().filter(|old| **old != last.new)
    }

    /// The indices in a list at which the values that were put into it now stand.
    pub(crate) fn written_items(&self, field: usize) -> Vec<usize> {
        let mut items = Vec::new();
        for effect in &self.0 {
            match *effect {
                Effect::Write(Write { slot, .. }) if slot.field == field => items.push(slot.index),
                Effect::Pop(slot, _) if slot.field == field => items.retain(|&index| index != slot.index),
                Effect::Shift(shifted, by) if shifted == field => {
                    items.iter_mut().for_each(|index| *index = index.wrapping_add_signed(by));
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
