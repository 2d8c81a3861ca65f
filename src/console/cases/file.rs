//! Reading and extending the TOML file that holds a program's test cases.

use std::path::Path;

use super::{Case, trim_line_breaks};
use crate::source::toml_file::{Entry, TomlFile};
use crate::source::{
    Diagnostic, FileFormat, Source, UpdateLock, read_regular_file, straighten, visible_char, write_safely,
};

/// The version of the file's format, which its `format` key states.
const FORMAT_VERSION: u64 = 1;

/// A case, with the entries of the file that it was read from.
pub(super) struct CaseInFile<'a> {
    pub case: Case,
    /// The case's own table.
    pub table: &'a Entry<'a>,
    /// The `args` key of that table, if it has one.
    pub args: Option<Entry<'a>>,
}

/// Parses `source`, and calls `visit` with each of its cases in order.
pub(super) fn read(
    source: Source,
    mut visit: impl FnMut(CaseInFile<'_>) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let file = parse_toml(source)?;
    // A later format may have keys that this one does not, so the version is checked first.
    file.visit(|entry| check_version(&entry))?;
    file.visit(|entry| match entry.key {
        "format" => Ok(()),
        "case" => {
            for table in &entry.items() {
                visit(read_case(table)?)?;
            }
            Ok(())
        }
        _ => Err(entry.unknown(["format", "case"])),
    })
}

/// Parses `source` as TOML. That forbids a number such as Klein's topology `010`, so such an error gets advice.
fn parse_toml(source: Source) -> Result<TomlFile, Diagnostic> {
    let text = source.text().to_owned();
    TomlFile::new(source).map_err(|error| {
        if word_at_error(&text, &error).is_some_and(|word| is_number_with_leading_zero(&word)) {
            error.help("put it in quotes, as in `args = [\"010\", 4]`")
        } else {
            error
        }
    })
}

/// Returns the unquoted word of `text` that starts where `error` points.
fn word_at_error(text: &str, error: &Diagnostic) -> Option<String> {
    let (line, column) = error.line_and_column()?;
    let rest_of_line = text.lines().nth(line - 1)?.chars().skip(column - 1);
    let is_in_word = |character: &char| character.is_alphanumeric() || "_.+-:".contains(*character);
    Some(rest_of_line.take_while(is_in_word).collect())
}

fn is_number_with_leading_zero(word: &str) -> bool {
    let number = word.replace('_', "");
    matches!(number.as_bytes(), [b'0', b'0'..=b'9', ..]) && number.parse::<f64>().is_ok()
}

/// Fails if `entry` is the `format` key and states a version that this release does not read.
fn check_version(entry: &Entry<'_>) -> Result<(), Diagnostic> {
    if entry.key == "format" && entry.integer::<u64>()? != FORMAT_VERSION {
        let error = entry.error(&format!("this quarterturn reads format {FORMAT_VERSION}"));
        return Err(error.help("the file may come from a newer release"));
    }
    Ok(())
}

fn read_case<'a>(table: &'a Entry<'a>) -> Result<CaseInFile<'a>, Diagnostic> {
    let mut args = Vec::new();
    let mut args_entry = None;
    let mut input = Vec::new();
    let mut output = None;
    for entry in table.table()? {
        match entry.key {
            "args" => {
                args = read_args(&entry)?;
                args_entry = Some(entry);
            }
            "input" => input = read_bytes(&entry)?,
            "output" => output = Some(read_bytes(&entry)?),
            _ => return Err(entry.unknown(["args", "input", "output"])),
        }
    }
    let Some(output) = output else {
        return Err(table.error("the key `output` is missing").help("add `output = \"…\"`"));
    };
    let case = Case { args, input, output: trim_line_breaks(&output).into() };
    Ok(CaseInFile { case, table, args: args_entry })
}

/// Reads a list of arguments, or a single one. A single text with whitespace is refused, as it is probably meant as
/// several arguments.
fn read_args(entry: &Entry<'_>) -> Result<Vec<String>, Diagnostic> {
    if entry.text().is_ok_and(|text| text.contains(char::is_whitespace)) {
        return Err(entry.error("expected a list").help("write each by itself, as in `[\"000\", 4]`"));
    }
    entry.items().iter().map(Entry::text_or_integer).collect()
}

/// Reads a text, an integer as its digits, or a list of bytes. Only the list can hold invalid UTF-8.
fn read_bytes(entry: &Entry<'_>) -> Result<Vec<u8>, Diagnostic> {
    if entry.is_array() {
        entry.items().iter().map(Entry::integer).collect()
    } else {
        entry.text_or_integer().map(Vec::from)
    }
}

/// The result of [`add`].
pub(super) struct Addition {
    /// Whether the case was appended. If not, the file had it already.
    pub is_new: bool,
    /// The cases that the file has now.
    pub all_cases: Vec<Case>,
}

/// Appends `case` to the file at `path`, unless the file has it already. Creates the file if there is none.
pub(super) fn add(path: &Path, case: &Case) -> Result<Addition, Diagnostic> {
    // Another debugger may be adding a case too. Without the lock, the later write would drop the earlier case.
    let _lock = UpdateLock::acquire(path)?;
    let name = path.display().to_string();
    let mut bytes =
        if path.exists() { read_regular_file(path)? } else { format!("format = {FORMAT_VERSION}\n").into() };
    let mut all_cases = parse_cases(&name, &bytes)?;
    if all_cases.contains(case) {
        return Ok(Addition { is_new: false, all_cases });
    }

    let format = FileFormat::of(&bytes);
    let separator = separator_after(Source::from_bytes(&name, &bytes)?.text());
    bytes.extend(format.encode(&format!("{separator}{}", case_to_toml(case, format))));
    all_cases.push(case.clone());

    // A `[[case]]` table cannot extend a list that is written as `case = [...]`, so the result is checked.
    let reads_back = parse_cases(&name, &bytes).is_ok_and(|cases| cases == all_cases);
    if !reads_back {
        return Err(Diagnostic::error(format!("a case cannot be added to {name} as it is written"))
            .help("give each case a `[[case]]` heading"));
    }
    write_safely(path, bytes)?;
    Ok(Addition { is_new: true, all_cases })
}

/// Returns the cases in `bytes`, the contents of the file called `name`.
fn parse_cases(name: &str, bytes: &[u8]) -> Result<Vec<Case>, Diagnostic> {
    let mut cases = Vec::new();
    read(Source::from_bytes(name, bytes)?, |found| {
        cases.push(found.case);
        Ok(())
    })?;
    Ok(cases)
}

/// Returns the line breaks that are needed to leave a blank line between `text` and what is appended to it.
fn separator_after(text: &str) -> &'static str {
    if text.is_empty() || text.ends_with("\n\n") {
        ""
    } else if text.ends_with('\n') {
        "\n"
    } else {
        "\n\n"
    }
}

