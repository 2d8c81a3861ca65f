//! The two ways of typing into the grid: along its rows, and along the pointer's path.

use std::collections::HashSet;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::cell::Cell;
use super::grid_text::{GridText, NewCells, is_blank_cell, row_length, square_side, word_starts};
use crate::lang::klein::{Heading, Klein, Pointer, Topology};
use crate::machine::Address;
use crate::tui::component::RunView;
use crate::tui::draft::{Caret, Course, Draft};
use crate::tui::editor::Mode;
use crate::tui::keys::{PAGE_ROWS, WordKey};

/// Returns the cell of the caret, or the first cell if the caret is not in the grid yet.
fn caret_cell(draft: &Draft) -> Cell {
    match draft.caret {
        Caret::Cell(address, _) => address.into(),
        Caret::Offset(_) => Cell::default(),
    }
}

/// Returns a caret at `cell` that has no heading.
fn caret_at(cell: Cell) -> Caret {
    Caret::Cell(cell.address(), None)
}

/// Puts the caret at the instruction `start`. Without one, the caret stays in its cell.
fn place_caret(draft: &mut Draft, start: Option<Address>) {
    draft.caret = caret_at(start.map_or(caret_cell(draft), Cell::from));
}

fn arrow_heading(key: KeyCode) -> Option<Heading> {
    match key {
        KeyCode::Up => Some(Heading::North),
        KeyCode::Right => Some(Heading::East),
        KeyCode::Down => Some(Heading::South),
        KeyCode::Left => Some(Heading::West),
        _ => None,
    }
}

/// Returns the start of the nearest word to the left of `from`, or else the start of its row.
fn previous_word(from: Cell, text: &str) -> Cell {
    let start = word_starts(text, from.row).into_iter().rfind(|&start| start < from.column);
    Cell { column: start.unwrap_or(0), ..from }
}

/// Returns the start of the nearest word to the right of `from`, or else the end of its row. It is never to the left.
fn next_word(from: Cell, text: &str) -> Cell {
    let start = word_starts(text, from.row).into_iter().find(|&start| start > from.column);
    let row_end = row_length(text, from.row).max(from.column);
    Cell { column: start.unwrap_or(row_end), ..from }
}

/// Clears the cells of one row from `start` to just before `end`, and puts the caret at `start`.
fn clear_between(start: Cell, end: Cell, draft: &mut Draft) {
    draft.change(|splicer| {
        GridText::new(splicer).clear(start.row, start.column..end.column);
        caret_at(start)
    });
}

/// The mode in which typing replaces cells from left to right.
pub(super) struct Overwrite;

impl Overwrite {
    pub(super) fn start(_: &RunView<'_>, start: Option<Address>, draft: &mut Draft) -> Box<dyn Mode> {
        place_caret(draft, start);
        Box::new(Self)
    }
}

impl Mode for Overwrite {
    fn name(&self) -> &'static str {
        "OVERWRITE"
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("^O ^K", "±row"), ("^T ^D", "±column")]
    }

    /// Writes `text` as a block: each of its lines starts in the caret's column.
    fn insert(&mut self, text: &str, draft: &mut Draft) {
        let start = caret_cell(draft);
        let mut cells = NewCells::default();
        let mut end = start;
        for (row, line) in (start.row..).zip(text.split('\n')) {
            end = Cell { row, column: start.column };
            for character in line.chars() {
                cells.set(end, character);
                end.column += 1;
            }
        }
        draft.change(|splicer| {
            GridText::new(splicer).write(&cells);
            caret_at(end)
        });
    }

    fn key(&mut self, key: KeyEvent, draft: &mut Draft) {
        let cell = caret_cell(draft);
        let destination = cell_after_key(key.code, cell, draft.text());
        let has_control = key.modifiers == KeyModifiers::CONTROL;
        draft.change(|splicer| {
            let mut grid = GridText::new(splicer);
            match key.code {
                KeyCode::Backspace => grid.clear(cell.row, destination.column..cell.column),
                KeyCode::Delete => grid.clear(cell.row, cell.column..cell.column + 1),
                KeyCode::Char('o') if has_control => grid.insert_row(cell.row),
                KeyCode::Char('k') if has_control => grid.delete_row(cell.row),
                KeyCode::Char('t') if has_control => grid.insert_column(cell.column),
                KeyCode::Char('d') if has_control => grid.delete_column(cell.column),
                _ => {}
            }
            caret_at(destination)
        });
    }

    fn word_key(&mut self, key: WordKey, draft: &mut Draft) {
        let cell = caret_cell(draft);
        let previous = previous_word(cell, draft.text());
        let next = next_word(cell, draft.text());
        match key {
            WordKey::MoveBack => draft.caret = caret_at(previous),
            WordKey::MoveForward => draft.caret = caret_at(next),
            WordKey::DeleteBack => clear_between(previous, cell, draft),
            WordKey::DeleteForward => clear_between(cell, next, draft),
        }
    }

    fn resume(&mut self, draft: &mut Draft) {
        draft.caret = caret_at(caret_cell(draft));
    }
}

/// Returns the cell to which `key` moves a caret that is at `from`, in the grid that `text` makes.
fn cell_after_key(key: KeyCode, from: Cell, text: &str) -> Cell {
    let Cell { row, column } = from;
    let side = square_side(text);
    // The caret can go one cell beyond the square. Typing there makes the square grow.
    let moved = |index: u32, by: isize| index.saturating_add_signed(by as i32).min(side.max(index));
    match key {
        KeyCode::Up => Cell { row: moved(row, -1), column },
        KeyCode::Down => Cell { row: moved(row, 1), column },
        KeyCode::PageUp => Cell { row: moved(row, -PAGE_ROWS), column },
        KeyCode::PageDown => Cell { row: moved(row, PAGE_ROWS), column },
        KeyCode::Left | KeyCode::Backspace => Cell { row, column: moved(column, -1) },
        KeyCode::Right => Cell { row, column: moved(column, 1) },
        KeyCode::Home => Cell { row, column: 0 },
        KeyCode::End => Cell { row, column: row_length(text, row) },
        KeyCode::Enter => Cell { row: moved(row, 1), column: 0 },
        _ => from,
    }
}

