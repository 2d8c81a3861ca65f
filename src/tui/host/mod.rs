//! The real terminal, and the loop that feeds the screen. It sleeps until something happens.

mod editor;
mod messages;
#[cfg(unix)]
mod signals;
mod terminal;
mod watch;

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use crossterm::event::{Event, MouseEventKind};
use messages::{Inbox, Message};
use terminal::Screen;

use super::app::{App, HostRequest};
use super::picker::{Choice, Picker};
use super::settings::Settings;
use crate::lang::Program;
use crate::lang::gallery::Example;
use crate::source::{Diagnostic, describe_io, is_dumb_terminal};

/// An editor may save in several writes, so a changed file is read once it has been quiet for this long.
const SETTLING: Duration = Duration::from_millis(80);

/// Owns the terminal, and gives it back when dropped.
pub(crate) struct Host {
    screen: Screen,
    inbox: Inbox,
}

impl Host {
    pub(crate) fn open(settings: &Settings) -> Result<Self, Diagnostic> {
        let no_terminal = |cause: &str| {
            Diagnostic::error(format!("the debugger needs a terminal, and {cause}"))
                .help("use `quarterturn run` to run the program, or --batch with -x commands to debug it without a screen")
        };
        if is_dumb_terminal() {
            return Err(no_terminal("TERM=dumb says that this one cannot draw a screen"));
        }
        if !io::stdout().is_terminal() {
            return Err(no_terminal("standard output is not one"));
        }
        // Signals are caught first, so that none can leave the terminal raw.
        let opened =
            Inbox::new().and_then(|inbox| Ok(Self { screen: Screen::enter(settings.uses_mouse)?, inbox }));
        opened.map_err(|error| no_terminal(&format!("none can be opened: {}", describe_io(&error))))
    }

    /// Lets the user choose an example.
    pub(crate) fn pick(&mut self, settings: &Settings) -> io::Result<Option<&'static Example>> {
        let mut picker = Picker::default();
        loop {
            picker.advance(Instant::now());
            self.screen.draw(|frame| picker.draw(frame, settings))?;
            match self.inbox.receive(picker.wait()) {
                Some(Message::Terminal(event)) => match picker.handle(&event, settings) {
                    Some(Choice::Open(example)) => return Ok(Some(example)),
                    Some(Choice::Quit) => return Ok(None),
                    Some(Choice::Suspend) => _ = self.suspend()?,
                    Some(Choice::Repaint) => self.screen.wipe()?,
                    None => {}
                },
                Some(Message::Suspend) => _ = self.suspend()?,
                Some(Message::End(signal)) => return self.end(signal).map(|()| None),
                _ => {}
            }
        }
    }

    /// Debugs `program` until the user quits.
    pub(crate) fn debug(
        &mut self,
        program: &Program,
        settings: Settings,
        commands: &[String],
    ) -> io::Result<()> {
        let mut app = App::new(program, settings);
        app.has_pipe =
            program.language().reads_input() && !program.has_input_args() && !io::stdin().is_terminal();
        if app.has_pipe {
            self.inbox.ask_for_input();
        }
        let watch = |inbox: &Inbox, app: &mut App| {
            program.path().ok().map(|path| inbox.watch(path).inspect_err(|problem| app.report(problem)))
        };
        let mut _watcher = watch(&self.inbox, &mut app);
        commands.iter().for_each(|command| app.submit_at_start(command));

        let mut reload_at: Option<Instant> = None;
        loop {
            let now = Instant::now();
            if reload_at.take_if(|at| *at <= now).is_some() {
                _watcher = watch(&self.inbox, &mut app);
                app.file_changed();
            }
            let sleep = app.advance(now);
            if !app.host_requests.is_empty() {
                if self.serve(&mut app)? {
                    continue;
                }
                return Ok(());
            }
            self.screen.draw(|frame| app.draw(frame))?;

            let until_reload = reload_at.map(|at| at.saturating_duration_since(now));
            let mut timeout = [sleep, app.next_frame(), until_reload].into_iter().flatten().min();
            // Everything that has piled up is handled before the next frame.
            while let Some(message) = self.inbox.receive(timeout) {
                app.set_clock(Instant::now());
                match message {
                    Message::Terminal(Event::Mouse(mouse))
                        if mouse.kind == MouseEventKind::Moved && timeout.is_none() =>
                    {
                        continue;
                    }
                    Message::Terminal(event) => app.handle(&event),
                    Message::FileChanged => reload_at = Some(Instant::now() + SETTLING),
                    Message::Input(input) => app.piped(input),
                    Message::Suspend => _ = self.suspend()?,
                    Message::End(signal) => {
                        // Dropping it remembers the stops, and the signal will end the process.
                        drop(app);
                        return self.end(signal);
                    }
                }
                if !app.host_requests.is_empty() {
                    break;
                }
                timeout = Some(Duration::ZERO);
            }
        }
    }

    /// Does what the app has asked for, and says whether to go on.
    fn serve(&mut self, app: &mut App) -> io::Result<bool> {
        while let Some(request) = app.host_requests.pop_front() {
            match request {
                HostRequest::Quit => return Ok(false),
                HostRequest::ReadInput => self.inbox.ask_for_input(),
                HostRequest::Suspend if self.suspend()? => {}
                HostRequest::Suspend => app.say("not suspended: there is no shell to go back to"),
                HostRequest::Repaint => self.screen.wipe()?,
                HostRequest::Edit => {
                    let Ok(path) = app.core.session().program.path() else { continue };
                    self.inbox.release_terminal();
                    if let Err(problem) = self.screen.aside(|| editor::edit(path, app.cursor_in_file()))? {
                        app.report(&problem);
                    }
                    app.file_changed();
                }
            }
        }
        Ok(true)
    }

    /// Says whether it could.
    fn suspend(&mut self) -> io::Result<bool> {
        #[cfg(unix)]
        if signals::can_stop() {
            return self.screen.aside(signals::stop)?.map(|()| true);
        }
        Ok(false)
    }

    /// Leaves because the terminal has gone or a signal has come, and then lets that signal take its course.
    #[cfg_attr(not(unix), expect(unused_variables))]
    fn end(&mut self, signal: Option<i32>) -> io::Result<()> {
        terminal::restore();
        #[cfg(unix)]
        signal.map_or(Ok(()), signals::obey)?;
        Ok(())
    }
}
