//! What each key does.

use super::{App, HostRequest, Task};
use crate::console::Reply;
use crate::console::command::WHY_LEVELS;
use crate::debugger::{Operand, Request, Subject};
use crate::machine::Address;
use crate::tui::keys::{Action, PAGE};
use crate::tui::overlays::{Overlay, Prompt, Purpose};

impl App {
    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Send(request) => self.send(Some(request())),
            Action::Ask(text) => self.ask(text),
            Action::ToggleBreakpoint => {
                self.cursor()
                    .into_iter()
                    .for_each(|at| self.enqueue(Task::Request(Request::ToggleBreakpoint(at))));
            }
            Action::ConditionalBreakpoint => {
                let position =
                    self.cursor().and_then(|cursor| self.core.session().machine().map().position(cursor));
                self.ask(&format!(
                    "break {}if ",
                    position.map(|position| format!("{position} ")).unwrap_or_default()
                ));
            }
            Action::RunToCursor => self.send(self.cursor().map(Request::RunTo)),
            Action::Play if self.is_moving() => self.cancel(),
            Action::Play => self.player.start(self.clock),
            Action::Speed(notches) => self.change_speed(notches),
            Action::Move(across, down)
                if self.ui.values.select(self.ui.focus, [across.into(), down.into()]) => {}
            Action::Move(across, down) => {
                self.send_to_focus(|pane, view| pane.arrow([across.into(), down.into()], view))
            }
            Action::Page(pages) => {
                self.send_to_focus(|pane, view| pane.arrow([0, PAGE * isize::from(pages)], view))
            }
            Action::Focus(by) => self.ui.shift_focus(by.into()),
            Action::Zoom => self.ui.is_zoomed = !self.ui.is_zoomed,
            Action::Why => {
                self.ask_why(self.ui.values.selected.and_then(|at| self.ui.values.at(at)).cloned())
            }
            Action::Heat => self.core.toggle_heat(),
            Action::NextTheme => self.next_theme(),
            Action::Cancel if self.is_moving() => self.cancel(),
            Action::Cancel if self.core.heat_progress().is_some() => self.core.toggle_heat(),
            Action::Cancel if !self.ui.is_zoomed && self.ui.panel.is_some() => self.ui.panel = None,
            Action::Cancel => {
                (self.ui.is_zoomed, self.ui.cursor, self.ui.values.selected) = (false, None, None)
            }
            Action::Suspend => self.host_requests.push_back(HostRequest::Suspend),
            Action::Repaint => self.host_requests.push_back(HostRequest::Repaint),
            Action::Edit => match self.core.session().program.path() {
                Ok(_) => self.show(Reply::Edit),
                Err(error) => self.report(&error),
            },
            Action::Insert => self.start_editing(self.ui.language.edit),
            Action::InsertAlongPath => match self.ui.language.edit_along_path {
                Some(start) => self.start_editing(start),
                None => self.say("only Klein has a path to type along"),
            },
            Action::Write => match self.core.session().program.path() {
                Ok(path) => self.show(Reply::Write(path.into())),
                Err(_) => self.ask("write "),
            },
            Action::Help => {
                self.player.pause();
                self.show(Reply::Help);
            }
            Action::Quit => self.show(Reply::Quit),
        }
    }

    fn send(&mut self, request: Option<Request>) {
        self.player.pause();
        request.into_iter().for_each(|request| self.enqueue(Task::Request(request)));
    }

    /// Asks about a value on the screen, or else about the last one written.
    pub(super) fn ask_why(&mut self, value: Option<Operand>) {
        if value.is_some() && self.has_work() {
            return self.say("the value may have changed since it was drawn: stop the run first");
        }
        let subject = value.map_or(Subject::Latest, |value| Subject::Values(vec![value]));
        self.send(Some(Request::Explain(subject, WHY_LEVELS)));
    }

    pub(super) fn ask(&mut self, text: &str) {
        self.ui.overlays.push(Overlay::Prompt(Prompt::new(Purpose::Command, text)));
    }

    /// Stops whatever is running, and drops the tasks that were waiting for it.
    pub(super) fn cancel(&mut self) {
        self.player.pause();
        self.drop_waiting_tasks();
        if self.is_waiting_for_input {
            self.set_waiting_for_input(false);
            self.core.cancel_input_wait();
        }
        self.console.interrupt(&mut self.core);
        self.moved();
    }

    fn change_speed(&mut self, notches: i8) {
        self.player.shift(notches, self.clock);
        if !self.player.is_playing() {
            self.say(&format!("play at {}", self.player.speed()));
        } else if notches < 0 && !self.is_waiting_for_input {
            // A run at full speed would never come back to ask for the new rate.
            self.console.interrupt(&mut self.core);
        }
    }

    fn cursor(&self) -> Option<Address> {
        self.ui.cursor_address().or(self.core.session().machine().next_address())
    }

    /// The line and the column in the file that an editor should open at.
    pub(in crate::tui) fn cursor_in_file(&self) -> (usize, usize) {
        let map = self.core.session().machine().map();
        let position = self
            .cursor()
            .and_then(|cursor| map.anchor(cursor))
            .map(|anchor| map.source().position(anchor.span.start()));
        position.map_or((1, 1), |position| (position.line, position.column))
    }

    fn next_theme(&mut self) {
        let names = self.settings.themes.names();
        let next =
            names.iter().position(|name| *name == self.settings.theme.name).map_or(0, |index| index + 1);
        let name = &names[next % names.len()];
        self.use_theme(name);
        // A bad theme is reported and passed, or the key could never get beyond it.
        self.settings.theme.name.clone_from(name);
    }
}
