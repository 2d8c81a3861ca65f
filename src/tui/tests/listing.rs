//! 90deg's listing, which shows each command as a rule.

use super::*;
use crate::lang::Language::Ninety;

#[test]
fn a_narrow_listing_stacks_its_rules_and_breaks_no_word() {
    let text = "s = (remaining_count: 123456789012345678901234567890, accumulator: -99999999999999999999, z: 0)\n\
        (1,0,0) (-1000000000000,77777777777777,1) 0\n(3,-5,7) (1,1,1) 2";
    let mut screen = open(Ninety, text, &[]);
    let expected = [
        "▶#0 if remaining_count ≠ 0",
        "remaining_count -=",
        "1000000000000,",
        "accumulator +=",
        "77777777777777, z += 1",
        "↺",
        "#1 if 3·remaining_count",
        "- 5·accumulator",
        "+ 7·z ≠ 0",
        "remaining_count += 1,",
        "accumulator += 1,",
        "z += 1 → end",
    ];
    assert_eq!(rows_in(screen.keys("sss"), "Program"), expected);
}

#[test]
fn the_listing_shows_every_line_of_a_block_comment() {
    let text = "s = (n: 3)\n/* one\n\n#2 two */\n(1) (-1) 0 /* three\n four */\n// no /* block\n(0) (0) 0\n/* five\nsix */";
    let mut screen = open(Ninety, text, &[]);
    screen.resize(120, 36);
    let expected = [
        "/* one",
        "#2 two */",
        "/* three",
        "four */",
        "▶#0 if n ≠ 0 n -= 1 ↺",
        "// no /* block",
        "#1 never → #0",
        "/* five",
        "six */",
    ];
    assert_eq!(rows_in(&screen, "Program"), expected);
}

#[test]
fn the_listing_reads_as_rules_and_editing_shows_the_text() {
    let text = "s = (n: 3, 0, one: 1)\n(1, 0, -2) (-1, 4, 0) 0 # pour\n(0, 0, 0) (0, 0, 0) 0\n(-1, 0, 0) (0, 0, 1) 7";
    let mut screen = open(Ninety, text, &[]);
    screen.resize(120, 36);
    let rows: Vec<_> = screen.words_in("Program").iter().map(|row| row.join(" ")).collect();
    let expected = [
        "// pour",
        "▶#0 if n - 2·one ≠ 0 n -= 1, s[1] += 4 ↺",
        "#1 never → #0",
        "#2 if -n ≠ 0 one += 1 → end",
    ];
    assert_eq!(rows, expected);
    screen.keys("i").shows("(1, 0, -2) (-1, 4, 0) 0 # pour");
}
