//! What can be asked of the core, and what it answers.

use std::collections::VecDeque;
use std::sync::Arc;

use super::job::{
    Backward, ConfirmLoop, Flow, Forward, ListVisits, MakeChange, OutputSearch, RunAfresh, RunTool, Seek,
    SeekOutput, StopSearch,
};
use super::provenance::{Explain, SeekOrigin};
use super::{Edit, Expr, Node, Session, Stop, StopReason, Subject, Visits};
use crate::lang::{Program, ToolAnswer, ToolRun, Variant};
use crate::machine::{Address, Anchor, Direction, LoopProof, Status, StopCondition};
use crate::source::{Diagnostic, Source, TextDiff};

pub(crate) enum Request {
    /// Takes so many steps, past any stop.
    Step(Direction, u64),
    Seek(u64),
    Resume(Direction),
    /// Resumes forward from step 0, where a stop can hold too.
    Start,
    /// Goes on with the move that a stop has ended, unless that was where it was going.
    ResumeMove,
    /// Resumes for so many steps at most, and raises no warnings.
    Play(u64),
    Next(Direction),
    Finish(Direction),
    RunTo(Address),
    LastChange(Expr),
    /// Goes to the step that prints this, in the past or in the future.
    SeekOutput(OutputIndex),
    /// Goes to the step that made a value.
    SeekOrigin(Subject),
    /// Tells how a value was computed, so many levels deep.
    Explain(Subject, usize),
    /// Lists the steps at which these stops hold; with none named, those that are enabled.
    ListVisits(Vec<u64>),
    /// Stands here as endless, if the present does repeat the step so many before it.
    ConfirmLoop(u64),
    /// Drops the changes.
    Restart,
    /// Drops the changes and the added input.
    Rerun,
    /// Drops everything that was not there when the program was opened.
    Reset,

    AddStop(Stop),
    ReplaceStop(u64, Stop),
    ToggleBreakpoint(Address),
    /// Moves each of these breakpoints to what has become of an instruction in an earlier text.
    Reanchor(Vec<(u64, (Arc<Source>, Anchor))>),
    EnableStops(Vec<u64>, bool),
    SetHits {
        stop: u64,
        hits: u64,
    },
    SetIgnore {
        stop: u64,
        arrivals: u64,
    },
    AddDisplay(Expr),
    Remove(Collection, Vec<u64>),
    SetNextId(Collection, u32),
    Mark(String, u64),

