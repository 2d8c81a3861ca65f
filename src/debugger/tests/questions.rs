//! `origin`, `why`, `visits` and the profile against a run that only steps forward.

use std::cell::Cell;
use std::collections::HashMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::tracker::Tracker;
use super::*;
use crate::machine::{Address, Io, Lineage, Sample, Shape, Snapshot, Term};
use crate::source::characters;
use crate::testing::programs::{any_case, klein_loop};
use crate::testing::seeded;

const LAST_STEP: u64 = 400;

/// A program, and changes: for each, how many steps after the one before, which, and a number for it.
fn changed_cases() -> impl Strategy<Value = (Case, Vec<(u64, prop::sample::Index, u8)>)> {
    (any_case(), vec((prop_oneof![Just(0), 0..60_u64], any::<prop::sample::Index>(), 0..4_u8), 0..4))
}

fn with_changes(mut case: Case, changes: &[(u64, prop::sample::Index, u8)]) -> Debugger {
    case.options.max_steps = Some(LAST_STEP);
    let mut debugger = cramped(&case);
    for (distance, which, value) in changes {
        run(&mut debugger, &format!("step {distance}"));
        // One that does not fit the state is refused, and is then no part of the history.
        let _ = debugger.execute(&which.get(case.changes()).replace('#', &value.to_string()));
    }
    debugger
}

