//! `quarterturn run`.

use std::io::{self, BufWriter, Write};

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, Warner, complain};
use crate::machine::{Io, Progress, Report};

pub(super) fn run(args: &RunArgs) -> anyhow::Result<Exit> {
    let program = args.program.load_aloud(&args.program.options())?;
    let kept_output = program.options().limits().kept_output();
    let mut runner = program.runner(if args.json { Io::keeping_output(kept_output) } else { Io::default() });
    let (mut feeder, mut warner) = (Feeder::new(&program), Warner::new());
    runner.notice(warner.unreported);
    let mut stdout = io::stdout().lock();

    let status = loop {
        let progress = runner.work();
        // Output goes out before anything can wait for input or write a warning.
        if !args.json && !runner.output().is_empty() {
            stdout.write_all(runner.output())?;
            stdout.flush()?;
            runner.io.forget_output(&mut runner.moment.cursor);
        }
        match progress {
            Progress::Running => {}
            Progress::Noticed(place, events) => {
                warner.report(&runner, place, events);
                runner.notice(warner.unreported);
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
    runner.problem().iter().for_each(complain);
    Ok(status.into())
}
