//! Klein's steps in plain words, and the path that the pointer took in each.

use super::fields::STRING;
use super::{Code, DIR, DOORS, EDGE, Heading, Pointer, SCOPE, STACK};
use crate::machine::{Derivation, Effect, Int, Slot, Step, with_character};

/// The width to which a number is abridged.
const NUMBER_WIDTH: usize = 24;

/// A move of the pointer by one cell.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub from: Pointer,
    pub to: Pointer,
    pub crosses_edge: bool,
    /// Whether the pointer jumps over the cell `from` (index 0), and over the cell `to` (index 1).
    pub is_skipping: [bool; 2],
}

impl Hop {
    /// For a hop across an edge, returns the pointer with the edge that it leaves by, and then the pointer with
    /// the edge that it comes back in by.
    pub(crate) fn ends(self) -> [(Pointer, Heading); 2] {
        [(self.from, self.from.heading), (self.to, self.to.heading.opposite())]
    }
}

impl Pointer {
    /// Names the row or the column in which the pointer meets an edge, such as `row 2`.
    pub(crate) fn place_on_edge(self) -> String {
        format!("{} {}", if self.heading.is_horizontal() { "row" } else { "column" }, self.along_edge() + 1)
    }
}

impl Code {
    /// Returns the moves that the pointer made in `step`: usually one, two for a jump, and none for `@`.
    pub(crate) fn hops(&self, step: &Step) -> Vec<Hop> {
        if step.next.is_none() {
            return Vec::new();
        }
        let Some(headings) = Headings::of(step) else { return Vec::new() };
        let (row, column) = Pointer::cell_of(step.address);
        let from = Pointer { row, column, heading: headings.departure };
        self.hops_from(from, step.effects.has_branched()).collect()
    }

    /// Returns the moves of a pointer that leaves `from`: two if `is_jump`, and otherwise one.
    pub(super) fn hops_from(&self, from: Pointer, is_jump: bool) -> impl Iterator<Item = Hop> {
        let hop = |from, is_skipping| {
            let (to, crosses_edge) = self.routes.surface.advance(from);
            Hop { from, to, crosses_edge, is_skipping }
        };
        let first = hop(from, [false, is_jump]);
        let second = is_jump.then(|| hop(first.to, [true, false]));
        std::iter::once(first).chain(second)
    }
}

/// The pointer's heading as it reached the cell of a step, and as it left that cell.
struct Headings {
    arrival: Heading,
    departure: Heading,
}

impl Headings {
    fn of(step: &Step) -> Option<Self> {
        let write = step.effects.writes_to(DIR).next()?;
        let heading = |value: &Int| Heading::ALL.get(value.to::<usize>()?).copied();
        Some(Self { arrival: heading(write.old.as_ref()?)?, departure: heading(&write.new)? })
    }
}

/// Describes `step`: what its cell did, and then each edge that the pointer crossed.
pub(super) fn step(code: &Code, step: &Step) -> String {
    let action = describe_action(code, step);
    if action.is_none()
        && let Some(description) = idle(code, step, 1)
    {
        return description;
    }
    let mut parts = Vec::from_iter(action);
    for hop in code.hops(step) {
        if hop.crosses_edge {
            parts.push(describe_crossing(code, hop));
        }
    }
    parts.join("; ")
}

/// Describes `count` steps like `step` as one, if `step` only moved over padding and crossed no edge.
pub(super) fn idle(code: &Code, step: &Step, count: usize) -> Option<String> {
    if step.events.contains(EDGE) || describe_action(code, step).is_some() {
        return None;
    }
    let heading = Headings::of(step)?.departure.name();
    Some(match count {
        1 => format!("padding: go {heading}"),
        _ => format!("{count} cells of padding: go {heading}"),
    })
}

fn describe_crossing(code: &Code, Hop { from, to, .. }: Hop) -> String {
    let exit = format!("{} at {}", from.heading.name(), from.place_on_edge());
    let entry = format!("{} at {}", to.heading.opposite().name(), to.place_on_edge());
    let flipped = if code.routes.surface.is_flipped(from.heading) { " (flipped)" } else { "" };
    format!("out {exit}, in {entry}{flipped}")
}

/// Describes what the cell of `step` did. Returns `None` if the cell is not an instruction.
fn describe_action(code: &Code, step: &Step) -> Option<String> {
    let cell = code.routes.grid.initial_byte(step.address);
    let action = describe_cell(cell, step)?;
    let first_missing_operand = step.effects.operands().position(|operand| operand.is_none());
    Some(match first_missing_operand {
        None => action,
        Some(_) if cell == b')' => "the scope is empty: take 0".into(),
        Some(0) => format!("the stack is empty: take 0; {action}"),
        Some(_) => format!("the stack runs out: take 0; {action}"),
    })
}

