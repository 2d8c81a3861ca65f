//! How a value was computed, as a tree.

use std::collections::BTreeMap;
use std::ops::Range;

use super::flow::{FlowSearch, Thread};
use super::in_place::InPlaceSearch;
use super::subject::SubjectSearch;
use super::sum::SumSearch;
use super::{Maker, Moment, Operand, Origin, Question, Subject, lineage};
use crate::debugger::job::{
    Job, Outcome, Progress, Work, WorkResult, finished, reach, replay_error, respond,
};
use crate::debugger::{RequestError, Response, Session};
use crate::machine::{Address, Derivation, Events, Int, Lineage, Slot, Snapshot, Step};

/// A value, or some of its bits, with what made it. A tree is a list of nodes in which each comes before its children.
#[derive(Clone, Debug)]
pub(crate) struct ExplanationNode {
    pub depth: usize,
    pub value: Int,
    /// Where the value was when it was asked about or used.
    pub place: Option<Slot>,
    pub bits: Option<BitGroup>,
    /// If its bits have several origins, this is the latest.
    pub origin: Origin,
    /// The instruction that made it.
    pub address: Option<Address>,
    pub derivation: Derivation,
    /// The fields that it has passed through between its origin and `place`.
    pub via: Vec<usize>,
    /// Whether it is the total that one instruction has added to a sum. Its origin is then the last of those additions.
    pub is_term: bool,
    /// Whether the step that made it read input. For an `exec`, whether any input had been read by its end.
    pub has_read_input: bool,
    /// The operands that it was computed from, as long as they are not in the tree as its children.
    pub operands: Option<Question>,
}

/// Some of the bits of a value.
#[derive(Clone, Debug)]
pub(crate) struct BitGroup {
    pub mask: u8,
    /// The slot and the bit in which each of them was made, highest bit first. If they have several origins this is
    /// empty, and the node has a child for each origin.
    pub homes: Vec<(Slot, u8)>,
}

impl ExplanationNode {
    pub(super) fn new(value: Int, origin: Origin) -> Self {
        Self {
            depth: 0,
            value,
            place: None,
            bits: None,
            origin,
            address: None,
            derivation: Derivation::default(),
            via: Vec::new(),
            is_term: false,
            has_read_input: false,
            operands: None,
        }
    }
}

/// The places in which a value, or each of its bits, was made.
type Homes = Vec<(Slot, u8)>;

pub(in crate::debugger) struct Explain {
    copy: Snapshot,
    /// The depths of the nodes to find. The operands of an earlier node start at depth 1.
    depths: Range<usize>,
    nodes: Vec<ExplanationNode>,
    /// The indices of the nodes whose steps have yet to be replayed, to learn how they were computed.
    underived: Vec<(usize, Homes)>,
    search: Option<Search>,
    /// The index of the node whose operands `search` is tracing.
    parent: Option<usize>,
}

enum Search {
    Subject(SubjectSearch),
    Flow(FlowSearch, Question),
    InPlace(InPlaceSearch, Operand),
    /// The question holds the operands that are traced after this one.
    Sum(SumSearch, Question),
}

impl Search {
    /// `question` has at least one operand.
    fn new(mut question: Question, session: &Session) -> Self {
        match question.lineage(session) {
            Lineage::Whole | Lineage::Bits => Self::Flow(FlowSearch::new(&question, session), question),
            Lineage::Control => Self::InPlace(InPlaceSearch::new(&question), question.operands.remove(0)),
            Lineage::Sum => {
                Self::Sum(SumSearch::new(question.operands.remove(0), question.moment, session), question)
            }
        }
    }
}

impl Explain {
    pub(in crate::debugger) fn new(subject: Subject, levels: usize, session: &mut Session) -> Self {
        let first_depth = usize::from(matches!(subject, Subject::Operands(_)));
        Self {
            copy: session.history.start(),
            depths: first_depth..first_depth + levels,
            nodes: Vec::new(),
            underived: Vec::new(),
            search: Some(Search::Subject(SubjectSearch::new(subject, session))),
            parent: None,
        }
    }

