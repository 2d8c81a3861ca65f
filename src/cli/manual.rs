//! `quarterturn man` and `quarterturn completions`, both generated from the definition of the arguments.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::Exit;
use super::args::Cli;
use super::streams::print;

pub(super) fn completions(shell: Shell) -> anyhow::Result<Exit> {
    // The generator panics if a write fails, so it writes to memory first.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "quarterturn", &mut script);
    print(&script)?;
    Ok(Exit::Success)
}

/// Prints a single manual page that has a section for each subcommand.
pub(super) fn man() -> anyhow::Result<Exit> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let man = Man::new(command.clone());

    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_extra_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        render_subcommand(subcommand, &mut page)?;
    }
    man.render_version_section(&mut page)?;
    print(&page)?;
    Ok(Exit::Success)
}

fn render_subcommand(subcommand: &clap::Command, page: &mut impl Write) -> io::Result<()> {
    let man = Man::new(subcommand.clone());
    let mut sections = Vec::new();
    man.render_synopsis_section(&mut sections)?;
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    // In roff, `.SH` starts a section and `.SS` a subsection.
    let subsections = String::from_utf8_lossy(&sections).replace(".SH ", ".SS ");
    write!(page, ".SH {}\n{subsections}", subcommand.get_name().to_uppercase())
}
