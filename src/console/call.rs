//! A program's arguments and flags as words: on the command line, after `args`, and in a test case.

use std::ffi::OsString;

use clap::{Args, Parser};

use super::{parse_number, parse_size};
use crate::lang::Options;
use crate::source::Diagnostic;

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
    /// The limits that it does not set are those of `base`.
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

#[derive(Parser)]
#[command(disable_help_flag = true, args_override_self = true)]
struct Call {
    #[arg(allow_negative_numbers = true)]
    args: Vec<String>,
    #[command(flatten)]
    flags: Flags,
}

/// What follows FILE on a command line.
pub(crate) fn parse(words: &[String], base: &Options) -> Result<Options, Diagnostic> {
    let words = std::iter::once("").chain(words.iter().map(String::as_str)).map(OsString::from);
    let Call { args, flags } = Call::try_parse_from(shielded(words.collect())).map_err(|error| {
        let message = error.to_string();
        let problem = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
        Diagnostic::error(problem)
            .help("write arguments and flags as after FILE; an argument that starts with `-` follows `--`")
    })?;
    Ok(flags.options(args.iter().map(|arg| arg.replace(SHIELD, "")).collect(), base))
}

/// The words that [`parse`] makes `options` of, from `base`.
pub(super) fn words(options: &Options, base: &Options) -> Vec<String> {
    let limits =
        |options: &Options| [options.max_steps, Some(options.max_memory as u64), Some(options.max_int_bits)];
    let limits = ["--max-steps", "--max-memory", "--max-int-bits"]
        .into_iter()
        .zip(limits(options).into_iter().zip(limits(base)));
    let limits = limits
        .filter(|(_, (ours, theirs))| ours != theirs)
        .filter_map(|(name, (limit, _))| Some(format!("{name}={}", limit?)));
    let (flags, args) =
        (options.flags().into_iter().map(String::from).chain(limits), options.args.iter().cloned());
    let is_like_a_flag = |arg: &String| {
        arg.strip_prefix('-').is_some_and(|rest| !rest.bytes().all(|byte| byte.is_ascii_digit()))
    };
    match options.args.iter().any(is_like_a_flag) {
        true => flags.chain(["--".into()]).chain(args).collect(),
        false => args.chain(flags).collect(),
    }
}

/// Words as a shell would take them back.
pub(crate) fn joined(words: &[String]) -> String {
    let is_plain = |word: &str| {
        !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "-=_.,:/+".contains(it))
    };
    let quote = |word: &String| {
        if is_plain(word) { word.clone() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    words.iter().map(quote).collect::<Vec<_>>().join(" ")
}

/// Goes before an ARG such as `-5 3`, which clap would take for a flag. No real argument can hold it.
pub(crate) const SHIELD: &str = "\0";

pub(crate) fn shielded(mut words: Vec<OsString>) -> Vec<OsString> {
    for index in 1..words.len() {
        let bytes = words[index].as_encoded_bytes();
        let is_line = matches!(bytes, [b'-', b'0'..=b'9', ..]) && bytes.iter().any(u8::is_ascii_whitespace);
        if is_line && !["-e", "-x", "--theme"].iter().any(|option| words[index - 1] == *option) {
            words[index] = [SHIELD.as_ref(), &*words[index]].join("".as_ref());
        }
    }
    words
}

/// A diagnostic as one line, for clap to put into its own message.
pub(crate) fn plain(error: Diagnostic) -> String {
    error.advice().map_or(error.message().into(), |help| format!("{}; {help}", error.message()))
}

pub(crate) fn count(text: &str) -> Result<u64, String> {
    parse_number(text).map_err(plain)
}

pub(crate) fn size(text: &str) -> Result<usize, String> {
    parse_size(text).map_err(plain)
}
