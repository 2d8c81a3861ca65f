//! Play mode: steps at a steady rate, from one a second up to full speed.

use std::time::{Duration, Instant};

use crate::source::grouped;

/// Steps a second. One notch beyond the last is full speed.
const RATES: [u32; 11] = [1, 2, 4, 8, 15, 30, 100, 1_000, 10_000, 100_000, 1_000_000];

pub(super) struct Player {
    notch: usize,
    /// When the next step is due, while playing.
    due: Option<Instant>,
}

impl Default for Player {
    fn default() -> Self {
        Self { notch: 2, due: None }
    }
}

impl Player {
    pub(super) fn is_playing(&self) -> bool {
        self.due.is_some()
    }

    pub(super) fn start(&mut self, now: Instant) {
        self.due = Some(now);
    }

    pub(super) fn pause(&mut self) {
        self.due = None;
    }

    pub(super) fn shift(&mut self, notches: i8, now: Instant) {
        self.notch = self.notch.saturating_add_signed(notches.into()).min(RATES.len());
        self.due = self.due.map(|due| due.min(now + self.interval().unwrap_or_default()));
    }

    pub(super) fn speed(&self) -> String {
        RATES.get(self.notch).map_or("full speed".into(), |&rate| format!("{}/s", grouped(rate.into())))
    }

    /// The time from one step to the next, while playing at a set rate.
    pub(super) fn interval(&self) -> Option<Duration> {
        RATES.get(self.notch).filter(|_| self.is_playing()).map(|&rate| Duration::from_secs(1) / rate)
    }

    pub(super) fn wait(&self, now: Instant) -> Option<Duration> {
        self.due.map(|due| due.saturating_duration_since(now))
    }

    /// The steps to take now. Time lost to a pause is not made up.
    pub(super) fn steps_due(&mut self, now: Instant) -> Option<u64> {
        const MOST_BEHIND: Duration = Duration::from_millis(100);
        let late = now.checked_duration_since(self.due?)?.min(MOST_BEHIND);
        let Some(interval) = self.interval() else { return Some(u64::MAX) };
        let steps = late.div_duration_f64(interval) as u32 + 1;
        self.due = Some(now + (interval * steps).saturating_sub(late));
        Some(steps.into())
    }
}
