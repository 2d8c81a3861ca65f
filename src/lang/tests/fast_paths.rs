//! Compares every fast path with single steps.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::lang::cube::Hypercube;
use crate::lang::spin4::Spin4;
use crate::lang::{Language, Options, Program};
use crate::machine::{
    Blocked, Budget, Io, Pause, Progress, Semantics, Snapshot, Status, StopConditions, Unobserved,
};
use crate::testing::debugging::display_state;
use crate::testing::programs::{Case, cube, klein, ninety, spin4};
use crate::testing::seeded;
use crate::{Debugger, Run};

fn start(program: &Program) -> (Snapshot, Io) {
    let mut io = Io::default();
    (program.start(&mut io), io)
}

/// Takes single steps up to the step `until`. Returns what blocks the run before that, if anything does.
fn step_singly(snapshot: &mut Snapshot, io: &mut Io, until: u64) -> Option<Blocked> {
    for _ in snapshot.step..until {
        if let Err(blocked) = snapshot.step_once(io) {
            return Some(blocked);
        }
    }
    None
}

/// Runs `case` in stretches, whose numbers of steps are `cuts`. After each stretch, asserts that the fast path agrees
/// with single steps. Returns the end of the fast run.
fn compare(case: &Case, cuts: &[u64]) -> Snapshot {
    let (mut slow, mut slow_io) = start(&case.program());
    let (mut fast, mut fast_io) = start(&case.program());
    for cut in cuts {
        let until = fast.step + cut;
        let blocked = loop {
            if let Pause::Blocked(blocked) = fast.run(&mut fast_io, until, &mut StopConditions::none()) {
                break Some(blocked);
            }
            if fast.step == until {
                break None;
            }
        };
        assert_eq!(blocked, step_singly(&mut slow, &mut slow_io, until));
        assert_eq!(fast.step, slow.step);
        assert!(fast.machine.same_state(&*slow.machine), "at step {}", fast.step);
        assert_eq!(fast.cursor, slow.cursor);
        assert_eq!(fast_io.output(), slow_io.output());
        assert_eq!(display_state(&fast), display_state(&slow));
    }
    fast
}

/// Generates the lengths of the stretches in which a run is made.
fn cuts() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![1..9_u64, 1..3000_u64], 1..6)
}

/// Returns the length of each shortcut that the fast path of `M` takes in the first `steps` steps of `case`.
fn shortcuts<M: Semantics>(case: &Case, steps: u64) -> Vec<u64> {
    let (snapshot, mut io) = start(&case.program());
    let mut machine = snapshot.machine.downcast::<M>().unwrap().clone();
    let code = machine.code().clone();
    let conditions = StopConditions::none();
    let mut lengths = Vec::new();
    let mut step = 0;
    while step < steps {
        let budget = Budget::unwatched(&conditions, step..steps);
        if let Some(advance) = machine.fast_forward(&code, &mut io, budget, &mut Unobserved) {
            lengths.push(advance.steps);
            step += advance.steps;
        } else if machine.step(&code, &mut io, &mut Unobserved).is_ok() {
            step += 1;
        } else {
            break;
        }
    }
    lengths
}

#[test]
fn fused_turns_and_twists_give_what_single_steps_give() {
    let fused_spin4_runs = Cell::new(0);
    let fused_cube_runs = Cell::new(0);
    seeded(400, (prop_oneof![spin4(), cube()], cuts()), |(case, cuts)| {
        compare(&case, &cuts);
        let (counter, lengths) = match case.language {
            Language::Spin4 => (&fused_spin4_runs, shortcuts::<Spin4>(&case, cuts[0])),
            _ => (&fused_cube_runs, shortcuts::<Hypercube>(&case, cuts[0])),
        };
        counter.update(|runs| runs + u32::from(lengths.iter().any(|&steps| steps > 1)));
    });
    assert!(fused_spin4_runs.get() >= 10, "too few Spin4 runs fused anything: {fused_spin4_runs:?}");
    assert!(fused_cube_runs.get() >= 10, "too few CUBE runs fused anything: {fused_cube_runs:?}");
}

#[test]
fn runs_in_loops_and_the_printing_of_a_register_are_fused() {
    // Two turns outside the loop, then in each lap: a printed register, and three turns with the `?x}`.
    let spin4 = Case::new(Language::Spin4, "(_0>)(+0>){x[.n][x](_012>)?x}", &[]);
    assert_eq!(shortcuts::<Spin4>(&spin4, 17), [3, 4, 3, 4]);
    let cube = Case::new(Language::Cube, "RUp(RUF'XLD)", &[]);
    assert_eq!(shortcuts::<Hypercube>(&cube, 18), [3, 2, 3, 2]);
}

