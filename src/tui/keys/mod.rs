//! What keys do. The help, the key bar and the reference page all come from the table here.

mod key;

use crossterm::event::KeyEvent;
pub(crate) use key::Key;

use crate::debugger::{Request, Session};
use crate::lang::Program;
use crate::machine::Direction::{Backward, Forward};
use crate::tui::views::LanguageView;

#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// Sends a request to the core.
    Send(fn() -> Request),
    /// Opens the prompt with this typed.
    Ask(&'static str),
    ToggleBreakpoint,
    ConditionalBreakpoint,
    RunToCursor,
    Play,
    Speed(i8),
    /// Moves the cursor or scrolls, by columns and rows.
    Move(i8, i8),
    Page(i8),
    Focus(i8),
    Zoom,
    Why,
    Heat,
    NextTheme,
    Cancel,
    Suspend,
    Repaint,
    Edit,
    Insert,
    InsertAlongPath,
    Write,
    Help,
    Quit,
}

pub(crate) struct Binding {
    /// Its key in `config.toml`.
    pub name: &'static str,
    pub action: Action,
    keys: &'static [&'static str],
    pub help: &'static str,
}

const fn bind(
    name: &'static str,
    keys: &'static [&'static str],
    action: Action,
    help: &'static str,
) -> Binding {
    Binding { name, action, keys, help }
}

use Action::{Ask, Send};

#[rustfmt::skip]
pub(crate) static BINDINGS: &[Binding] = &[
    bind("step", &["s", "f11"], Send(|| Request::Step(Forward, 1)), "step"),
    bind("back", &["S"], Send(|| Request::Step(Backward, 1)), "step back"),
    bind("next", &["n", "f10"], Send(|| Request::Next(Forward)), "step over"),
    bind("reverse-next", &["N"], Send(|| Request::Next(Backward)), "step back over"),
    bind("finish", &["f", "shift-f11"], Send(|| Request::Finish(Forward)), "step out"),
    bind("reverse-finish", &["F"], Send(|| Request::Finish(Backward)), "step back out"),
    bind("continue", &["c", "f5"], Send(|| Request::Resume(Forward)), "continue"),
    bind("reverse-continue", &["C"], Send(|| Request::Resume(Backward)), "continue backward"),
    bind("run-to-cursor", &["t"], Action::RunToCursor, "run to the cursor"),
    bind("goto", &["g"], Ask("goto "), "go to a step"),
    bind("restart", &["r", "ctrl-shift-f5"], Send(|| Request::Restart), "restart"),
    bind("play", &["space"], Action::Play, "play or pause"),
    bind("faster", &["+", "="], Action::Speed(1), "play faster"),
    bind("slower", &["-"], Action::Speed(-1), "play slower"),
    bind("cancel", &["esc", "ctrl-c"], Action::Cancel, "interrupt, close"),
    bind("break", &["b", "f9"], Action::ToggleBreakpoint, "toggle breakpoint"),
    bind("break-if", &["B"], Action::ConditionalBreakpoint, "break on condition"),
    bind("watch", &["w"], Ask("watch "), "watch a value"),
    bind("why", &["y"], Action::Why, "why this value"),
    bind("visits", &["v"], Send(|| Request::ListVisits(Vec::new())), "when stops hold"),
    bind("heat", &["m"], Action::Heat, "what ran how often"),
    bind("exec", &["x"], Ask("exec "), "try instructions"),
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
    bind("command", &[":"], Ask(""), "type a command"),
    bind("theme", &["T"], Action::NextTheme, "next theme"),
    bind("suspend", &["ctrl-z"], Action::Suspend, "suspend"),
    bind("repaint", &["ctrl-l"], Action::Repaint, "redraw the screen"),
    bind("help", &["?", "f1"], Action::Help, "help"),
    bind("quit", &["q", "shift-f5"], Action::Quit, "quit"),
];

/// The tasks that the help groups keys by, each with the first of its bindings.
pub(crate) const TASKS: [(&str, &str); 8] = [
    ("Move in time", "step"),
    ("Play", "play"),
    ("Stop somewhere", "break"),
    ("Ask", "why"),
    ("Try a change", "exec"),
    ("Edit", "insert"),
    ("Look around", "left"),
    ("Other", "command"),
];

/// Whether the binding with this name is of any use with a program.
pub(crate) fn suits(name: &str, program: &Program) -> bool {
    match name {
        "exec" => program.language().definition().can_exec,
        "insert-along-path" => LanguageView::of(program.language()).edit_along_path.is_some(),
        "edit" => program.path().is_ok(),
        _ => true,
    }
}

/// Whether it would do anything now.
pub(crate) fn works_now(name: &str, session: &Session) -> bool {
    match name {
        "back" | "reverse-next" | "reverse-finish" | "reverse-continue" => session.now.step > 0,
        "why" => session.now.step > 0 || !session.changes().is_empty(),
        "visits" => session.stops.iter().any(|(_, stop)| stop.is_enabled),
        "undo" => !session.changes().is_empty(),
        _ => suits(name, &session.program),
    }
}

/// The rows that a page key moves by.
pub(crate) const PAGE: isize = 10;

pub(crate) const MOUSE: [(&str, &str); 5] = [
    ("instruction", "click for the cursor; click again, or in the margin, for a breakpoint"),
    ("value", "click a value or a sticker to ask why"),
    ("output", "click a character to go to the step that printed it"),
    ("timeline", "click or drag to travel"),
    ("wheel", "scroll the pane under it; with shift, sideways"),
];

/// The keys of each of [`BINDINGS`].
#[derive(Clone, Debug)]
pub(crate) struct Keymap(Vec<Vec<Key>>);

impl Default for Keymap {
    fn default() -> Self {
        Self(
            BINDINGS
                .iter()
                .map(|binding| binding.keys.iter().filter_map(|key| key.parse().ok()).collect())
                .collect(),
        )
    }
}

impl Keymap {
    pub(crate) fn action(&self, event: KeyEvent) -> Option<Action> {
        let key = Key::from(event);
        self.0.iter().position(|keys| keys.contains(&key)).map(|index| BINDINGS[index].action)
    }

    /// Gives binding `index` exactly these keys, taking them from whatever had them.
    pub(super) fn rebind(&mut self, index: usize, keys: Vec<Key>) {
        self.0.iter_mut().for_each(|taken| taken.retain(|key| !keys.contains(key)));
        self.0[index] = keys;
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static Binding, &[Key])> {
        BINDINGS.iter().zip(self.0.iter().map(Vec::as_slice))
    }

    /// The first key of the binding with this name.
    pub(crate) fn key_of(&self, name: &str) -> Option<Key> {
        self.iter().find(|(binding, _)| binding.name == name)?.1.first().copied()
    }
}
