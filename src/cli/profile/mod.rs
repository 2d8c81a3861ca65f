//! `quarterturn profile`: runs a program and prints how often each instruction ran.

mod grid;
mod listing;

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::json;

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, ProgressLine, report_run_problem};
use crate::lang::Options;
use crate::machine::{Address, Io, Profile, Progress, Runner, SourceMap, Status, Tally};
use crate::source::{Diagnostic, Position, count, grouped};

/// The word that is shown for a count of 0.
const NEVER: &str = "never";
/// The width of the column of line numbers.
const LINE_NUMBER_WIDTH: usize = 4;

pub(super) fn profile(args: &RunArgs) -> anyhow::Result<Exit> {
    let mut program = args.program.load_to_run()?;
    if program.options().log {
        // A profile shows no output, and `--log` would only turn off 90deg's fast path.
        program = program.with_options(&Options { log: false, ..program.options().clone() })?;
    }
    let mut runner = program.runner(Io::default());
    let mut profile = Profile::default();
    let status = run_counting(&mut runner, &mut Feeder::new(&program), &mut profile)?;
    let steps = runner.snapshot.step;
    let counts = Counts {
        profile,
        map: program.machine().map(),
        branch_name: program.language().definition().branch_name,
    };

    let mut stdout = BufWriter::new(io::stdout().lock());
    if args.json {
        let report =
            JsonReport { language: program.language().name(), status: status.name(), steps, counts: &counts };
        serde_json::to_writer(&mut stdout, &report).map_err(io::Error::from)?;
        writeln!(stdout)?;
    } else {
        match counts.map.listing() {
            Some(listing) => listing::write_listing(&mut stdout, &counts, listing)?,
            None => grid::write_grid(&mut stdout, &counts)?,
        }
        let unused = count(counts.unused_instructions(), "instruction");
        writeln!(stdout, "\n{} after {}; {unused} never ran", status.name(), count(steps, "step"))?;
    }
    stdout.flush()?;
    report_run_problem(&runner);
    Ok(Exit::Ended(status))
}

/// Runs the program to its end, counting its steps in `profile` and discarding its output.
fn run_counting(
    runner: &mut Runner,
    feeder: &mut Feeder,
    profile: &mut Profile,
) -> Result<Status, Diagnostic> {
    let mut progress_line = ProgressLine::new();
    loop {
        match runner.work_counting(profile) {
            Progress::Ended(status) => return Ok(status),
            Progress::NeedsInput => feeder.feed(runner)?,
            Progress::Running | Progress::Reported(..) => {}
        }
        runner.io.forget_output_before(runner.output().len(), &mut runner.snapshot.cursor);
        progress_line.show(|| format!("counting: step {}", grouped(runner.snapshot.step)));
    }
}

/// A finished profile, with what is needed to relate it to the program's text.
struct Counts<'a> {
    profile: Profile,
    map: &'a dyn SourceMap,
    /// The language's word for taking a branch. `None` if its profiles do not show branches.
    branch_name: Option<&'static str>,
}

impl Counts<'_> {
    fn at(&self, address: Address) -> Tally {
        self.profile.at(self.map, address).unwrap_or_default()
    }

    /// Returns whether `address` is a grid cell that only fills space.
    fn is_filler(&self, address: Address) -> bool {
        self.map.listing().is_none() && matches!(self.map.instruction(address).as_str(), "." | " ")
    }

    /// Returns the number of instructions that never ran, not counting filler cells.
    fn unused_instructions(&self) -> usize {
        self.map.addresses().filter(|&address| self.at(address).runs == 0 && !self.is_filler(address)).count()
    }
}

/// The object that `profile --json` prints.
#[derive(Serialize)]
struct JsonReport<'a> {
    language: &'static str,
    status: &'static str,
    steps: u64,
    counts: &'a Counts<'a>,
}

/// The counts are written one instruction at a time, so that the JSON of a large program is never all in memory.
impl Serialize for Counts<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.map.positions().map(|(address, Position { line, column })| {
            let tally = self.at(address);
            let mut entry = json!({"line": line, "column": column, "count": tally.runs});
            if let Some(branch_name) = self.branch_name {
                entry[branch_name] = tally.branches.into();
            }
            entry
        }))
    }
}

fn format_count(count: u64) -> String {
    if count == 0 { NEVER.into() } else { count.to_string() }
}
