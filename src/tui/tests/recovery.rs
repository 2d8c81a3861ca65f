//! Storing unsaved text, and recovering it in a later run.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::saving::{file, open_file};
use super::*;

/// Returns the files with `extension` among the copies of unsaved text in the state folder beside `path`.
fn stored_files(path: &Path, extension: &str) -> Vec<PathBuf> {
    let Ok(folders) = path.with_file_name("state/unsaved").read_dir() else { return Vec::new() };
    let files = folders.flat_map(|folder| folder.unwrap().path().read_dir().unwrap());
    files.map(|file| file.unwrap().path()).filter(|file| file.extension().unwrap() == extension).collect()
}

/// Leaves a copy of `text` that has no base, and that was stored `hours_later` than the file at `path` was written.
fn leave_copy_without_base(path: &Path, text: &str, hours_later: i64) {
    open_file(path).keys("ip");
    fs::remove_file(&stored_files(path, "base")[0]).unwrap();
    let copy = &stored_files(path, "txt")[0];
    fs::write(copy, text).unwrap();
    let time = |hours: i64| SystemTime::UNIX_EPOCH + Duration::from_hours((1000 + hours) as u64);
    File::options().write(true).open(path).unwrap().set_modified(time(0)).unwrap();
    File::options().write(true).open(copy).unwrap().set_modified(time(hours_later)).unwrap();
}

#[test]
fn recovered_text_overwrites_a_newer_file_only_after_a_question() {
    let (_folder, path) = file("a.kln", "12+@");
    open_file(&path).keys("i7");
    fs::write(&path, "99*@").unwrap();
    // The conflict outlasts any number of recoveries.
    open_file(&path).keys("y").shows("unsaved, file changed");
    let mut screen = open_file(&path);
    screen.keys("y").shows("unsaved, file changed").ctrl('s').shows("Two versions");
    assert_eq!(fs::read_to_string(&path).unwrap(), "99*@");
    screen.keys("o").lacks("unsaved");
    assert_eq!(fs::read_to_string(&path).unwrap(), "72+@");
    assert!(stored_files(&path, "txt").is_empty() && stored_files(&path, "base").is_empty());
}

#[test]
fn a_conflict_from_before_the_debugger_ended_is_recovered_too() {
    let (_folder, path) = file("a.cube", "p");
    open_file(&path).keys("im").change_file(&path, "RR");
    let mut screen = open_file(&path);
    assert_eq!(screen.keys("y").program(), "mp");
    assert_eq!(screen.ctrl('s').shows("Two versions").keys("l").program(), "RR");
    drop(screen);
    open_file(&path).lacks("Unsaved");
}

#[test]
fn a_file_that_was_only_touched_is_no_conflict() {
    let (_folder, path) = file("a.cube", "p");
    open_file(&path).keys("im");
    fs::write(&path, "p").unwrap();
    open_file(&path).keys("y").lacks("file changed").ctrl('s').shows("wrote 2 bytes");
}

#[test]
fn a_copy_without_a_base_is_in_conflict_with_a_file_that_was_written_later() {
    let (_folder, path) = file("a.cube", "RR");
    leave_copy_without_base(&path, "mp", -1);
    open_file(&path).keys("y").shows("unsaved, file changed");
    // The copy has now been stored anew, so it is younger than the file.
    let mut screen = open_file(&path);
    screen.keys("y").shows("unsaved, file changed").ctrl('s').shows("Two versions");
    assert_eq!(fs::read_to_string(&path).unwrap(), "RR");
    screen.keys("oiU").lacks("file changed").ctrl('s');
    assert_eq!(fs::read_to_string(&path).unwrap(), "Ump");
}

#[test]
fn a_copy_without_a_base_takes_its_line_ends_from_the_file() {
    let (_folder, path) = file("a.cube", "R\nU\r\nF\r\nB\n");
    leave_copy_without_base(&path, "pR\nL\nU\nF\nBm\n", 1);
    open_file(&path).keys("y").ctrl('s');
    assert_eq!(fs::read_to_string(&path).unwrap(), "pR\nL\nU\r\nF\r\nBm\n");
}

