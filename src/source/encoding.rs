//! Writing text in the way that its file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::unmark;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FileFormat {
    encoding: &'static Encoding,
    pub(super) byte_order_mark: &'static [u8],
    /// That of the first line.
    pub(super) line_end: &'static str,
}

impl FileFormat {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let text = unmark(bytes);
        let narrow = if str::from_utf8(&text).is_ok() { UTF_8 } else { WINDOWS_1252 };
        let marks: [(_, &'static [u8]); _] =
            [(UTF_16LE, b"\xff\xfe"), (UTF_16BE, b"\xfe\xff"), (narrow, b"\xef\xbb\xbf")];
        let (encoding, byte_order_mark) =
            marks.into_iter().find(|(_, mark)| bytes.starts_with(mark)).unwrap_or((narrow, b""));
        let line_end = match text.iter().position(|byte| b"\r\n".contains(byte)).map(|at| &text[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        Self { encoding, byte_order_mark, line_end }
    }

    pub(super) fn name(self) -> &'static str {
        self.encoding.name()
    }

    pub(super) fn is_utf16(self) -> bool {
        [UTF_16LE, UTF_16BE].contains(&self.encoding)
    }

    /// The text of a whole file, with its line ends as they are.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        self.encoding.decode_without_bom_handling(&bytes[self.byte_order_mark.len()..]).0.into_owned()
    }

    pub(crate) fn can_hold(self, character: char) -> bool {
        self.encoding != WINDOWS_1252 || !WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).2
    }

    /// Text with LF line ends, and no character that it cannot hold, as a part of such a file.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        self.encode_exactly(&text.replace('\n', self.line_end))
    }

    /// The same, with the line ends as they are.
    pub(super) fn encode_exactly(self, text: &str) -> Vec<u8> {
        match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(text).0.into_owned(),
        }
    }
}
