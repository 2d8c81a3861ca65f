//! The list of `visits` in words.

use super::value::Notation;
use crate::debugger::{Excerpt, MOST_VISITS, Session, Trigger, Visit, Visits, VisitsEnd};
use crate::machine::{Blocked, Status};
use crate::source::{count, visible};

/// What follows `step N` on a visit's line.
pub(crate) fn details(visits: &Visits, visit: &Visit, session: &Session) -> String {
    let stop = |(index, values): &(usize, Option<[Excerpt; 2]>)| {
        let (id, trigger) = &visits.stops[*index];
        let detail = match (trigger, values) {
            (Trigger::Watch(expr), Some(values)) => {
                let [old, new] = values.each_ref().map(|value| Notation::LINE.excerpt(value, expr.shape));
                format!("{} {old} → {new}", expr.text)
            }
            (Trigger::When(condition), _) => condition.text.clone(),
            (Trigger::Catch(event, _), _) => (*event).into(),
            _ => visit
                .next
                .and_then(|next| session.machine().map().position(next))
                .map(|at| at.to_string())
                .unwrap_or_default(),
        };
        format!("{} {id}: {detail}", trigger.kind())
    };
    let displays = visits.displays.iter().zip(&visit.displays);
    let displays = displays
        .map(|(expr, value)| format!("{} = {}", expr.text, Notation::LINE.excerpt(value, expr.shape)));
    visible(&visit.stops.iter().map(stop).chain(displays).collect::<Vec<_>>().join("; ")).into_owned()
}

/// Why the list ends before the program does, if it does.
pub(crate) fn ending(visits: &Visits) -> Option<String> {
    let (step, end) = &visits.end;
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
    Some(visible(&format!("stopped after {}: {reason}", count(*step, "step"))).into_owned())
}

pub(super) fn text(visits: &Visits, session: &Session) -> String {
    let rows =
        visits.rows.iter().map(|visit| format!("step {}: {}", visit.step, details(visits, visit, session)));
    let none = visits.rows.is_empty().then(|| "no visits".into());
    rows.chain(none).chain(ending(visits)).collect::<Vec<_>>().join("\n")
}
