//! Where values came from.
//!
//! A [`Subject`] becomes a [`Question`]: some values, at a moment of the run. Each is traced back to its origin in the
//! way that its field's [`Lineage`](crate::machine::Lineage) calls for. To explain it is to ask the same of the operands there.

mod explain;
mod flow;
mod in_place;
mod origin;
mod subject;
mod sum;

pub(super) use explain::Explain;
pub(crate) use explain::{BitGroup, Node};
pub(super) use origin::SeekOrigin;
pub(crate) use subject::Subject;

use super::Session;
use super::job::{Flow, Sliced, reach};
use crate::machine::{DynMachine, Int, Lineage, Slot, Snapshot};

/// A value, and where it is kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub slot: Slot,
    pub value: Int,
    /// Those of its bits that are asked about, if its bits have origins of their own.
    pub bits: u8,
}

impl Operand {
    pub(crate) fn whole(slot: Slot, value: impl Into<Int>) -> Self {
        Self { slot, value: value.into(), bits: u8::MAX }
    }

    pub(crate) fn read(machine: &dyn DynMachine, field: usize, index: usize) -> Option<Self> {
        let slot = machine.slot(field, index);
        // A name such as `top` can have a value while the place that it stands for has none.
        machine
            .read(field, index)
            .and(machine.read(slot.field, slot.index))
            .map(|value| Self::whole(slot, value))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Question {
    moment: Moment,
    /// All of one kind: either steps can move them, or they cannot.
    operands: Vec<Operand>,
}

/// A point in the run, finer than a step.
#[derive(Clone, Copy, Debug)]
struct Moment {
    step: u64,
    /// How many of the history's changes have been made.
    changes: usize,
    /// The steps that the code of the next change has taken.
    exec_steps: u64,
}

/// What made a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Origin {
    pub step: u64,
    pub maker: Maker,
}

/// In the order in which they act at one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Maker {
    Start,
    Instruction,
    /// An index into the session's changes.
    Change(usize),
}

impl Origin {
    const START: Self = Self { step: 0, maker: Maker::Start };

    fn of_change(session: &Session, index: usize) -> Self {
        Self { step: session.changes()[index].step, maker: Maker::Change(index) }
    }
}

impl Moment {
    /// With the step's changes made.
    fn at(step: u64, session: &Session) -> Self {
        Self { step, changes: session.history.changes_by(step), exec_steps: 0 }
    }

    /// The state at this moment, but for the code that is under way. `copy` is left at the step before.
    fn state(self, session: &mut Session, copy: &mut Snapshot) -> Sliced<Snapshot> {
        reach(session, copy, self.step.saturating_sub(1))?;
        let history = &mut session.history;
        let mut state =
            history.unchanged(self.step, copy).map_err(|blocked| Flow::blocked(&blocked, copy))?;
        (history.changes_at(self.step).start..self.changes)
            .for_each(|index| history.replay_change(&mut state, index));
        Ok(state)
    }

    /// Step 0 of the code that the next change runs.
    fn exec_start(self, session: &mut Session, copy: &mut Snapshot) -> Sliced<Snapshot> {
        let state = self.state(session, copy)?;
        session.changes()[self.changes]
            .edit
            .fork(&state)
            .map_err(|error| Flow::failed(super::RequestError::Refused(error)))
    }
}

impl Question {
    fn lineage(&self, session: &Session) -> Lineage {
        self.operands.first().map_or(Lineage::Whole, |operand| lineage(session, operand.slot))
    }
}

fn lineage(session: &Session, slot: Slot) -> Lineage {
    session.machine().names().get(slot.field).map_or(Lineage::Control, |name| name.lineage)
}
