//! The square of cells that a Klein program is, and how its cells map to the text.
//!
//! Only the bytes of the file are stored. The rest of the square is padding, which is implied.

use std::sync::Arc;

use super::{Heading, Pointer};
use crate::lang::LoadWarnings;
use crate::machine::{Address, Anchor, Location, SourceMap, Warning};
use crate::source::{Diagnostic, Position, Source, Span, strip_bom, unify_crlf, visible_char};

/// The byte in every cell that the file does not reach.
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
    /// The file without the white space at its ends. The line breaks between the rows are kept.
    cells: Vec<u8>,
    /// The lines of `cells`. There is at least one. The rows of the square below them are all padding.
    rows: Vec<Row>,
    /// The width and the height of the square.
    side: u32,
    code_rows: Vec<u32>,
    code_width: u32,
    /// The whole file with a character for each byte, for messages.
    source: Arc<Source>,
    /// The position of the top left cell in the file.
    corner: Position,
}

/// The part of [`Grid::cells`] that one line occupies, without its line break.
#[derive(Clone, Copy, Debug, Default)]
struct Row {
    start: u32,
    length: u32,
}

impl Row {
    fn bytes(self, cells: &[u8]) -> &[u8] {
        &cells[self.start as usize..][..self.length as usize]
    }
}

impl Grid {
    /// Builds the grid from the content of the file `name`. Any bytes are a valid program.
    pub(super) fn parse(name: &str, bytes: &[u8], load_warnings: &mut LoadWarnings) -> Self {
        let file = unify_crlf(&strip_bom(bytes));
        let start = file.iter().position(|&byte| !is_stripped(byte)).unwrap_or(0);
        let end = file.iter().rposition(|&byte| !is_stripped(byte)).map_or(0, |last| last + 1);
        let cells = file[start..end].to_vec();
        let rows = split_rows(&cells);

        let mut side = rows.len() as u32;
        let mut code_rows = Vec::new();
        let mut code_width = 0;
        for (index, row) in rows.iter().enumerate() {
            side = side.max(row.length);
            if let Some(last_column) = row.bytes(&cells).iter().rposition(|&byte| !is_blank(byte)) {
                code_rows.push(index as u32);
                code_width = code_width.max(last_column as u32 + 1);
            }
        }

        let source = Source::new(name, file.iter().map(|&byte| char::from(byte)).collect::<String>());
        add_warnings(&source, &cells, start, load_warnings);
        let corner = source.position(start);
        Self { cells, rows, side, code_rows, code_width, corner, source: Arc::new(source) }
    }

    pub(crate) fn side(&self) -> u32 {
        self.side
    }

    /// Returns the number of bytes that are stored.
    pub(super) fn size(&self) -> usize {
        self.cells.len()
    }

    /// Returns the indices of the rows that hold more than dots and spaces.
    pub(crate) fn code_rows(&self) -> &[u32] {
        &self.code_rows
    }

    /// Returns the length of the longest row, not counting the dots and spaces at its end.
    pub(crate) fn code_width(&self) -> u32 {
        self.code_width
    }

    /// Returns a cell's index among the stored bytes, and its byte in the file. Returns `None` for padding.
    pub(crate) fn written(&self, row: u32, column: u32) -> Option<(usize, u8)> {
        let row = self.rows.get(row as usize).filter(|row| column < row.length)?;
        let index = (row.start + column) as usize;
        Some((index, *self.cells.get(index)?))
    }

    /// Returns the byte at `address` when the program starts. A door may have flipped since.
    pub(super) fn initial_byte(&self, address: Address) -> u8 {
        let (row, column) = Pointer::cell_of(address);
        self.written(row, column).map_or(PADDING, |(_, byte)| byte)
    }

    /// Counts the cells in a straight line from `from`, its own cell included, up to the first instruction.
    ///
    /// Counts at most `limit` cells, which must all be inside the square.
    pub(super) fn idle_run(&self, from: Pointer, limit: u32) -> u32 {
        let row = from.row as usize;
        let column = from.column as usize;
        let row_bytes = self.rows.get(row).copied().unwrap_or_default().bytes(&self.cells);
        let has_instruction_in_column =
            |row: &Row| from.column < row.length && is_instruction(&self.cells[row.start as usize + column]);
        // Padding holds no instruction, so only the stored cells are searched.
        let distance = match from.heading {
            Heading::East => distance_forward(row_bytes, column, limit, is_instruction),
            Heading::West => distance_back(row_bytes, column, limit, is_instruction),
            Heading::South => distance_forward(&self.rows, row, limit, has_instruction_in_column),
            Heading::North => distance_back(&self.rows, row, limit, has_instruction_in_column),
        };
        distance.map_or(limit, |distance| distance as u32)
    }

