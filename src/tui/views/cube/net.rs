//! The net, which is the unfolded cube: where its faces and tiles are, and the labels of the faces.
//!
//! Each face has nine tiles. The outer eight are its *ring*, and show one bit each. The centre shows its data cell.

use crate::debugger::Operand;
use crate::lang::cube::{Cell, Cube, Face, Twist};
use crate::machine::{Effects, character_of};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

/// A tile's column and row on its face, each from -1 to 1. The centre is `(0, 0)`.
pub(super) type TilePlace = (i8, i8);

/// The size of one tile in terminal cells, from which the whole layout of the net follows.
#[derive(Clone, Copy)]
pub(super) struct TileSize {
    pub width: usize,
    pub height: usize,
}

impl TileSize {
    pub(super) const SMALLEST: Self = Self { width: 3, height: 1 };
    /// All but the smallest are square, since a cell is twice as tall as it is wide.
    pub(super) const LARGEST_FIRST: [Self; 4] = [
        Self { width: 8, height: 4 },
        Self { width: 6, height: 3 },
        Self { width: 4, height: 2 },
        Self::SMALLEST,
    ];

    /// Whether a tile has room for an arrow and for the place value of its bit.
    pub(super) fn is_large(self) -> bool {
        self.height > 1
    }

    /// Returns the columns and the rows from one face to the next: three tiles, and a gap or a row of labels.
    fn face_pitch(self) -> [usize; 2] {
        [3 * self.width + 1, 3 * self.height + 1]
    }

    /// Returns the width and the height of the net, which is four faces wide and three high.
    pub(super) fn net_size(self) -> [usize; 2] {
        let [across, down] = self.face_pitch();
        [4 * across - 1, 3 * down - 1]
    }

    /// Returns the x and the y in the net at which the free area to the right of face D starts.
    pub(super) fn free_corner(self) -> [usize; 2] {
        let [across, down] = self.face_pitch();
        // A small net has few rows, so the area also takes the blank row above D.
        let top = if self.is_large() { 2 * down } else { 2 * down - 1 };
        [2 * across, top]
    }

    /// Returns the x and the y in the net of the top left corner of `face`.
    fn face_start(self, face: Face) -> [usize; 2] {
        let [column, row] = match face {
            Face::U => [1, 0],
            Face::L => [0, 1],
            Face::F => [1, 1],
            Face::R => [2, 1],
            Face::B => [3, 1],
            Face::D => [1, 2],
        };
        let [across, down] = self.face_pitch();
        [column * across, row * down]
    }

    /// Returns the x and the y in the net of the top left corner of a tile.
    pub(super) fn tile_start(self, face: Face, (column, row): TilePlace) -> [usize; 2] {
        let [x, y] = self.face_start(face);
        [x + (column + 1) as usize * self.width, y + (row + 1) as usize * self.height]
    }
}

/// One cube, with all that is needed to draw its net.
pub(super) struct Net<'a> {
    pub cube: &'a Cube,
    pub depth: i64,
    /// The changes to mark.
    pub effects: &'a Effects,
    /// The twist that the last step applied to this cube.
    pub twist: Option<Twist>,
    pub tile: TileSize,
    /// Where the net starts on the pane. It is negative when a small pane is scrolled.
    pub origin: [isize; 2],
}

impl Net<'_> {
    pub(super) fn draw(&self, context: &mut PaneContext<'_>) {
        for face in Face::ALL {
            self.draw_label(context, face);
            self.draw_stickers(context, face);
            self.draw_center(context, face);
            if let Some(twist) = self.twist
                && self.tile.is_large()
            {
                self.draw_arrows(context, face, twist);
            }
        }
    }

    /// Converts a point of the net to a point of the pane. Returns `None` if it is scrolled out at the top or the left.
    pub(super) fn locate(&self, [x, y]: [usize; 2]) -> Option<[usize; 2]> {
        let [left, top] = self.origin;
        Some([x.checked_add_signed(left)?, y.checked_add_signed(top)?])
    }

    pub(super) fn has_changed(&self, cell: Cell) -> bool {
        self.effects.replaced(cell.slot(self.depth)).is_some()
    }

    /// Returns the value of `cell`, in the form that the `why` command takes.
    pub(super) fn operand(&self, cell: Cell) -> Operand {
        Operand::whole(cell.slot(self.depth), cell.value(self.cube))
    }

    /// Draws the name of `face`, the direction in which it has just turned, its ring as a number, and its purpose.
    ///
    /// The labels of U and D stand to the left of their faces. The other labels stand above their faces.
    fn draw_label(&self, context: &mut PaneContext<'_>, face: Face) {
        let theme = context.theme;
        let is_clockwise = self.twist.and_then(|twist| twist.turns_clockwise(face));
        let turn = match is_clockwise {
            Some(true) => "↻ ",
            Some(false) => "↺ ",
            None => "",
        };
        let mut label = theme.line(&[(face.name(), Role::Strong), (" ", Role::Text), (turn, Role::Changed)]);
        label.extend(theme.marked(self.cube.ring(face), Role::Text, self.has_changed(Cell::Ring(face))));
        let purpose = self.purpose(face);
        let purpose_role = Role::Muted.unless_changed(self.has_changed(Cell::Data(face)));

        let [left, top] = self.tile.face_start(face);
        let face_width = 3 * self.tile.width;
        let (label_start, purpose_start) = if matches!(face, Face::U | Face::D) {
            let y = top + (3 * self.tile.height - 1) / 2;
            ([left - label.width(), y], Some([left - 1 - purpose.chars().count(), y + 1]))
        } else {
            let has_room = label.width() + purpose.len() <= face_width;
            ([left, top - 1], has_room.then(|| [left + face_width - purpose.len(), top - 1]))
        };
        if let Some([x, y]) = self.locate(label_start) {
            context.put_line(x, y, &label);
            context.offer_value(x..x + label.width(), y, Some(self.operand(Cell::Ring(face))));
        }
        if let Some([x, y]) = purpose_start.and_then(|start| self.locate(start)) {
            context.put(x, y, &purpose, purpose_role);
        }
    }

    /// Returns what the data cell of `face` is for. For the input (U) and the output (D), the cell's character follows.
    fn purpose(&self, face: Face) -> String {
        let character = character_of(&self.cube.data(face).into());
        match (face, character) {
            (Face::F, _) => String::new(),
            (Face::U | Face::D, Some(character)) if self.tile.is_large() => {
                format!("{} {character}", face.role())
            }
            (Face::U, Some(character)) => format!("in {character}"),
            (Face::D, Some(character)) => format!("out {character}"),
            _ => face.role().into(),
        }
    }
}
