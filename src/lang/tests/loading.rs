//! Load errors, load warnings, file forms and detection.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::lang::Language::{self, Cube, Klein, Ninety, Spin4};
use crate::lang::{Options, Program};
use crate::source::Diagnostic;
use crate::testing::programs::any_case;
use crate::testing::seeded;
use crate::{Run, Status};

/// Returns `LINE:COLUMN message`.
fn summary(diagnostic: &Diagnostic) -> String {
    let (line, column) = diagnostic.line_and_column().unwrap();
    format!("{line}:{column} {}", diagnostic.message())
}

/// Writes `bytes` to a temporary file called `name`, and opens it without naming a language.
fn open(name: &str, bytes: &[u8]) -> Result<Program, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    Program::open(folder.path().join(name), None, &Options::default())
}

fn output(program: &Program) -> String {
    let mut run = Run::new(program);
    assert_eq!(run.finish(), Status::Halted);
    String::from_utf8_lossy(run.output()).into_owned()
}

#[test]
fn each_load_error_is_at_its_place() {
    for (language, text, expected) in [
        (Ninety, "", "1:1 expected `s`, found the end of the file"),
        (Ninety, "s = ()", "1:5 the starting vector is empty"),
        (Ninety, "s = (1, 2)\n(1, 0) (1) 0", "2:8 expected 2 numbers, found 1"),
        (Ninety, "s = (1)\n(1) (1)\n(1) (1) 0", "3:1 expected a target, found `(`"),
        (Ninety, "s = (1; 2)", "1:7 expected `,` or `)`, found `;`"),
        (Ninety, "s = (1.5)", "1:6 this is not an integer that can be read"),
        (Ninety, "vm.run([1n], [1n, 2n])", "1:14 expected a multiple of 3 numbers in the code, found 2"),
        (Ninety, "vm.run(s, [])", "1:8 `run` must be given two literal arrays: expected `[`, found `s`"),
        (
            Ninety,
            "vm.run([1], [].concat(c))",
            "1:15 `run` must be given two literal arrays: expected `,`, found `.`",
        ),
        (Ninety, "// x\n'vm.run([1], [])'", "1:1 there is no call of `run`"),
        (Spin4, "x\n\t漢", "2:2 unexpected `漢`"),
        (Spin4, "x \"open", "1:3 this comment is never closed"),
        (Spin4, "x(+0>", "1:2 this `(` is never closed"),
        (Spin4, "(0>)", "1:2 unexpected `0`"),
        (Spin4, "(+6>)", "1:3 unexpected `6`"),
        (Spin4, "(+0>12)", "1:5 these planes have no direction"),
        (Spin4, "_", "1:1 unexpected `_`"),
        (Spin4, "[xyx]", "1:4 unexpected `x`"),
        (Spin4, "[.x]", "1:3 unexpected `x`"),
        (Spin4, "{{x?x}", "1:1 this `{` is never closed"),
        (Spin4, "x?x}", "1:2 this loop end has no `{`"),
        (Spin4, "{x}", "1:3 unexpected `}`"),
        (Cube, "p(\n(m)", "1:2 this `(` is never closed"),
        (Cube, "é()m)", "1:5 this `)` has no `(`"),
    ] {
        assert_eq!(summary(&Program::parse(language, text, &Options::default()).unwrap_err()), expected);
    }
}

#[test]
fn each_load_warning_is_at_its_place() {
    for (language, text, expected) in [
        (Cube, "U2", "1:2 this digit limits nothing"),
        (Cube, "7*", "1:1 this digit limits nothing"),
        (Cube, "U''", "1:3 this `'` follows no twist"),
        (Cube, "p1X", "1:2 `X` does nothing"),
        (Cube, "2X", "1:1 `X` does nothing"),
        (Klein, "\n  1@", "2:3 stripped leading white space"),
        (Klein, "12", "1:1 the grid has no `@`"),
        (Klein, "1\r@", "1:2 the file has CRs and no LF"),
    ] {
        let program = Program::parse(language, text, &Options::default()).unwrap();
        let warnings: Vec<_> = program.warnings().map(summary).collect();
        assert!(warnings.len() == 1 && warnings[0].starts_with(expected), "{text:?}: {warnings:?}");
    }
}

#[test]
fn the_javascript_form_is_read_as_data() {
    let script = "const vm = require('./x.run(');\n/* vm.run([9n], []) */\nvm . run( // s\n[2n, 0x0n,],\n[1n,0n, - 1n,/*b*/2, 0n,], false);";
    assert_eq!(output(&open("a.JS", script.as_bytes()).unwrap()), "s = (0, 4)\n");
}

#[test]
fn with_an_unknown_extension_the_text_decides_the_language_or_the_error_asks_for_it() {
    let language = |text: &str| open("a.txt", text.as_bytes()).map(|program| program.language());
    assert_eq!(
        [language("# a\ns = (1)"), language("m.run([1], [])"), language("\"a\" xy")],
        [Ninety, Ninety, Spin4].map(Ok)
    );
    for (text, guess, position) in
        [("s = (1)\n(1) (1, 2) 0", "90deg", (2, 5)), ("xy\n(+9>)", "Spin4", (2, 3))]
    {
        let error = language(text).unwrap_err();
        assert!(
            error.message().contains(&format!("read as {guess}")) && error.to_string().contains("--lang"),
            "{error}"
        );
        assert_eq!(error.line_and_column(), Some(position));
    }
}

