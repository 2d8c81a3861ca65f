//! Storing a copy of unsaved text, and recovering the text that an earlier run has left.

use std::time::{Duration, SystemTime};

use super::App;
use crate::source::{Diagnostic, count};
use crate::tui::component::Answer;
use crate::tui::draft::Draft;
use crate::tui::overlays::Question;
use crate::tui::remembered::{Base, StoredText};

impl App {
    /// Keeps the copy of the unsaved text up to date, with a short delay after each edit.
    pub(super) fn store_unsaved_text_if_due(&mut self) {
        match &self.editing.draft {
            Some(draft) if draft.is_modified() => self.unsaved_text.note_version(draft.version, self.clock),
            _ => self.unsaved_text.remove_copy(),
        }
        if self.unsaved_text.time_to_store(self.clock) == Some(Duration::ZERO) {
            self.store_unsaved_text();
        }
    }

    /// Stores a copy of any unsaved text where the next run will find it. Of several failures in a row, the first is
    /// reported.
    pub(in crate::tui) fn store_unsaved_text(&mut self) {
        let Some(draft) = self.editing.draft.as_ref().filter(|draft| draft.is_modified()) else {
            self.unsaved_text.remove_copy();
            return;
        };
        let base = Base { bytes: draft.saved_bytes().into(), is_newer_than_edits: draft.predates_file() };
        let content = draft.document.text_with_file_line_ends();
        let was_failing = self.unsaved_text.is_failing();
        if let Err(problem) = self.unsaved_text.store_copy(&self.core.session().program, base, &content)
            && !was_failing
        {
            let warning = problem.reworded(|cause| format!("a crash would lose your edits: {cause}"));
            self.mention(&warning.into_warning());
        }
    }

    /// If an earlier run left unsaved text of this program, asks whether to recover it.
    pub(super) fn offer_unsaved_text(&mut self) {
        let Some(size) = self.unsaved_text.find_offer(&self.core.session().program) else { return };
        self.ask_question(Question {
            title: "Unsaved text",
            text: format!(
                "An earlier run ended with unsaved text of this program ({}).",
                count(size, "byte")
            ),
            choices: vec![
                ('y', "recover it; the file stays as it is until you save", Some(Answer::Recover)),
                ('d', "discard it", Some(Answer::DropRecovered)),
                ('n', "not now", None),
            ],
        });
    }

    /// Makes the text on offer the draft. If the file has changed since that text was edited, the two are in conflict.
    pub(super) fn recover_unsaved_text(&mut self) -> Result<(), Diagnostic> {
        let Some(stored_text) = self.unsaved_text.accept_offer()? else { return Ok(()) };
        let (document, predates_file) = match stored_text {
            StoredText::WithBase { content, base } => {
                self.start_draft_from(&base.bytes);
                (self.draft().document.with_content(&content), base.is_newer_than_edits)
            }
            StoredText::WithoutBase { text, stored_at } => {
                (self.draft().document.with_text(&text), self.has_file_changed_since(stored_at))
            }
        };
        self.draft().replace_all(&document);
        if predates_file {
            self.draft().mark_as_predating_file();
        }
        self.edit(|mode, draft| mode.resume(draft));
        self.store_unsaved_text();

        let is_based_on_other_text =
            self.editing.draft.as_ref().is_some_and(|draft| draft.saved_bytes() != self.program().bytes());
        if is_based_on_other_text && self.program().path().is_ok() {
            self.check_file()?;
        } else if self.draft().predates_file() {
            self.warn_of_conflict();
        }
        Ok(())
    }

    /// Replaces any draft with one that takes `bytes` for the content of the file.
    fn start_draft_from(&mut self, bytes: &[u8]) {
        let draft = match self.editing.draft.take() {
            Some(old_draft) => old_draft.successor(bytes, self.program()),
            None => Draft::new(bytes, self.program()),
        };
        self.editing.draft = Some(draft);
    }

    /// Returns whether the program has a file, and that file was written after `time`.
    fn has_file_changed_since(&self, time: SystemTime) -> bool {
        let Ok(path) = self.program().path() else { return false };
        path.metadata().and_then(|file| file.modified()).is_ok_and(|modified| modified > time)
    }
}
