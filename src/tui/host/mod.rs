//! Connects the app to the real terminal, and runs the event loop. The loop sleeps until something happens.

mod backend;
mod clipboard;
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
use super::picker::{Choice, Entry, Picker};
use super::settings::Settings;
use super::widgets::Painter;
use crate::console::open::warning_about_call;
use crate::lang::{Options, Origin, Program};
use crate::source::{Diagnostic, describe_io, is_dumb_terminal};

/// An editor may save in several writes, so a changed file is read only after it has been quiet for this long.
const RELOAD_DELAY: Duration = Duration::from_millis(80);

/// What the host does after the user has left a program.
enum Next {
    Quit,
    Picker,
    Program(Box<Program>),
    /// End the process, because `signal` has come. Without a signal, the terminal has closed.
    Terminate {
        signal: Option<i32>,
    },
}

/// Owns the terminal, and restores it when dropped.
pub(crate) struct Host {
    screen: Screen,
    inbox: Inbox,
    /// Watches the program's file for as long as it is kept.
    watcher: Option<RecommendedWatcher>,
}

impl Host {
    /// Takes over the terminal. Fails if there is none, or if it cannot draw a screen.
    pub(crate) fn open(settings: &Settings) -> Result<Self, Diagnostic> {
        if is_dumb_terminal() {
            return Err(no_terminal_error("TERM=dumb says that this one cannot draw a screen"));
        }
        if !io::stdout().is_terminal() {
            return Err(no_terminal_error("standard output is not one"));
        }
        let cannot_open = |error| no_terminal_error(&format!("none can be opened: {}", describe_io(&error)));
        // The inbox catches signals. It comes first, so that no signal can leave the terminal in raw mode.
        let inbox = Inbox::new().map_err(cannot_open)?;
        let screen = Screen::enter(settings.uses_mouse).map_err(cannot_open)?;
        Ok(Self { screen, inbox, watcher: None })
    }

    /// Debugs one program after another until the user quits. It starts with `first`, or else with the picker.
    ///
    /// A program from the picker is run with `options`. Only the first program gets `commands` and any piped input.
    pub(crate) fn run(
        &mut self,
        first: Option<Program>,
        options: &Options,
        mut settings: Settings,
        commands: &[String],
    ) -> anyhow::Result<()> {
        // The arguments and flags on the command line were meant for the first program only.
        let later_options =
            Options { max_memory: options.max_memory, history: options.history, ..Options::default() };
        let mut next = first.map_or(Next::Picker, |program| Next::Program(Box::new(program)));
        let mut is_first = true;
        loop {
            let options = if is_first { options } else { &later_options };
            let mut app = match next {
                Next::Quit => return Ok(()),
                Next::Terminate { signal } => {
                    terminate(signal)?;
                    return Ok(());
                }
                Next::Program(program) => open_app(&program, settings),
                Next::Picker => match self.pick(&settings)? {
                    Some(Entry::Example(example)) => open_app(&example.load(options)?, settings),
                    Some(Entry::New(language)) => {
                        let mut app =
                            open_app(&Program::blank(language, Origin::Playground, options)?, settings);
                        app.start_new_program();
                        app
                    }
                    None => return Ok(()),
                },
            };
            if is_first {
                self.connect_pipe(&mut app);
                for command in commands {
                    app.submit_at_start(command);
                }
            }
            next = self.debug(&mut app)?;
            settings = app.settings().clone();
            is_first = false;
            // The app is dropped here. That stores the stops and any unsaved text, before a signal ends the process.
        }
    }

    /// Lets the user choose an example or a new program. Returns `None` if the user quits instead.
    fn pick(&mut self, settings: &Settings) -> io::Result<Option<Entry>> {
        let mut picker = Picker::default();
        loop {
            picker.advance(Instant::now());
            self.screen.draw(|frame| picker.draw(frame, settings))?;
            let choice = match self.inbox.receive(picker.wait()) {
                Some(Message::Terminal(event)) => picker.handle(&event, settings),
                Some(Message::Suspend) => Some(Choice::Suspend),
                Some(Message::Terminate { signal }) => {
                    terminate(signal)?;
                    return Ok(None);
                }
                _ => None,
            };
            match choice {
                Some(Choice::Open(entry)) => return Ok(Some(entry)),
                Some(Choice::Quit) => return Ok(None),
                Some(Choice::Suspend) => {
                    self.suspend()?;
                }
                Some(Choice::Repaint) => self.screen.wipe()?,
                None => {}
            }
        }
    }

    /// Asks whether to start `program`, whose file does not exist. Returns whether the user agrees.
    pub(crate) fn offer_to_start(&mut self, program: &Program, settings: &Settings) -> io::Result<bool> {
        let question = Question::about_new_file(program, Answer::Start, "quit");
        loop {
            self.screen.draw(|frame| {
                let mut screen = Painter::new(frame.buffer_mut(), &settings.theme);
                screen.clear();
                question.render(&mut screen);
                settings.theme.finish(frame.buffer_mut());
            })?;
            match self.inbox.receive(None) {
                Some(Message::Terminal(Event::Key(key))) => {
                    if let Reaction::Close(answer) = question.key(key) {
                        return Ok(answer.is_some());
                    }
                }
                Some(Message::Suspend) => {
                    self.suspend()?;
                }
                Some(Message::Terminate { signal }) => {
                    terminate(signal)?;
                    return Ok(false);
                }
                _ => {}
            }
        }
    }

    /// Makes piped standard input the program's input, unless the program takes its input from its arguments.
    fn connect_pipe(&mut self, app: &mut App) {
        let program = app.program();
        if program.language().reads_input() && !program.has_input_args() && !io::stdin().is_terminal() {
            app.connect_pipe();
            self.inbox.ask_for_input();
        }
    }

