//! `quarterturn twists`.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use serde_json::json;

use super::args::TwistsArgs;
use super::streams::report_error;
use super::{Exit, print};
use crate::lang::cube::finder::{Finder, spell, twisted};
use crate::lang::cube::{Cube, Face, Twist, cube_after};
use crate::source::Diagnostic;

/// A search shorter than this ends before anyone wonders about it.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) fn twists(args: &TwistsArgs) -> anyhow::Result<Exit> {
    let cube = cube_after(&args.from)?;
    let mut search = Search { start: Instant::now(), shown: None };
    let answer = match &args.text {
        Some(text) => program(cube, &latin1(text)?, &mut search).map(|lines| {
            let program = format!("{}\n{lines}", args.from);
            if args.json { format!("{}\n", json!({"program": program})) } else { program }
        }),
        None => search.solve(&cube, args.face, args.value.unwrap_or_default(), "").map(|twists| {
            let (length, twists) = (twists.len(), spell(&twists));
            format!(
                "{}\n",
                if args.json { json!({"twists": twists, "length": length}).to_string() } else { twists }
            )
        }),
    };
    search.show(None);
    match answer {
        Ok(answer) => print(answer.as_bytes()),
        Err(impossible) => {
            report_error(&impossible);
            Ok(Exit::Fault)
        }
    }
}

fn latin1(text: &str) -> Result<Vec<u8>, Diagnostic> {
    let code = |character: char| {
        u8::try_from(character).map_err(|_| {
            Diagnostic::error(format!(
                "CUBE cannot print `{character}`, which is U+{:04X}",
                u32::from(character)
            ))
            .help("a data cell holds U+0000 to U+00FF")
        })
    };
    text.chars().map(code).collect()
}

/// A line for each character, each starting from the cube that the line before it left.
fn program(mut cube: Cube, codes: &[u8], search: &mut Search) -> Result<String, Diagnostic> {
    let mut lines = String::new();
    for (index, &code) in codes.iter().enumerate() {
        let twists =
            search.solve(&cube, Face::D, code, &format!("character {} of {}: ", index + 1, codes.len()))?;
        cube = twisted(cube, &twists);
        lines += format!("{} =P\n", spell(&twists)).trim_start();
    }
    Ok(lines)
}

/// Searches, with a line of progress on a terminal.
struct Search {
    start: Instant,
    shown: Option<String>,
}

impl Search {
    fn solve(&mut self, cube: &Cube, face: Face, value: u8, context: &str) -> Result<Vec<Twist>, Diagnostic> {
        let mut finder = Finder::new(cube, face, value)?;
        loop {
            let answer = finder.search();
            if self.start.elapsed() > PATIENCE {
                self.show(Some(format!("{context}trying runs of {} turns (Ctrl-C stops)", finder.length())));
            }
            if let Some(twists) = answer {
                return Ok(twists);
            }
        }
    }

    fn show(&mut self, progress: Option<String>) {
        if progress != self.shown && io::stderr().is_terminal() {
            let _ = write!(io::stderr(), "\r\x1b[K{}", progress.as_deref().unwrap_or_default());
        }
        self.shown = progress;
    }
}
