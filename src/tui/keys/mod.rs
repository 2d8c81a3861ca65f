//! The key bindings. The help, the key bar and the reference page are all made from the table [`BINDINGS`].

mod key;
mod typing;

use Action::{OpenPrompt, Send};
use crossterm::event::KeyEvent;
pub(crate) use key::Key;
pub(crate) use typing::{WordKey, typed_character};

use crate::debugger::{Request, Session};
use crate::lang::Program;
use crate::machine::Direction::{Backward, Forward};

/// What a key does.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// Sends the request that this function makes to the core.
    Send(fn() -> Request),
    /// Opens the command prompt with this text already typed.
    OpenPrompt(&'static str),
    ToggleBreakpoint,
    ConditionalBreakpoint,
    RunToCursor,
    /// Starts or pauses play mode.
    Play,
    /// Raises the speed of play mode by this number of levels.
    Speed(i8),
    /// Moves the cursor or scrolls. The first number is columns to the right, and the second is rows down.
    Move(i8, i8),
    /// Moves down by this number of pages.
    Page(i8),
    /// Moves the focus forward by this number of panes.
    Focus(i8),
    Zoom,
    /// Asks where the selected value came from.
    Why,
    /// Switches the heat map on or off.
    Heat,
    NextTheme,
    Cancel,
    Suspend,
    Repaint,
    /// Opens the file in the user's own editor.
    Edit,
    /// Opens the built-in editor.
    Insert,
    /// Opens the built-in editor, with a caret that follows the pointer's path.
    InsertAlongPath,
    /// Saves the text.
    Write,
    Help,
    Quit,
}

/// An action that keys can be bound to.
pub(crate) struct Binding {
    /// The name of the binding in the `[keys]` table of `config.toml`.
    pub name: &'static str,
    pub action: Action,
    default_keys: &'static [&'static str],
    pub help: &'static str,
}

const fn bind(
    name: &'static str,
    default_keys: &'static [&'static str],
    action: Action,
    help: &'static str,
) -> Binding {
    Binding { name, action, default_keys, help }
}

/// Every binding, in the order of the help. Each row has a name, the default keys, an action and a line of help.
#[rustfmt::skip]
pub(crate) static BINDINGS: &[Binding] = &[
    bind("step", &["s", "f11"], Send(|| Request::Stride(Forward)), "step"),
    bind("back", &["S"], Send(|| Request::Stride(Backward)), "step back"),
    bind("next", &["n", "f10"], Send(|| Request::Next(Forward)), "step over"),
    bind("reverse-next", &["N"], Send(|| Request::Next(Backward)), "step back over"),
    bind("finish", &["f", "shift-f11"], Send(|| Request::Finish(Forward)), "step out"),
    bind("reverse-finish", &["F"], Send(|| Request::Finish(Backward)), "step back out"),
    bind("continue", &["c", "f5"], Send(|| Request::Resume(Forward)), "continue"),
    bind("reverse-continue", &["C"], Send(|| Request::Resume(Backward)), "continue backward"),
    bind("run-to-cursor", &["t"], Action::RunToCursor, "run to the cursor"),
    bind("goto", &["g"], OpenPrompt("goto "), "go to a step"),
    bind("restart", &["r", "ctrl-shift-f5"], Send(|| Request::Restart), "restart"),
    bind("play", &["space"], Action::Play, "play or pause"),
    bind("faster", &["+", "="], Action::Speed(1), "play faster"),
    bind("slower", &["-"], Action::Speed(-1), "play slower"),
    bind("cancel", &["esc", "ctrl-c"], Action::Cancel, "interrupt, close"),
    bind("break", &["b", "f9"], Action::ToggleBreakpoint, "toggle breakpoint"),
    bind("break-if", &["B"], Action::ConditionalBreakpoint, "break on condition"),
    bind("watch", &["w"], OpenPrompt("watch "), "watch a value"),
    bind("why", &["y"], Action::Why, "why this value"),
    bind("visits", &["v"], Send(|| Request::ListVisits(Vec::new())), "when stops hold"),
    bind("heat", &["m"], Action::Heat, "what ran how often"),
    bind("exec", &["x"], OpenPrompt("exec "), "try instructions"),
    bind("undo", &["u"], Send(|| Request::Undo), "undo a change"),
    bind("insert", &["i"], Action::Insert, "edit in place"),
    bind("insert-along-path", &["I"], Action::InsertAlongPath, "type along the path"),
    bind("write", &["ctrl-s"], Action::Write, "save the text"),
    bind("edit", &["e"], Action::Edit, "open your editor"),
    bind("left", &["left", "h"], Action::Move(-1, 0), "cursor or view left"),
    bind("down", &["down", "j"], Action::Move(0, 1), "cursor or view down"),
    bind("up", &["up", "k"], Action::Move(0, -1), "cursor or view up"),
    bind("right", &["right", "l"], Action::Move(1, 0), "cursor or view right"),
    bind("page-up", &["pageup"], Action::Page(-1), "a page up"),
    bind("page-down", &["pagedown"], Action::Page(1), "a page down"),
    bind("focus", &["tab"], Action::Focus(1), "focus the next pane"),
    bind("focus-back", &["backtab"], Action::Focus(-1), "the previous pane"),
    bind("zoom", &["z"], Action::Zoom, "zoom the pane"),
    bind("command", &[":"], OpenPrompt(""), "type a command"),
    bind("theme", &["T"], Action::NextTheme, "next theme"),
    bind("suspend", &["ctrl-z"], Action::Suspend, "suspend"),
    bind("repaint", &["ctrl-l"], Action::Repaint, "redraw the screen"),
    bind("help", &["?", "f1"], Action::Help, "help"),
    bind("quit", &["q", "shift-f5"], Action::Quit, "quit"),
];

