//! The built-in examples print what they are meant to, and the binary carries them all.

use std::fs;
use std::path::Path;

use crate::call::call;

/// Name, arguments and standard output, in the gallery's order.
const GALLERY: &[(&str, &[&str], &str)] = &[
    ("90deg/add", &[], "s = (0, 7)\n"),
    ("90deg/multiply", &[], "s = (0, 7, 0, 42, 1)\n"),
    ("90deg/spiral", &[], "s = (-6, -6, 12, 0, 0)\n"),
    ("90deg/collatz", &[], "s = (1, 0, 111, 1)\n"),
    ("90deg/power", &[], "s = (4722366482869645213696, 0, 0)\n"),
    ("spin4/square", &[], "25"),
    ("spin4/countdown", &[], "987654321"),
    ("spin4/hello", &[], "Hello, 4D!"),
    ("spin4/truth-machine", &["0"], "0"),
    ("spin4/factorial", &["5"], "120"),
    ("spin4/tour", &[], "00"),
    ("cube/hello", &[], "Hello, cube!"),
    ("cube/echo", &["Q"], "Q"),
    ("cube/stars", &["5"], "*****"),
    ("cube/block", &[], "********\n********\n********\n"),
    ("cube/reverse", &["s", "t", "a", "r"], "rats"),
    ("cube/cycle", &[], "OK"),
    ("klein/answer", &[], "42\n"),
    ("klein/hello", &["-A"], "Hello, Klein!\n"),
    ("klein/countdown", &[], "9 8 7 6 5 4 3 2 1 0\n"),
    ("klein/factorial", &["000", "25"], "15511210043330985984000000\n"),
    ("klein/doors", &[], "8\n"),
    ("klein/surfaces", &["201"], "5 8 2 6 1 4\n"),
];

const EXTENSIONS: [(&str, &str); 4] =
    [("90deg", "90deg"), ("spin4", "spin4"), ("cube", "cube"), ("klein", "kln")];

#[test]
fn every_example_prints_its_answer() {
    for &(name, args, expected) in GALLERY {
        assert_eq!(call(&format!("run example:{name} {}", args.join(" "))).quiet(), expected, "{name}");
    }
}

#[test]
fn the_binary_lists_and_prints_every_example() {
    let entries = call("examples --json").json_lines();
    let listed: Vec<&str> = entries.iter().map(|entry| entry["name"].as_str().unwrap()).collect();
    let names: Vec<&str> = GALLERY.iter().map(|row| row.0).collect();
    assert_eq!(listed, names);

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    for (language, extension) in EXTENSIONS {
        let own: Vec<&str> = names.iter().copied().filter(|name| name.starts_with(language)).collect();
        assert!(own.len() >= 5, "{language} has only {} examples", own.len());
        for name in own {
            let source = fs::read_to_string(folder.join(format!("{name}.{extension}"))).unwrap();
            assert_eq!(call(&format!("examples {name}")).quiet(), source);
        }
    }
}
