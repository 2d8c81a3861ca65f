//! Conversion between the program's positions and the editor's.
//!
//! The two differ in three ways:
//!
//! - A program's position 1:1 may lie further into the file, at the source map's origin.
//! - A language counts columns in characters or in bytes. An editor counts them in UTF-16 code units.
//! - An editor may number lines and columns from 0.

use serde_json::{Value, json};

use super::arguments::{BreakpointLocations, Source};
use crate::lang::Program;
use crate::machine::{Address, Location};
use crate::source::{Diagnostic, Document, Position, is_same_file, strip_bom};

/// The reference number by which the editor asks for the text of a program that has no file.
const SOURCE_REFERENCE: u64 = 1;
/// The most breakpoint locations in one response. An editor draws a mark for each of them.
const MAX_LOCATIONS: usize = 10_000;

/// The numbers that the editor gives to the first line and the first column. Each is 0 or 1.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    pub first_line: usize,
    pub first_column: usize,
}

impl Default for Numbering {
    fn default() -> Self {
        Self { first_line: 1, first_column: 1 }
    }
}

/// A position in the editor's numbering, with its column in UTF-16 code units.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EditorPosition {
    pub line: usize,
    pub column: usize,
}

/// A program's text as the editor sees it.
#[derive(Clone, Copy)]
pub(super) struct EditorText<'a> {
    pub program: &'a Program,
    pub numbering: Numbering,
}

