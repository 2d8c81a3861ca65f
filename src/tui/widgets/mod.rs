//! What panes, bars and overlays are drawn with. Nothing here knows about a run.

mod border;
mod hit_areas;
mod lines;
mod overprint;
mod painter;
mod plot;
mod points;
mod scroll;
mod shapes;
mod table;
mod text;

pub(super) use hit_areas::HitAreas;
pub(super) use lines::{arrowhead, polyline_cells};
pub(super) use painter::Painter;
pub(super) use points::{Point, between, distance, on_arc, plus};
pub(super) use scroll::Scroll;
pub(super) use shapes::Shape;
pub(super) use table::{COLUMN_GAP, Column, TableRow, column_range, table_width};
pub(super) use text::{advance, glossary, shown, truncate};
