//! CUBE's steps in plain words.

use super::code::Side;
use super::{Cube, Face, Hypercube, Op, Twist};
use crate::machine::{Machine, Step, quoted};

pub(super) fn step(before: &Hypercube, after: &Hypercube, step: &Step) -> String {
    let Some(op) = before.op(before.place()) else { return String::new() };
    let (old, new) = (before.current(), after.current());
    let changes = |what: &str, read: fn(&Cube, Face) -> u8| {
        // D comes first: it is the face that prints, and a narrow pane cuts off the rest.
        let changed = Face::ALL.into_iter().rev().filter(|&face| read(old, face) != read(new, face));
        let values: Vec<_> = changed.map(|face| format!("{}={}", face.name(), read(new, face))).collect();
        if values.is_empty() { "no change".into() } else { format!("{what} {}", values.join(" ")) }
    };
    match op {
        Op::Twist { twist, .. } => format!("{}: {}", turn(twist), changes("ring", Cube::ring)),
        Op::Load(_) => format!("load: {}", changes("ring", Cube::ring)),
        Op::Save(_) => format!("save: {}", changes("data", Cube::data)),
        Op::Execute(_) => format!("compute: {}", changes("data", Cube::data)),
        Op::Clear(None) => "clear the cube".into(),
        Op::Clear(Some(face)) => format!("clear face {}", face.name()),
        Op::Input => format!("read a line: data U={}", new.data(Face::U)),
        Op::Print => format!("print {}", quoted(&step.printed)),
        Op::SetCore | Op::AddToCore | Op::SubtractFromCore | Op::Increment | Op::Decrement => {
            format!("core {} → {}", old.core, new.core)
        }
        Op::Open { .. } if old.core == 0 => "core is 0: skip the loop".into(),
        Op::Open { .. } => format!("core is {}: enter the loop", old.core),
        Op::Close { .. } if old.core == 0 => "core is 0: leave the loop".into(),
        Op::Close { .. } => format!("core is {}: repeat", old.core),
        Op::Enter(Side::Inner) => format!("go in to depth {}", after.depth()),
        Op::Enter(Side::Outer) => format!("go out to depth {}", after.depth()),
        Op::Send(Side::Inner) => format!("copy the data in to depth {}", before.depth() + 1),
        Op::Send(Side::Outer) => format!("copy the data out to depth {}", before.depth() - 1),
    }
}

fn turn(twist: Twist) -> String {
    match twist.face() {
        Some(face) if twist.is_inverted() => format!("turn {} back", face.name()),
        Some(face) => format!("turn {}", face.name()),
        None => format!("turn slice {twist}"),
    }
}
