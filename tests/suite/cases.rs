//! Tests of `test`, `keep`, `args` and `spins`, through the command line.

use std::fs;

use crate::call::{Folder, call};

const SQUARE: &str = ":*@";
const CASES: &str = "# squares é\n[[case]]\nargs = [\"000\", 4]  # bare\noutput = \"16\\n\"\n";

/// Creates a folder with `a.kln`, which squares its input, and with `cases` as that program's test cases.
fn square_with_cases(cases: impl AsRef<[u8]>) -> Folder {
    Folder::new().with("a.kln", SQUARE).with("a.kln.cases.toml", cases)
}

/// Encodes `text` as big-endian UTF-16 with a byte-order mark.
fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
}

#[test]
fn failures_show_expected_against_actual() {
    let folder = square_with_cases(format!("{CASES}[[case]]\nargs = ['000', '-3', '-A']\noutput = 'a'\n"))
        .with("b.cube", "I!(P)")
        .with("b.cube.cases.toml", "[[case]]\ninput = 'a'\noutput = ''\n[[case]]\noutput = ''");
    let outcome = folder.call("test a.kln b.cube.cases.toml --max-steps 7");
    assert_eq!(outcome.code, 1);
    insta::assert_snapshot!(outcome.stdout);
    let report = folder.call("test --json a.kln").json_lines().remove(0);
    assert_eq!(report["ok"], false);
    assert_eq!(report["passed"], 1);
    assert_eq!(report["cases"][1]["actual"], "\t");
    assert_eq!(square_with_cases(CASES).call("test a.kln").quiet(), "a.kln.cases.toml: 1 of 1 case passed\n");
}

#[test]
fn a_wrong_file_is_named_with_its_line_and_key() {
    for (cases, place, cause) in [
        ("[[case]]\nargs = []\nouput = '1'", ":3:1", "unknown key `case.ouput`"),
        ("[[case]]\nargs = []", ":1:1", "the key `output` is missing"),
        ("[[case]]\noutput = ''\nargs = [1.5]", ":3:9", "`case.args`: expected text"),
        ("[[case]]\noutput = ''\nargs = ['7']", ":3:8", "`case.args`: `7` is not a topology"),
        ("[[case]]\noutput = ''\nargs = ['-q']", ":3:8", "`case.args`: unexpected argument"),
        ("[[case]]\noutput = [300]", ":2:11", "`case.output`: this is out of range"),
        ("a = 1\nformat = 2", ":2:10", "`format`: this quarterturn reads format 1"),
        ("[[case]]\nargs = '000 4'", ":2:8", "`case.args`: expected a list"),
        ("[[case]]\nargs = [000]", ":2:", "put it in quotes"),
        ("[[case]\n", ":1:", "invalid TOML"),
    ] {
        square_with_cases(cases)
            .call("test a.kln")
            .fails(2, cause)
            .fails(2, &format!("a.kln.cases.toml{place}"));
    }
    let outcome = square_with_cases(CASES)
        .with("b.kln", SQUARE)
        .call("test b.kln a.kln")
        .fails(2, "there is no b.kln.cases.toml");
    assert!(outcome.stdout.contains("1 of 1"));
}

#[test]
fn keep_adds_to_a_file_in_its_own_encoding_and_leaves_the_rest() {
    let added = "\n[[case]]\nargs = [\"000\", \"-5\"]\noutput = \"25\"\n";
    // UTF-8; UTF-8 with a byte-order mark and CRLF; UTF-16 with CRLF; Latin-1.
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| utf16(&text.replace('\n', "\r\n")),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for encode in encodings {
        let folder = square_with_cases(encode(CASES));
        let replies = folder.call("--batch a.kln 000 2 -x 'args 000 -5' -x 'push 3' -x keep -x keep").quiet();
        assert!(replies.ends_with("kept with the output \"25\"; a.kln.cases.toml has 2 cases\nkept already; a.kln.cases.toml has 2 cases\n"));
        assert_eq!(fs::read(folder.path("a.kln.cases.toml")).unwrap(), encode(&format!("{CASES}{added}")));
        folder.call("test a.kln").quiet();
    }
}

