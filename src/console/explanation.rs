//! The answer to `why` as text: a tree that shows how a value was computed.

use unicode_width::UnicodeWidthStr;

use super::value::Notation;
use super::wording;
use crate::debugger::{BitGroup, ExplanationNode, Maker, Session};
use crate::machine::{DynMachine, Sample, Shape, Slot};
use crate::source::{shorten, visible};

/// A line whose first column is wider than this is left out of the alignment, so that it does not widen the others.
const MAX_ALIGNED_WIDTH: usize = 60;

/// The mask of a [`BitGroup`] that covers a whole byte.
const ALL_BITS: u8 = u8::MAX;

/// The parts of one node's line, from left to right.
pub(crate) struct NodeLine {
    /// The box-drawing characters that join the node to its parent.
    pub branches: String,
    pub value: String,
    /// How the value was computed, or where its bits began.
    pub formula: String,
    /// The step that made the value, as `step N`.
    pub step: String,
    /// What made the value, with any remarks.
    pub note: String,
}

impl NodeLine {
    fn first_column(&self) -> String {
        format!("{}{}{}", self.branches, self.value, self.formula)
    }
}

/// Returns one line for each of `nodes`, which list a tree with each parent before its children.
pub(crate) fn lines(nodes: &[ExplanationNode], session: &Session) -> Vec<NodeLine> {
    let machine = session.machine();
    let has_several_roots = nodes.iter().filter(|node| node.depth == 0).count() > 1;
    let to_line = |(node, branches): (&ExplanationNode, String)| {
        let is_one_of_several_roots = node.depth == 0 && has_several_roots;
        NodeLine {
            branches,
            value: value(node, is_one_of_several_roots, machine),
            formula: formula(node, machine),
            step: format!("step {}", node.origin.step),
            note: note(node, session),
        }
    };
    nodes.iter().zip(branches(nodes)).map(to_line).collect()
}

/// Returns the whole tree as text, with its columns aligned.
pub(super) fn text(nodes: &[ExplanationNode], session: &Session) -> String {
    let lines = lines(nodes, session);
    let first_widths = lines.iter().map(|line| line.first_column().width());
    let first_width = first_widths.filter(|&width| width <= MAX_ALIGNED_WIDTH).max().unwrap_or(0);
    let step_width = lines.iter().map(|line| line.step.len()).max().unwrap_or(0);

    let mut rows = Vec::new();
    for line in &lines {
        let first_column = line.first_column();
        let padding = " ".repeat(first_width.saturating_sub(first_column.width()));
        let row = format!("{first_column}{padding}   {:step_width$}  {}", line.step, line.note);
        rows.push(row.trim_end().to_owned());
    }
    rows.join("\n")
}

/// Returns, for each of `nodes`, the box-drawing characters that start its line.
fn branches(nodes: &[ExplanationNode]) -> Vec<String> {
    // A line depends on the nodes below it, so this works upward from the last one. The vector records, for each depth,
    // whether the current node or its ancestor at that depth has a sibling further down.
    let mut has_later_sibling: Vec<bool> = Vec::new();
    let mut prefixes = Vec::new();
    for node in nodes.iter().rev() {
        has_later_sibling.resize(node.depth + 1, false);
        let mut prefix = String::new();
        if node.depth > 0 {
            for &ancestor_has_sibling in &has_later_sibling[1..node.depth] {
                prefix += if ancestor_has_sibling { "│ " } else { "  " };
            }
            prefix += if has_later_sibling[node.depth] { "├ " } else { "└ " };
        }
        has_later_sibling[node.depth] = true;
        prefixes.push(prefix);
    }
    prefixes.reverse();
    prefixes
}

/// Returns the node's value, after the name of the place that held it.
///
/// An item of a stack has no lasting name. It is named only if it is one of several values that were asked about.
fn value(node: &ExplanationNode, is_one_of_several_roots: bool, machine: &dyn DynMachine) -> String {
    let mut label = String::new();
    let mut shape = Shape::Number;
    if let Some(slot) = node.place
        && (is_one_of_several_roots || !machine.is_growable(slot.field))
    {
        label = format!("{}: ", machine.name_of(slot));
        shape = wording::item_shape(machine.names()[slot.field].shape);
    }
    let value = match &node.bits {
        Some(group) if group.mask != ALL_BITS => bit_pattern(node, group.mask),
        _ => Notation::LINE.sample(&Sample::Number(node.value.clone()), shape),
    };
    label + &value
}

/// Returns the numbers of the bits of a byte, from the highest down.
fn bits_from_highest() -> impl Iterator<Item = u8> {
    (0..8).rev()
}

fn is_set(byte: u8, bit: u8) -> bool {
    (byte >> bit) & 1 == 1
}

