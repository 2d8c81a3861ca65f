//! Keeping the invalid parts of a UTF-16 file through an edit.
//!
//! A lone surrogate and an odd last byte are each read as U+FFFD. Saving turns that character back into those bytes.

use std::char::REPLACEMENT_CHARACTER;
use std::collections::HashMap;
use std::sync::Arc;

use super::{Diagnostic, FileFormat, Span, TextDiff};

/// The original contents of a UTF-16 file that has invalid parts. For any other file, it holds nothing.
#[derive(Clone, PartialEq)]
pub(super) struct InvalidUtf16 {
    original: Option<Arc<[u8]>>,
}

impl InvalidUtf16 {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let format = FileFormat::of(bytes);
        let is_invalid = format.is_utf16()
            && format.encode_keeping_line_ends(&format.decode(bytes))
                != bytes[format.byte_order_mark.len()..];
        Self { original: is_invalid.then(|| bytes.into()) }
    }

    /// Takes the contents of the `edited` file, and gives each U+FFFD that was there before its original bytes.
    ///
    /// Fails if the result would be read as another text.
    pub(super) fn restore(&self, edited: Vec<u8>) -> Result<Vec<u8>, Diagnostic> {
        let Some(original) = &self.original else { return Ok(edited) };
        let format = FileFormat::of(original);
        let old_text = format.decode(original);
        let new_text = format.decode(&edited);

        let old_bytes: HashMap<usize, &[u8]> =
            replacements(&old_text, original, format).into_iter().collect();
        let old_offsets = match_replacements(&old_text, &new_text);
        let mut restored = format.byte_order_mark.to_vec();
        for (offset, character) in new_text.char_indices() {
            match old_offsets.get(&offset).and_then(|old_offset| old_bytes.get(old_offset)) {
                Some(bytes) => restored.extend_from_slice(bytes),
                None => restored.extend(format.encode_keeping_line_ends(character.encode_utf8(&mut [0; 4]))),
            }
        }

        // Text after an odd byte would be shifted by one byte, and two lone surrogates may have come to form a pair.
        if format.decode(&restored) != new_text {
            return Err(Diagnostic::error(
                "the file has half a UTF-16 character, shown as U+FFFD, which would merge with what now follows it",
            )
            .help("delete that character, or what follows it"));
        }
        Ok(restored)
    }
}

/// Returns the offset of each U+FFFD in `text`, with the bytes of `file` that it was decoded from.
fn replacements<'a>(text: &str, file: &'a [u8], format: FileFormat) -> Vec<(usize, &'a [u8])> {
    let mut found = Vec::new();
    let mut rest = &file[format.byte_order_mark.len()..];
    for (offset, character) in text.char_indices() {
        // The last character takes all that is left: one byte, or three if a lone surrogate comes before an odd byte.
        let is_last = offset + character.len_utf8() == text.len();
        let length = if is_last { rest.len() } else { 2 * character.len_utf16() };
        let Some((bytes, after)) = rest.split_at_checked(length) else { break };
        if character == REPLACEMENT_CHARACTER {
            found.push((offset, bytes));
        }
        rest = after;
    }
    found
}

/// Maps the offset of each U+FFFD in `new_text` to the offset that it had in `old_text`, if it was there.
fn match_replacements(old_text: &str, new_text: &str) -> HashMap<usize, usize> {
    let offsets_in = |text: &str| -> Vec<usize> {
        text.match_indices(REPLACEMENT_CHARACTER).map(|(offset, _)| offset).collect()
    };
    let old_offsets = offsets_in(old_text);
    let new_offsets = offsets_in(new_text);
    if old_offsets.len() == new_offsets.len() {
        return new_offsets.into_iter().zip(old_offsets).collect();
    }

    // The user has deleted or added some, so it takes a diff to tell which.
    let diff = TextDiff::new(old_text, new_text);
    let mut matches = HashMap::new();
    for old_offset in old_offsets {
        if let Some(new_offset) = diff.follow(Span::of_char(old_offset, REPLACEMENT_CHARACTER))
            && new_offsets.binary_search(&new_offset).is_ok()
        {
            matches.insert(new_offset, old_offset);
        }
    }
    matches
}

#[cfg(test)]
mod tests {
    use crate::source::{Document, Splice};

    const MARK: u16 = 0xfeff;
    const HIGH: u16 = 0xd83d;
    const LOW: u16 = 0xde00;
    const LETTER: u16 = b'p' as u16;
    const LINE_BREAK: u16 = b'\n' as u16;

    fn little_endian(units: &[u16]) -> Vec<u8> {
        [MARK].iter().chain(units).flat_map(|unit| unit.to_le_bytes()).collect()
    }

    #[test]
    fn an_edit_leaves_every_other_byte() {
        let units = [HIGH, LOW, 0xfffd, LETTER, LINE_BREAK];
        let mut triples = Vec::new();
        for first in units {
            for second in units {
                triples.extend(units.map(|third| [first, second, third]));
            }
        }
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            for triple in &triples {
                for odd_byte in [&b""[..], b"x"] {
                    let content = [&triple.map(to_bytes).concat(), odd_byte].concat();
                    let before = [&to_bytes(MARK)[..], &content].concat();
                    let after = [&to_bytes(MARK)[..], &to_bytes(LETTER), &content].concat();
                    for is_bytewise in [false, true] {
                        let mut document = Document::new(&before, is_bytewise);
                        document.apply(Splice::new(0..0, "p"));
                        assert_eq!(document.bytes().unwrap(), after);
                    }
                }
            }
        }
    }

    #[test]
    fn deleting_one_invalid_part_leaves_the_other() {
        let mut document = Document::new(&little_endian(&[LOW, LETTER, LINE_BREAK, HIGH, LINE_BREAK]), false);
        document.apply(Splice::new(0..3, ""));
        assert_eq!(document.bytes().unwrap(), little_endian(&[LETTER, LINE_BREAK, HIGH, LINE_BREAK]));
    }

    #[test]
    fn an_edit_that_would_be_read_back_as_another_text_is_refused() {
        let mut joined = Document::new(&little_endian(&[HIGH, LETTER, LOW]), false);
        joined.apply(Splice::new(3..4, ""));
        assert!(joined.bytes().unwrap_err().message().contains("half a UTF-16 character"));

        let mut extended = Document::new(b"\xff\xfex", false);
        extended.apply(Splice::new(3..3, "p"));
        assert!(extended.bytes().unwrap_err().message().contains("half a UTF-16 character"));
        extended.apply(Splice::new(0..3, ""));
        assert_eq!(extended.bytes().unwrap(), little_endian(&[LETTER]));
    }
}
