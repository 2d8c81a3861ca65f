//! The speed goals. Each is a ratio of two times from this run, or a bound that a user would notice.

#![allow(clippy::unwrap_used)]

mod workloads;

use std::ffi::OsStr;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use quarterturn::__private::Offscreen;
use quarterturn::{Language, Program, Status};
use workloads::{
    CHATTER, COUNTDOWN, MULTIPLY, NESTED, PILE, ROLL, SNAKE, SPARSE, SUM, TRIANGLE, debug, load, run,
    small_and_large_screens,
};

const ROUNDS: usize = 7;

fn main() {
    println!("| Goal | Measured | At most | |\n|---|---:|---:|---|");
    // First, so that the peak of memory is its own.
    a_billion_steps();
    an_origin_far_back();
    continue_keeps_up();
    laps_are_skipped();
    work_grows_in_proportion();
    frames_cost_what_is_visible();
    keys_are_followed();
    whole_processes();
    finding_twists();
    finding_spins();
}

fn a_billion_steps() {
    let mut debugger = debug(&SUM.of_size(1_000_000_000), &[]);
    let there = seconds(|| debugger.execute("goto 1e9").unwrap());
    let back = seconds(|| (0..1000).for_each(|_| _ = debugger.execute("back").unwrap()));
    assert_eq!(debugger.steps(), 1_000_000_000 - 1000);
    match peak_memory_in_mib() {
        Some(peak) => report("`goto 1e9` on `sum.kln`: peak memory", peak, 256.0, " MiB"),
        None => eprintln!("peak memory is measured on Linux only"),
    }
    report("1,000 steps back from there, against getting there", back / there, 0.25, "×");
}

fn an_origin_far_back() {
    // The value at the bottom of the stack is an argument, which the loop above it never touches.
    let program = load(Language::Klein, SUM.text, &["000", "7", "1000000000"].map(String::from));
    let mut debugger = debug(&program, &[]);
    let mut origin_from = |step: &str| {
        debugger.execute(&format!("goto {step}")).unwrap();
        seconds(|| assert!(debugger.execute("origin stack[0]").unwrap().starts_with("step 0:")))
    };
    let (far, near) = (origin_from("1e8"), origin_from("1e5"));
    let conditional =
        seconds(|| debug(&program, &["break if top == -7", "break if step == 1e8", "continue"]));
    report(
        "`origin` 10⁸ steps back on `sum.kln`, against `continue` with a condition",
        far / conditional,
        5.0,
        "×",
    );
    peak_memory_in_mib().into_iter().for_each(|peak| report("the same: peak memory", peak, 256.0, " MiB"));
    report("`origin` 10⁵ steps back, against 10⁸", near / far, 0.01, "×");
}

fn continue_keeps_up() {
    // None of these stops the run on its way.
    for (workload, size, stop, most) in [
        (SUM, 20_000_000, "break 3:1", 1.5),
        (SNAKE, 1_000_000, "break 100:100 if top == -7", 1.5),
        (CHATTER, 3_000_000, "break *0", 1.5),
        (TRIANGLE, 100_000, "break *0 if s[0] < 0", 1.5),
        (COUNTDOWN, 4_000_000, "break *0", 1.5),
        (NESTED, 200, "break *0", 1.5),
        (MULTIPLY, 1_000_000, "break *0 if s[0] < 0", 1.5),
        (SUM, 20_000_000, "break if top == -7", 5.0),
        (SUM, 20_000_000, "break if len(stack) > 3 && top == 65", 5.0),
        (SPARSE, 20_000_000, "break if row == 2", 5.0),
        (COUNTDOWN, 2_000_000, "break if len(stack) > 9", 5.0),
        (NESTED, 200, "break if core == -7", 5.0),
        (NESTED, 150, "break if bits.D == 999", 5.0),
    ] {
        let program = workload.of_size(size);
        let measured = ratio(|| continue_to_the_end(&program, &[stop]), || run(&program));
        report(
            &format!("`continue` with `{stop}` on `{}`, against `run`", workload.name),
            measured,
            most,
            "×",
        );
    }
}