#[test]
fn klein_keeps_its_bytes_and_takes_its_topology_from_the_name() {
    let output_of = |bytes: &[u8]| output(&open("a.kln", bytes).unwrap());
    assert_eq!(output_of(b"\xef\xbb\xbf\"\xe9\t\0\r\"@"), "233 9 0 13\n");
    assert_eq!(output_of(b"\xff\xfe\"\0\xe9\0\"\0@\0"), "195 169\n");
    // The row is read leftward from its padding: a CR is a cell unless every LF has one.
    assert_eq!(output_of(b"<@\"\r\n.....\r\n"), "64 60 46 46\n");
    assert_eq!(output_of(b"<@\"\r\n.....\n"), "64 60 46 13\n");
    let crosses_north_edge = b"/.@\n...\n@.2";
    assert_eq!(output(&open("a.kln", crosses_north_edge).unwrap()), "\n");
    assert_eq!(output(&open("a.001.kln", crosses_north_edge).unwrap()), "2\n");
}

#[test]
fn arbitrary_bytes_never_make_loading_or_running_panic() {
    let corrupted = (any_case(), any::<prop::sample::Index>(), vec(any::<u8>(), 0..4)).prop_map(
        |(case, position, noise)| {
            let mut bytes = case.text.into_bytes();
            let offset = position.index(bytes.len());
            bytes.splice(offset..=offset, noise);
            bytes
        },
    );
    let javascript =
        "m\\.run\\((\\[[-0-9n, x/*]{0,12}\\]?,?){0,3}[)'\"`\\\\é]{0,3}".prop_map(String::into_bytes);
    seeded(1500, prop_oneof![vec(any::<u8>(), 0..40), corrupted, javascript], |bytes| {
        for language in Language::ALL {
            match Program::parse(language, &bytes, &Options { max_steps: Some(200), ..Options::default() }) {
                Ok(program) => {
                    let mut run = Run::new(&program);
                    run.finish();
                    assert!(run.steps() <= 200);
                    for diagnostic in program.warnings().cloned().chain(run.problem()) {
                        assert_no_control_characters(&diagnostic);
                    }
                }
                Err(error) => assert_no_control_characters(&error),
            }
        }
    });
}

fn assert_no_control_characters(diagnostic: &Diagnostic) {
    assert!(
        !diagnostic.to_string().contains(|character: char| character.is_control() && character != '\n'),
        "{diagnostic:?}"
    );
}

#[test]
fn ninety_components_can_be_named() {
    let load = |text: &str, args: &[&str]| Program::parse(Ninety, text, &Options::with_args(args));
    let text = "s = (m: 6, n : -7, 0, größe_2: 1)\n(1, 0, 0, 0) (-1, 1, 0, 0) 0";
    let value =
        |args, expression| Run::new(&load(text, args).unwrap()).evaluate(expression).unwrap().to_string();
    assert_eq!(value(&["n=-5", "m=17"], "[m, n, s[2], größe_2]"), "[17, -5, 0, 1]");
    assert_eq!(value(&["1", "2", "3", "4"], "m + n"), "3");
    for (text, args, message, position) in [
        ("s = (1,\n step: 2)", &[][..], "the name `step` is taken", Some((2, 2))),
        ("s = (dot: 2)", &[], "the name `dot` is taken", Some((1, 6))),
        ("s = (a: 1, a: 2)", &[], "two components have the name `a`", Some((1, 12))),
        ("s = (a: 1) (b: 1) (1) 0", &[], "expected a number", Some((1, 13))),
        ("s = (a: 1)", &["b=1"], "no component has the name `b`", None),
        ("s = (a: 1, 2)", &["a=1", "2"], "the argument `2` has no name", None),
        ("s = (a: 1)", &["a=1", "a=2"], "two arguments give `a`", None),
        ("s = (a: 1)", &["a=x"], "the argument `x` is not an integer", None),
    ] {
        let error = load(text, args).unwrap_err();
        assert!(error.message().starts_with(message) && error.line_and_column() == position, "{error}");
    }
}

#[test]
fn vectors_and_arguments_take_the_forms_that_people_type() {
    let output = |language, text: &str, args: &[&str]| {
        let program = Program::parse(language, text, &Options::with_args(args)).ok()?;
        let mut run = crate::Run::new(&program);
        run.finish();
        Some(String::from_utf8_lossy(run.output()).trim_end().to_owned())
    };
    let pour = "s = (n: 3 m: 0)\n(1 0) (-1 1) 0";
    assert_eq!(output(Language::Ninety, pour, &[]).unwrap(), "s = (0, 3)");
    assert_eq!(output(Language::Ninety, pour, &["n=1e12"]).unwrap(), "s = (0, 1000000000000)");
    assert_eq!(output(Language::Ninety, pour, &["0x10", "-1_000"]).unwrap(), "s = (0, -984)");
    assert_eq!(
        output(Language::Ninety, "s = (1e3 -2, 0x1e000 +4)", &[]).unwrap(),
        "s = (1000, -2, 122880, 4)"
    );
    assert_eq!(output(Language::Klein, "+@", &["000", "1e3", "-0x10"]).unwrap(), "984");
    for text in ["s = (1 - 2)", "s = (1-2)", "s = (1e9999)", "s = (1,, 2)", "s = (1 0\n(1 0) (0 0) 1"] {
        assert_eq!(output(Language::Ninety, text, &[]), None, "{text}");
    }
    assert_eq!(output(Language::Ninety, pour, &["n=1.5e3"]), None);
}
