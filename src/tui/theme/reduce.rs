//! Making do on terminals with fewer colours or characters.

use anstyle::RgbColor;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::Theme;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ColorDepth {
    /// `NO_COLOR`: the default theme has no colour. A theme that is asked for by name still has.
    None,
    Sixteen,
    Indexed,
    #[default]
    True,
}

/// What the terminal can show.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Abilities {
    pub depth: ColorDepth,
    pub lacks_unicode: bool,
}

impl Abilities {
    pub(crate) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let locale =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(&variable).find(|it| !it.is_empty());
        // `C`, `POSIX` and no locale at all name no character set, and are usual in containers that show UTF-8.
        let charset = locale.as_deref().and_then(|locale| locale.split('@').next()?.split_once('.'));
        let lacks_unicode =
            charset.is_some_and(|(_, name)| !name.replace('-', "").eq_ignore_ascii_case("utf8"));
        Self { depth: ColorDepth::detect(variable), lacks_unicode }
    }
}

impl ColorDepth {
    pub(super) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let has = |name, part| variable(name).is_some_and(|value| value.contains(part));
        if variable("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            Self::None
        } else if has("COLORTERM", "truecolor")
            || has("COLORTERM", "24bit")
            || has("TERM", "direct")
            || has("WT_SESSION", "")
        {
            Self::True
        } else if has("TERM", "256") {
            Self::Indexed
        } else {
            Self::Sixteen
        }
    }

    pub(super) fn reduce(self, style: Style) -> Style {
        let reduce = |color| match (color, self) {
            (Color::Rgb(r, g, b), Self::Indexed | Self::None) => {
                Color::Indexed(anstyle_lossy::rgb_to_xterm(RgbColor(r, g, b)).0)
            }
            (Color::Rgb(r, g, b), Self::Sixteen) => nearest_of_sixteen(RgbColor(r, g, b).into()),
            (Color::Indexed(index), Self::Sixteen) => nearest_of_sixteen(anstyle::Ansi256Color(index).into()),
            (kept, _) => kept,
        };
        Style { fg: style.fg.map(reduce), bg: style.bg.map(reduce), ..style }
    }
}

fn nearest_of_sixteen(color: anstyle::Color) -> Color {
    let nearest = anstyle_lossy::color_to_ansi(color, anstyle_lossy::palette::VGA);
    Color::Indexed(anstyle::Ansi256Color::from_ansi(nearest).0)
}

impl Theme {
    /// For an ASCII theme, replaces whatever else has been drawn: punctuation, plots and the program's own text.
    pub(crate) fn finish(&self, buffer: &mut Buffer) {
        if !self.is_ascii {
            return;
        }
        for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
            cell.set_char(match cell.symbol().chars().next().unwrap_or_default() {
                '→' | '▸' | '›' => '>',
                '←' | '‹' => '<',
                '↑' | '▴' => '^',
                '↓' | '▾' => 'v',
                '·' | '…' | '⋮' | '\u{2800}'..='\u{28ff}' => '.',
                '–' | '─' | '−' => '-',
                '│' => '|',
                '┌' | '┐' | '└' | '┘' | '╭' | '╰' => '+',
                '█' | '▀' | '▄' => '#',
                '°' | '↺' | '●' => 'o',
                '␣' => '_',
                '±' | '≈' => '~',
                _ => '?',
            });
        }
    }
}
