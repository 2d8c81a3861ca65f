//! What each command does, and that a wrong command changes nothing.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::testing::programs::any_case;
use crate::testing::seeded;

/// Runs `commands`, which are separated by `; `, on the program `text`. Returns the present step after each of them.
fn steps(language: Language, text: &str, commands: &str) -> Vec<u64> {
    let mut debugger = open(language, text, &[]);
    let mut steps = Vec::new();
    for command in commands.split("; ") {
        run(&mut debugger, command);
        steps.push(debugger.steps());
    }
    steps
}

#[test]
fn next_and_finish_go_over_and_out_in_both_directions() {
    // The run has three turns, then `{`, then three laps of two steps each, and then `x`.
    let spin4 = "(+000>){(-0>)?x}x";
    assert_eq!(steps(Spin4, spin4, "n; n; n; n; rn; rn; rn; rn"), [3, 10, 11, 11, 10, 3, 0, 0]);
    assert_eq!(steps(Spin4, spin4, "s; f; goto 7; f; goto 7; rf; goto 2; rf"), [1, 3, 7, 10, 7, 3, 2, 0]);
    assert_eq!(
        steps(Cube, "pp(m[p(m)])()", "goto 2; n; n; rn; rn; goto 7; f; f"),
        [2, 19, 20, 19, 2, 7, 9, 19]
    );
    assert_eq!(
        steps(Ninety, "s = (3, 2)\n(1, 0) (-1, 0) 0\n(0, 1) (0, -1) 1", "n; s; rn; n; rn; rn"),
        [4, 5, 4, 7, 4, 0]
    );
    assert_eq!(
        steps(Klein, "\"ab\"\\\n....@", "s 2; f; s; rn; s 2; rf; n; n; rn"),
        [2, 4, 5, 0, 2, 0, 5, 6, 5]
    );
    assert_eq!(steps(Cube, "pp(m)", "goto 2; break 1:5; next; until 1:4"), [2, 2, 4, 5]);
    assert!(run(&mut open(Cube, "p", &[]), "finish").contains("nothing to finish"));
}

#[test]
fn moves_stop_at_either_end_and_marks_name_steps() {
    assert_eq!(
        steps(Cube, "ppppp", "back 3; step 1e9; goto 2; mark a; goto 0x4; goto a; restart"),
        [0, 5, 2, 2, 4, 2, 0]
    );
}

#[test]
fn last_finds_the_step_that_changed_a_value_or_printed_a_character() {
    assert_eq!(steps(Cube, "pRRpRR", "c; last core; last core; last core"), [6, 4, 1, 1]);
    let mut debugger = open(Spin4, "[,n][.c]x[.n][,n][.n]", &["233 45"]);
    assert_eq!(run(&mut debugger, "continue; output"), "é045");
    let printing_steps =
        [3, 0, 2, 1].map(|index| run(&mut debugger, &format!("last output {index}; print step")));
    assert_eq!(printing_steps, ["6", "2", "6", "4"]);
}

#[test]
fn last_output_finds_a_character_that_is_still_to_be_printed() {
    assert_eq!(steps(Spin4, "xx[.n]xx", "last output 0"), [3]);
    assert_eq!(steps(Cube, "p(P)", "last output 70000; last output 1"), [140_003, 5]);
    for (language, text) in [(Spin4, "xx[.n]xx"), (Cube, "Pp(R)"), (Cube, "PIP")] {
        let mut debugger = open(language, text, &[]);
        let error = debugger.execute("last output 1").unwrap_err().to_string();
        assert!(error.contains("the run prints 1 character,"), "{error}");
        assert_eq!(debugger.steps(), 0, "{error}");
    }
}

#[test]
fn a_change_at_step_0_is_found_like_any_other() {
    assert_eq!(steps(Cube, "RRRR", "set core = 7; step 3; last core"), [0, 3, 0]);
    for stop in ["watch core", "break if core == 1", "catch output"] {
        let reply = run(&mut open(Cube, "RRRR", &[]), &format!("exec pP; step 3; {stop}; reverse-continue"));
        assert!(reply.starts_with("step 0: ") && reply.contains(" 1 hit"), "{reply}");
    }
}

