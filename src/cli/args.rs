//! The definition of the command line. Clap turns the doc comments of these types into the `--help` text.

use std::ffi::{OsStr, OsString};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};

use super::load::STANDARD_INPUT;
use crate::console::call::{Flags, SHIELD, count, plain, shielded, size};
use crate::console::cases::DEFAULT_STEP_LIMIT;
use crate::console::{parse_number, parse_signed};
use crate::lang::Language;
use crate::lang::cube::Face;
use crate::lang::cube::finder::Goal;
use crate::machine::fit;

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
    /// Run the test cases in FILE.cases.toml for each FILE
    Test(TestArgs),
    /// Report load errors and warnings without running anything
    Check(CheckArgs),
    /// Run a Klein program on all 12 topologies
    Surfaces(RunArgs),
    /// Find the shortest CUBE twists that put a value on a face
    Twists(TwistsArgs),
    /// Find short Spin4 code that makes a value or prints a text
    Spins(SpinsArgs),
    /// Serve the Debug Adapter Protocol on standard input and output, for an editor
    Dap,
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
    #[arg(value_name = "FILE", required_unless_present = "code", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = unshielded_os_string().map(PathBuf::from))]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub text: TextArgs,
    /// Print a JSON object for each program
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(super) struct TestArgs {
    /// The programs to test
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// The language, where the extension does not give it
    #[arg(long, ignore_case = true, value_parser = languages())]
    pub lang: Option<Language>,
    /// Fail a case that has not halted after N steps
    #[arg(long, value_name = "N", value_parser = count, default_value_t = DEFAULT_STEP_LIMIT)]
    pub max_steps: u64,
    /// Print a JSON object for each program
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(super) struct SpinsArgs {
    /// What is to be on the stack: any 32-bit integer
    #[arg(required_unless_present = "text", value_parser = parse_i32, allow_negative_numbers = true)]
    pub value: Option<i32>,
    /// Print a whole program that prints this text
    #[arg(long, conflicts_with = "value", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Print JSON in place of text
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(super) struct TwistsArgs {
    /// What the ring is to read: a number from 0 to 255, or a face whose ring it is to take bit for bit
    #[arg(required_unless_present = "text", value_parser = parse_goal, allow_negative_numbers = true)]
    pub value: Option<Goal>,
    /// CUBE code that sets up the cube
    #[arg(long, value_name = "CODE", default_value = "X*", allow_hyphen_values = true)]
    pub from: String,
    /// The face: U, F, R, L, B or D
    #[arg(long, default_value = "D", value_parser = parse_face)]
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
    #[arg(long, ignore_case = true, value_parser = languages())]
    pub lang: Option<Language>,
    /// The program itself, in place of FILE; needs --lang
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    pub code: Option<OsString>,
}

#[derive(Debug, Args)]
pub(super) struct ProgramArgs {
    /// The program, example:NAME, or - for standard input
    #[arg(allow_negative_numbers = true, value_parser = unshielded_os_string(), value_hint = ValueHint::FilePath)]
    pub file: Option<OsString>,
    /// Klein: the topology, then the inputs. 90deg: the starting vector. Spin4, CUBE: a line of input each
    #[arg(value_name = "ARG", allow_negative_numbers = true, value_parser = unshielded_string())]
    pub args: Vec<String>,
    /// FILE, as CUBE's original takes it
    #[arg(short = 's', value_name = "FILE", hide = true, conflicts_with_all = ["code", "spin4_file"])]
    pub cube_file: Option<OsString>,
    /// FILE, as Spin4's original takes it
    #[arg(short = 'f', long = "file", value_name = "FILE", hide = true, conflicts_with = "code")]
    pub spin4_file: Option<OsString>,
    #[command(flatten)]
    pub text: TextArgs,
    #[command(flatten)]
    pub flags: Flags,
}

impl Cli {
    /// Parses the process's arguments, `words`. If they name no subcommand, `debug` is assumed.
    pub(super) fn from_words(mut words: Vec<OsString>) -> Result<Self, clap::Error> {
        // `--json` may come before the subcommand, but clap accepts it only after.
        if let [_, first, second, ..] = words.as_slice()
            && first == "--json"
            && is_top_level_word(second)
        {
            words.swap(1, 2);
        }
        let has_subcommand = words.get(1).is_some_and(|first| is_top_level_word(first));
        if !has_subcommand || is_file_named_like_subcommand(&words) {
            // Even the binary's name can be missing from `words`.
            words.insert(words.len().min(1), "debug".into());
        }

        let mut cli = match Self::try_parse_from(&words) {
            Ok(cli) => cli,
            // Clap takes an ARG such as "-5 3" for an option, so try again with a `SHIELD` in front of such words.
            Err(first_error) => Self::try_parse_from(shielded(words)).map_err(|_| first_error)?,
        };
        if let Some(program) = cli.command.program_args() {
            program.take_file_option();
        }
        Ok(cli)
    }
}

impl Command {
    /// Returns the arguments that name the program, for the subcommands that run a single one.
    fn program_args(&mut self) -> Option<&mut ProgramArgs> {
        match self {
            Self::Debug(args) => Some(&mut args.program),
            Self::Run(args) | Self::Trace(args) | Self::Profile(args) | Self::Surfaces(args) => {
                Some(&mut args.program)
            }
            _ => None,
        }
    }
}

/// Returns whether `word` is a subcommand, or asks for the help or the version.
fn is_top_level_word(word: &OsStr) -> bool {
    matches!(word.to_str(), Some("help" | "-h" | "--help" | "-V" | "--version"))
        || Cli::command().get_subcommands().any(|subcommand| word == subcommand.get_name())
}

/// Returns whether the first argument is a program's file to open, although it is also the name of a subcommand.
///
/// For compatibility with existing calls, a file named `profile`, `test`, `spins` or `dap` is opened in the debugger,
/// unless the rest of the call shows that the subcommand is meant. The other subcommands always take precedence.
fn is_file_named_like_subcommand(words: &[OsString]) -> bool {
    let [_, first, rest @ ..] = words else { return false };
    let means_subcommand = match first.to_str() {
        Some("profile" | "test") => rest.iter().any(|word| names_a_program(word)),
        Some("spins") => Cli::try_parse_from(words).is_ok(),
        // The debugger's screen needs a terminal, whereas an editor starts `dap` with pipes.
        Some("dap") => rest.is_empty() && !std::io::stdout().is_terminal(),
        _ => true,
    };
    !means_subcommand && Path::new(first).is_file()
}

fn names_a_program(word: &OsStr) -> bool {
    let path = Path::new(word);
    path.is_file() || word == "-e" || word == STANDARD_INPUT || Language::of_path(path).is_some()
}

/// Returns a parser that removes the `SHIELD` which [`shielded`] may have put in front of a word.
fn unshielded_string() -> impl TypedValueParser<Value = String> {
    StringValueParser::new().map(|word| word.replace(SHIELD, ""))
}

/// Like [`unshielded_string`], for a word that need not be valid Unicode.
fn unshielded_os_string() -> impl TypedValueParser<Value = OsString> {
    OsStringValueParser::new().map(|word| match word.to_str() {
        Some(text) => text.replace(SHIELD, "").into(),
        None => word,
    })
}

/// Returns a parser for `--lang`, which also lists the languages for the help and for completions.
fn languages() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.map(Language::name)).try_map(|name| name.parse::<Language>())
}

fn parse_face(text: &str) -> Result<Face, String> {
    text.parse().map_err(plain)
}

/// Parses the VALUE of `twists`, which is a face or a byte.
fn parse_goal(text: &str) -> Result<Goal, String> {
    if let Ok(face) = text.parse() {
        Ok(Goal::Ring(face))
    } else if let Ok(value) = parse_number(text) {
        Ok(Goal::Value(value))
    } else {
        Err("a ring holds a number from 0 to 255, such as 72, 0x48 or 'H'; or name a face".into())
    }
}

fn parse_i32(text: &str) -> Result<i32, String> {
    let value = parse_signed(text).map_err(plain)?;
    fit(&value, "a 32-bit value", i32::MIN..=i32::MAX)
}
