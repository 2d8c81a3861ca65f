//! Reading whole files, up to a size limit.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::Path;

use super::Diagnostic;

/// The size in bytes of the largest file that is read or written.
pub(crate) const MAX_FILE_SIZE: usize = 16 << 20;

/// Like [`read_file`], but refuses a pipe or a device at once.
pub(crate) fn read_regular_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    refuse_special_file(path)?;
    read_file(path)
}

/// Fails if `path` leads to a pipe, a device or a socket. Opening or reading one of those may wait for ever.
pub(crate) fn refuse_special_file(path: &Path) -> Result<(), Diagnostic> {
    if let Ok(metadata) = path.metadata()
        && !metadata.is_dir()
        && let Some(kind) = special_kind(&metadata)
    {
        return Err(Diagnostic::error(format!(
            "cannot read {}: it is {kind}, not a regular file",
            path.display()
        )));
    }
    Ok(())
}

/// Names the kind of file that `metadata` describes, such as "a pipe". Returns `None` for a regular file.
pub(super) fn special_kind(metadata: &Metadata) -> Option<&'static str> {
    let file_type = metadata.file_type();
    #[cfg(unix)]
    {
        use std::os::unix::fs::FileTypeExt;
        if file_type.is_fifo() {
            return Some("a pipe");
        }
        if file_type.is_socket() {
            return Some("a socket");
        }
    }
    if file_type.is_file() {
        None
    } else if file_type.is_dir() {
        Some("a folder")
    } else {
        Some("a device")
    }
}

/// Reads the file at `path`. Fails if the file is larger than [`MAX_FILE_SIZE`].
///
/// If `path` is a pipe, this waits until its writer has closed it.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(Diagnostic::error(format!("{name} is a folder")).help("name a file inside it"));
    }
    let file = File::open(path).map_err(|error| read_error(&name, &error))?;
    read_all(&name, file)
}

/// Reads `reader` to its end. Fails as soon as it yields more than [`MAX_FILE_SIZE`] bytes.
///
/// `name` stands for the reader in error messages.
pub(crate) fn read_all(name: &str, reader: impl Read) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    reader
        .take(MAX_FILE_SIZE as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| read_error(name, &error))?;
    check_size(name, &bytes)?;
    Ok(bytes)
}

/// Fails if `bytes`, the contents of the file `name`, are more than [`MAX_FILE_SIZE`].
pub(crate) fn check_size(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    if bytes.len() > MAX_FILE_SIZE {
        return Err(Diagnostic::error(format!("{name} is too large: the limit is 16 MiB")));
    }
    Ok(())
}

fn read_error(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {}", describe_io(error)))
}

/// Returns the system's message for `error`, without the "(os error N)" at its end.
pub(crate) fn describe_io(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
