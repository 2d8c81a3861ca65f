//! The state of the screen that is not part of the run: panes, focus, overlays and cursor.

use ratatui::layout::{Position, Rect};

use super::values::Values;
use crate::debugger::{AnchoredAddress, Relocation, Session, StopReason};
use crate::lang::Language;
use crate::machine::Address;
use crate::tui::bars::Timeline;
use crate::tui::component::Pane;
use crate::tui::editor::Mode;
use crate::tui::overlays::Overlays;
use crate::tui::panels::Panel;
use crate::tui::remembered::CommandHistory;
use crate::tui::views::LanguageView;

/// The screen's own state. Only the fields that tests read are visible outside `app`.
pub(in crate::tui) struct UiState {
    pub language: &'static LanguageView,
    /// The name of the pane that gets the arrow keys.
    pub focus: &'static str,
    /// The name and area of each pane that had room in the last frame.
    pub placed: Vec<(&'static str, Rect)>,
    pub values: Values,
    pub history: CommandHistory,
    pub(super) panes: Vec<Box<dyn Pane>>,
    /// Whether the focused pane takes the place of all the others.
    pub(super) is_zoomed: bool,
    /// The names of the last frame's panes, with or without room, in the order that the focus visits them.
    pub(super) focus_order: Vec<&'static str>,
    pub(super) panel: Option<Panel>,
    /// The editor's mode, while the editor is open.
    pub(super) mode: Option<Box<dyn Mode>>,
    /// Shows a draft that does not load while the editor is closed. It is an editor that gets no keys.
    pub(super) draft_viewer: Option<Box<dyn Mode>>,
    pub(super) timeline: Timeline,
    pub(super) overlays: Overlays,
    /// The instruction that the user has moved the cursor to. With `None`, the cursor is at the next instruction.
    pub(super) cursor: Option<AnchoredAddress>,
    /// Whether a pane was in the middle of an animation in the last frame.
    pub(super) is_animating: bool,
}

impl UiState {
    pub(super) fn new(language: Language, history: CommandHistory) -> Self {
        let language = LanguageView::of(language);
        Self {
            language,
            focus: language.main,
            placed: Vec::new(),
            values: Values::default(),
            history,
            panes: (language.panes)(),
            is_zoomed: false,
            focus_order: Vec::new(),
            panel: None,
            mode: None,
            draft_viewer: None,
            timeline: Timeline::default(),
            overlays: Overlays::default(),
            cursor: None,
            is_animating: false,
        }
    }

    /// Clears what drawing the last frame recorded, before the next frame is drawn.
    pub(super) fn forget_last_frame(&mut self) {
        self.placed.clear();
        self.values.drawn.clear();
        self.is_animating = false;
    }

    pub(super) fn cursor_address(&self) -> Option<Address> {
        self.cursor.as_ref()?.address
    }

    /// Returns the pane or panel called `name`. A pane that shows the draft hides the language's of that name.
    pub(super) fn pane(&mut self, name: &str) -> Option<&mut dyn Pane> {
        if let Some(mode) = self.mode.as_mut().or(self.draft_viewer.as_mut())
            && let Some(pane) = mode.pane()
            && pane.name() == name
        {
            return Some(pane);
        }
        if let Some(pane) = self.panes.iter_mut().find(|pane| pane.name() == name) {
            return Some(pane.as_mut());
        }
        match &mut self.panel {
            Some(panel) if panel.name() == name => Some(panel),
            _ => None,
        }
    }

    /// Opens `panel` in place of any other, and gives it the focus.
    pub(super) fn open_panel(&mut self, panel: Panel) {
        self.focus = panel.name();
        self.is_zoomed = false;
        self.values.selected = None;
        self.panel = Some(panel);
    }

    pub(super) fn focused_panel(&self) -> Option<&Panel> {
        self.panel.as_ref().filter(|panel| panel.name() == self.focus)
    }

    /// Returns the name and area of the pane that covered `position` in the last frame.
    pub(super) fn pane_at(&self, position: Position) -> Option<(&'static str, Rect)> {
        self.placed.iter().copied().find(|(_, area)| area.contains(position))
    }

    /// Moves the focus forward by `count` panes, or backward if `count` is negative.
    ///
    /// The focus also reaches a pane that has no room. That pane then takes the place of another.
    pub(super) fn shift_focus(&mut self, count: isize) {
        self.values.selected = None;
        if self.focus_order.is_empty() {
            self.focus = self.language.main;
            return;
        }
        let index = self.focus_order.iter().position(|name| *name == self.focus).unwrap_or(0);
        let next_index = (index as isize + count).rem_euclid(self.focus_order.len() as isize);
        self.focus = self.focus_order[next_index as usize];
    }

    /// Scrolls every pane back to the present, and closes a panel that is out of date.
    ///
    /// The cursor is reset too, except after a reload, when it follows its instruction into the new text.
    pub(super) fn follow_run(&mut self, session: &Session) {
        for pane in &mut self.panes {
            pane.follow_run();
        }
        self.values = Values::default();
        if self.panel.as_ref().is_some_and(|panel| !panel.list.is_current(session)) {
            self.panel = None;
        }
        self.cursor = match (&self.cursor, session.reason()) {
            (Some(cursor), StopReason::Reloaded { .. }) => {
                Some(Relocation::new(session.machine().map()).apply(cursor))
            }
            _ => None,
        };
    }
}