#[test]
fn recovered_text_is_saved_as_the_same_bytes_as_it_would_have_been() {
    let cases: [(&str, &[u8], &[u8]); 5] = [
        ("a.cube", b"R\nU\r\nF\r\nB\n", b"pR\nU\r\nF\r\nBm\n"),
        ("a.cube", b"R\rU\x92\r\nF\nB", b"pR\rU\x92\r\nF\nBm"),
        ("a.cube", b"\xef\xbb\xbfR\r\nU\nF\nB", b"\xef\xbb\xbfpR\r\nU\nF\nBm"),
        ("a.kln", b"1\r\n\xff\r\n3\r\n4\r\n", b"p\r\n\xff\r\n3\r\n4m\r\n"),
        ("a.kln", b"1\n2\r\n3\r\n4\n", b"p\n2\r\n3\r\n4m\n"),
    ];
    for (name, before, after) in cases {
        let (_folder, path) = file(name, before);
        let mut screen = open_file(&path);
        screen.keys("ip").press(KeyCode::Down).press(KeyCode::Down).press(KeyCode::Down);
        screen.press(KeyCode::End).keys("m");
        drop(screen);
        open_file(&path).keys("y").ctrl('s');
        assert_eq!(fs::read(&path).unwrap(), after);
    }
}

#[test]
fn breakpoints_stay_on_their_instructions_in_recovered_text() {
    let (_folder, path) = file("a.cube", "R\nU\nF");
    open_file(&path).keys("ipp").press(KeyCode::Down).press(KeyCode::Down).keys("m");
    let mut screen = open_file(&path);
    screen.command("break 2:1");
    screen.keys("y").shows("ppR").shows("● 1 2:1");
}

#[test]
fn the_text_is_stored_within_two_seconds_of_an_edit_even_if_typing_goes_on() {
    let (_folder, path) = file("a.cube", "p");
    let mut screen = open_file(&path);
    screen.keys("i");
    let start = Instant::now() + Duration::from_secs(60);
    let mut type_at = |millis| {
        screen.app.handle(&Event::Key(KeyCode::Char('m').into()));
        screen.app.advance(start + Duration::from_millis(millis))
    };
    assert!(type_at(0).is_some_and(|sleep| sleep < Duration::from_secs(2)));
    type_at(500);
    type_at(1000);
    assert_eq!(fs::read_to_string(&stored_files(&path, "txt")[0]).unwrap(), "mmmp");
    screen.ctrl('z').ctrl('z').ctrl('z');
    assert!(stored_files(&path, "txt").is_empty());
}

#[test]
fn the_text_of_a_running_debugger_is_not_offered_to_another() {
    let (_folder, path) = file("a.cube", "p");
    let mut first = open_file(&path);
    first.keys("im").settle();
    assert_eq!(stored_files(&path, "txt").len(), 1);
    open_file(&path).lacks("Unsaved text");
    drop(first);
    open_file(&path).shows("Unsaved text");
}

#[test]
fn a_text_that_cannot_be_stored_is_reported_until_it_can() {
    let (_folder, path) = file("a.cube", "p");
    let obstacle = path.with_file_name("state/unsaved");
    fs::create_dir(path.with_file_name("state")).unwrap();
    fs::write(&obstacle, "").unwrap();
    let mut screen = open_file(&path);
    screen.keys("im").settle();
    screen.shows("a crash would lose your edits: cannot create");
    screen.keys("mm").lacks("a crash").shows("unsaved, no backup");
    fs::remove_file(&obstacle).unwrap();
    screen.keys("m").settle();
    screen.lacks("no backup");
    assert_eq!(fs::read_to_string(&stored_files(&path, "txt")[0]).unwrap(), "mmmmp");
}
