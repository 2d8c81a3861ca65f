//! Any walk through time against a fresh run.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::lang::{Options, Program};
use crate::testing::programs::any_case;
use crate::testing::seeded;

#[derive(Clone, Debug)]
enum Move {
    Travel(String),
    Change(prop::sample::Index, u8),
    Undo,
    Restart,
    Input(u8),
}

fn moves() -> impl Strategy<Value = Vec<Move>> {
    let travel = "(step|back) [0-9]{1,2}|goto [0-9]{1,3}|(reverse-)?(next|finish|continue)|last output [0-3]";
    let one = prop_oneof![
        10 => travel.prop_map(Move::Travel),
        4 => (any::<prop::sample::Index>(), 0..5_u8).prop_map(|(which, value)| Move::Change(which, value)),
        1 => Just(Move::Undo),
        1 => prop_oneof![3 => any::<u8>().prop_map(Move::Input), 1 => Just(Move::Restart)],
    ];
    vec(one, 1..25)
}

/// A new debugger that has only ever stepped forward, one step at a time, making each change on its way.
fn fresh(case: &Case, input: &[String], changes: &[(u64, String)], step: u64) -> Debugger {
    let mut debugger = Debugger::new(&case.program());
    input.iter().for_each(|line| debugger.feed_line(line));
    for at in 0..=step {
        for (_, command) in changes.iter().filter(|(made_at, _)| *made_at == at) {
            run(&mut debugger, command);
        }
        if at < step {
            let Session { now, history, .. } = &mut debugger.session;
            now.step_once(&mut history.io).unwrap();
        }
    }
    debugger
}

#[test]
fn any_walk_gives_the_state_and_output_of_a_fresh_run() {
    seeded(500, (any_case(), moves()), |(mut case, moves)| {
        case.options.max_steps = Some(400);
        let mut debugger = cramped(&case);
        let (mut input, mut changes) = (Vec::new(), Vec::<(u64, String)>::new());
        for step in moves {
            match step {
                Move::Travel(command) => _ = debugger.execute(&command),
                Move::Change(which, value) => {
                    let command = which.get(case.changes()).replace('#', &value.to_string());
                    if debugger.execute(&command).is_ok() {
                        changes.retain(|(at, _)| *at <= debugger.steps());
                        changes.push((debugger.steps(), command));
                    }
                }
                Move::Undo => assert_eq!(
                    debugger.execute("undo").ok().map(|_| debugger.steps()),
                    changes.pop().map(|(at, _)| at)
                ),
                Move::Restart => {
                    run(&mut debugger, "restart");
                    changes.clear();
                }
                Move::Input(number) => {
                    input.extend(debugger.execute(&format!("input {number}")).map(|_| number.to_string()))
                }
            }
            assert_eq!(snapshot(&debugger), snapshot(&fresh(&case, &input, &changes, debugger.steps())));
            let (count, bytes) = debugger.session.history.checkpoints.usage();
            assert!(count <= 3 && bytes <= 2500);
        }
    });
}

#[test]
fn history_stays_within_its_budget_and_thins_out_with_distance() {
    let options = Options { history: 20_000, ..Options::with_args(["000", "1000000000"]) };
    let program =
        Program::parse(Language::Klein, include_str!("../../../benches/workloads/sum.kln"), &options)
            .unwrap();
    let mut debugger = Debugger::new(&program);
    debugger.session.history.checkpoints.policy.spacing = 1000;
    run(&mut debugger, "goto 1e6");
    let checkpoints = &debugger.session.history.checkpoints;
    assert!(
        (30..=39).contains(&checkpoints.usage().0) && checkpoints.usage().1 <= 20_000,
        "{:?}",
        checkpoints.usage()
    );
    for distance in [1, 1000, 30_000, 500_000] {
        let replay =
            1_000_000 - distance - checkpoints.latest(|kept| kept.step <= 1_000_000 - distance).unwrap().step;
        assert!(replay <= 2000.max(distance), "{replay} steps to go back {distance}");
    }
}

#[test]
fn a_run_of_quintillions_of_steps_can_be_travelled_and_searched() {
    let multiply = include_str!("../../../benches/workloads/multiply.90deg");
    let mut debugger = open(Language::Ninety, multiply, &["1000", "1000000000000000", "0", "0", "1"]);
    for (commands, expected) in [
        ("goto 1e18; back; print [step, s[0], s[2]]", "[999999999999999999, 500, 1999]"),
        ("last s[0]; print [step, s[0]]", "[998000000000001997, 500]"),
        ("next; print step", "999000000000001998"),
        ("break if s[3] == 777e15 + 5; continue; print [s[0], s[2]]", "[222, 5]"),
        ("delete; continue; break *2; reverse-continue; print [s[0], s[1], pc]", "[0, 0, 2]"),
        ("delete; restart; break *3 if s[2] == 42; ignore 3 2; continue; print [s[0], s[2]]", "[997, 42]"),
    ] {
        assert_eq!(run(&mut debugger, commands), expected, "{commands}");
    }
}

#[test]
fn an_interrupted_move_stands_at_a_true_step() {
    let case =
        Case::new(Language::Klein, include_str!("../../../benches/workloads/sum.kln"), &["000", "1000"]);
    for command in ["continue", "goto 5000", "reverse-continue", "back 700", "last len(scope) > 5"] {
        let mut debugger = cramped(&case);
        run(&mut debugger, "break 3:10; goto 2000");
        debugger.begin(command).unwrap();
        for _ in 0..5 {
            assert_eq!(debugger.work(Duration::ZERO), Ok(Activity::Busy), "{command}");
        }
        assert!(debugger.progress().is_some());
        debugger.interrupt();
        assert_eq!(debugger.session.verdict(), "interrupted");
        assert_eq!(snapshot(&debugger), snapshot(&fresh(&case, &[], &[], debugger.steps())));
    }
}