    /// Returns the column of the file, from 1, in which `row` starts. Only the first row can have lost leading
    /// white space.
    fn first_column(&self, row: u32) -> usize {
        if row == 0 { self.corner.column } else { 1 }
    }

    /// Returns one more than the index of the last door among the stored bytes, or 0 if there is no door.
    pub(super) fn door_index_limit(&self) -> usize {
        self.cells.iter().rposition(|byte| b"[]".contains(byte)).map_or(0, |last| last + 1)
    }
}

fn split_rows(cells: &[u8]) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut start = 0;
    for line in cells.split(|&byte| byte == b'\n') {
        let length = line.len() as u32;
        rows.push(Row { start, length });
        start += length + 1;
    }
    rows
}

/// Warns about likely mistakes in a file whose `cells` start at the offset `start` of `source`.
fn add_warnings(source: &Source, cells: &[u8], start: usize, load_warnings: &mut LoadWarnings) {
    let first_cell = cells.first().map_or(Span::default(), |&byte| Span::of_char(start, byte.into()));
    if start > 0 {
        load_warnings.add(&SHIFTED, source, first_cell);
    }
    if !cells.contains(&b'@') {
        load_warnings.add(&NO_END, source, first_cell);
    }
    if let Some(offset) = source.text().find('\r')
        && !source.text().contains('\n')
    {
        load_warnings.add(&ONLY_CRS, source, Span::of_char(offset, '\r'));
    }
}

/// Returns the distance from `index` forward to the nearest item that `matches`, if it is less than `limit`.
fn distance_forward<T>(items: &[T], index: usize, limit: u32, matches: impl Fn(&T) -> bool) -> Option<usize> {
    items.iter().skip(index).take(limit as usize).position(matches)
}

/// Returns the distance from `index` back to the nearest item that `matches`, if it is less than `limit`.
///
/// `index` may be past the end of `items`.
fn distance_back<T>(items: &[T], index: usize, limit: u32, matches: impl Fn(&T) -> bool) -> Option<usize> {
    let start = (index + 1).saturating_sub(limit as usize);
    let end = items.len().min(index + 1);
    let found = start + items.get(start..end)?.iter().rposition(matches)?;
    Some(index - found)
}

#[inline(always)]
fn is_instruction(byte: &u8) -> bool {
    const INSTRUCTIONS: &[u8] = br#"\/|><[]!?0123456789"+*-:$()@"#;
    static TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut index = 0;
        while index < INSTRUCTIONS.len() {
            table[INSTRUCTIONS[index] as usize] = true;
            index += 1;
        }
        table
    };
    TABLE[usize::from(*byte)]
}

/// Returns whether `byte` is white space, which is stripped from both ends of the file.
pub(crate) fn is_stripped(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

/// Returns whether `byte` is a dot or a space, which programs use for empty cells.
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
        let byte = self.initial_byte(address);
        if byte.is_ascii() { visible_char(byte.into()).into() } else { format!("\\x{byte:02x}") }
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
        // A cell below the last line is anchored to that line.
        let anchor_row = row.min(self.rows.len() as u32 - 1);
        let line = self.corner.line + anchor_row as usize;
        let offset_of = |column: u32| {
            self.source.offset(Position { line, column: self.first_column(anchor_row) + column as usize })
        };
        if let Some((_, byte)) = self.written(row, column) {
            return Some(Anchor { span: Span::of_char(offset_of(column)?, byte.into()), beyond: None });
        }
        // Padding has no text, so it is anchored to its whole line. The span includes the line break, so that it
        // is not empty for an empty line.
        let span = Span::new(offset_of(0)?..self.source.line_span(line)?.end() + 1);
        Some(Anchor { span, beyond: Some([row - anchor_row, column]) })
    }

    fn address_of(&self, anchor: Anchor) -> Option<Address> {
        let position = self.source.position(anchor.span.start());
        let anchor_row = position.line.checked_sub(self.corner.line)? as u32;
        let (row, column) = match anchor.beyond {
            Some([rows_below, column]) => (anchor_row + rows_below, column),
            None => (anchor_row, position.column.checked_sub(self.first_column(anchor_row))? as u32),
        };
        (row < self.side && column < self.side).then(|| Pointer::address_of(row, column))
    }
}
