//! Small helpers for text that people read.

use std::borrow::Cow;

/// `text` with every character that could steer a terminal replaced by a picture of it.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| visible_char(character) == character) {
        text.into()
    } else {
        text.chars().map(visible_char).collect()
    }
}

pub(crate) fn visible_char(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        '\x7f' => '␡',
        // C1 controls, line separators and the marks that reorder text.
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        other => other,
    }
}

/// Advice on an unknown word: the candidate that it is a slip for, or `otherwise` if it is near none.
pub(crate) fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> String {
    near_miss(word, candidates).map_or(otherwise.into(), |meant| format!("did you mean `{meant}`?"))
}

fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let length = word.chars().count();
    let judge = |candidate: &'a str| {
        let lower = candidate.to_lowercase();
        let edits = strsim::osa_distance(&word, &lower);
        let (edits, most) = match length {
            2.. if lower.starts_with(&word) => (edits.min(1), 1),
            _ if length < 3 => (edits, 0),
            5.. if lower.chars().next() == word.chars().next() => (edits, 2),
            _ => (edits, 1),
        };
        (edits <= most).then(|| ((edits, (-1000.0 * strsim::jaro_winkler(&word, &lower)) as i32), candidate))
    };
    candidates
        .into_iter()
        .filter_map(judge)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// `1 step`, `2 steps`.
pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `1,234,567`; numbers below 100,000 are easy to read as they are.
pub(crate) fn grouped(number: u64) -> String {
    let digits = number.to_string();
    if number < 100_000 {
        return digits;
    }
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `text` cut to `limit` characters, with an ellipsis if any were lost.
pub(crate) fn shorten(text: &str, limit: usize) -> Cow<'_, str> {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit.saturating_sub(1)).chain(['…']).collect(),
        None => text.into(),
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
