//! Between the program's addresses and the editor's places, whose columns are UTF-16 units of the file.

use std::path::Path;

use serde_json::{Value, json};

use super::arguments::{BreakpointLocations, Source};
use crate::lang::Program;
use crate::machine::{Address, Location};
use crate::source::{Diagnostic, Document, Position, is_same_file, unmark};

/// That of a program which has no file.
const SOURCE_REFERENCE: u64 = 1;
/// An editor draws a mark for each location.
const MOST_LOCATIONS: usize = 10_000;

/// The editor's numbers for the first line and the first column.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub program: &'a Program,
    pub first: Numbering,
}

/// For each column of a line as the language counts them, and for its end, the UTF-16 units before the character there.
struct Units(Vec<usize>);

impl Units {
    /// Columns go on beyond the end of a line.
    fn before(&self, column: usize) -> usize {
        let within = (column - 1).min(self.0.len() - 1);
        self.0[within] + (column - 1 - within)
    }

    fn column_at(&self, units: usize) -> usize {
        let start = self.0[self.0.partition_point(|&before| before <= units) - 1];
        let index = self.0.partition_point(|&before| before < start);
        1 + index + if index + 1 == self.0.len() { units - start } else { 0 }
    }
}

impl Places<'_> {
    pub(super) fn source(self) -> Value {
        match self.program.path() {
            Ok(path) => {
                json!({ "name": path.file_name().unwrap_or_default().to_string_lossy(), "path": path.to_string_lossy() })
            }
            Err(_) => json!({ "name": self.program.origin().name(), "sourceReference": SOURCE_REFERENCE }),
        }
    }

    pub(super) fn text(self) -> String {
        Document::new(self.program.bytes(), self.program.language().definition().is_bytewise).readable()
    }

    pub(super) fn is_source(self, source: &Source) -> bool {
        match self.program.path() {
            Ok(own) => source.path.as_deref().is_some_and(|path| is_same_file(path, own)),
            Err(_) => source.source_reference == Some(SOURCE_REFERENCE),
        }
    }

    fn units(self, line: usize) -> Units {
        let source = self.program.machine().map().source();
        let text = source.line_span(line).map_or("", |span| source.slice(span));
        let are_bytes = self.program.language().definition().is_bytewise
            && !text.is_ascii()
            && str::from_utf8(&unmark(self.program.bytes())).is_ok();
        let decoded = are_bytes.then(|| {
            String::from_utf8_lossy(&text.chars().map(|byte| byte as u8).collect::<Vec<_>>()).into_owned()
        });
        let (mut units, mut total) = (Vec::new(), 0);
        for character in decoded.as_deref().unwrap_or(text).chars() {
            units.extend(std::iter::repeat_n(total, if are_bytes { character.len_utf8() } else { 1 }));
            total += character.len_utf16();
        }
        units.push(total);
        Units(units)
    }

    /// A line alone is its first instruction.
    pub(super) fn resolve(self, line: u32, column: Option<u32>) -> Result<Address, Diagnostic> {
        let (map, line) = (self.program.machine().map(), (line as usize + 1).saturating_sub(self.first.line));
        let column = self
            .units(line)
            .column_at(column.map_or(0, |column| (column as usize).saturating_sub(self.first.column)));
        let origin = map.origin();
        if line < origin.line {
            return Err(Diagnostic::error("this is before the program's first line"));
        }
        let column = if line == origin.line { column.saturating_sub(origin.column) + 1 } else { column };
        map.resolve(Location::At(Position { line: line - origin.line + 1, column }))
    }

    fn in_file(self, Position { line, column }: Position) -> Position {
        let origin = self.program.machine().map().origin();
        Position {
            line: origin.line + line - 1,
            column: if line == 1 { origin.column + column - 1 } else { column },
        }
    }

    fn numbered(self, Position { line, column }: Position, units: &Units) -> [usize; 2] {
        [line - 1 + self.first.line, units.before(column) + self.first.column]
    }

    /// The editor's line and column.
    pub(super) fn place(self, position: Position) -> [usize; 2] {
        let position = self.in_file(position);
        self.numbered(position, &self.units(position.line))
    }

    /// The same, or the end of the text for what lies beyond that, where an editor has no cursor.
    pub(super) fn place_in_text(self, address: Address) -> [usize; 2] {
        let map = self.program.machine().map();
        let end = map.source().position(map.source().text().trim_end().len());
        let position = map
            .position(address)
            .map(|position| self.in_file(position))
            .filter(|it| it.line <= end.line)
            .unwrap_or(end);
        self.numbered(position, &self.units(position.line))
    }

    pub(super) fn locations(self, range: &BreakpointLocations) -> Vec<Value> {
        let from = [range.line, range.column.unwrap_or(0)].map(|number| number as usize);
        let to = [range.end_line.unwrap_or(range.line), range.end_column.unwrap_or(u32::MAX)]
            .map(|number| number as usize);
        let positions = self.program.machine().map().positions().map(|(_, position)| self.in_file(position));
        let (mut places, mut known) = (Vec::new(), (0, Units(Vec::new())));
        for position in
            positions.filter(|position| (from[0]..=to[0]).contains(&(position.line - 1 + self.first.line)))
        {
            if known.0 != position.line {
                known = (position.line, self.units(position.line));
            }
            let place = self.numbered(position, &known.1);
            if (from..=to).contains(&place) && places.last() != Some(&place) && places.len() < MOST_LOCATIONS
            {
                places.push(place);
            }
        }
        places.into_iter().map(|[line, column]| json!({ "line": line, "column": column })).collect()
    }
}

impl Source {
    pub(super) fn is_same(&self, other: &Self) -> bool {
        match (&self.path, &other.path) {
            (Some(path), Some(other)) => is_same_file(path, other),
            _ => self.source_reference == other.source_reference,
        }
    }

    /// What the file holds, for answering before a launch has said how to load it.
    pub(super) fn preview(&self) -> Option<Program> {
        Program::open(self.path.as_deref().filter(|path| Path::is_file(path))?, None, &Default::default())
            .ok()
    }
}
