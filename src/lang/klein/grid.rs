//! The square of cells. Only the bytes of the file are stored; the padding is implied.

use super::Pointer;
use crate::lang::Remarks;
use crate::machine::{Location, Map, Place, Warning};
use crate::source::{Diagnostic, Position, Source, Span, unmark, visible_char};

pub(super) const PADDING: u8 = b'.';

static SHIFTED: Warning = Warning {
    message: "stripped leading white space has shifted the first row",
    help: "start the file with `.` to keep the row where it is",
};
static NO_END: Warning = Warning {
    message: "the grid has no `@`, so the program cannot halt",
    help: "put an `@` where it should end",
};
static ONLY_CRS: Warning = Warning {
    message: "the file has CRs and no LF, so it is a single row",
    help: "save it with LF or CRLF line ends",
};

#[derive(Debug)]
pub(crate) struct Grid {
    cells: Vec<u8>,
    rows: Vec<Row>,
    side: u32,
    /// The whole file with a character for each byte, for messages.
    source: Source,
    /// Where in the file the first cell is.
    corner: Position,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    start: u32,
    length: u32,
}

impl Grid {
    pub(super) fn parse(name: &str, bytes: &[u8], remarks: &mut Remarks) -> Self {
        let file = unify_line_ends(&unmark(bytes));
        let is_code = |byte: &u8| !matches!(byte, 9..=13 | b' ');
        let start = file.iter().position(is_code).unwrap_or(0);
        let end = file.iter().rposition(is_code).map_or(0, |last| last + 1);
        let cells = file[start..end].to_vec();

        let mut next_start = 0;
        let measure = |line: &[u8]| {
            let row = Row { start: next_start, length: line.len() as u32 };
            next_start += row.length + 1;
            row
        };
        let rows: Vec<_> = cells.split(|&byte| byte == b'\n').map(measure).collect();
        let side = rows.iter().fold(rows.len() as u32, |side, row| side.max(row.length));

        let source = Source::new(name, file.iter().map(|&byte| char::from(byte)).collect::<String>());
        let first_cell = Span::of_char(start, source.text()[start..].chars().next().unwrap_or_default());
        let first_cell = if cells.is_empty() { Span::default() } else { first_cell };
        if start > 0 {
            remarks.add(&SHIFTED, &source, first_cell);
        }
        if !cells.contains(&b'@') {
            remarks.add(&NO_END, &source, first_cell);
        }
        if let Some(at) = source.text().find('\r').filter(|_| !file.contains(&b'\n')) {
            remarks.add(&ONLY_CRS, &source, Span::of_char(at, '\r'));
        }
        Self { cells, rows, side, corner: source.position(start), source }
    }

    pub(crate) fn side(&self) -> u32 {
        self.side
    }

    /// The index and the byte of a cell as the file has it, or nothing in the padding.
    pub(crate) fn written(&self, row: u32, column: u32) -> Option<(usize, u8)> {
        let row = self.rows.get(row as usize).filter(|row| column < row.length)?;
        let index = (row.start + column) as usize;
        Some((index, *self.cells.get(index)?))
    }

    /// One more than the index of the last door.
    pub(super) fn door_range(&self) -> usize {
        self.cells.iter().rposition(|byte| b"[]".contains(byte)).map_or(0, |last| last + 1)
    }
}

/// A CR is an ordinary cell, unless every LF has one before it.
fn unify_line_ends(bytes: &[u8]) -> Vec<u8> {
    let follows_cr = |at: usize| at > 0 && bytes[at - 1] == b'\r';
    if (0..bytes.len()).any(|at| bytes[at] == b'\n' && !follows_cr(at)) {
        return bytes.to_vec();
    }
    (0..bytes.len()).filter(|&at| bytes.get(at + 1) != Some(&b'\n')).map(|at| bytes[at]).collect()
}

impl Map for Grid {
    fn source(&self) -> &Source {
        &self.source
    }

    fn resolve(&self, location: Location) -> Result<Place, Diagnostic> {
        let position = match location {
            Location::At(position) => position,
            Location::Line(line) => Position { line, column: 1 },
            Location::Instruction(_) => {
                return Err(Diagnostic::error("Klein does not number its cells").help("name one as ROW:COL"));
            }
        };
        let inside = 1..=self.side as usize;
        if !inside.contains(&position.line) || !inside.contains(&position.column) {
            return Err(Diagnostic::error(format!("{position} is off the grid"))
                .help(format!("rows and columns go from 1 to {}", self.side)));
        }
        Ok(Pointer::place_of(position.line as u32 - 1, position.column as u32 - 1))
    }

    fn position(&self, place: Place) -> Option<Position> {
        let (row, column) = Pointer::cell_of(place);
        (row < self.side).then(|| Position { line: row as usize + 1, column: column as usize + 1 })
    }

    fn instruction(&self, place: Place) -> String {
        let (row, column) = Pointer::cell_of(place);
        match self.written(row, column).map_or(PADDING, |(_, byte)| byte) {
            byte @ 0x80.. => format!("\\x{byte:02x}"),
            byte => visible_char(byte.into()).into(),
        }
    }

    fn point(&self, diagnostic: Diagnostic, place: Place) -> Diagnostic {
        let in_file = |cell: Position| Position {
            line: cell.line + self.corner.line - 1,
            column: cell.column + if cell.line == 1 { self.corner.column - 1 } else { 0 },
        };
        let Some(offset) = self.position(place).and_then(|cell| self.source.offset(in_file(cell))) else {
            return diagnostic;
        };
        let width = self.source.text()[offset..].chars().next().map_or(0, char::len_utf8);
        diagnostic.at(&self.source, Span::new(offset..offset + width))
    }
}
