//! The rows of the Program pane: each command's rule, wrapped into columns, under its comments.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::comments;
use super::rule::{Rule, joined_width, widest_piece, wrap};
use crate::lang::ninety::Ninety;
use crate::machine::{Address, Listing, SourceMap};
use crate::tui::widgets::COLUMN_GAP;

/// A program with more bytes than this is not measured: its columns have fixed widths, and its rules do not wrap.
const MAX_MEASURED_BYTES: usize = 1 << 14;
/// The columns for the marks of a breakpoint and of the next command.
pub(super) const MARGIN: usize = 2;
/// The extra blank cell after the test and after the additions, besides the one that the table leaves.
const PADDING: usize = 1;
/// The indentation of the additions in a stacked rule.
const INDENT: &str = "  ";
/// The widths of the test and of the additions in a program that is not measured.
const FIXED_TEST_WIDTH: usize = 24;
const FIXED_ADDITIONS_WIDTH: usize = 48;

/// Whether the program is short enough for all its rules to be measured and wrapped.
pub(super) fn is_measured(listing: &Listing) -> bool {
    listing.source().text().len() <= MAX_MEASURED_BYTES
}

/// The widths of the parts of a rule. `test` and `additions` include their [`PADDING`].
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct RuleWidths {
    /// The width of the command's number, such as `#12`.
    pub label: usize,
    pub test: usize,
    pub additions: usize,
    pub jump: usize,
    /// The least `test` that breaks no piece of any test.
    least_test: usize,
    /// The least `additions` that breaks no single addition.
    least_additions: usize,
    /// The width of the whole rule, if it is *stacked*: its additions stand under its test, and its jump comes last.
    pub stacked: Option<usize>,
}

impl RuleWidths {
    /// Returns the widths with which no rule wraps.
    pub(super) fn whole(ninety: &Ninety, listing: &Listing) -> Self {
        let label = format!("#{}", listing.len().saturating_sub(1)).len();
        if !is_measured(listing) {
            return Self {
                label,
                test: FIXED_TEST_WIDTH,
                additions: FIXED_ADDITIONS_WIDTH,
                jump: label + "→ ".width() + 1,
                ..Self::default()
            };
        }
        let mut widths = Self { label, jump: "→ #0".width(), ..Self::default() };
        for rule in (0..listing.len()).map(|index| Rule::of(ninety, index)) {
            widths.test = widths.test.max(joined_width(&rule.test) + PADDING);
            widths.additions = widths.additions.max(joined_width(&rule.additions) + PADDING);
            widths.least_test = widths.least_test.max(widest_piece(&rule.test) + PADDING);
            widths.least_additions = widths.least_additions.max(widest_piece(&rule.additions) + PADDING);
            widths.jump = widths.jump.max(rule.jump.width());
        }
        widths
    }

    /// Returns the width of a row, with its margin and the gaps between its four columns.
    pub(super) fn total(self) -> usize {
        MARGIN + self.label + self.test + self.additions + self.jump + 3 * COLUMN_GAP
    }

    /// Narrows the test and the additions until a row fits `width`. The wider of the two gives way first.
    ///
    /// If that would break a piece of a rule, the rules are stacked instead.
    pub(super) fn within(self, width: usize) -> Self {
        let room = width.saturating_sub(self.total() - self.test - self.additions);
        if room < self.least_test + self.least_additions {
            return Self { stacked: Some(width.saturating_sub(MARGIN + self.label + COLUMN_GAP)), ..self };
        }
        let test = self.test.min((room / 2).max(room.saturating_sub(self.additions)));
        let test = test.clamp(self.least_test, room - self.least_additions);
        Self { test, additions: self.additions.min(room - test), ..self }
    }

    /// Returns the number of rows that `rule` takes.
    fn height(self, rule: &Rule) -> usize {
        match self.stacked {
            Some(width) => stack(rule, width).len(),
            None => self.wrap(rule).height(),
        }
    }

    /// Wraps the test and the additions of a `rule` that is not stacked.
    pub(super) fn wrap(self, rule: &Rule) -> WrappedRule {
        WrappedRule {
            test: wrap(&rule.test, self.test.saturating_sub(PADDING)),
            additions: wrap(&rule.additions, self.additions.saturating_sub(PADDING)),
        }
    }
}

/// Returns the lines of `rule` stacked in `width` columns. The last line leaves room for the jump at its right end.
pub(super) fn stack(rule: &Rule, width: usize) -> Vec<String> {
    let mut lines = wrap(&rule.test, width);
    for line in wrap(&rule.additions, width.saturating_sub(INDENT.len())) {
        lines.push(format!("{INDENT}{line}"));
    }
    // In ASCII, `↺` is spelled `self`.
    let jump_width = rule.jump.width().max("self".len());
    if lines.last().is_none_or(|last| last.width() + COLUMN_GAP + jump_width > width) {
        lines.push(String::new());
    }
    lines
}

/// The lines of a rule's test and of its additions, which stand side by side.
pub(super) struct WrappedRule {
    pub test: Vec<String>,
    pub additions: Vec<String>,
}

impl WrappedRule {
    fn height(&self) -> usize {
        self.test.len().max(self.additions.len()).max(1)
    }
}

/// Which comments have rows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comments {
    All,
    /// The comments on the commands, without those at the head and at the end of the file.
    OfCommands,
    None,
}

#[derive(Clone)]
pub(super) enum Row {
    /// One line of a comment, as its `bytes` in the source.
    Comment { bytes: Range<usize>, is_first_line: bool },
    /// One line of the rule of the command with this `index`.
    Rule { index: usize, line: usize },
}

#[derive(Default)]
pub(super) struct Rows {
    pub all: Vec<Row>,
    /// The first row of each command's rule.
    rule_starts: Vec<usize>,
}

impl Rows {
    pub(super) fn new(ninety: &Ninety, listing: &Listing, widths: RuleWidths, comments: Comments) -> Self {
        let text = listing.source().text();
        let mut rows = Self::default();
        let mut previous_end = 0;
        for index in 0..listing.len() {
            let Some(span) = listing.span(Address::at(index)) else { continue };
            let next_start = listing.span(Address::at(index + 1)).map_or(text.len(), |next| next.start());
            let line_end = comments::line_end(text, span.end()..next_start);
            if comments != Comments::None {
                let mut before = previous_end..span.start();
                if index == 0 && comments == Comments::OfCommands {
                    before = comments::final_block(text, before);
                }
                rows.add_comments(text, before);
                // A comment at the end of the command's own line goes above its rule too.
                rows.add_comments(text, span.end()..line_end);
            }
            previous_end = line_end;

            let height = if is_measured(listing) { widths.height(&Rule::of(ninety, index)) } else { 1 };
            rows.rule_starts.push(rows.all.len());
            rows.all.extend((0..height).map(|line| Row::Rule { index, line }));
        }
        if comments == Comments::All {
            rows.add_comments(text, previous_end..text.len());
        }
        rows
    }

    /// Adds a row for each line of each comment in the `bytes` of `text`.
    fn add_comments(&mut self, text: &str, bytes: Range<usize>) {
        for comment in comments::find(text, bytes) {
            for (index, line) in comments::lines(text, comment).into_iter().enumerate() {
                self.all.push(Row::Comment { bytes: line, is_first_line: index == 0 });
            }
        }
    }

    /// Returns the first row of the command at `address`, or the last row if `address` is past the last command.
    pub(super) fn row_of(&self, address: Address) -> usize {
        self.rule_starts.get(address.index()).copied().unwrap_or(self.all.len().saturating_sub(1))
    }
}
