//! The languages' rules that the conformance cases in `tests/conformance/` do not cover.

use crate::lang::Language::{self, Cube, Klein, Ninety, Spin4};
use crate::lang::{Options, Program};
use crate::machine::{Blocked, Io, Status};
use crate::testing::programs::Case;
use crate::{Debugger, Run};

fn finish(language: Language, text: &str, options: &Options) -> Run {
    let mut run = Run::new(&Program::parse(language, text, options).unwrap());
    run.finish();
    run
}

/// Runs a program to its end, and evaluates `expression` on the final state.
fn value(language: Language, text: &str, args: &[&str], expression: &str) -> String {
    finish(language, text, &Options::with_args(args)).evaluate(expression).unwrap().to_string()
}

/// Runs the single CUBE command `code` on a cube whose cells all differ.
///
/// Returns the state as `{data…} {rings…} core`, with the faces in the order U F R L B D.
fn on_a_full_cube(code: &str) -> String {
    let mut debugger = Debugger::new(&Case::new(Cube, code, &[]).program());
    for command in [
        "set data = [10, 1, 12, 13, 14, 15]",
        "set bits = [20, 21, 22, 23, 24, 25]",
        "set core = 9",
        "continue",
    ] {
        debugger.execute(command).unwrap();
    }
    assert_eq!(debugger.steps(), 1, "{code}");
    let parts = ["data", "bits", "core"].map(|name| debugger.execute(&format!("print {name}")).unwrap());
    // Drop the names of the faces, and the punctuation between them.
    parts
        .join(" ")
        .replace(|character: char| character.is_ascii_uppercase() || ":,".contains(character), "")
        .replace("  ", " ")
        .replace("{ ", "{")
}

#[test]
fn a_digit_limits_a_cube_command_to_one_plane() {
    for (code, expected) in [
        ("2*", "{10 1 12 13 14 15} {10 21 22 23 24 25} 9"),
        ("1*", "{10 1 12 13 14 15} {20 1 22 23 24 25} 9"),
        ("0*", "{10 1 12 13 14 15} {10 1 12 13 14 15} 9"),
        ("3=", "{10 1 12 23 14 15} {20 21 22 23 24 25} 9"),
        ("5=", "{10 1 12 13 14 25} {20 21 22 23 24 25} 9"),
        ("1=", "{10 1 12 13 14 15} {20 21 22 23 24 25} 9"),
        ("3X", "{10 1 12 31 14 15} {20 21 22 23 24 25} 9"),
        ("4X", "{10 1 4 13 14 15} {20 21 22 23 24 25} 9"),
        ("5X", "{10 1 12 13 231 15} {20 21 22 23 24 25} 9"),
        ("6X", "{10 1 12 13 231 15} {20 21 22 23 24 25} 9"),
        ("2X", "{10 1 12 13 14 15} {20 21 22 23 24 25} 9"),
        ("3C", "{10 1 12 0 14 15} {20 21 22 0 24 25} 9"),
        ("1C", "{10 1 12 13 14 15} {20 0 22 23 24 25} 9"),
        ("C", "{0 1 0 0 0 0} {0 0 0 0 0 0} 0"),
        ("0C", "{0 1 0 0 0 0} {0 0 0 0 0 0} 0"),
        ("3 C", "{0 1 0 0 0 0} {0 0 0 0 0 0} 0"),
    ] {
        assert_eq!(on_a_full_cube(code), expected, "{code}");
    }
    assert_eq!(value(Cube, "X*CX*", &[], "bits.B"), "255");
}

#[test]
fn cube_primes_may_be_curly_and_must_follow_directly() {
    let rings = |code: &str| value(Cube, &format!("X*{code}"), &[], "bits");
    for (code, equivalent) in [("R’", "RRR"), ("R′", "RRR"), ("R '", "R"), ("R2", "R")] {
        assert_eq!(rings(code), rings(equivalent), "{code}");
    }
}

#[test]
fn wrap_goes_round_until_every_product_is_zero_and_log_prints_each_firing() {
    let text = "s = (2, 1)\n(1, 0) (-1, 0) 2\n(0, 1) (0, -1) 7";
    let plain = Options::default();
    let wrapping = Options { wrap: true, ..Options::default() };
    let wrapping_and_logging = Options { wrap: true, log: true, ..Options::default() };
    for (options, steps, output, pc) in [
        (plain, 1, "s = (1, 1)\n", "2"),
        (wrapping, 4, "s = (0, 0)\n", "7"),
        (wrapping_and_logging, 4, "s = (1, 1)\ns = (0, 1)\ns = (0, 0)\n", "7"),
    ] {
        let run = finish(Ninety, text, &options);
        assert_eq!(run.steps(), steps);
        assert_eq!(String::from_utf8_lossy(run.output()), output);
        assert_eq!(run.evaluate("pc").unwrap().to_string(), pc);
    }
}

