//! 90deg, by Nguyen Phu Minh: one instruction, which adds to a vector unless it is at right angles to another.

mod code;
mod javascript;
mod lap;
mod leap;
mod machine;
mod narrate;
mod notation;
mod scanner;

pub(crate) use code::{Command, dot, tuple};
pub(super) use javascript::is_javascript;
pub(crate) use machine::{DOT, Ninety, S};
pub(super) use notation::notation_of;
pub(crate) use scanner::comment_length;

use std::collections::HashSet;

use super::{Definition, LoadWarnings, Options};
use crate::machine::{Alias, DynMachine, Events, Int, Listing};
use crate::source::{Diagnostic, Source, count, did_you_mean, shorten};

/// A command fired: it added its vector `b` to `s`, and jumped to its target.
const FIRE: Events = Events::custom(0);

pub(super) static DEFINITION: Definition = Definition {
    name: "90deg",
    title: "90deg",
    extensions: &["90deg", "js"],
    flags: &["--wrap", "--log"],
    blank: "s = (0)\n",
    is_bytewise: false,
    reads_input: false,
    can_exec: false,
    has_pointer_path: false,
    branch_name: Some("fired"),
    events: &[("fire", FIRE)],
    tools: &[],
    primer: "The whole memory is one vector of integers, s. A command has two vectors, a and b, and a target. \
        If s is at right angles to a, so that a·s is 0, the next command runs. Otherwise the command \
        fires: it adds b to s, and jumps to its target. Past the last command the program halts, and \
        prints s.",
    instructions: &[
        ("s = (m: 6, 0)", "the starting vector; `m:` names a component"),
        ("(a) (b) d", "a command: two vectors as long as s, and a target from 0"),
        ("# //", "a comment"),
    ],
    load,
};

fn load(
    name: &str,
    bytes: &[u8],
    options: &Options,
    _: &mut LoadWarnings,
) -> Result<Box<dyn DynMachine>, Diagnostic> {
    let source = Source::from_bytes(name, bytes)?;
    let parse = if is_javascript(name, source.text()) { javascript::parse } else { notation::parse };
    let code::Parsed { start, aliases, commands, builder } = parse(&source)?;
    let args = &options.args;
    let vector = if args.is_empty() {
        start
    } else if args.iter().any(|arg| arg.contains('=')) {
        with_named_args(start, args, &aliases)?
    } else {
        vector_of_args(args, start.len())?
    };
    let code = code::Code::new(commands, Listing::new(source, builder), aliases, options);
    Ok(Box::new(Ninety::new(code, vector)))
}

/// Parses `args` as a whole starting vector, which must have `dimension` components.
fn vector_of_args(args: &[String], dimension: usize) -> Result<Vec<Int>, Diagnostic> {
    if args.len() != dimension {
        let expected = count(dimension, "argument");
        let found = args.len();
        return Err(Diagnostic::error(format!("expected {expected} for the starting vector, found {found}"))
            .help("give one for each component of `s`, or none to keep the file's"));
    }
    args.iter().map(|arg| parse_component(arg)).collect()
}

/// Sets the components of `vector` that `args` name. Each argument must be `NAME=VALUE`.
fn with_named_args(mut vector: Vec<Int>, args: &[String], aliases: &[Alias]) -> Result<Vec<Int>, Diagnostic> {
    let mut given = HashSet::new();
    for arg in args {
        let (name, value) = arg.split_once('=').ok_or_else(|| {
            Diagnostic::error(format!("the argument `{}` has no name, and others have", shorten(arg, 40)))
                .help("write each as NAME=VALUE, or give every component in order")
        })?;
        let alias =
            aliases.iter().find(|alias| alias.name == name).ok_or_else(|| unknown_name(name, aliases))?;
        if !given.insert(name) {
            return Err(Diagnostic::error(format!("two arguments give `{}`", shorten(name, 40))));
        }
        vector[alias.slot.index] = parse_component(value)
            .map_err(|error| error.reworded(|problem| format!("{problem}, for `{}`", shorten(name, 40))))?;
    }
    Ok(vector)
}

/// Returns the error for an argument whose `name` is not among `aliases`.
fn unknown_name(name: &str, aliases: &[Alias]) -> Diagnostic {
    let names: Vec<_> = aliases.iter().map(|alias| &*alias.name).collect();
    let fallback_help = if names.is_empty() {
        "name it in the file, as in `s = (m: 6, 0)`".into()
    } else {
        format!("the names are {}", names.join(", "))
    };
    Diagnostic::error(format!("no component has the name `{}`", shorten(name, 40))).help(did_you_mean(
        name,
        names,
        &shorten(&fallback_help, 200),
    ))
}

/// Parses one component. It may end in `n`, as a JavaScript `BigInt` does.
fn parse_component(arg: &str) -> Result<Int, Diagnostic> {
    Int::parse(arg.strip_suffix('n').unwrap_or(arg))
        .ok_or_else(|| Diagnostic::error(format!("the argument `{}` is not an integer", shorten(arg, 40))))
}
