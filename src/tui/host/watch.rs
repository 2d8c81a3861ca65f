//! Watches the program's file, and its file of test cases, for changes.

use std::path::{Path, PathBuf};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::console::cases::path_beside;
use crate::source::Diagnostic;

/// Calls `on_change` when the file at `path`, or its file of test cases, may have changed.
///
/// After each change the caller must start a new watch, because folders on the path may have been created or deleted.
pub(super) fn watch(
    path: &Path,
    on_change: impl Fn() + Send + 'static,
) -> Result<RecommendedWatcher, Diagnostic> {
    let files = [real_paths(path), real_paths(&path_beside(path))].concat();
    let folders = folders_to_watch(path, &files);
    let on_event = move |event: notify::Result<Event>| {
        if may_have_missed_changes(&event) || event.is_ok_and(|event| may_change(&event, &files)) {
            on_change();
        }
    };
    watch_folders(&folders, on_event).map_err(|error| {
        Diagnostic::warning(format!("changes to the file will not be noticed: {error}"))
            .help("use `reload` after editing")
    })
}

fn watch_folders(
    folders: &[PathBuf],
    on_event: impl Fn(notify::Result<Event>) + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    let mut watcher = notify::recommended_watcher(on_event)?;
    for folder in folders {
        watcher.watch(folder, RecursiveMode::NonRecursive)?;
    }
    Ok(watcher)
}

/// Returns the folders in which changes to `files` show up.
///
/// Folders are watched rather than files, because an editor that saves through a rename replaces the file.
fn folders_to_watch(program_path: &Path, files: &[PathBuf]) -> Vec<PathBuf> {
    let exists = program_path.exists();
    // A pipe or a device is read only once.
    if exists && !program_path.is_file() {
        return Vec::new();
    }
    // If the file has gone, its folder may go next. A folder that is some process's working directory does not report
    // its own deletion, so its parent is watched too.
    let folders_per_file = if exists { 1 } else { 2 };
    let mut folders = Vec::new();
    for file in files {
        let existing_folders = file.ancestors().skip(1).filter(|folder| folder.is_dir());
        folders.extend(existing_folders.take(folders_per_file).map(PathBuf::from));
    }
    folders
}

/// Returns whether `event` says that other events were lost, as they are when the system's queue overflows.
fn may_have_missed_changes(event: &notify::Result<Event>) -> bool {
    match event {
        Ok(event) => event.need_rescan(),
        Err(_) => true,
    }
}

/// Returns whether `event` changes one of `files`, or a folder that one of them is in.
fn may_change(event: &Event, files: &[PathBuf]) -> bool {
    !event.kind.is_access()
        && event.paths.iter().any(|changed| files.iter().any(|file| file.starts_with(changed)))
}

/// Returns the names under which events report `path`. If it is a link, both the link and its target count.
fn real_paths(path: &Path) -> Vec<PathBuf> {
    [with_real_folders(path), path.canonicalize().ok()].into_iter().flatten().collect()
}

/// Returns `path` with the links among its folders resolved, as far as those folders exist.
fn with_real_folders(path: &Path) -> Option<PathBuf> {
    path.ancestors().skip(1).find_map(|folder| {
        let real_folder = folder.canonicalize().ok()?;
        let rest = path.strip_prefix(folder).ok()?;
        Some(real_folder.join(rest))
    })
}