/// Shows `visit` each step of the run, with its changes made and the address that led to it.
fn walk(debugger: &Debugger, mut visit: impl FnMut(&Snapshot, &Io, &mut Tracker, Option<Address>)) {
    let (session, mut io, mut from) = (debugger.core.session(), Io::default(), None);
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

fn first_step(line: &str) -> u64 {
    line.split("step ").nth(1).unwrap().split([' ', ':']).next().unwrap().parse().unwrap()
}

#[test]
fn origins_are_those_of_a_forward_tracker() {
    let (values, printed) = (Cell::new(0), Cell::new(0));
    seeded(400, (changed_cases(), 0..150_u64), |((case, changes), wanted)| {
        let mut debugger = with_changes(case, &changes);
        let (mut expected, mut characters_printed, mut now) = (Vec::new(), Vec::new(), 0);
        walk(&debugger, |snapshot, io, tracker, _| {
            characters_printed =
                characters(snapshot.output(io)).map(|(offset, _)| tracker.printed[offset]).collect();
            if snapshot.step > wanted {
                return;
            }
            let machine = &*snapshot.machine;
            (expected, now) = (Vec::new(), snapshot.step);
            for (field, name) in machine.names().into_iter().enumerate() {
                let is_place = !name.is_derived && !matches!(name.shape, Shape::Matrix(_));
                for index in (0..machine.length(field)).rev().take(6).filter(|_| is_place) {
                    expected.push((name.item(index), tracker.origin(machine, field, index)));
                }
            }
        });
        values.set(values.get() + expected.iter().filter(|(_, origin)| (1..now).contains(origin)).count());
        printed.set(printed.get() + characters_printed.len().min(12));
        expected.extend(
            characters_printed
                .into_iter()
                .enumerate()
                .rev()
                .take(12)
                .map(|(index, origin)| (format!("output {index}"), origin)),
        );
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
    assert!(values.get() > 800 && printed.get() > 600, "{values:?} {printed:?}");
}

#[test]
fn the_terms_of_a_sum_are_the_firings_of_single_steps() {
    seeded(300, crate::testing::programs::ninety(), |case| {
        let mut debugger = with_changes(case, &[]);
        let (mut terms, mut before, mut start) = (HashMap::new(), None, None);
        walk(&debugger, |snapshot, _, _, from| {
            let field =
                snapshot.machine.names().iter().position(|name| name.lineage == Lineage::Sum).unwrap();
            let value = snapshot.machine.read(field, 0).unwrap();
            start.get_or_insert(value.clone());
            if let Some(change) =
                before.replace(value.clone()).map(|before| &value - &before).filter(|it| !it.is_zero())
            {
                let (sum, last) = terms.entry(from.unwrap()).or_insert((crate::machine::Int::ZERO, 0));
                (*sum, *last) = (&*sum + &change, snapshot.step);
            }
        });
        let tree = run(&mut debugger, "goto 400; why s[0]");
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort();
        let expected = terms.iter().map(|(_, (sum, step))| (sum.to_string(), *step));
        let found =
            tree.lines().skip(1).map(|line| (line.split(' ').nth(1).unwrap().to_owned(), first_step(line)));
        let base = (!terms.is_empty()).then(|| (start.unwrap().to_string(), 0));
        assert_eq!(found.collect::<Vec<_>>(), base.into_iter().chain(expected).collect::<Vec<_>>(), "{tree}");
    });
}

#[test]
fn visits_are_the_steps_at_which_a_forward_run_sees_the_stops_hold() {
    let rows = Cell::new(0);
    seeded(
        300,
        (changed_cases(), any::<prop::sample::Index>(), 0..20_u64),
        |((case, changes), which, from)| {
            let watched = *which.get(case.numbers());
            let mut debugger = with_changes(case, &changes);
            run(&mut debugger, &format!("goto {from}; watch {watched}; display len(output)"));
            let _ = debugger.execute("break");
            let session = debugger.core.session();
            let (now, breakpoint) = (session.now.step, session.stops.get(2).and_then(Stop::address));
            let Trigger::Watch(Expr { term, .. }) = session.stops.get(1).unwrap().trigger.clone() else {
                panic!()
            };
            let sample = |term: &Term, snapshot: &Snapshot, io: &Io| match term.sample(snapshot.context(io)) {
                Sample::Number(value) => value.abridged(32),
                _ => "none".into(),
            };
            let mut io = Io::default();
            let (start, mut expected) = (session.program.start(&mut io), Vec::new());
            let mut old = (term.sample(start.context(&io)), sample(&term, &start, &io));
            walk(&debugger, |snapshot, io, _, _| {
                let new = (term.sample(snapshot.context(io)), sample(&term, snapshot, io));
                let watch = (new.0 != old.0).then(|| format!("watch 1: {watched} {} → {}; ", old.1, new.1));
                let next = snapshot.machine.next_address().filter(|next| Some(*next) == breakpoint);
                let arrival =
                    next.map(|_| format!("breakpoint 2: {}; ", snapshot.machine.next_position().unwrap()));
                let stops: String = watch.into_iter().chain(arrival).collect();
                expected.extend((!stops.is_empty()).then(|| {
                    format!("step {}: {stops}len(output) = {}", snapshot.step, snapshot.cursor.written)
                }));
                old = new;
            });
            let list = run(&mut debugger, "visits");
            assert_eq!(list.lines().filter(|line| line.starts_with("step ")).collect::<Vec<_>>(), expected);
            assert!(
                debugger.steps() == now
                    && debugger.core.session().stops.iter().all(|(_, stop)| stop.hits == 0)
            );
            rows.set(rows.get() + expected.len());
        },
    );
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
            let (map, run) =
                (debugger.core.session().machine().map(), &addresses[..debugger.steps() as usize]);
            for address in map.addresses() {
                let counted = debugger.core.heat().unwrap().profile.at(map, address).unwrap().runs;
                assert_eq!(counted, run.iter().filter(|ran| **ran == address).count() as u64);
            }
        }
    });
}

#[test]
fn blocks_tell_the_same_origins_and_ways_as_single_steps() {
    seeded(300, (klein_loop(), 200..1500_u64), |(case, step)| {
        // The chunks of a cramped history are too short for blocks.
        let [mut fast, mut slow] = [Debugger::new(&case.program()), cramped(&case)];
        for command in [&format!("goto {step}"), "why top", "why stack[0]", "why scope[-1]"] {
            let [fast, slow] =
                [&mut fast, &mut slow].map(|it| it.execute(command).map_err(|error| error.to_string()));
            assert_eq!(fast, slow, "{command}");
        }
    });
}
