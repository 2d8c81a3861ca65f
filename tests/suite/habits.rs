//! Tests of what people type out of habit from the original interpreters, gdb and Unix.

use serde_json::{Value, json};

use crate::call::{Folder, call};

#[test]
fn a_dash_is_standard_input_and_a_byte_order_mark_is_no_input() {
    let folder = Folder::new();
    assert_eq!(folder.feed("run --lang klein - 000 6", "7*@").quiet(), "42\n");
    assert_eq!(folder.feed("run -", "s = (1)").quiet(), "s = (1)\n");
    folder.feed("check --lang cube -", "p)").fails(2, "<stdin>:1:2");
    assert_eq!(folder.feed("run --lang spin4 -e '[,n][.n]'", "\u{feff}12").quiet(), "12");
    assert_eq!(folder.feed("run example:cube/echo", "\u{feff}Q").quiet(), "Q");
}

#[test]
fn the_originals_options_work_or_name_their_equivalent() {
    let folder = Folder::new().with("a.txt", "X*UL'FD'=P").with("a.sp4", "[,n][.n]");
    assert_eq!(folder.call("run -s a.txt").quiet(), "H");
    for line in ["run -f a.sp4 5", "run --file a.sp4 5", "run 5 --file=a.sp4"] {
        assert_eq!(folder.call(line).quiet(), "5");
    }
    for option in ["-d", "--debug", "-dl"] {
        folder
            .call(&format!("run a.sp4 {option} 1"))
            .fails(2, &format!("{option} is an option of the"))
            .fails(2, "trace FILE");
    }
    assert_eq!(folder.call("--json run a.sp4 5").json_lines()[0]["output"], "5");
}

#[test]
fn an_ambiguous_klein_call_gets_the_right_hint() {
    let folder = Folder::new().with("fib.txt", ":?\\@").with("tri.010.kln", "@");
    let refusal = folder.call("run fib.txt 000 10").fails(2, "pass --lang klein").stderr;
    assert!(!refusal.to_lowercase().contains("spin4"), "{refusal}");
    assert_eq!(folder.call("run tri.010.kln 100").warns("overrides the 010").stdout, "\n");
    assert_eq!(folder.call("run tri.010.kln 010 100").quiet(), "100\n");
    folder.call("surfaces tri.010.kln 100").quiet();
    assert!(call("run example:klein/hello").warns("`example:klein/hello -A`").stdout.starts_with("72 101"));
    assert_eq!(call("run example:klein/hello -A").quiet(), "Hello, Klein!\n");
}

#[test]
fn the_commands_of_gdb_work_or_name_their_equivalent() {
    let batch = |commands: &str| {
        call(&format!("debug --batch --lang cube -e 'ppp(m(m))' -x '{}'", commands.replace("; ", "' -x '")))
    };
    let replies = batch(
        "tbreak 1:7; info b; c; bt; info breakpoints; p/x 255; print/t 5; p /c 65; p/x [-1, 16]; p/x data",
    )
    .quiet();
    insta::assert_snapshot!(replies, @r"
    breakpoint 1: 1:7
    1  tbreak 1:7  (0 hits)
    step 6: breakpoint 1 hit; next is `m` at 1:7
    step 6: breakpoint 1 hit; next is `m` at 1:7
      in the loop that starts at 1:6
      in the loop that starts at 1:4
    no stops
    0xff
    101
    65 'A'
    [-0x1, 0x10]
    {U: 0x0, F: 0x1, R: 0x0, L: 0x0, B: 0x0, D: 0x0}
    ");
    batch("p/q 1").fails(2, "/x, /t or /c");
    batch("run").fails(2, "`restart`");
    batch("diff").fails(2, "`help` lists the commands");
    batch("print nothing").fails(2, "the names are");
}

#[test]
fn check_reports_every_error_and_each_once() {
    let error_positions = |language: &str, text: &str| {
        let report =
            Folder::new().feed(&format!("check --json --lang {language} -"), text).json_lines().remove(0);
        let diagnostics = report["diagnostics"].as_array().unwrap();
        diagnostics
            .iter()
            .map(|diagnostic| json!([diagnostic["line"], diagnostic["column"]]))
            .collect::<Value>()
    };
    assert_eq!(error_positions("cube", "p)\n(()(\n"), json!([[1, 2], [2, 1], [2, 4]]));
    assert_eq!(
        error_positions("spin4", "hello x\n(+7>)[.q]{x}\n{(+01)?z}\n?x}{(+0>[.n]"),
        json!([[1, 1], [2, 3], [2, 8], [2, 12], [3, 4], [3, 8], [4, 1], [4, 4], [4, 9]])
    );
    assert_eq!(
        error_positions("90deg", "s = (1)\n(1, 2) (1) 0\n(1) (1)\n(1) (x) 0\nwhat\n(1) () 0"),
        json!([[2, 1], [4, 1], [4, 6], [5, 1], [6, 5]])
    );
    assert_eq!(error_positions("cube", &")".repeat(1000)).as_array().unwrap().len(), 20);
    assert_eq!(call("run --lang cube -e '))'").stderr.matches("error").count(), 1);
}

#[test]
fn exec_reads_piped_input_as_a_program_does() {
    let batch = |input| Folder::new().feed("debug --batch --lang cube -x 'exec I' -x 'print data.U'", input);
    assert!(batch("A").quiet().ends_with("\n65\n"));
    batch("").fails(2, "needs more input");
}

#[cfg(unix)]
#[test]
fn save_keeps_modes_and_links_and_a_tilde_is_the_home_folder() {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::new()
        .with("home/a.qt", "")
        .with("home/t.toml", "inherits = '~/u.toml'")
        .with("home/u.toml", "");
    let batch = |command: &str| folder.call(&format!("debug --batch example:cube/hello -x '{command}'"));
    let set_mode =
        |mode| fs::set_permissions(folder.path("home/a.qt"), fs::Permissions::from_mode(mode)).unwrap();
    set_mode(0o400);
    batch("save ~/a.qt").fails(2, "read-only");
    assert_eq!(fs::read(folder.path("home/a.qt")).unwrap(), b"");
    set_mode(0o600);
    for command in ["save ~/a.qt", "source ~/a.qt", "theme ~/t.toml"] {
        batch(command).quiet();
    }
    assert_eq!(fs::metadata(folder.path("home/a.qt")).unwrap().permissions().mode() & 0o777, 0o600);
    std::os::unix::fs::symlink("home/new.qt", folder.path("link")).unwrap();
    batch("save link").quiet();
    assert!(folder.path("link").is_symlink() && folder.path("home/new.qt").is_file());
}
