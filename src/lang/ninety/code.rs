//! A parsed 90deg program.

use std::fmt::Display;

use super::machine::{HEAP_BYTES_PER_WORK, S, heap_size};
use crate::lang::Options;
use crate::machine::{
    Address, Alias, Executable, Int, Limits, Listing, ListingBuilder, Slot, SourceMap, Step,
};
use crate::source::shorten;

#[derive(Debug)]
pub(crate) struct Code {
    pub(super) commands: Vec<Command>,
    pub(super) listing: Listing,
    pub(super) aliases: Vec<Alias>,
    /// Whether the program starts over after its last command, while any command can fire, as with `--wrap`.
    pub(super) wraps: bool,
    /// Whether `s` is printed after each firing instead of at the end, as with `--log`.
    pub(super) logs: bool,
    pub(super) limits: Limits,
    /// The cost of the largest command, as [`Advance::work`](crate::machine::Advance::work).
    pub(super) work_of_command: u64,
}

/// If `a · s` is not 0, add `b` to `s` and jump to `target`.
#[derive(Debug)]
pub(crate) struct Command {
    pub a: Box<[Int]>,
    pub b: Box<[Int]>,
    pub target: Int,
}

/// The contents of a file, whether it is in the notation or in JavaScript.
pub(super) struct Parsed {
    pub start: Vec<Int>,
    pub aliases: Vec<Alias>,
    pub commands: Vec<Command>,
    pub builder: ListingBuilder,
}

impl Code {
    pub(super) fn new(
        commands: Vec<Command>,
        listing: Listing,
        aliases: Vec<Alias>,
        options: &Options,
    ) -> Self {
        const COMPONENTS_PER_WORK: usize = 8;
        let work = |Command { a, b, .. }: &Command| {
            a.len() / COMPONENTS_PER_WORK + (heap_size(a) + heap_size(b)) / HEAP_BYTES_PER_WORK
        };
        let work_of_command = 1 + commands.iter().map(work).max().unwrap_or(0) as u64;
        Self {
            commands,
            listing,
            aliases,
            wraps: options.wrap,
            logs: options.log,
            limits: options.limits(),
            work_of_command,
        }
    }

    /// The name of a component of `s`. Without a name of its own it is `s[index]`.
    pub(super) fn component(&self, index: usize) -> String {
        Alias::find(&self.aliases, Slot::item(S, index))
            .map_or_else(|| format!("s[{index}]"), |name| shorten(name, 24).into())
    }
}

impl Executable for Code {
    fn map(&self) -> &dyn SourceMap {
        &self.listing
    }

    fn narrate(&self, step: &Step) -> String {
        self.commands
            .get(step.address.index())
            .map(|command| super::narrate::rule(command, step))
            .unwrap_or_default()
    }

    fn narrate_changes(&self, step: &Step) -> Option<String> {
        super::narrate::changes(self, step)
    }

    fn standalone_text(&self, address: Address) -> Option<String> {
        Some(format!("#{}", address.0))
    }

    fn aliases(&self) -> Option<&[Alias]> {
        Some(&self.aliases)
    }

    fn addend(&self, address: Address, slot: Slot) -> Int {
        self.commands[address.index()].b[slot.index].clone()
    }
}

#[inline]
pub(crate) fn dot(left: &[Int], right: &[Int]) -> Int {
    let terms = left.iter().zip(right).filter(|(factor, _)| !factor.is_zero());
    terms.fold(Int::ZERO, |sum, (a, b)| &sum + &(a * b))
}

/// A vector as the notation writes it, such as `(1, 0, -2)`.
pub(crate) fn tuple(components: impl IntoIterator<Item = impl Display>) -> String {
    let components: Vec<_> = components.into_iter().map(|component| component.to_string()).collect();
    format!("({})", components.join(", "))
}
