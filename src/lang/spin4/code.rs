//! A parsed Spin4 program.

use super::fast_path::Shortcuts;
use super::geometry::OrientationTable;
use super::{Turn, narrate};
use crate::machine::{
    Address, Blocked, Derivation, Events, Executable, Listing, Slot, SourceMap, Step, Warning,
};

#[derive(Debug)]
pub(crate) struct Code {
    pub(super) ops: Vec<Op>,
    pub(super) shortcuts: Shortcuts,
    /// The one table of orientations. Holding it here saves each turn the check that it has been built.
    pub(super) table: &'static OrientationTable,
    pub(super) listing: Listing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// One quarter turn of a group. In a `(_` group it has no operator.
    Turn {
        turn: Turn,
        operator: Option<Operator>,
    },
    Push(Register),
    /// Pushes the result of the operator on x and y.
    Combine(Operator),
    Pop(Register),
    PopTwice(Register, Register),
    TopToBottom,
    BottomToTop,
    PrintNumber,
    PrintCharacter,
    ReadNumber,
    ReadByte,
    /// `{`
    Open,
    /// `?x}` or `?y}`. `body` is the index of the instruction after the `{`.
    Repeat {
        register: Register,
        body: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    X,
    Y,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

pub(super) const WRAPPED: Events = Events::warning(0);
const ROUNDED: Events = Events::warning(1);
pub(super) const EMPTY_POP: Events = Events::warning(2);
pub(super) const EMPTY_PRINT: Events = Events::warning(3);
pub(super) const EMPTY_ROTATION: Events = Events::warning(4);
pub(super) const NOT_A_BYTE: Events = Events::warning(5);

static WARNINGS: [Warning; 6] = [
    Warning {
        message: "a result wrapped around 32 bits",
        help: "the Node interpreter would keep it growing",
    },
    Warning {
        message: "a negative quotient was rounded toward zero",
        help: "the Node interpreter would round it down",
    },
    Warning {
        message: "a pop from an empty stack left the register as it was",
        help: "push a value first; the Node interpreter would give 0",
    },
    Warning { message: "a print from an empty stack printed nothing", help: "push a value first" },
    Warning { message: "a rotation of an empty stack did nothing", help: "push a value first" },
    Warning {
        message: "[.c] printed only the low 8 bits of its value",
        help: "keep characters within 0 to 255",
    },
];

impl Code {
    pub(crate) fn op(&self, address: Address) -> Option<Op> {
        self.ops.get(address.index()).copied()
    }
}

impl Executable for Code {
    fn map(&self) -> &dyn SourceMap {
        &self.listing
    }

    fn narrate(&self, step: &Step) -> String {
        self.op(step.address).map(|op| narrate::step(op, step)).unwrap_or_default()
    }

    fn narrate_changes(&self, step: &Step) -> Option<String> {
        narrate::changes(self.op(step.address)?, step)
    }

    fn standalone_text(&self, address: Address) -> Option<String> {
        let Op::Turn { turn, operator } = self.op(address)? else { return None };
        Some(format!("({}{turn})", Operator::symbol_in_group(operator)))
    }

    fn derive(&self, step: &Step, slot: Slot) -> Derivation {
        self.op(step.address).map(|op| narrate::derivation(op, step, slot)).unwrap_or_default()
    }

    fn warnings(&self) -> &'static [Warning] {
        &WARNINGS
    }
}

impl Register {
    pub(super) fn of(letter: char) -> Option<Self> {
        match letter {
            'x' => Some(Self::X),
            'y' => Some(Self::Y),
            _ => None,
        }
    }

    pub(crate) fn letter(self) -> char {
        super::REGISTER_NAMES[self as usize]
    }
}

impl Operator {
    pub(super) fn of(symbol: char) -> Option<Self> {
        [Self::Add, Self::Subtract, Self::Multiply, Self::Divide]
            .into_iter()
            .find(|operator| operator.symbol() == symbol)
    }

    pub(crate) fn symbol(self) -> char {
        ['+', '-', '*', '/'][self as usize]
    }

    /// The symbol that opens a group of turns, which is `_` if the group has no operator.
    pub(crate) fn symbol_in_group(operator: Option<Self>) -> char {
        operator.map_or('_', Self::symbol)
    }

    /// The result, with any warning about it.
    #[inline(always)]
    pub(crate) fn apply(self, left: i32, right: i32) -> Result<(i32, Events), Blocked> {
        let (result, wrapped) = match self {
            Self::Add => left.overflowing_add(right),
            Self::Subtract => left.overflowing_sub(right),
            Self::Multiply => left.overflowing_mul(right),
            Self::Divide => {
                let quotient = left.checked_div(right).ok_or_else(|| bad_division(left, right))?;
                return Ok((quotient, ROUNDED.when(left % right != 0 && (left < 0) != (right < 0))));
            }
        };
        Ok((result, WRAPPED.when(wrapped)))
    }
}

#[cold]
fn bad_division(left: i32, right: i32) -> Blocked {
    match right {
        0 => Blocked::fault(
            format!("division by zero: {left} / 0"),
            "make y something other than 0 before `/`",
        ),
        _ => Blocked::fault(
            format!("{left} / {right} does not fit in 32 bits"),
            "keep the dividend above the least value",
        ),
    }
}
