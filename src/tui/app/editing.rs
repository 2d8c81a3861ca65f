//! Editing in place: the keys while it lasts, and the run that follows the text.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::App;
use crate::debugger::{AnchoredAddress, Request};
use crate::lang::Origin;
use crate::machine::{Address, Location};
use crate::source::{read_file, unix_lines};
use crate::tui::component::RunView;
use crate::tui::draft::{Caret, Draft};
use crate::tui::editor::{Mode, Start};
use crate::tui::keys::Action;

/// A text that takes longer than this to load is loaded only in a pause of the typing.
const QUICK_LOAD: Duration = Duration::from_millis(8);
const PAUSE: Duration = Duration::from_millis(250);
/// A text of more bytes is taken to be slow until it has been loaded.
const SMALL: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Editing {
    /// It is made when it is first needed, and outlasts the mode.
    pub draft: Option<Draft>,
    /// The last answer of a finder.
    pub found: Option<String>,
    /// The step and the cursor when editing last ended. While they stay, so does the caret.
    left_at: Option<(u64, Option<Address>)>,
    /// When a slow text is to be loaded.
    load_at: Option<Instant>,
    is_slow: Option<bool>,
}

impl App {
    pub(super) fn is_editing(&self) -> bool {
        self.ui.mode.is_some()
    }

    pub(super) fn is_modified(&self) -> bool {
        self.editing.draft.as_ref().is_some_and(Draft::is_modified)
    }

    /// If the file does not load, its text is what is edited, not that of the run.
    pub(in crate::tui) fn draft(&mut self) -> &mut Draft {
        let program = &self.core.session().program;
        self.editing.draft.get_or_insert_with(|| {
            let on_disk = program.path().ok().filter(|_| self.is_stale).and_then(|path| read_file(path).ok());
            Draft::new(on_disk.as_deref().unwrap_or(program.bytes()), program)
        })
    }

    pub(super) fn start_editing(&mut self, start: Start) {
        if self.is_moving() {
            self.cancel();
        }
        let (session, cursor) = (self.core.session(), self.ui.cursor_address());
        let has_moved = self.editing.left_at != Some((session.now.step, cursor));
        let at = has_moved.then(|| cursor.unwrap_or(session.machine().address()));
        self.draft();
        let view = RunView::new(&self.core, cursor, self.clock);
        self.ui.mode = self.editing.draft.as_mut().map(|draft| start(&view, at, draft));
        (self.ui.focus, self.ui.cursor, self.ui.values.selected) = (self.ui.language.main, None, None);
    }

    fn stop_editing(&mut self) {
        self.ui.mode = None;
        self.editing.load_at = None;
        self.follow_text();
        if let Caret::Cell(address, _) = self.draft().caret {
            let map = self.core.session().machine().map();
            self.ui.cursor = AnchoredAddress::new(map, address)
                .filter(|at| map.resolve(Location::At(at.position)).is_ok());
        }
        self.editing.left_at = Some((self.core.session().now.step, self.ui.cursor_address()));
    }

    /// `action` is what the key does outside the editor. Only function keys and a few others keep that.
    pub(super) fn edit_key(&mut self, key: KeyEvent, action: Option<Action>) {
        // Windows reports AltGr as both.
        let is_control =
            key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
        match (key.code, is_control) {
            (KeyCode::Char(character), false) => self.insert(character.encode_utf8(&mut [0; 4])),
            (KeyCode::Esc, _) | (KeyCode::Char('c'), _) => self.stop_editing(),
            (KeyCode::Char('z'), _) => self.edit(|mode, draft| {
                draft.undo();
                mode.resume(draft);
            }),
            (KeyCode::Char('y'), _) => self.edit(|mode, draft| {
                draft.redo();
                mode.resume(draft);
            }),
            (KeyCode::Char('s'), _) => self.act(Action::Write),
            (KeyCode::Char('f'), _) => {
                self.editing.found.clone().into_iter().for_each(|code| self.insert(&code))
            }
            // These are the codes of a line feed and of a backspace.
            (KeyCode::Char('j'), _) => self.edit_key(KeyCode::Enter.into(), None),
            (KeyCode::Char('h'), _) => self.edit_key(KeyCode::Backspace.into(), None),
            (KeyCode::F(_) | KeyCode::Char('l'), _) => action.into_iter().for_each(|action| self.act(action)),
            _ => self.edit(|mode, draft| mode.key(key, draft)),
        }
    }

    pub(super) fn insert(&mut self, text: &str) {
        let text = unix_lines(text);
        self.edit(|mode, draft| mode.insert(&draft.document.typed(&text), draft));
        if let Err(problem) = self.draft().document.check_encoding(&text) {
            self.mention(&problem.demoted());
        }
    }

    pub(super) fn move_caret(&mut self, caret: Caret) {
        self.edit(|mode, draft| {
            draft.caret = caret;
            mode.resume(draft);
        });
    }

    pub(super) fn edit(&mut self, edit: impl FnOnce(&mut dyn Mode, &mut Draft)) {
        let (Some(mode), Some(draft)) = (&mut self.ui.mode, &mut self.editing.draft) else { return };
        edit(&mut **mode, draft);
        let is_slow = self.editing.is_slow.unwrap_or(draft.text().len() > SMALL);
        self.editing.load_at = (is_slow && draft.is_untried()).then(|| self.clock + PAUSE);
    }

    /// Gives the run the text, if that has changed and loads. Says how long it is until that is due, if it is not yet.
    pub(super) fn follow_text(&mut self) -> Option<Duration> {
        self.editing.draft.as_ref().filter(|draft| draft.is_untried())?;
        let wait = self
            .editing
            .load_at
            .and_then(|at| at.checked_duration_since(self.clock))
            .filter(|wait| !wait.is_zero());
        if wait.is_none() {
            self.load_draft(self.core.session().program.origin().clone());
        }
        wait
    }

    /// Whatever was running is of an older text, so it ends.
    pub(super) fn load_draft(&mut self, origin: Origin) {
        let Some(draft) = &mut self.editing.draft else { return };
        let start = Instant::now();
        let loaded = draft.load(&self.core.session().program, origin);
        self.editing.is_slow = Some(start.elapsed() > QUICK_LOAD);
        let Some((program, diff)) = loaded else { return };
        self.player.pause();
        self.drop_waiting_tasks();
        self.set_waiting_for_input(false);
        self.console = Default::default();
        self.is_stale = false;
        self.core.begin(Request::Reload(program, diff));
        self.ui.follow_run(self.core.session());
        self.restart_cases();
    }

    /// Starts the draft over from the file, which has changed, with the caret as near as can be.
    pub(super) fn replace_draft(&mut self, bytes: &[u8]) {
        let Some(old) = self.editing.draft.take().filter(|_| self.is_editing()) else {
            return self.editing.left_at = None;
        };
        let draft = self.editing.draft.insert(Draft::new(bytes, &self.core.session().program));
        draft.version += old.version + 1;
        draft.caret = if let Caret::Offset(at) = old.caret {
            Caret::Offset(draft.text().floor_char_boundary(at))
        } else {
            old.caret
        };
        self.edit(|mode, draft| mode.resume(draft));
    }
}
