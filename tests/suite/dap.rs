//! Tests of `quarterturn dap`, the server for the Debug Adapter Protocol.

use serde_json::{Value, json};

use crate::call::Folder;
use crate::editor::{Editor, framed, stop_at};

/// Prints its input, and each number below that down to 1.
const COUNTDOWN: &str = "[,n] [x]\n{\n  x [.n] [y]\n  (-0>)\n?x}\n";

/// Formats `variables` as `name=value` pairs, separated by spaces.
fn listed(variables: &[Value]) -> String {
    let pair = |variable: &Value| {
        format!("{}={}", variable["name"].as_str().unwrap(), variable["value"].as_str().unwrap())
    };
    variables.iter().map(pair).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_run_goes_both_ways_stops_at_its_end_and_then_terminates() {
    let mut editor = Editor::open("a.spin4", COUNTDOWN);
    editor.start(&["3"]).set_breakpoints(json!([{ "line": 4 }]));
    for (command, expected) in [
        ("stepIn", stop_at("step", 1)),
        ("next", stop_at("step", 2)),
        ("next", stop_at("breakpoint", 6)),
        ("continue", stop_at("breakpoint", 11)),
        ("stepBack", stop_at("step", 10)),
        ("reverseContinue", stop_at("breakpoint", 6)),
        ("reverseContinue", stop_at("entry", 0)),
        ("continue", stop_at("breakpoint", 6)),
    ] {
        assert_eq!(editor.go(command), expected, "{command}");
    }
    assert_eq!(editor.position(), json!([4, 5]));
    editor.set_breakpoints(json!([]));
    assert_eq!(
        ["stepOut", "stepOut", "stepBack", "continue"].map(|command| editor.go(command)),
        [stop_at("step", 7), stop_at("halted", 18), stop_at("step", 17), stop_at("halted", 18)]
    );
    assert_eq!(editor.position(), json!([5, 4]));
    assert_eq!(editor.output("stdout"), "321");
    editor.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(editor.event("exited")["exitCode"], 0);
    editor.event("terminated");
    // Emacs answers that event with this request.
    editor.ask("terminate", Value::Null);
    editor.ask("threads", Value::Null);
    assert_eq!(editor.received_messages().filter(|message| message["event"] == "terminated").count(), 1);
}

#[test]
fn a_breakpoint_on_the_first_instruction_stops_a_launch_in_either_order_and_a_restart() {
    let mut editor = Editor::open("a.spin4", COUNTDOWN);
    let breakpoint = editor.set_breakpoints(json!([{ "line": 1 }]))[0].take();
    assert_eq!(breakpoint["verified"], true);
    editor.ask("configurationDone", Value::Null);
    assert_eq!(
        editor.launch(json!({ "input": "2" })).event("stopped")["hitBreakpointIds"],
        json!([breakpoint["id"]])
    );
    assert_eq!(editor.go("continue"), stop_at("halted", 13));
    editor.folder.write("a.spin4", COUNTDOWN.replace("[.n]", "[.n][.n]"));
    assert_eq!(
        [editor.go("restart"), editor.go("continue")],
        [stop_at("breakpoint", 0), stop_at("halted", 15)]
    );
    assert_eq!(editor.output("stdout"), "212211");
    assert_eq!(editor.console("breakpoints"), "1  break 1:1  (1 hit)");

    // The language is not known before the launch.
    let mut editor = Editor::open("a", "pp");
    assert_eq!(editor.set_breakpoints(json!([{ "line": 1 }]))[0]["verified"], false);
    assert_eq!(editor.launch(json!({ "lang": "cube" })).event("breakpoint")["breakpoint"]["verified"], true);
    assert_eq!(editor.go("configurationDone"), stop_at("breakpoint", 0));
}

#[test]
fn conditions_hit_counts_and_log_messages_decide_what_stops() {
    for (options, steps) in [
        (json!({ "condition": "x % 2 == 0" }), &[8, 18][..]),
        (json!({ "hitCondition": "4", "condition": "" }), &[18, 23]),
        (json!({ "hitCondition": "== 2" }), &[8]),
        (json!({ "hitCondition": "%2", "condition": "x != 4" }), &[13, 23]),
        (json!({ "logMessage": "x" }), &[]),
    ] {
        let mut editor = Editor::open("a.spin4", COUNTDOWN);
        let mut breakpoint = options.clone();
        breakpoint["line"] = 3.into();
        editor.start(&["5"]);
        for expected in steps.iter().map(|&step| stop_at("breakpoint", step)).chain([stop_at("halted", 28)]) {
            // Editors send all breakpoints again whenever one of them changes.
            editor.set_breakpoints(json!([breakpoint]));
            assert_eq!(editor.go("continue"), expected, "{options}");
        }
    }
    let mut editor = Editor::open("a.spin4", format!("{COUNTDOWN}x\nx"));
    let answers = editor.start(&["2"]).set_breakpoints(json!([
        { "line": 3, "logMessage": "x is {x}, {z} {" },
        { "line": 6, "logMessage": "out" },
        { "line": 3, "condition": "x ==" },
        { "line": 3, "hitCondition": "often" },
        { "line": 9 },
    ]));
    assert!(
        answers.as_array().unwrap()[2..]
            .iter()
            .all(|answer| answer["verified"] == false && answer["message"].is_string())
    );
    assert_eq!(["next", "next", "next"].map(|command| editor.go(command).step), [1, 2, 13]);
    assert_eq!(editor.output("console"), "x is 2, <unknown name `z`> {\nx is 1, <unknown name `z`> {\nout\n");
}

#[test]
fn positions_are_in_the_editors_numbers_and_in_utf16() {
    let mut editor = Editor::open_with(
        "a.cube",
        "\u{feff}😀é p\r\npm",
        json!({ "linesStartAt1": false, "columnsStartAt1": false }),
    );
    assert_eq!(editor.start(&[]).position(), json!([0, 4]));
    let locations = editor.ask(
        "breakpointLocations",
        json!({ "source": editor.source(), "line": 0, "endLine": 1, "endColumn": 0 }),
    );
    assert_eq!(locations["breakpoints"], json!([{ "line": 0, "column": 4 }, { "line": 1, "column": 0 }]));
    editor.set_breakpoints(json!([{ "line": 1, "column": 1 }]));
    assert_eq!(editor.go("continue"), stop_at("breakpoint", 2));

    // The grid starts at the third column of the second line, and has a cell for each byte.
    let mut editor = Editor::open("a.kln", "\n  1😀2\\\n.");
    assert_eq!(editor.start(&["000"]).position(), json!([2, 3]));
    let answers = editor.set_breakpoints(json!([
        { "line": 2, "column": 6 },
        { "line": 3, "column": 7 },
        { "line": 2, "column": 5 },
        { "line": 1 },
    ]));
    assert_eq!(
        [0, 1, 2, 3].map(|index| answers[index]["column"].as_u64()),
        [Some(6), Some(7), Some(4), None]
    );
    for (step, position) in [(1, [2, 4]), (5, [2, 6]), (7, [3, 7])] {
        assert_eq!(editor.go("continue").step, step);
        assert_eq!(editor.position(), json!(position));
    }
    assert_eq!(editor.go("stepIn").step, 8);
    assert_eq!(editor.position(), json!([3, 2]));
}

#[test]
fn data_breakpoints_are_watches_and_exception_filters_are_catches() {
    let mut editor = Editor::open("a.kln", "1(2\\\n...@");
    let info =
        editor.start(&["000"]).ask("dataBreakpointInfo", json!({ "variablesReference": 1, "name": "scope" }));
    editor.ask("setDataBreakpoints", json!({ "breakpoints": [{ "dataId": info["dataId"] }] }));
    let answers = editor.ask("setExceptionBreakpoints", json!({ "filters": ["output", "fire"] }));
    assert_eq!([0, 1].map(|index| answers["breakpoints"][index]["verified"] == true), [true, false]);
    assert_eq!(
        [editor.go("continue"), editor.go("continue")],
        [stop_at("data breakpoint", 2), stop_at("exception", 5)]
    );
    assert_eq!(editor.ask("dataBreakpointInfo", json!({ "name": "last step" }))["dataId"], Value::Null);
}

#[test]
fn variables_are_the_fields_in_pages_and_can_be_set() {
    let mut editor = Editor::open("a.kln", ":1-+:?@");
    editor.start(&["000", "5000"]).console("goto 15000");
    let scopes = editor.ask("scopes", json!({ "frameId": 1 }))["scopes"].take();
    let [state, run] = [0, 1]
        .map(|index| editor.variables(json!({ "variablesReference": scopes[index]["variablesReference"] })));
    assert_eq!(
        listed(&state),
        "row=1 col=1 dir=east string=false stack=[5000, 4999, … 2503, 2502, 2501, 2500] (2501 values) scope=[] top=2500"
    );
    assert!(listed(&run).starts_with("step=15000 last step=pop 2500, not 0"), "{run:?}");
    let stack = &state[4]["variablesReference"];
    assert_eq!(state[4]["indexedVariables"], 2501);
    assert_eq!(
        listed(&editor.variables(
            json!({ "variablesReference": stack, "filter": "indexed", "start": 2499, "count": 9 })
        )),
        "[2499]=2501 [2500]=2500"
    );
    let parts = editor.variables(json!({ "variablesReference": stack }));
    assert_eq!(listed(&parts), "[0..999]= [1000..1999]= [2000..2500]=");
    assert_eq!(editor.variables(json!({ "variablesReference": parts[2]["variablesReference"] })).len(), 501);

    for (reference, name, value, expression) in [
        (stack, "[7]", "1000000000000000000000000000000000000000", "stack[7]"),
        (&json!(1), "dir", "south", "dir"),
    ] {
        let arguments = json!({ "variablesReference": reference, "name": name, "value": value });
        assert_eq!(editor.ask("setVariable", arguments)["value"], value);
        assert_eq!(editor.value(expression), value);
    }
    editor.refuses(
        "setVariable",
        json!({ "variablesReference": 1, "name": "row", "value": "99" }),
        "out of range",
    );
}

#[test]
fn items_are_named_by_key_alias_or_index() {
    for (name, text, list, expected) in [
        ("a.cube", "", "data", "U=0 F=1 R=0 L=0 B=0 D=0"),
        ("a.90deg", "s = (n: 4, 5)", "s", "n=4 [1]=5"),
        ("a.spin4", "", "matrix[1]", "[0]=0 [1]=1 [2]=0 [3]=0"),
    ] {
        let mut editor = Editor::open(name, text);
        let evaluated = editor.launch(json!({})).ask("evaluate", json!({ "expression": list }));
        let reference = &evaluated["variablesReference"];
        assert_eq!(listed(&editor.variables(json!({ "variablesReference": reference }))), expected);
    }
}

#[test]
fn the_console_takes_any_command_and_any_expression() {
    let mut editor = Editor::open("a.spin4", COUNTDOWN);
    assert_eq!(editor.launch(json!({})).go("configurationDone"), stop_at("input", 0));
    editor.console("input 2");
    assert_eq!(editor.console("break 3:5"), "breakpoint 1: 3:5");
    editor.set_breakpoints(json!([{ "line": 5 }]));
    assert_eq!(editor.go("continue"), stop_at("breakpoint", 4));
    assert!(editor.console("why top").starts_with("2 "));
    assert_eq!(["x + 1", "step * 2"].map(|line| editor.console(line)), ["3", "8"]);
    editor.refuses(
        "evaluate",
        json!({ "expression": "contineu", "context": "repl" }),
        "did you mean `continue`",
    );
    editor.refuses("evaluate", json!({ "expression": "continue", "context": "hover" }), "unknown name");
    editor.console("delete");
    assert_eq!(editor.event("breakpoint")["reason"], "removed");
    assert_eq!(editor.console("continue"), "step 13: halted");
    assert_eq!(editor.stop(), stop_at("halted", 13));
    // A replay prints nothing again. Only the output after the change is new.
    for line in ["goto 0", "goto 9", "set top = 7", "continue"] {
        editor.console(line);
    }
    assert_eq!(editor.output("stdout"), "217");

    let mut editor = Editor::open("a.90deg", "s = (n: 2) (1) (-1) 0");
    editor.start(&[]);
    assert_eq!(["s", "n", "c"].map(|line| editor.console(line)), ["[2]", "2", "step 3: halted"]);
}

#[test]
fn any_run_can_be_paused_and_given_breakpoints() {
    let mut editor = Editor::open("a.kln", "1+.");
    editor.start(&["000"]).ask("continue", json!({ "threadId": 1 }));
    editor.refuses("stepIn", json!({ "threadId": 1 }), "running");
    assert_eq!(editor.go("pause").reason, "pause");
    editor.ask("continue", json!({ "threadId": 1 }));
    editor.set_breakpoints(json!([{ "line": 1, "column": 2 }]));
    assert_eq!(editor.stop().reason, "breakpoint");

    let command = editor.send("evaluate", json!({ "expression": "goto 1e18", "context": "repl" }));
    editor.event("continued");
    let postponed = editor.send("setBreakpoints", json!({ "source": editor.source() }));
    assert_eq!(editor.go("pause").reason, "pause");
    assert_eq!(editor.response(command)["body"]["result"], "interrupted");
    assert_eq!(editor.response(postponed)["success"], true);
}

#[test]
fn a_fault_stops_the_run_before_it_terminates() {
    let mut editor = Editor::open("a.kln", "1-@");
    editor.launch(json!({ "args": ["000", "-A"] })).ask("configurationDone", Value::Null);
    assert!(editor.event("stopped")["text"].as_str().unwrap().contains("not a byte"));
    editor.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(editor.event("exited")["exitCode"], 1);
}

#[test]
fn a_run_without_debugging_ignores_breakpoints() {
    let mut editor = Editor::open("a.kln", "1-@");
    editor.set_breakpoints(json!([{ "line": 1 }]));
    editor.launch(json!({ "noDebug": true })).ask("configurationDone", Value::Null);
    editor.event("terminated");
    assert_eq!(editor.output("stdout"), "-1\n");
}

#[test]
fn the_text_of_an_example_is_served_by_reference() {
    let mut editor = Editor::open("unused", "");
    editor.ask("launch", json!({ "program": "example:klein/answer" }));
    let source = editor.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"][0]["source"].take();
    assert_eq!(
        editor.ask("source", source.clone())["content"],
        include_str!("../../examples/klein/answer.kln")
    );
    editor.ask("setBreakpoints", json!({ "source": source, "lines": [1] }));
    assert_eq!(editor.go("configurationDone"), stop_at("breakpoint", 0));
}

#[test]
fn a_wrong_request_gets_an_error_and_the_session_goes_on() {
    let mut editor = Editor::open("a.spin4", "x{");
    editor
        .refuses("launch", json!({ "program": "a.spin4" }), "a.spin4:1:2")
        .refuses("launch", json!({ "program": "missing.kln" }), "cannot read")
        .refuses("launch", json!({ "program": "a.spin4", "args": "3" }), "in `args`")
        .refuses("launch", json!({ "program": "a.spin4", "args": ["--nope"] }), "--nope")
        .refuses("launch", Value::Null, "missing field `program`")
        .refuses("stackTrace", json!({ "threadId": 1 }), "no program")
        .refuses("attach", json!({}), "not supported");
    editor.folder.write("a.spin4", "x");
    editor.start(&[]).refuses("variables", json!({ "variablesReference": 77 }), "no reference");
}

#[test]
fn a_message_that_cannot_be_answered_ends_the_session_cleanly() {
    let folder = Folder::new().with("dap", "p");
    let threads = framed(&json!({ "seq": 1, "type": "request", "command": "threads" }));
    let answer = folder.feed("dap", threads.clone()).quiet();
    assert!(answer.starts_with("Content-Length: ") && answer.ends_with('}'));
    for (bytes, cause) in [
        ("Content-Length: 16777217\r\n\r\n", "16 MiB"),
        ("Content-Length: -1\r\n\r\n", "no number"),
        ("Content-Length: 9\r\n\r\n{}", "ends early"),
        ("Content-Length: 1\r\n\r\n{", "no JSON"),
        ("Content-Length: 2\r\n\r\n[]", "no `seq`"),
        ("Type: x\r\n\r\n", "no Content-Length"),
        ("help\n", "no header"),
        (&"x".repeat(5000), "do not end"),
    ] {
        assert_eq!(folder.feed("dap", threads.clone() + bytes).fails(2, cause).stdout, answer);
    }
    // A file that is named `dap` can still be opened as a program.
    assert_eq!(folder.call("dap --lang cube --batch -x continue").quiet(), "step 1: halted\n");
}
