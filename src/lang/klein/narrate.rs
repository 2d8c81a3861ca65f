//! Klein's steps in plain words, and the way that each took.

use super::grid::PADDING;
use super::machine::STRING;
use super::{Code, DIR, DOORS, EDGE, Heading, Pointer, SCOPE, STACK};
use crate::machine::{Derivation, Effect, Int, Slot, Step, with_character};

/// A move of the pointer by one cell.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub from: Pointer,
    pub to: Pointer,
    pub crosses_edge: bool,
    /// For `from` and for `to`, whether it is a cell that is jumped over.
    pub is_skipping: [bool; 2],
}

impl Hop {
    /// For a crossing: where it leaves and where it comes back, each with its edge.
    pub(crate) fn ends(self) -> [(Pointer, Heading); 2] {
        [(self.from, self.from.heading), (self.to, self.to.heading.opposite())]
    }
}

impl Pointer {
    /// The row or the column in which it meets an edge, such as `row 2`.
    pub(crate) fn place_on_edge(self) -> String {
        format!("{} {}", if self.heading.is_horizontal() { "row" } else { "column" }, self.along_edge() + 1)
    }
}

impl Code {
    /// One hop for most steps, two for a jump, and none for `@`.
    pub(crate) fn hops(&self, step: &Step) -> Vec<Hop> {
        let (Some([_, heading]), Some(_)) = (headings(step), step.next) else { return Vec::new() };
        let (row, column) = Pointer::cell_of(step.address);
        self.hops_from(Pointer { row, column, heading }, step.effects.has_branched()).collect()
    }

    pub(super) fn hops_from(&self, from: Pointer, is_jump: bool) -> impl Iterator<Item = Hop> {
        let hop = |from, is_skipping| {
            let (to, crosses_edge) = self.routes.surface.advance(from);
            Hop { from, to, crosses_edge, is_skipping }
        };
        let first = hop(from, [false, is_jump]);
        [first].into_iter().chain(is_jump.then(|| hop(first.to, [true, false])))
    }
}

/// The pointer's heading as it came to its cell, and as it left.
fn headings(step: &Step) -> Option<[Heading; 2]> {
    let write = step.effects.writes_to(DIR).next()?;
    let heading = |value: &Int| Heading::ALL.get(value.to::<usize>()?).copied();
    Some([heading(write.old.as_ref()?)?, heading(&write.new)?])
}

pub(super) fn step(code: &Code, step: &Step) -> String {
    let crossing = |Hop { from, to, .. }: Hop| {
        let (out, back) = (from.heading.name(), to.heading.opposite().name());
        let flipped = if code.routes.surface.is_flipped(from.heading) { " (flipped)" } else { "" };
        let [leaves, enters] = [from, to].map(Pointer::place_on_edge);
        format!("glued edges: out {out} at {leaves}, in {back} at {enters}{flipped}")
    };
    let crossings = code.hops(step).into_iter().filter(|hop| hop.crosses_edge).map(crossing);
    let parts: Vec<_> = action(code, step).into_iter().chain(crossings).collect();
    idle(code, step, 1).unwrap_or_else(|| parts.join("; "))
}

pub(super) fn idle(code: &Code, step: &Step, count: usize) -> Option<String> {
    let is_idle = !step.events.contains(EDGE) && action(code, step).is_none();
    let [_, heading] = headings(step).filter(|_| is_idle)?.map(Heading::name);
    Some(match count {
        1 => format!("this cell does nothing: go on {heading}"),
        _ => format!("{count} cells that do nothing: go on {heading}"),
    })
}

