//! Standard input and standard error, as the subcommands use them.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crate::lang::Program;
use crate::machine::{Blocked, Limit, Runner};
use crate::source::{Diagnostic, InputStream, is_dumb_terminal};

/// Writes an error or a warning. If that fails, there is nowhere left to say so.
pub(super) fn report_error(diagnostic: &Diagnostic) {
    let is_colored = io::stderr().is_terminal()
        && !is_dumb_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let _ = writeln!(io::stderr(), "{}", diagnostic.render(is_colored));
}

/// A line on a terminal's standard error that tells how long work is going. It is gone once this is dropped.
pub(super) struct ProgressLine {
    due: Instant,
    is_shown: bool,
}

impl ProgressLine {
    /// Shorter work ends before anyone wonders about it.
    const INTERVAL: Duration = Duration::from_millis(200);

    pub(super) fn new() -> Self {
        Self { due: Instant::now() + Self::INTERVAL, is_shown: false }
    }

    pub(super) fn show(&mut self, words: impl FnOnce() -> String) {
        if Instant::now() >= self.due {
            self.due = Instant::now() + Self::INTERVAL;
            self.is_shown = io::stderr().is_terminal() && !is_dumb_terminal();
            self.write(&format!("{} (Ctrl-C stops)", words()));
        }
    }

    fn write(&self, text: &str) {
        if self.is_shown {
            let _ = write!(io::stderr(), "\r\x1b[K{text}");
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.write("");
    }
}

/// Feeds a run from standard input when it asks, unless its arguments were its input.
pub(super) struct Feeder {
    stream: Option<InputStream<io::Stdin>>,
    most_unread: usize,
}

impl Feeder {
    pub(super) fn new(program: &Program) -> Self {
        let stream = (!program.has_input_args()).then(|| InputStream::new(io::stdin()));
        Self { stream, most_unread: program.options().limits().kept_output() }
    }

    pub(super) fn feed(&mut self, runner: &mut Runner) -> Result<(), Diagnostic> {
        runner.io.forget_input(&mut runner.snapshot.cursor);
        let unread = runner.io.input().len() - runner.snapshot.cursor.read;
        if unread > self.most_unread {
            runner.block(Blocked::Limit(Limit::Input));
            return Ok(());
        }
        match self.stream.as_mut().map(|stream| stream.read(unread)).transpose()?.flatten() {
            Some(bytes) => runner.io.feed(&bytes),
            None => runner.io.close(),
        }
        Ok(())
    }
}
