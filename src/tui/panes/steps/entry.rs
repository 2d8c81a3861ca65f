//! The entries of the Steps pane: the last steps, the user's changes, and the next step.

use crate::console::wording;
use crate::debugger::{Change, Session, StateSample, TracedStep};
use crate::machine::{Address, Blocked, DynMachine, Slot};
use crate::tui::component::RunView;

#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    /// A step. If `count` is more than 1, it is the last of that many steps in a row that did nothing.
    Taken { traced: &'a TracedStep, count: usize },
    /// A change that the user made. `state` is known only after the last change at a step.
    Changed { change: &'a Change, state: Option<&'a StateSample> },
    /// The step after the current one, or the reason why it cannot be taken.
    Next(&'a Result<TracedStep, Blocked>),
}

/// Returns the entry for the next step. An empty program has none.
pub(super) fn next<'a>(view: &RunView<'a>) -> Option<Entry<'a>> {
    if view.session.program.bytes().is_empty() {
        return None;
    }
    view.recent?.next().map(Entry::Next)
}

/// Returns the entries for the last steps and changes, latest first.
///
/// Consecutive steps that did nothing, and that are described alike, are merged into one entry.
pub(super) fn history<'a>(view: &RunView<'a>) -> impl Iterator<Item = Entry<'a>> + use<'a> {
    let mut entries = unmerged_history(view).peekable();
    std::iter::from_fn(move || {
        let mut entry = entries.next()?;
        if let Some(words) = entry.idle_words()
            && let Entry::Taken { count, .. } = &mut entry
        {
            while entries.next_if(|earlier| earlier.idle_words().as_ref() == Some(&words)).is_some() {
                *count += 1;
            }
        }
        Some(entry)
    })
}

/// Returns one entry for each of the last steps and changes, latest first.
fn unmerged_history<'a>(view: &RunView<'a>) -> impl Iterator<Item = Entry<'a>> + use<'a> {
    let session = view.session;
    let steps = view.recent.into_iter().flat_map(|recent| recent.steps().iter().rev());
    let steps_and_changes = steps.flat_map(move |traced| {
        changes_at(session, traced.step.number, Some(&traced.state))
            .chain([Entry::Taken { traced, count: 1 }])
    });
    let step_before_oldest = session.step() - view.recent.map_or(0, |recent| recent.steps().len() as u64);
    steps_and_changes.chain(changes_at(session, step_before_oldest, None))
}

/// Returns the entries for the changes made at `step`, latest first. `final_state` is the state after all of them.
fn changes_at<'a>(
    session: &'a Session,
    step: u64,
    final_state: Option<&'a StateSample>,
) -> impl Iterator<Item = Entry<'a>> {
    let latest_first = session.changes().iter().rev().filter(move |change| change.step == step);
    latest_first.enumerate().map(move |(index, change)| {
        let state = if index == 0 { final_state } else { None };
        Entry::Changed { change, state }
    })
}

impl<'a> Entry<'a> {
    /// If the entry is a step that did nothing, returns the description of that single step.
    fn idle_words(&self) -> Option<String> {
        let Self::Taken { traced, .. } = self else { return None };
        traced.step.executable.narrate_idle(&traced.step, 1)
    }

    /// Describes the entry. For a step, that is the rule that it followed, with the actual values filled in.
    pub(super) fn words(&self, view: &RunView<'_>) -> String {
        match self {
            Self::Taken { traced, count: 1 } => traced.step.narration(),
            Self::Taken { traced: TracedStep { step, .. }, count } => {
                let first = step.number + 1 - *count as u64;
                // The idle steps may have begun before the oldest step that is kept.
                let reaches_oldest = view.steps().next().is_some_and(|oldest| oldest.number == first);
                let words = step.executable.narrate_idle(step, *count).unwrap_or_default();
                if reaches_oldest && first > 1 { format!("at least {words}") } else { words }
            }
            Self::Changed { change, .. } => wording::edit(&change.edit, view.machine()),
            Self::Next(Ok(traced)) => traced.step.narration(),
            Self::Next(Err(Blocked::Halted)) => "the program has ended".into(),
            Self::Next(Err(Blocked::Unfinished)) => "print".into(),
            Self::Next(Err(Blocked::NeedsInput)) => "ask for input".into(),
            Self::Next(Err(Blocked::Fault(fault))) => format!("fault: {}", fault.message),
            Self::Next(Err(Blocked::Limit(limit))) => limit.message().into(),
        }
    }

    /// Returns whether the entry changes the value in `slot`.
    pub(super) fn changes(&self, slot: Slot) -> bool {
        match self {
            Self::Taken { traced, .. } => traced.step.effects.replaced(slot).is_some(),
            Self::Next(next) => {
                next.as_ref().is_ok_and(|traced| traced.step.effects.replaced(slot).is_some())
            }
            Self::Changed { change, .. } => change.effects.replaced(slot).is_some(),
        }
    }

    pub(super) fn is_failure(&self) -> bool {
        matches!(self, Self::Next(Err(Blocked::Fault(_) | Blocked::Limit(_))))
    }

    /// Returns the address of the entry's instruction. `machine` is the machine at the current step.
    pub(super) fn address(&self, machine: &dyn DynMachine) -> Option<Address> {
        match self {
            Self::Taken { traced, .. } => Some(traced.step.address),
            Self::Changed { .. } => None,
            Self::Next(_) => machine.next_address(),
        }
    }

    /// Returns the state right after the entry, if that is known.
    ///
    /// It is not known for a step after which the user changed the state, since the sample includes the change.
    pub(super) fn state(&self, view: &RunView<'_>) -> Option<&'a StateSample> {
        match *self {
            Self::Taken { traced, .. } | Self::Next(Ok(traced)) => {
                let is_changed =
                    view.session.changes().iter().any(|change| change.step == traced.step.number);
                (!is_changed).then_some(&traced.state)
            }
            Self::Changed { state, .. } => state,
            Self::Next(Err(_)) => None,
        }
    }
}
