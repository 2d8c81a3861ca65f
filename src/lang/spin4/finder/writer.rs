//! Writes a short program that prints a text.

use super::moves::{Move, Push, RESET, State, spell};
use super::search::{Search, Start};

/// The node limit of the search for one character.
const MAX_NODES: usize = 100_000;
/// How many characters longer than the shortest a candidate may be. A longer one may end in a state from which
/// the next character is cheaper.
const SLACK: usize = 3;
const MAX_CANDIDATES: usize = 200;

/// Builds the program one character at a time, by beam search. Every printed value stays on the stack.
pub(crate) struct Writer {
    /// The start of the program, which all the candidates share.
    common_prefix: String,
    /// The best programs that print the text so far, shortest first. There is always at least one.
    candidates: Vec<Candidate>,
    /// The last character printed, which is still on top of the stack.
    last_printed: Option<u8>,
}

#[derive(Default)]
struct Candidate {
    /// The code that follows the common prefix.
    code: String,
    /// The state after the code has run.
    state: State,
}

impl Writer {
    pub(crate) fn new() -> Self {
        Self { common_prefix: String::new(), candidates: vec![Candidate::default()], last_printed: None }
    }

    /// Extends the program to print the Latin-1 character `character`.
    pub(crate) fn print(&mut self, character: u8) {
        if self.last_printed != Some(character) {
            self.candidates = self.candidates_that_push(character.into());
            self.last_printed = Some(character);
        }
        for candidate in &mut self.candidates {
            candidate.code.push_str("[.c]");
        }
        self.extend_common_prefix();
    }

    /// Returns the shortest program found.
    pub(crate) fn finish(self) -> String {
        self.common_prefix + &self.candidates[0].code
    }

    /// Moves the code that all candidates start with into `common_prefix`, so that they stay cheap to copy.
    fn extend_common_prefix(&mut self) {
        let first = &self.candidates[0].code;
        let shared_with_first = |candidate: &Candidate| {
            candidate.code.bytes().zip(first.bytes()).take_while(|(left, right)| left == right).count()
        };
        let shared_length = self.candidates.iter().map(shared_with_first).min().unwrap_or(0);
        self.common_prefix += &first[..shared_length];
        for candidate in &mut self.candidates {
            candidate.code.replace_range(..shared_length, "");
        }
    }

    /// Returns the best continuations of the current candidates that push `value`, shortest first.
    fn candidates_that_push(&self, value: i32) -> Vec<Candidate> {
        let shortest = &self.candidates[0];
        let start_of = |candidate: &Candidate| Start {
            state: candidate.state,
            length: candidate.code.len() - shortest.code.len(),
        };
        let starts = self.candidates.iter().map(start_of).collect();
        let mut found = self.run_search(Search::new(starts, MAX_NODES), &[], value);
        if found.is_empty() {
            // Every byte is within reach of registers that are 0, so this search needs no node limit.
            let zeroed = shortest.state.after_all(&RESET).unwrap_or_default();
            found = self.run_search(Search::from_state(zeroed, usize::MAX), &RESET, value);
        }
        found.sort_by_key(|candidate| candidate.code.len());
        found
    }

    /// Runs `search` until [`SLACK`] levels after the first one from which `value` can be pushed.
    ///
    /// Start i of `search` must be the state of candidate i after the moves `prefix`.
    fn run_search(&self, mut search: Search, prefix: &[Move], value: i32) -> Vec<Candidate> {
        let mut found = Vec::new();
        let mut levels_left = SLACK + 1;
        while levels_left > 0 && search.deepen() {
            for reached in search.newest_level() {
                if found.len() == MAX_CANDIDATES {
                    break;
                }
                let Some(push) = Push::of_value(value, reached.state) else { continue };
                let path = search.path(reached.node);
                let earlier_code = &self.candidates[path.start].code;
                let new_code = spell(&[prefix, &path.moves].concat());
                let code = format!("{earlier_code}{new_code}{}", push.symbol());
                found.push(Candidate { code, state: reached.state });
            }
            if !found.is_empty() {
                levels_left -= 1;
            }
        }
        found
    }
}
