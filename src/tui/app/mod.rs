//! The state of the screen, and the work that it does between frames.

mod actions;
mod mouse;
mod notice;
mod offscreen;
mod play;
mod prompt;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

pub(super) use notice::Notice;
pub use offscreen::Offscreen;
pub(super) use play::Player;
pub(super) use prompt::{Prompt, Purpose};

use ratatui::layout::Rect;

use super::remembered::Remembered;
use super::settings::Settings;
use super::sheet::{Keys, Memory, Pane};
use super::stage::Stage;
use crate::debug::{Activity, Debugger, Reason, Reply, SurfaceRow, command};
use crate::lang::Program;
use crate::lang::klein::Klein;
use crate::machine::{Engine, Status, explain_stall};
use crate::source::{Diagnostic, read_file};

/// The longest that work keeps a key waiting.
const SLICE: Duration = Duration::from_millis(25);
const FRAME: Duration = Duration::from_millis(16);
const TRANSITION: Duration = Duration::from_millis(350);

pub(super) struct App {
    pub debugger: Debugger,
    pub settings: Settings,
    pub memory: Memory,
    pub focus: &'static Pane,
    pub is_zoomed: bool,
    /// The panes of the layout, in the order that the focus goes through them.
    pub panes: Vec<&'static Pane>,
    pub popup: Option<Popup>,
    pub prompt: Option<Prompt>,
    pub notice: Notice,
    pub player: Player,
    /// The file on disk does not load, so the program shown is an older one.
    pub is_stale: bool,
    pub transition: Option<Transition>,
    pub requests: VecDeque<Request>,
    /// Whether more piped input may come. Until it has ended, the user is not asked for any.
    pub has_pipe: bool,
    pub is_waiting: bool,
    /// Commands that wait for the one in hand.
    queue: VecDeque<Task>,
    is_quiet: bool,
    history: Vec<String>,
    remembered: Option<Remembered>,
    shown: Box<dyn Engine>,
    dragged_timeline: Option<(Rect, u64)>,
    now: Instant,
}

pub(super) enum Popup {
    Help { scroll: usize },
    Surfaces { rows: Vec<SurfaceRow>, chosen: usize },
}

/// A picture on its way from one state to the next.
pub(super) struct Transition {
    pub from: Box<dyn Engine>,
    pub done: f64,
    start: Instant,
}

/// What only the host can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Quit,
    Edit,
    Suspend,
    ReadInput,
}

enum Task {
    Command(String),
    /// A command whose effect is plain to see, so that its reply would only be in the way.
    Quiet(String),
    Reload,
}

impl App {
    pub(super) fn new(program: &Program, mut settings: Settings) -> Self {
        let mut debugger = Debugger::new(program).interruptible();
        let mut notice = Notice::default();
        std::mem::take(&mut settings.problems).iter().for_each(|problem| notice.report(problem));
        let restored =
            settings.state_folder.as_ref().map(|folder| Remembered::restore(folder, &mut debugger));
        let remembered = restored.transpose().unwrap_or_else(|problem| {
            notice.report(&problem);
            None
        });
        program.remarks().first_of_each_kind().for_each(|warning| notice.mention(warning));
        Self {
            shown: debugger.session().machine().shrunk(),
            focus: Stage::of(program.language()).main,
            remembered: remembered.flatten(),
            debugger,
            settings,
            notice,
            memory: Memory::default(),
            is_zoomed: false,
            panes: Vec::new(),
            popup: None,
            prompt: None,
            player: Player::default(),
            is_stale: false,
            transition: None,
            requests: VecDeque::new(),
            has_pipe: false,
            is_waiting: false,
            queue: VecDeque::new(),
            is_quiet: false,
            history: Vec::new(),
            dragged_timeline: None,
            now: Instant::now(),
        }
    }

    /// Runs a command, after any that are still running.
    pub(super) fn submit(&mut self, command: &str) {
        self.enqueue(Task::Command(command.into()));
    }

