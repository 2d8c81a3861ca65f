//! The binary in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

use crate::call::{BINARY, Folder};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Pty {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    cooked: String,
    /// All that has been waited for so far, with the sequences that draw nothing.
    pub written: Vec<u8>,
}

impl Pty {
    /// Runs a shell command in which `$0` is the binary.
    pub(crate) fn open(folder: &Folder, script: &str) -> Self {
        let pty = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let cooked = format!("{:?}", pty.master.get_termios());
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script, BINARY]);
        command.cwd(folder.0.path());
        folder.variables().into_iter().for_each(|(name, value)| command.env(name, value));
        ["NO_COLOR", "VISUAL", "EDITOR", "TERM", "LANG", "LC_ALL", "LC_CTYPE"]
            .into_iter()
            .for_each(|name| command.env_remove(name));
        let child = pty.slave.spawn_command(command).unwrap();

        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                let _ = sender.send(chunk[..length].to_vec());
            }
        });
        let keyboard = pty.master.take_writer().unwrap();
        let parser = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        Self { master: pty.master, keyboard, child, output, parser, cooked, written: Vec::new() }
    }

    pub(crate) fn debug(folder: &Folder, args: &str) -> Self {
        Self::open(folder, &format!("exec \"$0\" {args}"))
    }

    pub(crate) fn keys(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Leaves bytes on the screen that the process knows nothing of.
    pub(crate) fn scribble(&mut self, text: &str) -> &mut Self {
        self.parser.process(text.as_bytes());
        self
    }

    pub(crate) fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    #[track_caller]
    pub(crate) fn until(&mut self, what: &str, is_so: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        while !is_so(self.screen()) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("never saw {what}:\n{}", self.screen().contents())
            };
            self.parser.process(&bytes);
            self.written.extend(bytes);
        }
        self
    }

    #[track_caller]
    pub(crate) fn sees(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contents().contains(text))
    }

    /// The bytes written until the terminal has been silent for `quiet`.
    pub(crate) fn drain(&mut self, quiet: Duration) -> usize {
        let bytes: Vec<u8> = std::iter::from_fn(|| self.output.recv_timeout(quiet).ok()).flatten().collect();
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

    pub(crate) fn is_cooked(&self) -> bool {
        format!("{:?}", self.master.get_termios()) == self.cooked
    }

    pub(crate) fn is_given_back(screen: &vt100::Screen) -> bool {
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    }

    /// Waits for the process to end, and checks that it left the terminal as it found it.
    #[track_caller]
    pub(crate) fn ends(&mut self) -> ExitStatus {
        self.until("the terminal given back", Self::is_given_back);
        let status = self.child.wait().unwrap();
        assert!(self.is_cooked());
        status
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(Signal::KILL);
        }
    }
}
