//! Tests of fast paths under stop conditions. Each fast run is compared with a check after every single step.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::Debugger;
use crate::lang::Language;
use crate::machine::{Blocked, Io, Pause, Snapshot, StopCondition, StopConditions, Triggered};
use crate::testing::programs::{Case, cube, klein, klein_loop, ninety, spin4};
use crate::testing::seeded;

/// Generates numeric expressions over `leaves`. Some have no value, and some need more than 64 bits.
fn number(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    let constant = select(vec!["0", "1", "2", "-1", "7", "40", "62", "1500", "9223372036854775807", "-1e30"]);
    let leaf = prop_oneof![3 => select(leaves), 2 => constant].prop_map(String::from);
    leaf.prop_recursive(2, 6, 2, |inner| {
        let binary_operators: Vec<_> =
            "+ - * / % & | ^ << >> == == == != < <= > >= && ||".split(' ').collect();
        let binary = (inner.clone(), select(binary_operators), inner.clone())
            .prop_map(|(left, operator, right)| format!("({left} {operator} {right})"));
        let unary = (select(vec!["-", "!", "abs"]), inner)
            .prop_map(|(operator, operand)| format!("{operator}({operand})"));
        prop_oneof![6 => binary, 1 => unary]
    })
}

const SPIN4_LEAVES: &[&str] =
    &["x", "y", "top", "len(stack)", "stack[0]", "matrix[0][1]", "pc", "step", "len(output)"];
const CUBE_LEAVES: &[&str] = &["core", "depth", "bits.D", "data.U", "data.R", "pc", "step", "len(output)"];
const NINETY_LEAVES: &[&str] = &["s[0]", "s[-1]", "dot", "pc", "step"];
const KLEIN_LEAVES: &[&str] = &[
    "top",
    "top",
    "len(stack)",
    "len(scope)",
    "stack[0]",
    "stack[2]",
    "stack[-2]",
    "scope[-1]",
    "scope[0]",
    "stack[top]",
    "row",
    "col",
    "step",
    "step",
    "string",
    "(dir == south)",
    "(scope == [])",
    "(stack == [top, 1])",
    "[top, col][-1]",
    "len(output)",
];

/// Generates commands that set stops. In a command, `#` stands for a position and `~` for an event.
/// The `Index` beside each command chooses the position and the event.
fn stops(leaves: &'static [&'static str], list: &'static str) -> impl Strategy<Value = Vec<(String, Index)>> {
    let test = (number(leaves), select(vec!["== 7", "== -3", "> 40", "< -9", "!= 0"]))
        .prop_map(|(number, test)| format!("({number}) {test}"))
        .boxed();
    let stop = prop_oneof![
        4 => test.clone().prop_map(|test| format!("break if {test}")),
        2 => test.prop_map(|test| format!("break # if {test}")),
        2 => number(leaves).prop_map(|number| format!("watch {number}")),
        2 => select(vec!["break #".to_owned(), "catch ~".into(), format!("watch {list}")]),
    ];
    vec((stop, any::<Index>()), 0..3)
}

/// Sets `stops` in a debugger, and returns their conditions.
fn conditions(case: &Case, stops: &[(String, Index)]) -> Vec<StopCondition> {
    let mut debugger = Debugger::new(&case.program());
    for (stop, choice) in stops {
        debugger.execute(&format!("goto {}", choice.index(40))).unwrap();
        let place = debugger
            .core
            .session()
            .machine()
            .next_position()
            .map_or("1".into(), |position| position.to_string());
        let events: Vec<_> = case.language.events().collect();
        // Not every language can catch every event.
        let _ = debugger.execute(&stop.replace('#', &place).replace('~', choice.get(&events).0));
    }
    debugger.core.session().stops.iter().filter_map(|(_, stop)| stop.trigger.condition()).collect()
}

#[derive(Clone, Copy)]
enum Stepping {
    FastPaths,
    SingleSteps,
}

struct Outcome {
    /// Each step at which conditions triggered, with those conditions.
    hits: Vec<(u64, Vec<Triggered>)>,
    blocked: Option<Blocked>,
    end: Snapshot,
    io: Io,
}

