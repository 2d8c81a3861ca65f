//! A program's arguments and flags, parsed from words and written back as words.
//!
//! They are written the same way on the command line, after the commands `args` and `open`, and in a test case.

use std::ffi::OsString;

use clap::{Args, Parser};

use super::open::OpenCall;
use super::{parse_number, parse_size};
use crate::lang::{Language, Options};
use crate::source::{Diagnostic, expand_home};

// The flags that set a run's limits and its language options. This is no doc comment, because clap would show one in
// the help of every subcommand that takes these flags.
#[derive(Debug, Args)]
pub(crate) struct Flags {
    /// Stop after exactly N steps
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Limits")]
    max_steps: Option<u64>,
    /// Stop when the program's state outgrows this [default: 1GiB]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    max_memory: Option<usize>,
    /// Stop when one integer outgrows N bits [default: 1048576]
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Limits")]
    max_int_bits: Option<u64>,

    /// Klein: join the inputs with spaces and push their bytes
    #[arg(short = 'a', long = "ASCII-in", help_heading = "Languages")]
    ascii_in: bool,
    /// Klein: print the stack as bytes
    #[arg(short = 'A', long = "ASCII-out", help_heading = "Languages")]
    ascii_out: bool,
    /// Klein: both -a and -A
    #[arg(short = 'c', long = "ASCII", help_heading = "Languages")]
    ascii: bool,
    /// CUBE: print numbers in place of characters
    #[arg(long, help_heading = "Languages")]
    numeric: bool,
    /// 90deg: go round again after the last command, until every dot product is 0
    #[arg(long, help_heading = "Languages")]
    wrap: bool,
    /// 90deg: print the vector each time a command fires
    #[arg(long, help_heading = "Languages")]
    log: bool,
}

impl Flags {
    /// Returns the options for a run with these flags and `args`. Limits that no flag sets come from `base`.
    pub(crate) fn options(&self, args: Vec<String>, base: &Options) -> Options {
        Options {
            args,
            ascii_in: self.ascii_in || self.ascii,
            ascii_out: self.ascii_out || self.ascii,
            numeric: self.numeric,
            wrap: self.wrap,
            log: self.log,
            max_steps: self.max_steps.or(base.max_steps),
            max_memory: self.max_memory.unwrap_or(base.max_memory),
            max_int_bits: self.max_int_bits.unwrap_or(base.max_int_bits),
            history: base.history,
        }
    }
}

/// The words that follow FILE: the program's arguments and the flags.
#[derive(Parser)]
#[command(disable_help_flag = true, args_override_self = true)]
struct Call {
    #[arg(allow_negative_numbers = true)]
    args: Vec<String>,
    #[command(flatten)]
    flags: Flags,
}

impl Call {
    fn options(&self, base: &Options) -> Options {
        let args = self.args.iter().map(|arg| unshielded(arg)).collect();
        self.flags.options(args, base)
    }
}

/// The words that follow the `open` command.
#[derive(Parser)]
#[command(disable_help_flag = true, args_override_self = true)]
struct CallWithFile {
    file: String,
    #[arg(long, value_parser = |name: &str| name.parse::<Language>().map_err(plain))]
    lang: Option<Language>,
    #[command(flatten)]
    call: Call,
}

/// Parses what follows FILE on a command line. Limits that `words` do not set come from `base`.
pub(crate) fn parse(words: &[String], base: &Options) -> Result<Options, Diagnostic> {
    let call: Call = parse_with_clap(words)?;
    Ok(call.options(base))
}

/// Like [`parse`], but `words` start with FILE and may include `--lang`.
pub(super) fn parse_with_file(words: &[String], base: &Options) -> Result<OpenCall, Diagnostic> {
    let CallWithFile { file, lang, call } = parse_with_clap(words)?;
    Ok(OpenCall { path: expand_home(&unshielded(&file)), language: lang, options: call.options(base) })
}

fn parse_with_clap<T: Parser>(words: &[String]) -> Result<T, Diagnostic> {
    // clap skips the first word, which it takes for the name of the binary.
    let mut command_line = vec![OsString::new()];
    command_line.extend(words.iter().map(OsString::from));
    T::try_parse_from(shielded(command_line)).map_err(|error| {
        // The lines after the first give the usage of a binary that does not exist.
        let message = error.to_string();
        let problem = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
        Diagnostic::error(problem)
            .help("write arguments and flags as after FILE; an argument that starts with `-` follows `--`")
    })
}

