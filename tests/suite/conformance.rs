//! Runs the generated cases in `tests/conformance/`, whose expected results come from the original interpreters.

use serde_json::Value;

use crate::call::{BINARY, Folder};

/// Returns whether `whole` equals `part`, ignoring the keys of objects that `part` does not have.
fn contains(whole: &Value, part: &Value) -> bool {
    match part.as_object() {
        Some(part) => part.iter().all(|(key, value)| contains(&whole[key], value)),
        None => whole == part,
    }
}

fn exit_code_for(status: &str) -> i32 {
    match status {
        "halted" => 0,
        "fault" => 1,
        "step-limit" => 3,
        _ => panic!("unknown status {status:?}"),
    }
}

/// Checks each case of one language. `cases` has one JSON object on each line.
fn check(cases: &str) {
    let folder = Folder::new();
    assert_eq!(cases.lines().count(), 150);
    for line in cases.lines() {
        check_case(&folder, &serde_json::from_str(line).unwrap());
    }
}

/// Runs `case` twice: once for its exit code and output, and once with `--json` for its report.
fn check_case(folder: &Folder, case: &Value) {
    let text = |key| case[key].as_str().unwrap_or_default();
    let words =
        |key| case[key].as_array().into_iter().flatten().map(|word| word.as_str().unwrap().to_owned());
    let name = text("name");
    let expected = &case["expect"];

    let file = format!("program.{}", text("language"));
    folder.write(&file, text("source"));
    let mut args = vec!["run".into(), file];
    args.extend(words("args"));
    args.extend(words("flags"));
    if let Some(steps) = case["max_steps"].as_u64() {
        args.push(format!("--max-steps={steps}"));
    }

    let outcome = folder.spawn(BINARY, args.clone(), text("stdin"));
    assert_eq!(outcome.code, exit_code_for(expected["status"].as_str().unwrap()), "{name}");
    assert_eq!(outcome.stdout, expected["output"].as_str().unwrap(), "{name}");

    args.push("--json".into());
    let report = folder.spawn(BINARY, args, text("stdin")).json_lines().remove(0);
    assert!(contains(&report, expected), "{name}: {report} lacks {expected}");
}

#[test]
fn ninety() {
    check(include_str!("../conformance/90deg.jsonl"));
}

#[test]
fn spin4() {
    check(include_str!("../conformance/spin4.jsonl"));
}

#[test]
fn cube() {
    check(include_str!("../conformance/cube.jsonl"));
}

#[test]
fn klein() {
    check(include_str!("../conformance/klein.jsonl"));
}
