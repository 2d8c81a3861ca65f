//! The file of a program's test cases.

use std::fmt::Write as _;
use std::path::Path;

use super::{Case, without_line_breaks};
use crate::source::toml_file::{Entry, TomlFile};
use crate::source::{Diagnostic, FileFormat, Source, read_file, straighten, visible_char, write_atomically};

const FORMAT: u64 = 1;

/// Calls `visit` with each case, its entry, and that of its arguments if it has any.
pub(super) fn read(
    source: Source,
    mut visit: impl FnMut(Case, &Entry<'_>, Option<&Entry<'_>>) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let advise = |error: Diagnostic| {
        if error.message().contains("leading zero") {
            error.help("put it in quotes, as in `args = [\"010\", 4]`")
        } else {
            error
        }
    };
    let file = TomlFile::new(source).map_err(advise)?;
    // A later format may have keys that this one does not, so the version is looked at first.
    file.visit(|entry| match entry.key {
        "format" if entry.integer::<u64>()? != FORMAT => Err(entry
            .error(&format!("this quarterturn reads format {FORMAT}"))
            .help("the file may come from a newer release")),
        _ => Ok(()),
    })?;
    file.visit(|entry| match entry.key {
        "format" => Ok(()),
        "case" => entry.items().iter().try_for_each(|item| {
            let (case, args) = read_case(item)?;
            visit(case, item, args.as_ref())
        }),
        _ => Err(entry.unknown(["format", "case"])),
    })
}

fn read_case<'a>(item: &Entry<'a>) -> Result<(Case, Option<Entry<'a>>), Diagnostic> {
    let (mut case, mut output, mut args) = (Case::default(), None, None);
    for entry in item.table()? {
        match entry.key {
            "args" if entry.text().is_ok_and(|text| text.contains(char::is_whitespace)) => {
                return Err(entry
                    .error("expected a list")
                    .help("write each by itself, as in `[\"000\", 4]`"));
            }
            "args" => {
                case.args =
                    args.insert(entry).items().iter().map(Entry::text_or_integer).collect::<Result<_, _>>()?
            }
            "input" => case.input = read_bytes(&entry)?,
            "output" => output = Some(read_bytes(&entry)?),
            _ => return Err(entry.unknown(["args", "input", "output"])),
        }
    }
    let output =
        output.ok_or_else(|| item.error("the key `output` is missing").help("add `output = \"…\"`"))?;
    Ok((Case { output: without_line_breaks(&output).into(), ..case }, args))
}

/// Text, or a list of bytes for what is not UTF-8.
fn read_bytes(entry: &Entry<'_>) -> Result<Vec<u8>, Diagnostic> {
    if entry.is_array() {
        entry.items().iter().map(Entry::integer).collect()
    } else {
        entry.text_or_integer().map(Vec::from)
    }
}

/// Appends a case unless the file has it. Says whether it did, and gives all of them.
pub(super) fn add(path: &Path, case: &Case) -> Result<(bool, Vec<Case>), Diagnostic> {
    let name = path.display().to_string();
    let cases_in = |bytes: &[u8]| {
        let mut cases = Vec::new();
        read(Source::from_bytes(&name, bytes)?, |case, _, _| {
            cases.push(case);
            Ok(())
        })
        .map(|()| cases)
    };
    let mut bytes = if path.exists() { read_file(path)? } else { format!("format = {FORMAT}\n").into() };
    let mut cases = cases_in(&bytes)?;
    if cases.contains(case) {
        return Ok((false, cases));
    }
    let (format, old) = (FileFormat::of(&bytes), Source::from_bytes(&name, &bytes)?);
    let line_breaks = old.text().chars().rev().take(2).take_while(|&last| last == '\n').count();
    let gap = "\n".repeat(if old.text().is_empty() { 0 } else { 2 - line_breaks });
    bytes.extend(format.encode(&(gap + &write_case(case, format))));
    cases.push(case.clone());
    if cases_in(&bytes).ok().as_ref() != Some(&cases) {
        return Err(Diagnostic::error(format!("a case cannot be added to {name} as it is written"))
            .help("give each case a `[[case]]` heading"));
    }
    write_atomically(path, bytes).map(|()| (true, cases))
}

fn write_case(case: &Case, format: FileFormat) -> String {
    let value = |bytes: &[u8]| {
        str::from_utf8(bytes).map_or_else(|_| format!("{bytes:?}"), |text| quote(text, format))
    };
    let args: Vec<_> = case.args.iter().map(|arg| quote(arg, format)).collect();
    let input =
        if case.input.is_empty() { String::new() } else { format!("input = {}\n", value(&case.input)) };
    format!("[[case]]\nargs = [{}]\n{input}output = {}\n", args.join(", "), value(&case.output))
}

/// Whatever the file's encoding, an editor or the reading of it could change is escaped.
fn quote(text: &str, format: FileFormat) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        let is_safe = || {
            visible_char(character) == character
                && format.can_hold(character)
                && straighten(&character.to_string()).starts_with(character)
        };
        let _ = match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(quoted, "{}", character.escape_default()),
            ' '..='~' => write!(quoted, "{character}"),
            _ if is_safe() => write!(quoted, "{character}"),
            '\0'..='\u{ffff}' => write!(quoted, "\\u{:04X}", u32::from(character)),
            _ => write!(quoted, "\\U{:08X}", u32::from(character)),
        };
    }
    quoted + "\""
}
