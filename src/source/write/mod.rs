//! Saving files without losing data.

mod in_place;
mod lock;
mod rename;

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub(crate) use lock::UpdateLock;

use super::read::special_kind;
use super::{Diagnostic, MAX_FILE_SIZE, describe_io, read_file};

/// Makes `bytes` the contents of the file at `path`. If that fails, the old contents are not lost.
///
/// A new file is renamed to `path` where that changes nothing but the contents. Otherwise the file is written in place,
/// behind a backup. If `path` is a symbolic link, its target is written. Anything but a regular file is refused.
pub(crate) fn write_safely(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let bytes = bytes.as_ref();
    if bytes.len() > MAX_FILE_SIZE {
        return Err(write_error(path, "it would be over 16 MiB, too large to read back"));
    }
    write(path, bytes).map_err(|error| write_error(path, &describe_io(&error)))
}

fn write_error(path: &Path, reason: &str) -> Diagnostic {
    Diagnostic::error(format!("cannot write {}: {reason}", path.display()))
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = follow_links(path)?;
    let metadata = match path.metadata() {
        Ok(metadata) => metadata,
        Err(error) if error.kind() == ErrorKind::NotFound => return rename::create(&target, bytes),
        Err(error) => return Err(error),
    };
    if let Some(kind) = special_kind(&metadata) {
        return Err(io::Error::other(format!("it is {kind}, not a regular file")));
    }
    // A rename needs write access only to the folder, so write access to the file is checked here.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let old_file = File::options().write(true).open(&target)?;

    match rename::replace(&target, old_file, bytes)? {
        rename::Outcome::Replaced => Ok(()),
        rename::Outcome::Unsuitable => in_place::overwrite(&target, bytes),
    }
}

/// Follows the chain of symbolic links that starts at `path`, and returns its end. No file need exist there.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    /// This is more links than any system follows.
    const MAX_LINKS: usize = 64;
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = path.with_file_name(target);
    }
    Err(io::Error::other("its symbolic links form a cycle"))
}

/// Returns the folder that `path` is in.
fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Asks the system to store the folder's list of names, so that a new name in it survives a power cut.
///
/// A failure is ignored: the file has been written, and not every system can sync a folder.
fn sync_folder(folder: &Path) {
    if let Ok(folder) = File::open(folder) {
        let _ = folder.sync_all();
    }
}

/// Returns whether [`write_safely`] could lose data at `path`.
///
/// Nothing is lost if the file is missing or empty, or if its contents equal one of `known_contents`. Nor is anything
/// lost at a folder, a pipe or a device, since writing refuses those.
pub(crate) fn would_lose_data(path: &Path, known_contents: &[&[u8]]) -> bool {
    if !path.is_file() {
        return false;
    }
    match read_file(path) {
        Ok(bytes) => !bytes.is_empty() && !known_contents.contains(&bytes.as_slice()),
        Err(_) => true,
    }
}
