//! Editing the program in place: the editor's keys, and reloading the run as the text changes.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::App;
use crate::console::Console;
use crate::debugger::{AnchoredAddress, Request};
use crate::lang::Origin;
use crate::machine::{Address, Location};
use crate::source::unix_lines;
use crate::tui::component::RunView;
use crate::tui::draft::{Caret, Draft, LoadedDraft};
use crate::tui::editor::{Mode, Start};
use crate::tui::keys::{Action, Key, WordKey, typed_character};

/// A text that takes longer than this to load is slow. It is loaded only when the user pauses in typing.
const QUICK_LOAD: Duration = Duration::from_millis(8);
/// The time without a key that counts as a pause in typing.
const TYPING_PAUSE: Duration = Duration::from_millis(250);
/// Until a load has been timed, a text of more bytes than this is assumed to be slow.
const LARGE_TEXT_BYTES: usize = 1 << 16;

/// The part of the editor's state that lasts while the editor is closed.
#[derive(Default)]
pub(super) struct Editing {
    /// The text being edited. It is made when it is first needed.
    pub(super) draft: Option<Draft>,
    /// The code that a language's finder last found, which Ctrl-F inserts.
    pub(super) found_code: Option<String>,
    /// Where the user was when the editor last closed. If it opens at the same place, the caret stays where it was.
    closed_at: Option<RunPlace>,
    /// When a slow text is due to be loaded.
    load_at: Option<Instant>,
    /// How long the last load of the draft took.
    last_load_time: Option<Duration>,
}

/// Where the user is in the run and in the program.
#[derive(Clone, Copy, PartialEq, Eq)]
struct RunPlace {
    step: u64,
    cursor: Option<Address>,
}

impl Editing {
    fn has_untried_text(&self) -> bool {
        self.draft.as_ref().is_some_and(Draft::is_untried)
    }

    /// Returns the time from `now` until a slow text is due to be loaded, if one is waiting.
    pub(super) fn time_to_load(&self, now: Instant) -> Option<Duration> {
        let load_at = self.load_at?;
        (self.has_untried_text() && load_at > now).then(|| load_at - now)
    }
}

impl App {
    /// Returns whether the editor is open.
    pub(super) fn is_editing(&self) -> bool {
        self.ui.mode.is_some()
    }

    /// Returns whether the text has unsaved edits.
    pub(super) fn is_modified(&self) -> bool {
        self.editing.draft.as_ref().is_some_and(Draft::is_modified)
    }

    /// Returns the draft, after making it if there is none yet.
    pub(in crate::tui) fn draft(&mut self) -> &mut Draft {
        self.editing.draft.get_or_insert_with(|| self.file.new_draft(&self.core.session().program))
    }

    /// Returns the program's text, with any edits, for the clipboard.
    pub(in crate::tui) fn source_text(&mut self) -> String {
        self.draft().document.readable()
    }

    /// Opens the editor, for a new program that the user is about to write.
    pub(in crate::tui) fn start_new_program(&mut self) {
        self.start_editing(self.ui.language.edit);
    }

    /// Stops any run, and opens the editor in the mode that `start_mode` makes.
    pub(super) fn start_editing(&mut self, start_mode: Start) {
        if self.is_moving() {
            self.cancel();
        }
        let session = self.core.session();
        let cursor = self.ui.cursor_address();
        let has_moved = self.editing.closed_at != Some(self.run_place());
        let start_address = has_moved.then(|| cursor.unwrap_or(session.machine().address()));
        let draft = self.editing.draft.get_or_insert_with(|| self.file.new_draft(&session.program));
        let view = RunView::new(&self.core, cursor, self.clock);
        self.ui.mode = Some(start_mode(&view, start_address, draft));
        self.ui.focus = self.ui.language.main;
        self.ui.cursor = None;
        self.ui.values.selected = None;
    }

    /// Closes the editor. A caret on a cell of the grid becomes the cursor.
    fn stop_editing(&mut self) {
        self.ui.mode = None;
        self.editing.load_at = None;
        self.load_draft_if_due();
        if let Caret::Cell(address, _) = self.draft().caret {
            let map = self.core.session().machine().map();
            self.ui.cursor = AnchoredAddress::new(map, address)
                .filter(|cursor| map.resolve(Location::At(cursor.position)).is_ok());
        }
        self.editing.closed_at = Some(self.run_place());
    }

    fn run_place(&self) -> RunPlace {
        RunPlace { step: self.core.session().step(), cursor: self.ui.cursor_address() }
    }

    /// Handles `key` in the editor.
    ///
    /// `action` is what the key does outside the editor. Only the function keys and Ctrl-L still do that.
    pub(super) fn edit_key(&mut self, key: KeyEvent, action: Option<Action>) {
        if let Some(character) = typed_character(key) {
            self.insert(character.encode_utf8(&mut [0; 4]));
        } else if let Some(word_key) = WordKey::of(key) {
            self.edit(|mode, draft| mode.word_key(word_key, draft));
        } else if key.modifiers.contains(KeyModifiers::ALT) {
            // This may have been Esc and a quick key after it, so the user is told that the editor is still open.
            self.say(&format!("{} does nothing while editing: Esc by itself leaves", Key::from(key)));
        } else {
            self.edit_control_key(key, action);
        }
    }

