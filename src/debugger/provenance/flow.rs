//! Following values back through the steps that moved them, to those that made them.
//!
//! Windows of the past are replayed, newest first. The moves of one chunk of steps are logged and read backward, so
//! memory does not grow with the distance. A large state makes it dear to enter a window, so that then has many chunks.
//! Of all but the last only an outline is kept, and a chunk is replayed again if it may have touched the value.

use super::{Maker, Moment, Origin, Question, lineage};
use crate::debugger::Session;
use crate::debugger::job::{Progress, Sliced, Task, first_width, reach, replayed};
use crate::machine::{FUEL, Lineage, Listener, Move, MoveLog, MoveOutline, Slot, Snapshot, StopConditions};

/// One value, or one bit of it, on its way back.
pub(super) struct Thread {
    /// An index into the question's operands.
    pub operand: usize,
    /// The bit of that operand.
    pub bit: u8,
    /// Where it is now, and in the end where it was made.
    pub place: (Slot, u8),
    /// A bit for each field that it has been in.
    pub fields: u32,
    pub origin: Option<Origin>,
}

pub(super) struct FlowSearch {
    pub threads: Vec<Thread>,
    /// Every later move has been followed.
    moment: Moment,
    first_step: u64,
    width: u64,
    widest: u64,
    chunk: u64,
    /// The chunks that lead up to the moment, each with the step that it starts at.
    outlines: Vec<(u64, MoveOutline)>,
    is_logging: bool,
    log: MoveLog,
}

impl FlowSearch {
    pub(super) fn new(question: &Question, session: &Session) -> Self {
        let mut threads = Vec::new();
        for (index, operand) in question.operands.iter().enumerate() {
            let bits = if lineage(session, operand.slot) == Lineage::Bits { operand.bits } else { 1 };
            let thread =
                |bit| Thread { operand: index, bit, place: (operand.slot, bit), fields: 0, origin: None };
            threads.extend((0..8).rev().filter(|bit| bits >> bit & 1 == 1).map(thread));
        }
        let (moment, footprint) = (question.moment, session.machine().footprint() as u64);
        // The log of the smallest chunk fits in a processor's cache.
        let least = session.history.checkpoints.policy.spacing.div_ceil(4);
        let chunk = (footprint / 64).clamp(least, 4 * least);
        Self {
            threads,
            moment,
            first_step: moment.step,
            width: first_width(session),
            widest: chunk.max(4 * footprint),
            chunk,
            outlines: Vec::new(),
            is_logging: false,
            log: MoveLog::default(),
        }
    }

    pub(super) fn origins(&self) -> impl Iterator<Item = Option<Origin>> {
        self.threads.iter().map(|thread| thread.origin)
    }

    /// Goes back by one change, or by one window.
    pub(super) fn work(&mut self, session: &mut Session, copy: &mut Snapshot) -> Sliced<()> {
        let Moment { step, changes, exec_steps } = self.moment;
        let last_change = changes.checked_sub(1).map(|index| (index, &session.changes()[index]));
        match last_change {
            _ if exec_steps > 0 => return self.pass_code(session, copy),
            Some((index, change)) if change.step == step => {
                let origin = Origin::of_change(session, index);
                self.settle(|thread| change.sets(thread.place.0).then_some(origin));
                let exec_steps = change.last_step.as_ref().map_or(0, |last| last.number);
                self.moment = Moment { step, changes: index, exec_steps };
            }
            _ if step == 0 => self.settle(|_| Some(Origin::START)),
            _ => return self.pass_steps(session, copy, last_change.map_or(0, |(_, change)| change.step)),
        }
        Ok(())
    }

