//! Measures the speed goals, and prints them as a Markdown table.
//!
//! Most goals limit either the ratio of two times measured in this run, or a delay that a user would notice. A few rows
//! are measured for information only, and have no limit.

#![allow(clippy::unwrap_used)]

mod workloads;

use std::ffi::OsStr;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use quarterturn::__private::Offscreen;
use quarterturn::{Language, Status};
use workloads::{
    CHATTER, COUNTDOWN, MULTIPLY, NESTED, PILE, ROLL, SNAKE, SPARSE, SUM, ScreenPair, TRIANGLE, Workload,
    debug, load, open_screen, run, screen_pairs,
};

const BINARY: &str = env!("CARGO_BIN_EXE_quarterturn");
/// How many times a repeated measurement is taken.
const ROUNDS: usize = 7;
const MIB: usize = 1 << 20;

fn main() {
    println!("| Goal | Measured | At most | |\n|---|---:|---:|---|");
    // Peak memory covers the life of the process, so the goals that measure it come first.
    a_billion_steps();
    an_origin_far_back();
    continue_with_a_breakpoint();
    continue_with_a_condition();
    endless_loops_are_skipped();
    running_scales_linearly();
    loading_scales_linearly();
    frame_time_is_independent_of_state_size();
    typing_in_the_editor();
    whole_processes();
    finding_twists();
    finding_spins();
}

fn a_billion_steps() {
    let mut debugger = debug(&SUM.of_size(1_000_000_000), &[]);
    let forward = seconds(|| debugger.execute("goto 1e9").unwrap());
    let backward = seconds(|| {
        for _ in 0..1000 {
            debugger.execute("back").unwrap();
        }
    });
    assert_eq!(debugger.steps(), 1_000_000_000 - 1000);
    match peak_memory_in_mib() {
        Some(peak) => report("`goto 1e9` on `sum.kln`: peak memory", peak, 256.0, Unit::Mebibytes),
        None => eprintln!("peak memory is measured on Linux only"),
    }
    report("1,000 steps back from there, against getting there", backward / forward, 0.25, Unit::Ratio);
}

fn an_origin_far_back() {
    // The value at the bottom of the stack is an argument that the loop never touches, so its origin is step 0.
    let program = load(Language::Klein, SUM.text, &["000", "7", "1000000000"].map(String::from));
    let mut debugger = debug(&program, &[]);
    let mut time_origin_from = |step: &str| {
        debugger.execute(&format!("goto {step}")).unwrap();
        seconds(|| assert!(debugger.execute("origin stack[0]").unwrap().starts_with("step 0:")))
    };
    let far = time_origin_from("1e8");
    let near = time_origin_from("1e5");
    let conditional =
        seconds(|| debug(&program, &["break if top == -7", "break if step == 1e8", "continue"]));

    let goal = "`origin` 10⁸ steps back on `sum.kln`, against `continue` with a condition";
    report(goal, far / conditional, 5.0, Unit::Ratio);
    if let Some(peak) = peak_memory_in_mib() {
        report("the same: peak memory", peak, 256.0, Unit::Mebibytes);
    }
    report("`origin` 10⁵ steps back, against 10⁸", near / far, 0.01, Unit::Ratio);
}

fn continue_with_a_breakpoint() {
    for (workload, size, stop) in [
        (SUM, 20_000_000, "break 3:1"),
        (CHATTER, 3_000_000, "break *0"),
        (TRIANGLE, 100_000, "break *0 if s[0] < 0"),
        (COUNTDOWN, 4_000_000, "break *0"),
        (NESTED, 200, "break *0"),
        (MULTIPLY, 1_000_000, "break *0 if s[0] < 0"),
    ] {
        report(
            &continue_label(&workload, stop),
            continue_against_run(&workload, size, stop),
            1.5,
            Unit::Ratio,
        );
    }
}

/// Measures conditions that a fast path cannot pass. Their cost depends on what they read, so they have no limit.
fn continue_with_a_condition() {
    for (workload, size, stop) in [
        (SUM, 20_000_000, "break if top == -7"),
        (SUM, 20_000_000, "break if len(stack) > 3 && top == 65"),
        (SPARSE, 1_000_000, "break if row == 2"),
        (SNAKE, 1_000_000, "break 100:100 if top == -7"),
        (COUNTDOWN, 2_000_000, "break if len(stack) > 9"),
        (NESTED, 200, "break if core == -7"),
        (NESTED, 150, "break if bits.D == 999"),
    ] {
        let measured = continue_against_run(&workload, size, stop);
        report_without_limit(&continue_label(&workload, stop), measured, Unit::Ratio);
    }
}

/// Returns the time of `continue` divided by the time of `run`. The command `stop` sets a stop that must never be hit.
fn continue_against_run(workload: &Workload, size: u64, stop: &str) -> f64 {
    let program = workload.of_size(size);
    let continue_to_the_end = || assert_eq!(debug(&program, &[stop, "continue"]).status(), Status::Halted);
    time_ratio(continue_to_the_end, || run(&program))
}

