//! The chain of cubes as a table. Choosing a cube shows it in the net, and does not move the program.

use ratatui::layout::Rect;
use ratatui::text::Text;

use super::InspectedCube;
use crate::debugger::Operand;
use crate::lang::cube::{Cell, DEPTH, Face, Hypercube};
use crate::source::count;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{Column, HitAreas, TableRow, column_range, table_width};

pub(super) const CUBES: &str = "Cubes";
/// The Cubes pane gets a place of its own only if it can have this many rows, which is more than the table beside the
/// net has.
pub(super) const MIN_ROWS: usize = 12;
/// The columns are wide enough for the cubes within this distance of the current one. The run's `Extents` may not
/// cover those cubes yet.
const MEASURED_NEIGHBOURS: i64 = 2;
const MIN_VALUE_WIDTH: usize = 2;

/// Whether the run uses more than one cube.
pub(super) fn has_several(view: &RunView<'_>) -> bool {
    let changes_depth = is_ever_nonzero(view, DEPTH, 0);
    let writes_to_other_cubes = view.extents.has_several_banks();
    let has_other_cubes =
        view.machine().downcast::<Hypercube>().is_some_and(|hyper| hyper.depths() != (0..=0));
    changes_depth || writes_to_other_cubes || has_other_cubes
}

/// Whether item `index` of the machine's `field` is other than 0 at any step that the run's `Extents` cover.
fn is_ever_nonzero(view: &RunView<'_>, field: usize, index: usize) -> bool {
    view.extents.range(field, index) != [0.0; 2]
}

/// A table with a row for each cube: its depth, its core, and every data cell that the run uses.
pub(super) struct CubeTable<'a> {
    hyper: &'a Hypercube,
    /// The depth's column, and then one for each of `cells`.
    columns: Vec<Column>,
    /// The core, and the data cells that the run uses.
    cells: Vec<Cell>,
}

impl<'a> CubeTable<'a> {
    /// Returns the table, unless the run has only one cube.
    pub(super) fn of(view: &RunView<'a>) -> Option<Self> {
        let hyper = view.machine().downcast::<Hypercube>().filter(|_| has_several(view))?;
        let depth = hyper.depth();
        let neighbours =
            depth.saturating_sub(MEASURED_NEIGHBOURS)..=depth.saturating_add(MEASURED_NEIGHBOURS);
        let neighbours: Vec<_> = neighbours.filter(|depth| hyper.depths().contains(depth)).collect();

        // The column has room for the mark of the current cube, and one character to spare.
        let depth_width = 1 + view.extents.digits(DEPTH, 0).max(depth.to_string().len()) + 1;
        let mut table = Self {
            hyper,
            columns: vec![Column::right("depth", depth_width.max("depth".len()))],
            cells: Vec::new(),
        };
        let data_cells =
            Face::ALL.into_iter().filter(|&face| face != Face::F).map(|face| (Cell::Data(face), face.name()));
        for (cell, heading) in [(Cell::Core, "core")].into_iter().chain(data_cells) {
            let slot = cell.slot(0);
            let values: Vec<_> = neighbours.iter().map(|&depth| cell.value(hyper.cube_at(depth))).collect();
            let is_used =
                is_ever_nonzero(view, slot.field, slot.index) || values.iter().any(|&value| value != 0);
            if is_used || cell == Cell::Core {
                let widths = values.iter().map(|value| value.to_string().len());
                let width = widths.fold(view.extents.digits(slot.field, slot.index), usize::max);
                table.columns.push(Column::right(heading, width.max(heading.len()).max(MIN_VALUE_WIDTH)));
                table.cells.push(cell);
            }
        }
        Some(table)
    }

    pub(super) fn width(&self) -> usize {
        table_width(&self.columns)
    }

    /// Draws as many cubes around the depth `chosen` as fit into `area`, and returns where each depth is drawn.
    pub(super) fn draw(&self, context: &mut PaneContext<'_>, area: Rect, chosen: i64) -> HitAreas<i64> {
        let depths = self.hyper.depths();
        let room = i64::from(area.height.saturating_sub(1));
        let first = (chosen - room / 2).min(depths.end() + 1 - room).max(*depths.start());
        let shown = first..(first + room).min(depths.end() + 1);
        context.footer = context.theme.note(count(depths.end() - depths.start() + 1, "cube"));

        let rows = shown.clone().map(|depth| self.row(context, depth, chosen)).collect();
        context.within(area).table_with_headings(&self.columns, rows);

        let mut depth_areas = HitAreas::default();
        let left = usize::from(area.x - context.area.x);
        let below_headings = usize::from(area.y - context.area.y) + 1;
        for (y, depth) in (below_headings..).zip(shown) {
            depth_areas.add(context.rect(left, y, self.columns[0].width, 1), depth);
            for (index, cell) in self.cells.iter().enumerate() {
                let columns = column_range(&self.columns, index + 1);
                let value = Operand::whole(cell.slot(depth), cell.value(self.hyper.cube_at(depth)));
                context.offer_value(left + columns.start..left + columns.end, y, Some(value));
            }
        }
        depth_areas
    }

    fn row(&self, context: &PaneContext<'_>, depth: i64, chosen: i64) -> TableRow {
        let theme = context.theme;
        let is_current = depth == self.hyper.depth();
        let mark = if is_current { theme.glyphs.next[0] } else { ' ' };
        let role = if is_current { Role::Strong } else { Role::Text };
        let label = format!("{depth:>width$}", width = self.columns[0].width - 1);
        let label_role = if depth == chosen && !is_current { Role::Selected } else { role };
        let mut cells =
            vec![Text::from(theme.line(&[(&mark.to_string(), Role::Marker), (&label, label_role)]))];
        for cell in &self.cells {
            let has_changed = context.view.effects().replaced(cell.slot(depth)).is_some();
            cells.push(theme.cell(cell.value(self.hyper.cube_at(depth)), role.unless_changed(has_changed)));
        }
        cells
    }
}

/// The whole table in a pane of its own, in which the arrows choose the cube to look at.
pub(super) struct CubesPane {
    inspected: InspectedCube,
    /// The depth of the cube on each row of the table.
    rows: HitAreas<i64>,
}

impl CubesPane {
    pub(super) fn new(inspected: InspectedCube) -> Self {
        Self { inspected, rows: HitAreas::default() }
    }
}

impl Pane for CubesPane {
    fn name(&self) -> &'static str {
        CUBES
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.inspected.move_by((across + down) as i64);
    }

    fn follow_run(&mut self) {
        self.inspected.reset();
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("down", "look at a cube"))
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let depth = self.rows.at(click.at)?;
        self.inspected.choose(view.machine().downcast()?, depth);
        None
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        if let Some(table) = CubeTable::of(context.view) {
            self.rows = table.draw(context, context.area, self.inspected.depth(table.hyper));
            // The arrows choose a cube here, and not a value.
            context.values.clear();
        }
    }
}
