//! A launched program: the move or command that it is running, and the events that report the result to the editor.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::THREAD_ID;
use super::breakpoints::Breakpoints;
use super::launch::Launch;
use super::outbox::{Outbox, RequestHeader};
use super::positions::Numbering;
use super::stopped::{Reason, Stopped};
use crate::console::{Console, Reply, wording};
use crate::debugger::{Core, Hit, Poll, Request, Session, StopReason};
use crate::lang::Program;
use crate::machine::Status;
use crate::source::Diagnostic;

/// The editor's side of the session. It exists before the first launch, and outlives each [`Debuggee`].
#[derive(Default)]
pub(super) struct Client {
    pub outbox: Outbox,
    pub breakpoints: Breakpoints,
    pub numbering: Numbering,
}

pub(super) struct Debuggee {
    pub core: Core,
    pub launch: Launch,
    console: Console,
    /// The work in progress. The program is paused while this is `None`.
    task: Option<Task>,
    /// How many bytes of output the editor has. An editor cannot take output back, so a replay does not send it again.
    sent_output: usize,
    /// The session's revision that `sent_output` refers to.
    revision: u64,
    /// The latest arrival whose hits were filtered. A command file reports its last arrival twice.
    last_arrival: Option<Arrival>,
    has_terminated: bool,
}

/// A move that the editor requested, or a command that was typed in the debug console.
#[derive(Default)]
struct Task {
    /// This is `None` for a move.
    command: Option<PendingCommand>,
    has_moved: bool,
    /// Whether the editor shows the program as running, and so waits for a `stopped` event.
    is_shown_as_running: bool,
    /// The event to send at the end, if a hit or a pause ended the task.
    stopped: Option<Stopped>,
    /// The kinds of warning that have been printed. A warning's help, or else its message, identifies its kind.
    printed_warnings: Vec<String>,
}

/// A console command whose `evaluate` request has not been answered yet.
struct PendingCommand {
    request: RequestHeader,
    replies: Vec<String>,
}

/// Identifies one arrival at a set of stops.
#[derive(Clone, Copy, PartialEq)]
struct Arrival {
    step: u64,
    /// The sum of the stops' hit counts, which tells two arrivals at the same step apart.
    total_hits: u64,
}

impl Arrival {
    /// Identifies the arrival with `hits` at the present step.
    fn new(hits: &[Hit], session: &Session) -> Self {
        let stops = hits.iter().filter_map(|hit| session.stops.get(hit.id));
        let total_hits = stops.map(|stop| stop.hits).fold(0, u64::wrapping_add);
        Self { step: session.step(), total_hits }
    }
}

impl Debuggee {
    pub(super) fn new(program: &Program, launch: Launch) -> Self {
        Self {
            core: Core::new(program).with_user(),
            launch,
            console: Console::default(),
            task: None,
            sent_output: 0,
            revision: 0,
            last_arrival: None,
            has_terminated: false,
        }
    }

