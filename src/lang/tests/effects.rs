//! Compares the effects that a step reports with what the step really did.

use std::collections::HashMap;

use proptest::prop_oneof;

use crate::lang::cube::Hypercube;
use crate::lang::spin4::Spin4;
use crate::machine::{DynMachine, Effect, FieldSet, Int, Io, Semantics, Slot, Snapshot, Write};
use crate::testing::programs::{any_case, cube, spin4};
use crate::testing::seeded;

/// The items of each stored field except `pc`, by field index and bank.
type Model = HashMap<(usize, i64), Vec<Int>>;

fn model(machine: &dyn DynMachine) -> Model {
    let stored =
        machine.names().into_iter().enumerate().filter(|(_, name)| !name.is_derived && name.text != "pc");
    stored.map(|(field, _)| ((field, machine.slot(field, 0).bank), machine.values(field).collect())).collect()
}

fn value(model: &Model, slot: Slot) -> Option<Int> {
    model.get(&(slot.field, slot.bank))?.get(slot.index).cloned()
}

#[test]
fn a_step_changes_only_the_fields_that_next_writes_predicts() {
    fn check<M: Semantics>(before: &Snapshot, after: &Snapshot) {
        let Some(machine) = before.machine.downcast::<M>() else { return };
        let written = machine.next_writes(machine.code());
        for field in (0..M::FIELDS.len()).filter(|&field| !written.intersects(FieldSet::of([field]))) {
            assert!(before.machine.values(field).eq(after.machine.values(field)), "field {field}");
        }
        assert!(written.intersects(FieldSet::OUTPUT) || before.cursor.written == after.cursor.written);
    }
    seeded(300, prop_oneof![spin4(), cube()], |case| {
        let mut io = Io::default();
        let mut snapshot = case.program().start(&mut io);
        for _ in 0..150 {
            let before = snapshot.clone();
            let _ = snapshot.step_once(&mut io);
            check::<Spin4>(&before, &snapshot);
            check::<Hypercube>(&before, &snapshot);
        }
    });
}

#[test]
fn the_effects_of_a_step_lead_from_the_state_before_it_to_the_state_after_it() {
    seeded(500, any_case(), |case| {
        let mut io = Io::default();
        let mut snapshot = case.program().start(&mut io);
        for _ in 0..80 {
            let before = model(&*snapshot.machine);
            let Ok(step) = snapshot.step_once(&mut io) else { break };
            let after = model(&*snapshot.machine);
            // The effects are replayed on `state`, which must then equal `after`.
            let mut state = before.clone();
            let is_modelled = |slot: &Slot| before.contains_key(&(slot.field, slot.bank));
            for effect in &step.effects.0 {
                match effect {
                    Effect::Read(slot, read) if is_modelled(slot) => {
                        assert_eq!(value(&state, *slot).as_ref(), Some(read))
                    }
                    Effect::Pop(slot, popped) => {
                        assert_eq!(state.get_mut(&(slot.field, 0)).unwrap().remove(slot.index), *popped)
                    }
                    Effect::Underflow(field) => assert_eq!(state[&(*field, 0)], []),
                    Effect::Permute { field, bank, from } => {
                        let bit = |model: &Model, at: usize| {
                            model[&(*field, *bank)][at / 8].to::<u8>().unwrap() >> (at % 8) & 1
                        };
                        for (to, &from) in from.iter().enumerate() {
                            assert_eq!(bit(&after, to), bit(&before, from.into()));
                        }
                    }
                    Effect::Write(Write { slot, old, new, source }) if is_modelled(slot) => {
                        let moved =
                            source.filter(|source| source != slot).and_then(|source| value(&before, source));
                        assert!(moved.is_none_or(|moved| moved == *new));
                        let items = state.get_mut(&(slot.field, slot.bank)).unwrap();
                        match old {
                            Some(old) => {
                                assert_eq!(std::mem::replace(&mut items[slot.index], new.clone()), *old)
                            }
                            None => items.insert(slot.index, new.clone()),
                        }
                    }
                    _ => {}
                }
            }
            assert!(
                state.iter().all(|(key, values)| after.get(key).is_none_or(|real| real == values)),
                "{:?}",
                step.effects
            );
            assert!(!step.narration().is_empty());
        }
    });
}
