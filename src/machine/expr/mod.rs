//! Expressions over a machine's state. There are two evaluators: an exact one, and one on intervals.

pub(super) mod evaluate;
pub(super) mod formula;
pub(super) mod intervals;
pub(super) mod operators;
pub(super) mod sample;
