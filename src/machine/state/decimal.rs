//! Shortened decimal forms of integers. A huge integer is never converted in full, since that would be too slow.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use crate::machine::Int;

/// Up to this many bits, exact arithmetic on the whole number takes a fraction of a millisecond.
const CHEAP_BITS: u64 = 1 << 15;

/// A number with at most this many digits is never shortened.
const ALWAYS_SHOWN_DIGITS: usize = 8;

/// From this width on, the digit count of a shortened number is followed by the word "digits".
const WIDTH_FOR_LONG_NOTE: usize = 24;

impl Int {
    /// Formats the number in about `width` characters at most, such as `1234…8901 (21)`.
    ///
    /// A longer number loses its middle and gains its digit count. If a huge number is very near a round one, its
    /// first digits cannot be found cheaply. It is then shown as an approximation, such as `≈1e20000`.
    pub(crate) fn abridged(&self, width: usize) -> String {
        let sign = if self.is_negative() { "-" } else { "" };
        let room = width.saturating_sub(sign.len());
        let value = self.big();
        let magnitude = value.magnitude();

        // Only the leading digits are computed: more of them than can be shown.
        let head_digits = width.max(20) + 1;
        let fewest_digits = (self.bits().saturating_sub(1) as f64 * std::f64::consts::LOG10_2) as usize;
        let dropped = fewest_digits.saturating_sub(head_digits);
        let bounds = leading_digits(magnitude, dropped);
        let head = bounds.end().to_string();
        if bounds.start() != bounds.end() {
            return format!("≈{sign}{}", scientific(&head, dropped, room));
        }

        let digits = head.len() + dropped;
        if digits <= room.max(ALWAYS_SHOWN_DIGITS) {
            return format!("{sign}{head}");
        }
        let note =
            if room >= WIDTH_FOR_LONG_NOTE { format!(" ({digits} digits)") } else { format!(" ({digits})") };
        let kept = room.saturating_sub(note.len() + 1).max(2);
        let tail_length = kept / 2;
        let tail = (magnitude % BigUint::from(10_u8).pow(tail_length as u32)).to_string();
        format!("{sign}{}…{tail:0>tail_length$}{note}", &head[..kept - tail_length])
    }
}

/// Returns bounds on `magnitude` without its last `dropped` digits. The two bounds are nearly always equal.
fn leading_digits(magnitude: &BigUint, dropped: usize) -> RangeInclusive<BigUint> {
    /// Extra bits of precision, which absorb the rounding errors.
    const GUARD_BITS: u64 = 128;

    if magnitude.bits() <= CHEAP_BITS || dropped == 0 {
        let exact = magnitude / BigUint::from(10_u8).pow(dropped as u32);
        return exact.clone()..=exact;
    }
    let precision = magnitude.bits() - (dropped as f64 * std::f64::consts::LOG2_10) as u64 + GUARD_BITS;
    // Raise 10 to the power `dropped` by repeated squaring, rounding outward to `precision` bits.
    // The true power lies between `low << shift` and `high << shift`.
    let mut low = BigUint::from(1_u8);
    let mut high = BigUint::from(1_u8);
    let mut shift = 0;
    for bit in (0..=dropped.ilog2()).rev() {
        let factor = if (dropped >> bit) & 1 == 1 { 10_u8 } else { 1 };
        low = &low * &low * factor;
        high = &high * &high * factor;
        let excess = high.bits().saturating_sub(precision);
        if excess > 0 {
            low >>= excess;
            high = (high >> excess) + 1_u8;
        }
        shift = 2 * shift + excess;
    }
    let top = magnitude >> shift;
    (&top / high)..=((top + 1_u8) / low)
}

/// Formats `digits` followed by `zeros` zeros in scientific notation, such as `1.25e40`.
/// It keeps as many decimals as fit in `width`.
fn scientific(digits: &str, zeros: usize, width: usize) -> String {
    let exponent = format!("e{}", digits.len() - 1 + zeros);
    let decimals = width.saturating_sub(exponent.len() + 3).min(digits.len() - 1);
    let mantissa = format!("{}.{}", &digits[..1], &digits[1..=decimals]);
    mantissa.trim_end_matches('0').trim_end_matches('.').to_owned() + &exponent
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;

    #[test]
    fn a_long_number_loses_its_middle() {
        let number = |text: &str| Int::parse(text).unwrap();
        assert_eq!(number("-1234567").abridged(8), "-1234567");
        assert_eq!(number("123456789012345678901").abridged(14), "1234…8901 (21)");
        let huge = format!("-98765432{}00012345", "0".repeat(984));
        assert_eq!(number(&huge).abridged(30), "-9876543…0012345 (1000 digits)");
    }

    #[test]
    fn the_ends_of_a_huge_number_are_those_of_its_decimals() {
        for base in 2..10 {
            let number = Int::from(BigInt::from(base).pow(40_001) + 7);
            let digits = number.to_string();
            let (head, tail) = (&digits[..12], &digits[digits.len() - 12..]);
            assert_eq!(number.abridged(40), format!("{head}…{tail} ({} digits)", digits.len()));
        }
    }

    #[test]
    fn a_huge_number_next_to_a_round_one_is_said_to_be_about_that() {
        let round = BigInt::from(10).pow(20_000);
        assert_eq!(Int::from(&round - 1).abridged(30), "≈1e20000");
        assert_eq!(Int::from(round * -125).abridged(30), "≈-1.25e20002");
    }
}
