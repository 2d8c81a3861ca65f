//! The answer to `visits` as text. A visit is a step at which at least one of the chosen stops holds.

use super::value::Notation;
use crate::debugger::{Excerpt, MOST_VISITS, Session, Trigger, Visit, Visits, VisitsEnd};
use crate::machine::{Blocked, Status};
use crate::source::{count, visible};

/// Returns the text after `step N` on the line of `visit`: the stops that hold, and then the displays.
pub(crate) fn details(visits: &Visits, visit: &Visit, session: &Session) -> String {
    let mut parts = Vec::new();
    for (index, watched_values) in &visit.stops {
        let (id, trigger) = &visits.stops[*index];
        let detail = stop_detail(trigger, watched_values.as_ref(), visit, session);
        parts.push(format!("{} {id}: {detail}", trigger.kind()));
    }
    for (expr, value) in visits.displays.iter().zip(&visit.displays) {
        parts.push(format!("{} = {}", expr.text, Notation::LINE.excerpt(value, expr.shape)));
    }
    visible(&parts.join("; ")).into_owned()
}

/// Describes why `trigger` holds at `visit`. For a watch, `watched_values` has the old value and the new one.
fn stop_detail(
    trigger: &Trigger,
    watched_values: Option<&[Excerpt; 2]>,
    visit: &Visit,
    session: &Session,
) -> String {
    match (trigger, watched_values) {
        (Trigger::Watch(expr), Some([old, new])) => {
            let old = Notation::LINE.excerpt(old, expr.shape);
            let new = Notation::LINE.excerpt(new, expr.shape);
            format!("{} {old} → {new}", expr.text)
        }
        (Trigger::When(condition), _) => condition.text.clone(),
        (Trigger::Catch(event, _), _) => (*event).into(),
        (Trigger::At(..) | Trigger::Watch(_), _) => {
            let position = visit.next.and_then(|address| session.machine().map().position(address));
            position.map(|position| position.to_string()).unwrap_or_default()
        }
    }
}

/// Explains why the list ends before the program does. Returns `None` if the list covers the whole run.
pub(crate) fn ending(visits: &Visits) -> Option<String> {
    let (last_step, end) = &visits.end;
    let reason = match end {
        VisitsEnd::Blocked(Blocked::Halted | Blocked::Unfinished) => return None,
        VisitsEnd::Blocked(Blocked::Fault(fault)) => format!("fault: {}", fault.message),
        VisitsEnd::Blocked(Blocked::NeedsInput) => "the program needs input".into(),
        VisitsEnd::Blocked(Blocked::Limit(limit)) => {
            format!("{}: {}", Status::MemoryLimit.name(), limit.message())
        }
        VisitsEnd::StepLimit => Status::StepLimit.name().into(),
        VisitsEnd::Full => format!("the list is cut at {MOST_VISITS} rows"),
        VisitsEnd::Endless(proof) => {
            format!("an endless loop with a period of {}", count(proof.period, "step"))
        }
    };
    Some(visible(&format!("stopped after {}: {reason}", count(*last_step, "step"))).into_owned())
}

/// Returns the whole list, with one line for each visit.
pub(super) fn text(visits: &Visits, session: &Session) -> String {
    let mut lines = Vec::new();
    for visit in &visits.rows {
        lines.push(format!("step {}: {}", visit.step, details(visits, visit, session)));
    }
    if visits.rows.is_empty() {
        lines.push("no visits".into());
    }
    if let Some(ending) = ending(visits) {
        lines.push(ending);
    }
    lines.join("\n")
}
