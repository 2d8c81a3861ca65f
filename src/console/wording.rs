//! Text for the core's data: stops, changes, positions and progress. Every front end uses it.

use std::path::Path;

use super::value::Notation;
use crate::debugger::{
    Collection, Edit, Excerpt, Expr, Hit, Maker, Progress, Session, Stop, StopReason, Task, Trigger,
};
use crate::machine::{Blocked, DynMachine, Sample, Shape, Slot, Status};
use crate::source::{count, grouped, shorten, visible};

/// The most characters of a command or an expression that are shown within a longer line.
pub(super) const INLINE_LIMIT: usize = 40;

/// Returns the word for one item of `collection`.
pub(super) fn noun(collection: Collection) -> &'static str {
    match collection {
        Collection::Stops => "stop",
        Collection::Displays => "display",
    }
}

/// Returns the arguments of the command that sets `trigger`, such as `3:4 if x == 1`.
pub(crate) fn trigger(trigger: &Trigger) -> String {
    match trigger {
        Trigger::At(place, None) => place.position.to_string(),
        Trigger::At(place, Some(condition)) => format!("{} if {}", place.position, condition.text),
        Trigger::When(condition) => format!("if {}", condition.text),
        Trigger::Watch(expr) => expr.text.clone(),
        Trigger::Catch(event, _) => (*event).into(),
    }
}

/// Returns the whole command that sets `stop`.
pub(crate) fn stop_command(stop: &Stop) -> String {
    let name = if stop.is_temporary {
        "tbreak"
    } else {
        match stop.trigger {
            Trigger::At(..) | Trigger::When(_) => "break",
            Trigger::Watch(_) => "watch",
            Trigger::Catch(..) => "catch",
        }
    };
    format!("{name} {}", trigger(&stop.trigger))
}

/// Who will read a command that makes an edit.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    /// Long values are shortened, and a place goes by the name that the program has given it.
    User,
    /// Values are written in full, and a place goes by its index, since the program may lose its names in an edit.
    SavedFile,
}

/// Returns the command that makes `edit`, with long values shortened.
pub(crate) fn edit(edit: &Edit, machine: &dyn DynMachine) -> String {
    edit_command(edit, machine, Reader::User)
}

/// Returns the command that makes `edit`, in the form that suits `reader`.
pub(super) fn edit_command(edit: &Edit, machine: &dyn DynMachine, reader: Reader) -> String {
    let notation = match reader {
        Reader::User => Notation::LINE,
        Reader::SavedFile => Notation::WHOLE,
    };
    match edit {
        Edit::Write { field, index, value } => {
            let field_info = machine.names()[*field];
            let place = match reader {
                Reader::User => machine.name_of(Slot::item(*field, *index)),
                Reader::SavedFile => field_info.item(*index),
            };
            let value = notation.sample(&Sample::Number(value.clone()), item_shape(field_info.shape));
            format!("set {place} = {value}")
        }
        Edit::Replace { field, values } => {
            let values = notation.sample(&Sample::List(values.clone()), Shape::List);
            format!("set {} = {values}", machine.names()[*field].text)
        }
        Edit::Push { value, .. } => {
            format!("push {}", notation.sample(&Sample::Number(value.clone()), Shape::Number))
        }
        Edit::Pop { .. } => "pop".into(),
        Edit::Exec(code) => format!("exec {code}"),
    }
}

/// Returns the shape of one value in a field whose shape is `field_shape`.
pub(super) fn item_shape(field_shape: Shape) -> Shape {
    if field_shape.is_scalar() { field_shape } else { Shape::Number }
}

/// Returns the old and the new value for the hit of a watch, and the event for that of a catch. Returns `None` for a
/// breakpoint.
pub(crate) fn hit_detail(session: &Session, hit: &Hit) -> Option<String> {
    match &hit.trigger {
        Trigger::Watch(expr) => Some(value_change(session, expr, &hit.before)),
        Trigger::Catch(event, _) => Some((*event).into()),
        Trigger::At(..) | Trigger::When(_) => None,
    }
}

fn describe_hit(session: &Session, hit: &Hit) -> String {
    let headline = format!("{} {} hit", hit.trigger.kind(), hit.id);
    match hit_detail(session, hit) {
        Some(detail) => format!("{headline}: {detail}"),
        None => headline,
    }
}

/// Returns `OLD → NEW`, where NEW is the present value of `expr`.
fn value_change(session: &Session, expr: &Expr, old_value: &Excerpt) -> String {
    format!("{} → {}", Notation::LINE.excerpt(old_value, expr.shape), summary(session, expr))
}

/// Explains why the run stands at the present step. The text is empty after a move that simply arrived.
pub(crate) fn reason(session: &Session) -> String {
    let status = session.status();
    let ending = if matches!(status, Status::Halted | Status::StepLimit) { status.name() } else { "" };
    reason_after(ending, session)
}

/// Like [`reason`], but it starts with `ending` in place of the run's own status.
pub(crate) fn reason_after(ending: &str, session: &Session) -> String {
    visible(&join_non_empty(ending, ", ", &describe_stop_reason(session))).into_owned()
}

