//! Following values back through the steps that moved them, to the steps that made them.
//!
//! Windows of the past are replayed, newest first. The moves of one *chunk* of steps are logged and then read backward,
//! so memory does not grow with the distance.
//!
//! Entering a window costs a copy of the state, so with a large state a window has many chunks. Only the last chunk's
//! log is kept. Each earlier chunk leaves an outline, and is replayed again only if it may have touched a value.

use super::{Maker, Moment, Origin, Question, lineage};
use crate::debugger::Session;
use crate::debugger::job::{
    Progress, Task, Work, WorkResult, check_replay, finished, first_window_width, reach,
};
use crate::machine::{FUEL, Lineage, Listener, Move, MoveLog, MoveOutline, Slot, Snapshot, StopConditions};

/// One value, or one bit of a value, that is being followed back.
pub(super) struct Thread {
    /// The index of its operand in the question.
    pub operand: usize,
    /// Which bit of that operand it is. For a whole value this is 0.
    pub bit: u8,
    /// The slot and the bit where it is at the search's moment. Once it has an origin, that is where it was made.
    pub place: (Slot, u8),
    /// A mask with bit `n` set if it has been in field `n`.
    pub fields: u32,
    pub origin: Option<Origin>,
}

pub(super) struct FlowSearch {
    pub threads: Vec<Thread>,
    /// How far back the search is. Every later move has been followed.
    moment: Moment,
    /// The step that the search started from.
    first_step: u64,
    /// The number of steps in the next window. It doubles, up to `widest`.
    width: u64,
    widest: u64,
    chunk_length: u64,
    /// The outlines of the chunks that lead up to the moment, each with its chunk's first step.
    outlines: Vec<(u64, MoveOutline)>,
    /// Whether the copy is inside a window, on its way to the moment.
    is_logging: bool,
    log: MoveLog,
}

impl FlowSearch {
    pub(super) fn new(question: &Question, session: &Session) -> Self {
        let mut threads = Vec::new();
        for (index, operand) in question.operands.iter().enumerate() {
            let mask = if lineage(session, operand.slot) == Lineage::Bits { operand.bits } else { 1 };
            for bit in (0..8).rev().filter(|bit| mask >> bit & 1 == 1) {
                threads.push(Thread {
                    operand: index,
                    bit,
                    place: (operand.slot, bit),
                    fields: 0,
                    origin: None,
                });
            }
        }
        let state_bytes = session.machine().footprint() as u64;
        // The log of the shortest chunk fits in a processor's cache.
        let shortest_chunk = session.history.checkpoints.policy.spacing.div_ceil(4);
        let chunk_length = (state_bytes / 64).clamp(shortest_chunk, 4 * shortest_chunk);
        Self {
            threads,
            moment: question.moment,
            first_step: question.moment.step,
            width: first_window_width(session),
            widest: chunk_length.max(4 * state_bytes),
            chunk_length,
            outlines: Vec::new(),
            is_logging: false,
            log: MoveLog::default(),
        }
    }

    /// The origin of each thread, or `None` for one that is still being followed.
    pub(super) fn origins(&self) -> impl Iterator<Item = Option<Origin>> {
        self.threads.iter().map(|thread| thread.origin)
    }

    /// Follows the threads back over one change or one chunk.
    pub(super) fn go_back(&mut self, session: &mut Session, copy: &mut Snapshot) -> WorkResult<()> {
        let Moment { step, changes, exec_steps } = self.moment;
        if exec_steps > 0 {
            return self.pass_exec_code(session, copy);
        }
        let last_change = session.changes()[..changes].last();
        if let Some(change) = last_change.filter(|change| change.step == step) {
            let index = changes - 1;
            let origin = Origin::of_change(session, index);
            self.find_origins(|thread| change.sets(thread.place.0).then_some(origin));
            let exec_steps = change.last_step.as_ref().map_or(0, |last| last.number);
            self.moment = Moment { step, changes: index, exec_steps };
        } else if step == 0 {
            self.find_origins(|_| Some(Origin::START));
        } else {
            let floor = last_change.map_or(0, |change| change.step);
            return self.pass_steps(session, copy, floor);
        }
        Ok(Work::Done(()))
    }

