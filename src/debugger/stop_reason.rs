//! Why the session stands where it does.

use super::{Edit, Expr, Hit, Maker};
use crate::machine::{Blocked, Excerpt, LoopProof, Status};

/// Why the latest move ended where it did.
#[derive(Clone, Debug)]
pub(crate) enum StopReason {
    /// The run has just been started.
    Entry,
    /// The move got to where it was going.
    Arrived,
    Hit(Vec<Hit>),
    Blocked(Blocked),
    Endless(LoopProof),
    Interrupted,
    /// A backward move found no stop.
    ReachedStart,
    /// This step printed the character that was sought. It starts at this byte of the output.
    Printed(usize),
    /// This step printed the character that was asked about, but it stands for no value.
    Punctuation,
    /// This step changed the expression, which had this value before.
    LastChange(Expr, Excerpt),
    /// The value that was asked about was made here.
    Origin(Maker),
    /// The user has changed the state.
    Changed,
    Undone(Edit),
    Reloaded {
        dropped_changes: bool,
    },
    /// The program has been started in another variant, such as on another surface.
    Switched,
}

impl StopReason {
    /// Its name in JSON.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Entry | Self::ReachedStart | Self::Switched => "start",
            Self::Hit(hits) if let Some(first) = hits.first() => first.trigger.kind(),
            Self::Arrived
            | Self::Hit(_)
            | Self::Printed(_)
            | Self::Punctuation
            | Self::LastChange(..)
            | Self::Origin(_) => "step",
            Self::Blocked(Blocked::NeedsInput) => "needs-input",
            Self::Blocked(blocked) => Status::of_blocked(blocked).name(),
            Self::Endless(_) => Status::Endless.name(),
            Self::Interrupted => "interrupted",
            Self::Changed | Self::Undone(_) => "change",
            Self::Reloaded { .. } => "reload",
        }
    }
}
