//! The debugger's screen as a client of the core. Each submodule adds the methods of [`App`] for one topic.

mod actions;
mod cases;
mod editing;
mod file;
mod input;
mod key_bar;
mod leaving;
mod offscreen;
mod play;
mod recovery;
mod render;
mod replies;
mod saving;
mod stale;
mod state;
mod status;
mod tasks;
mod values;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use cases::Cases;
use editing::Editing;
use file::ProgramFile;
pub use offscreen::Offscreen;
use play::Player;
use state::UiState;
use tasks::Task;

use super::remembered::{CommandHistory, RememberedStops, UnsavedText};
use super::settings::Settings;
use crate::console::Console;
use crate::debugger::Core;
use crate::lang::Program;
use crate::source::Diagnostic;

/// How long the app works before it looks for keys again.
const WORK_SLICE: Duration = Duration::from_millis(25);
/// The shortest time between two frames of an animation or of play mode.
const FRAME_INTERVAL: Duration = Duration::from_millis(16);

/// The screen for one program. It turns keys and clicks into requests to the core, and draws the result.
///
/// The `pub(super)` fields are visible for the sake of the tests. The host uses only methods.
pub(super) struct App {
    pub(super) core: Core,
    pub(super) settings: Settings,
    pub(super) ui: UiState,
    pub(super) host_requests: VecDeque<HostRequest>,
    /// Whether more piped input may come. Until the pipe has ended, the user is not asked for input.
    pub(super) has_pipe: bool,
    console: Console,
    player: Player,
    cases: Cases,
    file: ProgramFile,
    editing: Editing,
    unsaved_text: UnsavedText,
    remembered_stops: RememberedStops,
    /// Whether the running task is blocked until the program gets more input.
    is_waiting_for_input: bool,
    /// The tasks that wait for the running one to end.
    queue: VecDeque<Task>,
    /// Whether the latest task to begin was a [`Task::Startup`].
    is_starting_up: bool,
    /// The time of the current event or frame. The host sets it, so that tests can control time.
    clock: Instant,
}

/// Something that the app asks the host to do, because it needs the terminal or the process.
#[derive(Debug)]
pub(super) enum HostRequest {
    Quit,
    /// Leave this program for the picker.
    Pick,
    /// Leave this program for another.
    Open(Box<Program>),
    /// Open the program's file in the user's editor.
    Edit,
    Suspend,
    Repaint,
    /// Read more piped input, and pass it to [`App::feed_piped_input`].
    ReadInput,
    /// Put the program's text on the clipboard.
    Copy,
    /// Watch the program's file, whose path has changed.
    Watch,
}

impl App {
    /// Opens `program`, restores what earlier runs remembered about it, and shows any problems in `settings`.
    pub(super) fn new(program: &Program, mut settings: Settings) -> Self {
        let problems = std::mem::take(&mut settings.problems);
        let state_folder = settings.state_folder.clone();
        let history = state_folder.as_deref().map(CommandHistory::open).unwrap_or_default();
        let mut app = Self {
            core: Core::new(program).with_user(),
            settings,
            ui: UiState::new(program.language(), history),
            host_requests: VecDeque::new(),
            has_pipe: false,
            console: Console::default(),
            player: Player::default(),
            cases: Cases::NoFile,
            file: ProgramFile::of(program),
            editing: Editing::default(),
            unsaved_text: UnsavedText::new(state_folder.clone()),
            remembered_stops: RememberedStops::new(state_folder),
            is_waiting_for_input: false,
            queue: VecDeque::new(),
            is_starting_up: false,
            clock: Instant::now(),
        };
        for problem in &problems {
            app.report(problem);
        }
        app.restore_stops();
        for warning in program.load_warnings().first_of_each_kind() {
            app.mention(warning);
        }
        app.restart_cases();
        if app.file == ProgramFile::NotCreated {
            app.start_new_program();
        }
        app.offer_unsaved_text();
        app
    }

    /// Returns the running program.
    pub(super) fn program(&self) -> &Program {
        &self.core.session().program
    }

    pub(super) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(super) fn has_host_request(&self) -> bool {
        !self.host_requests.is_empty()
    }

    /// Removes and returns the oldest request to the host.
    pub(super) fn take_host_request(&mut self) -> Option<HostRequest> {
        self.host_requests.pop_front()
    }

    /// Sets the time at which the next event happens.
    pub(super) fn set_clock(&mut self, now: Instant) {
        self.clock = now;
    }

    /// Returns the time until the next frame, if the last frame was part of an animation.
    pub(super) fn next_frame(&self) -> Option<Duration> {
        self.ui.is_animating.then_some(FRAME_INTERVAL)
    }

    /// Adds `text` to the notice at the bottom of the screen.
    pub(super) fn say(&mut self, text: &str) {
        self.ui.overlays.notify(|notice| notice.say(text));
    }

    /// Adds `diagnostic` to the notice in one line.
    fn mention(&mut self, diagnostic: &Diagnostic) {
        self.ui.overlays.notify(|notice| notice.mention(diagnostic));
    }

    /// Adds `diagnostic` to the notice in full, with its source line.
    pub(super) fn report(&mut self, diagnostic: &Diagnostic) {
        self.ui.overlays.notify(|notice| notice.report(diagnostic));
    }

    fn dismiss_notice(&mut self) {
        self.ui.overlays.take_notice();
    }

    fn restore_stops(&mut self) {
        match self.remembered_stops.restore(&mut self.core) {
            Ok(Some(warning)) => self.mention(&warning),
            Ok(None) => {}
            Err(problem) => self.report(&problem),
        }
    }

    fn store_stops(&mut self) {
        // If a command file fails, its changes are rolled back. So its stops are stored only once it has ended.
        if self.console.is_running_file() {
            return;
        }
        if let Err(problem) = self.remembered_stops.store(self.core.session()) {
            let warning = problem.reworded(|cause| format!("the stops will not be remembered: {cause}"));
            self.mention(&warning.into_warning());
        }
    }
}

/// This also runs during a panic, so that a crash loses neither edits nor stops.
impl Drop for App {
    fn drop(&mut self) {
        self.store_unsaved_text();
        self.store_stops();
    }
}
