//! `save`, `source` and `reload`.

use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use tempfile::TempDir;

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::{Options, Program};
use crate::testing::programs::any_case;
use crate::testing::seeded;

/// Writes a file into a new folder. Returns the folder, which is deleted when dropped, and the path of the file.
fn temp_file(name: &str, bytes: impl AsRef<[u8]>) -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    (folder, path.display().to_string())
}

/// Returns the replies to a series of commands that between them reveal every part of the session.
fn probe_session(debugger: &mut Debugger) -> Vec<String> {
    let commands = [
        "state",
        "breakpoints",
        "watch step",
        "display step",
        "delete",
        "goto 300",
        "state",
        "goto m",
        "undo",
        "state",
    ];
    let mut replies =
        commands.map(|command| debugger.execute(command).unwrap_or_else(|error| error.to_string()));
    // The reason in the first state may differ, since a restored run always got to its step by `goto`.
    let first_state = &mut replies[0];
    if let Some(reason_start) = first_state.find(r#","reason":"#) {
        first_state.truncate(reason_start);
    }
    replies.into()
}

#[test]
fn a_saved_session_comes_back_exactly() {
    // `#` stands for a number of the state, and `CHANGE` for a command that changes the state.
    let command = "step [0-9]{1,2}|back [0-9]|watch #|display #|break if # > 2|delete 1|undisplay 1|disable 2|\
                   ignore 2 3|continue|mark m|input [0-9\"\\\\é ]{0,3}|CHANGE|CHANGE|topology 110";
    seeded(200, (any_case(), vec((command, any::<prop::sample::Index>()), 1..16)), |(mut case, commands)| {
        case.options.max_steps = Some(300);
        let mut original = Debugger::new(&case.program());
        for (template, choice) in commands {
            let number = choice.get::<&str>(case.numbers());
            let change = choice.get(case.changes()).replace('#', "2");
            // Many of the random commands fail, which does not matter here.
            let _ = original.execute(&template.replace('#', number).replace("CHANGE", &change));
        }
        let (_folder, path) = temp_file("bug report é.qt", "");
        run(&mut original, &format!("save {path}"));

        let mut restored = Debugger::new(&case.program());
        run(&mut restored, &format!("watch step; step 3; source \"{path}\""));
        assert_eq!(probe_session(&mut restored), probe_session(&mut original));
    });
}

/// Format 1 as it was released. This text must never be edited: later versions have to read it.
const FORMAT_1: &str = r#"format 1
program {"language":"spin4","sha256":"HASH","args":["4"],"flags":[]}
reset
feed "a\xff\"\n"
next-id stop 2
break 1:5 if top == 4
hits 2 1
watch stack
disable 3
ignore 3 2
next-id stop 5
display x + 1
mark here 1
goto 1
set x = 9
goto 2
exec (+0>)
goto 3
"#;

#[test]
fn format_1_is_read_whole_in_any_encoding() {
    let text = FORMAT_1.replace("HASH", &saved::sha256(b"[,n][,c][,c]x"));
    let utf16: Vec<u8> =
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let hand_edited = format!(
        "\n# a note\n{}",
        text.replace("top == 4", "top == 4\u{a0}").replace("feed \"a", "feed “a").trim_end()
    );
    for bytes in [text.as_bytes(), &utf16, hand_edited.as_bytes()] {
        let (_folder, path) = temp_file("a.qt", bytes);
        let mut debugger = open(Spin4, "[,n][,c][,c]x", &["4"]);
        assert_eq!(
            run(&mut debugger, &format!("source {path}")),
            "step 3: next is `x` at 1:13\ndisplay 1: x + 1 = 11"
        );
        assert_eq!(run(&mut debugger, "print stack"), "[4, 97, 255]");
        assert_eq!(saved::whole_session(debugger.core.session()), text);
    }
}

#[test]
fn a_mismatch_is_reported() {
    let (_folder, path) = temp_file("a.qt", "");
    run(&mut open(Klein, "1@", &["000", "5"]), &format!("step; save {path}"));
    let source = |text, args: &[&str]| run(&mut open(Klein, text, args), &format!("source {path}"));
    assert!(!source("1@", &["000", "5"]).contains("mismatch"));
    assert!(source("2@", &["000", "5"]).contains("mismatch with the saved run: the source has changed"));
    assert!(
        source("1@", &["000", "6"]).contains("the arguments were [\"000\", \"5\"] and are [\"000\", \"6\"]")
    );
}