/// The headings that the help groups [`BINDINGS`] under. Each comes with the name of the first binding in its group.
pub(crate) const HELP_GROUPS: [(&str, &str); 8] = [
    ("Move in time", "step"),
    ("Play", "play"),
    ("Stop somewhere", "break"),
    ("Ask", "why"),
    ("Try a change", "exec"),
    ("Edit", "insert"),
    ("Look around", "left"),
    ("Other", "command"),
];

/// Returns whether the binding called `name` is of any use with `program`.
pub(crate) fn is_useful_for(name: &str, program: &Program) -> bool {
    match name {
        "exec" => program.language().definition().can_exec,
        "insert-along-path" => program.language().definition().has_pointer_path,
        "edit" => program.path().is_ok(),
        _ => true,
    }
}

/// Returns whether the binding called `name` would do anything in the present state of `session`.
pub(crate) fn works_now(name: &str, session: &Session) -> bool {
    match name {
        "back" | "reverse-next" | "reverse-finish" | "reverse-continue" => session.step() > 0,
        "why" => session.step() > 0 || !session.changes().is_empty(),
        "visits" => session.stops.iter().any(|(_, stop)| stop.is_enabled),
        "undo" => !session.changes().is_empty(),
        _ => is_useful_for(name, &session.program),
    }
}

/// The number of rows that Page Up and Page Down move by.
pub(crate) const PAGE_ROWS: isize = 10;

/// The help for the editor: its keys, and what they do.
pub(crate) const EDITOR_KEYS: [(&str, &str); 5] = [
    ("alt-b alt-f", "a word back, a word forward"),
    ("ctrl-w alt-backspace", "delete the word before the cursor"),
    ("alt-d", "delete up to the next word"),
    ("ctrl-z ctrl-y", "undo, redo"),
    ("esc", "leave the editor"),
];

/// The help for the mouse: each thing that it acts on, and what it does there.
pub(crate) const MOUSE: [(&str, &str); 5] = [
    ("instruction", "click for the cursor; click again, or in the margin, for a breakpoint"),
    ("value", "click a value or a sticker to ask why"),
    ("output", "click a character to go to the step that printed it"),
    ("timeline", "click or drag to travel"),
    ("wheel", "scroll the pane under it; with shift, sideways"),
];

/// Maps keys to bindings, after any changes that the config has made.
#[derive(Clone, Debug)]
pub(crate) struct Keymap {
    /// The keys of each binding, in the order of [`BINDINGS`].
    keys_by_binding: Vec<Vec<Key>>,
}

impl Default for Keymap {
    fn default() -> Self {
        let default_keys =
            |binding: &Binding| binding.default_keys.iter().filter_map(|name| name.parse().ok()).collect();
        Self { keys_by_binding: BINDINGS.iter().map(default_keys).collect() }
    }
}

impl Keymap {
    /// Returns the action that the key of `event` is bound to.
    pub(crate) fn action(&self, event: KeyEvent) -> Option<Action> {
        let key = Key::from(event);
        let (binding, _) = self.iter().find(|(_, keys)| keys.contains(&key))?;
        Some(binding.action)
    }

    /// Gives the binding at `index` of [`BINDINGS`] exactly `new_keys`. Other bindings lose those keys.
    pub(super) fn rebind(&mut self, index: usize, new_keys: Vec<Key>) {
        for keys in &mut self.keys_by_binding {
            keys.retain(|key| !new_keys.contains(key));
        }
        self.keys_by_binding[index] = new_keys;
    }

    /// Returns each binding with its keys.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static Binding, &[Key])> {
        BINDINGS.iter().zip(self.keys_by_binding.iter().map(Vec::as_slice))
    }

    /// Returns the first key of the binding called `name`.
    pub(crate) fn key_of(&self, name: &str) -> Option<Key> {
        let (_, keys) = self.iter().find(|(binding, _)| binding.name == name)?;
        keys.first().copied()
    }
}
