//! Klein's fast path. It has two shortcuts.
//!
//! - A *block* is the path from one cell to the next branch, compiled into its net effect on the stacks.
//! - A *glide* crosses a row of cells that are no instructions.
//!
//! Neither takes a step that writes a field which a stop condition reads.

mod block;
mod cache;
mod compile;
mod trace;

pub(super) use cache::BlockCache;

use super::fields::{COL, DIR, ROW, STRING};
use super::machine::Klein;
use super::route::{Mode, Op, Routes};
use crate::machine::{Advance, Budget, Events, FieldSet, Observer};

/// A glide counts as one unit of work for each this many cells.
const GLIDED_CELLS_PER_WORK: u64 = 16;

impl Klein {
    /// Takes blocks or a glide, if `budget` and the observer `O` allow it.
    #[inline(always)]
    pub(super) fn take_shortcut<O: Observer>(
        &mut self,
        routes: &Routes,
        budget: Budget<'_>,
    ) -> Option<Advance> {
        if O::COUNTS_IDLE_STEPS || budget.watches(FieldSet::of([ROW, COL])) {
            return None;
        }
        if !O::IS_LISTENING
            && !budget.watches(FieldSet::of([DIR, STRING]))
            && self.blocks.is_due()
            && !budget.is_watching_for_short_loop()
            && let Some(advance) = self.run_blocks(routes, budget)
        {
            return Some(advance);
        }
        let may_be_idle = routes.known(self.route).is_none_or(|route| matches!(route.op, Op::Idle));
        if may_be_idle && !budget.is_watching_for_short_loop() { self.glide(routes, budget) } else { None }
    }

    /// Runs one block after another, for as long as they can run.
    #[inline(never)]
    fn run_blocks(&mut self, routes: &Routes, budget: Budget<'_>) -> Option<Advance> {
        let (advance, end) =
            self.blocks.run(self.control, &mut self.stacks, &mut self.doors, routes, budget)?;
        self.put(end.pointer, end.mode);
        Some(advance)
    }

    /// Crosses the idle cells from the pointer on, if there are at least two.
    #[inline(never)]
    fn glide(&mut self, routes: &Routes, budget: Budget<'_>) -> Option<Advance> {
        if self.control.mode != Mode::Code {
            return None;
        }
        let (pointer, steps) = routes.glide(self.control.pointer, budget.stop_addresses, budget.steps_left);
        if steps < 2 {
            return None;
        }
        self.put(pointer, Mode::Code);
        let work = 2 + steps / GLIDED_CELLS_PER_WORK;
        self.blocks.earn_credit(work);
        Some(Advance { steps, events: Events::NONE, work })
    }
}
