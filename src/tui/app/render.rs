//! One frame: the title line, the panes, the timeline, the key bar, and whatever lies over them.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect, Size};

use super::{App, UiState};
use crate::console::wording;
use crate::debugger::StopReason;
use crate::machine::Status;
use crate::tui::bars::{KeyBar, Title};
use crate::tui::component::{Attention, Pane, RunView, TRANSITION, draw_pane};
use crate::tui::draft::Caret;
use crate::tui::keys::works_now;
use crate::tui::layout::Node;
use crate::tui::overlays::OverlayContext;
use crate::tui::panels::Panel;
use crate::tui::panes::{GUIDE, OUTPUT, STEPS, STOPS};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

/// Below this there is room for nothing but a line of text.
const SMALLEST: (usize, usize) = (24, 7);

impl App {
    pub(in crate::tui) fn draw(&mut self, frame: &mut Frame<'_>) {
        let (status, cases, file_state) = (self.status(), self.cases_summary(), self.file_state());
        let draft = self.editing.draft.as_ref().filter(|_| self.ui.mode.is_some());
        let suite = self.suite.as_ref().and_then(|suite| suite.as_ref().ok());
        let (core, settings, ui) = (&self.core, &self.settings, &mut self.ui);
        let session = core.session();
        let mut screen = Painter::new(frame.buffer_mut(), &settings.theme);
        screen.clear();
        (ui.placed, ui.values.drawn, ui.is_animating) = Default::default();

        let (width, height) = (screen.width(), screen.height());
        let title = Title {
            session,
            subtitle: ((ui.language.subtitle)(session.machine()), ui.language.args_in_subtitle),
            file_state,
            cases,
            status,
        };
        let mut caret = None;
        if width >= SMALLEST.0 && height >= SMALLEST.1 {
            let transition = self.player.interval().map_or(TRANSITION, |interval| interval.min(TRANSITION));
            let cursor = match draft.map(|draft| draft.caret) {
                Some(Caret::Cell(address, _)) => Some(address),
                _ => ui.cursor_address(),
            };
            let lit = ui.panel.as_ref().map(|panel| panel.list.lit(panel.selected)).unwrap_or_default();
            let view = RunView {
                transition,
                lit,
                has_panel: ui.panel.is_some(),
                can_draw_solids: settings.theme.can_draw_solids(),
                suite,
                draft,
                selected: ui.values.selected,
                ..RunView::new(core, cursor, self.clock)
            };
            title.render(&mut screen.within(screen.rect(0, 0, width, 1)));
            let body = screen.rect(0, 1, width, height - 3);
            caret = draw_panes(&mut screen, body, ui, &view);
            let visits = ui.panel.as_ref().map(|panel| panel.list.marks()).unwrap_or_default();
            ui.timeline.render(&mut screen.within(screen.rect(0, height - 2, width, 1)), session, &visits);
            self.key_bar().render(&mut screen.within(screen.rect(0, height - 1, width, 1)), &settings.keymap);
        } else {
            title.render_alone(&mut screen);
        }
        let ui = &mut self.ui;
        let cursor = ui
            .overlays
            .render(&mut screen, &OverlayContext { session, settings, history: ui.history.lines() });

        settings.theme.finish(frame.buffer_mut());
        cursor
            .or(caret.filter(|_| !ui.overlays.has_focus()))
            .into_iter()
            .for_each(|position| frame.set_cursor_position(position));
    }

    /// How the text stands to its file, unless they agree.
    fn file_state(&self) -> Option<(&'static str, Role)> {
        match (self.is_modified(), self.has_conflict, self.is_stale) {
            (true, true, _) => Some(("unsaved, file changed", Role::Error)),
            (true, ..) => Some(("unsaved", Role::Warning)),
            (.., true) => Some(("file has errors", Role::Error)),
            _ => self.is_unwritten.then_some(("new", Role::Muted)),
        }
    }

