//! The requests that set a session up, launch its program and end it.

use serde_json::Value;

use super::{Adapter, Answer, FollowUp};
use crate::dap::arguments::{Initialize, Restart, parse};
use crate::dap::capabilities::capabilities;
use crate::dap::debuggee::Debuggee;
use crate::dap::launch::Launch;
use crate::dap::positions::Numbering;
use crate::lang::Program;
use crate::source::Diagnostic;

impl Adapter {
    pub(super) fn initialize(&mut self, arguments: &Initialize) -> Result<Answer, Diagnostic> {
        if arguments.path_format.as_deref().is_some_and(|format| format != "path") {
            return Err(Diagnostic::error("the only `pathFormat` is `path`"));
        }
        self.client.numbering = Numbering {
            first_line: if arguments.lines_start_at1 == Some(false) { 0 } else { 1 },
            first_column: if arguments.columns_start_at1 == Some(false) { 0 } else { 1 },
        };
        self.supports_invalidated_event = arguments.supports_invalidated_event == Some(true);
        let initialized = FollowUp::Event { name: "initialized", body: Value::Null };
        Ok(Answer::with_body(capabilities()).followed_by(initialized))
    }

    pub(super) fn launch(&self, arguments: &Value) -> Result<Answer, Diagnostic> {
        if self.debuggee.is_some() {
            return Err(Diagnostic::error("a program has been launched already"));
        }
        self.load(parse(arguments)?)
    }

    /// Loads the program again, with the previous launch's arguments unless the request has new ones.
    pub(super) fn restart(&self, arguments: &Value) -> Result<Answer, Diagnostic> {
        let previous_launch = &self.launched()?.launch;
        let restart: Restart = parse(arguments)?;
        self.load(restart.arguments.unwrap_or_else(|| previous_launch.clone()))
    }

    fn load(&self, launch: Launch) -> Result<Answer, Diagnostic> {
        let program = launch.load(&self.defaults, &self.start_folder)?;
        Ok(Answer::empty().followed_by(FollowUp::Launch(program, launch)))
    }

    pub(super) fn configuration_done(&mut self) -> Answer {
        if self.is_configured {
            return Answer::empty();
        }
        self.is_configured = true;
        Answer::empty().followed_by(FollowUp::Start)
    }

    /// Makes `program` the debugged program, and sets the editor's breakpoints in it.
    ///
    /// A previous program of the same language hands its core on, which keeps the stops that were set in the console.
    pub(super) fn install_program(&mut self, program: Program, launch: Launch) {
        let client = &mut self.client;
        if let Some(previous) = &mut self.debuggee {
            previous.cancel(client);
        }
        if let Err(warning) = launch.enter_working_folder(&self.start_folder) {
            client.outbox.console_line(&warning.to_string());
        }
        let mut debuggee = match self.debuggee.take() {
            Some(mut previous) if previous.core.session().program.language() == program.language() => {
                previous.relaunch(program, launch);
                previous
            }
            _ => {
                client.breakpoints.forget_stops();
                Debuggee::new(&program, launch)
            }
        };
        client.breakpoints.install_all(&mut debuggee.core, client.numbering, &mut client.outbox);
        self.debuggee = Some(debuggee);
    }

    /// Starts the run once both `launch` and `configurationDone` have arrived. Editors send them in either order.
    pub(super) fn start_if_ready(&mut self) {
        if self.is_configured
            && let Some(debuggee) = &mut self.debuggee
        {
            debuggee.cancel(&mut self.client);
            debuggee.start(&mut self.client.outbox);
        }
    }

    pub(super) fn terminate(&mut self) {
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.cancel(&mut self.client);
            debuggee.terminate(&mut self.client.outbox);
        } else if !self.has_terminated_before_launch {
            self.has_terminated_before_launch = true;
            self.client.outbox.event("terminated", Value::Null);
        }
    }
}
