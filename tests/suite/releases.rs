//! What users stored with a release opens whole. The files in `tests/fixtures/` are that release's, and are never edited.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::call::Folder;
use crate::pty::Pty;

fn stored(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/065934d").join(name))
        .unwrap()
}

#[test]
fn a_saved_file_of_each_language_gives_the_same_replies_and_is_saved_the_same_again() {
    for (name, args) in [("a.90deg", "7 1"), ("a.spin4", ""), ("a.cube", "--numeric"), ("a.kln", "000 8")] {
        let saved = stored(&format!("{name}.qt"));
        let folder = Folder::new().with(name, stored(name)).with("old.qt", &saved);
        let batch = |commands| {
            folder.call(&format!("debug --batch {name} {args} -x 'source old.qt' {commands}")).quiet()
        };
        let replies = batch("-x state -x breakpoints -x 'goto here' -x continue -x undo -x 'print step'");
        assert_eq!(replies.replace(r#","reason":"step""#, ""), stored(&format!("{name}.replies")));
        batch("-x 'save new.qt'");
        assert_eq!(fs::read_to_string(folder.path("new.qt")).unwrap(), saved);
    }
}

#[test]
fn remembered_stops_come_back() {
    let folder = Folder::new().with("a.cube", stored("a.cube"));
    let hash = Sha256::digest(folder.path("a.cube").canonicalize().unwrap().as_os_str().as_encoded_bytes());
    let name: String = hash[..16].iter().map(|byte| format!("{byte:02x}")).collect();
    folder.write(&format!("state/quarterturn/stops/{name}.cube.qt"), stored("remembered.qt"));
    let mut pty = Pty::debug(&folder, "a.cube");
    pty.sees("step 0").keys(":breakpoints\r").sees("1  break 2:2 if core == 2  (0 hits)");
    pty.sees("2  watch bits.D  (0 hits, disabled)").sees("3  catch depth  (0 hits)");
    pty.keys(":undisplay 1\r").sees("removed display 1");
}

#[test]
fn a_config_with_every_key_and_a_theme_with_every_role_are_used() {
    let folder = Folder::new()
        .with("a.cube", stored("a.cube"))
        .with("config/quarterturn/config.toml", stored("config.toml"))
        .with("config/quarterturn/themes/theme.toml", stored("theme.toml"));
    let mut pty = Pty::debug(&folder, "a.cube");
    pty.sees("alt-a step").sees("»").sees("Q quit");
    assert!(!pty.screen().contents().contains("error"), "{}", pty.screen().contents());
    assert_eq!(pty.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    pty.keys("\x1ba").sees("step 1").keys("Q").ends();
}
