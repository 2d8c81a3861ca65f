//! Spin4, by afmika: quarter turns of a four-dimensional basis feed two registers.

mod code;
mod fast_path;
mod fields;
pub(crate) mod finder;
mod fuse;
mod geometry;
mod machine;
mod narrate;
mod parse;
mod read;
mod tools;

pub(crate) use code::{Code, Op, Operator, Register};
pub(crate) use fields::{REGISTERS, SIGNATURE, STACK};
pub(crate) use geometry::{AXES, Matrix, Turn};
pub(crate) use machine::Spin4;

use super::{Definition, LoadWarnings, Options};
use crate::machine::DynMachine;
use crate::source::{Diagnostic, Source};

pub(crate) const REGISTER_NAMES: [char; 2] = ['x', 'y'];

pub(super) static DEFINITION: Definition = Definition {
    name: "spin4",
    title: "Spin4",
    extensions: &["spin4", "sp4"],
    flags: &[],
    blank: "",
    is_bytewise: false,
    reads_input: true,
    can_exec: true,
    has_pointer_path: false,
    branch_name: None,
    events: &[("empty", code::EMPTY_POP)],
    tools: &tools::TOOLS,
    primer: "There are two registers, x and y, a stack, and no numbers. Values come from quarter turns of a 4 \
        × 4 basis. A turn swaps two rows and negates one of them. The sums of rows X and Y, each +1 or \
        -1, then go into x and y.",
    instructions: &[
        ("(+03<5>)", "turn about planes 0 and 3 by -90°, then 5 by +90°"),
        ("0 1 2 3 4 5", "the plane that stays fixed: XY, XZ, XW, YZ, YW, ZW"),
        ("(+ (- (* (/ (_", "how each turn applies the sums to x and y; _ does not"),
        ("x y", "push the register"),
        ("+ - * /", "push x + y, x - y, x * y, x / y"),
        ("[x] [xy] [yx]", "pop into each named register, in order"),
        ("[>] [<]", "move the top to the bottom, the bottom to the top"),
        ("[.n] [.c]", "print the top as a number, as a character"),
        ("[,n] [,c]", "push the next number, the next byte of the input"),
        ("{ ?x}  { ?y}", "run the body, and repeat it while the register is not 0"),
        ("\"text\"", "a comment"),
    ],
    load,
};

fn load(
    name: &str,
    bytes: &[u8],
    options: &Options,
    _: &mut LoadWarnings,
) -> Result<Box<dyn DynMachine>, Diagnostic> {
    let code = parse::parse(Source::from_bytes(name, bytes)?)?;
    Ok(Box::new(Spin4::new(code, options.limits())))
}