fn case_to_toml(case: &Case, format: FileFormat) -> String {
    let args: Vec<_> = case.args.iter().map(|arg| text_to_toml(arg, format)).collect();
    let mut toml = format!("[[case]]\nargs = [{}]\n", args.join(", "));
    if !case.input.is_empty() {
        toml += &format!("input = {}\n", bytes_to_toml(&case.input, format));
    }
    toml += &format!("output = {}\n", bytes_to_toml(&case.output, format));
    toml
}

/// Writes `bytes` as a string if they are UTF-8, and as a list of numbers otherwise.
fn bytes_to_toml(bytes: &[u8], format: FileFormat) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text_to_toml(text, format),
        Err(_) => format!("{bytes:?}"),
    }
}

/// Writes `text` as a TOML string for a file in the given `format`.
fn text_to_toml(text: &str, format: FileFormat) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            ' '..='~' => quoted.push(character),
            _ if is_safe_unescaped(character, format) => quoted.push(character),
            '\0'..='\u{ffff}' => quoted += &format!("\\u{:04X}", u32::from(character)),
            _ => quoted += &format!("\\U{:08X}", u32::from(character)),
        }
    }
    quoted.push('"');
    quoted
}

/// Returns whether `character` is sure to be read back as it was written. That is not so for a control character, one
/// that the file's encoding lacks, or a curly quote or special space that reading may replace with a plain one.
fn is_safe_unescaped(character: char, format: FileFormat) -> bool {
    visible_char(character) == character
        && format.can_hold(character)
        && straighten(&character.to_string()).starts_with(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_number_with_a_leading_zero_gets_the_advice_to_quote_it() {
        let has_advice = |args: &str| {
            let text = format!("[[case]]\nargs = {args}\noutput = 1\n");
            parse_cases("a.cases.toml", text.as_bytes()).unwrap_err().advice().is_some()
        };
        for args in ["[010, 4]", "000", "[\"é\", -07]", "[0_1]", "[01.5]"] {
            assert!(has_advice(args), "{args}");
        }
        for args in ["[1,, 010]", "[abc]", "[01x]", "[0X1]", "[\"010]"] {
            assert!(!has_advice(args), "{args}");
        }
    }
}
