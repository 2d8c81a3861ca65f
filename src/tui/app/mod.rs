//! The screen as a client of the core: the work that it does between frames.

mod actions;
mod cases;
mod editing;
mod input;
mod offscreen;
mod play;
mod render;
mod saving;
mod state;
mod values;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use editing::Editing;
pub use offscreen::Offscreen;
use play::Player;
use state::UiState;

use super::component::Answer;
use super::overlays::{Help, MenuPopup, Overlay};
use super::panels::{VisitsPanel, WhyPanel};
use super::remembered::{CommandHistory, RememberedStops, UnsavedText};
use super::settings::Settings;
use crate::console::cases::Suite;
use crate::console::{Console, Reply, command};
use crate::debugger::{Core, Node, Poll, Request, StopReason};
use crate::lang::{Found, Program};
use crate::machine::{Status, explain_blocked};
use crate::source::Diagnostic;

const SLICE: Duration = Duration::from_millis(25);
/// The longest that work puts off the remembering of stops, which takes a write to the disk.
const REMEMBERING: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(16);

pub(super) struct App {
    pub core: Core,
    pub settings: Settings,
    pub ui: UiState,
    pub host_requests: VecDeque<HostRequest>,
    /// Whether more piped input may come. Until it has ended, the user is not asked for any.
    pub has_pipe: bool,
    console: Console,
    player: Player,
    /// There if the program has a file of test cases.
    suite: Option<Result<Suite, Diagnostic>>,
    /// The file on disk does not load, so the program shown is an older one.
    is_stale: bool,
    /// The file has changed on disk while the text had edits.
    has_conflict: bool,
    /// The program's file has yet to be made.
    is_unwritten: bool,
    editing: Editing,
    /// The copy of this run's unsaved text in the state folder, and that of an earlier run which is on offer.
    unsaved: Option<UnsavedText>,
    offered: Option<UnsavedText>,
    is_waiting_for_input: bool,
    /// Tasks that wait for the one in hand.
    queue: VecDeque<Task>,
    is_starting_up: bool,
    remembered: Option<RememberedStops>,
    /// When work began that may have changed the stops since they were last remembered.
    unremembered_since: Option<Instant>,
    clock: Instant,
}

/// What only the host can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HostRequest {
    Quit,
    Edit,
    Suspend,
    Repaint,
    ReadInput,
    Copy,
    /// The program has another file now.
    Watch,
}

enum Task {
    Request(Request),
    Command(String),
    /// A command from the command line, where a stop that it sets needs no announcement.
    Startup(String),
    Reload,
}

impl App {
    pub(super) fn new(program: &Program, mut settings: Settings) -> Self {
        let problems = std::mem::take(&mut settings.problems);
        let mut app = Self {
            core: Core::new(program).interruptible(),
            settings,
            ui: UiState::new(program.language()),
            host_requests: VecDeque::new(),
            has_pipe: false,
            console: Console::default(),
            player: Player::default(),
            suite: None,
            is_stale: false,
            has_conflict: false,
            is_unwritten: program.path().is_ok_and(|path| !path.exists()),
            editing: Editing::default(),
            unsaved: None,
            offered: None,
            is_waiting_for_input: false,
            queue: VecDeque::new(),
            is_starting_up: false,
            remembered: None,
            unremembered_since: None,
            clock: Instant::now(),
        };
        problems.iter().for_each(|problem| app.report(problem));
        if let Some(folder) = app.settings.state_folder.clone() {
            app.ui.history = CommandHistory::open(&folder);
            match RememberedStops::restore(&folder, &mut app.core) {
                Ok((remembered, doubt)) => {
                    app.remembered = remembered;
                    doubt.iter().for_each(|doubt| app.mention(doubt));
                }
                Err(problem) => app.report(&problem),
            }
        }
        program.load_warnings().first_of_each_kind().for_each(|warning| app.mention(warning));
        app.restart_cases();
        if app.is_unwritten {
            app.start_editing(app.ui.language.edit);
        }
        app.offer_unsaved();
        app
    }

    /// Runs a command, after any that are still running.
    pub(super) fn submit(&mut self, line: &str) {
        // Leaving and help must not wait for a run that may never end, and nothing need wait for input.
        match command::find(line.trim(), None).map(|command| command.name) {
            Ok("quit") => self.show(Reply::Quit),
            Ok("reload") if self.is_modified() => self.ask_to_reload(),
            Ok("help") => self.show(Reply::Help),
            _ if self.is_waiting_for_input && !self.console.is_running_file() => {
                self.begin(Task::Command(line.into()));
                self.resume();
            }
            _ => self.enqueue(Task::Command(line.into())),
        }
    }

