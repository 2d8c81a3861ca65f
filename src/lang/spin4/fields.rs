//! The parts of Spin4's state, as JSON, expressions and `set` name them.

use super::code::Register;
use super::{Op, Spin4};
use crate::machine::{Field, FieldSet, Int, Lineage, Shape, Slot, fit};

// The indices of the fields in `FIELDS`.
pub(super) const PC: usize = 0;
pub(crate) const REGISTERS: [Slot; 2] = [Slot::of(1), Slot::of(2)];
pub(crate) const STACK: usize = 3;
pub(super) const MATRIX: usize = 4;
pub(super) const TOP: usize = 5;

// State that effects mention, but that the user cannot name.
/// The sums of the matrix's rows X and Y.
pub(crate) const SIGNATURE: usize = 6;
/// The lap that the innermost open loop is in.
pub(super) const LAPS: usize = 7;

pub(super) const FIELDS: &[Field<Spin4>] = &[
    Field::<Spin4>::number("pc", |spin, _| Some(spin.pc.into()))
        .settable(|spin, _, value| spin.jump_to(value)),
    Field::<Spin4>::number("x", |spin, _| Some(spin.register(Register::X).into()))
        .settable(|spin, _, value| {
            spin.set_register(Register::X, to_i32(value)?);
            Ok(())
        })
        .with_lineage(Lineage::Whole),
    Field::<Spin4>::number("y", |spin, _| Some(spin.register(Register::Y).into()))
        .settable(|spin, _, value| {
            spin.set_register(Register::Y, to_i32(value)?);
            Ok(())
        })
        .with_lineage(Lineage::Whole),
    Field::<Spin4>::new("stack", Shape::List, |spin, index| spin.stack.get(index).map(|&value| value.into()))
        .with_length(|spin| spin.stack.len())
        .settable(|spin, index, value| {
            spin.stack[index] = to_i32(value)?;
            Ok(())
        })
        .growable(
            |spin, value| {
                spin.stack.push_back(to_i32(value)?);
                Ok(())
            },
            |spin| {
                spin.stack.pop_back();
            },
        )
        .with_lineage(Lineage::Whole),
    Field::<Spin4>::new("matrix", Shape::Matrix(4), |spin, index| {
        spin.matrix().0.as_flattened().get(index).map(|&entry| entry.into())
    })
    .with_length(|_| 16),
    Field::<Spin4>::number("top", |spin, _| spin.stack.back().map(|&top| top.into()))
        .settable(|spin, _, value| {
            let top = spin.stack.back_mut().ok_or("the stack is empty; `push` a value")?;
            *top = to_i32(value)?;
            Ok(())
        })
        .derived(),
];

pub(super) fn to_i32(value: &Int) -> Result<i32, String> {
    fit(value, "a 32-bit value", i32::MIN..=i32::MAX)
}

/// The fields that `op` may change.
#[inline(always)]
pub(super) fn written_by(op: Op) -> FieldSet {
    let written_by_pop =
        |register: Register| FieldSet::of([PC, STACK, TOP, REGISTERS[register as usize].field]);
    match op {
        Op::Turn { operator, .. } => written_by_turns(operator.is_some()),
        Op::Pop(register) => written_by_pop(register),
        Op::PopTwice(..) => written_by_pop(Register::X) | written_by_pop(Register::Y),
        Op::PrintNumber | Op::PrintCharacter => FieldSet::of([PC]) | FieldSet::OUTPUT,
        Op::Open | Op::Repeat { .. } => FieldSet::of([PC]),
        Op::Push(_) | Op::Combine(_) | Op::TopToBottom | Op::BottomToTop | Op::ReadNumber | Op::ReadByte => {
            FieldSet::of([PC, STACK, TOP])
        }
    }
}

#[inline(always)]
pub(super) fn written_by_turns(sets_registers: bool) -> FieldSet {
    if sets_registers {
        FieldSet::of([PC, MATRIX, REGISTERS[0].field, REGISTERS[1].field])
    } else {
        FieldSet::of([PC, MATRIX])
    }
}
