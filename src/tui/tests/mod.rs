//! Tests of the whole screen, run on a terminal in memory, and the helpers that they share.

mod asking;
mod editing;
mod explaining;
mod fitting;
mod frame;
mod generated;
mod interaction;
mod large_edits;
mod listing;
mod looks;
mod opening;
mod padding;
mod pictures;
mod properties;
mod queueing;
mod recovery;
mod saving;
mod settings;
mod stale;
mod steps;
mod svg;
mod typing;
mod words;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use super::Offscreen;
use crate::debugger::Operand;
use crate::lang::{Language, Options, Program, cube};
use crate::testing::programs::Case;

/// An example of each language, and commands that bring it to a step worth seeing.
const SCENES: [(&str, &[&str], &str); 4] = [
    ("90deg/multiply", &[], "break *3; display s[0] * s[1]; goto 26"),
    ("spin4/factorial", &["5"], "break 14; watch top; goto 39"),
    ("cube/hello", &[], "catch output; goto 16"),
    ("klein/surfaces", &["201"], "break 3:3; watch len(stack); goto 13"),
];

/// Returns the rows within the border of `pane`, with one space between words.
fn rows_in(screen: &Offscreen, pane: &str) -> Vec<String> {
    screen.words_in(pane).iter().map(|row| row.join(" ")).collect()
}

/// Opens the example `name` with `args`, and runs `commands`, which are separated by `; `.
fn scene((name, args, commands): (&str, &[&str], &str), width: u16, height: u16) -> Offscreen {
    let program = Program::open(format!("example:{name}"), None, &Options::with_args(args)).unwrap();
    let mut screen = Offscreen::new(&program, width, height);
    for command in commands.split("; ") {
        screen.app.submit_at_start(command);
        screen.settle();
    }
    screen
}

/// Opens the program `text` on a screen of 80 by 24 cells.
fn open(language: Language, text: &str, args: &[&str]) -> Offscreen {
    Offscreen::new(&Case::new(language, text, args).program(), 80, 24)
}

/// Returns the column at which `text` first occurs in `line`.
fn column_of(line: &str, text: &str) -> usize {
    line[..line.find(text).unwrap()].chars().count()
}

/// Removes what wrapping adds to a text, so that wrapped text can be compared with its original.
fn without_layout(text: &str) -> String {
    text.replace([' ', '│', '\n'], "")
}

impl Offscreen {
    /// Returns the words on each row within a pane's border, without the marks of a change. Blank rows are left out.
    fn words_in(&self, pane: &str) -> Vec<Vec<String>> {
        let inside = self.place_of(pane).unwrap_or_else(|| panic!("no {pane} in\n{}", self.text()));
        let rows = inside.inner(Margin::new(1, 1)).rows().map(|row| self.text_at(row).replace('◂', " "));
        let words = rows.map(|row| row.split_whitespace().map(String::from).collect::<Vec<_>>());
        words.filter(|row| !row.is_empty()).collect()
    }

    fn buffer(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    fn lines(&self) -> Vec<String> {
        let rows = self.buffer().content.chunks(self.buffer().area.width.max(1).into());
        rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().into()).collect()
    }

    fn text(&self) -> String {
        self.lines().join("\n")
    }

    /// Returns the area of the pane called `name`, if it is on the screen.
    fn place_of(&self, name: &str) -> Option<Rect> {
        self.app.ui.placed.iter().find(|(pane, _)| *pane == name).map(|(_, area)| *area)
    }

    /// Returns the rows of the pane called `name`, with its border.
    fn text_in(&self, name: &str) -> Vec<String> {
        let area = self.place_of(name).unwrap_or_else(|| panic!("no {name} in\n{}", self.text()));
        area.rows().map(|row| self.text_at(row)).collect()
    }

    fn text_at(&self, area: Rect) -> String {
        area.positions().map(|position| self.buffer()[position].symbol()).collect()
    }

    /// Asserts that `expected` is on the screen.
    #[track_caller]
    fn shows(&mut self, expected: &str) -> &mut Self {
        assert!(self.text().contains(expected), "no {expected:?} in\n{}", self.text());
        self
    }

    /// Asserts that `unwanted` is not on the screen.
    #[track_caller]
    fn lacks(&mut self, unwanted: &str) -> &mut Self {
        assert!(!self.text().contains(unwanted), "{unwanted:?} in\n{}", self.text());
        self
    }

    fn press(&mut self, code: KeyCode) -> &mut Self {
        self.send(Event::Key(code.into()))
    }

    fn ctrl(&mut self, letter: char) -> &mut Self {
        self.send(Event::Key(KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL)))
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.app.handle(&event);
        self.settle();
        self
    }

    /// Returns the text of the program that is running.
    fn program(&self) -> String {
        String::from_utf8_lossy(self.app.core.session().program.bytes()).into_owned()
    }

    /// Types text, in which `\n`, `\t` and `\x1b` are Enter, Tab and Esc.
    fn keys(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            self.press(match character {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                other => KeyCode::Char(other),
            });
        }
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.app.handle(&Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self.settle();
        self
    }

    /// Clicks `offset` columns to the right of the first occurrence of `text`.
    #[track_caller]
    fn click_on(&mut self, text: &str, offset: i16) -> &mut Self {
        let lines = self.shows(text).lines();
        let row = lines.iter().position(|line| line.contains(text)).unwrap();
        let column = column_of(&lines[row], text) as u16;
        self.mouse(MouseEventKind::Down(MouseButton::Left), column.saturating_add_signed(offset), row as u16)
    }

    /// Clicks the tile of the net that shows a `bit` of a `face` of the cube at depth 0.
    fn click_on_tile(&mut self, face: cube::Face, bit: u8) -> &mut Self {
        let mut values = self.app.ui.values.drawn.iter();
        let is_tile =
            |value: &Operand| value.slot == cube::Cell::Ring(face).slot(0) && value.bits == 1 << bit;
        let (_, area, _) = values.find(|(pane, _, value)| *pane == "Cube" && is_tile(value)).unwrap();
        self.mouse(MouseEventKind::Down(MouseButton::Left), area.x, area.y)
    }

    fn resize(&mut self, width: u16, height: u16) {
        self.terminal.backend_mut().resize(width, height);
        self.draw();
    }
}
