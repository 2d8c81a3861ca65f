//! Noticing that a file has changed.

use std::path::{Path, PathBuf};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::console::cases::path_beside;
use crate::source::Diagnostic;

/// Calls `on_change` when the file at `path` or that of its test cases may have changed. The watch must then be made anew, since the
/// folders on the way may have gone or come.
pub(super) fn watch<F: Fn() + Send + 'static>(
    path: &Path,
    on_change: F,
) -> Result<RecommendedWatcher, Diagnostic> {
    let cases = path_beside(path);
    // An editor that saves through a rename replaces the file, so it is the folder that is watched.
    let files: Vec<_> =
        [in_real_folder(path), path.canonicalize().ok(), in_real_folder(&cases), cases.canonicalize().ok()]
            .into_iter()
            .flatten()
            .collect();
    // A folder that some process stands in does not report its own deletion, so its parent must.
    let depth = if path.exists() { 1 } else { 2 };
    let folders = |file: &PathBuf| -> Vec<PathBuf> {
        file.ancestors().skip(1).filter(|folder| folder.is_dir()).take(depth).map(PathBuf::from).collect()
    };
    // A pipe or a device is read once.
    let watched = files.iter().filter(|_| path.is_file() || !path.exists());
    let folders: Vec<_> = watched.flat_map(folders).collect();
    let on_event = move |event: notify::Result<Event>| {
        let is_on_the_way = |changed: &PathBuf| files.iter().any(|file| file.starts_with(changed));
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_on_the_way)) {
            on_change();
        }
    };
    let start = || {
        let mut watcher = notify::recommended_watcher(on_event)?;
        folders.iter().try_for_each(|folder| watcher.watch(folder, RecursiveMode::NonRecursive))?;
        Ok(watcher)
    };
    start().map_err(|error: notify::Error| {
        Diagnostic::warning(format!("changes to the file will not be noticed: {error}"))
            .help("use `reload` after editing")
    })
}

/// `path` with the links among its folders followed, as far as those exist.
fn in_real_folder(path: &Path) -> Option<PathBuf> {
    path.ancestors()
        .skip(1)
        .find_map(|folder| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?)))
}
