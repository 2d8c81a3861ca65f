//! Messages as they are framed on a stream: headers, an empty line, and so many bytes of JSON.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use crate::source::{Diagnostic, describe_io, shorten};

const LARGEST_MESSAGE: u64 = 16 << 20;
const LONGEST_HEADERS: u64 = 4096;

/// Nothing at the end of the stream. After an error there is no telling where the next message starts.
pub fn read_message(input: &mut impl BufRead) -> Result<Option<Vec<u8>>, Diagnostic> {
    let failed = |error| Diagnostic::error(format!("cannot read a message: {}", describe_io(&error)));
    let (mut headers, mut length) = (input.take(LONGEST_HEADERS), None);
    let length = loop {
        let mut line = Vec::new();
        headers.read_until(b'\n', &mut line).map_err(failed)?;
        let line = String::from_utf8_lossy(&line);
        match (line.split_once(':'), length) {
            _ if headers.limit() == 0 => return Err(malformed("its headers do not end")),
            (_, None) if line.is_empty() => return Ok(None),
            (Some((name, value)), _) if name.trim().eq_ignore_ascii_case("Content-Length") => {
                length = Some(
                    value
                        .trim()
                        .parse()
                        .map_err(|_| malformed("its Content-Length is no number of bytes"))?,
                );
            }
            (Some(_), _) => {}
            (None, Some(length)) if line.trim().is_empty() => break length,
            (None, None) if line.trim().is_empty() => return Err(malformed("it has no Content-Length")),
            (None, _) => return Err(malformed(&format!("`{}` is no header", shorten(line.trim(), 40)))),
        }
    };
    if length > LARGEST_MESSAGE {
        return Err(malformed("it is larger than 16 MiB"));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).map_err(failed)?;
    if body.len() as u64 == length { Ok(Some(body)) } else { Err(malformed("it ends early")) }
}

pub(super) fn malformed(problem: &str) -> Diagnostic {
    Diagnostic::error(format!("a message cannot be answered: {problem}"))
        .help("`quarterturn dap` is for editors, which speak the Debug Adapter Protocol")
}

pub(super) fn write_message(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
}
