//! The colours that pictures derive from those of roles.

use anstyle::{Ansi256Color, RgbColor};
use ratatui::style::{Color, Modifier, Style};

use super::{ColorDepth, Role, TILES, Theme};

/// The terminal's own sixteen colours are unknown, and are taken to be the usual ones.
fn rgb(color: Color) -> Option<[f64; 3]> {
    use Color::*;
    const NAMED: [Color; 16] = [
        Black,
        Red,
        Green,
        Yellow,
        Blue,
        Magenta,
        Cyan,
        Gray,
        DarkGray,
        LightRed,
        LightGreen,
        LightYellow,
        LightBlue,
        LightMagenta,
        LightCyan,
        White,
    ];
    let index = match color {
        Rgb(red, green, blue) => return Some([red, green, blue].map(f64::from)),
        Indexed(index) => index,
        named => NAMED.iter().position(|it| *it == named)? as u8,
    };
    let RgbColor(red, green, blue) =
        anstyle_lossy::xterm_to_rgb(Ansi256Color(index), anstyle_lossy::palette::WIN10_CONSOLE);
    Some([red, green, blue].map(f64::from))
}

impl Theme {
    pub(crate) fn color(&self, role: Role) -> Option<Color> {
        self.style(role).fg.filter(|&color| color != Color::Reset)
    }

    /// The colour in which a role is written: its own, or else the text's.
    pub(crate) fn ink(&self, role: Role) -> Option<Color> {
        self.color(role).or(self.color(Role::Text))
    }

    /// They need block characters, and shades of the tiles' colours.
    pub(crate) fn can_draw_solids(&self) -> bool {
        !self.is_ascii
            && TILES.iter().all(|&tile| self.style(tile).bg.and_then(|it| self.shade(it, 1.0)).is_some())
    }

    /// A mix of so much of `color` with the background, or with black where that is unknown. It needs 256 colours.
    pub(crate) fn shade(&self, color: Color, strength: f64) -> Option<Color> {
        let (ink, paper) = (rgb(color)?, self.style(Role::Text).bg.and_then(rgb).unwrap_or([16.0; 3]));
        let [red, green, blue] =
            [0, 1, 2].map(|part| (paper[part] + (ink[part] - paper[part]) * strength) as u8);
        let style = Style::new().fg(Color::Rgb(red, green, blue));
        self.depth.reduce(style).fg.filter(|_| self.depth != ColorDepth::Sixteen)
    }

    /// A [`Theme::shade`] of a role's colour, to fill a part of a picture with.
    pub(crate) fn tint(&self, role: Role, strength: f64) -> Option<Color> {
        self.shade(self.color(role)?, strength).filter(|_| !self.is_ascii)
    }

    /// Bold black or white on `ground`.
    pub(crate) fn readable_on(&self, ground: Color) -> Style {
        let bold = Style::reset().add_modifier(Modifier::BOLD);
        let Some([red, green, blue]) = rgb(ground) else { return bold.add_modifier(Modifier::REVERSED) };
        let is_bright = 0.3 * red + 0.59 * green + 0.11 * blue > 115.0;
        let ink = if is_bright { Color::Rgb(0, 0, 0) } else { Color::Rgb(255, 255, 255) };
        self.depth.reduce(bold.fg(ink)).bg(ground)
    }
}
