//! Running to the next stop.

use super::{Job, Outcome, Progress, StopSearch, Task, Work, WorkResult, end_move, finished};
use crate::debugger::scan::{Finding, LoopPolicy, Scan};
use crate::debugger::{Session, StopReason};
use crate::machine::Blocked;
use crate::source::Diagnostic;

pub(in crate::debugger) struct Forward {
    search: StopSearch,
    scan: Scan,
    /// The step at which the move ends if nothing stops it earlier.
    last_step: u64,
    /// The reason to give if the program halts.
    on_halt: StopReason,
}

impl Forward {
    /// The move of `continue`, `next` and the like, which reports the program's warnings.
    pub(in crate::debugger) fn to_stop(session: &Session, search: StopSearch) -> Self {
        let mut forward = Self::new(session, search, u64::MAX);
        forward.scan.collect_warnings();
        forward
    }

    /// Runs to the end, past any stop.
    pub(in crate::debugger) fn to_the_end(session: &Session, on_halt: StopReason) -> Self {
        Self { on_halt, ..Self::new(session, StopSearch::only(None), u64::MAX) }
    }

    /// One of the many short moves of play, which ends by the step `until`. It reports no warnings, since each of those
    /// moves would repeat them.
    pub(in crate::debugger) fn playing(session: &Session, until: u64) -> Self {
        Self::new(session, StopSearch::new(session, None), until)
    }

    fn new(session: &Session, search: StopSearch, until: u64) -> Self {
        let mut scan = Scan::new(search.conditions(), loop_policy(session, until));
        scan.start_at(&session.history, session.now());
        Self {
            search,
            scan,
            last_step: until.min(session.last_step()),
            on_halt: StopReason::Blocked(Blocked::Halted),
        }
    }
}

/// An endless loop ends a move when it is first proved. After that, it ends only a move that nothing else ever would.
fn loop_policy(session: &Session, until: u64) -> LoopPolicy {
    let now = session.step();
    let is_in_reported_loop =
        session.history.cycle_at(now).is_some_and(|cycle| cycle.is_reported && now >= cycle.proof.start());
    if until < u64::MAX {
        LoopPolicy::RunThrough
    } else if !is_in_reported_loop {
        LoopPolicy::EndAtProof
    } else if session.last_step() < u64::MAX {
        LoopPolicy::RunThrough
    } else {
        LoopPolicy::EndWhenQuiet
    }
}

impl Job for Forward {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let reason = match finished!(session.scan_forward(&mut self.scan, self.last_step)) {
            Finding::Stop => match self.search.arrive(session, self.scan.triggered()) {
                Some(reason) => reason,
                None => return Ok(Work::Unfinished),
            },
            Finding::Endless(proof) => StopReason::Endless(proof),
            Finding::Blocked(Blocked::Halted) => self.on_halt.clone(),
            Finding::Blocked(blocked) => StopReason::Blocked(blocked),
            Finding::LastStep => StopReason::Arrived,
        };
        end_move(session, reason)
    }

    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.scan.take_warnings()
    }

    fn progress(&self, session: &Session) -> Progress {
        Progress::through_run(Task::Running, session.step(), session)
    }
}
