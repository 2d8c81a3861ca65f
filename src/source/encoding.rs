//! Writing text in the way that its file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::unmark;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FileFormat {
    encoding: &'static Encoding,
    /// That of the first line.
    line_end: &'static str,
}

impl FileFormat {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let unmarked = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
        let text = unmark(bytes);
        let line_end = match text.iter().position(|byte| b"\r\n".contains(byte)).map(|at| &text[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        Self { encoding: Encoding::for_bom(bytes).map_or(unmarked, |(encoding, _)| encoding), line_end }
    }

    pub(crate) fn can_hold(self, character: char) -> bool {
        self.encoding != WINDOWS_1252 || !WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).2
    }

    /// Text with LF line ends, and no character that it cannot hold, as a part of such a file.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let text = text.replace('\n', self.line_end);
        match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into_owned(),
        }
    }
}