#[test]
fn state_includes_the_reason_while_paused() {
    for (commands, expected) in [
        ("print 1", Some("start")),
        ("step", Some("step")),
        ("next; next; until 1:4", Some("step")),
        ("break 1:2; continue", Some("breakpoint")),
        ("watch core; continue", Some("watch")),
        ("catch output; continue", Some("catch")),
        ("continue", Some("needs-input")),
        ("set core = 1", Some("change")),
        ("step; reverse-continue", Some("start")),
        ("input a; continue", None),
    ] {
        let state: serde_json::Value =
            run(&mut open(Cube, "ppPIp", &[]), &format!("{commands}; state")).parse().unwrap();
        assert_eq!(state.get("reason").map(|reason| reason.as_str().unwrap()), expected, "{commands}");
    }
}

#[test]
fn a_change_belongs_to_its_step() {
    let mut debugger = open(Spin4, "xx[.n](+0>)x[.n]", &[]);
    for (commands, expected) in [
        ("continue; output", "01"),
        ("goto 1; set x = 7; continue; output", "78"),
        ("goto 0; print x", "0"),
        ("step; print x", "7"),
        ("goto 4; push x * 2; pop; pop; print stack", "[0]"),
        ("undo; undo; print [step, top]", "[4, 16]"),
        ("goto 2; set stack[-1] = 3; continue; print stack", "[0, 3, 8]"),
        ("restart; continue; output", "01"),
    ] {
        assert_eq!(run(&mut debugger, commands), expected, "{commands}");
    }
}

#[test]
fn running_out_of_input_is_a_pause_and_input_is_never_asked_for_twice() {
    let mut debugger = open(Spin4, "[,n][,c][,c]", &[]);
    assert!(run(&mut debugger, "continue").starts_with("step 0: needs input"));
    assert_eq!(debugger.status(), Status::Paused);
    assert_eq!(
        run(&mut debugger, "input 5; input  a; continue; restart; continue; print stack"),
        "[5, 32, 97]"
    );
}

#[test]
fn exec_is_a_change_that_does_not_move_the_program() {
    let mut debugger = open(Cube, "p", &[]);
    assert_eq!(run(&mut debugger, "exec X* U L' F D' =P [; print [pc, step, depth]"), "[0, 0, 1]");
    assert_eq!(run(&mut debugger, "step; back; output"), "H");
    assert_eq!(run(&mut debugger, "undo; output"), "");
    let found = run(&mut debugger, "exec X*; find D 'e'");
    assert_eq!(found.split(' ').count(), 4);
    assert_eq!(run(&mut debugger, &format!("exec {found}; print bits.D")), "101");
}

#[test]
fn surfaces_says_where_each_run_parts_and_topology_keeps_the_stops() {
    let mut debugger = open(Klein, "/.@\n...\n@.2", &["000"]);
    insta::assert_snapshot!(run(&mut debugger, "surfaces"));
    assert_eq!(
        run(&mut debugger, "break 3:3; continue; topology 001; continue"),
        "step 1: breakpoint 1 hit; next is `2` at 3:3"
    );
}