    pub(super) fn submit_at_start(&mut self, line: &str) {
        self.queue.push_back(Task::Startup(line.into()));
    }

    fn enqueue(&mut self, task: Task) {
        let is_idle = !self.has_work();
        self.queue.push_back(task);
        // Most tasks end at once, and the next key should find their effect.
        if is_idle {
            self.work();
        }
    }

    /// A reload stays, since the file has changed whatever became of the other tasks.
    fn drop_waiting_tasks(&mut self) {
        self.queue.retain(|task| matches!(task, Task::Reload));
    }

    fn has_work(&self) -> bool {
        self.console.is_busy(&self.core) || !self.queue.is_empty()
    }

    fn is_behind(&self) -> bool {
        (self.has_work() && !self.is_waiting_for_input) || !self.core.is_up_to_date()
    }

    fn is_moving(&self) -> bool {
        self.console.is_busy(&self.core) || self.player.is_playing()
    }

    /// Says when the event that comes next happened.
    pub(super) fn set_clock(&mut self, now: Instant) {
        self.clock = now;
    }

    pub(super) fn file_changed(&mut self) {
        self.enqueue(Task::Reload);
    }

    /// Takes piped input, or its end.
    pub(super) fn piped(&mut self, input: Result<Option<Vec<u8>>, Diagnostic>) {
        let bytes = input.inspect_err(|error| self.report(error)).unwrap_or_default();
        let session = self.core.session();
        self.has_pipe = bytes.is_some()
            && session.pending_input().len() < session.program.options().limits().kept_output();
        self.core.begin(Request::Feed {
            starts_line: false,
            bytes: bytes.unwrap_or_default(),
            ends_line: !self.has_pipe,
        });
        self.resume();
    }

    /// Goes on after something that may have ended the wait for input.
    fn resume(&mut self) {
        self.set_waiting_for_input(false);
        self.work();
    }

    fn set_waiting_for_input(&mut self, is_waiting: bool) {
        self.is_waiting_for_input = is_waiting;
        self.ui.overlays.ask_for_input(is_waiting && !self.has_pipe);
        self.host_requests.extend((is_waiting && self.has_pipe).then_some(HostRequest::ReadInput));
    }

    /// Does a slice of whatever is to be done, and says how long it can then sleep; `None` is until woken.
    pub(super) fn advance(&mut self, now: Instant) -> Option<Duration> {
        self.clock = now;
        let until_load = self.follow_text();
        if !self.has_work()
            && let Some(steps) = self.player.steps_due(now)
        {
            self.core.begin(Request::Play(steps));
        }
        self.work();
        let is_working = !self.is_waiting_for_input && self.has_work();
        if !self.is_editing()
            && self.unremembered_since.is_some_and(|since| !is_working || now > since + REMEMBERING)
        {
            self.remember_stops();
        }
        if !is_working {
            self.core.update_recent(self.slice());
        }
        if self.run_cases() || self.is_behind() {
            return Some(Duration::ZERO);
        }
        self.player
            .wait(now)
            .filter(|_| !self.is_waiting_for_input)
            .map(|wait| wait.max(FRAME))
            .into_iter()
            .chain(until_load)
            .min()
    }

    /// The longest that work keeps a key waiting.
    fn slice(&self) -> Duration {
        if self.is_editing() { SLICE / 4 } else { SLICE }
    }

    /// How long until the next frame of an animation, if the last one drawn was part of one.
    pub(super) fn next_frame(&self) -> Option<Duration> {
        self.ui.is_animating.then_some(FRAME)
    }

    fn work(&mut self) {
        if !self.has_work() {
            return;
        }
        let start = Instant::now();
        while !self.is_waiting_for_input && start.elapsed() < self.slice() {
            match self.console.poll(&mut self.core) {
                Ok(Poll::Idle) if let Some(task) = self.queue.pop_front() => self.begin(task),
                Ok(Poll::Idle) => break,
                Ok(Poll::Busy) => {}
                // A prompt would take the keys that are meant for the text.
                Ok(Poll::WantsInput) if self.is_editing() && !self.has_pipe => self.core.cancel_input_wait(),
                Ok(Poll::WantsInput) => self.set_waiting_for_input(true),
                Ok(Poll::Ready(reply)) => self.show(reply),
                Err(error) => self.fail(&error),
            }
        }
        self.unremembered_since.get_or_insert(self.clock);
    }

    fn begin(&mut self, task: Task) {
        self.is_starting_up = matches!(task, Task::Startup(_));
        let begun = match task {
            Task::Request(request) => return self.core.begin(request),
            Task::Command(line) | Task::Startup(line) => self.console.begin(&mut self.core, &line),
            Task::Reload => self.reload(),
        };
        begun.unwrap_or_else(|error| self.fail(&error));
    }

