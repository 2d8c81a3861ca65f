//! CUBE's steps in plain words.

use super::code::Side;
use super::{Cell, DEPTH, Face, Op};
use crate::machine::{Derivation, Int, Slot, Step, Write};

const GATES: [(Face, &str); 3] = [(Face::B, "NOT"), (Face::L, "OR"), (Face::R, "AND")];

pub(super) fn step(op: Op, step: &Step) -> String {
    let effects = &step.effects;
    let operand =
        |index| effects.operands().nth(index).flatten().map_or(Int::ZERO, |(_, value)| value.clone());
    let depth = effects.writes().next().map_or(0, |write| write.slot.bank);
    let write = |cell: Cell| effects.writes().find(|write| write.slot == cell.slot(depth));
    let result = effects.writes().next().map_or(Int::ZERO, |write| write.new.clone());
    let old_to_new = effects.writes().next().map(transition).unwrap_or_default();
    // D comes first, as the face that prints.
    let changes = |what: &str, cell: fn(Face) -> Cell| {
        let changed =
            Face::ALL.into_iter().rev().filter(|&face| effects.replaced(cell(face).slot(depth)).is_some());
        let changes: Vec<_> = changed
            .filter_map(|face| Some(format!("{} {}", face.name(), transition(write(cell(face))?))))
            .collect();
        if changes.is_empty() {
            format!("no {what} changes")
        } else {
            format!("{what} {}", changes.join(", "))
        }
    };
    let only = |face: Option<Face>| face.map_or("each face's".into(), |face| format!("{}'s", face.name()));
    match op {
        Op::Twist { twist, .. } => {
            let turn = |(face, is_clockwise): (Face, bool)| {
                format!("the {} face {}", face.long_name(), if is_clockwise { '↻' } else { '↺' })
            };
            let turns: Vec<_> = twist.face_turns().into_iter().map(turn).collect();
            format!("turn {}; bits move with tiles: {}", turns.join(" and "), changes("ring", Cell::Ring))
        }
        Op::Load(face) => format!("copy {} data to its ring: {}", only(face), changes("ring", Cell::Ring)),
        Op::Save(face) => format!("copy {} ring to its data: {}", only(face), changes("data", Cell::Data)),
        Op::Execute(_) => {
            let computation = |face: Face| {
                let result = &write(Cell::Data(face))?.new;
                Some(format!("{} = {} = {result}", face.name(), gate(step, face, depth)?.formula?))
            };
            let parts: Vec<_> = GATES.into_iter().filter_map(|(face, _)| computation(face)).collect();
            if parts.is_empty() {
                "this face computes nothing".into()
            } else {
                format!("each gate stores new data, using its ring: {}", parts.join("; "))
            }
        }
        Op::Clear(face) => {
            let core =
                write(Cell::Core).map(|core| format!("; core {}", transition(core))).unwrap_or_default();
            let what = face.map_or("the cube".into(), |face| format!("face {}", face.name()));
            format!("clear {what}: {}; {}{core}", changes("data", Cell::Data), changes("ring", Cell::Ring))
        }
        Op::Input => format!("read a line's first character: data U {old_to_new}"),
        Op::Print if step.printed.trim_matches(['"', ' ']) == operand(0).to_string() => {
            format!("print data D: {}", operand(0))
        }
        Op::Print => format!("print data D: {} is {}", operand(0), step.printed),
        Op::SetCore => format!("core = data U: {old_to_new}"),
        Op::AddToCore => format!("core = {} + data U {} = {result}", operand(0), operand(1)),
        Op::SubtractFromCore => format!("core = {} - data U {} = {result}", operand(0), operand(1)),
        Op::Increment => format!("core + 1: {old_to_new}"),
        Op::Decrement => format!("core - 1: {old_to_new}"),
        Op::Open { .. } if effects.has_branched() => "core is 0: skip the loop".into(),
        Op::Open { .. } => format!("core is {}, not 0: enter the loop", operand(0)),
        Op::Close { .. } if effects.has_branched() => format!("core is {}, not 0: repeat", operand(0)),
        Op::Close { .. } => "core is 0: leave the loop".into(),
        Op::Enter(Side::Inner) => format!("go to the inner cube: depth {old_to_new}"),
        Op::Enter(Side::Outer) => format!("go to the outer cube: depth {old_to_new}"),
        Op::Send(_) => format!("copy the data to the cube at depth {depth}: {}", changes("data", Cell::Data)),
    }
}

pub(super) fn derivation(op: Op, step: &Step, slot: Slot) -> Derivation {
    let (slots, values): (Vec<_>, Vec<_>) = step.effects.operands().flatten().unzip();
    match (op, &values[..]) {
        _ if slot.field <= DEPTH => Derivation::remark(self::step(op, step)),
        (Op::Execute(_), _) => gate(step, Face::ALL[slot.index], slot.bank).unwrap_or_default(),
        (Op::AddToCore, [core, data]) => Derivation::formula(format!("{core} + {data}"), slots),
        (Op::SubtractFromCore, [core, data]) => Derivation::formula(format!("{core} - {data}"), slots),
        (Op::Increment, [core]) => Derivation::formula(format!("{core} + 1"), slots),
        (Op::Decrement, [core]) => Derivation::formula(format!("{core} - 1"), slots),
        (Op::SetCore, _) => Derivation::formula("data.U".into(), slots),
        (Op::Input, _) => Derivation::remark("read from the input"),
        _ => Derivation::remark("cleared"),
    }
}

/// What `X` made of a face's data cell and ring.
fn gate(step: &Step, face: Face, depth: i64) -> Option<Derivation> {
    let (_, operator) = GATES.into_iter().find(|(gate, _)| *gate == face)?;
    let slots = [Cell::Data(face), Cell::Ring(face)].map(|cell| cell.slot(depth));
    let left = step.effects.operand(slots[0]).map(|data| format!("{data} ")).unwrap_or_default();
    let formula = format!("{left}{operator} {}", step.effects.operand(slots[1])?);
    Some(Derivation::formula(formula, slots.into_iter().filter(|slot| step.effects.operand(*slot).is_some())))
}

fn transition(write: &Write) -> String {
    format!("{} → {}", write.old.as_ref().unwrap_or(&Int::ZERO), write.new)
}