fn continue_label(workload: &Workload, stop: &str) -> String {
    format!("`continue` with `{stop}` on `{}`, against `run`", workload.name)
}

fn endless_loops_are_skipped() {
    for (language, text) in
        [(Language::Klein, "7(..)-?."), (Language::Spin4, "(+0>){(_1>)x[x]?x}"), (Language::Cube, "p(RU[F])")]
    {
        let time = milliseconds(|| debug(&load(language, text, &[]), &["goto 1e15", "back 7"]));
        let goal = format!("`goto 1e15` and `back 7` in an endless loop of {language}");
        report(&goal, time, 1000.0, Unit::Milliseconds);
    }
}

fn running_scales_linearly() {
    for workload in [PILE, ROLL] {
        // Each run gets a new process. In a shared one, only the small run could reuse memory that is already mapped.
        let run_in_batch = |size| {
            let mut args = vec!["--batch".into(), "-x".into(), "continue".into(), path_of(&workload)];
            args.extend((workload.args)(size));
            call_binary(&args);
        };
        let measured = time_ratio(|| run_in_batch(5_000_000), || run_in_batch(500_000));
        let goal = format!("`continue` on `{}`: 5,000,000 values against 500,000", workload.name);
        report(&goal, measured, 15.0, Unit::Ratio);
    }
}

fn loading_scales_linearly() {
    for (language, header, repeated, args) in [
        (Language::Ninety, "s = (1, 2)\n", "(1, 0) (-1, 3) 0\n", vec![]),
        (Language::Spin4, "", "{(+03<5>) x [y] ?x} \"a\"\n", vec![]),
        (Language::Cube, "", "p(RU'F=m) X*\n", vec![]),
        (Language::Klein, "", ":1-+?\\", vec!["000".into()]),
    ] {
        let small = padded(header, repeated, MIB);
        let large = padded(header, repeated, 10 * MIB);
        let measured = time_ratio(|| load(language, &large, &args), || load(language, &small, &args));
        report(&format!("loading {language}: 10 MiB against 1 MiB"), measured, 15.0, Unit::Ratio);
    }
}

fn frame_time_is_independent_of_state_size() {
    let draw_frames = |screen: &mut Offscreen| {
        for _ in 0..50 {
            screen.draw();
        }
    };
    for ScreenPair { name, mut small, mut large } in screen_pairs() {
        let measured = time_ratio(|| draw_frames(&mut large), || draw_frames(&mut small));
        report(
            &format!("a frame at 200×50 with {name}, against a small program"),
            measured,
            2.0,
            Unit::Ratio,
        );
    }
}

fn typing_in_the_editor() {
    const START_EDITING: char = 'i';
    // Each size gives a run of about 10⁵ steps. Neither the padding nor typing the key changes that much.
    for (workload, size, padding, key) in [
        (SUM, 11_200, ":+$(.1-*)!.:+$(.1-*)!.:+$(.1-*)!.:+$(.1-*)!\n", '@'),
        (COUNTDOWN, 6_700, "xy+[x][y][x] (_01>)\n", 'x'),
        (NESTED, 23, "R U F' L D' B X = m p\n", 'U'),
        (MULTIPLY, 50, "(0, 0, 0, 0, 0) (0, 1, 0, 1, 0) 99\n", ' '),
    ] {
        let language = workload.language;
        let open_padded = |padding_bytes| {
            let text = padded(workload.text, padding, padding_bytes);
            open_screen(&load(language, &text, &(workload.args)(size)))
        };

        let mut screen = open_padded(2000);
        screen.command("continue");
        screen.type_key(START_EDITING);
        let time = median_milliseconds(|| {
            screen.type_key(key);
            screen.catch_up();
        });
        let goal = format!("from a key to the frame of its new run: 2 KB of {language}, 10⁵ steps");
        report(&goal, time, 20.0, Unit::Milliseconds);

        let mut screen = open_padded(4 * MIB);
        screen.type_key(START_EDITING);
        let measured = time_ratio(|| screen.type_key(key), || open_padded(4 * MIB));
        report(&format!("a key in 4 MiB of {language}, against loading that"), measured, 1.0, Unit::Ratio);
    }
}

fn whole_processes() {
    let measure = |goal: &str, args: &[&str], limit: f64| {
        report(goal, best_milliseconds(|| call_binary(args)), limit, Unit::Milliseconds);
    };
    let multiply = path_of(&MULTIPLY);
    let all_latin1 = String::from_iter('\u{1}'..='\u{ff}');

    measure("start-up: `run example:cube/hello`", &["run", "example:cube/hello"], 50.0);
    measure(
        "2·10¹⁸ steps of `multiply.90deg`",
        &["run", &multiply, "1000", "1000000000000000", "0", "0", "1"],
        1000.0,
    );
    measure("`profile example:90deg/power`", &["profile", "example:90deg/power"], 1000.0);
    measure(
        "`why s` at the end of that",
        &["--batch", "example:90deg/power", "-x", "continue", "-x", "why s"],
        1000.0,
    );
    measure("`spins 2147483647`", &["spins", "2147483647"], 1000.0);
    measure("`twists --face D U`", &["twists", "--face", "D", "U"], 3000.0);
    measure("`twists --text` with U+0001 to U+00FF", &["twists", "--text", &all_latin1], 5000.0);
}

