//! A program's first argument, when it arrives as a number instead of as text.

use super::Language;
use super::klein::Topology;

impl Language {
    /// Returns the text that `number` stands for as a program's first argument, if that is more than its digits.
    ///
    /// In Klein that argument is a topology, whose leading zeros a number has lost: 10 stands for `010`.
    pub(crate) fn first_argument_for(self, number: u64) -> Option<String> {
        let padded = format!("{number:03}");
        (self == Self::Klein && padded.parse::<Topology>().is_ok()).then_some(padded)
    }
}
