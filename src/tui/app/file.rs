//! The program's file: its state, and every read and write of it that the screen makes.

use std::path::Path;

use crate::lang::Program;
use crate::source::{Diagnostic, is_same_file, read_regular_file, would_lose_data, write_safely};
use crate::tui::draft::Draft;
use crate::tui::theme::Role;

/// The state of the program's file on disk.
///
/// The text can be edited in each of these states, and undoing the edits must lead back to that state. So whether there
/// are unsaved edits is not stored here. The methods ask the [`Draft`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ProgramFile {
    /// The program has no file. It is an example, a playground, or text from the command line or standard input.
    NoFile,
    /// The program has a path, but no file exists there yet.
    NotCreated,
    /// The file is as it was last read or written.
    InStep,
    /// The file cannot be read or does not load, so the running program is an older text.
    Broken,
    /// The file changed on disk while the text had unsaved edits.
    Conflict {
        /// Whether the file goes back to [`Self::Broken`], rather than [`Self::InStep`], when the conflict ends.
        was_broken: bool,
    },
}

/// What [`ProgramFile::check`] found on disk.
pub(super) enum DiskChange {
    /// Nothing has happened that the user needs to know.
    None,
    /// The file was broken, and now holds the text of the running program again.
    Restored,
    /// The file has changed while the text has unsaved edits. This is reported once for each conflict.
    Conflict,
    /// The file has this new content. It counts as broken until [`ProgramFile::mark_loaded`] is called.
    NewContent(Vec<u8>),
    Unreadable(Diagnostic),
}

/// How [`ProgramFile::save`] ended.
pub(super) enum SaveOutcome {
    WroteOwnFile,
    WroteOtherFile,
    /// Nothing was written, because the program's file has changed since it was read.
    OwnFileChanged,
    /// Nothing was written, because the other file exists and holds a different text.
    OtherFileExists,
}

impl ProgramFile {
    /// Returns the state of the file of a `program` that has just been opened.
    pub(super) fn of(program: &Program) -> Self {
        match program.path() {
            Ok(path) if path.exists() => Self::InStep,
            Ok(_) => Self::NotCreated,
            Err(_) => Self::NoFile,
        }
    }

    /// Returns whether the running program is an older text because the file did not load.
    pub(super) fn is_broken(self) -> bool {
        matches!(self, Self::Broken | Self::Conflict { was_broken: true })
    }

    /// Returns whether the file has changes that have not been loaded, because the text had unsaved edits.
    pub(super) fn is_in_conflict(self) -> bool {
        matches!(self, Self::Conflict { .. })
    }

    /// Returns what the title line says about the file, if anything.
    ///
    /// `is_copy_failing` tells whether the last attempt to store a copy of the unsaved text has failed.
    pub(super) fn label(self, draft: Option<&Draft>, is_copy_failing: bool) -> Option<(&'static str, Role)> {
        let is_edited = draft.is_some_and(Draft::is_modified);
        let has_file_changed = self.is_in_conflict() || draft.is_some_and(Draft::predates_file);
        match self {
            _ if is_edited && has_file_changed => Some(("unsaved, file changed", Role::Error)),
            _ if is_edited && is_copy_failing => Some(("unsaved, no backup", Role::Error)),
            _ if is_edited => Some(("unsaved", Role::Warning)),
            Self::Broken | Self::Conflict { was_broken: true } => Some(("file has errors", Role::Error)),
            Self::NotCreated => Some(("new", Role::Muted)),
            Self::NoFile | Self::InStep | Self::Conflict { was_broken: false } => None,
        }
    }

    /// Makes a draft to edit. If the file is broken, the draft has the file's text, so that the user can mend it.
    pub(super) fn new_draft(self, program: &Program) -> Draft {
        if self.is_broken()
            && let Ok(bytes) = program.path().and_then(read_regular_file)
        {
            return Draft::new(&bytes, program);
        }
        Draft::new(program.bytes(), program)
    }

    /// Reads the file and compares it with what was last read or written. Fails only if `program` has no file.
    pub(super) fn check(
        &mut self,
        program: &Program,
        draft: Option<&Draft>,
    ) -> Result<DiskChange, Diagnostic> {
        let content = read_regular_file(program.path()?);
        if *self == Self::NotCreated {
            if content.is_err() {
                return Ok(DiskChange::None);
            }
            *self = Self::InStep;
        }
        let known_bytes = draft.map_or(program.bytes(), Draft::saved_bytes);
        let is_unchanged = content.as_ref().is_ok_and(|bytes| bytes == known_bytes);

        let change = if is_unchanged {
            let was_broken = self.is_broken();
            // A draft may have been made from a broken file, which then stays broken.
            if known_bytes == program.bytes() {
                self.mark_loaded();
            }
            self.settle();
            if was_broken && !self.is_broken() { DiskChange::Restored } else { DiskChange::None }
        } else if draft.is_some_and(Draft::is_modified) {
            let is_reported = self.is_in_conflict();
            *self = Self::Conflict { was_broken: self.is_broken() };
            if is_reported { DiskChange::None } else { DiskChange::Conflict }
        } else {
            *self = Self::Broken;
            content.map_or_else(DiskChange::Unreadable, DiskChange::NewContent)
        };
        Ok(change)
    }

    /// Reads the file so that its content can replace any edits. The file then counts as broken until
    /// [`Self::mark_loaded`] is called.
    pub(super) fn read_over_edits(&mut self, program: &Program) -> Result<Vec<u8>, Diagnostic> {
        let bytes = read_regular_file(program.path()?)?;
        *self = Self::Broken;
        Ok(bytes)
    }

    /// Records that the newest text, from the file or from the draft, has loaded and is now the running program.
    pub(super) fn mark_loaded(&mut self) {
        match self {
            Self::Broken => *self = Self::InStep,
            Self::Conflict { was_broken } => *was_broken = false,
            Self::NoFile | Self::NotCreated | Self::InStep => {}
        }
    }

    /// Writes `draft` to `path`, and marks the draft as saved.
    ///
    /// Unless `overwrites` is set, nothing is written if that would destroy text that the user has not seen.
    pub(super) fn save(
        &mut self,
        program: &Program,
        draft: &mut Draft,
        path: &Path,
        overwrites: bool,
    ) -> Result<SaveOutcome, Diagnostic> {
        let is_own_file = program.path().is_ok_and(|own_path| is_same_file(own_path, path));
        let bytes = draft.bytes()?;
        if !overwrites {
            let mut known_contents = vec![bytes.as_slice()];
            if is_own_file && !draft.predates_file() {
                known_contents.push(draft.saved_bytes());
            }
            if would_lose_data(path, &known_contents) {
                return Ok(if is_own_file {
                    SaveOutcome::OwnFileChanged
                } else {
                    SaveOutcome::OtherFileExists
                });
            }
        }
        write_safely(path, &bytes)?;
        if bytes == program.bytes() {
            self.mark_loaded();
        }
        draft.mark_saved(bytes);
        self.settle();
        Ok(if is_own_file { SaveOutcome::WroteOwnFile } else { SaveOutcome::WroteOtherFile })
    }

    /// Records that the file exists and holds the draft's saved text, which ends any conflict.
    fn settle(&mut self) {
        *self = if self.is_broken() { Self::Broken } else { Self::InStep };
    }
}
