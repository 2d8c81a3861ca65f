//! Carries out the [`Action`] that a key is bound to.

use super::{App, HostRequest, Task};
use crate::console::Reply;
use crate::console::command::WHY_LEVELS;
use crate::debugger::{Operand, Request, Subject};
use crate::machine::Address;
use crate::source::Position;
use crate::tui::component::Offset;
use crate::tui::keys::{Action, PAGE_ROWS};
use crate::tui::overlays::{Overlay, Prompt, Purpose};

impl App {
    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Send(make_request) => self.pause_and_send(make_request()),
            Action::OpenPrompt(text) => self.open_prompt(text),
            Action::ToggleBreakpoint => {
                if let Some(address) = self.cursor_or_next_address() {
                    self.enqueue(Task::Request(Request::ToggleBreakpoint(address)));
                }
            }
            Action::ConditionalBreakpoint => self.prompt_for_conditional_breakpoint(),
            Action::RunToCursor => match self.cursor_or_next_address() {
                Some(address) => self.pause_and_send(Request::RunTo(address)),
                None => self.player.pause(),
            },
            Action::Play if self.is_moving() => self.cancel(),
            Action::Play => self.player.start(self.clock),
            Action::Speed(levels) => self.change_speed(levels),
            Action::Move(columns, rows) => self.press_arrow([columns.into(), rows.into()]),
            Action::Page(pages) => {
                self.send_to_focused_pane(|pane, view| pane.arrow([0, PAGE_ROWS * isize::from(pages)], view));
            }
            Action::Focus(panes) => self.ui.shift_focus(panes.into()),
            Action::Zoom => self.ui.is_zoomed = !self.ui.is_zoomed,
            Action::Why => self.ask_why(self.ui.values.selected_value().cloned()),
            Action::Heat => self.core.toggle_heat(),
            Action::NextTheme => self.next_theme(),
            Action::Cancel => self.cancel_or_close(),
            Action::Suspend => self.host_requests.push_back(HostRequest::Suspend),
            Action::Repaint => self.host_requests.push_back(HostRequest::Repaint),
            Action::Edit => match self.program().path() {
                Ok(_) => self.show(Reply::Edit),
                Err(error) => self.report(&error),
            },
            Action::Insert => self.start_editing(self.ui.language.edit),
            Action::InsertAlongPath => match self.ui.language.edit_along_path {
                Some(start_mode) => self.start_editing(start_mode),
                None => self.say("only Klein has a path to type along"),
            },
            Action::Write => match self.program().path() {
                Ok(path) => self.show(Reply::Write(path.into())),
                Err(_) => self.open_prompt("write "),
            },
            Action::Help => {
                self.player.pause();
                self.show(Reply::Help);
            }
            Action::Quit => self.show(Reply::Quit),
        }
    }

    /// Ends play mode, and queues `request`.
    fn pause_and_send(&mut self, request: Request) {
        self.player.pause();
        self.enqueue(Task::Request(request));
    }

    /// Asks where `value` came from. With `None`, asks about the last value that the program wrote.
    pub(super) fn ask_why(&mut self, value: Option<Operand>) {
        let subject = match value {
            Some(_) if self.has_work() => {
                self.say("the value may have changed since it was drawn: stop the run first");
                return;
            }
            Some(value) => Subject::Values(vec![value]),
            None => Subject::Latest,
        };
        self.pause_and_send(Request::Explain(subject, WHY_LEVELS));
    }

    /// Opens the command prompt with `text` already typed.
    pub(super) fn open_prompt(&mut self, text: &str) {
        self.ui.overlays.push(Overlay::Prompt(Prompt::new(Purpose::Command, text)));
    }

    fn prompt_for_conditional_breakpoint(&mut self) {
        let map = self.core.session().machine().map();
        match self.cursor_or_next_address().and_then(|address| map.position(address)) {
            Some(position) => self.open_prompt(&format!("break {position} if ")),
            None => self.open_prompt("break if "),
        }
    }

    /// Selects the next value of the focused pane in `direction`. If there is none, the pane handles the arrow.
    fn press_arrow(&mut self, direction: Offset) {
        let has_selected_value = self.ui.values.select(self.ui.focus, direction);
        if !has_selected_value {
            self.send_to_focused_pane(|pane, view| pane.arrow(direction, view));
        }
    }

    /// Ends one thing for each press: a run, the counting for the heat map, a panel, or else the zoom and selections.
    fn cancel_or_close(&mut self) {
        if self.is_moving() {
            self.cancel();
        } else if self.core.heat_progress().is_some() {
            self.core.toggle_heat();
        } else if !self.ui.is_zoomed && self.ui.panel.is_some() {
            self.ui.panel = None;
        } else {
            self.ui.is_zoomed = false;
            self.ui.cursor = None;
            self.ui.values.selected = None;
        }
    }

    fn change_speed(&mut self, levels: i8) {
        self.player.change_speed(levels, self.clock);
        if !self.player.is_playing() {
            self.say(&format!("play at {}", self.player.speed_label()));
        } else if levels < 0 && !self.is_waiting_for_input {
            // A run at full speed is one endless request, so it must be interrupted for the new rate to apply.
            self.console.interrupt(&mut self.core);
        }
    }

    /// Returns the address of the cursor, or of the next instruction if the user has not moved the cursor.
    fn cursor_or_next_address(&self) -> Option<Address> {
        self.ui.cursor_address().or(self.core.session().machine().next_address())
    }

    /// Returns the position in the file at which the user's editor should open.
    pub(in crate::tui) fn cursor_in_file(&self) -> Position {
        let map = self.core.session().machine().map();
        match self.cursor_or_next_address().and_then(|address| map.anchor(address)) {
            Some(anchor) => map.source().position(anchor.span.start()),
            None => Position { line: 1, column: 1 },
        }
    }

    fn next_theme(&mut self) {
        let names = self.settings.themes.names();
        let current_index = names.iter().position(|name| *name == self.settings.theme.name);
        let next_name = &names[current_index.map_or(0, |index| (index + 1) % names.len())];
        self.use_theme(next_name);
        // The name changes even if the theme did not load. Otherwise the key could never get past a bad theme.
        self.settings.theme.name.clone_from(next_name);
    }
}
