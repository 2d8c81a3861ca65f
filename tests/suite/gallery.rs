//! Checks that the binary contains every built-in example, and that each prints the expected output.

use std::fs;
use std::path::Path;

use crate::call::call;

struct Example {
    name: &'static str,
    args: &'static [&'static str],
    output: &'static str,
}

/// Every example, in the order in which `quarterturn examples` lists them.
const GALLERY: &[Example] = &[
    Example { name: "90deg/add", args: &[], output: "s = (0, 7)\n" },
    Example { name: "90deg/multiply", args: &[], output: "s = (0, 7, 0, 42, 1)\n" },
    Example { name: "90deg/spiral", args: &[], output: "s = (-6, -6, 12, 0, 0)\n" },
    Example { name: "90deg/collatz", args: &[], output: "s = (1, 0, 111, 1)\n" },
    Example { name: "90deg/power", args: &[], output: "s = (4722366482869645213696, 0, 0)\n" },
    Example { name: "spin4/square", args: &[], output: "25" },
    Example { name: "spin4/countdown", args: &[], output: "987654321" },
    Example { name: "spin4/hello", args: &[], output: "Hello, 4D!" },
    Example { name: "spin4/truth-machine", args: &["0"], output: "0" },
    Example { name: "spin4/factorial", args: &["5"], output: "120" },
    Example { name: "spin4/tour", args: &[], output: "00" },
    Example { name: "cube/hello", args: &[], output: "Hello, cube!" },
    Example { name: "cube/echo", args: &["Q"], output: "Q" },
    Example { name: "cube/stars", args: &["5"], output: "*****" },
    Example { name: "cube/block", args: &[], output: "********\n********\n********\n" },
    Example { name: "cube/reverse", args: &["s", "t", "a", "r"], output: "rats" },
    Example { name: "cube/cycle", args: &[], output: "OK" },
    Example { name: "klein/answer", args: &[], output: "42\n" },
    Example { name: "klein/hello", args: &["-A"], output: "Hello, Klein!\n" },
    Example { name: "klein/countdown", args: &[], output: "9 8 7 6 5 4 3 2 1 0\n" },
    Example { name: "klein/factorial", args: &["000", "25"], output: "15511210043330985984000000\n" },
    Example { name: "klein/doors", args: &[], output: "8\n" },
    Example { name: "klein/surfaces", args: &["201"], output: "5 8 2 6 1 4\n" },
];

/// The folder of each language's examples, with the extension of their files.
const EXTENSIONS: [(&str, &str); 4] =
    [("90deg", "90deg"), ("spin4", "spin4"), ("cube", "cube"), ("klein", "kln")];

#[test]
fn every_example_prints_its_answer() {
    for &Example { name, args, output } in GALLERY {
        assert_eq!(call(&format!("run example:{name} {}", args.join(" "))).quiet(), output, "{name}");
    }
}

#[test]
fn the_binary_lists_and_prints_every_example() {
    let entries = call("examples --json").json_lines();
    let listed: Vec<&str> = entries.iter().map(|entry| entry["name"].as_str().unwrap()).collect();
    let names: Vec<&str> = GALLERY.iter().map(|example| example.name).collect();
    assert_eq!(listed, names);

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    for (language, extension) in EXTENSIONS {
        let in_language: Vec<&str> =
            names.iter().copied().filter(|name| name.starts_with(language)).collect();
        assert!(in_language.len() >= 5, "{language} has only {} examples", in_language.len());
        for name in in_language {
            let source = fs::read_to_string(folder.join(format!("{name}.{extension}"))).unwrap();
            assert_eq!(call(&format!("examples {name}")).quiet(), source);
        }
    }
}