    /// Traces values to their origins, replays the steps there, and then does the same for the operands of those steps.
    pub(in crate::debugger) fn build_tree(
        &mut self,
        session: &mut Session,
    ) -> WorkResult<Vec<ExplanationNode>> {
        if self.search.is_some() {
            finished!(self.run_search(session));
        } else if let Some((index, homes)) = self.underived.last() {
            let node = &mut self.nodes[*index];
            finished!(reach(session, &mut self.copy, node.origin.step - 1));
            let (step, _) = session
                .history
                .step_once(&mut self.copy)
                .map_err(|blocked| replay_error(&blocked, &self.copy))?;
            derive(node, &step, homes, session);
            self.underived.pop();
        } else if let Some((index, question)) = self.take_open_question() {
            self.search = Some(Search::new(question, session));
            self.parent = Some(index);
        } else {
            return Ok(Work::Done(std::mem::take(&mut self.nodes)));
        }
        Ok(Work::Unfinished)
    }

    /// Takes the operands of the first node that is to get children, and returns them with the node's index.
    fn take_open_question(&mut self) -> Option<(usize, Question)> {
        for (index, node) in self.nodes.iter_mut().enumerate() {
            if node.depth + 1 < self.depths.end
                && let Some(question) = node.operands.take()
            {
                return Some((index, question));
            }
        }
        None
    }

    /// Runs the present search to its end. Its nodes go into the tree, and any search that follows from it is started.
    fn run_search(&mut self, session: &mut Session) -> WorkResult<()> {
        let mut found = Vec::new();
        let mut next_question = None;
        match &mut self.search {
            None => {}
            Some(Search::Subject(search)) => {
                let question = finished!(search.find(session, &mut self.copy));
                if question.operands.is_empty() {
                    return Err(RequestError::Punctuation(question.moment.step));
                }
                next_question = Some(question);
            }
            Some(Search::Flow(search, question)) => {
                finished!(search.go_back(session, &mut self.copy));
                if search.origins().any(|origin| origin.is_none()) {
                    return Ok(Work::Unfinished);
                }
                for (index, operand) in question.operands.iter().enumerate() {
                    let threads = search.threads.iter().filter(|thread| thread.operand == index);
                    found.extend(nodes_of(operand, threads, session));
                }
            }
            Some(Search::InPlace(search, Operand { slot, value, .. })) => {
                let origin = finished!(search.find(session, &mut self.copy));
                let node =
                    ExplanationNode { place: Some(*slot), ..ExplanationNode::new(value.clone(), origin) };
                found.push((node, vec![(*slot, 0)]));
            }
            Some(Search::Sum(search, rest)) => {
                let nodes = finished!(search.find(session, &mut self.copy));
                found.extend(nodes.into_iter().map(|node| (node, Homes::new())));
                if !rest.operands.is_empty() {
                    next_question = Some(rest.clone());
                }
            }
        }
        self.insert(found);
        self.search = next_question.map(|question| Search::new(question, session));
        Ok(Work::Done(()))
    }

    /// Puts the nodes that a search has `found` below the parent. Without a parent they go at the end of the tree.
    fn insert(&mut self, found: Vec<(ExplanationNode, Homes)>) {
        let (first_index, depth) = match self.parent {
            Some(parent) => (parent + 1, self.nodes[parent].depth + 1),
            None => (self.nodes.len(), self.depths.start),
        };
        self.underived.clear();
        let mut nodes = Vec::new();
        for (mut node, homes) in found {
            if node.origin.maker == Maker::Instruction && !homes.is_empty() {
                self.underived.push((first_index + nodes.len(), homes));
            }
            node.depth += depth;
            nodes.push(node);
        }
        self.nodes.splice(first_index..first_index, nodes);
    }
}

