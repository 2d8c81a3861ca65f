//! Writing files so that nothing is lost.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Diagnostic, MAX_FILE_SIZE, describe_io, read_file};

/// Writes beside `path` and renames, so that the file is always either the old one or the whole new one.
pub(crate) fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let bytes = bytes.as_ref();
    let failure = |reason: &str| Diagnostic::error(format!("cannot write {}: {reason}", path.display()));
    if bytes.len() > MAX_FILE_SIZE {
        return Err(failure("it would be over 16 MiB, too large to read back"));
    }
    let write = || {
        let path = link_target(path);
        let old = path.metadata().ok();
        if let Some(old) = &old {
            // A rename asks only for the right to the folder, so the right to the file is checked here.
            if old.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
            File::options().append(true).open(&path)?;
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        folder.metadata()?;
        #[cfg_attr(not(unix), expect(unused_mut))]
        let mut builder = tempfile::Builder::new();
        // A new file is made to be handed on, so it gets the usual permissions rather than private ones.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder)?;
        old.iter().try_for_each(|old| file.as_file().set_permissions(old.permissions()))?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| failure(&describe_io(&error)))
}

/// Where the links at `path` lead, even if nothing is there yet, so that a link stays one.
fn link_target(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let follow = |link: &PathBuf| Some(link.with_file_name(link.read_link().ok()?));
    std::iter::successors(Some(path.into()), follow).take(LONGEST_CHAIN).last().unwrap_or_default()
}

/// Whether `path` holds something that writing to it would lose, given the contents that are `known` to be safe to lose.
pub(crate) fn differs_on_disk(path: &Path, known: &[&[u8]]) -> bool {
    path.exists() && !read_file(path).is_ok_and(|bytes| bytes.is_empty() || known.contains(&&bytes[..]))
}
