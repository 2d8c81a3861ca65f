//! The parts of CUBE's state, as JSON, expressions and `set` name them. `core`, `data` and `bits` are those of the
//! current cube.

use super::{Face, Hypercube, Op};
use crate::machine::{Field, FieldSet, Lineage, Shape, fit};

// The indices of the fields in `FIELDS`.
pub(super) const PC: usize = 0;
pub(crate) const DEPTH: usize = 1;
pub(super) const CORE: usize = 2;
pub(super) const DATA: usize = 3;
pub(super) const BITS: usize = 4;

pub(super) const FIELDS: &[Field<Hypercube>] = &[
    Field::<Hypercube>::number("pc", |machine, _| Some(machine.pc.into()))
        .settable(|machine, _, value| machine.jump_to(value)),
    Field::<Hypercube>::number("depth", |machine, _| Some(machine.depth().into()))
        .settable(|machine, _, value| machine.move_to(value)),
    Field::<Hypercube>::number("core", |machine, _| Some(machine.current().core.into()))
        .settable(|machine, _, value| {
            machine.chain.current.core = fit(value, "the core", i32::MIN..=i32::MAX)?;
            Ok(())
        })
        .with_lineage(Lineage::Whole),
    Field::<Hypercube>::new("data", Shape::Record(&Face::NAMES), |machine, index| {
        Some(machine.current().data(*Face::ALL.get(index)?).into())
    })
    .with_length(|_| 6)
    .settable(|machine, index, value| {
        let face = Face::ALL[index];
        let byte = fit(value, "a data cell", 0..=u8::MAX)?;
        if face == Face::F && byte != 1 {
            return Err("the data cell of F is always 1".into());
        }
        machine.chain.current.set_data(face, byte);
        Ok(())
    })
    .with_lineage(Lineage::Bits),
    Field::<Hypercube>::new("bits", Shape::Record(&Face::NAMES), |machine, index| {
        Some(machine.current().ring(*Face::ALL.get(index)?).into())
    })
    .with_length(|_| 6)
    .settable(|machine, index, value| {
        let ring = fit(value, "a ring of 8 bits", 0..=u8::MAX)?;
        machine.chain.current.set_ring(Face::ALL[index], ring);
        Ok(())
    })
    .with_lineage(Lineage::Bits),
];

/// The fields that `op` may change.
#[inline(always)]
pub(super) fn written_by(op: Op) -> FieldSet {
    match op {
        Op::Twist(_) | Op::Load(_) => FieldSet::of([PC, BITS]),
        Op::Save(_) | Op::Execute(_) | Op::Input => FieldSet::of([PC, DATA]),
        Op::SetCore | Op::AddToCore | Op::SubtractFromCore | Op::Increment | Op::Decrement => {
            FieldSet::of([PC, CORE])
        }
        Op::Open { .. } | Op::Close { .. } | Op::Send(_) => FieldSet::of([PC]),
        Op::Clear(_) | Op::Print | Op::Enter(_) => FieldSet::ALL,
    }
}