fn continue_to_the_end(program: &Program, stops: &[&str]) {
    assert_eq!(debug(program, &[stops, &["continue"]].concat()).status(), Status::Halted);
}

fn laps_are_skipped() {
    for (language, text) in
        [(Language::Klein, "7(..)-?."), (Language::Spin4, "(+0>){(_1>)x[x]?x}"), (Language::Cube, "p(RU[F])")]
    {
        let time = seconds(|| debug(&load(language, text, &[]), &["goto 1e15", "back 7"]));
        report(
            &format!("`goto 1e15` and `back 7` in an endless loop of {language}"),
            1000.0 * time,
            1000.0,
            " ms",
        );
    }
}

fn work_grows_in_proportion() {
    // Each in a process of its own, or the small one alone would find its memory ready.
    for workload in [PILE, ROLL] {
        let path = format!("{}/benches/workloads/{}", env!("CARGO_MANIFEST_DIR"), workload.name);
        let call = |size| {
            call_binary(
                ["--batch", "-x", "continue", &path]
                    .map(String::from)
                    .into_iter()
                    .chain((workload.args)(size)),
            )
        };
        let measured = ratio(|| call(5_000_000), || call(500_000));
        report(
            &format!("`continue` on `{}`: 5,000,000 values against 500,000", workload.name),
            measured,
            15.0,
            "×",
        );
    }
    for (language, head, line, args) in [
        (Language::Ninety, "s = (1, 2)\n", "(1, 0) (-1, 3) 0\n", &[][..]),
        (Language::Spin4, "", "{(+03<5>) x [y] ?x} \"a\"\n", &[]),
        (Language::Cube, "", "p(RU'F=m) X*\n", &[]),
        (Language::Klein, "", ":1-+?\\", &["000".into()]),
    ] {
        let [small, large] =
            [1 << 20, 10 << 20].map(|bytes| head.to_owned() + &line.repeat(bytes / line.len()));
        let measured = ratio(|| load(language, &large, args), || load(language, &small, args));
        report(&format!("loading {language}: 10 MiB against 1 MiB"), measured, 15.0, "×");
    }
}

fn frames_cost_what_is_visible() {
    for (name, [mut small, mut large]) in small_and_large_screens() {
        let measured = ratio(|| (0..50).for_each(|_| large.draw()), || (0..50).for_each(|_| small.draw()));
        report(&format!("a frame at 200×50 with {name}, against a small program"), measured, 2.0, "×");
    }
}

fn keys_are_followed() {
    // Each is padded with a line that does nothing, and gets a key that leaves its run as long.
    for (workload, size, padding, key) in [
        (SUM, 11_200, ":+$(.1-*)!.:+$(.1-*)!.:+$(.1-*)!.:+$(.1-*)!\n", '@'),
        (COUNTDOWN, 6_700, "xy+[x][y][x] (_01>)\n", 'x'),
        (NESTED, 23, "R U F' L D' B X = m p\n", 'U'),
        (MULTIPLY, 50, "(0, 0, 0, 0, 0) (0, 1, 0, 1, 0) 99\n", ' '),
    ] {
        let open = |bytes: usize| {
            let text = workload.text.to_owned() + &padding.repeat(bytes / padding.len());
            Offscreen::new(&load(workload.language, &text, &(workload.args)(size)), 200, 50)
        };
        let mut screen = open(2000);
        screen.command("continue");
        screen.type_key('i');
        let mut times: Vec<_> = (0..ROUNDS)
            .map(|_| {
                seconds(|| {
                    screen.type_key(key);
                    screen.catch_up()
                })
            })
            .collect();
        times.sort_by(f64::total_cmp);
        let goal =
            format!("from a key to the frame of its new run: 2 KB of {}, 10⁵ steps", workload.language);
        report(&goal, 1000.0 * times[ROUNDS / 2], 20.0, " ms");
        let mut screen = open(4 << 20);
        screen.type_key('i');
        let measured = ratio(|| screen.type_key(key), || open(4 << 20));
        report(&format!("a key in 4 MiB of {}, against loading that", workload.language), measured, 1.0, "×");
    }
}

