//! Finding cycles of commands that add the same vector on each lap, and leaping over them.
//!
//! The detector records a visit at each step. When the machine is back at a command, the visits since an earlier arrival
//! there may form a [`Lap`]. After a leap, the record gets the visits of the first and the last of its laps. Every dot
//! product in between lies between those two, so an outer cycle can be leapt by the same rule, to any depth.
//!
//! Recording is slow, so the detector rests when it finds nothing new. Meanwhile it still leaps the laps that it knows.

use rustc_hash::FxHashMap;

use super::dot;
use super::lap::{Lap, LeapContext, Visit};
use super::machine::footprint;
use crate::machine::{Int, Observer};

/// About the most bytes that the record of visits takes, unless the program itself is larger. The known laps may take as
/// many again.
const MOST_BYTES: usize = 4 << 20;
/// About the bytes of one visit, without its vector.
const BYTES_PER_VISIT: usize = 64;
/// A lap with more visits than this is not remembered, since each arrival at its start may examine them all.
const LONGEST_KNOWN_LAP: usize = 64;

/// Each step taken pays for examining this many visits. So searching for a leap never costs much more than stepping.
const EFFORT_PER_STEP: u64 = 8;
/// The search stops while it has examined this many more visits than steps have paid for.
const MOST_UNPAID_EFFORT: u64 = 1 << 14;

/// A full record was worth making if it has led to this many steps for each of its visits.
const WORTHWHILE_STEPS_PER_VISIT: u64 = 32;
/// After one that was not, the detector rests for this many steps for each visit, doubled for each failure in a row.
const REST_PER_VISIT: u64 = 16;
const MOST_DOUBLINGS: u32 = 6;

/// Records a run, finds its cycles, and leaps over their laps.
#[derive(Debug, Default)]
pub(super) struct CycleDetector {
    record: Record,
    /// The step of the run at which the record goes on. At any other, the machine has moved without the detector.
    expected_step: u64,
    /// For each command, the latest short lap that starts there.
    known_laps: Vec<Option<Box<Lap>>>,
    /// About the bytes of all the laps that have been put into `known_laps`.
    known_bytes: usize,
    /// The steps and leaps to wait for before recording again.
    rest: u64,
    /// The full records in a row that were not worth making.
    failures: u32,
    /// If the detector rests because the known laps are doing well: the steps since the last leap.
    steps_since_leap: Option<usize>,
    /// The visits that have been examined, less those that steps have paid for.
    unpaid_effort: u64,
    latest_effort: u64,
}

/// An unbroken stretch of the run.
#[derive(Debug, Default)]
struct Record {
    visits: Vec<Visit>,
    /// For each command, the times that the machine stood there between two steps or leaps.
    arrivals: FxHashMap<usize, Vec<Arrival>>,
    steps: u64,
    /// How many of `steps` the known laps would have leapt without any recording.
    known_steps: u64,
}

#[derive(Clone, Copy, Debug)]
struct Arrival {
    /// The number of visits and of steps that had been recorded before it.
    visits: usize,
    steps: u64,
}

/// A leap that the record has led to.
struct Discovery {
    lap: Lap,
    /// The index of the lap's first visit.
    first_visit: usize,
    laps: u64,
}

/// It is no part of the machine's state, so a copy starts empty.
impl Clone for CycleDetector {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl CycleDetector {
    /// Leaps from the command `pc` if it can, and returns the number of steps leapt. Otherwise it expects the machine to
    /// take one step.
    #[inline(always)]
    pub(super) fn try_leap(
        &mut self,
        pc: usize,
        s: &mut [Int],
        context: &LeapContext<'_>,
        observer: &mut impl Observer,
    ) -> Option<u64> {
        self.latest_effort = 0;
        let LeapContext { code, budget, .. } = context;
        // Every cycle fires, and with `--log` each firing prints.
        if budget.steps_left < 2 || code.logs || pc >= code.commands.len() {
            return None;
        }
        let leapt = if self.rest == 0 {
            self.record_or_leap(pc, s, context, observer)
        } else {
            self.rest -= 1;
            if self.known_laps.is_empty() {
                return None;
            }
            self.leap_known_lap(pc, s, context, observer)
        };
        self.latest_effort = context.effort();
        let paid = leapt.unwrap_or(1).saturating_mul(EFFORT_PER_STEP);
        self.unpaid_effort = (self.unpaid_effort + self.latest_effort).saturating_sub(paid);
        leapt
    }

    /// The effort of the latest call of [`CycleDetector::try_leap`], which is about the number of visits that it examined.
    #[inline(always)]
    pub(super) fn latest_effort(&self) -> u64 {
        self.latest_effort
    }

    fn may_search(&self) -> bool {
        self.unpaid_effort <= MOST_UNPAID_EFFORT
    }

    fn known_lap(&self, pc: usize) -> Option<&Lap> {
        self.known_laps.get(pc)?.as_deref()
    }

    #[inline(never)]
    fn leap_known_lap(
        &mut self,
        pc: usize,
        s: &mut [Int],
        context: &LeapContext<'_>,
        observer: &mut impl Observer,
    ) -> Option<u64> {
        let mut leapt = None;
        if self.may_search()
            && let Some(lap) = self.known_lap(pc)
        {
            context.add_effort(lap.visit_count() as u64);
            if let Some(laps) = lap.longest_leap(s, context) {
                lap.leap(laps, s, observer);
                leapt = Some(laps * lap.steps);
            }
        }
        if let Some(steps) = &mut self.steps_since_leap {
            *steps = if leapt.is_some() { 0 } else { *steps + 1 };
            // After a few rounds of the program without a leap, the machine may be in a new cycle.
            if *steps > 64 + 4 * context.code.commands.len() {
                self.rest = 0;
            }
        }
        leapt
    }

