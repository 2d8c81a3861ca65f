//! `quarterturn debug --batch`.

use std::io::{self, BufWriter, IsTerminal, Stdin, Write};

use super::Exit;
use super::streams::report_error;
use crate::console::{Console, Reply};
use crate::debugger::{Core, Poll, Request};
use crate::lang::Program;
use crate::source::{InputStream, visible};
use crate::tui::Settings;

pub(super) fn batch(program: &Program, commands: &[String], as_json: bool) -> anyhow::Result<Exit> {
    program.load_warnings().first_of_each_kind().for_each(report_error);
    let has_piped_input = !io::stdin().is_terminal();
    let mut batch = Batch {
        core: Core::new(program),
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
    core: Core,
    input: Option<InputStream<Stdin>>,
    stdout: W,
    as_json: bool,
    has_quit: bool,
}

impl<W: Write> Batch<W> {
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

    fn feed(&mut self) -> anyhow::Result<()> {
        let session = self.core.session();
        let unread = session.pending_input().len();
        let has_room = unread <= session.program.options().limits().kept_output();
        let Some(input) = self.input.as_mut().filter(|_| has_room && !session.program.has_input_args())
        else {
            self.core.cancel_input_wait();
            return Ok(());
        };
        self.stdout.flush()?;
        let bytes = input.read(unread)?;
        let ends_line = self.input.take_if(|_| bytes.is_none()).is_some();
        self.core.begin(Request::Feed { starts_line: false, bytes: bytes.unwrap_or_default(), ends_line });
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
            Reply::Output if io::stdout().is_terminal() => {
                String::from_utf8_lossy(session.output())
                    .lines()
                    .try_for_each(|line| writeln!(self.stdout, "{}", visible(line)))?;
            }
            Reply::Output => {
                self.stdout.write_all(session.output().strip_suffix(b"\n").unwrap_or(session.output()))?;
                writeln!(self.stdout)?;
            }
            other => writeln!(self.stdout, "{}", other.into_text(session)?)?,
        }
        Ok(())
    }
}
