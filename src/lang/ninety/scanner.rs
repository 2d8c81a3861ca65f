//! The tokens that both forms of 90deg file are made of.

use crate::machine::Int;
use crate::source::{Diagnostic, Source, Span, count};

pub(super) struct Scanner<'a> {
    pub source: &'a Source,
    /// The end of the last token taken.
    at: usize,
}

/// A bracketed list of numbers.
pub(super) struct Numbers {
    pub values: Vec<Int>,
    pub spans: Vec<Span>,
    /// The names that stand before some of them, each with the index of its number.
    pub names: Vec<(usize, Span)>,
    pub span: Span,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, at: 0 }
    }

    /// The text from the next token on.
    pub(super) fn rest(&self) -> &'a str {
        skip_comments(&self.source.text()[self.at..])
    }

    pub(super) fn take(&mut self, length: usize) -> Span {
        let start = self.source.text().len() - self.rest().len();
        self.at = start + length;
        Span::new(start..self.at)
    }

    /// Passes over the rest of the line on which the last token stood, or the next one if that was before `start`.
    pub(super) fn skip_line(&mut self, start: usize) {
        let (text, from) = (self.source.text(), self.at.max(start));
        self.at = text[from..].find('\n').map_or(text.len(), |end| from + end);
    }

    pub(super) fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest().starts_with(token).then(|| self.take(token.len()))
    }

    /// The error for finding something other than `wanted`.
    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let rest = self.rest();
        let start = self.source.text().len() - rest.len();
        match rest.chars().next() {
            Some(found) => {
                self.source.error(Span::of_char(start, found), format!("expected {wanted}, found `{found}`"))
            }
            None => {
                self.source.error(self.at..self.at, format!("expected {wanted}, found the end of the file"))
            }
        }
    }

    /// An integer, with an optional sign, digit separators and a trailing `n`.
    pub(super) fn number(&mut self, wanted: &str) -> Result<(Int, Span), Diagnostic> {
        let minus = self.eat("-").or_else(|| self.eat("−"));
        let sign = minus.or_else(|| self.eat("+"));
        let rest = self.rest();
        if !rest.starts_with(|first: char| first.is_ascii_digit()) {
            return Err(self.unexpected(wanted));
        }
        let word = &rest[..rest
            .find(|next: char| !next.is_ascii_alphanumeric() && !"_.".contains(next))
            .unwrap_or(rest.len())];
        let span = self.take(word.len());
        let digits = word.strip_suffix('n').unwrap_or(word).replace('_', "");
        let (digits, radix) = match digits.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0o", digits)) => (digits, 8),
            Some(("0b", digits)) => (digits, 2),
            _ => (&*digits, 10),
        };
        let magnitude = Int::from_digits(digits, radix).ok_or_else(|| {
            let help = format!("write a whole number of at most {} digits", Int::MAX_DIGITS);
            self.source.error(span, "this is not an integer that can be read").help(help)
        })?;
        Ok((if minus.is_some() { -&magnitude } else { magnitude }, sign.unwrap_or(span).to(span)))
    }

    /// Numbers with commas between them, and perhaps after them.
    pub(super) fn numbers(&mut self, open: &str, close: &str) -> Result<Numbers, Diagnostic> {
        self.list(open, close, false)
    }

    /// The same, where `NAME:` may stand before each.
    pub(super) fn named_numbers(&mut self, open: &str, close: &str) -> Result<Numbers, Diagnostic> {
        self.list(open, close, true)
    }

    fn name(&mut self) -> Option<Span> {
        let rest = self.rest();
        let length = rest.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(rest.len());
        let is_name = rest.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && skip_comments(&rest[length..]).starts_with(':');
        is_name.then(|| self.take(length)).inspect(|_| _ = self.eat(":"))
    }

    fn list(&mut self, open: &str, close: &str, has_names: bool) -> Result<Numbers, Diagnostic> {
        let opening = self.eat(open).ok_or_else(|| self.unexpected(&format!("`{open}`")))?;
        let (mut values, mut spans, mut names) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            if let Some(closing) = self.eat(close) {
                return Ok(Numbers { values, spans, names, span: opening.to(closing) });
            }
            names.extend(has_names.then(|| self.name()).flatten().map(|name| (values.len(), name)));
            let (value, span) = self.number("a number")?;
            values.push(value);
            spans.push(span);
            if self.eat(",").is_none() && !self.rest().starts_with(close) {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
        }
    }

    pub(super) fn check_start(&self, start: &Numbers) -> Result<(), Diagnostic> {
        if start.values.is_empty() {
            return Err(self
                .source
                .error(start.span, "the starting vector is empty")
                .help("give it at least one number"));
        }
        Ok(())
    }

    pub(super) fn check_length(&self, vector: &Numbers, dimension: usize) -> Result<(), Diagnostic> {
        if vector.values.len() != dimension {
            let message = format!("expected {}, found {}", count(dimension, "number"), vector.values.len());
            return Err(self.source.error(vector.span, message).help("every vector is as long as `s`"));
        }
        Ok(())
    }
}

pub(super) fn skip_comments(mut text: &str) -> &str {
    loop {
        text =
            text.trim_start_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
        let end = if text.starts_with('#') || text.starts_with("//") {
            text.find('\n')
        } else if let Some(inside) = text.strip_prefix("/*") {
            inside.find("*/").map(|end| end + "/**/".len())
        } else {
            return text;
        };
        text = &text[end.unwrap_or(text.len())..];
    }
}
