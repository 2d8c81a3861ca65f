//! The queue of tasks, and the work that the app does on it between frames.

use std::time::{Duration, Instant};

use super::{App, FRAME_INTERVAL, HostRequest, WORK_SLICE};
use crate::console::{Reply, command};
use crate::debugger::{Poll, Request};
use crate::source::{Diagnostic, shorten};

/// The most characters of a command that a notice quotes.
const QUOTE_LIMIT: usize = 40;

/// A piece of work for the core. Only one task runs at a time.
pub(super) enum Task {
    Request(Request),
    /// A line typed at the prompt.
    Command(String),
    /// A command from the command line. A stop that it sets is not announced.
    Startup(String),
    /// A check of the program's file, which may have changed.
    Reload,
}

impl Task {
    /// Returns how a notice names this task. Only a task whose loss the user might not notice has a name.
    fn name(&self) -> Option<String> {
        match self {
            Self::Command(line) | Self::Startup(line) if !line.trim().is_empty() => {
                Some(format!("`{}`", shorten(line.trim(), QUOTE_LIMIT)))
            }
            Self::Request(Request::ToggleBreakpoint(_)) => Some("toggling a breakpoint".into()),
            _ => None,
        }
    }
}

impl App {
    /// Runs the command `line` after the tasks that are already running or waiting.
    ///
    /// Some commands do not wait. `quit`, `help` and `open` must work during a run that never ends, and any command
    /// replaces a task that is waiting for input.
    pub(in crate::tui) fn submit(&mut self, line: &str) {
        let is_open_command = line.split_whitespace().next() == Some("open");
        let skips_queue = (is_open_command || self.is_waiting_for_input) && !self.console.is_running_file();
        match command::find(line.trim(), None).map(|command| command.name) {
            Ok("quit") => self.show(Reply::Quit),
            Ok("reload") if self.is_modified() => self.ask_to_reload(),
            Ok("help") => self.show(Reply::Help),
            _ if skips_queue => {
                self.begin(Task::Command(line.into()));
                self.resume();
            }
            _ => self.enqueue(Task::Command(line.into())),
        }
    }

    /// Queues a command from the command line. It begins at the next [`App::advance`].
    pub(in crate::tui) fn submit_at_start(&mut self, line: &str) {
        self.queue.push_back(Task::Startup(line.into()));
    }

    /// Tells the app that the program's file, or its file of test cases, may have changed.
    pub(in crate::tui) fn file_changed(&mut self) {
        self.enqueue(Task::Reload);
    }

    pub(super) fn enqueue(&mut self, task: Task) {
        let is_idle = !self.has_work();
        if self.console.is_busy(&self.core)
            && let Some(name) = task.name()
        {
            self.say(&format!("queued until the run stops: {name}"));
        }
        self.queue.push_back(task);
        // Most tasks end at once, and the next key should see their effect.
        if is_idle {
            self.work();
        }
    }

    /// Empties the queue, except for reloads: the file has changed, whatever happened to the other tasks.
    ///
    /// The user is told which commands were dropped.
    pub(super) fn drop_waiting_tasks(&mut self) {
        let names: Vec<_> = self.queue.iter().filter_map(Task::name).collect();
        if !names.is_empty() {
            self.mention(&Diagnostic::warning(format!("not run: {}", names.join(", "))));
        }
        self.queue.retain(|task| matches!(task, Task::Reload));
    }

    /// Stops whatever is running, and drops the tasks that were waiting for it.
    pub(super) fn cancel(&mut self) {
        self.player.pause();
        self.drop_waiting_tasks();
        if self.is_waiting_for_input {
            self.set_waiting_for_input(false);
            self.core.cancel_input_wait();
        }
        self.console.interrupt(&mut self.core);
        self.show_new_position();
    }

    /// Returns whether a task is running or queued.
    pub(super) fn has_work(&self) -> bool {
        self.console.is_busy(&self.core) || !self.queue.is_empty()
    }

    /// Returns whether a task is running or queued, and is not blocked on input.
    fn can_work(&self) -> bool {
        self.has_work() && !self.is_waiting_for_input
    }

    /// Returns whether more work would change what the screen shows of the run.
    pub(super) fn is_behind(&self) -> bool {
        self.can_work() || !self.core.is_up_to_date()
    }

    /// Returns whether a task is running or play mode is on.
    pub(super) fn is_moving(&self) -> bool {
        self.console.is_busy(&self.core) || self.player.is_playing()
    }

    /// Makes the app take the program's input from [`App::feed_piped_input`], until that reports the end of the pipe.
    pub(in crate::tui) fn connect_pipe(&mut self) {
        self.has_pipe = true;
    }

