//! Going to the step that made a value.

use super::flow::FlowSearch;
use super::in_place::InPlaceSearch;
use super::subject::SubjectSearch;
use super::{Origin, Subject};
use crate::debugger::job::{Job, Outcome, Progress, Work, WorkResult, finished, reach, respond};
use crate::debugger::{RequestError, Response, Session, StopReason};
use crate::machine::{Lineage, Snapshot};

/// If the subject has several values or bits, it goes to the latest of their origins.
pub(in crate::debugger) struct SeekOrigin {
    copy: Snapshot,
    stage: Stage,
}

enum Stage {
    Subject(SubjectSearch),
    Flow(FlowSearch),
    InPlace(InPlaceSearch),
    Arriving(u64, StopReason),
}

impl SeekOrigin {
    pub(in crate::debugger) fn new(subject: Subject, session: &mut Session) -> Self {
        Self { copy: session.history.start(), stage: Stage::Subject(SubjectSearch::new(subject, session)) }
    }
}

impl Job for SeekOrigin {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let arrive = |origin: Origin| Stage::Arriving(origin.step, StopReason::Origin(origin.maker));
        self.stage = match &mut self.stage {
            Stage::Subject(search) => {
                let question = finished!(search.find(session, &mut self.copy));
                match question.lineage(session) {
                    _ if question.operands.is_empty() => {
                        Stage::Arriving(question.moment.step, StopReason::Punctuation)
                    }
                    Lineage::Whole | Lineage::Bits => Stage::Flow(FlowSearch::new(&question, session)),
                    Lineage::Control | Lineage::Sum => Stage::InPlace(InPlaceSearch::new(&question)),
                }
            }
            Stage::Flow(search) => {
                finished!(search.go_back(session, &mut self.copy));
                // The search goes back in time, so the first origin that it finds is the latest.
                let Some(origin) = search.origins().flatten().max() else { return Ok(Work::Unfinished) };
                arrive(origin)
            }
            Stage::InPlace(search) => arrive(finished!(search.find(session, &mut self.copy))),
            Stage::Arriving(step, reason) => {
                finished!(reach(session, &mut self.copy, *step));
                session.swap_present(&mut self.copy, reason.clone());
                return respond(Response::Moved);
            }
        };
        Ok(Work::Unfinished)
    }

    fn progress(&self, session: &Session) -> Progress {
        match &self.stage {
            Stage::Subject(search) => search.progress(session),
            Stage::Flow(search) => search.progress(),
            Stage::InPlace(search) => search.progress(session),
            Stage::Arriving(step, _) => Progress::seeking(*step),
        }
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        if let Stage::Subject(search) = &self.stage { search.error_without_input().map(Err) } else { None }
    }
}
