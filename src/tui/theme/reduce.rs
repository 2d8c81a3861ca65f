//! Making do on terminals with fewer colours or characters.

use anstyle::RgbColor;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::{TILES, Theme};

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

/// The ASCII character that runs most like these braille dots.
fn line_like(dots: u8) -> char {
    const PLACES: [[i32; 2]; 8] = [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [1, 2], [0, 3], [1, 3]];
    let raised = || (0..8).filter(|bit| dots >> bit & 1 == 1).map(|bit| PLACES[bit]);
    let count = raised().count() as i32;
    let sum = |term: fn([i32; 2]) -> i32| raised().map(term).sum::<i32>();
    let (xs, ys) = (sum(|[x, _]| x), sum(|[_, y]| y));
    let (slope, spread) = (count * sum(|[x, y]| x * y) - xs * ys, count * sum(|[_, y]| y * y) - ys * ys);
    match (count, slope.signum()) {
        (0, _) => ' ',
        (1, _) => '.',
        (_, 1) => '\\',
        (_, -1) => '/',
        _ if spread > count * count / 2 => '|',
        _ => '-',
    }
}

impl Theme {
    pub(super) fn reduce(&mut self, depth: ColorDepth) {
        self.depth = depth;
        let grounds = TILES.map(|role| self.style(role).bg);
        self.styles = self.styles.map(|style| depth.reduce(style));
        if depth == ColorDepth::Sixteen && grounds != TILES.map(|role| self.style(role).bg) {
            // Sixteen colours have no orange, so the nearest ones would give two faces the same.
            for (role, ground) in TILES.into_iter().zip([7, 2, 9, 6, 12, 3]) {
                self.styles[role as usize].bg = Some(Color::Indexed(ground));
            }
        }
    }
    /// For an ASCII theme, replaces whatever else has been drawn: punctuation, plots and the program's own text.
    pub(crate) fn finish(&self, buffer: &mut Buffer) {
        if !self.is_ascii {
            return;
        }
        for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
            cell.set_char(match cell.symbol().chars().next().unwrap_or_default() {
                '→' | '▸' | '▶' | '›' | '»' => '>',
                '←' | '≤' | '◂' | '◀' | '‹' | '«' => '<',
                '↑' | '▴' | '▲' => '^',
                '↓' | '▾' | '▼' => 'v',
                dots @ '\u{2800}'..='\u{28ff}' => line_like(dots as u8),
                '·' | '…' | '░' | '▒' => '.',
                '–' | '─' | '−' | '╌' | '┄' => '-',
                '━' => '=',
                '│' | '┃' | '▕' => '|',
                '┊' | '╎' => ':',
                '┌' | '┐' | '└' | '┘' | '╭' | '╮' | '╰' | '╯' | '┼' | '╋' | '┠' | '┨' | '┷' | '┯' | '├'
                | '┤' => '+',
                '█' | '▓' | '▀' | '▄' => '#',
                '◥' | '◣' | '↗' | '↙' => '/',
                '◤' | '◢' | '↖' | '↘' => '\\',
                '°' | '•' | '●' | '○' => 'o',
                '↻' => ')',
                '↺' => '(',
                '↵' => '$',
                '↔' => '-',
                '×' => 'x',
                '±' | '≈' => '~',
                _ => '?',
            });
        }
    }
}
