//! Where values came from.
//!
//! A [`Subject`] becomes a [`Question`]: some values, at a moment of the run. Each value is traced back to its
//! [`Origin`], by the search that suits its field's [`Lineage`]. An explanation then asks the same question about the
//! operands of the step that made the value.

mod explain;
mod flow;
mod in_place;
mod origin;
mod subject;
mod sum;

pub(super) use explain::Explain;
pub(crate) use explain::{BitGroup, ExplanationNode};
pub(super) use origin::SeekOrigin;
pub(crate) use subject::Subject;

use super::job::{Work, WorkResult, finished, reach, replay_error};
use super::{RequestError, Session};
use crate::machine::{DynMachine, Int, Lineage, Slot, Snapshot};

/// A value, and where it is kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub slot: Slot,
    pub value: Int,
    /// A mask of the bits that are asked about. It matters only in a field whose bits each have their own origin.
    pub bits: u8,
}

impl Operand {
    pub(crate) fn whole(slot: Slot, value: impl Into<Int>) -> Self {
        Self { slot, value: value.into(), bits: u8::MAX }
    }

    pub(crate) fn read(machine: &dyn DynMachine, field: usize, index: usize) -> Option<Self> {
        let slot = machine.slot(field, index);
        // Both have to exist: a name such as `top` can be 0 even when the stack has no item that it could stand for.
        machine.read(field, index)?;
        Some(Self::whole(slot, machine.read(slot.field, slot.index)?))
    }
}

/// Values whose origins are sought, as they were at a moment.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    moment: Moment,
    /// One kind of search suits them all: either steps can move each of them, or steps can move none.
    operands: Vec<Operand>,
}

/// A point in the run, finer than a step.
#[derive(Clone, Copy, Debug)]
struct Moment {
    step: u64,
    /// How many of the history's changes have been made.
    changes: usize,
    /// If the next change is an `exec`, the number of steps that its code has taken.
    exec_steps: u64,
}

/// When a value was made, and by what.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Origin {
    pub step: u64,
    pub maker: Maker,
}

/// What can make a value. The variants are in the order in which they act within one step.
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
    /// The moment at `step`, after its changes.
    fn at(step: u64, session: &Session) -> Self {
        Self { step, changes: session.history.changes_by(step), exec_steps: 0 }
    }

    /// The state at this moment, leaving out any `exec_steps`. `copy` ends up at the step before.
    fn state(self, session: &mut Session, copy: &mut Snapshot) -> WorkResult<Snapshot> {
        finished!(reach(session, copy, self.step.saturating_sub(1)));
        let history = &mut session.history;
        let mut state =
            history.state_before_changes(self.step, copy).map_err(|blocked| replay_error(&blocked, copy))?;
        for index in history.changes_at(self.step).start..self.changes {
            history.replay_change(&mut state, index);
        }
        Ok(Work::Done(state))
    }

    /// A machine that is about to run the code of the next change, which is an `exec`.
    fn exec_start(self, session: &mut Session, copy: &mut Snapshot) -> WorkResult<Snapshot> {
        let state = finished!(self.state(session, copy));
        let fork = session.changes()[self.changes].edit.fork(&state).map_err(RequestError::Refused)?;
        Ok(Work::Done(fork))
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