fn describe_stop_reason(session: &Session) -> String {
    match session.reason() {
        StopReason::Entry
        | StopReason::Arrived
        | StopReason::Blocked(Blocked::Halted | Blocked::Unfinished) => String::new(),
        StopReason::Hit(hits) => {
            let hits: Vec<_> = hits.iter().map(|hit| describe_hit(session, hit)).collect();
            hits.join(", ")
        }
        StopReason::Blocked(Blocked::NeedsInput) => "needs input".into(),
        StopReason::Blocked(Blocked::Fault(fault)) => format!("fault: {}", fault.message),
        StopReason::Blocked(Blocked::Limit(limit)) => {
            format!("{}: {}", session.status().name(), limit.message())
        }
        StopReason::Endless(proof) => proof.to_string(),
        StopReason::Interrupted => "interrupted".into(),
        StopReason::ReachedStart => "back at the start".into(),
        StopReason::Printed(_) | StopReason::Punctuation => "this step printed it".into(),
        StopReason::LastChange(expr, old_value) => {
            format!("{}: {}", shorten(&expr.text, INLINE_LIMIT), value_change(session, expr, old_value))
        }
        StopReason::Origin(Maker::Start) => "it is from the start".into(),
        StopReason::Origin(Maker::Instruction) => "this step made it".into(),
        StopReason::Origin(Maker::Change(_)) => "a change at this step made it".into(),
        StopReason::Changed => "changed".into(),
        StopReason::Undone(undone) => {
            format!("undid `{}`", shorten(&edit(undone, session.machine()), INLINE_LIMIT))
        }
        StopReason::Reloaded { dropped_changes: false } => "reloaded".into(),
        StopReason::Reloaded { dropped_changes: true } => "reloaded, without the changes".into(),
        StopReason::Switched => match &session.variant {
            Some(variant) => variant.description.clone(),
            None => String::new(),
        },
    }
}

/// Names the next instruction and its position. Returns `None` if there is no next instruction.
fn next_instruction(machine: &dyn DynMachine) -> Option<String> {
    let position = machine.next_position()?;
    Some(format!("next is `{}` at {position}", machine.map().instruction(machine.address())))
}

/// Returns the number of the present step, followed by the next instruction or by `halted`.
pub(crate) fn step_and_next(session: &Session) -> String {
    let next = next_instruction(session.machine()).unwrap_or_else(|| Status::Halted.name().into());
    format!("step {}: {next}", session.step())
}

/// Returns the report after a move. Its first line has the step, the reason and the next instruction. Each display
/// follows on a line of its own.
pub(super) fn position(session: &Session) -> String {
    let next = next_instruction(session.machine()).unwrap_or_default();
    let mut lines =
        vec![format!("step {}: {}", session.step(), join_non_empty(&reason(session), "; ", &next))];
    for (id, expr) in session.displays.iter() {
        lines.push(display(session, id, expr));
    }
    lines.join("\n")
}

/// Joins `first` and `second`. The `separator` is left out if either of them is empty.
fn join_non_empty(first: &str, separator: &str, second: &str) -> String {
    let separator = if first.is_empty() || second.is_empty() { "" } else { separator };
    format!("{first}{separator}{second}")
}

/// Returns the line of a display: its `id`, its expression and its present value.
pub(super) fn display(session: &Session, id: u64, expr: &Expr) -> String {
    format!("display {id}: {} = {}", visible(&expr.text), summary(session, expr))
}

/// Returns the confirmation that `bytes` were written to `path`.
pub(crate) fn written(path: &Path, bytes: &[u8]) -> String {
    let file_name = path.file_name().unwrap_or_default().display();
    visible(&format!("wrote {} to {file_name}", count(bytes.len(), "byte"))).into_owned()
}

/// Describes what the core is working on, with a percentage if one is known.
pub(crate) fn progress(progress: Progress) -> String {
    let task = match progress.task {
        Task::Running => "running".into(),
        Task::Seeking(step) => format!("going to step {}", grouped(step)),
        Task::SearchingBack(step) => format!("searching back to step {}", grouped(step)),
        Task::SearchingOutput => "finding the step".into(),
        Task::ListingVisits(step) => format!("listing visits at step {}", grouped(step)),
        Task::Counting => "counting".into(),
        Task::Tool(label) => label,
    };
    match progress.done {
        Some(fraction) => format!("{task} {:.0}%", 100.0 * fraction.clamp(0.0, 1.0)),
        None => task,
    }
}

/// Returns the value of `expr` for an editor's table of variables. It is like [`summary`], but keeps more digits of a
/// long number.
pub(crate) fn cell(session: &Session, expr: &Expr) -> String {
    Notation { max_items: Notation::LINE.max_items, ..Notation::PAGE }.expr(session, expr)
}

/// Returns the value of `expr`, shortened to about a line. The cost does not grow with the state.
pub(crate) fn summary(session: &Session, expr: &Expr) -> String {
    Notation::LINE.expr(session, expr)
}
