//! Reading and saving text files, positions in their text, and diagnostics that point at those positions.

mod decode;
mod diagnostic;
mod diff;
mod document;
mod encoding;
mod environment;
mod invalid_utf16;
mod read;
mod stream;
pub(crate) mod toml_file;
mod wording;
mod write;

use std::ops::Range;
use std::path::Path;

pub(crate) use decode::{characters, decode, straighten, strip_bom, unify_crlf, unix_lines};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::Errors;
pub(crate) use diff::TextDiff;
pub(crate) use document::{Document, Splice};
pub(crate) use encoding::FileFormat;
pub(crate) use environment::{expand_home, is_dumb_terminal, is_same_file};
pub(crate) use read::{
    MAX_FILE_SIZE, check_size, describe_io, read_all, read_file, read_regular_file, refuse_special_file,
};
pub(crate) use stream::{InputStream, protect_from_stream};
pub(crate) use wording::{count, did_you_mean, grouped, shorten, visible, visible_char};
pub(crate) use write::{UpdateLock, would_lose_data, write_safely};

/// A text with a name for messages, and an index of its lines.
#[derive(Debug)]
pub(crate) struct Source {
    name: String,
    text: String,
    /// The byte offset at which each line starts.
    line_starts: Vec<u32>,
    /// Whether the text is all ASCII, in which case a column is found without counting characters.
    is_ascii: bool,
}

/// A range of bytes in a [`Source`]. Offsets fit in 32 bits, since files are limited to [`MAX_FILE_SIZE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

/// A line and a column, both counted from 1. Columns count characters, not bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = text.into();
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Self { name: name.into(), is_ascii: text.is_ascii(), text, line_starts }
    }

    /// Decodes the contents of a file, in any encoding that [`decode()`] accepts.
    pub(crate) fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Ok(Self::new(name, decode(name, bytes)?))
    }

    /// Reads and decodes a regular file.
    pub(crate) fn read(path: &Path) -> Result<Self, Diagnostic> {
        Self::from_bytes(&path.display().to_string(), &read_regular_file(path)?)
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Returns the text in `span`, or an empty string if `span` is out of bounds or splits a character.
    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Returns the span of line `number` (counted from 1), without its line break.
    pub(crate) fn line_span(&self, number: usize) -> Option<Span> {
        let start = *self.line_starts.get(number.checked_sub(1)?)?;
        let end = self.line_starts.get(number).map_or(self.text.len() as u32, |next_start| next_start - 1);
        Some(Span { start, end })
    }

    /// Returns the number (counted from 1) of the line that contains the byte at `offset`.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset)
    }

    /// Returns the line and column of the character that contains the byte at `offset`.
    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let line_start = self.line_starts[line - 1] as usize;
        let before = self.slice(Span::new(line_start..self.text.floor_char_boundary(offset)));
        let characters_before = if self.is_ascii { before.len() } else { before.chars().count() };
        Position { line, column: characters_before + 1 }
    }

    /// Returns the byte offset of `position`. A column past the end of its line maps to the end of that line.
    pub(crate) fn offset(&self, position: Position) -> Option<usize> {
        let line = self.line_span(position.line)?;
        match self.slice(line).char_indices().nth(position.column.checked_sub(1)?) {
            Some((offset_in_line, _)) => Some(line.start() + offset_in_line),
            None => Some(line.end()),
        }
    }

    /// Creates an error that points at `span` in this text.
    pub(crate) fn error(&self, span: impl Into<Span>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self, span.into())
    }
}

impl Span {
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    /// Returns the span of a `character` that starts at `offset`.
    pub(crate) fn of_char(offset: usize, character: char) -> Self {
        Self::new(offset..offset + character.len_utf8())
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

    /// Returns the span from the start of `self` to the end of `last`.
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