pub(super) fn derivation(code: &Code, step: &Step, slot: Slot) -> Derivation {
    if ![STACK, SCOPE].contains(&slot.field) {
        return Derivation::remark(self::step(code, step));
    }
    let (effects, (row, column)) = (&step.effects, Pointer::cell_of(step.address));
    let cell = code.routes.grid.written(row, column).map_or(PADDING, |(_, byte)| byte);
    let mut operands: Vec<_> = effects.operands().collect();
    operands.reverse();
    let slots = operands.iter().flatten().map(|(slot, _)| *slot);
    let texts: Vec<_> =
        operands.iter().map(|it| it.map_or("0".into(), |(_, value)| value.abridged(24))).collect();
    let empty = [(STACK, "stack"), (SCOPE, "scope")]
        .into_iter()
        .find(|(it, _)| effects.0.contains(&Effect::Underflow(*it)));
    let taken = |what: &str| empty.map(|(_, name)| format!("{what} from the empty {name}"));
    match (cell, &texts[..]) {
        (b'+' | b'*', [left, right]) => Derivation {
            remark: taken("a 0"),
            ..Derivation::formula(format!("{left} {} {right}", char::from(cell)), slots)
        },
        (b'-', [value]) => {
            Derivation { remark: taken("a 0"), ..Derivation::formula(format!("-({value})"), slots) }
        }
        (_, []) if is_in_string(step) => Derivation::remark("a character of a string"),
        _ => Derivation { remark: taken("taken"), ..Derivation::default() },
    }
}

fn is_in_string(step: &Step) -> bool {
    step.effects.writes_to(STRING).any(|write| write.old == Some(Int::ONE))
}

fn action(code: &Code, step: &Step) -> Option<String> {
    let (effects, (row, column)) = (&step.effects, Pointer::cell_of(step.address));
    let cell = code.routes.grid.written(row, column).map_or(PADDING, |(_, byte)| byte);
    let short = |value: &Int| value.abridged(24);
    let operand =
        |index| effects.operands().nth(index).flatten().map_or("0".into(), |(_, value)| short(value));
    let pushed = effects.writes().find(|write| [STACK, SCOPE].contains(&write.slot.field));
    let result = pushed.map(|write| short(&write.new)).unwrap_or_default();
    let is_in_string = is_in_string(step);
    let [arrival, departure] = headings(step)?.map(Heading::name);

    let action = match cell {
        b'"' if is_in_string => "end the string".into(),
        _ if is_in_string => format!("in a string: push this cell's byte, {}", with_character(&pushed?.new)),
        b'"' => "start a string".into(),
        b'[' | b']' if let Some(door) = effects.writes_to(DOORS).next() => {
            let [old, new] = [door.old.as_ref()?, &door.new].map(|byte| byte.to::<u8>().map(char::from));
            format!("door {} sends it {departure}, and swings to {}", old?, new?)
        }
        b'[' | b']' | b'|' if arrival == departure => format!("no effect when heading {arrival}"),
        b'\\' | b'/' | b'|' => format!("mirror: {arrival} → {departure}"),
        b'>' | b'<' if arrival == departure => format!("keep heading {departure}"),
        b'>' | b'<' => format!("arrow: {arrival} → {departure}"),
        b'!' => "skip the next cell".into(),
        b'?' if effects.has_branched() => {
            format!("pop the top: {}, not 0, so skip the next cell", operand(0))
        }
        b'?' => "pop the top: 0, so do not skip the next cell".into(),
        b'0'..=b'9' => format!("push {result}"),
        b':' => format!("copy the top: push {result}"),
        b'+' | b'*' => format!("pop two, push {} {} {} = {result}", operand(1), char::from(cell), operand(0)),
        b'-' => format!("negate the top: {} → {result}", operand(0)),
        b'$' => format!("swap the top two, {} and {}", operand(1), operand(0)),
        b'(' => format!("move {result} from the stack to the scope"),
        b')' if effects.operands().any(|operand| operand.is_none()) => {
            return Some("the scope is empty: take 0".into());
        }
        b')' => format!("move {result} from the scope to the stack"),
        b'@' => format!("print the stack, {}, and halt", step.printed),
        _ => return None,
    };
    Some(match effects.operands().position(|operand| operand.is_none()) {
        Some(0) => format!("the stack is empty: take 0; {action}"),
        Some(_) => format!("the stack runs out: take 0; {action}"),
        None => action,
    })
}
