//! Explaining a value as a sum: what it was last set to, plus what each instruction has added since.

use super::explain::ExplanationNode;
use super::{Maker, Moment, Operand, Origin};
use crate::debugger::Session;
use crate::debugger::job::{Progress, Task, Work, WorkResult, check_replay, finished, reach};
use crate::machine::{Derivation, Executable, Int, Listener, Profile, Slot, Snapshot};

/// The sum's own formula writes out at most this many terms.
const MOST_SPELLED: usize = 8;
/// A number in a formula is abridged to this many characters.
const MOST_DIGITS: usize = 24;

pub(super) struct SumSearch {
    operand: Operand,
    /// Where the value was last set.
    base: Origin,
    /// The step at which the value is asked about.
    end: u64,
    /// The counts of the steps since `base`, once counting has begun.
    profile: Option<Profile>,
}

impl SumSearch {
    pub(super) fn new(operand: Operand, moment: Moment, session: &Session) -> Self {
        let set = session.changes()[..moment.changes].iter().rposition(|change| change.sets(operand.slot));
        let base = set.map_or(Origin::START, |index| Origin::of_change(session, index));
        Self { operand, base, end: moment.step, profile: None }
    }

    /// Returns a node for the sum, followed by the nodes of its base and its terms.
    pub(super) fn find(
        &mut self,
        session: &mut Session,
        copy: &mut Snapshot,
    ) -> WorkResult<Vec<ExplanationNode>> {
        if self.profile.is_none() {
            finished!(reach(session, copy, self.base.step));
        }
        let profile = self.profile.get_or_insert_default();
        if copy.step < self.end {
            check_replay(session.history.replay(copy, self.end, Listener::Counts(profile)), copy)?;
            return Ok(Work::Unfinished);
        }

        let Operand { slot, value, .. } = &self.operand;
        let terms = terms(&*copy.machine.executable(), profile, *slot);
        let mut base_value = value.clone();
        for term in &terms {
            base_value = &base_value - &term.value;
        }
        let base = ExplanationNode::new(base_value, self.base);
        let Some(latest) = terms.iter().max_by_key(|term| term.origin) else {
            return Ok(Work::Done(vec![ExplanationNode { place: Some(*slot), ..base }]));
        };
        let sum = ExplanationNode {
            place: Some(*slot),
            address: latest.address,
            derivation: Derivation::formula(formula(&base.value, &terms), []),
            ..ExplanationNode::new(value.clone(), latest.origin)
        };
        let mut nodes = vec![sum, ExplanationNode { depth: 1, ..base }];
        nodes.extend(terms);
        Ok(Work::Done(nodes))
    }

    pub(super) fn progress(&self, copy: &Snapshot) -> Progress {
        Progress { task: Task::Counting, done: Some(copy.step as f64 / self.end.max(1) as f64) }
    }
}

/// A node for each instruction that has added to `slot`, with its total.
fn terms(code: &dyn Executable, profile: &Profile, slot: Slot) -> Vec<ExplanationNode> {
    let mut terms = Vec::new();
    for address in code.map().addresses() {
        let Some(tally) = profile.at(code.map(), address) else { continue };
        let addend = code.addend(address, slot);
        if tally.branches == 0 || addend.is_zero() {
            continue;
        }
        let origin = Origin { step: tally.last_branch, maker: Maker::Instruction };
        terms.push(ExplanationNode {
            depth: 1,
            address: Some(address),
            derivation: Derivation::formula(
                format!("{} × {}", tally.branches, addend.abridged(MOST_DIGITS)),
                [],
            ),
            is_term: true,
            ..ExplanationNode::new(&addend * &tally.branches.into(), origin)
        });
    }
    terms
}

/// The sum in figures, such as `5 + 12 - 3`.
fn formula(base: &Int, terms: &[ExplanationNode]) -> String {
    let mut formula = base.abridged(MOST_DIGITS);
    for term in terms.iter().take(MOST_SPELLED) {
        formula += if term.value.is_negative() { " - " } else { " + " };
        formula += &term.value.abs().abridged(MOST_DIGITS);
    }
    if terms.len() > MOST_SPELLED {
        formula += " + …";
    }
    formula
}
