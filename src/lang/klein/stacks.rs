//! The stack and the scope. Both have endless zeros below them, and share one memory limit.

use super::{EMPTY, SCOPE, STACK};
use crate::machine::{Blocked, Effect, Events, Int, Limits, Observer, Slot, reserve};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stacks {
    /// The bytes that the large values hold on the heap. It is the first field so that `==` compares it first.
    heap: usize,
    pub stack: Vec<Int>,
    pub scope: Vec<Int>,
    limits: Limits,
    /// The largest magnitude of an [`Int::Small`] that the limits allow.
    largest_small: u64,
}

/// One of the two stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum StackKind {
    Stack,
    Scope,
}

impl StackKind {
    pub(super) const ALL: [Self; 2] = [Self::Stack, Self::Scope];

    #[inline(always)]
    pub(super) fn field(self) -> usize {
        [STACK, SCOPE][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Arithmetic {
    Add,
    Multiply,
    Negate,
}

impl Stacks {
    pub(super) fn new(stack: Vec<Int>, limits: Limits) -> Self {
        let largest_small = if limits.int_bits < 64 { (1 << limits.int_bits) - 1 } else { u64::MAX };
        let heap = stack.iter().map(Int::heap_size).sum();
        Self { heap, stack, scope: Vec::new(), limits, largest_small }
    }

    #[inline(always)]
    pub(super) fn footprint(&self) -> usize {
        (self.stack.len() + self.scope.len()) * size_of::<Int>() + self.heap
    }

    #[inline]
    pub(super) fn top(&self) -> Int {
        self.stack.last().cloned().unwrap_or(Int::ZERO)
    }

    #[inline(always)]
    pub(super) fn push_byte(&mut self, byte: u8, observer: &mut impl Observer) -> Result<(), Blocked> {
        observer.observe(|effects| effects.push(None, Slot::item(STACK, self.stack.len()), byte));
        self.push_small(byte.into())
    }

    /// Replaces the operands at the top of the stack with the result.
    #[inline(always)]
    pub(super) fn compute(
        &mut self,
        operation: Arithmetic,
        observer: &mut impl Observer,
    ) -> Result<Events, Blocked> {
        let operands = if operation == Arithmetic::Negate { 1 } else { 2 };
        observer.observe(|effects| self.report_pops(StackKind::Stack, operands, effects));
        let events = match operation {
            Arithmetic::Add => self.add(),
            Arithmetic::Multiply => self.multiply(),
            Arithmetic::Negate => self.negate(),
        }?;
        observer.observe(|effects| effects.push(None, Slot::item(STACK, self.stack.len() - 1), self.top()));
        Ok(events)
    }

    #[inline(always)]
    fn push_small(&mut self, value: i64) -> Result<(), Blocked> {
        self.check_room(size_of::<Int>())?;
        reserve(self.stack.try_reserve(1))?;
        self.stack.push(Int::Small(value));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn duplicate(&mut self, observer: &mut impl Observer) -> Result<Events, Blocked> {
        observer.observe(|effects| {
            let source = self.stack.len().checked_sub(1).map(|top| Slot::item(STACK, top));
            effects.add(source.map_or(Effect::Underflow(STACK), |top| Effect::Read(top, self.top())));
            effects.push(source, Slot::item(STACK, self.stack.len()), self.top());
        });
        match self.stack.last() {
            Some(&Int::Small(top)) => {
                self.push_small(top)?;
                Ok(Events::NONE)
            }
            top => {
                let events = EMPTY.when(top.is_none());
                self.replace(0, [self.top()])?;
                Ok(events)
            }
        }
    }

    /// Pops the stack, and returns whether the value was other than 0.
    #[inline(always)]
    pub(super) fn pop_truth(&mut self, observer: &mut impl Observer) -> bool {
        observer.observe(|effects| self.report_pops(StackKind::Stack, 1, effects));
        match self.stack.pop() {
            None => false,
            Some(Int::Small(value)) => value != 0,
            Some(big) => {
                self.heap -= big.heap_size();
                true
            }
        }
    }

    #[inline(always)]
    fn add(&mut self) -> Result<Events, Blocked> {
        if self.combine_small(i64::checked_add) {
            return Ok(Events::NONE);
        }
        let [a, b] = self.top_two();
        self.replace(2, [a + b])
    }

    #[inline(always)]
    fn multiply(&mut self) -> Result<Events, Blocked> {
        if self.combine_small(i64::checked_mul) {
            return Ok(Events::NONE);
        }
        let [a, b] = self.top_two();
        if !a.is_zero() && !b.is_zero() {
            // A product that is too large is refused first, since computing it could take minutes.
            self.limits.check_bits(a.bits() + b.bits() - 1)?;
        }
        self.replace(2, [a * b])
    }

    #[inline(always)]
    fn negate(&mut self) -> Result<Events, Blocked> {
        if let Some(Int::Small(top)) = self.stack.last_mut()
            && let Some(negated) = top.checked_neg()
        {
            *top = negated;
            return Ok(Events::NONE);
        }
        self.replace(1, [-self.top_two()[1]])
    }

    #[inline(always)]
    pub(super) fn swap(&mut self, observer: &mut impl Observer) -> Result<Events, Blocked> {
        observer.observe(|effects| {
            self.report_moves(
                StackKind::Stack,
                2,
                Slot::item(STACK, self.stack.len().saturating_sub(2)),
                effects,
            )
        });
        if let [.., below, top] = &mut self.stack[..] {
            std::mem::swap(below, top);
            return Ok(Events::NONE);
        }
        self.replace(1, [self.top(), Int::ZERO])?;
        Ok(EMPTY)
    }

    /// Moves a value onto `target` from the other stack.
    #[inline(always)]
    pub(super) fn shift_to(
        &mut self,
        target: StackKind,
        observer: &mut impl Observer,
    ) -> Result<Events, Blocked> {
        let source = match target {
            StackKind::Stack => StackKind::Scope,
            StackKind::Scope => StackKind::Stack,
        };
        observer.observe(|effects| {
            let (field, values) = self.field(target);
            self.report_moves(source, 1, Slot::item(field, values.len()), effects);
        });
        reserve(self.values_mut(target).try_reserve(1))?;
        let (value, events) = match self.values_mut(source).pop() {
            Some(value) => (value, Events::NONE),
            None => {
                self.check_room(size_of::<Int>())?;
                (Int::ZERO, EMPTY)
            }
        };
        self.values_mut(target).push(value);
        Ok(events)
    }

    pub(super) fn set(&mut self, kind: StackKind, index: usize, value: &Int) -> Result<(), String> {
        self.admit(value)?;
        let old = std::mem::replace(&mut self.values_mut(kind)[index], value.clone());
        self.heap -= old.heap_size();
        Ok(())
    }

    pub(super) fn push(&mut self, kind: StackKind, value: &Int) -> Result<(), String> {
        self.admit(value)?;
        self.values_mut(kind).push(value.clone());
        Ok(())
    }

    pub(super) fn pop(&mut self, kind: StackKind) {
        if let Some(value) = self.values_mut(kind).pop() {
            self.heap -= value.heap_size();
        }
    }

    #[inline(always)]
    fn field(&self, kind: StackKind) -> (usize, &[Int]) {
        (kind.field(), self.values(kind))
    }

    #[inline(always)]
    pub(super) fn values(&self, kind: StackKind) -> &[Int] {
        match kind {
            StackKind::Stack => &self.stack,
            StackKind::Scope => &self.scope,
        }
    }

    /// Whether the limits allow every word, that is, every value that fits in an `i64`.
    pub(super) fn allow_every_word(&self) -> bool {
        self.largest_small == u64::MAX
    }

    /// Reserves room for `count` more words on each stack, and returns whether the limits allow them.
    #[inline(always)]
    pub(super) fn reserve_words(&mut self, count: usize) -> bool {
        self.check_room(count * size_of::<Int>()).is_ok()
            && self.stack.try_reserve(count).is_ok()
            && self.scope.try_reserve(count).is_ok()
    }

    /// Pops up to `count` values, which must be words, and pushes `words`, for which room must have been reserved.
    #[inline(always)]
    pub(super) fn replace_words(&mut self, kind: StackKind, count: usize, words: impl Iterator<Item = i64>) {
        let values = self.values_mut(kind);
        values.truncate(values.len().saturating_sub(count));
        values.extend(words.map(Int::Small));
    }

    /// Reports that `count` values are popped, top first.
    #[inline(always)]
    fn report_pops(&self, kind: StackKind, count: usize, effects: &mut impl Observer) {
        let (field, values) = self.field(kind);
        for depth in 0..count {
            effects.add(match values.len().checked_sub(depth + 1) {
                Some(index) => Effect::Pop(Slot::item(field, index), values[index].clone()),
                None => Effect::Underflow(field),
            });
        }
    }

    /// Reports that `count` values are popped and then pushed in that order, the first of them into `target`.
    #[inline(always)]
    fn report_moves(&self, kind: StackKind, count: usize, target: Slot, effects: &mut impl Observer) {
        self.report_pops(kind, count, effects);
        let (field, values) = self.field(kind);
        for depth in 0..count {
            let index = values.len().checked_sub(depth + 1);
            let value = index.map_or(Int::ZERO, |index| values[index].clone());
            effects.push(
                index.map(|index| Slot::item(field, index)),
                Slot { index: target.index + depth, ..target },
                value,
            );
        }
    }

    /// Checks a `value` from the user against the limits, and counts its memory.
    fn admit(&mut self, value: &Int) -> Result<(), String> {
        self.limits.admit(value)?;
        self.heap += value.heap_size();
        Ok(())
    }

    #[inline(always)]
    fn values_mut(&mut self, kind: StackKind) -> &mut Vec<Int> {
        match kind {
            StackKind::Stack => &mut self.stack,
            StackKind::Scope => &mut self.scope,
        }
    }

    #[inline(always)]
    fn check_room(&self, bytes: usize) -> Result<(), Blocked> {
        self.limits.check_memory(self.footprint() + bytes)
    }

    /// Replaces the top two values with the result of `operation`, if all three are small. Returns whether it did.
    #[inline(always)]
    fn combine_small(&mut self, operation: impl FnOnce(i64, i64) -> Option<i64>) -> bool {
        let [.., Int::Small(below), Int::Small(top)] = &mut self.stack[..] else { return false };
        let Some(result) =
            operation(*below, *top).filter(|result| result.unsigned_abs() <= self.largest_small)
        else {
            return false;
        };
        *below = result;
        self.stack.pop();
        true
    }

    /// The value below the top, and the top.
    #[cold]
    fn top_two(&self) -> [&Int; 2] {
        let at_depth = |depth: usize| self.stack.iter().nth_back(depth).unwrap_or(const { &Int::ZERO });
        [at_depth(1), at_depth(0)]
    }

    /// Pops `count` values and pushes `results`, of any size. If that breaks a limit, nothing changes.
    #[cold]
    fn replace<const N: usize>(&mut self, count: usize, results: [Int; N]) -> Result<Events, Blocked> {
        let kept = self.stack.len().saturating_sub(count);
        let popped = &self.stack[kept..];
        let heap_of = |values: &[Int]| values.iter().map(Int::heap_size).sum::<usize>();
        let heap = self.heap - heap_of(popped) + heap_of(&results);
        for result in &results {
            self.limits.check_bits(result.bits())?;
        }
        self.limits.check_memory((kept + N + self.scope.len()) * size_of::<Int>() + heap)?;

        let events = Events::HEAVY.when(popped.iter().any(Int::is_heavy)) | EMPTY.when(popped.len() < count);
        reserve(self.stack.try_reserve(N))?;
        self.heap = heap;
        self.stack.truncate(kept);
        self.stack.extend(results);
        Ok(events)
    }
}
