//! Running a machine: the hot loop, and the forms of a run that are built on it.

pub(super) mod budget;
pub(super) mod dynamic;
pub(super) mod hot_loop;
pub(super) mod report;
pub(super) mod runner;
pub(super) mod snapshot;
pub(super) mod snippet;
