//! How a value was computed, as a tree.

use std::collections::BTreeMap;
use std::ops::Range;

use super::flow::{FlowSearch, Thread};
use super::in_place::InPlaceSearch;
use super::subject::SubjectSearch;
use super::sum::SumSearch;
use super::{Maker, Moment, Operand, Origin, Question, Subject, lineage};
use crate::debugger::job::{Flow, Job, Progress, Sliced, reach};
use crate::debugger::{RequestError, Response, Session};
use crate::machine::{Address, Derivation, Events, Int, Lineage, Slot, Snapshot, Step};

/// A value, or some of its bits, with what made it. A tree is a list of them, each before its children.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub depth: usize,
    pub value: Int,
    /// Where the value was when it was asked about or used.
    pub place: Option<Slot>,
    pub bits: Option<BitGroup>,
    /// Of a value with several, the latest.
    pub origin: Origin,
    pub address: Option<Address>,
    pub derivation: Derivation,
    /// The other fields that it has passed through since.
    pub via: Vec<usize>,
    /// It is all that one instruction has added to a sum, and its step is the last at which that did.
    pub is_term: bool,
    /// Whether what made it read input. For code that a change ran, whether any had been read by then.
    pub has_read_input: bool,
    /// What it was made of, while that is not in the tree.
    pub operands: Option<Question>,
}

#[derive(Clone, Debug)]
pub(crate) struct BitGroup {
    pub mask: u8,
    /// Where each began, from the highest down. It is empty for bits of several origins, whose groups are its children.
    pub homes: Vec<(Slot, u8)>,
}

impl Node {
    pub(super) fn new(value: Int, origin: Origin) -> Self {
        let (derivation, via) = Default::default();
        Self {
            depth: 0,
            value,
            place: None,
            bits: None,
            origin,
            address: None,
            derivation,
            via,
            is_term: false,
            has_read_input: false,
            operands: None,
        }
    }
}

pub(in crate::debugger) struct Explain {
    copy: Snapshot,
    /// Those of the nodes to find. Operands that are asked about by themselves are at depth 1.
    depths: Range<usize>,
    nodes: Vec<Node>,
    /// For each node whose step is yet to be replayed, where it made which bits.
    underived: Vec<(usize, Vec<(Slot, u8)>)>,
    /// What is being traced, and the node that it is for.
    search: Option<(Search, Option<usize>)>,
}

enum Search {
    Subject(SubjectSearch),
    Flow(FlowSearch, Question),
    InPlace(InPlaceSearch, Operand),
    /// With the values that wait for their turn.
    Sum(SumSearch, Question),
}

impl Search {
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
        let search = Some((Search::Subject(SubjectSearch::new(subject, session)), None));
        Self {
            copy: session.history.restore(|_| false),
            depths: first_depth..first_depth + levels,
            nodes: Vec::new(),
            underived: Vec::new(),
            search,
        }
    }

    fn go_on_searching(&mut self, session: &mut Session) -> Sliced<()> {
        let Some((search, parent)) = &mut self.search else { return Ok(()) };
        let (found, rest): (Vec<_>, _) = match search {
            Search::Subject(search) => match search.find(session, &mut self.copy)? {
                question if question.operands.is_empty() => {
                    return Err(Flow::failed(RequestError::Punctuation(question.moment.step)));
                }
                question => (Vec::new(), Some(question)),
            },
            Search::Flow(search, question) => {
                search.work(session, &mut self.copy)?;
                search.origins().try_for_each(|origin| origin.map(drop).ok_or(Flow::Busy))?;
                let nodes = |(index, operand)| {
                    nodes_of(operand, search.threads.iter().filter(|thread| thread.operand == index), session)
                };
                (question.operands.iter().enumerate().flat_map(nodes).collect(), None)
            }
            Search::InPlace(search, Operand { slot, value, .. }) => {
                let node = Node {
                    place: Some(*slot),
                    ..Node::new(value.clone(), search.find(session, &mut self.copy)?)
                };
                (vec![(node, vec![(*slot, 0)])], None)
            }
            Search::Sum(search, rest) => {
                let nodes = search.find(session, &mut self.copy)?.into_iter().map(|node| (node, Vec::new()));
                (nodes.collect(), Some(rest.clone()).filter(|rest| !rest.operands.is_empty()))
            }
        };
        let parent = *parent;
        self.insert(parent, found);
        self.search = rest.map(|question| (Search::new(question, session), parent));
        Err(Flow::Busy)
    }

    fn insert(&mut self, parent: Option<usize>, found: Vec<(Node, Vec<(Slot, u8)>)>) {
        let (start, depth) = parent.map_or((self.nodes.len(), self.depths.start), |parent| {
            (parent + 1, self.nodes[parent].depth + 1)
        });
        let (nodes, homes): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        self.nodes
            .splice(start..start, nodes.into_iter().map(|node| Node { depth: node.depth + depth, ..node }));
        let is_from_a_step = |(index, homes): &(usize, Vec<_>)| {
            self.nodes[*index].origin.maker == Maker::Instruction && !homes.is_empty()
        };
        self.underived = (start..).zip(homes).filter(is_from_a_step).collect();
    }
}

