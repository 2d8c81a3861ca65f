//! 90deg's steps in plain words.

use super::code::Code;
use super::{Command, DOT, S};
use crate::machine::{Int, Slot, Step};

/// A vector can have thousands of components.
const MOST_CHANGES: usize = 8;

pub(super) fn step(code: &Code, command: &Command, step: &Step) -> String {
    let fires = step.effects.has_branched();
    let target = if fires { command.target.clone() } else { (step.address.index() + 1).into() };
    let next = match step.next.map(|next| next.index()) {
        None => "no command is left: halt".into(),
        Some(next) if target != next.into() => format!("past the last command: round again to #{next}"),
        Some(next) if fires => format!("jump to #{next}"),
        Some(next) => format!("on to #{next}"),
    };
    if !fires {
        return format!("a·s = 0, a right angle: no add, no jump; {next}");
    }
    let short = |value: &Int| value.abridged(24);
    let writes = || step.effects.writes_to(S);
    let mut changes: Vec<_> = writes()
        .take(MOST_CHANGES)
        .filter_map(|write| {
            Some(format!(
                "{} {} → {}",
                code.component(write.slot.index),
                short(write.old.as_ref()?),
                short(&write.new)
            ))
        })
        .collect();
    match writes().count() {
        0 => changes.push("all zeros".into()),
        1..=MOST_CHANGES => {}
        all => changes.push(format!("and {} more", all - MOST_CHANGES)),
    }
    let product = step.effects.operand(Slot::of(DOT)).map(short).unwrap_or_default();
    format!("a·s = {product}, not 0, so add b: {}; {next}", changes.join(", "))
}
