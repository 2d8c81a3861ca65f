//! What the four languages have in common: a deterministic machine that touches no file, terminal or clock.
//!
//! A language implements [`Machine`] (what can be asked of it) and [`Rules`] (how it steps). From those
//! it gets [`Engine`], the form in which everything else holds it.

mod bounds;
mod endless;
mod engine;
mod field;
mod formula;
mod int;
mod io;
mod limits;
mod listing;
mod moment;
mod report;
mod runner;
mod step;
mod tripwire;

use std::any::Any;
use std::sync::Arc;

pub(crate) use bounds::{Bounds, Stretch};
pub(crate) use endless::{Proof, Prover};
pub(crate) use engine::{Engine, Pause, StateView};
pub(crate) use field::{Field, Name, Shape, fit};
pub(crate) use formula::{Binary, Formula, List, Sample, Scene, Term, Unary};
pub(crate) use int::Int;
pub(crate) use io::{Cursor, Io};
pub(crate) use limits::{Limit, Limits};
pub(crate) use listing::{Listing, Outline};
pub(crate) use moment::{FUEL, Moment};
pub use report::Status;
pub(crate) use report::{Report, Warner, explain_stall};
pub(crate) use runner::{Progress, Runner, run_aside};
pub(crate) use step::{Events, Stall, Step, Stride, Warning, quoted};
pub(crate) use tripwire::{Tripwires, Wire};

use crate::source::{Diagnostic, Position, Source};

/// Where an instruction is: its index, or whatever else a language packs into 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place(pub u64);

impl Place {
    #[inline]
    pub(crate) fn at(index: usize) -> Self {
        Self(index as u64)
    }

    pub(crate) fn index(self) -> usize {
        usize::try_from(self.0).unwrap_or(usize::MAX)
    }
}

/// A place as a user names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    At(Position),
    Line(usize),
    Instruction(usize),
}

/// The way that time is to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// How the places of a program relate to its text.
pub(crate) trait Map: Send + Sync {
    fn source(&self) -> &Source;
    fn resolve(&self, location: Location) -> Result<Place, Diagnostic>;
    fn position(&self, place: Place) -> Option<Position>;
    /// The instruction as it is written.
    fn instruction(&self, place: Place) -> String;
    /// Gives `diagnostic` a caret under `place`.
    fn point(&self, diagnostic: Diagnostic, place: Place) -> Diagnostic;

    /// The map as a list of instructions, if it is one.
    fn listing(&self) -> Option<&Listing> {
        None
    }
}

/// The questions that can be put to a machine of any language.
pub(crate) trait Machine: Any + Send + Sync {
    fn map(&self) -> &dyn Map;
    /// Where the next step runs, unless it has halted.
    fn place(&self) -> Place;
    fn is_halted(&self) -> bool;
    /// The bytes that its state takes.
    fn footprint(&self) -> usize;
    /// Where `next` or `reverse-next` ends, if that is further than one step.
    fn over(&self, direction: Direction) -> Option<Wire>;
    /// Where `finish` or `reverse-finish` ends, if the machine is inside anything.
    fn out(&self, direction: Direction) -> Option<Wire>;

    /// The kinds of warning that a step can raise, in the order of [`Events::warning`].
    fn warnings(&self) -> &'static [Warning] {
        &[]
    }

    /// Prints what a program that has halted before its first step still owes.
    fn start(&self, _io: &mut Io) {}

    /// A machine with this state that is about to run `code`, where the language allows that.
    fn detour(&self, _code: Source) -> Result<Box<dyn Engine>, Diagnostic> {
        Err(Diagnostic::error("exec runs Spin4 and CUBE instructions only")
            .help("use `set` to change the state"))
    }

    /// Takes the state of a finished [`Machine::detour`], and keeps its own place.
    fn rejoin(&mut self, _detour: &dyn Engine) {}
}

/// The rules of a language. Equality is that of the language's state: what only the screen shows is left out.
pub(crate) trait Rules: Machine + Clone + PartialEq {
    /// The program, which never changes. The hot loop borrows it once and lends it to each step.
    type Code: Send + Sync;

    /// The state, named once for JSON, expressions and `set`.
    const FIELDS: &'static [Field<Self>];
    /// Whether a stride can stand for far more steps than it costs.
    const LEAPS: bool = false;

    fn code(&self) -> &Arc<Self::Code>;

    /// Takes one step, or several where `pace` allows. A stall changes nothing.
    fn step(&mut self, code: &Self::Code, io: &mut Io, pace: &impl Pace) -> Result<Stride, Stall>;

    /// A copy with only what the next step can reach, so that it is cheap however large the state.
    fn miniature(&self) -> Self;

    /// In plain words, the step that led from `self` to `after`.
    fn narrate(&self, after: &Self, step: &Step) -> String;
}

/// Decides whether a machine may take several steps at once, which is so when no stop can be missed.
pub(crate) trait Pace {
    /// The steps left before the run must pause.
    fn room(&self) -> u64;
    /// Whether `length` instructions from index `first` on may run as one. They raise no events.
    fn may_fuse(&self, first: usize, length: usize) -> bool;
    fn may_leap(&self, stretch: &dyn Stretch) -> bool;
}

/// The pace of single steps.
pub(crate) struct Singly;

impl Pace for Singly {
    fn room(&self) -> u64 {
        1
    }

    fn may_fuse(&self, _first: usize, _length: usize) -> bool {
        false
    }

    fn may_leap(&self, _stretch: &dyn Stretch) -> bool {
        false
    }
}
