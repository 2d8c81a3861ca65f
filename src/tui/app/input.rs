//! Where keys and clicks go: to the overlays first, then to the key map or to the pane that they are for.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::{App, Task};
use crate::debugger::{AnchoredAddress, Request};
use crate::tui::component::{Click, Message, Offset, Pane, RunView};
use crate::tui::keys::{Action, Key};
use crate::tui::overlays::{OverlayContext, Reaction};

const NOTCH: isize = 2;

impl App {
    pub(in crate::tui) fn handle(&mut self, event: &Event) {
        match event {
            // Windows reports releases too.
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(*key),
            Event::Mouse(mouse) => self.mouse(*mouse),
            Event::Paste(text) => {
                let reaction = self.ui.overlays.paste(text);
                match self.passes(reaction) {
                    true if self.is_editing() && !self.ui.overlays.has_focus() => self.insert(text),
                    true => self.say("the paste was ignored: open the prompt first, or edit with `i`"),
                    false => {}
                }
            }
            _ => {}
        }
    }

    fn key(&mut self, key: KeyEvent) {
        let action = self.settings.keymap.action(key);
        let is_typing = self.ui.overlays.is_typing();
        // A terminal sends Esc and a quick key after it exactly as it sends Alt with that key.
        let is_after_esc = action.is_none()
            && !is_typing
            && key.modifiers & (KeyModifiers::ALT | KeyModifiers::CONTROL) == KeyModifiers::ALT;
        if self.is_editing()
            && !self.ui.overlays.has_focus()
            && !(is_after_esc && matches!(key.code, KeyCode::Char(_)))
        {
            self.ui.overlays.take_notice();
            return self.edit_key(key, action);
        }
        if let Some(action @ (Action::Suspend | Action::Repaint)) = action
            && !(is_typing && Key::from(key).is_text())
        {
            return self.act(action);
        }
        if is_after_esc {
            self.key(KeyCode::Esc.into());
            return self.key(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT));
        }
        let context = OverlayContext {
            session: self.core.session(),
            settings: &self.settings,
            history: self.ui.history.lines(),
        };
        let reaction = self.ui.overlays.key(key, &context);
        if !self.passes(reaction) {
            return;
        }
        match self.ui.focused_panel() {
            Some(panel) if key.code == KeyCode::Enter => {
                let view = RunView { suite: self.suite(), ..RunView::new(&self.core, None, self.clock) };
                panel.choose(&view).into_iter().for_each(|message| self.receive(message));
            }
            _ => action.into_iter().for_each(|action| self.act(action)),
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let is_sideways = mouse.modifiers.contains(KeyModifiers::SHIFT);
        let wheel = |notches| if is_sideways { [notches, 0] } else { [0, notches] };
        match mouse.kind {
            MouseEventKind::Down(button) => {
                self.click(Click { at, is_secondary: button != MouseButton::Left })
            }
            MouseEventKind::Drag(_) => {
                self.ui.timeline.drag(at).into_iter().for_each(|message| self.receive(message))
            }
            MouseEventKind::Up(_) => self.ui.timeline.release(),
            MouseEventKind::ScrollUp => self.wheel(at, wheel(-1)),
            MouseEventKind::ScrollDown => self.wheel(at, wheel(1)),
            MouseEventKind::ScrollLeft => self.wheel(at, [-1, 0]),
            MouseEventKind::ScrollRight => self.wheel(at, [1, 0]),
            MouseEventKind::Moved => {}
        }
    }

    fn click(&mut self, click: Click) {
        self.ui.timeline.release();
        let reaction = self.ui.overlays.click(click.at);
        if !self.passes(reaction) {
            return;
        }
        match self.ui.pane_at(click.at) {
            _ if let Some(value) = self.ui.values.at(click.at) => self.ask_why(Some(value.clone())),
            Some((name, _)) => {
                self.ui.focus = name;
                self.send_to_focus(|pane, view| pane.click(click, view));
            }
            None => self.ui.timeline.click(click.at).into_iter().for_each(|message| self.receive(message)),
        }
    }

    fn wheel(&mut self, at: Position, notches: Offset) {
        let reaction = self.ui.overlays.wheel(at, notches[1] * NOTCH);
        if self.passes(reaction)
            && let Some((name, area)) = self.ui.pane_at(at)
            && let Some(pane) = self.ui.pane(name)
        {
            pane.wheel(notches.map(|notches| notches * if area.height > 12 { NOTCH + 1 } else { 1 }));
        }
    }

    /// Does what an overlay asks for, and says whether the input is still to be handled.
    fn passes(&mut self, reaction: Reaction) -> bool {
        let (Reaction::Stay(message) | Reaction::Close(message)) = reaction else { return true };
        message.into_iter().for_each(|message| self.receive(message));
        false
    }

    pub(super) fn send_to_focus(
        &mut self,
        handle: impl FnOnce(&mut dyn Pane, &RunView<'_>) -> Option<Message>,
    ) {
        let draft = self.editing.draft.as_ref().filter(|_| self.ui.mode.is_some());
        let suite = self.suite.as_ref().and_then(|suite| suite.as_ref().ok());
        let view = RunView { suite, draft, ..RunView::new(&self.core, self.ui.cursor_address(), self.clock) };
        let message = self.ui.pane(self.ui.focus).and_then(|pane| handle(pane, &view));
        message.into_iter().for_each(|message| self.receive(message));
    }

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
                self.ui.cursor = AnchoredAddress::new(self.core.session().machine().map(), address)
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
