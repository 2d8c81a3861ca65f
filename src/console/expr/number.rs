//! Numbers as arguments of commands and options. They take the same forms as in an expression.

use bytesize::ByteSize;
use winnow::Parser;

use super::lex::{MINUS_SIGN, NUMBER_HELP, number};
use crate::machine::Int;
use crate::source::{Diagnostic, shorten};

/// The most characters of a wrong number that an error message quotes.
const NUMBER_QUOTE_LIMIT: usize = 40;

/// Parses `text` as a number without a sign. Fails if the number does not fit in `T`.
pub(crate) fn parse_number<T: TryFrom<i128>>(text: &str) -> Result<T, Diagnostic> {
    let shown = shorten(text, NUMBER_QUOTE_LIMIT);
    let Ok(value) = number.parse(text) else {
        return Err(Diagnostic::error(format!("`{shown}` is not a count")).help(NUMBER_HELP));
    };
    value.to().ok_or_else(|| {
        let bits = 8 * size_of::<T>();
        Diagnostic::error(format!("{shown} is too large")).help(format!("it must fit in {bits} bits"))
    })
}

/// Parses `text` as an integer of any size, which may have a minus sign.
pub(crate) fn parse_signed(text: &str) -> Result<Int, Diagnostic> {
    let parsed = match text.strip_prefix(['-', MINUS_SIGN]) {
        Some(magnitude) => number.parse(magnitude).map(|magnitude| -&magnitude),
        None => number.parse(text),
    };
    parsed.map_err(|_| {
        let shown = shorten(text, NUMBER_QUOTE_LIMIT);
        Diagnostic::error(format!("`{shown}` is not an integer")).help(NUMBER_HELP)
    })
}

/// Parses `text` as a number of bytes. It may have a unit, as in `64MiB`, `1.5G` or `500kB`.
pub(crate) fn parse_size(text: &str) -> Result<usize, Diagnostic> {
    if let Ok(bytes) = parse_number(text) {
        return Ok(bytes);
    }
    if let Ok(size) = text.parse::<ByteSize>()
        && let Ok(bytes) = usize::try_from(size.as_u64())
    {
        return Ok(bytes);
    }
    let shown = shorten(text, NUMBER_QUOTE_LIMIT);
    Err(Diagnostic::error(format!("`{shown}` is not a size"))
        .help("write bytes, or a size such as 64MiB or 1GB"))
}
