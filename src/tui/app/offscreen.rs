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
use crate::tui::theme::{Abilities, Themes};

/// The debugger's screen, drawn in memory. It ignores the user's settings, and its clock does not follow real time.
pub struct Offscreen {
    pub(in crate::tui) app: App,
    pub(in crate::tui) terminal: Terminal<TestBackend>,
    clock: Instant,
}

impl Offscreen {
    /// Opens `program` on a screen of `width` columns and `height` rows.
    pub fn new(program: &Program, width: u16, height: u16) -> Self {
        Self::of(App::new(program, Settings::plain(Themes::default())), width, height)
    }

    /// Like [`Offscreen::new`], but reads the config and the themes from `folder`.
    pub fn configured(program: &Program, folder: &Path, width: u16, height: u16) -> Self {
        let settings = Settings::load(Some(folder), Abilities::default(), None);
        Self::of(App::new(program, settings), width, height)
    }

    /// Puts `app` on a screen of `width` columns and `height` rows, and draws it.
    pub(in crate::tui) fn of(app: App, width: u16, height: u16) -> Self {
        let Ok(terminal) = Terminal::new(TestBackend::new(width, height));
        let mut screen = Self { clock: app.clock, app, terminal };
        screen.settle();
        screen
    }

    /// Runs `command` to its end, and draws the result.
    pub fn command(&mut self, command: &str) {
        self.app.submit(command);
        self.settle();
    }

    /// Presses the key `character`, does one slice of work as the event loop would, and draws a frame.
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

    /// Advances the clock by a second, finishes all work that is then due, and draws the end of any animation.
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
