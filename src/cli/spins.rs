//! `quarterturn spins`.

use serde_json::json;

use super::args::SpinsArgs;
use super::streams::ProgressLine;
use super::twists::latin1;
use super::{Exit, print};
use crate::lang::Language;
use crate::lang::spin4::finder::{Finder, State, Target, Writer};

pub(super) fn spins(args: &SpinsArgs) -> anyhow::Result<Exit> {
    let (key, code) = match &args.text {
        Some(text) => ("program", program(&latin1(text, Language::Spin4)?)),
        None => ("code", Finder::new(State::default(), Target::Top, args.value.unwrap_or_default()).finish()),
    };
    let answer = if args.json { json!({key: code, "length": code.len()}).to_string() } else { code };
    print(format!("{answer}\n").as_bytes())
}

fn program(codes: &[u8]) -> String {
    let (mut writer, mut progress) = (Writer::new(), ProgressLine::new());
    for (index, &code) in codes.iter().enumerate() {
        progress.show(|| format!("character {} of {}", index + 1, codes.len()));
        writer.print(code);
    }
    writer.finish()
}
