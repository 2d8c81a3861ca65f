//! The square of cells. Only the bytes of the file are stored; the padding is implied.

use std::sync::Arc;

use super::{Heading, Pointer};
use crate::lang::LoadWarnings;
use crate::machine::{Address, Anchor, Location, SourceMap, Warning};
use crate::source::{Diagnostic, Position, Source, Span, unify_crlf, unmark, visible_char};

pub(crate) const PADDING: u8 = b'.';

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
    /// The rows that hold more than dots and spaces, and the length of the longest.
    code_rows: Vec<u32>,
    code_width: u32,
    /// The whole file with a character for each byte, for messages.
    source: Arc<Source>,
    /// Where in the file the first cell is.
    corner: Position,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    start: u32,
    length: u32,
}

impl Grid {
    pub(super) fn parse(name: &str, bytes: &[u8], load_warnings: &mut LoadWarnings) -> Self {
        let file = unify_crlf(&unmark(bytes));
        let is_code = |byte: &u8| !is_stripped(*byte);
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

        let code_length = |row: &Row| {
            cells[row.start as usize..][..row.length as usize].iter().rposition(|&byte| !is_blank(byte))
        };
        let code_rows = (0..).zip(&rows).filter_map(|(index, row)| code_length(row).map(|_| index)).collect();
        let code_width = rows.iter().filter_map(code_length).max().map_or(0, |last| last as u32 + 1);

        let source = Source::new(name, file.iter().map(|&byte| char::from(byte)).collect::<String>());
        let first_cell = Span::of_char(start, source.text()[start..].chars().next().unwrap_or_default());
        let first_cell = if cells.is_empty() { Span::default() } else { first_cell };
        if start > 0 {
            load_warnings.add(&SHIFTED, &source, first_cell);
        }
        if !cells.contains(&b'@') {
            load_warnings.add(&NO_END, &source, first_cell);
        }
        if let Some(at) = source.text().find('\r').filter(|_| !file.contains(&b'\n')) {
            load_warnings.add(&ONLY_CRS, &source, Span::of_char(at, '\r'));
        }
        Self {
            cells,
            rows,
            side,
            code_rows,
            code_width,
            corner: source.position(start),
            source: Arc::new(source),
        }
    }

    pub(crate) fn side(&self) -> u32 {
        self.side
    }

    /// In bytes.
    pub(super) fn size(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn code_rows(&self) -> &[u32] {
        &self.code_rows
    }

    pub(crate) fn code_width(&self) -> u32 {
        self.code_width
    }

    /// The index and the byte of a cell as the file has it, or nothing in the padding.
    pub(crate) fn written(&self, row: u32, column: u32) -> Option<(usize, u8)> {
        let row = self.rows.get(row as usize).filter(|row| column < row.length)?;
        let index = (row.start + column) as usize;
        Some((index, *self.cells.get(index)?))
    }

    /// How many cells from `from` on are no instructions, up to `most`, which must not pass the edge.
    pub(super) fn idle_run(&self, from: Pointer, most: u32) -> u32 {
        let Row { start, length } =
            self.rows.get(from.row as usize).copied().unwrap_or(Row { start: 0, length: 0 });
        let (row, column) = (&self.cells[start as usize..][..length as usize], from.column as usize);
        let in_column =
            |row: &Row| from.column < row.length && is_instruction(&self.cells[row.start as usize + column]);
        // Only the cells that the file has are looked at.
        let run = match from.heading {
            Heading::East => row.iter().skip(column).take(most as usize).position(is_instruction),
            Heading::West => distance_back(row, column, most, is_instruction),
            Heading::South => {
                self.rows.iter().skip(from.row as usize).take(most as usize).position(in_column)
            }
            Heading::North => distance_back(&self.rows, from.row as usize, most, in_column),
        };
        run.map_or(most, |cells| cells as u32)
    }

    /// The column of the file in which a row starts. Only the first has lost its leading white space.
    fn first_column(&self, row: u32) -> usize {
        if row == 0 { self.corner.column } else { 1 }
    }

    /// One more than the index of the last door.
    pub(super) fn door_range(&self) -> usize {
        self.cells.iter().rposition(|byte| b"[]".contains(byte)).map_or(0, |last| last + 1)
    }
}

/// How far before `index` the last of `items` is that is wanted, if that is less than `most`.
fn distance_back<T>(items: &[T], index: usize, most: u32, is_wanted: impl Fn(&T) -> bool) -> Option<usize> {
    let first = (index + 1).saturating_sub(most as usize);
    items
        .get(first..items.len().min(index + 1))?
        .iter()
        .rposition(is_wanted)
        .map(|found| index - first - found)
}

#[inline(always)]
fn is_instruction(byte: &u8) -> bool {
    static TABLE: [bool; 256] = {
        let (mut table, mut rest) = ([false; 256], br#"\/|><[]!?0123456789"+*-:$()@"#.as_slice());
        while let [first, others @ ..] = rest {
            (table[*first as usize], rest) = (true, others);
        }
        table
    };
    TABLE[usize::from(*byte)]
}

/// Whether a byte is dropped from both ends of the file.
pub(crate) fn is_stripped(byte: u8) -> bool {
    matches!(byte, 9..=13 | b' ')
}

/// Whether a byte is one of those that programs use for empty space.
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, PADDING | b' ')
}