    /// No change lies between `floor` and the moment.
    fn pass_steps(&mut self, session: &mut Session, copy: &mut Snapshot, floor: u64) -> Sliced<()> {
        if !self.is_logging && self.pass_outline() {
            return Ok(());
        }
        let end = self.moment.step;
        if !self.is_logging {
            let start =
                self.outlines.last().map_or(end.saturating_sub(self.width).max(floor), |(start, _)| *start);
            reach(session, copy, start)?;
            self.outlines.pop();
            self.log.clear();
            self.is_logging = true;
        }
        let chunk_start = copy.step - self.log.steps();
        let until = end.min(chunk_start + self.chunk);
        replayed(session.history.replay(copy, until, Listener::Moves(&mut self.log)), copy)?;
        if copy.step == end {
            self.follow_log(|steps| Origin { step: chunk_start + steps + 1, maker: Maker::Instruction });
            (self.moment.step, self.width, self.is_logging) =
                (chunk_start, self.widest.min(2 * self.width), false);
        } else if copy.step == until {
            self.outlines.push((chunk_start, self.log.outline()));
            self.log.clear();
        }
        Ok(())
    }

    /// Goes back over the last chunk by its outline alone, if that will do.
    fn pass_outline(&mut self) -> bool {
        let Some((start, outline)) = self.outlines.last() else { return false };
        let open: Vec<_> = self
            .threads
            .iter_mut()
            .filter(|thread| thread.origin.is_none())
            .map(|thread| &mut thread.place.0)
            .collect();
        let Some(slots) = open.iter().map(|slot| outline.passed_by(**slot)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        open.into_iter().zip(slots).for_each(|(slot, earlier)| *slot = earlier);
        self.moment.step = *start;
        self.outlines.pop();
        true
    }

    /// Code that a change runs is short, so it is replayed from its start for each window.
    fn pass_code(&mut self, session: &mut Session, copy: &mut Snapshot) -> Sliced<()> {
        let (mut fork, end) = (self.moment.exec_start(session, copy)?, self.moment.exec_steps);
        let (start, io, mut none) =
            (end.saturating_sub(FUEL), &mut session.history.io, StopConditions::none());
        while fork.step < start {
            replayed(fork.run(io, start, &mut none), &fork)?;
        }
        self.log.clear();
        while fork.step < end {
            replayed(fork.run_on(FUEL, io, end, &mut none, Listener::Moves(&mut self.log)), &fork)?;
        }
        let origin = Origin::of_change(session, self.moment.changes);
        self.follow_log(|_| origin);
        self.moment.exec_steps = start;
        Ok(())
    }

    /// `origin` gives what made a value after so many of the logged steps.
    fn follow_log(&mut self, origin: impl Fn(u64) -> Origin) {
        let log = std::mem::take(&mut self.log);
        self.settle(|thread| thread.follow(&log).map(|steps| origin(steps.into())));
        self.log = log;
    }

    fn settle(&mut self, origin: impl Fn(&mut Thread) -> Option<Origin>) {
        for thread in self.threads.iter_mut().filter(|thread| thread.origin.is_none()) {
            thread.origin = origin(thread);
        }
    }

    pub(super) fn progress(&self) -> Progress {
        let done = 1.0 - self.moment.step as f64 / self.first_step.max(1) as f64;
        Progress { task: Task::SearchingBack(self.moment.step), done: Some(done) }
    }
}

impl Thread {
    /// Goes back through the log, to the step that made the value if that is in it.
    fn follow(&mut self, log: &MoveLog) -> Option<u32> {
        let (slot, bit) = &mut self.place;
        // A copy names its source as it was before the whole step, so the rest of that step is passed over.
        let mut passed = u32::MAX;
        for (step, logged) in log.moves.iter().rev() {
            match *logged {
                _ if *step == passed => {}
                Move::Make(made) if made == *slot => return Some(*step),
                Move::Copy { from, to } if to == *slot => {
                    (*slot, passed) = (from, *step);
                    self.fields |= 1 << from.field;
                }
                Move::Net { from, to, fields, is_made } if to == *slot => {
                    (*slot, passed) = (from, *step);
                    self.fields |= fields;
                    if is_made {
                        return Some(*step);
                    }
                }
                Move::Shift(field, by) if field == slot.field => {
                    slot.index = slot.index.wrapping_add_signed(-by)
                }
                Move::Permute { field, bank, from } if (field, bank) == (slot.field, slot.bank) => {
                    let source = from[8 * slot.index + usize::from(*bit)];
                    (slot.index, *bit) = ((source / 8).into(), source % 8);
                }
                _ => {}
            }
        }
        None
    }
}
