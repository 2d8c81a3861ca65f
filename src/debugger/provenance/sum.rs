//! A value as what it was last set to, plus what each instruction has added since.

use super::explain::Node;
use super::{Maker, Moment, Operand, Origin};
use crate::debugger::Session;
use crate::debugger::job::{Flow, Progress, Sliced, Task, reach, replayed};
use crate::machine::{Derivation, Listener, Profile, Snapshot};

/// More terms than this are not written out in the sum's own line.
const MOST_SPELLED: usize = 8;

pub(super) struct SumSearch {
    operand: Operand,
    base: Origin,
    end: u64,
    /// Of the steps since the base, once the count has begun.
    profile: Option<Profile>,
}

impl SumSearch {
    pub(super) fn new(operand: Operand, moment: Moment, session: &Session) -> Self {
        let set = session.changes()[..moment.changes].iter().rposition(|change| change.sets(operand.slot));
        let base = set.map_or(Origin::START, |index| Origin::of_change(session, index));
        Self { operand, base, end: moment.step, profile: None }
    }

    /// The sum, and below it its terms.
    pub(super) fn find(&mut self, session: &mut Session, copy: &mut Snapshot) -> Sliced<Vec<Node>> {
        if self.profile.is_none() {
            reach(session, copy, self.base.step)?;
        }
        let profile = self.profile.get_or_insert_default();
        if copy.step < self.end {
            replayed(session.history.replay(copy, self.end, Listener::Counts(profile)), copy)?;
            return Err(Flow::Busy);
        }
        let (code, Operand { slot, value, .. }) = (copy.machine.executable(), &self.operand);
        let term = |address| {
            let (tally, addend) = (profile.at(code.map(), address)?, code.addend(address, *slot));
            (tally.branches > 0 && !addend.is_zero()).then(|| Node {
                depth: 1,
                address: Some(address),
                derivation: Derivation::formula(format!("{} × {}", tally.branches, addend.abridged(24)), []),
                is_term: true,
                ..Node::new(
                    &addend * &tally.branches.into(),
                    Origin { step: tally.last_branch, maker: Maker::Instruction },
                )
            })
        };
        let terms: Vec<_> = code.map().addresses().filter_map(term).collect();
        let base = Node {
            depth: 1,
            ..Node::new(terms.iter().fold(value.clone(), |rest, term| &rest - &term.value), self.base)
        };
        let Some(latest) = terms.iter().max_by_key(|term| term.origin) else {
            return Ok(vec![Node { depth: 0, place: Some(*slot), ..base }]);
        };
        let signed = |term: &Node| {
            format!(" {} {}", if term.value.is_negative() { '-' } else { '+' }, term.value.abs().abridged(24))
        };
        let more = if terms.len() > MOST_SPELLED { " + …" } else { "" };
        let formula =
            base.value.abridged(24) + &terms.iter().take(MOST_SPELLED).map(signed).collect::<String>() + more;
        let sum = Node {
            place: Some(*slot),
            address: latest.address,
            derivation: Derivation::formula(formula, []),
            ..Node::new(value.clone(), latest.origin)
        };
        Ok([sum, base].into_iter().chain(terms).collect())
    }

    pub(super) fn progress(&self, copy: &Snapshot) -> Progress {
        Progress { task: Task::Counting, done: Some(copy.step as f64 / self.end.max(1) as f64) }
    }
}
