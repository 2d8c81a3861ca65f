//! The generated cases, whose results are those of the original interpreters.

use serde_json::Value;

use crate::call::{BINARY, Folder};

fn contains(whole: &Value, part: &Value) -> bool {
    match part.as_object() {
        Some(part) => part.iter().all(|(key, value)| contains(&whole[key], value)),
        None => whole == part,
    }
}

fn check(cases: &str) {
    let folder = Folder::new();
    assert_eq!(cases.lines().count(), 150);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let text = |key| case[key].as_str().unwrap_or_default();
        let words =
            |key| case[key].as_array().into_iter().flatten().map(|word| word.as_str().unwrap().to_owned());
        let file = format!("program.{}", text("language"));
        folder.write(&file, text("source"));
        let limit = case["max_steps"].as_u64().map(|steps| format!("--max-steps={steps}"));
        let mut args: Vec<_> = ["run".into(), file]
            .into_iter()
            .chain(words("args"))
            .chain(words("flags"))
            .chain(limit)
            .collect();

        let (plain, expected) = (folder.spawn(BINARY, args.clone(), text("stdin")), &case["expect"]);
        let code =
            ["halted", "fault", "", "step-limit"].iter().position(|status| expected["status"] == *status);
        assert_eq!(
            (Some(plain.code as usize), Some(&*plain.stdout)),
            (code, expected["output"].as_str()),
            "{}",
            text("name")
        );
        args.push("--json".into());
        let report = folder.spawn(BINARY, args, text("stdin")).json_lines().remove(0);
        assert!(contains(&report, expected), "{}: {report} lacks {expected}", text("name"));
    }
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
