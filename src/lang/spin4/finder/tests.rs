//! The finder's answers, run on the machine.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::testing::debugging::{open, run};
use crate::testing::seeded;
use crate::{Language, Status};

struct Outcome {
    output: String,
    stack: String,
}

/// Runs `code`, and checks that it halts without a warning.
fn outcome(code: &str) -> Outcome {
    let mut debugger = open(Language::Spin4, code, &[]);
    run(&mut debugger, "catch warning; continue");
    assert_eq!(debugger.status(), Status::Halted);
    assert!(debugger.execute("breakpoints").unwrap().contains("0 hits"));
    Outcome { output: run(&mut debugger, "output"), stack: run(&mut debugger, "print stack") }
}

#[test]
fn code_for_bytes_is_right_and_shorter_than_with_plane_0_alone() {
    let lengths = (0..=255).step_by(5).map(|value| {
        let code = Finder::new(State::default(), Target::Top, value).finish();
        assert_eq!(outcome(&code).stack, format!("[{value}]"));
        code.len()
    });
    let average = lengths.sum::<usize>() as f64 / 52.0;
    assert!(average < 20.4, "{average}");
}

fn values() -> impl Strategy<Value = i32> {
    prop_oneof![any::<i32>(), -300..300, -70_000..70_000, select(vec![i32::MIN, i32::MAX, i32::MIN + 1])]
}

#[test]
fn the_least_and_the_greatest_value_are_made() {
    for value in [i32::MIN, i32::MAX] {
        let code = Finder::new(State::default(), Target::Top, value).finish();
        assert_eq!(outcome(&code).stack, format!("[{value}]"));
    }
}

#[test]
fn from_any_state_the_value_is_made_and_every_side_effect_is_reported() {
    seeded(
        10,
        (values(), values(), values(), "[0-5]{1,4}", select(vec!["x", "y", "top"])),
        |(x, y, value, turns, place)| {
            let mut debugger = open(Language::Spin4, "", &[]);
            run(&mut debugger, &format!("exec (_{turns}>); set x = {x}; set y = {y}; push 8; push 9"));
            let matrix = run(&mut debugger, "print matrix");
            let reply = run(&mut debugger, &format!("find {place} {value}"));
            let Some((code, remark)) = reply.split_once('\n') else {
                assert!(reply.contains("already"));
                return;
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
    let checked_program = |text: &str| {
        let mut writer = Writer::new();
        for character in text.chars() {
            writer.print(character as u8);
        }
        let code = writer.finish();
        assert_eq!(outcome(&code).output, text);
        code
    };
    assert!(checked_program("Hello World").len() < 160);
    seeded(6, "[\\x00-\\xff]{0,8}", |text| {
        checked_program(&text);
    });
}
