//! Overlays: the help, menus, prompts, questions and notices that lie over the panes.
//!
//! Overlays form a stack, and the top one gets the input first.

mod completion;
mod help;
mod menu;
mod notice;
mod popup;
mod prompt;
mod question;

use crossterm::event::KeyEvent;
use ratatui::layout::{Position, Rect};

pub(super) use help::{Help, language_page};
pub(super) use menu::MenuPopup;
pub(super) use notice::Notice;
pub(super) use prompt::{Prompt, Purpose};
pub(super) use question::Question;

use super::component::Message;
use super::settings::Settings;
use super::widgets::Painter;
use crate::debugger::Session;

pub(super) enum Overlay {
    Help(Help),
    Menu(MenuPopup),
    Prompt(Prompt),
    Question(Question),
    Notice(Notice),
}

/// What overlays need to know about the app.
pub(super) struct OverlayContext<'a> {
    pub session: &'a Session,
    pub settings: &'a Settings,
    /// The text that explains the panes of the program's language.
    pub legend: &'static str,
    /// The commands typed so far, oldest first.
    pub history: &'a [String],
}

/// An overlay's response to a key, a click, the wheel or a paste.
pub(super) enum Reaction {
    /// The overlay did not use the input, which goes on to whatever lies below.
    Pass,
    /// The overlay used the input, and stays open.
    Stay(Option<Message>),
    /// The overlay used the input, and closes.
    Close(Option<Message>),
}

/// The stack of open overlays.
#[derive(Default)]
pub(super) struct Overlays {
    /// The bottom layer comes first.
    layers: Vec<Layer>,
}

struct Layer {
    overlay: Overlay,
    /// The area that a prompt or a notice covered in the last frame. It is empty for other overlays.
    area: Rect,
}

impl Layer {
    fn new(overlay: Overlay) -> Self {
        Self { overlay, area: Rect::ZERO }
    }

    fn is_notice(&self) -> bool {
        matches!(self.overlay, Overlay::Notice(_))
    }

    fn is_input_prompt(&self) -> bool {
        matches!(&self.overlay, Overlay::Prompt(prompt) if prompt.purpose == Purpose::Input)
    }
}

impl Overlays {
    pub(super) fn push(&mut self, overlay: Overlay) {
        self.layers.push(Layer::new(overlay));
    }

    /// Lets `add` add lines to the notice, and puts the notice on top. A notice is opened if there is none.
    pub(super) fn notify(&mut self, add: impl FnOnce(&mut Notice)) {
        let mut notice = self.take_notice().unwrap_or_default();
        add(&mut notice);
        self.push(Overlay::Notice(notice));
    }

    /// Closes the notice, and returns it.
    pub(super) fn take_notice(&mut self) -> Option<Notice> {
        let index = self.layers.iter().position(Layer::is_notice)?;
        match self.layers.remove(index).overlay {
            Overlay::Notice(notice) => Some(notice),
            _ => None,
        }
    }

    /// Opens the prompt for the program's input if `is_asking`, and closes it otherwise.
    ///
    /// The prompt opens at the bottom of the stack, so that it takes no keys from an overlay that is already open.
    pub(super) fn ask_for_input(&mut self, is_asking: bool) {
        let is_open = self.layers.first().is_some_and(Layer::is_input_prompt);
        if is_asking && !is_open {
            self.layers.insert(0, Layer::new(Overlay::Prompt(Prompt::new(Purpose::Input, ""))));
        } else if is_open && !is_asking {
            self.layers.remove(0);
        }
    }

    /// Returns the index of the layer that gets the keys. A notice never does.
    fn focus(&self) -> Option<usize> {
        self.layers.iter().rposition(|layer| !layer.is_notice())
    }

    fn focused_overlay(&self) -> Option<&Overlay> {
        self.focus().map(|index| &self.layers[index].overlay)
    }

    /// Returns whether any overlay other than a notice is open.
    pub(super) fn has_focus(&self) -> bool {
        self.focus().is_some()
    }

    /// Returns whether a prompt has the focus.
    pub(super) fn is_typing(&self) -> bool {
        matches!(self.focused_overlay(), Some(Overlay::Prompt(_)))
    }

