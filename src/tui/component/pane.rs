//! The [`Pane`] trait, and the input that a pane receives.

use ratatui::layout::Position;

use super::{Message, PaneContext, RunView};
use crate::debugger::Request;
use crate::machine::Address;
use crate::tui::widgets::{HitAreas, Scroll};

/// A move by `[columns, rows]`. Positive numbers go right and down.
pub(in crate::tui) type Offset = [isize; 2];

/// A part of the screen that owns its state, draws itself and handles its own input.
pub(in crate::tui) trait Pane {
    /// Returns the name that identifies the pane. It is also the default title.
    fn name(&self) -> &'static str;

    /// Draws the inside of the pane, and tells `context` what to put on the border.
    fn render(&mut self, context: &mut PaneContext<'_>);

    /// Handles the mouse wheel.
    fn wheel(&mut self, by: Offset);

    /// Undoes the user's scrolling, so that the pane shows the current step. The app calls this when the run moves.
    fn follow_run(&mut self);

    /// Handles an arrow key or a page key. By default it scrolls as the wheel does.
    fn arrow(&mut self, by: Offset, _view: &RunView<'_>) -> Option<Message> {
        self.wheel(by);
        None
    }

    /// Returns whether the pane has a blank column on each side, inside its border.
    fn is_padded(&self) -> bool {
        true
    }

    /// Returns the key bar's entry for the arrow keys: the name of a binding, and its label.
    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        None
    }

    fn click(&mut self, _click: Click, _view: &RunView<'_>) -> Option<Message> {
        None
    }
}

/// A pane whose only state is how far it is scrolled.
pub(in crate::tui) struct ScrollingPane {
    name: &'static str,
    scroll: Scroll,
    /// Whether some rows were out of view in the last frame.
    can_scroll: bool,
    render: fn(&mut PaneContext<'_>, &mut Scroll),
}

impl ScrollingPane {
    pub(in crate::tui) fn boxed(
        name: &'static str,
        render: fn(&mut PaneContext<'_>, &mut Scroll),
    ) -> Box<dyn Pane> {
        Box::new(Self { name, scroll: Scroll::default(), can_scroll: false, render })
    }
}

impl Pane for ScrollingPane {
    fn name(&self) -> &'static str {
        self.name
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        (self.render)(context, &mut self.scroll);
        self.can_scroll = context.has_hidden_rows();
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        self.can_scroll.then_some(("down", "scroll"))
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }
}

/// A press of a mouse button.
#[derive(Clone, Copy)]
pub(in crate::tui) struct Click {
    /// The cell, in screen coordinates.
    pub at: Position,
    /// Whether the button was any but the left one.
    pub is_secondary: bool,
}

impl Click {
    /// Returns the message for a click on the instruction at `address`.
    ///
    /// A left click moves the cursor there. A secondary click, or a click on the cursor, toggles a breakpoint.
    pub(in crate::tui) fn on_instruction(self, address: Address, view: &RunView<'_>) -> Message {
        if self.is_secondary || view.cursor == Some(address) {
            Message::Request(Request::ToggleBreakpoint(address))
        } else {
            Message::MoveCursor(address)
        }
    }

    /// Returns the message for a click in a listing, unless it hit nothing. A click in a margin toggles a breakpoint.
    pub(in crate::tui) fn in_listing(
        self,
        margins: &HitAreas<Address>,
        instructions: &HitAreas<Address>,
        view: &RunView<'_>,
    ) -> Option<Message> {
        if let Some(address) = margins.at(self.at) {
            return Some(Message::Request(Request::ToggleBreakpoint(address)));
        }
        let address = instructions.at(self.at)?;
        Some(self.on_instruction(address, view))
    }
}
