//! What the screen keeps from one run to the next, in the user's state folder.

mod history;
mod stops;
mod texts;
mod unsaved;

use std::fs::DirBuilder;
use std::io;
use std::path::Path;

pub(super) use history::CommandHistory;
pub(super) use stops::RememberedStops;
pub(super) use unsaved::UnsavedText;

use crate::console::saved::sha256;
use crate::lang::{Origin, Program};

/// What a program's files are called there, if it has a name that lasts.
fn name_of(program: &Program) -> Option<String> {
    let key = match program.origin() {
        Origin::File { path, .. } => path.canonicalize().unwrap_or_else(|_| path.clone()).into_os_string(),
        Origin::Example(_) => program.origin().name().into(),
        Origin::Inline | Origin::Playground | Origin::StandardInput => return None,
    };
    // The same file read as another language has other names and places.
    Some(format!("{}.{}", &sha256(key.as_encoded_bytes())[..32], program.language().name()))
}

/// These folders hold copies of the user's programs and what was typed, so nobody else may read them.
fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}
