//! A 90deg program, decoded.

use std::fmt::Display;

use super::machine::{S, heap_size};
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
    pub(super) wraps: bool,
    pub(super) logs: bool,
    pub(super) limits: Limits,
    /// What its widest command costs, for [`Advance::work`](crate::machine::Advance::work).
    pub(super) work_of_step: u64,
}

#[derive(Debug)]
pub(crate) struct Command {
    pub a: Box<[Int]>,
    pub b: Box<[Int]>,
    pub target: Int,
}

/// What either form of file holds.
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
        let work = |Command { a, b, .. }: &Command| a.len() / 8 + (heap_size(a) + heap_size(b)) / 16;
        let work_of_step = 1 + commands.iter().map(work).max().unwrap_or(0) as u64;
        Self {
            commands,
            listing,
            aliases,
            wraps: options.wrap,
            logs: options.log,
            limits: options.limits(),
            work_of_step,
        }
    }

    /// The name of a component, or else its index in brackets.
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
            .map(|command| super::narrate::step(self, command, step))
            .unwrap_or_default()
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

/// `(1, 0, -2)`.
pub(crate) fn tuple(components: impl IntoIterator<Item = impl Display>) -> String {
    let components: Vec<_> = components.into_iter().map(|component| component.to_string()).collect();
    format!("({})", components.join(", "))
}
