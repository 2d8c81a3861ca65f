//! Questions about the user's environment: the home folder, the terminal and the file system.

use std::path::{Path, PathBuf};

/// Replaces a leading `~/` in `path` with the home folder, for paths that no shell has expanded.
pub(crate) fn expand_home(path: &str) -> PathBuf {
    if let Some(after_tilde) = path.strip_prefix('~')
        && let Some(relative) = after_tilde.strip_prefix(std::path::is_separator)
        && let Some(home) = std::env::home_dir()
    {
        home.join(relative)
    } else {
        path.into()
    }
}

/// Returns whether `TERM` says that the terminal understands no escape sequences.
pub(crate) fn is_dumb_terminal() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}

/// Returns whether two paths lead to the same file, following symbolic links. The file need not exist.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    let resolve = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    resolve(first) == resolve(second)
}
