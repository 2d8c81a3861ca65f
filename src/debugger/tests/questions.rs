//! Compares `origin`, `why`, `visits` and the profile with a run that only steps forward.

use std::cell::Cell;
use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::tracker::Tracker;
use super::*;
use crate::machine::{Address, Int, Io, Lineage, Sample, Shape, Snapshot};
use crate::source::characters;
use crate::testing::programs::{any_case, klein_loop, ninety};
use crate::testing::seeded;

const LAST_STEP: u64 = 400;

/// A random change to make to the state.
#[derive(Clone, Debug)]
struct PlannedChange {
    /// The number of steps since the previous change.
    distance: u64,
    /// Selects one of [`Case::changes`].
    command: Index,
    /// Replaces `#` in the command.
    value: u8,
}

/// Generates a program, and a few changes to make during its run.
fn changed_cases() -> impl Strategy<Value = (Case, Vec<PlannedChange>)> {
    let change = (prop_oneof![Just(0), 0..60_u64], any::<Index>(), 0..4_u8)
        .prop_map(|(distance, command, value)| PlannedChange { distance, command, value });
    (any_case(), vec(change, 0..4))
}

fn with_changes(mut case: Case, changes: &[PlannedChange]) -> Debugger {
    case.options.max_steps = Some(LAST_STEP);
    let mut debugger = cramped(&case);
    for PlannedChange { distance, command, value } in changes {
        run(&mut debugger, &format!("step {distance}"));
        // A change that does not fit the state is refused, and does not enter the history.
        let _ = debugger.execute(&command.get(case.changes()).replace('#', &value.to_string()));
    }
    debugger
}

/// Replays the debugger's run in single steps, and calls `visit` at each step, after that step's changes.
/// The last argument of `visit` is the address of the instruction that has just run.
fn walk(debugger: &Debugger, mut visit: impl FnMut(&Snapshot, &Io, &mut Tracker, Option<Address>)) {
    let session = debugger.core.session();
    let mut io = Io::default();
    let mut from = None;
    let mut snapshot = session.program.start(&mut io);
    let mut tracker = Tracker::new(session.program.language(), &*snapshot.machine);
    loop {
        let step = snapshot.step;
        for change in session.changes().iter().filter(|change| change.step == step) {
            tracker.change(&change.edit, &mut snapshot, &mut io);
        }
        visit(&snapshot, &io, &mut tracker, from);
        from = Some(snapshot.machine.address());
        if step == LAST_STEP || !tracker.step(&mut snapshot, &mut io, step + 1) {
            return;
        }
    }
}

/// Returns the number after the first "step " in `line`.
fn first_step(line: &str) -> u64 {
    line.split("step ").nth(1).unwrap().split([' ', ':']).next().unwrap().parse().unwrap()
}

#[test]
fn origins_match_a_forward_tracker() {
    let values_checked = Cell::new(0);
    let characters_checked = Cell::new(0);
    seeded(400, (changed_cases(), 0..150_u64), |((case, changes), target_step)| {
        let mut debugger = with_changes(case, &changes);
        let mut expected = Vec::new();
        let mut character_origins = Vec::new();
        let mut now = 0;
        walk(&debugger, |snapshot, io, tracker, _| {
            character_origins =
                characters(snapshot.output(io)).map(|(offset, _)| tracker.printed[offset]).collect();
            if snapshot.step > target_step {
                return;
            }
            let machine = &*snapshot.machine;
            expected.clear();
            now = snapshot.step;
            for (field, name) in machine.names().into_iter().enumerate() {
                if name.is_derived || matches!(name.shape, Shape::Matrix(_)) {
                    continue;
                }
                for index in (0..machine.length(field)).rev().take(6) {
                    expected.push((name.item(index), tracker.origin(machine, field, index)));
                }
            }
        });
        let made_earlier = expected.iter().filter(|(_, origin)| (1..now).contains(origin)).count();
        values_checked.update(|count| count + made_earlier);
        for (index, origin) in character_origins.into_iter().enumerate().rev().take(12) {
            expected.push((format!("output {index}"), origin));
            characters_checked.update(|count| count + 1);
        }
        for (place, origin) in expected {
            run(&mut debugger, &format!("goto {now}"));
            match debugger.execute(&format!("why {place}")) {
                Ok(tree) => assert_eq!(first_step(&tree), origin, "{place}\n{tree}"),
                Err(error) => assert!(error.message().contains("punctuation"), "{error}"),
            }
            assert_eq!(debugger.steps(), now);
            run(&mut debugger, &format!("origin {place}"));
            assert_eq!(debugger.steps(), origin, "{place} at step {now}");
        }
    });
    assert!(values_checked.get() > 800, "{values_checked:?}");
    assert!(characters_checked.get() > 600, "{characters_checked:?}");
}

