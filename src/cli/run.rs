//! `quarterturn run`: runs a program to its end.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, report_error, report_run_problem};
use crate::machine::{Io, Progress, Report, WarningFilter};

pub(super) fn run(args: &RunArgs) -> anyhow::Result<Exit> {
    let program = args.program.load_to_run()?;
    // With --json, the output is kept for the final report instead of being printed as it appears.
    let io = if args.json { program.options().new_io() } else { Io::default() };
    let mut runner = program.runner(io);
    let mut feeder = Feeder::new(&program);
    let mut warning_filter = WarningFilter::new();
    runner.report_events(warning_filter.unreported);
    let mut output = LiveOutput::new();

    let status = loop {
        let progress = runner.work();
        // Output is written first, so that it appears before any warning or wait for input.
        if !args.json && !runner.output().is_empty() {
            output.write(runner.output())?;
            runner.io.forget_output_before(runner.output().len(), &mut runner.snapshot.cursor);
        }
        match progress {
            Progress::Running => {}
            Progress::Reported(address, events) => {
                output.end_line_before_message();
                for warning in warning_filter.report(&runner.snapshot, address, events) {
                    report_error(&warning);
                }
                runner.report_events(warning_filter.unreported);
            }
            Progress::NeedsInput => feeder.feed(&mut runner)?,
            Progress::Ended(status) => break status,
        }
    };

    if args.json {
        let mut stdout = BufWriter::new(&mut output.stdout);
        Report::of(program.language().name(), &runner).write_line(&mut stdout)?;
        stdout.flush()?;
    }
    output.end_line_before_message();
    report_run_problem(&runner);
    Ok(Exit::Ended(status))
}

/// Writes the program's output as it appears, and remembers whether it left a line unfinished.
struct LiveOutput {
    stdout: StdoutLock<'static>,
    /// Whether standard output and standard error are both terminals, so that their text is mixed.
    shares_terminal: bool,
    is_mid_line: bool,
}

impl LiveOutput {
    fn new() -> Self {
        let stdout = io::stdout().lock();
        let shares_terminal = stdout.is_terminal() && io::stderr().is_terminal();
        Self { stdout, shares_terminal, is_mid_line: false }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.is_mid_line = !bytes.ends_with(b"\n");
        self.stdout.write_all(bytes)?;
        self.stdout.flush()
    }

    /// Ends an unfinished line on the terminal. The line break goes to standard error, so the output stays exact.
    fn end_line_before_message(&mut self) {
        if self.shares_terminal && self.is_mid_line {
            let _ = writeln!(io::stderr());
        }
        self.is_mid_line = false;
    }
}
