//! `quarterturn surfaces`.

use std::io::{self, BufWriter, Write};

use super::Exit;
use super::args::RunArgs;
use super::memory::Use;
use super::streams::report_error;

use crate::lang::Language;
use crate::lang::klein::{SurfaceComparison, SurfaceRow, Topology};
use crate::machine::Report;
use crate::source::Diagnostic;

pub(super) fn surfaces(mut args: RunArgs) -> anyhow::Result<Exit> {
    let named = args.program.file.as_ref().filter(|_| args.program.text.code.is_none());
    let language =
        args.program.text.lang.or_else(|| Language::of_name(named?.as_ref())).unwrap_or(Language::Klein);
    if language != Language::Klein {
        return Err(
            Diagnostic::error(format!("only Klein has surfaces, and this is a {language} program")).into()
        );
    }
    args.program.text.lang = Some(language);
    let mut options = args.program.options(Use::Debug);
    if let Some(first) =
        options.args.first().filter(|it| it.starts_with('0') && it.parse::<Topology>().is_ok())
    {
        report_error(
            &Diagnostic::warning(format!("{first} is taken as an input"))
                .help("`surfaces` needs no topology"),
        );
    }
    options.args.insert(0, Topology::default().to_string());
    let mut comparison = SurfaceComparison::new(&args.program.load_aloud(&options)?, false);

    let mut stdout = BufWriter::new(io::stdout().lock());
    let mut rows = vec![SurfaceRow::heading()];
    while comparison.remaining() > 0 {
        let Some(outcome) = comparison.work()? else { continue };
        rows.push(SurfaceRow::new(&outcome));
        if args.json {
            let mut report = Report::of(language.name(), &outcome.runner);
            report.extra.push(("topology", outcome.topology.to_string().into()));
            report.extra.push(("surface", outcome.topology.surface().into()));
            report.write_line(&mut stdout)?;
        }
    }
    if !args.json {
        rows.iter().try_for_each(|row| writeln!(stdout, "{}", row.line(false)))?;
    }
    stdout.flush()?;
    Ok(Exit::Success)
}