/// A node for the operand, and one for each origin if its bits have several. Each has the places where it was made.
fn nodes_of<'a>(
    operand: &Operand,
    threads: impl Iterator<Item = &'a Thread>,
    session: &Session,
) -> Vec<(Node, Vec<(Slot, u8)>)> {
    let mut groups: BTreeMap<_, Vec<&Thread>> = BTreeMap::new();
    for thread in threads {
        // One step can make several values, each in its own way.
        let (origin, (home, _)) = (thread.origin.unwrap_or(Origin::START), thread.place);
        let value = (origin.maker == Maker::Instruction).then_some((home.field, home.index));
        groups.entry((origin, value)).or_default().push(thread);
    }
    let node = |((origin, _), threads): ((Origin, _), Vec<&Thread>)| {
        let mut node = Node::new(operand.value.clone(), origin);
        node.has_read_input =
            matches!(origin.maker, Maker::Change(index) if session.changes()[index].may_use_input);
        let homes: Vec<_> = threads.iter().map(|thread| thread.place).collect();
        if lineage(session, operand.slot) == Lineage::Bits {
            node.bits = Some(BitGroup {
                mask: threads.iter().map(|thread| 1 << thread.bit).sum(),
                homes: homes.clone(),
            });
        } else {
            let fields = threads[0].fields & !(1 << operand.slot.field | 1 << homes[0].0.field);
            node.via = (0..u32::BITS as usize).filter(|field| fields >> field & 1 == 1).collect();
        }
        (node, homes)
    };
    let mut nodes: Vec<_> = groups.into_iter().rev().map(node).collect();
    if let [(latest, _), _, ..] = &nodes[..] {
        let bits = Some(BitGroup { mask: operand.bits, homes: Vec::new() });
        let whole = Node { bits, ..Node::new(operand.value.clone(), latest.origin) };
        nodes.iter_mut().for_each(|(node, _)| node.depth = 1);
        nodes.insert(0, (whole, Vec::new()));
    }
    nodes[0].0.place = Some(operand.slot);
    nodes
}

/// Fills in how `step` made a value, or the bits of it at `homes`.
fn derive(node: &mut Node, step: &Step, homes: &[(Slot, u8)], session: &Session) {
    (node.address, node.derivation) = (Some(step.address), step.executable.derive(step, homes[0].0));
    node.has_read_input = step.events.contains(Events::INPUT);
    // Bits are made of the same bits of their operands.
    let bits =
        if node.bits.is_some() { homes.iter().fold(0, |mask, (_, bit)| mask | 1 << bit) } else { u8::MAX };
    let operand = |&slot: &Slot| Some(Operand { slot, value: step.effects.operand(slot)?.clone(), bits });
    let operands: Vec<_> = node.derivation.operands.iter().filter_map(operand).collect();
    node.operands =
        (!operands.is_empty()).then(|| Question { moment: Moment::at(step.number - 1, session), operands });
}

impl Job for Explain {
    fn work(&mut self, session: &mut Session) -> Sliced<Response> {
        self.go_on_searching(session)?;
        if let Some((index, homes)) = self.underived.last() {
            let node = &mut self.nodes[*index];
            reach(session, &mut self.copy, node.origin.step - 1)?;
            let (step, _) = session
                .history
                .step_once(&mut self.copy)
                .map_err(|blocked| Flow::blocked(&blocked, &self.copy))?;
            derive(node, &step, homes, session);
            self.underived.pop();
            return Err(Flow::Busy);
        }
        let mut open = self.nodes.iter_mut().enumerate().filter(|(_, node)| node.depth + 1 < self.depths.end);
        let Some((index, question)) = open.find_map(|(index, node)| Some((index, node.operands.take()?)))
        else {
            return Ok(Response::Explained(std::mem::take(&mut self.nodes)));
        };
        self.search = Some((Search::new(question, session), Some(index)));
        Err(Flow::Busy)
    }

    fn progress(&self, session: &Session) -> Progress {
        match self.search.as_ref().map(|(search, _)| search) {
            Some(Search::Subject(search)) => search.progress(session),
            Some(Search::Flow(search, _)) => search.progress(),
            Some(Search::InPlace(search, _)) => search.progress(session),
            Some(Search::Sum(search, _)) => search.progress(&self.copy),
            None => Progress::seeking(
                self.underived.last().map_or(0, |(index, _)| self.nodes[*index].origin.step),
            ),
        }
    }

    fn answer_without_input(&mut self, _session: &mut Session) -> Option<Result<Response, RequestError>> {
        if let Some((Search::Subject(search), _)) = &self.search {
            search.error_without_input().map(Err)
        } else {
            None
        }
    }
}