fn whole_processes() {
    let multiply = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads/multiply.90deg");
    for (goal, args, most) in [
        ("start-up: `run example:cube/hello`", &["run", "example:cube/hello"][..], 50.0),
        (
            "2·10¹⁸ steps of `multiply.90deg`",
            &["run", multiply, "1000", "1000000000000000", "0", "0", "1"],
            1000.0,
        ),
        ("`profile example:90deg/power`", &["profile", "example:90deg/power"], 1000.0),
        (
            "`why s` at the end of that",
            &["--batch", "example:90deg/power", "-x", "continue", "-x", "why s"],
            1000.0,
        ),
        ("`spins 2147483647`", &["spins", "2147483647"], 1000.0),
        ("`twists --face D U`", &["twists", "--face", "D", "U"], 3000.0),
        (
            "`twists --text` with U+0001 to U+00FF",
            &["twists", "--text", &String::from_iter('\u{1}'..='ÿ')],
            5000.0,
        ),
    ] {
        let best = (0..ROUNDS).map(|_| seconds(|| call_binary(args)));
        report(goal, best.fold(f64::INFINITY, f64::min) * 1000.0, most, " ms");
    }
}

fn call_binary(args: impl IntoIterator<Item = impl AsRef<OsStr>>) {
    assert!(
        Command::new(env!("CARGO_BIN_EXE_quarterturn"))
            .args(args)
            .stdout(Stdio::null())
            .status()
            .unwrap()
            .success()
    );
}

fn finding_twists() {
    let mut debugger = debug(&load(Language::Cube, "X*", &[]), &["continue"]);
    let all =
        seconds(|| (0..256).for_each(|value| _ = debugger.execute(&format!("find D {value}")).unwrap()));
    report("`find` for all 256 values from `X*`", all * 1000.0, 1000.0, " ms");

    // With only eight bits set, each has to reach the face. This was the slowest of 400 random cubes.
    debugger.execute("set bits = [8, 32, 64, 73, 2, 16]").unwrap();
    let hardest = seconds(|| debugger.execute("find D 255").unwrap());
    report("`find` on a cube that takes 11 turns", hardest * 1000.0, 3000.0, " ms");
}

fn finding_spins() {
    let mut debugger = debug(&load(Language::Spin4, "", &[]), &[]);
    let length = |value| debugger.execute(&format!("find top {value}")).unwrap().find('\n').unwrap();
    report(
        "`spins` for 0 to 255: characters on average",
        (0..256).map(length).sum::<usize>() as f64 / 256.0,
        20.4,
        "",
    );
    let hello = Command::new(env!("CARGO_BIN_EXE_quarterturn"))
        .args(["spins", "--text", "Hello World"])
        .output()
        .unwrap();
    report("`spins --text 'Hello World'`: characters", hello.stdout.trim_ascii().len() as f64, 191.0, "");
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

/// The two take turns, so that a slow spell of the machine falls on both, and the best time of each counts.
fn ratio<A, B>(mut work: impl FnMut() -> A, mut baseline: impl FnMut() -> B) -> f64 {
    let rounds = (0..ROUNDS).map(|_| (seconds(&mut work), seconds(&mut baseline)));
    let best = rounds.fold((f64::INFINITY, f64::INFINITY), |best, it| (best.0.min(it.0), best.1.min(it.1)));
    best.0 / best.1
}

fn peak_memory_in_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    kib.trim().parse().ok().map(|kib: f64| kib / 1024.0)
}

fn report(goal: &str, measured: f64, most: f64, unit: &str) {
    let decimals = (1.0 - measured.log10().floor()).max(0.0) as usize
        + usize::from((unit == "×" && measured >= 1.0) || measured.fract() > 0.0 && unit.is_empty());
    let verdict = if measured <= most { "met" } else { "**missed**" };
    println!("| {goal} | {measured:.decimals$}{unit} | {most}{unit} | {verdict} |");
}
