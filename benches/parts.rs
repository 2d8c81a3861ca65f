//! Times the engines, time travel and drawing separately, to show the effect of a change on each.

#![allow(clippy::unwrap_used)]

mod workloads;

use std::time::Duration;

use criterion::{BatchSize, Criterion, Throughput};
use workloads::{
    CHATTER, COUNTDOWN, MULTIPLY, NESTED, PILE, ROLL, SNAKE, SPARSE, SUM, ScreenPair, TRIANGLE, debug,
    open_screen, run, screen_pairs,
};

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    engines(&mut criterion);
    travel(&mut criterion);
    drawing(&mut criterion);
    criterion.final_summary();
}

fn engines(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("engine");
    for (workload, size) in [
        (SUM, 100_000),
        (PILE, 100_000),
        (SPARSE, 100_000),
        (SNAKE, 1000),
        (COUNTDOWN, 100_000),
        (CHATTER, 100_000),
        (ROLL, 200_000),
        (NESTED, 50),
        (MULTIPLY, 1000),
        (TRIANGLE, 10_000),
    ] {
        let program = workload.of_size(size);
        group.throughput(Throughput::Elements(run(&program)));
        group.bench_function(workload.name, |bencher| bencher.iter(|| run(&program)));
    }
}

fn travel(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("travel");
    let sum = SUM.of_size(100_000);
    // 90deg's fast path takes the steps of this run in a few large leaps.
    let leaping = MULTIPLY.of_size(10_u64.pow(15));
    for (name, program, setup, command) in [
        ("goto", &sum, &[][..], "goto 800000"),
        ("back", &sum, &["goto 800000"], "back"),
        ("reverse-continue", &sum, &["goto 800000", "break if step == 9"], "reverse-continue"),
        ("last", &sum, &["goto 800000"], "last step > 9"),
        ("goto inside a leap", &leaping, &[], "goto 1e18"),
        ("back inside a leap", &leaping, &["goto 1e18"], "back"),
    ] {
        group.bench_function(name, |bencher| {
            let start = || debug(program, setup);
            bencher.iter_batched_ref(
                start,
                |debugger| debugger.execute(command).unwrap(),
                BatchSize::PerIteration,
            );
        });
    }
}

fn drawing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("frame");
    let mut ninety = open_screen(&MULTIPLY.of_size(7));
    ninety.command("goto 5000");
    group.bench_function("90deg", |bencher| bencher.iter(|| ninety.draw()));
    for ScreenPair { name, mut large, .. } in screen_pairs() {
        group.bench_function(name, |bencher| bencher.iter(|| large.draw()));
    }
}
