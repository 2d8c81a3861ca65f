//! Copies of unsaved text. If a debugger crashes or is killed, the next one offers to recover its text.
//!
//! Each debugger has a copy of its own, so that two debuggers on one program never overwrite each other's text.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::unsaved_copy::{Base, OwnCopy, StoredText, UnsavedCopy};
use super::{short_hash, storage_name};
use crate::lang::{Origin, Program};
use crate::source::Diagnostic;

/// The time from an edit until it is stored. Further edits in that time are stored with it.
const STORE_DELAY: Duration = Duration::from_secs(1);

/// Tracks the copies of unsaved text that one debugger is responsible for.
#[derive(Default)]
pub(in crate::tui) struct UnsavedText {
    state_folder: Option<PathBuf>,
    /// The copy of this debugger's unsaved text.
    own_copy: Option<OwnCopy>,
    /// The copy from an earlier run that has been offered to the user.
    offered_copy: Option<UnsavedCopy>,
    /// The copy whose text has been recovered. It is kept until this debugger has its own copy of that text.
    recovered_copy: Option<UnsavedCopy>,
    /// The version of the text that [`UnsavedText::note_version`] was last told.
    noted_version: Option<u64>,
    /// When the text is due to be stored, if it has changed since it was last stored.
    store_at: Option<Instant>,
    is_failing: bool,
}

impl UnsavedText {
    /// Without a `state_folder`, nothing is stored or offered.
    pub(in crate::tui) fn new(state_folder: Option<PathBuf>) -> Self {
        Self { state_folder, ..Self::default() }
    }

    /// Records that the unsaved text has `version` at `now`. A new version becomes due to be stored.
    pub(in crate::tui) fn note_version(&mut self, version: u64, now: Instant) {
        if self.state_folder.is_some() && self.noted_version != Some(version) {
            self.noted_version = Some(version);
            self.store_at.get_or_insert(now + STORE_DELAY);
        }
    }

    /// Returns the time from `now` until the text is due to be stored, if it has changed since it was last stored.
    pub(in crate::tui) fn time_to_store(&self, now: Instant) -> Option<Duration> {
        self.store_at.map(|store_at| store_at.saturating_duration_since(now))
    }

    /// Returns whether the last attempt to store the text has failed.
    pub(in crate::tui) fn is_failing(&self) -> bool {
        self.is_failing
    }

    /// Stores `content` in place of this debugger's previous copy. If that fails, the previous copy stays.
    pub(in crate::tui) fn store_copy(
        &mut self,
        program: &Program,
        base: Base,
        content: &str,
    ) -> Result<(), Diagnostic> {
        self.store_at = None;
        let Some(folder) = self.folder_of(program, &base.bytes) else { return Ok(()) };
        let outcome = match &self.own_copy {
            Some(own_copy) if own_copy.matches(&folder, &base) => own_copy.update(content),
            _ => OwnCopy::create(&folder, base, content).map(|new_copy| {
                self.delete_copies();
                self.own_copy = Some(new_copy);
            }),
        };
        self.is_failing = outcome.is_err();
        outcome
    }

    /// Deletes this debugger's copy, once its text has been saved or discarded.
    pub(in crate::tui) fn remove_copy(&mut self) {
        self.delete_copies();
        self.noted_version = None;
        self.store_at = None;
        self.is_failing = false;
    }

    fn delete_copies(&mut self) {
        if let Some(own_copy) = self.own_copy.take() {
            own_copy.delete();
        }
        if let Some(recovered_copy) = self.recovered_copy.take() {
            recovered_copy.delete();
        }
    }

    /// Finds the newest copy that an earlier run left of `program`, puts it on offer, and returns its size in bytes.
    pub(in crate::tui) fn find_offer(&mut self, program: &Program) -> Option<u64> {
        let newest = UnsavedCopy::newest_abandoned(&self.folder_of(program, program.bytes())?)?;
        let size = newest.size()?;
        self.offered_copy = Some(newest);
        Some(size)
    }

    /// Returns the text on offer, if there is one. This debugger becomes responsible for its copy.
    pub(in crate::tui) fn accept_offer(&mut self) -> Result<Option<StoredText>, Diagnostic> {
        let Some(offered_copy) = &self.offered_copy else { return Ok(None) };
        let stored_text = offered_copy.read()?;
        self.recovered_copy = self.offered_copy.take();
        Ok(Some(stored_text))
    }

    /// Deletes the copy on offer.
    pub(in crate::tui) fn discard_offer(&mut self) {
        if let Some(offered_copy) = self.offered_copy.take() {
            offered_copy.delete();
        }
    }

    /// Returns the folder for the copies of `program`.
    ///
    /// `original` is the text that `program` was opened with. It identifies a program that has no name.
    fn folder_of(&self, program: &Program, original: &[u8]) -> Option<PathBuf> {
        let state_folder = self.state_folder.as_ref()?;
        let language = program.language().name();
        let name = match storage_name(program) {
            Some(name) => name,
            None if *program.origin() == Origin::Playground => format!("playground.{language}"),
            None => format!("{}.{language}", short_hash(original)),
        };
        Some(state_folder.join("unsaved").join(name))
    }
}
