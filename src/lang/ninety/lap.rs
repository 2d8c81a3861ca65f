//! One lap of a cycle of commands, and a leap over many such laps.
//!
//! Each dot product within a lap is the product with the `s` at the lap's start, plus a constant. So the lap goes the
//! same way from any `s` that gives all the products the same signs, and it repeats until one of them changes sign.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Range;

use super::code::Code;
use super::dot;
use super::machine::{PC, S};
use crate::machine::{Address, Bounds, Budget, Effect, Events, Int, Leap, Observer, Repeat};

/// Fewer laps than this are quicker to run than to leap.
const FEWEST_LAPS: u64 = 2;
/// The search for the longest leap settles for what it has once its effort reaches this.
const MOST_EFFORT: u64 = 1 << 18;
/// The effort that is charged when a stop allows no leap at all. It is high because that is likely to happen again.
const EFFORT_OF_REFUSAL: u64 = 512;

/// What one search for a leap has to keep to, and what it has cost.
pub(super) struct LeapContext<'a> {
    pub code: &'a Code,
    pub budget: Budget<'a>,
    /// The number of bytes of output so far.
    printed: usize,
    /// The cost of the search so far: 1 for each visit that it has examined, plus any [`EFFORT_OF_REFUSAL`].
    effort: Cell<u64>,
}

impl<'a> LeapContext<'a> {
    #[inline(always)]
    pub(super) fn new(code: &'a Code, budget: Budget<'a>, printed: usize) -> Self {
        Self { code, budget, printed, effort: Cell::new(0) }
    }

    pub(super) fn effort(&self) -> u64 {
        self.effort.get()
    }

    pub(super) fn add_effort(&self, visits: u64) {
        self.effort.set(self.effort.get() + visits);
    }
}

/// An entry in the cycle detector's record of the run: the machine as it stood at a command.
///
/// A single step adds one visit. A leap adds only the visits of its first and its last lap, since those two bound all
/// the values in between.
#[derive(Clone, Debug)]
pub(super) struct Visit {
    pub pc: usize,
    pub s: Vec<Int>,
    /// The command's `a · s`.
    pub product: Int,
    /// How many runs of the command this entry counts. A single step counts 1. In a leap, the visits of the first lap
    /// also count the laps that were left out of the record.
    pub times: u64,
    /// The number of the last of those runs, counting steps from the start of the record.
    pub last_step: u64,
}

/// One pass through a cycle of commands. Its values are relative to its start.
#[derive(Debug)]
pub(super) struct Lap {
    parts: Vec<Part>,
    pub steps: u64,
    /// What one lap adds to `s`.
    change: Vec<Int>,
    /// For each component of `s`, how far it moves down and up during a lap, including the lap's end.
    spread: Vec<Bounds>,
    /// The indices of the commands that it passes, sorted.
    commands: Vec<usize>,
}

/// A [`Visit`] within a lap.
#[derive(Debug)]
struct Part {
    pc: usize,
    /// What the earlier steps of the lap add to the command's product.
    offset: Int,
    /// What each whole lap adds to that product.
    slope: Int,
    /// How the product compares with 0.
    sign: Ordering,
    times: u64,
    last_step: u64,
}

impl Part {
    /// The product at this part of a lap that starts from the vector `start`.
    #[inline]
    fn product(&self, start: &[Int], code: &Code) -> Int {
        &dot(&code.commands[self.pc].a, start) + &self.offset
    }
}

impl Lap {
    /// The lap that starts at the first of `visits` and ends at the present vector `s`. `steps` is its range of steps,
    /// counted from the start of the record. `None` if too few further laps would go the same way.
    pub(super) fn of(
        visits: &[Visit],
        steps: Range<u64>,
        s: &[Int],
        context: &LeapContext<'_>,
    ) -> Option<Self> {
        let start = &visits.first()?.s;
        let change: Vec<Int> = s.iter().zip(start).map(|(now, then)| now - then).collect();
        let mut parts = Vec::new();
        for visit in visits {
            context.add_effort(1);
            let a = &context.code.commands[visit.pc].a;
            let slope = dot(a, &change);
            // This count includes the lap that has just run.
            if laps_of_same_sign(&visit.product, &slope) <= FEWEST_LAPS {
                return None;
            }
            parts.push(Part {
                pc: visit.pc,
                offset: &visit.product - &dot(a, start),
                slope,
                sign: visit.product.cmp(&Int::ZERO),
                times: visit.times,
                last_step: visit.last_step - steps.start,
            });
        }
        let mut spread = Vec::with_capacity(s.len());
        for (index, end) in s.iter().enumerate() {
            let values = visits.iter().map(|visit| &visit.s[index]).chain([end]);
            spread.push(Bounds::around(values.map(|value| value - &start[index]))?);
        }
        let mut commands: Vec<usize> = visits.iter().map(|visit| visit.pc).collect();
        commands.sort_unstable();
        Some(Self { parts, steps: steps.end - steps.start, change, spread, commands })
    }

