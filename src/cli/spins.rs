//! `quarterturn spins`: finds short Spin4 code that pushes a value or prints a text.

use serde_json::json;

use super::Exit;
use super::args::SpinsArgs;
use super::streams::{ProgressLine, print};
use super::twists::to_latin1;
use crate::lang::Language;
use crate::lang::spin4::finder::{Finder, State, Target, Writer};

pub(super) fn spins(args: &SpinsArgs) -> anyhow::Result<Exit> {
    let code = match &args.text {
        Some(text) => program_that_prints(&to_latin1(text, Language::Spin4)?),
        None => Finder::new(State::default(), Target::Top, args.value.unwrap_or_default()).finish(),
    };
    let answer = if args.json {
        let key = if args.text.is_some() { "program" } else { "code" };
        json!({key: code, "length": code.len()}).to_string()
    } else {
        code
    };
    print(format!("{answer}\n").as_bytes())?;
    Ok(Exit::Success)
}

fn program_that_prints(bytes: &[u8]) -> String {
    let mut writer = Writer::new();
    let mut progress_line = ProgressLine::new();
    for (index, &byte) in bytes.iter().enumerate() {
        progress_line.show(|| format!("character {} of {}", index + 1, bytes.len()));
        writer.print(byte);
    }
    writer.finish()
}
