//! What lies over the panes. Overlays form a stack, and the top one gets the input first.

mod help;
mod menu;
mod notice;
mod prompt;
mod question;

use crossterm::event::KeyEvent;
use ratatui::layout::{Margin, Position, Rect};

pub(super) use help::Help;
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

pub(super) struct OverlayContext<'a> {
    pub session: &'a Session,
    pub settings: &'a Settings,
    /// The commands typed so far, oldest first.
    pub history: &'a [String],
}

/// What an overlay makes of an input.
pub(super) enum Reaction {
    /// It is for whatever lies below.
    Pass,
    Stay(Option<Message>),
    Close(Option<Message>),
}

/// The bottom one first, each with the area that it covered in the last frame.
#[derive(Default)]
pub(super) struct Overlays(Vec<(Overlay, Rect)>);

impl Overlays {
    pub(super) fn push(&mut self, overlay: Overlay) {
        self.0.push((overlay, Rect::ZERO));
    }

    /// Adds to the notice, which then lies on top.
    pub(super) fn notify(&mut self, add: impl FnOnce(&mut Notice)) {
        let mut notice = self.take_notice().unwrap_or_default();
        add(&mut notice);
        self.push(Overlay::Notice(notice));
    }

    pub(super) fn take_notice(&mut self) -> Option<Notice> {
        let index = self.0.iter().position(|(overlay, _)| matches!(overlay, Overlay::Notice(_)))?;
        if let (Overlay::Notice(notice), _) = self.0.remove(index) { Some(notice) } else { None }
    }

    /// The program's prompt opens at the bottom, so that it takes no key meant for what is open already.
    pub(super) fn ask_for_input(&mut self, is_asking: bool) {
        let is_open =
            matches!(self.0.first(), Some((Overlay::Prompt(prompt), _)) if prompt.purpose == Purpose::Input);
        match (is_open, is_asking) {
            (false, true) => self.0.insert(0, (Overlay::Prompt(Prompt::new(Purpose::Input, "")), Rect::ZERO)),
            (true, false) => _ = self.0.remove(0),
            _ => {}
        }
    }

    /// The index of the one that gets the keys.
    fn focus(&self) -> Option<usize> {
        self.0.iter().rposition(|(overlay, _)| !matches!(overlay, Overlay::Notice(_)))
    }

    /// The keys that the key bar is to offer, if a popup has the focus.
    pub(super) fn hints(&self) -> Option<&'static [(&'static str, &'static str)]> {
        match self.0[self.focus()?].0 {
            Overlay::Help(_) => Some(Help::HINTS),
            Overlay::Menu(_) => Some(MenuPopup::HINTS),
            Overlay::Question(_) => Some(&[("cancel", "cancel")]),
            Overlay::Prompt(_) | Overlay::Notice(_) => None,
        }
    }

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

    pub(super) fn has_focus(&self) -> bool {
        self.focus().is_some()
    }

    pub(super) fn is_typing(&self) -> bool {
        self.focus().is_some_and(|focus| matches!(self.0[focus].0, Overlay::Prompt(_)))
    }

    /// Passes unless a prompt has the focus.
    pub(super) fn paste(&mut self, text: &str) -> Reaction {
        self.take_notice();
        let is_typing = self.is_typing();
        self.offer(|overlay, _| match overlay {
            Overlay::Prompt(prompt) if is_typing => prompt.paste(text),
            _ => Reaction::Pass,
        })
    }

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

    /// Offers an input to each overlay from the top, until one takes it.
    fn offer(&mut self, mut react: impl FnMut(&mut Overlay, Rect) -> Reaction) -> Reaction {
        for (index, (overlay, area)) in self.0.iter_mut().enumerate().rev() {
            match react(overlay, *area) {
                Reaction::Pass => {}
                Reaction::Stay(message) => return Reaction::Stay(message),
                Reaction::Close(message) => {
                    self.0.remove(index);
                    return Reaction::Close(message);
                }
            }
        }
        Reaction::Pass
    }

    /// Draws the one that has the focus and the notice, and says where the text cursor is.
    pub(super) fn render(
        &mut self,
        screen: &mut Painter<'_>,
        context: &OverlayContext<'_>,
    ) -> Option<Position> {
        let (focus, mut cursor, mut floor) = (self.focus(), None, screen.height().saturating_sub(1));
        self.0.iter_mut().for_each(|(_, area)| *area = Rect::ZERO);
        match focus.map(|focus| &mut self.0[focus]) {
            Some((Overlay::Help(help), _)) => help.render(screen, context),
            Some((Overlay::Menu(menu), _)) => menu.render(screen),
            Some((Overlay::Question(question), _)) => question.render(screen),
            Some((Overlay::Prompt(prompt), area)) => {
                floor = screen.height().saturating_sub(if screen.height() > 2 { 2 } else { 1 });
                *area = screen.rect(0, floor, usize::MAX, usize::MAX);
                cursor = Some(prompt.render(&mut screen.within(*area), context));
            }
            Some((Overlay::Notice(_), _)) | None => {}
        }
        for (overlay, area) in &mut self.0 {
            if let Overlay::Notice(notice) = overlay {
                *area =
                    notice.render(&mut screen.within(screen.rect(0, 1, usize::MAX, floor.saturating_sub(1))));
            }
        }
        cursor
    }
}

const WIDEST_POPUP: usize = 112;

/// Clears and frames room for so many rows in the middle of the screen, and gives its inside.
fn popup<'a>(screen: &'a mut Painter<'_>, title: &str, note: &str, rows: usize) -> Painter<'a> {
    let (width, room) = (screen.width().min(WIDEST_POPUP), screen.height().saturating_sub(2));
    let height = room.min(rows + 2);
    let area = screen.rect((screen.width() - width) / 2, 1 + (room - height) / 2, width, height);
    screen.within(area).clear();
    let note = screen.theme.note(note);
    screen.within(area).frame(title, &note, true);
    screen.within(area.inner(Margin::new(2, 1)))
}
