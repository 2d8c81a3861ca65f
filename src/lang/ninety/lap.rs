//! One lap of a cycle of commands, and a leap over many.
//!
//! Each dot product on a lap is that of the `s` at its start, plus a constant. So from any `s` that gives them all the
//! same signs the lap goes the same way, and it repeats until one of them changes its sign.

use std::cell::Cell;
use std::cmp::Ordering;

use super::code::Code;
use super::dot;
use super::machine::{PC, S};
use crate::machine::{Address, Bounds, Effect, Events, Int, Leap, Observer, Repeat, StepPolicy};

/// Fewer laps are quicker to run than to leap.
const FEWEST_LAPS: u64 = 2;
/// The search for the longest leap ends once so many visits have been examined.
const MOST_EFFORT: u64 = 1 << 18;

/// Finding that a stop allows no leap takes as long as examining so many, and is likely to happen again.
const EFFORT_OF_REFUSAL: u64 = 512;

/// The machine at a command.
#[derive(Clone, Debug)]
pub(super) struct Visit {
    pub pc: usize,
    pub s: Vec<Int>,
    pub product: Int,
    /// The steps that it stands for: those of the laps between a leap's first and last count for the first.
    pub times: u64,
    /// The step count after the last of them.
    pub last: u64,
}

/// Its values are relative to its start.
#[derive(Debug)]
pub(super) struct Lap {
    parts: Vec<Part>,
    pub steps: u64,
    /// What it adds to `s`.
    change: Vec<Int>,
    /// What each component stays within, its end included.
    spread: Vec<Bounds>,
    /// The commands that it passes, in order of their numbers.
    commands: Vec<usize>,
}

/// A visit within a lap.
#[derive(Debug)]
struct Part {
    pc: usize,
    /// What the lap so far has added to the product, and what each whole lap adds.
    offset: Int,
    slope: Int,
    sign: Ordering,
    times: u64,
    last: u64,
}

impl Part {
    #[inline]
    fn product(&self, start: &[Int], code: &Code) -> Int {
        &dot(&code.commands[self.pc].a, start) + &self.offset
    }
}

impl Lap {
    /// The lap that has led through `visits` to `s`, between two step counts, if it is about to repeat.
    /// `effort` counts the visits examined.
    pub(super) fn of(
        visits: &[Visit],
        [from, to]: [u64; 2],
        s: &[Int],
        code: &Code,
        effort: &Cell<u64>,
    ) -> Option<Self> {
        let start = &visits.first()?.s;
        let change: Vec<Int> = s.iter().zip(start).map(|(now, then)| now - then).collect();
        let part = |&Visit { pc, ref product, times, last, .. }: &Visit| {
            effort.update(|effort| effort + 1);
            let (a, sign) = (&code.commands[pc].a, product.cmp(&Int::ZERO));
            let slope = dot(a, &change);
            (laps_of_same_sign(product, &slope) > FEWEST_LAPS).then(|| Part {
                pc,
                offset: product - &dot(a, start),
                slope,
                sign,
                times,
                last: last - from,
            })
        };
        let parts = visits.iter().map(part).collect::<Option<_>>()?;
        let component = |i: usize| {
            Bounds::around(
                visits.iter().map(|visit| &visit.s[i]).chain([&s[i]]).map(|value| value - &start[i]),
            )
        };
        let spread = (0..s.len()).map(component).collect::<Option<_>>()?;
        let mut commands: Vec<_> = visits.iter().map(|visit| visit.pc).collect();
        commands.sort_unstable();
        Some(Self { parts, steps: to - from, change, spread, commands })
    }

    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    /// How many laps go this way from `s`, if that is worth a leap.
    #[inline]
    pub(super) fn repeats(&self, s: &[Int], code: &Code) -> Option<u64> {
        self.parts.iter().try_fold(u64::MAX, |most, part| {
            let product = part.product(s, code);
            let laps = if product.cmp(&Int::ZERO) == part.sign {
                laps_of_same_sign(&product, &part.slope)
            } else {
                0
            };
            // Whether a lap's last step wraps or halts is settled only by a firing in the lap after it.
            Some(most.min(laps.saturating_sub(code.wraps.into()))).filter(|&laps| laps >= FEWEST_LAPS)
        })
    }

