//! Which cells of the square are in view, and where on the pane each one is.

use super::axis::{Axis, Boundary, Track};
use super::cell::Cell;
use crate::lang::klein::{Heading, Pointer};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

/// An x and a y on the pane.
pub(super) type Point = [usize; 2];

/// The layout of the Grid pane for one frame. [`super::fitting::fit`] makes it.
pub(super) struct Viewport {
    pub columns: Axis,
    pub rows: Axis,
    /// The width of the row numbers.
    pub ruler_width: usize,
    /// The blank columns between the row numbers and the west edge.
    pub ruler_gap: usize,
    /// Whether there is a free row above and below the square, along which a crossing of an edge can be drawn.
    pub has_lanes: bool,
    /// The top left corner of the minimap, if there is one.
    pub minimap: Option<Point>,
}

impl Viewport {
    /// Returns each pair of a row track and a column track, in reading order, after the point where they meet.
    pub(super) fn intersections(&self) -> impl Iterator<Item = (Point, &Track, &Track)> {
        self.rows
            .iter()
            .flat_map(|(y, rows)| self.columns.iter().map(move |(x, columns)| ([x, y], rows, columns)))
    }

    /// Returns where `cell` is drawn, unless it is folded away or out of view.
    pub(super) fn locate(&self, cell: Cell) -> Option<Point> {
        Some([self.columns.locate(cell.column)?, self.rows.locate(cell.row)?])
    }

    /// Whether `cell` is in view, either by itself or within a fold.
    pub(super) fn covers(&self, cell: Cell) -> bool {
        self.columns.covers(cell.column) && self.rows.covers(cell.row)
    }

    /// Returns where `cell` or its fold is drawn. A cell that is out of view gets a point on the boundary.
    pub(super) fn nearest(&self, cell: Cell) -> Point {
        [self.columns.nearest(cell.column), self.rows.nearest(cell.row)]
    }

    /// Whether this edge of the square is in view.
    pub(super) fn shows_edge(&self, edge: Heading) -> bool {
        self.boundary(edge).is_edge
    }

    pub(super) fn shows_all_edges(&self) -> bool {
        Heading::ALL.into_iter().all(|edge| self.shows_edge(edge))
    }

    /// Returns the point on `edge` whose position along that edge is `along`.
    pub(super) fn point_on_edge(&self, edge: Heading, along: usize) -> Point {
        let across = self.boundary(edge).position;
        if is_vertical_edge(edge) { [across, along] } else { [along, across] }
    }

    /// Returns the axis that runs along `edge`.
    pub(super) fn axis_along(&self, edge: Heading) -> &Axis {
        if is_vertical_edge(edge) { &self.rows } else { &self.columns }
    }

    /// Returns the point at which the row or the column of `pointer` passes through `edge`, if that is in view.
    pub(super) fn gate(&self, edge: Heading, pointer: Pointer) -> Option<Point> {
        let axis = self.axis_along(edge);
        let index = pointer.along_edge();
        (self.shows_edge(edge) && axis.covers(index)).then(|| self.point_on_edge(edge, axis.nearest(index)))
    }

    fn boundary(&self, edge: Heading) -> Boundary {
        match edge {
            Heading::North => self.rows.low,
            Heading::East => self.columns.high,
            Heading::South => self.rows.high,
            Heading::West => self.columns.low,
        }
    }

    /// Returns how many columns a cell's highlight reaches to each side of its character.
    pub(super) fn highlight_reach(&self) -> usize {
        if self.columns.pitch >= 3 { 1 } else { 0 }
    }

    /// Gives `cell` the style of `role`. Where cells are wide enough, the column on each side gets it too.
    pub(super) fn highlight(&self, context: &mut PaneContext<'_>, cell: Cell, role: Role) {
        let Some([x, y]) = self.locate(cell) else { return };
        if self.highlight_reach() > 0 {
            context.glyph(x - 1, y, ' ', role);
            context.glyph(x + 1, y, ' ', role);
        }
        context.restyle(x, y, 1, role);
    }
}

/// Whether `edge` runs from top to bottom. An edge is named after the heading that leads to it.
pub(super) fn is_vertical_edge(edge: Heading) -> bool {
    matches!(edge, Heading::East | Heading::West)
}
