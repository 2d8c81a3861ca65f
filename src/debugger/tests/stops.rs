//! Tests of stops. Moves in both directions are compared with a check at every single step.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::machine::{Address, Events};
use crate::testing::programs::any_case;
use crate::testing::seeded;

const STEPS: u64 = 250;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum StopKind {
    Breakpoint,
    ConditionalBreakpoint,
    Condition,
    Watch,
    Catch,
}

impl StopKind {
    const ALL: [Self; 5] =
        [Self::Breakpoint, Self::ConditionalBreakpoint, Self::Condition, Self::Watch, Self::Catch];
}

/// Everything that a stop can see at one step.
struct Frame {
    address: Option<Address>,
    events: Events,
    values: Vec<String>,
}

/// Steps to the end of the run, and returns a frame for each step, with the values of `expressions`.
fn frames(debugger: &mut Debugger, expressions: &[String]) -> Vec<Frame> {
    let mut frames = Vec::new();
    let mut events = Events::NONE;
    loop {
        let values = expressions.iter().map(|text| debugger.evaluate(text).unwrap().to_string()).collect();
        frames.push(Frame { address: debugger.core.session.machine().next_address(), events, values });
        let now = debugger.core.session.now();
        let history = &debugger.core.session.history;
        let Ok(step) = now.clone().step_once(&mut history.io.clone()) else { return frames };
        if run(debugger, "step; print step") != step.number.to_string() {
            return frames;
        }
        events = step.events;
    }
}

/// Repeats `command` until it hits no stop. Returns the step of each hit, with the IDs of the stops.
fn visits(debugger: &mut Debugger, command: &str) -> Vec<(u64, Vec<u64>)> {
    let mut visits = Vec::new();
    loop {
        run(debugger, command);
        let StopReason::Hit(hits) = debugger.core.session.reason() else { return visits };
        visits.push((debugger.steps(), hits.iter().map(|hit| hit.id).collect()));
    }
}

#[test]
fn continue_stops_exactly_where_a_stop_holds_and_reverse_continue_at_the_same_steps() {
    let total = Cell::new(0);
    let kind = (0..5_u8).prop_map(|index| StopKind::ALL[usize::from(index)]);
    let stop = (kind, any::<Index>(), "(==|<|>=|!=) -?[0-9]");
    seeded(700, (any_case(), vec(stop, 1..4), any::<Index>()), |(mut case, stops, change)| {
        case.options.max_steps = Some(STEPS);
        let mut debugger = cramped(&case);
        if debugger.execute("goto 20").is_ok() && !case.changes()[change.index(3)].starts_with("exec") {
            let _ = debugger.execute(&case.changes()[change.index(3)].replace('#', "2"));
        }
        run(&mut debugger, "goto 0");
        let text = |(kind, which, test): &(StopKind, Index, String)| {
            format!("{} {}", which.get(case.numbers()), if *kind == StopKind::Watch { "" } else { test })
        };
        let expressions: Vec<_> =
            stops.iter().map(text).map(|text| text.replace("bits.F & 3", "(bits.F & 3)")).collect();
        let frames = frames(&mut debugger, &expressions);
        // A change at step 0 is compared with the state before the change.
        let unchanged = Debugger::new(&case.program());
        let at_start: Vec<_> =
            expressions.iter().map(|text| unchanged.evaluate(text).unwrap().to_string()).collect();

        let mut expected = vec![Vec::new(); frames.len()];
        for (index, (kind, which, _)) in stops.iter().enumerate() {
            let address = which.get(&frames).address.or(frames[0].address).unwrap();
            let position = debugger.core.session.machine().map().position(address).unwrap();
            let catchable: Vec<_> = case
                .language
                .events()
                .filter(|(name, _)| case.language.reads_input() || !["input", "warning"].contains(name))
                .collect();
            let (event, events) = *which.get(&catchable);
            let expression = &expressions[index];
            let command = match kind {
                StopKind::Breakpoint => format!("break {position}"),
                StopKind::ConditionalBreakpoint => format!("break {position} if {expression}"),
                StopKind::Condition => format!("break if {expression}"),
                StopKind::Watch => format!("watch {expression}"),
                StopKind::Catch => format!("catch {event}"),
            };
            run(&mut debugger, &command);
            for (step, frame) in frames.iter().enumerate() {
                let before = if step == 0 { &at_start[index] } else { &frames[step - 1].values[index] };
                let now = &frame.values[index];
                let is_here = frame.address == Some(address);
                let holds = match kind {
                    StopKind::Breakpoint => is_here,
                    StopKind::ConditionalBreakpoint => is_here && now == "true",
                    StopKind::Condition => now == "true" && before != "true",
                    StopKind::Watch => now != before,
                    StopKind::Catch => frame.events.intersects(events),
                };
                if holds {
                    expected[step].push(index as u64 + 1);
                }
            }
        }
        let expected: Vec<_> = (0..).zip(expected).filter(|(_, ids)| !ids.is_empty()).collect();
        let end = frames.len() as u64 - 1;

        // `continue` also stops when it proves an endless loop. The test goes on from there.
        run(&mut debugger, "goto 0");
        let mut forward = visits(&mut debugger, "continue");
        while debugger.status() == Status::Endless {
            forward.extend(visits(&mut debugger, "continue"));
        }
        assert_eq!(debugger.steps(), end);
        assert_eq!(forward, expected.iter().filter(|(step, _)| *step > 0).cloned().collect::<Vec<_>>());
        let backward = visits(&mut debugger, "reverse-continue");
        assert_eq!(
            backward,
            expected.iter().rev().filter(|(step, _)| *step < end).cloned().collect::<Vec<_>>()
        );
        assert_eq!(debugger.steps(), 0);
        total.set(total.get() + backward.len());
    });
    assert!(total.get() > 5000, "only {} hits", total.get());
}

