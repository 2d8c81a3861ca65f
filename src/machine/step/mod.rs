//! The outcome of a step, and the observers that record what steps do.

pub(super) mod effect;
pub(super) mod moves;
pub(super) mod outcome;
pub(super) mod profile;
