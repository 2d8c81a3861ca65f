//! CUBE's steps in plain words.

use super::code::Side;
use super::{Cell, Face, Op};
use crate::machine::{Int, Step, Write};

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
    let only = |face: Option<Face>| face.map_or("each".into(), |face| format!("{}'s", face.name()));
    match op {
        Op::Twist { twist, .. } => {
            let turn = |(face, is_clockwise): (Face, bool)| {
                format!("the {} face {}", face.long_name(), if is_clockwise { '↻' } else { '↺' })
            };
            let turns: Vec<_> = twist.face_turns().into_iter().map(turn).collect();
            format!("turn {}, with the bits: {}", turns.join(" and "), changes("ring", Cell::Ring))
        }
        Op::Load(face) => format!("copy {} data to its ring: {}", only(face), changes("ring", Cell::Ring)),
        Op::Save(face) => format!("copy {} ring to its data: {}", only(face), changes("data", Cell::Data)),
        Op::Execute(_) => {
            let computation = |(face, operator): (Face, &str)| {
                let (write, ring) =
                    (write(Cell::Data(face))?, effects.operand(Cell::Ring(face).slot(depth))?);
                let left = effects.operand(write.slot).map(|data| format!("{data} ")).unwrap_or_default();
                Some(format!("data {} = {left}{operator} {ring} = {}", face.name(), write.new))
            };
            let parts: Vec<_> = [(Face::B, "NOT"), (Face::L, "OR"), (Face::R, "AND")]
                .into_iter()
                .filter_map(computation)
                .collect();
            if parts.is_empty() {
                "this face computes nothing".into()
            } else {
                format!("each gate takes in its ring: {}", parts.join("; "))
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

fn transition(write: &Write) -> String {
    format!("{} → {}", write.old.as_ref().unwrap_or(&Int::ZERO), write.new)
}
