//! The outcome of a step: its events, its record, or the reason why it was blocked.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use crate::machine::{Address, Effects, Executable, Int, Limit, Slot};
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
    /// The lowest bit of [`Events::CUSTOM`].
    const FIRST_CUSTOM_BIT: usize = Self::CUSTOM.bits().trailing_zeros() as usize;
    /// The lowest bit of [`Events::WARNING`].
    const FIRST_WARNING_BIT: usize = Self::WARNING.bits().trailing_zeros() as usize;
    pub(crate) const NONE: Self = Self::empty();

    pub(crate) const fn custom(kind: usize) -> Self {
        Self::from_bits_retain(1 << (Self::FIRST_CUSTOM_BIT + kind))
    }

    pub(crate) const fn warning(kind: usize) -> Self {
        Self::from_bits_retain(1 << (Self::FIRST_WARNING_BIT + kind))
    }

    /// Returns `self` if `happened`, and otherwise no events.
    #[inline]
    pub(crate) fn when(self, happened: bool) -> Self {
        if happened { self } else { Self::NONE }
    }

    /// Returns the warnings among these events. `kinds` is the language's table of warnings.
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

/// The result of taking one or more steps at once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Advance {
    pub steps: u64,
    pub events: Events,
    /// The approximate cost, in single steps. Only a machine that leaps is charged this much fuel.
    pub work: u64,
}

impl Advance {
    /// Returns an advance of `steps` steps that raised no events, for a machine that does not leap.
    #[inline]
    pub(crate) fn quiet(steps: usize) -> Self {
        Self { steps: steps as u64, events: Events::NONE, work: steps as u64 }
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
    /// The step prints a long line, and has prepared only a part of it. Trying the step again continues the work.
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

    /// Returns the message and the help text of a fault or a limit.
    pub(in crate::machine) fn cause(&self) -> Option<(&str, &'static str)> {
        match self {
            Self::Halted | Self::NeedsInput | Self::Unfinished => None,
            Self::Fault(fault) => Some((&fault.message, fault.help)),
            Self::Limit(limit) => Some((limit.message(), limit.help())),
        }
    }
}

/// One step, and what it did.
pub(crate) struct Step {
    /// The number of steps taken, including this one.
    pub number: u64,
    pub executable: Arc<dyn Executable>,
    pub address: Address,
    /// Where the machine stood afterwards, unless it had halted.
    pub next: Option<Address>,
    pub effects: Effects,
    pub events: Events,
    /// The byte range of the output that the step wrote.
    pub output: Range<usize>,
    /// The start of the step's output, in quotes.
    pub printed: String,
}

impl Step {
    /// Returns the step's program as the language's own type `C`, or `None` if it is of another language.
    pub(crate) fn code<C: Executable>(&self) -> Option<&C> {
        (&*self.executable as &dyn Any).downcast_ref()
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = &'static Warning> {
        self.events.warnings(self.executable.warnings())
    }

    /// Describes the step in a few words: its rule with the actual numbers, and any warning that it raised.
    pub(crate) fn narration(&self) -> String {
        self.executable.narrate(self) + &self.warning_suffix()
    }

    /// Like [`Step::narration`], but adds the changed values that the rule does not state.
    /// It is for output that shows no state beside the narration.
    pub(crate) fn narration_with_changes(&self) -> String {
        let rule = self.executable.narrate(self);
        match self.executable.narrate_changes(self) {
            Some(changes) => format!("{rule}; {changes}{}", self.warning_suffix()),
            None => rule + &self.warning_suffix(),
        }
    }

    fn warning_suffix(&self) -> String {
        self.warnings().map(|warning| format!("; warning: {}", warning.message)).collect()
    }
}

/// How one step made one value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Derivation {
    /// The calculation, such as `2 + 3`.
    pub formula: Option<String>,
    pub remark: Option<String>,
    /// Where the operands were before the step, in the order in which the formula names them.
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

/// Returns `value` as a character in quotes, if it is the code of a printable Latin-1 character.
pub(crate) fn character_of(value: &Int) -> Option<String> {
    // This leaves out the control characters, the no-break space (0xa0) and the soft hyphen (0xad).
    let code = value.to::<u8>().filter(|code| matches!(code, 0x20..=0x7e | 0xa1..=0xac | 0xae..))?;
    Some(format!("'{}'", char::from(code)))
}

/// Formats `value` with its character, as in `72 'H'`, or as a number alone if it is not printable.
pub(crate) fn with_character(value: &Int) -> String {
    match character_of(value) {
        Some(character) => format!("{value} {character}"),
        None => value.to_string(),
    }
}

/// Returns `character`, or an escape such as `\n` for a control character.
/// Unicode has symbols for control characters, but many fonts lack them.
pub(crate) fn escaped(character: char) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().collect(),
        _ if character.is_control() => format!("\\x{:02x}", u32::from(character)),
        _ => character.into(),
    }
}

/// Formats output or input in quotes, shortened and safe to show on a terminal.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    const WIDTH: usize = 40;
    /// More bytes than `WIDTH` characters can take.
    const MOST_BYTES: usize = 200;
    let start = &bytes[..bytes.len().min(MOST_BYTES)];
    let text: String = String::from_utf8_lossy(start).chars().map(escaped).collect();
    format!("\"{}\"", visible(&shorten(&text, WIDTH)))
}
