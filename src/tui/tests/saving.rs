//! Saving and reloading the text without losing an edit.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::*;
use crate::tui::app::{App, HostRequest};
use crate::tui::settings::Settings;
use crate::tui::theme::Themes;

/// Writes `bytes` to a file called `name` in a new folder, which lasts as long as the returned `TempDir`.
pub(super) fn file(name: &str, bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

/// Opens the program at `path`, with a state folder beside it.
pub(super) fn open_file(path: &Path) -> Offscreen {
    let settings =
        Settings { state_folder: Some(path.with_file_name("state")), ..Settings::plain(Themes::default()) };
    Offscreen::of(App::new(&Program::open(path, None, &Options::default()).unwrap(), settings), 80, 24)
}

impl Offscreen {
    /// Writes `text` to `path` as another program would, and tells the app.
    pub(super) fn change_file(&mut self, path: &Path, text: &str) -> &mut Self {
        fs::write(path, text).unwrap();
        self.app.file_changed();
        self.settle();
        self
    }

    fn has_quit(&self) -> bool {
        self.app.host_requests.iter().any(|request| matches!(request, HostRequest::Quit))
    }
}

#[test]
fn a_file_is_saved_as_it_was_encoded_and_only_when_asked() {
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    for (name, before, after) in [
        ("a.cube", b"\xef\xbb\xbfp\r\nm\n".to_vec(), "\u{feff}é\r\np\r\nm\n".into()),
        ("a.cube", b"p\x92\r".to_vec(), b"\xe9\rp\x92\r".to_vec()),
        ("a.cube", utf16("p\r\n"), utf16("é\r\np\r\n")),
        ("a.kln", b"123\r\n\xff@".to_vec(), b"\xe923\r\n\xff@".to_vec()),
        ("a.kln", utf16("123\n@"), utf16("é3\n@")),
    ] {
        let (_folder, path) = file(name, &before);
        let mut screen = open_file(&path);
        screen.keys("ié\n").shows("unsaved");
        assert_eq!(fs::read(&path).unwrap(), before);
        screen.ctrl('s').shows("wrote ").lacks("unsaved");
        assert_eq!(fs::read(&path).unwrap(), after);
    }
}

#[test]
fn a_write_that_fails_leaves_the_file_and_the_text() {
    let (_folder, path) = file("a.cube", b"p\x92");
    let mut screen = open_file(&path);
    screen
        .keys("im漢")
        .ctrl('s')
        .shows("windows-1252, which cannot hold `漢")
        .shows("(U+6F22)")
        .shows("unsaved");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    screen.ctrl('z').keys("\x1bqs").shows("read-only").shows("unsaved").shows("mp’");
    assert_eq!(fs::read(&path).unwrap(), b"p\x92");
    assert!(!screen.has_quit());
}

#[cfg(unix)]
#[test]
fn saving_goes_through_a_link_and_keeps_the_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = file("a.cube", "p");
    let link = folder.path().join("link.cube");
    symlink(&path, &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o750)).unwrap();
    open_file(&link).keys("im\x1b:write\n");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&path).unwrap(), "mp");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o750);
}

#[test]
fn quitting_asks_about_unsaved_edits() {
    let (_folder, path) = file("a.cube", "p");
    let mut screen = open_file(&path);
    assert!(!screen.keys("im\x1bq").shows("not saved").keys("q\x1b:quit\nn").has_quit());
    assert!(screen.keys("qd").has_quit());
    assert_eq!(fs::read(&path).unwrap(), b"p");
    drop(screen);
    assert!(open_file(&path).lacks("Unsaved").keys("im\x1bqs").has_quit());
    assert_eq!(fs::read(&path).unwrap(), b"mp");
}

#[test]
fn neither_version_is_lost_without_a_choice() {
    let (_folder, path) = file("a.cube", "p");
    let mut screen = open_file(&path);
    screen
        .keys("i")
        .change_file(&path, "UU")
        .shows(" UU")
        .keys("m")
        .change_file(&path, "RR")
        .shows("unsaved, file changed");
    screen.keys("o").ctrl('s').shows("has changed on disk").keys("\x1b");
    assert_eq!(screen.program(), "moUU");
    assert_eq!(fs::read_to_string(&path).unwrap(), "RR");
    screen.keys("\x1be").shows("save them first").keys(":reload\nn").shows("moUU").ctrl('s').keys("o");
    assert_eq!(fs::read_to_string(&path).unwrap(), "moUU");
    screen.keys("iF").change_file(&path, "LL").ctrl('s').keys("l").lacks("unsaved").shows(" LL");
    fs::write(path.with_file_name("again"), "reload").unwrap();
    screen
        .keys("B\x1b")
        .change_file(&path, "DD")
        .command(&format!("source {}", path.with_file_name("again").display()));
    assert_eq!(screen.program(), "LLB");
}