#[test]
fn a_damaged_file_is_reported_with_its_line_changes_nothing_and_is_not_overwritten() {
    for (text, expected) in [
        ("format 1\nreset\nstep\nbrak 1\n", "a.qt:4:1"),
        ("format 2\n", "format 2"),
        ("step\n\u{7}?\n", "a.qt:2:1"),
    ] {
        let (_folder, path) = temp_file("a.qt", text);
        let mut debugger = open(Cube, "pppp", &[]);
        run(&mut debugger, "watch core; step 2; set core = 9");
        let before = saved::whole_session(debugger.core.session());
        let error = debugger.execute(&format!("source {path}")).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
        assert_eq!(saved::whole_session(debugger.core.session()), before);
        assert!(debugger.execute(&format!("save {path}")).unwrap_err().message().contains("left alone"));
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

#[test]
fn a_file_that_sources_itself_is_refused() {
    let (_folder, path) = temp_file("a.qt", "");
    fs::write(&path, format!("step\nsource {path}\n")).unwrap();
    let mut debugger = open(Cube, "pppp", &[]);
    assert!(debugger.execute(&format!("source {path}")).unwrap_err().message().contains("sources itself"));
    assert_eq!(debugger.steps(), 0);
}

#[test]
fn reload_keeps_the_step_the_input_and_the_stops_on_their_lines() {
    let (_folder, path) = temp_file("a.cube", "I\n!\nm\nm\n");
    let mut debugger = Debugger::new(&Program::open(&path, None, &Options::default()).unwrap());
    run(&mut debugger, "input a; break 2; break 4; step 3");

    // Nothing is lost if an editor empties the file before it writes the new text.
    fs::write(&path, "").unwrap();
    run(&mut debugger, "reload");
    fs::write(&path, "I\n!\nm\nm\n").unwrap();
    run(&mut debugger, "reload");
    fs::write(&path, "\nI\n!\np\nm\n").unwrap();
    assert_eq!(run(&mut debugger, "reload; print [step, core]"), "[3, 98]");
    assert_eq!(run(&mut debugger, "breakpoints"), "1  break 3:1  (0 hits)\n2  break 5:1  (0 hits)");

    fs::write(&path, "(").unwrap();
    assert!(debugger.execute("reload").unwrap_err().message().contains("never closed"));
    assert_eq!(run(&mut debugger, "continue; print core"), "97");
}

#[test]
fn a_breakpoint_stays_on_its_instruction_through_any_edit() {
    for (name, old_text, position, new_text, expected) in [
        ("a.cube", "ppRmm", "1:3", "UUppRmm", "1:5  (0 hits)"),
        ("a.cube", "pp R' mm", "1:4", "é p\np  R'\nm", "2:4  (0 hits)"),
        ("a.cube", "p3Xm", "1:2", "UpXm", "1:3  (0 hits)"),
        ("a.cube", "ppRmm", "1:3", "ppmm", "1:3  (0 hits, no instruction there)"),
        ("a.spin4", "x (+012>) y", "1:6", "[y] x (+30 12>) y", "1:12  (0 hits)"),
        (
            "a.90deg",
            "s = (1) (1) (-1) 0 (2) (3) 1",
            "1:20",
            "s = (100) (1) (-1) 0 (2) (3) 1",
            "1:22  (0 hits)",
        ),
        ("a.kln", "\n1\\\n.2\n.@", "2:2", "\n1\\\n..\n.2\n.@", "3:2  (0 hits)"),
        ("a.kln", "12@", "1:2", "\n\n  312@", "1:3  (0 hits)"),
        ("a.kln", "é1@", "1:3", "éé1@", "1:5  (0 hits)"),
        ("a.kln", "1234\\\n\n@", "2:5", "1234\\\n>\n\n@", "3:5  (0 hits)"),
        ("a.kln", "1234\\", "3:5", "..\n1234\\", "4:5  (0 hits)"),
    ] {
        let (_folder, path) = temp_file(name, old_text);
        let mut debugger = Debugger::new(&Program::open(&path, None, &Options::default()).unwrap());
        run(&mut debugger, &format!("break {position}"));
        for (text, expected) in [(new_text, expected), (old_text, &format!("{position}  (0 hits)"))] {
            fs::write(&path, text).unwrap();
            assert_eq!(run(&mut debugger, "reload; breakpoints"), format!("1  break {expected}"), "{text:?}");
        }
    }
}

#[test]
fn a_reload_at_the_end_goes_to_the_new_end_and_names_follow_their_components() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.90deg");
    let saved_path = folder.path().join("saved");
    let write = |text: &str| fs::write(&path, text).unwrap();
    write("s = (m: 2, n: 0)\n(1, 0) (-1, 1) 0");
    let mut debugger = Debugger::new(&Program::open(&path, None, &Options::default()).unwrap());
    run(&mut debugger, &format!("display n; continue; break 2; watch m; save {}", saved_path.display()));
    write("s = (n: 0, m: 5)\n(0, 1) (2, -1) 0");
    assert_eq!(run(&mut debugger, "reload"), "step 6: halted, reloaded\ndisplay 1: n = 10");
    write("s = (0, m: 9)\n(0, 1) (2, -1) 0");
    assert!(run(&mut debugger, "back; reload").starts_with("step 5: reloaded"));
    assert!(run(&mut debugger, &format!("source {}", saved_path.display())).ends_with("display 1: n = none"));
}

#[test]
fn an_unknown_name_is_allowed_only_in_a_saved_file_for_a_program_that_defines_names() {
    let source = |language, program, commands: &str| {
        let (_folder, path) = temp_file("a.qt", commands);
        open(language, program, &[]).execute(&format!("source {path}"))
    };
    let reply = source(Ninety, "s = (m: 1)", "format 1\ndisplay n\n").unwrap();
    assert!(reply.ends_with("display 1: n = none"), "{reply}");

    for (language, program, commands, expected) in [
        (Ninety, "s = (m: 1)", "display n\n", "unknown name `n`"),
        (Ninety, "s = (m: 1)", "format 1\ndisplay m +\n", "expected a value here"),
        (Cube, "p", "format 1\ndisplay n\n", "unknown name `n`"),
    ] {
        assert_eq!(source(language, program, commands).unwrap_err().message(), expected);
    }
}
