//! `quarterturn surfaces`: runs a Klein program on all 12 topologies.

use std::io::{self, BufWriter, Write};

use super::Exit;
use super::args::{ProgramArgs, RunArgs};
use super::memory::Purpose;
use super::streams::{report_error, report_load_warnings};
use crate::lang::klein::{SurfaceComparison, SurfaceRow, Topology};
use crate::lang::{Language, Program};
use crate::machine::Report;
use crate::source::Diagnostic;

pub(super) fn surfaces(args: RunArgs) -> anyhow::Result<Exit> {
    let program = load_klein(args.program)?;
    // Only the debugger has a current run, from which the runs on other surfaces can diverge.
    let shows_divergence = false;
    let mut comparison = SurfaceComparison::new(&program, shows_divergence);

    let mut stdout = BufWriter::new(io::stdout().lock());
    let mut rows = vec![SurfaceRow::heading()];
    while comparison.remaining() > 0 {
        let Some(outcome) = comparison.work()? else { continue };
        if args.json {
            let mut report = Report::of(Language::Klein.name(), &outcome.runner);
            report.extra.push(("topology", outcome.topology.to_string().into()));
            report.extra.push(("surface", outcome.topology.surface().into()));
            report.write_line(&mut stdout)?;
        } else {
            rows.push(SurfaceRow::new(&outcome));
        }
    }
    if !args.json {
        for row in &rows {
            writeln!(stdout, "{}", row.line(shows_divergence))?;
        }
    }
    stdout.flush()?;
    Ok(Exit::Success)
}

/// Loads the program as Klein, taking all its arguments as inputs. Fails if it is known to be in another language.
fn load_klein(mut args: ProgramArgs) -> Result<Program, Diagnostic> {
    let language =
        args.text.lang.or_else(|| args.file_path().and_then(Language::of_path)).unwrap_or(Language::Klein);
    if language != Language::Klein {
        return Err(Diagnostic::error(format!("only Klein has surfaces, and this is a {language} program")));
    }
    args.text.lang = Some(Language::Klein);

    let mut options = args.options(Purpose::Debug);
    // `100` is a plausible input, but a leading zero shows that a topology was meant.
    if let Some(first_arg) = options.args.first()
        && first_arg.starts_with('0')
        && first_arg.parse::<Topology>().is_ok()
    {
        let warning = Diagnostic::warning(format!("{first_arg} is taken as an input"));
        report_error(&warning.help("`surfaces` needs no topology"));
    }
    // Klein's first argument is the topology. The comparison replaces this one for each run.
    options.args.insert(0, Topology::default().to_string());

    let program = args.load(&options)?;
    report_load_warnings(&program);
    Ok(program)
}
