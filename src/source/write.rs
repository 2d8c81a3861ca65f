//! Writing files so that nothing is lost.

use std::io::Write;
use std::path::Path;

use super::{Diagnostic, MAX_FILE_SIZE, describe_io};

/// Writes beside `path` and renames, so that the file is always either the old one or the whole new one.
pub(crate) fn write_atomically(path: &Path, text: &str) -> Result<(), Diagnostic> {
    let failure = |reason: &str| Diagnostic::error(format!("cannot write {}: {reason}", path.display()));
    if text.len() > MAX_FILE_SIZE {
        return Err(failure("it would be over 16 MiB, too large to read back"));
    }
    let write = || {
        // Through a link, so that the link stays one.
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        folder.metadata()?;
        #[cfg_attr(not(unix), expect(unused_mut))]
        let mut builder = tempfile::Builder::new();
        // A saved file is made to be handed on, so it gets the usual permissions rather than private ones.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder)?;
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| failure(&describe_io(&error)))
}
