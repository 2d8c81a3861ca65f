//! The command line as it is typed.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};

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
    #[arg(value_name = "FILE", required_unless_present = "code", value_parser = unshielded().map(PathBuf::from), value_hint = ValueHint::FilePath)]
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
    #[arg(required_unless_present = "text", value_parser = word, allow_negative_numbers = true)]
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
    #[arg(required_unless_present = "text", value_parser = goal, allow_negative_numbers = true)]
    pub value: Option<Goal>,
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
    #[arg(long, ignore_case = true, value_parser = languages())]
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
    #[command(flatten)]
    pub flags: Flags,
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
        if !words.get(1).is_some_and(is_own) || is_older_call(&words) {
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

/// A program's file may have the name of a subcommand that the first release lacked, and is opened as it was then, unless
/// the call can only mean the subcommand.
fn is_older_call(words: &[OsString]) -> bool {
    let names_a_program = |word: &OsString| {
        Path::new(word).is_file() || word == "-e" || word == "-" || Language::of_name(word.as_ref()).is_some()
    };
    let [_, first, rest @ ..] = words else { return false };
    let is_meant = match first.to_str() {
        Some("profile" | "test") => rest.iter().any(names_a_program),
        Some("spins") => Cli::try_parse_from(words).is_ok(),
        // The screen needed a terminal.
        Some("dap") => rest.is_empty() && !std::io::stdout().is_terminal(),
        _ => true,
    };
    !is_meant && Path::new(first).is_file()
}

fn unshielded() -> impl TypedValueParser<Value = OsString> {
    OsStringValueParser::new()
        .map(|word| word.to_str().map_or(word.clone(), |text| text.replace(SHIELD, "").into()))
}

fn languages() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.map(Language::name)).try_map(|name| name.parse::<Language>())
}

fn goal(text: &str) -> Result<Goal, String> {
    let goal = text.parse().map(Goal::Ring).or_else(|_| parse_number(text).map(Goal::Value));
    goal.map_err(|_| "a ring holds a number from 0 to 255, such as 72, 0x48 or 'H'; or name a face".into())
}

fn word(text: &str) -> Result<i32, String> {
    fit(&parse_signed(text).map_err(plain)?, "a 32-bit value", i32::MIN..=i32::MAX)
}
