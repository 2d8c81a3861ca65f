//! The real screen on a terminal that exists only in memory, for tests, pictures and benchmarks.

use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode};
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use super::App;
use crate::lang::Program;
use crate::tui::component::TRANSITION;
use crate::tui::settings::Settings;
use crate::tui::theme::Themes;

/// The debugger's screen, with no user's settings and a clock that moves only when it is told to.
pub struct Offscreen {
    pub(in crate::tui) app: App,
    pub(in crate::tui) terminal: Terminal<TestBackend>,
    clock: Instant,
}

impl Offscreen {
    /// Opens `program` on a screen of this size.
    pub fn new(program: &Program, width: u16, height: u16) -> Self {
        Self::of(App::new(program, Settings::plain(Themes::default())), width, height)
    }

    /// The same, with the config and the themes in `folder`.
    pub fn configured(program: &Program, folder: &Path, width: u16, height: u16) -> Self {
        Self::of(App::new(program, Settings::load(Some(folder), Default::default(), None)), width, height)
    }

    pub(in crate::tui) fn of(app: App, width: u16, height: u16) -> Self {
        let Ok(terminal) = Terminal::new(TestBackend::new(width, height));
        let mut screen = Self { clock: app.clock, app, terminal };
        screen.settle();
        screen
    }

    /// Runs a command to its end.
    pub fn command(&mut self, command: &str) {
        self.app.submit(command);
        self.settle();
    }

    /// Types a key, and does as much as the event loop does before its next frame.
    pub fn type_key(&mut self, character: char) {
        self.app.handle(&Event::Key(KeyCode::Char(character).into()));
        self.app.advance(self.clock);
        self.draw();
    }

    /// Draws further frames for as long as there is work left.
    pub fn catch_up(&mut self) {
        while self.app.is_behind() {
            self.app.advance(self.clock);
            self.draw();
        }
    }

    /// Draws one frame.
    pub fn draw(&mut self) {
        let Ok(_) = self.terminal.draw(|frame| self.app.draw(frame));
    }

    /// Lets a second pass, finishes what is to be done in it, and draws.
    pub(in crate::tui) fn settle(&mut self) {
        self.clock += Duration::from_secs(1);
        while self.app.advance(self.clock) == Some(Duration::ZERO) {}
        self.draw();
        if self.app.next_frame().is_some() {
            self.app.set_clock(self.clock + TRANSITION);
            self.draw();
        }
    }
}
