//! The origin of values that never move: the last step that changed one, or the last change that set one.

use super::{Maker, Moment, Origin, Question};
use crate::debugger::job::{PastSearch, Progress, Task, Work, WorkResult, finished};
use crate::debugger::{Change, Session};
use crate::machine::{Binary, Formula, Int, Slot, Snapshot, StopCondition, StopConditions, Term};

pub(super) struct InPlaceSearch {
    slots: Vec<Slot>,
    /// The moment whose step and changes are examined next.
    moment: Moment,
    /// The search for an earlier step that touched one of the values, while it runs.
    past: Option<Box<PastSearch>>,
}

impl InPlaceSearch {
    pub(super) fn new(question: &Question) -> Self {
        Self {
            slots: question.operands.iter().map(|operand| operand.slot).collect(),
            moment: question.moment,
            past: None,
        }
    }

    pub(super) fn find(&mut self, session: &mut Session, copy: &mut Snapshot) -> WorkResult<Origin> {
        if let Some(past) = &mut self.past {
            if finished!(past.find(session)).is_none() {
                return Ok(Work::Done(Origin::START));
            }
            self.moment = Moment::at(past.copy.step, session);
            self.past = None;
        }
        let step = self.moment.step;
        if let Some(maker) = finished!(self.maker(session, copy)) {
            return Ok(Work::Done(Origin { step, maker }));
        }
        if step == 0 {
            return Ok(Work::Done(Origin::START));
        }
        self.past = Some(Box::new(PastSearch::up_to(step - 1, self.conditions(session), session)));
        Ok(Work::Unfinished)
    }

    /// The last thing within the moment's own step that made one of the values, if anything did.
    fn maker(&self, session: &mut Session, copy: &mut Snapshot) -> WorkResult<Option<Maker>> {
        let values = |state: &Snapshot| -> Vec<Option<Int>> {
            self.slots.iter().map(|slot| state.machine.read(slot.field, slot.index)).collect()
        };
        let first_change = session.history.changes_at(self.moment.step).start;
        let mut state = finished!(Moment { changes: first_change, ..self.moment }.state(session, copy));
        let mut maker = None;
        if self.moment.step > 0 && values(&state) != values(copy) {
            maker = Some(Maker::Instruction);
        }
        for index in first_change..self.moment.changes {
            let before = values(&state);
            session.history.replay_change(&mut state, index);
            if values(&state) != before || self.is_set_by(&session.changes()[index]) {
                maker = Some(Maker::Change(index));
            }
        }
        Ok(Work::Done(maker))
    }

    fn is_set_by(&self, change: &Change) -> bool {
        self.slots.iter().any(|&slot| change.sets(slot))
    }

    /// Conditions that trigger at the earlier steps that may have made one of the values.
    fn conditions(&self, session: &Session) -> StopConditions {
        let mut conditions = Vec::new();
        for slot in &self.slots {
            let value = Formula::Read { field: slot.field, index: slot.index };
            conditions.push(StopCondition::Changes(Term::Number(value)));
        }
        // The user may have set a value to what it was already. No watch sees that, so its step is sought by number.
        let earlier_changes = &session.changes()[..session.history.changes_at(self.moment.step).start];
        if let Some(change) = earlier_changes.iter().rfind(|change| self.is_set_by(change)) {
            let comparison = (Binary::Equal, Formula::Constant(change.step.into()));
            conditions.push(StopCondition::Holds(Formula::Chain(Box::new(Formula::Step), vec![comparison])));
        }
        StopConditions::new(conditions)
    }

    pub(super) fn progress(&self, session: &Session) -> Progress {
        let here = Progress { task: Task::SearchingBack(self.moment.step), done: None };
        self.past.as_ref().map_or(here, |past| past.progress(session))
    }
}
