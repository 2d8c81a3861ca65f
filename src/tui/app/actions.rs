//! What each key does.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::{App, Popup, Prompt, Purpose, Request, Task};
use crate::lang::Language;
use crate::machine::Place;
use crate::source::{Diagnostic, Position};
use crate::tui::keys::Action;
use crate::tui::sheet::{Keys, Pane};
use crate::tui::stage::Stage;

const PAGE: isize = 10;

impl App {
    pub(in crate::tui) fn handle(&mut self, event: &Event) {
        match event {
            // Windows reports releases too.
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(*key),
            Event::Mouse(mouse) => self.point(*mouse),
            _ => {}
        }
    }

    fn press(&mut self, key: KeyEvent) {
        let action = self.settings.keymap.action(key);
        // A terminal sends Esc and a quick key after it exactly as it sends Alt with that key.
        if action.is_none()
            && key.modifiers.contains(KeyModifiers::ALT)
            && !key.modifiers.contains(KeyModifiers::CONTROL)
        {
            self.press(KeyCode::Esc.into());
            return self.press(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT));
        }
        self.notice.clear();
        if let Some(prompt) = self.prompt.take() {
            self.type_key(prompt, key);
        } else if self.popup.is_some() {
            self.press_in_popup(key.code, action);
        } else if let Some(action) = action {
            self.act(action);
        }
    }

    fn press_in_popup(&mut self, code: KeyCode, action: Option<Action>) {
        match (code, action) {
            (KeyCode::Enter, _) => self.choose_in_popup(),
            (_, Some(Action::Move(_, down))) => self.scroll_popup(down.into()),
            (_, Some(Action::Page(pages))) => self.scroll_popup(PAGE * isize::from(pages)),
            (KeyCode::Char(' '), _) => self.scroll_popup(PAGE),
            (_, Some(Action::Suspend)) => self.requests.push_back(Request::Suspend),
            (KeyCode::Esc, _) | (_, Some(Action::Cancel | Action::Run("help" | "quit"))) => self.popup = None,
            _ => {}
        }
    }

    pub(super) fn scroll_popup(&mut self, rows: isize) {
        match &mut self.popup {
            Some(Popup::Help { scroll }) => *scroll = scroll.saturating_add_signed(rows),
            Some(Popup::Surfaces { rows: all, chosen }) => {
                *chosen = chosen.saturating_add_signed(rows).min(all.len() - 1)
            }
            None => {}
        }
    }

    pub(super) fn choose_in_popup(&mut self) {
        if let Some(Popup::Surfaces { rows, chosen }) = self.popup.take() {
            self.submit(&format!("topology {}", rows[chosen].topology));
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Run(command) => {
                self.player.pause();
                self.submit(command);
            }
            Action::Ask(text) => self.prompt = Some(Prompt::new(Purpose::Command, text)),
            Action::ToggleBreakpoint => {
                self.cursor().into_iter().for_each(|place| self.toggle_breakpoint(place))
            }
            Action::ConditionalBreakpoint => {
                let place = self.cursor_position().map(|position| format!("{position} ")).unwrap_or_default();
                self.prompt = Some(Prompt::new(Purpose::Command, &format!("break {place}if ")));
            }
            Action::RunToCursor => {
                self.cursor_position().into_iter().for_each(|at| self.submit(&format!("until {at}")))
            }
            Action::Play if self.is_moving() => self.cancel(),
            Action::Play => self.player.start(self.now),
            Action::Pace(notches) => self.change_pace(notches),
            Action::Move(across, down) => self.move_in(self.focus, [across.into(), down.into()]),
            Action::Page(pages) => self.move_in(self.focus, [0, PAGE * isize::from(pages)]),
            Action::Focus(step) => self.shift_focus(step.into()),
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Heat if self.debugger.session().program.language() == Language::Klein => {
                self.debugger.toggle_visits();
            }
            Action::Heat => self.notice.say("only Klein has a heat map"),
            Action::NextTheme => self.next_theme(),
            Action::Cancel if self.is_moving() => self.cancel(),
            Action::Cancel => (self.is_zoomed, self.memory.cursor) = (false, None),
            Action::Suspend => self.requests.push_back(Request::Suspend),
        }
    }

    /// Stops whatever is running, and drops the commands that were waiting for it.
    pub(super) fn cancel(&mut self) {
        self.player.pause();
        self.drop_waiting_commands();
        if std::mem::take(&mut self.is_waiting) {
            self.debugger.starve();
        }
        self.debugger.interrupt();
        self.debugger.take_replies();
        self.moved();
    }

    fn change_pace(&mut self, notches: i8) {
        self.player.shift(notches, self.now);
        if !self.player.is_playing() {
            self.notice.say(&format!("play at {}", self.player.speed()));
        } else if notches < 0 && !self.is_waiting {
            // A run at full speed would never come back to ask for the new rate.
            self.debugger.interrupt();
        }
    }

    fn cursor(&self) -> Option<Place> {
        self.memory.cursor.or(self.debugger.session().machine().next_place())
    }

    fn cursor_position(&self) -> Option<Position> {
        self.debugger.session().machine().map().position(self.cursor()?)
    }

    /// The line and the column in the file that an editor should open at.
    pub(in crate::tui) fn cursor_in_file(&self) -> (usize, usize) {
        let map = self.debugger.session().machine().map();
        let pointed = self.cursor().map(|place| map.point(Diagnostic::warning(""), place));
        pointed.and_then(|pointed| pointed.line_and_column()).unwrap_or((1, 1))
    }

    pub(super) fn toggle_breakpoint(&mut self, place: Place) {
        let session = self.debugger.session();
        let here = session.stops.iter().filter(|(_, stop)| stop.place() == Some(place));
        let ids: String = here.map(|(id, _)| format!(" {id}")).collect();
        if let Some(position) = session.machine().map().position(place) {
            self.enqueue(Task::Quiet(if ids.is_empty() {
                format!("break {position}")
            } else {
                format!("delete{ids}")
            }));
        }
    }

    fn move_in(&mut self, pane: &'static Pane, by: [isize; 2]) {
        let Keys::Cursor(move_cursor) = pane.keys else { return self.scroll(pane.name, by) };
        let machine = self.debugger.session().machine();
        self.memory.cursor =
            Some(move_cursor(machine, &self.memory, self.memory.cursor.unwrap_or(machine.place()), by));
        self.memory.reveals_cursor = true;
    }

    pub(super) fn scroll(&mut self, pane: &'static str, by: [isize; 2]) {
        let scroll = self.memory.scrolls.entry(pane).or_default();
        *scroll = [0, 1].map(|axis| scroll[axis].saturating_add(by[axis]));
    }

    /// The focus reaches every pane, also one that there is no room for: it then takes another's place.
    fn shift_focus(&mut self, step: isize) {
        let at = self.panes.iter().position(|pane| *pane == self.focus).unwrap_or(0) as isize;
        let next =
            (at + step).checked_rem_euclid(self.panes.len() as isize).map(|index| self.panes[index as usize]);
        self.focus = next.unwrap_or(Stage::of(self.debugger.session().program.language()).main);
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
