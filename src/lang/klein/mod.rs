//! Klein, by Wheat Wizard: a pointer walks a square whose edges are glued into one of twelve surfaces.

mod grid;
mod machine;
mod narrate;
mod route;
mod stacks;
mod survey;
mod topology;

use std::path::Path;

pub(crate) use grid::Grid;
pub(crate) use machine::Klein;
pub(crate) use survey::{Outcome, Survey};
pub(crate) use topology::{Heading, Pointer, Topology};

use super::{Definition, Options, Program, Remarks};
use crate::machine::{Engine, Events, Int};
use crate::source::{Diagnostic, shorten};

pub(super) static DEFINITION: Definition = Definition {
    name: "klein",
    title: "Klein",
    extensions: &["kln", "klein"],
    flags: &["-a", "-A"],
    events: Events::OUTPUT.union(Events::EDGE).union(Events::DOOR),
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
    remarks: &mut Remarks,
) -> Result<Box<dyn Engine>, Diagnostic> {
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
    Ok(Box::new(Klein::new(Grid::parse(name, bytes, remarks), topology, stack, options)))
}

/// The same program and inputs on another surface.
pub(crate) fn on_surface(program: &Program, topology: Topology) -> Result<Program, Diagnostic> {
    let mut options = program.options().clone();
    options.args.splice(..options.args.len().min(1), [topology.to_string()]);
    program.with_options(&options)
}

/// The `201` of `name.201.kln`.
fn topology_in_name(name: &str) -> Option<Topology> {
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
