//! Spin4's steps in plain words.

use super::machine::LAPS;
use super::{AXES, Op, Operator, REGISTER_NAMES, REGISTERS, SIGNATURE, STACK};
use crate::machine::{Derivation, Int, Slot, Step};

pub(super) fn step(op: Op, step: &Step) -> String {
    let effects = &step.effects;
    let operand = |index| effects.operands().nth(index).flatten().map(|(_, value)| value.to_string());
    let first = operand(0).unwrap_or_default();
    let pushed = effects.writes_to(STACK).next().map(|write| write.new.to_string()).unwrap_or_default();
    match op {
        Op::Turn { turn, operator, .. } => {
            let ([negated, copied], fixed) =
                (turn.negated_and_copied_rows().map(|row| AXES[row]), turn.fixed_plane());
            let update = |axis: usize| {
                let (write, sum) = (
                    effects.writes_to(REGISTERS[axis].field).next()?,
                    effects.operand(Slot::item(SIGNATURE, axis))?,
                );
                Some(format!(
                    "{} = {} {} ({sum:+}) = {}",
                    REGISTER_NAMES[axis],
                    write.old.as_ref()?,
                    operator?.symbol(),
                    write.new
                ))
            };
            let (digit, way) = (turn.plane(), turn.direction());
            let turned = format!(
                "plane {digit}, {fixed}, stays still; {way} swaps {negated} and {copied}, and flips the new {negated}"
            );
            match (operator, update(0).zip(update(1))) {
                (Some(operator), Some((x, y))) => {
                    format!("{turned}; ({}) {}: {x}, {y}", operator.symbol(), action(operator))
                }
                _ => format!("{turned}; (_) leaves the registers alone"),
            }
        }
        Op::Push(register) => format!("push {}: {pushed}", register.letter()),
        Op::Combine(operator) => {
            let symbol = operator.symbol();
            format!("push x {symbol} y = {first} {symbol} {} = {pushed}", operand(1).unwrap_or_default())
        }
        Op::ReadNumber => format!("read a number: push {pushed}"),
        Op::ReadByte => format!("read a byte: push {pushed}"),
        Op::Open => "enter the loop".into(),
        Op::Repeat { register, .. } if effects.has_branched() => {
            let lap =
                effects.writes_to(LAPS).next().map(|lap| format!(", lap {}", lap.new)).unwrap_or_default();
            format!("{} is {first}, not 0: repeat{lap}", register.letter())
        }
        Op::Repeat { register, .. } => format!("{} is 0: leave the loop", register.letter()),
        _ if operand(0).is_none() => "the stack is empty: nothing changes".into(),
        Op::Pop(_) | Op::PopTwice(..) => {
            let pops = effects.writes().filter_map(|write| {
                let axis = REGISTERS.iter().position(|register| *register == write.slot)?;
                Some(format!("into {}: {} → {}", REGISTER_NAMES[axis], write.old.as_ref()?, write.new))
            });
            format!("pop {}", pops.collect::<Vec<_>>().join(", then "))
        }
        Op::TopToBottom => format!("move {first} from the top of the stack to its bottom"),
        Op::BottomToTop => format!("move {first} from the bottom of the stack to its top"),
        Op::PrintNumber => format!("print the top as a number: {}", step.printed),
        Op::PrintCharacter => format!("print the top as a character: {first} is {}", step.printed),
    }
}

pub(super) fn derivation(op: Op, step: &Step, slot: Slot) -> Derivation {
    let operand = |slot| step.effects.operand(slot).map(ToString::to_string).unwrap_or_default();
    match (op, REGISTERS.iter().position(|register| *register == slot)) {
        (Op::Turn { operator: Some(operator), .. }, Some(axis)) => {
            let sum = step.effects.operand(Slot::item(SIGNATURE, axis)).unwrap_or(&Int::ZERO);
            let formula = format!("{} {} ({sum:+})", operand(slot), operator.symbol());
            Derivation {
                remark: Some(format!("a turn, with the sum of row {}", AXES[axis])),
                ..Derivation::formula(formula, [slot])
            }
        }
        (Op::Combine(operator), _) if slot.field == STACK => {
            Derivation::formula(REGISTERS.map(operand).join(&format!(" {} ", operator.symbol())), REGISTERS)
        }
        (Op::ReadNumber | Op::ReadByte, _) if slot.field == STACK => {
            Derivation::remark("read from the input")
        }
        _ => Derivation::remark(self::step(op, step)),
    }
}

fn action(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "adds X to x, Y to y",
        Operator::Subtract => "subtracts X and Y",
        Operator::Multiply => "multiplies by X and Y",
        Operator::Divide => "divides by X and Y",
    }
}
