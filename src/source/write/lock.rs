//! Taking turns with other processes that read a file, change its contents and write it back.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use super::write_error;
use crate::source::Diagnostic;

/// How long to wait for another process to release the lock.
const TIME_LIMIT: Duration = Duration::from_secs(10);
const RETRY_INTERVAL: Duration = Duration::from_millis(5);

/// The sole right to update a file. It ends when this is dropped, or when the process ends.
pub(crate) struct UpdateLock {
    /// `None` if the system cannot lock. The update then goes ahead, which is right unless another runs at that moment.
    _locked_file: Option<File>,
}

impl UpdateLock {
    /// Waits for the right to update the file at `path`, which need not exist.
    pub(crate) fn acquire(path: &Path) -> Result<Self, Diagnostic> {
        let Ok(file) = open_file_to_lock(path) else { return Ok(Self { _locked_file: None }) };
        let deadline = Instant::now() + TIME_LIMIT;
        while Instant::now() < deadline {
            match file.try_lock() {
                Ok(()) => return Ok(Self { _locked_file: Some(file) }),
                Err(TryLockError::Error(_)) => return Ok(Self { _locked_file: None }),
                Err(TryLockError::WouldBlock) => std::thread::sleep(RETRY_INTERVAL),
            }
        }
        Err(write_error(path, "another process has locked it or its folder").help("try again"))
    }
}

/// Opens what every process locks in order to update `path`.
///
/// That is the file's folder, because saving may replace the file itself. A file with hard links is the exception: it
/// is never replaced, and may be in several folders.
#[cfg(unix)]
fn open_file_to_lock(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::MetadataExt;

    let target = super::follow_links(path)?;
    let has_hard_links = target.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.nlink() > 1);
    // The `.` makes this fail for anything but a folder. Opening a pipe would wait for a writer.
    File::open(if has_hard_links { target } else { super::folder_of(&target).join(".") })
}

/// Opens a file that stands for every path. A folder cannot be locked here, and a locked file cannot be read.
#[cfg(not(unix))]
fn open_file_to_lock(_path: &Path) -> io::Result<File> {
    File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(std::env::temp_dir().join("quarterturn.lock"))
}
