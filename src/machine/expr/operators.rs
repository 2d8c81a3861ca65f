//! The operators of expressions, and what they do to integers.

use crate::machine::Int;

/// A product or a shift of more bits than this has no value, so that no expression can exhaust time or memory.
const MAX_BITS: u64 = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Negate,
    /// Logical negation.
    Not,
    /// Flips every bit.
    Complement,
    Abs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

impl Unary {
    pub(crate) fn apply(self, operand: &Int) -> Int {
        match self {
            Self::Negate => -operand,
            Self::Not => operand.is_zero().into(),
            Self::Complement => &Int::Small(-1) - operand,
            Self::Abs => operand.abs(),
        }
    }
}

impl Binary {
    /// If this is a comparison, its results for a left side that is less than, equal to and greater than the right.
    pub(crate) fn comparison(self) -> Option<[bool; 3]> {
        Some(match self {
            Self::Equal => [false, true, false],
            Self::Unequal => [true, false, true],
            Self::Less => [true, false, false],
            Self::AtMost => [true, true, false],
            Self::Greater => [false, false, true],
            Self::AtLeast => [false, true, true],
            _ => return None,
        })
    }

    /// The result, if the `left` side alone decides it.
    #[inline]
    pub(super) fn short_circuit(self, left: &Int) -> Option<Int> {
        match self {
            Self::And if left.is_zero() => Some(Int::ZERO),
            Self::Or if !left.is_zero() => Some(Int::ONE),
            _ => None,
        }
    }

    /// The result. There is none for a division by 0, a negative shift, or a result that would be too large.
    #[inline]
    pub(super) fn apply(self, left: &Int, right: &Int) -> Option<Int> {
        Some(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => (left.bits() + right.bits() <= MAX_BITS).then(|| left * right)?,
            Self::Divide => left.checked_div(right)?,
            Self::Remainder => left.checked_rem(right)?,
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::ShiftLeft => {
                let places =
                    right.to::<u32>().filter(|&places| left.bits() + u64::from(places) <= MAX_BITS)?;
                (&*left.big() << places).into()
            }
            Self::ShiftRight => (&*left.big() >> right.to::<u64>()?).into(),
            Self::Equal => (left == right).into(),
            Self::Unequal => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::AtMost => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::AtLeast => (left >= right).into(),
            Self::And => (!left.is_zero() && !right.is_zero()).into(),
            Self::Or => (!left.is_zero() || !right.is_zero()).into(),
        })
    }
}
