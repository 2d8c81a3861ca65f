//! The programs that the benchmarks run.

use quarterturn::__private::Offscreen;
use quarterturn::{Debugger, Language, Options, Program, Run, Status};

/// A program whose running time depends on a size, called N in the comments below.
pub(crate) struct Workload {
    /// The name of the program's file in this folder.
    pub name: &'static str,
    pub language: Language,
    pub text: &'static str,
    /// Returns the program's arguments for a given size.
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
pub(crate) const CHATTER: Workload = workload!("chatter.spin4", Spin4, |size| vec![size.to_string()]);
/// N² + 5N + 2 steps, in an inner loop that grows on each lap.
pub(crate) const TRIANGLE: Workload =
    workload!("triangle.90deg", Ninety, |size| [size, 0, 0, 0, 1].map(|value| value.to_string()).into());
/// 15N + 5 steps of turns and stack moves.
pub(crate) const COUNTDOWN: Workload = workload!("countdown.spin4", Spin4, |size| vec![size.to_string()]);
/// 4N + 4 steps that rotate a stack of N values.
pub(crate) const ROLL: Workload = workload!("roll.spin4", Spin4, |size| vec![size.to_string()]);
/// About 9N³ steps of twists, for N up to 255.
pub(crate) const NESTED: Workload =
    workload!("nested.cube", Cube, |size| vec![char::from(size as u8).into()]);
/// A new inner cube on each lap, for ever.
pub(crate) const DESCEND: Workload = workload!("descend.cube", Cube, |_| Vec::new());
/// 1000 × N in about 2000N steps.
pub(crate) const MULTIPLY: Workload =
    workload!("multiply.90deg", Ninety, |size| [1000, size, 0, 0, 1].map(|value| value.to_string()).into());

/// Returns the arguments of a Klein program: the topology of a torus, and `size` as the input.
fn on_a_torus(size: u64) -> Vec<String> {
    vec!["000".into(), size.to_string()]
}

impl Workload {
    /// Loads the program with the arguments for `size`.
    pub(crate) fn of_size(&self, size: u64) -> Program {
        load(self.language, self.text, &(self.args)(size))
    }
}

pub(crate) fn load(language: Language, text: &str, args: &[String]) -> Program {
    Program::parse(language, text, &Options::with_args(args)).unwrap()
}

/// Runs `program` until it halts, as `quarterturn run` does, and returns the number of steps.
pub(crate) fn run(program: &Program) -> u64 {
    let mut run = Run::new(program);
    assert_eq!(run.finish(), Status::Halted);
    run.steps()
}

/// Opens `program` in a debugger, and executes `commands`.
pub(crate) fn debug(program: &Program, commands: &[&str]) -> Debugger {
    let mut debugger = Debugger::new(program);
    for command in commands {
        debugger.execute(command).unwrap();
    }
    debugger
}

/// Opens `program` on an in-memory screen of 200 columns and 50 rows.
pub(crate) fn open_screen(program: &Program) -> Offscreen {
    Offscreen::new(program, 200, 50)
}

/// Two screens that show the same kind of program, one with a small state and one with a large state.
pub(crate) struct ScreenPair {
    /// A description of the large state.
    pub name: &'static str,
    #[allow(dead_code, reason = "the `parts` benchmark draws only the large screen")]
    pub small: Offscreen,
    pub large: Offscreen,
}

/// Returns a pair of screens for each way in which a state can be large.
pub(crate) fn screen_pairs() -> [ScreenPair; 4] {
    let growing = |name, workload: &Workload, expression| ScreenPair {
        name,
        small: screen_when(workload, expression, 5),
        large: screen_when(workload, expression, 1_000_000),
    };
    [
        growing("a Klein stack of a million", &PILE, "len(stack)"),
        growing("a Spin4 stack of a million", &ROLL, "len(stack)"),
        growing("a million cubes", &DESCEND, "depth"),
        ScreenPair {
            name: "a Klein grid 1,400 wide",
            small: screen_with_grid(5),
            large: screen_with_grid(1400),
        },
    ]
}

/// Returns a screen that shows `workload` at the step where `expression` first equals `value`.
fn screen_when(workload: &Workload, expression: &str, value: u64) -> Offscreen {
    let program = workload.of_size(2 * value);
    let step = debug(&program, &[&format!("break if {expression} == {value}"), "continue"]).steps();
    let mut screen = open_screen(&program);
    screen.command(&format!("goto {step}"));
    screen
}

/// Returns a screen that shows a Klein program of `side` by `side` cells, some way into its run.
fn screen_with_grid(side: usize) -> Offscreen {
    let row = format!("{}\n", &"1:+$?.()".repeat(side)[..side]);
    let mut screen = open_screen(&load(Language::Klein, &row.repeat(side), &["201".into()]));
    screen.command("goto 5000");
    screen
}
