//! Listing every step of the run at which some stops trigger. It scans on a copy, and counts no hits.

use super::{Job, Outcome, Progress, Task, Work, WorkResult, finished, respond};
use crate::debugger::scan::{Finding, LoopPolicy, Scan};
use crate::debugger::{Expr, RequestError, Response, Session, Trigger};
use crate::machine::{Address, Blocked, Excerpt, LoopProof, Snapshot, StopConditions, Triggered};

pub(crate) const MOST_VISITS: usize = 1000;

#[derive(Debug)]
pub(crate) struct Visits {
    pub rows: Vec<Visit>,
    pub stops: Vec<(u64, Trigger)>,
    pub displays: Vec<Expr>,
    /// The step up to which the run was searched, and why the search ended there.
    pub end: (u64, VisitsEnd),
}

#[derive(Debug)]
pub(crate) struct Visit {
    pub step: u64,
    /// The stops that triggered, as indices into [`Visits::stops`]. A watch comes with its old and its new value.
    pub stops: Vec<(usize, Option<[Excerpt; 2]>)>,
    /// The value of each of [`Visits::displays`].
    pub displays: Vec<Excerpt>,
    /// The instruction that runs next, unless the program has halted.
    pub next: Option<Address>,
}

#[derive(Debug)]
pub(crate) enum VisitsEnd {
    Blocked(Blocked),
    StepLimit,
    /// The list has [`MOST_VISITS`] rows.
    Full,
    /// The run is in an endless loop, in which none of the stops will trigger again.
    Endless(LoopProof),
}

pub(in crate::debugger) struct ListVisits {
    copy: Snapshot,
    scan: Scan,
    stops: Vec<(u64, Trigger)>,
    rows: Vec<Visit>,
    /// Whether it waits for more input when the program needs some. Otherwise the list ends there.
    asks_for_input: bool,
}

impl ListVisits {
    /// Lists the visits to the stops `ids`, or to all enabled stops if there are no `ids`.
    pub(in crate::debugger) fn new(
        session: &mut Session,
        ids: &[u64],
        asks_for_input: bool,
    ) -> Result<Self, RequestError> {
        let mut stops = Vec::new();
        let mut conditions = Vec::new();
        for (id, stop) in session.stops.iter() {
            let is_chosen = if ids.is_empty() { stop.is_enabled } else { ids.contains(&id) };
            if is_chosen && let Some(condition) = stop.trigger.condition() {
                stops.push((id, stop.trigger.clone()));
                conditions.push(condition);
            }
        }
        if stops.is_empty() {
            return Err(RequestError::NoStops);
        }
        let mut scan = Scan::new(StopConditions::new(conditions), LoopPolicy::EndWhenQuiet);
        let copy = scan.check_start(&mut session.history);
        let mut job = Self { copy, scan, stops, rows: Vec::new(), asks_for_input };
        if !job.scan.triggered().is_empty() {
            job.add_row(session);
        }
        Ok(job)
    }

    fn add_row(&mut self, session: &Session) {
        let context = self.copy.context(&session.history.io);
        let with_values = |Triggered { index, before }: &Triggered| match &self.stops[*index].1 {
            Trigger::Watch(expr) => (*index, Some([before.clone(), Excerpt::of(&expr.term, context)])),
            _ => (*index, None),
        };
        self.rows.push(Visit {
            step: self.copy.step,
            stops: self.scan.triggered().iter().map(with_values).collect(),
            displays: session.displays.iter().map(|(_, expr)| Excerpt::of(&expr.term, context)).collect(),
            next: self.copy.machine.next_address(),
        });
    }

    fn finish(&mut self, session: &mut Session, end: VisitsEnd) -> Response {
        session.note_reached(&self.copy);
        Response::Visits(Visits {
            rows: std::mem::take(&mut self.rows),
            stops: std::mem::take(&mut self.stops),
            displays: session.displays.iter().map(|(_, expr)| expr.clone()).collect(),
            end: (self.copy.step, end),
        })
    }
}

impl Job for ListVisits {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let last_step = session.last_step();
        let finding = finished!(self.scan.advance(&mut session.history, &mut self.copy, last_step));
        if let Finding::Stop = finding {
            self.add_row(session);
        }
        let end = match finding {
            _ if self.copy.machine.is_halted() => VisitsEnd::Blocked(Blocked::Halted),
            Finding::Stop if self.rows.len() == MOST_VISITS && self.copy.step < last_step => VisitsEnd::Full,
            Finding::Stop => return Ok(Work::Unfinished),
            Finding::Blocked(Blocked::NeedsInput) if self.asks_for_input => return Ok(Work::WantsInput),
            Finding::Blocked(blocked) => VisitsEnd::Blocked(blocked),
            Finding::LastStep => VisitsEnd::StepLimit,
            Finding::Endless(proof) => VisitsEnd::Endless(proof),
        };
        respond(self.finish(session, end))
    }

    fn progress(&self, session: &Session) -> Progress {
        Progress::through_run(Task::ListingVisits(self.copy.step), self.copy.step, session)
    }

    fn is_question(&self) -> bool {
        true
    }

    fn answer_without_input(&mut self, session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Ok(self.finish(session, VisitsEnd::Blocked(Blocked::NeedsInput))))
    }
}
