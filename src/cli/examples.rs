//! `quarterturn examples`.

use serde_json::json;

use super::{Exit, print};
use crate::lang::gallery::{self, EXAMPLES, Example};

pub(super) fn examples(name: Option<&str>, as_json: bool) -> anyhow::Result<Exit> {
    let text = match name.map(gallery::find).transpose()? {
        Some(example) if as_json => describe(example),
        Some(example) => example.text.into(),
        None if as_json => EXAMPLES.iter().map(describe).collect(),
        None => EXAMPLES.iter().map(summarize).collect(),
    };
    print(text.as_bytes())
}

fn summarize(example: &Example) -> String {
    let args =
        if example.args.is_empty() { String::new() } else { format!(" (try {})", example.args.join(" ")) };
    format!("{:20} {}{args}\n", example.name, example.about)
}

fn describe(example: &Example) -> String {
    let Example { name, language, text, args, about, watch_for } = example;
    let language = language.name();
    format!(
        "{}\n",
        json!({"name": name, "language": language, "args": args, "about": about, "watch_for": watch_for, "source": text})
    )
}
