//! Short code that makes a value, or prints a text. It raises no warning, and takes nothing from the stack that it finds.
//!
//! The search does not try to keep a value on the stack across other moves, so what it finds may not be the shortest.

mod horner;
mod moves;
mod search;

pub(crate) use moves::State;
use moves::{Move, Push, spell};
use search::Search;

use super::{Operator, Register};

/// The nodes of a search for one value, and for one character of a text.
const MOST_NODES: [usize; 2] = [300_000, 100_000];
/// Makes both registers 0, from any state.
const RESET: [Move; 2] =
    [Move::Assign(1, Push::Register(0)), Move::AssignBoth([Push::Combine(Operator::Subtract); 2])];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Register(Register),
    Top,
}

pub(crate) struct Finder {
    start: State,
    target: Target,
    value: i32,
    search: Search,
    /// What comes before the start of the search: nothing, or else the reset.
    prefix: &'static [Move],
}

impl Finder {
    pub(crate) fn new(start: State, target: Target, value: i32) -> Self {
        Self { start, target, value, search: Search::new(vec![(start, 0)], MOST_NODES[0]), prefix: &[] }
    }

    /// The characters of the code being tried.
    pub(crate) fn length(&self) -> usize {
        self.search.length()
    }

    /// Searches for a short while.
    pub(crate) fn search(&mut self) -> Option<String> {
        if self.search.deepen() {
            let ending = |state: State| match self.target {
                Target::Register(register) => {
                    (state.registers[register as usize] == self.value).then(String::new)
                }
                Target::Top => push_of(self.value, state).map(|push| push.symbol().into()),
            };
            return self
                .search
                .newest()
                .find_map(|(node, state)| Some((node, ending(state)?)))
                .map(|(node, ending)| spell(&[self.prefix, &self.search.path(node).1].concat()) + &ending);
        }
        if let Some((_, moves)) = horner::moves_to(self.value, &self.search) {
            let code = spell(&[self.prefix, &moves].concat());
            let pushed = code.strip_suffix("[x]").map_or_else(|| format!("{code}x"), String::from);
            return Some(match self.target {
                Target::Register(Register::X) => code,
                Target::Register(Register::Y) => pushed + "[y]",
                Target::Top => pushed,
            });
        }
        // From 0 and 0 the search reaches every small pair, and some plan ends in one of those.
        let reset = RESET.into_iter().try_fold(self.start, State::after)?;
        (self.search, self.prefix) = (Search::new(vec![(reset, 0)], MOST_NODES[0]), &RESET);
        None
    }

    pub(crate) fn finish(mut self) -> String {
        loop {
            if let Some(code) = self.search() {
                return code;
            }
        }
    }
}

fn push_of(value: i32, state: State) -> Option<Push> {
    Push::ALL.into_iter().find(|push| push.value(state) == Some(value))
}

/// A program that prints a text, made a character at a time. Each value stays on the stack.
pub(crate) struct Writer {
    /// The best ways to print the text so far, shortest first, each with the state that it ends in.
    ways: Vec<(String, State)>,
    /// What the shortest way started with, which all the others share.
    settled: String,
    top: Option<u8>,
}

impl Writer {
    /// A way that is longer by up to so much may still end in a better state for the next character.
    const SLACK: usize = 3;
    const MOST_WAYS: usize = 200;

    pub(crate) fn new() -> Self {
        Self { ways: vec![(String::new(), State::default())], settled: String::new(), top: None }
    }

    pub(crate) fn print(&mut self, code: u8) {
        if self.top.replace(code) != Some(code) {
            self.ways = self.ways_to_push(code.into());
        }
        self.ways.iter_mut().for_each(|(way, _)| way.push_str("[.c]"));
        let first = self.ways[0].0.clone();
        let shared =
            |(way, _): &(String, State)| way.bytes().zip(first.bytes()).take_while(|(a, b)| a == b).count();
        let length = self.ways.iter().map(shared).min().unwrap_or(0);
        self.settled += &first[..length];
        self.ways.iter_mut().for_each(|(way, _)| way.replace_range(..length, ""));
    }

    fn ways_to_push(&self, value: i32) -> Vec<(String, State)> {
        let (shortest, state) = &self.ways[0];
        let starts = self.ways.iter().map(|(way, state)| (*state, way.len() - shortest.len())).collect();
        let reset = RESET.into_iter().try_fold(*state, State::after).unwrap_or_default();
        let attempts = [(starts, &[][..], MOST_NODES[1]), (vec![(reset, 0)], &RESET[..], usize::MAX)];
        let mut ways: Vec<(String, State)> = Vec::new();
        for (starts, prefix, most_nodes) in attempts {
            let (mut search, mut slack) = (Search::new(starts, most_nodes), Self::SLACK + 1);
            while slack > 0 && search.deepen() {
                let found = search.newest().filter_map(|(node, state)| {
                    push_of(value, state).map(|push| (search.path(node), push, state))
                });
                ways.extend(found.take(Self::MOST_WAYS - ways.len()).map(|((start, moves), push, state)| {
                    (
                        format!(
                            "{}{}{}",
                            self.ways[start].0,
                            spell(&[prefix, &moves].concat()),
                            push.symbol()
                        ),
                        state,
                    )
                }));
                slack -= usize::from(!ways.is_empty());
            }
            if !ways.is_empty() {
                break;
            }
        }
        ways.sort_by_key(|(way, _)| way.len());
        ways
    }

    pub(crate) fn finish(self) -> String {
        self.settled + &self.ways[0].0
    }
}

#[cfg(test)]
mod tests;
