//! A breakpoint's hit condition, such as `>= 3` or `% 2`, which selects hits by their number.

use crate::console::parse_number;
use crate::source::{Diagnostic, shorten};

#[derive(Clone, Copy)]
pub(super) struct HitCondition {
    comparison: Comparison,
    operand: u64,
}

/// Compares the number of hits so far with the condition's operand.
type Comparison = fn(hits: &u64, operand: &u64) -> bool;

const OPERATORS: [(&str, Comparison); 8] = [
    ("==", u64::eq),
    (">=", u64::ge),
    ("<=", u64::le),
    ("=", u64::eq),
    (">", u64::gt),
    ("<", u64::lt),
    ("%", |hits, operand| hits.is_multiple_of(*operand)),
    // A number without an operator selects that hit and every later one.
    ("", u64::ge),
];

impl HitCondition {
    pub(super) fn parse(text: &str) -> Result<Self, Diagnostic> {
        for (operator, comparison) in OPERATORS {
            if let Some(operand) = text.trim().strip_prefix(operator)
                && let Ok(operand) = parse_number(operand.trim())
            {
                return Ok(Self { comparison, operand });
            }
        }
        Err(Diagnostic::error(format!("`{}` is not a hit count", shorten(text, 30)))
            .help("write N, or one of == > >= < <= % and then N"))
    }

    /// Returns whether the condition selects hit number `hits`, counted from 1.
    pub(super) fn holds(self, hits: u64) -> bool {
        (self.comparison)(&hits, &self.operand)
    }
}
