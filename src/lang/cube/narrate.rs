//! CUBE's steps in plain words.

use super::code::Side;
use super::geometry::FaceTurn;
use super::{Cell, DEPTH, Face, Op, Twist};
use crate::machine::{Derivation, Int, Slot, Step, Write};

/// The faces on which `X` computes something, each with the name of its logic gate.
const GATES: [(Face, &str); 3] = [(Face::B, "NOT"), (Face::L, "OR"), (Face::R, "AND")];

/// Describes `step`, which ran `op`.
pub(super) fn step(op: Op, step: &Step) -> String {
    let effects = &step.effects;
    let operand =
        |index| effects.operands().nth(index).flatten().map_or(Int::ZERO, |(_, value)| value.clone());
    let first_write = effects.writes().next();
    let result = first_write.map_or(Int::ZERO, |write| write.new.clone());
    let change = first_write.map(old_and_new).unwrap_or_default();
    match op {
        Op::Twist(twist) => format!("turn {}: {}", turned_faces(twist), ring_changes(step)),
        Op::Load(face) => format!("data to {}: {}", selected_rings(face), ring_changes(step)),
        Op::Save(face) => format!("{} to data: {}", selected_rings(face), data_changes(step)),
        Op::Execute(_) => describe_execute(step),
        Op::Clear(face) => describe_clear(face, step),
        Op::Input => format!("read a character: data U {change}"),
        // With `--numeric`, the printed text is the value itself.
        Op::Print if step.printed.trim_matches(['"', ' ']) == operand(0).to_string() => {
            format!("print data D: {}", operand(0))
        }
        Op::Print => format!("print data D: {} as {}", operand(0), step.printed),
        Op::SetCore => format!("core = data U: {change}"),
        Op::AddToCore => format!("core = {} + data U {} = {result}", operand(0), operand(1)),
        Op::SubtractFromCore => format!("core = {} - data U {} = {result}", operand(0), operand(1)),
        Op::Increment => format!("core + 1: {change}"),
        Op::Decrement => format!("core - 1: {change}"),
        Op::Open { .. } if effects.has_branched() => "core is 0: skip the loop".into(),
        Op::Open { .. } => format!("core is {}, not 0: enter the loop", operand(0)),
        Op::Close { .. } if effects.has_branched() => format!("core is {}, not 0: repeat", operand(0)),
        Op::Close { .. } => "core is 0: leave the loop".into(),
        Op::Enter(Side::Inner) => format!("go to the inner cube: depth {change}"),
        Op::Enter(Side::Outer) => format!("go to the outer cube: depth {change}"),
        Op::Send(_) => format!("copy the data to depth {}: {}", written_depth(step), data_changes(step)),
    }
}

/// Names the faces that `twist` turns, such as `right ↻ and left ↺`.
fn turned_faces(twist: Twist) -> String {
    let describe = |turn: FaceTurn| {
        let arrow = if turn.is_clockwise { '↻' } else { '↺' };
        format!("{} {arrow}", turn.face.long_name())
    };
    twist.face_turns().into_iter().map(describe).collect::<Vec<_>>().join(" and ")
}

/// Names the ring of `face`, or all the rings for `None`.
fn selected_rings(face: Option<Face>) -> String {
    match face {
        Some(face) => format!("ring {}", face.name()),
        None => "rings".into(),
    }
}

fn describe_execute(step: &Step) -> String {
    let computation = |face: Face| {
        let result = &write_to(step, Cell::Data(face))?.new;
        let formula = gate_derivation(step, face, written_depth(step))?.formula?;
        Some(format!("{} = {formula} = {result}", face.name()))
    };
    let computations: Vec<_> = GATES.into_iter().filter_map(|(face, _)| computation(face)).collect();
    if computations.is_empty() { "this face computes nothing".into() } else { computations.join(", ") }
}

