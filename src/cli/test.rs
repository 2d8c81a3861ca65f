//! `quarterturn test`.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::Exit;
use super::args::TestArgs;
use super::memory::{Use, default_options};
use super::streams::{ProgressLine, report_error};
use crate::console::cases::{SUFFIX, Suite};
use crate::lang::Program;
use crate::source::Diagnostic;

pub(super) fn test(args: &TestArgs) -> anyhow::Result<Exit> {
    let mut exits = Vec::new();
    for file in &args.files {
        let file = file.to_str().and_then(|name| name.strip_suffix(SUFFIX)).map_or(&**file, Path::new);
        let outcome = run(file, args).inspect_err(report_error);
        match &outcome {
            _ if args.json => writeln!(io::stdout(), "{}", to_json(file, &outcome))?,
            Ok(suite) => writeln!(io::stdout(), "{suite}")?,
            Err(_) => {}
        }
        exits.push(match outcome {
            Ok(suite) if suite.passed() == suite.cases.len() => Exit::Success,
            Ok(_) => Exit::Fault,
            Err(_) => Exit::WrongCall,
        });
    }
    Ok(exits.into_iter().max_by_key(|exit| exit.code()).unwrap_or(Exit::Success))
}

/// A case whose arguments the program does not take makes the file wrong.
fn run(file: &Path, args: &TestArgs) -> Result<Suite, Diagnostic> {
    let mut suite =
        Suite::open(&Program::open(file, args.lang, &default_options(Use::Run))?, args.max_steps)?;
    let mut progress = ProgressLine::new();
    while !suite.is_done() {
        suite.work();
        progress.show(|| format!("case {} of {}", suite.verdicts.len() + 1, suite.cases.len()));
    }
    let refusal = suite
        .verdicts
        .iter()
        .find(|verdict| verdict.status.is_none())
        .and_then(|verdict| verdict.problem.clone());
    refusal.map_or(Ok(suite), Err)
}

fn to_json(file: &Path, outcome: &Result<Suite, Diagnostic>) -> Value {
    let file = file.display().to_string();
    let suite = match outcome {
        Ok(suite) => suite,
        Err(error) => return json!({"file": file, "ok": false, "error": super::check::to_json(error)}),
    };
    let cases = suite.cases.iter().zip(&suite.verdicts).map(|(listed, verdict)| {
        json!({
            "line": listed.line,
            "args": listed.case.args,
            "passed": verdict.has_passed(),
            "status": verdict.status.map(|status| status.name()),
            "steps": verdict.steps,
            "expected": String::from_utf8_lossy(&listed.case.output),
            "actual": String::from_utf8_lossy(&verdict.output),
        })
    });
    let (passed, failed) = (suite.passed(), suite.cases.len() - suite.passed());
    json!({"file": file, "ok": failed == 0, "passed": passed, "failed": failed, "cases": Vec::from_iter(cases)})
}