/// Describes what `cell` did in `step`, without mentioning pops from an empty stack.
fn describe_cell(cell: u8, step: &Step) -> Option<String> {
    let effects = &step.effects;
    let operand = |index| operand_text(effects.operands().nth(index).flatten());
    let pushed = effects.writes().find(|write| [STACK, SCOPE].contains(&write.slot.field));
    let result = pushed.map(|write| write.new.abridged(NUMBER_WIDTH)).unwrap_or_default();
    let headings = Headings::of(step)?;
    let arrival = headings.arrival.name();
    let departure = headings.departure.name();

    Some(match cell {
        b'"' if is_in_string(step) => "end the string".into(),
        _ if is_in_string(step) => format!("in a string: push {}", with_character(&pushed?.new)),
        b'"' => "start a string".into(),
        b'[' | b']' if let Some(door) = effects.writes_to(DOORS).next() => {
            let old = char::from(door.old.as_ref()?.to::<u8>()?);
            let new = char::from(door.new.to::<u8>()?);
            format!("door {old} sends it {departure}, and swings to {new}")
        }
        b'[' | b']' | b'|' if arrival == departure => format!("no effect when heading {arrival}"),
        b'\\' | b'/' | b'|' => format!("mirror: {arrival} → {departure}"),
        b'>' | b'<' if arrival == departure => format!("keep heading {departure}"),
        b'>' | b'<' => format!("arrow: {arrival} → {departure}"),
        b'!' => "skip the next cell".into(),
        b'?' if effects.has_branched() => format!("pop {}, not 0: skip a cell", operand(0)),
        b'?' => "pop 0: do not skip".into(),
        b'0'..=b'9' => format!("push {result}"),
        b':' => format!("copy {result}"),
        b'+' | b'*' => format!("{} {} {} = {result}", operand(1), char::from(cell), operand(0)),
        b'-' => format!("negate {} → {result}", operand(0)),
        b'$' => format!("swap {} and {}", operand(1), operand(0)),
        b'(' => format!("move {result} to the scope"),
        b')' => format!("move {result} from the scope"),
        b'@' => format!("print {} and halt", step.printed),
        _ => return None,
    })
}

/// Explains how `step` computed the value that it wrote to `slot`.
pub(super) fn derivation(code: &Code, step: &Step, slot: Slot) -> Derivation {
    if ![STACK, SCOPE].contains(&slot.field) {
        return Derivation::remark(self::step(code, step));
    }
    // A formula names the deeper operand first, but it is popped last.
    let mut operands: Vec<_> = step.effects.operands().collect();
    operands.reverse();
    let slots = operands.iter().flatten().map(|(slot, _)| *slot);
    let texts: Vec<_> = operands.iter().copied().map(operand_text).collect();
    let cell = code.routes.grid.initial_byte(step.address);
    let formula = match (cell, &texts[..]) {
        (b'+' | b'*', [left, right]) => format!("{left} {} {right}", char::from(cell)),
        (b'-', [value]) => format!("-({value})"),
        (_, []) if is_in_string(step) => return Derivation::remark("a character of a string"),
        _ => {
            let remark = empty_stack_name(step).map(|name| format!("taken from the empty {name}"));
            return Derivation { remark, ..Derivation::default() };
        }
    };
    let remark = empty_stack_name(step).map(|name| format!("a 0 from the empty {name}"));
    Derivation { remark, ..Derivation::formula(formula, slots) }
}

/// Writes the value of an operand. `None` stands for a pop from an empty stack, which yields 0.
fn operand_text(operand: Option<(Slot, &Int)>) -> String {
    operand.map_or("0".into(), |(_, value)| value.abridged(NUMBER_WIDTH))
}

/// Returns `stack` or `scope` if `step` popped that one while it was empty.
fn empty_stack_name(step: &Step) -> Option<&'static str> {
    let has_underflowed = |field| step.effects.0.contains(&Effect::Underflow(field));
    if has_underflowed(STACK) {
        Some("stack")
    } else if has_underflowed(SCOPE) {
        Some("scope")
    } else {
        None
    }
}

/// Returns whether the pointer was inside a string before `step`.
fn is_in_string(step: &Step) -> bool {
    step.effects.writes_to(STRING).any(|write| write.old == Some(Int::ONE))
}
