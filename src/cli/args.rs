//! The command line as it is typed.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};

use crate::console::{parse_number, parse_size};
use crate::lang::Language;
use crate::lang::cube::Face;
use crate::source::Diagnostic;

const AFTER_HELP: &str = "\
With no subcommand, `quarterturn FILE [ARG...]` opens the debugger, and `quarterturn` alone a picker of examples.

Exit codes: 0 halted, 1 fault, 2 wrong call or unreadable program, 3 stopped by a limit or as endless.";

/// A visual time-travel debugger for 90deg, Spin4, CUBE and Klein
#[derive(Debug, Parser)]
#[command(name = "quarterturn", version, after_help = AFTER_HELP, args_override_self = true)]
#[command(override_usage = "quarterturn [FILE [ARG]...] [OPTIONS]\n       quarterturn <COMMAND> ...")]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Open a program in the debugger
    Debug(DebugArgs),
    /// Run a program to its end
    Run(RunArgs),
    /// Run a program and print a line for each step
    Trace(RunArgs),
    /// Run a program and print its source with how often each instruction ran
    Profile(RunArgs),
    /// Report load errors and warnings without running anything
    Check(CheckArgs),
    /// Run a Klein program on all 12 topologies
    Surfaces(RunArgs),
    /// Find the shortest CUBE twists that put a value on a face
    Twists(TwistsArgs),
    /// List the built-in examples, or print one
    Examples {
        /// The example to print, such as cube/hello
        name: Option<String>,
        /// List them as JSON, one object a line
        #[arg(long)]
        json: bool,
    },
    /// Print completions for a shell
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Debug, Args)]
pub(super) struct DebugArgs {
    #[command(flatten)]
    pub program: ProgramArgs,
    /// Run a debugger command at the start; may be repeated
    #[arg(short = 'x', value_name = "CMD", allow_hyphen_values = true)]
    pub commands: Vec<String>,
    /// Run the -x commands with no screen, and print their replies
    #[arg(long)]
    pub batch: bool,
    /// With --batch, print the state as JSON after each move
    #[arg(long, requires = "batch")]
    pub json: bool,
    /// The theme of the screen
    #[arg(long, value_name = "NAME|FILE")]
    pub theme: Option<String>,
    /// The memory that checkpoints for time travel may take [default: 128MiB]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    pub history: Option<usize>,
}

#[derive(Debug, Args)]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub program: ProgramArgs,
    /// Print JSON in place of text
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(super) struct CheckArgs {
    /// The programs to check
    #[arg(value_name = "FILE", required_unless_present = "code", value_parser = unshielded().map(PathBuf::from), value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub text: TextArgs,
    /// Print a JSON object for each program
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(super) struct TwistsArgs {
    /// What the ring is to read, from 0 to 255
    #[arg(required_unless_present = "text", value_parser = byte, allow_negative_numbers = true)]
    pub value: Option<u8>,
    /// CUBE code that sets up the cube
    #[arg(long, value_name = "CODE", default_value = "X*", allow_hyphen_values = true)]
    pub from: String,
    /// The face: U, F, R, L, B or D
    #[arg(long, default_value = "D", value_parser = |text: &str| text.parse::<Face>().map_err(plain))]
    pub face: Face,
    /// Print a whole program that prints this text
    #[arg(long, conflicts_with_all = ["value", "face"], allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Print JSON in place of text
    #[arg(long)]
    pub json: bool,
}

/// Where a program's text is and how to read it.
#[derive(Debug, Args)]
pub(super) struct TextArgs {
    /// The language, where the extension does not give it
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(Language::ALL.map(Language::name)).try_map(|name| name.parse::<Language>()))]
    pub lang: Option<Language>,
    /// The program itself, in place of FILE; needs --lang
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    pub code: Option<OsString>,
}