/// The node for `operand`, whose `threads` have all reached their origins. If its bits have several origins, a child
/// follows for each, latest first.
fn nodes_of<'a>(
    operand: &Operand,
    threads: impl Iterator<Item = &'a Thread>,
    session: &Session,
) -> Vec<(ExplanationNode, Homes)> {
    let mut groups: BTreeMap<_, Vec<&Thread>> = BTreeMap::new();
    for thread in threads {
        let origin = thread.origin.unwrap_or(Origin::START);
        // One instruction can make several values, each in its own way. Their bits go into separate groups.
        let (home, _) = thread.place;
        let made_value = (origin.maker == Maker::Instruction).then_some((home.field, home.index));
        groups.entry((origin, made_value)).or_default().push(thread);
    }
    let mut nodes = Vec::new();
    for ((origin, _), threads) in groups.into_iter().rev() {
        nodes.push(node_of_group(operand, origin, &threads, session));
    }
    if nodes.len() > 1 {
        let mut parent = ExplanationNode::new(operand.value.clone(), nodes[0].0.origin);
        parent.bits = Some(BitGroup { mask: operand.bits, homes: Vec::new() });
        for (child, _) in &mut nodes {
            child.depth = 1;
        }
        nodes.insert(0, (parent, Homes::new()));
    }
    nodes[0].0.place = Some(operand.slot);
    nodes
}

/// The node for those `threads` of `operand` that share an `origin`.
fn node_of_group(
    operand: &Operand,
    origin: Origin,
    threads: &[&Thread],
    session: &Session,
) -> (ExplanationNode, Homes) {
    let mut node = ExplanationNode::new(operand.value.clone(), origin);
    node.has_read_input =
        matches!(origin.maker, Maker::Change(index) if session.changes()[index].may_use_input);
    let homes: Homes = threads.iter().map(|thread| thread.place).collect();
    if lineage(session, operand.slot) == Lineage::Bits {
        let mask = threads.iter().map(|thread| 1 << thread.bit).sum();
        node.bits = Some(BitGroup { mask, homes: homes.clone() });
    } else {
        let thread = threads[0];
        let ends = [thread.place.0.field, operand.slot.field];
        let has_passed = |field: &usize| thread.fields >> field & 1 == 1 && !ends.contains(field);
        node.via = (0..u32::BITS as usize).filter(has_passed).collect();
    }
    (node, homes)
}

/// Fills in how `step` computed the value of `node`, which it wrote to `homes`.
fn derive(node: &mut ExplanationNode, step: &Step, homes: &[(Slot, u8)], session: &Session) {
    node.address = Some(step.address);
    node.derivation = step.executable.derive(step, homes[0].0);
    node.has_read_input = step.events.contains(Events::INPUT);
    // Each bit of a result depends on the same bit of each operand.
    let bits =
        if node.bits.is_some() { homes.iter().fold(0, |mask, (_, bit)| mask | 1 << bit) } else { u8::MAX };
    let mut operands = Vec::new();
    for &slot in &node.derivation.operands {
        if let Some(value) = step.effects.operand(slot) {
            operands.push(Operand { slot, value: value.clone(), bits });
        }
    }
    if !operands.is_empty() {
        node.operands = Some(Question { moment: Moment::at(step.number - 1, session), operands });
    }
}

impl Job for Explain {
    fn work(&mut self, session: &mut Session) -> WorkResult<Outcome> {
        respond(Response::Explained(finished!(self.build_tree(session))))
    }

    fn progress(&self, session: &Session) -> Progress {
        match &self.search {
            Some(Search::Subject(search)) => search.progress(session),
            Some(Search::Flow(search, _)) => search.progress(),
            Some(Search::InPlace(search, _)) => search.progress(session),
            Some(Search::Sum(search, _)) => search.progress(&self.copy),
            None => Progress::seeking(
                self.underived.last().map_or(0, |(index, _)| self.nodes[*index].origin.step),
            ),
        }
    }

    fn is_question(&self) -> bool {
        true
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        if let Some(Search::Subject(search)) = &self.search {
            search.error_without_input().map(Err)
        } else {
            None
        }
    }
}
