//! How the instructions of a program relate to its text.

pub(super) mod listing;
pub(super) mod source_map;