    pub(in crate::tui) fn expects_piped_input(&self) -> bool {
        self.has_pipe
    }

    /// Feeds piped `input` to the program. The pipe ends with `None`, with an error, or when too much is unread.
    pub(in crate::tui) fn feed_piped_input(&mut self, input: Result<Option<Vec<u8>>, Diagnostic>) {
        let bytes = match input {
            Ok(bytes) => bytes,
            Err(error) => {
                self.report(&error);
                None
            }
        };
        let unread_limit = self.program().options().limits().kept_output();
        self.has_pipe = bytes.is_some() && self.core.session().pending_input().len() < unread_limit;
        self.core.begin(Request::Feed {
            starts_line: false,
            bytes: bytes.unwrap_or_default(),
            ends_line: !self.has_pipe,
        });
        self.resume();
    }

    /// Continues working after something that may have ended the wait for input.
    pub(super) fn resume(&mut self) {
        self.set_waiting_for_input(false);
        self.work();
    }

    /// Starts or ends the wait for input. The input comes from the pipe if there is one, and otherwise from a prompt.
    pub(super) fn set_waiting_for_input(&mut self, is_waiting: bool) {
        self.is_waiting_for_input = is_waiting;
        self.ui.overlays.ask_for_input(is_waiting && !self.has_pipe);
        if is_waiting && self.has_pipe {
            self.host_requests.push_back(HostRequest::ReadInput);
        }
    }

    /// Does one slice of all pending work, and returns how long the host may then sleep. `None` means until an event.
    pub(in crate::tui) fn advance(&mut self, now: Instant) -> Option<Duration> {
        self.clock = now;
        self.load_file_if_conflict_is_over();
        self.load_draft_if_due();
        self.store_unsaved_text_if_due();
        if !self.has_work()
            && let Some(steps) = self.player.take_due_steps(now)
        {
            self.core.begin(Request::Play(steps));
        }
        self.work();

        let is_working = self.can_work();
        // Storing the stops writes to the disk, so it is put off during editing, and for a while during work.
        if !self.is_editing()
            && self.remembered_stops.may_have_changed()
            && (!is_working || self.remembered_stops.is_overdue(now))
        {
            self.store_stops();
        }
        if !is_working {
            self.core.update_recent(self.work_slice());
        }
        self.cases.work();
        self.time_to_sleep()
    }

    fn time_to_sleep(&self) -> Option<Duration> {
        if self.cases.is_running() || self.is_behind() {
            return Some(Duration::ZERO);
        }
        let until_step = if self.is_waiting_for_input {
            None
        } else {
            self.player.time_to_next_step(self.clock).map(|wait| wait.max(FRAME_INTERVAL))
        };
        let until_load = self.editing.time_to_load(self.clock);
        let until_store = self.unsaved_text.time_to_store(self.clock);
        [until_step, until_load, until_store].into_iter().flatten().min()
    }

    /// Returns how long work may keep a key waiting. Typing needs a quicker response than other keys.
    fn work_slice(&self) -> Duration {
        if self.is_editing() { WORK_SLICE / 4 } else { WORK_SLICE }
    }

    /// Runs tasks until none is left, input is needed, or the slice of time is used up.
    fn work(&mut self) {
        if !self.has_work() {
            return;
        }
        let start = Instant::now();
        while !self.is_waiting_for_input && start.elapsed() < self.work_slice() {
            match self.console.poll(&mut self.core) {
                Ok(Poll::Idle) => match self.queue.pop_front() {
                    Some(task) => self.begin(task),
                    None => break,
                },
                Ok(Poll::Busy) => {}
                // A prompt would take the keys that are meant for the text.
                Ok(Poll::WantsInput) if self.is_editing() && !self.has_pipe => self.core.cancel_input_wait(),
                Ok(Poll::WantsInput) => self.set_waiting_for_input(true),
                Ok(Poll::Ready(reply)) => self.show(reply),
                Err(error) => self.fail(&error),
            }
        }
        self.remembered_stops.note_possible_change(self.clock);
    }

    pub(super) fn begin(&mut self, task: Task) {
        self.is_starting_up = matches!(task, Task::Startup(_));
        self.console.set_run_stale(self.is_run_stale());
        let outcome = match task {
            Task::Request(request) => {
                self.core.begin(request);
                Ok(())
            }
            Task::Command(line) | Task::Startup(line) => self.console.begin(&mut self.core, &line),
            Task::Reload => self.check_file(),
        };
        if let Err(error) = outcome {
            self.fail(&error);
        }
    }

    /// Reports the `error` of a task, and drops the tasks that were waiting for it.
    fn fail(&mut self, error: &Diagnostic) {
        self.report(error);
        self.drop_waiting_tasks();
    }
}
