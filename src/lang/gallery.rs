//! The example programs, built into the binary.

use super::{Language, Options, Origin, Program};
use crate::source::{Diagnostic, did_you_mean};

/// The prefix that makes an example's name usable as a file name, as in `example:cube/hello`.
pub(crate) const PREFIX: &str = "example:";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Example {
    /// The path under `examples/` without the extension, such as `cube/hello`.
    pub name: &'static str,
    pub language: Language,
    pub text: &'static str,
    /// The suggested command-line arguments. The only flag that they may include is `-A`.
    pub args: &'static [&'static str],
    /// What the program does, in one line.
    pub about: &'static str,
    /// What to look at or try in the debugger.
    pub watch_for: &'static str,
}

/// Builds an [`Example`], embedding its text from `examples/`.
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
    /// Loads the example with its suggested arguments. All other options come from `base_options`.
    pub(crate) fn load(&'static self, base_options: &Options) -> Result<Program, Diagnostic> {
        let mut options = Options { args: Vec::new(), ..base_options.clone() };
        for &arg in self.args {
            if arg == "-A" {
                options.ascii_out = true;
            } else {
                options.args.push(arg.into());
            }
        }
        Program::load(Some(self.language), Origin::Example(self), self.text.as_bytes().into(), &options)
    }

    /// Returns a file name for a copy of the example, such as `hello.cube`.
    pub(crate) fn file_name(&self) -> String {
        format!("{}.{}", self.short_name(), self.language.definition().extensions[0])
    }

    /// Returns the name without the language's folder, such as `hello`.
    fn short_name(&self) -> &'static str {
        self.name.rsplit('/').next().unwrap_or_default()
    }
}

/// Returns the example called `name`. The `example:` prefix and an extension are optional.
pub(crate) fn find(name: &str) -> Result<&'static Example, Diagnostic> {
    let name = name.strip_prefix(PREFIX).unwrap_or(name);
    let stem = name.split('.').next().unwrap_or(name);
    if let Some(example) = EXAMPLES.iter().find(|example| example.name.eq_ignore_ascii_case(stem)) {
        return Ok(example);
    }
    // If only the folder was left out, suggest the full name.
    let full_name = EXAMPLES.iter().find(|example| example.short_name() == stem).map(|example| example.name);
    let names = EXAMPLES.iter().map(|example| example.name);
    let help = did_you_mean(full_name.unwrap_or(stem), names, "`quarterturn examples` lists them");
    Err(Diagnostic::error(format!("there is no example `{name}`")).help(help))
}