    /// Runs a command from the command line, where a stop that it sets needs no announcement.
    pub(super) fn submit_at_start(&mut self, line: &str) {
        let name = line
            .split_whitespace()
            .next()
            .and_then(|name| command::find(name).ok())
            .map(|command| command.name);
        let is_visible = matches!(name, Some("break" | "watch" | "catch" | "display" | "mark"));
        self.enqueue(if is_visible { Task::Quiet(line.into()) } else { Task::Command(line.into()) });
    }

    fn enqueue(&mut self, task: Task) {
        // Leaving and help must not wait for a run that may never end.
        if let Task::Command(command) = &task
            && self.debugger.is_busy()
        {
            match command::find(command.trim()).map(|command| command.name) {
                Ok("quit") => return self.requests.push_back(Request::Quit),
                Ok("help") => return self.show(Reply::Help),
                _ => {}
            }
        }
        let is_idle = !self.debugger.is_busy() && self.queue.is_empty();
        self.queue.push_back(task);
        // Most commands end at once, and the next key should find their effect.
        if is_idle {
            self.work();
        }
    }

    /// A reload stays, since the file has changed whatever became of the commands.
    fn drop_waiting_commands(&mut self) {
        self.queue.retain(|task| matches!(task, Task::Reload));
    }

    pub(super) fn is_moving(&self) -> bool {
        self.debugger.is_busy() || self.player.is_playing()
    }

    /// Says when the event that comes next happened.
    pub(super) fn set_clock(&mut self, now: Instant) {
        self.now = now;
    }

    pub(super) fn file_changed(&mut self) {
        self.enqueue(Task::Reload);
    }

    /// Takes piped input, or its end.
    pub(super) fn piped(&mut self, input: Result<Option<Vec<u8>>, Diagnostic>) {
        let bytes = input.unwrap_or_else(|error| {
            self.notice.report(&error);
            None
        });
        let session = self.debugger.session();
        self.has_pipe = bytes.is_some()
            && session.pending_input().len() < session.program.options().limits().kept_output();
        self.debugger.feed(&bytes.unwrap_or_default(), !self.has_pipe);
        self.is_waiting = false;
    }

    /// Does a slice of whatever is to be done, and says how long it can then sleep; `None` is until woken.
    pub(super) fn advance(&mut self, now: Instant) -> Option<Duration> {
        self.now = now;
        if !self.debugger.is_busy()
            && self.queue.is_empty()
            && let Some(steps) = self.player.steps_due(now)
        {
            self.debugger.begin_playing(steps);
        }
        self.work();
        let is_working = !self.is_waiting && (self.debugger.is_busy() || !self.queue.is_empty());
        if !is_working {
            self.debugger.remember(SLICE);
        }
        let length = self.player.interval().map_or(TRANSITION, |interval| interval.min(TRANSITION));
        self.transition = self.transition.take().and_then(|transition| {
            let done = now.saturating_duration_since(transition.start).div_duration_f64(length);
            (done < 1.0).then_some(Transition { done, ..transition })
        });
        if is_working || self.debugger.recall().is_none() {
            return Some(Duration::ZERO);
        }
        self.player.wait(now).filter(|_| !self.is_waiting).map(|wait| wait.max(FRAME))
    }

    /// How long until the next frame of an animation, if the last one drawn was part of one.
    pub(super) fn next_frame(&self) -> Option<Duration> {
        self.memory.is_animating.then_some(FRAME)
    }

    fn work(&mut self) {
        let start = Instant::now();
        while !self.is_waiting && start.elapsed() < SLICE {
            let begun = match self.debugger.is_busy() {
                true => Ok(()),
                false if let Some(task) = self.queue.pop_front() => self.begin(task),
                false => return,
            };
            let activity = begun.and_then(|()| self.debugger.work(SLICE));
            self.debugger.take_replies().into_iter().for_each(|reply| self.show(reply));
            match activity {
                Ok(Activity::Busy) => {}
                Ok(Activity::Idle) => self.remember_stops(),
                Ok(Activity::WantsInput) => self.ask_for_input(),
                Err(error) => {
                    self.notice.report(&error);
                    self.drop_waiting_commands();
                }
            }
        }
    }

