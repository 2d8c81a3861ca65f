//! The state that the Steps pane shows after each step.

use super::*;
use crate::lang::Language::{Klein, Ninety, Spin4};

#[test]
fn steps_shows_the_state_after_each_step() {
    let row = |screen: &Offscreen, label: &str| {
        screen.words_in("Steps").into_iter().find(|row| row[0] == label).unwrap().join(" ")
    };
    let mut screen = open(Spin4, "(+0>)x(+0>)x(+0>)x[>][<][<]", &[]);
    screen.command("goto 8");
    assert_eq!(row(&screen, "6"), "6 x push x = 3 3 3 │ 1 2 3");
    assert_eq!(row(&screen, "7"), "7 [>] move the top, 3, to the bottom 3 3 │ 3 1 2");
    assert_eq!(row(&screen, "next"), "next [<] move the bottom, 1, to the top 3 3 │ 2 3 1");

    // The state after a step that the user has changed stands on the row of the change.
    screen.command("push 9");
    assert_eq!(row(&screen, "8"), "8 [<] move the bottom, 3, to the top │");
    assert_eq!(row(&screen, "you"), "you push 9 3 3 │ 1 2 3 9");

    // A long stack loses its middle.
    let mut screen = open(Spin4, &"(+0>)x".repeat(60), &[]);
    screen.command("goto 120");
    assert!(row(&screen, "120").ends_with("60 60 │ 1 … 57 58 59 60"), "{}", screen.text());

    assert_eq!(row(open(Klein, "12(3@", &[]).keys("ssss"), "4"), "4 3 push 3 │ 1 3 │ 2");
    let mut screen = open(Ninety, "s = (m: 2, n: 5)\n(1, 0) (-1, 3) 0", &[]);
    assert_eq!(row(screen.keys("s"), "1"), "1 #0 a·s = 2, not 0: add b, jump to #0 1 8");
}

/// Returns the headings of the state in Steps.
fn state_headings(screen: &Offscreen) -> Vec<String> {
    let border = screen.text_in("Steps")[0].replace(['╭', '─', '╮'], " ");
    border.split_whitespace().skip(1).map(String::from).collect()
}

#[test]
fn steps_prefers_the_components_that_its_steps_change() {
    let args = ["m=1000000000000", "n=1000000000000"];
    let screen = scene(("90deg/multiply", &args, "goto 3"), 80, 24);
    assert_eq!(state_headings(&screen), ["n", "spare", "product"]);

    let zeros = "0, ".repeat(28);
    let mut screen =
        open(Ninety, &format!("s = ({zeros}from: 9, to: 0)\n({zeros}1, 0) ({zeros}-1, 2) 0"), &[]);
    screen.keys("sss");
    assert!(state_headings(&screen).ends_with(&["from".into(), "to".into()]), "{}", screen.text());
    assert!(rows_in(&screen, "Steps").last().unwrap().ends_with(" 5 8"), "{}", screen.text());
}

#[test]
fn a_long_step_number_leaves_room_for_the_state() {
    let mut screen = scene(("90deg/power", &[], "continue"), 80, 24);
    assert_eq!(rows_in(&screen, "Steps")[2], "…19815690 #2 a·s = 0: halt 4722366482869645213696");
    screen.resize(120, 36);
    screen.shows("1153203048319815689");
}