    pub(super) fn visit_count(&self) -> usize {
        self.parts.len()
    }

    /// How many laps go this way from `s`. `None` if they are too few for a leap.
    #[inline]
    pub(super) fn repeats(&self, s: &[Int], code: &Code) -> Option<u64> {
        let mut laps = u64::MAX;
        for part in &self.parts {
            let product = part.product(s, code);
            if product.cmp(&Int::ZERO) != part.sign {
                return None;
            }
            // With `--wrap`, the program halts after its last command if every product is 0. That is ruled out only
            // where another lap of the same kind follows, so the last lap is left to single steps.
            laps = laps.min(laps_of_same_sign(&product, &part.slope).saturating_sub(code.wraps.into()));
            if laps < FEWEST_LAPS {
                return None;
            }
        }
        Some(laps)
    }

    /// The most laps from `s` that pass no stop and break no limit. `None` if they are too few for a leap.
    #[inline]
    pub(super) fn longest_leap(&self, s: &[Int], context: &LeapContext<'_>) -> Option<u64> {
        let is_allowed = |laps: u64| {
            let leap = CycleLeap { lap: self, laps, s, context };
            context.budget.allows_leap(&leap, context.printed) && leap.is_within_limits()
        };
        let most = self.repeats(s, context.code)?.min(context.budget.steps_left / self.steps);
        if most < FEWEST_LAPS {
            return None;
        }
        if is_allowed(most) {
            return Some(most);
        }
        if !is_allowed(FEWEST_LAPS) {
            context.add_effort(EFFORT_OF_REFUSAL);
            return None;
        }
        let mut allowed = FEWEST_LAPS;
        let mut refused = most;
        while allowed + 1 < refused && context.effort() < MOST_EFFORT {
            let middle = allowed.midpoint(refused);
            if is_allowed(middle) {
                allowed = middle;
            } else {
                refused = middle;
            }
        }
        Some(allowed)
    }

    /// Moves `s` on by `laps`, and reports how often each command has run.
    #[inline]
    pub(super) fn leap(&self, laps: u64, s: &mut [Int], observer: &mut impl Observer) {
        self.add_laps(s, laps);
        observer.observe(|effects| {
            for part in &self.parts {
                effects.add(Effect::Repeat(Repeat {
                    address: Address::at(part.pc),
                    times: part.times * laps,
                    has_branched: part.sign.is_ne(),
                    last: part.last_step + (laps - 1) * self.steps,
                }));
            }
        });
    }

    #[inline]
    fn add_laps(&self, s: &mut [Int], laps: u64) {
        for (value, change) in s.iter_mut().zip(&self.change) {
            *value = after_laps(value, change, laps);
        }
    }

    /// Copies of the `visits` that this lap was made from, moved forward by `laps_later` laps. Each copy's
    /// [`Visit::times`] is multiplied by `lap_count`, the number of laps that the copies are to count.
    pub(super) fn repeat_visits(
        &self,
        visits: &[Visit],
        laps_later: u64,
        lap_count: u64,
    ) -> impl Iterator<Item = Visit> {
        visits.iter().zip(&self.parts).map(move |(visit, part)| {
            let mut s = visit.s.clone();
            self.add_laps(&mut s, laps_later);
            Visit {
                pc: visit.pc,
                s,
                product: after_laps(&visit.product, &part.slope, laps_later),
                times: visit.times * lap_count,
                last_step: visit.last_step + laps_later * self.steps,
            }
        })
    }
}

