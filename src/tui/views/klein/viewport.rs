//! Which cells of the square are in view, and where on the pane each one is.

use std::ops::Range;

use super::axis::{Axis, fold};

use crate::lang::klein::{Heading, Klein, Pointer};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

/// The columns around the cells, with room for row numbers of three digits.
pub(super) const MARGINS: usize = 9;
/// The columns and rows of the map that a scrolled view has.
pub(super) const MAP: [usize; 2] = [8, 4];
const TALLEST_CELL: usize = 5;

pub(super) struct Viewport {
    pub columns: Axis,
    pub rows: Axis,
    /// The columns that the rows' numbers take.
    pub ruler: usize,
    /// The columns between those and the edge.
    pub gap: usize,
    /// Where the map is drawn, if there is one.
    pub map: Option<[usize; 2]>,
}

impl Viewport {
    /// Cells shrink first, then empty rows and columns fold, and only then does the view scroll. The cells in
    /// `wanted` stay unfolded if they can.
    pub(super) fn fit(
        context: &PaneContext<'_>,
        klein: &Klein,
        scroll: &mut [Scroll; 2],
        wanted: &[Pointer],
    ) -> Self {
        let (grid, pointer) = (klein.grid(), klein.pointer());
        let (side, last) = (grid.side() as usize, grid.side() - 1);
        let cursor =
            context.view.cursor.map(Pointer::cell_of).map(|(row, column)| (row.min(last), column.min(last)));
        let ruler = side.to_string().len();
        // Around the cells are the edge, the rulers and, outside those, a line for the way of a crossing.
        let room =
            [context.width().saturating_sub(ruler + 6).max(1), context.height().saturating_sub(5).max(1)];
        let widest = |axis: usize| (room[axis] - 1) / (side - 1).max(1);
        let down = widest(1).min(widest(0).div_ceil(2)).clamp(1, TALLEST_CELL);
        // Wide cells can spare some columns, to keep the rows' numbers off the edge.
        let roomy = room[0].saturating_sub(7) / (side - 1).max(1);
        let across = if roomy >= 4 { roomy } else { widest(0) }.clamp(1, (2 * down + 2).max(6));

        let mut places = |axis: usize, room: usize| {
            let index = |(row, column)| [column, row][axis];
            let followed = context.view.lit.selected.unwrap_or(pointer.address());
            let (present, cursor) = (index(Pointer::cell_of(followed)), cursor.map(index));
            let code: Box<dyn Iterator<Item = u32>> = match axis {
                0 => Box::new(0..grid.code_width()),
                _ => Box::new(grid.code_rows().iter().copied()),
            };
            let wanted: Vec<_> = wanted
                .iter()
                .map(|at| index((at.row, at.column)))
                .chain([present + 1, present.saturating_sub(1)])
                .collect();
            let needed = [present].into_iter().chain(cursor).chain(code);
            (side > room).then(|| fold(side as u32, room, needed, &wanted)).flatten().unwrap_or_else(|| {
                let window = scroll[axis].follow(side, room, present as usize, cursor.map(|at| at as usize));
                window.map(|index| index as u32..index as u32 + 1).collect()
            })
        };
        let rows = places(1, (room[1] - 1) / down + 1);
        let is_scrolled =
            rows.first().zip(rows.last()).is_some_and(|(first, last)| last.end - first.start < side as u32)
                || (side > room[0] && grid.code_width() as usize + 4 > room[0]);
        let map_width =
            if is_scrolled && room[0] >= 4 * MAP[0] && room[1] >= MAP[1] { MAP[0] + 1 } else { 0 };
        let across = across.min((room[0] - map_width - 1) / (side - 1).max(1)).max(1);
        let columns = places(0, (room[0] - map_width - 1) / across + 1);

        let axis = |places: Vec<Range<u32>>, pitch: usize, room: usize, before: usize, least_inset: usize| {
            let length = places.len().saturating_sub(1) * pitch + 1;
            let spare = room.saturating_sub(length);
            let inset = least_inset + (spare / 2).min((pitch / 2).saturating_sub(least_inset));
            let start = before + least_inset + spare / 2;
            let is_edge = [
                places.first().is_some_and(|it| it.start == 0),
                places.last().is_some_and(|it| it.end as usize == side),
            ];
            Axis { places, pitch, start, bounds: [start - inset - 1, start + length + inset], is_edge }
        };
        let (columns, rows) =
            (axis(columns, across, room[0] - map_width, ruler + 2, 1), axis(rows, down, room[1], 3, 0));
        let map = (map_width > 0).then(|| [context.width() - MAP[0], rows.bounds[0] + 1]);
        let gap = usize::from(columns.bounds[0] > ruler + 1);

        Self { columns, rows, ruler, gap, map }
    }

    pub(super) fn locate(&self, (row, column): (u32, u32)) -> Option<(usize, usize)> {
        self.columns.locate(column).zip(self.rows.locate(row))
    }

    pub(super) fn nearest(&self, at: Pointer) -> [usize; 2] {
        [self.columns.nearest(at.column), self.rows.nearest(at.row)]
    }

    pub(super) fn has_edge(&self, edge: Heading) -> bool {
        let (across, end) = self.side_at(edge);
        across.is_edge[end]
    }

    /// The point on one side of the view, so far along it.
    pub(super) fn on_side(&self, edge: Heading, along: usize) -> [usize; 2] {
        let (across, end) = self.side_at(edge);
        if edge.is_horizontal() { [across.bounds[end], along] } else { [along, across.bounds[end]] }
    }

    /// The axis that runs along an edge.
    pub(super) fn along(&self, edge: Heading) -> &Axis {
        if edge.is_horizontal() { &self.rows } else { &self.columns }
    }

    /// Where a pointer's row or column meets an edge, if that is in view.
    pub(super) fn gate(&self, edge: Heading, at: Pointer) -> Option<[usize; 2]> {
        let (axis, index) = (self.along(edge), at.along_edge());
        (self.has_edge(edge) && axis.covers(index)).then(|| self.on_side(edge, axis.nearest(index)))
    }

    fn side_at(&self, edge: Heading) -> (&Axis, usize) {
        let across = if edge.is_horizontal() { &self.columns } else { &self.rows };
        (across, usize::from(matches!(edge, Heading::East | Heading::South)))
    }

    /// How far a cell's highlight reaches to each side of its character.
    pub(super) fn halo(&self) -> usize {
        usize::from(self.columns.pitch >= 3)
    }

    /// Gives a cell a role, and the columns beside it too where there are some to spare.
    pub(super) fn highlight(&self, context: &mut PaneContext<'_>, cell: (u32, u32), role: Role) {
        if let Some((x, y)) = self.locate(cell) {
            if self.halo() > 0 {
                [x - 1, x + 1].into_iter().for_each(|x| context.glyph(x, y, ' ', role));
            }
            context.restyle(x, y, 1, role);
        }
    }
}
