//! What a step can come to.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use super::{Address, Effects, Executable, Int, Limit, Slot};
use crate::source::{Diagnostic, shorten, visible};

bitflags::bitflags! {
    /// What happened during a step, beyond the change of state.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Events: u32 {
        const OUTPUT = 1;
        const INPUT = 1 << 1;
        /// The step was slow, so whoever runs the machine should look at the clock.
        const HEAVY = 1 << 2;
        /// One bit for each of a language's own events.
        const CUSTOM = 0x1f << 3;
        /// One bit for each of a language's kinds of warning.
        const WARNING = 0xff << 8;
    }
}

impl Events {
    pub(crate) const NONE: Self = Self::empty();

    pub(crate) const fn custom(kind: usize) -> Self {
        Self::from_bits_retain(1 << (3 + kind))
    }

    pub(crate) const fn warning(kind: usize) -> Self {
        Self::from_bits_retain(1 << (8 + kind))
    }

    /// These events if `happened`, else none.
    #[inline]
    pub(crate) fn when(self, happened: bool) -> Self {
        if happened { self } else { Self::NONE }
    }

    /// Those of `kinds` that these events hold.
    pub(crate) fn warnings(self, kinds: &'static [Warning]) -> impl Iterator<Item = &'static Warning> {
        (0..kinds.len()).filter(move |&kind| self.contains(Self::warning(kind))).map(|kind| &kinds[kind])
    }
}

/// A kind of warning.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    pub message: &'static str,
    pub help: &'static str,
}

impl Warning {
    pub(crate) fn diagnostic(&self) -> Diagnostic {
        Diagnostic::warning(self.message).help(self.help)
    }
}

/// One or more steps, taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Advance {
    pub steps: u64,
    pub events: Events,
    /// Roughly, as many plain steps as would have taken as long. Only a machine that leaps is charged by it.
    pub work: u64,
}

impl Advance {
    #[inline]
    pub(crate) fn one(events: Events) -> Self {
        Self::fused(1, events)
    }

    #[inline]
    pub(crate) fn fused(steps: usize, events: Events) -> Self {
        Self { steps: steps as u64, events, work: 1 }
    }
}

/// Why a step was not taken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(usize)]
pub(crate) enum Blocked {
    Halted,
    NeedsInput,
    Fault(Box<Fault>),
    Limit(Limit),
    /// It has much to print, and has prepared a part of that. Taking it again goes on from there.
    Unfinished,
}

/// Something illegal that a program tried.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub message: String,
    pub help: &'static str,
}

impl Blocked {
    #[cold]
    pub(crate) fn fault(message: impl Into<String>, help: &'static str) -> Self {
        Self::Fault(Box::new(Fault { message: message.into(), help }))
    }

    /// What went wrong and what to do, for a fault or a limit.
    pub(super) fn cause(&self) -> Option<(&str, &'static str)> {
        match self {
            Self::Halted | Self::NeedsInput | Self::Unfinished => None,
            Self::Fault(fault) => Some((&fault.message, fault.help)),
            Self::Limit(limit) => Some((limit.message(), limit.help())),
        }
    }
}

/// One step, and what it did.
pub(crate) struct Step {
    /// The number of steps taken, with this one.
    pub number: u64,
    pub executable: Arc<dyn Executable>,
    pub address: Address,
    /// Where the machine stood afterwards, unless it had halted.
    pub next: Option<Address>,
    pub effects: Effects,
    pub events: Events,
    /// The part of the output that it wrote.
    pub output: Range<usize>,
    /// The start of that part, in quotes.
    pub printed: String,
}

impl Step {
    /// The program that it is a step of, in a language's own form.
    pub(crate) fn code<C: Executable>(&self) -> Option<&C> {
        (&*self.executable as &dyn Any).downcast_ref()
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = &'static Warning> {
        self.events.warnings(self.executable.warnings())
    }

    pub(crate) fn narration(&self) -> String {
        let warnings = self.warnings().map(|warning| format!("; warning: {}", warning.message));
        self.executable.narrate(self) + &warnings.collect::<String>()
    }
}

/// How one step made one value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Derivation {
    /// Such as `2 + 3`.
    pub formula: Option<String>,
    pub remark: Option<String>,
    /// Where the values that it was made of were before the step, in the order of the formula.
    pub operands: Vec<Slot>,
}

impl Derivation {
    pub(crate) fn remark(words: impl Into<String>) -> Self {
        Self { remark: Some(words.into()), ..Self::default() }
    }

    pub(crate) fn formula(formula: String, operands: impl IntoIterator<Item = Slot>) -> Self {
        Self { formula: Some(formula), remark: None, operands: operands.into_iter().collect() }
    }
}

/// The character of a value that is a printable byte, in quotes.
pub(crate) fn character_of(value: &Int) -> Option<String> {
    let code = value.to::<u8>().filter(|code| matches!(code, 0x20..=0x7e | 0xa1..=0xac | 0xae..))?;
    Some(format!("'{}'", char::from(code)))
}

/// A byte as `72 'H'`, or as its number alone.
pub(crate) fn with_character(value: &Int) -> String {
    character_of(value).map_or_else(|| value.to_string(), |character| format!("{value} {character}"))
}

/// A control character as its escape, since many fonts lack the pictures of them.
pub(crate) fn escaped(character: char) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().collect(),
        _ if character.is_control() => format!("\\x{:02x}", u32::from(character)),
        _ => character.into(),
    }
}

/// Output or input in quotes, short and safe to show.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    let text: String = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]).chars().map(escaped).collect();
    format!("\"{}\"", visible(&shorten(&text, 40)))
}
