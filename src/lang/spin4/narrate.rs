//! Spin4's steps in plain words.

use super::code::Register;
use super::{Op, Spin4};
use crate::machine::{Machine, Step, quoted};

pub(super) fn step(before: &Spin4, after: &Spin4, step: &Step) -> String {
    let Some(op) = before.op(before.place()) else { return String::new() };
    let ([x, y], [new_x, new_y]) = (before.registers(), after.registers());
    let top = |spin: &Spin4| spin.stack().back().map_or("nothing".into(), i32::to_string);
    let holds = |register: Register| format!("{} = {}", register.letter(), after.register(register));
    match op {
        Op::Turn { turn, operator, .. } => {
            let degrees = if turn.is_positive() { "+90°" } else { "-90°" };
            let effect = match operator {
                Some(_) => format!("x {x} → {new_x}, y {y} → {new_y}"),
                None => "x and y stay".into(),
            };
            format!("{degrees} about {}: {effect}", turn.fixed_plane())
        }
        Op::Push(register) => format!("push {}", holds(register)),
        Op::Combine(operator) => format!("push {x} {} {y} = {}", operator.symbol(), top(after)),
        Op::Pop(register) => format!("pop: {}", holds(register)),
        Op::PopTwice(first, second) if first == second => format!("pop twice: {}", holds(second)),
        Op::PopTwice(first, second) => format!("pop: {}, {}", holds(first), holds(second)),
        Op::TopToBottom => format!("move {} to the bottom", top(before)),
        Op::BottomToTop => format!("bring {} to the top", top(after)),
        Op::PrintNumber | Op::PrintCharacter => format!("print {}", quoted(&step.printed)),
        Op::ReadNumber => format!("read the number {}", top(after)),
        Op::ReadByte => format!("read the byte {}", top(after)),
        Op::Open => "enter the loop".into(),
        Op::Repeat { register, .. } if before.register(register) == 0 => {
            format!("{}: leave the loop", holds(register))
        }
        Op::Repeat { register, .. } => {
            format!("{}: repeat, lap {}", holds(register), after.laps().last().unwrap_or(&1))
        }
    }
}