#[test]
fn the_terms_of_a_sum_are_the_firings_of_single_steps() {
    seeded(300, ninety(), |case| {
        let mut debugger = with_changes(case, &[]);
        // For each command: the total that it added to `s[0]`, and the last step at which it added anything.
        let mut terms = BTreeMap::new();
        let mut before = None;
        let mut start = None;
        walk(&debugger, |snapshot, _, _, from| {
            let field =
                snapshot.machine.names().iter().position(|name| name.lineage == Lineage::Sum).unwrap();
            let value = snapshot.machine.read(field, 0).unwrap();
            start.get_or_insert(value.clone());
            if let Some(old) = before.replace(value.clone())
                && old != value
            {
                let (sum, last_step) = terms.entry(from.unwrap()).or_insert((Int::ZERO, 0));
                *sum = &*sum + &(&value - &old);
                *last_step = snapshot.step;
            }
        });
        let tree = run(&mut debugger, "goto 400; why s[0]");
        let mut expected = Vec::new();
        if !terms.is_empty() {
            expected.push((start.unwrap().to_string(), 0));
        }
        expected.extend(terms.values().map(|(sum, step)| (sum.to_string(), *step)));
        let parse_term = |line: &str| (line.split(' ').nth(1).unwrap().to_owned(), first_step(line));
        let found: Vec<_> = tree.lines().skip(1).map(parse_term).collect();
        assert_eq!(found, expected, "{tree}");
    });
}

#[test]
fn visits_are_the_steps_at_which_a_forward_run_sees_the_stops_hold() {
    let rows = Cell::new(0);
    seeded(300, (changed_cases(), any::<Index>(), 0..20_u64), |((case, changes), which, from)| {
        let watched = *which.get(case.numbers());
        let mut debugger = with_changes(case, &changes);
        run(&mut debugger, &format!("goto {from}; watch {watched}; display len(output)"));
        let _ = debugger.execute("break");
        let session = debugger.core.session();
        let now = session.now().step;
        let breakpoint = session.stops.get(2).and_then(Stop::address);
        let Trigger::Watch(Expr { term, .. }) = session.stops.get(1).unwrap().trigger.clone() else {
            panic!("stop 1 is not a watch")
        };
        let show = |sample: &Sample| match sample {
            Sample::Number(value) => value.abridged(32),
            _ => "none".into(),
        };
        let mut io = Io::default();
        let start = session.program.start(&mut io);
        let mut old = term.sample(start.context(&io));
        let mut expected = Vec::new();
        walk(&debugger, |snapshot, io, _, _| {
            let new = term.sample(snapshot.context(io));
            let mut stops = String::new();
            if new != old {
                stops += &format!("watch 1: {watched} {} → {}; ", show(&old), show(&new));
            }
            if breakpoint.is_some() && snapshot.machine.next_address() == breakpoint {
                stops += &format!("breakpoint 2: {}; ", snapshot.machine.next_position().unwrap());
            }
            if !stops.is_empty() {
                expected.push(format!(
                    "step {}: {stops}len(output) = {}",
                    snapshot.step, snapshot.cursor.written
                ));
            }
            old = new;
        });
        let list = run(&mut debugger, "visits");
        assert_eq!(list.lines().filter(|line| line.starts_with("step ")).collect::<Vec<_>>(), expected);
        assert!(
            debugger.steps() == now && debugger.core.session().stops.iter().all(|(_, stop)| stop.hits == 0)
        );
        rows.set(rows.get() + expected.len());
    });
    assert!(rows.get() > 5000, "{rows:?}");
}

#[test]
fn the_profile_counts_what_single_steps_run_wherever_the_present_moves() {
    seeded(400, (changed_cases(), vec(0..LAST_STEP, 1..5)), |((case, changes), targets)| {
        let mut debugger = with_changes(case, &changes);
        let mut addresses = Vec::new();
        walk(&debugger, |_, _, _, from| addresses.extend(from));
        debugger.core.toggle_heat();
        for target in targets {
            run(&mut debugger, &format!("goto {target}"));
            while !debugger.core.is_up_to_date() {
                debugger.core.update_recent(Duration::ZERO);
            }
            let map = debugger.core.session().machine().map();
            let executed = &addresses[..debugger.steps() as usize];
            for address in map.addresses() {
                let counted = debugger.core.heat().unwrap().profile.at(map, address).unwrap().runs;
                assert_eq!(counted, executed.iter().filter(|ran| **ran == address).count() as u64);
            }
        }
    });
}

#[test]
fn why_gives_the_same_answer_with_klein_blocks_as_with_single_steps() {
    seeded(300, (klein_loop(), 200..1500_u64), |(case, step)| {
        let mut fast = Debugger::new(&case.program());
        // A cramped history replays in chunks that are too short for blocks.
        let mut slow = cramped(&case);
        for command in [&format!("goto {step}"), "why top", "why stack[0]", "why scope[-1]"] {
            let reply =
                |debugger: &mut Debugger| debugger.execute(command).map_err(|error| error.to_string());
            assert_eq!(reply(&mut fast), reply(&mut slow), "{command}");
        }
    });
}
