//! Play mode, which takes steps at a steady rate, from one a second up to full speed.

use std::time::{Duration, Instant};

use crate::source::grouped;

/// The rates to choose from, in steps a second.
const RATES: [u32; 11] = [1, 2, 4, 8, 15, 30, 100, 1_000, 10_000, 100_000, 1_000_000];
/// The speed level that stands for running as fast as possible.
const FULL_SPEED: usize = RATES.len();
const DEFAULT_LEVEL: usize = 2;
/// The most lost time that play mode makes up for by taking extra steps.
const MAX_CATCH_UP: Duration = Duration::from_millis(100);

/// The timer of play mode.
pub(super) struct Player {
    /// An index into [`RATES`], or [`FULL_SPEED`].
    level: usize,
    /// When the next step is due. It is `None` while paused.
    next_step_at: Option<Instant>,
}

impl Default for Player {
    fn default() -> Self {
        Self { level: DEFAULT_LEVEL, next_step_at: None }
    }
}

impl Player {
    pub(super) fn is_playing(&self) -> bool {
        self.next_step_at.is_some()
    }

    pub(super) fn start(&mut self, now: Instant) {
        self.next_step_at = Some(now);
    }

    pub(super) fn pause(&mut self) {
        self.next_step_at = None;
    }

    /// Raises the speed by `levels`, or lowers it if `levels` is negative.
    pub(super) fn change_speed(&mut self, levels: i8, now: Instant) {
        self.level = self.level.saturating_add_signed(levels.into()).min(FULL_SPEED);
        // A higher speed takes effect at once, without waiting out the old interval.
        let latest = now + self.interval().unwrap_or_default();
        self.next_step_at = self.next_step_at.map(|due| due.min(latest));
    }

    /// Returns the speed in words, such as `30/s`.
    pub(super) fn speed_label(&self) -> String {
        match RATES.get(self.level) {
            Some(&rate) => format!("{}/s", grouped(rate.into())),
            None => "full speed".into(),
        }
    }

    /// Returns the time from one step to the next. It is `None` while paused and at full speed.
    pub(super) fn interval(&self) -> Option<Duration> {
        let rate = *RATES.get(self.level)?;
        self.is_playing().then(|| Duration::from_secs(1) / rate)
    }

    pub(super) fn time_to_next_step(&self, now: Instant) -> Option<Duration> {
        self.next_step_at.map(|due| due.saturating_duration_since(now))
    }

    /// Returns how many steps are due at `now`, if any, and schedules the step after them.
    pub(super) fn take_due_steps(&mut self, now: Instant) -> Option<u64> {
        let lateness = now.checked_duration_since(self.next_step_at?)?.min(MAX_CATCH_UP);
        let Some(interval) = self.interval() else { return Some(u64::MAX) };
        let steps = lateness.div_duration_f64(interval) as u32 + 1;
        self.next_step_at = Some(now + (interval * steps).saturating_sub(lateness));
        Some(steps.into())
    }
}
