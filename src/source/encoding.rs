//! Detecting how a file is encoded, and encoding new text to match.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::strip_bom;

pub(super) const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";
const UTF_16LE_MARK: &[u8] = b"\xff\xfe";
const UTF_16BE_MARK: &[u8] = b"\xfe\xff";

/// The encoding, byte-order mark and line ends of a text file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FileFormat {
    encoding: &'static Encoding,
    /// Empty if the file has no mark.
    pub(super) byte_order_mark: &'static [u8],
    /// The line end to use for new lines.
    pub(super) line_end: &'static str,
}

impl FileFormat {
    /// Detects the format of a file from its contents. The first line decides the line end.
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let content = strip_bom(bytes);
        let byte_order_mark = [UTF_16LE_MARK, UTF_16BE_MARK, UTF_8_MARK]
            .into_iter()
            .find(|mark| bytes.starts_with(mark))
            .unwrap_or_default();
        let encoding = if byte_order_mark == UTF_16LE_MARK {
            UTF_16LE
        } else if byte_order_mark == UTF_16BE_MARK {
            UTF_16BE
        } else if str::from_utf8(&content).is_ok() {
            UTF_8
        } else {
            WINDOWS_1252
        };
        let line_end = match content.iter().position(|byte| matches!(byte, b'\r' | b'\n')) {
            Some(offset) => leading_line_end(&content[offset..]),
            None => "\n",
        };
        Self { encoding, byte_order_mark, line_end }
    }

    pub(super) fn encoding_name(self) -> &'static str {
        self.encoding.name()
    }

    pub(super) fn is_utf16(self) -> bool {
        self.encoding == UTF_16LE || self.encoding == UTF_16BE
    }

    /// Decodes a whole file of this format. The byte-order mark is dropped, and line ends are left as they are.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        let (text, _) = self.encoding.decode_without_bom_handling(&bytes[self.byte_order_mark.len()..]);
        text.into_owned()
    }

    /// Returns whether the encoding can represent `character`.
    pub(crate) fn can_hold(self, character: char) -> bool {
        if self.encoding != WINDOWS_1252 {
            return true;
        }
        let (_, _, is_unmappable) = WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4]));
        !is_unmappable
    }

    /// Encodes `text` for insertion into the file, replacing each LF with the file's line end.
    ///
    /// Every character of `text` must pass [`Self::can_hold`].
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        self.encode_keeping_line_ends(&text.replace('\n', self.line_end))
    }

    /// Like [`Self::encode`], but leaves the line ends of `text` as they are.
    pub(super) fn encode_keeping_line_ends(self, text: &str) -> Vec<u8> {
        // `encoding_rs` has no encoder for UTF-16.
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            let (bytes, _, _) = self.encoding.encode(text);
            bytes.into_owned()
        }
    }
}

/// Returns the line end at the start of `bytes`, whose first byte must be a CR or an LF.
pub(super) fn leading_line_end(bytes: &[u8]) -> &'static str {
    match bytes {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}
