//! The command line: arguments, and a file for each subcommand.

mod args;
mod batch;
mod check;
mod debug;
mod examples;
mod habits;
mod load;
mod memory;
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
use clap::CommandFactory;
use streams::report_error;

use crate::machine::Status;
use crate::source::{Diagnostic, describe_io, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success,
    Fault,
    WrongCall,
    Ended(Status),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let exit = dispatch(std::env::args_os().collect()).unwrap_or_else(|error| {
        match error.downcast_ref::<io::Error>() {
            // Whoever read the output has all that they wanted.
            Some(error) if error.kind() == io::ErrorKind::BrokenPipe => return Exit::Success,
            Some(error) => {
                report_error(&Diagnostic::error(format!("cannot write the output: {}", describe_io(error))))
            }
            None => report_error(
                &error.downcast().unwrap_or_else(|other| Diagnostic::error(format!("{other:#}"))),
            ),
        }
        Exit::WrongCall
    });
    ExitCode::from(exit.code())
}

fn dispatch(words: Vec<OsString>) -> anyhow::Result<Exit> {
    let has_controls = words.iter().any(|word| word.to_string_lossy().contains(char::is_control));
    let cli = match Cli::from_words(words.clone()) {
        Ok(cli) => cli,
        Err(error) if let Some(advice) = habits::debug_option(&error, &words) => return Err(advice.into()),
        Err(error) => return refuse(&error, has_controls),
    };
    match cli.command {
        Command::Debug(args) => debug::debug(&args),
        Command::Run(args) => run::run(&args),
        Command::Trace(args) => trace::trace(&args),
        Command::Profile(args) => profile::profile(&args),
        Command::Test(args) => test::test(&args),
        Command::Spins(args) => spins::spins(&args),
        Command::Check(args) => check::check(&args),
        Command::Surfaces(args) => surfaces::surfaces(args),
        Command::Twists(args) => twists::twists(&args),
        Command::Dap => {
            crate::dap::serve(
                io::BufReader::new(io::stdin()),
                io::stdout().lock(),
                memory::default_options(memory::Use::Debug),
            )?;
            Ok(Exit::Success)
        }
        Command::Examples { name, json } => examples::examples(name.as_deref(), json),
        Command::Completions { shell } => {
            // The generator panics on a failed write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "quarterturn", &mut script);
            print(&script)
        }
        Command::Man => print(&manual()?),
    }
}

/// Shows clap's help, version or complaint. A complaint quotes the call, which must not steer the terminal.
fn refuse(error: &clap::Error, has_controls: bool) -> anyhow::Result<Exit> {
    if !error.use_stderr() {
        error.print()?;
        return Ok(Exit::Success);
    }
    let _ = match has_controls {
        true => error.to_string().lines().try_for_each(|line| writeln!(io::stderr(), "{}", visible(line))),
        false => error.print(),
    };
    Ok(Exit::WrongCall)
}

fn print(bytes: &[u8]) -> anyhow::Result<Exit> {
    let mut stdout = io::stdout();
    stdout.write_all(bytes)?;
    stdout.flush()?;
    Ok(Exit::Success)
}

/// One page, with the options of every subcommand on it.
fn manual() -> io::Result<Vec<u8>> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let whole = clap_mangen::Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_description_section(&mut page)?;
    whole.render_extra_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let (mut section, part) = (Vec::new(), clap_mangen::Man::new(subcommand.clone()));
        part.render_synopsis_section(&mut section)?;
        part.render_description_section(&mut section)?;
        part.render_options_section(&mut section)?;
        writeln!(page, ".SH {}", subcommand.get_name().to_uppercase())?;
        page.extend(String::from_utf8_lossy(&section).replace(".SH ", ".SS ").bytes());
    }
    whole.render_version_section(&mut page)?;
    Ok(page)
}

impl Exit {
    fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Fault => 1,
            Self::WrongCall => 2,
            Self::Ended(status) => status.exit_code(),
        }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        Self::Ended(status)
    }
}
