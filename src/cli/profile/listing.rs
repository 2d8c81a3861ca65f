//! The profile of a program that is a list of instructions: its source, with the counts in a left margin.
//!
//! A line of source is split into several rows wherever the counts change along it. Each row is indented so that its
//! text stays in its original columns.

use std::io::{self, Write};

use super::{Counts, LINE_NUMBER_WIDTH, NEVER, format_count};
use crate::machine::{Listing, SourceMap};
use crate::source::{Span, visible};

/// Rows are indented no further than this, or the output for one long line would grow quadratically.
const MAX_INDENT: usize = 60;

/// The counts that the margin shows for an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ShownCounts {
    runs: u64,
    /// Always 0 if the language's profiles do not show branches.
    branches: u64,
}

struct Instruction {
    /// The byte offset in the source at which the instruction starts.
    offset: usize,
    counts: ShownCounts,
}

/// A part of a line whose instructions all have the same counts.
struct Row {
    span: Span,
    /// `None` for a line with no instructions.
    counts: Option<ShownCounts>,
}

/// The layout of the columns to the left of the source.
struct Margin {
    count_width: usize,
    shows_branches: bool,
}

impl Margin {
    fn format(&self, runs: &str, branches: &str, line_number: &str) -> String {
        let width = self.count_width;
        if self.shows_branches {
            format!("{runs:>width$}  {branches:>width$}  {line_number:>LINE_NUMBER_WIDTH$}  ")
        } else {
            format!("{runs:>width$}  {line_number:>LINE_NUMBER_WIDTH$}  ")
        }
    }

    fn format_counts(&self, counts: Option<ShownCounts>, line_number: &str) -> String {
        match counts {
            Some(counts) => {
                self.format(&format_count(counts.runs), &format_count(counts.branches), line_number)
            }
            None => self.format("", "", line_number),
        }
    }
}

pub(super) fn write_listing(out: &mut impl Write, counts: &Counts<'_>, listing: &Listing) -> io::Result<()> {
    let margin = Margin {
        count_width: counts.profile.most_runs().to_string().len().max(NEVER.len()),
        shows_branches: counts.branch_name.is_some(),
    };
    let heading = margin.format("ran", counts.branch_name.unwrap_or_default(), "line");
    writeln!(out, "{}", heading.trim_end())?;

    let source = listing.source();
    let last_line = source.line_of(source.text().trim_end().len());
    let mut instructions = instructions(counts, listing).peekable();
    for line_number in 1..=last_line {
        let Some(line) = source.line_span(line_number) else { break };
        let on_this_line =
            std::iter::from_fn(|| instructions.next_if(|instruction| instruction.offset < line.end()));
        let mut column = 0;
        for row in split_into_rows(line, on_this_line) {
            let label =
                if row.span.start() == line.start() { line_number.to_string() } else { String::new() };
            let indent = " ".repeat(column.min(MAX_INDENT));
            let code = source.slice(row.span).replace('\t', " ");
            let text = format!("{}{indent}{}", margin.format_counts(row.counts, &label), visible(&code));
            writeln!(out, "{}", text.trim_end())?;
            column += code.chars().count();
        }
    }
    Ok(())
}

/// Iterates over the instructions of `listing` in the order of the text.
fn instructions(counts: &Counts<'_>, listing: &Listing) -> impl Iterator<Item = Instruction> {
    listing.addresses().filter_map(move |address| {
        let tally = counts.at(address);
        let branches = if counts.branch_name.is_some() { tally.branches } else { 0 };
        Some(Instruction {
            offset: listing.start_of(address)?,
            counts: ShownCounts { runs: tally.runs, branches },
        })
    })
}

/// Splits `line` before each of its `instructions` whose counts differ from those of the previous one.
fn split_into_rows(line: Span, instructions: impl Iterator<Item = Instruction>) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut row_start = line.start();
    let mut row_counts = None;
    for instruction in instructions {
        if row_counts.is_some_and(|counts| counts != instruction.counts) {
            let row_end = instruction.offset.max(row_start);
            rows.push(Row { span: Span::new(row_start..row_end), counts: row_counts });
            row_start = row_end;
        }
        row_counts = Some(instruction.counts);
    }
    rows.push(Row { span: Span::new(row_start..line.end()), counts: row_counts });
    rows
}
