//! What the four languages have in common: a deterministic machine that touches no file, terminal or clock.
//!
//! A language implements [`Machine`] (what can be asked of it) and [`Semantics`] (how it steps). From those
//! it gets [`DynMachine`], the form in which everything else holds it.

mod bounds;
mod condition;
mod decimal;
mod dynamic;
mod effect;
mod endless;
mod field;
mod formula;
mod guard;
mod int;
mod io;
mod limits;
mod listing;
mod moves;
mod profile;
mod report;
mod runner;
mod settle;
mod snapshot;
mod source_map;
mod step;
mod trace;
mod word;

use std::any::Any;
use std::sync::Arc;

pub(crate) use bounds::{Bounds, Leap};
pub(crate) use condition::{StopCondition, StopConditions};
pub(crate) use dynamic::{DynMachine, Listener, Pause, StateView};
pub(crate) use effect::{Effect, Effects, Observer, Repeat, Slot, Unobserved, Write};
pub(crate) use endless::{LoopDetector, LoopProof};
pub(crate) use field::{Alias, Field, FieldInfo, FieldSet, Lineage, Shape, fit};
pub(crate) use formula::{Binary, EvalContext, Formula, KEYWORDS, List, Sample, Term, Unary};
pub(crate) use guard::SymbolicState;
pub(crate) use int::Int;
pub(crate) use io::{Cursor, Io};
pub(crate) use limits::{Limit, Limits, reserve};
pub(crate) use listing::{Listing, ListingBuilder};
pub(crate) use moves::{Move, MoveLog, MoveOutline};
pub(crate) use profile::{Profile, Tally};
pub use report::Status;
pub(crate) use report::{Report, WarningFilter, explain_blocked};
pub(crate) use runner::{Progress, Refusal, Runner, run_snippet};
pub(crate) use snapshot::{FUEL, Snapshot};
pub(crate) use source_map::{Address, Anchor, Location, SourceMap};
pub(crate) use step::{
    Advance, Blocked, Derivation, Events, Step, Warning, character_of, escaped, quoted, with_character,
};

pub(crate) use trace::{Recorder, Register, Symbol, Trace};

use crate::source::{Diagnostic, Source};

/// The way that time is to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// A parsed program, which never changes.
pub(crate) trait Executable: Any + Send + Sync {
    fn map(&self) -> &dyn SourceMap;
    /// In plain words, what one of its steps did and why.
    fn narrate(&self, step: &Step) -> String;

    /// An instruction as it would be written alone, if its own text takes a part of its meaning from around it.
    fn standalone_text(&self, _address: Address) -> Option<String> {
        None
    }

    /// For a step that did nothing but go on, the words for `count` such steps in a row.
    fn narrate_idle(&self, _step: &Step, _count: usize) -> Option<String> {
        None
    }

    /// How a step came by the value that it made in `slot`.
    fn derive(&self, step: &Step, _slot: Slot) -> Derivation {
        Derivation::remark(self.narrate(step))
    }

    /// What the instruction at `address` adds to an item of a [`Lineage::Sum`] each time that it branches.
    fn addend(&self, _address: Address, _slot: Slot) -> Int {
        Int::ZERO
    }

    /// The names that the program gives to parts of its state, in the order of their slots, if its language has such.
    fn aliases(&self) -> Option<&[Alias]> {
        None
    }

    /// The kinds of warning that a step can raise, in the order of [`Events::warning`].
    fn warnings(&self) -> &'static [Warning] {
        &[]
    }
}

/// The questions that can be put to a machine of any language.
pub(crate) trait Machine: Any + Send + Sync {
    /// Where the next step runs, unless it has halted.
    fn address(&self) -> Address;
    fn is_halted(&self) -> bool;
    /// The bytes that its state takes.
    fn footprint(&self) -> usize;
    /// Where `next` or `reverse-next` ends, if that is further than one step.
    fn over(&self, direction: Direction) -> Option<StopCondition>;
    /// Where `finish` or `reverse-finish` ends, if the machine is inside anything.
    fn out(&self, direction: Direction) -> Option<StopCondition>;

