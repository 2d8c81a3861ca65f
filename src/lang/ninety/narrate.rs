//! 90deg's steps in plain words.

use super::code::Code;
use super::{Command, DOT, S};
use crate::machine::{Slot, Step};

/// A vector can have thousands of components, so only this many changes are listed.
const MAX_LISTED_CHANGES: usize = 8;
/// The width to which a number is abridged.
const NUMBER_WIDTH: usize = 24;

/// Describes `step`, which ran `command`: the dot product that it tested, and where the program went next.
pub(super) fn rule(command: &Command, step: &Step) -> String {
    let has_fired = step.effects.has_branched();
    let target = if has_fired { command.target.clone() } else { (step.address.index() + 1).into() };
    let jump = match step.next.map(|next| next.index()) {
        None => "halt".into(),
        // Only `--wrap` can send the program anywhere but to the target.
        Some(next) if target != next.into() => format!("wrap round to #{next}"),
        Some(next) if has_fired => format!("jump to #{next}"),
        Some(next) => format!("on to #{next}"),
    };
    match step.effects.operand(Slot::of(DOT)) {
        Some(product) if has_fired => {
            format!("a·s = {}, not 0: add b, {jump}", product.abridged(NUMBER_WIDTH))
        }
        _ => format!("a·s = 0: {jump}"),
    }
}

/// Lists the components that `step` changed, with their old and new values. Returns `None` if there are none.
pub(super) fn changes(code: &Code, step: &Step) -> Option<String> {
    let mut changes = Vec::new();
    for write in step.effects.writes_to(S).take(MAX_LISTED_CHANGES) {
        let old = write.old.as_ref()?.abridged(NUMBER_WIDTH);
        let new = write.new.abridged(NUMBER_WIDTH);
        changes.push(format!("{} {old} → {new}", code.component(write.slot.index)));
    }
    let unlisted = step.effects.writes_to(S).count() - changes.len();
    if unlisted > 0 {
        changes.push(format!("and {unlisted} more"));
    }
    (!changes.is_empty()).then(|| changes.join(", "))
}
