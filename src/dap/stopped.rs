//! The `stopped` event, which tells the editor why the run stands still.

use serde_json::{Value, json};

use super::THREAD_ID;
use super::breakpoints::StoppingHit;
use crate::debugger::{Session, StopReason, Trigger};
use crate::machine::{Blocked, Status};

/// The event's `reason`. The protocol lets an adapter add reasons, and this one adds `Halted`, `Endless` and `Input`.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    Entry,
    Step,
    Pause,
    Breakpoint,
    DataBreakpoint,
    /// A caught event, a fault or a limit.
    Exception,
    Halted,
    Endless,
    /// The program needs more input.
    Input,
}

impl Reason {
    fn name(self) -> &'static str {
        match self {
            Self::Entry => "entry",
            Self::Step => "step",
            Self::Pause => "pause",
            Self::Breakpoint => "breakpoint",
            Self::DataBreakpoint => "data breakpoint",
            Self::Exception => "exception",
            Self::Halted => "halted",
            Self::Endless => "endless",
            Self::Input => "input",
        }
    }
}

pub(super) struct Stopped {
    pub reason: Reason,
    /// The editor's IDs of the breakpoints that were hit.
    pub breakpoint_ids: Vec<u64>,
}

impl Stopped {
    /// The event for a run that the editor paused.
    pub(super) fn by_pause() -> Self {
        Self { reason: Reason::Pause, breakpoint_ids: Vec::new() }
    }

    /// The event for a run that `hits` stopped, or `None` if there are no hits. The first hit decides the reason.
    pub(super) fn by_hits(hits: &[StoppingHit<'_>]) -> Option<Self> {
        let reason = match hits.first()?.hit.trigger {
            Trigger::At(..) | Trigger::When(_) => Reason::Breakpoint,
            Trigger::Watch(_) => Reason::DataBreakpoint,
            Trigger::Catch(..) => Reason::Exception,
        };
        Some(Self { reason, breakpoint_ids: hits.iter().filter_map(|hit| hit.breakpoint_id).collect() })
    }

    /// The event for a run that stopped with neither a hit nor a pause.
    pub(super) fn by_itself(session: &Session) -> Self {
        let reason = match (session.status(), session.reason()) {
            (Status::Halted, _) => Reason::Halted,
            (Status::Endless, _) => Reason::Endless,
            (Status::Fault | Status::StepLimit | Status::MemoryLimit, _) => Reason::Exception,
            (_, StopReason::Blocked(Blocked::NeedsInput)) => Reason::Input,
            (_, StopReason::Entry | StopReason::ReachedStart | StopReason::Switched)
                if session.step() == 0 =>
            {
                Reason::Entry
            }
            _ => Reason::Step,
        };
        Self { reason, breakpoint_ids: Vec::new() }
    }

    /// Returns the body of the event. `description` is the reason in words, and may be empty.
    pub(super) fn into_body(self, description: &str) -> Value {
        let mut body =
            json!({ "reason": self.reason.name(), "threadId": THREAD_ID, "allThreadsStopped": true });
        if !description.is_empty() {
            // Editors show both keys, so only one is sent. They look for an exception's message in `text`.
            let key = if matches!(self.reason, Reason::Exception) { "text" } else { "description" };
            body[key] = description.into();
        }
        if !self.breakpoint_ids.is_empty() {
            body["hitBreakpointIds"] = self.breakpoint_ids.into();
        }
        body
    }
}
