//! Detects what the terminal can show, from the environment.
//!
//! Terminals are known by their names in `TERM`. Terminfo would not do: over ssh, newer terminals often have no entry.

use std::process::Command;

/// Terminals that always have 24-bit colour. They set `COLORTERM` too, but ssh and sudo may not pass it on.
const TRUE_COLOR_TERMINALS: [&str; 8] =
    ["alacritty", "contour", "foot", "ghostty", "iterm2", "kitty", "rio", "wezterm"];
/// The endings with which terminfo names a variant that has 24-bit colour, as in `xterm-direct`.
const TRUE_COLOR_VARIANTS: [&str; 3] = ["direct", "truecolor", "24bit"];
/// The endings with which terminfo names a variant that has no colour, as in `xterm-mono`.
const MONOCHROME_VARIANTS: [&str; 2] = ["m", "mono"];
/// The text consoles of Linux and the BSDs. Their fonts have only a few hundred glyphs.
const TEXT_CONSOLES: [&str; 3] = ["linux", "cons25", "wsvt25"];

/// How many colours the terminal has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ColorDepth {
    /// `NO_COLOR` is set or the terminal is monochrome, so the default theme has no colours. A theme that the user
    /// names still gets 256.
    None,
    Sixteen,
    /// The 256 colours of xterm.
    Indexed,
    /// Any 24-bit colour.
    #[default]
    True,
}

/// What the terminal can show.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Abilities {
    pub depth: ColorDepth,
    /// Whether the terminal's character set or its font lacks the glyphs of the default theme.
    pub lacks_unicode: bool,
}

impl Abilities {
    /// Detects the abilities from the environment. `variable` returns the value of an environment variable.
    pub(crate) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let locale =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(&variable).find(|value| !value.is_empty());
        let charset = locale.as_deref().and_then(charset_of);
        let has_other_charset =
            charset.is_some_and(|name| !name.replace('-', "").eq_ignore_ascii_case("utf8"));
        let has_small_font = TerminalName::new(variable("TERM")).is_text_console();
        Self { depth: ColorDepth::detect(variable), lacks_unicode: has_other_charset || has_small_font }
    }
}

impl ColorDepth {
    /// Detects the depth from the environment. `variable` returns the value of an environment variable.
    pub(crate) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let terminal = TerminalName::new(variable("TERM"));
        let announced = variable("COLORTERM").unwrap_or_default();
        let is_windows_terminal = variable("WT_SESSION").is_some();
        if variable("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            Self::None
        } else if announced.contains("truecolor") || announced.contains("24bit") {
            Self::True
        } else if terminal.is_monochrome() {
            Self::None
        } else if terminal.has_true_color() || is_windows_terminal {
            Self::True
        } else if terminal.has_256_colors() {
            Self::Indexed
        } else {
            Self::Sixteen
        }
    }
}

/// The value of `TERM` in lower case, such as `xterm-kitty`. It is empty if `TERM` is not set.
struct TerminalName(String);

impl TerminalName {
    fn new(value: Option<String>) -> Self {
        Self(value.unwrap_or_default().to_ascii_lowercase())
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.0.split(['-', '.'])
    }

    fn has_any_word(&self, words: &[&str]) -> bool {
        self.words().any(|word| words.contains(&word))
    }

    fn is_text_console(&self) -> bool {
        self.has_any_word(&TEXT_CONSOLES)
    }

    fn is_monochrome(&self) -> bool {
        // DEC's terminals are called `vt100`, `vt220` and so on.
        let model = self.words().next().and_then(|word| word.strip_prefix("vt"));
        let is_dec_terminal = model.is_some_and(|model| model.parse::<u16>().is_ok());
        (is_dec_terminal && !self.0.contains("color")) || self.has_any_word(&MONOCHROME_VARIANTS)
    }

    fn has_256_colors(&self) -> bool {
        self.0.contains("256")
    }

    fn has_true_color(&self) -> bool {
        // In a name such as `screen.xterm-kitty`, GNU Screen stands between us and the terminal.
        let is_behind_screen = self.0.starts_with("screen.");
        let is_true_color_variant = TRUE_COLOR_VARIANTS.iter().any(|variant| self.0.contains(variant));
        is_true_color_variant || (self.has_any_word(&TRUE_COLOR_TERMINALS) && !is_behind_screen)
    }
}

/// Returns the character set of a `locale` of the form `language.charset@modifier`, or `None` if it is unknown.
fn charset_of(locale: &str) -> Option<String> {
    let (name, modifier) = locale.split_once('@').unwrap_or((locale, ""));
    if let Some((_, charset)) = name.split_once('.') {
        Some(charset.into())
    } else if modifier == "euro" {
        Some("ISO-8859-15".into())
    } else if name == "C" || name == "POSIX" {
        // These are usual in containers whose terminal shows UTF-8.
        None
    } else {
        installed_charset(locale)
    }
}

/// Asks the system for the character set of `locale`. The name alone does not tell: with glibc, `de_DE` is Latin-1 and
/// `en_IN` is UTF-8.
fn installed_charset(locale: &str) -> Option<String> {
    /// What `locale charmap` prints for a locale that is not installed.
    const FALLBACK_ANSWERS: [&str; 4] = ["", "ANSI_X3.4-1968", "US-ASCII", "ASCII"];
    let output = Command::new("locale").arg("charmap").env("LC_ALL", locale).output().ok()?;
    let charset = std::str::from_utf8(&output.stdout).ok()?.trim();
    let is_known = output.status.success() && !FALLBACK_ANSWERS.contains(&charset);
    is_known.then(|| charset.into())
}

#[cfg(test)]
mod tests {
    use super::{Abilities, ColorDepth};

    /// Detects the abilities from `variables`, which has the form `A=1 B=2`.
    fn detect(variables: &str) -> Abilities {
        Abilities::detect(|name| {
            variables.split(' ').find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.into()))
        })
    }

    #[test]
    fn the_name_of_a_terminal_gives_its_colours() {
        for (names, depth) in [
            ("xterm-kitty alacritty foot foot-extra xterm-ghostty wezterm xterm-direct", ColorDepth::True),
            ("xterm-256color tmux-256color screen.xterm-256color vte-256color", ColorDepth::Indexed),
            ("xterm linux screen screen.xterm-kitty vte vt220-color unheard-of", ColorDepth::Sixteen),
            ("vt100 vt102 vt220 vt100-am xterm-mono linux-m", ColorDepth::None),
        ] {
            for name in names.split(' ') {
                assert_eq!(detect(&format!("TERM={name}")).depth, depth, "{name}");
            }
        }
    }

    #[test]
    fn no_color_and_colorterm_override_the_name() {
        assert_eq!(detect("TERM=xterm-kitty NO_COLOR=1").depth, ColorDepth::None);
        assert_eq!(detect("TERM=vt100 COLORTERM=truecolor").depth, ColorDepth::True);
    }

    #[test]
    fn a_euro_locale_and_a_text_console_lack_unicode() {
        for variables in
            ["LANG=de_DE@euro", "TERM=linux LANG=C.UTF-8", "TERM=linux-16color", "TERM=screen.linux"]
        {
            assert!(detect(variables).lacks_unicode, "{variables}");
        }
        for variables in ["LANG=de_DE.UTF-8@euro", "LC_CTYPE=UTF-8", "LANG=en_IN", "TERM=xterm LANG=C"] {
            assert!(!detect(variables).lacks_unicode, "{variables}");
        }
    }
}
