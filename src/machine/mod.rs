//! What the four languages have in common: a deterministic machine that touches no file, terminal or clock.
//!
//! A language implements [`Machine`] (what can be asked of it) and [`Semantics`] (how it steps). From those two it
//! gets [`DynMachine`], the form in which the rest of the program holds it.

mod expr;
mod language;
mod program;
mod run;
mod state;
mod step;
mod stops;

pub(crate) use expr::evaluate::EvalContext;
pub(crate) use expr::formula::{Formula, KEYWORDS, List, Term};
pub(crate) use expr::intervals::{Bounds, Leap};
pub(crate) use expr::operators::{Binary, Unary};
pub(crate) use expr::sample::{Excerpt, Sample};
pub(crate) use language::{Direction, Executable, Machine, Semantics};
pub(crate) use program::listing::{Listing, ListingBuilder};
pub(crate) use program::source_map::{Address, Anchor, Location, SourceMap};
pub(crate) use run::budget::Budget;
pub(crate) use run::dynamic::{DynMachine, StateView};
pub(crate) use run::hot_loop::{Listener, Pause};
pub use run::report::Status;
pub(crate) use run::report::{Report, WarningFilter, explain_blocked};
pub(crate) use run::runner::{Progress, Runner};
pub(crate) use run::snapshot::{FUEL, Snapshot};
pub(crate) use run::snippet::{Refusal, run_snippet};
pub(crate) use state::field::{Alias, Field, FieldInfo, FieldSet, Lineage, Shape, fit};
pub(crate) use state::int::Int;
pub(crate) use state::io::{Cursor, Io};
pub(crate) use state::limits::{Limit, Limits, reserve};
pub(crate) use step::effect::{Effect, Effects, Observer, Repeat, Slot, Unobserved, Write};
pub(crate) use step::moves::{Move, MoveLog, MoveOutline};
pub(crate) use step::outcome::{
    Advance, Blocked, Derivation, Events, Step, Warning, character_of, escaped, quoted, with_character,
};
pub(crate) use step::profile::{Profile, Tally};
pub(crate) use stops::condition::{StopCondition, Triggered};
pub(crate) use stops::condition_set::StopConditions;
pub(crate) use stops::endless::{LoopDetector, LoopProof};
