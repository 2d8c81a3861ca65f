//! What code can do to the registers while it leaves the stack as it was, and how that is written.

use std::fmt::Write as _;

use crate::lang::spin4::{Matrix, Operator, Turn};

/// All that the registers' future depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub registers: [i32; 2],
    /// A bit for each row whose sum is -1. Turns act on rows, so the columns never matter.
    negative_rows: u8,
}

/// An instruction that pushes a value: `x`, `y` or an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Push {
    Register(usize),
    Combine(Operator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Turn(Operator, Turn),
    /// A push, and a pop into this register.
    Assign(usize, Push),
    /// Pushes for x and y, and a pop into both.
    AssignBoth([Push; 2]),
}

impl Push {
    pub(super) const ALL: [Self; 6] = [
        Self::Register(0),
        Self::Register(1),
        Self::Combine(Operator::Add),
        Self::Combine(Operator::Subtract),
        Self::Combine(Operator::Multiply),
        Self::Combine(Operator::Divide),
    ];

    pub(super) fn value(self, State { registers, .. }: State) -> Option<i32> {
        match self {
            Self::Register(axis) => Some(registers[axis]),
            Self::Combine(operator) => apply_quietly(operator, registers[0], registers[1]),
        }
    }

    pub(super) fn symbol(self) -> char {
        match self {
            Self::Register(axis) => crate::lang::spin4::REGISTER_NAMES[axis],
            Self::Combine(operator) => operator.symbol(),
        }
    }
}

/// The result, unless it would come with a fault or a warning.
fn apply_quietly(operator: Operator, left: i32, right: i32) -> Option<i32> {
    let is_defined = operator != Operator::Divide || left.checked_div(right).is_some();
    let (result, events) = is_defined.then(|| operator.apply(left, right).ok())??;
    events.is_empty().then_some(result)
}

impl State {
    pub(crate) fn new(registers: [i32; 2], matrix: Matrix) -> Self {
        let is_negative = |row: &usize| matrix.0[*row].contains(&-1);
        Self { registers, negative_rows: (0..4).filter(is_negative).map(|row| 1 << row).sum() }
    }

    pub(super) fn after(self, step: Move) -> Option<Self> {
        let Self { mut registers, mut negative_rows } = self;
        match step {
            Move::Turn(operator, turn) => {
                let [negated, copied] = turn.negated_and_copied_rows();
                let bit = |row: usize| self.negative_rows >> row & 1;
                negative_rows &= !(1 << negated | 1 << copied);
                negative_rows |= (bit(copied) ^ 1) << negated | bit(negated) << copied;
                for (axis, register) in registers.iter_mut().enumerate() {
                    *register =
                        apply_quietly(operator, *register, 1 - 2 * i32::from(negative_rows >> axis & 1))?;
                }
            }
            Move::Assign(axis, push) => registers[axis] = push.value(self)?,
            Move::AssignBoth([x, y]) => registers = [x.value(self)?, y.value(self)?],
        }
        Some(Self { registers, negative_rows })
    }
}

/// Turns in a row share a group, and a direction, wherever they can.
pub(super) fn spell(moves: &[Move]) -> String {
    let mut code = String::new();
    let group_of = |step: Option<&Move>| {
        if let Some(Move::Turn(operator, turn)) = step { Some((*operator, turn.is_positive())) } else { None }
    };
    for (index, step) in moves.iter().enumerate() {
        let [before, after] = [index.wrapping_sub(1), index + 1].map(|index| group_of(moves.get(index)));
        let _ = match *step {
            Move::Turn(operator, turn) => {
                let is_apart =
                    |other: Option<(Operator, bool)>| other.is_none_or(|(other, _)| other != operator);
                let opening =
                    if is_apart(before) { format!("({}", operator.symbol()) } else { String::new() };
                let turn = turn.to_string();
                let turn = if after == group_of(Some(step)) { &turn[..1] } else { &turn };
                write!(code, "{opening}{turn}{}", if is_apart(after) { ")" } else { "" })
            }
            Move::Assign(axis, push) => write!(code, "{}[{}]", push.symbol(), Push::Register(axis).symbol()),
            Move::AssignBoth([x, y]) => write!(code, "{}{}[xy]", y.symbol(), x.symbol()),
        };
    }
    code
}
