//! Leaving the program: to quit, to go to the picker, or to open another program.

use super::{App, HostRequest};
use crate::console::open::OpenCall;
use crate::lang::Program;
use crate::source::Diagnostic;
use crate::tui::component::{Answer, Departure};
use crate::tui::overlays::Question;

impl App {
    /// Leaves for the program that `call` names. If its file does not exist, asks first whether to start it.
    pub(super) fn open(&mut self, call: OpenCall) {
        let new_program = Program::for_new_file(&call.path, call.language, &call.options);
        let departure = Departure::Open(call);
        match new_program {
            Some(program) => {
                self.ask_question(Question::about_new_file(&program, Answer::Leave(departure), "stay here"));
            }
            None => self.leave(departure),
        }
    }

    /// Leaves this program, after asking about any unsaved edits.
    pub(super) fn leave(&mut self, departure: Departure) {
        if self.is_modified() {
            self.ask_before_leaving(departure);
        } else {
            self.answer(Answer::Discard(departure));
        }
    }

    fn ask_before_leaving(&mut self, departure: Departure) {
        let is_quitting = matches!(departure, Departure::Quit);
        let save_label = if is_quitting { "save, and quit" } else { "save, and leave" };
        let discard_label = if is_quitting { "discard them, and quit" } else { "discard them, and leave" };
        let stay_label = if is_quitting { "do not quit" } else { "stay here" };
        let save = match self.program().path() {
            Ok(path) => {
                let write =
                    Answer::Write { path: path.into(), overwrites: false, then: Some(departure.clone()) };
                ('s', save_label, Some(write))
            }
            Err(_) => ('s', "save in a file", Some(Answer::NameFile)),
        };
        self.ask_question(Question {
            title: "Unsaved edits",
            text: "The text has edits that are not saved.".into(),
            choices: vec![
                save,
                ('d', discard_label, Some(Answer::Discard(departure))),
                ('n', stay_label, None),
            ],
        });
    }

    /// Leaves this program and drops any edits. If the next program does not load, nothing changes.
    pub(super) fn discard_edits_and_leave(&mut self, departure: Departure) -> Result<(), Diagnostic> {
        let request = match departure {
            Departure::Quit => HostRequest::Quit,
            Departure::Picker => HostRequest::Pick,
            // The next program is read only now, because its file may be the one that has just been saved.
            Departure::Open(call) => HostRequest::Open(Box::new(call.load()?)),
        };
        self.editing.draft = None;
        self.ui.mode = None;
        self.unsaved_text.remove_copy();
        self.host_requests.push_back(request);
        Ok(())
    }
}
