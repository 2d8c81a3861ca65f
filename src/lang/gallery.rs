//! The example programs, built into the binary.

use super::{Language, Options, Origin, Program};
use crate::source::{Diagnostic, did_you_mean};

/// Before an example's name, it serves as a file.
pub(crate) const PREFIX: &str = "example:";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Example {
    /// Such as `cube/hello`.
    pub name: &'static str,
    pub language: Language,
    pub text: &'static str,
    /// Arguments that show it well.
    pub args: &'static [&'static str],
    pub about: &'static str,
    pub watch_for: &'static str,
}

macro_rules! example {
    ($language:ident, $name:literal, $extension:literal, $args:expr, $about:literal, $watch_for:literal) => {
        Example {
            name: $name,
            language: Language::$language,
            text: include_str!(concat!("../../examples/", $name, $extension)),
            args: &$args,
            about: $about,
            watch_for: $watch_for,
        }
    };
}

#[rustfmt::skip]
pub(crate) static EXAMPLES: &[Example] = &[
    example!(Ninety, "90deg/add", ".90deg", [],
        "Adds two numbers by pouring one into the other",
        "The command fires until s is at right angles to a."),
    example!(Ninety, "90deg/multiply", ".90deg", [],
        "Multiplies 6 by 7 with two nested loops",
        "`watch m` stops once a round, and `next` steps over a whole pour. At the end, try `why product`."),
    example!(Ninety, "90deg/spiral", ".90deg", [],
        "Walks a square spiral",
        "Tab to the Plane, press → and then ↑ twice: the path of x and y draws the spiral. Each `next` \
         walks one side or makes the sides longer."),
    example!(Ninety, "90deg/collatz", ".90deg", [],
        "Counts the 111 Collatz moves from 27 to 1",
        "`break *0` stops once a move. Add `if n > 9000` to find the peak."),
    example!(Ninety, "90deg/power", ".90deg", [],
        "Computes 2^72 in about 10^18 steps",
        "`next` leaps over a whole pour, however long. Try `goto 1e18`, then step back."),
    example!(Spin4, "spin4/square", ".spin4", [],
        "Counts to 5 by turning, and squares it",
        "A turn about plane 0 moves only rows Z and W, so rows X and Y still sum to 1 and both \
         registers go up."),
    example!(Spin4, "spin4/countdown", ".spin4", [],
        "Counts down from 9 in a loop",
        "The same turn adds under `+` and subtracts under `-`. `next` steps over the whole loop."),
    example!(Spin4, "spin4/hello", ".spin4", [],
        "Prints Hello, 4D!",
        "`catch output` stops at each letter. `last output 7` goes back to the step that printed the 4."),
    example!(Spin4, "spin4/truth-machine", ".spin4", ["0"],
        "Prints a 0 once, or a 1 for ever",
        "`?x}` tests x at the end of the loop. Stop there and `set x = 1` to change the future."),
    example!(Spin4, "spin4/factorial", ".spin4", ["5"],
        "Reads n and prints n!",
        "`[>]` and `[<]` roll the stack to keep the product safe while the registers count down."),
    example!(Spin4, "spin4/tour", ".spin4", [],
        "Visits each of the 192 orientations once",
        "The matrix never repeats until the last turn brings it home. x and y wander with the \
         row sums and end at 0."),
    example!(Cube, "cube/hello", ".cube", [],
        "Twists the bits of a greeting into place",
        "`X*` lights nine stickers. Each line twists some of them onto D, where `=` saves the ring and \
         `P` prints it."),
    example!(Cube, "cube/echo", ".cube", ["Q"],
        "Carries a character from input to output",
        "`*` spreads the character around U. The twists take all eight bits down to D, in order."),
    example!(Cube, "cube/stars", ".cube", ["5"],
        "Reads a digit and prints that many stars",
        "The first twists make 48 on U, to subtract from the digit. Then the core counts down."),
    example!(Cube, "cube/block", ".cube", [],
        "Prints 3 rows of 8 stars with nested loops",
        "A cube has one core, so each loop has its own cube: the outer one holds a line break, the \
         inner one a star."),
    example!(Cube, "cube/reverse", ".cube", ["s", "t", "a", "r"],
        "Reverses four characters across the hypercube",
        "One loop reads its way outward, a character to a cube, and another prints its way back in. \
         Try `catch depth`."),
    example!(Cube, "cube/cycle", ".cube", [],
        "Shows that R U comes home after 105 repeats",
        "Loops of 3, 5 and 7 scramble the cube at depth 3. The last twists spell K because every \
         sticker is back."),
    example!(Klein, "klein/answer", ".kln", [],
        "Multiplies 6 by 7 around a corner",
        "The pointer starts east, and the mirror sends it south."),
    example!(Klein, "klein/hello", ".kln", ["-A"],
        "Prints Hello, Klein! from three strings",
        "Inside quotes each cell pushes its byte. The pointer reads the middle row from right to left."),
    example!(Klein, "klein/countdown", ".kln", [],
        "Counts down from 9 by circling a torus",
        "The loop is the surface itself: `?` jumps across the east edge and over the `@` until the \
         count is 0."),
    example!(Klein, "klein/factorial", ".kln", ["000", "25"],
        "Computes n! in a loop of mirrors",
        "The product waits on the scope while n counts down on the stack. It soon outgrows 64 bits."),
    example!(Klein, "klein/doors", ".kln", [],
        "Counts to 8 with three doors as bits",
        "`[` turns the pointer back and opens; `]` lets it through and shuts. `catch door` shows them \
         count in binary."),
    example!(Klein, "klein/surfaces", ".kln", ["201"],
        "Gives a different answer on all 12 topologies",
        "`catch edge` shows where the pointer comes back in. `surfaces` compares all twelve runs, and \
         `topology 111` tries another."),
];

impl Example {
    /// Loads it with its suggested arguments, and otherwise as `given`.
    pub(crate) fn load(&'static self, given: &Options) -> Result<Program, Diagnostic> {
        let (flags, args): (Vec<_>, _) =
            self.args.iter().map(ToString::to_string).partition(|arg| arg == "-A");
        let options = Options { args, ascii_out: given.ascii_out || !flags.is_empty(), ..given.clone() };
        Program::load(Some(self.language), Origin::Example(self), self.text.as_bytes().into(), &options)
    }

    pub(crate) fn file_name(&self) -> String {
        let stem = self.name.rsplit('/').next().unwrap_or_default();
        format!("{stem}.{}", self.language.definition().extensions[0])
    }
}

/// The example with this name, with or without its extension.
pub(crate) fn find(name: &str) -> Result<&'static Example, Diagnostic> {
    let name = name.strip_prefix(PREFIX).unwrap_or(name);
    let stem = name.split('.').next().unwrap_or(name);
    EXAMPLES.iter().find(|example| example.name.eq_ignore_ascii_case(stem)).ok_or_else(|| {
        let names = || EXAMPLES.iter().map(|example| example.name);
        let in_some_folder =
            names().find(|name| name.split_once('/').is_some_and(|(_, short)| short == stem));
        let help = did_you_mean(in_some_folder.unwrap_or(stem), names(), "`quarterturn examples` lists them");
        Diagnostic::error(format!("there is no example `{name}`")).help(help)
    })
}