    /// Goes back over a chunk of steps after `floor`, which is the step of the latest change before the moment.
    fn pass_steps(&mut self, session: &mut Session, copy: &mut Snapshot, floor: u64) -> WorkResult<()> {
        let end = self.moment.step;
        if !self.is_logging {
            if self.pass_outline() {
                return Ok(Work::Done(()));
            }
            let start = match self.outlines.last() {
                Some((chunk_start, _)) => *chunk_start,
                None => end.saturating_sub(self.width).max(floor),
            };
            finished!(reach(session, copy, start));
            self.outlines.pop();
            self.log.clear();
            self.is_logging = true;
        }

        let chunk_start = copy.step - self.log.steps();
        let chunk_end = end.min(chunk_start.saturating_add(self.chunk_length));
        check_replay(session.history.replay(copy, chunk_end, Listener::Moves(&mut self.log)), copy)?;
        if copy.step < end {
            if copy.step == chunk_end {
                self.outlines.push((chunk_start, self.log.outline()));
                self.log.clear();
            }
            return Ok(Work::Unfinished);
        }
        self.follow_log(|earlier_steps| Origin {
            step: chunk_start + earlier_steps + 1,
            maker: Maker::Instruction,
        });
        self.moment.step = chunk_start;
        self.width = self.widest.min(2 * self.width);
        self.is_logging = false;
        Ok(Work::Done(()))
    }

    /// Goes back over the last outlined chunk, if its outline shows that it wrote to no thread.
    ///
    /// Returns whether it went back.
    fn pass_outline(&mut self) -> bool {
        let Some((chunk_start, outline)) = self.outlines.last() else { return false };
        let is_open = |thread: &Thread| thread.origin.is_none();
        let is_untouched = |thread: &Thread| outline.slot_before_shifts(thread.place.0).is_some();
        if !self.threads.iter().filter(|thread| is_open(thread)).all(is_untouched) {
            return false;
        }
        for thread in self.threads.iter_mut().filter(|thread| is_open(thread)) {
            if let Some(earlier_slot) = outline.slot_before_shifts(thread.place.0) {
                thread.place.0 = earlier_slot;
            }
        }
        self.moment.step = *chunk_start;
        self.outlines.pop();
        true
    }

    /// Goes back over a chunk of the code of an `exec`. Such code is short, so each chunk is replayed from its start.
    fn pass_exec_code(&mut self, session: &mut Session, copy: &mut Snapshot) -> WorkResult<()> {
        let mut fork = finished!(self.moment.exec_start(session, copy));
        let end = self.moment.exec_steps;
        let start = end.saturating_sub(FUEL);
        let io = &mut session.history.io;
        let mut no_conditions = StopConditions::none();
        while fork.step < start {
            check_replay(fork.run(io, start, &mut no_conditions), &fork)?;
        }
        self.log.clear();
        while fork.step < end {
            check_replay(
                fork.run_with_fuel(FUEL, io, end, &mut no_conditions, Listener::Moves(&mut self.log)),
                &fork,
            )?;
        }
        let origin = Origin::of_change(session, self.moment.changes);
        self.follow_log(|_| origin);
        self.moment.exec_steps = start;
        Ok(Work::Done(()))
    }

    /// Follows the threads back through the log. `origin_after` turns the number of logged steps before the one that
    /// made a value into that value's origin.
    fn follow_log(&mut self, origin_after: impl Fn(u64) -> Origin) {
        let log = std::mem::take(&mut self.log);
        self.find_origins(|thread| thread.follow(&log).map(|steps| origin_after(steps.into())));
        self.log = log;
    }

    /// Asks `origin_of` about each thread that has no origin yet.
    fn find_origins(&mut self, origin_of: impl Fn(&mut Thread) -> Option<Origin>) {
        for thread in &mut self.threads {
            if thread.origin.is_none() {
                thread.origin = origin_of(thread);
            }
        }
    }

    pub(super) fn progress(&self) -> Progress {
        let done = 1.0 - self.moment.step as f64 / self.first_step.max(1) as f64;
        Progress { task: Task::SearchingBack(self.moment.step), done: Some(done) }
    }
}

impl Thread {
    /// Moves the thread back through `log`. If a step in it made the value, this returns the number of steps before that.
    fn follow(&mut self, log: &MoveLog) -> Option<u32> {
        let (slot, bit) = &mut self.place;
        // A copy names its source as it was before the whole step. So the earlier moves of that step do not apply.
        let mut copying_step = None;
        for &(step, logged) in log.moves.iter().rev() {
            if copying_step == Some(step) {
                continue;
            }
            match logged {
                Move::Make(made) if made == *slot => return Some(step),
                Move::Copy { from, to } if to == *slot => {
                    *slot = from;
                    copying_step = Some(step);
                    self.fields |= 1 << from.field;
                }
                Move::Shift(field, by) if field == slot.field => {
                    slot.index = slot.index.wrapping_add_signed(-by)
                }
                Move::Permute { field, bank, from } if field == slot.field && bank == slot.bank => {
                    let source = from[8 * slot.index + usize::from(*bit)];
                    slot.index = (source / 8).into();
                    *bit = source % 8;
                }
                _ => {}
            }
        }
        None
    }
}
