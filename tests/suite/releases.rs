//! Checks that the files which users stored with an earlier release still open whole.
//!
//! Each folder of `tests/fixtures/` holds the files of one release, and is never edited. A `.replies` file holds what
//! that release answered to the commands of its test.

use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::call::Folder;

/// The folder of one release's files.
struct Fixtures(&'static str);

impl Fixtures {
    fn path(&self, name: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(self.0).join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Creates a folder with copies of the files `names`.
    fn folder_with(&self, names: &[&str]) -> Folder {
        let folder = Folder::new();
        for name in names {
            folder.write(name, self.read(name));
        }
        folder
    }

    /// Copies each file of the fixture folder `from` into the subfolder `to` of `folder`.
    fn copy_files(&self, from: &str, folder: &Folder, to: &str) {
        for entry in self.path(from).read_dir().unwrap() {
            let entry = entry.unwrap();
            folder.write(&format!("{to}/{}", entry.file_name().display()), fs::read(entry.path()).unwrap());
        }
    }

    /// Creates a folder with `program`, in which the release's config and theme are the user's.
    fn folder_with_settings(&self, program: &str) -> Folder {
        self.folder_with(&[program])
            .with("config/quarterturn/config.toml", self.read("config.toml"))
            .with("config/quarterturn/themes/theme.toml", self.read("theme.toml"))
    }
}

/// Returns the name under which the releases store the state of `program`: a hash of its path, and its language.
fn state_name(folder: &Folder, program: &str, language: &str) -> String {
    let path = folder.path(program).canonicalize().unwrap();
    let hash = Sha256::digest(path.as_os_str().as_encoded_bytes());
    let digits: String = hash[..16].iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{digits}.{language}")
}

mod release_065934d {
    use super::{Fixtures, state_name};
    use crate::pty::Pty;

    const FIXTURES: Fixtures = Fixtures("065934d");

    #[test]
    fn a_saved_file_of_each_language_gives_the_same_replies_and_is_saved_the_same_again() {
        for (name, args) in [("a.90deg", "7 1"), ("a.spin4", ""), ("a.cube", "--numeric"), ("a.kln", "000 8")]
        {
            let saved = FIXTURES.read(&format!("{name}.qt"));
            let folder = FIXTURES.folder_with(&[name]).with("old.qt", &saved);
            let batch = |commands| {
                folder.call(&format!("debug --batch {name} {args} -x 'source old.qt' {commands}")).quiet()
            };
            let replies = batch("-x state -x breakpoints -x 'goto here' -x continue -x undo -x 'print step'");
            // This release's `state` had no `reason`.
            assert_eq!(replies.replace(r#","reason":"step""#, ""), FIXTURES.read(&format!("{name}.replies")));
            batch("-x 'save new.qt'");
            assert_eq!(folder.read("new.qt"), saved);
        }
    }

    #[test]
    fn remembered_stops_come_back() {
        let folder = FIXTURES.folder_with(&["a.cube"]);
        let name = state_name(&folder, "a.cube", "cube");
        folder.write(&format!("state/quarterturn/stops/{name}.qt"), FIXTURES.read("remembered.qt"));
        let mut pty = Pty::debug(&folder, "a.cube");
        pty.sees("step 0").keys(":breakpoints\r").sees("1  break 2:2 if core == 2  (0 hits)");
        pty.sees("2  watch bits.D  (0 hits, disabled)").sees("3  catch depth  (0 hits)");
        pty.keys(":undisplay 1\r").sees("removed display 1");
    }

    #[test]
    fn a_config_with_every_key_and_a_theme_with_every_role_are_used() {
        let folder = FIXTURES.folder_with_settings("a.cube");
        let mut pty = Pty::debug(&folder, "a.cube");
        pty.sees("alt-a step").sees("»").sees("Q quit");
        assert!(!pty.screen().contents().contains("error"), "{}", pty.screen().contents());
        assert_eq!(pty.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        pty.keys("\x1ba").sees("step 1").keys("Q").ends();
    }
}

/// This release's `state/` is laid out like the user's state folder. But where the release named an entry with
/// [`state_name`], which depends on the program's path, the fixture has the program's file name.
mod release_92ed59a {
    use std::time::{Duration, SystemTime};

    use super::{Fixtures, state_name};
    use crate::call::Folder;
    use crate::pty::{CTRL_S, ESC, Pty};

    const FIXTURES: Fixtures = Fixtures("92ed59a");

    /// Creates a folder in which `program` now has `text`, and has the stops that were set in its earlier text.
    fn folder_with_stops(program: &str, language: &str, text: &str) -> Folder {
        let folder = Folder::new().with(program, text);
        let name = state_name(&folder, program, language);
        let stops = FIXTURES.read(&format!("state/stops/{program}.qt"));
        folder.write(&format!("state/quarterturn/stops/{name}.qt"), stops);
        FIXTURES.copy_files(
            &format!("state/texts/{program}"),
            &folder,
            &format!("state/quarterturn/texts/{name}"),
        );
        folder
    }

    #[test]
    fn every_kept_case_passes() {
        for (program, count) in
            [("odd.kln", "3 of 3 cases"), ("down.spin4", "2 of 2 cases"), ("double.90deg", "1 of 1 case")]
        {
            let cases = format!("{program}.cases.toml");
            let folder = FIXTURES.folder_with(&[program, &cases]);
            assert_eq!(folder.call(&format!("test {program}")).quiet(), format!("{cases}: {count} passed\n"));
        }
    }

    #[test]
    fn keep_recognises_the_kept_cases_and_appends_after_them() {
        let folder = FIXTURES.folder_with(&["odd.kln", "odd.kln.cases.toml"]);
        let old_cases = FIXTURES.read("odd.kln.cases.toml");
        assert!(folder.call("--batch odd.kln 000 100 -A -x keep").quiet().starts_with("kept already"));
        assert_eq!(folder.read("odd.kln.cases.toml"), old_cases);
        assert!(folder.call("--batch odd.kln 000 5 -x keep").quiet().ends_with("has 4 cases\n"));
        assert!(folder.read("odd.kln.cases.toml").starts_with(&old_cases));
    }

    #[test]
    fn a_saved_file_with_args_gives_the_same_replies_and_is_saved_the_same_again() {
        let folder = FIXTURES.folder_with(&["odd.kln", "odd.kln.qt"]);
        let batch = |commands| {
            folder.call(&format!("--batch odd.kln 000 4 -x 'source odd.kln.qt' {commands}")).quiet()
        };
        let replies =
            batch("-x state -x breakpoints -x 'goto doubled' -x undo -x continue -x continue -x output");
        assert_eq!(replies, FIXTURES.read("odd.kln.replies"));
        batch("-x 'save new.qt'");
        assert_eq!(folder.read("new.qt"), FIXTURES.read("odd.kln.qt"));
    }

    #[test]
    fn remembered_breakpoints_follow_their_instructions_through_a_later_edit() {
        // The breakpoints were set at 4:5 and 5:5. Both move down a line, and the first also moves right.
        let edited = FIXTURES.read("down.spin4").replace("{\n  x", "\n{\n     x");
        let folder = folder_with_stops("down.spin4", "spin4", &edited);
        let mut pty = Pty::debug(&folder, "down.spin4 3");
        pty.sees("step 0").sees("x * 10").keys(":breakpoints\r");
        pty.sees("1  break 5:8 if x == 2  (0 hits)").sees("2  break 6:5  (0 hits, disabled)");
        pty.sees("3  watch y  (0 hits)");
        pty.keys(":delete 3\r:continue\r").sees("step 9 · breakpoint 1 hit");
        pty.keys(":undisplay 1\r").sees("removed display 1");
    }

    #[test]
    fn remembered_breakpoints_in_a_grid_and_its_padding_follow_an_inserted_row() {
        // The breakpoints were set at 3:3 and 2:4, which lies beyond the end of its line.
        let edited = FIXTURES.read("odd.kln").replace("..1\n", "...\n..1\n");
        let folder = folder_with_stops("odd.kln", "klein", &edited);
        let mut pty = Pty::debug(&folder, "odd.kln 000 4");
        pty.sees("step 0")
            .keys(":breakpoints\r")
            .sees("1  break 4:3  (0 hits)")
            .sees("2  break 3:4  (0 hits)");
        pty.keys(":continue\r").sees("step 5 · breakpoint 1 hit");
    }

    #[test]
    fn the_prompt_recalls_every_command_and_appends_to_the_history() {
        const UP: &str = "\x1b[A";
        const HISTORY: &str = "state/quarterturn/history/commands";
        let history = FIXTURES.read("state/history/commands");
        let folder = FIXTURES.folder_with(&["down.spin4"]).with(HISTORY, &history);
        let mut pty = Pty::debug(&folder, "down.spin4 3");
        pty.sees("step 0").keys(":");
        for command in history.lines().rev() {
            pty.keys(UP).sees(&format!(":{command}"));
        }
        pty.keys("\r").sees("breakpoint 1: 4:5 if x == 2").keys("q").ends();
        assert_eq!(folder.read(HISTORY), history + "break 4:5 if x == 2\n");
    }

    #[test]
    fn the_unsaved_text_of_a_file_is_recovered_exactly() {
        let folder = FIXTURES.folder_with(&["double.90deg"]);
        let name = state_name(&folder, "double.90deg", "90deg");
        FIXTURES.copy_files(
            "state/unsaved/double.90deg",
            &folder,
            &format!("state/quarterturn/unsaved/{name}"),
        );
        let mut pty = Pty::debug(&folder, "double.90deg");
        pty.sees("Unsaved text").keys("y").sees("double.90deg · unsaved");
        assert_eq!(folder.read("double.90deg"), FIXTURES.read("double.90deg"));
        pty.keys(CTRL_S).sees("wrote 67 bytes");
        assert_eq!(
            folder.read("double.90deg"),
            "s = (20000000, 0)\n# Doublé, “twice” → 2n  \n(1, 0) (-1, 2) 0\n"
        );
    }

    #[test]
    fn the_unsaved_text_of_a_file_that_was_written_later_is_in_conflict_with_it() {
        let folder = Folder::new().with("double.90deg", "s = (3)\n(1) (2) 9");
        let name = state_name(&folder, "double.90deg", "90deg");
        FIXTURES.copy_files(
            "state/unsaved/double.90deg",
            &folder,
            &format!("state/quarterturn/unsaved/{name}"),
        );
        let file = std::fs::File::options().write(true).open(folder.path("double.90deg")).unwrap();
        file.set_modified(SystemTime::now() + Duration::from_secs(60)).unwrap();
        let mut pty = Pty::debug(&folder, "double.90deg");
        pty.sees("Unsaved text").keys("y").sees("unsaved, file changed").keys(CTRL_S).sees("Two versions");
        assert_eq!(folder.read("double.90deg"), "s = (3)\n(1) (2) 9");
    }

    #[test]
    fn the_unsaved_text_of_a_playground_is_recovered_exactly() {
        let folder = Folder::new();
        FIXTURES.copy_files(
            "state/unsaved/playground.cube",
            &folder,
            "state/quarterturn/unsaved/playground.cube",
        );
        let mut pty = Pty::debug(&folder, "--lang cube");
        pty.sees("Unsaved text").keys("y").sees("playground · unsaved");
        pty.keys(ESC).sees("q quit").keys(":write new.cube\r").sees("wrote 16 bytes");
        assert_eq!(folder.read("new.cube"), "X* U L' F D'\n=PP");
    }

    #[test]
    fn a_config_with_every_key_and_a_theme_with_every_role_are_used() {
        const MARKER_COLOR: vt100::Color = vt100::Color::Idx(199);
        let folder = FIXTURES.folder_with_settings("down.spin4");
        let mut pty = Pty::open(&folder, "TERM=xterm-256color exec \"$0\" down.spin4 3");
        pty.sees("alt-a step").sees("➤").sees("F7 help").sees("Q quit");
        let contents = pty.screen().contents();
        assert!(!contents.contains("error") && !contents.contains("warning"), "{contents}");
        assert!(pty.cells().any(|cell| cell.contents() == "➤" && cell.fgcolor() == MARKER_COLOR));
        assert_eq!(pty.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        pty.keys("\x1ba")
            .sees("step 1")
            .keys("\x1bg")
            .sees("halted")
            .keys("\x1bk")
            .sees("step 0")
            .keys("Q")
            .ends();
    }
}