    /// What the run is doing, or why it stands where it does.
    fn status(&self) -> (String, Role) {
        let session = self.core.session();
        let role =
            match (self.core.progress().or(self.core.heat_progress()), session.status(), &session.reason) {
                _ if let Some(error) = self
                    .editing
                    .draft
                    .as_ref()
                    .and_then(|draft| draft.error.as_ref())
                    .filter(|_| self.is_editing() || !self.is_moving()) =>
                {
                    let place = error
                        .line_and_column()
                        .map(|(line, column)| format!("{line}:{column}: "))
                        .unwrap_or_default();
                    return (format!("{place}{}", error.message()), Role::Error);
                }
                _ if self.is_waiting_for_input => return ("waiting for input".into(), Role::Warning),
                _ if self.player.is_playing() => {
                    return (format!("playing at {}", self.player.speed()), Role::Good);
                }
                (Some(progress), ..) => return (wording::progress(progress), Role::Good),
                (_, Status::Halted, _) if session.program.bytes().is_empty() => {
                    return (
                        wording::reason(session).replacen(Status::Halted.name(), "no program", 1),
                        Role::Muted,
                    );
                }
                (_, Status::Halted, StopReason::Reloaded { .. }) if self.is_editing() => {
                    return (Status::Halted.name().into(), Role::Good);
                }
                (_, _, StopReason::Reloaded { dropped_changes: false }) if self.is_editing() => {
                    return (String::new(), Role::Text);
                }
                (_, Status::Halted, _) => Role::Good,
                (_, Status::Fault | Status::MemoryLimit, _) => Role::Error,
                (_, _, StopReason::Hit(_)) => Role::Breakpoint,
                (_, Status::Paused, StopReason::Arrived) => {
                    let warning =
                        self.core.recent().and_then(|recent| recent.steps().back()?.warnings().next());
                    return (
                        warning.map(|warning| format!("warning: {}", warning.message)).unwrap_or_default(),
                        Role::Warning,
                    );
                }
                _ => Role::Warning,
            };
        (wording::reason(session), role)
    }

    /// The keys that apply now.
    fn key_bar(&self) -> KeyBar {
        const ALWAYS: &[(&str, &str)] = &[("help", "help"), ("quit", "quit")];
        let (session, ui) = (self.core.session(), &self.ui);
        if let Some(mode) = ui.mode.as_ref().filter(|_| ui.overlays.hints().is_none()) {
            let found = self.editing.found.as_ref().map(|_| ("^F", "insert found"));
            let common = [("^Z", "undo"), ("^Y", "redo")];
            let offers = [("esc", "leave"), ("^S", "save")]
                .into_iter()
                .chain(found)
                .chain(mode.hints().iter().copied())
                .chain(common)
                .collect();
            return KeyBar { mode: Some(mode.name()), offers, always: &[] };
        }
        let moves: &[_] = match session.status() {
            _ if let Some(hints) = ui.overlays.hints() => {
                return KeyBar { mode: None, offers: hints.into(), always: &[] };
            }
            _ if self.player.is_playing() => &[("play", "pause"), ("faster", "faster"), ("slower", "slower")],
            _ if self.is_moving() => &[("cancel", "interrupt")],
            Status::Paused | Status::Endless => &[
                ("step", "step"),
                ("back", "back"),
                ("continue", "continue"),
                ("break", "break"),
                ("play", "play"),
            ],
            _ if session.program.bytes().is_empty() => &[],
            _ => &[("back", "back"), ("reverse-continue", "reverse"), ("restart", "restart")],
        };
        if self.is_moving() {
            return KeyBar { mode: None, offers: moves.into(), always: ALWAYS };
        }
        let mut offers = Vec::from_iter(ui.is_zoomed.then_some(("zoom", "unzoom")));
        if let Some(panel) = ui.focused_panel() {
            offers.extend(
                [("down", "choose")]
                    .iter()
                    .chain(panel.list.hints(panel.selected))
                    .chain(&[("cancel", "close")]),
            );
        } else if ui.values.areas_in(ui.focus).next().is_some() {
            offers.extend([("down", "choose a value"), ("why", "why")]);
        } else {
            offers.extend(
                ui.panes.iter().find(|pane| pane.name() == ui.focus).and_then(|pane| pane.arrow_hint()),
            );
        }
        offers.extend(self.is_modified().then_some(("write", "save")));
        let is_blank = session.program.bytes() == session.program.language().definition().blank.as_bytes();
        offers.extend(is_blank.then_some(("insert", "edit")));
        offers.extend(moves.iter().copied().take(4));
        offers.extend((!offers.contains(&("why", "why"))).then_some(("why", "why")));
        offers.extend((!is_blank).then_some(("insert", "edit")));
        offers.extend(moves.iter().copied().skip(4).chain([("command", "command"), ("visits", "visits")]));
        offers.extend([("undo", "undo"), ("exec", "try"), ("heat", "heat")]);
        offers.extend(moves.contains(&("step", "step")).then_some(("next", "next")));
        offers.extend([
            ("watch", "watch"),
            ("goto", "goto"),
            ("focus", "pane"),
            ("insert-along-path", "path"),
        ]);
        offers.retain(|(name, _)| works_now(name, session));
        KeyBar { mode: None, offers, always: ALWAYS }
    }
}

