//! Leaping over cycles of commands that add the same vector on each lap.
//!
//! The detector records a visit at each step: the command, `s`, and the dot product. When the machine is back at a command,
//! the visits since an earlier arrival there are a lap. If laps repeat, each of those dot products is linear in the
//! lap's number, and they do repeat for as long as no product changes its sign.
//!
//! A leap leaves the visits of its first and last laps. Every product in between lies between those two, so
//! a larger cycle around the leap can be leapt by the same rule, to any depth.

use std::cell::Cell;
use std::collections::HashMap;

use super::code::Code;
use super::dot;
use super::machine::{PC, S, footprint};
use crate::machine::{Address, Bounds, Effect, Events, Int, Leap, Observer, Repeat, StepPolicy};

/// Fewer laps are quicker to run than to leap.
const FEWEST_LAPS: u64 = 2;
/// About the most memory that the visits take.
const VISIT_BYTES: usize = 4 << 20;

/// The visits that may be examined for each step taken, so that trying to leap never costs much more than stepping.
const EFFORT_PER_STEP: u64 = 8;
/// The visits that may be examined in advance of that.
const CREDIT: u64 = 1 << 14;

/// A cache, not state: a copy starts afresh.
#[derive(Debug, Default)]
pub(super) struct CycleDetector {
    visits: Vec<Visit>,
    /// For each command, the visits at which the machine really stood there, with the step count then.
    arrivals: HashMap<usize, Vec<(usize, u64)>>,
    steps: u64,
    /// Steps to take unobserved. Recording is slow, so a detector that finds nothing waits ever longer.
    backoff: u64,
    failures: u32,
    /// The visits that it has examined beyond what the steps taken have paid for.
    debt: u64,
}

#[derive(Clone, Debug)]
struct Visit {
    pc: usize,
    s: Vec<Int>,
    product: Int,
    /// The steps that it stands for: those of the laps between a leap's first and last count for the first.
    times: u64,
    /// The step count after the last of them.
    last: u64,
}

impl Clone for CycleDetector {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl CycleDetector {
    #[inline(always)]
    pub(super) fn is_due(&mut self, code: &Code, policy: &impl StepPolicy) -> bool {
        if self.backoff > 0 {
            self.backoff -= 1;
            return false;
        }
        // Every cycle fires, and each firing must be logged.
        let is_due = policy.room() > 1 && !code.logs;
        if !is_due && !self.visits.is_empty() {
            self.forget();
        }
        is_due
    }

    /// Leaps if it can, and gives the steps leapt; if not, the caller must take exactly one step. Also gives the
    /// number of visits that it has examined.
    #[inline(never)]
    pub(super) fn try_leap(
        &mut self,
        code: &Code,
        pc: usize,
        s: &mut Vec<Int>,
        product: &Int,
        policy: &impl StepPolicy,
        observer: &mut impl Observer,
    ) -> (Option<u64>, u64) {
        let capacity = (1024 + 4 * code.commands.len()).min(16 + VISIT_BYTES / (footprint(s) + 64));
        if self.visits.len() > capacity {
            let has_paid = self.steps > 32 * capacity as u64;
            self.failures = if has_paid { 0 } else { (self.failures + 1).min(6) };
            self.forget();
            if !has_paid {
                self.backoff = (16 * capacity as u64) << self.failures;
                return (None, 0);
            }
        }

        let earlier = self.arrivals.get(&pc).filter(|_| self.debt <= CREDIT).map_or(&[][..], Vec::as_slice);
        // The latest visit finds most cycles. Brent's choice finds those that pass here several times a lap.
        let brent = earlier
            .len()
            .checked_ilog2()
            .map(|log| (1 << log) - 1)
            .filter(|&index| index + 1 < earlier.len());
        let mut starts = earlier.last().into_iter().chain(brent.map(|index| &earlier[index]));
        let effort = Cell::new(0);
        let leap = starts.find_map(|&(first, steps)| {
            Lap::between(&self.visits[first..], self.steps - steps, s, code, &effort)?
                .longest_leap(code, policy)
        });

        let visit = (self.visits.len(), self.steps);
        let (visits, steps) = match leap {
            None => (
                vec![Visit { pc, s: s.clone(), product: product.clone(), times: 1, last: self.steps + 1 }],
                None,
            ),
            Some((lap, laps)) => {
                *s = shifted(s, &lap.change, laps);
                observer.observe(|effects| lap.report(laps, self.steps, effects));
                (lap.visits_in(1, laps - 1).chain(lap.visits_in(laps, 1)).collect(), Some(laps * lap.steps))
            }
        };
        self.arrivals.entry(pc).or_default().push(visit);
        self.visits.extend(visits);
        self.steps += steps.unwrap_or(1);
        self.debt =
            (self.debt + effort.get()).saturating_sub(steps.unwrap_or(1).saturating_mul(EFFORT_PER_STEP));
        (steps, effort.get())
    }

    fn forget(&mut self) {
        self.visits.clear();
        self.arrivals.clear();
        self.steps = 0;
    }
}

/// A lap that has been run, as lap 0 of a cycle.
struct Lap<'a> {
    visits: &'a [Visit],
    steps: u64,
    /// What it adds to `s`.
    change: Vec<Int>,
    /// What it adds to the product of each visit.
    slopes: Vec<Int>,
    /// How many more laps go the same way.
    repeats: u64,
    /// What each component stays within during lap 0, its end included.
    spread: Vec<Bounds>,
    /// The commands that it passes, in order of their numbers.
    commands: Vec<usize>,
    /// Counts the visits examined.
    effort: &'a Cell<u64>,
}

