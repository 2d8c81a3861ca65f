//! The blocks of one machine: compiled on first use, linked to one another, and left alone while they do not pay.

use rustc_hash::FxHashMap;

use super::block::Block;
use super::compile::{BlockKind, BlockStart, compile};
use crate::lang::klein::doors::FlippedDoors;
use crate::lang::klein::route::{ControlState, Routes};
use crate::lang::klein::stacks::Stacks;
use crate::machine::{Address, Advance, Budget, Events, FieldSet};

/// What compiling is reckoned to cost, in steps: for a block, and for each cell in it. Both are set high, so that code
/// which runs only once is mostly left to single steps.
const COST_OF_BLOCK: u64 = 256;
const COST_OF_CELL: u64 = 8;
/// Compiling stops while its cost is ahead of the work of running by more than this.
const MOST_UNPAID_COST: u64 = 1 << 16;
/// The cache is emptied when it has this many more entries than the file has cells.
const SPARE_ENTRIES: usize = 1 << 10;
/// An entry gets an unrolled block once it has been reached this often.
const ARRIVALS_BEFORE_UNROLLING: u32 = 16;
/// A block that has failed this often in a row is compiled again.
const MISSES_BEFORE_RECOMPILING: u32 = 4;
/// A run of blocks that takes fewer steps than this has not been worth starting.
const WORTHWHILE_STEPS: u64 = 64;
/// Each wait doubles while it does not help, at most this often.
const MOST_DOUBLINGS: u32 = 10;

/// The compiled blocks of one machine, and what decides when to try them.
#[derive(Debug, Default)]
pub(in crate::lang::klein) struct BlockCache {
    entries: Vec<Entry>,
    /// The index in `entries` for each place.
    indices: FxHashMap<ControlState, usize>,
    /// What the stop conditions watched when the blocks were compiled.
    watched: Watched,
    /// The single steps and glides to take before blocks are tried again.
    wait: u64,
    /// The runs of blocks in a row that were not worthwhile.
    short_runs: u32,
    /// The cost of compiling, less the work of running since.
    unpaid_cost: u64,
}

#[derive(Debug, Default)]
struct Watched {
    fields: FieldSet,
    events: Events,
    addresses: Vec<Address>,
}

/// A place where blocks start. Its arrays are indexed by [`BlockKind`].
#[derive(Debug)]
struct Entry {
    control: ControlState,
    /// Whether the stop conditions have to be checked on arrival here.
    is_stop: bool,
    blocks: [Option<Box<Block>>; 2],
    /// How often in a row each block was missing or failed.
    misses: [u32; 2],
    /// While this counts down, the block that ends at the first branch is used.
    arrivals_until_unrolled: u32,
}

/// It is no part of the machine's state, so a copy starts empty.
impl Clone for BlockCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Entry {
    /// Counts an arrival, and returns the kind of block to try.
    #[inline(always)]
    fn arrive(&mut self) -> BlockKind {
        if self.arrivals_until_unrolled == 0 {
            return BlockKind::Unrolled;
        }
        self.arrivals_until_unrolled -= 1;
        BlockKind::ToBranch
    }
}

/// How a run of blocks went.
struct Chain {
    advance: Advance,
    /// The index of the entry that it has reached.
    entry: usize,
    /// Whether it ended because no block could run from there.
    is_stuck: bool,
}

impl BlockCache {
    /// Whether blocks are to be tried now. Each call counts toward the wait.
    #[inline(always)]
    pub(super) fn is_due(&mut self) -> bool {
        let is_due = self.wait == 0;
        self.wait = self.wait.saturating_sub(1);
        is_due
    }

    /// Lets the `work` of running pay for compiling.
    pub(super) fn earn_credit(&mut self, work: u64) {
        self.unpaid_cost = self.unpaid_cost.saturating_sub(work);
    }

    /// Runs blocks from `start`, and returns their steps and where they have led. `None` if no block could run.
    pub(super) fn run(
        &mut self,
        start: ControlState,
        stacks: &mut Stacks,
        doors: &mut FlippedDoors,
        routes: &Routes,
        budget: Budget<'_>,
    ) -> Option<(Advance, ControlState)> {
        if !stacks.allow_every_word() {
            self.wait = u64::MAX;
            return None;
        }
        self.drop_unusable_blocks(routes, budget);
        let Chain { advance, entry, is_stuck } = self.follow_links(start, stacks, doors, routes, budget);

        self.short_runs =
            if advance.steps >= WORTHWHILE_STEPS { 0 } else { (self.short_runs + 1).min(MOST_DOUBLINGS) };
        self.wait = if is_stuck || self.short_runs > 1 { 1 << self.short_runs } else { 0 };
        self.earn_credit(advance.work + self.wait);
        (advance.steps > 0).then(|| (advance, self.entries[entry].control))
    }

