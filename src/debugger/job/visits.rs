//! Listing every step of the run at which some stops hold. It works on a copy, and counts no hit.

use super::silence::Silence;
use super::{Flow, Job, Progress, Sliced, Task};
use crate::debugger::{Expr, RequestError, Response, Session, Trigger};
use crate::machine::{
    Address, Blocked, DynMachine, EvalContext, Int, LoopDetector, LoopProof, Pause, Sample, Snapshot,
    StopConditions, Term,
};

pub(crate) const MOST_VISITS: usize = 1000;

#[derive(Debug)]
pub(crate) struct Visits {
    pub rows: Vec<Visit>,
    pub stops: Vec<(u64, Trigger)>,
    pub displays: Vec<Expr>,
    /// The step up to which the run was searched, and why no further.
    pub end: (u64, VisitsEnd),
}

#[derive(Debug)]
pub(crate) struct Visit {
    pub step: u64,
    /// Indices into [`Visits::stops`]; for a watch, with its old and its new value.
    pub stops: Vec<(usize, Option<[Excerpt; 2]>)>,
    /// The value of each of [`Visits::displays`].
    pub displays: Vec<Excerpt>,
    pub next: Option<Address>,
}

#[derive(Debug)]
pub(crate) enum VisitsEnd {
    Blocked(Blocked),
    StepLimit,
    Full,
    Endless(LoopProof),
}

/// A value. Of a long list it keeps only the ends, so that a thousand of them are small.
#[derive(Debug)]
pub(crate) enum Excerpt {
    Whole(Sample),
    Ends { length: usize, ends: Vec<Int> },
}

impl Excerpt {
    const END: usize = 8;

    fn of_list(length: usize, item: impl Fn(usize) -> Option<Int>) -> Option<Self> {
        let ends = || (0..Self::END).chain(length - Self::END..length).filter_map(item).collect();
        (length > 2 * Self::END).then(|| Self::Ends { length, ends: ends() })
    }

    fn of(term: &Term, context: EvalContext<'_, dyn DynMachine>) -> Self {
        let list = if let Term::List(list) = term { Some(list) } else { None };
        let ends =
            list.and_then(|list| Self::of_list(list.length(context)?, |index| list.item(index, context)));
        ends.unwrap_or_else(|| Self::Whole(term.sample(context)))
    }

    fn of_sample(sample: &Sample) -> Self {
        let items = if let Sample::List(items) = sample { &items[..] } else { &[] };
        Self::of_list(items.len(), |index| items.get(index).cloned())
            .unwrap_or_else(|| Self::Whole(sample.clone()))
    }
}

pub(in crate::debugger) struct ListVisits {
    copy: Snapshot,
    conditions: StopConditions,
    stops: Vec<(u64, Trigger)>,
    rows: Vec<Visit>,
    loop_detector: Option<LoopDetector>,
    /// An endless loop. If its next lap has no visit, none has.
    last_lap: Option<LoopProof>,
    silence: Silence,
    asks_for_input: bool,
}

impl ListVisits {
    pub(in crate::debugger) fn start(session: &mut Session, ids: &[u64], asks_for_input: bool) -> Flow {
        let chosen =
            session.stops.iter().filter(|(id, stop)| ids.contains(id) || (ids.is_empty() && stop.is_enabled));
        let (stops, conditions): (Vec<_>, Vec<_>) = chosen
            .filter_map(|(id, stop)| Some(((id, stop.trigger.clone()), stop.trigger.condition()?)))
            .unzip();
        if stops.is_empty() {
            return Flow::failed(RequestError::NoStops);
        }
        let mut conditions = StopConditions::new(conditions);
        let (copy, triggers) = session.history.check_start(&mut conditions);
        let can_end_anyway = conditions.read_the_step() && session.last_step() < u64::MAX;
        let loop_detector = (!can_end_anyway).then(LoopDetector::default);
        let mut job = Self {
            copy,
            conditions,
            stops,
            rows: Vec::new(),
            loop_detector,
            last_lap: None,
            silence: Silence::since(0),
            asks_for_input,
        };
        if triggers {
            job.add_row(session);
        }
        Flow::then(job)
    }

    fn add_row(&mut self, session: &Session) {
        let context = self.copy.context(&session.history.io);
        let values = |(index, before): &(usize, Sample)| match &self.stops[*index].1 {
            Trigger::Watch(expr) => {
                (*index, Some([Excerpt::of_sample(before), Excerpt::of(&expr.term, context)]))
            }
            _ => (*index, None),
        };
        self.rows.push(Visit {
            step: self.copy.step,
            stops: self.conditions.triggered().iter().map(values).collect(),
            displays: session.displays.iter().map(|(_, expr)| Excerpt::of(&expr.term, context)).collect(),
            next: self.copy.machine.next_address(),
        });
    }

    fn finish(&mut self, session: &mut Session, end: VisitsEnd) -> Response {
        session.furthest = session.furthest.max(self.copy.step);
        if self.copy.machine.is_halted() {
            session.end = Some(self.copy.step);
        }
        let (rows, stops) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.stops));
        let displays = session.displays.iter().map(|(_, expr)| expr.clone()).collect();
        Response::Visits(Visits { rows, stops, displays, end: (self.copy.step, end) })
    }
}

impl Job for ListVisits {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        self.silence.skip(&mut session.history, &mut self.copy, &mut self.conditions)?;
        let until = self
            .last_lap
            .map_or(u64::MAX, |lap| lap.step.saturating_add(lap.period))
            .min(session.last_step());
        let (pause, proof) =
            session.history.advance(&mut self.copy, until, &mut self.conditions, self.loop_detector.as_mut());
        if matches!(pause, Pause::Triggered(..)) && !self.conditions.triggered().is_empty() {
            self.add_row(session);
            self.silence = Silence::since(self.copy.step);
            self.last_lap.iter_mut().for_each(|lap| lap.step = self.copy.step);
        }
        if proof.is_some() {
            (self.last_lap, self.loop_detector) = (proof, None);
            self.conditions.stop_proving();
        }
        let end = match (pause, self.last_lap) {
            _ if self.copy.machine.is_halted() => VisitsEnd::Blocked(Blocked::Halted),
            (Pause::Blocked(Blocked::NeedsInput), _) if self.asks_for_input => return Err(Flow::WantsInput),
            (Pause::Blocked(blocked), _) => VisitsEnd::Blocked(blocked),
            _ if self.copy.step == session.last_step() => VisitsEnd::StepLimit,
            _ if self.rows.len() == MOST_VISITS => VisitsEnd::Full,
            (_, Some(lap)) if self.copy.step - lap.step >= lap.period => {
                VisitsEnd::Endless(LoopProof { step: self.copy.step, ..lap })
            }
            _ => {
                if self.loop_detector.is_none()
                    || session.history.changes_by(self.copy.step) < session.changes().len()
                {
                    self.silence.plan(session, &self.conditions, self.copy.step, until);
                }
                return Err(Flow::Busy);
            }
        };
        Ok(self.finish(session, end))
    }

    fn progress(&self, session: &Session) -> Progress {
        let end = session.end.or(session.program.options().max_steps);
        Progress {
            task: Task::ListingVisits(self.copy.step),
            done: end.map(|end| self.copy.step as f64 / end.max(1) as f64),
        }
    }

    fn answer_without_input(&mut self, session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Ok(self.finish(session, VisitsEnd::Blocked(Blocked::NeedsInput))))
    }
}