/// Writes the node's value as a byte in binary, with a dot for each bit that is not in `mask`.
fn bit_pattern(node: &ExplanationNode, mask: u8) -> String {
    let byte = node.value.to::<u8>().unwrap_or(0);
    let symbol = |bit| {
        if !is_set(mask, bit) {
            '·'
        } else if is_set(byte, bit) {
            '1'
        } else {
            '0'
        }
    };
    bits_from_highest().map(symbol).collect()
}

/// Returns the text that follows the node's value: where its bits began if they have moved, and how it was computed.
fn formula(node: &ExplanationNode, machine: &dyn DynMachine) -> String {
    let computation = match &node.derivation.formula {
        Some(formula) => format!(" = {formula}"),
        None => String::new(),
    };
    let Some(group) = &node.bits else { return computation };
    if has_several_origins(group) && group.mask == ALL_BITS {
        // The children show groups of the byte's bits, so the byte is shown in binary for comparison.
        return format!(" = {}", bit_pattern(node, group.mask));
    }
    if let Some(place) = node.place
        && (has_several_origins(group) || began_in_place(group, place))
    {
        return computation;
    }
    format!(" from {}{computation}", describe_homes(&group.homes, machine))
}

/// Returns whether the bits of `group` have different origins. The node then has a child for each origin.
fn has_several_origins(group: &BitGroup) -> bool {
    group.homes.is_empty()
}

/// Returns whether each bit of `group` began at the position in `place` that it has now.
fn began_in_place(group: &BitGroup, place: Slot) -> bool {
    let bits = bits_from_highest().filter(|&bit| is_set(group.mask, bit));
    bits.map(|bit| (place, bit)).eq(group.homes.iter().copied())
}

/// Describes where some bits began, as in `data.B bits 6 0, bits.U bit 3`. Each of `homes` is a slot and the number
/// of a bit in it.
fn describe_homes(homes: &[(Slot, u8)], machine: &dyn DynMachine) -> String {
    let mut described_slots = Vec::new();
    let mut descriptions = Vec::new();
    for &(slot, _) in homes {
        if described_slots.contains(&slot) {
            continue;
        }
        described_slots.push(slot);
        let bits: Vec<_> = homes.iter().filter(|(home, _)| *home == slot).map(|&(_, bit)| bit).collect();
        descriptions.push(describe_bits_of_slot(slot, &bits, machine));
    }
    descriptions.join(", ")
}

/// Names `slot` and some `bits` of it. The bits are not listed if they are the whole byte in its usual order.
fn describe_bits_of_slot(slot: Slot, bits: &[u8], machine: &dyn DynMachine) -> String {
    let mut text = machine.name_of(slot);
    let is_whole_byte = bits.iter().copied().eq(bits_from_highest());
    if !is_whole_byte {
        text += if bits.len() == 1 { " bit" } else { " bits" };
        for bit in bits {
            text += &format!(" {bit}");
        }
    }
    // In CUBE, a name stands for a cell of the cube at the present depth. A slot's bank is its depth.
    let present_depth = machine.slot(slot.field, slot.index).bank;
    if slot.bank != present_depth {
        text += &format!(" at depth {}", slot.bank);
    }
    text
}

/// Returns the last column of the node's line: what made the value, and which fields it has passed through since.
fn note(node: &ExplanationNode, session: &Session) -> String {
    let mut parts = Vec::new();
    if let Some(maker) = describe_maker(node, session) {
        parts.push(maker);
    }
    if node.is_term
        && let Some(address) = node.address
    {
        parts.push(format!("the last firing of #{}", address.0));
    }
    if let Some(remark) = &node.derivation.remark {
        parts.push(remark.clone());
    }
    if !node.via.is_empty() {
        let fields: Vec<_> = node.via.iter().map(|&field| field_in_prose(field, session.machine())).collect();
        parts.push(format!("then via {}", fields.join(" and ")));
    }
    visible(&parts.join(", ")).into_owned()
}

/// Describes what made the node's value: the start of the run, a change by the user, or an instruction.
fn describe_maker(node: &ExplanationNode, session: &Session) -> Option<String> {
    if node.bits.as_ref().is_some_and(has_several_origins) {
        return Some("the latest of its bits".into());
    }
    match node.origin.maker {
        Maker::Start => Some("from the start".into()),
        Maker::Change(index) => {
            let change = session.changes().get(index)?;
            let command = wording::edit(&change.edit, session.machine());
            Some(format!("by `{}`", shorten(&command, wording::INLINE_LIMIT)))
        }
        Maker::Instruction => {
            let position = session.machine().map().position(node.address?)?;
            Some(position.to_string())
        }
    }
}

/// Returns the name of `field`, with an article if it is a stack.
fn field_in_prose(field: usize, machine: &dyn DynMachine) -> String {
    let name = machine.names()[field].text;
    if machine.is_growable(field) { format!("the {name}") } else { name.into() }
}