    /// Empties the cache if its blocks were compiled for other stop conditions, or if it has grown too large.
    fn drop_unusable_blocks(&mut self, routes: &Routes, budget: Budget<'_>) {
        let is_usable = self.watched.fields == budget.watched_fields
            && self.watched.events == budget.watched_events
            && self.watched.addresses == budget.stop_addresses
            && self.entries.len() <= routes.grid.size() + SPARE_ENTRIES;
        if !is_usable {
            self.entries.clear();
            self.indices.clear();
            self.watched = Watched {
                fields: budget.watched_fields,
                events: budget.watched_events,
                addresses: budget.stop_addresses.to_vec(),
            };
        }
    }

    fn follow_links(
        &mut self,
        start: ControlState,
        stacks: &mut Stacks,
        doors: &mut FlippedDoors,
        routes: &Routes,
        budget: Budget<'_>,
    ) -> Chain {
        let mut index = self.entry_at(start);
        let mut advance = Advance::quiet(0);
        let is_stuck = loop {
            let entry = &mut self.entries[index];
            let kind = entry.arrive();
            let mut taken = None;
            if let Some(block) = entry.blocks[kind as usize].as_deref_mut() {
                if block.steps > budget.steps_left - advance.steps || !stacks.reserve_words(block.growth) {
                    entry.arrivals_until_unrolled = ARRIVALS_BEFORE_UNROLLING;
                    match kind {
                        BlockKind::Unrolled => continue,
                        BlockKind::ToBranch => break true,
                    }
                }
                taken = block.run(stacks, doors).map(|exit| (block, exit));
            }
            let Some((block, exit)) = taken else {
                let control = entry.control;
                let has_new_block =
                    self.handle_miss(index, BlockStart { kind, control, stacks, routes, budget });
                if has_new_block || kind == BlockKind::Unrolled {
                    continue;
                }
                break true;
            };

            entry.misses[kind as usize] = 0;
            advance.steps += block.steps;
            advance.work += block.work;
            advance.events = block.exits[exit].events;
            index = match block.links[exit] {
                Some(next) => next,
                None => {
                    let target = block.exits[exit].control;
                    self.link(index, kind, exit, target)
                }
            };
            if advance.work >= budget.fuel
                || advance.events.intersects(budget.watched_events)
                || self.entries[index].is_stop
            {
                break false;
            }
        };
        Chain { advance, entry: index, is_stuck }
    }

    /// The index of the entry for `control`, which is added if it is new.
    #[inline(never)]
    fn entry_at(&mut self, control: ControlState) -> usize {
        *self.indices.entry(control).or_insert_with(|| {
            self.entries.push(Entry {
                control,
                is_stop: self.watched.addresses.contains(&control.pointer.address()),
                blocks: [None, None],
                misses: [0; 2],
                arrivals_until_unrolled: ARRIVALS_BEFORE_UNROLLING,
            });
            self.entries.len() - 1
        })
    }

    /// Links an `exit` of a block of the entry `index` to the entry for `target`, and returns the index of that.
    #[cold]
    fn link(&mut self, index: usize, kind: BlockKind, exit: usize, target: ControlState) -> usize {
        let next = self.entry_at(target);
        if let Some(block) = &mut self.entries[index].blocks[kind as usize] {
            block.links[exit] = Some(next);
        }
        next
    }

    /// Notes that a block of the entry `index` was missing or failed, and returns whether it has compiled a new one.
    ///
    /// It compiles only when the number of misses is a power of two, so a place that never works soon costs little.
    #[cold]
    fn handle_miss(&mut self, index: usize, start: BlockStart<'_>) -> bool {
        let kind = start.kind as usize;
        let can_afford = self.unpaid_cost <= MOST_UNPAID_COST;
        let entry = &mut self.entries[index];
        if can_afford {
            entry.misses[kind] = entry.misses[kind].saturating_add(1);
        }
        let misses = entry.misses[kind];
        if start.kind == BlockKind::Unrolled {
            entry.arrivals_until_unrolled = 1 << misses.min(MOST_DOUBLINGS);
        }
        let needs_block = entry.blocks[kind].is_none() || misses >= MISSES_BEFORE_RECOMPILING;
        if !can_afford || !needs_block || !misses.is_power_of_two() {
            return false;
        }

        let starts_block = |control: ControlState| match self.indices.get(&control) {
            Some(&other) => {
                other == index || self.entries[other].blocks[BlockKind::ToBranch as usize].is_some()
            }
            None => false,
        };
        let (block, effort) = compile(start, starts_block);
        self.unpaid_cost += COST_OF_BLOCK + COST_OF_CELL * effort;
        let Some(block) = block else { return false };
        self.entries[index].blocks[kind] = Some(Box::new(block));
        true
    }
}
