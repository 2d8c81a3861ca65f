//! Going back to the previous stop, or to the last change of a value.

use super::{Flow, Job, PastSearch, Progress, Seek, Sliced, StopSearch};
use crate::debugger::{Expr, Response, Session, StopReason};
use crate::machine::StopCondition;

pub(in crate::debugger) struct Backward {
    past: PastSearch,
    search: StopSearch,
    /// What is to have changed. If it never did the present stays, where a search for stops ends at step 0.
    changing: Option<Expr>,
}

impl Backward {
    pub(in crate::debugger) fn to_stop(session: &mut Session, search: StopSearch) -> Self {
        Self { past: PastSearch::up_to(session.now.step.saturating_sub(1), session), search, changing: None }
    }

    pub(in crate::debugger) fn to_change(session: &mut Session, expr: Expr) -> Self {
        let search = StopSearch::only(Some(StopCondition::Changes(expr.term.clone())));
        Self { changing: Some(expr), ..Self::to_stop(session, search) }
    }
}

impl Job for Backward {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        let found = self.past.find(session, &mut self.search.conditions)?.filter(|_| session.now.step > 0);
        session.reason = match (found, self.changing.take()) {
            (None, Some(expr)) => return Ok(Response::NoEarlierChange(expr)),
            (None, None) => return Err(Flow::then(Seek::start())),
            (Some(mut triggered), Some(expr)) => StopReason::LastChange(expr, triggered.swap_remove(0).1),
            (Some(triggered), None) => match self.search.arrive(session, &triggered) {
                None if self.past.copy.step > 0 => return Err(Flow::Busy),
                reason => reason.unwrap_or(StopReason::ReachedStart),
            },
        };
        std::mem::swap(&mut session.now, &mut self.past.copy);
        Ok(Response::Moved)
    }

    fn progress(&self, session: &Session) -> Progress {
        self.past.progress(session)
    }
}
