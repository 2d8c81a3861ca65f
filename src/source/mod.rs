//! Bytes to text, places in that text, and the messages that point at them.

mod decode;
mod diagnostic;
mod diff;
mod document;
mod encoding;
mod environment;
mod stream;
pub(crate) mod toml_file;
mod wording;
mod write;

use std::ops::Range;
use std::path::Path;

pub(crate) use decode::{
    MAX_FILE_SIZE, characters, decode, describe_io, read_all, read_file, straighten, unify_crlf, unix_lines,
    unmark,
};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::Errors;
pub(crate) use diff::TextDiff;
pub(crate) use document::{Document, Splice};
pub(crate) use encoding::FileFormat;
pub(crate) use environment::{expand_home, is_dumb_terminal, is_same_file};
pub(crate) use stream::InputStream;
pub(crate) use wording::{count, did_you_mean, grouped, shorten, visible, visible_char};
pub(crate) use write::{differs_on_disk, write_atomically};

/// A named text, with its lines indexed.
#[derive(Debug)]
pub(crate) struct Source {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    is_ascii: bool,
}

/// A range of bytes in a [`Source`]. Files are capped far below 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = text.into();
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self { name: name.into(), is_ascii: text.is_ascii(), text, line_starts }
    }

    /// Decodes `bytes` as people save text.
    pub(crate) fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Ok(Self::new(name, decode(name, bytes)?))
    }

    pub(crate) fn read(path: &Path) -> Result<Self, Diagnostic> {
        Self::from_bytes(&path.display().to_string(), &read_file(path)?)
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The bytes of line `number` (from 1), without its line break.
    pub(crate) fn line_span(&self, number: usize) -> Option<Span> {
        let start = *self.line_starts.get(number.checked_sub(1)?)?;
        let end = self.line_starts.get(number).map_or(self.text.len() as u32, |next| next - 1);
        Some(Span { start, end })
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset)
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let before =
            self.slice(Span::new(self.line_starts[line - 1] as usize..self.text.floor_char_boundary(offset)));
        let width = if self.is_ascii { before.len() } else { before.chars().count() };
        Position { line, column: width + 1 }
    }

    /// The offset of a position; a column past the end of its line gives that end.
    pub(crate) fn offset(&self, position: Position) -> Option<usize> {
        let line = self.line_span(position.line)?;
        let found = self.slice(line).char_indices().nth(position.column.checked_sub(1)?);
        Some(found.map_or(line.end(), |(at, _)| line.start() + at))
    }

    pub(crate) fn error(&self, span: impl Into<Span>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self, span.into())
    }
}

impl Span {
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn of_char(at: usize, character: char) -> Self {
        Self::new(at..at + character.len_utf8())
    }

    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// From the start of `self` to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range)
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{}:{}", self.line, self.column))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("a", "x\n\t漢é!\n");
        let offset = source.text().find('!').unwrap();
        let position = Position { line: 2, column: 4 };
        assert_eq!(source.position(offset), position);
        assert_eq!(source.offset(position), Some(offset));
        assert_eq!(source.offset(Position { line: 4, column: 1 }), None);
    }
}
