//! Unbounded integers that cost a machine word while they fit in one.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// An integer of any size.
///
/// `Big` never holds a value that fits `Small`, so each number has exactly one representation.
/// A plain `BigInt` would be twice the size, and its arithmetic does not inline into a hot loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Int {
    Small(i64),
    Big(Arc<BigInt>),
}

impl Int {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);
    /// The most digits that are parsed. Parsing takes quadratic time, and this many take about a second.
    pub(crate) const MAX_DIGITS: usize = 1_000_000;

    /// Parses a [numeral](Int::from_numeral) with an optional sign. The minus sign may be `-` or U+2212.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (negative, digits) = match text.strip_prefix(['-', '−']) {
            Some(digits) => (true, digits),
            None => (false, text.strip_prefix('+').unwrap_or(text)),
        };
        let magnitude = Self::from_numeral(digits)?;
        Some(if negative { -&magnitude } else { magnitude })
    }

    /// Parses an unsigned number such as `12`, `1_000`, `0x1f`, `0o17`, `0b101` or `1e9`.
    pub(crate) fn from_numeral(word: &str) -> Option<Self> {
        /// It keeps a short text from making a huge number.
        const MAX_EXPONENT: u32 = 400_000;
        if word.starts_with('_') {
            return None;
        }
        let numeral = word.replace('_', "").to_ascii_lowercase();
        for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
            if let Some(digits) = numeral.strip_prefix(prefix) {
                return Self::from_digits(digits, radix);
            }
        }
        let Some((mantissa, exponent)) = numeral.split_once('e') else {
            return Self::from_digits(&numeral, 10);
        };
        let mantissa = Self::from_digits(mantissa, 10)?;
        let exponent = exponent.parse().ok().filter(|&exponent| exponent <= MAX_EXPONENT)?;
        Some(&mantissa * &BigInt::from(10).pow(exponent).into())
    }

    /// Parses unsigned `digits` in base `radix`.
    pub(crate) fn from_digits(digits: &str, radix: u32) -> Option<Self> {
        if digits.len() > Self::MAX_DIGITS || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        match i64::from_str_radix(digits, radix) {
            Ok(small) => Some(Self::Small(small)),
            Err(_) => BigInt::parse_bytes(digits.as_bytes(), radix).map(Self::from),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Self::Small(small) => *small < 0,
            Self::Big(big) => big.is_negative(),
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Returns the value as an `i64`, if it fits.
    #[inline(always)]
    pub(crate) fn word(&self) -> Option<i64> {
        if let Self::Small(small) = self { Some(*small) } else { None }
    }

    /// Returns the value as the primitive integer `T`, if it fits.
    #[inline]
    pub(crate) fn to<T: TryFrom<i128>>(&self) -> Option<T> {
        match self {
            Self::Small(small) => i128::from(*small).try_into().ok(),
            Self::Big(big) => big.to_i128()?.try_into().ok(),
        }
    }

    /// Returns the nearest float, clamped to be finite so that bars and plots can scale by it.
    pub(crate) fn to_f64(&self) -> f64 {
        const LARGEST: f64 = 1e300;
        match self {
            Self::Small(small) => *small as f64,
            Self::Big(big) => big.to_f64().unwrap_or_default().clamp(-LARGEST, LARGEST),
        }
    }

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(small) => Cow::Owned((*small).into()),
            Self::Big(big) => Cow::Borrowed(big),
        }
    }

    /// Returns the number of bits in the magnitude.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::Small(small) => u64::from(u64::BITS - small.unsigned_abs().leading_zeros()),
            Self::Big(big) => big.bits(),
        }
    }

    /// Estimates the bytes that the value occupies on the heap.
    #[inline]
    pub(crate) fn heap_size(&self) -> usize {
        const ALLOCATION_OVERHEAD: usize = 64;
        match self {
            Self::Small(_) => 0,
            Self::Big(big) => ALLOCATION_OVERHEAD + big.bits().div_ceil(8) as usize,
        }
    }

    /// Returns whether arithmetic on the value is so slow that a run should check the clock afterwards.
    pub(crate) fn is_heavy(&self) -> bool {
        const MOST_LIGHT_BITS: u64 = 2048;
        self.bits() > MOST_LIGHT_BITS
    }

    /// Divides, rounding toward zero. Returns `None` if `divisor` is 0.
    pub(crate) fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_div, |a, b| a / b))
    }

    pub(crate) fn checked_rem(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_rem, |a, b| a % b))
    }

    /// Applies a binary operator. It tries `small` on two words, and uses `big` for larger operands or on overflow.
    #[inline(always)]
    fn combine(
        &self,
        other: &Self,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Self::Small(result);
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Self, big: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        big(&self.big(), &other.big()).into()
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $small:expr) => {
        impl $trait for &Int {
            type Output = Int;

            #[inline(always)]
            fn $method(self, other: Self) -> Int {
                self.combine(other, $small, |a, b| a.$method(b))
            }
        }
    };
}

operator!(Add, add, i64::checked_add);
operator!(Sub, sub, i64::checked_sub);
operator!(Mul, mul, i64::checked_mul);
operator!(BitAnd, bitand, |a, b| Some(a & b));
operator!(BitOr, bitor, |a, b| Some(a | b));
operator!(BitXor, bitxor, |a, b| Some(a ^ b));

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<BigInt> for Int {
    fn from(big: BigInt) -> Self {
        big.to_i64().map_or_else(|| Self::Big(Arc::new(big)), Self::Small)
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Int {
            #[inline]
            fn from(value: $primitive) -> Self {
                let wide = value as i128;
                i64::try_from(wide).map_or_else(|_| BigInt::from(wide).into(), Self::Small)
            }
        }
    )*};
}

from_primitive!(bool, u8, i8, u32, i32, i64, u64, usize);

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(small) => small.fmt(f),
            Self::Big(big) => big.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_bigint_around_the_64_bit_boundary() {
        let edges = [0, 1, -1, 3, 1 << 32, i64::MAX.into(), i64::MIN.into(), 1 << 63, -(1i128 << 64)];
        for left in edges.map(BigInt::from) {
            for right in edges.map(BigInt::from) {
                let x = Int::from(left.clone());
                let y = Int::from(right.clone());
                assert_eq!(&x + &y, Int::from(&left + &right));
                assert_eq!(&x - &y, Int::from(&left - &right));
                assert_eq!(&x * &y, Int::from(&left * &right));
                assert_eq!(-&x, Int::from(-&left));
                assert_eq!(x.checked_div(&y), left.checked_div(&right).map(Int::from));
                assert_eq!(x.cmp(&y), left.cmp(&right));
                assert_eq!(x.bits(), left.bits());
            }
        }
    }
}