#[derive(Debug, Args)]
pub(super) struct ProgramArgs {
    /// The program, example:NAME, or - for standard input
    #[arg(allow_negative_numbers = true, value_parser = unshielded(), value_hint = ValueHint::FilePath)]
    pub file: Option<OsString>,
    /// Klein: the topology, then the inputs. 90deg: the starting vector. Spin4, CUBE: a line of input each
    #[arg(value_name = "ARG", allow_negative_numbers = true, value_parser = StringValueParser::new().map(|arg| arg.replace(SHIELD, "")))]
    pub args: Vec<String>,
    /// FILE, as CUBE's original takes it
    #[arg(short = 's', value_name = "FILE", hide = true, conflicts_with_all = ["code", "spin4_file"])]
    pub cube_file: Option<OsString>,
    /// FILE, as Spin4's original takes it
    #[arg(short = 'f', long = "file", value_name = "FILE", hide = true, conflicts_with = "code")]
    pub spin4_file: Option<OsString>,
    #[command(flatten)]
    pub text: TextArgs,
    /// Stop after exactly N steps
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Limits")]
    pub max_steps: Option<u64>,
    /// Stop when the program's state outgrows this [default: 1GiB]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    pub max_memory: Option<usize>,
    /// Stop when one integer outgrows N bits [default: 1048576]
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Limits")]
    pub max_int_bits: Option<u64>,

    /// Klein: join the inputs with spaces and push their bytes
    #[arg(short = 'a', long = "ASCII-in", help_heading = "Languages")]
    pub ascii_in: bool,
    /// Klein: print the stack as bytes
    #[arg(short = 'A', long = "ASCII-out", help_heading = "Languages")]
    pub ascii_out: bool,
    /// Klein: both -a and -A
    #[arg(short = 'c', long = "ASCII", help_heading = "Languages")]
    pub ascii: bool,
    /// CUBE: print numbers in place of characters
    #[arg(long, help_heading = "Languages")]
    pub numeric: bool,
    /// 90deg: go round again after the last command, until every dot product is 0
    #[arg(long, help_heading = "Languages")]
    pub wrap: bool,
    /// 90deg: print the vector each time a command fires
    #[arg(long, help_heading = "Languages")]
    pub log: bool,
}

impl Cli {
    /// Parses `words`, reading a call with no subcommand as `debug`.
    pub(super) fn from_words(mut words: Vec<OsString>) -> Result<Self, clap::Error> {
        let is_own = |word: &OsString| {
            ["help", "-h", "--help", "-V", "--version"].iter().any(|own| word == own)
                || Self::command().get_subcommands().any(|command| word == command.get_name())
        };
        if words.get(1).is_some_and(|word| word == "--json") && words.get(2).is_some_and(is_own) {
            words.swap(1, 2);
        }
        if !words.get(1).is_some_and(is_own) {
            words.insert(words.len().min(1), "debug".into());
        }
        let mut cli = Self::try_parse_from(&words)
            .or_else(|error| Self::try_parse_from(shielded(words)).map_err(|_| error))?;
        if let Command::Debug(DebugArgs { program, .. })
        | Command::Run(RunArgs { program, .. })
        | Command::Trace(RunArgs { program, .. })
        | Command::Profile(RunArgs { program, .. })
        | Command::Surfaces(RunArgs { program, .. }) = &mut cli.command
        {
            program.take_file_option();
        }
        Ok(cli)
    }
}

/// Goes before an ARG such as `-5 3`, which clap would take for a flag. No real argument can hold it.
const SHIELD: &str = "\0";

fn shielded(mut words: Vec<OsString>) -> Vec<OsString> {
    for index in 1..words.len() {
        let bytes = words[index].as_encoded_bytes();
        let is_line = matches!(bytes, [b'-', b'0'..=b'9', ..]) && bytes.iter().any(u8::is_ascii_whitespace);
        if is_line && !["-e", "-x", "--theme"].iter().any(|option| words[index - 1] == *option) {
            words[index] = [SHIELD.as_ref(), &*words[index]].join("".as_ref());
        }
    }
    words
}

fn unshielded() -> impl TypedValueParser<Value = OsString> {
    OsStringValueParser::new()
        .map(|word| word.to_str().map_or(word.clone(), |text| text.replace(SHIELD, "").into()))
}

/// A diagnostic as one line, for clap to put into its own message.
fn plain(error: Diagnostic) -> String {
    error.advice().map_or(error.message().into(), |help| format!("{}; {help}", error.message()))
}

fn count(text: &str) -> Result<u64, String> {
    parse_number(text).map_err(plain)
}

fn byte(text: &str) -> Result<u8, String> {
    parse_number(text).map_err(|_| "a ring holds a number from 0 to 255, such as 72, 0x48 or 'H'".into())
}

fn size(text: &str) -> Result<usize, String> {
    parse_size(text).map_err(plain)
}
