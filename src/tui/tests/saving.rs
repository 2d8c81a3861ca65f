//! Saving the text, and losing no edit.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::*;
use crate::tui::app::{App, HostRequest};
use crate::tui::settings::Settings;
use crate::tui::theme::Themes;

fn file(name: &str, bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn open_file(path: &Path) -> Offscreen {
    let settings =
        Settings { state_folder: Some(path.with_file_name("state")), ..Settings::plain(Themes::default()) };
    Offscreen::of(App::new(&Program::open(path, None, &Options::default()).unwrap(), settings), 80, 24)
}

impl Offscreen {
    fn change_file(&mut self, path: &Path, text: &str) -> &mut Self {
        fs::write(path, text).unwrap();
        self.app.file_changed();
        self.settle();
        self
    }

    fn has_quit(&self) -> bool {
        self.app.host_requests.contains(&HostRequest::Quit)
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
    assert!(fs::read(&path).unwrap() == b"p\x92" && !screen.has_quit());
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
    assert_eq!(
        (fs::read_to_string(&path).unwrap(), path.metadata().unwrap().permissions().mode() & 0o777),
        ("mp".into(), 0o750)
    );
}

#[test]
fn quitting_asks() {
    let (_folder, path) = file("a.cube", "p");
    let mut screen = open_file(&path);
    assert!(!screen.keys("im\x1bq").shows("not saved").keys("q\x1b:quit\nn").has_quit());
    assert!(screen.keys("qd").has_quit() && fs::read(&path).unwrap() == b"p");
    drop(screen);
    assert!(
        open_file(&path).lacks("Unsaved").keys("im\x1bqs").has_quit() && fs::read(&path).unwrap() == b"mp"
    );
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
    assert_eq!((screen.program(), fs::read_to_string(&path).unwrap()), ("moUU".into(), "RR".into()));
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
fn a_file_with_errors_is_what_is_edited() {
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
fn a_program_without_a_file_needs_a_name() {
    let (folder, taken) = file("taken.cube", "U");
    let (mut screen, path) = (open(Language::Cube, "p", &[]), folder.path().join("new.cube"));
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
