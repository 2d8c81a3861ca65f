//! How large a program's state may grow.

use std::collections::TryReserveError;

use crate::machine::{Blocked, Int};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// The most bytes that the state may occupy.
    pub memory: usize,
    /// The most bits that one integer may have.
    pub int_bits: u64,
}

/// The limit that a step would have exceeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A whole word: if a step's result has a one-byte field, the hot loop spends time on packing the other fields.
#[repr(usize)]
pub(crate) enum Limit {
    Memory,
    /// The system refused memory, though the limit allowed it.
    System,
    IntBits,
    /// There is too much output to keep in memory. The debugger and `--json` keep all of it.
    Output,
    /// Too much input would have to be buffered before a step could read any of it.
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

    /// Checks that `value` is small enough for the user to put into the state.
    pub(crate) fn admit(&self, value: &Int) -> Result<(), String> {
        self.check_bits(value.bits()).map_err(|_| {
            format!("the value has {} bits, and --max-int-bits is {}", value.bits(), self.int_bits)
        })
    }

    /// Returns the most bytes of output to keep: the memory limit, but from 1 to 64 MiB.
    pub(crate) fn kept_output(&self) -> usize {
        self.memory.clamp(1 << 20, 64 << 20)
    }
}

/// Converts the result of a `try_reserve`, so that a failed allocation blocks the step like any other limit.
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