impl<'a> Lap<'a> {
    fn between(
        visits: &'a [Visit],
        steps: u64,
        s: &[Int],
        code: &Code,
        effort: &'a Cell<u64>,
    ) -> Option<Self> {
        let change: Vec<Int> = s.iter().zip(&visits.first()?.s).map(|(now, then)| now - then).collect();
        let mut slopes = Vec::new();
        let mut repeats = u64::MAX;
        for visit in visits {
            effort.update(|effort| effort + 1);
            let slope = dot(&code.commands[visit.pc].a, &change);
            repeats = repeats.min(laps_of_same_sign(&visit.product, &slope));
            if repeats < FEWEST_LAPS {
                return None;
            }
            slopes.push(slope);
        }
        // Whether a lap's last step wraps or halts is settled only by a firing in the lap after it.
        repeats -= u64::from(code.wraps);
        let component =
            |i: usize| Bounds::around(visits.iter().map(|visit| visit.s[i].clone()).chain([s[i].clone()]));
        let spread = (0..s.len()).map(component).collect::<Option<_>>()?;
        let mut commands: Vec<_> = visits.iter().map(|visit| visit.pc).collect();
        commands.sort_unstable();
        Some(Self { visits, steps, change, slopes, repeats, spread, commands, effort })
    }

    /// The most laps that pass no stop and no limit, if those are worth a leap.
    fn longest_leap(self, code: &Code, policy: &impl StepPolicy) -> Option<(Self, u64)> {
        let is_allowed = |laps| {
            let leap = CycleLeap { lap: &self, laps };
            policy.may_leap(&leap) && leap.is_within_limits(code)
        };
        let (mut allowed, mut most) = (FEWEST_LAPS, self.repeats.min(policy.room() / self.steps));
        if most < allowed || !is_allowed(allowed) {
            return None;
        }
        let mut laps = most;
        while allowed < most && self.effort.get() < 16 * CREDIT {
            if is_allowed(laps) {
                allowed = laps;
            } else {
                most = laps - 1;
            }
            laps = allowed + (most - allowed).div_ceil(2);
        }
        Some((self, allowed))
    }

    /// Reports a leap of so many `laps` that starts at the step count `start`.
    fn report(&self, laps: u64, start: u64, effects: &mut impl Observer) {
        for visit in self.visits {
            effects.add(Effect::Repeat(Repeat {
                address: Address::at(visit.pc),
                times: visit.times * laps,
                has_branched: !visit.product.is_zero(),
                last: visit.last + laps * self.steps - start,
            }));
        }
    }

    /// The visits of one lap, which stand for those of so many `laps`.
    fn visits_in(&self, lap: u64, laps: u64) -> impl Iterator<Item = Visit> {
        self.visits.iter().zip(&self.slopes).map(move |(visit, slope)| Visit {
            pc: visit.pc,
            s: shifted(&visit.s, &self.change, lap),
            product: after(&visit.product, slope, lap),
            times: visit.times * laps,
            last: visit.last + lap * self.steps,
        })
    }
}

/// The last lap in which `product + lap * slope` has the sign of `product`.
fn laps_of_same_sign(product: &Int, slope: &Int) -> u64 {
    if slope.is_zero() {
        u64::MAX
    } else if product.is_zero() {
        0
    } else if product.is_negative() == slope.is_negative() || product.bits() > slope.bits() + 65 {
        u64::MAX
    } else {
        (&product.abs() - &Int::ONE).checked_div(&slope.abs()).and_then(|laps| laps.to()).unwrap_or(u64::MAX)
    }
}

fn after(value: &Int, change: &Int, laps: u64) -> Int {
    value + &(change * &laps.into())
}

fn shifted(vector: &[Int], change: &[Int], laps: u64) -> Vec<Int> {
    vector.iter().zip(change).map(|(value, change)| after(value, change, laps)).collect()
}

/// Laps 1 to `laps` of a cycle.
struct CycleLeap<'a> {
    lap: &'a Lap<'a>,
    laps: u64,
}

impl CycleLeap<'_> {
    fn is_within_limits(&self, code: &Code) -> bool {
        let components = (0..self.lap.change.len()).filter_map(|index| self.bounds(S, index));
        let largest: Vec<Int> = components.map(|bounds| bounds.low.abs().max(bounds.high.abs())).collect();
        let is_narrow = |(value, spread): (&Int, &Bounds)| {
            value.bits() <= code.limits.int_bits || spread.low == spread.high
        };
        let is_small = |value: &Int| value.heap_size() == 0;
        largest.iter().zip(&self.lap.spread).all(is_narrow)
            && (largest.iter().all(is_small) || footprint(&largest) <= code.limits.memory)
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
        if field == S { self.lap.change.len() } else { 1 }
    }

    fn bounds(&self, field: usize, index: usize) -> Option<Bounds> {
        let Lap { visits, change, slopes, spread, commands, effort, .. } = self.lap;
        let ends = |value: &Int, change: &Int| [1, self.laps].map(|lap| after(value, change, lap));
        match field {
            PC => Bounds::around([commands.first()?, commands.last()?].map(|&pc| pc.into())),
            S => {
                let Bounds { low, high } = spread.get(index)?;
                Bounds::around([low, high].into_iter().flat_map(|value| ends(value, &change[index])))
            }
            _ => {
                effort.update(|effort| effort + visits.len() as u64);
                let landing = &after(&visits[0].product, &slopes[0], self.laps) + &slopes[0];
                let products =
                    visits.iter().zip(slopes).flat_map(|(visit, slope)| ends(&visit.product, slope));
                Bounds::around(products.chain([landing]))
            }
        }
    }
}