    fn begin(&mut self, task: Task) -> Result<(), Diagnostic> {
        self.is_quiet = matches!(task, Task::Quiet(_));
        match task {
            Task::Command(command) | Task::Quiet(command) => self.debugger.begin(&command),
            Task::Reload => {
                let program = &self.debugger.session().program;
                let is_same = read_file(program.path()?).is_ok_and(|bytes| bytes == program.bytes());
                if self.is_stale || !is_same {
                    self.notice.clear();
                }
                let begun = if is_same { Ok(()) } else { self.debugger.begin("reload") };
                self.is_stale = begun.is_err();
                begun
            }
        }
    }

    fn ask_for_input(&mut self) {
        self.is_waiting = true;
        if self.has_pipe {
            self.requests.push_back(Request::ReadInput);
        } else {
            self.prompt = Some(Prompt::new(Purpose::Input, ""));
        }
    }

    fn remember_stops(&mut self) {
        if let Some(Err(problem)) = self.remembered.as_mut().map(|it| it.update(self.debugger.session())) {
            self.notice.mention(
                &problem.reworded(|problem| format!("the stops will not be remembered: {problem}")).demoted(),
            );
            self.remembered = None;
        }
    }

    fn show(&mut self, reply: Reply) {
        match reply {
            Reply::Said(_) if self.is_quiet => {}
            Reply::Said(text) => self.notice.say(&text),
            Reply::Output(bytes) if bytes.is_empty() => self.notice.say("nothing printed yet"),
            Reply::Output(bytes) => self.notice.say(&String::from_utf8_lossy(&bytes)),
            Reply::Moved(_) => self.moved(),
            Reply::Warning(warning) => self.notice.mention(&warning),
            Reply::Twists(twists) => {
                self.notice.say(&format!("the shortest twists are {twists} (`:` then ↑ tries them)"));
                self.history.push(format!("exec {twists}"));
            }
            Reply::Surfaces(rows) => {
                let present = self.debugger.session().machine().downcast().map(Klein::topology);
                let chosen = rows.iter().position(|row| Some(row.topology) == present).unwrap_or(0);
                self.popup = Some(Popup::Surfaces { rows, chosen });
            }
            Reply::Help => self.popup = Some(Popup::Help { scroll: 0 }),
            Reply::Theme(name) => self.use_theme(&name),
            Reply::Edit => self.requests.push_back(Request::Edit),
            Reply::Quit => self.requests.push_back(Request::Quit),
        }
    }

    /// Brings every pane back to the present.
    fn moved(&mut self) {
        let session = self.debugger.session();
        let from = std::mem::replace(&mut self.shown, session.machine().shrunk());
        self.transition = Some(Transition { from, done: 0.0, start: self.now });
        self.memory.cursor = None;
        for pane in self.panes.iter().filter(|pane| !matches!(pane.keys, Keys::Choose)) {
            self.memory.scrolls.remove(pane.name);
        }
        if session.status() != Status::Paused || !matches!(session.reason, Reason::Arrived) {
            self.player.pause();
        }
        if let Reason::Stalled(stall) = &session.reason {
            explain_stall(stall, &session.now).iter().for_each(|problem| self.notice.mention(problem));
            if session.status() == Status::Fault && session.is_at_added_input() {
                self.notice.say("`:rerun` starts again and asks for the input anew");
            }
        }
    }

    fn use_theme(&mut self, name: &str) {
        match self.settings.themes.load(name) {
            Ok(theme) => {
                self.settings.theme = theme;
                self.notice.say(&format!("theme {name}"));
            }
            Err(problem) => self.notice.report(&problem),
        }
    }
}
