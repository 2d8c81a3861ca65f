//! The tiles of the net. A set bit is a bright tile with a pip, and a clear bit the same colour at half strength.

use ratatui::style::{Modifier, Style};

use super::net::{Net, TilePlace, TileSize};
use crate::debugger::Operand;
use crate::lang::cube::{Cell, Face, RING};
use crate::tui::component::PaneContext;
use crate::tui::theme::{Role, TILES, Theme};

/// The right edge of a tile. The bottom edge is an underline.
const EDGE: char = '▕';
/// What a clear bit is filled with where its colour cannot be shaded.
const HALF_TONE: char = '░';
/// The strength of a clear bit's colour, where that of a set bit is 1.
const CLEAR_STRENGTH: f64 = 0.5;
/// A centre is much darker than the bits around it, unless its data has just changed.
const CENTER_STRENGTH: f64 = 0.12;
const CHANGED_CENTER_STRENGTH: f64 = 0.6;

/// How one tile looks.
struct Tile {
    style: Style,
    /// The character in the cells that `lines` leave free.
    filler: char,
    /// The text on the tile, which is centred.
    lines: Vec<String>,
    has_edges: bool,
}

impl Tile {
    /// Returns the characters of row `y` of the tile.
    fn row_glyphs(&self, size: TileSize, y: usize) -> Vec<char> {
        let mut glyphs = vec![self.filler; size.width];
        let first_line = (size.height - self.lines.len()) / 2;
        if let Some(line) = y.checked_sub(first_line).and_then(|index| self.lines.get(index)) {
            let start = (size.width - line.chars().count()) / 2;
            for (glyph, character) in glyphs[start..].iter_mut().zip(line.chars()) {
                *glyph = character;
            }
        }
        if self.has_edges {
            glyphs[size.width - 1] = EDGE;
        }
        glyphs
    }
}

impl Net<'_> {
    /// Draws the eight tiles of the ring of `face`.
    pub(super) fn draw_stickers(&self, context: &mut PaneContext<'_>, face: Face) {
        let glyphs = context.glyphs();
        for (bit, place) in RING.into_iter().enumerate() {
            let sticker = face.sticker(bit);
            let home = self.cube.home(sticker) as usize;
            // A theme without colours names the face that a sticker belongs to with a letter.
            let letter = glyphs.faces[home];
            let mut tile = if self.cube.is_set(sticker) {
                let style = context.theme.full_style(TILES[home]).add_modifier(Modifier::BOLD);
                let lines = vec![String::from_iter([letter, glyphs.pip[0], ' ']), (1 << bit).to_string()];
                Tile { style, filler: ' ', lines, has_edges: true }
            } else {
                clear_tile(context.theme, TILES[home], letter)
            };
            tile.lines.truncate(self.tile.height);
            let value = Operand { bits: 1 << bit, ..self.operand(Cell::Ring(face)) };
            self.draw_tile(context, face, place, &tile, value);
        }
    }

    /// Draws the centre of `face`, which shows its data cell.
    pub(super) fn draw_center(&self, context: &mut PaneContext<'_>, face: Face) {
        let theme = context.theme;
        let has_changed = self.has_changed(Cell::Data(face));
        let background = if has_changed {
            theme.color(Role::Changed).and_then(|color| theme.shade(color, CHANGED_CENTER_STRENGTH))
        } else {
            theme.style(TILES[face as usize]).bg.and_then(|color| theme.shade(color, CENTER_STRENGTH))
        };
        let mut style = match background {
            Some(background) => theme.readable_on(background),
            None => theme.full_style(Role::Strong.unless_changed(has_changed)),
        };
        let mut data = self.cube.data(face).to_string();
        if has_changed && data.len() < self.tile.width {
            data.push(theme.glyphs.changed[0]);
        } else if has_changed {
            style = style.add_modifier(Modifier::UNDERLINED);
        }
        let lines = if self.tile.is_large() { vec![face.name().into(), data] } else { vec![data] };
        let tile = Tile { style, filler: ' ', lines, has_edges: false };
        self.draw_tile(context, face, (0, 0), &tile, self.operand(Cell::Data(face)));
    }

    /// Draws `tile` at `place` on `face`. A click on it selects `value` for the `why` command.
    fn draw_tile(
        &self,
        context: &mut PaneContext<'_>,
        face: Face,
        place: TilePlace,
        tile: &Tile,
        value: Operand,
    ) {
        let [left, top] = self.tile.tile_start(face, place);
        let TileSize { width, height } = self.tile;
        for y in 0..height {
            let mut style = tile.style;
            if tile.has_edges && y + 1 == height {
                style = style.add_modifier(Modifier::UNDERLINED);
            }
            for (x, glyph) in tile.row_glyphs(self.tile, y).into_iter().enumerate() {
                if let Some(cell) = self.locate([left + x, top + y]).and_then(|[x, y]| context.cell(x, y)) {
                    cell.set_char(glyph).set_style(style);
                }
            }
        }
        if let Some([x, y]) = self.locate([left, top]) {
            let area = context.rect(x, y, width, height);
            if !area.is_empty() {
                context.values.push((area, value));
            }
        }
    }

    /// Whether a cell of the pane lies on the tile at `place`.
    pub(super) fn is_on_tile(&self, face: Face, place: TilePlace, [x, y]: [usize; 2]) -> bool {
        self.locate(self.tile.tile_start(face, place)).is_some_and(|[left, top]| {
            (left..left + self.tile.width).contains(&x) && (top..top + self.tile.height).contains(&y)
        })
    }

    /// Returns the cell of the pane in which the tile at `place` has its pip.
    pub(super) fn middle(&self, face: Face, place: TilePlace) -> Option<[usize; 2]> {
        let [left, top] = self.tile.tile_start(face, place);
        self.locate([left + (self.tile.width - 1) / 2, top + self.tile.height.saturating_sub(2) / 2])
    }
}

/// Returns the tile of a clear bit. `role` has the colour of the face that its sticker belongs to.
fn clear_tile(theme: &Theme, role: Role, letter: char) -> Tile {
    let Some(color) = theme.style(role).bg else {
        let lines = vec![String::from_iter([letter, ' ', ' '])];
        return Tile { style: theme.full_style(Role::Muted), filler: ' ', lines, has_edges: true };
    };
    if let Some(shade) = theme.shade(color, CLEAR_STRENGTH) {
        let style = theme.full_style(role).bg(shade);
        Tile { style, filler: ' ', lines: Vec::new(), has_edges: true }
    } else {
        let style = theme.full_style(Role::Text).fg(color);
        Tile { style, filler: HALF_TONE, lines: Vec::new(), has_edges: false }
    }
}
