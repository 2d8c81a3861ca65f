//! The standard streams, as the subcommands use them: results, diagnostics, progress and the program's input.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crate::console::open::warning_about_call;
use crate::lang::Program;
use crate::machine::{Blocked, Limit, Runner};
use crate::source::{Diagnostic, InputStream, is_dumb_terminal};
use crate::tui::ColorDepth;

/// Writes `bytes` to standard output and flushes it.
pub(super) fn print(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout();
    stdout.write_all(bytes)?;
    stdout.flush()
}

/// Writes an error or a warning to standard error. A failure to write is ignored, since it cannot be reported.
pub(super) fn report_error(diagnostic: &Diagnostic) {
    let has_colors = ColorDepth::detect(|name| std::env::var(name).ok()) != ColorDepth::None;
    let is_colored = stderr_takes_escapes() && has_colors;
    let _ = writeln!(io::stderr(), "{}", diagnostic.render(is_colored));
}

/// Reports the first warning of each kind that loading `program` produced.
pub(super) fn report_load_warnings(program: &Program) {
    for warning in program.load_warnings().first_of_each_kind() {
        report_error(warning);
    }
}

/// Reports a warning if the arguments of `program` are probably not what the user meant.
pub(super) fn report_call_warning(program: &Program) {
    if let Some(warning) = warning_about_call(program) {
        report_error(&warning);
    }
}

/// Reports why the run ended, unless the program halted normally.
pub(super) fn report_run_problem(runner: &Runner) {
    if let Some(problem) = runner.problem() {
        report_error(&problem);
    }
}

/// Returns whether standard error is a terminal that understands escape sequences.
fn stderr_takes_escapes() -> bool {
    io::stderr().is_terminal() && !is_dumb_terminal()
}

/// A line on standard error that shows the progress of slow work. It appears only on a terminal, and is erased on drop.
pub(super) struct ProgressLine {
    next_update: Instant,
    is_shown: bool,
}

impl ProgressLine {
    /// The time between updates, and before the first one. Work that is quicker than this shows no line.
    const INTERVAL: Duration = Duration::from_millis(200);

    pub(super) fn new() -> Self {
        Self { next_update: Instant::now() + Self::INTERVAL, is_shown: false }
    }

    /// Shows the text that `describe` returns, if an update is due.
    pub(super) fn show(&mut self, describe: impl FnOnce() -> String) {
        if Instant::now() >= self.next_update {
            self.next_update = Instant::now() + Self::INTERVAL;
            self.is_shown = stderr_takes_escapes();
            self.replace_text(&format!("{} (Ctrl-C stops)", describe()));
        }
    }

    fn replace_text(&self, text: &str) {
        const ERASE_LINE: &str = "\r\x1b[K";
        if self.is_shown {
            let _ = write!(io::stderr(), "{ERASE_LINE}{text}");
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.replace_text("");
    }
}

/// Supplies a forward run with input from standard input.
pub(super) struct Feeder {
    /// `None` if the program's arguments are its whole input.
    stream: Option<InputStream<io::Stdin>>,
    /// The most input, in bytes, that may pile up before the program can consume any of it.
    max_unread: usize,
}

impl Feeder {
    pub(super) fn new(program: &Program) -> Self {
        let stream = if program.has_input_args() { None } else { Some(InputStream::new(io::stdin())) };
        Self { stream, max_unread: program.options().limits().kept_output() }
    }

    /// Waits for more input and passes it to `runner`. Closes the runner's input if there is no more.
    ///
    /// Ends the run if too much input has piled up, as it does when a line never ends.
    pub(super) fn feed(&mut self, runner: &mut Runner) -> Result<(), Diagnostic> {
        runner.io.forget_input(&mut runner.snapshot.cursor);
        let unread = runner.io.input().len() - runner.snapshot.cursor.read;
        if unread > self.max_unread {
            runner.block(Blocked::Limit(Limit::Input));
            return Ok(());
        }
        if let Some(stream) = &mut self.stream
            && let Some(bytes) = stream.read(unread)?
        {
            runner.io.feed(&bytes);
        } else {
            runner.io.close();
        }
        Ok(())
    }
}
