//! Runs with stop conditions, by every fast path, against a check after each single step.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::Debugger;
use crate::lang::Language;
use crate::machine::{Blocked, Io, Pause, Sample, Snapshot, StopCondition, StopConditions};
use crate::testing::programs::{Case, cube, klein, klein_loop, ninety, spin4};
use crate::testing::seeded;

/// Numbers, with and without a value, in and beyond words.
fn number(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    let constant = select(vec!["0", "1", "2", "-1", "7", "40", "62", "1500", "9223372036854775807", "-1e30"]);
    let leaf = prop_oneof![3 => select(leaves), 2 => constant].prop_map(String::from);
    leaf.prop_recursive(2, 6, 2, |inner| {
        let operator = select("+ - * / % & | ^ << >> == == == != < <= > >= && ||".split(' ').collect::<Vec<_>>());
        prop_oneof![
            6 => (inner.clone(), operator, inner.clone()).prop_map(|(left, operator, right)| format!("({left} {operator} {right})")),
            1 => (select(vec!["-", "!", "abs"]), inner).prop_map(|(operator, operand)| format!("{operator}({operand})")),
        ]
    })
}

const KLEIN: &[&str] = &[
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

/// The text of stops, in which `#` is a place and `~` an event.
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

fn conditions(case: &Case, stops: &[(String, Index)]) -> Vec<StopCondition> {
    let mut debugger = Debugger::new(&case.program());
    for (stop, choice) in stops {
        debugger.execute(&format!("goto {}", choice.index(40))).unwrap();
        let place = debugger.core.session().machine().next_position().map_or("1".into(), |it| it.to_string());
        let events: Vec<_> = case.language.events().collect();
        // Not every language can catch every event.
        let _ = debugger.execute(&stop.replace('#', &place).replace('~', choice.get(&events).0));
    }
    debugger.core.session().stops.iter().filter_map(|(_, stop)| stop.trigger.condition()).collect()
}

type Hits = Vec<(u64, Vec<(usize, Sample)>)>;

/// Pauses after each of `cuts`, and gives the hits on the way, why it ended early, and where.
fn run(
    case: &Case,
    conditions: &[StopCondition],
    cuts: &[u64],
    is_fast: bool,
) -> (Hits, Option<Blocked>, Snapshot, Io) {
    let (mut io, mut hits) = (Io::default(), Vec::new());
    let (mut snapshot, mut conditions) =
        (case.program().start(&mut io), StopConditions::new(conditions.to_vec()));
    conditions.prime(snapshot.context(&io));
    for cut in cuts {
        let until = snapshot.step + cut;
        while snapshot.step < until {
            let pause = if is_fast {
                snapshot.run(&mut io, until, &mut conditions)
            } else {
                snapshot.step_once(&mut io).map_or_else(Pause::from, |step| {
                    conditions.pause_after(step.address, step.events, snapshot.context(&io))
                })
            };
            match pause {
                Pause::Triggered(..) => hits.push((snapshot.step, conditions.triggered().to_vec())),
                Pause::Blocked(blocked) => return (hits, Some(blocked), snapshot, io),
                Pause::OutOfBudget => {}
            }
        }
    }
    (hits, None, snapshot, io)
}

/// Gives the number of hits, and whether the fast way took less than half the work.
fn compare(case: &Case, stops: &[(String, Index)], cuts: &[u64]) -> (usize, bool) {
    let conditions = conditions(case, stops);
    let [(hits, end, fast, io), (slow_hits, slow_end, slow, slow_io)] =
        [true, false].map(|is_fast| run(case, &conditions, cuts, is_fast));
    assert_eq!((&hits, end, fast.step, io.output()), (&slow_hits, slow_end, slow.step, slow_io.output()));
    assert!(fast.machine.same_state(&*slow.machine));
    (hits.len(), !conditions.is_empty() && 2 * fast.work < fast.step)
}

fn cuts() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![1 => 1..9_u64, 3 => 1..2500_u64], 1..4)
}

#[test]
fn klein_stops_inside_blocks_where_it_does_in_single_steps() {
    let (hits, quick) = (Cell::new(0), Cell::new(0));
    let limits =
        select(vec![(usize::MAX, 300), (usize::MAX, 300), (usize::MAX, 64), (usize::MAX, 9), (900, 300)]);
    let programs = prop_oneof![1 => klein(), 3 => klein_loop()];
    seeded(3000, (programs, limits, stops(KLEIN, "scope"), cuts()), |(mut case, limits, stops, cuts)| {
        (case.options.max_memory, case.options.max_int_bits) = limits;
        let (count, is_quick) = compare(&case, &stops, &cuts);
        hits.update(|hits| hits + count.min(1));
        quick.update(|quick| quick + u32::from(is_quick));
    });
    assert!(
        hits.get() > 500 && quick.get() > 300,
        "{hits:?} runs had hits, and {quick:?} with stops were quick"
    );
}

#[test]
fn the_other_languages_stop_where_they_do_in_single_steps() {
    let all = prop_oneof![
        (
            spin4(),
            stops(
                &["x", "y", "top", "len(stack)", "stack[0]", "matrix[0][1]", "pc", "step", "len(output)"],
                "stack"
            )
        ),
        (
            cube(),
            stops(&["core", "depth", "bits.D", "data.U", "data.R", "pc", "step", "len(output)"], "data")
        ),
        (ninety(), stops(&["s[0]", "s[-1]", "dot", "pc", "step"], "s")),
    ];
    let hits = Cell::new(0);
    seeded(1200, (all, cuts()), |((case, stops), cuts)| {
        hits.update(|hits| hits + compare(&case, &stops, &cuts).0.min(1))
    });
    assert!(hits.get() > 200, "only {hits:?} runs had hits");
}

#[test]
fn a_condition_on_the_step_alone_leaves_the_blocks_on() {
    let snake = include_str!("../../../benches/workloads/snake.kln");
    let mut debugger = Debugger::new(&Case::new(Language::Klein, snake, &["000", "100000"]).program());
    let replies =
        ["break if step > 5e9 && top == 1", "continue"].map(|command| debugger.execute(command).unwrap());
    // `top` is 1 after the second step of each lap of 62,499.
    let step = 5_000_000_000_u64.next_multiple_of(62_499) + 2;
    assert!(replies[1].starts_with(&format!("step {step}: breakpoint 1")), "{replies:?}");
    assert!(debugger.core.session().now.work < 10_000_000);
}
