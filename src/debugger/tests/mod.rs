mod questions;
mod stops;
mod tracker;
mod travel;

use super::checkpoints::Policy;
use super::*;
use crate::Debugger;
use crate::lang::Language;
use crate::machine::Status;
use crate::testing::debugging::{open, run, snapshot};
use crate::testing::programs::Case;

/// Returns a debugger that keeps only a few, closely spaced checkpoints.
/// Even a short run then has to drop checkpoints and replay steps.
pub(crate) fn cramped(case: &Case) -> Debugger {
    let mut debugger = Debugger::new(&case.program());
    debugger.core.session.history.checkpoints.policy =
        Policy { budget: 2500, most: 3, spacing: 7, close_spacing: 2, far: 20 };
    debugger
}
