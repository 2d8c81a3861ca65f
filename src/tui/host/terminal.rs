//! Sets up the terminal for the screen, and restores it however the program ends.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::style::ResetColor;
use crossterm::terminal::{
    BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue, terminal};
use ratatui::{Frame, Terminal};

use super::backend::AnsiBackend;

/// Large enough for most frames to reach the terminal in one write.
const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

/// Whether the terminal is set up for the screen. The panic hook and the signal thread read it too.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// The terminal, in raw mode and on its alternate screen. Dropping it restores the terminal.
pub(super) struct Screen {
    /// It is never dropped. If the terminal has closed, its `drop` writes to standard error, and that panics.
    terminal: ManuallyDrop<Terminal<AnsiBackend<BufWriter<Stdout>>>>,
    uses_mouse: bool,
}

impl Screen {
    pub(super) fn enter(uses_mouse: bool) -> io::Result<Self> {
        restore_on_panic();
        // NO_COLOR is honoured by the choice of theme. If crossterm honoured it, bold and reverse would be lost too.
        crossterm::style::force_color_output(true);
        let output = BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, io::stdout());
        let terminal = Terminal::new(AnsiBackend::new(output))?;
        let screen = Self { terminal: ManuallyDrop::new(terminal), uses_mouse };
        screen.take_terminal()?;
        Ok(screen)
    }

    fn take_terminal(&self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
        // An old Windows console has no bracketed paste, and works without it.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        if self.uses_mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
        }
        Ok(())
    }

    /// Draws a frame as one synchronized update, so that the terminal never shows half of it.
    pub(super) fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        queue!(self.terminal.backend_mut().output(), BeginSynchronizedUpdate)?;
        self.terminal.draw(draw)?;
        execute!(self.terminal.backend_mut().output(), EndSynchronizedUpdate)
    }

    /// Asks the terminal to put `text` on the clipboard, by OSC 52. The terminal does not report whether it has.
    pub(super) fn copy(&self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Restores the terminal, calls `work`, and then takes the terminal again.
    pub(super) fn release_during<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        restore();
        let result = work();
        self.take_terminal()?;
        self.wipe()?;
        Ok(result)
    }

    /// Blanks the screen, so that the next frame is drawn in full.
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

/// Makes a panic restore the terminal before its message is printed, so that the message stays readable.
fn restore_on_panic() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            previous_hook(panic);
        }));
    });
}

/// Puts the terminal back as it was found, unless that has already been done.
pub(super) fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        reset_modes(&mut io::stdout());
        let _ = terminal::disable_raw_mode();
    }
}

/// Switches off each mode that the screen uses, even if an earlier one fails.
///
/// On Windows, switching off the mouse fails if it was never on.
fn reset_modes(out: &mut impl Write) {
    // A panic or an error may have cut a frame short.
    let _ = execute!(out, EndSynchronizedUpdate);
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
        super::reset_modes(&mut out);
        assert_eq!(out.0, b"\x1b[?2026l\x1b[?2004l\x1b[0m\x1b[?1049l\x1b[?25h");
    }

    /// This test runs itself again inside a pseudo-terminal, where it takes the screen and panics.
    #[test]
    fn a_panic_gives_the_terminal_back_before_it_is_reported() {
        if std::env::var_os("INSIDE_PTY").is_some() {
            std::mem::forget(super::Screen::enter(true).unwrap());
            panic!("on purpose");
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let original_modes = pty.master.get_termios();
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
        assert_eq!(pty.master.get_termios(), original_modes);
    }
}
