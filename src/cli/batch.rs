//! `quarterturn debug --batch`: runs debugger commands with no screen, and prints their replies.

use std::io::{self, BufWriter, IsTerminal, Stdin, Write};

use super::Exit;
use super::streams::{report_error, report_load_warnings};
use crate::console::{Console, Reply};
use crate::debugger::{Core, Poll, Request};
use crate::lang::Program;
use crate::source::{InputStream, visible};
use crate::tui::Settings;

pub(super) fn batch(program: &Program, commands: &[String], as_json: bool) -> anyhow::Result<Exit> {
    report_load_warnings(program);
    let has_piped_input = !io::stdin().is_terminal();
    let mut batch = Batch {
        core: Core::new(program),
        input: has_piped_input.then(|| InputStream::new(io::stdin())),
        stdout: BufWriter::new(io::stdout().lock()),
        as_json,
        has_quit: false,
    };
    for command in commands {
        // The replies so far are flushed even if the command fails, so that they appear before its error.
        let outcome = batch.execute(command);
        batch.stdout.flush()?;
        outcome?;
        if batch.has_quit {
            break;
        }
    }
    Ok(Exit::Success)
}

struct Batch<W> {
    core: Core,
    /// Standard input. `None` if it is a terminal, or once it has ended.
    input: Option<InputStream<Stdin>>,
    stdout: W,
    as_json: bool,
    has_quit: bool,
}

impl<W: Write> Batch<W> {
    /// Runs `command` to completion, printing each reply.
    fn execute(&mut self, command: &str) -> anyhow::Result<()> {
        let mut console = Console::default();
        console.begin(&mut self.core, command)?;
        loop {
            match console.poll(&mut self.core)? {
                Poll::Idle => return Ok(()),
                Poll::Busy => {}
                Poll::WantsInput => self.feed()?,
                Poll::Ready(reply) => self.show(reply)?,
            }
        }
    }

    /// Gives the program more of standard input. If that is not possible, makes the command stop waiting for input.
    fn feed(&mut self) -> anyhow::Result<()> {
        let session = self.core.session();
        let unread = session.pending_input().len();
        let has_room = unread <= session.program.options().limits().kept_output();
        if has_room
            && !session.program.has_input_args()
            && let Some(input) = &mut self.input
        {
            self.stdout.flush()?;
            let request = match input.read(unread)? {
                Some(bytes) => Request::Feed { starts_line: false, bytes, ends_line: false },
                None => {
                    self.input = None;
                    // The last line may have no line break.
                    Request::Feed { starts_line: false, bytes: Vec::new(), ends_line: true }
                }
            };
            self.core.begin(request);
        } else {
            self.core.cancel_input_wait();
        }
        Ok(())
    }

    fn show(&mut self, reply: Reply) -> anyhow::Result<()> {
        let session = self.core.session();
        match reply {
            Reply::Quit => self.has_quit = true,
            Reply::Warning(warning) => report_error(&warning),
            Reply::Theme(name) => Settings::check_theme(&name)?,
            Reply::Moved if self.as_json => session.report().write_line(&mut self.stdout)?,
            Reply::State => session.report().write_line(&mut self.stdout)?,
            Reply::Output => write_program_output(&mut self.stdout, session.output())?,
            other => writeln!(self.stdout, "{}", other.into_text(session)?)?,
        }
        Ok(())
    }
}

/// Writes what the program has printed, ending with a line break. On a terminal, control characters are made visible.
fn write_program_output(stdout: &mut impl Write, output: &[u8]) -> io::Result<()> {
    if io::stdout().is_terminal() {
        for line in String::from_utf8_lossy(output).lines() {
            writeln!(stdout, "{}", visible(line))?;
        }
    } else {
        stdout.write_all(output.strip_suffix(b"\n").unwrap_or(output))?;
        writeln!(stdout)?;
    }
    Ok(())
}
