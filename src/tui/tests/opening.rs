//! Going from one program to another: the `open` command and the picker.

use std::path::Path;
use std::time::Instant;

use super::*;
use crate::lang::Language::{Cube, Klein, Spin4};
use crate::lang::gallery::EXAMPLES;
use crate::tui::app::HostRequest;
use crate::tui::picker::{Choice, Entry, Picker};

impl Offscreen {
    /// Returns the program that the screen has asked its host to open.
    fn opened(&mut self) -> Option<Program> {
        match self.app.host_requests.pop_back()? {
            HostRequest::Open(program) => Some(*program),
            _ => None,
        }
    }

    fn open_path(&mut self, path: &Path, arguments: &str) -> &mut Self {
        self.keys(&format!(":open '{}' {arguments}\n", path.display()))
    }
}

#[test]
fn open_takes_a_file_or_an_example_with_its_arguments() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("two words.txt");
    std::fs::write(&file, "+@").unwrap();
    let mut screen = open(Cube, "R", &["x"]);

    let program = screen.open_path(&file, "--lang klein 010 -3 4 -A").opened().unwrap();
    assert_eq!((program.language(), program.bytes()), (Klein, &b"+@"[..]));
    assert_eq!(*program.options(), Options { ascii_out: true, ..Options::with_args(["010", "-3", "4"]) });

    assert_eq!(
        screen.keys(":open example:klein/factorial\n").opened().unwrap().options().args,
        ["000", "25"]
    );
    assert_eq!(screen.keys(":open example:spin4/fa\t 3\n").opened().unwrap().options().args, ["3"]);
    assert!(matches!(screen.keys(":open\n").app.host_requests.pop_back(), Some(HostRequest::Pick)));
}

#[test]
fn a_program_that_does_not_load_leaves_everything_as_it_is() {
    let mut screen = open(Spin4, "xy", &[]);
    screen.keys("iy\x1b");
    for (line, error) in [
        ("example:klein/factoral", "did you mean"),
        ("example:klein/answer 999", "topology"),
        ("example:cube/hello --wrap", "is a flag of 90deg"),
        ("no/such/folder/a.kln", "a.kln"),
        ("'a.kln", "a quote is never closed"),
    ] {
        screen.keys(&format!(":open {line}\n")).shows(error).lacks("Unsaved edits");
        assert!(screen.app.host_requests.is_empty());
    }
    assert_eq!(screen.program(), "yxy");
}

#[test]
fn open_asks_about_unsaved_text_and_reads_the_file_after_saving_it() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.spin4");
    std::fs::write(&file, "x").unwrap();
    let mut screen = Offscreen::new(&Program::open(&file, None, &Options::default()).unwrap(), 80, 24);
    screen.keys("iy\x1b:open\n").shows("Unsaved edits").keys("n").shows("unsaved");
    assert!(screen.app.host_requests.is_empty());
    assert_eq!(screen.open_path(&file, "").shows("Unsaved edits").keys("s").opened().unwrap().bytes(), b"yx");

    screen.keys("iy\x1b:open example:cube/hello\n").shows("Unsaved edits");
    assert_eq!(screen.keys("d").opened().unwrap().language(), Cube);
    assert_eq!(std::fs::read(&file).unwrap(), b"yx");
}

#[test]
fn open_asks_before_it_starts_a_file_that_does_not_exist() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("new.kln");
    let mut screen = open(Cube, "R", &[]);
    assert!(screen.open_path(&file, "").shows("does not exist").keys("n").opened().is_none());
    assert_eq!(screen.open_path(&file, "").keys("y").opened().unwrap().language(), Klein);
    assert!(!file.exists());
}

#[test]
fn open_does_not_wait_for_a_run_that_never_ends() {
    let mut screen = open(Cube, "p([p]p)", &[]);
    screen.type_key('c');
    screen.app.submit("open example:cube/hello");
    assert!(screen.opened().is_some());
}

#[test]
fn the_picker_offers_a_new_program_in_each_language_and_says_how_each_works() {
    let mut screen = open(Cube, "", &[]);
    let mut picker = Picker::default();
    let mut press = |picker: &mut Picker, code: KeyCode| {
        let choice = picker.handle(&Event::Key(code.into()), &screen.app.settings);
        picker.advance(Instant::now());
        screen.terminal.draw(|frame| picker.draw(frame, &screen.app.settings)).unwrap();
        (choice, screen.text())
    };
    press(&mut picker, KeyCode::PageUp);
    let new_programs = Language::ALL.map(|language| (Entry::New(language), language));
    let examples = EXAMPLES.iter().map(|example| (Entry::Example(example), example.language));
    for (entry, language) in new_programs.into_iter().chain(examples) {
        let (choice, text) = press(&mut picker, KeyCode::Enter);
        assert!(matches!(choice, Some(Choice::Open(chosen)) if chosen == entry));
        assert!(without_layout(&text).contains(&without_layout(language.definition().primer)), "{text}");
        press(&mut picker, KeyCode::Down);
    }
}
