//! Finding the latest step, up to a given one, at which a condition triggers.
//!
//! A machine only runs forward. So a copy of it scans windows of the past, newest first, each twice as long as the one
//! before. In a window with many stops it tries the later half first, instead of passing them all.

use super::{Progress, Task, Work, WorkResult, finished, reach, replay_error};
use crate::debugger::Session;
use crate::debugger::scan::{Finding, LoopPolicy, Scan};
use crate::machine::{Snapshot, StopConditions, Triggered};

/// A window is split once it has had this many stops.
const MOST_STOPS_IN_WINDOW: u64 = 8;
/// Copying this many bytes of state costs about as much as scanning one step.
const BYTES_PER_STEP: u64 = 64;

pub(in crate::debugger) struct PastSearch {
    /// The machine that scans. When [`PastSearch::find`] returns a stop, it stands there.
    pub copy: Snapshot,
    scan: Scan,
    /// The next new window ends at this step.
    floor: u64,
    /// The length of the next new window.
    width: u64,
    window: Option<Window>,
    /// The earlier halves of the windows that were split, latest last.
    postponed: Vec<Window>,
    /// The latest stop found so far: its step, and what triggered there.
    latest_stop: Option<(u64, Vec<Triggered>)>,
}

/// The steps after `start`, up to and including `end`.
struct Window {
    start: u64,
    end: u64,
    /// Whether the copy has reached `start`, and the scan has begun.
    is_entered: bool,
    stops: u64,
}

impl Window {
    fn new(start: u64, end: u64) -> Self {
        Self { start, end, is_entered: false, stops: 0 }
    }
}

impl PastSearch {
    pub(in crate::debugger) fn up_to(step: u64, conditions: StopConditions, session: &mut Session) -> Self {
        Self {
            copy: session.history.start(),
            scan: Scan::new(conditions, LoopPolicy::RunThrough),
            floor: step,
            width: first_window_width(session),
            window: None,
            postponed: Vec::new(),
            latest_stop: None,
        }
    }

    /// Returns what triggered at the latest stop, or `None` if there is no stop. Unless that stop is at step 0, further
    /// calls find the one before it.
    pub(in crate::debugger) fn find(&mut self, session: &mut Session) -> WorkResult<Option<Vec<Triggered>>> {
        if self.window.is_none() {
            self.window = self.postponed.pop();
        }
        if self.window.is_some() {
            finished!(self.scan_window(session));
            self.window = None;
        } else if let Some((step, _)) = self.latest_stop {
            finished!(reach(session, &mut self.copy, step));
            self.floor = step - 1;
            self.width = first_window_width(session);
            return Ok(Work::Done(self.latest_stop.take().map(|(_, triggered)| triggered)));
        } else if self.floor > 0 {
            let start = self.floor.saturating_sub(self.width);
            self.window = Some(Window::new(start, self.floor));
            self.floor = start;
            self.width = self.width.saturating_mul(2);
        } else {
            self.copy = self.scan.check_start(&mut session.history);
            let triggered = self.scan.triggered();
            return Ok(Work::Done((!triggered.is_empty()).then(|| triggered.to_vec())));
        }
        Ok(Work::Unfinished)
    }

    /// Scans the present window to its end.
    fn scan_window(&mut self, session: &mut Session) -> WorkResult<()> {
        let Some(window) = &mut self.window else { return Ok(Work::Done(())) };
        if !window.is_entered {
            finished!(reach(session, &mut self.copy, window.start));
            self.scan.start_at(&session.history, &self.copy);
            window.is_entered = true;
        }
        match finished!(self.scan.advance(&mut session.history, &mut self.copy, window.end)) {
            Finding::Stop => {}
            Finding::LastStep | Finding::Endless(_) => return Ok(Work::Done(())),
            Finding::Blocked(blocked) => return Err(replay_error(&blocked, &self.copy)),
        }

        let step = self.copy.step;
        self.latest_stop = Some((step, self.scan.triggered().to_vec()));
        // They all lie before this stop.
        self.postponed.clear();
        window.stops += 1;
        if window.stops >= MOST_STOPS_IN_WINDOW && window.end - step > MOST_STOPS_IN_WINDOW {
            let middle = step.midpoint(window.end);
            self.postponed.push(Window::new(step, middle));
            *window = Window::new(middle, window.end);
        }
        Ok(Work::Unfinished)
    }

    pub(in crate::debugger) fn progress(&self, session: &Session) -> Progress {
        let unsearched = match &self.window {
            Some(window) if window.is_entered => window.start + window.end.saturating_sub(self.copy.step),
            Some(window) => window.end,
            None => self.floor,
        };
        let done = 1.0 - unsearched as f64 / session.step().max(1) as f64;
        Progress { task: Task::SearchingBack(self.floor), done: Some(done) }
    }
}

/// Entering a window costs a copy of the state. So the first window has at least as many steps as that copy costs.
pub(in crate::debugger) fn first_window_width(session: &Session) -> u64 {
    session
        .history
        .checkpoints
        .policy
        .close_spacing
        .max(session.machine().footprint() as u64 / BYTES_PER_STEP)
}
