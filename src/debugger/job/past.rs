//! Finding the latest step, up to some step, at which a condition triggers.
//!
//! Time only runs forward, so a copy of the machine replays windows of the past, newest first, each twice as long as the
//! one before. In a window with many hits it tries the later half first rather than visit them all.

use super::silence::lower_floor;
use super::{Flow, Progress, Sliced, Task, reach};
use crate::debugger::Session;
use crate::machine::{Pause, Sample, Snapshot, StopConditions};

/// Hits in one window after which it is split.
const CROWDED: u32 = 8;

pub(in crate::debugger) struct PastSearch {
    /// It stands at a hit once that is given out.
    pub copy: Snapshot,
    /// No window so far reaches below this step.
    floor: u64,
    /// No step above the floor and up to this one has a hit.
    silent_from: u64,
    width: u64,
    window: Option<Window>,
    /// The earlier halves of split windows, latest last.
    postponed: Vec<Window>,
    found: Option<(u64, Triggered)>,
}

/// As [`StopConditions::triggered`] gives them.
type Triggered = Vec<(usize, Sample)>;

/// The steps after `start`, up to and including `end`.
struct Window {
    start: u64,
    end: u64,
    is_entered: bool,
    hits: u32,
}

impl Window {
    fn new(start: u64, end: u64) -> Self {
        Self { start, end, is_entered: false, hits: 0 }
    }
}

impl PastSearch {
    pub(in crate::debugger) fn up_to(step: u64, session: &mut Session) -> Self {
        let (copy, width) = (session.history.restore(|_| false), first_width(session));
        Self { copy, floor: step, silent_from: step, width, window: None, postponed: Vec::new(), found: None }
    }

    /// Gives what triggered at the latest hit, if there is one. Unless that is at step 0, the next call goes on before it.
    pub(in crate::debugger) fn find(
        &mut self,
        session: &mut Session,
        conditions: &mut StopConditions,
    ) -> Sliced<Option<Triggered>> {
        if let Some(window) = self.window.take().or_else(|| self.postponed.pop()) {
            self.scan(session, conditions, window)?;
        } else if let Some((step, _)) = self.found {
            reach(session, &mut self.copy, step)?;
            (self.floor, self.silent_from, self.width) = (step - 1, step - 1, first_width(session));
            return Ok(self.found.take().map(|(_, triggered)| triggered));
        } else if self.floor > 0 {
            if let Some(floor) = lower_floor(session, conditions, self.floor, self.silent_from) {
                (self.floor, self.width) = (floor, first_width(session));
                return Err(Flow::Busy);
            }
            let start = self.floor.saturating_sub(self.width);
            self.window = Some(Window::new(start, self.floor));
            (self.floor, self.width) = (start, self.width.saturating_mul(2));
        } else {
            let triggers;
            (self.copy, triggers) = session.history.check_start(conditions);
            return Ok(triggers.then(|| conditions.triggered().to_vec()));
        }
        Err(Flow::Busy)
    }

    fn scan(&mut self, session: &mut Session, conditions: &mut StopConditions, window: Window) -> Sliced<()> {
        let window = self.window.insert(window);
        if !window.is_entered {
            reach(session, &mut self.copy, window.start)?;
            conditions.prime(self.copy.context(&session.history.io));
            window.is_entered = true;
            return Ok(());
        }
        let (pause, _) = session.history.advance(&mut self.copy, window.end, conditions, None);
        let step = self.copy.step;
        if let Pause::Triggered(..) = pause {
            self.found = Some((step, conditions.triggered().to_vec()));
            self.postponed.clear();
            window.hits += 1;
        }
        if window.hits >= CROWDED && window.end - step > u64::from(CROWDED) {
            let middle = step.midpoint(window.end);
            self.postponed.push(Window::new(step, middle));
            *window = Window::new(middle, window.end);
        }
        self.window.take_if(|window| step >= window.end || matches!(pause, Pause::Blocked(_)));
        Ok(())
    }

    pub(in crate::debugger) fn progress(&self, session: &Session) -> Progress {
        let unsearched = match &self.window {
            Some(window) if window.is_entered => window.start + window.end.saturating_sub(self.copy.step),
            Some(window) => window.end,
            None => self.floor,
        };
        let done = 1.0 - unsearched as f64 / session.now.step.max(1) as f64;
        Progress { task: Task::SearchingBack(self.floor), done: Some(done) }
    }
}

/// Entering a window costs a copy of the state, so a window is worth at least that much.
pub(in crate::debugger) fn first_width(session: &Session) -> u64 {
    session.history.checkpoints.policy.close_spacing.max(session.machine().footprint() as u64 / 64)
}
