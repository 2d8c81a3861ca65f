//! Taking the terminal over, and giving it back on every way out.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::style::ResetColor;
use crossterm::terminal::{Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, terminal};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

/// Shared with the panic hook and the signal thread.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub(super) struct Screen {
    /// Dropping it writes to standard error if the terminal has closed, and that panics.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    uses_mouse: bool,
}

impl Screen {
    pub(super) fn enter(uses_mouse: bool) -> io::Result<Self> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                restore();
                report(panic);
            }));
        });
        // NO_COLOR picks the default theme. Left to crossterm, it would also cancel bold and reverse.
        crossterm::style::force_color_output(true);
        let terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
        let screen = Self { terminal: ManuallyDrop::new(terminal), uses_mouse };
        screen.take()?;
        Ok(screen)
    }

    fn take(&self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
        // An old Windows console cannot do this, and works without it.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        if self.uses_mouse { execute!(io::stdout(), EnableMouseCapture) } else { Ok(()) }
    }

    pub(super) fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        self.terminal.draw(draw).map(drop)
    }

    /// Asks the terminal to put text on the clipboard, by OSC 52. It does not say whether it has.
    pub(super) fn copy(&self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Gives the terminal back for as long as `work` takes.
    pub(super) fn aside<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        restore();
        let result = work();
        self.take()?;
        self.wipe().map(|()| result)
    }

    /// Blanks the screen, so that the next frame is drawn whole.
    pub(super) fn wipe(&mut self) -> io::Result<()> {
        self.terminal.swap_buffers();
        execute!(io::stdout(), ResetColor, Clear(ClearType::All))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

/// Each part runs whatever became of the others: on Windows, switching off a mouse that was never on fails.
pub(super) fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        leave(&mut io::stdout());
        let _ = terminal::disable_raw_mode();
    }
}

fn leave(out: &mut impl Write) {
    let _ = execute!(out, DisableMouseCapture);
    let _ = execute!(out, DisableBracketedPaste);
    let _ = execute!(out, ResetColor);
    let _ = execute!(out, LeaveAlternateScreen);
    let _ = execute!(out, cursor::Show);
}

#[cfg(unix)]
pub(super) fn is_taken() -> bool {
    IS_TAKEN.load(Ordering::SeqCst)
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    #[test]
    fn a_part_of_the_restore_that_fails_does_not_skip_the_rest() {
        struct NoMouse(Vec<u8>);
        impl std::io::Write for NoMouse {
            fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
                if bytes.starts_with(b"\x1b[?1006") {
                    Err(std::io::ErrorKind::Other.into())
                } else {
                    self.0.write(bytes)
                }
            }

            fn flush(&mut self) -> std::io::Result<()> {
                Ok(())
            }
        }
        let mut out = NoMouse(Vec::new());
        super::leave(&mut out);
        assert_eq!(out.0, b"\x1b[?2004l\x1b[0m\x1b[?1049l\x1b[?25h");
    }

    /// Runs itself again inside a pseudo-terminal, where it takes the screen and panics.
    #[test]
    fn a_panic_gives_the_terminal_back_before_it_is_reported() {
        if std::env::var_os("INSIDE_PTY").is_some() {
            std::mem::forget(super::Screen::enter(true).unwrap());
            panic!("on purpose");
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let cooked = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
        command.env("INSIDE_PTY", "1");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut bytes = Vec::new();
        let _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut bytes);
        assert!(!child.wait().unwrap().success());

        let mut parser = vt100::Parser::default();
        parser.process(&bytes);
        assert!(String::from_utf8_lossy(&bytes).contains("\x1b[?1049h"));
        assert!(!parser.screen().alternate_screen() && !parser.screen().hide_cursor());
        assert_eq!(parser.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(String::from_utf8_lossy(&bytes).rsplit("\x1b[?1049l").next().unwrap().contains("on purpose"));
        assert_eq!(pty.master.get_termios(), cooked);
    }
}
