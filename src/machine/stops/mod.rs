//! What can pause a run: stop conditions, and the proof of an endless loop.

pub(super) mod condition;
pub(super) mod condition_set;
pub(super) mod endless;