/// For how many laps, counting from lap 0, `product + lap * slope` has the sign of `product`. At most `u64::MAX`.
#[inline]
fn laps_of_same_sign(product: &Int, slope: &Int) -> u64 {
    if slope.is_zero() {
        return u64::MAX;
    }
    if product.is_zero() {
        return 1;
    }
    let moves_away_from_zero = product.is_negative() == slope.is_negative();
    // With this many more bits than the slope, the product needs more than 2⁶⁴ laps to reach 0.
    let is_out_of_reach = product.bits() > slope.bits() + 65;
    if moves_away_from_zero || is_out_of_reach {
        return u64::MAX;
    }
    let further_laps = (&product.abs() - &Int::ONE).checked_div(&slope.abs());
    further_laps.and_then(|laps| laps.to::<u64>()).map_or(u64::MAX, |laps| laps.saturating_add(1))
}

/// `value` after `laps` laps that each add `change`.
#[inline]
fn after_laps(value: &Int, change: &Int, laps: u64) -> Int {
    value + &(change * &laps.into())
}

/// A leap of `laps` laps from the vector `s`, which the stop conditions and the limits are asked about.
struct CycleLeap<'a> {
    lap: &'a Lap,
    laps: u64,
    s: &'a [Int],
    context: &'a LeapContext<'a>,
}

impl CycleLeap<'_> {
    fn is_within_limits(&self) -> bool {
        let limits = self.context.code.limits;
        // In most leaps a rough estimate shows that every value stays small, and nothing has to be computed.
        if (0..self.s.len()).all(|index| self.most_bits(index) <= limits.int_bits.min(63)) {
            return true;
        }
        let mut heap = 0;
        for (index, spread) in self.lap.spread.iter().enumerate() {
            let Some(Bounds { low, high }) = self.bounds(S, index) else { return false };
            let largest = low.abs().max(high.abs());
            let is_changed = spread.low != spread.high;
            if is_changed && largest.bits() > limits.int_bits {
                return false;
            }
            heap += largest.heap_size();
        }
        heap == 0 || size_of_val(self.s) + heap <= limits.memory
    }

    /// An upper bound on the bits of the component `index` of `s` during the leap.
    #[inline]
    fn most_bits(&self, index: usize) -> u64 {
        let spread = &self.lap.spread[index];
        let start = self.s[index].bits();
        let whole_laps = self.lap.change[index].bits() + Int::from(self.laps).bits();
        let within_lap = spread.low.bits().max(spread.high.bits());
        // The component is a sum of these three terms, so it has at most 2 bits more than the largest of them.
        start.max(whole_laps).max(within_lap) + 2
    }

    /// What a `value` of the first lap is in the first and in the last lap, if each lap adds `change`.
    fn in_first_and_last_lap(&self, value: Int, change: &Int) -> [Int; 2] {
        let last = after_laps(&value, change, self.laps - 1);
        [value, last]
    }

    fn bounds_of_component(&self, index: usize) -> Option<Bounds> {
        let Bounds { low, high } = self.lap.spread.get(index)?;
        let ends =
            |offset: &Int| self.in_first_and_last_lap(&self.s[index] + offset, &self.lap.change[index]);
        Bounds::around(ends(low).into_iter().chain(ends(high)))
    }

    fn bounds_of_dot(&self) -> Option<Bounds> {
        let parts = &self.lap.parts;
        self.context.add_effort(parts.len() as u64);
        let product = |part: &Part| part.product(self.s, self.context.code);
        let first = parts.first()?;
        let after_leap = after_laps(&product(first), &first.slope, self.laps);
        let within_leap =
            parts.iter().flat_map(|part| self.in_first_and_last_lap(product(part), &part.slope));
        Bounds::around(within_leap.chain([after_leap]))
    }
}

impl Leap for CycleLeap<'_> {
    fn steps(&self) -> u64 {
        self.laps * self.lap.steps
    }

    fn events(&self) -> Events {
        super::FIRE
    }

    fn is_endless(&self) -> bool {
        self.lap.change.iter().all(Int::is_zero)
    }

    fn visits(&self, address: Address) -> bool {
        self.lap.commands.binary_search(&address.index()).is_ok()
    }

    fn length(&self, field: usize) -> usize {
        if field == S { self.s.len() } else { 1 }
    }

    fn bounds(&self, field: usize, index: usize) -> Option<Bounds> {
        let commands = &self.lap.commands;
        match field {
            PC => Some(Bounds { low: (*commands.first()?).into(), high: (*commands.last()?).into() }),
            S => self.bounds_of_component(index),
            _ => self.bounds_of_dot(),
        }
    }
}
