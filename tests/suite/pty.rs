//! A helper that runs the binary in a pseudo-terminal, types keys and reads the screen.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

use crate::call::{BINARY, Folder};

/// How long to wait for more output. Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

const INITIAL_ROWS: u16 = 24;
const INITIAL_COLUMNS: u16 = 80;

/// The environment variables that describe the real user's terminal and editor. No test inherits them.
const USER_VARIABLES: [&str; 11] = [
    "TERM",
    "COLORTERM",
    "NO_COLOR",
    "WT_SESSION",
    "TMUX",
    "STY",
    "LANG",
    "LC_ALL",
    "LC_CTYPE",
    "VISUAL",
    "EDITOR",
];

pub(crate) const ESC: &str = "\x1b";
pub(crate) const CTRL_C: &str = "\x03";
pub(crate) const CTRL_L: &str = "\x0c";
pub(crate) const CTRL_S: &str = "\x13";
pub(crate) const CTRL_Z: &str = "\x1a";

pub(crate) struct Pty {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// The terminal's modes before the process started, in their `Debug` form.
    initial_modes: String,
    /// Every byte that [`Self::until`] has read, including the escape sequences that draw nothing.
    pub written: Vec<u8>,
}

impl Pty {
    /// Runs a shell command in which `$0` is the binary.
    pub(crate) fn open(folder: &Folder, script: &str) -> Self {
        let size = PtySize { rows: INITIAL_ROWS, cols: INITIAL_COLUMNS, ..PtySize::default() };
        let pty = native_pty_system().openpty(size).unwrap();
        let initial_modes = format!("{:?}", pty.master.get_termios());
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script, BINARY]);
        command.cwd(folder.root());
        for (name, value) in folder.environment() {
            command.env(name, value);
        }
        for name in USER_VARIABLES {
            command.env_remove(name);
        }
        let child = pty.slave.spawn_command(command).unwrap();

        let output = read_in_background(pty.master.try_clone_reader().unwrap());
        let keyboard = pty.master.take_writer().unwrap();
        let parser =
            vt100::Parser::new(INITIAL_ROWS.try_into().unwrap(), INITIAL_COLUMNS.try_into().unwrap(), 0);
        Self { master: pty.master, keyboard, child, output, parser, initial_modes, written: Vec::new() }
    }

    /// Runs the binary with `args`, which the shell splits.
    pub(crate) fn debug(folder: &Folder, args: &str) -> Self {
        Self::open(folder, &format!("exec \"$0\" {args}"))
    }

    pub(crate) fn keys(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Draws `text` on the screen without the process knowing.
    pub(crate) fn scribble(&mut self, text: &str) -> &mut Self {
        self.parser.process(text.as_bytes());
        self
    }

    pub(crate) fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// Returns every cell of the screen, row by row.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &vt100::Cell> {
        let screen = self.screen();
        let row_cells = move |row| (0..).map_while(move |column| screen.cell(row, column));
        (0..).take_while(move |&row| screen.cell(row, 0).is_some()).flat_map(row_cells)
    }

    /// Reads output until `condition` holds for the screen. `description` names it in a failure.
    #[track_caller]
    pub(crate) fn until(
        &mut self,
        description: &str,
        condition: impl Fn(&vt100::Screen) -> bool,
    ) -> &mut Self {
        while !condition(self.screen()) {
            let Ok(bytes) = self.output.recv_timeout(TIMEOUT) else {
                panic!("never saw {description}:\n{}", self.screen().contents())
            };
            self.parser.process(&bytes);
            self.written.extend(bytes);
        }
        self
    }

    /// Waits until the screen shows `text`.
    #[track_caller]
    pub(crate) fn sees(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contents().contains(text))
    }

    /// Reads output until there has been none for `silence`, and returns the number of bytes read.
    pub(crate) fn drain(&mut self, silence: Duration) -> usize {
        let bytes: Vec<u8> =
            std::iter::from_fn(|| self.output.recv_timeout(silence).ok()).flatten().collect();
        self.parser.process(&bytes);
        bytes.len()
    }

    pub(crate) fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.parser.screen_mut().set_size(rows.try_into().unwrap(), cols.try_into().unwrap());
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub(crate) fn pid(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub(crate) fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_raw(self.pid() as i32).unwrap(), signal).unwrap();
        self
    }

    /// Returns whether the terminal has its initial modes, and so is not in raw mode.
    pub(crate) fn is_cooked(&self) -> bool {
        format!("{:?}", self.master.get_termios()) == self.initial_modes
    }

    /// Returns whether every screen mode that the debugger turns on is off again.
    pub(crate) fn is_restored(screen: &vt100::Screen) -> bool {
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    }

    /// Waits for the process to end, and checks that it left the terminal as it found it.
    #[track_caller]
    pub(crate) fn ends(&mut self) -> ExitStatus {
        self.until("the terminal restored", Self::is_restored);
        let status = self.child.wait().unwrap();
        assert!(self.is_cooked());
        status
    }
}

/// Starts a thread that passes on each chunk that it reads from `reader`.
fn read_in_background(mut reader: Box<dyn Read + Send>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut chunk = [0; 4096];
        while let Ok(length @ 1..) = reader.read(&mut chunk) {
            let _ = sender.send(chunk[..length].to_vec());
        }
    });
    receiver
}

impl Drop for Pty {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(Signal::KILL);
        }
    }
}
