//! Writing over a file's contents, so that it stays the same file. A backup holds the old contents meanwhile.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use tempfile::NamedTempFile;

use super::{folder_of, sync_folder};
use crate::source::describe_io;

/// The most characters of a file's name that the name of its backup repeats.
const MAX_NAME_LENGTH: usize = 40;

/// Makes `bytes` the contents of the existing file at `path`.
///
/// If that fails, the old contents are put back. If that fails too, the backup stays, and the error names it.
pub(super) fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let mut backup = back_up(&mut file, path, folder_of(path))
        .or_else(|_| back_up(&mut file, path, &std::env::temp_dir()))
        .map_err(|error| io::Error::other(format!("no backup can be made: {}", describe_io(&error))))?;

    let Err(error) = set_contents(&mut file, bytes) else { return Ok(()) };
    let restored = backup.rewind().and_then(|()| set_contents(&mut file, &mut backup));
    if restored.is_ok() {
        return Err(error);
    }
    backup.disable_cleanup(true);
    let message = format!("{}; its old contents are in {}", describe_io(&error), backup.path().display());
    Err(io::Error::other(message))
}

/// Copies `file`, which is at `path`, into `folder`. The copy is private, and is deleted when it is dropped.
fn back_up(file: &mut File, path: &Path, folder: &Path) -> io::Result<NamedTempFile> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let short_name: String = name.chars().take(MAX_NAME_LENGTH).collect();
    let mut backup =
        tempfile::Builder::new().prefix(&format!("{short_name}.")).suffix(".backup").tempfile_in(folder)?;
    file.rewind()?;
    set_contents(backup.as_file_mut(), file)?;
    sync_folder(folder);
    Ok(backup)
}

/// Replaces the contents of `file`, and waits until they are on the disk.
fn set_contents(file: &mut File, mut contents: impl Read) -> io::Result<()> {
    // The file is cut to length last. Emptying it first would give up the disk space that the old contents need.
    file.rewind()?;
    let length = io::copy(&mut contents, file)?;
    file.set_len(length)?;
    file.sync_all()
}
