//! The tree of `why` in words.

use unicode_width::UnicodeWidthStr;

use super::value::Notation;
use super::wording;
use crate::debugger::{BitGroup, Maker, Node, Session};
use crate::machine::{DynMachine, Sample, Shape, Slot};
use crate::source::{shorten, visible};

/// The columns of one node's line.
pub(crate) struct NodeLine {
    /// The lines that join it to its parent.
    pub branches: String,
    pub value: String,
    /// How it was computed, or where its bits began.
    pub formula: String,
    pub step: String,
    pub note: String,
}

pub(crate) fn lines(nodes: &[Node], session: &Session) -> Vec<NodeLine> {
    // Going up from the last line, whether each level has a node further down that is still to be joined.
    let mut continues: Vec<bool> = Vec::new();
    let roots = nodes.iter().filter(|node| node.depth == 0).count();
    let line = |node: &Node| {
        continues.resize(node.depth + 1, false);
        let above = (1..node.depth).map(|level| if continues[level] { "│ " } else { "  " });
        let own = (node.depth > 0).then(|| if continues[node.depth] { "├ " } else { "└ " });
        let branches = above.chain(own).collect();
        continues[node.depth] = true;
        let (value, formula) =
            (value(node, node.depth == 0 && roots > 1, session.machine()), formula(node, session.machine()));
        NodeLine {
            branches,
            value,
            formula,
            step: format!("step {}", node.origin.step),
            note: note(node, session),
        }
    };
    let mut lines: Vec<_> = nodes.iter().rev().map(line).collect();
    lines.reverse();
    lines
}

pub(super) fn text(nodes: &[Node], session: &Session) -> String {
    let lines = lines(nodes, session);
    let left = |line: &NodeLine| format!("{}{}{}", line.branches, line.value, line.formula);
    let width = lines.iter().map(|line| left(line).width()).filter(|&width| width <= 60).max().unwrap_or(0);
    let step_width = lines.iter().map(|line| line.step.len()).max().unwrap_or(0);
    let row = |line: &NodeLine| {
        format!("{:width$}   {:step_width$}  {}", left(line), line.step, line.note).trim_end().to_owned()
    };
    lines.iter().map(row).collect::<Vec<_>>().join("\n")
}

/// An item of a stack has no name that lasts, so it is given one only among others that were asked about.
fn value(node: &Node, is_one_of_many: bool, machine: &dyn DynMachine) -> String {
    let place = node.place.filter(|slot| is_one_of_many || !machine.is_growable(slot.field));
    let name = place.map(|slot| machine.name_of(slot) + ": ").unwrap_or_default();
    let shape = place
        .map(|slot| machine.names()[slot.field].shape)
        .filter(|shape| shape.is_scalar())
        .unwrap_or(Shape::Number);
    match &node.bits {
        Some(BitGroup { mask, .. }) if *mask != u8::MAX => name + &bit_pattern(node, *mask),
        _ => name + &Notation::LINE.sample(&Sample::Number(node.value.clone()), shape),
    }
}

/// The byte in binary, with a dot for each bit that is not meant.
fn bit_pattern(node: &Node, mask: u8) -> String {
    let byte = node.value.to::<u8>().unwrap_or(0);
    (0..8)
        .rev()
        .map(|bit| if mask >> bit & 1 == 0 { '·' } else { char::from(b'0' + (byte >> bit & 1)) })
        .collect()
}

fn formula(node: &Node, machine: &dyn DynMachine) -> String {
    let formula = node.derivation.formula.as_ref().map(|formula| format!(" = {formula}")).unwrap_or_default();
    let Some(BitGroup { mask, homes }) = &node.bits else { return formula };
    let bits = (0..8).rev().filter(|bit| mask >> bit & 1 == 1);
    match node.place {
        _ if homes.is_empty() && *mask == u8::MAX => format!(" = {}", bit_pattern(node, *mask)),
        Some(place) if bits.map(|bit| (place, bit)).eq(homes.iter().copied()) || homes.is_empty() => formula,
        _ => format!(" from {}{formula}", describe_homes(homes, machine)),
    }
}

/// `data.B bits 6 0, bits.U bit 3`.
fn describe_homes(homes: &[(Slot, u8)], machine: &dyn DynMachine) -> String {
    let mut slots: Vec<Slot> = Vec::new();
    homes.iter().for_each(|(slot, _)| slots.extend((!slots.contains(slot)).then_some(slot)));
    let describe = |slot: Slot| {
        let bits: Vec<_> = homes.iter().filter(|(home, _)| *home == slot).map(|(_, bit)| *bit).collect();
        let list: String = bits.iter().map(|bit| format!(" {bit}")).collect();
        let bits = match bits.len() {
            1 => format!(" bit{list}"),
            _ if bits.into_iter().eq((0..8).rev()) => String::new(),
            _ => format!(" bits{list}"),
        };
        let is_elsewhere = slot.bank != machine.slot(slot.field, slot.index).bank;
        let depth = if is_elsewhere { format!(" at depth {}", slot.bank) } else { String::new() };
        format!("{}{bits}{depth}", machine.name_of(slot))
    };
    slots.into_iter().map(describe).collect::<Vec<_>>().join(", ")
}

fn note(node: &Node, session: &Session) -> String {
    let machine = session.machine();
    let maker = match node.origin.maker {
        _ if node.bits.as_ref().is_some_and(|bits| bits.homes.is_empty()) => {
            Some("the latest of its bits".into())
        }
        Maker::Start => Some("from the start".into()),
        Maker::Change(index) => session
            .changes()
            .get(index)
            .map(|change| format!("by `{}`", shorten(&wording::edit(&change.edit, machine), 40))),
        Maker::Instruction => {
            node.address.and_then(|address| machine.map().position(address)).map(|at| at.to_string())
        }
    };
    let term =
        node.address.filter(|_| node.is_term).map(|address| format!("the last firing of #{}", address.0));
    let name = |&field: &usize| {
        format!("{}{}", if machine.is_growable(field) { "the " } else { "" }, machine.names()[field].text)
    };
    let via = (!node.via.is_empty())
        .then(|| format!("then via {}", node.via.iter().map(name).collect::<Vec<_>>().join(" and ")));
    let parts: Vec<_> = [maker, term, node.derivation.remark.clone(), via].into_iter().flatten().collect();
    visible(&parts.join(", ")).into_owned()
}
