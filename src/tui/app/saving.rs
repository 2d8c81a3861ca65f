//! The program's file: reading it again, writing it, and losing no edit on the way.

use std::path::{Path, PathBuf};

use super::{App, HostRequest};
use crate::console::wording;
use crate::debugger::Request;
use crate::lang::Origin;
use crate::source::{Diagnostic, count, differs_on_disk, is_same_file, read_file, write_atomically};
use crate::tui::component::Answer;
use crate::tui::overlays::{Overlay, Question};
use crate::tui::remembered::{RememberedStops, UnsavedText};

impl App {
    fn put_question(
        &mut self,
        title: &'static str,
        text: String,
        choices: Vec<(char, &'static str, Option<Answer>)>,
    ) {
        self.player.pause();
        self.ui.overlays.push(Overlay::Question(Question { title, text, choices }));
    }

    /// Takes the file's text if that has changed, unless there are edits to lose.
    pub(super) fn reload(&mut self) -> Result<(), Diagnostic> {
        let program = &self.core.session().program;
        let bytes = read_file(program.path()?);
        let known = self.editing.draft.as_ref().map_or(program.bytes(), |draft| draft.saved_bytes());
        let is_same = bytes.as_ref().is_ok_and(|bytes| bytes == known);
        self.is_unwritten &= bytes.is_err();
        self.restart_cases();
        match bytes {
            _ if self.is_unwritten || (is_same && self.editing.draft.is_some()) => self.has_conflict = false,
            _ if self.is_modified() => {
                if !std::mem::replace(&mut self.has_conflict, true) {
                    self.mention(
                        &Diagnostic::warning("the file has changed on disk, and your edits stay")
                            .help("saving asks which to keep"),
                    );
                }
            }
            bytes => return self.take_file(bytes, is_same),
        }
        Ok(())
    }

    fn take_file(&mut self, bytes: Result<Vec<u8>, Diagnostic>, is_same: bool) -> Result<(), Diagnostic> {
        if self.is_stale || !is_same {
            self.ui.overlays.take_notice();
        }
        (self.is_stale, self.has_conflict) = (!is_same, false);
        let bytes = bytes?;
        if !is_same {
            self.replace_draft(&bytes);
            let program = &self.core.session().program;
            self.core.begin(Request::Reload(program.with_text(program.origin().clone(), &bytes)?, None));
            self.is_stale = false;
        }
        Ok(())
    }

    /// Keeps the draft true to a program that a command has read again.
    pub(super) fn reconcile_draft(&mut self) {
        let program = self.core.session().program.clone();
        match &self.editing.draft {
            Some(draft) if draft.has_given(&program) || draft.is_untried() || self.is_stale => {}
            Some(draft) if draft.is_modified() && draft.error.is_none() => {
                self.load_draft(program.origin().clone())
            }
            Some(draft)
                if !draft.is_modified()
                    && draft.saved_bytes() != program.bytes()
                    && draft.error.is_none() =>
            {
                self.replace_draft(program.bytes())
            }
            _ => {}
        }
    }

    pub(super) fn ask_to_reload(&mut self) {
        let choices = vec![
            ('l', "load the file, and drop your edits", Some(Answer::Reload)),
            ('n', "keep your edits", None),
        ];
        self.put_question("Unsaved edits", "The text has edits that are not saved.".into(), choices);
    }

    pub(super) fn quit(&mut self) {
        if !self.is_modified() {
            return self.host_requests.push_back(HostRequest::Quit);
        }
        let save = match self.core.session().program.path() {
            Ok(path) => (
                's',
                "save, and quit",
                Some(Answer::Write { path: path.into(), overwrites: false, then_quits: true }),
            ),
            Err(_) => ('s', "save in a file", Some(Answer::NameFile)),
        };
        let choices =
            vec![save, ('d', "discard them, and quit", Some(Answer::Quit)), ('n', "do not quit", None)];
        self.put_question("Unsaved edits", "The text has edits that are not saved.".into(), choices);
    }

    pub(super) fn answer(&mut self, answer: Answer) {
        let outcome = match answer {
            Answer::Write { path, overwrites, then_quits } => self.write(path, overwrites, then_quits),
            Answer::NameFile => return self.ask("write "),
            Answer::Reload => {
                let bytes = self.core.session().program.path().and_then(read_file);
                bytes.and_then(|bytes| {
                    self.drop_unsaved();
                    self.take_file(Ok(bytes), false)
                })
            }
            Answer::Quit => {
                (self.editing.draft, self.ui.mode) = (None, None);
                self.drop_unsaved();
                return self.quit();
            }
            Answer::Recover => self.recover(),
            Answer::DropRecovered => return self.offered.take().into_iter().for_each(UnsavedText::remove),
            Answer::Start => return,
        };
        outcome.unwrap_or_else(|problem| self.report(&problem));
    }

    fn write(&mut self, path: PathBuf, overwrites: bool, then_quits: bool) -> Result<(), Diagnostic> {
        let is_own = self.core.session().program.path().is_ok_and(|own| is_same_file(own, &path));
        let (bytes, draft) = (self.draft().bytes()?, self.draft());
        let known = [&bytes[..], draft.saved_bytes()];
        if !overwrites && differs_on_disk(&path, &known[..1 + usize::from(is_own)]) {
            let name = path.file_name().unwrap_or_default().display().to_string();
            let mut choices = vec![(
                'o',
                "overwrite it with your text",
                Some(Answer::Write { path, overwrites: true, then_quits }),
            )];
            choices.extend(is_own.then_some(('l', "load it, and drop your edits", Some(Answer::Reload))));
            choices.push(('w', "write your text to another file", Some(Answer::NameFile)));
            let text = if is_own {
                format!("{name} has changed on disk since it was read.")
            } else {
                format!("{name} exists already.")
            };
            self.put_question("Two versions", text, choices);
            return Ok(());
        }
        write_atomically(&path, &bytes)?;
        self.say(&wording::written(&path, &bytes));
        self.draft().mark_saved(bytes);
        (self.has_conflict, self.is_unwritten) = (false, false);
        self.drop_unsaved();
        if !is_own {
            self.adopt(&path)?;
        }
        if then_quits {
            self.quit();
        }
        Ok(())
    }

    /// Makes `path` the program's file.
    fn adopt(&mut self, path: &Path) -> Result<(), Diagnostic> {
        self.load_draft(Origin::file(path));
        let program = &self.core.session().program;
        if *program.origin() != Origin::file(path) {
            // The text does not load, so the last good one stays.
            self.core.begin(Request::Reload(program.with_text(Origin::file(path), program.bytes())?, None));
        }
        let program = &self.core.session().program;
        self.remembered =
            self.settings.state_folder.as_ref().and_then(|folder| RememberedStops::begin(folder, program));
        self.host_requests.push_back(HostRequest::Watch);
        Ok(())
    }

    /// Puts unsaved text where the next run finds it, in place of any that this run has put there.
    pub(in crate::tui) fn keep_unsaved(&mut self) {
        let (Some(folder), Some(draft)) = (&self.settings.state_folder, &self.editing.draft) else { return };
        let program = &self.core.session().program;
        let stored = draft
            .is_modified()
            .then(|| UnsavedText::store(folder, program, draft.saved_bytes(), draft.text()))
            .transpose();
        if let Ok(stored) = stored {
            self.drop_unsaved();
            self.unsaved = stored;
        }
    }

    fn drop_unsaved(&mut self) {
        self.unsaved.take().into_iter().for_each(UnsavedText::remove);
    }

    pub(super) fn offer_unsaved(&mut self) {
        let program = &self.core.session().program;
        self.offered =
            self.settings.state_folder.as_ref().and_then(|folder| UnsavedText::latest(folder, program));
        let Some(size) =
            self.offered.as_ref().and_then(|text| text.path().metadata().ok()).map(|metadata| metadata.len())
        else {
            return;
        };
        let text =
            format!("An earlier run ended with unsaved text of this program ({}).", count(size, "byte"));
        let choices = vec![
            ('y', "recover it; the file stays as it is until you save", Some(Answer::Recover)),
            ('d', "discard it", Some(Answer::DropRecovered)),
            ('n', "not now", None),
        ];
        self.put_question("Unsaved text", text, choices);
    }

    fn recover(&mut self) -> Result<(), Diagnostic> {
        let Some(text) = self.offered.as_ref().map(UnsavedText::read).transpose()? else { return Ok(()) };
        self.draft().replace_all(&text);
        self.unsaved = self.offered.take();
        self.edit(|mode, draft| mode.resume(draft));
        Ok(())
    }

    /// The text for the clipboard.
    pub(in crate::tui) fn source_text(&mut self) -> String {
        self.draft().document.readable()
    }
}
