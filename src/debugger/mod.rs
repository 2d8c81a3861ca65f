//! The debugger's core: typed requests in, plain data out. It parses no command and names no language.

mod anchored;
mod change;
mod checkpoints;
mod cycles;
mod dispatch;
mod expr;
mod extents;
mod heat;
mod history;
mod job;
mod numbered;
mod output_steps;
mod provenance;
mod recent;
mod request;
mod scan;
mod session;
mod state_sample;
mod stop_reason;
mod stops;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

pub(crate) use anchored::{AnchoredAddress, Relocation};
pub(crate) use change::{Change, Edit};
pub(crate) use expr::Expr;
pub use expr::Value;
pub(crate) use extents::Extents;
pub(crate) use heat::Heat;
pub(crate) use job::{FreshRun, MOST_VISITS, Progress, Task, Visit, Visits, VisitsEnd};
use job::{Job, Outcome, Work};
pub(crate) use numbered::Numbered;
pub(crate) use provenance::{BitGroup, ExplanationNode, Maker, Operand, Subject};
pub(crate) use recent::{RecentTrace, TracedStep};
pub(crate) use request::{Collection, Destination, OutputIndex, Request, RequestError, Response};
pub(crate) use session::Session;
pub(crate) use state_sample::StateSample;
pub(crate) use stop_reason::StopReason;
pub(crate) use stops::{Hit, Stop, Trigger};

use crate::lang::Program;
pub(crate) use crate::machine::Excerpt;
use crate::machine::{Blocked, Status};
use crate::source::Diagnostic;

/// A session, and the request that it is working on.
pub(crate) struct Core {
    session: Session,
    job: Option<Box<dyn Job>>,
    /// The revision and the step at which the latest request began.
    began_at: (u64, u64),
    responses: VecDeque<Result<Response, RequestError>>,
    recent: RecentTrace,
    extents: Extents,
    /// It exists only while a front end shows it.
    heat: Option<Heat>,
    /// Whether the front end has a user, unlike a batch of commands.
    has_user: bool,
    /// The revision and the length of the input when the session last looked ahead.
    looked_ahead: Option<(u64, usize)>,
}

/// What a short slice of work came to.
#[derive(Debug)]
pub(crate) enum Poll<T> {
    /// There is no request to work on.
    Idle,
    Busy,
    /// A move is waiting for [`Request::Feed`], or to be given up with [`Core::cancel_input_wait`].
    WantsInput,
    /// A response. It describes the session as it stands now, so it has to be shown before the next poll.
    Ready(T),
}

impl Core {
    pub(crate) fn new(program: &Program) -> Self {
        Self {
            session: Session::new(program.clone()),
            job: None,
            began_at: (0, 0),
            responses: VecDeque::new(),
            recent: RecentTrace::default(),
            extents: Extents::default(),
            heat: None,
            has_user: false,
            looked_ahead: None,
        }
    }

    /// For a front end with a user. `visits` then ends its list where the input runs out, and does not ask for more.
    pub(crate) fn with_user(self) -> Self {
        Self { has_user: true, ..self }
    }

    pub(crate) fn session(&self) -> &Session {
        &self.session
    }

    /// Starts `request` in place of any that is running. Only [`Request::Feed`] lets that one go on.
    pub(crate) fn begin(&mut self, request: Request) {
        if let Request::Feed { .. } = request {
            self.recent.invalidate_preview();
        } else {
            self.job = None;
            self.began_at = self.position();
        }
        if let Request::Reload(program, _) = &request {
            let warnings = program.load_warnings().first_of_each_kind();
            self.responses.extend(warnings.map(|warning| Ok(Response::Warning(warning.clone()))));
        } else {
            self.session.forget_reload_target();
        }
        let outcome = dispatch::start(request, &mut self.session, self.has_user);
        self.follow(outcome);
    }

    /// Does a `request` that takes no time, such as adding a stop, and drops its response. A request that is running
    /// goes on. If that is a search for a stop, it uses the stops as they now are.
    pub(crate) fn apply(&mut self, request: Request) {
        let _ = dispatch::start(request, &mut self.session, self.has_user);
        let is_moving = self.job.as_ref().is_some_and(|job| !job.is_question());
        if is_moving && self.session.open_search().is_some() {
            self.begin(Request::ResumeMove);
        }
    }

    /// Makes a change that reads no input.
    pub(crate) fn change(&mut self, edit: Edit) -> Result<(), Diagnostic> {
        self.session.change(edit).map_err(|refusal| refusal.diagnostic)
    }

