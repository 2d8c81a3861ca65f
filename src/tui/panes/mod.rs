//! The panes that languages share.

pub(super) mod guide;
mod output;
pub(super) mod source;
pub(super) mod stack;
mod steps;
mod stops;

pub(super) use guide::GUIDE;
pub(super) use output::OUTPUT;
pub(super) use source::SOURCE;
pub(super) use steps::STEPS;
pub(super) use stops::{STOPS, stops_height};
