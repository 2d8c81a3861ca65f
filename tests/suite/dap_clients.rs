//! Tests of what real editors send to `quarterturn dap`, and of what they need in its answers.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::call::Folder;
use crate::editor::{Editor, framed, stop_at};

/// Counts `x` down from its input to 0, and prints each value but the last.
const COUNTDOWN: &str = "[,n] [x]\n{\n  x [.n] [y]\n  (-0>)\n?x}\n";

fn read_project_file(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// Returns what the manifest of the VS Code extension contributes.
fn manifest() -> Value {
    let mut manifest: Value =
        serde_json::from_str(&read_project_file("editors/vscode/package.json")).unwrap();
    manifest["contributes"].take()
}

/// Launches a file with `arguments`, runs it to its end, and returns its output.
fn output_of(name: &str, text: &str, arguments: Value) -> String {
    let mut editor = Editor::open(name, text);
    assert_eq!(editor.launch(arguments).go("configurationDone").reason, "halted");
    editor.output("stdout")
}

/// Sets one data breakpoint, on `x`, that has `options`.
fn watch_x(editor: &mut Editor, mut options: Value) {
    options["dataId"] = "x".into();
    editor.ask("setDataBreakpoints", json!({ "breakpoints": [options] }));
}

/// Repeats `command` for as long as it stops at a data breakpoint, and returns the value of `x` at each such stop.
fn values_at_data_breakpoints(editor: &mut Editor, command: &str) -> Vec<String> {
    let mut values = Vec::new();
    while editor.go(command).reason == "data breakpoint" {
        values.push(editor.value("x"));
    }
    values
}

/// Returns whether `breakpoint` is verified, and its line and column.
fn status_and_position(breakpoint: &Value) -> Value {
    json!([breakpoint["verified"], breakpoint["line"], breakpoint["column"]])
}

#[test]
fn an_unverified_breakpoint_keeps_its_position() {
    // Before the launch, the language of this file is not known.
    let mut editor = Editor::open("a", "p\np\n");
    let answers = editor.set_breakpoints(json!([{ "line": 2 }]));
    assert_eq!(status_and_position(&answers[0]), json!([false, 2, null]));
    assert_eq!(answers[0]["source"], editor.source());

    let mut editor = Editor::open("a.spin4", COUNTDOWN);
    let answers = editor.start(&["2"]).set_breakpoints(json!([
        { "line": 9 },
        { "line": 3, "column": 5, "condition": "x ==" },
        { "line": 4, "hitCondition": "often" },
    ]));
    assert_eq!(
        [0, 1, 2].map(|index| status_and_position(&answers[index])),
        [json!([false, 9, null]), json!([false, 3, 5]), json!([false, 4, null])]
    );
    let other_file = json!({ "source": { "path": editor.folder.path("b.spin4") }, "lines": [7] });
    let answers = editor.ask("setBreakpoints", other_file);
    assert_eq!(status_and_position(&answers["breakpoints"][0]), json!([false, 7, null]));
}

#[test]
fn a_breakpoint_that_loses_its_instruction_stays_where_it_was_shown() {
    for (command, arguments) in
        [("restart", Value::Null), ("evaluate", json!({ "expression": "reload", "context": "repl" }))]
    {
        let mut editor = Editor::open("a.cube", "p\n\n  m\n");
        editor.start(&[]).set_breakpoints(json!([{ "line": 3 }]));
        editor.folder.write("a.cube", "p\n");
        editor.ask(command, arguments);
        let changed = editor.event("breakpoint");
        assert_eq!(status_and_position(&changed["breakpoint"]), json!([false, 3, 3]), "{command}");
    }
}

#[test]
fn relative_paths_start_in_cwd() {
    let mut editor = Editor::open("a.kln", "1@");
    editor.folder.write("sub/a.kln", "2@");
    editor.ask("launch", json!({ "program": "a.kln", "cwd": "sub" }));
    editor.go("configurationDone");
    editor.console("save inner.qt");
    assert!(editor.folder.path("sub/inner.qt").exists());

    editor.go("restart");
    let absolute = editor.folder.path("sub");
    editor.ask("restart", json!({ "arguments": { "program": "a.kln", "cwd": absolute } }));
    editor.stop();
    editor.ask("restart", json!({ "arguments": { "program": "a.kln" } }));
    editor.stop();
    assert_eq!(editor.output("stdout"), "2\n2\n2\n1\n");
    editor.console("save outer.qt");
    assert!(editor.folder.path("outer.qt").exists());
}

#[test]
fn a_program_that_is_not_in_cwd_still_launches() {
    for program in ["a.kln", "example:klein/answer"] {
        let mut editor = Editor::open("a.kln", "1@");
        editor.folder.write("sub/other.kln", "2@");
        editor.ask("launch", json!({ "program": program, "cwd": "sub", "stopOnEntry": true }));
        assert_eq!(editor.go("configurationDone"), stop_at("entry", 0));
    }
    let mut editor = Editor::open("a.kln", "1@");
    assert_eq!(editor.launch(json!({ "cwd": "missing" })).go("configurationDone").reason, "halted");
    assert!(editor.output("console").contains("missing as `cwd`"));
}

#[test]
fn a_number_is_taken_as_a_topology() {
    for (number, topology) in [(0, "000"), (1, "001"), (10, "010"), (11, "011"), (110, "110")] {
        let mut editor = Editor::open("a.kln", "@");
        editor.launch(json!({ "args": [number, 10], "stopOnEntry": true })).go("configurationDone");
        editor.console("save a.qt");
        let saved = editor.folder.read("a.qt");
        assert!(saved.contains(&format!(r#""args":["{topology}","10"]"#)), "{saved}");
    }
    // Only the topology gets zeros, wherever it stands among the flags.
    let args = json!(["--max-steps", 10, "-c", 1, 10]);
    assert_eq!(output_of("a", "@", json!({ "lang": "klein", "args": args })).trim_end(), "10");
    assert_eq!(output_of("a.spin4", "[,c][.c]", json!({ "args": [10] })), "1");

    let mut editor = Editor::open("a.kln", "@");
    editor.refuses("launch", json!({ "program": "a.kln", "args": [7] }), "`7` is not a topology");
    editor.refuses("launch", json!({ "program": "a.kln", "args": ["10", 10] }), "`10` is not a topology");
}

#[test]
fn a_number_is_taken_as_input() {
    for number in [42, -42] {
        assert_eq!(output_of("a.spin4", "[,n][.n]", json!({ "input": number })), number.to_string());
        assert_eq!(output_of("a.spin4", "[,n][.n]", json!({ "args": [number] })), number.to_string());
    }
    assert_eq!(output_of("a.kln", "@", json!({ "args": [0, u64::MAX] })), format!("{}\n", u64::MAX));
    let mut editor = Editor::open("a.spin4", "x");
    editor.refuses("launch", json!({ "program": "a.spin4", "input": 1.5 }), "a string or an integer");
}

#[test]
fn a_data_breakpoint_counts_only_hits_whose_condition_holds() {
    for (hit_condition, forward, backward) in [
        ("", &["4", "2", "0"][..], &["0", "2", "4"][..]),
        ("== 2", &["2"], &["2"]),
        ("3", &["0"], &["4"]),
        ("< 3", &["4", "2"], &["0", "2"]),
    ] {
        for (start, command, expected) in
            [("goto 0", "continue", forward), ("continue", "reverseContinue", backward)]
        {
            let mut editor = Editor::open("a.spin4", COUNTDOWN);
            editor.start(&["5"]).console(start);
            editor.stop();
            watch_x(&mut editor, json!({ "condition": "x % 2 == 0", "hitCondition": hit_condition }));
            assert_eq!(
                values_at_data_breakpoints(&mut editor, command),
                expected,
                "{command} {hit_condition}"
            );
            assert_eq!(editor.console("breakpoints"), "1  watch x  (3 hits)");
        }
    }
}

#[test]
fn console_commands_count_only_hits_whose_condition_holds() {
    let mut editor = Editor::open("a.spin4", COUNTDOWN);
    watch_x(editor.start(&["5"]), json!({ "condition": "x % 2 == 0" }));
    editor.console("ignore 1 1");
    assert_eq!(values_at_data_breakpoints(&mut editor, "continue"), ["2", "0"]);

    // This file arrives twice at the same change.
    let mut editor = Editor::open("a.spin4", COUNTDOWN);
    watch_x(editor.start(&["5"]), json!({ "condition": "x == 3" }));
    editor.folder.write("twice.qt", "continue\nback\ncontinue\n");
    editor.console("source twice.qt");
    assert_eq!(editor.console("breakpoints"), "1  watch x  (2 hits)");
}

#[test]
fn scopes_are_listed_in_pages() {
    let mut editor = Editor::open("a.kln", "12+@");
    editor.start(&["000"]).go("stepIn");
    editor.console("display top");
    editor.console("display step");
    let scopes = editor.ask("scopes", json!({ "frameId": 1 }))["scopes"].take();
    for scope in scopes.as_array().unwrap() {
        let reference = &scope["variablesReference"];
        let all = editor.variables(json!({ "variablesReference": reference }));
        for (start, count, expected) in
            [(1, 1, &all[1..2]), (0, 2, &all[..2]), (2, 0, &all[2..]), (99, 1, &[])]
        {
            let request = json!({ "variablesReference": reference, "start": start, "count": count });
            assert_eq!(editor.variables(request), expected, "{start} {count}");
        }
    }
}

#[test]
fn a_stopped_event_says_its_text_once() {
    for (text, key, other_key, expected) in
        [("1@", "description", "text", "halted"), ("1-@", "text", "description", "not a byte")]
    {
        let mut editor = Editor::open("a.kln", text);
        editor.launch(json!({ "args": ["000", "-A"] })).ask("configurationDone", Value::Null);
        let stopped = editor.event("stopped");
        assert!(stopped[key].as_str().unwrap().contains(expected), "{stopped}");
        assert_eq!(stopped.get(other_key), None);
    }
}

#[test]
fn the_manifests_default_for_stop_on_entry_is_the_adapters() {
    let properties = &manifest()["debuggers"][0]["configurationAttributes"]["launch"]["properties"];
    for arguments in [json!({}), json!({ "stopOnEntry": properties["stopOnEntry"]["default"] })] {
        assert_eq!(output_of("a.kln", "1@", arguments), "1\n");
    }
}

#[test]
fn the_neovim_lines_have_every_extension_of_the_manifest() {
    let manual = read_project_file("docs/dap.md");
    for language in manifest()["languages"].as_array().unwrap() {
        for extension in language["extensions"].as_array().unwrap() {
            let extension = extension.as_str().unwrap().trim_start_matches('.');
            let id = &language["id"];
            let entries = [format!(" {extension} = {id}"), format!("[\"{extension}\"] = {id}")];
            assert!(entries.iter().any(|entry| manual.contains(entry)), "{extension}");
        }
    }
}

#[test]
fn blank_lines_around_messages_are_skipped() {
    let folder = Folder::new();
    let threads = framed(&json!({ "seq": 1, "type": "request", "command": "threads" }));
    let two_answers = folder.feed("dap", threads.repeat(2)).quiet();
    assert_eq!(two_answers.matches("Content-Length").count(), 2);
    for blank in ["\r\n", "\n", " \r\n\r\n", &"\r\n".repeat(5000)] {
        assert_eq!(
            folder.feed("dap", format!("{blank}{threads}{blank}{threads}{blank}")).quiet(),
            two_answers
        );
    }
}
