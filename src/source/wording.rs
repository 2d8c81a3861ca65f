//! Helpers for writing messages: safe display of any text, spelling suggestions and numbers.

use std::borrow::Cow;
use std::cmp::Reverse;

/// Makes `text` safe to print on a terminal, by passing each character through [`visible_char`].
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| visible_char(character) == character) {
        text.into()
    } else {
        text.chars().map(visible_char).collect()
    }
}

/// Replaces a control character with a visible symbol, such as `␛` for escape. Returns any other character as it is.
pub(crate) fn visible_char(character: char) -> char {
    /// The start of the Unicode block that has a symbol for each C0 control, in order.
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        '\x7f' => '␡',
        // C1 controls, line separators and bidirectional formatting characters.
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        other => other,
    }
}

/// Returns a hint for an unknown `word`. It suggests the closest of `candidates`, or is `fallback` if none is close.
pub(crate) fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    fallback: &str,
) -> String {
    match near_miss(word, candidates) {
        Some(candidate) => format!("did you mean `{candidate}`?"),
        None => fallback.into(),
    }
}

/// Returns the candidate of which `word` is most likely a misspelling, ignoring case.
fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Only this many characters of the word are compared, which bounds the time taken.
    const MAX_WORD_LENGTH: usize = 64;
    let word: String = word.chars().take(MAX_WORD_LENGTH).flat_map(char::to_lowercase).collect();
    let (_, closest) = candidates
        .into_iter()
        .filter_map(|candidate| Some((typo_distance(&word, &candidate.to_lowercase())?, candidate)))
        .min_by_key(|(distance, _)| *distance)?;
    Some(closest)
}

/// How far a word is from a candidate. A smaller value is a better suggestion.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TypoDistance {
    edits: usize,
    /// The Jaro-Winkler similarity in thousandths. It breaks ties, in favour of the more similar candidate.
    similarity: Reverse<u32>,
}

/// Measures how far `word` is from `candidate`. Returns `None` if they are too different for a typo.
fn typo_distance(word: &str, candidate: &str) -> Option<TypoDistance> {
    let length = word.chars().count();
    let mut edits = strsim::osa_distance(word, candidate);
    let allowed_edits = if length >= 2 && candidate.starts_with(word) {
        // An abbreviation counts as one edit, however much it leaves out.
        edits = edits.min(1);
        1
    } else if length < 3 {
        0
    } else if length >= 5 && candidate.chars().next() == word.chars().next() {
        2
    } else {
        1
    };
    if edits > allowed_edits {
        return None;
    }
    let similarity = (1000.0 * strsim::jaro_winkler(word, candidate)) as u32;
    Some(TypoDistance { edits, similarity: Reverse(similarity) })
}

/// Formats `number` with `noun` in the singular or the plural: `1 step`, `2 steps`.
pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    let ending = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

/// Formats `number` with thousands separators, as in `1,234,567`. Numbers below 100,000 get none.
pub(crate) fn grouped(number: u64) -> String {
    let digits = number.to_string();
    if number < 100_000 {
        return digits;
    }
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// Cuts `text` to `limit` characters. If anything is cut off, the last character is an ellipsis.
pub(crate) fn shorten(text: &str, limit: usize) -> Cow<'_, str> {
    let is_too_long = text.chars().nth(limit).is_some();
    if is_too_long {
        text.chars().take(limit.saturating_sub(1)).chain(['…']).collect()
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_become_pictures() {
        assert_eq!(visible("a\x1b[2J\u{9b}\x7f\n"), "a␛[2J\u{fffd}␡␊");
    }

    #[test]
    fn only_a_near_miss_is_suggested() {
        let names = ["step", "stack", "scope", "top", "set", "edit", "break", "x"];
        for (word, meant) in
            [("stak", "stack"), ("TOP", "top"), ("sco", "scope"), ("brake", "break"), ("X", "x")]
        {
            assert_eq!(near_miss(word, names), Some(meant));
        }
        for word in ["bt", "diff", "z", "s", "list", ""] {
            assert_eq!(near_miss(word, names), None, "{word}");
        }
    }

    #[test]
    fn long_numbers_are_grouped() {
        assert_eq!([grouped(99_999), grouped(1_234_567)], ["99999", "1,234,567"]);
    }
}
