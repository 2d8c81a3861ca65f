//! Changes that the user makes to the state. They are part of history, and are replayed with it.

use std::sync::Arc;

use crate::machine::{
    Effect, Effects, Int, Io, Pause, Refusal, Slot, Snapshot, Step, StopConditions, Write, run_snippet,
};
use crate::source::{Diagnostic, Source};

/// An edit reports the effects of at most this many values or steps, the last ones. No screen can mark more.
const MOST_REPORTED: usize = 240;

/// An edit of the state. Its values are already evaluated, so every replay has the same result.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Write { field: usize, index: usize, value: Int },
    Replace { field: usize, values: Arc<[Int]> },
    Push { field: usize, value: Int },
    Pop { field: usize },
    Exec(String),
}

/// An edit that was made at a certain step, with its effects.
#[derive(Clone)]
pub(crate) struct Change {
    pub step: u64,
    pub edit: Edit,
    pub effects: Effects,
    /// The last step of the code that the edit ran, if it ran any.
    pub last_step: Option<Arc<Step>>,
    /// Whether the edit ran code, and any input had been read by the time that the code ended.
    pub(super) may_use_input: bool,
    /// How many bytes had been printed before the edit.
    pub(super) written: usize,
}

impl Change {
    /// Returns whether the user set the value in `slot` directly. A write by executed code does not count.
    pub(super) fn sets(&self, slot: Slot) -> bool {
        let mut written_slots = self.effects.writes().map(|write| write.slot);
        match self.edit {
            Edit::Exec(_) => false,
            // The effects list only the last items, but the whole list was set.
            Edit::Replace { .. } => {
                written_slots.any(|written| written.field == slot.field && written.bank == slot.bank)
            }
            Edit::Write { .. } | Edit::Push { .. } | Edit::Pop { .. } => {
                written_slots.any(|written| written == slot)
            }
        }
    }

    /// Records `edit`, which has led from `before` to `after`, and works out its effects.
    pub(super) fn new(edit: Edit, before: &Snapshot, after: &Snapshot, io: &mut Io) -> Self {
        let old_machine = &*before.machine;
        let new_machine = &*after.machine;
        let write_effect = |field, index| {
            let slot = new_machine.slot(field, index);
            let old = old_machine.read(field, index);
            let new = new_machine.read(field, index)?;
            Some(Effect::Write(Write { slot, old, new, source: None }))
        };
        let mut effects = Vec::new();
        let mut last_step = None;
        match &edit {
            Edit::Write { field, index, .. } => effects.extend(write_effect(*field, *index)),
            Edit::Push { field, .. } => effects.extend(write_effect(*field, old_machine.length(*field))),
            Edit::Replace { field, values } => {
                let reported = values.len().saturating_sub(MOST_REPORTED)..values.len();
                effects.extend(reported.filter_map(|index| write_effect(*field, index)));
            }
            Edit::Pop { field } => {
                let top = new_machine.length(*field);
                if let Some(value) = old_machine.read(*field, top) {
                    effects.push(Effect::Pop(new_machine.slot(*field, top), value));
                }
            }
            Edit::Exec(_) => {
                let mut steps = last_steps(before, &edit, io).unwrap_or_default();
                for step in &steps {
                    effects.extend_from_slice(&step.effects.0);
                }
                last_step = steps.pop().map(Arc::new);
            }
        }
        let may_use_input = matches!(edit, Edit::Exec(_)) && after.cursor.read > 0;
        Self {
            step: before.step,
            edit,
            effects: Effects(effects),
            last_step,
            may_use_input,
            written: before.cursor.written,
        }
    }
}

impl Edit {
    /// Returns step 0 of a run of the edit's code on the state of `snapshot`. Only [`Edit::Exec`] has any code.
    pub(super) fn fork(&self, snapshot: &Snapshot) -> Result<Snapshot, Diagnostic> {
        let code = if let Self::Exec(code) = self { code } else { "" };
        snapshot.with_code(Source::new("", code))
    }

    /// Makes the edit on `snapshot`. A failure can leave it half made, so the first attempt must be on a copy.
    pub(super) fn apply(&self, snapshot: &mut Snapshot, io: &mut Io) -> Result<(), Refusal> {
        let machine = &mut *snapshot.machine;
        let result = match self {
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
        };
        result.map_err(|problem| Diagnostic::error(problem).into())
    }
}

/// Runs the code of `edit` from `start`, and returns its last [`MOST_REPORTED`] steps.
fn last_steps(start: &Snapshot, edit: &Edit, io: &mut Io) -> Option<Vec<Step>> {
    // The first run counts the steps. The second skips ahead, and records only the last ones.
    let mut first_run = edit.fork(start).ok()?;
    let mut fork = first_run.clone();
    run_snippet(&mut first_run, io).ok()?;
    let until = first_run.step.saturating_sub(MOST_REPORTED as u64);
    while fork.step < until {
        if fork.run(io, until, &mut StopConditions::none()) != Pause::OutOfBudget {
            break;
        }
    }
    Some(std::iter::from_fn(|| fork.step_once(io).ok()).collect())
}
