//! The moves that the finder searches over, and how they are written as code.
//!
//! A move changes the registers or the orientation, and leaves the stack as it was.

use crate::lang::spin4::{Matrix, Operator, Register, Turn};

/// The part of a machine's state that decides what moves do to the registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub registers: [i32; 2],
    /// A bit for each row of the matrix whose sum is -1. Turns only swap and negate rows, so nothing else about
    /// the matrix affects the registers.
    negative_rows: u8,
}

/// An instruction that pushes a value: `x`, `y` or an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Push {
    Register(Register),
    Combine(Operator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// One turn in a group with this operator.
    Turn(Operator, Turn),
    /// A push, and then a pop into the register, such as `+[x]`.
    Assign(Register, Push),
    /// Two pushes, and then a pop into both registers, such as `+-[xy]`.
    AssignBoth { x: Push, y: Push },
}

/// What the turns of one run of digits have in common. In `(+01>2<)`, the runs are `01>` and `2<`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TurnRun {
    pub operator: Operator,
    pub is_positive: bool,
}

/// Moves that make both registers 0 from any state: `x[y]--[xy]`.
pub(super) const RESET: [Move; 2] = [
    Move::Assign(Register::Y, Push::Register(Register::X)),
    Move::AssignBoth { x: Push::Combine(Operator::Subtract), y: Push::Combine(Operator::Subtract) },
];

impl Push {
    pub(super) const ALL: [Self; 6] = [
        Self::Register(Register::X),
        Self::Register(Register::Y),
        Self::Combine(Operator::Add),
        Self::Combine(Operator::Subtract),
        Self::Combine(Operator::Multiply),
        Self::Combine(Operator::Divide),
    ];

    /// Returns an instruction that pushes `value` in `state`, if there is one.
    pub(super) fn of_value(value: i32, state: State) -> Option<Self> {
        Self::ALL.into_iter().find(|push| push.value(state) == Some(value))
    }

    /// Returns the value pushed in `state`, or `None` if the instruction would fault or warn.
    fn value(self, state: State) -> Option<i32> {
        match self {
            Self::Register(register) => Some(state.registers[register as usize]),
            Self::Combine(operator) => apply_cleanly(operator, state.registers[0], state.registers[1]),
        }
    }

    pub(super) fn symbol(self) -> char {
        match self {
            Self::Register(register) => register.letter(),
            Self::Combine(operator) => operator.symbol(),
        }
    }
}

/// Applies `operator`. Returns `None` if a machine would fault or warn.
fn apply_cleanly(operator: Operator, left: i32, right: i32) -> Option<i32> {
    // `apply` would reject this too, but only after formatting a message, which is slow.
    if operator == Operator::Divide && left.checked_div(right).is_none() {
        return None;
    }
    let (result, events) = operator.apply(left, right).ok()?;
    events.is_empty().then_some(result)
}

impl Move {
    /// Returns the kind of run that this move is written in, if it is a turn.
    pub(super) fn turn_run(self) -> Option<TurnRun> {
        match self {
            Self::Turn(operator, turn) => Some(TurnRun { operator, is_positive: turn.is_positive() }),
            Self::Assign(..) | Self::AssignBoth { .. } => None,
        }
    }
}

impl TurnRun {
    /// Returns the moves that such a run can hold: a turn about each plane.
    pub(super) fn moves(self) -> impl Iterator<Item = Move> {
        (0..Turn::PLANES).map(move |plane| Move::Turn(self.operator, Turn::new(plane, self.is_positive)))
    }

    /// Returns the run with the same operator and the other direction.
    pub(super) fn reversed(self) -> Self {
        Self { is_positive: !self.is_positive, ..self }
    }
}

impl State {
    pub(crate) fn new(registers: [i32; 2], matrix: Matrix) -> Self {
        let mut negative_rows = 0;
        for (index, row) in matrix.0.iter().enumerate() {
            if row.contains(&-1) {
                negative_rows |= 1 << index;
            }
        }
        Self { registers, negative_rows }
    }

    /// Returns the state after `next_move`, or `None` if the move would fault or warn.
    pub(super) fn after(self, next_move: Move) -> Option<Self> {
        let Self { mut registers, mut negative_rows } = self;
        match next_move {
            Move::Turn(operator, turn) => {
                let [negated, copied] = turn.negated_and_copied_rows();
                let old_bit = |row: usize| self.negative_rows >> row & 1;
                negative_rows &= !(1 << negated | 1 << copied);
                negative_rows |= (old_bit(copied) ^ 1) << negated | old_bit(negated) << copied;
                for (row, register) in registers.iter_mut().enumerate() {
                    let row_sum = if negative_rows >> row & 1 == 1 { -1 } else { 1 };
                    *register = apply_cleanly(operator, *register, row_sum)?;
                }
            }
            Move::Assign(register, push) => registers[register as usize] = push.value(self)?,
            Move::AssignBoth { x, y } => registers = [x.value(self)?, y.value(self)?],
        }
        Some(Self { registers, negative_rows })
    }

    /// Returns the state after all of `moves`, or `None` if one of them would fault or warn.
    pub(super) fn after_all(self, moves: &[Move]) -> Option<Self> {
        moves.iter().copied().try_fold(self, Self::after)
    }
}

/// Writes `moves` as Spin4 code. Consecutive turns share a group and a direction sign wherever they can.
pub(super) fn spell(moves: &[Move]) -> String {
    let mut code = String::new();
    let mut previous_run: Option<TurnRun> = None;
    for (index, &current) in moves.iter().enumerate() {
        match current {
            Move::Turn(operator, turn) => {
                let next_run = moves.get(index + 1).and_then(|next| next.turn_run());
                let shares_group = |run: Option<TurnRun>| run.is_some_and(|run| run.operator == operator);
                if !shares_group(previous_run) {
                    code.extend(['(', operator.symbol()]);
                }
                code.push(char::from(b'0' + turn.plane()));
                if next_run != current.turn_run() {
                    code.push(turn.direction());
                }
                if !shares_group(next_run) {
                    code.push(')');
                }
            }
            Move::Assign(register, push) => code.extend([push.symbol(), '[', register.letter(), ']']),
            Move::AssignBoth { x, y } => {
                // `[xy]` pops x first, so x's value is pushed last.
                code.extend([y.symbol(), x.symbol()]);
                code.push_str("[xy]");
            }
        }
        previous_run = current.turn_run();
    }
    code
}