    fn fail(&mut self, error: &Diagnostic) {
        self.report(error);
        self.drop_waiting_tasks();
    }

    fn remember_stops(&mut self) {
        // A command file that fails is taken back.
        if self.console.is_running_file() {
            return;
        }
        self.unremembered_since = None;
        if let Some(Err(problem)) = self.remembered.as_mut().map(|it| it.update(self.core.session())) {
            self.mention(
                &problem.reworded(|problem| format!("the stops will not be remembered: {problem}")).demoted(),
            );
            self.remembered = None;
        }
    }

    fn show(&mut self, reply: Reply) {
        match reply {
            Reply::Added(_) if self.is_starting_up => {}
            Reply::Output if self.core.session().output().is_empty() => self.say("nothing printed yet"),
            Reply::Moved => self.moved(),
            Reply::Warning(_) if self.is_editing() => {}
            Reply::Warning(warning) => self.mention(&warning),
            Reply::Found(Found { title, code, remarks, .. }) => {
                if !code.is_empty() {
                    self.say(&format!(
                        "{title} {code}\n`:` then ↑ tries that, and `i` then ctrl-f inserts it"
                    ));
                    self.ui.history.add(&format!("exec {code}"));
                    self.editing.found = Some(code);
                }
                remarks.iter().for_each(|remark| self.say(remark));
            }
            Reply::Kept(words) => {
                self.say(&words);
                self.restart_cases();
            }
            Reply::Cases => self.open_cases(),
            Reply::Menu(menu) => self.ui.overlays.push(Overlay::Menu(MenuPopup::new(menu))),
            Reply::Explanation(nodes) => self.show_explanation(nodes),
            Reply::Visits(visits) if !visits.rows.is_empty() => {
                self.ui.open_panel(VisitsPanel::open(visits, self.core.session()))
            }
            Reply::Help => self.ui.overlays.push(Overlay::Help(Help::default())),
            Reply::Theme(name) => self.use_theme(&name),
            Reply::Edit if self.is_modified() => {
                self.say("the editor would not see your edits: save them first")
            }
            Reply::Write(path) => self.answer(Answer::Write { path, overwrites: false, then_quits: false }),
            Reply::Copy => self.host_requests.push_back(HostRequest::Copy),
            Reply::Edit => self.host_requests.push_back(HostRequest::Edit),
            Reply::Quit => self.quit(),
            text => self.say(&text.into_excerpt(self.core.session())),
        }
    }

    /// One that starts below the root belongs in the tree that is open.
    fn show_explanation(&mut self, nodes: Vec<Node>) {
        let session = self.core.session();
        if nodes.first().is_some_and(|node| node.depth == 0) {
            self.ui.open_panel(WhyPanel::open(nodes, session));
        } else if let Some(panel) = &mut self.ui.panel
            && let Some(row) = panel.list_as::<WhyPanel>().map(|tree| tree.graft(nodes, session))
        {
            panel.select(row);
        }
    }

    fn moved(&mut self) {
        self.reconcile_draft();
        if self.suite().is_some_and(|suite| !suite.is_for(&self.core.session().program)) {
            self.restart_cases();
        }
        let session = self.core.session();
        self.ui.follow_run(session);
        if session.status() != Status::Paused || !matches!(session.reason, StopReason::Arrived) {
            self.player.pause();
        }
        let (StopReason::Blocked(blocked), false) = (&session.reason, self.is_editing()) else { return };
        let can_retype = session.status() == Status::Fault && session.is_at_added_input();
        explain_blocked(blocked, &session.now).iter().for_each(|problem| self.mention(problem));
        if can_retype {
            self.say("`:rerun` starts again and asks for the input anew");
        }
    }

    fn use_theme(&mut self, name: &str) {
        match self.settings.themes.load(name) {
            Ok(theme) => {
                self.settings.theme = theme;
                self.say(&format!("theme {name}"));
            }
            Err(problem) => self.report(&problem),
        }
    }

    pub(super) fn say(&mut self, text: &str) {
        self.ui.overlays.notify(|notice| notice.say(text));
    }

    fn mention(&mut self, diagnostic: &Diagnostic) {
        self.ui.overlays.notify(|notice| notice.mention(diagnostic));
    }

    pub(super) fn report(&mut self, diagnostic: &Diagnostic) {
        self.ui.overlays.notify(|notice| notice.report(diagnostic));
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.keep_unsaved();
        self.remember_stops();
    }
}
