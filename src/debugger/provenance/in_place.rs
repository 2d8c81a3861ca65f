//! The origin of values that never move: the last step that changed one, or the last change that set one.

use super::{Maker, Moment, Origin, Question};
use crate::debugger::Session;
use crate::debugger::job::{Flow, PastSearch, Progress, Sliced, Task};
use crate::machine::{Binary, Formula, Int, Slot, Snapshot, StopCondition, StopConditions, Term};

pub(super) struct InPlaceSearch {
    slots: Vec<Slot>,
    /// The moment whose own step and changes are to be looked at next.
    moment: Moment,
    /// The search for an earlier such moment, while it is under way.
    past: Option<(Box<PastSearch>, StopConditions)>,
}

impl InPlaceSearch {
    pub(super) fn new(question: &Question) -> Self {
        Self {
            slots: question.operands.iter().map(|operand| operand.slot).collect(),
            moment: question.moment,
            past: None,
        }
    }

    pub(super) fn find(&mut self, session: &mut Session, copy: &mut Snapshot) -> Sliced<Origin> {
        if let Some((past, conditions)) = &mut self.past {
            if past.find(session, conditions)?.is_none() {
                return Ok(Origin::START);
            }
            (self.moment, self.past) = (Moment::at(past.copy.step, session), None);
        }
        let step = self.moment.step;
        match self.maker(session, copy)? {
            Some(maker) => return Ok(Origin { step, maker }),
            None if step == 0 => return Ok(Origin::START),
            None => {
                self.past = Some((Box::new(PastSearch::up_to(step - 1, session)), self.conditions(session)))
            }
        }
        Err(Flow::Busy)
    }

    /// What last made one of the values at the moment's own step.
    fn maker(&self, session: &mut Session, copy: &mut Snapshot) -> Sliced<Option<Maker>> {
        let values = |state: &Snapshot| -> Vec<Option<Int>> {
            self.slots.iter().map(|slot| state.machine.read(slot.field, slot.index)).collect()
        };
        let first = session.history.changes_at(self.moment.step).start;
        let mut state = Moment { changes: first, ..self.moment }.state(session, copy)?;
        let mut maker =
            (self.moment.step > 0 && values(&state) != values(copy)).then_some(Maker::Instruction);
        for index in first..self.moment.changes {
            let before = values(&state);
            session.history.replay_change(&mut state, index);
            if values(&state) != before || self.slots.iter().any(|&slot| session.changes()[index].sets(slot))
            {
                maker = Some(Maker::Change(index));
            }
        }
        Ok(maker)
    }

    /// A change that sets a value to what it was shows in no state, so its step is sought too.
    fn conditions(&self, session: &Session) -> StopConditions {
        let changes = |slot: &Slot| {
            StopCondition::Changes(Term::Number(Formula::Read { field: slot.field, index: slot.index }))
        };
        let earlier = &session.changes()[..session.history.changes_at(self.moment.step).start];
        let set = earlier.iter().rfind(|change| self.slots.iter().any(|&slot| change.sets(slot)));
        let is_step = |step: u64| {
            Formula::Chain(Box::new(Formula::Step), vec![(Binary::Equal, Formula::Constant(step.into()))])
        };
        StopConditions::new(
            self.slots
                .iter()
                .map(changes)
                .chain(set.map(|change| StopCondition::Holds(is_step(change.step)))),
        )
    }

    pub(super) fn progress(&self, session: &Session) -> Progress {
        let here = Progress { task: Task::SearchingBack(self.moment.step), done: None };
        self.past.as_ref().map_or(here, |(past, _)| past.progress(session))
    }
}
