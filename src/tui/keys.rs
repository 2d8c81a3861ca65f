//! What keys do. The help, the key bar and the reference page all come from the table here.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::debugger::Request;
use crate::machine::Direction::{Backward, Forward};
use crate::source::{Diagnostic, shorten, visible_char};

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
    Heat,
    NextTheme,
    Cancel,
    Suspend,
    Edit,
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
    bind("exec", &["x"], Ask("exec "), "try instructions"),
    bind("undo", &["u"], Send(|| Request::Undo), "undo a change"),
    bind("command", &[":"], Ask(""), "type a command"),
    bind("left", &["left", "h"], Action::Move(-1, 0), "cursor or view left"),
    bind("down", &["down", "j"], Action::Move(0, 1), "cursor or view down"),
    bind("up", &["up", "k"], Action::Move(0, -1), "cursor or view up"),
    bind("right", &["right", "l"], Action::Move(1, 0), "cursor or view right"),
    bind("page-up", &["pageup"], Action::Page(-1), "a page up"),
    bind("page-down", &["pagedown"], Action::Page(1), "a page down"),
    bind("focus", &["tab"], Action::Focus(1), "focus the next pane"),
    bind("focus-back", &["backtab"], Action::Focus(-1), "the previous pane"),
    bind("zoom", &["z"], Action::Zoom, "zoom the pane"),
    bind("heat", &["m"], Action::Heat, "Klein's heat map"),
    bind("edit", &["e"], Action::Edit, "edit the program"),
    bind("theme", &["T"], Action::NextTheme, "next theme"),
    bind("suspend", &["ctrl-z"], Action::Suspend, "suspend"),
    bind("help", &["?", "f1"], Action::Help, "help"),
    bind("quit", &["q", "shift-f5"], Action::Quit, "quit"),
];

/// The rows that a page key moves by.
pub(crate) const PAGE: isize = 10;

pub(crate) const MOUSE: [(&str, &str); 4] = [
    ("instruction", "click for the cursor; click again, or in the margin, for a breakpoint"),
    ("output", "click a character to go to the step that printed it"),
    ("timeline", "click or drag to travel"),
    ("wheel", "scroll the pane under it; with shift, sideways"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

const NAMED: [(&str, KeyCode); 16] = [
    ("space", KeyCode::Char(' ')),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("backtab", KeyCode::BackTab),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("insert", KeyCode::Insert),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
];

const PREFIXES: [(&str, KeyModifiers); 3] =
    [("ctrl-", KeyModifiers::CONTROL), ("alt-", KeyModifiers::ALT), ("shift-", KeyModifiers::SHIFT)];

impl Key {
    /// Terminals disagree on whether a capital comes with shift, so shift is folded into the key.
    fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let (is_shifted, unshifted) =
            (modifiers.contains(KeyModifiers::SHIFT), modifiers - KeyModifiers::SHIFT);
        match code {
            KeyCode::Char(letter) if is_shifted => {
                Self { code: KeyCode::Char(letter.to_ascii_uppercase()), modifiers: unshifted }
            }
            KeyCode::Tab | KeyCode::BackTab if is_shifted => {
                Self { code: KeyCode::BackTab, modifiers: unshifted }
            }
            _ => Self { code, modifiers },
        }
    }
}

impl FromStr for Key {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let (mut rest, mut modifiers) = (text, KeyModifiers::NONE);
        let starts = |rest: &str, prefix: &str| {
            rest.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        };
        while let Some((prefix, modifier)) = PREFIXES.into_iter().find(|(prefix, _)| starts(rest, prefix)) {
            (rest, modifiers) = (&rest[prefix.len()..], modifiers | modifier);
        }
        let character =
            rest.parse().ok().filter(|character: &char| !character.is_control()).map(KeyCode::Char);
        let named = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(rest)).map(|(_, code)| *code);
        let function = rest
            .strip_prefix(['f', 'F'])
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=24).contains(number));
        character.or(named).or(function.map(KeyCode::F)).map(|code| Self::new(code, modifiers)).ok_or_else(
            || {
                Diagnostic::error(format!("`{}` is not a key", shorten(text, 30)))
                    .help("write a character, or a name such as space, f5, pageup or ctrl-n")
            },
        )
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut held = PREFIXES.iter().filter(|(_, modifier)| self.modifiers.contains(*modifier));
        held.try_for_each(|(prefix, _)| f.write_str(prefix))?;
        match (NAMED.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => f.write_str(name),
            (_, KeyCode::Char(character)) => visible_char(character).fmt(f),
            (_, other) => other.fmt(f),
        }
    }
}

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
        let key = Key::new(event.code, event.modifiers);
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
