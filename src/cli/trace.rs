//! `quarterturn trace`.

use std::io::{self, BufWriter, Write};

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, complain};
use crate::machine::{Io, Progress, Report, Runner, Step, Warner, quoted};

pub(super) fn trace(args: &RunArgs) -> anyhow::Result<Exit> {
    let program = args.program.load_aloud(&args.program.options())?;
    let mut runner = program.runner(Io::default());
    let (mut feeder, mut warner) = (Feeder::new(&program), Warner::new());
    let mut stdout = BufWriter::new(io::stdout().lock());

    let status = loop {
        // The next step is looked at first, so that the last line can carry the final status.
        let next = loop {
            match runner.peek() {
                Err(Progress::NeedsInput) => {
                    stdout.flush()?;
                    feeder.feed(&mut runner)?;
                }
                next => break next,
            }
        };
        if args.json {
            Report::of(program.language().name(), &runner).write_line(&mut stdout)?;
        }
        runner.io.forget_output(&mut runner.moment.cursor);
        let Ok(step) = next else { break runner.status() };

        while runner.moment.step < step.number && runner.work_until(step.number) == Progress::Running {}
        if runner.moment.step == step.number {
            if !args.json {
                writeln!(stdout, "{}", line(&step, &runner))?;
            }
            if step.events.intersects(warner.unreported) {
                stdout.flush()?;
                warner.report(&runner.moment, step.place(), step.events).iter().for_each(complain);
            }
        }
    };

    stdout.flush()?;
    runner.problem().iter().for_each(complain);
    Ok(status.into())
}

fn line(step: &Step, runner: &Runner) -> String {
    let (map, place) = (runner.moment.machine.map(), step.place());
    let position = map.position(place).map(|position| position.to_string()).unwrap_or_default();
    let mut words = step.narration();
    let printed = quoted(runner.output());
    if !runner.output().is_empty() && !words.contains(&printed) {
        words = format!("{words}; output {printed}");
    }
    format!("{:<6} {position:<7} {:<5} {words}", step.number, map.instruction(place))
}
