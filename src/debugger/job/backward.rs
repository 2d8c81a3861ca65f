//! Finding the latest earlier step at which a condition triggers.
//!
//! Time only runs forward, so a copy of the machine replays windows of the past, newest first, each twice as long as the
//! one before. In a window with many hits it tries the later half first rather than visit them all.

use super::{Flow, Job, Progress, Seek, StopSearch, Task};
use crate::debugger::{Response, Session, StopReason};
use crate::machine::{Pause, Sample, Snapshot};

/// Hits in one window after which it is split.
const CROWDED: u32 = 8;

pub(in crate::debugger) struct Backward {
    search: StopSearch,
    /// The answer, staying put, if there is no hit. Without it the search ends at step 0.
    if_none: Option<Response>,
    copy: Snapshot,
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
    triggered: Vec<(usize, Sample)>,
}

impl Window {
    fn new(start: u64, end: u64) -> Self {
        Self { start, end, is_entered: false, hits: 0 }
    }
}

impl Backward {
    pub(in crate::debugger) fn new(
        session: &mut Session,
        search: StopSearch,
        if_none: Option<Response>,
    ) -> Self {
        let copy = session.history.restore(|_| false);
        let floor = session.now.step.saturating_sub(1);
        Self {
            search,
            if_none,
            copy,
            floor,
            width: first_width(session),
            window: None,
            postponed: Vec::new(),
            found: None,
        }
    }

    fn scan(&mut self, session: &mut Session, mut window: Window) {
        if !window.is_entered {
            session.history.approach(&mut self.copy, window.start);
            window.is_entered = self.copy.step == window.start;
            if window.is_entered {
                self.search.conditions.prime(self.copy.context());
            }
            return self.window = Some(window);
        }
        let (pause, _) =
            session.history.advance(&mut self.copy, window.end, &mut self.search.conditions, None);
        let step = self.copy.step;
        if let Pause::Triggered(..) = pause {
            self.found = Some(Found { step, triggered: self.search.conditions.triggered().to_vec() });
            self.postponed.clear();
            window.hits += 1;
        }
        if window.hits >= CROWDED && window.end - step > u64::from(CROWDED) {
            let middle = step.midpoint(window.end);
            self.postponed.push(Window::new(step, middle));
            window = Window::new(middle, window.end);
        }
        self.window = (step < window.end && !matches!(pause, Pause::Blocked(_))).then_some(window);
    }

    /// Stops at the hit that was found, or goes on from before it if it is ignored.
    fn arrive(&mut self, session: &mut Session, found: Found) -> Flow {
        if self.copy.step != found.step {
            session.history.approach(&mut self.copy, found.step);
            self.found = Some(found);
            return Flow::Busy;
        }
        let reason = self.search.arrive(session, &found.triggered);
        if reason.is_none() && found.step > 0 {
            (self.floor, self.width) = (found.step - 1, first_width(session));
            return Flow::Busy;
        }
        session.reason = reason.unwrap_or(StopReason::ReachedStart);
        std::mem::swap(&mut session.now, &mut self.copy);
        Flow::MOVED
    }

    fn try_start(&mut self, session: &mut Session) -> Flow {
        let triggers;
        (self.copy, triggers) = session.history.check_start(&mut self.search.conditions);
        if session.now.step > 0 && triggers {
            return self
                .arrive(session, Found { step: 0, triggered: self.search.conditions.triggered().to_vec() });
        }
        self.if_none.take().map_or_else(|| Flow::then(Seek::start()), |response| Flow::Done(Ok(response)))
    }
}

/// Entering a window costs a copy of the state, so a window is worth at least that much.
fn first_width(session: &Session) -> u64 {
    session.history.checkpoints.policy.close_spacing.max(session.machine().footprint() as u64 / 64)
}

impl Job for Backward {
    fn work(&mut self, session: &mut Session) -> Flow {
        if let Some(window) = self.window.take().or_else(|| self.postponed.pop()) {
            self.scan(session, window);
        } else if let Some(found) = self.found.take() {
            return self.arrive(session, found);
        } else if self.floor > 0 {
            let start = self.floor.saturating_sub(self.width);
            self.window = Some(Window::new(start, self.floor));
            (self.floor, self.width) = (start, self.width.saturating_mul(2));
        } else {
            return self.try_start(session);
        }
        Flow::Busy
    }

    fn progress(&self, session: &Session) -> Progress {
        let unsearched = match &self.window {
            Some(window) if window.is_entered => window.start + window.end.saturating_sub(self.copy.step),
            Some(window) => window.end,
            None => self.floor,
        };
        let done = 1.0 - unsearched as f64 / session.now.step.max(1) as f64;
        Progress { task: Task::SearchingBack(self.floor), done: Some(done) }
    }
}
