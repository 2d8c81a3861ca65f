//! `quarterturn test`: runs the test cases that are stored beside each program.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::Exit;
use super::args::TestArgs;
use super::check::diagnostic_to_json;
use super::memory::{Purpose, default_options};
use super::streams::{ProgressLine, report_error};
use crate::console::cases::{SUFFIX, Suite};
use crate::lang::Program;
use crate::source::Diagnostic;

pub(super) fn test(args: &TestArgs) -> anyhow::Result<Exit> {
    let mut worst_exit = Exit::Success;
    for file in &args.files {
        let exit = test_program(program_path(file), args)?;
        if exit.code() > worst_exit.code() {
            worst_exit = exit;
        }
    }
    Ok(worst_exit)
}

/// Returns the path of the program. `file` may name either the program or its file of cases.
fn program_path(file: &Path) -> &Path {
    match file.to_str().and_then(|name| name.strip_suffix(SUFFIX)) {
        Some(program) => Path::new(program),
        None => file,
    }
}

/// Runs the cases of the program at `path`, and prints the results.
fn test_program(path: &Path, args: &TestArgs) -> io::Result<Exit> {
    match run_suite(path, args) {
        Ok(suite) => {
            if let Some(warning) = suite.warning() {
                report_error(&warning);
            }
            if args.json {
                writeln!(io::stdout(), "{}", suite_to_json(path, &suite))?;
            } else {
                writeln!(io::stdout(), "{suite}")?;
            }
            Ok(if suite.passed() == suite.cases.len() { Exit::Success } else { Exit::Failure })
        }
        Err(error) => {
            report_error(&error);
            if args.json {
                let file = path.display().to_string();
                let object = json!({"file": file, "ok": false, "error": diagnostic_to_json(&error)});
                writeln!(io::stdout(), "{object}")?;
            }
            Ok(Exit::WrongCall)
        }
    }
}

/// Runs every case of the program at `path`. Fails if the program or its cases cannot be loaded.
fn run_suite(path: &Path, args: &TestArgs) -> Result<Suite, Diagnostic> {
    let program = Program::open(path, args.lang, &default_options(Purpose::Run))?;
    let mut suite = Suite::open(&program, args.max_steps)?;
    let mut progress_line = ProgressLine::new();
    while !suite.is_done() {
        progress_line.show(|| format!("case {} of {}", suite.verdicts.len() + 1, suite.cases.len()));
        suite.work();
    }
    // A case has no status if the program rejected its arguments. That is an error in the file, not a failed test.
    if let Some(rejected) = suite.verdicts.iter().find(|verdict| verdict.status.is_none())
        && let Some(problem) = &rejected.problem
    {
        return Err(problem.clone());
    }
    Ok(suite)
}

fn suite_to_json(path: &Path, suite: &Suite) -> Value {
    let mut cases = Vec::new();
    for (listed, verdict) in suite.cases.iter().zip(&suite.verdicts) {
        cases.push(json!({
            "line": listed.line,
            "args": listed.case.args,
            "passed": verdict.has_passed(),
            "status": verdict.status.map(|status| status.name()),
            "steps": verdict.steps,
            "expected": String::from_utf8_lossy(&listed.case.output),
            "actual": String::from_utf8_lossy(&verdict.output),
        }));
    }
    let passed = suite.passed();
    let failed = suite.cases.len() - passed;
    json!({
        "file": path.display().to_string(),
        "ok": failed == 0,
        "passed": passed,
        "failed": failed,
        "cases": cases,
    })
}