impl SourceMap for Grid {
    fn source(&self) -> &Arc<Source> {
        &self.source
    }

    fn origin(&self) -> Position {
        self.corner
    }

    fn resolve(&self, location: Location) -> Result<Address, Diagnostic> {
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
        Ok(Pointer::address_of(position.line as u32 - 1, position.column as u32 - 1))
    }

    fn position(&self, address: Address) -> Option<Position> {
        let (row, column) = Pointer::cell_of(address);
        (row < self.side).then(|| Position { line: row as usize + 1, column: column as usize + 1 })
    }

    fn instruction(&self, address: Address) -> String {
        let (row, column) = Pointer::cell_of(address);
        match self.written(row, column).map_or(PADDING, |(_, byte)| byte) {
            byte @ 0x80.. => format!("\\x{byte:02x}"),
            byte => visible_char(byte.into()).into(),
        }
    }

    fn addresses(&self) -> Box<dyn Iterator<Item = Address> + '_> {
        let cells =
            |(index, row): (u32, &Row)| (0..row.length).map(move |column| Pointer::address_of(index, column));
        Box::new((0..).zip(&self.rows).flat_map(cells))
    }

    fn index_of(&self, address: Address) -> Option<usize> {
        let (row, column) = Pointer::cell_of(address);
        self.written(row, column).map(|(index, _)| index)
    }

    fn anchor(&self, address: Address) -> Option<Anchor> {
        let (row, column) = Pointer::cell_of(address);
        let written_row = row.min(self.rows.len() as u32 - 1);
        let line = self.corner.line + written_row as usize;
        let start = |column: u32| {
            self.source.offset(Position { line, column: self.first_column(written_row) + column as usize })
        };
        Some(match self.written(row, column) {
            Some((_, byte)) => Anchor { span: Span::of_char(start(column)?, byte.into()), beyond: None },
            // Padding goes with its row. The line break belongs to that, so that an empty row has some text.
            None => Anchor {
                span: Span::new(start(0)?..self.source.line_span(line)?.end() + 1),
                beyond: Some([row - written_row, column]),
            },
        })
    }

    fn address_of(&self, anchor: Anchor) -> Option<Address> {
        let in_file = self.source.position(anchor.span.start());
        let row = in_file.line.checked_sub(self.corner.line)? as u32;
        let (row, column) = match anchor.beyond {
            Some([rows, column]) => (row + rows, column),
            None => (row, in_file.column.checked_sub(self.first_column(row))? as u32),
        };
        (row < self.side && column < self.side).then(|| Pointer::address_of(row, column))
    }
}
