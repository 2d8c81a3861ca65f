//! What the user's environment says about paths and the terminal.

use std::path::{Path, PathBuf};

/// A path as it was typed where no shell expands it: a leading `~/` is the home folder.
pub(crate) fn expand_home(path: &str) -> PathBuf {
    let inside = path.strip_prefix('~').and_then(|rest| rest.strip_prefix(std::path::is_separator));
    inside.and_then(|inside| Some(std::env::home_dir()?.join(inside))).unwrap_or_else(|| path.into())
}

/// Whether the terminal knows no escape sequences.
pub(crate) fn is_dumb_terminal() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}

pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    real(a) == real(b)
}
