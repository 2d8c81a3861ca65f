//! Turning what the user points at into a [`Question`].

use super::{Moment, Operand, Question, lineage};
use crate::debugger::job::{
    OutputSearch, Progress, Task, Work, WorkResult, check_replay, finished, reach, replay_error,
};
use crate::debugger::{OutputIndex, RequestError, Session, StopReason};
use crate::machine::{Effects, Events, Lineage, Snapshot, StopCondition, StopConditions};
use crate::source::characters;

/// The last value written is looked for within this many steps before the present.
const RECENT_STEPS: u64 = 4096;

#[derive(Clone, Debug)]
pub(crate) enum Subject {
    /// Values of the present state.
    Values(Vec<Operand>),
    /// The values that a printed character stands for.
    Output(OutputIndex),
    /// The character that the run has just gone to, or else the last value written.
    Latest,
    /// The operands of a node in an earlier explanation.
    Operands(Question),
}

/// The stages on the way from a [`Subject`] to its question.
pub(super) enum SubjectSearch {
    Found(Question),
    /// Looking for the step that printed a character.
    Output(Box<OutputSearch>),
    /// `step` printed the byte at `offset`. If that is punctuation and `falls_back` is set, the last value written is
    /// taken instead.
    Printed {
        step: u64,
        offset: usize,
        falls_back: bool,
    },
    /// Replaying the recent steps, to find the last value written.
    Written {
        is_replaying: bool,
        latest: Option<Question>,
    },
}

impl SubjectSearch {
    const WRITTEN: Self = Self::Written { is_replaying: false, latest: None };

    pub(super) fn new(subject: Subject, session: &Session) -> Self {
        match (subject, session.reason()) {
            (Subject::Values(operands), _) => {
                Self::Found(Question { moment: Moment::at(session.step(), session), operands })
            }
            (Subject::Operands(question), _) => Self::Found(question),
            (Subject::Output(index), _) => Self::Output(Box::new(OutputSearch::new(index))),
            (Subject::Latest, &StopReason::Printed(offset)) => {
                Self::Printed { step: session.step(), offset, falls_back: true }
            }
            (Subject::Latest, _) => Self::WRITTEN,
        }
    }

    /// Returns the question. For punctuation in the output, it has no operands.
    pub(super) fn find(&mut self, session: &mut Session, copy: &mut Snapshot) -> WorkResult<Question> {
        *self = match self {
            Self::Found(question) => return Ok(Work::Done(question.clone())),
            Self::Output(search) => {
                let printed = finished!(search.find(session));
                Self::Printed { step: printed.snapshot.step, offset: printed.offset, falls_back: false }
            }
            Self::Printed { step, offset, falls_back } => {
                let question = finished!(printed_values(session, copy, *step, *offset));
                if question.operands.is_empty() && *falls_back {
                    Self::WRITTEN
                } else {
                    Self::Found(question)
                }
            }
            Self::Written { is_replaying, latest } => {
                if !*is_replaying {
                    finished!(reach(session, copy, session.step().saturating_sub(RECENT_STEPS)));
                    *is_replaying = true;
                    *latest = written_by_change(session, copy.step);
                }
                if copy.step < session.step() {
                    if let Some(written) = written_by_next_step(session, copy)? {
                        *latest = Some(written);
                    }
                    return Ok(Work::Unfinished);
                }
                Self::Found(latest.take().ok_or(RequestError::NothingWritten)?)
            }
        };
        Ok(Work::Unfinished)
    }

    pub(super) fn progress(&self, session: &Session) -> Progress {
        match self {
            Self::Output(search) => search.progress(),
            _ => Progress { task: Task::SearchingBack(session.step()), done: None },
        }
    }

    pub(super) fn error_without_input(&self) -> Option<RequestError> {
        if let Self::Output(search) = self { Some(search.not_printed()) } else { None }
    }
}

/// Takes one step with `copy`, and returns the last value that the step or its changes wrote.
fn written_by_next_step(
    session: &mut Session,
    copy: &mut Snapshot,
) -> Result<Option<Question>, RequestError> {
    let (step, _) = session.history.step_once(copy).map_err(|blocked| replay_error(&blocked, copy))?;
    let changes = session.history.changes_at(step.number).start;
    let before_changes = Moment { step: step.number, changes, exec_steps: 0 };
    Ok(written_by_change(session, step.number)
        .or_else(|| last_written(session, &step.effects, before_changes)))
}

/// The last value that the user's changes at `step` wrote.
fn written_by_change(session: &Session, step: u64) -> Option<Question> {
    session.history.changes_at(step).rev().find_map(|index| {
        let change = &session.changes()[index];
        // An `exec` may move a value after writing it, so only its last step counts.
        let effects = change.last_step.as_ref().map_or(&change.effects, |step| &step.effects);
        last_written(session, effects, Moment { step, changes: index + 1, exec_steps: 0 })
    })
}

/// The last value that `effects` changed. If they changed none, the last value that they wrote.
fn last_written(session: &Session, effects: &Effects, moment: Moment) -> Option<Question> {
    let values = || effects.writes().rev().filter(|write| lineage(session, write.slot) != Lineage::Control);
    let write = values().find(|write| write.old.as_ref() != Some(&write.new)).or_else(|| values().next())?;
    Some(Question { moment, operands: vec![Operand::whole(write.slot, write.new.clone())] })
}

/// The values behind the character at `offset`, which `step` or one of its changes printed.
fn printed_values(
    session: &mut Session,
    copy: &mut Snapshot,
    step: u64,
    offset: usize,
) -> WorkResult<Question> {
    let changes = session.history.changes_at(step);
    let printing_change = changes.clone().rfind(|&index| session.changes()[index].written <= offset);
    let mut moment = Moment { step, changes: printing_change.unwrap_or(changes.start), exec_steps: 0 };

    // The state after the instruction that printed the character, and the offset at which its output starts.
    let mut state;
    let mut start = 0;
    if printing_change.is_some() {
        state = finished!(moment.exec_start(session, copy));
        let mut prints = StopConditions::new([StopCondition::Event(Events::OUTPUT)]);
        while state.cursor.written <= offset {
            start = state.cursor.written;
            check_replay(state.run(&mut session.history.io, u64::MAX, &mut prints), &state)?;
        }
        moment.exec_steps = state.step;
    } else {
        state = finished!(moment.state(session, copy));
        if step > 0 {
            start = copy.cursor.written;
        }
    }

    let output = state.output(&session.history.io);
    let text = &output[offset..output.len().min(offset + 2 * char::MAX.len_utf8())];
    let character_length = characters(text).nth(1).map_or(text.len(), |(next, _)| next);
    let mut operands = Vec::new();
    for byte in offset..offset + character_length {
        if let Some(slot) = state.machine.printed_slot(&output[start..=byte]) {
            operands.extend(Operand::read(&*state.machine, slot.field, slot.index));
        }
    }
    operands.dedup();
    Ok(Work::Done(Question { moment, operands }))
}