    #[inline(never)]
    fn record_or_leap(
        &mut self,
        pc: usize,
        s: &mut [Int],
        context: &LeapContext<'_>,
        observer: &mut impl Observer,
    ) -> Option<u64> {
        let code = context.code;
        if context.budget.step != self.expected_step {
            self.record.clear();
        }
        let capacity = record_capacity(code.commands.len(), s);
        if self.record.visits.len() > capacity {
            self.judge_full_record(capacity as u64);
            if self.rest > 0 {
                return None;
            }
        }

        let discovery = if self.may_search() { self.record.find_leap(pc, s, context) } else { None };
        self.record.add_arrival(pc);
        let Some(discovery) = discovery else {
            self.record.add_step(pc, s, dot(&code.commands[pc].a, s));
            self.expected_step = context.budget.step + 1;
            return None;
        };
        self.record.add_leap(&discovery);
        let Discovery { lap, laps, .. } = discovery;
        let steps = laps * lap.steps;
        self.expected_step = context.budget.step + steps;

        let was_known = self.known_lap(pc).is_some_and(|known| {
            known.repeats(s, code).is_some_and(|known_laps| known_laps.saturating_mul(known.steps) >= steps)
        });
        lap.leap(laps, s, observer);
        if was_known {
            self.record.known_steps += steps;
        } else {
            self.remember(pc, lap, footprint(s));
        }
        Some(steps)
    }

    /// Clears the record. The detector then rests, unless the record has led to leaps that the known laps would miss.
    fn judge_full_record(&mut self, capacity: u64) {
        let is_worthwhile = |steps: u64| steps > WORTHWHILE_STEPS_PER_VISIT * capacity;
        if is_worthwhile(self.record.steps - self.record.known_steps) {
            self.failures = 0;
        } else {
            self.failures = (self.failures + 1).min(MOST_DOUBLINGS);
            self.rest = (REST_PER_VISIT * capacity) << self.failures;
            self.steps_since_leap = is_worthwhile(self.record.steps).then_some(0);
        }
        self.record.clear();
    }

    /// Makes `lap` the known lap from the command `pc`. `vector_bytes` is the size of the state vector.
    fn remember(&mut self, pc: usize, lap: Lap, vector_bytes: usize) {
        if lap.visit_count() > LONGEST_KNOWN_LAP {
            return;
        }
        // A lap holds three vectors: its change, and the two ends of its spread.
        self.known_bytes += 3 * vector_bytes + BYTES_PER_VISIT * lap.visit_count();
        if self.known_bytes > MOST_BYTES {
            self.known_laps = Vec::new();
            self.known_bytes = 0;
        }
        if self.known_laps.len() <= pc {
            self.known_laps.resize_with(pc + 1, || None);
        }
        self.known_laps[pc] = Some(Box::new(lap));
    }
}

/// The most visits that the record holds, for a program of `command_count` commands with the state vector `s`.
fn record_capacity(command_count: usize, s: &[Int]) -> usize {
    const VISITS_PER_COMMAND: usize = 4;
    let wanted = 1024 + VISITS_PER_COMMAND * command_count;
    // Each command holds two vectors itself. So a record of a few laps through all commands takes memory in proportion
    // to the program, as long as the numbers in `s` are small.
    let bytes_for_program = VISITS_PER_COMMAND * command_count * (size_of_val(s) + BYTES_PER_VISIT);
    let affordable = 16 + MOST_BYTES.max(bytes_for_program) / (footprint(s) + BYTES_PER_VISIT);
    wanted.min(affordable)
}

impl Record {
    /// Looks for a lap that has led from an earlier arrival at `pc` to `s`, and that can be leapt from here.
    ///
    /// It tries the latest arrival, which finds most cycles. Then it tries the latest arrival whose number is a power of
    /// two, as in Brent's method, which finds cycles that pass `pc` several times in a lap.
    fn find_leap(&self, pc: usize, s: &[Int], context: &LeapContext<'_>) -> Option<Discovery> {
        let arrivals = self.arrivals.get(&pc)?;
        let leap_from = |index: usize| {
            let start = arrivals[index];
            let lap = Lap::of(&self.visits[start.visits..], start.steps..self.steps, s, context)?;
            let laps = lap.longest_leap(s, context)?;
            Some(Discovery { lap, first_visit: start.visits, laps })
        };
        let latest = arrivals.len().checked_sub(1)?;
        let power_of_two = (1 << arrivals.len().ilog2()) - 1;
        let discovery = leap_from(latest);
        if discovery.is_none() && power_of_two < latest { leap_from(power_of_two) } else { discovery }
    }

    fn add_arrival(&mut self, pc: usize) {
        self.arrivals.entry(pc).or_default().push(Arrival { visits: self.visits.len(), steps: self.steps });
    }

    fn add_step(&mut self, pc: usize, s: &[Int], product: Int) {
        self.steps += 1;
        self.visits.push(Visit { pc, s: s.into(), product, times: 1, last_step: self.steps });
    }

    /// Adds the visits of the leap's first lap, which also count the laps in between, and those of its last.
    fn add_leap(&mut self, Discovery { lap, first_visit, laps }: &Discovery) {
        let recorded = &self.visits[*first_visit..];
        let first_lap = lap.repeat_visits(recorded, 1, laps - 1);
        let last_lap = lap.repeat_visits(recorded, *laps, 1);
        let visits: Vec<Visit> = first_lap.chain(last_lap).collect();
        self.visits.extend(visits);
        self.steps += laps * lap.steps;
    }

    fn clear(&mut self) {
        self.visits.clear();
        self.arrivals.clear();
        self.steps = 0;
        self.known_steps = 0;
    }
}