#[test]
fn hits_are_counted_and_ignored_in_either_direction() {
    let mut debugger = open(Language::Cube, "ppppp(m)", &[]);
    for (commands, expected) in [
        ("break 1:7; ignore 1 2; continue; print core", "3"),
        ("continue; breakpoints", "1  break 1:7  (4 hits)"),
        ("ignore 1 1; reverse-continue; print core", "4"),
        ("disable 1; ignore 1 7; breakpoints", "1  break 1:7  (6 hits, ignoring the next 7, disabled)"),
        ("continue", "step 16: halted"),
        ("enable 1; reverse-continue", "step 0: back at the start; next is `p` at 1:1"),
        ("delete 1; watch core; breakpoints", "2  watch core  (0 hits)"),
        ("continue", "step 1: watch 2 hit: 0 → 1; next is `p` at 1:2"),
    ] {
        assert_eq!(run(&mut debugger, commands), expected, "{commands}");
    }
}

#[test]
fn a_place_is_the_instruction_that_covers_it_or_the_next_on_its_line() {
    let mut debugger = open(Language::Spin4, "x\n\t\"漢字\" [xy] (+01>)\n\n  y", &[]);
    for (address, expected) in
        [("2", "2:7"), ("2:9", "2:7"), ("2:11", "2:14"), ("*3", "2:15"), ("4:1", "4:3")]
    {
        assert!(run(&mut debugger, &format!("break {address}")).ends_with(expected), "{address}");
    }
    for address in ["3", "2:17", "9", "0:1", "1:0", "*5"] {
        assert!(debugger.execute(&format!("break {address}")).is_err(), "{address}");
    }
}

#[test]
fn a_klein_cell_that_is_jumped_over_does_not_stop_and_an_at_sign_stops_once() {
    let mut debugger = open(Language::Klein, "!12@", &[]);
    assert_eq!(
        run(&mut debugger, "break 1:2; break 1:4; continue"),
        "step 2: breakpoint 2 hit; next is `@` at 1:4"
    );
    assert_eq!(run(&mut debugger, "continue"), "step 3: halted");
}

#[test]
fn an_endless_loop_stops_continue_once() {
    let mut debugger = open(Language::Klein, "><", &[]);
    assert!(run(&mut debugger, "continue").contains("endless loop with a period of 2 steps"));
    assert_eq!(debugger.status(), Status::Endless);
    assert_eq!(run(&mut debugger, "break if step == 100000; continue; print step"), "100000");
}

#[test]
fn a_known_endless_loop_ends_a_batch_move_that_no_stop_can_end() {
    for commands in
        ["c; c", "break 1:3; c; c", "watch top; c; c", "until 1:3; until 1:3", "break 1:3; ignore 1 5; c; c"]
    {
        let mut debugger = open(Language::Klein, ".!@.", &[]);
        assert!(run(&mut debugger, commands).contains("period of 3 steps"), "{commands}");
        assert!(debugger.core.session.report().to_json().ends_with(r#""period":3}"#));
    }
    for (commands, step) in
        [("break 1:1; c", 6), ("break 1:1; ignore 1 9; c", 33), ("watch [step / 50]; c", 50)]
    {
        let mut debugger = open(Language::Klein, ".!@.", &[]);
        run(&mut debugger, "continue");
        assert!(run(&mut debugger, commands).contains("1 hit"), "{commands}");
        assert_eq!(debugger.steps(), step, "{commands}");
    }
}

#[test]
fn a_run_reports_each_kind_of_warning_once() {
    let reply = run(&mut open(Language::Spin4, "x[x][x][y][.n]x", &[]), "continue");
    let warnings: Vec<_> = reply.lines().filter(|line| line.starts_with("warning")).collect();
    assert!(
        matches!(warnings[..], [pop, print] if pop.contains("step 3: ") && print.contains("step 5: a print"))
    );
    assert!(reply.ends_with("step 6: halted"), "{reply}");
}
