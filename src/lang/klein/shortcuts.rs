//! Running many steps at once: blocks, compiled on first use and linked to one another, and glides over idle cells.

use rustc_hash::FxHashMap;

use super::block::Block;
use super::compile::{Compiler, Start};
use super::machine::Klein;
use super::route::{ControlState, Mode, Routes};
use crate::machine::{Advance, Allowance, Events, MoveLog};

/// What compiling costs, in steps: for a block, and for each cell of it. They are set high, so that code which
/// runs only once is mostly left to single steps.
const PRICE_OF_BLOCK: u64 = 256;
const PRICE_OF_CELL: u64 = 8;
/// So much may be compiled before any steps have paid for it.
const CREDIT: u64 = 1 << 16;
/// The entries that are kept whatever the size of the file.
const FEWEST_KEPT: usize = 1 << 10;
/// The arrivals at an entry before it gets a block that guesses.
const ARRIVALS_TO_GUESS: u32 = 16;

/// A cache, not state: a copy starts afresh.
#[derive(Debug, Default)]
pub(super) struct Blocks {
    entries: Vec<Entry>,
    index: FxHashMap<ControlState, usize>,
    /// The conditions' version and events, and whether moves are logged.
    made_for: (u64, Events, bool),
    /// The advances before the next attempt. After each attempt in a row that comes to little, it is longer.
    wait: u64,
    failures: u32,
    /// The cost of compiling that steps have not yet paid for.
    debt: u64,
}

/// A place where blocks start.
#[derive(Debug)]
struct Entry {
    control: ControlState,
    /// One that ends at the first branch, and one that guesses its way further.
    blocks: [Option<Box<Block>>; 2],
    /// The times in a row that each could not run.
    refusals: [u32; 2],
    /// The arrivals before the second is tried again.
    doubt: u32,
}

impl Clone for Blocks {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Blocks {
    #[inline(always)]
    pub(super) fn is_due(&mut self) -> bool {
        let is_due = self.wait == 0;
        self.wait = self.wait.saturating_sub(1);
        is_due
    }

    #[inline(never)]
    fn entry_at(&mut self, control: ControlState) -> usize {
        *self.index.entry(control).or_insert_with(|| {
            self.entries.push(Entry {
                control,
                blocks: [None, None],
                refusals: [0; 2],
                doubt: ARRIVALS_TO_GUESS,
            });
            self.entries.len() - 1
        })
    }

    /// Makes an exit of a block lead to the entry at `control`, and gives that.
    #[cold]
    fn link(&mut self, id: usize, tier: usize, way: usize, control: ControlState) -> usize {
        let next = self.entry_at(control);
        self.entries[id].blocks[tier].iter_mut().for_each(|block| block.links[way] = Some(next));
        next
    }

    /// Counts a refusal, and says whether there is another block to try. Now and then that is a new one, since the
    /// state may no longer be as the old one assumes.
    #[cold]
    fn refuse(&mut self, id: usize, start: Start<'_>) -> bool {
        let (entry, guesses, tier) = (&mut self.entries[id], start.guesses, usize::from(start.guesses));
        let refusals = entry.refusals[tier].saturating_add((self.debt <= CREDIT).into());
        entry.refusals[tier] = refusals;
        if guesses {
            entry.doubt = 1 << refusals.min(10);
        }
        let is_stale = refusals >= 4 || entry.blocks[tier].is_none();
        if !(is_stale && refusals.is_power_of_two()) || self.debt > CREDIT {
            return guesses;
        }
        let mut compiler = Compiler::new(start);
        let starts_block = |control| {
            self.index
                .get(&control)
                .is_some_and(|&other| other == id || self.entries[other].blocks[0].is_some())
        };
        let block = compiler.compile(starts_block);
        self.debt += PRICE_OF_BLOCK + PRICE_OF_CELL * compiler.effort;
        let Some(block) = block else { return guesses };
        self.entries[id].blocks[tier] = Some(Box::new(block));
        true
    }
}

impl Klein {
    /// Runs block after block for as long as it can, which may be not at all.
    #[inline(never)]
    pub(super) fn run_blocks(
        &mut self,
        routes: &Routes,
        allowance: Allowance<'_>,
        log: Option<&mut MoveLog>,
    ) -> Option<Advance> {
        let (blocks, conditions) = (&mut self.blocks, allowance.conditions);
        if !self.stacks.allow_words() {
            blocks.wait = u64::MAX;
            return None;
        }
        let made_for = (conditions.version(), conditions.events(), log.is_some());
        if blocks.made_for != made_for || blocks.entries.len() > FEWEST_KEPT + routes.grid.size() {
            *blocks = Blocks { made_for, debt: blocks.debt, failures: blocks.failures, ..Blocks::default() };
        }
        let (advance, is_refused) = self.follow_links(routes, allowance, log);
        let blocks = &mut self.blocks;
        blocks.failures = if advance.steps >= 64 { 0 } else { (blocks.failures + 1).min(10) };
        blocks.wait = if is_refused || blocks.failures > 1 { 1 << blocks.failures } else { 0 };
        blocks.debt = blocks.debt.saturating_sub(advance.work + blocks.wait);
        (advance.steps > 0).then_some(advance)
    }

