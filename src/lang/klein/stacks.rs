//! The stack and the scope. Both have endless zeros below them, and share one memory limit.

use crate::machine::{Events, Int, Limits, Stall};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stacks {
    /// What the large values hold on the heap. It comes first as the cheapest thing to compare.
    heap: usize,
    pub stack: Vec<Int>,
    pub scope: Vec<Int>,
    limits: Limits,
    /// The largest magnitude of a small value that the limits allow.
    largest_small: u64,
}

/// One of the two stacks.
#[derive(Clone, Copy)]
pub(super) enum Pile {
    Stack,
    Scope,
}

impl Stacks {
    pub(super) fn new(stack: Vec<Int>, limits: Limits) -> Self {
        let largest_small = if limits.int_bits < 64 { (1 << limits.int_bits) - 1 } else { u64::MAX };
        let heap = stack.iter().map(Int::heap_size).sum();
        Self { heap, stack, scope: Vec::new(), limits, largest_small }
    }

    /// The top few values, with as much room left under the memory limit.
    pub(super) fn miniature(&self) -> Self {
        let top = |values: &[Int]| values[values.len().saturating_sub(4)..].to_vec();
        let mut small = Self { stack: top(&self.stack), scope: top(&self.scope), ..*self };
        small.heap = small.stack.iter().chain(&small.scope).map(Int::heap_size).sum();
        small.limits.memory = self.limits.memory.saturating_sub(self.footprint() - small.footprint());
        small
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
    pub(super) fn push_small(&mut self, value: i64) -> Result<(), Stall> {
        self.make_room(size_of::<Int>())?;
        self.stack.push(Int::Small(value));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn duplicate(&mut self) -> Result<(), Stall> {
        match self.stack.last() {
            Some(&Int::Small(top)) => self.push_small(top),
            _ => self.replace(0, [self.top()]).map(drop),
        }
    }

    /// Pops, and says whether the value was other than 0.
    #[inline(always)]
    pub(super) fn pop_truth(&mut self) -> bool {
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
    pub(super) fn add(&mut self) -> Result<Events, Stall> {
        if self.combine_small(i64::checked_add) {
            return Ok(Events::NONE);
        }
        let [a, b] = self.top_two();
        self.replace(2, [&a + &b])
    }

    #[inline(always)]
    pub(super) fn multiply(&mut self) -> Result<Events, Stall> {
        if self.combine_small(i64::checked_mul) {
            return Ok(Events::NONE);
        }
        let [a, b] = self.top_two();
        if !a.is_zero() && !b.is_zero() {
            // Refused before it is computed, which could take minutes.
            self.limits.check_bits(a.bits() + b.bits() - 1)?;
        }
        self.replace(2, [&a * &b])
    }

    #[inline(always)]
    pub(super) fn negate(&mut self) -> Result<Events, Stall> {
        if let Some(Int::Small(top)) = self.stack.last_mut()
            && let Some(negated) = top.checked_neg()
        {
            *top = negated;
            return Ok(Events::NONE);
        }
        self.replace(1, [-&self.top()])
    }

    #[inline(always)]
    pub(super) fn swap(&mut self) -> Result<(), Stall> {
        if let [.., below, top] = &mut self.stack[..] {
            std::mem::swap(below, top);
            return Ok(());
        }
        self.replace(1, [self.top(), Int::ZERO]).map(drop)
    }

    /// Moves a value onto `target` from the other pile.
    #[inline(always)]
    pub(super) fn shift_to(&mut self, target: Pile) -> Result<(), Stall> {
        let source = match target {
            Pile::Stack => Pile::Scope,
            Pile::Scope => Pile::Stack,
        };
        let value = match self.pile(source).pop() {
            Some(value) => value,
            None => self.make_room(size_of::<Int>()).map(|()| Int::ZERO)?,
        };
        self.pile(target).push(value);
        Ok(())
    }

    pub(super) fn set(&mut self, pile: Pile, index: usize, value: &Int) -> Result<(), String> {
        self.admit(value)?;
        self.heap -= std::mem::replace(&mut self.pile(pile)[index], value.clone()).heap_size();
        Ok(())
    }

    pub(super) fn push(&mut self, pile: Pile, value: &Int) -> Result<(), String> {
        self.admit(value)?;
        self.pile(pile).push(value.clone());
        Ok(())
    }

    pub(super) fn pop(&mut self, pile: Pile) {
        self.heap -= self.pile(pile).pop().map_or(0, |value| value.heap_size());
    }

    fn admit(&mut self, value: &Int) -> Result<(), String> {
        self.limits.admit(value)?;
        self.heap += value.heap_size();
        Ok(())
    }

    #[inline(always)]
    fn pile(&mut self, pile: Pile) -> &mut Vec<Int> {
        match pile {
            Pile::Stack => &mut self.stack,
            Pile::Scope => &mut self.scope,
        }
    }

    #[inline(always)]
    fn make_room(&self, bytes: usize) -> Result<(), Stall> {
        self.limits.check_memory(self.footprint() + bytes)
    }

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

    /// The second value and the top one.
    #[cold]
    pub(super) fn top_two(&self) -> [Int; 2] {
        [self.stack.iter().nth_back(1).cloned().unwrap_or(Int::ZERO), self.top()]
    }

    /// The general case of each operation: pops `count` values and pushes `results`, or does neither.
    #[cold]
    fn replace<const N: usize>(&mut self, count: usize, results: [Int; N]) -> Result<Events, Stall> {
        let kept = self.stack.len().saturating_sub(count);
        let popped = &self.stack[kept..];
        let heap_of = |values: &[Int]| values.iter().map(Int::heap_size).sum::<usize>();
        let heap = self.heap - heap_of(popped) + heap_of(&results);
        results.iter().try_for_each(|result| self.limits.check_bits(result.bits()))?;
        self.limits.check_memory((kept + N + self.scope.len()) * size_of::<Int>() + heap)?;

        let is_heavy = popped.iter().any(Int::is_heavy);
        self.heap = heap;
        self.stack.truncate(kept);
        self.stack.extend(results);
        Ok(Events::HEAVY.when(is_heavy))
    }
}
