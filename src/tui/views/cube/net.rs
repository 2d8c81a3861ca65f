//! The unfolded cube, as solid tiles.

use ratatui::style::{Modifier, Style};

use super::{Inspected, last_op, last_twist, rings};
use crate::debugger::Operand;
use crate::lang::cube::{Cell, Cube, Face, Hypercube, Op, RING, Twist};
use crate::machine::{Effects, character_of};
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::{Role, TILES};
use crate::tui::widgets::Scroll;

pub(super) const NET: &str = "Net";
/// The columns and rows of the net with tiles one row high.
pub(super) const SMALLEST: [usize; 2] = size_with([4, 1]);
/// The same with the smallest tiles that are square.
pub(super) const SQUARE: [usize; 2] = size_with([4, 2]);
/// The column and the row of each face in the net.
pub(super) const PLACES: [[usize; 2]; 6] = [[1, 0], [1, 1], [2, 1], [0, 1], [3, 1], [1, 2]];

const EDGE: char = '▕';

/// The strength of a centre's colour, which sets it apart from the bits around it.
const CENTER_SHADE: f64 = 0.3;

/// From one face to the next: three tiles, and a gap or a label.
pub(super) const fn face_pitch(tile: usize) -> usize {
    3 * tile + 1
}

const fn size_with([width, height]: [usize; 2]) -> [usize; 2] {
    [4 * face_pitch(width) - 1, 3 * face_pitch(height) - 1]
}

/// The largest tile with which the net fits, and which is not far from square.
fn tile_within([width, height]: [usize; 2]) -> [usize; 2] {
    let across = (width.saturating_sub(3) / 12).max(4);
    let down = (height.saturating_sub(2) / 9).min(across / 2).max(1);
    [across.min(2 * down + 2), down]
}

/// The rows that the net can use at this width.
pub(super) fn height_at(width: usize) -> usize {
    size_with(tile_within([width, usize::MAX]))[1]
}

pub(super) struct NetPane {
    pub inspected: Inspected,
    pub scroll: [Scroll; 2],
}

/// What is being shown, and at what size.
pub(super) struct Net<'a> {
    pub cube: &'a Cube,
    pub depth: i64,
    pub effects: &'a Effects,
    pub twist: Option<Twist>,
    pub tile: [usize; 2],
    /// Where the net starts on the pane, which is before it when a small pane is scrolled.
    origin: [isize; 2],
}

struct Tile<'a> {
    style: Style,
    lines: &'a [String],
    /// What stands after its number.
    mark: Option<char>,
    /// Its last column and an underline are the black edge between tiles. A dark one needs none.
    has_edges: bool,
}

impl Pane for NetPane {
    fn name(&self) -> &'static str {
        NET
    }

    fn is_padded(&self, width: usize) -> bool {
        width >= SMALLEST[0] + 2
    }

    fn is_open(&self, height: usize) -> bool {
        height == SQUARE[1] + 1
    }

    fn wheel(&mut self, by: Offset) {
        self.scroll.iter_mut().zip(by).for_each(|(scroll, by)| scroll.by(by));
    }

    fn follow_run(&mut self) {
        self.scroll = Default::default();
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let (view, theme) = (context.view, context.theme);
        let Some(hyper) = view.machine().downcast::<Hypercube>() else { return };
        let depth = self.inspected.depth(hyper);
        let (cube, effects) = (hyper.cube_at(depth), view.effects());
        let twist = last_twist(view, hyper, depth);
        let old_core = effects.replaced(Cell::Core.slot(depth));
        let core = format!("{}{}", old_core.map(|old| format!("{old} → ")).unwrap_or_default(), cube.core);
        context.note = theme.line(&[
            (if depth == hyper.depth() { "depth " } else { "looking at depth " }, Role::Text),
            (&depth.to_string(), Role::Strong),
        ]);
        if view.extents.range(Cell::Core.slot(0).field, 0) != [0.0; 2] {
            context.note.extend(
                theme.line(&[
                    (" · core ", Role::Text),
                    (&core, Role::Strong.unless_changed(old_core.is_some())),
                ]),
            );
            context.value_in_note = Some(Operand::whole(Cell::Core.slot(depth), cube.core));
        }

        context.title = "Cube, unfolded".into();
        let mut room = [context.width(), context.height()];
        if context.is_zoomed && room[1] >= SMALLEST[1] + rings::HEIGHT {
            room[1] -= rings::HEIGHT;
            rings::draw_table(context, room[1] + 1, hyper, depth, &Face::ALL);
        }
        let tile = tile_within(room);
        let size = size_with(tile);
        let origin = [0, 1].map(|axis| {
            let hidden = self.scroll[axis].window(size[axis], room[axis], 0).start;
            let spare = room[axis].saturating_sub(size[axis]);
            // An odd column goes to the left, since a tile's own edge is on its right.
            let before = if axis == 0 { spare.div_ceil(2) } else { spare / 2 };
            // The row for a label above U is not needed.
            before as isize - (hidden + axis) as isize
        });

        let net = Net { cube, depth, effects, twist, tile, origin };

        for face in Face::ALL {
            net.draw_label(context, face);
            net.draw_stickers(context, face);
            net.draw_center(context, face);
            net.twist.into_iter().for_each(|twist| net.draw_arrows(context, face, twist));
        }

        net.annotate(context, matches!(last_op(view), Some(Op::Execute(_))));
    }
}

