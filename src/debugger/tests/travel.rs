//! Tests of time travel. The state after any sequence of moves is compared with a fresh run.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::console::Console;
use crate::lang::{Options, Program};
use crate::machine::{Direction, Events, Io, Snapshot, StopConditions};
use crate::testing::debugging::display_state;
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

/// Returns a new debugger that has gone forward to `step` in single steps, making `changes` on the way.
fn fresh(case: &Case, input: &[String], changes: &[(u64, String)], step: u64) -> Debugger {
    walk(case, input, changes, step, |_, _| {})
}

/// Like [`fresh`], but calls `visit` at each step, up to step `last` or the end of the run.
fn walk(
    case: &Case,
    input: &[String],
    changes: &[(u64, String)],
    last: u64,
    mut visit: impl FnMut(&Session, Events),
) -> Debugger {
    let mut debugger = Debugger::new(&case.program());
    for line in input {
        debugger.core.begin(Request::feed_line(line));
    }
    let mut events = Events::NONE;
    for at in 0..=last {
        for (_, command) in changes.iter().filter(|(made_at, _)| *made_at == at) {
            run(&mut debugger, command);
        }
        visit(&debugger.core.session, events);
        if at == last {
            break;
        }
        let session = &mut debugger.core.session;
        let mut next = session.now().clone();
        let Ok(step) = next.step_once(&mut session.history.io) else { break };
        session.swap_present(&mut next, StopReason::Arrived);
        events = step.events;
    }
    debugger
}

/// Returns the step that `command` must reach from step `now`, by looking at each step of the whole `run`.
fn destination(command: &str, now: usize, run: &[(Snapshot, Events)], output: &[u8]) -> u64 {
    let (name, argument) = match command.rsplit_once(' ') {
        Some((name, number)) => (name, number.parse().unwrap()),
        None => (command, 0),
    };
    let machine = &run[now].0.machine;
    let end = run.len() - 1;
    let direction = if name.starts_with("reverse-") { Direction::Backward } else { Direction::Forward };
    let search = |goal| {
        let holds = |&step: &usize| {
            let mut conditions = StopConditions::new([Clone::clone(&goal)]);
            conditions.prime(run[step.saturating_sub(1)].0.context(&Io::default()));
            conditions.check(run[step].0.context(&Io::default()), run[step].1)
        };
        match direction {
            Direction::Forward => (now + 1..=end).find(holds).unwrap_or(end),
            Direction::Backward => (0..now).rfind(holds).unwrap_or(0),
        }
    };
    let step = match name {
        "step" => now + argument,
        "back" => now.saturating_sub(argument),
        "goto" => argument,
        "continue" => end,
        "reverse-continue" => 0,
        "next" => machine.goal_of_next(direction).map_or(now + 1, search),
        "reverse-next" => machine.goal_of_next(direction).map_or(now.saturating_sub(1), search),
        "finish" | "reverse-finish" => machine.goal_of_finish(direction).map_or(now, search),
        _ => {
            let offset = crate::source::characters(output).nth(argument).map(|(offset, _)| offset);
            offset.and_then(|offset| run.iter().position(|(at, _)| at.cursor.written > offset)).unwrap_or(now)
        }
    };
    step.min(end) as u64
}

