//! `quarterturn profile`.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::Exit;
use super::args::RunArgs;
use super::streams::{Feeder, ProgressLine, report_error};
use crate::lang::Options;
use crate::machine::{Address, Io, Listing, Profile, Progress, SourceMap, Tally};
use crate::source::{Position, Span, count, grouped, visible};

/// What stands for a count of 0.
const NEVER: &str = "never";

pub(super) fn profile(args: &RunArgs) -> anyhow::Result<Exit> {
    let mut program = args.program.load_to_run()?;
    if program.options().log {
        // No output is shown, and a log would forbid leaps.
        program = program.with_options(&Options { log: false, ..program.options().clone() })?;
    }
    let (mut runner, mut feeder) = (program.runner(Io::default()), Feeder::new(&program));
    let (mut profile, mut progress) = (Profile::default(), ProgressLine::new());
    let status = loop {
        match runner.work_counting(&mut profile) {
            Progress::Ended(status) => break status,
            Progress::NeedsInput => feeder.feed(&mut runner)?,
            Progress::Running | Progress::Reported(..) => {}
        }
        runner.io.forget_output_before(runner.output().len(), &mut runner.snapshot.cursor);
        progress.show(|| format!("counting: step {}", grouped(runner.snapshot.step)));
    };
    drop(progress);
    let (map, steps) = (program.machine().map(), runner.snapshot.step);
    let counts = Counts { profile, map, branch_name: program.language().definition().branch_name };
    let mut stdout = BufWriter::new(io::stdout().lock());
    if args.json {
        let report =
            Report { language: program.language().name(), status: status.name(), steps, counts: &counts };
        serde_json::to_writer(&mut stdout, &report).map_err(io::Error::from)?;
        writeln!(stdout)?;
    } else {
        match map.listing() {
            Some(listing) => counts.write_listing(&mut stdout, listing)?,
            None => counts.write_grid(&mut stdout)?,
        }
        let is_unused = |address: &Address| counts.at(*address).runs == 0 && !counts.is_blank(*address);
        let unused = count(map.addresses().filter(is_unused).count(), "instruction");
        writeln!(stdout, "\n{} after {}; {unused} never ran", status.name(), count(steps, "step"))?;
    }
    stdout.flush()?;
    runner.problem().iter().for_each(report_error);
    Ok(status.into())
}

struct Counts<'a> {
    profile: Profile,
    map: &'a dyn SourceMap,
    branch_name: Option<&'static str>,
}

#[derive(Serialize)]
struct Report<'a> {
    language: &'static str,
    status: &'static str,
    steps: u64,
    counts: &'a Counts<'a>,
}

impl Serialize for Counts<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.map.positions().map(|(address, Position { line, column })| {
            let tally = self.at(address);
            let mut entry = serde_json::json!({"line": line, "column": column, "count": tally.runs});
            self.branch_name.into_iter().for_each(|name| entry[name] = tally.branches.into());
            entry
        }))
    }
}

impl Counts<'_> {
    fn at(&self, address: Address) -> Tally {
        self.profile.at(self.map, address).unwrap_or_default()
    }

    /// Whether it is a cell of a grid that only fills space.
    fn is_blank(&self, address: Address) -> bool {
        self.map.listing().is_none() && matches!(&*self.map.instruction(address), "." | " ")
    }

    /// A line is cut into rows wherever the counts change along it, and each piece stays in its columns.
    fn write_listing(&self, out: &mut impl Write, listing: &Listing) -> io::Result<()> {
        const DEEPEST_INDENT: usize = 60;
        let source = listing.source();
        let width = self.profile.most_runs().to_string().len().max(NEVER.len());
        let margin = |ran: &str, branched: &str, line: &str| match self.branch_name {
            Some(_) => format!("{ran:>width$}  {branched:>width$}  {line:>4}  "),
            None => format!("{ran:>width$}  {line:>4}  "),
        };
        let words = |count: u64| if count == 0 { NEVER.into() } else { count.to_string() };
        let counts = |address| {
            [self.at(address).runs, self.at(address).branches * u64::from(self.branch_name.is_some())]
        };
        writeln!(out, "{}", margin("ran", self.branch_name.unwrap_or_default(), "line").trim_end())?;
        let mut instructions = listing
            .addresses()
            .filter_map(|address| Some((counts(address), listing.start_of(address)?)))
            .peekable();
        for number in 1..=source.line_of(source.text().trim_end().len()) {
            let Some(line) = source.line_span(number) else { break };
            let (mut start, mut indent) = (line.start(), 0);
            loop {
                let first = instructions.next_if(|(_, at)| *at < line.end()).map(|(counts, _)| counts);
                while instructions
                    .next_if(|(counts, at)| *at < line.end() && Some(*counts) == first)
                    .is_some()
                {}
                let end = instructions.peek().map_or(line.end(), |(_, at)| line.end().min(*at).max(start));
                let [ran, branched] = first.map(|counts| counts.map(words)).unwrap_or_default();
                let label = if start == line.start() { number.to_string() } else { String::new() };
                let text = source.slice(Span::new(start..end)).replace('\t', " ");
                let row = format!(
                    "{}{:3$}{}",
                    margin(&ran, &branched, &label),
                    "",
                    visible(&text),
                    indent.min(DEEPEST_INDENT)
                );
                writeln!(out, "{}", row.trim_end())?;
                (start, indent) = (end, indent + text.chars().count());
                if end == line.end() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Each row of cells, with its counts below it.
    fn write_grid(&self, out: &mut impl Write) -> io::Result<()> {
        let texts = |address| {
            let count = match self.at(address).runs {
                0 if self.is_blank(address) => String::new(),
                0 => NEVER.into(),
                runs => runs.to_string(),
            };
            [self.map.instruction(address), count]
        };
        let mut widths: Vec<usize> = Vec::new();
        for (address, Position { column, .. }) in self.map.positions() {
            widths.resize(widths.len().max(column), 1);
            widths[column - 1] =
                texts(address).iter().map(|text| text.chars().count()).fold(widths[column - 1], usize::max);
        }
        let mut cells = self.map.positions().peekable();
        while let Some(&(_, Position { line, .. })) = cells.peek() {
            let mut rows = [format!("{line:>4} "), " ".repeat(line.to_string().len().max(4) + 1)];
            while let Some((address, at)) = cells.next_if(|(_, at)| at.line == line) {
                for (row, text) in rows.iter_mut().zip(texts(address)) {
                    *row += &format!(" {text:>0$}", widths[at.column - 1]);
                }
            }
            rows.iter().try_for_each(|row| writeln!(out, "{}", row.trim_end()))?;
        }
        Ok(())
    }
}