impl EditorText<'_> {
    /// Returns the protocol's `Source` object for the program.
    pub(super) fn source(self) -> Value {
        match self.program.path() {
            Ok(path) => {
                let name = path.file_name().unwrap_or_default();
                json!({ "name": name.to_string_lossy(), "path": path.to_string_lossy() })
            }
            Err(_) => json!({ "name": self.program.origin().name(), "sourceReference": SOURCE_REFERENCE }),
        }
    }

    /// Returns the whole text, for the `source` request.
    pub(super) fn content(self) -> String {
        Document::new(self.program.bytes(), self.is_bytewise()).readable()
    }

    /// Returns whether `source` identifies this program.
    pub(super) fn is_source(self, source: &Source) -> bool {
        match self.program.path() {
            Ok(own_path) => source.path.as_deref().is_some_and(|path| is_same_file(path, own_path)),
            Err(_) => source.source_reference == Some(SOURCE_REFERENCE),
        }
    }

    /// Finds the instruction at the editor's `line` and `column`. Without a column, it finds the line's first one.
    pub(super) fn resolve(self, line: u32, column: Option<u32>) -> Result<Address, Diagnostic> {
        let file_line = (line as usize + 1).saturating_sub(self.numbering.first_line);
        let offset = column.map_or(0, |column| (column as usize).saturating_sub(self.numbering.first_column));
        let file_column = self.utf16_offsets(file_line).column_at(offset);

        let map = self.program.machine().map();
        let origin = map.origin();
        if file_line < origin.line {
            return Err(Diagnostic::error("this is before the program's first line"));
        }
        let line = file_line - origin.line + 1;
        let column = if line == 1 { file_column.saturating_sub(origin.column) + 1 } else { file_column };
        map.resolve(Location::At(Position { line, column }))
    }

    /// Converts a position of the program into the editor's.
    pub(super) fn editor_position(self, position: Position) -> EditorPosition {
        let in_file = self.position_in_file(position);
        self.convert(in_file, &self.utf16_offsets(in_file.line))
    }

    /// Returns the editor's position of `address`.
    ///
    /// An address below the last line gets the end of the text, because an editor cannot put its cursor further.
    pub(super) fn clamped_position(self, address: Address) -> EditorPosition {
        let map = self.program.machine().map();
        let end = map.source().position(map.source().text().trim_end().len());
        let in_file = match map.position(address).map(|position| self.position_in_file(position)) {
            Some(position) if position.line <= end.line => position,
            _ => end,
        };
        self.convert(in_file, &self.utf16_offsets(in_file.line))
    }

    /// Lists the positions within `range` at which a breakpoint can be set.
    pub(super) fn breakpoint_locations(self, range: &BreakpointLocations) -> Vec<EditorPosition> {
        let start = EditorPosition { line: range.line as usize, column: range.column.unwrap_or(0) as usize };
        let end = EditorPosition {
            line: range.end_line.unwrap_or(range.line) as usize,
            column: range.end_column.unwrap_or(u32::MAX) as usize,
        };
        let mut locations = Vec::new();
        // The positions come in the order of the text, so each line is measured only once.
        let mut measured_line = None;
        let mut offsets = Utf16Offsets::default();
        for (_, position) in self.program.machine().map().positions() {
            let in_file = self.position_in_file(position);
            if !(start.line..=end.line).contains(&self.editor_line(in_file.line)) {
                continue;
            }
            if measured_line != Some(in_file.line) {
                measured_line = Some(in_file.line);
                offsets = self.utf16_offsets(in_file.line);
            }
            let location = self.convert(in_file, &offsets);
            // In a bytewise language, all the bytes of one character have the same location.
            if (start..=end).contains(&location) && locations.last() != Some(&location) {
                locations.push(location);
            }
            if locations.len() == MAX_LOCATIONS {
                break;
            }
        }
        locations
    }

    /// Returns whether the language reads each byte of the file as one column.
    fn is_bytewise(self) -> bool {
        self.program.language().definition().is_bytewise
    }

    /// Shifts a position of the program by the source map's origin. Only the first line is shifted sideways.
    fn position_in_file(self, Position { line, column }: Position) -> Position {
        let origin = self.program.machine().map().origin();
        Position {
            line: origin.line + line - 1,
            column: if line == 1 { origin.column + column - 1 } else { column },
        }
    }

    fn editor_line(self, file_line: usize) -> usize {
        file_line - 1 + self.numbering.first_line
    }

    /// Converts a position in the file into the editor's. `offsets` must belong to the position's line.
    fn convert(self, in_file: Position, offsets: &Utf16Offsets) -> EditorPosition {
        EditorPosition {
            line: self.editor_line(in_file.line),
            column: offsets.offset_of(in_file.column) + self.numbering.first_column,
        }
    }

    fn utf16_offsets(self, file_line: usize) -> Utf16Offsets {
        let source = self.program.machine().map().source();
        let text = source.line_span(file_line).map_or("", |span| source.slice(span));
        // A bytewise source holds one `char` for each byte, but the editor shows a UTF-8 file decoded.
        if self.is_bytewise() && !text.is_ascii() && str::from_utf8(&strip_bom(self.program.bytes())).is_ok()
        {
            let bytes: Vec<u8> = text.chars().map(|byte| byte as u8).collect();
            Utf16Offsets::measure(&String::from_utf8_lossy(&bytes), char::len_utf8)
        } else {
            Utf16Offsets::measure(text, |_| 1)
        }
    }
}

/// The UTF-16 offset of each column of one line, followed by the offset of the line's end.
///
/// Columns are counted from 1, as the language counts them. Beyond the line's end, each column is one code unit wide.
#[derive(Default)]
struct Utf16Offsets(Vec<usize>);

impl Utf16Offsets {
    /// Measures `line`. `columns_of` returns how many of the language's columns a character takes.
    fn measure(line: &str, columns_of: fn(char) -> usize) -> Self {
        let mut offsets = Vec::new();
        let mut offset = 0;
        for character in line.chars() {
            offsets.extend(std::iter::repeat_n(offset, columns_of(character)));
            offset += character.len_utf16();
        }
        offsets.push(offset);
        Self(offsets)
    }

    fn offset_of(&self, column: usize) -> usize {
        let index = (column - 1).min(self.0.len() - 1);
        let columns_beyond_end = column - 1 - index;
        self.0[index] + columns_beyond_end
    }

    /// Returns the first column of the character that covers `offset`.
    fn column_at(&self, offset: usize) -> usize {
        let character_start = self.0[self.0.partition_point(|&start| start <= offset) - 1];
        let index = self.0.partition_point(|&start| start < character_start);
        let columns_beyond_end = if index + 1 == self.0.len() { offset - character_start } else { 0 };
        1 + index + columns_beyond_end
    }
}
