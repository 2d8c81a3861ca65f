//! The programs that the benchmarks run.

use quarterturn::__private::Offscreen;
use quarterturn::{Debugger, Language, Options, Program, Run, Status};

/// A program with one argument that sets how long it runs.
pub(crate) struct Workload {
    pub name: &'static str,
    pub language: Language,
    pub text: &'static str,
    pub args: fn(u64) -> Vec<String>,
}

macro_rules! workload {
    ($name:literal, $language:ident, $args:expr) => {
        Workload { name: $name, language: Language::$language, text: include_str!($name), args: $args }
    };
}

/// 9N + 3 steps of arithmetic.
pub(crate) const SUM: Workload = workload!("sum.kln", Klein, on_a_torus);
/// 6N + 1 steps that build a stack of N values.
pub(crate) const PILE: Workload = workload!("pile.kln", Klein, on_a_torus);
/// 199N − 193 steps, nearly all in cells that do nothing.
pub(crate) const SPARSE: Workload = workload!("sparse.kln", Klein, on_a_torus);
/// About 62,499N steps, through nearly every cell of a 250 × 250 grid.
pub(crate) const SNAKE: Workload = workload!("snake.kln", Klein, on_a_torus);
/// 5N + 3 steps that print N numbers.
pub(crate) const CHATTER: Workload = workload!("chatter.spin4", Spin4, |n| vec![n.to_string()]);
/// N² + 5N + 2 steps, in an inner loop that grows on each lap.
pub(crate) const TRIANGLE: Workload =
    workload!("triangle.90deg", Ninety, |n| [n, 0, 0, 0, 1].map(|value| value.to_string()).into());
/// 15N + 5 steps of turns and stack moves.
pub(crate) const COUNTDOWN: Workload = workload!("countdown.spin4", Spin4, |n| vec![n.to_string()]);
/// 4N + 4 steps that rotate a stack of N values.
pub(crate) const ROLL: Workload = workload!("roll.spin4", Spin4, |n| vec![n.to_string()]);
/// About 9N³ steps of twists, for N up to 255.
pub(crate) const NESTED: Workload = workload!("nested.cube", Cube, |n| vec![char::from(n as u8).into()]);
/// A new inner cube on each lap, for ever.
pub(crate) const DESCEND: Workload = workload!("descend.cube", Cube, |_| Vec::new());
/// 1000 × N in about 2000N steps.
pub(crate) const MULTIPLY: Workload =
    workload!("multiply.90deg", Ninety, |n| [1000, n, 0, 0, 1].map(|value| value.to_string()).into());

fn on_a_torus(n: u64) -> Vec<String> {
    vec!["000".into(), n.to_string()]
}

impl Workload {
    pub(crate) fn of_size(&self, n: u64) -> Program {
        load(self.language, self.text, &(self.args)(n))
    }
}

pub(crate) fn load(language: Language, text: &str, args: &[String]) -> Program {
    Program::parse(language, text, &Options::with_args(args)).unwrap()
}

/// Runs it as `run` does, and gives the steps taken.
pub(crate) fn run(program: &Program) -> u64 {
    let mut run = Run::new(program);
    assert_eq!(run.finish(), Status::Halted);
    run.steps()
}

pub(crate) fn debug(program: &Program, commands: &[&str]) -> Debugger {
    let mut debugger = Debugger::new(program);
    for command in commands {
        debugger.execute(command).unwrap();
    }
    debugger
}

/// For each kind of large state, a screen of 200×50 with a small program and one with a large program.
pub(crate) fn small_and_large_screens() -> [(&'static str, [Offscreen; 2]); 4] {
    let screen = |program: Program, command: String| {
        let mut screen = Offscreen::new(&program, 200, 50);
        screen.command(&command);
        screen
    };
    let until = |workload: &Workload, measure: &str, n: u64| {
        let program = workload.of_size(2 * n);
        let step = debug(&program, &[&format!("break if {measure} == {n}"), "continue"]).steps();
        screen(program, format!("goto {step}"))
    };
    let grid = |side: usize| {
        let row = format!("{}\n", &"1:+$?.()".repeat(side)[..side]);
        screen(load(Language::Klein, &row.repeat(side), &["201".into()]), "goto 5000".into())
    };
    let sizes = [5, 1_000_000];
    [
        ("a Klein stack of a million", sizes.map(|n| until(&PILE, "len(stack)", n))),
        ("a Spin4 stack of a million", sizes.map(|n| until(&ROLL, "len(stack)", n))),
        ("a million cubes", sizes.map(|n| until(&DESCEND, "depth", n))),
        ("a Klein grid 1,400 wide", [5, 1400].map(grid)),
    ]
}
