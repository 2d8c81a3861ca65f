//! Which arrivals at a breakpoint count.

use crate::console::parse_number;
use crate::source::{Diagnostic, shorten};

#[derive(Clone, Copy)]
pub(super) struct HitCondition {
    test: Test,
    number: u64,
}

type Test = fn(&u64, &u64) -> bool;

/// A number alone is the first arrival that stops.
const TESTS: [(&str, Test); 8] = [
    ("==", u64::eq),
    (">=", u64::ge),
    ("<=", u64::le),
    ("=", u64::eq),
    (">", u64::gt),
    ("<", u64::lt),
    ("%", |hits, number| hits.is_multiple_of(*number)),
    ("", u64::ge),
];

impl HitCondition {
    pub(super) fn parse(text: &str) -> Result<Self, Diagnostic> {
        let read = |(sign, test): (&str, Test)| {
            Some(Self { test, number: parse_number(text.trim().strip_prefix(sign)?.trim()).ok()? })
        };
        TESTS.into_iter().find_map(read).ok_or_else(|| {
            Diagnostic::error(format!("`{}` is not a hit count", shorten(text, 30)))
                .help("write N, or one of == > >= < <= % and then N")
        })
    }

    pub(super) fn holds(self, hits: u64) -> bool {
        (self.test)(&hits, &self.number)
    }
}
