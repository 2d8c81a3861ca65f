//! Turning bytes into text: encodings, byte-order marks and line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::Diagnostic;

/// Valid UTF-8 may contain this many stray NULs and still count as text. Any other file may contain none.
const MAX_NULS_IN_UTF_8: usize = 3;

/// Decodes the contents of a file into text with LF line ends. Fails if the file looks binary.
///
/// The encoding may be UTF-8, UTF-16 with a byte-order mark, or Windows-1252. `name` is used in the error message.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    let bytes = strip_bom(bytes);
    let nuls = bytes.iter().filter(|&&byte| byte == 0).count();
    match str::from_utf8(&bytes) {
        Ok(text) if nuls <= MAX_NULS_IN_UTF_8 => Ok(unix_lines(text)),
        Err(_) if nuls == 0 => {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(&bytes);
            Ok(unix_lines(&text))
        }
        _ => Err(Diagnostic::error(format!("{name} is a binary file, not text"))
            .help("if it is text, save it as UTF-8")),
    }
}

/// Replaces each CRLF and each lone CR in `text` with LF.
pub(crate) fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Replaces each CRLF with LF, provided that every LF in `bytes` follows a CR. Otherwise changes nothing.
pub(crate) fn unify_crlf(bytes: &[u8]) -> Vec<u8> {
    let mut unified = Vec::with_capacity(bytes.len());
    for &byte in bytes {
        if byte == b'\n' {
            if unified.last() != Some(&b'\r') {
                return bytes.to_vec();
            }
            unified.pop();
        }
        unified.push(byte);
    }
    unified
}

/// Removes a leading byte-order mark. If the mark is that of UTF-16, also converts the rest to UTF-8.
pub(crate) fn strip_bom(bytes: &[u8]) -> Cow<'_, [u8]> {
    let Some((encoding, mark_length)) = Encoding::for_bom(bytes) else { return Cow::Borrowed(bytes) };
    let content = &bytes[mark_length..];
    if encoding == UTF_8 {
        return Cow::Borrowed(content);
    }
    let (text, _) = encoding.decode_without_bom_handling(content);
    Cow::Owned(text.into_owned().into_bytes())
}

/// Iterates over the characters of a program's output, each with its byte offset.
///
/// A sequence that is not valid UTF-8 becomes one U+FFFD, as it does in the JSON reports.
pub(crate) fn characters(bytes: &[u8]) -> impl Iterator<Item = (usize, char)> {
    let mut next_chunk_start = 0;
    bytes.utf8_chunks().flat_map(move |chunk| {
        // A chunk is a run of valid text, followed by at most one invalid sequence.
        let valid_start = next_chunk_start;
        let invalid_start = valid_start + chunk.valid().len();
        next_chunk_start = invalid_start + chunk.invalid().len();

        let valid =
            chunk.valid().char_indices().map(move |(offset, character)| (valid_start + offset, character));
        let replacement = if chunk.invalid().is_empty() {
            None
        } else {
            Some((invalid_start, char::REPLACEMENT_CHARACTER))
        };
        valid.chain(replacement)
    })
}

/// Replaces curly quotes and no-break spaces, as a word processor inserts them, with their ASCII forms.
pub(crate) fn straighten(text: &str) -> String {
    let to_ascii = |character| match character {
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '\u{a0}' | '\u{202f}' => ' ',
        other => other,
    };
    text.chars().map(to_ascii).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16 =
            |to_bytes: fn(u16) -> [u8; 2]| "\u{feff}é’\r\n".encode_utf16().flat_map(to_bytes).collect();
        let files: [Vec<u8>; 5] = [
            "é’\n".into(),
            "\u{feff}é’\r\n".into(),
            b"\xe9\x92\r".into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for file in files {
            assert_eq!(decode("a", &file).unwrap(), "é’\n");
        }
    }

    #[test]
    fn binary_files_are_refused() {
        assert!(decode("a", b"\x89PNG\0").unwrap_err().message().contains("binary"));
        assert_eq!(decode("a", b"p\0P").unwrap(), "p\0P");
    }
}
