//! Going back to the previous stop, or to the last change of a value.

use super::{Job, Outcome, PastSearch, Progress, Seek, StopSearch, Work, WorkResult, finished, respond};
use crate::debugger::{Expr, Response, Session, StopReason};
use crate::machine::StopCondition;

pub(in crate::debugger) struct Backward {
    past: PastSearch,
    search: StopSearch,
    /// For `last`, the expression whose change is sought. If it never changed, the present stays where it is. A search
    /// for a stop goes to step 0 instead.
    watched: Option<Expr>,
}

impl Backward {
    pub(in crate::debugger) fn to_stop(session: &mut Session, search: StopSearch) -> Self {
        let past = PastSearch::up_to(session.step().saturating_sub(1), search.conditions(), session);
        Self { past, search, watched: None }
    }

    pub(in crate::debugger) fn to_change(session: &mut Session, expr: Expr) -> Self {
        let search = StopSearch::only(Some(StopCondition::Changes(expr.term.clone())));
        Self { watched: Some(expr), ..Self::to_stop(session, search) }
    }
}

impl Job for Backward {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let found = if session.step() > 0 { finished!(self.past.find(session)) } else { None };
        let reason = match (found, self.watched.take()) {
            (None, Some(expr)) => return respond(Response::NoEarlierChange(expr)),
            (None, None) => return Ok(Work::Done(Outcome::then(Seek::start()))),
            (Some(mut triggered), Some(expr)) => {
                StopReason::LastChange(expr, triggered.swap_remove(0).before)
            }
            (Some(triggered), None) => match self.search.arrive(session, &triggered) {
                Some(reason) => reason,
                None if self.past.copy.step == 0 => StopReason::ReachedStart,
                None => return Ok(Work::Unfinished),
            },
        };
        session.swap_present(&mut self.past.copy, reason);
        respond(Response::Moved)
    }

    fn progress(&self, session: &Session) -> Progress {
        self.past.progress(session)
    }
}