/// Runs `case` in stretches, whose numbers of steps are `cuts`, until they are done or the run is blocked.
fn run(case: &Case, conditions: &[StopCondition], cuts: &[u64], stepping: Stepping) -> Outcome {
    let mut io = Io::default();
    let mut hits = Vec::new();
    let mut snapshot = case.program().start(&mut io);
    let mut conditions = StopConditions::new(conditions.to_vec());
    conditions.prime(snapshot.context(&io));
    for cut in cuts {
        let until = snapshot.step + cut;
        while snapshot.step < until {
            let pause = match stepping {
                Stepping::FastPaths => snapshot.run(&mut io, until, &mut conditions),
                Stepping::SingleSteps => match snapshot.step_once(&mut io) {
                    Ok(step) => conditions.pause_after(step.address, step.events, snapshot.context(&io)),
                    Err(blocked) => blocked.into(),
                },
            };
            match pause {
                Pause::Triggered(..) => hits.push((snapshot.step, conditions.triggered().to_vec())),
                Pause::Blocked(blocked) => {
                    return Outcome { hits, blocked: Some(blocked), end: snapshot, io };
                }
                Pause::OutOfBudget => {}
            }
        }
    }
    Outcome { hits, blocked: None, end: snapshot, io }
}

/// What one comparison exercised, so that a test can check that its random cases are useful.
struct Coverage {
    had_hits: bool,
    /// Whether the run had stops, and still took less than half the work of single steps.
    was_quick: bool,
}

/// Asserts that the fast paths hit the same stops and reach the same state as single steps.
fn compare(case: &Case, stops: &[(String, Index)], cuts: &[u64]) -> Coverage {
    let conditions = conditions(case, stops);
    let fast = run(case, &conditions, cuts, Stepping::FastPaths);
    let slow = run(case, &conditions, cuts, Stepping::SingleSteps);
    assert_eq!(fast.hits, slow.hits);
    assert_eq!(fast.blocked, slow.blocked);
    assert_eq!(fast.end.step, slow.end.step);
    assert_eq!(fast.io.output(), slow.io.output());
    assert!(fast.end.machine.same_state(&*slow.end.machine));
    Coverage {
        had_hits: !fast.hits.is_empty(),
        was_quick: !conditions.is_empty() && 2 * fast.end.work < fast.end.step,
    }
}

/// Generates the lengths of the stretches in which a run is made.
fn cuts() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![1 => 1..9_u64, 3 => 1..2500_u64], 1..4)
}

#[test]
fn klein_stops_inside_blocks_where_it_does_in_single_steps() {
    let hits = Cell::new(0);
    let quick = Cell::new(0);
    let limits =
        select(vec![(usize::MAX, 300), (usize::MAX, 300), (usize::MAX, 64), (usize::MAX, 9), (900, 300)]);
    let programs = prop_oneof![1 => klein(), 3 => klein_loop()];
    seeded(
        3000,
        (programs, limits, stops(KLEIN_LEAVES, "scope"), cuts()),
        |(mut case, limits, stops, cuts)| {
            let (max_memory, max_int_bits) = limits;
            case.options.max_memory = max_memory;
            case.options.max_int_bits = max_int_bits;
            let coverage = compare(&case, &stops, &cuts);
            hits.update(|hits| hits + u32::from(coverage.had_hits));
            quick.update(|quick| quick + u32::from(coverage.was_quick));
        },
    );
    assert!(
        hits.get() > 500 && quick.get() > 300,
        "{hits:?} runs had hits, and {quick:?} with stops were quick"
    );
}

#[test]
fn the_other_languages_stop_where_they_do_in_single_steps() {
    let all = prop_oneof![
        (spin4(), stops(SPIN4_LEAVES, "stack")),
        (cube(), stops(CUBE_LEAVES, "data")),
        (ninety(), stops(NINETY_LEAVES, "s")),
    ];
    let hits = Cell::new(0);
    seeded(1200, (all, cuts()), |((case, stops), cuts)| {
        let coverage = compare(&case, &stops, &cuts);
        hits.update(|hits| hits + u32::from(coverage.had_hits));
    });
    assert!(hits.get() > 200, "only {hits:?} runs had hits");
}

#[test]
fn blocks_run_unless_a_condition_reads_what_they_write() {
    let sum = include_str!("../../../benches/workloads/sum.kln");
    let work_per_step = |stop: &str| {
        let mut debugger = Debugger::new(&Case::new(Language::Klein, sum, &["000", "100000"]).program());
        debugger.execute(stop).unwrap();
        debugger.execute("continue").unwrap();
        let end = debugger.core.session().now();
        assert!(end.machine.is_halted(), "{stop}");
        end.work as f64 / end.step as f64
    };
    assert!(work_per_step("break if len(output) > 99") < 0.25);
    assert!(work_per_step("break if step == 1e12") >= 1.0);
}
