//! CUBE, by r3coder: memory is a chain of Rubik's cubes whose stickers are bits.

mod access;
mod cells;
mod code;
pub(crate) mod finder;
mod geometry;
mod machine;
mod narrate;
mod parse;
mod tools;

pub(crate) use access::{Cell, DEPTH};
pub(crate) use cells::Cube;
pub(crate) use code::{Code, Op};
pub(crate) use geometry::{Face, RING, Twist};
pub(crate) use machine::Hypercube;

use super::{Definition, Language, Options, Program};
use crate::machine::{Events, Io, run_snippet};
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
    branch_name: None,
    events: &[("depth", NEW_DEPTH)],
    tools: &tools::TOOLS,
    instructions: &[
        ("U D L R F B", "turn that face clockwise; a ' after any twist inverts it"),
        ("u d l r f b", "the same as D U R L B F, since the centres stay"),
        ("M S E", "R L', F' B, U D'"),
        ("*", "load: each ring becomes its face's data cell"),
        ("=", "save: each data cell becomes its ring; F stays 1"),
        ("X", "data R &= ring R, data L |= ring L, data B = NOT ring B"),
        ("C", "clear the data cells, the rings and the core"),
        ("1-6", "before * = X C: only that plane (F 1, U 2, L 3, R 4, D 5, B 6)"),
        ("I", "read a line; data U becomes its first character"),
        ("P", "print data D"),
        ("! + -", "core = data U, core += data U, core -= data U"),
        ("p m", "core += 1, core -= 1"),
        ("( )", "loop while the core is not 0"),
        ("[ ]", "move to the inner, the outer cube"),
        ("{ }", "copy the data cells to the inner, the outer cube"),
    ],
    load: |name, bytes, options, load_warnings| {
        let code = parse::parse(Source::from_bytes(name, bytes)?, options.numeric, load_warnings)?;
        Ok(Box::new(Hypercube::new(code, options.limits())))
    },
};

/// The current cube after `code` has run from the start.
pub(crate) fn cube_after(code: &str) -> Result<Cube, Diagnostic> {
    let mut io = Io::default();
    let mut snapshot = Program::parse(Language::Cube, code, &Options::default())?.start(&mut io);
    run_snippet(&mut snapshot, &mut io).map_err(|refusal| refusal.diagnostic)?;
    Ok(snapshot.machine.downcast().map_or(Cube::FRESH, |machine| *Hypercube::current(machine)))
}
