//! `quarterturn run`.

use std::io::{self, BufWriter, IsTerminal, Write};

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, report_error};
use crate::machine::{Io, Progress, Report, WarningFilter};

pub(super) fn run(args: &RunArgs) -> anyhow::Result<Exit> {
    let program = args.program.load_to_run()?;
    let kept_output = program.options().limits().kept_output();
    let mut runner = program.runner(if args.json { Io::keeping_output(kept_output) } else { Io::default() });
    let (mut feeder, mut warning_filter) = (Feeder::new(&program), WarningFilter::new());
    runner.report_events(warning_filter.unreported);
    let mut stdout = io::stdout().lock();

    // On a terminal, a message would otherwise run on from the program's unfinished line.
    let shares_terminal = stdout.is_terminal() && io::stderr().is_terminal();
    let mut is_mid_line = false;
    let end_line = |is_mid_line: &mut bool| std::mem::take(is_mid_line).then(|| writeln!(io::stderr()));

    let status = loop {
        let progress = runner.work();
        // Output goes out before anything can wait for input or write a warning.
        if !args.json && !runner.output().is_empty() {
            stdout.write_all(runner.output())?;
            stdout.flush()?;
            is_mid_line = shares_terminal && !runner.output().ends_with(b"\n");
            runner.io.forget_output_before(runner.output().len(), &mut runner.snapshot.cursor);
        }
        match progress {
            Progress::Running => {}
            Progress::Reported(address, events) => {
                end_line(&mut is_mid_line);
                warning_filter.report(&runner.snapshot, address, events).iter().for_each(report_error);
                runner.report_events(warning_filter.unreported);
            }
            Progress::NeedsInput => feeder.feed(&mut runner)?,
            Progress::Ended(status) => break status,
        }
    };

    if args.json {
        let mut stdout = BufWriter::new(stdout);
        Report::of(program.language().name(), &runner).write_line(&mut stdout)?;
        stdout.flush()?;
    }
    end_line(&mut is_mid_line);
    runner.problem().iter().for_each(report_error);
    Ok(status.into())
}
