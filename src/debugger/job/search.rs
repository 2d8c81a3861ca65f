//! What a move is looking for. Both directions count an arrival at a stop by the one rule here.

use crate::debugger::{Hit, Session, StopReason};
use crate::machine::{StopCondition, StopConditions, Triggered};

pub(in crate::debugger) struct StopSearch {
    /// The conditions of the stops, and after them the move's goal, if it has one.
    conditions: Vec<StopCondition>,
    /// The id of each of those stops.
    ids: Vec<u64>,
}

impl StopSearch {
    /// The session's enabled stops, and the `goal` of a move such as `next`.
    pub(in crate::debugger) fn new(session: &Session, goal: Option<StopCondition>) -> Self {
        let mut search = Self::only(None);
        for (id, stop) in session.stops.iter() {
            if let Some(condition) = stop.condition() {
                search.conditions.push(condition);
                search.ids.push(id);
            }
        }
        search.conditions.extend(goal);
        search
    }

    /// The `goal` alone, past any stop.
    pub(in crate::debugger) fn only(goal: Option<StopCondition>) -> Self {
        Self { conditions: goal.into_iter().collect(), ids: Vec::new() }
    }

    pub(in crate::debugger) fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    pub(super) fn conditions(&self) -> StopConditions {
        StopConditions::new(self.conditions.iter().cloned())
    }

    /// Like [`StopSearch::arrive`], for the conditions that trigger at step 0.
    pub(in crate::debugger) fn arrive_at_start(&self, session: &mut Session) -> Option<StopReason> {
        let mut conditions = self.conditions();
        session.history.check_start(&mut conditions);
        self.arrive(session, conditions.triggered())
    }

    /// Counts an arrival at each stop that has `triggered`. If the move ends here, this returns the reason.
    pub(super) fn arrive(&self, session: &mut Session, triggered: &[Triggered]) -> Option<StopReason> {
        let mut hits = Vec::new();
        let mut used_up = Vec::new();
        let mut is_at_goal = false;
        for Triggered { index, before } in triggered {
            let Some(&id) = self.ids.get(*index) else {
                is_at_goal = true;
                continue;
            };
            session.stops.update(id, |stop| {
                if stop.arrive() {
                    hits.push(Hit { id, trigger: stop.trigger.clone(), before: before.clone() });
                    if stop.is_temporary {
                        used_up.push(id);
                    }
                }
            });
        }
        session.stops.remove(&used_up);
        if is_at_goal {
            session.close_search();
        }
        if hits.is_empty() { is_at_goal.then_some(StopReason::Arrived) } else { Some(StopReason::Hit(hits)) }
    }
}