    Change(Edit),
    Undo,
    /// Adds to the input. A line can be ended on either side of the bytes without a line break.
    Feed {
        starts_line: bool,
        bytes: Vec<u8>,
        ends_line: bool,
    },
    /// Takes another text, and runs it to the same step; from the end of the run, to its new end.
    /// The way from the old text to the new one is worked out unless it is given.
    Reload(Program, Option<TextDiff>),
    /// Takes another program, at step 0 and with no input but its own.
    Replace(Program),
    /// Starts again in another way, and goes on to a destination if there is one.
    Switch(Variant, Option<Destination>),
    /// Runs a copy from the start and without the changes, for so many steps at most.
    RunAfresh(u64),
    RunTool(Box<dyn ToolRun>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Destination {
    Step(u64),
    /// The step that prints this byte.
    Output(usize),
    End,
}

impl Destination {
    fn job(self, session: &Session, reason: StopReason) -> Flow {
        match self {
            Self::Step(step) => Flow::then(Seek::to(step).because(reason)),
            Self::Output(offset) => Flow::then(SeekOutput(OutputSearch::new(OutputIndex::Byte(offset)))),
            Self::End => Flow::then(Forward::to_the_end(session, reason)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Collection {
    Stops,
    Displays,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum OutputIndex {
    Byte(usize),
    Character(usize),
}

#[derive(Debug)]
pub(crate) enum Response {
    /// The present has moved or changed; the session says why it stands where it does.
    Moved,
    Warning(Diagnostic),
    Added(Collection, u64),
    Removed(Collection, Vec<u64>),
    Enabled(Vec<u64>, bool),
    Ignoring(u64),
    Marked(String, u64),
    NothingToFinish,
    NoEarlierChange(Expr),
    NotRepeating(LoopProof),
    Explained(Vec<Node>),
    Visits(Visits),
    /// What a run from the start printed, and in how many steps, if it halted.
    RanAfresh(Result<(Vec<u8>, u64), Diagnostic>),
    Tool(ToolAnswer),
}

#[derive(Debug)]
pub(crate) enum RequestError {
    NothingToUndo,
    NoStops,
    /// No recent step wrote a value that could be asked about.
    NothingWritten,
    /// The character stands for no value. This step printed it.
    Punctuation(u64),
    /// The run prints only so many characters before it ends at this step, for this reason.
    NotPrinted {
        index: usize,
        total: usize,
        end: (u64, Status),
    },
    /// The language's own objection.
    Refused(Diagnostic),
}

impl Request {
    pub(crate) fn feed_line(line: &str) -> Self {
        Self::Feed { starts_line: true, bytes: format!("{line}\n").into(), ends_line: true }
    }

    pub(super) fn start(
        self,
        session: &mut Session,
        can_be_interrupted: bool,
        responses: &mut VecDeque<Result<Response, RequestError>>,
    ) -> Flow {
        let now = session.now.step;
        if matches!(self, Self::Step(..) | Self::Seek(_) | Self::Next(_) | Self::Restart) {
            session.last_move.1 = None;
        }
        let answer = |response| Flow::Done(Ok(response));
        let resume = |session: &mut Session, direction, goal| {
            session.last_move = (direction, Some(Option::clone(&goal)));
            let search = StopSearch::new(session, goal);
            match direction {
                Direction::Forward => Flow::then(Forward::new(session, search, can_be_interrupted)),
                Direction::Backward if search.is_empty() => Flow::then(Seek::start()),
                Direction::Backward => Flow::then(Backward::to_stop(session, search)),
            }
        };
        match self {
            Self::Step(direction, steps) => Flow::then(Seek::by(now, direction, steps)),
            Self::Seek(step) => Flow::then(Seek::to(step)),
            Self::Resume(direction) => resume(session, direction, None),
            Self::Start => {
                session.last_move = (Direction::Forward, Some(None));
                match StopSearch::new(session, None).arrive_at_start(session) {
                    Some(reason) => Flow::then(Seek::to(0).because(reason)),
                    None => resume(session, Direction::Forward, None),
                }
            }
            Self::ResumeMove => match session.last_move.clone() {
                (direction, Some(goal)) => resume(session, direction, goal),
                (_, None) => Flow::then(Seek::to(now)),
            },
            Self::Play(steps) => Flow::then(Forward::playing(session, now.saturating_add(steps))),
            Self::Next(direction) => match session.machine().over(direction) {
                None => Flow::then(Seek::by(now, direction, 1)),
                goal => resume(session, direction, goal),
            },
            Self::Finish(direction) => match session.machine().out(direction) {
                None => answer(Response::NothingToFinish),
                goal => resume(session, direction, goal),
            },
            Self::RunTo(address) => {
                resume(session, Direction::Forward, Some(StopCondition::At(address, None)))
            }
            Self::LastChange(expr) => Flow::then(Backward::to_change(session, expr)),
            Self::SeekOutput(index) => Flow::then(SeekOutput(OutputSearch::new(index))),
            Self::SeekOrigin(subject) => Flow::then(SeekOrigin::new(subject, session)),
            Self::Explain(subject, levels) => Flow::then(Explain::new(subject, levels, session)),
            // A front end that can be interrupted has a user, who did not ask to type input.
            Self::ListVisits(ids) => ListVisits::start(session, &ids, !can_be_interrupted),
            Self::ConfirmLoop(period) => {
                Flow::then(ConfirmLoop::new(session, LoopProof { step: now, period }))
            }
            Self::Restart => {
                while session.undo().is_some() {}
                session.proof = None;
                Flow::then(Seek::to(0).because(StopReason::Entry))
            }
            Self::Rerun => {
                session.start_afresh(session.program.clone());
                Flow::MOVED
            }
            Self::Reset => Flow::moved_or_refused(session.reset()),

            Self::AddStop(stop) => answer(Response::Added(Collection::Stops, session.stops.add(stop))),
            Self::ReplaceStop(id, new) => {
                session.stops.update(id, |stop| *stop = new);
                Flow::Busy
            }
            Self::ToggleBreakpoint(address) => {
                session.toggle_breakpoint(address);
                Flow::Busy
            }
            Self::Reanchor(anchors) => {
                session.reanchor(anchors);
                Flow::Busy
            }
            Self::EnableStops(ids, is_enabled) => {
                ids.iter().for_each(|&id| session.stops.update(id, |stop| stop.is_enabled = is_enabled));
                answer(Response::Enabled(ids, is_enabled))
            }
            Self::SetHits { stop, hits } => {
                session.stops.update(stop, |stop| stop.hits = hits);
                Flow::Busy
            }
            Self::SetIgnore { stop, arrivals } => {
                session.stops.update(stop, |stop| stop.ignore = arrivals);
                answer(Response::Ignoring(arrivals))
            }
            Self::AddDisplay(expr) => {
                answer(Response::Added(Collection::Displays, session.displays.add(expr)))
            }
            Self::Remove(collection, ids) => {
                match collection {
                    Collection::Stops => session.stops.remove(&ids),
                    Collection::Displays => session.displays.remove(&ids),
                }
                answer(Response::Removed(collection, ids))
            }
            Self::SetNextId(collection, id) => {
                match collection {
                    Collection::Stops => session.stops.skip_to(id),
                    Collection::Displays => session.displays.skip_to(id),
                }
                Flow::Busy
            }
            Self::Mark(name, step) => {
                session.marks.insert(name.clone(), step);
                answer(Response::Marked(name, step))
            }

            Self::Change(edit) => MakeChange::start(edit, session),
            Self::Undo => match session.undo() {
                Some(change) => Flow::then(Seek::to(change.step).because(StopReason::Undone(change.edit))),
                None => Flow::Done(Err(RequestError::NothingToUndo)),
            },
            Self::Feed { starts_line, bytes, ends_line } => {
                session.feed(starts_line, &bytes, ends_line);
                Flow::Busy
            }
            Self::Reload(program, diff) => {
                let reason = StopReason::Reloaded { dropped_changes: !session.changes().is_empty() };
                let warnings = program.load_warnings().first_of_each_kind();
                responses.extend(warnings.map(|warning| Ok(Response::Warning(warning.clone()))));
                let here = if session.status() == Status::Paused {
                    Destination::Step(now)
                } else {
                    Destination::End
                };
                let destination = *session.reload_target.get_or_insert(here);
                session.replace_program(program, diff, true);
                destination.job(session, reason)
            }
            Self::Replace(program) => {
                (session.launch, session.variant) = (program.options().clone(), None);
                session.replace_program(program, None, false);
                Flow::MOVED
            }
            Self::Switch(variant, destination) => match (session.switch(variant), destination) {
                (Ok(()), Some(destination)) => destination.job(session, StopReason::Switched),
                (outcome, _) => Flow::moved_or_refused(outcome),
            },
            Self::RunAfresh(most_steps) => Flow::then(RunAfresh::new(session, most_steps)),
            Self::RunTool(tool) => Flow::then(RunTool(tool)),
        }
    }
}
