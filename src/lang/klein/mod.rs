//! Klein, by Wheat Wizard: a pointer walks a square whose edges are glued into one of twelve surfaces.

mod doors;
mod fast_path;
mod fields;
mod grid;
mod machine;
mod narrate;
mod route;
mod stacks;
mod surfaces;
mod tools;
mod topology;

use std::path::Path;

pub(crate) use fields::{DIR, DOORS, SCOPE, STACK};
pub(crate) use grid::{Grid, PADDING, is_blank, is_stripped};
pub(crate) use machine::{Code, Klein};
pub(crate) use narrate::Hop;
pub(crate) use surfaces::{SurfaceComparison, SurfaceRow};
pub(crate) use topology::{Heading, Pointer, Topology};

use super::{Definition, LoadWarnings, Options};
use crate::machine::{DynMachine, Events, Int};
use crate::source::{Diagnostic, shorten};

/// The pointer crossed an edge.
const EDGE: Events = Events::custom(0);
/// The pointer ran into a door, which flipped.
const DOOR: Events = Events::custom(1);
/// A cell changed the pointer's heading.
const TURN: Events = Events::custom(2);
/// A 0 was taken from an empty stack or scope.
const EMPTY: Events = Events::custom(3);

pub(super) static DEFINITION: Definition = Definition {
    name: "klein",
    title: "Klein",
    extensions: &["kln", "klein"],
    flags: &["-a", "-A"],
    blank: "",
    is_bytewise: true,
    reads_input: false,
    can_exec: false,
    has_pointer_path: true,
    branch_name: None,
    events: &[("edge", EDGE), ("door", DOOR), ("empty", EMPTY)],
    tools: &tools::TOOLS,
    primer: "A pointer walks a square grid, east from the top left, and runs each cell. The topology says how \
        the edges are glued. Values live on two stacks, the stack and the scope, and an empty one gives \
        zeros.",
    instructions: &[
        ("\\ / |", "mirrors: turn a quarter; | turns back an east or west heading"),
        ("> <", "head east, west"),
        ("[ ]", "doors: send an east or west heading west, east, and swing"),
        ("!", "jump over the next cell"),
        ("?", "pop; jump over the next cell unless it was 0"),
        ("0-9", "push the digit"),
        ("\"", "start or end a string, in which each cell pushes its byte"),
        ("+ * -", "add the top two, multiply them; negate the top"),
        (": $", "copy the top; swap the top two"),
        ("( )", "move the top of the stack to the scope, and back"),
        ("@", "print the stack and halt"),
        ("others", "padding, which does nothing"),
    ],
    load,
};

/// Loads a Klein program. The first argument is the topology, and the others fill the stack.
/// With no arguments, the topology comes from the file name, or else is the default one.
fn load(
    name: &str,
    bytes: &[u8],
    options: &Options,
    load_warnings: &mut LoadWarnings,
) -> Result<Box<dyn DynMachine>, Diagnostic> {
    let (topology, inputs) = match options.args.split_first() {
        None => (topology_in_name(name).unwrap_or_default(), &[][..]),
        Some((first, inputs)) => {
            let topology = first.parse().map_err(|error| explain_arguments(error, name, options))?;
            (topology, inputs)
        }
    };
    let stack = if options.ascii_in {
        inputs.join(" ").bytes().map(Int::from).collect()
    } else {
        inputs.iter().map(|input| parse_input(input)).collect::<Result<_, _>>()?
    };
    let grid = Grid::parse(name, bytes, load_warnings);
    Ok(Box::new(Klein::new(grid, topology, stack, options)))
}

/// Returns a copy of `options` whose first argument is `topology`. The inputs stay the same.
fn on_surface(options: &Options, topology: Topology) -> Options {
    let mut options = options.clone();
    match options.args.first_mut() {
        Some(first) => *first = topology.to_string(),
        None => options.args.push(topology.to_string()),
    }
    options
}

/// Returns the topology in a file name such as `name.201.kln`.
pub(crate) fn topology_in_name(name: &str) -> Option<Topology> {
    let stem = Path::new(name).file_stem()?;
    let inner_extension = Path::new(stem).extension()?;
    inner_extension.to_str()?.parse().ok()
}

/// Adds help to `error`, which says that the first argument is not a topology.
fn explain_arguments(error: Diagnostic, name: &str, options: &Options) -> Diagnostic {
    let topology = topology_in_name(name).unwrap_or_default();
    let inputs = options.args.join(" ");
    error.help(format!(
        "the call is FILE TOPOLOGY [INPUT...], so put a topology first, as in `{topology} {}`; {}",
        shorten(&inputs, 40),
        Topology::FORM
    ))
}

fn parse_input(text: &str) -> Result<Int, Diagnostic> {
    Int::parse(text.trim()).ok_or_else(|| {
        Diagnostic::error(format!("the input `{}` is not an integer", shorten(text, 40)))
            .help("pass -a to push the bytes of text")
    })
}
