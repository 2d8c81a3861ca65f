//! Text that was not saved when a debugger was ended from outside, kept to be offered the next time.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{create_private_folder, name_of};
use crate::console::saved::sha256;
use crate::lang::{Origin, Program};
use crate::source::{Diagnostic, describe_io, write_atomically};

/// One such text. Each has a file of its own, so that two debuggers lose nothing of each other's.
pub(in crate::tui) struct UnsavedText(PathBuf);

fn folder(state_folder: &Path, program: &Program, original: &[u8]) -> PathBuf {
    let unnamed = || {
        let name = if *program.origin() == Origin::Playground {
            "playground".into()
        } else {
            sha256(original)[..32].to_owned()
        };
        format!("{name}.{}", program.language().name())
    };
    state_folder.join("unsaved").join(name_of(program).unwrap_or_else(unnamed))
}

impl UnsavedText {
    /// `original` is the text that the program was opened with, by which one without a file is known.
    pub(in crate::tui) fn store(
        state_folder: &Path,
        program: &Program,
        original: &[u8],
        text: &str,
    ) -> Result<Self, Diagnostic> {
        let folder = folder(state_folder, program, original);
        create_private_folder(&folder).map_err(|error| {
            Diagnostic::error(format!("cannot write {}: {}", folder.display(), describe_io(&error)))
        })?;
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let path = folder.join(format!("{time:020}-{}.txt", std::process::id()));
        write_atomically(&path, text).map(|()| Self(path))
    }

    pub(in crate::tui) fn latest(state_folder: &Path, program: &Program) -> Option<Self> {
        let paths = folder(state_folder, program, program.bytes())
            .read_dir()
            .ok()?
            .flatten()
            .map(|entry| entry.path());
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "txt")).max().map(Self)
    }

    pub(in crate::tui) fn path(&self) -> &Path {
        &self.0
    }

    pub(in crate::tui) fn read(&self) -> Result<String, Diagnostic> {
        fs::read_to_string(&self.0).map_err(|error| {
            Diagnostic::error(format!("cannot read {}: {}", self.0.display(), describe_io(&error)))
        })
    }

    pub(in crate::tui) fn remove(self) {
        // The folder goes only if it is empty.
        let _ = fs::remove_file(&self.0).and_then(|()| self.0.parent().map_or(Ok(()), fs::remove_dir));
    }
}