    /// Handles a `key` in the editor that is either no character, or a character with Ctrl.
    fn edit_control_key(&mut self, key: KeyEvent, action: Option<Action>) {
        match key.code {
            KeyCode::Esc | KeyCode::Char('c') => self.stop_editing(),
            KeyCode::Char('z') => self.edit(|mode, draft| {
                draft.undo();
                mode.resume(draft);
            }),
            KeyCode::Char('y') => self.edit(|mode, draft| {
                draft.redo();
                mode.resume(draft);
            }),
            KeyCode::Char('s') => self.act(Action::Write),
            KeyCode::Char('f') => {
                if let Some(code) = self.editing.found_code.clone() {
                    self.insert(&code);
                }
            }
            // A terminal reports a line feed as Ctrl-J, and may report Backspace as Ctrl-H.
            KeyCode::Char('j') => self.edit_key(KeyCode::Enter.into(), None),
            KeyCode::Char('h') => self.edit_key(KeyCode::Backspace.into(), None),
            KeyCode::F(_) | KeyCode::Char('l') => {
                if let Some(action) = action {
                    self.act(action);
                }
            }
            _ => self.edit(|mode, draft| mode.key(key, draft)),
        }
    }

    /// Inserts `text` at the caret, and warns if the file's encoding cannot hold it.
    pub(super) fn insert(&mut self, text: &str) {
        let text = unix_lines(text);
        self.edit(|mode, draft| mode.insert(&draft.document.typed(&text), draft));
        if let Err(problem) = self.draft().document.check_encoding(&text) {
            self.mention(&problem.into_warning());
        }
    }

    pub(super) fn move_caret(&mut self, caret: Caret) {
        self.edit(|mode, draft| {
            draft.caret = caret;
            mode.resume(draft);
        });
    }

    /// Calls `change` if the editor is open, and then puts off the loading of a slow text until the next pause.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut dyn Mode, &mut Draft)) {
        let Some(mode) = &mut self.ui.mode else { return };
        let Some(draft) = &mut self.editing.draft else { return };
        change(mode.as_mut(), draft);
        let is_slow = match self.editing.last_load_time {
            Some(load_time) => load_time > QUICK_LOAD,
            None => draft.text().len() > LARGE_TEXT_BYTES,
        };
        self.editing.load_at = (is_slow && draft.is_untried()).then(|| self.clock + TYPING_PAUSE);
    }

    /// Loads the draft if its text has changed, unless it is waiting for a pause in the typing.
    pub(super) fn load_draft_if_due(&mut self) {
        if self.editing.has_untried_text() && self.editing.time_to_load(self.clock).is_none() {
            self.load_draft(self.program().origin().clone());
        }
    }

    /// Makes the draft the running program, under the name `origin`. If the draft does not load, the old program stays.
    pub(super) fn load_draft(&mut self, origin: Origin) {
        let Some(draft) = &mut self.editing.draft else { return };
        let start = Instant::now();
        let loaded = draft.load(&self.core.session().program, origin);
        self.editing.last_load_time = Some(start.elapsed());
        let Some(LoadedDraft { program, diff }) = loaded else { return };

        // Whatever was running belongs to the older text, so it ends.
        self.player.pause();
        self.drop_waiting_tasks();
        self.set_waiting_for_input(false);
        self.console = Console::default();

        self.file.mark_loaded();
        self.core.begin(Request::Reload(program, diff));
        self.ui.follow_run(self.core.session());
        self.restart_cases();
    }

    /// Makes the draft and the running program agree, after a command such as `reload` has replaced the program.
    ///
    /// Unsaved edits win over the new program. A draft without edits takes the new program's text.
    pub(super) fn reconcile_draft(&mut self) {
        let Some(draft) = &self.editing.draft else { return };
        let program = self.program().clone();
        let is_expected_to_differ = draft.is_untried() || draft.error().is_some() || self.file.is_broken();
        if is_expected_to_differ || draft.is_source_of(&program) {
            return;
        }
        if draft.is_modified() {
            self.load_draft(program.origin().clone());
        } else if draft.saved_bytes() != program.bytes() {
            self.replace_draft(program.bytes());
        }
    }

    /// Drops the draft, because the file now holds `bytes`. An open editor gets a new draft of them.
    pub(super) fn replace_draft(&mut self, bytes: &[u8]) {
        match self.editing.draft.take() {
            Some(old_draft) if self.is_editing() => {
                self.editing.draft = Some(old_draft.successor(bytes, self.program()));
                self.edit(|mode, draft| mode.resume(draft));
            }
            _ => self.editing.closed_at = None,
        }
    }
}
