//! `quarterturn debug`, which is also what a call with no subcommand means.

use std::path::Path;

use clap::CommandFactory;

use super::args::{Cli, DebugArgs};
use super::memory::{Use, share_one_heap_among_threads, within_cap};
use super::streams::report_error;
use super::{Exit, batch, habits};
use crate::lang::{Options, Program};
use crate::source::Diagnostic;
use crate::tui::{Host, Settings};

pub(super) fn debug(args: &DebugArgs) -> anyhow::Result<Exit> {
    if args.batch {
        args.theme
            .as_deref()
            .map_or(Ok(()), Settings::check_theme)
            .unwrap_or_else(|problem| report_error(&problem.demoted()));
        let program = load(args, &options(args, None))?;
        habits::doubt_about_call(&program).iter().for_each(report_error);
        return batch::batch(&program, &args.commands, args.json);
    }
    share_one_heap_among_threads();
    let mut settings = Settings::of_user(args.theme.as_deref());
    let options = within_cap(options(args, settings.history));
    // A program that does not load is reported before the screen is taken.
    let is_named = args.program.has_program() || args.program.text.lang.is_some();
    let (named, mut host) = match is_named.then(|| load(args, &options)).transpose() {
        Ok(named) => (named, Host::open(&settings)?),
        Err(error) => {
            let unwritten = args
                .program
                .unwritten(&options)
                .filter(|_| subcommand_meant(args).is_none())
                .ok_or(error.clone())?;
            let mut host = Host::open(&settings).map_err(|_| error.clone())?;
            (Some(host.offer_to_start(&unwritten, &settings)?.then_some(unwritten).ok_or(error)?), host)
        }
    };
    let program = match named {
        Some(program)
            if options.args.is_empty()
                && let Some(example) = habits::klein_example(&program) =>
        {
            example.load(&options)?
        }
        Some(program) => program,
        None => match host.pick(&settings)? {
            Some(example) => example.load(&options)?,
            None => return Ok(Exit::Success),
        },
    };
    settings.problems.extend(habits::doubt_about_call(&program));
    host.debug(&program, settings, &args.commands)?;
    Ok(Exit::Success)
}

fn options(args: &DebugArgs, configured_history: Option<usize>) -> Options {
    let options = args.program.options(Use::Debug);
    Options { history: args.history.or(configured_history).unwrap_or(options.history), ..options }
}

fn load(args: &DebugArgs, options: &Options) -> Result<Program, Diagnostic> {
    args.program.playground(options).unwrap_or_else(|| args.program.load(options)).map_err(|error| {
        match subcommand_meant(args) {
            Some(name) => error.help(format!("did you mean `quarterturn {name}`? A subcommand comes first")),
            None => error,
        }
    })
}

/// The subcommand that was taken for FILE, being mistyped or out of place.
fn subcommand_meant(args: &DebugArgs) -> Option<String> {
    let file = args
        .program
        .file
        .as_ref()
        .filter(|file| args.program.text.code.is_none() && !Path::new(file).exists())?;
    let is_near = |name: &&str| strsim::osa_distance(name, &file.to_string_lossy()) <= 1;
    Cli::command().get_subcommands().map(clap::Command::get_name).find(is_near).map(String::from)
}
