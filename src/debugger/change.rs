//! Changes that the user makes to the state. They are part of history, and are replayed with it.

use std::sync::Arc;

use crate::machine::{
    DynMachine, Effect, Effects, Int, Io, Pause, Refusal, Snapshot, Step, StopConditions, Write, run_snippet,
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
    /// How much had been printed without it.
    pub(super) written: usize,
}

impl Change {
    /// `edit` has led from `before` to `after`.
    pub(super) fn new(edit: Edit, before: &Snapshot, after: &dyn DynMachine, io: &mut Io) -> Self {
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
            Edit::Exec(ref code) => {
                steps = last_steps(before, code, io).unwrap_or_default();
                steps.iter().flat_map(|step| step.effects.0.clone()).collect()
            }
        };
        let (last_step, written) = (steps.pop().map(Arc::new), before.cursor.written);
        Self { step: before.step, edit, effects: Effects(effects), last_step, written }
    }
}

impl Edit {
    /// A failure can leave the edit half made, so the first attempt must be on a copy.
    pub(super) fn apply(&self, snapshot: &mut Snapshot, io: &mut Io) -> Result<(), Refusal> {
        let machine = &mut *snapshot.machine;
        match self {
            Self::Write { field, index, value } => machine.write(*field, *index, value),
            Self::Replace { field, values } => machine.replace(*field, values),
            Self::Push { field, value } => machine.push(*field, value),
            Self::Pop { field } => machine.pop(*field),
            Self::Exec(code) => {
                let mut fork = snapshot.with_code(Source::new("", code))?;
                run_snippet(&mut fork, io)?;
                snapshot.machine.adopt_state(&*fork.machine);
                snapshot.cursor = fork.cursor;
                Ok(())
            }
        }
        .map_err(|problem| Diagnostic::error(problem).into())
    }
}

fn last_steps(start: &Snapshot, code: &str, io: &mut Io) -> Option<Vec<Step>> {
    let mut whole = start.with_code(Source::new("", code)).ok()?;
    let mut fork = whole.clone();
    run_snippet(&mut whole, io).ok()?;
    let until = whole.step.saturating_sub(MOST_REPORTED as u64);
    while fork.step < until && fork.run(io, until, &mut StopConditions::none()) == Pause::OutOfBudget {}
    Some(std::iter::from_fn(|| fork.step_once(io).ok()).collect())
}
