//! Every fast path against single steps.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::lang::{Language, Options, Program};
use crate::machine::{Blocked, Io, Pause, Progress, Snapshot, Status, StopConditions};
use crate::testing::debugging::display_state;
use crate::testing::programs::{Case, cube, klein, ninety, spin4};
use crate::testing::seeded;
use crate::{Debugger, Run};

fn start(program: &Program) -> (Snapshot, Io) {
    let mut io = Io::default();
    (program.start(&mut io), io)
}

fn singly((snapshot, io): &mut (Snapshot, Io), until: u64) -> Option<Blocked> {
    (snapshot.step..until).find_map(|_| snapshot.step_once(io).err())
}

/// Runs the case both ways, comparing them at each cut. Gives the steps taken and the fuel that the fast way burnt.
fn compare(case: &Case, cuts: &[u64]) -> (u64, u64) {
    let (mut slow, (mut fast, mut io)) = (start(&case.program()), start(&case.program()));
    for cut in cuts {
        let until = fast.step + cut;
        let blocked = loop {
            match fast.run(&mut io, until, &mut StopConditions::none()) {
                Pause::Blocked(blocked) => break Some(blocked),
                _ if fast.step == until => break None,
                _ => {}
            }
        };
        assert_eq!((blocked, fast.step), (singly(&mut slow, until), slow.0.step));
        assert!(fast.machine.same_state(&*slow.0.machine), "at step {}", fast.step);
        assert_eq!((fast.cursor, io.output()), (slow.0.cursor, slow.1.output()));
        assert_eq!(display_state(&fast), display_state(&slow.0));
    }
    (fast.step, fast.work)
}

fn cuts() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![1..9_u64, 1..3000_u64], 1..6)
}

#[test]
fn fused_turns_and_twists_give_what_single_steps_give() {
    seeded(400, (prop_oneof![spin4(), cube()], cuts()), |(case, cuts)| _ = compare(&case, &cuts));
}

#[test]
fn leaps_give_what_single_steps_give() {
    let leapt = Cell::new(0);
    seeded(2500, (ninety(), cuts()), |(case, cuts)| {
        let (steps, fuel) = compare(&case, &cuts);
        leapt.set(leapt.get() + u32::from(fuel * 4 < steps));
    });
    assert!(leapt.get() > 500, "only {} runs leapt", leapt.get());
}

#[test]
fn leaps_around_leaps_give_what_single_steps_give() {
    let multiply = include_str!("../../../benches/workloads/multiply.90deg");
    seeded(200, (0..60_u32, 0..60_u32, any::<bool>(), cuts()), |(a, b, crosses_64_bits, cuts)| {
        let product = if crosses_64_bits { i64::MAX - 500 } else { 0 };
        compare(
            &Case::new(
                Language::Ninety,
                multiply,
                &[&a.to_string(), &b.to_string(), "0", &product.to_string(), "1"],
            ),
            &cuts,
        );
    });
    for (a, b) in [(1000_u64, 10_u64.pow(15)), (10_u64.pow(15), 3), (10_u64.pow(9), 10_u64.pow(9))] {
        let mut run = Run::new(
            &Program::parse(Language::Ninety, multiply, &Options::with_args([a, b, 0, 0, 1])).unwrap(),
        );
        assert_eq!((run.finish(), run.steps()), (Status::Halted, 2 * a * b + 4 * a + 2));
        assert_eq!(run.evaluate("s[3]").unwrap().to_string(), (a * b).to_string());
    }
}

#[test]
fn leaps_over_known_laps_give_what_single_steps_give() {
    let triangle = include_str!("../../../benches/workloads/triangle.90deg");
    seeded(12, (any::<bool>(), vec(1..200_000_u64, 3)), |(crosses_64_bits, cuts)| {
        let sum = if crosses_64_bits { i64::MAX - 90_000 } else { 0 };
        compare(&Case::new(Language::Ninety, triangle, &["900", "0", "0", &sum.to_string(), "1"]), &cuts);
    });
    let n = 100_000_u64;
    let mut run =
        Run::new(&Program::parse(Language::Ninety, triangle, &Options::with_args([n, 0, 0, 0, 1])).unwrap());
    assert_eq!((run.finish(), run.steps()), (Status::Halted, n * n + 5 * n + 2));
    assert_eq!(run.evaluate("s[3]").unwrap().to_string(), (n * (n + 1) / 2).to_string());
}

#[test]
fn a_far_step_of_an_endless_loop_is_that_of_its_first_laps() {
    const FAR: u64 = 1_000_000_000_000_000;
    // Each has a whole number of laps in so many steps, colours and all.
    for (language, text, period) in [
        (Language::Klein, "7(..)-?.", 7),
        (Language::Cube, "p(RU[F])", 30_240),
        (Language::Spin4, "(+0>){(_1>)x[x]?x}", 240),
    ] {
        let [mut far, mut near] = [(); 2].map(|()| Debugger::new(&Case::new(language, text, &[]).program()));
        near.execute(&format!("goto {}", 2 * period + (FAR - 7) % period)).unwrap();
        [&format!("goto {FAR}"), "back 7"].into_iter().for_each(|command| _ = far.execute(command).unwrap());
        let [far, near] = [&far, &near].map(|debugger| &debugger.core.session().now);
        assert!(far.step == FAR - 7 && far.machine.same_state(&*near.machine), "{text}");
        let [(far_laps, far_colours), (near_laps, near_colours)] = [far, near].map(display_state);
        assert_eq!(far_colours, near_colours);
        assert_eq!(far_laps.map(|laps| laps[0]), near_laps.map(|laps| laps[0] + (far.step - near.step) / 4));
    }
}

