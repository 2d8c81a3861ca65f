//! A program's input as it arrives, without a byte-order mark and with CRLF read as LF.

use std::io::{ErrorKind, Read};

use super::{Diagnostic, describe_io};

const CHUNK: usize = 64 << 10;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(crate) struct InputStream<R> {
    reader: R,
    /// A CR that ended the last chunk, and may be half of a CRLF.
    holds_cr: bool,
    has_ended: bool,
    /// The first bytes, for as long as they may be the start of a byte-order mark.
    start: Option<Vec<u8>>,
}

impl<R: Read> InputStream<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self { reader, holds_cr: false, has_ended: false, start: Some(Vec::new()) }
    }

    /// Waits for more input, or for its end. `unread` is how much was not enough for the reader: a very long
    /// line is fetched in doubling amounts, so that it is not searched over and over.
    pub(crate) fn read(&mut self, unread: usize) -> Result<Option<Vec<u8>>, Diagnostic> {
        let mut bytes = Vec::new();
        while !self.has_ended
            && (bytes.is_empty() || (unread > CHUNK && bytes.len() < unread && !bytes.ends_with(b"\n")))
        {
            self.read_chunk(&mut bytes)?;
        }
        Ok((!bytes.is_empty()).then_some(bytes))
    }

    fn read_chunk(&mut self, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let mut chunk = [0; CHUNK];
        let length = match self.reader.read(&mut chunk) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(()),
            other => other.map_err(|error| {
                Diagnostic::error(format!("cannot read the input: {}", describe_io(&error)))
            })?,
        };
        self.has_ended = length == 0;
        let mut fresh = &chunk[..length];
        let start = self.start.take().map(|start| [&start, fresh].concat());
        if let Some(start) = &start {
            if BYTE_ORDER_MARK[..2].starts_with(start) && !self.has_ended {
                self.start = Some(start.clone());
                return Ok(());
            }
            fresh = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start);
        }
        for &byte in fresh {
            if std::mem::replace(&mut self.holds_cr, byte == b'\r') && byte != b'\n' {
                bytes.push(b'\r');
            }
            if byte != b'\r' {
                bytes.push(byte);
            }
        }
        if self.has_ended && self.holds_cr {
            bytes.push(b'\r');
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wherever_the_chunks_part_crlf_is_lf_and_only_a_whole_first_mark_is_dropped() {
        let cases: [[&[u8]; 2]; 4] = [
            [b"a\r\n\r\r\nb\rc\r", b"a\n\r\nb\rc\r"],
            [b"\xef\xbb\xbf\xef\xbb\xbfa", b"\xef\xbb\xbfa"],
            [b"\xef\xbb", b"\xef\xbb"],
            [b"\xef\r\n", b"\xef\n"],
        ];
        for [input, expected] in cases {
            for cut in 0..=input.len() {
                let mut stream = InputStream::new(input[..cut].chain(&input[cut..]));
                let read: Vec<u8> = std::iter::from_fn(|| stream.read(0).unwrap()).flatten().collect();
                assert_eq!(read, expected);
            }
        }
    }
}
