//! Reloading and saving the program's text, with the questions that keep the user from losing an edit.
//!
//! [`ProgramFile`](super::file::ProgramFile) does the reading and writing. This module acts on what it finds.

use std::path::{Path, PathBuf};

use super::file::{DiskChange, SaveOutcome};
use super::{App, HostRequest, Task};
use crate::console::wording;
use crate::debugger::Request;
use crate::lang::Origin;
use crate::source::Diagnostic;
use crate::tui::component::{Answer, Departure};
use crate::tui::overlays::{Overlay, Question};

impl App {
    pub(super) fn ask_question(&mut self, question: Question) {
        self.player.pause();
        self.ui.overlays.push(Overlay::Question(question));
    }

    /// Does what the user has chosen in answer to a question.
    pub(super) fn answer(&mut self, answer: Answer) {
        if let Err(problem) = self.try_answer(answer) {
            self.report(&problem);
        }
    }

    fn try_answer(&mut self, answer: Answer) -> Result<(), Diagnostic> {
        match answer {
            Answer::Write { path, overwrites, then } => self.save(path, overwrites, then)?,
            Answer::NameFile => self.open_prompt("write "),
            Answer::Reload => self.discard_edits_and_reload()?,
            Answer::Leave(departure) => self.leave(departure),
            Answer::Discard(departure) => self.discard_edits_and_leave(departure)?,
            Answer::Recover => self.recover_unsaved_text()?,
            Answer::DropRecovered => self.unsaved_text.discard_offer(),
            // Only the host asks this, before there is an app.
            Answer::Start => {}
        }
        Ok(())
    }

    /// Loads the program's file if it has changed, unless that would lose unsaved edits. Also rereads the test cases.
    pub(super) fn check_file(&mut self) -> Result<(), Diagnostic> {
        let change = self.file.check(&self.core.session().program, self.editing.draft.as_ref())?;
        self.restart_cases();
        match change {
            DiskChange::None => {}
            DiskChange::Restored => self.dismiss_notice(),
            DiskChange::Conflict => self.warn_of_conflict(),
            DiskChange::NewContent(bytes) => self.load_file_content(&bytes)?,
            DiskChange::Unreadable(problem) => {
                self.dismiss_notice();
                return Err(problem);
            }
        }
        Ok(())
    }

    pub(super) fn warn_of_conflict(&mut self) {
        let warning = Diagnostic::warning("the file has changed on disk, and your edits stay");
        self.mention(&warning.help("saving asks which to keep"));
    }

    /// Loads a file that changed during editing, once the edits that stood in its way have been undone.
    pub(super) fn load_file_if_conflict_is_over(&mut self) {
        if self.file.is_in_conflict() && !self.is_modified() {
            self.begin(Task::Reload);
        }
    }

    pub(super) fn ask_to_reload(&mut self) {
        self.ask_question(Question {
            title: "Unsaved edits",
            text: "The text has edits that are not saved.".into(),
            choices: vec![
                ('l', "load the file, and drop your edits", Some(Answer::Reload)),
                ('n', "keep your edits", None),
            ],
        });
    }

    fn discard_edits_and_reload(&mut self) -> Result<(), Diagnostic> {
        let bytes = self.file.read_over_edits(&self.core.session().program)?;
        self.unsaved_text.remove_copy();
        self.load_file_content(&bytes)
    }

    /// Replaces the draft with `bytes`, which were just read from the file, and runs them if they load.
    fn load_file_content(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        // The notice may show an error in the file's previous content.
        self.dismiss_notice();
        self.ui.draft_viewer = None;
        self.replace_draft(bytes);
        let program = self.program().with_text(self.program().origin().clone(), bytes)?;
        self.core.begin(Request::Reload(program, None));
        self.file.mark_loaded();
        Ok(())
    }

    /// Saves the text to `path`, and then leaves for `departure` if there is one.
    ///
    /// Unless `overwrites` is set, it first asks if the file holds text that would be lost.
    fn save(
        &mut self,
        path: PathBuf,
        overwrites: bool,
        departure: Option<Departure>,
    ) -> Result<(), Diagnostic> {
        let program = &self.core.session().program;
        let draft = self.editing.draft.get_or_insert_with(|| self.file.new_draft(program));
        let outcome = self.file.save(program, draft, &path, overwrites)?;
        if matches!(outcome, SaveOutcome::OwnFileChanged | SaveOutcome::OtherFileExists) {
            self.ask_question(overwrite_question(&outcome, path, departure));
            return Ok(());
        }
        let message = wording::written(&path, draft.saved_bytes());
        self.say(&message);
        self.unsaved_text.remove_copy();
        if matches!(outcome, SaveOutcome::WroteOtherFile) {
            self.switch_to_file(&path)?;
        }
        if let Some(departure) = departure {
            self.leave(departure);
        }
        Ok(())
    }

    /// Makes `path` the program's file.
    fn switch_to_file(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let origin = Origin::file(path);
        self.load_draft(origin.clone());
        if *self.program().origin() != origin {
            // The draft does not load, so the last good text keeps running under the new name.
            let renamed = self.program().with_text(origin, self.program().bytes())?;
            self.core.begin(Request::Reload(renamed, None));
        }
        self.remembered_stops.switch_to(&self.core.session().program);
        self.host_requests.push_back(HostRequest::Watch);
        Ok(())
    }
}

/// Makes the question to ask after a save to `path` has been refused with `outcome`.
fn overwrite_question(outcome: &SaveOutcome, path: PathBuf, departure: Option<Departure>) -> Question {
    let name = path.file_name().unwrap_or_default().display().to_string();
    let write = Answer::Write { path, overwrites: true, then: departure };
    let overwrite = ('o', "overwrite it with your text", Some(write));
    let write_elsewhere = ('w', "write your text to another file", Some(Answer::NameFile));
    let title = "Two versions";
    if matches!(outcome, SaveOutcome::OwnFileChanged) {
        let load = ('l', "load it, and drop your edits", Some(Answer::Reload));
        let text = format!("{name} has changed on disk since it was read.");
        Question { title, text, choices: vec![overwrite, load, write_elsewhere] }
    } else {
        Question { title, text: format!("{name} exists already."), choices: vec![overwrite, write_elsewhere] }
    }
}
