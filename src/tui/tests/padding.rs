//! The step keys and play cross a stretch of Klein's padding in one move.

use super::*;
use crate::lang::Language::Klein;

/// Presses each of `keys`, and returns the number of the present step after each.
fn steps_after(screen: &mut Offscreen, keys: &str) -> Vec<u64> {
    keys.chars().map(|key| screen.keys(&key.to_string()).app.core.session().step()).collect()
}

#[test]
fn a_stretch_of_more_than_three_cells_is_crossed_at_once_in_both_directions() {
    let mut screen = open(Klein, "1...2....3@", &[]);
    assert_eq!(steps_after(&mut screen, "ssssss"), [1, 2, 3, 4, 5, 9]);
    screen.shows("4 cells of padding: go east");
    assert_eq!(steps_after(&mut screen, "sSSS"), [10, 9, 5, 4]);
    assert_eq!(screen.keys("s:step\n").app.core.session().step(), 6);
    assert_eq!(screen.keys(":goto 9\n:back\n").app.core.session().step(), 8);
}

#[test]
fn a_stretch_ends_where_it_crosses_an_edge() {
    let mut screen = open(Klein, &format!("\\{}", "1".repeat(999)), &[]);
    assert_eq!(steps_after(&mut screen, "ss"), [1, 1000]);
    screen.shows("out south at column 1");
    assert_eq!(steps_after(&mut screen, "SS"), [1, 0]);
    assert_eq!(steps_after(&mut open(Klein, ".....", &[]), "ssSS"), [5, 10, 5, 0]);
}

#[test]
fn a_skipped_cell_a_string_and_a_change_are_no_part_of_a_stretch() {
    assert_eq!(steps_after(&mut open(Klein, "1?.....2@", &[]), "sssSS"), [1, 2, 6, 2, 1]);
    assert_eq!(steps_after(&mut open(Klein, "0?.....2@", &[]), "sssSS"), [1, 2, 7, 2, 1]);
    assert_eq!(steps_after(&mut open(Klein, "!....2@", &[]), "ssssS"), [1, 2, 3, 4, 3]);
    assert_eq!(steps_after(&mut open(Klein, "\"......\"@", &[]), "ssssssS"), [1, 2, 3, 4, 5, 6, 5]);
    let mut screen = open(Klein, "1..........@", &[]);
    screen.keys(":goto 6\n:push 7\n:goto 1\n");
    assert_eq!(steps_after(&mut screen, "ssSSS"), [6, 11, 6, 5, 1]);
}

#[test]
fn play_crosses_a_stretch_but_stops_at_a_breakpoint_in_it() {
    let mut screen = open(Klein, "1..........2345@", &[]);
    screen.keys("--s ").shows("step 11 ");
    let mut screen = open(Klein, "1..........2345@", &[]);
    screen.keys(":break 1:7\n--s ").shows("step 6 · breakpoint 1 hit");
}
