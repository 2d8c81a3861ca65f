//! The command line: parsing the arguments, and a module for each subcommand.

mod args;
mod batch;
#[cfg(unix)]
mod cgroup;
mod check;
mod debug;
mod examples;
mod load;
mod manual;
mod memory;
mod original_options;
mod profile;
mod run;
mod spins;
mod streams;
mod surfaces;
mod test;
mod trace;
mod twists;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use args::{Cli, Command};
use memory::{Purpose, default_options};
use streams::report_error;

use crate::machine::Status;
use crate::source::{Diagnostic, describe_io, visible};

/// The outcome of a subcommand, which decides the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success,
    /// A test case failed, or a search has no solution.
    Failure,
    /// The arguments were wrong, a program could not be loaded, or input or output failed.
    WrongCall,
    /// A program ran, and ended with this status.
    Ended(Status),
}

impl Exit {
    fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Failure => 1,
            Self::WrongCall => 2,
            Self::Ended(status) => status.exit_code(),
        }
    }
}

/// Runs the subcommand that this process's arguments name, and returns the exit code.
pub fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    let outcome = match Cli::from_words(words.clone()) {
        Ok(cli) => dispatch(cli.command),
        Err(error) => show_clap_message(&error, &words),
    };
    ExitCode::from(outcome.unwrap_or_else(report_failure).code())
}

fn dispatch(command: Command) -> anyhow::Result<Exit> {
    match command {
        Command::Debug(args) => debug::debug(&args),
        Command::Run(args) => run::run(&args),
        Command::Trace(args) => trace::trace(&args),
        Command::Profile(args) => profile::profile(&args),
        Command::Test(args) => test::test(&args),
        Command::Spins(args) => spins::spins(&args),
        Command::Check(args) => check::check(&args),
        Command::Surfaces(args) => surfaces::surfaces(args),
        Command::Twists(args) => twists::twists(&args),
        Command::Dap => serve_dap(),
        Command::Examples { name, json } => examples::examples(name.as_deref(), json),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    }
}

fn serve_dap() -> anyhow::Result<Exit> {
    crate::dap::serve(io::BufReader::new(io::stdin()), io::stdout().lock(), default_options(Purpose::Debug))?;
    Ok(Exit::Success)
}

/// Shows the help, the version or a usage error, all of which clap returns as an `error` for the arguments `words`.
fn show_clap_message(error: &clap::Error, words: &[OsString]) -> anyhow::Result<Exit> {
    if let Some(explanation) = original_options::explain_debug_option(error, words) {
        return Err(explanation.into());
    }
    let is_help_or_version = !error.use_stderr();
    if is_help_or_version {
        error.print()?;
        return Ok(Exit::Success);
    }
    // A failure to write to standard error cannot be reported anywhere.
    let _ = print_usage_error(error, words);
    Ok(Exit::WrongCall)
}

/// Prints a usage error. It may quote `words`, so control characters in them must not reach the terminal.
fn print_usage_error(error: &clap::Error, words: &[OsString]) -> io::Result<()> {
    let has_controls = words.iter().any(|word| word.to_string_lossy().contains(char::is_control));
    if !has_controls {
        return error.print();
    }
    for line in error.to_string().lines() {
        writeln!(io::stderr(), "{}", visible(line))?;
    }
    Ok(())
}

/// Reports the error that ended a subcommand. A bare [`io::Error`] is taken to come from writing the output.
fn report_failure(error: anyhow::Error) -> Exit {
    let diagnostic = match error.downcast_ref::<io::Error>() {
        // The reader closed the pipe because it needs no more output, as `head` does.
        Some(error) if error.kind() == io::ErrorKind::BrokenPipe => return Exit::Success,
        Some(error) => Diagnostic::error(format!("cannot write the output: {}", describe_io(error))),
        None => error.downcast().unwrap_or_else(|other| Diagnostic::error(format!("{other:#}"))),
    };
    report_error(&diagnostic);
    Exit::WrongCall
}