impl Net<'_> {
    pub(super) fn flipped_bits(&self, face: Face) -> u8 {
        let old = self.effects.replaced(Cell::Ring(face).slot(self.depth)).and_then(|ring| ring.to::<u8>());
        old.map_or(0, |old| old ^ self.cube.ring(face))
    }

    pub(super) fn is_data_written(&self, face: Face) -> bool {
        self.effects.replaced(Cell::Data(face).slot(self.depth)).is_some()
    }

    /// The place on the pane of an offset within one face's part of the net.
    pub(super) fn locate(&self, place: [usize; 2], offset: [usize; 2]) -> Option<(usize, usize)> {
        let [x, y] = [0, 1].map(|axis| {
            (place[axis] * face_pitch(self.tile[axis]) + offset[axis]).checked_add_signed(self.origin[axis])
        });
        x.zip(y)
    }

    pub(super) fn put(
        &self,
        context: &mut PaneContext<'_>,
        place: [usize; 2],
        offset: [usize; 2],
        pieces: &[(&str, Role)],
    ) {
        if let Some((x, y)) = self.locate(place, offset) {
            context.line(x, y, pieces);
        }
    }

    /// Lets a part of a face be asked about.
    fn offer(
        &self,
        context: &mut PaneContext<'_>,
        face: Face,
        offset: [usize; 2],
        [width, height]: [usize; 2],
        value: Operand,
    ) {
        if let Some((x, y)) = self.locate(PLACES[face as usize], offset) {
            let area = context.rect(x, y, width, height);
            context.values.extend((!area.is_empty()).then_some((area, value)));
        }
    }

    fn ring(&self, face: Face) -> Operand {
        Operand::whole(Cell::Ring(face).slot(self.depth), self.cube.ring(face))
    }

    /// Where a tile starts within its face.
    fn corner(&self, (column, row): (i8, i8)) -> [usize; 2] {
        [(column + 1) as usize * self.tile[0], 1 + (row + 1) as usize * self.tile[1]]
    }

    /// The face's name, the value of its ring, and the way that it has just turned.
    fn draw_label(&self, context: &mut PaneContext<'_>, face: Face) {
        let (ring, flipped) = (self.cube.ring(face), self.flipped_bits(face));
        let value = format!(" ring={ring}");
        let mark: String = match self.twist.and_then(|twist| twist.turn_of(face)) {
            Some(true) => " ↻".into(),
            Some(false) => " ↺".into(),
            None if flipped != 0 => context.glyphs().changed[0].into(),
            None => " ".into(),
        };
        let pieces = [
            (face.name(), Role::Strong),
            (&value, Role::Text.unless_changed(flipped != 0)),
            (&mark, Role::Text.unless_changed(mark != " ")),
        ];
        let (width, [column, row]) = (context.theme.line(&pieces).width(), PLACES[face as usize]);
        let at = match face {
            Face::U | Face::D => self.locate([0, row], [3 * self.tile[0] - width, 1 + 3 * self.tile[1] / 2]),
            _ => self.locate([column, row], [0, 0]),
        };
        if let Some((x, y)) = at {
            context.line(x, y, &pieces);
            context.offer_value(x..x + width, y, Some(self.ring(face)));
        }
    }

    fn draw_stickers(&self, context: &mut PaneContext<'_>, face: Face) {
        let glyphs = context.glyphs();
        for (bit, at) in RING.into_iter().enumerate() {
            let sticker = face.sticker(bit);
            let home = self.cube.home(sticker) as usize;

            let (style, is_set) = (context.theme.full_style(TILES[home]), self.cube.is_set(sticker));
            let style = style.add_modifier(Modifier::BOLD);
            let (letter, pip) = (glyphs.faces[home], if is_set { glyphs.pip[0] } else { ' ' });
            let worth = if is_set { (1 << bit).to_string() } else { String::new() };
            let lines = [String::from_iter([letter, pip, ' ']), worth];
            self.draw_tile(
                context,
                face,
                at,
                &Tile { style, lines: &lines[..self.tile[1].min(2)], mark: None, has_edges: true },
            );
            self.offer(
                context,
                face,
                self.corner(at),
                self.tile,
                Operand { bits: 1 << bit, ..self.ring(face) },
            );
        }
    }

    pub(super) fn is_on_tile(&self, face: Face, at: (i8, i8), [x, y]: [usize; 2]) -> bool {
        let corner = self.locate(PLACES[face as usize], self.corner(at));
        corner.is_some_and(|(left, top)| {
            (left..left + self.tile[0]).contains(&x) && (top..top + self.tile[1]).contains(&y)
        })
    }

    /// The cell of a tile that has its pip.
    pub(super) fn middle(&self, face: Face, at: (i8, i8)) -> Option<[usize; 2]> {
        let ([x, y], [width, height]) = (self.corner(at), self.tile);
        self.locate(PLACES[face as usize], [x + (width - 3) / 2 + 1, y + height.saturating_sub(2) / 2])
            .map(Into::into)
    }

    fn draw_center(&self, context: &mut PaneContext<'_>, face: Face) {
        let (data, is_written) = (self.cube.data(face), self.is_data_written(face));
        let style = context.theme.full_style(TILES[face as usize]);
        let (color, strength) =
            if is_written { (context.theme.color(Role::Changed), 0.6) } else { (style.bg, CENTER_SHADE) };
        let dark = color.and_then(|color| context.theme.shade(color, strength));
        let (style, has_edges) = match dark {
            Some(dark) => (context.theme.readable_on(dark), false),
            None => (style.add_modifier(Modifier::BOLD), true),
        };
        let heading = (self.tile[1] > 1).then(|| face.name().into());
        let lines: Vec<_> = [heading, Some(data.to_string()), character_of(&data.into())]
            .into_iter()
            .flatten()
            .take(self.tile[1])
            .collect();
        let mark = is_written.then_some(context.glyphs().changed[0]);
        self.draw_tile(context, face, (0, 0), &Tile { style, lines: &lines, mark, has_edges });
        self.offer(
            context,
            face,
            self.corner((0, 0)),
            self.tile,
            Operand::whole(Cell::Data(face).slot(self.depth), data),
        );
    }

    fn draw_tile(&self, context: &mut PaneContext<'_>, face: Face, at: (i8, i8), tile: &Tile<'_>) {
        let (&Tile { style, lines, mark, has_edges }, [width, height]) = (tile, self.tile);
        let corner = self.corner(at);
        for y in 0..height {
            let line = y.checked_sub((height - lines.len()) / 2).and_then(|index| lines.get(index));
            let line = line.map_or("", String::as_str);
            let edge = mark.filter(|_| line.starts_with(char::is_numeric)).unwrap_or(if has_edges {
                EDGE
            } else {
                ' '
            });
            let text =
                format!("{:1$}{edge}", " ".repeat((width - line.chars().count()) / 2) + line, width - 1);
            let style =
                if has_edges && y + 1 == height { style.add_modifier(Modifier::UNDERLINED) } else { style };
            for (x, glyph) in text.chars().take(width).enumerate() {
                let at = self.locate(PLACES[face as usize], [corner[0] + x, corner[1] + y]);
                if let Some(cell) = at.and_then(|(x, y)| context.cell(x, y)) {
                    cell.set_char(glyph).set_style(style);
                }
            }
        }
    }
}