#[test]
fn klein_does_the_same_beyond_its_known_routes() {
    // A corridor of more cells than are decoded at load, then a loop that counts down from 3.
    let indent = ".".repeat(40_000);
    let text = format!("3{indent}\\\n.{indent}>1-+:?@\\\n.{indent}\\....../");
    let mut run = Run::new(&Case::new(Language::Klein, &text, &[]).program());
    assert_eq!((run.finish(), run.output()), (Status::Halted, &b"0\n"[..]));
    assert_eq!(run.steps(), 40_002 + 2 * 15 + 7);
}

#[test]
fn klein_arithmetic_is_exact_across_64_bits() {
    let edge = prop_oneof![
        Just(0),
        Just(i128::from(i64::MAX)),
        Just(i64::MIN.into()),
        Just(1 << 32),
        Just(-(1 << 31))
    ];
    let number = (edge, -2..3_i128).prop_map(|(edge, by)| edge + by);
    seeded(300, (number.clone(), number), |(a, b)| {
        for (text, expected) in [("+@", a + b), ("*@", a * b), ("-+@", a - b), ("$-:+$?.@", -2 * a)] {
            let mut run = Run::new(
                &Case::new(Language::Klein, text, &["000", &a.to_string(), &b.to_string()]).program(),
            );
            run.finish();
            assert_eq!(run.output(), format!("{expected}\n").as_bytes(), "{text}");
        }
    });
}

#[test]
fn every_proof_of_an_endless_loop_is_true_and_names_the_least_period() {
    let proofs = Cell::new(0);
    seeded(600, prop_oneof![ninety(), spin4(), cube(), klein()], |case| {
        let program = case.program();
        let mut runner = program.runner(Io::default());
        while runner.snapshot.step < 3000 && runner.work_until(3000) == Progress::Running {}
        let Some(proof) = runner.proof() else { return };
        let mut replay = start(&program);
        assert_eq!(singly(&mut replay, proof.step - proof.period), None);
        let first = replay.0.clone();
        let period = (1..=proof.period).find(|_| {
            replay.0.step_once(&mut replay.1).is_ok() && replay.0.machine.same_state(&*first.machine)
        });
        assert_eq!((period, replay.0.cursor), (Some(proof.period), first.cursor));
        proofs.set(proofs.get() + 1);
    });
    assert!(proofs.get() > 30, "only {} proofs", proofs.get());
}

#[test]
fn endless_loops_are_told_from_long_ones() {
    let ending = |language, text: &str| {
        let mut debugger = Debugger::new(&Case::new(language, text, &[]).program());
        debugger.execute("continue").unwrap()
    };
    // The bits come round after 105 laps of three steps; the colours do not count.
    assert!(ending(Language::Cube, "X*RUFLLDB=*p(RU)").contains("period of 315 steps"));
    assert!(ending(Language::Cube, "p(RU)").contains("period of 3 steps"));
    let shuttle = "s = (1000000000000, 0, 1)\n(1,0,0) (-1,1,0) 0\n(0,1,0) (1,-1,0) 1\n(0,0,1) (0,0,0) 0";
    assert!(ending(Language::Ninety, shuttle).contains("period of 2000000000003 steps"));
    assert!(
        ending(Language::Ninety, "s = (1)\n(1) (1) 0").starts_with("step 18446744073709551615: step-limit")
    );
    // Its state repeats, but it prints.
    let mut debugger = Debugger::new(
        &Program::parse(Language::Cube, "p(P)", &Options { max_memory: 1000, ..Options::default() }).unwrap(),
    );
    assert!(debugger.execute("continue").unwrap().contains("memory-limit: the output"));
}

#[test]
fn trying_to_leap_a_long_cycle_takes_work_in_proportion_to_its_steps() {
    let commands: String = (1..3000).map(|target| format!("(1, 0) (0, 1) {target}\n")).collect();
    let text = format!("s = (1000000000, 0)\n{commands}(1, 0) (-1, 0) 0");
    let mut io = Io::default();
    let mut snapshot = Case::new(Language::Ninety, &text, &[]).program().start(&mut io);
    // Within the last two laps there is no room for a leap, so every attempt is in vain.
    for (until, most_work) in [(8_999, 12 * 8_999 + 20_000), (3_000_000_000, 1_000_000)] {
        while snapshot.step < until {
            snapshot.run(&mut io, until, &mut StopConditions::none());
        }
        assert!(snapshot.work < most_work, "{}", snapshot.work);
    }
}

#[test]
fn a_long_print_is_made_in_slices_and_comes_out_whole() {
    let numbers: Vec<_> = (0..30_000).map(|number| number.to_string()).collect();
    let klein: Vec<_> = ["000"].into_iter().chain(numbers.iter().map(String::as_str)).collect();
    let vector = format!("s = ({})", numbers.join(", "));
    let zeros = format!("({})", vec!["0"; numbers.len()].join(","));
    for (case, expected) in [
        (Case::new(Language::Klein, "@", &klein), numbers.join(" ")),
        (Case::new(Language::Ninety, &format!("{vector} {zeros} {zeros} 0"), &[]), vector.clone()),
    ] {
        let mut io = Io::default();
        let start = case.program().start(&mut io);
        let mut slices = |mut snapshot: Snapshot| {
            let slices = (1..).find(|_| snapshot.step_once(&mut io).is_ok()).unwrap();
            assert_eq!(snapshot.output(&io), format!("{expected}\n").as_bytes());
            slices
        };
        // A replay finds the line in the log.
        assert_eq!([slices(start.clone()), slices(start)], [4, 1]);
    }
}
