//! Klein, by Wheat Wizard: a pointer walks a square whose edges are glued into one of twelve surfaces.

mod block;
mod compile;
mod grid;
mod machine;
mod narrate;
mod route;
mod shortcuts;
mod stacks;
mod surfaces;
mod tools;
mod topology;

use std::path::Path;

pub(crate) use grid::{Grid, PADDING, is_blank, is_stripped};
pub(crate) use machine::{Code, DIR, DOORS, Klein, SCOPE, STACK};
pub(crate) use narrate::Hop;
pub(crate) use surfaces::{SurfaceComparison, SurfaceRow};
pub(crate) use topology::{Heading, Pointer, Seam, Topology};

use super::{Definition, LoadWarnings, Options};
use crate::machine::{DynMachine, Events, Int};
use crate::source::{Diagnostic, shorten};

const EDGE: Events = Events::custom(0);
const DOOR: Events = Events::custom(1);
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
    branch_name: None,
    events: &[("edge", EDGE), ("door", DOOR), ("empty", EMPTY)],
    tools: &tools::TOOLS,
    instructions: &[
        ("\\ /", "mirrors: turn the pointer a quarter"),
        ("|", "turn back, when heading east or west"),
        ("> <", "head east, west"),
        ("[ ]", "doors: send the pointer west, east, and swing; only when heading east or west"),
        ("!", "jump over the next cell"),
        ("?", "pop; jump over the next cell unless it was 0"),
        ("0-9", "push the digit"),
        ("\"", "start or end a string, in which each cell pushes its byte"),
        ("+ *", "pop two, push the sum, the product"),
        ("-", "negate the top"),
        (":", "copy the top"),
        ("$", "swap the top two"),
        ("( )", "move the top of the stack to the scope, and back"),
        ("@", "print the stack and halt"),
        ("others", "do nothing; an empty stack gives zeros"),
    ],
    load,
};

fn load(
    name: &str,
    bytes: &[u8],
    options: &Options,
    load_warnings: &mut LoadWarnings,
) -> Result<Box<dyn DynMachine>, Diagnostic> {
    let (topology, inputs) = match options.args.split_first() {
        None => (topology_in_name(name).unwrap_or_default(), &[][..]),
        Some((first, inputs)) => {
            (first.parse().map_err(|error| show_the_call(error, name, options))?, inputs)
        }
    };
    let stack = if options.ascii_in {
        inputs.join(" ").bytes().map(Int::from).collect()
    } else {
        inputs.iter().map(|input| parse_input(input)).collect::<Result<_, _>>()?
    };
    Ok(Box::new(Klein::new(Grid::parse(name, bytes, load_warnings), topology, stack, options)))
}

/// The same inputs on another surface.
fn on_surface(options: &Options, topology: Topology) -> Options {
    let mut options = options.clone();
    options.args.splice(..options.args.len().min(1), [topology.to_string()]);
    options
}

/// The `201` of `name.201.kln`.
pub(crate) fn topology_in_name(name: &str) -> Option<Topology> {
    Path::new(Path::new(name).file_stem()?).extension()?.to_str()?.parse().ok()
}

fn show_the_call(error: Diagnostic, name: &str, options: &Options) -> Diagnostic {
    let (topology, inputs) = (topology_in_name(name).unwrap_or_default(), options.args.join(" "));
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
