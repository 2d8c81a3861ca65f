//! A program's input as it arrives, with CRLF read as LF.

use std::io::{ErrorKind, Read};

use super::{Diagnostic, describe_io};

const CHUNK: usize = 64 << 10;

pub(crate) struct InputStream<R> {
    reader: R,
    /// A CR that ended the last chunk, and may be half of a CRLF.
    holds_cr: bool,
    has_ended: bool,
}

impl<R: Read> InputStream<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self { reader, holds_cr: false, has_ended: false }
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
        for &byte in &chunk[..length] {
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
    fn crlf_is_lf_wherever_the_chunks_part_and_a_lone_cr_stays() {
        let input = b"a\r\n\r\r\nb\rc\r";
        for cut in 0..=input.len() {
            let mut stream = InputStream::new(input[..cut].chain(&input[cut..]));
            let read: Vec<u8> = std::iter::from_fn(|| stream.read(0).unwrap()).flatten().collect();
            assert_eq!(read, b"a\n\r\nb\rc\r");
        }
    }
}
