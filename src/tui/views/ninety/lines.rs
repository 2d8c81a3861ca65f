//! The rows of the listing: each command, with the comments around it.

use std::ops::Range;
use std::sync::Arc;

use crate::machine::{Address, Listing, SourceMap};
use crate::source::Source;

pub(super) enum Row {
    /// A comment, or text from before the first command, as its bytes in the source.
    Text(Range<usize>),
    /// A command's index, and the comment after it on its line.
    Command(usize, Range<usize>),
    End,
}

/// They are worked out once for each text.
#[derive(Default)]
pub(super) struct Rows {
    source: Option<Arc<Source>>,
    is_compact: bool,
    pub all: Vec<Row>,
    /// How many rows are comments before the starting vector.
    pub preamble: usize,
    /// The row of each command, and last that of the end.
    of_commands: Vec<usize>,
}

impl Rows {
    /// When `is_compact`, only commands have rows, and a comment above one counts as being after it.
    pub(super) fn update(&mut self, listing: &Listing, is_compact: bool) {
        let source = listing.source();
        let is_same_text =
            self.source.replace(Arc::clone(source)).is_some_and(|old| Arc::ptr_eq(&old, source));
        if std::mem::replace(&mut self.is_compact, is_compact) == is_compact && is_same_text {
            return;
        }
        (self.all, self.of_commands) = Default::default();
        let (text, mut done) = (source.text(), 0);
        for index in 0..=listing.len() {
            let span = listing.span(Address::at(index)).map_or(text.len()..text.len(), |span| span.range());
            self.add_gap(text, done..span.start.max(done));
            let texts = self.of_commands.last().map_or(0, |row| row + 1)..;
            let above = match is_compact.then(|| self.all.drain(texts).next_back()) {
                Some(Some(Row::Text(bytes))) if is_comment(&text[bytes.clone()]) => bytes,
                _ => 0..0,
            };
            self.of_commands.push(self.all.len());
            self.all.push(if index < listing.len() { Row::Command(index, above) } else { Row::End });
            done = span.end.max(done);
        }
        let is_preamble = |row: &&Row| matches!(row, Row::Text(bytes) if is_comment(&text[bytes.clone()]));
        self.preamble = self.all.iter().take_while(is_preamble).count();
    }

    /// Adds the comments between two commands.
    fn add_gap(&mut self, text: &str, gap: Range<usize>) {
        let mut start = gap.start;
        for line in text[gap.clone()].split('\n') {
            let comment = comment_start(line);
            let end = start + line.trim_end().len();
            match (self.all.last_mut(), comment) {
                (Some(Row::Command(_, after)), Some(at)) if start == gap.start => *after = start + at..end,
                _ if end > start && (comment.is_some() || self.of_commands.is_empty()) => {
                    self.all.push(Row::Text(start..end))
                }
                _ => {}
            }
            start += line.len() + 1;
        }
    }

    pub(super) fn row_of(&self, address: Address) -> usize {
        self.of_commands.get(address.index()).or(self.of_commands.last()).copied().unwrap_or(0)
    }
}

fn is_comment(line: &str) -> bool {
    comment_start(line.trim_start()) == Some(0)
}

fn comment_start(line: &str) -> Option<usize> {
    ["#", "//", "/*"].into_iter().filter_map(|mark| line.find(mark)).min()
}

/// How many rows a program has, with its preamble and without, up to `limit`.
pub(super) fn most(listing: &Listing, limit: usize) -> [usize; 2] {
    const LONG: usize = 1 << 12;
    if listing.source().text().len() >= LONG {
        return [limit; 2];
    }
    let mut rows = Rows::default();
    rows.update(listing, false);
    [rows.all.len(), rows.all.len() - rows.preamble].map(|rows| rows.min(limit))
}
