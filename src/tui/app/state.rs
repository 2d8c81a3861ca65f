//! What the screen holds that is no part of the run.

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

pub(in crate::tui) struct UiState {
    pub language: &'static LanguageView,
    pub panes: Vec<Box<dyn Pane>>,
    pub focus: &'static str,
    pub is_zoomed: bool,
    /// The panes of the last layout, in the order that the focus goes through them.
    pub order: Vec<&'static str>,
    /// Those that had room in it.
    pub placed: Vec<(&'static str, Rect)>,
    pub panel: Option<Panel>,
    /// There while the text is being edited.
    pub mode: Option<Box<dyn Mode>>,
    pub values: Values,
    pub timeline: Timeline,
    pub overlays: Overlays,
    pub cursor: Option<AnchoredAddress>,
    pub history: CommandHistory,
    pub is_animating: bool,
}

impl UiState {
    pub(super) fn new(language: Language) -> Self {
        let language = LanguageView::of(language);
        Self {
            language,
            panes: (language.panes)(),
            focus: language.main,
            is_zoomed: false,
            order: Vec::new(),
            placed: Vec::new(),
            panel: None,
            mode: None,
            values: Values::default(),
            timeline: Timeline::default(),
            overlays: Overlays::default(),
            cursor: None,
            history: CommandHistory::default(),
            is_animating: false,
        }
    }

    pub(super) fn cursor_address(&self) -> Option<Address> {
        self.cursor.as_ref().and_then(|cursor| cursor.address)
    }

    pub(super) fn pane(&mut self, name: &str) -> Option<&mut dyn Pane> {
        let panel = self.panel.iter_mut().map(|panel| panel as &mut dyn Pane);
        let editor = self.mode.as_mut().and_then(|mode| mode.pane());
        editor
            .into_iter()
            .chain(self.panes.iter_mut().map(|pane| &mut **pane as &mut dyn Pane))
            .chain(panel)
            .find(|pane| pane.name() == name)
    }

    pub(super) fn open_panel(&mut self, panel: Panel) {
        (self.focus, self.is_zoomed, self.values.selected) = (panel.name(), false, None);
        self.panel = Some(panel);
    }

    pub(super) fn focused_panel(&self) -> Option<&Panel> {
        self.panel.as_ref().filter(|panel| panel.name() == self.focus)
    }

    pub(super) fn pane_at(&self, at: Position) -> Option<(&'static str, Rect)> {
        self.placed.iter().copied().find(|(_, area)| area.contains(at))
    }

    /// The focus reaches every pane, also one that there is no room for: it then takes another's place.
    pub(super) fn shift_focus(&mut self, by: isize) {
        let at = self.order.iter().position(|pane| *pane == self.focus).unwrap_or(0) as isize;
        self.values.selected = None;
        let next = (at + by).checked_rem_euclid(self.order.len() as isize);
        self.focus = next.map_or(self.language.main, |index| self.order[index as usize]);
    }

    /// Brings every pane back to the present. The cursor stays only through an edit of the text.
    pub(super) fn follow_run(&mut self, session: &Session) {
        self.panes.iter_mut().for_each(|pane| pane.follow_run());
        self.values = Values::default();
        self.panel.take_if(|panel| !panel.list.is_true_of(session));
        let kept = self.cursor.take().filter(|_| matches!(session.reason, StopReason::Reloaded { .. }));
        self.cursor = kept.map(|cursor| Relocation::new(session.machine().map()).apply(&cursor));
    }
}
