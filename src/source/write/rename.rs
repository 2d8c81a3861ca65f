//! Writing a file by renaming a temporary file to its name. Nobody ever sees such a file half written.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::{folder_of, sync_folder};

/// How [`replace`] ended.
pub(super) enum Outcome {
    Replaced,
    /// The file is unchanged, because a rename is not allowed or would lose something.
    Unsuitable,
}

/// Creates the file `path`, which holds `bytes`.
pub(super) fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fill_and_rename(temporary_file_beside(path)?, bytes, path)
}

/// Replaces `old_file`, which is at `path`, with a file that holds `bytes` and is otherwise the same.
pub(super) fn replace(path: &Path, old_file: File, bytes: &[u8]) -> io::Result<Outcome> {
    match try_to_replace(path, old_file, bytes) {
        Err(error) if forbids_only_renaming(&error) => Ok(Outcome::Unsuitable),
        other => other,
    }
}

fn try_to_replace(path: &Path, old_file: File, bytes: &[u8]) -> io::Result<Outcome> {
    let new_file = temporary_file_beside(path)?;
    new_file.as_file().set_permissions(old_file.metadata()?.permissions())?;
    if !can_stand_in_for(new_file.as_file(), &old_file)? {
        return Ok(Outcome::Unsuitable);
    }
    fill_and_rename(new_file, bytes, path)?;
    Ok(Outcome::Replaced)
}

/// Returns whether the file itself may be writable in spite of `error`. That is so if its folder is not writable, or if
/// the file is a mount point, as it often is in a container.
fn forbids_only_renaming(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
    )
}

/// Returns whether `new_file` can replace `old_file` with no loss of hard links, owner, group or extended attributes.
/// On Linux, the attributes include the access control list.
#[cfg(unix)]
fn can_stand_in_for(new_file: &File, old_file: &File) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;

    let old = old_file.metadata()?;
    let new = new_file.metadata()?;
    if old.nlink() > 1 || old.uid() != new.uid() || old.gid() != new.gid() {
        return Ok(false);
    }
    Ok(match (extended_attributes(old_file), extended_attributes(new_file)) {
        (Ok(old_attributes), Ok(new_attributes)) => old_attributes == new_attributes,
        // The file system has no extended attributes.
        (Err(_), Err(_)) => true,
        _ => false,
    })
}

/// Returns false. Without a way to compare links, owners and access rights, a rename might lose any of them.
#[cfg(not(unix))]
fn can_stand_in_for(_new_file: &File, _old_file: &File) -> io::Result<bool> {
    Ok(false)
}

/// Returns the value of each extended attribute of `file`, by its name.
#[cfg(unix)]
fn extended_attributes(file: &File) -> io::Result<std::collections::BTreeMap<std::ffi::OsString, Vec<u8>>> {
    use xattr::FileExt;

    let mut attributes = std::collections::BTreeMap::new();
    for name in file.list_xattr()? {
        if let Some(value) = file.get_xattr(&name)? {
            attributes.insert(name, value);
        }
    }
    Ok(attributes)
}

fn fill_and_rename(mut file: NamedTempFile, bytes: &[u8], path: &Path) -> io::Result<()> {
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map_err(|failure| failure.error)?;
    sync_folder(folder_of(path));
    Ok(())
}

fn temporary_file_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(path);
    // A missing folder fails here, with an error that does not name the temporary file.
    folder.metadata()?;
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut builder = tempfile::Builder::new();
    // Temporary files are private by default. This one becomes an ordinary file, so it gets the usual permissions.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(folder)
}
