//! Strides: what the step keys take. A stride is one step, or a whole stretch of padding.

use super::{Job, Outcome, Progress, Seek, Work, WorkResult, finished, reach};
use crate::debugger::Session;
use crate::machine::Snapshot;

/// A shorter stretch of padding is crossed step by step.
const SHORTEST_STRETCH: u64 = 4;

/// The step at which a forward stride from the present ends. It never passes a change that the user has made.
pub(in crate::debugger) fn end_of_stride(session: &Session) -> u64 {
    let now = session.step();
    let next_change = session.history.stretch(now).end().saturating_add(1);
    let padding = session.machine().padding_ahead().min(next_change - now);
    now.saturating_add(if padding >= SHORTEST_STRETCH { padding } else { 1 })
}

/// A backward stride over padding.
pub(in crate::debugger) struct StrideBack {
    /// A copy of the machine, which goes to `earliest` to see whether the padding really starts there.
    copy: Snapshot,
    earliest: u64,
}

impl StrideBack {
    pub(in crate::debugger) fn start(session: &mut Session) -> Outcome {
        let now = session.step();
        let last_change = *session.history.stretch(now).start();
        let padding = session.machine().padding_behind().min(now - last_change);
        if padding < SHORTEST_STRETCH {
            return Outcome::then(Seek::to(now.saturating_sub(1)));
        }
        let earliest = now - padding;
        let copy = session.history.restore(|checkpoint| checkpoint.step <= earliest);
        Outcome::then(Self { copy, earliest })
    }
}

impl Job for StrideBack {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        finished!(reach(session, &mut self.copy, self.earliest));
        let now = session.step();
        let was_jump = self.copy.machine.padding_ahead() == 0;
        let start = self.earliest + u64::from(was_jump);
        let target = if now - start >= SHORTEST_STRETCH { start } else { now - 1 };
        Ok(Work::Done(Outcome::then(Seek::to(target))))
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress::seeking(self.earliest)
    }
}
