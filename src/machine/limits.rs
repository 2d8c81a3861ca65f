//! How large a program's state may grow.

use std::collections::TryReserveError;

use super::{Blocked, Int};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub memory: usize,
    pub int_bits: u64,
}

/// The limit that a step would have passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// With a field of a single byte in its result, the hot loop spends time on packing the others.
#[repr(usize)]
pub(crate) enum Limit {
    Memory,
    /// The system refused memory, though the limit allowed it.
    System,
    IntBits,
    /// Output that is kept, as the debugger and `--json` keep it.
    Output,
    /// Input that has to be held before a step can read any of it.
    Input,
}

impl Limits {
    #[inline]
    pub(crate) fn check_memory(&self, bytes: usize) -> Result<(), Blocked> {
        if bytes > self.memory { Err(Blocked::Limit(Limit::Memory)) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn check_bits(&self, bits: u64) -> Result<(), Blocked> {
        if bits > self.int_bits { Err(Blocked::Limit(Limit::IntBits)) } else { Ok(()) }
    }

    /// Whether a user may put `value` into the state.
    pub(crate) fn admit(&self, value: &Int) -> Result<(), String> {
        self.check_bits(value.bits()).map_err(|_| {
            format!("the value has {} bits, and --max-int-bits is {}", value.bits(), self.int_bits)
        })
    }

    /// The most output that is kept in memory.
    pub(crate) fn kept_output(&self) -> usize {
        self.memory.clamp(1 << 20, 64 << 20)
    }
}

/// The outcome of a `try_reserve`: memory that the system refuses is a limit like any other.
#[inline]
pub(crate) fn reserve(attempt: Result<(), TryReserveError>) -> Result<(), Blocked> {
    attempt.map_err(|_| Blocked::Limit(Limit::System))
}

impl Limit {
    pub(crate) fn message(self) -> &'static str {
        match self {
            Self::Memory => "the program's state outgrew the memory limit",
            Self::System => "the system refused more memory",
            Self::IntBits => "an integer outgrew the size limit",
            Self::Output => "the output outgrew what can be kept",
            Self::Input => "a line of input outgrew what can be kept",
        }
    }

    pub(crate) fn help(self) -> &'static str {
        match self {
            Self::Memory => "look for a loop that never stops growing, or raise --max-memory",
            Self::System => "look for a loop that never stops growing, or give the process more memory",
            Self::IntBits => "look for a loop that never stops growing, or raise --max-int-bits",
            Self::Output => "`run` without --json streams output of any length",
            Self::Input => "break the input into lines",
        }
    }
}