    /// Returns whether a move or a console command is in progress.
    pub(super) fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub(super) fn is_running_command(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.command.is_some())
    }

    /// Returns whether the run cannot go further forward, because it halted, faulted or reached a limit.
    pub(super) fn has_ended(&self) -> bool {
        !matches!(self.core.session().status(), Status::Paused | Status::Endless)
    }

    /// Returns `false` if the user chose to run without debugging.
    fn is_debugged(&self) -> bool {
        self.launch.no_debug != Some(true)
    }

    /// Replaces the program with another of the same language. The stops are kept.
    pub(super) fn relaunch(&mut self, program: Program, launch: Launch) {
        self.core.apply(Request::Replace(program));
        self.launch = launch;
        self.has_terminated = false;
    }

    /// Prints the load warnings, feeds the launch's input, and starts the run.
    pub(super) fn start(&mut self, outbox: &mut Outbox) {
        for warning in self.core.session().program.load_warnings().first_of_each_kind() {
            outbox.console_line(&warning.to_string());
        }
        if let Some(input) = &self.launch.input {
            let bytes = input.to_text().replace("\r\n", "\n").into();
            self.core.apply(Request::Feed { starts_line: true, bytes, ends_line: true });
        }
        let stops_on_entry = self.launch.stop_on_entry == Some(true) && self.is_debugged();
        self.begin_move(if stops_on_entry { Request::Restart } else { Request::Start });
    }

    pub(super) fn begin_move(&mut self, request: Request) {
        self.core.begin(request);
        self.begin_task(Task { is_shown_as_running: true, ..Task::default() });
    }

    /// Starts the console command `line`, and answers `request` when it ends. After an error, the caller must answer.
    pub(super) fn begin_command(&mut self, line: &str, request: &RequestHeader) -> Result<(), Diagnostic> {
        self.console.begin(&mut self.core, line)?;
        let command = PendingCommand { request: request.clone(), replies: Vec::new() };
        self.begin_task(Task { command: Some(command), ..Task::default() });
        Ok(())
    }

    fn begin_task(&mut self, task: Task) {
        self.task = Some(task);
        self.last_arrival = None;
    }

    /// Sends the `exited` and `terminated` events. They are sent only once, because an editor may answer them with a
    /// `terminate` request.
    pub(super) fn terminate(&mut self, outbox: &mut Outbox) {
        if self.has_terminated {
            return;
        }
        self.has_terminated = true;
        outbox.event("exited", json!({ "exitCode": self.core.session().status().exit_code() }));
        outbox.event("terminated", Value::Null);
    }

    /// Ends the task in progress, if there is one, and sends a `stopped` event for it.
    pub(super) fn pause(&mut self, client: &mut Client) {
        if self.is_running() {
            self.cancel(client);
            self.report_stop(Stopped::by_pause(), &mut client.outbox);
        }
    }

    /// Ends the task in progress, if there is one, without a `stopped` event.
    pub(super) fn cancel(&mut self, client: &mut Client) {
        let Some(mut task) = self.task.take() else { return };
        self.console.interrupt(&mut self.core);
        if let Some(command) = &mut task.command {
            command.replies.push("interrupted".into());
        }
        self.report_outcome(task.command, Ok(()), client);
    }

    /// Works on the task in progress for about `slice`.
    pub(super) fn work(&mut self, slice: Duration, client: &mut Client) {
        let Some(mut task) = self.task.take() else { return };
        let start = Instant::now();
        loop {
            match self.poll(&mut task, client) {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) => {
                    self.finish(task, Ok(()), client);
                    return;
                }
                Err(error) => {
                    self.console.interrupt(&mut self.core);
                    self.finish(task, Err(error), client);
                    return;
                }
            }
            if start.elapsed() >= slice {
                break;
            }
        }
        self.send_output(&mut client.outbox);
        // An editor offers to pause only while it shows the program as running.
        if !task.is_shown_as_running {
            task.is_shown_as_running = true;
            client.outbox.event("continued", json!({ "threadId": THREAD_ID, "allThreadsContinued": true }));
        }
        self.task = Some(task);
    }

    /// Polls the console once. Returns `Break` when `task` is complete.
    fn poll(&mut self, task: &mut Task, client: &mut Client) -> Result<ControlFlow<()>, Diagnostic> {
        self.forget_changed_output();
        match self.console.poll(&mut self.core)? {
            Poll::Idle => return Ok(ControlFlow::Break(())),
            Poll::Busy => {}
            Poll::WantsInput => self.core.cancel_input_wait(),
            Poll::Ready(reply) => self.handle_reply(reply, task, client)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    fn handle_reply(&mut self, reply: Reply, task: &mut Task, client: &mut Client) -> Result<(), Diagnostic> {
        match &reply {
            Reply::Moved => {
                self.send_output(&mut client.outbox);
                if self.filter_hits(task, client).is_continue() {
                    self.core.begin(Request::ResumeMove);
                    return Ok(());
                }
                task.has_moved = true;
            }
            Reply::Quit => self.terminate(&mut client.outbox),
            Reply::Warning(warning) => {
                self.print_warning_once(warning, task, &mut client.outbox);
                return Ok(());
            }
            _ => {}
        }
        if let Some(command) = &mut task.command {
            command.replies.push(reply.into_text(self.core.session())?);
        }
        Ok(())
    }

    /// Prints `warning`, unless `task` has already printed one of its kind.
    fn print_warning_once(&mut self, warning: &Diagnostic, task: &mut Task, outbox: &mut Outbox) {
        let kind = warning.advice().unwrap_or(warning.message()).to_owned();
        if !task.printed_warnings.contains(&kind) {
            self.send_output(outbox);
            outbox.console_line(&warning.to_string());
            task.printed_warnings.push(kind);
        }
    }

    /// Applies the breakpoints' options to the hits that ended a move, and records the result in `task`.
    ///
    /// Returns `Continue` if the move should be resumed, because it ended at hits that do not stop the run.
    fn filter_hits(&mut self, task: &mut Task, client: &mut Client) -> ControlFlow<()> {
        let StopReason::Hit(hits) = self.core.session().reason().clone() else {
            task.stopped = None;
            self.last_arrival = None;
            return ControlFlow::Break(());
        };
        if self.last_arrival == Some(Arrival::new(&hits, self.core.session())) {
            return ControlFlow::Break(());
        }
        let counted = client.breakpoints.count_hits(&hits, &mut self.core);
        let session = self.core.session();
        self.last_arrival = Some(Arrival::new(&hits, session));

        let stopping = client.breakpoints.filter_hits(&counted, session, &mut client.outbox);
        task.stopped = Stopped::by_hits(&stopping);
        if task.stopped.is_some() && self.is_debugged() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Reports the end of `task`, with a `stopped` event if the editor needs one.
    fn finish(&mut self, task: Task, outcome: Result<(), Diagnostic>, client: &mut Client) {
        self.report_outcome(task.command, outcome, client);
        if task.has_moved || task.is_shown_as_running {
            let stopped = task.stopped.unwrap_or_else(|| Stopped::by_itself(self.core.session()));
            self.report_stop(stopped, &mut client.outbox);
        }
    }

    /// Sends the remaining output and answers `command`. A move has been answered already, so its error is printed.
    fn report_outcome(
        &mut self,
        command: Option<PendingCommand>,
        outcome: Result<(), Diagnostic>,
        client: &mut Client,
    ) {
        self.send_output(&mut client.outbox);
        if let Some(PendingCommand { request, replies }) = command {
            let body = outcome.map(|()| json!({ "result": replies.join("\n"), "variablesReference": 0 }));
            client.outbox.respond(request, body);
            client.breakpoints.report_changes(self.core.session(), client.numbering, &mut client.outbox);
        } else if let Err(error) = outcome {
            client.outbox.console_line(&error.to_string());
        }
    }

    /// Sends the `stopped` event. A run without debugging terminates instead, unless it was paused or needs input.
    fn report_stop(&mut self, stopped: Stopped, outbox: &mut Outbox) {
        let description = wording::reason(self.core.session());
        match stopped.reason {
            Reason::Input => {
                outbox.console_line("the program needs input: type `input TEXT` here, and go on")
            }
            Reason::Exception | Reason::Endless if stopped.breakpoint_ids.is_empty() => {
                outbox.console_line(&description);
            }
            _ => {}
        }
        if self.is_debugged() || matches!(stopped.reason, Reason::Pause | Reason::Input) {
            outbox.event("stopped", stopped.into_body(&description));
        } else {
            self.terminate(outbox);
        }
    }

    /// Marks the output after a change to the run as unsent, because the changed run may print something else.
    fn forget_changed_output(&mut self) {
        let session = self.core.session();
        if self.revision != session.revision() {
            self.revision = session.revision();
            self.sent_output = self.sent_output.min(session.unchanged_output());
        }
    }

    /// Sends the part of the program's output that the editor does not have yet.
    fn send_output(&mut self, outbox: &mut Outbox) {
        self.forget_changed_output();
        let output = self.core.session().output();
        let unsent = output.get(self.sent_output..).unwrap_or_default();
        outbox.program_output(&String::from_utf8_lossy(unsent));
        self.sent_output = self.sent_output.max(output.len());
    }
}
