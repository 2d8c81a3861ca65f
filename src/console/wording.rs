//! The core's data in words, the same for every front end.

use std::path::Path;

use super::value::Notation;
use crate::debugger::{
    Collection, Edit, Expr, Hit, Maker, Progress, Session, Stop, StopReason, Task, Trigger,
};
use crate::machine::{Blocked, DynMachine, Sample, Shape, Slot, Status};
use crate::source::{count, grouped, shorten, visible};

pub(super) fn noun(collection: Collection) -> &'static str {
    match collection {
        Collection::Stops => "stop",
        Collection::Displays => "display",
    }
}

/// What follows the name of the command that sets it.
pub(crate) fn trigger(trigger: &Trigger) -> String {
    match trigger {
        Trigger::At(at, None) => at.position.to_string(),
        Trigger::At(at, Some(condition)) => format!("{} if {}", at.position, condition.text),
        Trigger::When(condition) => format!("if {}", condition.text),
        Trigger::Watch(expr) => expr.text.clone(),
        Trigger::Catch(event, _) => (*event).into(),
    }
}

pub(crate) fn stop_command(stop: &Stop) -> String {
    let kind = if stop.is_temporary { "tbreak" } else { stop.trigger.kind().trim_end_matches("point") };
    format!("{kind} {}", trigger(&stop.trigger))
}

/// The command that makes an edit, with long values in short.
pub(crate) fn edit(edit: &Edit, machine: &dyn DynMachine) -> String {
    edit_command(edit, machine, Notation::LINE)
}

pub(super) fn edit_command(edit: &Edit, machine: &dyn DynMachine, notation: Notation) -> String {
    let show = |sample, shape| notation.sample(&sample, shape);
    let names = machine.names();
    match edit {
        Edit::Write { field, index, value } => {
            let name = names[*field];
            let shape = if name.shape.is_scalar() { name.shape } else { Shape::Number };
            // A saved file names the index, which an edit of the program cannot take away.
            let place = if notation.widths.is_some() {
                machine.name_of(Slot::item(*field, *index))
            } else {
                name.item(*index)
            };
            format!("set {place} = {}", show(Sample::Number(value.clone()), shape))
        }
        Edit::Replace { field, values } => {
            format!("set {} = {}", names[*field].text, show(Sample::List(values.clone()), Shape::List))
        }
        Edit::Push { value, .. } => format!("push {}", show(Sample::Number(value.clone()), Shape::Number)),
        Edit::Pop { .. } => "pop".into(),
        Edit::Exec(code) => format!("exec {code}"),
    }
}

/// For a watch, its old and new value; for a catch, its event.
pub(crate) fn hit_detail(session: &Session, hit: &Hit) -> Option<String> {
    match &hit.trigger {
        Trigger::Watch(expr) => Some(transition(session, expr, &hit.before)),
        Trigger::Catch(event, _) => Some((*event).into()),
        Trigger::At(..) | Trigger::When(_) => None,
    }
}

fn transition(session: &Session, expr: &Expr, before: &Sample) -> String {
    format!("{} → {}", Notation::LINE.sample(before, expr.shape), summary(session, expr))
}

/// Why the run stands where it does; empty after a plain move.
pub(crate) fn reason(session: &Session) -> String {
    let hit = |hit: &Hit| {
        let detail = hit_detail(session, hit).map(|detail| format!(": {detail}")).unwrap_or_default();
        format!("{} {} hit{detail}", hit.trigger.kind(), hit.id)
    };
    let status = session.status();
    let reason = match &session.reason {
        StopReason::Entry
        | StopReason::Arrived
        | StopReason::Blocked(Blocked::Halted | Blocked::Unfinished) => String::new(),
        StopReason::Hit(hits) => hits.iter().map(hit).collect::<Vec<_>>().join(", "),
        StopReason::Blocked(Blocked::NeedsInput) => "needs input".into(),
        StopReason::Blocked(Blocked::Fault(fault)) => format!("fault: {}", fault.message),
        StopReason::Blocked(Blocked::Limit(limit)) => format!("{}: {}", status.name(), limit.message()),
        StopReason::Endless(proof) => proof.to_string(),
        StopReason::Interrupted => "interrupted".into(),
        StopReason::ReachedStart => "back at the start".into(),
        StopReason::Printed(_) | StopReason::Punctuation => "this step printed it".into(),
        StopReason::LastChange(expr, before) => {
            format!("{}: {}", shorten(&expr.text, 40), transition(session, expr, before))
        }
        StopReason::Origin(Maker::Start) => "it is from the start".into(),
        StopReason::Origin(Maker::Instruction) => "this step made it".into(),
        StopReason::Origin(Maker::Change(_)) => "a change at this step made it".into(),
        StopReason::Changed => "changed".into(),
        StopReason::Undone(undone) => format!("undid `{}`", shorten(&edit(undone, session.machine()), 40)),
        StopReason::Reloaded { dropped_changes: false } => "reloaded".into(),
        StopReason::Reloaded { dropped_changes: true } => "reloaded, without the changes".into(),
        StopReason::Switched => session.variant.iter().map(|variant| &*variant.description).collect(),
    };
    let ending = if matches!(status, Status::Halted | Status::StepLimit) { status.name() } else { "" };
    visible(&join([ending, &reason], ", ")).into_owned()
}

fn next(machine: &dyn DynMachine) -> Option<String> {
    machine
        .next_position()
        .map(|position| format!("next is `{}` at {position}", machine.map().instruction(machine.address())))
}

pub(crate) fn step_and_next(session: &Session) -> String {
    format!(
        "step {}: {}",
        session.now.step,
        next(session.machine()).unwrap_or_else(|| Status::Halted.name().into())
    )
}

/// The step, the reason, the next instruction and the displays.
pub(super) fn position(session: &Session) -> String {
    let next = next(session.machine());
    let displays: String =
        session.displays.iter().map(|(id, expr)| format!("\n{}", display(session, id, expr))).collect();
    format!(
        "step {}: {}{displays}",
        session.now.step,
        join([&reason(session), &next.unwrap_or_default()], "; ")
    )
}

fn join(parts: [&str; 2], separator: &str) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

pub(super) fn display(session: &Session, id: u64, expr: &Expr) -> String {
    format!("display {id}: {} = {}", visible(&expr.text), summary(session, expr))
}

pub(crate) fn written(path: &Path, bytes: &[u8]) -> String {
    visible(&format!(
        "wrote {} to {}",
        count(bytes.len(), "byte"),
        path.file_name().unwrap_or_default().display()
    ))
    .into_owned()
}

pub(crate) fn progress(Progress { task, done }: Progress) -> String {
    let task = match task {
        Task::Running => "running".into(),
        Task::Seeking(step) => format!("going to step {}", grouped(step)),
        Task::SearchingBack(step) => format!("searching back to step {}", grouped(step)),
        Task::SearchingOutput => "finding the step".into(),
        Task::ListingVisits(step) => format!("listing visits at step {}", grouped(step)),
        Task::Counting => "counting".into(),
        Task::Tool(label) => label,
    };
    task + &done.map(|done| format!(" {:.0}%", 100.0 * done.clamp(0.0, 1.0))).unwrap_or_default()
}

/// The same as [`summary`], with room for a long number.
pub(crate) fn cell(session: &Session, expr: &Expr) -> String {
    Notation { items: Notation::LINE.items, ..Notation::PAGE }.expr(session, expr)
}

/// The value of `expr` in short, at a cost that does not grow with the state.
pub(crate) fn summary(session: &Session, expr: &Expr) -> String {
    Notation::LINE.expr(session, expr)
}
