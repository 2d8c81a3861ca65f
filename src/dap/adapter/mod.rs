//! The adapter, which passes each request to its handler and queues the response. It touches no stream.

mod inspecting;
mod launching;
mod moving;
mod stopping;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use super::THREAD_ID;
use super::arguments::{self, parse};
use super::debuggee::{Client, Debuggee};
use super::launch::Launch;
use super::outbox::RequestHeader;
use super::positions::EditorText;
use super::transport::malformed;
use super::variables::Variables;
use crate::debugger::Request;
use crate::lang::{Options, Program};
use crate::machine::Direction::{Backward, Forward};
use crate::source::{Diagnostic, shorten};

/// The state of one editor's session.
pub struct Adapter {
    /// The limits for a launch that sets none.
    defaults: Options,
    /// The folder that the adapter was started in. A launch with `cwd` leaves it.
    start_folder: PathBuf,
    client: Client,
    /// This is `None` until a program is launched.
    debuggee: Option<Debuggee>,
    variables: Variables,
    /// Requests to set breakpoints that wait, with their arguments, for a console command to end.
    postponed: VecDeque<(RequestHeader, Value)>,
    /// Whether the editor has sent `configurationDone`.
    is_configured: bool,
    supports_invalidated_event: bool,
    has_terminated_before_launch: bool,
    has_disconnected: bool,
}

/// What a handler returns for a request that succeeded.
struct Answer {
    /// The body of the response. It is null if the response has none.
    body: Value,
    follow_up: Option<FollowUp>,
}

impl Answer {
    fn empty() -> Self {
        Self::with_body(Value::Null)
    }

    fn with_body(body: Value) -> Self {
        Self { body, follow_up: None }
    }

    fn followed_by(self, follow_up: FollowUp) -> Self {
        Self { follow_up: Some(follow_up), ..self }
    }
}

/// An action that waits until the response is queued, because the editor expects the response before any events.
enum FollowUp {
    Event {
        name: &'static str,
        body: Value,
    },
    Launch(Program, Launch),
    /// Starts the run, if the program is launched and the editor has finished its configuration.
    Start,
    Move(Request),
    Pause,
    Terminate,
}

impl Adapter {
    /// Creates an adapter with no program. `defaults` holds the limits for a launch that sets none.
    pub fn new(defaults: Options) -> Self {
        Self {
            defaults,
            start_folder: std::env::current_dir().unwrap_or_default(),
            client: Client::default(),
            debuggee: None,
            variables: Variables::default(),
            postponed: VecDeque::new(),
            is_configured: false,
            supports_invalidated_event: false,
            has_terminated_before_launch: false,
            has_disconnected: false,
        }
    }

    /// Returns whether [`Self::work`] has anything to do.
    pub(crate) fn is_busy(&self) -> bool {
        self.debuggee.as_ref().is_some_and(Debuggee::is_running) || !self.postponed.is_empty()
    }

    pub(crate) fn has_disconnected(&self) -> bool {
        self.has_disconnected
    }

    /// Removes and returns the messages that wait to be sent to the editor, oldest first.
    pub fn take_messages(&mut self) -> Vec<Value> {
        self.client.outbox.take_messages()
    }

