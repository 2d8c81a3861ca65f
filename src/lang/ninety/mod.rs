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

use std::collections::HashSet;

use super::{Definition, LoadWarnings, Options};
use crate::machine::{Alias, DynMachine, Events, Int, Listing};
use crate::source::{Diagnostic, Source, count, did_you_mean, shorten};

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
    branch_name: Some("fired"),
    events: &[("fire", FIRE)],
    tools: &[],
    instructions: &[
        ("s = (…)", "the starting vector: the whole memory, n integers of any size; `m: 6` names one"),
        ("(a) (b) d", "a command: two vectors of length n, and a target counted from 0"),
        ("a·s = 0", "a is at right angles to s: go on to the next command"),
        ("a·s is not 0", "the command fires: add b to s, and go to command d"),
        ("past the end", "halt, and print s"),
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
    let s = match &options.args[..] {
        args if args.is_empty() || args.iter().any(|arg| arg.contains('=')) => {
            with_named_args(start, args, &aliases)?
        }
        args => vector_of_args(args, start.len())?,
    };
    Ok(Box::new(Ninety::new(code::Code::new(commands, Listing::new(source, builder), aliases, options), s)))
}

fn vector_of_args(args: &[String], dimension: usize) -> Result<Vec<Int>, Diagnostic> {
    if args.len() != dimension {
        let (expected, found) = (count(dimension, "argument"), args.len());
        return Err(Diagnostic::error(format!("expected {expected} for the starting vector, found {found}"))
            .help("give one for each component of `s`, or none to keep the file's"));
    }
    args.iter().map(|arg| number(arg)).collect()
}

/// Each argument is `NAME=VALUE`.
fn with_named_args(mut s: Vec<Int>, args: &[String], aliases: &[Alias]) -> Result<Vec<Int>, Diagnostic> {
    let mut given = HashSet::new();
    for arg in args {
        let (name, value) = arg.split_once('=').ok_or_else(|| {
            Diagnostic::error(format!("the argument `{}` has no name, and others have", shorten(arg, 40)))
                .help("write each as NAME=VALUE, or give every component in order")
        })?;
        let alias = aliases.iter().find(|alias| alias.name == name).ok_or_else(|| {
            let names: Vec<_> = aliases.iter().map(|alias| &*alias.name).collect();
            let otherwise = if names.is_empty() {
                "name it in the file, as in `s = (m: 6, 0)`".into()
            } else {
                format!("the names are {}", names.join(", "))
            };
            Diagnostic::error(format!("no component has the name `{}`", shorten(name, 40)))
                .help(did_you_mean(name, names, &shorten(&otherwise, 200)))
        })?;
        if !given.insert(name) {
            return Err(Diagnostic::error(format!("two arguments give `{}`", shorten(name, 40))));
        }
        s[alias.slot.index] = number(value)
            .map_err(|error| error.reworded(|problem| format!("{problem}, for `{}`", shorten(name, 40))))?;
    }
    Ok(s)
}

fn number(arg: &str) -> Result<Int, Diagnostic> {
    Int::parse(arg.strip_suffix('n').unwrap_or(arg))
        .ok_or_else(|| Diagnostic::error(format!("the argument `{}` is not an integer", shorten(arg, 40))))
}
