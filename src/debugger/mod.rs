//! The debugger's core: typed requests in, plain data out. It parses no command and names no language.

mod anchored;
mod change;
mod checkpoints;
mod cycles;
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
mod session;
mod stops;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

pub(crate) use anchored::{AnchoredAddress, Relocation};
pub(crate) use change::{Change, Edit};
pub(crate) use expr::Expr;
pub use expr::Value;
pub(crate) use extents::Extents;
pub(crate) use heat::Heat;
pub(crate) use job::{Excerpt, MOST_VISITS, Progress, Task, Visit, Visits, VisitsEnd};
use job::{Flow, Job};
pub(crate) use numbered::Numbered;
pub(crate) use provenance::{BitGroup, Maker, Node, Operand, Subject};
pub(crate) use recent::RecentTrace;
pub(crate) use request::{Collection, Destination, OutputIndex, Request, RequestError, Response};
pub(crate) use session::{Session, StopReason};
pub(crate) use stops::{Hit, Stop, Trigger};

use crate::lang::Program;
use crate::machine::Blocked;
use crate::source::Diagnostic;

/// A session, and the request that it is working on.
pub(crate) struct Core {
    session: Session,
    job: Option<Box<dyn Job>>,
    responses: VecDeque<Result<Response, RequestError>>,
    recent: RecentTrace,
    extents: Extents,
    /// There only while a front end shows it.
    heat: Option<Heat>,
    can_be_interrupted: bool,
    /// The revision of history and the length of input at the last look ahead.
    looked_ahead: Option<(u64, usize)>,
}

/// What a short slice of work came to.
#[derive(Debug)]
pub(crate) enum Poll<T> {
    Idle,
    Busy,
    /// A move is waiting for [`Request::Feed`], or to be given up with [`Core::cancel_input_wait`].
    WantsInput,
    /// It is about the session as that stands now, so it is to be shown before the next poll.
    Ready(T),
}

impl Core {
    pub(crate) fn new(program: &Program) -> Self {
        Self {
            session: Session::new(program.clone()),
            job: None,
            responses: VecDeque::new(),
            recent: RecentTrace::default(),
            extents: Extents::default(),
            heat: None,
            can_be_interrupted: false,
            looked_ahead: None,
        }
    }

    /// For a front end that can interrupt a run, which may therefore go on for ever.
    pub(crate) fn interruptible(self) -> Self {
        Self { can_be_interrupted: true, ..self }
    }

    pub(crate) fn session(&self) -> &Session {
        &self.session
    }

    /// Starts a request, in place of any that is in hand. Only input leaves that one running.
    pub(crate) fn begin(&mut self, request: Request) {
        if let Request::Feed { .. } = request {
            self.recent.invalidate_preview();
        } else {
            self.job = None;
        }
        if !matches!(request, Request::Reload(..)) {
            self.session.reload_target = None;
        }
        let flow = request.start(&mut self.session, self.can_be_interrupted, &mut self.responses);
        self.follow(flow);
    }

    /// Does a request that takes no time and whose response is of no use, beside any that is in hand. A search for a
    /// stop goes on with the stops as they then are.
    pub(crate) fn apply(&mut self, request: Request) {
        let _ = request.start(&mut self.session, self.can_be_interrupted, &mut VecDeque::new());
        if self.job.is_some() && self.session.last_move.1.is_some() {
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
        let flow = job.work(&mut self.session).map_or_else(|flow| flow, |response| Flow::Done(Ok(response)));
        self.responses.extend(job.take_warnings().into_iter().map(|warning| Ok(Response::Warning(warning))));
        self.session.note_progress();
        match flow {
            Flow::WantsInput if self.responses.is_empty() => return Ok(Poll::WantsInput),
            flow => self.follow(flow),
        }
        Ok(Poll::Busy)
    }

    fn follow(&mut self, flow: Flow) {
        match flow {
            Flow::Busy | Flow::WantsInput => {}
            Flow::Then(job) => self.job = Some(job),
            Flow::Done(response) => {
                self.job = None;
                self.responses.push_back(response);
            }
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.job.is_some() || !self.responses.is_empty()
    }

    pub(crate) fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(|job| job.progress(&self.session))
    }

    /// Stops the request in hand, at the step that it has reached.
    pub(crate) fn interrupt(&mut self) {
        self.responses.clear();
        if self.job.take().is_some() {
            self.session.reason = StopReason::Interrupted;
        }
    }

    /// Ends the request that wants input, since there is none to give.
    pub(crate) fn cancel_input_wait(&mut self) {
        if let Some(answer) = self.job.as_mut().and_then(|job| job.answer_without_input(&mut self.session)) {
            return self.follow(Flow::Done(answer));
        }
        self.session.reason = StopReason::Blocked(Blocked::NeedsInput);
        self.follow(Flow::MOVED);
    }

    /// Goes back to a copy of the session that was made earlier.
    pub(crate) fn roll_back(&mut self, earlier: Session) {
        self.interrupt();
        let (revision, unchanged_output) = (self.session.revision + 1, earlier.now.cursor.written);
        self.session = Session { revision, unchanged_output, ..earlier };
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
        let outlook = (self.session.revision, self.session.history.io.input().len());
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

    /// Starts counting how often each instruction has run, or stops.
    pub(crate) fn toggle_heat(&mut self) {
        self.heat = self.heat.is_none().then(Heat::default);
    }

    /// Those counts, once they have caught up with the present.
    pub(crate) fn heat(&self) -> Option<&Heat> {
        self.heat.as_ref().filter(|heat| heat.is_current(&self.session))
    }

    /// How far they are, until then.
    pub(crate) fn heat_progress(&self) -> Option<Progress> {
        self.heat.as_ref().filter(|_| self.heat().is_none()).map(|heat| heat.progress(&self.session))
    }
}

#[cfg(test)]
pub(crate) mod tests;
