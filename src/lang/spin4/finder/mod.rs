//! Finds short code that makes a value or prints a text.
//!
//! The code raises no warning, and never pops a value that was on the stack before it ran. The search does not
//! keep values on the stack from one move to the next, so shorter code may exist.

mod horner;
mod moves;
mod search;
mod writer;

pub(crate) use moves::State;
use moves::{Move, Push, RESET, spell};
use search::Search;
pub(crate) use writer::Writer;

use super::Register;

/// The node limit of the search for one value.
const MAX_NODES: usize = 300_000;

/// Where the code should put the value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Register(Register),
    /// The top of the stack, as a new item.
    Top,
}

/// A search for code that makes one value. It can be carried out in short slices.
///
/// It first tries all code in order of length. At the node limit it turns to [`horner`]. If that fails too, it
/// resets both registers to 0 and starts again.
pub(crate) struct Finder {
    start: State,
    target: Target,
    value: i32,
    search: Search,
    /// The moves from `start` to the start of `search`: none at first, and [`RESET`] after a restart.
    prefix: &'static [Move],
}

impl Finder {
    pub(crate) fn new(start: State, target: Target, value: i32) -> Self {
        Self { start, target, value, search: Search::from_state(start, MAX_NODES), prefix: &[] }
    }

    /// Returns the length, in characters, of the code being tried.
    pub(crate) fn length(&self) -> usize {
        self.search.length()
    }

    /// Searches for a short while. Returns `None` if it must be called again.
    pub(crate) fn search(&mut self) -> Option<String> {
        if self.search.deepen() {
            return self.code_in_newest_level();
        }
        if let Some(code) = self.code_by_horner() {
            return Some(code);
        }
        // From 0 and 0 the search reaches every pair of small registers, and some Horner plan starts from one.
        self.search = Search::from_state(self.start.after_all(&RESET)?, MAX_NODES);
        self.prefix = &RESET;
        None
    }

    /// Searches until it finds the code.
    pub(crate) fn finish(mut self) -> String {
        loop {
            if let Some(code) = self.search() {
                return code;
            }
        }
    }

    fn code_in_newest_level(&self) -> Option<String> {
        self.search.newest_level().find_map(|reached| {
            let ending = self.ending(reached.state)?;
            Some(self.spell_after_prefix(&self.search.path(reached.node).moves) + &ending)
        })
    }

    /// Returns the code that meets the target from `state`, if that takes at most one push.
    fn ending(&self, state: State) -> Option<String> {
        match self.target {
            Target::Register(register) => {
                (state.registers[register as usize] == self.value).then(String::new)
            }
            Target::Top => Push::of_value(self.value, state).map(|push| push.symbol().into()),
        }
    }

    fn code_by_horner(&self) -> Option<String> {
        let sets_x = self.spell_after_prefix(&horner::moves_to(self.value, &self.search)?);
        // If the code ends by popping the value into x, leaving that out keeps the value on the stack.
        let pushes_value = match sets_x.strip_suffix("[x]") {
            Some(without_pop) => without_pop.to_owned(),
            None => format!("{sets_x}x"),
        };
        Some(match self.target {
            Target::Register(Register::X) => sets_x,
            Target::Register(Register::Y) => pushes_value + "[y]",
            Target::Top => pushes_value,
        })
    }

    fn spell_after_prefix(&self, moves: &[Move]) -> String {
        spell(&[self.prefix, moves].concat())
    }
}

#[cfg(test)]
mod tests;