    /// Returns the entries for the key bar, if a popup has the focus.
    pub(super) fn hints(&self) -> Option<&'static [(&'static str, &'static str)]> {
        match self.focused_overlay()? {
            Overlay::Help(_) => Some(Help::HINTS),
            Overlay::Menu(_) => Some(MenuPopup::HINTS),
            Overlay::Question(_) => Some(Question::HINTS),
            Overlay::Prompt(_) | Overlay::Notice(_) => None,
        }
    }

    /// Closes the notice, and gives `key` to the overlay that has the focus.
    pub(super) fn key(&mut self, key: KeyEvent, context: &OverlayContext<'_>) -> Reaction {
        self.take_notice();
        let action = context.settings.keymap.action(key);
        self.offer(|overlay, _| match overlay {
            Overlay::Help(help) => help.key(key, action),
            Overlay::Menu(menu) => menu.key(key, action),
            Overlay::Question(question) => question.key(key),
            Overlay::Prompt(prompt) => prompt.key(key, context),
            Overlay::Notice(_) => Reaction::Pass,
        })
    }

    /// Closes the notice, and pastes `text` into the prompt. Returns [`Reaction::Pass`] if no prompt has the focus.
    pub(super) fn paste(&mut self, text: &str) -> Reaction {
        self.take_notice();
        if !self.is_typing() {
            return Reaction::Pass;
        }
        self.offer(|overlay, _| match overlay {
            Overlay::Prompt(prompt) => prompt.paste(text),
            _ => Reaction::Pass,
        })
    }

    /// Handles a click, and then closes the notice. A popup takes every click, even one outside its border.
    pub(super) fn click(&mut self, at: Position) -> Reaction {
        let reaction = self.offer(|overlay, area| match overlay {
            Overlay::Help(_) => Reaction::Close(None),
            Overlay::Menu(menu) => menu.click(at),
            Overlay::Question(_) => Reaction::Stay(None),
            Overlay::Prompt(_) | Overlay::Notice(_) if area.contains(at) => Reaction::Stay(None),
            Overlay::Prompt(_) | Overlay::Notice(_) => Reaction::Pass,
        });
        self.take_notice();
        reaction
    }

    /// Handles a turn of the wheel by `rows`, with the pointer at `at`.
    pub(super) fn wheel(&mut self, at: Position, rows: isize) -> Reaction {
        self.offer(|overlay, area| {
            match overlay {
                Overlay::Help(help) => help.scroll.by(rows),
                Overlay::Menu(menu) => menu.move_by(rows),
                Overlay::Question(_) => {}
                Overlay::Prompt(_) | Overlay::Notice(_) if area.contains(at) => {}
                Overlay::Prompt(_) | Overlay::Notice(_) => return Reaction::Pass,
            }
            Reaction::Stay(None)
        })
    }

    /// Calls `react` with each overlay and its area, from the top down, until an overlay uses the input.
    fn offer(&mut self, mut react: impl FnMut(&mut Overlay, Rect) -> Reaction) -> Reaction {
        for (index, layer) in self.layers.iter_mut().enumerate().rev() {
            match react(&mut layer.overlay, layer.area) {
                Reaction::Pass => {}
                Reaction::Stay(message) => return Reaction::Stay(message),
                Reaction::Close(message) => {
                    self.layers.remove(index);
                    return Reaction::Close(message);
                }
            }
        }
        Reaction::Pass
    }

    /// Draws the overlay that has the focus, and then the notice. Returns the position of a prompt's text cursor.
    pub(super) fn render(
        &mut self,
        screen: &mut Painter<'_>,
        context: &OverlayContext<'_>,
    ) -> Option<Position> {
        for layer in &mut self.layers {
            layer.area = Rect::ZERO;
        }
        let mut cursor = None;
        // The notice ends above this row, which is the top of the key bar or of the prompt.
        let mut notice_end = screen.height().saturating_sub(1);
        if let Some(index) = self.focus() {
            let layer = &mut self.layers[index];
            match &mut layer.overlay {
                Overlay::Help(help) => help.render(screen, context),
                Overlay::Menu(menu) => menu.render(screen),
                Overlay::Question(question) => question.render(screen),
                Overlay::Prompt(prompt) => {
                    // The prompt has a second row for its hint, unless it would then fill the screen.
                    let prompt_height = if screen.height() > 2 { 2 } else { 1 };
                    let prompt_top = screen.height().saturating_sub(prompt_height);
                    layer.area = screen.rect(0, prompt_top, usize::MAX, usize::MAX);
                    cursor = Some(prompt.render(&mut screen.within(layer.area), context));
                    notice_end = prompt_top;
                }
                Overlay::Notice(_) => {}
            }
        }
        let below_title = screen.rect(0, 1, usize::MAX, notice_end.saturating_sub(1));
        for layer in &mut self.layers {
            if let Overlay::Notice(notice) = &layer.overlay {
                layer.area = notice.render(&mut screen.within(below_title));
            }
        }
        cursor
    }
}
