//! Whatever the finder gives, run on the engine.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::testing::debugging::{open, run};
use crate::testing::seeded;
use crate::{Language, Status};

/// What the code prints, and the stack that it leaves.
fn outcome(code: &str) -> (String, String) {
    let mut debugger = open(Language::Spin4, code, &[]);
    run(&mut debugger, "catch warning; continue");
    assert_eq!(
        (debugger.status(), debugger.execute("breakpoints").unwrap().contains("0 hits")),
        (Status::Halted, true)
    );
    (run(&mut debugger, "output"), run(&mut debugger, "print stack"))
}

#[test]
fn bytes_are_made_and_in_fewer_characters_than_by_plane_0_alone() {
    let lengths = (0..=255).step_by(5).map(|value| {
        let code = Finder::new(State::default(), Target::Top, value).finish();
        assert_eq!(outcome(&code).1, format!("[{value}]"));
        code.len()
    });
    let average = lengths.sum::<usize>() as f64 / 52.0;
    assert!(average < 20.4, "{average}");
}

fn words() -> impl Strategy<Value = i32> {
    prop_oneof![any::<i32>(), -300..300, -70_000..70_000, select(vec![i32::MIN, i32::MAX, i32::MIN + 1])]
}

#[test]
fn the_ends_of_32_bits_are_made() {
    for value in [i32::MIN, i32::MAX] {
        assert_eq!(
            outcome(&Finder::new(State::default(), Target::Top, value).finish()).1,
            format!("[{value}]")
        );
    }
}

#[test]
fn from_any_state_the_value_is_made_and_all_else_that_changes_is_told() {
    seeded(
        10,
        (words(), words(), words(), "[0-5]{1,4}", select(vec!["x", "y", "top"])),
        |(x, y, value, turns, place)| {
            let mut debugger = open(Language::Spin4, "", &[]);
            run(&mut debugger, &format!("exec (_{turns}>); set x = {x}; set y = {y}; push 8; push 9"));
            let matrix = run(&mut debugger, "print matrix");
            let reply = run(&mut debugger, &format!("find {place} {value}"));
            let Some((code, remark)) = reply.split_once('\n') else {
                return assert!(reply.contains("already"));
            };
            run(&mut debugger, &format!("exec {code}"));
            assert_eq!(run(&mut debugger, &format!("print {place}")), value.to_string());
            assert_eq!(
                run(&mut debugger, "print stack"),
                if place == "top" { format!("[8, 9, {value}]") } else { "[8, 9]".into() }
            );
            for (name, old) in [("x", x), ("y", y)].into_iter().filter(|(name, _)| *name != place) {
                let new = run(&mut debugger, &format!("print {name}"));
                assert_eq!(
                    remark.contains(&format!("{name} {old} → {new}")),
                    new != old.to_string(),
                    "{reply}"
                );
            }
            assert_eq!(remark.contains("basis"), run(&mut debugger, "print matrix") != matrix);
        },
    );
}

#[test]
fn a_text_is_printed() {
    let program = |text: &str| {
        let mut writer = Writer::new();
        text.chars().for_each(|character| writer.print(character as u8));
        let code = writer.finish();
        assert_eq!(outcome(&code).0, text);
        code
    };
    assert!(program("Hello World").len() < 160);
    seeded(6, "[\\x00-\\xff]{0,8}", |text| _ = program(&text));
}
