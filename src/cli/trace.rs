//! `quarterturn trace`.

use std::io::{self, BufWriter, Write};

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, report_error};
use crate::machine::{Io, Progress, Report, Runner, Status, Step, WarningFilter};

pub(super) fn trace(args: &RunArgs) -> anyhow::Result<Exit> {
    let program = args.program.load_to_run()?;
    let mut runner = program.runner(Io::default());
    let (mut feeder, mut warning_filter) = (Feeder::new(&program), WarningFilter::new());
    let mut stdout = BufWriter::new(io::stdout().lock());

    loop {
        // A step's JSON waits for the next step: if there is none, it has the final status in place of this one.
        let report = |runner: &Runner| Report::of(program.language().name(), runner).to_json();
        let paused = args.json.then(|| report(&runner));
        let next = loop {
            match runner.step() {
                Err(Progress::NeedsInput) => {
                    stdout.flush()?;
                    feeder.feed(&mut runner)?;
                }
                Err(Progress::Running) if runner.status() == Status::Paused => {}
                next => break next.ok(),
            }
        };
        if let Some(paused) = paused {
            writeln!(stdout, "{}", if next.is_some() { paused } else { report(&runner) })?;
        }
        let Some(step) = next else { break };
        runner.io.forget_output_before(step.output.start, &mut runner.snapshot.cursor);
        if !args.json {
            writeln!(stdout, "{}", line(&step))?;
        }
        if step.events.intersects(warning_filter.unreported) {
            stdout.flush()?;
            warning_filter.report(&runner.snapshot, step.address, step.events).iter().for_each(report_error);
        }
    }

    stdout.flush()?;
    runner.problem().iter().for_each(report_error);
    Ok(runner.status().into())
}

fn line(step: &Step) -> String {
    let (map, address) = (step.executable.map(), step.address);
    let position = map.position(address).map(|position| position.to_string()).unwrap_or_default();
    let mut words = step.narration();
    if !step.output.is_empty() && !words.starts_with("print") {
        words = format!("{words}; output {}", step.printed);
    }
    format!("{:<6} {position:<7} {:<5} {words}", step.number, map.instruction(address))
}
