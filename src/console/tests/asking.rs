//! The replies of `why`, `origin`, `last` and `visits`.

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};

#[test]
fn why_shows_three_levels_and_does_not_move() {
    let mut debugger = open(Klein, "23+(9)*:@", &[]);
    insta::assert_snapshot!(run(&mut debugger, "step 2; why output 0"), @r"
    45 = 9 * 5    step 7  1:7
    ├ 9           step 5  1:5
    └ 5 = 2 + 3   step 3  1:3, then via the scope
      ├ 2         step 1  1:1
      └ 3         step 2  1:2
    ");
    assert_eq!(debugger.steps(), 2);
    insta::assert_snapshot!(run(&mut open(Klein, ")5*\"a\"$+@", &[]), "continue; why top"), @r"
    97 = 97 + 0   step 8  1:8
    ├ 97          step 5  1:5, a character of a string
    └ 0 = 0 * 5   step 3  1:3
      ├ 0         step 1  1:1, taken from the empty scope
      └ 5         step 2  1:2
    ");
    insta::assert_snapshot!(run(&mut open(Spin4, "[,n][x](+0>)[y]*", &["6"]), "continue; why"), @r"
    7 = 7 * 1           step 5  1:16
    ├ x: 7 = 6 + (+1)   step 3  1:10, a turn, with the sum of row X
    │ └ x: 6            step 1  1:1, read from the input
    └ y: 1 = 0 + (+1)   step 3  1:10, a turn, with the sum of row Y
      └ y: 0            step 0  from the start
    ");
}

#[test]
fn bits_are_grouped_by_where_they_began() {
    let mut debugger = open(Cube, "6XI*RF=P", &["A"]);
    insta::assert_snapshot!(run(&mut debugger, "continue; why bits.R"), @r"
    bits.R: 0 = 00000000                                  step 2  the latest of its bits
    ├ ·00····· from data.U bits 4 3                       step 2  1:3, read from the input
    └ 0··00000 from data.R bits 5 1 0 7 6, data.F bit 2   step 0  from the start
    ");
    assert_eq!(run(&mut debugger, "origin bits.R"), "step 2: this step made it; next is `*` at 1:4");
    assert_eq!(
        run(&mut debugger, "continue; origin data.F"),
        "step 0: it is from the start; next is `6X` at 1:1"
    );
    assert!(
        run(&mut open(Cube, "I{[", &["A"]), "continue; why data.U")
            .starts_with("data.U: 65 from data.U at depth 0")
    );
}

#[test]
fn a_sum_is_traced_from_its_last_change_across_a_long_loop() {
    let mut debugger = open(Ninety, "s = (1000000000000000, 5)\n(1, 0) (-1, 3) 0\n(0, 1) (0, 0) 2", &[]);
    insta::assert_snapshot!(run(&mut debugger, "goto 9; set s[1] = s[1]; continue; why s[1]"), @r"
    s[1]: 3000000000000005 = 32 + 2999999999999973   step 1000000000000000  2:1
    ├ 32                                             step 9                 by `set s[1] = 32`
    └ 2999999999999973 = 999999999999991 × 3         step 1000000000000000  2:1, the last firing of #0
    ");
    assert!(run(&mut debugger, "origin s[1]").starts_with("step 1000000000000000: this step made it"));
    assert!(run(&mut debugger, "goto 9; origin s[1]").starts_with("step 9: a change at this step made it"));
}

#[test]
fn exec_is_the_origin_only_of_the_values_that_it_computes() {
    let mut debugger = open(Spin4, "(+0>)xxx", &[]);
    assert!(run(&mut debugger, "step 3; exec [y]y; step; origin stack[1]").starts_with("step 1:"));
    assert!(run(&mut debugger, "goto 3; exec +[.n][x]; why output 0").contains("step 3  by `exec +[.n][x]`"));
    // This `exec` takes more steps than the search for an origin records at once.
    let mut debugger = open(Spin4, "[,n][,n][x]", &["7", "30000"]);
    assert!(run(&mut debugger, "continue; exec {[y]y(-0>)?x}; origin top").starts_with("step 1:"));
}

#[test]
fn a_question_that_has_no_answer_gets_an_error_that_says_why() {
    let mut debugger = open(Klein, "12+?@@", &[]);
    for (command, message) in [
        ("why", "no recent step has written a value"),
        ("origin top", "`top` has no value: the stack is empty"),
        ("why scope[3]", "`scope[3]` has no value: the scope is empty"),
        ("why stack[-1]", "`stack[-1]` is out of range: the length is 0"),
        ("why top + 1", "`top + 1` cannot be traced, as it is no place that `set` takes"),
        ("origin output 1", "character 1 has not been printed"),
        ("why output 0", "this character has no value: step 5 printed it as punctuation"),
        ("why output[0]", "`output[0]` has no value: the output has 0 bytes"),
        ("visits", "there is no stop to list the visits of"),
    ] {
        assert_eq!(debugger.execute(command).unwrap_err().message(), message);
    }
    assert_eq!(debugger.steps(), 0);
    let error = open(Ninety, "s = (1) (1) (-1) 0", &[]).execute("why dot").unwrap_err();
    assert!(error.message().contains("no place"));
}

#[test]
fn asking_about_output_that_never_comes_says_how_the_run_ends() {
    let advice = |text| {
        let error = open(Spin4, text, &[]).execute("why output 0").unwrap_err();
        error.advice().unwrap().to_owned()
    };
    assert!(advice("x[,n]").ends_with("needs input after step 1"));
    assert!(advice("x/").ends_with("ends as fault after step 1"));
}

#[test]
fn why_names_the_items_of_a_list_and_uses_the_names_of_the_program() {
    assert!(
        run(&mut open(Klein, "12@", &[]), "continue; why stack")
            .starts_with("stack[0]: 1   step 1  1:1\nstack[1]: 2")
    );
    assert!(run(&mut open(Ninety, "s = (m: 1)", &[]), "set m = 4; why m").ends_with("by `set m = 4`"));
}

#[test]
fn last_shows_the_old_and_the_new_value() {
    let mut debugger = open(Cube, "ppUPP", &[]);
    assert_eq!(run(&mut debugger, "continue; last output"), "step 4: output: [] → [0]; next is `P` at 1:5");
    assert_eq!(run(&mut debugger, "last core"), "step 2: core: 1 → 2; next is `U` at 1:3");
}

#[test]
fn a_loop_that_repeats_its_state_and_prints_is_searched_to_its_end() {
    assert!(run(&mut open(Spin4, "(+0>)x{[.n]?x}", &[]), "last output 200").starts_with("step 404:"));
}

#[test]
fn output_is_a_list_of_bytes() {
    let mut debugger = open(Spin4, "[,c]{[.c](+0>)?x}", &["é"]);
    run(&mut debugger, "break if len(output) > 2 && output[-1] == 0x83; continue");
    assert_eq!(run(&mut debugger, "print output"), "[195, 131, 195, 131]");
    assert_eq!(run(&mut debugger, "back; print output"), "[195, 131]");
    let mut debugger = open(Ninety, "s = (1000000000000)\n(1) (-1) 0", &[]);
    assert!(
        run(&mut debugger, "watch output; continue")
            .starts_with("step 1000000000001: halted, watch 1 hit: [] →")
    );
}

#[test]
fn catch_empty_stops_at_each_pop_that_finds_nothing() {
    let step_of_line = |line: &str| -> u64 {
        let (heading, _details) = line.split_once(':').unwrap();
        heading.strip_prefix("step ").unwrap().parse().unwrap()
    };
    let steps = |language, text| -> Vec<u64> {
        let list = run(&mut open(language, text, &[]), "catch empty; visits");
        list.lines().map(step_of_line).collect()
    };
    assert_eq!(steps(Klein, "?:?$???(?)?)+?-:*@"), [1, 2, 4, 7, 8, 9, 12, 13, 15]);
    assert_eq!(steps(Spin4, "x[x][y]x[xy][.n]"), [3, 5]);
}

#[test]
fn visits_say_why_they_end_early() {
    let last_line = |language, text: &str, commands| {
        run(&mut open(language, text, &[]), commands).lines().last().unwrap().to_owned()
    };
    assert_eq!(
        last_line(Cube, "p(p)", "watch core; visits"),
        "stopped after 1999 steps: the list is cut at 1000 rows"
    );
    assert_eq!(last_line(Cube, "pIp", "watch core; visits"), "stopped after 1 step: the program needs input");
    assert!(
        last_line(Cube, "p(U)", "watch core; visits").ends_with("an endless loop with a period of 2 steps")
    );
    assert!(last_line(Cube, "p(U)", "break *2; visits").ends_with("cut at 1000 rows"));
    assert!(last_line(Spin4, "x/", "watch top; visits").contains("fault: division by zero"));
    assert_eq!(
        last_line(Cube, "pmp", "break *0; watch core; disable 1; visits 1"),
        "step 0: breakpoint 1: 1:1"
    );
    assert_eq!(
        last_line(Klein, &format!("{}@", "12".repeat(10)), "watch stack; visits"),
        "step 20: watch 1: stack [1, 2, … 2, 1, 2, 1] (19 values) → [1, 2, … 1, 2, 1, 2] (20 values)"
    );
}
