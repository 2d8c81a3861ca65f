//! Routes keys, clicks and pastes: first to the overlays, and then to the editor, the key map or a pane.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, Task};
use crate::debugger::{AnchoredAddress, Request};
use crate::tui::component::{Click, Message, Offset, Pane, RunView};
use crate::tui::keys::{Action, Key};
use crate::tui::overlays::{OverlayContext, Reaction};

/// The rows that one notch of the mouse wheel scrolls in an overlay.
const OVERLAY_ROWS_PER_NOTCH: isize = 2;
/// The rows or columns that one notch scrolls in a tall pane. A short pane scrolls by one.
const TALL_PANE_ROWS_PER_NOTCH: isize = 3;
const MAX_SHORT_PANE_HEIGHT: u16 = 12;

impl App {
    /// Handles an event from the terminal.
    pub(in crate::tui) fn handle(&mut self, event: &Event) {
        match event {
            Event::Key(key) => self.handle_key(*key),
            Event::Mouse(mouse) => self.handle_mouse(*mouse),
            Event::Paste(text) => self.handle_paste(text),
            _ => {}
        }
    }

    fn editor_has_focus(&self) -> bool {
        self.is_editing() && !self.ui.overlays.has_focus()
    }

    fn handle_paste(&mut self, text: &str) {
        let reaction = self.ui.overlays.paste(text);
        if self.overlay_took_input(reaction) {
            return;
        }
        if self.editor_has_focus() {
            self.insert(text);
        } else {
            self.say("the paste was ignored: open the prompt first, or edit with `i`");
        }
    }

    fn handle_key(&mut self, key: KeyEvent) {
        let action = self.settings.keymap.action(key);
        let is_at_prompt = self.ui.overlays.is_typing();
        // A terminal sends Esc and a quick key after it exactly as it sends Alt with that key. So where Alt with a key
        // has no meaning, it is taken as two keys. The editor never does so, since leaving it by accident would run
        // the next keys as commands.
        let has_alt_only = key.modifiers & (KeyModifiers::ALT | KeyModifiers::CONTROL) == KeyModifiers::ALT;
        let follows_esc = has_alt_only && action.is_none() && !is_at_prompt;
        let is_prompt_text = is_at_prompt && Key::from(key).is_text();

        if self.editor_has_focus() {
            self.dismiss_notice();
            self.edit_key(key, action);
        } else if let Some(action @ (Action::Suspend | Action::Repaint)) = action
            && !is_prompt_text
        {
            // These two work whatever overlay is open.
            self.act(action);
        } else if follows_esc {
            self.handle_key(KeyCode::Esc.into());
            self.handle_key(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT));
        } else {
            self.route_key(key, action);
        }
    }

    /// Offers `key` to the overlays and then to the focused panel. If none takes it, does its `action`.
    fn route_key(&mut self, key: KeyEvent, action: Option<Action>) {
        let context = OverlayContext {
            session: self.core.session(),
            settings: &self.settings,
            legend: self.ui.language.legend,
            history: self.ui.history.lines(),
        };
        let reaction = self.ui.overlays.key(key, &context);
        if self.overlay_took_input(reaction) {
            return;
        }
        if key.code == KeyCode::Enter
            && let Some(panel) = self.ui.focused_panel()
        {
            let view = RunView { suite: self.cases.suite(), ..RunView::new(&self.core, None, self.clock) };
            if let Some(message) = panel.choose(&view) {
                self.receive(message);
            }
        } else if let Some(action) = action {
            self.act(action);
        }
    }

    fn handle_mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        // Shift turns the vertical wheel into a horizontal one.
        let is_shifted = mouse.modifiers.contains(KeyModifiers::SHIFT);
        match mouse.kind {
            MouseEventKind::Down(button) => {
                self.handle_click(Click { at, is_secondary: button != MouseButton::Left });
            }
            MouseEventKind::Drag(_) => {
                if let Some(message) = self.ui.timeline.drag(at) {
                    self.receive(message);
                }
            }
            MouseEventKind::Up(_) => self.ui.timeline.release(),
            MouseEventKind::ScrollUp if !is_shifted => self.handle_wheel(at, [0, -1]),
            MouseEventKind::ScrollDown if !is_shifted => self.handle_wheel(at, [0, 1]),
            MouseEventKind::ScrollLeft | MouseEventKind::ScrollUp => self.handle_wheel(at, [-1, 0]),
            MouseEventKind::ScrollRight | MouseEventKind::ScrollDown => self.handle_wheel(at, [1, 0]),
            MouseEventKind::Moved => {}
        }
    }

    fn handle_click(&mut self, click: Click) {
        self.ui.timeline.release();
        let reaction = self.ui.overlays.click(click.at);
        if self.overlay_took_input(reaction) {
            return;
        }
        if let Some(value) = self.ui.values.at(click.at) {
            self.ask_why(Some(value.clone()));
        } else if let Some((name, _)) = self.ui.pane_at(click.at) {
            self.ui.focus = name;
            self.send_to_focused_pane(|pane, view| pane.click(click, view));
        } else if let Some(message) = self.ui.timeline.click(click.at) {
            self.receive(message);
        }
    }

    fn handle_wheel(&mut self, at: Position, [notches_right, notches_down]: Offset) {
        let reaction = self.ui.overlays.wheel(at, notches_down * OVERLAY_ROWS_PER_NOTCH);
        if self.overlay_took_input(reaction) {
            return;
        }
        if let Some((name, area)) = self.ui.pane_at(at)
            && let Some(pane) = self.ui.pane(name)
        {
            let per_notch = if area.height > MAX_SHORT_PANE_HEIGHT { TALL_PANE_ROWS_PER_NOTCH } else { 1 };
            pane.wheel([notches_right * per_notch, notches_down * per_notch]);
        }
    }

    /// Acts on the overlays' `reaction` to an input, and returns whether one of them took that input.
    fn overlay_took_input(&mut self, reaction: Reaction) -> bool {
        let (Reaction::Stay(message) | Reaction::Close(message)) = reaction else { return false };
        if let Some(message) = message {
            self.receive(message);
        }
        true
    }

    /// Calls `handle` on the focused pane, and acts on the message that it returns.
    pub(super) fn send_to_focused_pane(
        &mut self,
        handle: impl FnOnce(&mut dyn Pane, &RunView<'_>) -> Option<Message>,
    ) {
        let view = RunView {
            suite: self.cases.suite(),
            draft: if self.is_editing() { self.editing.draft.as_ref() } else { None },
            ..RunView::new(&self.core, self.ui.cursor_address(), self.clock)
        };
        if let Some(pane) = self.ui.pane(self.ui.focus)
            && let Some(message) = handle(pane, &view)
        {
            self.receive(message);
        }
    }

    /// Does what a pane, an overlay or the timeline asks for.
    fn receive(&mut self, message: Message) {
        match message {
            Message::Request(request) => self.enqueue(Task::Request(request)),
            Message::Travel(request) => {
                if self.is_moving() {
                    self.cancel();
                }
                self.enqueue(Task::Request(request));
            }
            Message::MoveCursor(address) => {
                self.ui.cursor = AnchoredAddress::new(self.core.session().machine().map(), address);
            }
            Message::Commands(lines) => {
                for line in lines {
                    self.ui.history.add(&line);
                    self.submit(&line);
                }
            }
            Message::Input(line) => {
                self.core.begin(Request::feed_line(&line));
                self.resume();
            }
            Message::MoveCaret(caret) => self.move_caret(caret),
            Message::Answer(answer) => self.answer(answer),
            Message::Cancel => self.cancel(),
        }
    }
}
