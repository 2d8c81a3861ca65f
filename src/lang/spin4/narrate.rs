//! Spin4's steps in plain words.

use super::fields::LAPS;
use super::{AXES, Op, Operator, REGISTER_NAMES, REGISTERS, SIGNATURE, STACK};
use crate::machine::{Derivation, Int, Slot, Step};

/// Describes `step`, which ran `op`.
pub(super) fn step(op: Op, step: &Step) -> String {
    let effects = &step.effects;
    let operand = |index| effects.operands().nth(index).flatten().map(|(_, value)| value.to_string());
    let first_operand = operand(0).unwrap_or_default();
    let pushed = effects.writes_to(STACK).next().map(|write| write.new.to_string()).unwrap_or_default();
    match op {
        Op::Turn { turn, operator, .. } => {
            let [first_row, second_row] = turn.moved_rows().map(|row| AXES[row]);
            let updates = operator.and_then(|operator| register_updates(operator, step));
            format!("turn {first_row}, {second_row}: {}", updates.as_deref().unwrap_or("x and y stay"))
        }
        Op::Push(register) => format!("push {} = {pushed}", register.letter()),
        Op::Combine(operator) => {
            let second_operand = operand(1).unwrap_or_default();
            format!("push {first_operand} {} {second_operand} = {pushed}", operator.symbol())
        }
        Op::ReadNumber => format!("read the number {pushed}"),
        Op::ReadByte => format!("read the byte {pushed}"),
        Op::Open => "enter the loop".into(),
        Op::Repeat { register, .. } if effects.has_branched() => {
            let lap = effects.writes_to(LAPS).next().map(|lap| format!(", lap {}", lap.new));
            format!("{} is {first_operand}, not 0: repeat{}", register.letter(), lap.unwrap_or_default())
        }
        Op::Repeat { register, .. } => format!("{} is 0: leave the loop", register.letter()),
        // All the remaining instructions need a value from the stack.
        _ if operand(0).is_none() => "the stack is empty: nothing changes".into(),
        Op::Pop(_) | Op::PopTwice(..) => {
            let pops = effects.writes().filter_map(|write| {
                Some(format!("{} into {}", write.new, REGISTER_NAMES[register_index(write.slot)?]))
            });
            format!("pop {}", pops.collect::<Vec<_>>().join(", "))
        }
        Op::TopToBottom => format!("move the top, {first_operand}, to the bottom"),
        Op::BottomToTop => format!("move the bottom, {first_operand}, to the top"),
        Op::PrintNumber => format!("print {first_operand}"),
        Op::PrintCharacter => format!("print {first_operand} as {}", step.printed),
    }
}

/// Returns 0 if `slot` is the register x, and 1 if it is y.
fn register_index(slot: Slot) -> Option<usize> {
    REGISTERS.iter().position(|register| *register == slot)
}

/// Describes how a turn applied the sums of rows X and Y to the registers, such as `x = 1 - (+1), y = 6 - (+1)`.
fn register_updates(operator: Operator, step: &Step) -> Option<String> {
    let update = |axis: usize| {
        let old = step.effects.writes_to(REGISTERS[axis].field).next()?.old.as_ref()?;
        let sum = step.effects.operand(Slot::item(SIGNATURE, axis))?;
        Some(format!("{} = {old} {} ({sum:+})", REGISTER_NAMES[axis], operator.symbol()))
    };
    Some(format!("{}, {}", update(0)?, update(1)?))
}

/// Describes the new registers, if `op` is a turn with an operator.
pub(super) fn changes(op: Op, step: &Step) -> Option<String> {
    let Op::Turn { operator: Some(_), .. } = op else { return None };
    let [x, y] = REGISTERS.map(|register| step.effects.writes_to(register.field).next());
    Some(format!("now x = {}, y = {}", x?.new, y?.new))
}

/// Explains how `step`, which ran `op`, computed the value that it wrote to `slot`.
pub(super) fn derivation(op: Op, step: &Step, slot: Slot) -> Derivation {
    let operand = |slot| step.effects.operand(slot).map(ToString::to_string).unwrap_or_default();
    match (op, register_index(slot)) {
        (Op::Turn { operator: Some(operator), .. }, Some(axis)) => {
            let sum = step.effects.operand(Slot::item(SIGNATURE, axis)).unwrap_or(&Int::ZERO);
            let formula = format!("{} {} ({sum:+})", operand(slot), operator.symbol());
            Derivation {
                remark: Some(format!("a turn, with the sum of row {}", AXES[axis])),
                ..Derivation::formula(formula, [slot])
            }
        }
        (Op::Combine(operator), _) if slot.field == STACK => {
            let [x, y] = REGISTERS.map(operand);
            Derivation::formula(format!("{x} {} {y}", operator.symbol()), REGISTERS)
        }
        (Op::ReadNumber | Op::ReadByte, _) if slot.field == STACK => {
            Derivation::remark("read from the input")
        }
        _ => Derivation::remark(self::step(op, step)),
    }
}
