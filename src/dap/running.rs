//! A launched program: the work that it has in hand, and the events that tell the editor what came of that.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::arguments::Launch;
use super::breakpoints::Breakpoints;
use super::outbox::{Asked, Outbox};
use crate::console::{Console, Reply, wording};
use crate::debugger::{Core, Hit, Poll, Request, StopReason, Trigger};
use crate::lang::Program;
use crate::machine::{Blocked, Direction, Status};
use crate::source::Diagnostic;

pub(super) const THREAD: u64 = 1;

pub(super) struct Debuggee {
    pub core: Core,
    pub launch: Launch,
    console: Console,
    pub task: Option<Task>,
    /// The output that has been sent. An editor cannot take any back, so a replay sends none again.
    sent: usize,
    revision: u64,
    /// The step and the count of hits at the last stop that was sifted, since a command file tells of it again.
    sifted: Option<(u64, u64)>,
    has_terminated: bool,
}

/// A move of the protocol's, or a command of the console.
#[derive(Default)]
pub(super) struct Task {
    /// For a command, its request and its replies so far.
    command: Option<(Asked, Vec<String>)>,
    has_moved: bool,
    is_known_to_run: bool,
    /// The stops that have ended it: the protocol's word for the first, and the editor's IDs.
    hit: Option<(&'static str, Vec<u64>)>,
    /// The help of each warning so far, which tells its kind.
    warned: Vec<String>,
}

impl Task {
    pub(super) fn is_command(&self) -> bool {
        self.command.is_some()
    }
}

impl Debuggee {
    pub(super) fn new(program: &Program, launch: Launch) -> Self {
        Self {
            core: Core::new(program).interruptible(),
            launch,
            console: Console::default(),
            task: None,
            sent: 0,
            revision: 0,
            sifted: None,
            has_terminated: false,
        }
    }

    pub(super) fn is_debugged(&self) -> bool {
        self.launch.no_debug != Some(true)
    }

    /// Starts again with the stops that there are.
    pub(super) fn relaunch(&mut self, program: Program, launch: Launch) {
        self.core.apply(Request::Replace(program));
        (self.launch, self.has_terminated) = (launch, false);
    }

    pub(super) fn start(&mut self, outbox: &mut Outbox) {
        self.core
            .session()
            .program
            .load_warnings()
            .first_of_each_kind()
            .for_each(|warning| outbox.say(&warning.to_string()));
        if let Some(input) = &self.launch.input {
            self.core.apply(Request::Feed {
                starts_line: true,
                bytes: input.replace("\r\n", "\n").into(),
                ends_line: true,
            });
        }
        self.begin(if self.launch.stop_on_entry == Some(true) && self.is_debugged() {
            Request::Restart
        } else {
            Request::Start
        });
    }

    pub(super) fn begin(&mut self, request: Request) {
        self.core.begin(request);
        (self.task, self.sifted) = (Some(Task { is_known_to_run: true, ..Task::default() }), None);
    }

    /// Gives `asked` back if the command is wrong.
    pub(super) fn begin_command(&mut self, line: &str, asked: Asked) -> Result<(), (Asked, Diagnostic)> {
        if let Err(error) = self.console.begin(&mut self.core, line) {
            return Err((asked, error));
        }
        (self.task, self.sifted) =
            (Some(Task { command: Some((asked, Vec::new())), ..Task::default() }), None);
        Ok(())
    }

    /// Whether the editor has been told that there is no going on from here.
    pub(super) fn has_ended(&self) -> bool {
        !matches!(self.core.session().status(), Status::Paused | Status::Endless)
    }

    /// An editor may answer the event with a request to terminate, so it is sent once.
    pub(super) fn terminate(&mut self, outbox: &mut Outbox) {
        if std::mem::replace(&mut self.has_terminated, true) {
            return;
        }
        outbox.event("exited", json!({ "exitCode": self.core.session().status().exit_code() }));
        outbox.event("terminated", Value::Null);
    }

    /// Ends the task where it stands. Unless it is for a `pause`, the editor hears of no stop.
    pub(super) fn interrupt(&mut self, is_pause: bool, breakpoints: &mut Breakpoints, outbox: &mut Outbox) {
        let Some(mut task) = self.task.take() else { return };
        self.console.interrupt(&mut self.core);
        task.command.iter_mut().for_each(|(_, replies)| replies.push("interrupted".into()));
        (task.has_moved, task.is_known_to_run, task.hit) = (is_pause, is_pause, Some(("pause", Vec::new())));
        self.finish(task, Ok(()), breakpoints, outbox);
    }

    pub(super) fn work(&mut self, slice: Duration, breakpoints: &mut Breakpoints, outbox: &mut Outbox) {
        let (Some(mut task), start) = (self.task.take(), Instant::now()) else { return };
        loop {
            self.note_revision();
            let outcome = match self.console.poll(&mut self.core) {
                Ok(Poll::Idle) => return self.finish(task, Ok(()), breakpoints, outbox),
                Ok(Poll::Busy) => Ok(()),
                Ok(Poll::WantsInput) => {
                    self.core.cancel_input_wait();
                    Ok(())
                }
                Ok(Poll::Ready(reply)) => self.take_reply(reply, &mut task, breakpoints, outbox),
                Err(error) => Err(error),
            };
            if outcome.is_err() {
                self.console.interrupt(&mut self.core);
                return self.finish(task, outcome, breakpoints, outbox);
            }
            if start.elapsed() >= slice {
                break;
            }
        }
        self.send_output(outbox);
        // Only then does an editor offer to pause.
        if !std::mem::replace(&mut task.is_known_to_run, true) {
            outbox.event("continued", json!({ "threadId": THREAD, "allThreadsContinued": true }));
        }
        self.task = Some(task);
    }

