//! Searching an endless loop. If a whole lap has had no hit, no lap has, for as long as the conditions stay the same.

use std::ops::RangeInclusive;

use super::{Flow, Sliced, replayed};
use crate::debugger::Session;
use crate::debugger::history::History;
use crate::machine::{Snapshot, StopConditions};

/// Steps of one stretch between changes, from which on the run repeats with this period.
fn loop_at(session: &Session, step: u64) -> Option<(RangeInclusive<u64>, u64)> {
    let last = *session.history.stretch(step).end();
    let proved =
        session.proof.filter(|_| last == u64::MAX).map(|proof| (proof.step - proof.period, proof.period));
    let (start, period) =
        session.history.cycle_at(step).map(|cycle| (cycle.start(), cycle.period())).or(proved)?;
    (start <= step).then_some((start..=last, period))
}

/// Given that no step after `floor` and up to `ceiling` has a hit, a lower floor for which that holds too.
pub(super) fn lower_floor(
    session: &Session,
    conditions: &StopConditions,
    floor: u64,
    ceiling: u64,
) -> Option<u64> {
    let (steps, period) = loop_at(session, floor)?;
    let lap_end = floor.checked_add(period).filter(|end| *end <= ceiling && steps.contains(end))?;
    let is_steady = |from| conditions.steady_until(from).is_some_and(|last| last >= lap_end);
    let (mut low, mut high) = (*steps.start(), floor);
    while low < high {
        let middle = low.midpoint(high);
        if is_steady(middle) { high = middle } else { low = middle + 1 }
    }
    (high < floor).then_some(high)
}

/// The steps without a hit that a forward search has behind it.
pub(super) struct Silence {
    since: u64,
    /// The step that it is skipping to.
    target: Option<u64>,
}

impl Silence {
    pub(super) fn since(step: u64) -> Self {
        Self { since: step, target: None }
    }

    /// The last step up to which there can be no hit, with the period of the loop.
    pub(super) fn end(
        &self,
        session: &Session,
        conditions: &StopConditions,
        step: u64,
    ) -> Option<(u64, u64)> {
        let (steps, period) = loop_at(session, step)?;
        let lap_start =
            step.checked_sub(period).filter(|start| *start >= self.since && steps.contains(start))?;
        Some((conditions.steady_until(lap_start)?.min(*steps.end()), period))
    }

    /// Looks for laps to skip up to `until`, but not to the end of time.
    pub(super) fn plan(&mut self, session: &Session, conditions: &StopConditions, step: u64, until: u64) {
        let end = self.end(session, conditions, step).map(|(end, _)| end.min(until));
        self.target = end.filter(|&end| step < end && end < u64::MAX);
    }

    /// Skips those, in as many slices as it takes.
    pub(super) fn skip(
        &mut self,
        history: &mut History,
        snapshot: &mut Snapshot,
        conditions: &mut StopConditions,
    ) -> Sliced<()> {
        let Some(target) = self.target else { return Ok(()) };
        replayed(history.approach(snapshot, target), snapshot)?;
        if snapshot.step < target {
            return Err(Flow::Busy);
        }
        conditions.prime(snapshot.context(&history.io));
        self.target = None;
        Ok(())
    }
}
