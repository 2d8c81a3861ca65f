//! Reading files as people save them.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::Diagnostic;

pub(crate) const MAX_FILE_SIZE: usize = 16 << 20;

/// Reads a whole file, but never more of it than the size limit.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let name = path.display();
    if path.is_dir() {
        return Err(Diagnostic::error(format!("{name} is a folder")).help("name a file inside it"));
    }
    read_all(&name.to_string(), File::open(path))
}

/// The same, from any reader that could be opened.
pub(crate) fn read_all(name: &str, reader: io::Result<impl Read>) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    reader
        .and_then(|reader| reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Diagnostic::error(format!("cannot read {name}: {}", describe_io(&error))))?;
    if bytes.len() > MAX_FILE_SIZE {
        return Err(Diagnostic::error(format!("{name} is too large: the limit is 16 MiB")));
    }
    Ok(bytes)
}

/// The system's words for an error, without its number.
pub(crate) fn describe_io(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

/// Text with LF line ends, from UTF-8, UTF-16 with a byte-order mark, or Windows-1252.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    let bytes = unmark(bytes);
    let utf8 = str::from_utf8(&bytes);
    // A stray NUL does not make valid text binary.
    let tolerated_nuls = if utf8.is_ok() { 3 } else { 0 };
    if bytes.iter().filter(|&&byte| byte == 0).count() > tolerated_nuls {
        return Err(Diagnostic::error(format!("{name} is a binary file, not text"))
            .help("if it is text, save it as UTF-8"));
    }
    let text = utf8.map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(&bytes).0, Cow::Borrowed);
    Ok(unix_lines(&text))
}

/// `text` with LF for each kind of line end.
pub(crate) fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Drops the CR before each LF, if every LF has one. Otherwise a CR is a byte like any other.
pub(crate) fn unify_crlf(bytes: &[u8]) -> Vec<u8> {
    let follows_cr = |at: usize| at > 0 && bytes[at - 1] == b'\r';
    if (0..bytes.len()).any(|at| bytes[at] == b'\n' && !follows_cr(at)) {
        return bytes.to_vec();
    }
    (0..bytes.len()).filter(|&at| bytes.get(at + 1) != Some(&b'\n')).map(|at| bytes[at]).collect()
}

/// Drops a byte-order mark, and turns the UTF-16 that one announces into UTF-8.
pub(crate) fn unmark(bytes: &[u8]) -> Cow<'_, [u8]> {
    match Encoding::for_bom(bytes) {
        None => bytes.into(),
        Some((encoding, mark)) if encoding == UTF_8 => bytes[mark..].into(),
        Some((encoding, mark)) => {
            encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes().into()
        }
    }
}

/// The characters of a program's output with their offsets. Bytes that are not UTF-8 become U+FFFD, as in JSON.
pub(crate) fn characters(bytes: &[u8]) -> impl Iterator<Item = (usize, char)> {
    let pieces = bytes.utf8_chunks().flat_map(|chunk| {
        let invalid =
            (!chunk.invalid().is_empty()).then_some((chunk.invalid().len(), char::REPLACEMENT_CHARACTER));
        chunk.valid().chars().map(|character| (character.len_utf8(), character)).chain(invalid)
    });
    pieces
        .scan(0, |offset, (length, character)| Some((std::mem::replace(offset, *offset + length), character)))
}

/// Undoes what a word processor does to quotes and spaces.
pub(crate) fn straighten(text: &str) -> String {
    let plain = |character| match character {
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '\u{a0}' | '\u{202f}' => ' ',
        other => other,
    };
    text.chars().map(plain).collect()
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
