//! The form of program that the language's README uses: `s = (…)`, then `(a…) (b…) target` for each command.

use std::collections::HashSet;

use num_bigint::BigInt;

use super::code::Parsed;
use super::javascript::{check_code_length, numbers_per_command, split_command};
use super::scanner::{ComponentName, Numbers, Scanner};
use super::{Command, Ninety, S, tuple};
use crate::machine::{Alias, Int, KEYWORDS, ListingBuilder, Semantics, Slot};
use crate::source::{Diagnostic, Errors, Source, Span, shorten};

const START_HELP: &str = "a program starts with its vector, such as `s = (3, 2, 0)`";
const COMMAND_HELP: &str = "a command is two vectors and a target, such as `(1, 0) (-1, 1) 0`";

/// A command whose vectors have not been checked for their length yet.
struct WrittenCommand {
    a: Numbers,
    b: Numbers,
    target: Int,
    span: Span,
}

pub(super) fn parse(source: &Source) -> Result<Parsed, Diagnostic> {
    let mut scanner = Scanner::new(source);
    let start = starting_vector(&mut scanner).map_err(|error| error.help(START_HELP))?;
    scanner.check_start(&start)?;
    let mut errors = Errors::default();
    let aliases = aliases(source, &start.names, &mut errors)?;

    let mut commands = Vec::new();
    let mut builder = ListingBuilder::default();
    while !scanner.rest().is_empty() {
        let command_start = scanner.next_token_start();
        match command(&mut scanner) {
            Ok(WrittenCommand { a, b, target, span }) => {
                for vector in [&a, &b] {
                    if let Err(error) = scanner.check_length(vector, start.values.len()) {
                        errors.add(error)?;
                    }
                }
                builder.push(span);
                commands.push(Command { a: a.values.into(), b: b.values.into(), target });
            }
            Err(error) => {
                errors.add(error.help(COMMAND_HELP))?;
                scanner.skip_line(command_start);
            }
        }
    }
    errors.finish()?;
    Ok(Parsed { start: start.values, aliases, commands, builder })
}

/// Reads `s = (…)`.
fn starting_vector(scanner: &mut Scanner<'_>) -> Result<Numbers, Diagnostic> {
    scanner.expect("s")?;
    scanner.expect("=")?;
    scanner.named_numbers("(", ")")
}

/// Reads `(a…) (b…) target`.
fn command(scanner: &mut Scanner<'_>) -> Result<WrittenCommand, Diagnostic> {
    let a = scanner.numbers("(", ")")?;
    let b = scanner.numbers("(", ")")?;
    let (target, target_span) = scanner.number("a target")?;
    let span = a.span.to(target_span);
    Ok(WrittenCommand { a, b, target, span })
}

/// Returns an alias for each named component. Adds to `errors` for a name that is reserved or used twice.
fn aliases(source: &Source, names: &[ComponentName], errors: &mut Errors) -> Result<Vec<Alias>, Diagnostic> {
    let reserved: Vec<_> = Ninety::FIELDS.iter().map(|field| field.name.text).chain(KEYWORDS).collect();
    let mut seen = HashSet::new();
    let mut aliases = Vec::new();
    for &ComponentName { index, span } in names {
        let name = source.slice(span);
        if reserved.contains(&name) {
            let message = format!("the name `{name}` is taken: expressions give it a meaning already");
            let help = format!("choose any other than {}", reserved.join(", "));
            errors.add(source.error(span, message).help(help))?;
        } else if !seen.insert(name) {
            let message = format!("two components have the name `{}`", shorten(name, 40));
            errors.add(source.error(span, message).help("rename one"))?;
        }
        aliases.push(Alias { name: name.into(), slot: Slot::item(S, index) });
    }
    Ok(aliases)
}

/// Writes the starting vector `s` and the flat `code` in this notation, so that a program that is built from
/// plain vectors has a text to show.
pub(in crate::lang) fn notation_of(s: &[BigInt], code: &[BigInt]) -> Result<String, Diagnostic> {
    check_code_length(code.len(), s.len())?;
    let mut text = format!("s = {}\n", tuple(s));
    for numbers in code.chunks(numbers_per_command(s.len())) {
        let (a, b, target) = split_command(numbers);
        text += &format!("{} {} {target}\n", tuple(a), tuple(b));
    }
    Ok(text)
}
