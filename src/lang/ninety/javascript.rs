//! The JavaScript form of a program: a script that calls the original library as `NAME.run([s…], [code…])`.
//!
//! The script is read as data and never executed. The code is a flat list. For each command it holds the numbers
//! of the vector `a`, the numbers of the vector `b`, and the target.

use super::Command;
use super::code::Parsed;
use super::scanner::{Numbers, Scanner, skip_comments};
use crate::machine::ListingBuilder;
use crate::source::{Diagnostic, Source, count};

/// Returns whether the file `name` with the content `text` is in the JavaScript form, rather than the notation.
pub(in crate::lang) fn is_javascript(name: &str, text: &str) -> bool {
    if starts_as_notation(text) {
        return false;
    }
    name.to_ascii_lowercase().ends_with(".js") || skip_comments(text).contains(".run")
}

/// Returns whether `text` starts with `s = (`, ignoring white space and comments.
fn starts_as_notation(mut text: &str) -> bool {
    for token in ['s', '=', '('] {
        match skip_comments(text).strip_prefix(token) {
            Some(rest) => text = rest,
            None => return false,
        }
    }
    true
}

pub(super) fn parse(source: &Source) -> Result<Parsed, Diagnostic> {
    let mut scanner = Scanner::new(source);
    if !find_call(&mut scanner) {
        return Err(source.error(0..0, "there is no call of `run`").help("write `vm.run([s…], [code…])`"));
    }
    let not_literal = |error: Diagnostic| {
        error
            .reworded(|problem| format!("`run` must be given two literal arrays: {problem}"))
            .help("the file is read as data and never executed, so write the numbers out")
    };
    let start = array_argument(&mut scanner, &[","]).map_err(not_literal)?;
    // A third argument may follow. It is ignored.
    let code = array_argument(&mut scanner, &[",", ")"]).map_err(not_literal)?;
    scanner.check_start(&start)?;

    let dimension = start.values.len();
    check_code_length(code.values.len(), dimension).map_err(|error| error.at(source, code.span))?;
    let size = numbers_per_command(dimension);
    let mut commands = Vec::with_capacity(code.values.len() / size);
    let mut builder = ListingBuilder::default();
    for (numbers, spans) in code.values.chunks(size).zip(code.spans.chunks(size)) {
        let (a, b, target) = split_command(numbers);
        commands.push(Command { a: a.into(), b: b.into(), target: target.clone() });
        builder.push(spans[0].to(spans[size - 1]));
    }
    Ok(Parsed { start: start.values, aliases: Vec::new(), commands, builder })
}

/// Reads a literal array of numbers, and the token after it, which must be one of `terminators`.
fn array_argument(scanner: &mut Scanner<'_>, terminators: &[&str]) -> Result<Numbers, Diagnostic> {
    let numbers = scanner.numbers("[", "]")?;
    for terminator in terminators {
        if scanner.eat(terminator).is_some() {
            return Ok(numbers);
        }
    }
    Err(scanner.unexpected("`,`"))
}

/// Returns how many numbers of the flat code make up one command, when vectors have `dimension` components.
pub(super) fn numbers_per_command(dimension: usize) -> usize {
    2 * dimension + 1
}

/// Splits the numbers of one command into `a`, `b` and the target.
pub(super) fn split_command<T>(numbers: &[T]) -> (&[T], &[T], &T) {
    let dimension = numbers.len() / 2;
    (&numbers[..dimension], &numbers[dimension..2 * dimension], &numbers[2 * dimension])
}

/// Fails unless flat code with `length` numbers is a whole number of commands.
pub(super) fn check_code_length(length: usize, dimension: usize) -> Result<(), Diagnostic> {
    let size = numbers_per_command(dimension);
    if length.is_multiple_of(size) {
        return Ok(());
    }
    let message = format!("expected a multiple of {} in the code, found {length}", count(size, "number"));
    let help = format!("each command is {dimension} for a, {dimension} for b, and a target");
    Err(Diagnostic::error(message).help(help))
}

/// Moves past the first `.run(` that is outside comments and strings. Returns whether there is one.
fn find_call(scanner: &mut Scanner<'_>) -> bool {
    loop {
        let rest = scanner.rest();
        let Some(first) = rest.chars().next() else { return false };
        let is_quote = matches!(first, '"' | '\'' | '`');
        scanner.take(if is_quote { string_length(rest, first) } else { first.len_utf8() });
        if first == '.' && scanner.eat("run").is_some() && scanner.eat("(").is_some() {
            return true;
        }
    }
}

/// Returns the length in bytes of the string literal that `text` starts with, including its quotes.
///
/// Only a template literal can span lines. Any other string ends with its line at the latest, so a lone quote in
/// a regular expression does not hide the rest of the file.
fn string_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character == quote || (character == '\n' && quote != '`') {
            return offset + 1;
        }
    }
    text.len()
}