    /// The most laps from `s` that pass no stop and no limit, if those are worth a leap.
    #[inline]
    pub(super) fn longest_leap(
        &self,
        s: &[Int],
        code: &Code,
        policy: &impl StepPolicy,
        effort: &Cell<u64>,
    ) -> Option<u64> {
        let is_allowed = |laps| {
            let leap = CycleLeap { lap: self, laps, s, code, effort };
            policy.may_leap(&leap) && leap.is_within_limits()
        };
        let (mut allowed, mut most) = (FEWEST_LAPS, self.repeats(s, code)?.min(policy.room() / self.steps));
        if most < allowed || is_allowed(most) {
            return Some(most).filter(|&most| most >= allowed);
        }
        if !is_allowed(allowed) {
            effort.update(|effort| effort + EFFORT_OF_REFUSAL);
            return None;
        }
        while allowed + 1 < most && effort.get() < MOST_EFFORT {
            let laps = allowed.midpoint(most);
            *(if is_allowed(laps) { &mut allowed } else { &mut most }) = laps;
        }
        Some(allowed)
    }

    #[inline]
    pub(super) fn leap(&self, laps: u64, s: &mut [Int], observer: &mut impl Observer) {
        self.shift(s, laps);
        observer.observe(|effects| {
            for part in &self.parts {
                effects.add(Effect::Repeat(Repeat {
                    address: Address::at(part.pc),
                    times: part.times * laps,
                    has_branched: part.sign.is_ne(),
                    last: part.last + (laps - 1) * self.steps,
                }));
            }
        });
    }

    #[inline]
    fn shift(&self, s: &mut [Int], laps: u64) {
        s.iter_mut().zip(&self.change).for_each(|(value, change)| *value = after(value, change, laps));
    }

    /// The `visits` that it was made of, `later` by some laps, and standing for those of so many `laps`.
    pub(super) fn visits_again(
        &self,
        visits: &[Visit],
        later: u64,
        laps: u64,
    ) -> impl Iterator<Item = Visit> {
        visits.iter().zip(&self.parts).map(move |(visit, part)| {
            let mut s = visit.s.clone();
            self.shift(&mut s, later);
            Visit {
                pc: visit.pc,
                s,
                product: after(&visit.product, &part.slope, later),
                times: visit.times * laps,
                last: visit.last + later * self.steps,
            }
        })
    }
}

/// For how many laps, from 0 on, `product + lap * slope` has the sign of `product`.
#[inline]
fn laps_of_same_sign(product: &Int, slope: &Int) -> u64 {
    if slope.is_zero() {
        u64::MAX
    } else if product.is_zero() {
        1
    } else if product.is_negative() == slope.is_negative() || product.bits() > slope.bits() + 65 {
        u64::MAX
    } else {
        let further = (&product.abs() - &Int::ONE).checked_div(&slope.abs());
        further.and_then(|laps| laps.to::<u64>()?.checked_add(1)).unwrap_or(u64::MAX)
    }
}

#[inline]
fn after(value: &Int, change: &Int, laps: u64) -> Int {
    value + &(change * &laps.into())
}

/// So many laps from `s`.
struct CycleLeap<'a> {
    lap: &'a Lap,
    laps: u64,
    s: &'a [Int],
    code: &'a Code,
    effort: &'a Cell<u64>,
}

impl CycleLeap<'_> {
    fn is_within_limits(&self) -> bool {
        let (limits, mut heap) = (self.code.limits, 0);
        // No value on the way has more bits than this, which in most leaps leaves nothing to work out.
        let most_bits = |((start, change), spread): ((&Int, &Int), &Bounds)| {
            2 + start
                .bits()
                .max(change.bits() + Int::from(self.laps).bits())
                .max(spread.low.bits())
                .max(spread.high.bits())
        };
        let mut components = self.s.iter().zip(&self.lap.change).zip(&self.lap.spread);
        if components.all(|component| most_bits(component) <= limits.int_bits.min(63)) {
            return true;
        }
        for (index, spread) in self.lap.spread.iter().enumerate() {
            let Some(Bounds { low, high }) = self.bounds(S, index) else { return false };
            let largest = low.abs().max(high.abs());
            if largest.bits() > limits.int_bits && spread.low != spread.high {
                return false;
            }
            heap += largest.heap_size();
        }
        heap == 0 || size_of_val(self.s) + heap <= limits.memory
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
        let Lap { parts, change, spread, commands, .. } = self.lap;
        let ends = |value: Int, change: &Int| [after(&value, change, self.laps - 1), value];
        match field {
            PC => Bounds::around([commands.first()?, commands.last()?].map(|&pc| pc.into())),
            S => {
                let Bounds { low, high } = spread.get(index)?;
                Bounds::around(
                    [low, high].into_iter().flat_map(|value| ends(&self.s[index] + value, &change[index])),
                )
            }
            _ => {
                self.effort.update(|effort| effort + parts.len() as u64);
                let product = |part: &Part| part.product(self.s, self.code);
                let landing = after(&product(&parts[0]), &parts[0].slope, self.laps);
                Bounds::around(
                    parts.iter().flat_map(|part| ends(product(part), &part.slope)).chain([landing]),
                )
            }
        }
    }
}
