//! `quarterturn twists`.

use serde_json::json;

use super::args::TwistsArgs;
use super::streams::{ProgressLine, report_error};
use super::{Exit, print};
use crate::lang::Language;
use crate::lang::cube::finder::{Finder, Goal, spell, twisted};
use crate::lang::cube::{Cube, Face, Twist, cube_after};
use crate::source::Diagnostic;

pub(super) fn twists(args: &TwistsArgs) -> anyhow::Result<Exit> {
    let cube = cube_after(&args.from)?;
    let mut progress = ProgressLine::new();
    let answer = match &args.text {
        Some(text) => program(cube, &latin1(text, Language::Cube)?, &mut progress).map(|lines| {
            let program = format!("{}\n{lines}", args.from);
            if args.json { format!("{}\n", json!({"program": program})) } else { program }
        }),
        None => {
            solve(&cube, args.face, args.value.unwrap_or(Goal::Value(0)), "", &mut progress).map(|twists| {
                let (length, twists) = (twists.len(), spell(&twists));
                format!(
                    "{}\n",
                    if args.json { json!({"twists": twists, "length": length}).to_string() } else { twists }
                )
            })
        }
    };
    drop(progress);
    match answer {
        Ok(answer) => print(answer.as_bytes()),
        Err(impossible) => {
            report_error(&impossible);
            Ok(Exit::Fault)
        }
    }
}

/// The codes of a text, for a language that prints a byte as a character.
pub(super) fn latin1(text: &str, language: Language) -> Result<Vec<u8>, Diagnostic> {
    let code = |character: char| {
        u8::try_from(character).map_err(|_| {
            Diagnostic::error(format!(
                "{language} cannot print `{character}`, which is U+{:04X}",
                u32::from(character)
            ))
            .help("it prints U+0000 to U+00FF")
        })
    };
    text.chars().map(code).collect()
}

/// A line for each character, each starting from the cube that the line before it left.
fn program(mut cube: Cube, codes: &[u8], progress: &mut ProgressLine) -> Result<String, Diagnostic> {
    let mut lines = String::new();
    for (index, &code) in codes.iter().enumerate() {
        let twists = solve(
            &cube,
            Face::D,
            Goal::Value(code),
            &format!("character {} of {}: ", index + 1, codes.len()),
            progress,
        )?;
        cube = twisted(cube, &twists);
        lines += format!("{} =P\n", spell(&twists)).trim_start();
    }
    Ok(lines)
}

fn solve(
    cube: &Cube,
    face: Face,
    goal: Goal,
    context: &str,
    progress: &mut ProgressLine,
) -> Result<Vec<Twist>, Diagnostic> {
    let mut finder = Finder::new(cube, face, goal)?;
    loop {
        progress.show(|| format!("{context}trying runs of {} turns", finder.length()));
        if let Some(twists) = finder.search() {
            return Ok(twists);
        }
    }
}
