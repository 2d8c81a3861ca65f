//! Changes that the user makes to the state. They are part of history, and are replayed with it.

use std::sync::Arc;

use crate::machine::{
    Effect, Effects, Int, Io, Pause, Refusal, Slot, Snapshot, Step, StopConditions, Write, run_snippet,
};
use crate::source::{Diagnostic, Source};

/// An edit reports so many of its last values or steps: more than a screen can mark.
const MOST_REPORTED: usize = 240;

/// An edit with its values worked out, so that it does the same each time.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Write { field: usize, index: usize, value: Int },
    Replace { field: usize, values: Arc<[Int]> },
    Push { field: usize, value: Int },
    Pop { field: usize },
    Exec(String),
}

/// An edit at its step.
#[derive(Clone)]
pub(crate) struct Change {
    pub step: u64,
    pub edit: Edit,
    pub effects: Effects,
    /// The last step of the code that it ran, if it ran any.
    pub last_step: Option<Arc<Step>>,
    /// Whether it runs code, and input had been read by the end of that.
    pub(super) may_use_input: bool,
    /// How much had been printed without it.
    pub(super) written: usize,
}

impl Change {
    /// Whether it puts a value of the user's own into `slot`, which code that it runs does not.
    pub(super) fn sets(&self, slot: Slot) -> bool {
        let is_whole_list = matches!(self.edit, Edit::Replace { .. });
        let covers =
            |set: Slot| set == slot || (is_whole_list && (set.field, set.bank) == (slot.field, slot.bank));
        !matches!(self.edit, Edit::Exec(_)) && self.effects.writes().any(|write| covers(write.slot))
    }

    /// `edit` has led from `before` to `after`.
    pub(super) fn new(edit: Edit, before: &Snapshot, after: &Snapshot, io: &mut Io) -> Self {
        let (may_use_input, after) =
            (matches!(edit, Edit::Exec(_)) && after.cursor.read > 0, &*after.machine);
        let write = |field, index| {
            let (slot, old) = (after.slot(field, index), before.machine.read(field, index));
            Some(Effect::Write(Write { slot, old, new: after.read(field, index)?, source: None }))
        };
        let mut steps = Vec::new();
        let effects = match edit {
            Edit::Write { field, index, .. } => write(field, index).into_iter().collect(),
            Edit::Push { field, .. } => write(field, before.machine.length(field)).into_iter().collect(),
            Edit::Replace { field, ref values } => (values.len().saturating_sub(MOST_REPORTED)..values.len())
                .filter_map(|index| write(field, index))
                .collect(),
            Edit::Pop { field } => {
                let top = after.length(field);
                before
                    .machine
                    .read(field, top)
                    .map(|value| Effect::Pop(after.slot(field, top), value))
                    .into_iter()
                    .collect()
            }
            Edit::Exec(_) => {
                steps = last_steps(before, &edit, io).unwrap_or_default();
                steps.iter().flat_map(|step| step.effects.0.clone()).collect()
            }
        };
        let (last_step, written) = (steps.pop().map(Arc::new), before.cursor.written);
        Self { step: before.step, edit, effects: Effects(effects), last_step, may_use_input, written }
    }
}

impl Edit {
    /// Step 0 of the code that it runs on `snapshot`.
    pub(super) fn fork(&self, snapshot: &Snapshot) -> Result<Snapshot, Diagnostic> {
        snapshot.with_code(Source::new("", if let Self::Exec(code) = self { code } else { "" }))
    }

    /// A failure can leave the edit half made, so the first attempt must be on a copy.
    pub(super) fn apply(&self, snapshot: &mut Snapshot, io: &mut Io) -> Result<(), Refusal> {
        let machine = &mut *snapshot.machine;
        match self {
            Self::Write { field, index, value } => machine.write(*field, *index, value),
            Self::Replace { field, values } => machine.replace(*field, values),
            Self::Push { field, value } => machine.push(*field, value),
            Self::Pop { field } => machine.pop(*field),
            Self::Exec(_) => {
                let mut fork = self.fork(snapshot)?;
                run_snippet(&mut fork, io)?;
                snapshot.machine.adopt_state(&*fork.machine);
                snapshot.cursor = fork.cursor;
                Ok(())
            }
        }
        .map_err(|problem| Diagnostic::error(problem).into())
    }
}

fn last_steps(start: &Snapshot, edit: &Edit, io: &mut Io) -> Option<Vec<Step>> {
    let mut whole = edit.fork(start).ok()?;
    let mut fork = whole.clone();
    run_snippet(&mut whole, io).ok()?;
    let until = whole.step.saturating_sub(MOST_REPORTED as u64);
    while fork.step < until && fork.run(io, until, &mut StopConditions::none()) == Pause::OutOfBudget {}
    Some(std::iter::from_fn(|| fork.step_once(io).ok()).collect())
}
