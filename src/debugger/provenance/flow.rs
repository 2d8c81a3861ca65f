//! Following values back through the steps that moved them, to those that made them.
//!
//! Windows of the past are replayed, newest first. The moves of one window are logged and read backward, so memory does
//! not grow with the distance.

use super::{Maker, Moment, Origin, Question, lineage};
use crate::debugger::Session;
use crate::debugger::job::{Flow, Progress, Sliced, Task, first_width, reach, replayed};
use crate::machine::{FUEL, Lineage, Listener, Move, MoveLog, Slot, Snapshot, StopConditions};

/// A window of this many steps fits in a processor's cache, and repays the replay that leads up to it.
const USUAL_WIDTH: u64 = 1 << 16;
/// A window that logs more is tried again at half its width.
const MOST_MOVES: usize = 1 << 19;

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
    /// The start of the window that is being logged.
    window: Option<u64>,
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
        let (moment, widest) = (question.moment, USUAL_WIDTH.max(session.machine().footprint() as u64 / 16));
        Self {
            threads,
            moment,
            first_step: moment.step,
            width: first_width(session),
            widest,
            window: None,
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
        let end = self.moment.step;
        let start = end.saturating_sub(self.width).max(floor);
        if self.window != Some(start) {
            reach(session, copy, start)?;
            self.log.clear();
            self.window = Some(start);
        }
        replayed(session.history.replay(copy, end, Listener::Moves(&mut self.log)), copy)?;
        if copy.step < end {
            if self.log.moves.len() > MOST_MOVES {
                self.widest = (copy.step - start) / 2;
                self.width = self.widest;
            }
            return Err(Flow::Busy);
        }
        self.follow_log(|steps| Origin { step: start + steps + 1, maker: Maker::Instruction });
        (self.moment.step, self.width) = (start, self.widest.min(2 * self.width));
        Ok(())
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