    /// Where the value is that the step which led here printed last, had it printed only `text`. Punctuation has none.
    fn printed_slot(&self, text: &[u8]) -> Option<Slot>;

    /// Prints what a program that has halted before its first step still owes.
    fn start(&self, _io: &mut Io) {}

    /// Whether what only the screen shows has also come round since `earlier`, or else goes on in a straight line.
    fn looks_repeat(&self, _earlier: &dyn DynMachine) -> bool {
        true
    }

    /// Carries that line on, for so many more of the laps that have led here from `earlier`.
    fn add_laps(&mut self, _earlier: &dyn DynMachine, _laps: u64) {}

    /// A machine with this state that is about to run `code`, where the language allows that.
    fn with_code(&self, _code: Source) -> Option<Result<Box<dyn DynMachine>, Diagnostic>> {
        None
    }

    /// Takes the state of a finished [`Machine::with_code`], and keeps its own address.
    fn adopt_state(&mut self, _finished: &dyn DynMachine) {}
}

/// The rules of a language. Equality is that of the language's state: what only the screen shows is left out.
pub(crate) trait Semantics: Machine + Clone + PartialEq {
    /// The hot loop borrows it once and lends it to each step.
    type Code: Executable;

    /// The state, named once for JSON, expressions and `set`.
    const FIELDS: &'static [Field<Self>];
    /// Whether one advance can stand for far more steps than it costs.
    const LEAPS: bool = false;

    fn code(&self) -> &Arc<Self::Code>;

    /// Takes one step, or several where `policy` allows. A blocked step changes nothing.
    ///
    /// `observer` hears the effects of single steps and the repeats of leaps. Those of a blocked step are void.
    fn step<O: Observer>(
        &mut self,
        code: &Self::Code,
        io: &mut Io,
        policy: &impl StepPolicy,
        observer: &mut O,
    ) -> Result<Advance, Blocked>;

    /// What the next step may change, so that a condition which reads nothing of it is not checked.
    #[inline(always)]
    fn next_writes(&self, _code: &Self::Code) -> FieldSet {
        FieldSet::ALL
    }

    /// Where the value that a field shows at `index` is kept at present.
    fn locate(&self, field: usize, index: usize) -> Slot {
        Slot::item(field, index)
    }
}

/// Decides whether a machine may take several steps at once, which is so when no stop can be missed.
pub(crate) trait StepPolicy {
    /// The steps left before the run must pause.
    fn room(&self) -> u64;
    /// Whether `length` instructions from index `first` on may run as one. They raise no events.
    fn may_fuse(&self, first: usize, length: usize, writes: FieldSet) -> bool;
    /// Whether a fused run may raise these after all, without telling.
    fn ignores(&self, events: Events) -> bool;
    fn may_leap(&self, leap: &dyn Leap) -> bool;
    /// For a machine that sees to the conditions itself.
    fn allowance(&self) -> Option<Allowance<'_>>;
}

/// How far a machine may run by itself, and what it must not pass. Its last step is checked as any other is.
#[derive(Clone, Copy)]
pub(crate) struct Allowance<'a> {
    pub conditions: &'a StopConditions,
    /// The steps taken so far.
    pub step: u64,
    pub room: u64,
    pub fuel: u64,
}

/// The policy that never allows more than one step.
pub(crate) struct SingleSteps;

impl StepPolicy for SingleSteps {
    fn room(&self) -> u64 {
        1
    }

    fn may_fuse(&self, _first: usize, _length: usize, _writes: FieldSet) -> bool {
        false
    }

    fn ignores(&self, _events: Events) -> bool {
        false
    }

    fn may_leap(&self, _stretch: &dyn Leap) -> bool {
        false
    }

    fn allowance(&self) -> Option<Allowance<'_>> {
        None
    }
}
