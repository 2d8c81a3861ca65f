//! The notation of the language's README: `s = (…)`, then `(a…) (b…) d` for each command.

use std::collections::HashSet;

use num_bigint::BigInt;

use super::code::Parsed;
use super::scanner::Scanner;
use super::{Command, Ninety, S, tuple};
use crate::machine::{Alias, KEYWORDS, ListingBuilder, Semantics, Slot};
use crate::source::{Diagnostic, Errors, Source, Span, shorten};

pub(super) fn parse(source: &Source) -> Result<Parsed, Diagnostic> {
    let mut scanner = Scanner::new(source);
    let as_start =
        |error: Diagnostic| error.help("a program starts with its vector, such as `s = (3, 2, 0)`");
    for token in ["s", "="] {
        scanner.eat(token).ok_or_else(|| as_start(scanner.unexpected(&format!("`{token}`"))))?;
    }
    let start = scanner.named_numbers("(", ")").map_err(as_start)?;
    scanner.check_start(&start)?;

    let (mut commands, mut builder) = (Vec::new(), ListingBuilder::default());
    let as_command =
        |error: Diagnostic| error.help("a command is two vectors and a target, such as `(1, 0) (-1, 1) 0`");
    let mut errors = Errors::default();
    let aliases = aliases(source, &start.names, &mut errors)?;
    while !scanner.rest().is_empty() {
        let at = source.text().len() - scanner.rest().len();
        let mut parts =
            || Ok((scanner.numbers("(", ")")?, scanner.numbers("(", ")")?, scanner.number("a target")?));
        let (a, b, (target, end)) = match parts().map_err(as_command) {
            Ok(parts) => parts,
            Err(error) => {
                errors.add(error)?;
                scanner.skip_line(at);
                continue;
            }
        };
        for vector in [&a, &b] {
            scanner.check_length(vector, start.values.len()).or_else(|error| errors.add(error))?;
        }
        builder.push(a.span.to(end));
        commands.push(Command { a: a.values.into(), b: b.values.into(), target });
    }
    errors.finish()?;
    Ok(Parsed { start: start.values, aliases, commands, builder })
}

fn aliases(source: &Source, names: &[(usize, Span)], errors: &mut Errors) -> Result<Vec<Alias>, Diagnostic> {
    let taken: Vec<_> = Ninety::FIELDS.iter().map(|field| field.name.text).chain(KEYWORDS).collect();
    let mut seen = HashSet::new();
    for &(_, span) in names {
        let name = source.slice(span);
        if taken.contains(&name) {
            let error = source
                .error(span, format!("the name `{name}` is taken: expressions give it a meaning already"));
            errors.add(error.help(format!("choose any other than {}", taken.join(", "))))?;
        } else if !seen.insert(name) {
            errors.add(
                source
                    .error(span, format!("two components have the name `{}`", shorten(name, 40)))
                    .help("rename one"),
            )?;
        }
    }
    Ok(names
        .iter()
        .map(|&(index, span)| Alias { name: source.slice(span).into(), slot: Slot::item(S, index) })
        .collect())
}

/// Writes plain vectors in this notation, so that a program made from them has a text to show.
pub(in crate::lang) fn notation_of(s: &[BigInt], code: &[BigInt]) -> Result<String, Diagnostic> {
    let n = s.len();
    super::javascript::check_code_length(code.len(), n)?;
    let line = |command: &[BigInt]| {
        format!("{} {} {}\n", tuple(&command[..n]), tuple(&command[n..2 * n]), command[2 * n])
    };
    Ok(format!("s = {}\n{}", tuple(s), code.chunks(2 * n + 1).map(line).collect::<String>()))
}