#[test]
fn any_output_and_input_read_back_the_same() {
    let bytes: Vec<_> = (0..=255).map(|byte| byte.to_string()).collect();
    let folder = Folder::new().with("a.kln", "@").with("b.sp4", "[,c]{[.c][,c]x[y][x]x?x}");
    for args in [bytes.join(" "), bytes[..128].join(" "), "226 128 156 194 160 240 159 152 128".into()] {
        folder.call(&format!("--batch a.kln -A 000 {args} -x keep")).quiet();
    }
    folder.call("--batch a.kln -c -x \"args -c 000 -- '-x y' '#' \\\"it's\\\"\" -x keep").quiet();
    folder.feed("--batch b.sp4 -x keep", "a\"\\\x1b'\né\0").quiet();
    assert_eq!(
        folder.call("test a.kln b.sp4").quiet(),
        "a.kln.cases.toml: 4 of 4 cases passed\nb.sp4.cases.toml: 1 of 1 case passed\n"
    );
    assert!(folder.read("a.kln.cases.toml").contains("output = \"-x y # it's\""));
}

#[test]
fn keep_refuses_what_it_could_not_keep_whole() {
    for (cases, cause) in [("[[case]\n", "invalid TOML"), ("case = []", "`[[case]]` heading")] {
        let folder = square_with_cases(cases);
        folder.call("--batch a.kln -x keep").fails(2, cause);
        assert_eq!(folder.read("a.kln.cases.toml"), cases);
    }
    let folder = Folder::new().with("a.cube", "p(U)").with("b.cube", "I");
    folder.call("--batch a.cube -x keep").fails(2, "only a run that halts can be kept: endless");
    folder.call("--batch b.cube -x keep").fails(2, "it needs more input");
    folder.call("--batch example:cube/hello -x keep").fails(2, "has no file");
    assert!(!folder.path("a.cube.cases.toml").exists());
}

#[test]
fn a_long_run_is_kept_with_its_limit_and_a_contradiction_is_reported() {
    let folder = square_with_cases(CASES.replace("16", "17")).with("a.90deg", "s = (20000000)\n(1) (-1) 0");
    folder.call("--batch a.90deg -x keep").fails(2, "raise --max-steps");
    folder.call("--batch a.90deg --max-steps 3e7 -x keep").quiet();
    folder.call("test a.90deg").quiet();
    assert!(folder.call("--batch a.kln 000 4 -x keep").quiet().contains("case 1 expects another output"));
}

#[test]
fn args_start_again_with_the_stops_and_are_saved() {
    let folder = square_with_cases(CASES).with("b.cube", "I*F'B'RRLLFB=P");
    let batch = |rest: &str| folder.call(&format!("--batch {rest}")).quiet();
    let replies = batch(
        "a.kln 000 2 -x 'break 1:3' -x 'args 201 8 -A' -x 'topology 111' -x c -x 'save s' -x c -x output",
    );
    assert!(replies.contains("step 0: now with 201 8 -A;"), "{replies}");
    assert!(replies.contains("breakpoint 1 hit"), "{replies}");
    assert!(replies.ends_with("\n@\n"), "{replies}");
    assert!(batch("a.kln 000 2 -x 'source s' -x c -x output").ends_with("\n@\n"));
    assert!(batch("a.kln 000 2 -x 'source s' -x reset -x c -x output").ends_with("\n4\n"));
    assert!(batch("b.cube a -x c -x 'args b --numeric' -x c -x output").ends_with("\n 98 \n"));
    folder.call("--batch a.kln -x 'args --numeric'").fails(2, "--numeric is a flag of CUBE");
    folder.call("--batch a.kln -x \"args 'a\"").fails(2, "a quote is never closed");
}

#[test]
fn spins_prints_code_that_runs() {
    let run = |code: &str| Folder::new().with("a.sp4", code).call("run a.sp4").quiet();
    assert_eq!(run(&(call("spins -61").quiet() + "[.n]")), "-61");
    assert_eq!(run(&call("spins --text 'Hé!'").quiet()), "Hé!");
    assert_eq!(call("spins 1 --json").quiet(), "{\"code\":\"(+0>)x\",\"length\":6}\n");
    call("spins 2147483648").fails(2, "out of range");
    call("spins --text €").fails(2, "Spin4 cannot print `€`");
    assert_eq!(call("twists --face D U --json").json_lines()[0]["length"], 8);
}

#[test]
fn a_program_that_is_named_like_a_newer_subcommand_still_opens() {
    let folder = square_with_cases(CASES).with("test", "ppp");
    assert_eq!(folder.call("test --lang cube --batch -x c").quiet(), "step 3: halted\n");
    folder.call("test a.kln").quiet();
}