/// Splits `text` into words as a shell would, except that `#` starts no comment. Returns `None` if a quote is never
/// closed.
pub(super) fn split(text: &str) -> Option<Vec<String>> {
    // shlex always treats `#` as a comment, so NUL stands in for it during the split.
    let words = shlex::split(&text.replace('#', "\0"))?;
    Some(words.into_iter().map(|word| word.replace('\0', "#")).collect())
}

/// Returns the words from which [`parse`] makes `options`, given the same `base`.
pub(super) fn to_words(options: &Options, base: &Options) -> Vec<String> {
    let args = options.args.clone();
    let mut flags: Vec<_> = options.flags().into_iter().map(String::from).collect();
    if options.max_steps != base.max_steps
        && let Some(max_steps) = options.max_steps
    {
        flags.push(format!("--max-steps={max_steps}"));
    }
    if options.max_memory != base.max_memory {
        flags.push(format!("--max-memory={}", options.max_memory));
    }
    if options.max_int_bits != base.max_int_bits {
        flags.push(format!("--max-int-bits={}", options.max_int_bits));
    }

    if args.iter().any(|arg| looks_like_flag(arg)) {
        [flags, vec!["--".into()], args].concat()
    } else {
        [args, flags].concat()
    }
}

/// Returns whether `arg` is a `-` followed by anything other than digits.
fn looks_like_flag(arg: &str) -> bool {
    arg.strip_prefix('-').is_some_and(|rest| !rest.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Joins `words` with spaces, quoted so that a shell would split them into the same words again.
pub(crate) fn joined(words: &[String]) -> String {
    let quoted: Vec<_> = words.iter().map(|word| quote_if_needed(word)).collect();
    quoted.join(" ")
}

/// Returns `word` in single quotes if a shell could misread it, and unchanged otherwise.
pub(super) fn quote_if_needed(word: &str) -> String {
    let is_safe = |character: char| character.is_alphanumeric() || "-=_.,:/+".contains(character);
    if !word.is_empty() && word.chars().all(is_safe) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// A prefix that keeps clap from taking an argument such as `-5 3` or `-0x1f` for a flag. It is removed after
/// parsing. No argument of a process can contain it.
pub(crate) const SHIELD: &str = "\0";

/// The options whose values never get a [`SHIELD`], since nothing would remove it from them.
const UNSHIELDED_OPTIONS: [&str; 3] = ["-e", "-x", "--theme"];

/// Puts [`SHIELD`] before each of `words` that starts with a negative number and goes on with more than digits. The
/// first word is the name of the binary, and is left alone.
pub(crate) fn shielded(mut words: Vec<OsString>) -> Vec<OsString> {
    for index in 1..words.len() {
        let bytes = words[index].as_encoded_bytes();
        let starts_with_negative_number = matches!(bytes, [b'-', b'0'..=b'9', ..]);
        let is_plain_number = bytes.iter().skip(1).all(u8::is_ascii_digit);
        let is_option_value = UNSHIELDED_OPTIONS.iter().any(|option| words[index - 1] == *option);
        if starts_with_negative_number && !is_plain_number && !is_option_value {
            let mut shielded_word = OsString::from(SHIELD);
            shielded_word.push(&words[index]);
            words[index] = shielded_word;
        }
    }
    words
}

fn unshielded(word: &str) -> String {
    word.replace(SHIELD, "")
}

/// Returns the message and the help of `error` as one line, for use within another message such as clap's.
pub(crate) fn plain(error: Diagnostic) -> String {
    match error.advice() {
        Some(help) => format!("{}; {help}", error.message()),
        None => error.message().into(),
    }
}

/// Parses a count, as a value parser for clap.
pub(crate) fn count(text: &str) -> Result<u64, String> {
    parse_number(text).map_err(plain)
}

/// Parses a number of bytes, as a value parser for clap.
pub(crate) fn size(text: &str) -> Result<usize, String> {
    parse_size(text).map_err(plain)
}
