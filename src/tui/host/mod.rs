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
use notify::RecommendedWatcher;
use terminal::Screen;

use super::app::{App, HostRequest};
use super::component::Answer;
use super::overlays::{Question, Reaction};
use super::picker::{Choice, Picker};
use super::settings::Settings;
use super::widgets::Painter;
use crate::lang::Program;
use crate::lang::gallery::Example;
use crate::source::{Diagnostic, count, describe_io, is_dumb_terminal};

/// An editor may save in several writes, so a changed file is read once it has been quiet for this long.
const SETTLING: Duration = Duration::from_millis(80);

/// Owns the terminal, and gives it back when dropped.
pub(crate) struct Host {
    screen: Screen,
    inbox: Inbox,
    watcher: Option<RecommendedWatcher>,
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
        let opened = Inbox::new()
            .and_then(|inbox| Ok(Self { screen: Screen::enter(settings.uses_mouse)?, inbox, watcher: None }));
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

    /// Asks whether to start a program whose file does not exist.
    pub(crate) fn offer_to_start(&mut self, program: &Program, settings: &Settings) -> io::Result<bool> {
        let question = Question {
            title: "New file",
            text: format!(
                "{} does not exist. Start it as a {} program?",
                program.origin().name(),
                program.language()
            ),
            choices: vec![
                ('y', "start it; nothing is written until you save", Some(Answer::Start)),
                ('n', "quit", None),
            ],
        };
        loop {
            self.screen.draw(|frame| {
                let mut screen = Painter::new(frame.buffer_mut(), &settings.theme);
                screen.clear();
                question.render(&mut screen);
                settings.theme.finish(frame.buffer_mut());
            })?;
            match self.inbox.receive(None) {
                Some(Message::Terminal(Event::Key(key)))
                    if let Reaction::Close(answer) = question.key(key) =>
                {
                    return Ok(answer.is_some());
                }
                Some(Message::Suspend) => _ = self.suspend()?,
                Some(Message::End(signal)) => return self.end(signal).map(|()| false),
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
        self.watch(&mut app);
        commands.iter().for_each(|command| app.submit_at_start(command));

        let mut reload_at: Option<Instant> = None;
        loop {
            let now = Instant::now();
            if reload_at.take_if(|at| *at <= now).is_some() {
                self.watch(&mut app);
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
                    Message::Suspend => _ = self.suspend_keeping(&mut app)?,
                    Message::End(signal) => {
                        // Dropping it remembers the stops and any unsaved text, and the signal will end the process.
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

    fn watch(&mut self, app: &mut App) {
        let watcher = app.core.session().program.path().ok().map(|path| self.inbox.watch(path));
        self.watcher = watcher.and_then(|watcher| watcher.inspect_err(|problem| app.report(problem)).ok());
    }

    /// Does what the app has asked for, and says whether to go on.
    fn serve(&mut self, app: &mut App) -> io::Result<bool> {
        while let Some(request) = app.host_requests.pop_front() {
            match request {
                HostRequest::Quit => return Ok(false),
                HostRequest::ReadInput => self.inbox.ask_for_input(),
                HostRequest::Watch => self.watch(app),
                HostRequest::Copy => {
                    let text = app.source_text();
                    self.screen.copy(&text)?;
                    app.say(&format!("sent {} to the terminal's clipboard", count(text.len(), "byte")));
                }
                HostRequest::Suspend if self.suspend_keeping(app)? => {}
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

    /// A process that is stopped can be ended with no word to it, so its unsaved text is put away first.
    fn suspend_keeping(&mut self, app: &mut App) -> io::Result<bool> {
        app.keep_unsaved();
        self.suspend()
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