    /// Works for about a millisecond at most.
    pub(crate) fn poll(&mut self) -> Result<Poll<Response>, RequestError> {
        if let Some(response) = self.responses.pop_front() {
            return response.map(Poll::Ready);
        }
        let Some(job) = &mut self.job else { return Ok(Poll::Idle) };
        let work = job.work(&mut self.session);
        self.responses.extend(job.take_warnings().into_iter().map(|warning| Ok(Response::Warning(warning))));
        match work {
            Ok(Work::WantsInput) if self.responses.is_empty() => return Ok(Poll::WantsInput),
            Ok(Work::WantsInput | Work::Unfinished) => {}
            Ok(Work::Done(outcome)) => self.follow(Ok(outcome)),
            Err(error) => self.follow(Err(error)),
        }
        Ok(Poll::Busy)
    }

    fn follow(&mut self, outcome: Result<Outcome, RequestError>) {
        match outcome {
            Ok(Outcome::Silent) => {}
            Ok(Outcome::Then(job)) => self.job = Some(job),
            Ok(Outcome::Respond(response)) => self.finish(Ok(response)),
            Err(error) => self.finish(Err(error)),
        }
    }

    fn finish(&mut self, answer: Result<Response, RequestError>) {
        self.job = None;
        self.responses.push_back(answer);
    }

    fn position(&self) -> (u64, u64) {
        (self.session.revision(), self.session.step())
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.job.is_some() || !self.responses.is_empty()
    }

    pub(crate) fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(|job| job.progress(&self.session))
    }

    /// Stops the request that is running, at the step that it has reached.
    ///
    /// A question leaves the session as it was. So does a move that has not yet left a fault or an endless loop.
    pub(crate) fn interrupt(&mut self) {
        self.responses.clear();
        let Some(job) = self.job.take() else { return };
        let is_still_at_end = self.position() == self.began_at && self.session.status() != Status::Paused;
        if !job.is_question() && !is_still_at_end {
            self.session.stop_here(StopReason::Interrupted);
        }
    }

    /// Ends the request that wants input, since there is none to give.
    pub(crate) fn cancel_input_wait(&mut self) {
        let answer = self.job.as_mut().and_then(|job| job.answer_without_input(&mut self.session));
        if answer.is_none() {
            self.session.stop_here(StopReason::Blocked(Blocked::NeedsInput));
        }
        self.finish(answer.unwrap_or(Ok(Response::Moved)));
    }

    /// Goes back to a copy of the session that was made earlier.
    pub(crate) fn roll_back(&mut self, earlier: Session) {
        self.interrupt();
        self.session.roll_back(earlier);
    }

    /// The last steps and the next, unless [`Core::update_recent`] has yet to catch up with the present.
    pub(crate) fn recent(&self) -> Option<&RecentTrace> {
        self.recent.is_current(&self.session).then_some(&self.recent)
    }

    pub(crate) fn extents(&self) -> &Extents {
        &self.extents
    }

    /// Works on [`Core::recent`], [`Core::extents`] and [`Core::heat`] for about `slice`.
    pub(crate) fn update_recent(&mut self, slice: Duration) {
        let start = Instant::now();
        let outlook = (self.session.revision(), self.session.history.io.input().len());
        if self.looked_ahead.replace(outlook) != Some(outlook) {
            self.session.look_ahead();
            self.extents = Extents::survey(&mut self.session);
        }
        self.extents.include(self.session.machine());
        while !self.is_up_to_date() {
            match &mut self.heat {
                Some(heat) if self.recent.is_current(&self.session) => heat.work(&mut self.session),
                _ => self.recent.work(&mut self.session),
            }
            if start.elapsed() >= slice {
                break;
            }
        }
    }

    /// Whether [`Core::update_recent`] has nothing left to do.
    pub(crate) fn is_up_to_date(&self) -> bool {
        self.recent().is_some() && self.heat_progress().is_none()
    }

    /// Starts or stops counting how often each instruction has run.
    pub(crate) fn toggle_heat(&mut self) {
        self.heat = self.heat.is_none().then(Heat::default);
    }

    /// How often each instruction has run, once the counts have caught up with the present.
    pub(crate) fn heat(&self) -> Option<&Heat> {
        self.heat.as_ref().filter(|heat| heat.is_current(&self.session))
    }

    /// How far the counting is, while it has not caught up with the present.
    pub(crate) fn heat_progress(&self) -> Option<Progress> {
        self.heat.as_ref().filter(|_| self.heat().is_none()).map(|heat| heat.progress(&self.session))
    }
}

#[cfg(test)]
pub(crate) mod tests;
