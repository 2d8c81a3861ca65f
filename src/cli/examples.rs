//! `quarterturn examples`: lists the built-in examples, or prints one.

use serde_json::json;

use super::Exit;
use super::streams::print;
use crate::lang::gallery::{self, EXAMPLES, Example};

pub(super) fn examples(name: Option<&str>, as_json: bool) -> anyhow::Result<Exit> {
    let text = match name.map(gallery::find).transpose()? {
        Some(example) if as_json => json_line(example),
        Some(example) => example.text.into(),
        None if as_json => EXAMPLES.iter().map(json_line).collect(),
        None => EXAMPLES.iter().map(summary_line).collect(),
    };
    print(text.as_bytes())?;
    Ok(Exit::Success)
}

fn summary_line(example: &Example) -> String {
    let suggestion =
        if example.args.is_empty() { String::new() } else { format!(" (try {})", example.args.join(" ")) };
    format!("{:20} {}{suggestion}\n", example.name, example.about)
}

fn json_line(example: &Example) -> String {
    let object = json!({
        "name": example.name,
        "language": example.language.name(),
        "args": example.args,
        "about": example.about,
        "watch_for": example.watch_for,
        "source": example.text,
    });
    format!("{object}\n")
}
