mod asking;
mod editing;
mod explaining;
mod generated;
mod interaction;
mod looks;
mod pictures;
mod properties;
mod saving;
mod settings;
mod svg;
mod typing;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;

use super::Offscreen;
use crate::lang::{Language, Options, Program};
use crate::testing::programs::Case;

/// An example of each language, and commands that bring it to a step worth seeing.
const SCENES: [(&str, &[&str], &str); 4] = [
    ("90deg/multiply", &[], "break *3; display s[0] * s[1]; goto 26"),
    ("spin4/factorial", &["5"], "break 14; watch top; goto 39"),
    ("cube/hello", &[], "catch output; goto 16"),
    ("klein/surfaces", &["201"], "break 3:3; watch len(stack); goto 13"),
];

fn scene((name, args, commands): (&str, &[&str], &str), width: u16, height: u16) -> Offscreen {
    let program = Program::open(format!("example:{name}"), None, &Options::with_args(args)).unwrap();
    let mut screen = Offscreen::new(&program, width, height);
    for command in commands.split("; ") {
        screen.app.submit_at_start(command);
        screen.settle();
    }
    screen
}

fn open(language: Language, text: &str, args: &[&str]) -> Offscreen {
    Offscreen::new(&Case::new(language, text, args).program(), 80, 24)
}

impl Offscreen {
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

    #[track_caller]
    fn shows(&mut self, expected: &str) -> &mut Self {
        assert!(self.text().contains(expected), "no {expected:?} in\n{}", self.text());
        self
    }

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

    /// The text that runs.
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

    /// Clicks `offset` columns to the right of where `text` first stands.
    #[track_caller]
    fn click_on(&mut self, text: &str, offset: i16) -> &mut Self {
        let find = |(row, line): (u16, String)| Some((line[..line.find(text)?].chars().count() as u16, row));
        let (column, row) = (0..).zip(self.shows(text).lines()).find_map(find).unwrap();
        self.mouse(MouseEventKind::Down(MouseButton::Left), column.saturating_add_signed(offset), row)
    }

    fn resize(&mut self, width: u16, height: u16) {
        self.terminal.backend_mut().resize(width, height);
        self.draw();
    }
}