fn finding_twists() {
    let mut debugger = debug(&load(Language::Cube, "X*", &[]), &["continue"]);
    let all_values = milliseconds(|| {
        for value in 0..256 {
            debugger.execute(&format!("find D {value}")).unwrap();
        }
    });
    report("`find` for all 256 values from `X*`", all_values, 1000.0, Unit::Milliseconds);

    // This cube was the slowest of 400 random ones. Only eight of its bits are set, and all must reach the face.
    debugger.execute("set bits = [8, 32, 64, 73, 2, 16]").unwrap();
    let hardest = milliseconds(|| debugger.execute("find D 255").unwrap());
    report("`find` on a cube that takes 11 turns", hardest, 3000.0, Unit::Milliseconds);
}

fn finding_spins() {
    let mut debugger = debug(&load(Language::Spin4, "", &[]), &[]);
    let mut total_length = 0;
    for value in 0..256 {
        // The first line of the reply is the code.
        let reply = debugger.execute(&format!("find top {value}")).unwrap();
        total_length += reply.find('\n').unwrap();
    }
    report("`spins` for 0 to 255: characters on average", total_length as f64 / 256.0, 20.4, Unit::Count);

    let hello = Command::new(BINARY).args(["spins", "--text", "Hello World"]).output().unwrap();
    let hello_length = hello.stdout.trim_ascii().len();
    report("`spins --text 'Hello World'`: characters", hello_length as f64, 191.0, Unit::Count);
}

/// Returns `text` followed by as many copies of `padding` as fit in `padding_bytes`.
fn padded(text: &str, padding: &str, padding_bytes: usize) -> String {
    text.to_owned() + &padding.repeat(padding_bytes / padding.len())
}

fn path_of(workload: &Workload) -> String {
    format!("{}/benches/workloads/{}", env!("CARGO_MANIFEST_DIR"), workload.name)
}

/// Runs the `quarterturn` binary, discards its output, and checks that it succeeds.
fn call_binary(args: &[impl AsRef<OsStr>]) {
    let status = Command::new(BINARY).args(args).stdout(Stdio::null()).status().unwrap();
    assert!(status.success());
}

/// Returns how long one call of `work` takes.
fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    1000.0 * seconds(work)
}

fn best_milliseconds(mut work: impl FnMut()) -> f64 {
    (0..ROUNDS).map(|_| milliseconds(&mut work)).fold(f64::INFINITY, f64::min)
}

fn median_milliseconds(mut work: impl FnMut()) -> f64 {
    let mut times: Vec<_> = (0..ROUNDS).map(|_| milliseconds(&mut work)).collect();
    times.sort_by(f64::total_cmp);
    times[ROUNDS / 2]
}

/// Returns the best time of `work` divided by the best time of `baseline`.
///
/// The two run alternately, so that a period in which the machine is slow affects both.
fn time_ratio<A, B>(mut work: impl FnMut() -> A, mut baseline: impl FnMut() -> B) -> f64 {
    let mut best_work = f64::INFINITY;
    let mut best_baseline = f64::INFINITY;
    for _ in 0..ROUNDS {
        best_work = best_work.min(seconds(&mut work));
        best_baseline = best_baseline.min(seconds(&mut baseline));
    }
    best_work / best_baseline
}

/// Returns the peak resident memory of this process so far. Returns `None` on systems other than Linux.
fn peak_memory_in_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let field = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    let kib: f64 = field.trim().parse().ok()?;
    Some(kib / 1024.0)
}

#[derive(Clone, Copy)]
enum Unit {
    Ratio,
    Milliseconds,
    Mebibytes,
    Count,
}

impl Unit {
    fn suffix(self) -> &'static str {
        match self {
            Self::Ratio => "×",
            Self::Milliseconds => " ms",
            Self::Mebibytes => " MiB",
            Self::Count => "",
        }
    }

    /// Formats `value` with at least two significant digits, followed by the unit.
    fn format(self, value: f64) -> String {
        let mut decimals = (1.0 - value.log10().floor()).max(0.0) as usize;
        let needs_extra_digit = match self {
            Self::Ratio => value >= 1.0,
            Self::Count => value.fract() > 0.0,
            Self::Milliseconds | Self::Mebibytes => false,
        };
        if needs_extra_digit {
            decimals += 1;
        }
        format!("{value:.decimals$}{}", self.suffix())
    }
}

/// Prints the row of a goal, which is met if `measured` is at most `limit`.
fn report(goal: &str, measured: f64, limit: f64, unit: Unit) {
    let verdict = if measured <= limit { "met" } else { "**missed**" };
    println!("| {goal} | {} | {limit}{} | {verdict} |", unit.format(measured), unit.suffix());
}

/// Prints a row with no limit and no verdict.
fn report_without_limit(label: &str, measured: f64, unit: Unit) {
    println!("| {label} | {} | | |", unit.format(measured));
}
