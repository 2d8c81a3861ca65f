//! The tokens of an expression, and the number forms that commands and options share with it.

use num_bigint::BigInt;
use winnow::Parser;
use winnow::combinator::{alt, delimited, preceded};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take, take_while};

use crate::machine::Int;
use crate::source::{Diagnostic, Source, Span, shorten};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(Int),
    Name(&'a str),
    Symbol(&'a str),
}

type Lexed<T> = Result<T, EmptyError>;

pub(super) fn tokenize(source: &Source, span: Span) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut rest = source.slice(span).trim_start();
    while let Some(first) = rest.chars().next() {
        let start = span.end() - rest.len();
        let found = token(&mut rest).map_err(|_| {
            let error = |message| source.error(Span::of_char(start, first), message);
            match first {
                '0'..='9' => error("this is not a number that can be read".into()).help(NUMBER_FORMS),
                '\'' | '‘' | '’' => {
                    error("this is not one character in quotes".into()).help("write 'A' or '\\n'")
                }
                _ => error(format!("unexpected `{first}`")),
            }
        })?;
        tokens.push((found, Span::new(start..span.end() - rest.len())));
        rest = rest.trim_start();
    }
    Ok(tokens)
}

const NUMBER_FORMS: &str = "write a whole number such as 12, 0x1f, 0b101, 1_000, 1e9 or 'A'";

/// A count or a size, in any of the number forms.
pub(crate) fn parse_number<T: TryFrom<i128>>(text: &str) -> Result<T, Diagnostic> {
    let shown = shorten(text, 40);
    let number = number
        .parse(text)
        .map_err(|_| Diagnostic::error(format!("`{shown}` is not a count")).help(NUMBER_FORMS))?;
    number.to().ok_or_else(|| {
        Diagnostic::error(format!("{shown} is too large"))
            .help(format!("it must fit in {} bits", 8 * size_of::<T>()))
    })
}

/// The same with a sign, and of any size.
pub(crate) fn parse_signed(text: &str) -> Result<Int, Diagnostic> {
    let magnitude = text.strip_prefix(['-', '−']);
    let error =
        |_| Diagnostic::error(format!("`{}` is not an integer", shorten(text, 40))).help(NUMBER_FORMS);
    number
        .parse(magnitude.unwrap_or(text))
        .map(|value| if magnitude.is_some() { -&value } else { value })
        .map_err(error)
}

/// A number of bytes, such as `64MiB`, `1.5G` or `500kB`.
pub(crate) fn parse_size(text: &str) -> Result<usize, Diagnostic> {
    let with_unit = || text.parse::<bytesize::ByteSize>().ok()?.as_u64().try_into().ok();
    parse_number(text).ok().or_else(with_unit).ok_or_else(|| {
        Diagnostic::error(format!("`{}` is not a size", shorten(text, 40)))
            .help("write bytes, or a size such as 64MiB or 1GB")
    })
}

fn token<'a>(input: &mut &'a str) -> Lexed<Token<'a>> {
    const PAIRS: [&str; 8] = ["<<", ">>", "<=", ">=", "==", "!=", "&&", "||"];
    alt((
        number.map(Token::Number),
        word.verify(|word: &str| !word.starts_with(|first: char| first.is_ascii_digit())).map(Token::Name),
        take(2_usize).verify(|pair: &str| PAIRS.contains(&pair)).map(Token::Symbol),
        one_of(|symbol| "+-*/%&|^<>!()[],.=".contains(symbol)).take().map(Token::Symbol),
        '−'.value(Token::Symbol("-")),
    ))
    .parse_next(input)
}

fn word<'a>(input: &mut &'a str) -> Lexed<&'a str> {
    take_while(1.., |character: char| character.is_alphanumeric() || character == '_').parse_next(input)
}

fn number(input: &mut &str) -> Lexed<Int> {
    let quote = || one_of(['\'', '‘', '’']);
    let escape = any.verify_map(|letter| match letter {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        '\\' | '\'' | '"' => Some(letter),
        _ => None,
    });
    let character = delimited(quote(), alt((preceded('\\', escape), any)), quote());
    alt((character.map(|character: char| u32::from(character).into()), word.verify_map(digits)))
        .parse_next(input)
}

fn digits(word: &str) -> Option<Int> {
    const LARGEST_EXPONENT: u32 = 400_000;
    let word = Some(word).filter(|word| !word.starts_with('_'))?.replace('_', "").to_ascii_lowercase();
    match (word.split_at_checked(2), word.split_once('e')) {
        (Some(("0x", digits)), _) => Int::from_digits(digits, 16),
        (Some(("0o", digits)), _) => Int::from_digits(digits, 8),
        (Some(("0b", digits)), _) => Int::from_digits(digits, 2),
        (_, Some((mantissa, exponent))) => {
            let mantissa = Int::from_digits(mantissa, 10)?;
            let exponent = exponent.parse().ok().filter(|&exponent| exponent <= LARGEST_EXPONENT)?;
            Some(&mantissa * &BigInt::from(10).pow(exponent).into())
        }
        _ => Int::from_digits(&word, 10),
    }
}