    fn take_reply(
        &mut self,
        reply: Reply,
        task: &mut Task,
        breakpoints: &Breakpoints,
        outbox: &mut Outbox,
    ) -> Result<(), Diagnostic> {
        match &reply {
            Reply::Moved if self.goes_on(task, breakpoints, outbox) => {
                self.core.begin(Request::ResumeMove);
                return Ok(());
            }
            Reply::Moved => task.has_moved = true,
            Reply::Quit => self.terminate(outbox),
            Reply::Warning(warning) => {
                let kind = warning.advice().unwrap_or(warning.message()).to_owned();
                if !task.warned.contains(&kind) {
                    self.send_output(outbox);
                    outbox.say(&warning.to_string());
                    task.warned.push(kind);
                }
                return Ok(());
            }
            _ => {}
        }
        if let Some((_, replies)) = &mut task.command {
            replies.push(reply.into_text(self.core.session())?);
        }
        Ok(())
    }

    /// Whether the stops that the run has come to all let it pass.
    fn goes_on(&mut self, task: &mut Task, breakpoints: &Breakpoints, outbox: &mut Outbox) -> bool {
        self.send_output(outbox);
        let session = self.core.session();
        let StopReason::Hit(hits) = &session.reason else {
            task.hit = None;
            return false;
        };
        let count = hits
            .iter()
            .filter_map(|hit| session.stops.get(hit.id))
            .map(|stop| stop.hits)
            .fold(0, u64::wrapping_add);
        if self.sifted.replace((session.now.step, count)) == self.sifted {
            return false;
        }
        let stopping = breakpoints.sift(
            hits,
            session,
            Some(outbox).filter(|_| session.direction() == Direction::Forward),
        );
        task.hit = stopping
            .first()
            .map(|(hit, _)| (reason_of(hit), stopping.iter().filter_map(|(_, id)| *id).collect()));
        task.hit.is_none() || !self.is_debugged()
    }

    fn finish(
        &mut self,
        task: Task,
        outcome: Result<(), Diagnostic>,
        breakpoints: &mut Breakpoints,
        outbox: &mut Outbox,
    ) {
        self.send_output(outbox);
        match task.command {
            Some((asked, replies)) => {
                outbox.respond(
                    asked,
                    outcome.map(|()| json!({ "result": replies.join("\n"), "variablesReference": 0 })),
                );
                breakpoints.report_changes(self.core.session(), outbox);
            }
            None => outcome.unwrap_or_else(|error| outbox.say(&error.to_string())),
        }
        if task.has_moved || task.is_known_to_run {
            self.tell_stop(task.hit, outbox);
        }
    }

    fn tell_stop(&mut self, hit: Option<(&'static str, Vec<u64>)>, outbox: &mut Outbox) {
        let (session, description) = (self.core.session(), wording::reason(self.core.session()));
        let (reason, ids) = hit.unwrap_or_else(|| {
            let reason = match (&session.reason, session.status()) {
                (_, Status::Halted) => "halted",
                (_, Status::Endless) => "endless",
                (_, Status::Fault | Status::StepLimit | Status::MemoryLimit) => "exception",
                (StopReason::Blocked(Blocked::NeedsInput), _) => "input",
                (StopReason::Entry | StopReason::ReachedStart | StopReason::Switched, _)
                    if session.now.step == 0 =>
                {
                    "entry"
                }
                _ => "step",
            };
            (reason, Vec::new())
        });
        match reason {
            "input" => outbox.say("the program needs input: type `input TEXT` here, and go on"),
            "exception" | "endless" if ids.is_empty() => outbox.say(&description),
            _ => {}
        }
        if !self.is_debugged() && !["pause", "input"].contains(&reason) {
            return self.terminate(outbox);
        }
        let mut body = json!({ "reason": reason, "threadId": THREAD, "allThreadsStopped": true });
        if !description.is_empty() {
            (body["description"], body["text"]) = (description.clone().into(), description.into());
        }
        if !ids.is_empty() {
            body["hitBreakpointIds"] = ids.into();
        }
        outbox.event("stopped", body);
    }

    /// After a change, what the old future printed is void.
    fn note_revision(&mut self) {
        let session = self.core.session();
        if std::mem::replace(&mut self.revision, session.revision) != session.revision {
            self.sent = self.sent.min(session.unchanged_output);
        }
    }

    fn send_output(&mut self, outbox: &mut Outbox) {
        self.note_revision();
        let output = self.core.session().output();
        outbox.output("stdout", &String::from_utf8_lossy(output.get(self.sent..).unwrap_or_default()));
        self.sent = self.sent.max(output.len());
    }
}

fn reason_of(hit: &Hit) -> &'static str {
    match hit.trigger {
        Trigger::At(..) | Trigger::When(_) => "breakpoint",
        Trigger::Watch(_) => "data breakpoint",
        Trigger::Catch(..) => "exception",
    }
}
