//! Edits that change many cells of Klein's grid at once.
//!
//! The large ones are so large that a pass over the text for each row or cell would take many minutes.

use super::*;
use crate::lang::Language::Klein;

/// Asserts that the running program is `expected`, without printing either text.
#[track_caller]
fn assert_program(screen: &Offscreen, expected: &str) {
    assert!(screen.program() == expected, "the program is not the expected one");
}

#[test]
fn a_million_lines_are_pasted_undone_and_redone() {
    let lines = "1\n".repeat(1_000_000) + "@";
    let mut screen = open(Klein, "@", &[]);
    assert_program(screen.keys("i").paste(&lines), &lines);
    assert_program(screen.ctrl('z'), "@");
    assert_program(screen.ctrl('y'), &lines);
}

#[test]
fn a_column_of_a_million_rows_is_inserted_deleted_and_restored() {
    let narrow = "1@\n".repeat(1_000_000);
    let wide = "1.@\n".repeat(1_000_000);
    let mut screen = open(Klein, &narrow, &[]);
    assert_program(screen.keys("i").press(KeyCode::Right).ctrl('t'), &wide);
    assert_program(screen.ctrl('d'), &narrow);
    assert_program(screen.ctrl('z'), &wide);
}

#[test]
fn a_million_cells_are_pasted_along_the_path_and_retraced() {
    const SIDE: usize = 1000;
    let square = format!("{}\n", ".".repeat(SIDE)).repeat(SIDE);
    // The path runs east and west by turns. At the end of each row, two mirrors lead it into the next.
    let middle = "1".repeat(SIDE - 2);
    let path = format!("\\{middle}\\/{middle}/").repeat(SIDE / 2);
    let expected = format!("\\{middle}\\\n/{middle}/\n").repeat(SIDE / 2);
    let mut screen = open(Klein, &square, &[]);
    assert_program(screen.keys("I").press(KeyCode::Down).paste(&path), &expected);
    assert_program(screen.press(KeyCode::Backspace), &square);
}

#[test]
fn a_paste_along_the_path_gives_what_typing_it_gives() {
    for text in ["1\\2!4\"\\\"/56789", "12345678", "é\\1", "  \\    "] {
        let mut typed = open(Klein, "....\n.\n\n..", &["211"]);
        let mut pasted = open(Klein, "....\n.\n\n..", &["211"]);
        typed.keys("I").keys(text).keys("@");
        pasted.keys("I").paste(text).keys("@");
        assert_eq!(pasted.program(), typed.program(), "{text}");
    }
}

#[test]
fn blanks_pasted_along_the_path_do_not_shrink_the_square() {
    assert_eq!(open(Klein, "123@", &[]).keys("I").paste("5   ").program(), "5  .");
}

#[test]
fn a_breakpoint_between_the_changed_cells_stays_on_its_cell() {
    let mut screen = open(Klein, "123\r\n456\r\n78@", &[]);
    screen
        .keys(":break 2:3\ni")
        .ctrl('t')
        .shows("● 1 2:4")
        .ctrl('z')
        .shows("● 1 2:3")
        .ctrl('y')
        .shows("● 1 2:4");
    screen.ctrl('d').ctrl('d').shows("● 1 2:2").ctrl('z').shows("● 1 2:3");
    screen.paste("abcdef\ng\nh").shows("● 1 2:3");
    assert_eq!(screen.program(), "abcdef\r\ng56\r\nh8@");
    screen.ctrl('z').shows("● 1 2:3");
}