#[test]
fn a_wrong_command_says_why_and_changes_nothing() {
    for (language, command, expected) in [
        (Cube, "contniue", "did you mean `continue`?"),
        (Cube, "step 1 2", "the form is `step [N]`"),
        (Cube, "step -1", "not a count"),
        (Cube, "goto 1e20", "too large"),
        (Cube, "goto strat", "did you mean `start`?"),
        (Cube, "break if", "expected an expression"),
        (Cube, "break 1 if data", "neither true nor false"),
        (Cube, "break core == 1", "a condition follows `if`"),
        (Cube, "catch edge", "CUBE has no event `edge`"),
        (Cube, "delete 1 7", "there is no stop 7"),
        (Cube, "set bits.U = 300", "a ring of 8 bits is from 0 to 255"),
        (Cube, "set data.F = 2", "always 1"),
        (Cube, "set data = [1, 1, 1, 1, 1, 256]", "a data cell is from 0 to 255"),
        (Cube, "set depth = 1e15", "within reach"),
        (Cube, "set step = 3", "cannot be set"),
        (Cube, "push 1", "CUBE has no stack"),
        (Cube, "exec Pp(R)", "runaway"),
        (Cube, "exec R)", "has no `(`"),
        (Cube, "exec RI", "more input"),
        (Cube, "find D 2", "edge bits on edges"),
        (Cube, "find Q 2", "not a face"),
        (Cube, "last output 0", "has not been printed"),
        (Cube, "undo", "no change"),
        (Cube, "topology 000", "is for Klein"),
        (Spin4, "set matrix[0][0] = 1", "cannot be set"),
        (Spin4, "set matrix = [1]", "cannot be set"),
        (Spin4, "set x = 1 << 31", "from -2147483648 to 2147483647"),
        (Spin4, "set x = 1 / 0", "has no value"),
        (Spin4, "set stack[3] = 1", "out of range"),
        (Spin4, "exec x[.n]/", "division by zero"),
        (Klein, "set row = 9", "a row of this grid is from 1 to 3"),
        (Klein, "set dir = 1", "not one of north, east"),
        (Klein, "set top = east", "not a number"),
        (Klein, "pop", "the stack is empty"),
        (Klein, "push 1 << 2e6", "--max-int-bits"),
        (Klein, "break 4:1", "off the grid"),
        (Klein, "exec 1", "Spin4 and CUBE"),
        (Klein, "input 1", "read no input"),
        (Ninety, "set dot = 1", "cannot be set"),
        (Ninety, "set s = [1, 2]", "holds 1 values, not 2"),
        (Ninety, "source /nowhere/at/all", "cannot read"),
    ] {
        let text = match language {
            Cube => "pp",
            Spin4 => "xx",
            Klein => "..@",
            Ninety => "s = (5)\n(1) (-1) 0",
        };
        let mut debugger = open(language, text, &[]);
        run(&mut debugger, "mark start; watch step; step");
        let state_before = snapshot(&debugger);
        let session_before = saved::whole_session(debugger.core.session());

        let error = debugger.execute(command).unwrap_err().to_string();
        assert!(error.contains(expected) && error.contains('^'), "{error}");
        assert_eq!(snapshot(&debugger), state_before, "{command}");
        assert_eq!(saved::whole_session(debugger.core.session()), session_before, "{command}");
    }
}

#[test]
fn any_command_line_either_works_or_changes_nothing() {
    // These commands use files or can take long.
    const SKIPPED: [&str; 5] = ["save", "write", "source", "surfaces", "exec"];
    let names = command::all().iter().map(|command| command.name);
    let names: Vec<_> = names.filter(|name| !SKIPPED.contains(name)).collect();
    let word = "[0-9]|18446744073709551615|[0-3]:[0-3]|\\*1|if|=|pc|top|s\\[0\\]|output|stop|D|201|\
                \"a\\\\?\"|\\PC{1,3}";
    let command_line =
        (select(names), vec(word, 0..4)).prop_map(|(name, words)| format!("{name} {}", words.join(" ")));
    let line = prop_oneof![9 => command_line, 1 => ".{0,20}"];
    seeded(400, (any_case(), vec(line, 1..20)), |(mut case, lines)| {
        case.options.max_steps = Some(300);
        let mut debugger = cramped(&case);
        for line in lines.iter().filter(|line| !line.contains("save") && !line.contains("write")) {
            let before = saved::whole_session(debugger.core.session());
            if debugger.execute(line).is_err() {
                assert_eq!(saved::whole_session(debugger.core.session()), before, "{line}");
            }
        }
    });
}