    /// Works for about `slice` on the move or console command in progress, if there is one.
    pub fn work(&mut self, slice: Duration) {
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.work(slice, &mut self.client);
        }
        while !self.is_running_command()
            && let Some((request, arguments)) = self.postponed.pop_front()
        {
            self.handle(request, arguments);
        }
    }

    /// Handles one message from the editor. Fails if `message` is not JSON, or has no sequence number to answer to.
    pub fn receive(&mut self, message: &[u8]) -> Result<(), Diagnostic> {
        let mut message: Value =
            serde_json::from_slice(message).map_err(|error| malformed(&format!("it is no JSON: {error}")))?;
        let seq = message["seq"].as_u64().ok_or_else(|| malformed("it has no `seq`"))?;
        let request = RequestHeader { seq, command: message["command"].as_str().unwrap_or_default().into() };
        match message["type"].as_str() {
            Some("request") => self.handle(request, message["arguments"].take()),
            Some("response" | "event") => {}
            _ => self.client.outbox.respond(request, Err(Diagnostic::error("this is no request"))),
        }
        Ok(())
    }

    fn handle(&mut self, request: RequestHeader, arguments: Value) {
        let sets_breakpoints = request.command.starts_with("set") && request.command.ends_with("Breakpoints");
        if sets_breakpoints && self.is_running_command() {
            self.postponed.push_back((request, arguments));
            return;
        }
        if request.command == "evaluate"
            && let Ok(arguments::Evaluate { expression, context }) = parse(&arguments)
            && context.as_deref() == Some("repl")
        {
            self.handle_console_line(request, &expression);
            return;
        }
        match self.answer(&request.command, &arguments) {
            Ok(Answer { body, follow_up }) => {
                self.client.outbox.respond(request, Ok(body));
                if let Some(follow_up) = follow_up {
                    self.perform(follow_up);
                }
            }
            Err(error) => self.client.outbox.respond(request, Err(error)),
        }
    }

    /// Calls the handler of the request named `command`.
    fn answer(&mut self, command: &str, arguments: &Value) -> Result<Answer, Diagnostic> {
        match command {
            "initialize" => self.initialize(&parse(arguments)?),
            "launch" => self.launch(arguments),
            "restart" => self.restart(arguments),
            "configurationDone" => Ok(self.configuration_done()),
            "terminate" => Ok(Answer::empty().followed_by(FollowUp::Terminate)),
            "disconnect" => {
                self.has_disconnected = true;
                Ok(Answer::empty())
            }

            "setBreakpoints" => Ok(self.set_source_breakpoints(parse(arguments)?)),
            "setDataBreakpoints" => Ok(self.set_data_breakpoints(parse(arguments)?)),
            "setExceptionBreakpoints" => Ok(self.set_exception_breakpoints(parse(arguments)?)),
            "breakpointLocations" => Ok(self.breakpoint_locations(&parse(arguments)?)),
            "dataBreakpointInfo" => self.data_breakpoint_info(&parse(arguments)?),

            "continue" => self.resume(),
            "reverseContinue" => self.start_move(Request::Resume(Backward)),
            "next" => self.start_move(Request::Next(Forward)),
            "stepIn" => self.start_move(Request::Step(Forward, 1)),
            "stepBack" => self.start_move(Request::Step(Backward, 1)),
            "stepOut" => self.step_out(),
            "pause" => self.pause(),

            "threads" => Ok(Answer::with_body(json!({ "threads": [{ "id": THREAD_ID, "name": "main" }] }))),
            "stackTrace" => self.stack_trace(&parse(arguments)?),
            "source" => self.source(),
            "scopes" => self.scopes(),
            "variables" => self.list_variables(arguments),
            "setVariable" => self.set_variable(&parse(arguments)?),
            "evaluate" => {
                let arguments::Evaluate { expression, .. } = parse(arguments)?;
                self.evaluate(&expression).map(Answer::with_body)
            }
            _ => Err(Diagnostic::error(format!("the request `{}` is not supported", shorten(command, 40)))),
        }
    }

    fn perform(&mut self, follow_up: FollowUp) {
        match follow_up {
            FollowUp::Event { name, body } => self.client.outbox.event(name, body),
            FollowUp::Launch(program, launch) => {
                self.install_program(program, launch);
                self.start_if_ready();
            }
            FollowUp::Start => self.start_if_ready(),
            FollowUp::Move(request) => {
                if let Some(debuggee) = &mut self.debuggee {
                    debuggee.begin_move(request);
                }
            }
            FollowUp::Pause => {
                if let Some(debuggee) = &mut self.debuggee {
                    debuggee.pause(&mut self.client);
                }
            }
            FollowUp::Terminate => self.terminate(),
        }
    }

    fn is_running_command(&self) -> bool {
        self.debuggee.as_ref().is_some_and(Debuggee::is_running_command)
    }

    /// Returns the debuggee. Fails if no program has been launched.
    fn launched(&self) -> Result<&Debuggee, Diagnostic> {
        self.debuggee.as_ref().ok_or_else(not_launched)
    }

    /// Returns the debuggee. Fails if no program has been launched, or if the program is running.
    fn paused(&mut self) -> Result<&mut Debuggee, Diagnostic> {
        let debuggee = self.debuggee.as_mut().ok_or_else(not_launched)?;
        if debuggee.is_running() {
            return Err(Diagnostic::error("the program is running").help("pause it first"));
        }
        Ok(debuggee)
    }

    fn editor_text<'a>(&self, program: &'a Program) -> EditorText<'a> {
        EditorText { program, numbering: self.client.numbering }
    }
}

fn not_launched() -> Diagnostic {
    Diagnostic::error("no program has been launched")
}