fn describe_clear(face: Option<Face>, step: &Step) -> String {
    let cleared = match face {
        Some(face) => format!("face {}", face.name()),
        None => "the cube".into(),
    };
    let mut text = format!("clear {cleared}; data: {}; rings: {}", data_changes(step), ring_changes(step));
    if let Some(write) = write_to(step, Cell::Core) {
        text += &format!("; core {}", old_and_new(write));
    }
    text
}

fn ring_changes(step: &Step) -> String {
    face_changes(step, Cell::Ring).unwrap_or_else(|| "no ring changes".into())
}

fn data_changes(step: &Step) -> String {
    face_changes(step, Cell::Data).unwrap_or_else(|| "no data changes".into())
}

/// Lists the faces whose cell `step` changed, such as `D 0 → 72, B 255 → 31`. Returns `None` if there are none.
///
/// `cell_of` selects either the ring or the data cell of a face.
fn face_changes(step: &Step, cell_of: fn(Face) -> Cell) -> Option<String> {
    let mut changes = Vec::new();
    // Reversed, so that D comes first: it is the face that gets printed.
    for face in Face::ALL.into_iter().rev() {
        let cell = cell_of(face);
        if let Some(write) = write_to(step, cell)
            && step.effects.replaced(write.slot).is_some()
        {
            changes.push(format!("{} {}", face.name(), old_and_new(write)));
        }
    }
    (!changes.is_empty()).then(|| changes.join(", "))
}

/// Returns the depth of the cube that `step` wrote to.
fn written_depth(step: &Step) -> i64 {
    step.effects.writes().next().map_or(0, |write| write.slot.bank)
}

fn write_to(step: &Step, cell: Cell) -> Option<&Write> {
    let slot = cell.slot(written_depth(step));
    step.effects.writes().find(|write| write.slot == slot)
}

fn old_and_new(write: &Write) -> String {
    format!("{} → {}", write.old.as_ref().unwrap_or(&Int::ZERO), write.new)
}

/// Explains how `step`, which ran `op`, computed the value that it wrote to `slot`.
pub(super) fn derivation(op: Op, step: &Step, slot: Slot) -> Derivation {
    // `pc` and `depth`, the first two fields, are not cells of a cube and have no formula.
    if slot.field <= DEPTH {
        return Derivation::remark(self::step(op, step));
    }
    let (slots, values): (Vec<_>, Vec<_>) = step.effects.operands().flatten().unzip();
    match (op, &values[..]) {
        (Op::Execute(_), _) => gate_derivation(step, Face::ALL[slot.index], slot.bank).unwrap_or_default(),
        (Op::AddToCore, [core, data]) => Derivation::formula(format!("{core} + {data}"), slots),
        (Op::SubtractFromCore, [core, data]) => Derivation::formula(format!("{core} - {data}"), slots),
        (Op::Increment, [core]) => Derivation::formula(format!("{core} + 1"), slots),
        (Op::Decrement, [core]) => Derivation::formula(format!("{core} - 1"), slots),
        (Op::SetCore, _) => Derivation::formula("data.U".into(), slots),
        (Op::Input, _) => Derivation::remark("read from the input"),
        _ => Derivation::remark("cleared"),
    }
}

/// Returns the formula that `X` computed on `face` of the cube at `depth`, such as `12 AND 22` or `NOT 24`.
fn gate_derivation(step: &Step, face: Face, depth: i64) -> Option<Derivation> {
    let (_, gate) = GATES.into_iter().find(|(gate_face, _)| *gate_face == face)?;
    let data_slot = Cell::Data(face).slot(depth);
    let ring_slot = Cell::Ring(face).slot(depth);
    let ring = step.effects.operand(ring_slot)?;
    Some(match step.effects.operand(data_slot) {
        Some(data) => Derivation::formula(format!("{data} {gate} {ring}"), [data_slot, ring_slot]),
        None => Derivation::formula(format!("{gate} {ring}"), [ring_slot]),
    })
}
