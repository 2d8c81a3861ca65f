//! `quarterturn debug --batch`.

use std::io::{self, BufWriter, IsTerminal, Stdin, Write};
use std::time::Duration;

use super::Exit;
use super::streams::complain;
use crate::debug::{Activity, Debugger, Reply};
use crate::lang::Program;
use crate::source::{InputStream, visible};
use crate::tui::Settings;

pub(super) fn batch(program: &Program, commands: &[String], as_json: bool) -> anyhow::Result<Exit> {
    program.remarks().first_of_each_kind().for_each(complain);
    let has_piped_input = !program.has_input_args() && !io::stdin().is_terminal();
    let mut batch = Batch {
        debugger: Debugger::new(program),
        input: has_piped_input.then(|| InputStream::new(io::stdin())),
        stdout: BufWriter::new(io::stdout().lock()),
        as_json,
        has_quit: false,
    };
    for command in commands {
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
    debugger: Debugger,
    input: Option<InputStream<Stdin>>,
    stdout: W,
    as_json: bool,
    has_quit: bool,
}

impl<W: Write> Batch<W> {
    fn execute(&mut self, command: &str) -> anyhow::Result<()> {
        self.debugger.begin(command)?;
        loop {
            // JSON is made from the present, so a file's moves must be seen one at a time.
            let activity =
                self.debugger.work(if self.as_json { Duration::ZERO } else { Duration::from_millis(100) });
            self.debugger.take_replies().into_iter().try_for_each(|reply| self.show(reply))?;
            match activity? {
                Activity::Idle => return Ok(()),
                Activity::Busy => {}
                Activity::WantsInput => self.feed()?,
            }
        }
    }

    fn feed(&mut self) -> anyhow::Result<()> {
        let session = self.debugger.session();
        let unread = session.pending_input().len();
        let has_room = unread <= session.program.options().limits().kept_output();
        let Some(input) = self.input.as_mut().filter(|_| has_room) else {
            self.debugger.starve();
            return Ok(());
        };
        self.stdout.flush()?;
        match input.read(unread)? {
            Some(bytes) => self.debugger.feed(&bytes, false),
            None => {
                self.debugger.feed(&[], true);
                self.input = None;
            }
        }
        Ok(())
    }

    fn show(&mut self, reply: Reply) -> anyhow::Result<()> {
        match reply {
            Reply::Quit => self.has_quit = true,
            Reply::Warning(warning) => complain(&warning),
            Reply::Theme(name) => Settings::check_theme(&name)?,
            Reply::Moved(_) if self.as_json => {
                self.debugger.session().report().write_line(&mut self.stdout)?
            }
            Reply::Output(bytes) if io::stdout().is_terminal() => {
                String::from_utf8_lossy(&bytes)
                    .lines()
                    .try_for_each(|line| writeln!(self.stdout, "{}", visible(line)))?;
            }
            Reply::Output(bytes) => {
                self.stdout.write_all(bytes.strip_suffix(b"\n").unwrap_or(&bytes))?;
                writeln!(self.stdout)?;
            }
            other => writeln!(self.stdout, "{}", other.into_text()?)?,
        }
        Ok(())
    }
}
