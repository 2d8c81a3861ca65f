//! The framing of messages on a stream: headers, an empty line, and `Content-Length` bytes of JSON.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use crate::source::{Diagnostic, describe_io, shorten};

const MAX_BODY_BYTES: u64 = 16 << 20;
const MAX_HEADER_BYTES: u64 = 4096;

/// Reads one message and returns its body, or `None` at the end of the stream.
///
/// The stream cannot be used after an error, because the start of the next message is unknown.
pub fn read_message(input: &mut impl BufRead) -> Result<Option<Vec<u8>>, Diagnostic> {
    let Some(length) = read_content_length(input)? else { return Ok(None) };
    if length > MAX_BODY_BYTES {
        return Err(malformed("it is larger than 16 MiB"));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).map_err(unreadable)?;
    if body.len() as u64 != length {
        return Err(malformed("it ends early"));
    }
    Ok(Some(body))
}

/// Reads a message's headers and the empty line after them. Returns `None` if the stream ends before a length.
///
/// Blank lines before the first header are skipped.
fn read_content_length(input: &mut impl BufRead) -> Result<Option<u64>, Diagnostic> {
    let mut headers = input.take(MAX_HEADER_BYTES);
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut line = Vec::new();
        headers.read_until(b'\n', &mut line).map_err(unreadable)?;
        if headers.limit() == 0 {
            return Err(malformed("its headers do not end"));
        }
        let is_end_of_stream = line.is_empty();
        let line = String::from_utf8_lossy(&line);
        let line = line.trim();
        if line.is_empty() && !has_header && !is_end_of_stream {
            headers.set_limit(MAX_HEADER_BYTES);
            continue;
        }
        if line.is_empty() {
            if length.is_none() && !is_end_of_stream {
                return Err(malformed("it has no Content-Length"));
            }
            return Ok(length);
        }
        let Some((name, value)) = line.split_once(':') else {
            return Err(malformed(&format!("`{}` is no header", shorten(line, 40))));
        };
        has_header = true;
        if name.trim().eq_ignore_ascii_case("Content-Length") {
            let parsed = value.trim().parse();
            length = Some(parsed.map_err(|_| malformed("its Content-Length is no number of bytes"))?);
        }
    }
}

fn unreadable(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read a message: {}", describe_io(&error)))
}

/// The error for a message that is too damaged to answer.
pub(super) fn malformed(problem: &str) -> Diagnostic {
    Diagnostic::error(format!("a message cannot be answered: {problem}"))
        .help("`quarterturn dap` is for editors, which speak the Debug Adapter Protocol")
}

pub(super) fn write_message(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
}
