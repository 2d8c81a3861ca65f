//! What the screen keeps from one run to the next, in the user's state folder.

mod history;
mod stops;
mod texts;

use std::fs::DirBuilder;
use std::io;
use std::path::Path;

pub(super) use history::CommandHistory;
pub(super) use stops::RememberedStops;

/// These folders hold copies of the user's programs and what was typed, so nobody else may read them.
fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}
