//! Finding the step that printed a character.

use super::{Job, Outcome, Progress, Task, Work, WorkResult, finished, respond};
use crate::debugger::scan::{Finding, LoopPolicy, Scan};
use crate::debugger::{OutputIndex, RequestError, Response, Session, StopReason};
use crate::machine::{Blocked, Events, Pause, Snapshot, Status, StopCondition, StopConditions};
use crate::source::characters;

/// The most characters that one slice counts.
const CHARACTERS_PER_SLICE: usize = 1 << 16;
/// The most printing steps that one slice replays.
const PRINTS_PER_SLICE: usize = 1024;

/// It has three stages: run until the output is long enough, count characters to find the byte, and replay to the step
/// that prints that byte. It works on copies, so the present stays where it is if the character is never printed.
pub(in crate::debugger) struct OutputSearch {
    /// The character that is sought comes `remaining` characters after the byte `offset`.
    offset: usize,
    remaining: usize,
    /// The characters that have been counted, up to `offset`.
    counted: usize,
    /// The step at which the run was found to end, and its status there.
    end: (u64, Status),
    /// The copy that runs beyond the output known so far.
    ahead: Option<(Snapshot, Scan)>,
    /// The copy that replays up to the character, once its byte is known.
    replay: Option<Snapshot>,
}

/// The answer of an [`OutputSearch`].
pub(in crate::debugger) struct Printed {
    /// The state after the step that printed the character.
    pub snapshot: Snapshot,
    /// The offset of the character's first byte in the output.
    pub offset: usize,
}

impl OutputSearch {
    pub(in crate::debugger) fn new(index: OutputIndex) -> Self {
        let (offset, remaining) = match index {
            OutputIndex::Byte(offset) => (offset, 0),
            OutputIndex::Character(index) => (0, index),
        };
        Self { offset, remaining, counted: 0, end: (0, Status::Halted), ahead: None, replay: None }
    }

    pub(in crate::debugger) fn find(&mut self, session: &mut Session) -> WorkResult<Printed> {
        let output = session.history.io.output();
        if self.offset >= output.len() {
            finished!(self.run_ahead(session));
        } else if self.remaining > 0 {
            self.count_characters(output);
        } else {
            return self.replay(session);
        }
        Ok(Work::Unfinished)
    }

    /// Runs on until the output reaches the byte `offset`.
    fn run_ahead(&mut self, session: &mut Session) -> WorkResult<()> {
        let last_step = session.last_step();
        let history = &mut session.history;
        let (snapshot, scan) = self.ahead.get_or_insert_with(|| {
            let snapshot = history.restore(|_| true);
            let mut scan = Scan::new(StopConditions::none(), LoopPolicy::EndAtProof);
            scan.start_at(history, &snapshot);
            (snapshot, scan)
        });
        let slice = scan.advance(history, snapshot, last_step);
        if history.io.output().len() > self.offset {
            return Ok(Work::Done(()));
        }
        let finding = finished!(slice);
        let status = match &finding {
            _ if snapshot.machine.is_halted() => Status::Halted,
            Finding::Blocked(blocked) => Status::of_blocked(blocked),
            Finding::Endless(_) => Status::Endless,
            Finding::LastStep => Status::StepLimit,
            Finding::Stop => return Ok(Work::Unfinished),
        };
        self.end = (snapshot.step, status);
        if let Finding::Blocked(Blocked::NeedsInput) = finding {
            Ok(Work::WantsInput)
        } else {
            Err(self.not_printed())
        }
    }

    fn count_characters(&mut self, output: &[u8]) {
        let most_bytes = (CHARACTERS_PER_SLICE + 1) * char::MAX.len_utf8();
        let text = &output[self.offset..output.len().min(self.offset + most_bytes)];
        let wanted = self.remaining.min(CHARACTERS_PER_SLICE);
        let (passed, bytes) = match characters(text).nth(wanted) {
            Some((offset, _)) => (wanted, offset),
            None => (characters(text).count(), text.len()),
        };
        self.offset += bytes;
        self.remaining -= passed;
        self.counted += passed;
    }

    /// Replays up to the step that prints the byte `offset`.
    fn replay(&mut self, session: &mut Session) -> WorkResult<Printed> {
        let last_step = session.last_step();
        let offset = self.offset;
        let mut snapshot = match self.replay.take() {
            Some(snapshot) => snapshot,
            None => session.history.restore(|checkpoint| checkpoint.cursor.written <= offset),
        };
        let mut prints = StopConditions::new([StopCondition::Event(Events::OUTPUT)]);
        for _ in 0..PRINTS_PER_SLICE {
            if snapshot.cursor.written > offset {
                return Ok(Work::Done(Printed { snapshot, offset }));
            }
            match session.history.advance(&mut snapshot, last_step, &mut prints) {
                Pause::Triggered(..) => {}
                Pause::OutOfBudget if snapshot.step < last_step => break,
                Pause::OutOfBudget | Pause::Blocked(_) => return Err(self.not_printed()),
            }
        }
        self.replay = Some(snapshot);
        Ok(Work::Unfinished)
    }

    pub(in crate::debugger) fn not_printed(&self) -> RequestError {
        RequestError::NotPrinted { index: self.counted + self.remaining, total: self.counted, end: self.end }
    }

    pub(in crate::debugger) fn progress(&self) -> Progress {
        let done = self.replay.as_ref().map(|replay| replay.cursor.written as f64 / (self.offset + 1) as f64);
        Progress { task: Task::SearchingOutput, done }
    }
}

/// Moves the present to the step that an [`OutputSearch`] finds.
pub(in crate::debugger) struct SeekOutput(OutputSearch);

impl SeekOutput {
    pub(in crate::debugger) fn new(index: OutputIndex) -> Self {
        Self(OutputSearch::new(index))
    }
}

impl Job for SeekOutput {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        let Printed { mut snapshot, offset } = finished!(self.0.find(session));
        session.swap_present(&mut snapshot, StopReason::Printed(offset));
        respond(Response::Moved)
    }

    fn progress(&self, _session: &Session) -> Progress {
        self.0.progress()
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        Some(Err(self.0.not_printed()))
    }
}