    /// Runs the event loop of `app` until the user leaves its program.
    fn debug(&mut self, app: &mut App) -> io::Result<Next> {
        self.watch_file(app);
        let mut reload_at: Option<Instant> = None;
        loop {
            let now = Instant::now();
            if reload_at.is_some_and(|due| due <= now) {
                reload_at = None;
                self.watch_file(app);
                app.file_changed();
            }
            let until_work = app.advance(now);
            let next = if app.has_host_request() {
                self.serve_requests(app)?
            } else {
                self.screen.draw(|frame| app.draw(frame))?;
                let until_reload = reload_at.map(|due| due.saturating_duration_since(now));
                let timeout = [until_work, app.next_frame(), until_reload].into_iter().flatten().min();
                self.handle_messages(app, timeout, &mut reload_at)?
            };
            if let Some(next) = next {
                return Ok(next);
            }
        }
    }

    /// Waits up to `timeout` for a message, and then handles all that have piled up, so that one frame shows them all.
    ///
    /// It sets `reload_at` if the file has changed. It returns what comes next if the process is to end.
    fn handle_messages(
        &mut self,
        app: &mut App,
        mut timeout: Option<Duration>,
        reload_at: &mut Option<Instant>,
    ) -> io::Result<Option<Next>> {
        while let Some(message) = self.inbox.receive(timeout) {
            app.set_clock(Instant::now());
            match message {
                // Moving the mouse changes nothing, so an idle screen is not drawn again for it.
                Message::Terminal(Event::Mouse(mouse))
                    if mouse.kind == MouseEventKind::Moved && timeout.is_none() =>
                {
                    continue;
                }
                Message::Terminal(event) => app.handle(&event),
                Message::FileChanged => *reload_at = Some(Instant::now() + RELOAD_DELAY),
                Message::Input(input) if app.expects_piped_input() => app.feed_piped_input(input),
                // This input was read for an earlier program.
                Message::Input(_) => {}
                Message::Suspend => {
                    self.suspend_app(app)?;
                }
                Message::Terminate { signal } => return Ok(Some(Next::Terminate { signal })),
            }
            if app.has_host_request() {
                break;
            }
            timeout = Some(Duration::ZERO);
        }
        Ok(None)
    }

    /// Starts to watch the program's file, in place of any earlier watch.
    fn watch_file(&mut self, app: &mut App) {
        self.watcher = match app.program().path().map(|path| self.inbox.watch(path)) {
            Ok(Ok(watcher)) => Some(watcher),
            Ok(Err(problem)) => {
                app.report(&problem);
                None
            }
            // The program has no file.
            Err(_) => None,
        };
    }

    /// Does what the app has asked for, and returns what comes next if the user has left the program.
    fn serve_requests(&mut self, app: &mut App) -> io::Result<Option<Next>> {
        while let Some(request) = app.take_host_request() {
            match request {
                HostRequest::Quit => return Ok(Some(Next::Quit)),
                HostRequest::Pick => return Ok(Some(Next::Picker)),
                HostRequest::Open(program) => return Ok(Some(Next::Program(program))),
                HostRequest::ReadInput => self.inbox.ask_for_input(),
                HostRequest::Watch => self.watch_file(app),
                HostRequest::Copy => {
                    let text = app.source_text();
                    self.screen.copy(&text)?;
                    app.say(&clipboard::sent_message(text.len()));
                }
                HostRequest::Suspend => {
                    let was_suspended = self.suspend_app(app)?;
                    if !was_suspended {
                        app.say("not suspended: there is no shell to go back to");
                    }
                }
                HostRequest::Repaint => self.screen.wipe()?,
                HostRequest::Edit => self.run_editor(app)?,
            }
        }
        Ok(None)
    }

    /// Opens the program's file in the user's editor, and reloads the file when the editor exits.
    fn run_editor(&mut self, app: &mut App) -> io::Result<()> {
        let Ok(path) = app.program().path() else { return Ok(()) };
        self.inbox.release_terminal();
        if let Err(problem) = self.screen.release_during(|| editor::edit(path, app.cursor_in_file()))? {
            app.report(&problem);
        }
        app.file_changed();
        Ok(())
    }

    /// Like [`Host::suspend`], but first stores any unsaved text, because a stopped process can be killed unawares.
    fn suspend_app(&mut self, app: &mut App) -> io::Result<bool> {
        app.store_unsaved_text();
        self.suspend()
    }

    /// Stops the process until the shell resumes it. Returns `false` at once if no shell could resume it.
    fn suspend(&mut self) -> io::Result<bool> {
        #[cfg(unix)]
        if signals::can_stop() {
            self.screen.release_during(signals::stop)??;
            return Ok(true);
        }
        Ok(false)
    }
}

fn no_terminal_error(cause: &str) -> Diagnostic {
    Diagnostic::error(format!("the debugger needs a terminal, and {cause}")).help(
        "use `quarterturn run` to run the program, or --batch with -x commands to debug it without a screen",
    )
}

fn open_app(program: &Program, mut settings: Settings) -> App {
    if let Some(warning) = warning_about_call(program) {
        settings.problems.push(warning);
    }
    App::new(program, settings)
}

/// Restores the terminal, and then lets `signal` end the process, if there is one.
#[cfg_attr(not(unix), expect(unused_variables))]
fn terminate(signal: Option<i32>) -> io::Result<()> {
    terminal::restore();
    #[cfg(unix)]
    if let Some(signal) = signal {
        signal_hook::low_level::emulate_default_handler(signal)?;
    }
    Ok(())
}
