//! Tests of reading programs and input in any encoding, and of the errors for what cannot be read.

use crate::call::{Folder, call};

/// The extension, text and output of one program in each language.
const PROGRAMS: [(&str, &str, &str); 4] = [
    ("90deg", "# café\ns = (2, 0)\n(1, 0) (-1, 3) 0\n", "s = (0, 6)\n"),
    ("spin4", "\"café\" (+00>) x\n[.n]\n", "2"),
    ("cube", "é X* U L' F D'\n=P\n", "H"),
    ("kln", "12\\\n..+\n..@\n", "3\n"),
];

#[test]
fn every_way_of_saving_gives_the_same_result() {
    for (extension, text, expected) in PROGRAMS {
        let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(to_bytes).collect()
        };
        let typographic = text.replace("\"café\"", "“café”").replace('\'', "’").replace(' ', "\u{a0}");
        let mut variants: Vec<Vec<u8>> = vec![
            format!("\u{feff}{text}").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            encoding_rs::WINDOWS_1252.encode(&typographic).0.into(),
            typographic.into(),
            text.replace('\n', "\r\n").into(),
            text.trim_end().into(),
            format!("{text}\n\n").into(),
        ];
        // In a Klein grid, an empty line between two rows is a row too.
        if extension != "kln" {
            variants.push(format!("\n{}", text.replace('\n', "\n\n")).into());
        }
        for bytes in variants {
            let name = format!("mes œuvres/un été.{}", extension.to_uppercase());
            assert_eq!(
                Folder::new().with(&name, &bytes).call(&format!("run '{name}'")).quiet(),
                expected,
                "{bytes:?}"
            );
        }
    }
}

#[test]
fn crlf_in_the_input_is_lf() {
    let outcome = Folder::new().feed("run --lang spin4 -e '[,n][.n][,c][,c][.n]'", "5\r\na\r\n");
    assert_eq!(outcome.quiet(), "510");
    assert_eq!(Folder::new().feed("run --lang cube -e II", "a\r\nb").quiet(), "");
}

#[test]
fn each_unreadable_file_and_foreign_flag_names_its_cause() {
    let folder = Folder::new().with("dir.cube/a", "").with("image.cube", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    folder.call("run nothing.cube").fails(2, "cannot read nothing.cube");
    folder.call("run dir.cube").fails(2, "dir.cube is a folder");
    folder.call("run image.cube").fails(2, "binary file");
    call("run example:cube/hello --wrap").fails(2, "--wrap is a flag of 90deg");
    call("run example:90deg/add -c").fails(2, "-c is a flag of Klein");
}

#[test]
fn control_characters_never_reach_the_terminal_from_a_message() {
    let lines = [
        "run '\x1b[2J.cube'",
        "run --lang spin4 -e '\x1b]0;x\x07'",
        "run --\x1b[2J",
        "run --lang spin4 -e [,n] '\x1b[2J'",
        "debug --batch example:cube/hello -x '\u{9b}2J'",
    ];
    for outcome in lines.map(call) {
        assert!(outcome.code != 0 && !outcome.stderr.contains(['\x1b', '\x07', '\u{9b}']), "{outcome:?}");
    }
}
