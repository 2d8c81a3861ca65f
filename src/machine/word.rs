//! Expressions in machine words, for the conditions that are checked at every step. [`Formula::value`] is the rule.

use super::formula::from_either_end;
use super::{Binary, EvalContext, Formula, Int, List, StateView, Unary};

#[derive(Clone, Copy)]
pub(super) enum NoWord {
    NoValue,
    /// It takes more than words to tell.
    Unknown,
}

impl Formula {
    #[inline(always)]
    pub(super) fn word<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Result<i64, NoWord> {
        let Self::Chain(first, rest) = self else { return self.operand(context) };
        // Most conditions compare something with a number.
        if let [(operator, Self::Constant(Int::Small(right)))] = &rest[..]
            && let Some(accepts) = operator.comparison()
        {
            return first.operand(context).map(|left| accepts[(left.cmp(right) as i8 + 1) as usize].into());
        }
        fold(first, rest, context)
    }

    /// Leaves are most of an expression, and cost no call.
    #[inline(always)]
    fn operand<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Result<i64, NoWord> {
        match self {
            Self::Constant(value) => word_of(Some(value)),
            Self::Read { field, index } => word_of(context.state.read(*field, *index).as_ref()),
            Self::Length(list) if let List::Field(field) = **list => Ok(context.state.length(field) as i64),
            compound => compound.compound_word(context),
        }
    }

    #[inline(never)]
    fn compound_word<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> Result<i64, NoWord> {
        match self {
            Self::Chain(first, rest) => fold(first, rest, context),
            Self::Item(list, index) if let List::Field(field) = **list => {
                let index = from_either_end(&index.operand(context)?.into(), context.state.length(field));
                word_of(index.and_then(|index| context.state.read(field, index)).as_ref())
            }
            Self::Unary(Unary::Not, operand) => Ok((operand.operand(context)? == 0).into()),
            other => word_of(other.value(context).as_ref()),
        }
    }
}

#[inline(always)]
fn fold<S: StateView + ?Sized>(
    first: &Formula,
    rest: &[(Binary, Formula)],
    context: EvalContext<'_, S>,
) -> Result<i64, NoWord> {
    let mut left = first.operand(context)?;
    for (operator, right) in rest {
        left = match operator {
            Binary::And if left == 0 => 0,
            Binary::Or if left != 0 => 1,
            _ => operator.apply_to_words(left, right.operand(context)?).ok_or(NoWord::Unknown)?,
        };
    }
    Ok(left)
}

#[inline(always)]
fn word_of(value: Option<&Int>) -> Result<i64, NoWord> {
    value.ok_or(NoWord::NoValue)?.word().ok_or(NoWord::Unknown)
}

impl Binary {
    /// What [`Binary::apply`] gives, or nothing if that is no word or is hard to tell.
    #[inline(always)]
    pub(super) fn apply_to_words(self, left: i64, right: i64) -> Option<i64> {
        Some(match self {
            Self::Add => left.checked_add(right)?,
            Self::Subtract => left.checked_sub(right)?,
            Self::Multiply => left.checked_mul(right)?,
            Self::Divide => left.checked_div(right)?,
            Self::Remainder => left.checked_rem(right)?,
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::ShiftLeft => left.checked_mul(2_i64.checked_pow(right.try_into().ok()?)?)?,
            Self::ShiftRight => left.checked_shr(right.try_into().ok()?)?,
            Self::Equal => (left == right).into(),
            Self::Unequal => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::AtMost => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::AtLeast => (left >= right).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::Or => (left != 0 || right != 0).into(),
        })
    }
}
