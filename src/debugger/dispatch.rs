//! Starting a request: doing it at once, or choosing the job that will.

use super::job::{
    Backward, ConfirmLoop, Forward, ListVisits, MakeChange, Outcome, RunAfresh, RunTool, Seek, SeekOutput,
    StopSearch, StrideBack, end_of_stride,
};
use super::provenance::{Explain, SeekOrigin};
use super::session::OpenSearch;
use super::{Collection, Destination, OutputIndex, Request, RequestError, Response, Session, StopReason};
use crate::machine::{Direction, LoopProof, StopCondition};

/// Starts `request`. `has_user` tells whether someone is waiting who can type input or interrupt.
pub(super) fn start(
    request: Request,
    session: &mut Session,
    has_user: bool,
) -> Result<Outcome, RequestError> {
    let now = session.step();
    if matches!(
        request,
        Request::Step(..) | Request::Stride(_) | Request::Seek(_) | Request::Next(_) | Request::Restart
    ) {
        session.close_search();
    }
    Ok(match request {
        Request::Step(direction, steps) => Outcome::then(Seek::by(now, direction, steps)),
        Request::Stride(Direction::Forward) => Outcome::then(Seek::to(end_of_stride(session))),
        Request::Stride(Direction::Backward) => StrideBack::start(session),
        Request::Seek(step) => Outcome::then(Seek::to(step)),
        Request::Resume(direction) => search_for_stop(session, direction, None),
        Request::Start => {
            session.start_search(OpenSearch { direction: Direction::Forward, goal: None });
            match StopSearch::new(session, None).arrive_at_start(session) {
                Some(reason) => Outcome::then(Seek::to(0).because(reason)),
                None => search_for_stop(session, Direction::Forward, None),
            }
        }
        Request::ResumeMove => match session.open_search().cloned() {
            Some(OpenSearch { direction, goal }) => search_for_stop(session, direction, goal),
            None => Outcome::then(Seek::to(now)),
        },
        Request::Play(steps) => {
            let until = end_of_stride(session).max(now.saturating_add(steps));
            Outcome::then(Forward::playing(session, until))
        }
        Request::Next(direction) => match session.machine().goal_of_next(direction) {
            Some(goal) => search_for_stop(session, direction, Some(goal)),
            None => Outcome::then(Seek::by(now, direction, 1)),
        },
        Request::Finish(direction) => match session.machine().goal_of_finish(direction) {
            Some(goal) => search_for_stop(session, direction, Some(goal)),
            None => Outcome::Respond(Response::NothingToFinish),
        },
        Request::RunTo(address) => {
            search_for_stop(session, Direction::Forward, Some(StopCondition::At(address, None)))
        }
        Request::LastChange(expr) => Outcome::then(Backward::to_change(session, expr)),
        Request::SeekOutput(index) => Outcome::then(SeekOutput::new(index)),
        Request::SeekOrigin(subject) => Outcome::then(SeekOrigin::new(subject, session)),
        Request::Explain(subject, levels) => Outcome::then(Explain::new(subject, levels, session)),
        // A user who asks for a list does not expect to be asked for input. A batch reads it from standard input.
        Request::ListVisits(ids) => Outcome::then(ListVisits::new(session, &ids, !has_user)?),
        Request::ConfirmLoop(period) => {
            Outcome::then(ConfirmLoop::new(session, LoopProof { step: now, period }))
        }
        Request::Restart => {
            while session.undo().is_some() {}
            session.history.forget_reported_cycles();
            Outcome::then(Seek::to(0).because(StopReason::Entry))
        }
        Request::Rerun => {
            session.start_afresh(session.program.clone());
            Outcome::MOVED
        }
        Request::Reset => {
            session.reset().map_err(RequestError::Refused)?;
            Outcome::MOVED
        }

        Request::AddStop(stop) => {
            Outcome::Respond(Response::Added(Collection::Stops, session.stops.add(stop)))
        }
        Request::ReplaceStop(id, new) => {
            session.stops.update(id, |stop| *stop = new);
            Outcome::Silent
        }
        Request::ToggleBreakpoint(address) => {
            session.toggle_breakpoint(address);
            Outcome::Silent
        }
        Request::Reanchor(anchors) => {
            session.reanchor(anchors);
            Outcome::Silent
        }
        Request::EnableStops(ids, is_enabled) => {
            for &id in &ids {
                session.stops.update(id, |stop| stop.is_enabled = is_enabled);
            }
            Outcome::Respond(Response::Enabled(ids, is_enabled))
        }
        Request::SetHits { stop, hits } => {
            session.stops.update(stop, |stop| stop.hits = hits);
            Outcome::Silent
        }
        Request::SetIgnore { stop, arrivals } => {
            session.stops.update(stop, |stop| stop.ignore = arrivals);
            Outcome::Respond(Response::Ignoring(arrivals))
        }
        Request::AddDisplay(expr) => {
            Outcome::Respond(Response::Added(Collection::Displays, session.displays.add(expr)))
        }
        Request::Remove(collection, ids) => {
            match collection {
                Collection::Stops => session.stops.remove(&ids),
                Collection::Displays => session.displays.remove(&ids),
            }
            Outcome::Respond(Response::Removed(collection, ids))
        }
        Request::SetNextId(collection, id) => {
            match collection {
                Collection::Stops => session.stops.skip_to(id),
                Collection::Displays => session.displays.skip_to(id),
            }
            Outcome::Silent
        }
        Request::Mark(name, step) => {
            session.marks.insert(name.clone(), step);
            Outcome::Respond(Response::Marked(name, step))
        }

        Request::Change(edit) => MakeChange::start(edit, session)?,
        Request::Undo => {
            let change = session.undo().ok_or(RequestError::NothingToUndo)?;
            Outcome::then(Seek::to(change.step).because(StopReason::Undone(change.edit)))
        }
        Request::Feed { starts_line, bytes, ends_line } => {
            session.feed(starts_line, &bytes, ends_line);
            Outcome::Silent
        }
        Request::Reload(program, diff) => {
            let reason = StopReason::Reloaded { dropped_changes: !session.changes().is_empty() };
            let destination = session.reload_target();
            session.replace_program(program, diff, true);
            go_to(session, destination, reason)
        }
        Request::Replace(program) => {
            session.launch = program.options().clone();
            session.variant = None;
            session.replace_program(program, None, false);
            Outcome::MOVED
        }
        Request::Switch(variant, destination) => {
            session.switch(variant).map_err(RequestError::Refused)?;
            match destination {
                Some(destination) => go_to(session, destination, StopReason::Switched),
                None => Outcome::MOVED,
            }
        }
        Request::RunAfresh(most_steps) => Outcome::then(RunAfresh::new(session, most_steps)),
        Request::RunTool(tool) => Outcome::then(RunTool(tool)),
    })
}

/// Starts a move that ends at the nearest stop in `direction`, or at its `goal`.
fn search_for_stop(session: &mut Session, direction: Direction, goal: Option<StopCondition>) -> Outcome {
    session.start_search(OpenSearch { direction, goal: goal.clone() });
    let search = StopSearch::new(session, goal);
    match direction {
        Direction::Forward => Outcome::then(Forward::to_stop(session, search)),
        Direction::Backward if search.is_empty() => Outcome::then(Seek::start()),
        Direction::Backward => Outcome::then(Backward::to_stop(session, search)),
    }
}

/// Starts a move to `destination`, past any stop.
fn go_to(session: &Session, destination: Destination, reason: StopReason) -> Outcome {
    match destination {
        Destination::Step(step) => Outcome::then(Seek::to(step).because(reason)),
        Destination::Output(offset) => Outcome::then(SeekOutput::new(OutputIndex::Byte(offset))),
        Destination::End => Outcome::then(Forward::to_the_end(session, reason)),
    }
}
