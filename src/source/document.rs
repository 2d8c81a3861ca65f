//! A file as editable text. Saving it reproduces every byte that no edit has touched.

use std::ops::Range;

use super::diff::corresponding_lines;
use super::encoding::leading_line_end;
use super::invalid_utf16::InvalidUtf16;
use super::{Diagnostic, FileFormat, strip_bom, unify_crlf, visible_char};

/// The text of a file, with what is needed to encode it again as it was.
#[derive(Clone, PartialEq)]
pub(crate) struct Document {
    /// The text with LF line ends, as in a [`Source`](super::Source).
    text: String,
    /// For each LF in `text`, the line end that the file has in its place.
    line_ends: Vec<&'static str>,
    format: FileFormat,
    invalid_utf16: InvalidUtf16,
    /// Whether each character of `text` stands for one byte, for a language that reads its programs as bytes.
    /// For a UTF-16 file, these are the bytes of its conversion to UTF-8.
    is_bytewise: bool,
}

/// An edit that replaces the bytes in `range` with `text`.
#[derive(Clone)]
pub(crate) struct Splice {
    pub range: Range<usize>,
    pub text: String,
    /// The line end for each LF in `text`, if this splice restores an earlier text. Otherwise the file's usual one is used.
    line_ends: Option<Vec<&'static str>>,
    /// The smaller edits that this splice was joined from, if any: each replaced range, with the length of its
    /// replacement. Each range counts in the text that the edits before it have left.
    pub parts: Vec<(Range<usize>, usize)>,
}

impl Splice {
    pub(crate) fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Self { range, text: text.into(), line_ends: None, parts: Vec::new() }
    }
}

impl Document {
    /// Decodes the contents of a file. With `is_bytewise`, each byte becomes one character.
    pub(crate) fn new(bytes: &[u8], is_bytewise: bool) -> Self {
        if is_bytewise { Self::bytewise(bytes) } else { Self::decoded(bytes) }
    }

    fn bytewise(bytes: &[u8]) -> Self {
        let content = strip_bom(bytes);
        let unified = unify_crlf(&content);
        let had_crlf = unified.len() < content.len();
        let mut format = FileFormat::of(bytes);
        format.line_end = if had_crlf { "\r\n" } else { "\n" };
        let text = bytes_as_chars(&unified);
        let line_ends = vec![format.line_end; count_line_breaks(&text)];
        Self { text, line_ends, format, invalid_utf16: InvalidUtf16::of(bytes), is_bytewise: true }
    }

    fn decoded(bytes: &[u8]) -> Self {
        let format = FileFormat::of(bytes);
        Self::from_content(&format.decode(bytes), format, InvalidUtf16::of(bytes))
    }

