//! What the screen does while the user's text does not load. The run is then stale: it is that of an older text.

use super::App;
use crate::tui::component::RunView;
use crate::tui::draft::Draft;

impl App {
    /// Returns whether the running program is an older text, because the draft or the file does not load.
    pub(super) fn is_run_stale(&self) -> bool {
        self.draft_with_error().is_some() || self.file.is_broken()
    }

    fn draft_with_error(&self) -> Option<&Draft> {
        self.editing.draft.as_ref().filter(|draft| draft.error().is_some())
    }

    /// Returns the size in bytes of the user's text. It is unknown for a broken file that has no draft.
    pub(super) fn text_size(&self) -> Option<usize> {
        match self.draft_with_error() {
            Some(draft) => Some(draft.tried_size()),
            None if self.file.is_broken() => None,
            None => Some(self.program().bytes().len()),
        }
    }

    /// Opens the viewer if the editor is closed and the draft does not load, and closes the viewer otherwise.
    ///
    /// Without it, the program's pane would show the older text, and the user's text would look lost.
    pub(super) fn update_draft_viewer(&mut self) {
        if self.is_editing() || self.draft_with_error().is_none() {
            self.ui.draft_viewer = None;
        } else if self.ui.draft_viewer.is_none()
            && let Some(draft) = &mut self.editing.draft
        {
            let view = RunView::new(&self.core, None, self.clock);
            let mut viewer = (self.ui.language.edit)(&view, None, draft);
            if viewer.pane().is_some() {
                self.ui.draft_viewer = Some(viewer);
            }
        }
    }
}
