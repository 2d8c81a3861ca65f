//! Draws one frame: the title line, the panes, the timeline, the key bar and the overlays.

use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use super::{App, UiState};
use crate::tui::bars::Title;
use crate::tui::component::{Attention, Pane, RunView, TRANSITION, draw_pane};
use crate::tui::draft::Caret;
use crate::tui::layout;
use crate::tui::overlays::OverlayContext;
use crate::tui::panes::lower_spec;
use crate::tui::widgets::Painter;

/// A narrower terminal shows only the title line.
const MIN_WIDTH: usize = 24;
/// A lower terminal shows only the title line.
const MIN_HEIGHT: usize = 7;
/// The rows that the title line, the timeline and the key bar take.
const BAR_ROWS: usize = 3;

impl App {
    pub(in crate::tui) fn draw(&mut self, frame: &mut Frame<'_>) {
        self.ui.forget_last_frame();
        self.update_draft_viewer();
        let session = self.core.session();
        let shows_draft = self.is_editing() || self.ui.draft_viewer.is_some();
        let draft = if shows_draft { self.editing.draft.as_ref() } else { None };
        let mut screen = Painter::new(frame.buffer_mut(), &self.settings.theme);
        screen.clear();
        let width = screen.width();
        let height = screen.height();

        let mut editor_caret = None;
        if width < MIN_WIDTH || height < MIN_HEIGHT {
            self.title().render_alone(&mut screen);
        } else {
            self.title().render(&mut screen.within(screen.rect(0, 0, width, 1)));

            let cursor = match draft.map(|draft| draft.caret) {
                Some(Caret::Cell(address, _)) => Some(address),
                _ => self.ui.cursor_address(),
            };
            let view = RunView {
                transition: self.player.interval().unwrap_or(TRANSITION).min(TRANSITION),
                lit: self.ui.panel.as_ref().map(|panel| panel.list.lit(panel.selected)).unwrap_or_default(),
                can_draw_solids: self.settings.theme.can_draw_solids(),
                suite: self.cases.suite(),
                draft,
                is_stale: self.is_run_stale(),
                selected: self.ui.values.selected,
                ..RunView::new(&self.core, cursor, self.clock)
            };
            let body = screen.rect(0, 1, width, height - BAR_ROWS);
            place_panes(&mut self.ui, body, &view);
            editor_caret = draw_panes(&mut screen, &mut self.ui, &view);

            let marked_steps = self.ui.panel.as_ref().map(|panel| panel.list.marks()).unwrap_or_default();
            let timeline_area = screen.rect(0, height - 2, width, 1);
            self.ui.timeline.render(&mut screen.within(timeline_area), session, &marked_steps);

            let key_bar_area = screen.rect(0, height - 1, width, 1);
            self.key_bar().render(&mut screen.within(key_bar_area), &self.settings.keymap);
        }

        let context = OverlayContext {
            session,
            settings: &self.settings,
            legend: self.ui.language.legend,
            history: self.ui.history.lines(),
        };
        let prompt_caret = self.ui.overlays.render(&mut screen, &context);
        self.settings.theme.finish(frame.buffer_mut());

        let editor_caret = editor_caret.filter(|_| self.is_editing());
        let caret = if self.ui.overlays.has_focus() { prompt_caret } else { editor_caret };
        if let Some(position) = caret {
            frame.set_cursor_position(position);
        }
    }

    fn title(&self) -> Title<'_> {
        let session = self.core.session();
        let language = self.ui.language;
        Title {
            session,
            subtitle: ((language.subtitle)(session.machine()), language.args_in_subtitle),
            file_state: self.file.label(self.editing.draft.as_ref(), self.unsaved_text.is_failing()),
            size: self.text_size(),
            is_stale: self.is_run_stale(),
            cases: self.cases.summary(),
            status: self.status(),
        }
    }
}

/// Lays out the panes in `body`. The focus goes to the program's pane during editing, or if its own pane has gone.
fn place_panes(ui: &mut UiState, body: Rect, view: &RunView<'_>) {
    let upper = (ui.language.frame)(view, body.as_size());
    let lower = lower_spec(view, body.width.into(), body.height.into(), ui.panel.as_ref().map(Pane::name));
    ui.focus_order = layout::focus_order(&upper, &lower);
    if ui.mode.is_some() || !ui.focus_order.contains(&ui.focus) {
        ui.focus = ui.language.main;
    }
    ui.placed =
        if ui.is_zoomed { vec![(ui.focus, body)] } else { layout::arrange(&upper, &lower, body, ui.focus) };
}

/// Draws the panes that have been placed, and returns the position of the editor's caret if one of them shows it.
fn draw_panes(screen: &mut Painter<'_>, ui: &mut UiState, view: &RunView<'_>) -> Option<Position> {
    let mut caret = None;
    for (name, area) in ui.placed.clone() {
        let attention = if name != ui.focus {
            Attention::None
        } else if ui.is_zoomed {
            Attention::Zoomed
        } else {
            Attention::Focused
        };
        let Some(pane) = ui.pane(name) else { continue };
        let drawn = draw_pane(&mut screen.within(area), pane, view, attention);
        ui.is_animating |= drawn.is_animating;
        caret = caret.or(drawn.caret);
        for (value_area, value) in drawn.values {
            ui.values.drawn.push((name, value_area, value));
        }
    }
    caret
}
