//! Chooses the keys that the key bar offers. The most useful come first, because a narrow bar drops the last ones.

use super::App;
use crate::machine::Status;
use crate::tui::bars::KeyBar;
use crate::tui::editor::Mode;
use crate::tui::keys::works_now;

/// The name of a binding, or a key that cannot be rebound, and then its label.
type Offer = (&'static str, &'static str);

const HELP_AND_QUIT: &[Offer] = &[("help", "help"), ("quit", "quit")];
const WHY: Offer = ("why", "why");
const EDIT: Offer = ("insert", "edit");

impl App {
    pub(super) fn key_bar(&self) -> KeyBar {
        if let Some(hints) = self.ui.overlays.hints() {
            return KeyBar { mode: None, offers: hints.into(), always: &[] };
        }
        if let Some(mode) = &self.ui.mode {
            return KeyBar {
                mode: Some(mode.name()),
                offers: self.editor_offers(mode.as_ref()),
                always: &[],
            };
        }
        let offers = if self.player.is_playing() {
            vec![("play", "pause"), ("faster", "faster"), ("slower", "slower")]
        } else if self.is_moving() {
            vec![("cancel", "interrupt")]
        } else {
            self.offers_at_rest()
        };
        KeyBar { mode: None, offers, always: HELP_AND_QUIT }
    }

    fn editor_offers(&self, mode: &dyn Mode) -> Vec<Offer> {
        let mut offers = vec![("esc", "leave"), ("^S", "save")];
        if self.editing.found_code.is_some() {
            offers.push(("^F", "insert found"));
        }
        offers.extend(mode.hints());
        offers.extend([("^Z", "undo"), ("^Y", "redo")]);
        offers
    }

    /// Returns the offers for a run that is not moving.
    fn offers_at_rest(&self) -> Vec<Offer> {
        let session = self.core.session();
        let program = &session.program;
        let can_step = matches!(session.status(), Status::Paused | Status::Endless);
        let is_blank = program.bytes() == program.language().definition().blank.as_bytes();
        let needs_editing = is_blank || self.is_run_stale();

        let mut offers = self.focused_pane_offers();
        if self.is_modified() {
            offers.push(("write", "save"));
        }
        if needs_editing {
            offers.push(EDIT);
        }
        if can_step {
            offers.extend([("step", "step"), ("back", "back"), ("continue", "continue"), ("break", "break")]);
        } else if !program.bytes().is_empty() {
            offers.extend([("back", "back"), ("reverse-continue", "reverse"), ("restart", "restart")]);
        }
        if !offers.contains(&WHY) {
            offers.push(WHY);
        }
        if !needs_editing {
            offers.push(EDIT);
        }
        if can_step {
            offers.push(("play", "play"));
        }
        offers.extend([("command", "command"), ("visits", "visits")]);
        offers.extend([("undo", "undo"), ("exec", "try"), ("heat", "heat")]);
        if can_step {
            offers.push(("next", "next"));
        }
        offers.extend([
            ("watch", "watch"),
            ("goto", "goto"),
            ("focus", "pane"),
            ("insert-along-path", "path"),
        ]);
        offers.retain(|(binding, _)| works_now(binding, session));
        offers
    }

    fn focused_pane_offers(&self) -> Vec<Offer> {
        let ui = &self.ui;
        let mut offers = Vec::new();
        if ui.is_zoomed {
            offers.push(("zoom", "unzoom"));
        }
        if let Some(panel) = ui.focused_panel() {
            offers.push(("down", "choose"));
            offers.extend(panel.list.hints(panel.selected));
            offers.push(("cancel", "close"));
        } else if ui.values.areas_in(ui.focus).next().is_some() {
            offers.extend([("down", "choose a value"), WHY]);
        } else if let Some(pane) = ui.panes.iter().find(|pane| pane.name() == ui.focus)
            && let Some(hint) = pane.arrow_hint()
        {
            offers.push(hint);
        }
        offers
    }
}
