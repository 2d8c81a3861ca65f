//! The traits that a language implements.

use std::any::Any;
use std::sync::Arc;

use super::{
    Address, Advance, Alias, Blocked, Budget, Derivation, DynMachine, Events, Field, FieldSet, Int, Io,
    Observer, Slot, SourceMap, Step, StopCondition, Warning,
};
use crate::source::{Diagnostic, Source};

/// The direction in which a move goes through time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// A parsed program. It never changes, so all copies of a machine share it.
pub(crate) trait Executable: Any + Send + Sync {
    fn map(&self) -> &dyn SourceMap;

    /// Says in a few words what `step` did and why.
    fn narrate(&self, step: &Step) -> String;

    /// The new values that `step` produced, if [`Executable::narrate`] does not state them.
    fn narrate_changes(&self, _step: &Step) -> Option<String> {
        None
    }

    /// If `step` did nothing but move on, the words for `count` such steps in a row.
    fn narrate_idle(&self, _step: &Step, _count: usize) -> Option<String> {
        None
    }

    /// A short name for the instruction at `address`, if its own text is too long or means little without its context.
    fn standalone_text(&self, _address: Address) -> Option<String> {
        None
    }

    /// How `step` computed the value that it wrote to `slot`.
    fn derive(&self, step: &Step, _slot: Slot) -> Derivation {
        Derivation::remark(self.narrate(step))
    }

    /// What the instruction at `address` adds to `slot` each time that it branches. Only a field whose lineage is
    /// [`Sum`](super::Lineage::Sum) needs this.
    fn addend(&self, _address: Address, _slot: Slot) -> Int {
        Int::ZERO
    }

    /// The names that the program gives to parts of its state, sorted by slot. `None` if the language has no such names.
    fn aliases(&self) -> Option<&[Alias]> {
        None
    }

    /// The kinds of warning that a step can raise. The warning at index `n` goes with `Events::warning(n)`.
    fn warnings(&self) -> &'static [Warning] {
        &[]
    }
}

/// The questions that can be put to a machine of any language.
pub(crate) trait Machine: Any + Send + Sync {
    /// The address of the next instruction. It means nothing once the machine has halted.
    fn address(&self) -> Address;

    fn is_halted(&self) -> bool;

    /// The number of bytes that the state takes.
    fn footprint(&self) -> usize;

    /// The condition at which `next` or `reverse-next` ends. `None` makes it a single step.
    fn goal_of_next(&self, direction: Direction) -> Option<StopCondition>;

    /// The condition at which `finish` or `reverse-finish` ends. `None` if the machine is not inside a loop or the like.
    fn goal_of_finish(&self, direction: Direction) -> Option<StopCondition>;

    /// The number of steps, from this one on, that only cross padding.
    fn padding_ahead(&self) -> u64 {
        0
    }

    /// The number of steps that only crossed padding on the way here. It is one too high if the first cell of that
    /// padding was jumped over, which the present state does not tell.
    fn padding_behind(&self) -> u64 {
        0
    }

    /// Where the value is kept that the last byte of `text` belongs to. `text` is the start of what the last step
    /// printed. Punctuation between values has no slot.
    fn printed_slot(&self, text: &[u8]) -> Option<Slot>;

    /// Prints the result of a program that has halted before taking any step.
    fn start(&self, _io: &mut Io) {}

    /// Whether the state that only the screen shows, such as colours, is as it was in `earlier`. The caller knows that
    /// the rest of the state is. Counters that [`Machine::add_laps`] advances may differ.
    fn looks_repeat(&self, _earlier: &dyn DynMachine) -> bool {
        true
    }

    /// Advances the display-only counters by `laps` more iterations of the loop that has led here from `earlier`.
    fn add_laps(&mut self, _earlier: &dyn DynMachine, _laps: u64) {}

    /// A machine with this state that is about to run `code`. `None` if the language cannot run code on a live state.
    fn with_code(&self, _code: Source) -> Option<Result<Box<dyn DynMachine>, Diagnostic>> {
        None
    }

    /// Takes over the state of `finished`, a machine from [`Machine::with_code`] that has halted. The address stays.
    fn adopt_state(&mut self, _finished: &dyn DynMachine) {}
}

/// The rules of a language. Two machines are equal if a program cannot tell them apart, whatever the screen shows.
pub(crate) trait Semantics: Machine + Clone + PartialEq {
    /// The parsed program. The hot loop borrows it once and lends it to each step.
    type Code: Executable;

    /// The parts of the state, named once for JSON, expressions and `set`.
    const FIELDS: &'static [Field<Self>];

    /// Whether the fast path can take far more steps than it costs. If so, a run's fuel is counted in
    /// [`Advance::work`]. If not, each step burns one unit.
    const LEAPS: bool = false;

    fn code(&self) -> &Arc<Self::Code>;

    /// The rule of the language: takes exactly one step, and reports its effects to `observer`.
    ///
    /// A blocked step changes nothing, and any effects that it has reported are to be ignored.
    fn step(
        &mut self,
        code: &Self::Code,
        io: &mut Io,
        observer: &mut impl Observer,
    ) -> Result<Events, Blocked>;

    /// The fast path: takes several steps at once, with the result that [`Semantics::step`] would reach. It returns
    /// `None`, and leaves the state as it is, if it has no shortcut from here that `budget` allows.
    #[inline(always)]
    fn fast_forward<O: Observer>(
        &mut self,
        _code: &Self::Code,
        _io: &mut Io,
        _budget: Budget<'_>,
        _observer: &mut O,
    ) -> Option<Advance> {
        None
    }

    /// The work of the next single step, for a machine that [leaps](Semantics::LEAPS).
    #[inline(always)]
    fn work_of_step(&self, _code: &Self::Code) -> u64 {
        1
    }

    /// The fields that the next step may change. A condition that reads none of them is not checked after the step.
    #[inline(always)]
    fn next_writes(&self, _code: &Self::Code) -> FieldSet {
        FieldSet::ALL
    }

    /// Where item `index` of `field` is kept at present. A field such as `top` stands for an item of another field.
    fn locate(&self, field: usize, index: usize) -> Slot {
        Slot::item(field, index)
    }
}
