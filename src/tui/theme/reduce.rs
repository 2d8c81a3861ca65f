//! Reduces a theme's colours to those that the terminal has.

use anstyle::RgbColor;
use ratatui::style::{Color, Style};

use super::{ColorDepth, TILES, Theme};

impl ColorDepth {
    /// Returns `style` with each colour replaced by the nearest one of this depth.
    pub(super) fn reduce(self, style: Style) -> Style {
        let fg = style.fg.map(|color| self.nearest(color));
        let bg = style.bg.map(|color| self.nearest(color));
        Style { fg, bg, ..style }
    }

    /// Returns the colour of this depth that is nearest to `color`.
    pub(super) fn nearest(self, color: Color) -> Color {
        match (color, self) {
            (Color::Rgb(red, green, blue), Self::Indexed | Self::None) => {
                Color::Indexed(anstyle_lossy::rgb_to_xterm(RgbColor(red, green, blue)).0)
            }
            (Color::Rgb(red, green, blue), Self::Sixteen) => {
                nearest_of_sixteen(RgbColor(red, green, blue).into())
            }
            (Color::Indexed(index), Self::Sixteen) => nearest_of_sixteen(anstyle::Ansi256Color(index).into()),
            _ => color,
        }
    }
}

fn nearest_of_sixteen(color: anstyle::Color) -> Color {
    let nearest = anstyle_lossy::color_to_ansi(color, anstyle_lossy::palette::VGA);
    Color::Indexed(anstyle::Ansi256Color::from_ansi(nearest).0)
}

/// The backgrounds of [`TILES`] among sixteen colours: white, green, bright red, cyan, bright blue and yellow.
///
/// The nearest colours will not do. Sixteen colours have no orange, so two faces would look the same.
const SIXTEEN_COLOR_TILES: [u8; 6] = [7, 2, 9, 6, 12, 3];

impl Theme {
    /// Replaces each of the theme's colours with one that a terminal of `depth` has.
    pub(super) fn reduce(&mut self, depth: ColorDepth) {
        self.depth = depth;
        let original_tiles = self.tile_backgrounds();
        self.styles = self.styles.map(|style| depth.reduce(style));
        if depth == ColorDepth::Sixteen && self.tile_backgrounds() != original_tiles {
            for (role, index) in TILES.into_iter().zip(SIXTEEN_COLOR_TILES) {
                self.styles[role as usize].bg = Some(Color::Indexed(index));
            }
        }
    }

    fn tile_backgrounds(&self) -> [Option<Color>; 6] {
        TILES.map(|role| self.style(role).bg)
    }
}