    /// Makes a document of `content`, which is decoded but still has the file's line ends.
    fn from_content(content: &str, format: FileFormat, invalid_utf16: InvalidUtf16) -> Self {
        let mut text = String::new();
        let mut line_ends = Vec::new();
        let mut rest = content;
        while let Some(line_length) = rest.find(['\r', '\n']) {
            let line_end = leading_line_end(&rest.as_bytes()[line_length..]);
            text.push_str(&rest[..line_length]);
            text.push('\n');
            line_ends.push(line_end);
            rest = &rest[line_length + line_end.len()..];
        }
        text.push_str(rest);
        Self { text, line_ends, format, invalid_utf16, is_bytewise: false }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Returns the number of lines, counting the empty one after a final line break.
    pub(crate) fn lines(&self) -> usize {
        self.line_ends.len() + 1
    }

    /// Applies `splice`, and returns the splice that undoes it.
    pub(crate) fn apply(&mut self, splice: Splice) -> Splice {
        let Splice { range, text: new_text, line_ends, parts } = splice;
        let old_text = self.text[range.clone()].to_owned();

        let first_line = count_line_breaks(&self.text[..range.start]);
        let replaced_lines = first_line..first_line + count_line_breaks(&old_text);
        let new_line_ends =
            line_ends.unwrap_or_else(|| vec![self.format.line_end; count_line_breaks(&new_text)]);
        let old_line_ends = self.line_ends.splice(replaced_lines, new_line_ends).collect();

        let new_range = range.start..range.start + new_text.len();
        self.text.replace_range(range, &new_text);
        Splice {
            range: new_range,
            text: old_text,
            line_ends: Some(old_line_ends),
            parts: inverse_parts(&parts),
        }
    }

    /// Returns the splice that gives this document the text and the line ends of `other`.
    pub(crate) fn splice_to(&self, other: &Self) -> Splice {
        Splice {
            range: 0..self.text.len(),
            text: other.text.clone(),
            line_ends: Some(other.line_ends.clone()),
            parts: Vec::new(),
        }
    }

    /// Returns a document in this one's format, whose [`Self::text_with_file_line_ends`] is `content`.
    pub(crate) fn with_content(&self, content: &str) -> Self {
        if !self.is_bytewise {
            return Self::from_content(content, self.format, self.invalid_utf16.clone());
        }
        // Unless every line ends with CRLF, a CR is a character like any other.
        let has_only_crlf = content.matches("\r\n").count() == count_line_breaks(content);
        let line_end = if has_only_crlf && self.format.line_end == "\r\n" { "\r\n" } else { "\n" };
        let text = content.replace(line_end, "\n");
        let line_ends = vec![line_end; count_line_breaks(&text)];
        Self { text, line_ends, ..self.clone() }
    }

    /// Returns a document in this one's format, whose [`Self::text`] is `text`.
    ///
    /// A line that was kept or edited has the line end that it has here. A new line has the file's usual one.
    pub(crate) fn with_text(&self, text: &str) -> Self {
        let mut line_ends = vec![self.format.line_end; count_line_breaks(text)];
        for (old_line, new_line) in corresponding_lines(&self.text, text) {
            if let Some(old_end) = self.line_ends.get(old_line)
                && let Some(new_end) = line_ends.get_mut(new_line)
            {
                *new_end = old_end;
            }
        }
        Self { text: text.into(), line_ends, ..self.clone() }
    }

    /// Returns the characters to insert when the user types `text`.
    ///
    /// In a bytewise document, they are the bytes of `text` in the file's encoding. UTF-8 is used instead if that
    /// encoding is UTF-16 or cannot hold `text`.
    pub(crate) fn typed(&self, text: &str) -> String {
        if !self.is_bytewise {
            return text.into();
        }
        if !self.format.is_utf16() && text.chars().all(|character| self.format.can_hold(character)) {
            bytes_as_chars(&self.format.encode_keeping_line_ends(text))
        } else {
            bytes_as_chars(text.as_bytes())
        }
    }

    /// Returns the text for display, with LF line ends. A bytewise document is decoded if it is valid UTF-8.
    pub(crate) fn readable(&self) -> String {
        if self.is_bytewise
            && let Ok(decoded) = String::from_utf8(chars_as_bytes(&self.text))
        {
            return decoded;
        }
        self.text.clone()
    }

    /// Fails if the file's encoding cannot hold `text`. A bytewise document accepts any text.
    pub(crate) fn check_encoding(&self, text: &str) -> Result<(), Diagnostic> {
        if self.is_bytewise {
            return Ok(());
        }
        let Some(character) = text.chars().find(|&character| !self.format.can_hold(character)) else {
            return Ok(());
        };
        let message = format!(
            "the file is in {}, which cannot hold `{}` (U+{:04X})",
            self.format.encoding_name(),
            visible_char(character),
            u32::from(character)
        );
        Err(Diagnostic::error(message).help("remove that character"))
    }

    /// Returns the contents to save, in the file's own format. Fails if its encoding cannot hold the text.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        self.check_encoding(&self.text)?;
        let content = if !self.is_bytewise {
            self.format.encode_keeping_line_ends(&self.text_with_file_line_ends())
        } else if self.format.is_utf16() {
            self.bytewise_to_utf16()?
        } else {
            self.bytes_for_loading()
        };
        self.invalid_utf16.restore([self.format.byte_order_mark, &content].concat())
    }

    /// Converts a bytewise document back to UTF-16. Fails if an edit has left part of a UTF-8 sequence.
    fn bytewise_to_utf16(&self) -> Result<Vec<u8>, Diagnostic> {
        let bytes = self.bytes_for_loading();
        match str::from_utf8(&bytes) {
            Ok(text) => Ok(self.format.encode_keeping_line_ends(text)),
            Err(error) => {
                let message = format!(
                    "the file is in {}, which cannot hold the byte 0x{:02x} by itself",
                    self.format.encoding_name(),
                    bytes[error.valid_up_to()]
                );
                Err(Diagnostic::error(message).help("overwrite every cell of that character"))
            }
        }
    }

    /// Returns the contents with no byte-order mark, as UTF-8 or as the raw bytes of a bytewise document.
    ///
    /// Unlike [`Self::bytes`], this cannot fail, so a text that cannot be saved can still be loaded.
    pub(crate) fn bytes_for_loading(&self) -> Vec<u8> {
        let text = self.text_with_file_line_ends();
        if self.is_bytewise { chars_as_bytes(&text) } else { text.into_bytes() }
    }

    /// Returns the text, with the line end that the file has in place of each LF.
    pub(crate) fn text_with_file_line_ends(&self) -> String {
        let mut text = String::with_capacity(self.text.len());
        let mut previous_end = "";
        for (index, line) in self.text.split('\n').enumerate() {
            // The last line has no line end.
            let mut line_end = self.line_ends.get(index).copied().unwrap_or("");
            // A CR followed directly by an LF would be read back as one line end, and the empty line would be lost.
            if previous_end == "\r" && line.is_empty() && line_end == "\n" {
                line_end = "\r";
            }
            text.push_str(line);
            text.push_str(line_end);
            previous_end = line_end;
        }
        text
    }
}

/// Returns the edits that undo `parts`, in the order in which they apply.
fn inverse_parts(parts: &[(Range<usize>, usize)]) -> Vec<(Range<usize>, usize)> {
    parts.iter().rev().map(|(range, length)| (range.start..range.start + length, range.len())).collect()
}

fn count_line_breaks(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

/// Turns each byte into the character with the same code.
fn bytes_as_chars(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// The inverse of [`bytes_as_chars`].
fn chars_as_bytes(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}
