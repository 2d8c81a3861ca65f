//! The parts of Klein's state, as JSON, expressions and `set` name them. Rows and columns count from 1.

use super::route::{Mode, Op};
use super::stacks::StackKind::{Scope, Stack};
use super::{Heading, Klein, Pointer};
use crate::machine::{Field, FieldSet, Int, Lineage, Shape, fit};

// The indices of the fields in `FIELDS`.
pub(super) const ROW: usize = 0;
pub(super) const COL: usize = 1;
pub(crate) const DIR: usize = 2;
pub(super) const STRING: usize = 3;
pub(crate) const STACK: usize = 4;
pub(crate) const SCOPE: usize = 5;
pub(super) const TOP: usize = 6;

/// The byte of each door, by the door's index. Effects mention it, but the user cannot name it.
pub(crate) const DOORS: usize = 7;

pub(super) const FIELDS: &[Field<Klein>] = &[
    Field::<Klein>::number("row", |klein, _| Some((klein.pointer().row + 1).into())).settable(set_row),
    Field::<Klein>::number("col", |klein, _| Some((klein.pointer().column + 1).into())).settable(set_column),
    Field::<Klein>::new("dir", Shape::Word(&Heading::NAMES), |klein, _| {
        Some((klein.pointer().heading as u8).into())
    })
    .settable(set_heading),
    Field::<Klein>::new("string", Shape::Flag, |klein, _| Some(klein.is_in_string().into()))
        .settable(set_string),
    Field::<Klein>::new("stack", Shape::List, |klein, index| klein.stacks.stack.get(index).cloned())
        .with_length(|klein| klein.stacks.stack.len())
        .settable(|klein, index, value| klein.stacks.set(Stack, index, value))
        .growable(|klein, value| klein.stacks.push(Stack, value), |klein| klein.stacks.pop(Stack))
        .with_lineage(Lineage::Whole)
        .unbounded(),
    Field::<Klein>::new("scope", Shape::List, |klein, index| klein.stacks.scope.get(index).cloned())
        .with_length(|klein| klein.stacks.scope.len())
        .settable(|klein, index, value| klein.stacks.set(Scope, index, value))
        .growable(|klein, value| klein.stacks.push(Scope, value), |klein| klein.stacks.pop(Scope))
        .with_lineage(Lineage::Whole)
        .unbounded(),
    Field::<Klein>::number("top", |klein, _| Some(klein.stacks.top())).settable(set_top).derived(),
];

fn set_row(klein: &mut Klein, _index: usize, value: &Int) -> Result<(), String> {
    let row = fit(value, "a row of this grid", 1..=klein.grid().side())? - 1;
    klein.move_to(Pointer { row, ..klein.pointer() });
    Ok(())
}

fn set_column(klein: &mut Klein, _index: usize, value: &Int) -> Result<(), String> {
    let column = fit(value, "a column of this grid", 1..=klein.grid().side())? - 1;
    klein.move_to(Pointer { column, ..klein.pointer() });
    Ok(())
}

fn set_heading(klein: &mut Klein, _index: usize, value: &Int) -> Result<(), String> {
    let heading = Heading::ALL[fit(value, "a direction", 0..=3)?];
    klein.put(Pointer { heading, ..klein.pointer() }, klein.control.mode);
    Ok(())
}

fn set_string(klein: &mut Klein, _index: usize, value: &Int) -> Result<(), String> {
    let is_in_string = fit(value, "a truth value", 0..=1)? == 1;
    if is_in_string != klein.is_in_string() {
        klein.put(klein.pointer(), if is_in_string { Mode::String } else { Mode::Code });
    }
    Ok(())
}

fn set_top(klein: &mut Klein, _index: usize, value: &Int) -> Result<(), String> {
    match klein.stacks.stack.len() {
        0 => klein.stacks.push(Stack, value),
        length => klein.stacks.set(Stack, length - 1, value),
    }
}

/// The fields that a step on `op` may change.
#[inline(always)]
pub(super) fn written_by(op: Op) -> FieldSet {
    let output = if matches!(op, Op::Halt) { FieldSet::OUTPUT } else { FieldSet::NONE };
    FieldSet::of([ROW, COL, DIR, STRING]) | stacks_written_by(op) | output
}

/// Which of `stack`, `scope` and `top` the instruction `op` may change.
#[inline(always)]
pub(super) fn stacks_written_by(op: Op) -> FieldSet {
    match op {
        Op::Idle | Op::Move | Op::Jump | Op::Door(_) | Op::Halt | Op::Halted => FieldSet::NONE,
        Op::ToScope | Op::FromScope => FieldSet::of([STACK, SCOPE, TOP]),
        Op::Push(_)
        | Op::PushDoor(..)
        | Op::Branch
        | Op::Add
        | Op::Multiply
        | Op::Negate
        | Op::Duplicate
        | Op::Swap => FieldSet::of([STACK, TOP]),
    }
}