/// Gives the place of the caret, if there is one.
fn draw_panes(
    screen: &mut Painter<'_>,
    body: Rect,
    ui: &mut UiState,
    view: &RunView<'_>,
) -> Option<Position> {
    let layout = (ui.language.layout)(view, body.as_size());
    ui.order = layout.panes();
    ui.order.extend(ui.panel.as_ref().map(Pane::name));
    if ui.mode.is_some() || !ui.order.contains(&ui.focus) {
        ui.focus = ui.language.main;
    }
    ui.placed = match &ui.panel {
        _ if ui.is_zoomed => vec![(ui.focus, body)],
        Some(panel) => arrange_with_panel(layout, body, ui.focus, panel),
        None => layout.arrange(body, ui.focus),
    };
    let mut caret = None;
    for (name, area) in ui.placed.clone() {
        let attention = match name == ui.focus {
            true if ui.is_zoomed => Attention::Zoomed,
            true => Attention::Focused,
            false => Attention::None,
        };
        if let Some(drawn) =
            ui.pane(name).map(|pane| draw_pane(&mut screen.within(area), pane, view, attention))
        {
            ui.is_animating |= drawn.is_animating;
            caret = caret.or(drawn.caret);
            ui.values.drawn.extend(drawn.values.into_iter().map(|(area, value)| (name, area, value)));
        }
    }
    caret
}

/// The panel takes the place of the Steps pane where that is large enough, and else the bottom of the screen.
fn arrange_with_panel(
    layout: Node,
    body: Rect,
    focus: &'static str,
    panel: &Panel,
) -> Vec<(&'static str, Rect)> {
    const ROOMY: Size = Size::new(60, 10);
    let mut placed = layout.arrange(body, focus);
    let is_roomy = |(name, area): &&mut (&str, Rect)| {
        *name == STEPS && area.width >= ROOMY.width && area.height >= ROOMY.height
    };
    if let Some((name, _)) = placed.iter_mut().find(is_roomy) {
        *name = panel.name();
        return placed;
    }
    let height = (body.height / 3).max(7);
    if body.height < height + 5 {
        return if focus == panel.name() { vec![(focus, body)] } else { placed };
    }
    let [above, below] = Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(body);
    let hidden = [STEPS, STOPS, OUTPUT, GUIDE].into_iter().filter(|&name| name != focus);
    let mut placed = hidden.fold(layout, Node::without).arrange(above, focus);
    placed.push((panel.name(), below));
    placed
}
