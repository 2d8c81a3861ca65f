//! The scanner that both forms of 90deg file share. It skips white space and comments before every token.

use crate::machine::Int;
use crate::source::{Diagnostic, Source, Span, count};

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) struct Scanner<'a> {
    source: &'a Source,
    /// The byte offset of the end of the last token that was consumed.
    offset: usize,
}

/// A bracketed list of numbers.
pub(super) struct Numbers {
    pub values: Vec<Int>,
    /// The span of each of `values`.
    pub spans: Vec<Span>,
    pub names: Vec<ComponentName>,
    /// The span of the whole list, including its brackets.
    pub span: Span,
}

/// The name before a number of a list, such as the `m` of `(m: 6, 0)`.
pub(super) struct ComponentName {
    /// The index of the number in its list.
    pub index: usize,
    pub span: Span,
}

/// Whether the numbers of a list may have names.
#[derive(PartialEq, Eq)]
enum Names {
    Allowed,
    Forbidden,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, offset: 0 }
    }

    /// Returns the text from the next token to the end of the file.
    pub(super) fn rest(&self) -> &'a str {
        skip_comments(&self.source.text()[self.offset..])
    }

    /// Returns the byte offset of the next token, or the length of the file if there is none.
    pub(super) fn next_token_start(&self) -> usize {
        self.source.text().len() - self.rest().len()
    }

    /// Consumes the first `length` bytes of [`Scanner::rest`], and returns their span.
    pub(super) fn take(&mut self, length: usize) -> Span {
        let start = self.next_token_start();
        self.offset = start + length;
        Span::new(start..self.offset)
    }

    /// Skips to the end of a line, to recover from an error in the command that starts at `command_start`.
    ///
    /// The line is that of the last token consumed, or that of `command_start` if no token of the command was.
    pub(super) fn skip_line(&mut self, command_start: usize) {
        let text = self.source.text();
        let from = self.offset.max(command_start);
        self.offset = text[from..].find('\n').map_or(text.len(), |length| from + length);
    }

    /// Consumes `token` if it comes next, and returns its span.
    pub(super) fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest().starts_with(token).then(|| self.take(token.len()))
    }

    /// Consumes `token` and returns its span. Fails if something else comes next.
    pub(super) fn expect(&mut self, token: &str) -> Result<Span, Diagnostic> {
        self.eat(token).ok_or_else(|| self.unexpected(&format!("`{token}`")))
    }

    /// Returns the error for finding the next token in place of what `expected` describes.
    pub(super) fn unexpected(&self, expected: &str) -> Diagnostic {
        if let Some(found) = self.rest().chars().next() {
            let span = Span::of_char(self.next_token_start(), found);
            self.source.error(span, format!("expected {expected}, found `{found}`"))
        } else {
            let message = format!("expected {expected}, found the end of the file");
            self.source.error(self.offset..self.offset, message)
        }
    }

    /// Reads an integer with an optional sign. `expected` describes it, for the error if there is none.
    pub(super) fn number(&mut self, expected: &str) -> Result<(Int, Span), Diagnostic> {
        let minus = self.eat("-").or_else(|| self.eat("−"));
        let sign = minus.or_else(|| self.eat("+"));
        let rest = self.rest();
        if !rest.starts_with(|first: char| first.is_ascii_digit()) {
            return Err(self.unexpected(expected));
        }
        // A `.` counts as part of the literal, so that `1.5` is rejected as a whole.
        let is_in_literal = |next: char| next.is_ascii_alphanumeric() || matches!(next, '_' | '.');
        let length = rest.find(|next| !is_in_literal(next)).unwrap_or(rest.len());
        let span = self.take(length);
        let Some(magnitude) = parse_literal(&rest[..length]) else {
            let help = format!("write a whole number of at most {} digits", Int::MAX_DIGITS);
            return Err(self.source.error(span, "this is not an integer that can be read").help(help));
        };
        let value = if minus.is_some() { -&magnitude } else { magnitude };
        Ok((value, sign.unwrap_or(span).to(span)))
    }

    /// Reads numbers between the brackets `open` and `close`. A trailing comma is allowed. Between round brackets, white
    /// space can take the place of a comma.
    pub(super) fn numbers(&mut self, open: &str, close: &str) -> Result<Numbers, Diagnostic> {
        self.list(open, close, Names::Forbidden)
    }

    /// Reads a list as [`Scanner::numbers`] does, but allows `NAME:` before each number.
    pub(super) fn named_numbers(&mut self, open: &str, close: &str) -> Result<Numbers, Diagnostic> {
        self.list(open, close, Names::Allowed)
    }

    fn list(&mut self, open: &str, close: &str, naming: Names) -> Result<Numbers, Diagnostic> {
        let opening = self.expect(open)?;
        let mut values = Vec::new();
        let mut spans = Vec::new();
        let mut names = Vec::new();
        loop {
            if let Some(closing) = self.eat(close) {
                return Ok(Numbers { values, spans, names, span: opening.to(closing) });
            }
            if naming == Names::Allowed
                && let Some(span) = self.name()
            {
                names.push(ComponentName { index: values.len(), span });
            }
            let (value, span) = self.number("a number")?;
            values.push(value);
            spans.push(span);
            let is_spaced = open == "(" && self.is_at_spaced_item();
            if !is_spaced && self.eat(",").is_none() && !self.rest().starts_with(close) {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
        }
    }

    /// Returns whether white space follows, and then a number or a name. A sign has to touch its digits, so `(1 - 2)`
    /// is not read as two numbers.
    fn is_at_spaced_item(&self) -> bool {
        let rest = self.rest();
        let starts_item = match rest.strip_prefix(['-', '−', '+']) {
            Some(digits) => digits.starts_with(|first: char| first.is_ascii_digit()),
            None => rest.starts_with(|first: char| first.is_alphanumeric() || first == '_'),
        };
        starts_item && self.next_token_start() > self.offset
    }

    /// Consumes `NAME:` if it comes next, and returns the span of the name.
    fn name(&mut self) -> Option<Span> {
        let rest = self.rest();
        if !rest.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return None;
        }
        let length = rest.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(rest.len());
        if !skip_comments(&rest[length..]).starts_with(':') {
            return None;
        }
        let span = self.take(length);
        self.eat(":");
        Some(span)
    }

    /// Fails if the starting vector `start` is empty.
    pub(super) fn check_start(&self, start: &Numbers) -> Result<(), Diagnostic> {
        if start.values.is_empty() {
            let error = self.source.error(start.span, "the starting vector is empty");
            return Err(error.help("give it at least one number"));
        }
        Ok(())
    }

    /// Fails unless `vector` has `dimension` numbers.
    pub(super) fn check_length(&self, vector: &Numbers, dimension: usize) -> Result<(), Diagnostic> {
        if vector.values.len() != dimension {
            let message = format!("expected {}, found {}", count(dimension, "number"), vector.values.len());
            return Err(self.source.error(vector.span, message).help("every vector is as long as `s`"));
        }
        Ok(())
    }
}

/// Parses an unsigned integer. It may end in `n`, as a JavaScript `BigInt` does.
///
/// Its exponent has at most three digits, or a file of short numbers could take hours and gigabytes to load.
fn parse_literal(literal: &str) -> Option<Int> {
    let numeral = literal.strip_suffix('n').unwrap_or(literal);
    let is_hexadecimal = numeral.contains(['x', 'X']);
    let exponent = numeral.split_once(['e', 'E']).map_or("", |(_, exponent)| exponent);
    if !is_hexadecimal && exponent.len() > 3 {
        return None;
    }
    Int::from_numeral(numeral)
}

/// Returns `text` without its leading white space and comments.
pub(super) fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|next: char| next.is_whitespace() || next == BYTE_ORDER_MARK);
        let Some(length) = comment_length(text) else { return text };
        text = &text[length..];
    }
}

/// Returns the length of the comment at the start of `text`, if there is one. It starts with `#`, `//` or `/*`.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    let end = if text.starts_with('#') || text.starts_with("//") {
        text.find('\n')
    } else {
        text.strip_prefix("/*")?.find("*/").map(|length| length + "/**/".len())
    };
    Some(end.unwrap_or(text.len()))
}
