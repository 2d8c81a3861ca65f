//! Reading a program's input as it arrives.

use std::io::{ErrorKind, Read};

use super::encoding::UTF_8_MARK;
use super::{Diagnostic, describe_io};

const CHUNK_SIZE: usize = 64 << 10;

/// A reader of input that drops a leading UTF-8 byte-order mark and turns each CRLF into LF.
pub(crate) struct InputStream<R> {
    reader: R,
    /// Whether the last byte read was a CR. It is held back until the next byte shows whether it starts a CRLF.
    has_pending_cr: bool,
    has_ended: bool,
    /// The first bytes of the input, held back while they could still become a byte-order mark. `None` after that.
    pending_start: Option<Vec<u8>>,
}

impl<R: Read> InputStream<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self { reader, has_pending_cr: false, has_ended: false, pending_start: Some(Vec::new()) }
    }

    /// Waits for more input and returns it. Returns `None` at the end of the input.
    ///
    /// `unread` is the number of bytes that the program already has but cannot use yet, such as an unfinished line.
    /// If `unread` is large, this tries to read as much again. The program's buffer then doubles with each call, so
    /// a very long line is not searched for its end after every chunk.
    pub(crate) fn read(&mut self, unread: usize) -> Result<Option<Vec<u8>>, Diagnostic> {
        let mut bytes = Vec::new();
        while !self.has_ended {
            self.read_chunk(&mut bytes)?;
            let is_in_long_line = unread > CHUNK_SIZE && bytes.len() < unread && !bytes.ends_with(b"\n");
            if !bytes.is_empty() && !is_in_long_line {
                break;
            }
        }
        Ok(if bytes.is_empty() { None } else { Some(bytes) })
    }

    /// Reads from the reader once, and appends to `bytes` whatever need not be held back.
    fn read_chunk(&mut self, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let mut buffer = [0; CHUNK_SIZE];
        let chunk = match self.reader.read(&mut buffer) {
            Ok(length) => &buffer[..length],
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(()),
            Err(error) => {
                return Err(Diagnostic::error(format!("cannot read the input: {}", describe_io(&error))));
            }
        };
        self.has_ended = chunk.is_empty();

        if let Some(mut start) = self.pending_start.take() {
            start.extend_from_slice(chunk);
            let is_partial_mark = start.len() < UTF_8_MARK.len() && UTF_8_MARK.starts_with(&start);
            if is_partial_mark && !self.has_ended {
                self.pending_start = Some(start);
            } else {
                self.append_without_crlf(start.strip_prefix(UTF_8_MARK).unwrap_or(&start), bytes);
            }
        } else {
            self.append_without_crlf(chunk, bytes);
        }
        Ok(())
    }

    /// Appends `chunk` to `bytes`, leaving out each CR that comes before an LF.
    fn append_without_crlf(&mut self, chunk: &[u8], bytes: &mut Vec<u8>) {
        for &byte in chunk {
            if self.has_pending_cr && byte != b'\n' {
                bytes.push(b'\r');
            }
            self.has_pending_cr = byte == b'\r';
            if !self.has_pending_cr {
                bytes.push(byte);
            }
        }
        if self.has_ended && self.has_pending_cr {
            bytes.push(b'\r');
        }
    }
}

/// Returns the input from which an [`InputStream`] reads exactly `bytes`.
///
/// A leading byte-order mark and the CR of each CRLF are doubled, because the stream drops one of each.
pub(crate) fn protect_from_stream(bytes: &[u8]) -> Vec<u8> {
    let mut protected = Vec::new();
    if bytes.starts_with(UTF_8_MARK) {
        protected.extend(UTF_8_MARK);
    }
    for &byte in bytes {
        if byte == b'\n' && protected.ends_with(b"\r") {
            protected.push(b'\r');
        }
        protected.push(byte);
    }
    protected
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks that `input` is read as `expected`, wherever it is split into two chunks.
    #[track_caller]
    fn assert_reads_as(input: &[u8], expected: &[u8]) {
        for cut in 0..=input.len() {
            let mut stream = InputStream::new(input[..cut].chain(&input[cut..]));
            let mut read = Vec::new();
            while let Some(bytes) = stream.read(0).unwrap() {
                read.extend(bytes);
            }
            assert_eq!(read, expected);
        }
    }

    #[test]
    fn crlf_becomes_lf_and_a_lone_cr_is_kept() {
        assert_reads_as(b"a\r\n\r\r\nb\rc\r", b"a\n\r\nb\rc\r");
    }

    #[test]
    fn only_a_complete_byte_order_mark_at_the_start_is_dropped() {
        assert_reads_as(b"\xef\xbb\xbf\xef\xbb\xbfa", b"\xef\xbb\xbfa");
        assert_reads_as(b"\xef\xbb", b"\xef\xbb");
        assert_reads_as(b"\xef\r\n", b"\xef\n");
    }
}
