//! A file as text that can be edited, and written again with every byte that was not touched as it was.

use std::ops::Range;

use super::{Diagnostic, FileFormat, unify_crlf, unmark, visible_char};

#[derive(Clone, PartialEq)]
pub(crate) struct Document {
    /// With LF line ends, as a [`Source`](super::Source) has it.
    text: String,
    /// What each LF stands for.
    line_ends: Vec<&'static str>,
    format: FileFormat,
    /// Each character of the text is a byte of the file.
    is_bytewise: bool,
}

/// A replacement of a part of the text.
#[derive(Clone)]
pub(crate) struct Splice {
    pub range: Range<usize>,
    pub text: String,
    /// Those that it is to bring back, in place of the file's usual one.
    line_ends: Option<Vec<&'static str>>,
}

impl Splice {
    pub(crate) fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Self { range, text: text.into(), line_ends: None }
    }
}

impl Document {
    pub(crate) fn new(bytes: &[u8], is_bytewise: bool) -> Self {
        let mut format = FileFormat::of(bytes);
        if is_bytewise {
            let (file, cells) = (unmark(bytes), unify_crlf(&unmark(bytes)));
            format.line_end = if cells.len() < file.len() { "\r\n" } else { "\n" };
            let text: String = cells.into_iter().map(char::from).collect();
            return Self { line_ends: vec![format.line_end; line_breaks(&text)], text, format, is_bytewise };
        }
        let (whole, mut text, mut line_ends) = (format.decode(bytes), String::new(), Vec::new());
        let mut rest = &*whole;
        while let Some(at) = rest.find(['\r', '\n']) {
            let end = ["\r\n", "\r"].into_iter().find(|end| rest[at..].starts_with(end)).unwrap_or("\n");
            text.extend([&rest[..at], "\n"]);
            line_ends.push(end);
            rest = &rest[at + end.len()..];
        }
        Self { text: text + rest, line_ends, format, is_bytewise }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn lines(&self) -> usize {
        self.line_ends.len() + 1
    }

    /// Makes a splice, and gives the one that undoes it.
    pub(crate) fn apply(&mut self, Splice { range, text, line_ends }: Splice) -> Splice {
        let (first, old) = (line_breaks(&self.text[..range.start]), self.text[range.clone()].to_owned());
        let line_ends = line_ends.unwrap_or_else(|| vec![self.format.line_end; line_breaks(&text)]);
        let old_ends = self.line_ends.splice(first..first + line_breaks(&old), line_ends).collect();
        self.text.replace_range(range.clone(), &text);
        Splice { range: range.start..range.start + text.len(), text: old, line_ends: Some(old_ends) }
    }

    /// What typing `text` puts into this text.
    pub(crate) fn typed(&self, text: &str) -> String {
        if !self.is_bytewise {
            return text.into();
        }
        let is_narrow =
            !self.format.is_utf16() && text.chars().all(|character| self.format.can_hold(character));
        let bytes = if is_narrow { self.format.encode_exactly(text) } else { text.into() };
        bytes.into_iter().map(char::from).collect()
    }

    /// The text as people read it, with LF line ends.
    pub(crate) fn readable(&self) -> String {
        if !self.is_bytewise {
            return self.text.clone();
        }
        let bytes: Vec<u8> = self.text.chars().map(|byte| byte as u8).collect();
        String::from_utf8(bytes).unwrap_or_else(|_| self.text.clone())
    }

    /// Fails if the file's encoding cannot hold `text`.
    pub(crate) fn check_encoding(&self, text: &str) -> Result<(), Diagnostic> {
        let Some(character) =
            text.chars().find(|&character| !self.is_bytewise && !self.format.can_hold(character))
        else {
            return Ok(());
        };
        let (shown, code, encoding) = (visible_char(character), u32::from(character), self.format.name());
        Err(Diagnostic::error(format!(
            "the file is in {encoding}, which cannot hold `{shown}` (U+{code:04X})"
        ))
        .help("remove that character"))
    }

    /// The file.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        self.check_encoding(&self.text)?;
        let content = match (self.is_bytewise, self.format.is_utf16()) {
            (false, _) => self.format.encode_exactly(&self.with_line_ends()),
            (true, false) => self.unmarked_bytes(),
            (true, true) => {
                self.format.encode_exactly(str::from_utf8(&self.unmarked_bytes()).map_err(|error| {
                    let byte = self.unmarked_bytes()[error.valid_up_to()];
                    Diagnostic::error(format!(
                        "the file is in {}, which cannot hold the byte 0x{byte:02x} by itself",
                        self.format.name()
                    ))
                    .help("overwrite every cell of that character")
                })?)
            }
        };
        Ok([self.format.byte_order_mark, &content].concat())
    }

    /// Bytes that read as the same text, whatever the file's encoding can hold.
    pub(crate) fn unmarked_bytes(&self) -> Vec<u8> {
        let text = self.with_line_ends();
        if self.is_bytewise { text.chars().map(|byte| byte as u8).collect() } else { text.into() }
    }

    fn with_line_ends(&self) -> String {
        let ends = self.line_ends.iter().copied().chain([""]);
        // A CR and the LF of an empty line after it would read as one line end.
        let lines = self.text.split('\n').zip(ends).scan("", |before, (line, end)| {
            *before = if (*before, line, end) == ("\r", "", "\n") { "\r" } else { end };
            Some([line, *before])
        });
        lines.flatten().collect()
    }
}

fn line_breaks(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}
