//! Changes that the user makes to the state. They are part of history, and are replayed with it.

use std::sync::Arc;

use super::Value;
use crate::machine::{Engine, Int, Io, Moment, Pause, Sample, Shape, Step, Tripwires, run_aside};
use crate::source::{Diagnostic, Source};

/// An edit with its values worked out, so that it does the same each time.
#[derive(Clone, Debug)]
pub(super) enum Edit {
    Write { field: usize, index: usize, value: Int },
    Replace { field: usize, values: Vec<Int> },
    Push { field: usize, value: Int },
    Pop { field: usize },
    Exec(String),
}

/// An edit at its step.
#[derive(Clone)]
pub(crate) struct Change {
    pub step: u64,
    /// The command that makes it.
    pub command: String,
    /// A miniature of the machine without it.
    pub before: Arc<dyn Engine>,
    /// The last step of the code that it ran, if it ran any.
    pub last_step: Option<Arc<Step>>,
    pub(super) edit: Edit,
    /// How much had been printed without it.
    pub(super) written: usize,
}

impl Edit {
    /// A failure can leave the edit half made, so the first attempt must be on a copy.
    pub(super) fn apply(&self, moment: &mut Moment, io: &mut Io) -> Result<(), Diagnostic> {
        let machine = &mut *moment.machine;
        match self {
            Self::Write { field, index, value } => machine.write(*field, *index, value),
            Self::Replace { field, values } => replace(machine, *field, values),
            Self::Push { field, value } => machine.push(*field, value),
            Self::Pop { field } => machine.pop(*field),
            Self::Exec(code) => {
                let mut detour = detour(moment, code)?;
                run_aside(&mut detour, io)?;
                moment.machine.rejoin(&*detour.machine);
                moment.cursor = detour.cursor;
                Ok(())
            }
        }
        .map_err(Diagnostic::error)
    }

    /// For an edit that is known to succeed, the last step that it takes.
    pub(super) fn last_step(&self, moment: &Moment, io: &mut Io) -> Option<Step> {
        let Self::Exec(code) = self else { return None };
        let mut whole = detour(moment, code).ok()?;
        let mut all_but_last = whole.clone();
        run_aside(&mut whole, io).ok()?;
        let until = whole.step.checked_sub(1)?;
        while all_but_last.step < until && all_but_last.run(io, until, &mut Tripwires::none()) == Pause::Spent
        {
        }
        all_but_last.preview(io).ok()
    }

    pub(super) fn command(&self, machine: &dyn Engine) -> String {
        let names = machine.names();
        match self {
            Self::Write { field, index, value } => {
                let (name, shape) = (names[*field].text, names[*field].shape);
                match shape {
                    Shape::Record(keys) => {
                        format!("set {name}.{} = {value}", keys.get(*index).unwrap_or(&"?"))
                    }
                    Shape::List | Shape::Matrix(_) => format!("set {name}[{index}] = {value}"),
                    _ => format!("set {name} = {}", Value::of(&Sample::Number(value.clone()), shape)),
                }
            }
            Self::Replace { field, values } => {
                format!(
                    "set {} = {}",
                    names[*field].text,
                    Value::of(&Sample::List(values.clone()), Shape::List)
                )
            }
            Self::Push { value, .. } => format!("push {value}"),
            Self::Pop { .. } => "pop".into(),
            Self::Exec(code) => format!("exec {code}"),
        }
    }
}

fn detour(moment: &Moment, code: &str) -> Result<Moment, Diagnostic> {
    Ok(Moment { machine: moment.machine.detour(Source::new("", code))?, step: 0, ..*moment })
}

fn replace(machine: &mut dyn Engine, field: usize, values: &[Int]) -> Result<(), String> {
    let length = machine.length(field);
    if machine.is_growable(field) {
        (0..length).try_for_each(|_| machine.pop(field))?;
        return values.iter().try_for_each(|value| machine.push(field, value));
    }
    // Writing comes first, so that a field which cannot be set says so.
    values
        .iter()
        .take(length)
        .enumerate()
        .try_for_each(|(index, value)| machine.write(field, index, value))?;
    if values.len() != length {
        return Err(format!("`{}` holds {length} values, not {}", machine.names()[field].text, values.len()));
    }
    Ok(())
}
