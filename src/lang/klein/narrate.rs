//! Klein's steps in plain words.

use super::Klein;
use super::grid::PADDING;
use crate::machine::{Events, Int, Machine, Step};

pub(super) fn step(before: &Klein, after: &Klein, step: &Step) -> String {
    let action = action(before, after, step);
    if !step.events.contains(Events::EDGE) {
        return action.unwrap_or_else(|| format!("go on {}", after.pointer().heading.name()));
    }
    let entry = after.map().position(after.place()).map(|position| position.to_string()).unwrap_or_default();
    let crossing = format!("cross to {entry} {}", after.pointer().heading.name());
    action.map_or(crossing.clone(), |action| format!("{action}; {crossing}"))
}

fn action(before: &Klein, after: &Klein, step: &Step) -> Option<String> {
    let pointer = before.pointer();
    let cell = before.cell(pointer.row, pointer.column).unwrap_or(PADDING);
    let short = |value: &Int| value.abridged(24);
    let [below, top] = before.stacks.top_two().each_ref().map(short);
    let result = short(&after.stacks.top());
    // Across an edge the new heading is the edge's doing, and is told with the crossing.
    let turn = match step.events.contains(Events::EDGE) {
        true => "turn".into(),
        false => format!("{} → {}", pointer.heading.name(), after.pointer().heading.name()),
    };

    Some(match cell {
        b'"' if before.is_in_string() => "end the string".into(),
        _ if before.is_in_string() => format!("push {result}, its byte"),
        b'"' => "start a string".into(),
        _ if step.events.contains(Events::DOOR) => {
            format!("{turn}, door swings to {}", char::from(after.cell(pointer.row, pointer.column)?))
        }
        _ if step.events.contains(Events::TURN) => turn,
        b'!' => "jump a cell".into(),
        b'?' if before.stacks.top().is_zero() => "pop 0: no jump".into(),
        b'?' => format!("pop {top}: jump a cell"),
        b'0'..=b'9' => format!("push {result}"),
        b':' => format!("push {result}, a copy"),
        b'+' | b'*' => format!("{below} {} {top} = {result}", char::from(cell)),
        b'-' => format!("negate {top} to {result}"),
        b'$' => format!("swap {below} and {top}"),
        b'(' => format!("move {top} to the scope"),
        b')' => format!("take {result} from the scope"),
        b'@' => "print the stack and halt".into(),
        _ => return None,
    })
}
