//! The two ways of typing into the grid: along its rows, and along the pointer's path.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::cells::{Cell, Cells, Layout, side};
use crate::lang::klein::{Heading, Klein, Pointer, Topology};
use crate::machine::Address;
use crate::tui::component::RunView;
use crate::tui::draft::{Caret, Course, Draft};
use crate::tui::editor::Mode;
use crate::tui::keys::PAGE;

fn cell(draft: &Draft) -> Cell {
    if let Caret::Cell(address, _) = draft.caret { Pointer::cell_of(address) } else { (0, 0) }
}

fn caret((row, column): Cell) -> Caret {
    Caret::Cell(Pointer::address_of(row, column), None)
}

fn heading_of(key: KeyCode) -> Option<Heading> {
    let index = [KeyCode::Up, KeyCode::Right, KeyCode::Down, KeyCode::Left]
        .into_iter()
        .position(|arrow| arrow == key)?;
    Some(Heading::ALL[index])
}

pub(super) struct Overwrite;

impl Overwrite {
    pub(super) fn start(_: &RunView<'_>, at: Option<Address>, draft: &mut Draft) -> Box<dyn Mode> {
        draft.caret = caret(at.map_or(cell(draft), Pointer::cell_of));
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

    /// Each line goes below the one before.
    fn insert(&mut self, text: &str, draft: &mut Draft) {
        let (row, column) = cell(draft);
        draft.change(|splicer| {
            let mut cells = Cells::new(splicer);
            let ends = (row..).zip(text.split('\n')).map(|(row, line)| {
                cells.write((row, column), line);
                (row, column + line.chars().count() as u32)
            });
            caret(ends.fold((row, column), |_, end| end))
        });
    }

    fn key(&mut self, key: KeyEvent, draft: &mut Draft) {
        let ((row, column), beyond) = (cell(draft), side(draft.text()));
        let length = Layout::of(draft.text()).length(row, draft.text());
        let control = if let (KeyCode::Char(letter), KeyModifiers::CONTROL) = (key.code, key.modifiers) {
            letter
        } else {
            ' '
        };
        draft.change(|splicer| {
            let mut cells = Cells::new(splicer);
            match (key.code, control) {
                (KeyCode::Backspace, _) if column > 0 => cells.clear((row, column - 1)),
                (KeyCode::Delete, _) => cells.clear((row, column)),
                (_, 'o') => cells.insert_row(row),
                (_, 'k') => cells.delete_row(row),
                (_, 't' | 'd') => cells.shift_column(column, control == 't'),
                _ => {}
            }
            // The caret can go one cell beyond the square, where typing makes that grow.
            let further = |at: u32, by: isize| at.saturating_add_signed(by as i32).min(beyond.max(at));
            caret(match key.code {
                KeyCode::Up => (further(row, -1), column),
                KeyCode::Down => (further(row, 1), column),
                KeyCode::PageUp => (further(row, -PAGE), column),
                KeyCode::PageDown => (further(row, PAGE), column),
                KeyCode::Left | KeyCode::Backspace => (row, further(column, -1)),
                KeyCode::Right => (row, further(column, 1)),
                KeyCode::Home => (row, 0),
                KeyCode::End => (row, length),
                KeyCode::Enter => (further(row, 1), 0),
                _ => (row, column),
            })
        });
    }

    fn resume(&mut self, draft: &mut Draft) {
        draft.caret = caret(cell(draft));
    }
}

pub(super) struct AlongPath {
    topology: Topology,
    course: Course,
    /// The depth of the history when it began, beyond which Backspace does not retrace.
    floor: usize,
}

impl AlongPath {
    pub(super) fn start(view: &RunView<'_>, at: Option<Address>, draft: &mut Draft) -> Box<dyn Mode> {
        let klein = view.machine().downcast::<Klein>();
        draft.caret = caret(at.map_or(cell(draft), Pointer::cell_of));
        let is_at_pointer = cell(draft) == Pointer::cell_of(view.machine().address());
        let course = Course {
            heading: klein.map_or(Heading::East, |klein| klein.pointer().heading) as usize,
            is_in_string: is_at_pointer && klein.is_some_and(Klein::is_in_string),
        };
        let mut mode = Self {
            topology: klein.map(Klein::topology).unwrap_or_default(),
            course,
            floor: draft.undo_depth(),
        };
        mode.resume(draft);
        Box::new(mode)
    }

    /// Where the pointer goes from a cell that holds `byte`. A `?` is taken not to jump, and an `@` not to halt.
    fn after(&self, (row, column): Cell, byte: u8, side: u32) -> Caret {
        let (Course { heading, is_in_string }, surface) = (self.course, self.topology.glue(side));
        let heading = if is_in_string { Heading::ALL[heading] } else { Heading::ALL[heading].after(byte) };
        let cells = if byte == b'!' && !is_in_string { 2 } else { 1 };
        let pointer =
            (0..cells).fold(Pointer { row, column, heading }, |pointer, _| surface.advance(pointer).0);
        Caret::Cell(
            pointer.address(),
            Some(Course { heading: pointer.heading as usize, is_in_string: is_in_string != (byte == b'"') }),
        )
    }
}

impl Mode for AlongPath {
    fn name(&self) -> &'static str {
        "PATH"
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("arrows", "turn"), ("backspace", "retrace")]
    }

    fn insert(&mut self, text: &str, draft: &mut Draft) {
        let size = side(draft.text());
        for character in text.chars().filter(|&character| character != '\n') {
            let (at, next) = (cell(draft), self.after(cell(draft), character as u8, size));
            draft.change(|splicer| {
                Cells::new(splicer).write(at, character.encode_utf8(&mut [0; 4]));
                // White space in the last cell is stripped, and the square must not shrink.
                if side(splicer.text()) != size {
                    Cells::new(splicer).write(at, ".");
                }
                next
            });
            self.resume(draft);
        }
    }

    fn key(&mut self, key: KeyEvent, draft: &mut Draft) {
        if let Some(heading) = heading_of(key.code) {
            self.course.heading = heading as usize;
            draft.caret = caret(cell(draft));
        } else if key.code == KeyCode::Backspace && draft.undo_depth() > self.floor {
            draft.undo();
        }
        self.resume(draft);
    }

    fn resume(&mut self, draft: &mut Draft) {
        if let Caret::Cell(_, Some(course)) = draft.caret {
            self.course = course;
        }
        let ((row, column), last) = (cell(draft), side(draft.text()) - 1);
        draft.caret = Caret::Cell(Pointer::address_of(row.min(last), column.min(last)), Some(self.course));
        self.floor = self.floor.min(draft.undo_depth());
    }
}
