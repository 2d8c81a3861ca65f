//! `quarterturn check`.

use std::io::{self, Write};

use serde_json::json;

use super::Exit;
use super::args::CheckArgs;
use super::streams::report_error;
use crate::lang::{Options, Origin};
use crate::source::Diagnostic;

pub(super) fn check(args: &CheckArgs) -> anyhow::Result<Exit> {
    let options = Options::default();
    let inline = args.text.inline(&options).map(|loaded| (Origin::Inline.name(), loaded));
    let files = args.files.iter().map(|path| (path.display().to_string(), args.text.open(path, &options)));
    let mut exit = Exit::Success;
    for (name, loaded) in inline.into_iter().chain(files) {
        let findings: Vec<&Diagnostic> =
            loaded.as_ref().map_or_else(Diagnostic::with_further_errors, |it| it.warnings().collect());
        findings.iter().copied().for_each(report_error);
        if args.json {
            let language = loaded.as_ref().ok().map(|program| program.language().name());
            let findings: Vec<_> = findings.into_iter().map(to_json).collect();
            let report =
                json!({"file": name, "language": language, "ok": loaded.is_ok(), "diagnostics": findings});
            writeln!(io::stdout(), "{report}")?;
        }
        if loaded.is_err() {
            exit = Exit::WrongCall;
        }
    }
    Ok(exit)
}

pub(super) fn to_json(diagnostic: &Diagnostic) -> serde_json::Value {
    let (line, column) = diagnostic.line_and_column().unzip();
    json!({
        "level": if diagnostic.is_warning() { "warning" } else { "error" },
        "message": diagnostic.message(),
        "help": diagnostic.advice(),
        "line": line,
        "column": column,
    })
}
