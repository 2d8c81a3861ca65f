//! Finding the step that printed a character.

use super::{Flow, Job, Progress, Sliced, Task};
use crate::debugger::{OutputIndex, RequestError, Response, Session, StopReason};
use crate::machine::{Events, LoopDetector, Pause, Snapshot, Status, StopCondition, StopConditions};
use crate::source::characters;

/// The characters counted in one slice.
const BATCH: usize = 1 << 16;

/// It searches on a copy, so that the present stays if the character is never printed.
pub(in crate::debugger) struct OutputSearch {
    /// The character is `remaining` characters after this byte.
    offset: usize,
    remaining: usize,
    counted: usize,
    /// Where the run was found to end, and why.
    end: (u64, Status),
    /// The copy that runs beyond the output known so far.
    ahead: Option<(Snapshot, StopConditions, LoopDetector)>,
    /// The copy that replays up to the character, once its byte is known.
    replay: Option<Snapshot>,
}

impl OutputSearch {
    pub(in crate::debugger) fn new(index: OutputIndex) -> Self {
        let (offset, remaining) = match index {
            OutputIndex::Byte(offset) => (offset, 0),
            OutputIndex::Character(index) => (0, index),
        };
        Self { offset, remaining, counted: 0, end: (0, Status::Halted), ahead: None, replay: None }
    }

    fn count(&mut self, output: &[u8]) {
        let rest = &output[self.offset..output.len().min(self.offset + (BATCH + 1) * char::MAX.len_utf8())];
        let wanted = self.remaining.min(BATCH);
        let (passed, bytes) = characters(rest)
            .nth(wanted)
            .map_or_else(|| (characters(rest).count(), rest.len()), |(at, _)| (wanted, at));
        (self.offset, self.remaining, self.counted) =
            (self.offset + bytes, self.remaining - passed, self.counted + passed);
    }

    fn run_ahead(&mut self, session: &mut Session) -> Flow {
        let (until, history) = (session.last_step(), &mut session.history);
        let (snapshot, none, detector) = self.ahead.get_or_insert_with(|| {
            (history.restore(|_| true), StopConditions::none(), LoopDetector::default())
        });
        let status = match history.advance(snapshot, until, none, Some(detector)) {
            _ if history.io.output().len() > self.offset => return Flow::Busy,
            _ if snapshot.machine.is_halted() => Status::Halted,
            (Pause::Blocked(blocked), _) => Status::of_blocked(&blocked),
            (_, Some(_)) => Status::Endless,
            _ if snapshot.step == until => Status::StepLimit,
            _ => return Flow::Busy,
        };
        self.end = (snapshot.step, status);
        if status == Status::Paused { Flow::WantsInput } else { Flow::failed(self.not_printed()) }
    }

    fn replay(&mut self, session: &mut Session) -> Sliced<(Snapshot, usize)> {
        let (until, offset, history) = (session.last_step(), self.offset, &mut session.history);
        let mut snapshot =
            self.replay.take().unwrap_or_else(|| history.restore(|kept| kept.cursor.written <= offset));
        let mut prints = StopConditions::new([StopCondition::Event(Events::OUTPUT)]);
        for _ in 0..1024 {
            if snapshot.cursor.written > offset {
                return Ok((snapshot, offset));
            }
            match history.advance(&mut snapshot, until, &mut prints, None).0 {
                Pause::Triggered(..) => {}
                Pause::OutOfBudget if snapshot.step < until => break,
                _ => return Err(Flow::failed(self.not_printed())),
            }
        }
        self.replay = Some(snapshot);
        Err(Flow::Busy)
    }

    pub(in crate::debugger) fn not_printed(&self) -> RequestError {
        RequestError::NotPrinted { index: self.counted + self.remaining, total: self.counted, end: self.end }
    }

    /// Gives the step, and the offset of the character.
    pub(in crate::debugger) fn find(&mut self, session: &mut Session) -> Sliced<(Snapshot, usize)> {
        let output = session.history.io.output();
        if self.offset >= output.len() {
            Err(self.run_ahead(session))
        } else if self.remaining > 0 {
            self.count(output);
            Err(Flow::Busy)
        } else {
            self.replay(session)
        }
    }

    pub(in crate::debugger) fn progress(&self) -> Progress {
        let done = self.replay.as_ref().map(|replay| replay.cursor.written as f64 / (self.offset + 1) as f64);
        Progress { task: Task::SearchingOutput, done }
    }
}

pub(in crate::debugger) struct SeekOutput(pub OutputSearch);

impl Job for SeekOutput {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        let (snapshot, offset) = self.0.find(session)?;
        (session.now, session.reason) = (snapshot, StopReason::Printed(offset));
        Ok(Response::Moved)
    }

    fn progress(&self, _session: &Session) -> Progress {
        self.0.progress()
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Err(self.0.not_printed()))
    }
}