/// The mode in which the caret moves as the pointer would after running each typed instruction.
pub(super) struct AlongPath {
    topology: Topology,
    course: Course,
    /// The depth of the undo history when the mode began. Backspace undoes nothing older.
    start_undo_depth: usize,
    /// The depths of the undo history at which only blanks were typed. These separate the words on the path.
    blank_depths: HashSet<usize>,
}

impl AlongPath {
    pub(super) fn start(view: &RunView<'_>, start: Option<Address>, draft: &mut Draft) -> Box<dyn Mode> {
        let klein = view.machine().downcast::<Klein>();
        place_caret(draft, start);
        let is_at_pointer = caret_cell(draft).address() == view.machine().address();
        let course = Course {
            heading: klein.map_or(Heading::East, |klein| klein.pointer().heading) as usize,
            is_in_string: is_at_pointer && klein.is_some_and(Klein::is_in_string),
        };
        let mut mode = Self {
            topology: klein.map(Klein::topology).unwrap_or_default(),
            course,
            start_undo_depth: draft.undo_depth(),
            blank_depths: HashSet::new(),
        };
        mode.resume(draft);
        Box::new(mode)
    }

    /// Follows the path past `cell`, into which `character` is typed, and returns the next cell. `side` is the length
    /// of the square's side.
    ///
    /// It assumes that a `?` does not jump, and that an `@` does not halt.
    fn advance(&mut self, cell: Cell, character: char, side: u32) -> Cell {
        // A character beyond ASCII is no instruction, whatever its low byte is.
        let byte = if character.is_ascii() { character as u8 } else { b'.' };
        let was_in_string = self.course.is_in_string;
        let mut heading = Heading::ALL[self.course.heading];
        if !was_in_string {
            heading = heading.after(byte);
        }
        let surface = self.topology.glue(side);
        let (mut pointer, _) = surface.advance(Pointer { row: cell.row, column: cell.column, heading });
        if byte == b'!' && !was_in_string {
            (pointer, _) = surface.advance(pointer);
        }
        let is_in_string = if byte == b'"' { !was_in_string } else { was_in_string };
        self.course = Course { heading: pointer.heading as usize, is_in_string };
        pointer.into()
    }

    /// Returns whether anything that was typed in this mode is left to take back.
    fn can_retrace(&self, draft: &Draft) -> bool {
        draft.undo_depth() > self.start_undo_depth
    }

    /// Takes back the last word that was typed, and the blanks that were typed after it.
    fn retrace_word(&self, draft: &mut Draft) {
        while self.can_retrace(draft) && self.blank_depths.contains(&draft.undo_depth()) {
            draft.undo();
        }
        while self.can_retrace(draft) && !self.blank_depths.contains(&draft.undo_depth()) {
            draft.undo();
        }
    }
}

impl Mode for AlongPath {
    fn name(&self) -> &'static str {
        "PATH"
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("arrows", "turn"), ("backspace", "retrace")]
    }

    /// Writes `text` along the path, without its line breaks. Backspace takes all of it back at once.
    fn insert(&mut self, text: &str, draft: &mut Draft) {
        let text = text.replace('\n', "");
        let side = square_side(draft.text());
        let mut cells = NewCells::default();
        let mut cell = caret_cell(draft);
        for character in text.chars() {
            cells.set(cell, character);
            cell = self.advance(cell, character, side);
        }
        let Some(last_cell) = cells.last() else { return };
        draft.change(|splicer| {
            GridText::new(splicer).write(&cells);
            // Klein strips white space in the last cell. Padding there keeps the square from shrinking.
            if square_side(splicer.text()) < side {
                GridText::new(splicer).pad(last_cell);
            }
            Caret::Cell(cell.address(), Some(self.course))
        });
        if text.chars().all(is_blank_cell) {
            self.blank_depths.insert(draft.undo_depth());
        } else {
            self.blank_depths.remove(&draft.undo_depth());
        }
        self.resume(draft);
    }

    fn key(&mut self, key: KeyEvent, draft: &mut Draft) {
        if let Some(heading) = arrow_heading(key.code) {
            self.course.heading = heading as usize;
            // Without a course of its own, the caret gets the new one in `resume`.
            draft.caret = caret_at(caret_cell(draft));
        } else if key.code == KeyCode::Backspace && self.can_retrace(draft) {
            draft.undo();
        }
        self.resume(draft);
    }

    fn word_key(&mut self, key: WordKey, draft: &mut Draft) {
        let cell = caret_cell(draft);
        match key {
            WordKey::MoveBack => draft.caret = caret_at(previous_word(cell, draft.text())),
            WordKey::MoveForward => draft.caret = caret_at(next_word(cell, draft.text())),
            WordKey::DeleteBack => self.retrace_word(draft),
            // Like Delete, this does nothing on the path.
            WordKey::DeleteForward => {}
        }
        self.resume(draft);
    }

    fn resume(&mut self, draft: &mut Draft) {
        if let Caret::Cell(_, Some(course)) = draft.caret {
            self.course = course;
        }
        let cell = caret_cell(draft).clamped(square_side(draft.text()));
        draft.caret = Caret::Cell(cell.address(), Some(self.course));
        self.start_undo_depth = self.start_undo_depth.min(draft.undo_depth());
    }
}