#[test]
fn any_walk_gives_the_state_and_output_of_a_fresh_run() {
    seeded(500, (any_case(), moves()), |(mut case, moves)| {
        case.options.max_steps = Some(400);
        let mut debugger = cramped(&case);
        let mut input = Vec::new();
        let mut changes: Vec<(u64, String)> = Vec::new();
        for next_move in moves {
            match next_move {
                Move::Travel(command) => {
                    let mut steps = Vec::new();
                    let whole = walk(&case, &input, &changes, 400, |session, events| {
                        steps.push((session.now().clone(), events))
                    });
                    let expected = destination(&command, debugger.steps() as usize, &steps, whole.output());
                    // A move ends early if it proves an endless loop.
                    let _ = debugger.execute(&command);
                    let is_early = debugger.status() == Status::Endless && debugger.steps() < expected;
                    assert!(
                        is_early || debugger.steps() == expected,
                        "{command}: {} for {expected}",
                        debugger.steps()
                    );
                }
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
                    if debugger.execute(&format!("input {number}")).is_ok() {
                        input.push(number.to_string());
                    }
                }
            }
            assert_eq!(snapshot(&debugger), snapshot(&fresh(&case, &input, &changes, debugger.steps())));
            let (count, bytes) = debugger.core.session.history.checkpoints.usage();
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
    debugger.core.session.history.checkpoints.policy.spacing = 1000;
    run(&mut debugger, "goto 1e6");
    let checkpoints = &debugger.core.session.history.checkpoints;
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
fn an_interrupted_move_leaves_the_state_of_a_fresh_run() {
    let case =
        Case::new(Language::Klein, include_str!("../../../benches/workloads/sum.kln"), &["000", "1000"]);
    for command in ["continue", "goto 5000", "reverse-continue", "back 700", "last len(scope) > 5"] {
        let mut debugger = cramped(&case);
        run(&mut debugger, "break 3:10; goto 2000");
        Console::default().begin(&mut debugger.core, command).unwrap();
        for _ in 0..5 {
            assert!(matches!(debugger.core.poll(), Ok(Poll::Busy)), "{command}");
        }
        assert!(debugger.core.progress().is_some());
        debugger.core.interrupt();
        assert!(matches!(debugger.core.session.reason(), StopReason::Interrupted));
        assert_eq!(snapshot(&debugger), snapshot(&fresh(&case, &[], &[], debugger.steps())));
    }
}

#[test]
fn skipping_laps_gives_what_single_steps_give_also_around_changes() {
    let skipped = Cell::new(0);
    let moves = vec((0..6000_u64, proptest::option::weighted(0.3, any::<prop::sample::Index>())), 1..5);
    seeded(400, (any_case(), moves), |(case, moves)| {
        let mut debugger = cramped(&case);
        let mut changes = Vec::new();
        for (step, change) in moves {
            run(&mut debugger, &format!("goto {step}"));
            let reference = fresh(&case, &[], &changes, step);
            let expected = reference.core.session.now();
            let now = debugger.core.session.now();
            let step = debugger.steps();
            assert!(now.step == expected.step && now.machine.same_state(&*expected.machine));
            assert_eq!((now.cursor, display_state(now)), (expected.cursor, display_state(expected)));
            skipped.update(|count| count + u32::from(debugger.core.session.history.cycle_at(step).is_some()));
            if let Some(command) = change.map(|which| which.get(case.changes()).replace('#', "2"))
                && debugger.execute(&command).is_ok()
            {
                changes.retain(|(at, _)| *at <= step);
                changes.push((step, command));
            }
        }
    });
    assert!(skipped.get() > 100, "only {skipped:?} moves were in a known loop");
}

#[test]
fn a_search_skips_the_laps_of_an_endless_loop_that_hit_no_stop() {
    let mut debugger = open(Language::Klein, "5>..<", &[]);
    assert_eq!(run(&mut debugger, "goto 1e15; push 1; goto 2e15; last top; print step"), "1000000000000000");
    assert_eq!(run(&mut debugger, "last top; print step"), "1");
    assert_eq!(run(&mut debugger, "watch top; continue; print step"), "1000000000000000");
    assert!(run(&mut debugger, "visits").contains("step 1000000000000000: watch 1"));

    let mut debugger = open(Language::Klein, "1-?.", &[]);
    for (commands, expected) in [
        ("continue; break if step == 5e14; continue", "step 500000000000000: breakpoint 1"),
        ("continue", "endless loop"),
        ("goto 1e15; reverse-continue", "step 500000000000000: breakpoint 1"),
        ("break 1:2 if step < 100; reverse-continue", "step 97: breakpoint 2"),
    ] {
        let reply = run(&mut debugger, commands);
        assert!(reply.contains(expected), "{commands}: {reply}");
    }
}

#[test]
fn visits_lists_a_step_that_a_condition_singles_out_in_an_endless_loop() {
    let mut debugger = open(Language::Klein, "><", &[]);
    let visits = run(&mut debugger, "break if step == 100000; visits");
    assert!(visits.contains("step 100000: breakpoint 1") && visits.contains("endless loop"), "{visits}");
    assert_eq!(run(&mut debugger, "visits"), visits);
    assert!(run(&mut debugger, "continue").contains("endless loop"));
    assert!(run(&mut debugger, "continue").starts_with("step 100000: breakpoint 1"));
}

#[test]
fn an_endless_loop_that_no_stop_can_end_is_endless_in_every_language() {
    for (language, text) in [
        (Language::Ninety, "s = (1)\n(1) (0) 0"),
        (Language::Klein, "><"),
        (Language::Cube, "p(RU)"),
        (Language::Spin4, "(+0>){?x}"),
    ] {
        let mut debugger = open(language, text, &[]);
        assert!(run(&mut debugger, "continue").contains("endless loop"), "{text}");
        let hit = run(&mut debugger, "break if step > 50; continue");
        assert!(hit.starts_with("step 51: breakpoint 1"), "{text}: {hit}");
        for _ in 0..3 {
            run(&mut debugger, "continue");
            assert_eq!(debugger.status(), Status::Endless, "{text}");
            assert!(debugger.steps() < 100, "{text} is at step {}", debugger.steps());
        }
    }
    let mut debugger = open(Language::Ninety, "s = (1)\n(1) (0) 0", &[]);
    run(&mut debugger, "break if step > 5; continue; continue; continue");
    assert_eq!((debugger.status(), debugger.steps()), (Status::Endless, 7));
}

#[test]
fn a_watch_of_the_output_goes_back_as_cheaply_as_a_watch_of_its_length() {
    let chatter = include_str!("../../../benches/workloads/chatter.spin4");
    let go_back = |watch: &str| {
        let mut debugger = open(Language::Spin4, chatter, &["100000"]);
        run(&mut debugger, &format!("continue; {watch}"));
        Console::default().begin(&mut debugger.core, "reverse-continue").unwrap();
        let slices = (1..).find(|_| !matches!(debugger.core.poll(), Ok(Poll::Busy))).unwrap();
        (slices, debugger)
    };
    let (slices, debugger) = go_back("watch output");
    let (slices_for_length, by_length) = go_back("watch len(output)");
    assert_eq!((slices, debugger.steps()), (slices_for_length, by_length.steps()));
    let StopReason::Hit(hits) = debugger.core.session.reason() else { panic!("no hit") };
    assert!(
        matches!(&hits[0].before, Excerpt::Ends { length, ends } if *length > 100_000 && ends.len() == 16)
    );
}

#[test]
fn interrupting_a_question_changes_nothing() {
    for question in ["visits", "why x", "reverse-continue", "origin x"] {
        let mut debugger = open(Language::Spin4, "xy[x][y]/", &[]);
        run(&mut debugger, "continue; break if x == 7");
        assert_eq!(debugger.status(), Status::Fault);
        let before = snapshot(&debugger);
        Console::default().begin(&mut debugger.core, question).unwrap();
        assert!(debugger.core.progress().is_some(), "{question}");
        debugger.core.interrupt();
        assert_eq!((debugger.status(), snapshot(&debugger)), (Status::Fault, before), "{question}");
    }

    let mut debugger = open(Language::Klein, "1>..<", &[]);
    run(&mut debugger, "break 1:3; continue");
    Console::default().begin(&mut debugger.core, "visits").unwrap();
    debugger.core.interrupt();
    assert!(matches!(debugger.core.session.reason(), StopReason::Hit(_)));
}
