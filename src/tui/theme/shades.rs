//! The colours that pictures derive from the colours of roles.

use anstyle::{Ansi256Color, RgbColor};
use ratatui::style::{Color, Modifier, Style};

use super::{ColorDepth, Role, TILES, Theme};

/// The background that is assumed if the theme uses the terminal's own. It is nearly black.
const ASSUMED_BACKGROUND: [f64; 3] = [16.0; 3];
/// Black is easier to read than white on a background whose luma, from 0 to 255, is above this.
const BRIGHT_LUMA: f64 = 115.0;

/// Returns the red, green and blue of `color`, from 0 to 255. Returns `None` for the terminal's default colour.
///
/// The terminal's own sixteen colours are unknown, so they are taken to be those of the Windows console.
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
        _ => NAMED.iter().position(|&named| named == color)? as u8,
    };
    let RgbColor(red, green, blue) =
        anstyle_lossy::xterm_to_rgb(Ansi256Color(index), anstyle_lossy::palette::WIN10_CONSOLE);
    Some([red, green, blue].map(f64::from))
}

impl Theme {
    /// Returns the foreground colour of `role`, if it has one other than the terminal's default.
    pub(crate) fn color(&self, role: Role) -> Option<Color> {
        self.style(role).fg.filter(|&color| color != Color::Reset)
    }

    /// Returns the colour in which `role` is written: its own, or else that of plain text.
    pub(crate) fn ink(&self, role: Role) -> Option<Color> {
        self.color(role).or(self.color(Role::Text))
    }

    /// Returns whether shaded 3D shapes can be drawn. They need block characters, and shades of the tiles' colours.
    pub(crate) fn can_draw_solids(&self) -> bool {
        let has_shades =
            |tile: Role| self.style(tile).bg.is_some_and(|color| self.shade(color, 1.0).is_some());
        !self.is_ascii && TILES.into_iter().all(has_shades)
    }

    /// Mixes `color` with the background. A `strength` of 0 gives the background, and 1 gives `color`.
    ///
    /// Returns `None` if the terminal has only sixteen colours, or if `color` is the terminal's default.
    pub(crate) fn shade(&self, color: Color, strength: f64) -> Option<Color> {
        if self.depth == ColorDepth::Sixteen {
            return None;
        }
        let foreground = rgb(color)?;
        let background = self.style(Role::Text).bg.and_then(rgb).unwrap_or(ASSUMED_BACKGROUND);
        let mix =
            |channel: usize| background[channel] + (foreground[channel] - background[channel]) * strength;
        Some(self.depth.nearest(Color::Rgb(mix(0) as u8, mix(1) as u8, mix(2) as u8)))
    }

    /// Returns a [`Theme::shade`] of the colour of `role`, to fill a part of a picture with. An ASCII theme has none.
    pub(crate) fn tint(&self, role: Role, strength: f64) -> Option<Color> {
        if self.is_ascii {
            return None;
        }
        self.shade(self.color(role)?, strength)
    }

    /// Returns a style of bold black or white text on `background`, whichever is easier to read.
    ///
    /// If `background` is the terminal's default colour, the style is reversed video.
    pub(crate) fn readable_on(&self, background: Color) -> Style {
        let bold = Style::reset().add_modifier(Modifier::BOLD);
        let Some([red, green, blue]) = rgb(background) else { return bold.add_modifier(Modifier::REVERSED) };
        let luma = 0.3 * red + 0.59 * green + 0.11 * blue;
        let foreground = if luma > BRIGHT_LUMA { Color::Rgb(0, 0, 0) } else { Color::Rgb(255, 255, 255) };
        bold.fg(self.depth.nearest(foreground)).bg(background)
    }
}
