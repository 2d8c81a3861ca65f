//! Tests of each subcommand's output, messages and exit code.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::call::{Folder, call};

#[test]
fn options_stand_anywhere_and_negative_numbers_need_no_dashes() {
    let folder = Folder::new().with("a.kln", "+@");
    assert_eq!(
        folder.call("run --max-steps 1e3 a.kln 000 -5 --lang KLEIN -99999999999999999999").quiet(),
        "-100000000000000000004\n"
    );
    assert_eq!(folder.call("run -A a.kln 000 a -a").quiet(), "a\n");
    assert_eq!(call("run --lang 90deg -e 's = (0, 0)' -1 2").quiet(), "s = (-1, 2)\n");
    assert_eq!(call("run --lang klein -e -@ 000 3").quiet(), "-3\n");
}

#[test]
fn every_form_of_a_negative_number_needs_no_dashes() {
    assert_eq!(call("run --lang klein -e @ 000 -0x1f -1_000").quiet(), "-31 -1000\n");
    assert_eq!(call("run --lang 90deg -e 's = (0, 0)' -2n -1e3").quiet(), "s = (-2, -1000)\n");
}

#[test]
fn why_aligns_its_columns_after_a_wide_name() {
    let folder = Folder::new().with("a.90deg", "s = (数量: 4, n: 3)\n(1, 0) (-4, 1) 1\n");
    let text = folder.call("--batch a.90deg -x step -x 'why s'").quiet().replace("数量", "wide");
    let rows = text.lines().skip(1).filter_map(|row| row.split_once("  step "));
    let columns: Vec<_> = rows.map(|(before, _)| before.chars().count()).collect();
    assert!(text.contains("wide") && columns.len() > 1, "{text}");
    assert!(columns.iter().all(|column| *column == columns[0]), "{text}");
}

#[test]
fn json_has_the_documented_form() {
    let report = call("run --json --lang spin4 -e '(+03<5>)x'").json_lines();
    let matrix = [[0, -1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1], [-1, 0, 0, 0]];
    let state = json!({"pc": 4, "x": -1, "y": 1, "stack": [-1], "matrix": matrix});
    assert_eq!(
        report,
        [json!({"language": "spin4", "status": "halted", "steps": 4, "output": "", "state": state})]
    );
    assert_eq!(call("run --json -A --lang klein -e @ 000 200").json_lines()[0]["output"], "\u{fffd}\n");
}

#[test]
fn exit_codes_and_their_messages() {
    assert_snapshot!(call("run --lang spin4 -e 'x [.n] /'").fails(1, "division by zero").stderr);
    assert_snapshot!(
        call("run --lang cube -e 'p(R)'").fails(3, "endless loop with a period of 2 steps").stderr
    );
    call("run --lang cube -e 'p(R)' --max-steps 1e5").fails(3, "after step 100000");
    assert_eq!(call("run --lang cube -e pp --max-steps 2").code, 0);
    call("run --lang cube -e 'p('").fails(2, "<code>:1:2");
    call("run -e p").fails(2, "-e needs --lang");
    call("run").fails(2, "no program");
    call("run --lang klein -e @ 7 8").fails(2, "`000 7 8`");
    call("run --lang klein -e @ 000 x").fails(2, "pass -a");
    call("run example:90deg/add 1").fails(2, "expected 2 arguments");
    call("run example:hello").fails(2, "spin4/hello");
}

#[test]
fn a_line_of_input_may_start_with_a_negative_number() {
    assert_eq!(
        call("run --lang spin4 -e '[,n][.n][,n][.n][,n][.n]' '-5 3' --max-steps 9 '-1 '").quiet(),
        "-53-1"
    );
    call("run example:cube/echo --max-steps '-5 3'").fails(2, "'-5'");
    let folder = Folder::new().with("-5 3.cube", "p");
    for line in ["run '-5 3.cube'", "check '-5 3.cube'"] {
        folder.call(line).quiet();
    }
}

#[test]
fn a_mistake_in_the_command_line_is_named() {
    call("debug --batch rnu a.kln").fails(2, "did you mean `quarterturn run`?");
    call("debug --batch --lang spin4 -e xxx -x 'step 3' -x 'exec /'")
        .fails(2, "this code fails: division by zero");
    assert!(call("surfaces -e '+@' 000 1 2").stderr.contains("000 is taken as an input"));
    call("surfaces -e '+@' 100 1").quiet();
}

#[test]
fn run_reports_each_kind_of_warning_once() {
    let outcome = call("run --lang spin4 -e '[x][y][.n][x]'");
    assert_eq!((outcome.code, outcome.stderr.matches("warning").count()), (0, 2));
    assert_eq!(call("run --lang cube -e 'U2 R2'").stderr.matches("warning").count(), 1);
}

#[test]
fn trace_shows_every_step() {
    let programs = [
        "90deg -e 's = (2) (1) (-1) 0'",
        "spin4 -e '(+00>){x(-0>)?x}[.n]'",
        "cube -e \"X*R'=p[P\"",
        "klein -e '2:*!@/' 200",
    ];
    assert_snapshot!(
        programs.map(|program| call(&format!("trace --max-steps 12 --lang {program}")).stdout).join("\n")
    );

    let lines = call("trace --json --lang spin4 -e 'x[.n][.n]/'").fails(1, "division").json_lines();
    let summary: Vec<_> =
        lines.iter().map(|line| json!([line["steps"], line["status"], line["output"]])).collect();
    assert_eq!(
        json!(summary),
        json!([[0, "paused", ""], [1, "paused", ""], [2, "paused", "0"], [3, "fault", "0"]])
    );
    let lines = call("trace --json -A --lang klein -e 1-11111@").fails(1, "not a byte").json_lines();
    assert_eq!(
        json!(lines.iter().map(|line| &line["steps"]).collect::<Vec<_>>()),
        json!([0, 1, 2, 3, 4, 5, 6, 7])
    );
    assert_eq!(lines[7]["status"], "fault");
    assert_eq!(call("trace --lang 90deg -e 's = (900) (1) (-1) 0'").quiet().lines().count(), 901);
    let inputs = " 1".repeat(20_000);
    assert_eq!(
        call(&format!("trace --json --lang klein -e @ 000{inputs}")).json_lines()[1]["output"],
        format!("{}\n", &inputs[1..])
    );
    assert_eq!(call("run --log --lang 90deg -e 's = (900) (1) (-1) 0'").quiet().lines().count(), 900);
}

