//! The requests that move the run through time, or pause it.

use serde_json::json;

use super::{Adapter, Answer, FollowUp};
use crate::debugger::Request;
use crate::machine::Direction::Forward;
use crate::source::Diagnostic;

impl Adapter {
    /// Starts the move `request`. Fails unless the program is paused.
    pub(super) fn start_move(&mut self, request: Request) -> Result<Answer, Diagnostic> {
        self.paused()?;
        Ok(Answer::empty().followed_by(FollowUp::Move(request)))
    }

    /// Handles `continue`. A run that has already ended is terminated.
    pub(super) fn resume(&mut self) -> Result<Answer, Diagnostic> {
        let follow_up = if self.paused()?.has_ended() {
            FollowUp::Terminate
        } else {
            FollowUp::Move(Request::Resume(Forward))
        };
        Ok(Answer::with_body(json!({ "allThreadsContinued": true })).followed_by(follow_up))
    }

    /// Runs out of the innermost loop or group. Outside any, it continues the run.
    pub(super) fn step_out(&mut self) -> Result<Answer, Diagnostic> {
        let is_nested = self.paused()?.core.session().machine().goal_of_finish(Forward).is_some();
        self.start_move(if is_nested { Request::Finish(Forward) } else { Request::Resume(Forward) })
    }

    pub(super) fn pause(&self) -> Result<Answer, Diagnostic> {
        self.launched()?;
        Ok(Answer::empty().followed_by(FollowUp::Pause))
    }
}
