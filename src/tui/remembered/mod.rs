//! What the screen keeps from one run of the debugger to the next, in the user's state folder.

mod entries;
mod history;
mod stops;
mod stops_file;
mod texts;
mod unsaved;
mod unsaved_copy;

use std::fs::DirBuilder;
use std::io;
use std::path::Path;

pub(super) use history::CommandHistory;
pub(super) use stops::RememberedStops;
pub(super) use unsaved::UnsavedText;
pub(super) use unsaved_copy::{Base, StoredText};

use crate::console::saved::sha256;
use crate::lang::{Origin, Program};
use crate::source::{Diagnostic, describe_io};

/// How many hexadecimal digits of a hash go into a file name.
const HASH_DIGITS: usize = 32;

/// Returns the name under which the state of `program` is stored. Only a file or an example has one.
fn storage_name(program: &Program) -> Option<String> {
    let identity = match program.origin() {
        Origin::File { path, .. } => path.canonicalize().unwrap_or_else(|_| path.clone()).into_os_string(),
        Origin::Example(_) => program.origin().name().into(),
        Origin::Inline | Origin::Playground | Origin::StandardInput => return None,
    };
    // The language is part of the name, because stops that suit one language make no sense in another.
    Some(format!("{}.{}", short_hash(identity.as_encoded_bytes()), program.language().name()))
}

fn io_failure(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot {verb} {}: {}", path.display(), describe_io(error)))
}

fn short_hash(bytes: &[u8]) -> String {
    sha256(bytes)[..HASH_DIGITS].into()
}

/// Creates the folder `path` and its parents, readable only by the user, since they hold programs and typed commands.
fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}
