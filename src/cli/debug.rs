//! `quarterturn debug`, which is also what a call with no subcommand means.

use super::args::DebugArgs;
use super::{Exit, batch};

pub(super) fn debug(args: DebugArgs) -> anyhow::Result<Exit> {
    let mut options = args.program.options();
    options.history = args.history.unwrap_or(options.history);
    let program = args.program.playground(&options).unwrap_or_else(|| args.program.load(&options))?;
    batch::batch(&program, &args.commands, args.json)
}
