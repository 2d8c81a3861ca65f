//! A script that calls the original library: `NAME.run([s…], [code…])`. It is read as data, never executed.

use super::Command;
use super::code::Parsed;
use super::scanner::{Scanner, skip_comments};
use crate::machine::ListingBuilder;
use crate::source::{Diagnostic, Source, count};

pub(in crate::lang) fn is_javascript(name: &str, text: &str) -> bool {
    let code = skip_comments(text);
    let starts_as_notation = code.strip_prefix('s').and_then(|rest| skip_comments(rest).strip_prefix('='));
    !starts_as_notation.is_some_and(|rest| skip_comments(rest).starts_with('('))
        && (name.to_ascii_lowercase().ends_with(".js") || code.contains(".run"))
}

pub(super) fn parse(source: &Source) -> Result<Parsed, Diagnostic> {
    let mut scanner = Scanner::new(source);
    if !find_call(&mut scanner) {
        return Err(source.error(0..0, "there is no call of `run`").help("write `vm.run([s…], [code…])`"));
    }
    let mut array = |followers: &[&str]| {
        let numbers = scanner.numbers("[", "]")?;
        followers
            .iter()
            .find_map(|token| scanner.eat(token))
            .map(|_| numbers)
            .ok_or_else(|| scanner.unexpected("`,`"))
    };
    let not_literal = |error: Diagnostic| {
        error
            .reworded(|problem| format!("`run` must be given two literal arrays: {problem}"))
            .help("the file is read as data and never executed, so write the numbers out")
    };
    let start = array(&[","]).map_err(not_literal)?;
    let code = array(&[",", ")"]).map_err(not_literal)?;
    scanner.check_start(&start)?;

    let n = start.values.len();
    check_code_length(code.values.len(), n).map_err(|error| error.at(source, code.span))?;
    let mut builder = ListingBuilder::default();
    code.spans.chunks(2 * n + 1).for_each(|spans| builder.push(spans[0].to(spans[2 * n])));
    let command = |numbers: &[_]| Command {
        a: numbers[..n].into(),
        b: numbers[n..2 * n].into(),
        target: numbers[2 * n].clone(),
    };
    Ok(Parsed {
        commands: code.values.chunks(2 * n + 1).map(command).collect(),
        start: start.values,
        aliases: Vec::new(),
        builder,
    })
}

pub(super) fn check_code_length(length: usize, dimension: usize) -> Result<(), Diagnostic> {
    let size = 2 * dimension + 1;
    if length.is_multiple_of(size) {
        return Ok(());
    }
    Err(Diagnostic::error(format!(
        "expected a multiple of {} in the code, found {length}",
        count(size, "number")
    ))
    .help(format!("each command is {dimension} for a, {dimension} for b, and a target")))
}

/// Moves past the first `.run(` that is outside comments and strings.
fn find_call(scanner: &mut Scanner<'_>) -> bool {
    loop {
        let rest = scanner.rest();
        let Some(first) = rest.chars().next() else { return false };
        scanner.take(if "\"'`".contains(first) { string_length(rest, first) } else { first.len_utf8() });
        if first == '.' && scanner.eat("run").is_some() && scanner.eat("(").is_some() {
            return true;
        }
    }
}

/// A quote with no partner on its line, as in a regular expression, ends with that line.
fn string_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            _ if character == quote || (character == '\n' && quote != '`') => return at + 1,
            _ => {}
        }
    }
    text.len()
}