    /// Also says whether it has ended where no block can run.
    fn follow_links(
        &mut self,
        routes: &Routes,
        allowance: Allowance<'_>,
        mut log: Option<&mut MoveLog>,
    ) -> (Advance, bool) {
        let Allowance { conditions, step, room, fuel } = allowance;
        let Self { blocks, stacks, swung, .. } = self;
        let (mut id, watched) = (blocks.entry_at(self.control), conditions.events());
        let mut advance = Advance { steps: 0, events: Events::NONE, work: 0 };
        let is_refused = loop {
            let (entry, step) = (&mut blocks.entries[id], step + advance.steps);
            let (guesses, tier) = (entry.doubt == 0, usize::from(entry.doubt == 0));
            entry.doubt -= u32::from(!guesses);
            let block = entry.blocks[tier].as_deref_mut();
            if block.as_ref().is_some_and(|block| {
                block.steps > room - advance.steps || !stacks.reserve_words(block.changes.growth)
            }) {
                entry.doubt = ARRIVALS_TO_GUESS;
                if guesses { continue } else { break true }
            }
            let logged = log.as_deref_mut().map(|log| (log, advance.steps));
            let Some((way, block)) =
                block.and_then(|block| Some((block.run(stacks, swung, step, logged)?, block)))
            else {
                let (control, logs_moves) = (entry.control, log.is_some());
                let start = Start { routes, control, stacks, step, conditions, logs_moves, guesses };
                if blocks.refuse(id, start) { continue } else { break true }
            };
            entry.refusals[tier] = 0;
            advance = Advance {
                steps: advance.steps + block.steps,
                events: block.exits[way].events,
                work: advance.work + block.work,
            };
            id = match block.links[way] {
                Some(next) => next,
                None => {
                    let control = block.exits[way].control;
                    blocks.link(id, tier, way, control)
                }
            };
            if advance.work >= fuel || advance.events.intersects(watched) {
                break false;
            }
        };
        let ControlState { pointer, mode } = blocks.entries[id].control;
        self.put(pointer, mode);
        (advance, is_refused)
    }

    /// Passes the idle cells from the pointer on, if there are several.
    #[inline(never)]
    pub(super) fn glide(
        &mut self,
        routes: &Routes,
        Allowance { conditions, room, .. }: Allowance<'_>,
    ) -> Option<Advance> {
        let most = if self.control.mode == Mode::Code { room } else { 0 };
        let (pointer, steps @ 2..) = routes.glide(self.control.pointer, conditions.addresses(), most) else {
            return None;
        };
        let work = 2 + u64::from(steps) / 16;
        self.put(pointer, self.control.mode);
        self.blocks.debt = self.blocks.debt.saturating_sub(work);
        Some(Advance { steps: steps.into(), events: Events::NONE, work })
    }
}
