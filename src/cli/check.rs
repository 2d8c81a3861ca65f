//! `quarterturn check`: loads programs and reports their errors and warnings.

use std::io::{self, Write};

use serde_json::json;

use super::Exit;
use super::args::CheckArgs;
use super::streams::report_error;
use crate::lang::{Options, Origin, Program};
use crate::source::Diagnostic;

pub(super) fn check(args: &CheckArgs) -> anyhow::Result<Exit> {
    let options = Options::default();
    let mut have_all_loaded = true;
    if let Some(loaded) = args.text.load_inline(&options) {
        report(&Origin::Inline.name(), &loaded, args.json)?;
        have_all_loaded &= loaded.is_ok();
    }
    for path in &args.files {
        let loaded = args.text.load_file(path, &options);
        report(&path.display().to_string(), &loaded, args.json)?;
        have_all_loaded &= loaded.is_ok();
    }
    Ok(if have_all_loaded { Exit::Success } else { Exit::WrongCall })
}

/// Writes one program's errors or warnings to standard error. With `as_json`, also prints them as a JSON object.
fn report(name: &str, loaded: &Result<Program, Diagnostic>, as_json: bool) -> io::Result<()> {
    let diagnostics: Vec<&Diagnostic> = match loaded {
        Ok(program) => program.warnings().collect(),
        Err(error) => error.with_further_errors(),
    };
    for diagnostic in &diagnostics {
        report_error(diagnostic);
    }
    if as_json {
        let object = json!({
            "file": name,
            "language": loaded.as_ref().ok().map(|program| program.language().name()),
            "ok": loaded.is_ok(),
            "diagnostics": diagnostics.into_iter().map(diagnostic_to_json).collect::<Vec<_>>(),
        });
        writeln!(io::stdout(), "{object}")?;
    }
    Ok(())
}

pub(super) fn diagnostic_to_json(diagnostic: &Diagnostic) -> serde_json::Value {
    let (line, column) = diagnostic.line_and_column().unzip();
    json!({
        "level": if diagnostic.is_warning() { "warning" } else { "error" },
        "message": diagnostic.message(),
        "help": diagnostic.advice(),
        "line": line,
        "column": column,
    })
}
