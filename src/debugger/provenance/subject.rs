//! From what the user points at to values at a moment.

use super::{Moment, Operand, Question, lineage};
use crate::debugger::job::{Flow, OutputSearch, Progress, Sliced, Task, reach, replayed};
use crate::debugger::{OutputIndex, RequestError, Session, StopReason};
use crate::machine::{Effects, Events, Lineage, Snapshot, StopCondition, StopConditions};
use crate::source::characters;

/// How far back the last value written is looked for.
const RECENT_STEPS: u64 = 4096;

#[derive(Clone, Debug)]
pub(crate) enum Subject {
    /// Values of the present state.
    Values(Vec<Operand>),
    Output(OutputIndex),
    /// The character that the run has just gone to, or else the last value written.
    Latest,
    /// What a node of an explanation was made of.
    Operands(Question),
}

pub(super) enum SubjectSearch {
    Found(Question),
    Output(Box<OutputSearch>),
    /// The step that printed the byte at this offset. With `falls_back`, punctuation gives way to the last value written.
    Printed {
        step: u64,
        offset: usize,
        falls_back: bool,
    },
    Written {
        is_replaying: bool,
        latest: Option<Question>,
    },
}

impl SubjectSearch {
    const WRITTEN: Self = Self::Written { is_replaying: false, latest: None };

    pub(super) fn new(subject: Subject, session: &Session) -> Self {
        match (subject, &session.reason) {
            (Subject::Values(operands), _) => {
                Self::Found(Question { moment: Moment::at(session.now.step, session), operands })
            }
            (Subject::Operands(question), _) => Self::Found(question),
            (Subject::Output(index), _) => Self::Output(Box::new(OutputSearch::new(index))),
            (Subject::Latest, &StopReason::Printed(offset)) => {
                Self::Printed { step: session.now.step, offset, falls_back: true }
            }
            (Subject::Latest, _) => Self::WRITTEN,
        }
    }

    /// For punctuation in the output, the question has no operands.
    pub(super) fn find(&mut self, session: &mut Session, copy: &mut Snapshot) -> Sliced<Question> {
        *self = match self {
            Self::Found(question) => return Ok(question.clone()),
            Self::Output(search) => {
                let (snapshot, offset) = search.find(session)?;
                Self::Printed { step: snapshot.step, offset, falls_back: false }
            }
            Self::Printed { step, offset, falls_back } => {
                match printed_values(session, copy, *step, *offset)? {
                    question if question.operands.is_empty() && *falls_back => Self::WRITTEN,
                    question => Self::Found(question),
                }
            }
            Self::Written { is_replaying, latest } => {
                if !*is_replaying {
                    reach(session, copy, session.now.step.saturating_sub(RECENT_STEPS))?;
                    (*is_replaying, *latest) = (true, written_by_change(session, copy.step));
                }
                if copy.step < session.now.step {
                    let (step, _) =
                        session.history.step_once(copy).map_err(|blocked| Flow::blocked(&blocked, copy))?;
                    let moment = Moment {
                        step: step.number,
                        changes: session.history.changes_at(step.number).start,
                        exec_steps: 0,
                    };
                    let written = written_by_change(session, step.number)
                        .or_else(|| last_written(session, &step.effects, moment));
                    *latest = written.or(latest.take());
                    return Err(Flow::Busy);
                }
                Self::Found(latest.take().ok_or(Flow::failed(RequestError::NothingWritten))?)
            }
        };
        Err(Flow::Busy)
    }

    pub(super) fn progress(&self, session: &Session) -> Progress {
        match self {
            Self::Output(search) => search.progress(),
            _ => Progress { task: Task::SearchingBack(session.now.step), done: None },
        }
    }

    pub(super) fn error_without_input(&self) -> Option<RequestError> {
        if let Self::Output(search) = self { Some(search.not_printed()) } else { None }
    }
}

fn written_by_change(session: &Session, step: u64) -> Option<Question> {
    session.history.changes_at(step).rev().find_map(|index| {
        let change = &session.changes()[index];
        // Code may go on to move what it wrote, so only its last step counts.
        let effects = change.last_step.as_ref().map_or(&change.effects, |step| &step.effects);
        last_written(session, effects, Moment { step, changes: index + 1, exec_steps: 0 })
    })
}

/// Of several values, one that changed comes first.
fn last_written(session: &Session, effects: &Effects, moment: Moment) -> Option<Question> {
    let values = || effects.writes().rev().filter(|write| lineage(session, write.slot) != Lineage::Control);
    let write = values().find(|write| write.old.as_ref() != Some(&write.new)).or_else(|| values().next())?;
    Some(Question { moment, operands: vec![Operand::whole(write.slot, write.new.clone())] })
}

/// The values behind the character at `offset`, which `step` or one of its changes printed.
fn printed_values(session: &mut Session, copy: &mut Snapshot, step: u64, offset: usize) -> Sliced<Question> {
    let changes = session.history.changes_at(step);
    let printer = changes.clone().rfind(|&index| session.changes()[index].written <= offset);
    let mut moment = Moment { step, changes: printer.unwrap_or(changes.start), exec_steps: 0 };
    let (state, start) = match printer {
        None => (moment.state(session, copy)?, if step == 0 { 0 } else { copy.cursor.written }),
        Some(_) => {
            let (mut fork, mut start) = (moment.exec_start(session, copy)?, 0);
            let mut prints = StopConditions::new([StopCondition::Event(Events::OUTPUT)]);
            while fork.cursor.written <= offset {
                start = fork.cursor.written;
                replayed(fork.run(&mut session.history.io, u64::MAX, &mut prints), &fork)?;
            }
            moment.exec_steps = fork.step;
            (fork, start)
        }
    };
    let output = state.output(&session.history.io);
    let rest = &output[offset..output.len().min(offset + 2 * char::MAX.len_utf8())];
    let length = characters(rest).nth(1).map_or(rest.len(), |(next, _)| next);
    let slots = (offset..offset + length).filter_map(|end| state.machine.printed_slot(&output[start..=end]));
    let mut operands: Vec<_> =
        slots.filter_map(|slot| Operand::read(&*state.machine, slot.field, slot.index)).collect();
    operands.dedup();
    Ok(Question { moment, operands })
}
