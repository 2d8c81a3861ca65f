//! `quarterturn twists`: finds the shortest CUBE twists that put a value on a face, or a program that prints a text.

use serde_json::json;

use super::Exit;
use super::args::TwistsArgs;
use super::streams::{ProgressLine, print, report_error};
use crate::lang::Language;
use crate::lang::cube::finder::{Finder, Goal, spell, twisted};
use crate::lang::cube::{Cube, Face, Twist, cube_after};
use crate::source::Diagnostic;

pub(super) fn twists(args: &TwistsArgs) -> anyhow::Result<Exit> {
    let cube = cube_after(&args.from)?;
    let answer = match &args.text {
        Some(text) => answer_for_text(cube, &to_latin1(text, Language::Cube)?, args),
        None => answer_for_value(&cube, args),
    };
    match answer {
        Ok(answer) => {
            print(answer.as_bytes())?;
            Ok(Exit::Success)
        }
        Err(no_solution) => {
            report_error(&no_solution);
            Ok(Exit::Failure)
        }
    }
}

/// Finds the twists that put the requested value on the requested face, and returns the text to print.
fn answer_for_value(cube: &Cube, args: &TwistsArgs) -> Result<String, Diagnostic> {
    let goal = args.value.unwrap_or(Goal::Value(0));
    let twists = search(Finder::new(cube, args.face, goal)?, &mut ProgressLine::new(), "");
    let code = spell(&twists);
    let answer = if args.json { json!({"twists": code, "length": twists.len()}).to_string() } else { code };
    Ok(format!("{answer}\n"))
}

/// Builds a program that prints `bytes`, and returns the text to print.
///
/// The program has a line for each byte. Each line twists the cube that the previous line left.
fn answer_for_text(mut cube: Cube, bytes: &[u8], args: &TwistsArgs) -> Result<String, Diagnostic> {
    let mut progress_line = ProgressLine::new();
    let mut program = format!("{}\n", args.from);
    for (index, &byte) in bytes.iter().enumerate() {
        let progress_prefix = format!("character {} of {}: ", index + 1, bytes.len());
        let twists =
            search(Finder::new(&cube, Face::D, Goal::Value(byte))?, &mut progress_line, &progress_prefix);
        cube = twisted(cube, &twists);
        // `=` copies the rings to the data cells, and `P` prints the data cell of face D.
        program += format!("{} =P\n", spell(&twists)).trim_start();
    }
    Ok(if args.json { format!("{}\n", json!({"program": program})) } else { program })
}

/// Runs `finder` until it has a solution. Its progress is shown after `progress_prefix`.
fn search(mut finder: Finder, progress_line: &mut ProgressLine, progress_prefix: &str) -> Vec<Twist> {
    loop {
        progress_line.show(|| format!("{progress_prefix}trying runs of {} turns", finder.length()));
        if let Some(twists) = finder.search() {
            return twists;
        }
    }
}

/// Encodes `text` as Latin-1, for a `language` that prints one byte for each character.
pub(super) fn to_latin1(text: &str, language: Language) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    for character in text.chars() {
        let Ok(byte) = u8::try_from(character) else {
            let code = u32::from(character);
            let message = format!("{language} cannot print `{character}`, which is U+{code:04X}");
            return Err(Diagnostic::error(message).help("it prints U+0000 to U+00FF"));
        };
        bytes.push(byte);
    }
    Ok(bytes)
}
