//! What a search through time is looking for. Both directions judge an arrival by this one rule.

use crate::debugger::{Hit, Session, StopReason};
use crate::machine::{Sample, StopCondition, StopConditions};

pub(in crate::debugger) struct StopSearch {
    pub(super) conditions: StopConditions,
    /// The stop of each condition. A condition beyond these is the goal.
    ids: Vec<u64>,
}

impl StopSearch {
    /// The session's stops, and the goal of a move that ends by itself.
    pub(in crate::debugger) fn new(session: &Session, goal: Option<StopCondition>) -> Self {
        let (ids, conditions): (Vec<_>, Vec<_>) =
            session.stops.iter().filter_map(|(id, stop)| Some((id, stop.condition()?))).unzip();
        Self { conditions: StopConditions::new(conditions.into_iter().chain(goal)), ids }
    }

    /// A goal alone, past any stop.
    pub(in crate::debugger) fn only(goal: Option<StopCondition>) -> Self {
        Self { conditions: StopConditions::new(goal), ids: Vec::new() }
    }

    pub(in crate::debugger) fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    pub(in crate::debugger) fn arrive_at_start(mut self, session: &mut Session) -> Option<StopReason> {
        session.history.check_start(&mut self.conditions);
        self.arrive(session, self.conditions.triggered())
    }

    /// Counts an arrival for each condition that triggered, and gives the reason if any of them ends the search.
    pub(super) fn arrive(&self, session: &mut Session, triggered: &[(usize, Sample)]) -> Option<StopReason> {
        let (mut hits, mut is_at_goal) = (Vec::new(), false);
        for (condition, before) in triggered {
            let Some(&id) = self.ids.get(*condition) else {
                (is_at_goal, session.last_move.1) = (true, None);
                continue;
            };
            session.stops.update(id, |stop| {
                hits.extend(stop.arrive().then(|| Hit {
                    id,
                    trigger: stop.trigger.clone(),
                    before: before.clone(),
                }));
            });
        }
        let is_spent = |id: &u64| session.stops.get(*id).is_some_and(|stop| stop.is_temporary);
        let spent: Vec<_> = hits.iter().map(|hit| hit.id).filter(is_spent).collect();
        session.stops.remove(&spent);
        if hits.is_empty() { is_at_goal.then_some(StopReason::Arrived) } else { Some(StopReason::Hit(hits)) }
    }
}
