//! The files that make up one copy of unsaved text. They have one name, and differ in their extension.
//!
//! | Extension | Content |
//! |---|---|
//! | `txt` | The text in UTF-8, with the line ends of the program's file. |
//! | `base` | The bytes of the program's file as it was last read or written. A running debugger keeps it locked. |
//! | `conflict` | Nothing. It exists if the edits were made to an older version of the file than the base. |
//!
//! A copy may also be a `txt` file alone. That one has LF line ends, and its base is unknown.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{create_private_folder, io_failure};
use crate::source::{Diagnostic, read_file, write_safely};

const TEXT: &str = "txt";
const BASE: &str = "base";
const CONFLICT: &str = "conflict";

/// What an unsaved text was based on.
#[derive(PartialEq)]
pub(in crate::tui) struct Base {
    /// The program's file as it was last read or written.
    pub bytes: Vec<u8>,
    /// Whether the edits were made to an older version of the file than `bytes`.
    pub is_newer_than_edits: bool,
}

/// The content of a copy.
pub(in crate::tui) enum StoredText {
    /// A text with the line ends of its file.
    WithBase { content: String, base: Base },
    /// A text with LF line ends.
    WithoutBase { text: String, stored_at: SystemTime },
}

/// A copy on disk, which any debugger may have written.
pub(super) struct UnsavedCopy {
    text_path: PathBuf,
}

impl UnsavedCopy {
    /// Returns the newest copy in `folder` that belongs to no running debugger.
    pub(super) fn newest_abandoned(folder: &Path) -> Option<Self> {
        let paths = folder.read_dir().ok()?.flatten().map(|file| file.path());
        paths
            .filter(|path| path.extension().is_some_and(|extension| extension == TEXT))
            .map(|text_path| Self { text_path })
            .filter(|copy| !copy.is_locked())
            .max_by(|first, second| first.text_path.cmp(&second.text_path))
    }

    fn path(&self, extension: &str) -> PathBuf {
        self.text_path.with_extension(extension)
    }

    fn is_locked(&self) -> bool {
        let Ok(base_file) = File::open(self.path(BASE)) else { return false };
        matches!(base_file.try_lock_shared(), Err(TryLockError::WouldBlock))
    }

    /// Returns the size of the text in bytes.
    pub(super) fn size(&self) -> Option<u64> {
        Some(self.text_path.metadata().ok()?.len())
    }

    pub(super) fn read(&self) -> Result<StoredText, Diagnostic> {
        let cannot_read = |error| io_failure("read", &self.text_path, &error);
        let text = fs::read_to_string(&self.text_path).map_err(cannot_read)?;
        if !self.path(BASE).exists() {
            let stored_at =
                self.text_path.metadata().and_then(|file| file.modified()).map_err(cannot_read)?;
            return Ok(StoredText::WithoutBase { text, stored_at });
        }
        let base =
            Base { bytes: read_file(&self.path(BASE))?, is_newer_than_edits: self.path(CONFLICT).exists() };
        Ok(StoredText::WithBase { content: text, base })
    }

    /// Deletes the copy's files, and also their folder if that is then empty.
    pub(super) fn delete(&self) {
        // The text goes first, so that it is never found without its base.
        for extension in [TEXT, CONFLICT, BASE] {
            let _ = fs::remove_file(self.path(extension));
        }
        if let Some(folder) = self.text_path.parent() {
            let _ = fs::remove_dir(folder);
        }
    }
}

/// A copy that this debugger writes. Other debuggers leave it alone until this value is dropped or the process ends.
pub(super) struct OwnCopy {
    copy: UnsavedCopy,
    base: Base,
    locked_base_file: File,
}

impl OwnCopy {
    /// Writes a new copy of `content` into `folder`. If that fails, nothing of it is left.
    pub(super) fn create(folder: &Path, base: Base, content: &str) -> Result<Self, Diagnostic> {
        create_private_folder(folder).map_err(|error| io_failure("create", folder, &error))?;
        // The time has a fixed width, so that the newest copy has the greatest name.
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let copy =
            UnsavedCopy { text_path: folder.join(format!("{time:020}-{}.{TEXT}", std::process::id())) };
        let locked_base_file = write_files(&copy, &base, content).inspect_err(|_| copy.delete())?;
        Ok(Self { copy, base, locked_base_file })
    }

    /// Returns whether this copy is still in `folder`, and is for a text with the same `base`.
    pub(super) fn matches(&self, folder: &Path, base: &Base) -> bool {
        self.copy.text_path.parent() == Some(folder) && self.base == *base && self.copy.path(BASE).exists()
    }

    /// Replaces the text with `content`. If that fails, the previous text stays.
    pub(super) fn update(&self, content: &str) -> Result<(), Diagnostic> {
        write_safely(&self.copy.text_path, content)
    }

    pub(super) fn delete(self) {
        self.copy.delete();
    }
}

impl Drop for OwnCopy {
    fn drop(&mut self) {
        // Closing the file is not enough if a child process that is just starting has it open too.
        let _ = self.locked_base_file.unlock();
    }
}

/// Writes the files of `copy`, and returns the file of its base, which is locked.
fn write_files(copy: &UnsavedCopy, base: &Base, content: &str) -> Result<File, Diagnostic> {
    let base_path = copy.path(BASE);
    write_safely(&base_path, &base.bytes)?;
    let base_file = File::options()
        .read(true)
        .write(true)
        .open(&base_path)
        .map_err(|error| io_failure("open", &base_path, &error))?;
    // On a file system without locks, the copy is still worth having.
    let _ = base_file.try_lock();
    if base.is_newer_than_edits {
        write_safely(&copy.path(CONFLICT), "")?;
    }
    // The text comes last, so that it is never found without its base.
    write_safely(&copy.text_path, content)?;
    Ok(base_file)
}