#[test]
fn the_editor_shows_a_file_with_errors_rather_than_the_running_text() {
    let (_folder, path) = file("a.cube", "p");
    open_file(&path)
        .change_file(&path, "(m")
        .shows("file has errors")
        .keys("i")
        .press(KeyCode::End)
        .keys(")")
        .shows("(m)")
        .lacks("errors");
}

#[test]
fn a_conflict_outlasts_undoing_and_redoing_the_edits() {
    let (_folder, path) = file("a.cube", "p");
    let mut screen = open_file(&path);
    screen.keys("im").change_file(&path, "RR").shows("unsaved, file changed");
    screen.ctrl('z').lacks("unsaved");
    screen.ctrl('y').shows("unsaved, file changed");
}

#[test]
fn undoing_all_edits_in_a_conflict_loads_the_file_and_redoing_them_asks_before_saving() {
    let (_folder, path) = file("a.cube", "p\r\np\n");
    let mut screen = open_file(&path);
    screen.keys("imU").change_file(&path, "RR").ctrl('z').shows("unsaved, file changed");
    assert_eq!(screen.ctrl('z').shows(" RR").program(), "RR");
    assert_eq!(screen.ctrl('y').ctrl('y').program(), "mUp\r\np\n");
    screen.ctrl('s').shows("has changed on disk").keys("\x1b");
    assert_eq!(fs::read_to_string(&path).unwrap(), "RR");

    // A new edit of the loaded file is in conflict with nothing.
    screen.ctrl('z').ctrl('z').keys("F").lacks("file changed").ctrl('s');
    assert_eq!(fs::read_to_string(&path).unwrap(), "FRR");
}

#[test]
fn a_conflict_ends_when_the_file_changes_back() {
    let (_folder, path) = file("a.cube", "p");
    let mut screen = open_file(&path);
    screen.keys("im").change_file(&path, "RR").shows("unsaved, file changed");
    screen.change_file(&path, "p").shows("unsaved").lacks("file changed");
}

#[test]
fn a_file_with_errors_still_has_them_after_a_conflict() {
    let (_folder, path) = file("a.cube", "p");
    let mut screen = open_file(&path);
    screen.change_file(&path, "(m").keys("iU").change_file(&path, "((").shows("unsaved, file changed");
    screen.ctrl('s').keys("o").shows("file has errors").lacks("unsaved");
}

#[test]
fn a_program_without_a_file_needs_a_name() {
    let (folder, taken) = file("taken.cube", "U");
    let path = folder.path().join("new.cube");
    let mut screen = open(Language::Cube, "p", &[]);
    screen
        .keys("i(")
        .ctrl('s')
        .shows(":write")
        .keys(&format!("{}\n", taken.display()))
        .shows("exists already")
        .keys("w");
    screen.keys(&format!("{}\n", path.display())).shows("new.cube · CUBE").keys(")").ctrl('s');
    assert_eq!([taken, path].map(|path| fs::read_to_string(path).unwrap()), ["U", "()p"]);
}

#[test]
fn text_that_a_panic_left_unsaved_is_offered_until_it_is_saved_or_discarded() {
    let (_folder, path) = file("a.cube", "p\r\nm");
    let crash = |keys: &'static str| {
        let crashing = std::panic::catch_unwind(|| {
            let mut screen = open_file(&path);
            screen.keys(keys);
            std::panic::resume_unwind(Box::new(()))
        });
        assert!(crashing.is_err());
    };
    crash("iU");
    open_file(&path).shows("Unsaved text").keys("n").lacks("unsaved");
    crash("yiR");
    open_file(&path).keys("y").shows("RUp").shows("· unsaved").ctrl('s');
    assert_eq!(fs::read_to_string(&path).unwrap(), "RUp\r\nm");
    crash("iF");
    open_file(&path).keys("d");
    open_file(&path).lacks("Unsaved");
}
