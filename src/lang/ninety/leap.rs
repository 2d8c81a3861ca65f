//! Finding cycles of commands that add the same vector on each lap, and leaping over them.
//!
//! The detector records a visit at each step. When the machine is back at a command, the visits since an earlier arrival
//! there may be a [`Lap`]. A leap leaves the visits of its first and last laps. Every product in between lies between
//! those two, so a larger cycle around the leap can be leapt by the same rule, to any depth.
//!
//! Recording is slow, so the detector rests when it finds nothing new. The laps that it knows are leapt meanwhile.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::code::Code;
use super::lap::{Lap, Visit};
use super::machine::footprint;
use crate::machine::{Int, Observer, StepPolicy};

/// About the most memory that the visits take, and again the known laps.
const VISIT_BYTES: usize = 4 << 20;
/// A lap of more visits is not kept, since each arrival at its start may examine them all.
const LONGEST_KNOWN: usize = 64;

/// The visits that may be examined for each step taken, so that trying to leap never costs much more than stepping.
const EFFORT_PER_STEP: u64 = 8;
/// The visits that may be examined in advance of that.
const CREDIT: u64 = 1 << 14;

/// A cache, not state: a copy starts afresh.
#[derive(Debug, Default)]
pub(super) struct CycleDetector {
    visits: Vec<Visit>,
    /// For each command, the visits at which the machine really stood there, with the step count then.
    arrivals: FxHashMap<usize, Vec<(usize, u64)>>,
    steps: u64,
    /// Those of the steps that the known laps would have leapt.
    known_steps: u64,
    /// For each command, the last short lap from there.
    known: Vec<Option<Box<Lap>>>,
    known_bytes: usize,
    /// The advances that it is still to rest for, which are ever more while it finds nothing new.
    rest: u64,
    failures: u32,
    /// While it rests because the known laps have done well: the steps since the last of them.
    since_leap: Option<usize>,
    /// The visits that it has examined beyond what the steps taken have paid for.
    debt: u64,
}

impl Clone for CycleDetector {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl CycleDetector {
    /// Leaps if it can, and gives the steps leapt; if not, the caller must take exactly one step. `effort` counts the
    /// visits that it examines.
    #[inline(always)]
    pub(super) fn try_leap(
        &mut self,
        code: &Code,
        at: (usize, &mut [Int]),
        policy: &impl StepPolicy,
        observer: &mut impl Observer,
        effort: &Cell<u64>,
    ) -> Option<u64> {
        // Every cycle fires, and each firing must be logged.
        if policy.room() < 2 || code.logs {
            if !self.visits.is_empty() {
                self.forget();
            }
            return None;
        }
        let steps = if self.rest == 0 {
            self.record(code, at, policy, observer, effort)
        } else {
            self.rest -= 1;
            if self.known.is_empty() {
                return None;
            }
            self.leap_known(code, at, policy, observer, effort)
        };
        self.debt =
            (self.debt + effort.get()).saturating_sub(steps.unwrap_or(1).saturating_mul(EFFORT_PER_STEP));
        steps
    }

    #[inline(never)]
    fn leap_known(
        &mut self,
        code: &Code,
        (pc, s): (usize, &mut [Int]),
        policy: &impl StepPolicy,
        observer: &mut impl Observer,
        effort: &Cell<u64>,
    ) -> Option<u64> {
        let lap = self.known.get(pc).and_then(Option::as_deref).filter(|_| self.debt <= CREDIT);
        let steps = lap.and_then(|lap| {
            effort.set(lap.len() as u64);
            let laps = lap.longest_leap(s, code, policy, effort)?;
            lap.leap(laps, s, observer);
            Some(laps * lap.steps)
        });
        if let Some(since_leap) = &mut self.since_leap {
            *since_leap = if steps.is_some() { 0 } else { *since_leap + 1 };
            // The machine may be in a new cycle.
            if *since_leap > 64 + 4 * code.commands.len() {
                self.rest = 0;
            }
        }
        steps
    }

    #[inline(never)]
    fn record(
        &mut self,
        code: &Code,
        (pc, s): (usize, &mut [Int]),
        policy: &impl StepPolicy,
        observer: &mut impl Observer,
        effort: &Cell<u64>,
    ) -> Option<u64> {
        let capacity = (1024 + 4 * code.commands.len()).min(16 + VISIT_BYTES / (footprint(s) + 64));
        if self.visits.len() > capacity {
            self.take_stock(capacity as u64);
            if self.rest > 0 {
                return None;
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
        let leap = starts.find_map(|&(first, steps)| {
            let lap = Lap::of(&self.visits[first..], [steps, self.steps], s, code, effort)?;
            Some((first, lap.longest_leap(s, code, policy, effort)?, lap))
        });

        self.arrivals.entry(pc).or_default().push((self.visits.len(), self.steps));
        let Some((first, laps, lap)) = leap else {
            self.steps += 1;
            let product = super::dot(&code.commands[pc].a, s);
            self.visits.push(Visit { pc, s: s.into(), product, times: 1, last: self.steps });
            return None;
        };
        let (steps, visits) = (laps * lap.steps, &self.visits[first..]);
        let visits: Vec<_> =
            lap.visits_again(visits, 1, laps - 1).chain(lap.visits_again(visits, laps, 1)).collect();
        self.visits.extend(visits);
        self.steps += steps;

        let known = self.known.get(pc).and_then(Option::as_deref);
        let is_known = known.is_some_and(|known| {
            known.repeats(s, code).is_some_and(|laps| laps.saturating_mul(known.steps) >= steps)
        });
        lap.leap(laps, s, observer);
        if is_known {
            self.known_steps += steps
        } else {
            self.keep(pc, lap, footprint(s))
        }
        Some(steps)
    }

    /// Forgets the visits, and rests unless they have led to leaps that the known laps would have missed.
    fn take_stock(&mut self, capacity: u64) {
        let is_much = |steps: u64| steps > 32 * capacity;
        if is_much(self.steps - self.known_steps) {
            self.failures = 0;
        } else {
            self.failures = (self.failures + 1).min(6);
            (self.rest, self.since_leap) =
                ((16 * capacity) << self.failures, is_much(self.steps).then_some(0));
        }
        self.forget();
    }

    fn keep(&mut self, pc: usize, lap: Lap, footprint: usize) {
        if lap.len() > LONGEST_KNOWN {
            return;
        }
        self.known_bytes += 3 * footprint + 64 * lap.len();
        if self.known_bytes > VISIT_BYTES {
            (self.known, self.known_bytes) = (Vec::new(), 0);
        }
        self.known.resize_with(self.known.len().max(pc + 1), || None);
        self.known[pc] = Some(Box::new(lap));
    }

    fn forget(&mut self) {
        self.visits.clear();
        self.arrivals.clear();
        (self.steps, self.known_steps) = (0, 0);
    }
}
