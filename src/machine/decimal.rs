//! Integers in decimal, where the usual way would be too slow.

use num_bigint::BigUint;

use super::Int;

/// Up to this many bits, exact arithmetic on the whole number takes a fraction of a millisecond.
const CHEAP_BITS: u64 = 1 << 15;

impl Int {
    /// At most about `width` characters: a longer number loses its middle and gains its digit count. A huge one that
    /// is too near a round number to tell its first digits cheaply is given as about that number.
    pub(crate) fn abridged(&self, width: usize) -> String {
        let sign = if self.is_negative() { "-" } else { "" };
        let (value, room, wanted) = (self.big(), width.saturating_sub(sign.len()), width.max(20));
        let magnitude = value.magnitude();
        let fewest_digits = (self.bits().saturating_sub(1) as f64 * std::f64::consts::LOG10_2) as usize;
        let dropped = fewest_digits.saturating_sub(wanted + 1);
        let head = match leading_digits(magnitude, dropped) {
            [low, high] if low == high => low.to_string(),
            [_, high] => return format!("≈{sign}{}", scientific(&high.to_string(), dropped, room)),
        };
        let digits = head.len() + dropped;
        if digits <= room.max(8) {
            return format!("{sign}{head}");
        }
        let note = if room >= 24 { format!(" ({digits} digits)") } else { format!(" ({digits})") };
        let kept = room.saturating_sub(note.len() + 1).max(2);
        let tail = magnitude % BigUint::from(10_u8).pow(kept as u32 / 2);
        format!("{sign}{}…{:0>2$}{note}", &head[..kept.div_ceil(2)], tail.to_string(), kept / 2)
    }
}

/// The text of a number that has up to eight characters, and its length. It is made in a register: reading back the
/// digits that a formatter has just stored stalls the processor for as long as the rest of a print takes.
#[inline(always)]
pub(super) fn short_decimal(number: i32) -> Option<([u8; 8], usize)> {
    /// The four digits of each index, a byte for each.
    static GROUPS: [u32; 10_000] = {
        let (mut groups, mut index) = ([0; 10_000], 0);
        while index < 10_000 {
            groups[index as usize] =
                (index / 1000) | ((index / 100 % 10) << 8) | ((index / 10 % 10) << 16) | ((index % 10) << 24);
            index += 1;
        }
        groups
    };
    let magnitude = (-9_999_999..=99_999_999).contains(&number).then_some(number.unsigned_abs())?;
    let [high, low] = [magnitude / 10_000, magnitude % 10_000].map(|group| u64::from(GROUPS[group as usize]));
    let digits = high | (low << 32);

    let unused = (digits.trailing_zeros() / 8).min(7) - u32::from(number < 0);
    let text = (digits + u64::from_le_bytes([b'0'; 8])) >> (8 * unused);
    let zero_to_sign = if number < 0 { b'0' - b'-' } else { 0 };
    Some(((text - u64::from(zero_to_sign)).to_le_bytes(), 8 - unused as usize))
}

/// Bounds on `magnitude` without its last `dropped` digits. They are nearly always equal.
fn leading_digits(magnitude: &BigUint, dropped: usize) -> [BigUint; 2] {
    if magnitude.bits() <= CHEAP_BITS || dropped == 0 {
        let exact = magnitude / BigUint::from(10_u8).pow(dropped as u32);
        return [exact.clone(), exact];
    }
    let precision = magnitude.bits() - (dropped as f64 * std::f64::consts::LOG2_10) as u64 + 128;
    // Bounds on the power of ten, both times 2 to the `shift`, by squaring and rounding outward.
    let (mut low, mut high, mut shift) = (BigUint::from(1_u8), BigUint::from(1_u8), 0);
    for bit in (0..=dropped.ilog2()).rev() {
        let factor = if dropped >> bit & 1 == 1 { 10_u8 } else { 1 };
        (low, high) = (&low * &low * factor, &high * &high * factor);
        let excess = high.bits().saturating_sub(precision);
        (low, high, shift) = (low >> excess, (high >> excess) + u8::from(excess > 0), 2 * shift + excess);
    }
    let top = magnitude >> shift;
    [&top / high, (top + 1_u8) / low]
}

/// `1.25e40`, for digits that are followed by `zeros` more.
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
    fn a_short_decimal_is_the_usual_one() {
        let round = (0..10).flat_map(|power| [-1, 0, 1].map(|by| 10_i32.pow(power) + by));
        for number in (0..10_000)
            .map(|group| group * 10_001)
            .chain(round)
            .chain([i32::MAX])
            .flat_map(|it| [it, -it, !it])
        {
            let text = short_decimal(number).map(|(text, length)| text[..length].to_vec());
            assert_eq!(text, Some(number.to_string().into_bytes()).filter(|text| text.len() <= 8));
        }
    }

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