#[test]
fn check_reports_on_every_file_and_runs_none() {
    let folder = Folder::new().with("ok.cube", "p(P)").with("odd.cube", "U2 R2").with("bad.spin4", "x)");
    assert_eq!(folder.call("check ok.cube").quiet(), "");
    assert_eq!(folder.call("check odd.cube").warns("odd.cube:1:2").stderr.matches("warning").count(), 2);
    let reports = folder.call("check --json bad.spin4 odd.cube").fails(2, "odd.cube:1:5").json_lines();
    assert_eq!(reports[0]["diagnostics"][0]["column"], 2);
    assert_eq!(reports[1]["ok"], true);
}

#[test]
fn batch_prints_replies_and_fails_on_the_first_wrong_command() {
    let batch = |commands: &str| {
        Folder::new().feed(&format!("debug --batch --lang spin4 -e '[,n][.n]/' {commands}"), "7\r\n")
    };
    assert_snapshot!(
        batch("-x 'display top' -x 'catch input' -x c -x c -x output -x state -x quit -x oops").quiet()
    );
    assert_eq!(batch("-x 'print 1' -x 'print nope' -x 'print 2'").fails(2, "unknown name").stdout, "1\n");
    assert_eq!(batch("--json -x 'step 2'").json_lines()[0]["output"], "7");
    batch("-x 'theme drak'").fails(2, "did you mean `dark`?");
}

#[test]
fn without_a_terminal_debug_says_what_to_use() {
    for line in ["debug example:cube/hello", "example:cube/hello", ""] {
        call(line).fails(2, "quarterturn run").fails(2, "--batch");
    }
}

#[test]
fn surfaces_runs_all_twelve() {
    let folder = Folder::new().with("a.kln", "/>@\n1.<\n>.2");
    assert_snapshot!(folder.call("surfaces a.kln 7 --max-steps 500").quiet());
    for mut line in folder.call("surfaces --json example:klein/surfaces -4").json_lines() {
        let fields = line.as_object_mut().unwrap();
        let topology = fields.shift_remove("topology").unwrap();
        let surface = fields.shift_remove("surface").unwrap();
        assert_eq!([line], *call(&format!("run --json example:klein/surfaces {topology} -4")).json_lines());
        assert_eq!(surface == "torus", topology == "000");
    }
    call("surfaces example:cube/hello").fails(2, "only Klein");
}

#[test]
fn twists_finds_runs_and_writes_programs() {
    let twists = call("twists --face F --from 'X*R' 0b1011").quiet();
    let state = call(&format!("run --json --lang cube -e \"X*R{twists}\"")).json_lines();
    assert_eq!(state[0]["state"]["bits"]["F"], 11);
    assert_eq!(call("twists 72").quiet().split(' ').count(), 4);
    call("twists --from '*UF=*' 5").fails(1, "travel together");
    call("twists 256").fails(2, "0 to 255");
    call("twists --text €").fails(2, "U+20AC");

    let text: String = ('\u{1}'..='ÿ').collect();
    let program = call(&format!("twists --text {}", shlex::try_quote(&text).unwrap())).quiet();
    assert_eq!(Folder::new().with("a.cube", program).call("run a.cube").quiet(), text);
}

#[test]
fn completions_and_the_manual_page_cover_the_options() {
    for line in ["completions bash", "completions zsh", "completions fish", "man"] {
        let text = call(line).quiet().replace("\\-", "-");
        assert!(text.contains("max-int-bits") && text.contains("surfaces"), "{line}");
    }
}

#[test]
fn profile_counts_every_instruction() {
    let folder = Folder::new()
        .with("a.cube", "é ppp(m)(UF)\nR")
        .with("a.kln", "1?@2\\\n.3..@")
        .with("a.90deg", "s = (2)\n(1) (-1) 0\n(1) (1) 0");
    assert_snapshot!(
        ["a.cube", "a.kln", "a.90deg"].map(|file| folder.call(&format!("profile {file}")).quiet()).concat()
    );
    let counts = |line: &str| {
        let report = folder.call(line).json_lines().remove(0);
        let describe = |entry: &Value| format!("{}:{}={} ", entry["line"], entry["column"], entry["count"]);
        let counts: String = report["counts"].as_array().unwrap().iter().map(describe).collect();
        format!("{} {} {counts}", report["status"], report["steps"])
    };
    assert_eq!(
        counts("profile --json a.cube"),
        "\"halted\" 12 1:3=1 1:4=1 1:5=1 1:6=1 1:7=3 1:8=3 1:9=1 1:10=0 1:11=0 1:12=0 2:1=1 "
    );
    assert_eq!(
        counts("profile --json a.kln --max-steps 3"),
        "\"step-limit\" 3 1:1=1 1:2=1 1:3=0 1:4=1 1:5=0 2:1=0 2:2=0 2:3=0 2:4=0 2:5=0 "
    );
    assert_eq!(folder.call("profile --json a.90deg").json_lines()[0]["counts"][0]["fired"], 2);
    folder.call("profile --lang cube -e 'p(U)'").fails(3, "endless");
}
