//! Splits an expression into tokens.

use winnow::Parser;
use winnow::combinator::{alt, delimited, preceded};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take, take_while};

use crate::machine::Int;
use crate::source::{Diagnostic, Source, Span};

/// The advice for a number that cannot be read.
pub(super) const NUMBER_HELP: &str = "write a whole number such as 12, 0x1f, 0b101, 1_000, 1e9 or 'A'";

/// U+2212, which text copied from a typeset page has in place of `-`.
pub(super) const MINUS_SIGN: char = '−';

/// The quotes around a character. The curly ones come from word processors.
const QUOTES: [char; 3] = ['\'', '‘', '’'];

const TWO_CHARACTER_SYMBOLS: [&str; 8] = ["<<", ">>", "<=", ">=", "==", "!=", "&&", "||"];
const ONE_CHARACTER_SYMBOLS: &str = "+-*/%&|^<>!()[],.=";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A number in any form, including a character in quotes.
    Number(Int),
    Name(&'a str),
    /// An operator, a bracket or other punctuation.
    Symbol(&'a str),
}

/// The result of one of the parsers below. Its error has no detail, so the caller writes the message.
type LexResult<T> = Result<T, EmptyError>;

/// Returns the tokens in `span` of `source`, each with its own span.
pub(super) fn tokenize(source: &Source, span: Span) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut rest = source.slice(span).trim_start();
    while let Some(first) = rest.chars().next() {
        let start = span.end() - rest.len();
        let Ok(token) = token(&mut rest) else {
            return Err(bad_token_error(first).at(source, Span::of_char(start, first)));
        };
        let end = span.end() - rest.len();
        tokens.push((token, Span::new(start..end)));
        rest = rest.trim_start();
    }
    Ok(tokens)
}

/// Returns the error for a text that starts with the character `first` and is no token.
fn bad_token_error(first: char) -> Diagnostic {
    if first.is_ascii_digit() {
        Diagnostic::error("this is not a number that can be read").help(NUMBER_HELP)
    } else if QUOTES.contains(&first) {
        Diagnostic::error("this is not one character in quotes").help("write 'A' or '\\n'")
    } else {
        Diagnostic::error(format!("unexpected `{first}`"))
    }
}

fn token<'a>(input: &mut &'a str) -> LexResult<Token<'a>> {
    let name = word.verify(|word: &str| !word.starts_with(|first: char| first.is_ascii_digit()));
    let long_symbol = take(2_usize).verify(|pair: &str| TWO_CHARACTER_SYMBOLS.contains(&pair));
    let short_symbol = one_of(|symbol: char| ONE_CHARACTER_SYMBOLS.contains(symbol)).take();
    alt((
        number.map(Token::Number),
        name.map(Token::Name),
        long_symbol.map(Token::Symbol),
        short_symbol.map(Token::Symbol),
        MINUS_SIGN.value(Token::Symbol("-")),
    ))
    .parse_next(input)
}

/// Parses a run of letters, digits and underscores.
fn word<'a>(input: &mut &'a str) -> LexResult<&'a str> {
    take_while(1.., |character: char| character.is_alphanumeric() || character == '_').parse_next(input)
}

/// Parses a number without a sign. A character in quotes stands for its code point.
pub(super) fn number(input: &mut &str) -> LexResult<Int> {
    let code_point = quoted_character.map(|character| Int::from(u32::from(character)));
    alt((code_point, word.verify_map(Int::from_numeral))).parse_next(input)
}

/// Parses a character in quotes, such as `'A'` or `'\n'`.
fn quoted_character(input: &mut &str) -> LexResult<char> {
    let escape = preceded('\\', any.verify_map(escaped_character));
    delimited(one_of(QUOTES), alt((escape, any)), one_of(QUOTES)).parse_next(input)
}

/// Returns the character that a backslash followed by `letter` stands for.
fn escaped_character(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        '\\' | '\'' | '"' => Some(letter),
        _ => None,
    }
}
