//! `quarterturn debug`, which is also the default when no subcommand is given.

use std::io;

use clap::CommandFactory;

use super::args::{Cli, DebugArgs};
use super::memory::{Purpose, lower_to_fit, restart_with_one_malloc_arena};
use super::streams::{report_call_warning, report_error};
use super::{Exit, batch};
use crate::console::open::with_suggested_args;
use crate::lang::{Options, Origin, Program};
use crate::source::Diagnostic;
use crate::tui::{Host, Settings};

pub(super) fn debug(args: &DebugArgs) -> anyhow::Result<Exit> {
    if args.batch { debug_in_batch(args) } else { debug_on_screen(args) }
}

fn debug_in_batch(args: &DebugArgs) -> anyhow::Result<Exit> {
    // A batch uses no theme, so a bad one is only a warning.
    if let Some(theme) = &args.theme
        && let Err(problem) = Settings::check_theme(theme)
    {
        report_error(&problem.into_warning());
    }
    let program = load(args, &options(args, None))?;
    report_call_warning(&program);
    batch::batch(&program, &args.commands, args.json)
}

fn debug_on_screen(args: &DebugArgs) -> anyhow::Result<Exit> {
    restart_with_one_malloc_arena();
    let settings = Settings::of_user(args.theme.as_deref());
    let options = lower_to_fit(options(args, settings.history), Purpose::Debug);

    if !args.program.has_program() && args.program.text.lang.is_none() {
        // With no program, the screen starts with the picker of examples.
        Host::open(&settings)?.run(None, &options, settings, &args.commands)?;
        return Ok(Exit::Success);
    }

    // The program is loaded before the screen opens, so that an error is printed on the normal terminal.
    let (mut host, program) = match load(args, &options) {
        Ok(program) => (Host::open(&settings)?, program),
        Err(error) => offer_new_file(args, &options, &settings)?.ok_or(error)?,
    };
    host.run(Some(with_suggested_args(program)?), &options, settings, &args.commands)?;
    Ok(Exit::Success)
}

/// If FILE does not exist, opens the screen and asks whether to start it as a blank program.
///
/// Returns the open screen and the blank program if the user agrees. Returns `None` if the user declines, or if the
/// offer cannot be made.
fn offer_new_file(
    args: &DebugArgs,
    options: &Options,
    settings: &Settings,
) -> io::Result<Option<(Host, Program)>> {
    if intended_subcommand(args).is_some() {
        return Ok(None);
    }
    let Some(program) = args.program.blank_for_missing_file(options) else { return Ok(None) };
    let Ok(mut host) = Host::open(settings) else { return Ok(None) };
    let is_accepted = host.offer_to_start(&program, settings)?;
    Ok(is_accepted.then_some((host, program)))
}

/// Returns the options to load the program with. `--history` overrides `configured_history`, from the config file.
fn options(args: &DebugArgs, configured_history: Option<usize>) -> Options {
    let options = args.program.options(Purpose::Debug);
    let history = args.history.or(configured_history).unwrap_or(options.history);
    Options { history, ..options }
}

/// Loads the program that `args` names. `--lang` with no program gives an empty playground.
fn load(args: &DebugArgs, options: &Options) -> Result<Program, Diagnostic> {
    let loaded = match args.program.text.lang {
        Some(language) if !args.program.has_program() => {
            Program::blank(language, Origin::Playground, options)
        }
        _ => args.program.load(options),
    };
    loaded.map_err(|error| match intended_subcommand(args) {
        Some(name) => error.help(format!("did you mean `quarterturn {name}`? A subcommand comes first")),
        None => error,
    })
}

/// Returns the subcommand that the user probably meant, if a mistyped or misplaced one was taken for FILE.
fn intended_subcommand(args: &DebugArgs) -> Option<String> {
    let file = args.program.file_path()?;
    if file.exists() {
        return None;
    }
    let word = file.to_string_lossy();
    Cli::command()
        .get_subcommands()
        .map(clap::Command::get_name)
        .find(|name| strsim::osa_distance(name, &word) <= 1)
        .map(String::from)
}
