//! CUBE, by r3coder: memory is a chain of Rubik's cubes whose stickers are bits.

mod access;
mod cells;
mod chain;
mod code;
mod fields;
pub(crate) mod finder;
mod fuse;
mod geometry;
mod machine;
mod narrate;
mod parse;
mod tools;

pub(crate) use access::Cell;
pub(crate) use cells::Cube;
pub(crate) use code::{Code, Op};
pub(crate) use fields::DEPTH;
pub(crate) use geometry::{Face, RING, Twist};
pub(crate) use machine::Hypercube;

use super::{Definition, Language, LoadWarnings, Options, Program};
use crate::machine::{DynMachine, Events, Io, run_snippet};
use crate::source::{Diagnostic, Source};

/// The program moved to another cube.
const NEW_DEPTH: Events = Events::custom(0);

pub(super) static DEFINITION: Definition = Definition {
    name: "cube",
    title: "CUBE",
    extensions: &["cube"],
    flags: &["--numeric"],
    blank: "",
    is_bytewise: false,
    reads_input: true,
    can_exec: true,
    has_pointer_path: false,
    branch_name: None,
    events: &[("depth", NEW_DEPTH)],
    tools: &tools::TOOLS,
    primer: "Memory is a chain of Rubik's cubes, each with a counter, its core. A face has a ring of 8 \
        stickers, which are bits, around a data cell. Twists move the stickers, and so change the rings. \
        Input arrives in U, and D is printed.",
    instructions: &[
        ("U D L R F B", "turn that face clockwise; a ' after any twist inverts it"),
        ("u d l r f b", "the same as D U R L B F, since the centres stay"),
        ("M S E", "R L', F' B, U D'"),
        ("* =", "copy each data cell to its ring, and back; F's data stays 1"),
        ("X", "data R &= ring R, data L |= ring L, data B = NOT ring B"),
        ("C", "clear the data cells, the rings and the core"),
        ("1-6", "before * = X C: only that face (F 1, U 2, L 3, R 4, D 5, B 6)"),
        ("I P", "read a line's first character into data U; print data D"),
        ("! + - p m", "core = data U, += data U, -= data U, += 1, -= 1"),
        ("( )", "loop while the core is not 0"),
        ("[ ]", "move to the inner, the outer cube"),
        ("{ }", "copy the data cells to the inner, the outer cube"),
    ],
    load,
};

fn load(
    name: &str,
    bytes: &[u8],
    options: &Options,
    load_warnings: &mut LoadWarnings,
) -> Result<Box<dyn DynMachine>, Diagnostic> {
    let code = parse::parse(Source::from_bytes(name, bytes)?, options.numeric, load_warnings)?;
    Ok(Box::new(Hypercube::new(code, options.limits())))
}

/// Runs `code` on a fresh machine, and returns the cube that is current at its end.
pub(crate) fn cube_after(code: &str) -> Result<Cube, Diagnostic> {
    let mut io = Io::default();
    let mut snapshot = Program::parse(Language::Cube, code, &Options::default())?.start(&mut io);
    run_snippet(&mut snapshot, &mut io).map_err(|refusal| refusal.diagnostic)?;
    Ok(snapshot.machine.downcast().map_or(Cube::FRESH, |machine| *Hypercube::current(machine)))
}