#[test]
fn leaps_give_what_single_steps_give() {
    let leapt = Cell::new(0);
    seeded(2500, (ninety(), cuts()), |(case, cuts)| {
        let end = compare(&case, &cuts);
        leapt.update(|count| count + u32::from(end.work * 4 < end.step));
    });
    assert!(leapt.get() > 500, "only {} runs leapt", leapt.get());
}

#[test]
fn nested_leaps_give_what_single_steps_give() {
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
fn a_far_step_of_an_endless_loop_matches_the_same_point_of_an_early_lap() {
    const FAR: u64 = 1_000_000_000_000_000;
    // The state repeats after `period` steps, including the colours of CUBE's stickers.
    for (language, text, period) in [
        (Language::Klein, "7(..)-?.", 7),
        (Language::Cube, "p(RU[F])", 30_240),
        (Language::Spin4, "(+0>){(_1>)x[x]?x}", 240),
    ] {
        let program = Case::new(language, text, &[]).program();
        let mut far = Debugger::new(&program);
        let mut near = Debugger::new(&program);
        near.execute(&format!("goto {}", 2 * period + (FAR - 7) % period)).unwrap();
        far.execute(&format!("goto {FAR}")).unwrap();
        far.execute("back 7").unwrap();
        let far = far.core.session().now();
        let near = near.core.session().now();
        assert!(far.step == FAR - 7 && far.machine.same_state(&*near.machine), "{text}");
        let (far_laps, far_colours) = display_state(far);
        let (near_laps, near_colours) = display_state(near);
        assert_eq!(far_colours, near_colours);
        assert_eq!(far_laps.map(|laps| laps[0]), near_laps.map(|laps| laps[0] + (far.step - near.step) / 4));
    }
}

#[test]
fn klein_runs_correctly_beyond_the_cells_decoded_at_load() {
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
    let number = (edge, -2..3_i128).prop_map(|(edge, offset)| edge + offset);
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
        let (mut replay, mut io) = start(&program);
        assert_eq!(step_singly(&mut replay, &mut io, proof.start()), None);
        let first = replay.clone();
        let period = (1..=proof.period)
            .find(|_| replay.step_once(&mut io).is_ok() && replay.machine.same_state(&*first.machine));
        assert_eq!(period, Some(proof.period));
        assert_eq!(replay.cursor, first.cursor);
        proofs.set(proofs.get() + 1);
    });
    assert!(proofs.get() > 30, "only {} proofs", proofs.get());
}

#[test]
fn endless_loops_are_distinguished_from_long_ones() {
    let ending = |language, text: &str| {
        let mut debugger = Debugger::new(&Case::new(language, text, &[]).program());
        debugger.execute("continue").unwrap()
    };
    // The bits repeat after 105 laps of three steps; the colours do not count.
    assert!(ending(Language::Cube, "X*RUFLLDB=*p(RU)").contains("period of 315 steps"));
    assert!(ending(Language::Cube, "p(RU)").contains("period of 3 steps"));
    let shuttle = "s = (1000000000000, 0, 1)\n(1,0,0) (-1,1,0) 0\n(0,1,0) (1,-1,0) 1\n(0,0,1) (0,0,0) 0";
    assert!(ending(Language::Ninety, shuttle).contains("period of 2000000000003 steps"));
    assert!(
        ending(Language::Ninety, "s = (1)\n(1) (1) 0").starts_with("step 18446744073709551615: step-limit")
    );
    // This loop repeats its state, but it prints, so it ends at the output limit instead.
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

#[test]
fn a_cycle_is_leapt_however_many_commands_it_has() {
    for (command_count, dimension) in [(50_000, 2), (150_000, 2), (3000, 200)] {
        let zeros = ", 0".repeat(dimension - 2);
        let commands: String =
            (1..command_count).map(|target| format!("(1, 0{zeros}) (0, 1{zeros}) {target}\n")).collect();
        let text = format!("s = (1000000000, 0{zeros})\n{commands}(1, 0{zeros}) (-1, 0{zeros}) 0");
        let mut run = Run::new(&Case::new(Language::Ninety, &text, &[]).program());
        assert_eq!((run.finish(), run.steps()), (Status::Halted, command_count * 1_000_000_001));
    }
}
