//! Finding the latest earlier step at which a wire trips.
//!
//! Time only runs forward, so a scout replays windows of the past, newest first, each twice as long as the
//! one before. In a window with many hits it tries the later half first rather than visit them all.

use super::{Flow, Hunt, Job, Progress, Seek};
use crate::debug::{Effect, Reason, Session};
use crate::machine::{Events, Moment, Pause, Sample};
use crate::source::{Diagnostic, grouped};

/// Hits in one window after which it is split.
const CROWDED: u32 = 8;

pub(in crate::debug) struct Backward {
    hunt: Hunt,
    /// What to say, staying put, if there is no hit. Without it the search ends at step 0.
    if_none: Option<String>,
    scout: Moment,
    /// No window so far reaches below this step.
    floor: u64,
    width: u64,
    window: Option<Window>,
    /// The earlier halves of split windows, latest last.
    postponed: Vec<Window>,
    found: Option<Found>,
}

/// The steps after `start`, up to and including `end`.
struct Window {
    start: u64,
    end: u64,
    is_entered: bool,
    hits: u32,
}

struct Found {
    step: u64,
    tripped: Vec<(usize, Sample)>,
}

impl Window {
    fn new(start: u64, end: u64) -> Self {
        Self { start, end, is_entered: false, hits: 0 }
    }
}

impl Backward {
    pub(in crate::debug) fn new(session: &mut Session, hunt: Hunt, if_none: Option<String>) -> Self {
        let scout = session.history.restore(|_| false);
        let floor = session.now.step.saturating_sub(1);
        Self {
            hunt,
            if_none,
            scout,
            floor,
            width: first_width(session),
            window: None,
            postponed: Vec::new(),
            found: None,
        }
    }

    fn scan(&mut self, session: &mut Session, mut window: Window) {
        if !window.is_entered {
            session.history.approach(&mut self.scout, window.start);
            window.is_entered = self.scout.step == window.start;
            if window.is_entered {
                self.hunt.wires.prime(self.scout.scene());
            }
            return self.window = Some(window);
        }
        let (pause, _) = session.history.advance(&mut self.scout, window.end, &mut self.hunt.wires, None);
        let step = self.scout.step;
        if let Pause::Tripped(..) = pause {
            self.found = Some(Found { step, tripped: self.hunt.wires.tripped().to_vec() });
            self.postponed.clear();
            window.hits += 1;
        }
        if window.hits >= CROWDED && window.end - step > u64::from(CROWDED) {
            let middle = step.midpoint(window.end);
            self.postponed.push(Window::new(step, middle));
            window = Window::new(middle, window.end);
        }
        self.window = (step < window.end && !matches!(pause, Pause::Stalled(_))).then_some(window);
    }

    /// Stops at the hit that was found, or goes on from before it if it is ignored.
    fn arrive(&mut self, session: &mut Session, found: Found) -> Flow {
        if self.scout.step != found.step {
            session.history.approach(&mut self.scout, found.step);
            self.found = Some(found);
            return Flow::Busy;
        }
        let stopped = self.hunt.arrive(session, &found.tripped);
        if stopped.is_empty() && found.step > 0 {
            (self.floor, self.width) = (found.step - 1, first_width(session));
            return Flow::Busy;
        }
        session.reason = match stopped.is_empty() {
            true => Reason::at_start(),
            false => self.hunt.reason(session, &stopped, self.scout.scene()),
        };
        std::mem::swap(&mut session.now, &mut self.scout);
        Flow::Then(Effect::Moved)
    }

    /// No step led to step 0, so only a wire that looks at the state alone can trip there.
    fn try_start(&mut self, session: &mut Session) -> Flow {
        self.scout = session.history.restore(|_| false);
        self.hunt.wires.prime(self.scout.scene());
        if session.now.step > 0 && self.hunt.wires.check(self.scout.scene(), Events::NONE) {
            return self.arrive(session, Found { step: 0, tripped: self.hunt.wires.tripped().to_vec() });
        }
        Flow::Then(
            self.if_none
                .take()
                .map_or_else(|| Effect::job(Seek::to(0).because(Reason::at_start())), Effect::say),
        )
    }
}

/// Entering a window costs a copy of the state, so a window is worth at least that much.
fn first_width(session: &Session) -> u64 {
    session.history.checkpoints.policy.close_spacing.max(session.machine().footprint() as u64 / 64)
}

impl Job for Backward {
    fn work(&mut self, session: &mut Session) -> Result<Flow, Diagnostic> {
        if let Some(window) = self.window.take().or_else(|| self.postponed.pop()) {
            self.scan(session, window);
        } else if let Some(found) = self.found.take() {
            return Ok(self.arrive(session, found));
        } else if self.floor > 0 {
            let start = self.floor.saturating_sub(self.width);
            self.window = Some(Window::new(start, self.floor));
            (self.floor, self.width) = (start, self.width.saturating_mul(2));
        } else {
            return Ok(self.try_start(session));
        }
        Ok(Flow::Busy)
    }

    fn progress(&self, session: &Session) -> Progress {
        let unsearched = match &self.window {
            Some(window) if window.is_entered => window.start + window.end.saturating_sub(self.scout.step),
            Some(window) => window.end,
            None => self.floor,
        };
        let done = 1.0 - unsearched as f64 / session.now.step.max(1) as f64;
        Progress::new(format!("searching back to step {}", grouped(self.floor)), Some(done))
    }
}