#[test]
fn ninety_with_no_commands_has_halted_and_printed_at_step_0() {
    let run = Run::new(&Case::new(Ninety, "s = (−4n, 5)", &[]).program());
    assert_eq!((run.status(), run.output()), (Status::Halted, &b"s = (-4, 5)\n"[..]));
}

#[test]
fn spin4_reads_numbers_across_blank_lines_and_takes_a_blank_rest_of_line() {
    assert_eq!(value(Spin4, "[,n][,n][,c][,n][,c]", &["", " 1  -2 x+3 \t", "y"], "stack"), "[1, -2, 32]");
    assert_eq!(value(Spin4, "[,n][,n][,c][,c]", &["", " 1  +3 \t", "y"], "stack"), "[1, 3, 121, 10]");
}

#[test]
fn spin4_allows_comments_and_space_inside_instructions() {
    let options = Options { max_steps: Some(100), ..Options::default() };
    let ending = |text| finish(Spin4, text, &options).to_json();
    let spaced = "( \"a\" + 0 “b \"c\"”\u{a0}3<5 >)(+) x y [ x\n y ] {(+0>)?\"d\"y }";
    assert_eq!(ending(spaced), ending("(+03<5>)xy[xy]{(+0>)?y}"));
}

#[test]
fn a_fault_leaves_the_state_as_it_was() {
    let ascii_out = Options { ascii_out: true, ..Options::default() };
    for (language, text, options, message) in [
        (Ninety, "s = (1)\n(1) (5) -1", Options::default(), "a jump to command -1"),
        (Spin4, "(+0>)x[xy](-0>)/", Options::default(), "division by zero"),
        (Spin4, "[,n][x](/55>)", Options::with_args([i32::MIN]), "does not fit in 32 bits"),
        (Spin4, "[,n]", Options::with_args(["2147483648"]), "not a 32-bit number"),
        (Cube, "II", Options::with_args(["a"]), "the input has ended"),
        (Klein, "19-@", ascii_out, "stack[1] is -9"),
    ] {
        let run = finish(language, text, &options);
        assert_eq!(run.status(), Status::Fault, "{text}");
        assert!(run.problem().unwrap().message().contains(message), "{}", run.problem().unwrap());
        let before = finish(language, text, &Options { max_steps: Some(run.steps()), ..options });
        assert_eq!(run.to_json().replace("\"fault\"", "\"step-limit\""), before.to_json());
    }
}

#[test]
fn a_limit_stops_before_the_step_that_would_pass_it() {
    let bits = |max_int_bits| Options { max_int_bits, ..Options::default() };
    let memory = |max_memory| Options { max_memory, ..Options::default() };
    for (language, text, options, expression, expected) in [
        (Ninety, "s = (1)\n(1) (1) 0", bits(40), "s[0]", "1099511627775"),
        (Klein, "2>:*\\\n \\../", bits(16), "stack", "[256, 256]"),
        (Klein, "(", memory(160), "len(scope)", "10"),
        (Spin4, "(+0>){x?x}", memory(40), "len(stack)", "10"),
        (Cube, "p([p)", memory(480), "depth", "9"),
    ] {
        let run = finish(language, text, &options);
        assert_eq!(run.status(), Status::MemoryLimit, "{text}");
        assert_eq!(run.evaluate(expression).unwrap().to_string(), expected, "{text}");
    }
}

#[test]
fn each_warning_is_raised_by_its_step_alone() {
    for (language, text, args, expected) in [
        (Spin4, "[,n][x](+0>)", &["2147483647"][..], "3: a result wrapped"),
        (Spin4, "[,n][,n][yx]/", &["-7", "2"], "4: a negative quotient"),
        (Spin4, "x[xy]", &[], "2: a pop from an empty"),
        (Spin4, "[.n]", &[], "1: a print from an empty"),
        (Spin4, "[<]", &[], "1: a rotation of an empty"),
        (Spin4, "[,n][.c][,n][.c]", &["255", "256"], "4: [.c] printed only"),
        (Cube, "II", &["é", "ab"], "2: `I` dropped the rest"),
        (Cube, "II", &["", "€"], "2: `I` dropped the high bits"),
    ] {
        let mut io = Io::default();
        let mut snapshot = Case::new(language, text, args).program().start(&mut io);
        let mut raised = Vec::new();
        while let Ok(step) = snapshot.step_once(&mut io) {
            raised.extend(step.warnings().map(|warning| format!("{}: {}", snapshot.step, warning.message)));
        }
        assert_eq!(snapshot.step_once(&mut io).err(), Some(Blocked::Halted));
        assert!(raised.len() == 1 && raised[0].starts_with(expected), "{text}: {raised:?}");
    }
}

#[test]
fn a_wrapping_core_raises_a_warning() {
    let mut debugger = Debugger::new(&Case::new(Cube, "ppp", &[]).program());
    for command in ["set core = 2147483646", "catch warning", "continue"] {
        debugger.execute(command).unwrap();
    }
    assert_eq!(debugger.execute("print [step, core]").unwrap(), "[2, -2147483648]");
}
