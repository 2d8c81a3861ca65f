//! Each file's stops and displays, kept from one run to the next as a saved command file.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::console::{Console, saved};
use crate::debugger::{Core, Poll, Session};
use crate::lang::Origin;
use crate::source::{Diagnostic, Source, describe_io, write_atomically};

pub(super) struct Remembered {
    path: PathBuf,
    /// What the file stands for, so that it is written only when that changes.
    text: String,
}

impl Remembered {
    /// Restores what was remembered. After an error nothing is remembered, so a damaged file stays as it is.
    pub(super) fn restore(state_folder: &Path, core: &mut Core) -> Result<Option<Self>, Diagnostic> {
        let program = &core.session().program;
        let key = match program.origin() {
            Origin::File(path) => path.canonicalize().unwrap_or_else(|_| path.clone()).into_os_string(),
            Origin::Example(_) => program.origin().name().into(),
            Origin::Inline => return Ok(None),
        };
        // The same file read as another language has other names and places.
        let name =
            format!("{}.{}.qt", &saved::sha256(key.as_encoded_bytes())[..32], program.language().name());
        let path = state_folder.join("stops").join(name);
        if path.exists() {
            run(&path, core).map_err(|error| {
                error
                    .reworded(|problem| format!("the remembered stops are damaged: {problem}"))
                    .help(format!("mend or delete {}; until then it is left alone", path.display()))
            })?;
        }
        Ok(Some(Self { path, text: saved::stops_and_displays(core.session()) }))
    }

    pub(super) fn update(&mut self, session: &Session) -> Result<(), Diagnostic> {
        let text = saved::stops_and_displays(session);
        if text == self.text {
            return Ok(());
        }
        self.text = text;
        self.path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| {
            Diagnostic::error(format!("cannot write {}: {}", self.path.display(), describe_io(&error)))
        })?;
        write_atomically(&self.path, &self.text)
    }
}

fn run(path: &Path, core: &mut Core) -> Result<(), Diagnostic> {
    let (mut console, start) = (Console::default(), Instant::now());
    console.begin_saved(core, Source::read(path)?)?;
    while start.elapsed() < Duration::from_secs(2) {
        if let Poll::Idle = console.poll(core)? {
            return Ok(());
        }
    }
    console.interrupt(core);
    Err(Diagnostic::error("they start a run that does not end"))
}
