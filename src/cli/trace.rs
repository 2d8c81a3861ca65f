//! `quarterturn trace`: runs a program and prints a line for each step.

use std::io::{self, BufWriter, Write};

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, report_error, report_run_problem};
use crate::lang::Language;
use crate::machine::{Io, Progress, Report, Runner, Status, Step, WarningFilter};

pub(super) fn trace(args: &RunArgs) -> anyhow::Result<Exit> {
    let program = args.program.load_to_run()?;
    let mut runner = program.runner(Io::default());
    let mut feeder = Feeder::new(&program);
    let mut warning_filter = WarningFilter::new();
    let mut stdout = BufWriter::new(io::stdout().lock());
    let state_as_json = |runner: &Runner| Report::of(program.language().name(), runner).to_json();

    loop {
        // The JSON of a state is held back until the next step has been tried. If that step cannot be taken, the
        // state is the last one, and is printed with the final status instead.
        let held_json = args.json.then(|| state_as_json(&runner));
        let Some(step) = take_step(&mut runner, &mut feeder, &mut stdout)? else { break };
        runner.io.forget_output_before(step.output.start, &mut runner.snapshot.cursor);
        match held_json {
            Some(json) => writeln!(stdout, "{json}")?,
            None => writeln!(stdout, "{}", describe_step(&step, program.language()))?,
        }
        if step.events.intersects(warning_filter.unreported) {
            stdout.flush()?;
            for warning in warning_filter.report(&runner.snapshot, step.address, step.events) {
                report_error(&warning);
            }
        }
    }
    if args.json {
        writeln!(stdout, "{}", state_as_json(&runner))?;
    }

    stdout.flush()?;
    report_run_problem(&runner);
    Ok(Exit::Ended(runner.status()))
}

/// Takes one step, flushing `stdout` before any wait for input. Returns `None` if the run has ended.
fn take_step(
    runner: &mut Runner,
    feeder: &mut Feeder,
    stdout: &mut impl Write,
) -> anyhow::Result<Option<Step>> {
    loop {
        match runner.step() {
            Ok(step) => return Ok(Some(step)),
            Err(Progress::NeedsInput) => {
                stdout.flush()?;
                feeder.feed(runner)?;
            }
            // A step that prints a long line takes several calls.
            Err(Progress::Running) if runner.status() == Status::Paused => {}
            Err(_) => return Ok(None),
        }
    }
}

/// Formats one line of the trace: the step's number, its position, its instruction and what it did.
fn describe_step(step: &Step, language: Language) -> String {
    let map = step.executable.map();
    let position = map.position(step.address).map(|position| position.to_string()).unwrap_or_default();
    let mut narration = step.narration_with_changes();
    // The other languages have print instructions, whose narration already includes the output.
    if language == Language::Ninety && !step.output.is_empty() {
        narration = format!("{narration}; output {}", step.printed);
    }
    format!("{:<6} {position:<7} {:<5} {narration}", step.number, map.instruction(step.address))
}
