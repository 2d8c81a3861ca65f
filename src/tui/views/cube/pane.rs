//! The Cube pane: the net, with the depth, the core and the neighbouring cubes.

use super::cubes::CubeTable;
use super::net::{Net, TileSize};
use super::{InspectedCube, last_twist};
use crate::debugger::Operand;
use crate::lang::cube::{Cell, Hypercube};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::layout::{BORDER_HEIGHT, UNPADDED_BORDER_WIDTH};
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll};

pub(super) const CUBE: &str = "Cube";
/// The note shows the core's previous value only if that text, with its arrow, takes at most this many bytes.
const LONGEST_OLD_CORE: usize = "-1234 → ".len();

/// Returns the width and the height of the pane, with its border, when tiles have the size `tile`.
pub(super) fn framed_size(view: &RunView<'_>, tile: TileSize) -> [usize; 2] {
    let table_width = CubeTable::of(view).map_or(0, |table| table.width());
    let [width, height] = content_size(tile, table_width);
    [width + UNPADDED_BORDER_WIDTH, height + BORDER_HEIGHT]
}

/// Returns the width and the height of the net together with the table of cubes. The table stands in the free corner
/// to the right of face D, and may reach beyond the net.
fn content_size(tile: TileSize, table_width: usize) -> [usize; 2] {
    let [net_width, height] = tile.net_size();
    let [table_left, _] = tile.free_corner();
    [net_width.max(table_left + table_width), height]
}

pub(super) struct CubePane {
    inspected: InspectedCube,
    horizontal_scroll: Scroll,
    vertical_scroll: Scroll,
    /// The depth of the cube on each row of the table.
    rows: HitAreas<i64>,
}

impl CubePane {
    pub(super) fn new(inspected: InspectedCube) -> Self {
        Self {
            inspected,
            horizontal_scroll: Scroll::default(),
            vertical_scroll: Scroll::default(),
            rows: HitAreas::default(),
        }
    }
}

impl Pane for CubePane {
    fn name(&self) -> &'static str {
        CUBE
    }

    fn is_padded(&self) -> bool {
        false
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.horizontal_scroll.by(across);
        self.vertical_scroll.by(down);
    }

    fn follow_run(&mut self) {
        self.horizontal_scroll = Scroll::default();
        self.vertical_scroll = Scroll::default();
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let depth = self.rows.at(click.at)?;
        self.inspected.choose(view.machine().downcast()?, depth);
        None
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let view = context.view;
        let Some(hyper) = view.machine().downcast::<Hypercube>() else { return };
        let depth = self.inspected.depth(hyper);
        show_depth_and_core(context, hyper, depth);

        let table = CubeTable::of(view);
        let table_width = table.as_ref().map_or(0, CubeTable::width);
        let fits = |&tile: &TileSize| {
            let [width, height] = content_size(tile, table_width);
            width <= context.width() && height <= context.height()
        };
        let tile = TileSize::LARGEST_FIRST.into_iter().find(fits).unwrap_or(TileSize::SMALLEST);
        let [width, height] = content_size(tile, table_width);
        let origin = [
            content_start(&mut self.horizontal_scroll, width, context.width()),
            content_start(&mut self.vertical_scroll, height, context.height()),
        ];

        let twist = last_twist(view, hyper, depth);
        let net = Net { cube: hyper.cube_at(depth), depth, effects: view.effects(), twist, tile, origin };
        net.draw(context);

        self.rows.clear();
        if let Some(table) = table
            && let Some([x, y]) = net.locate(tile.free_corner())
        {
            let area = context.rect(x, y, usize::MAX, usize::MAX);
            self.rows = table.draw(context, area, depth);
        }
    }
}

/// Returns where content of `length` starts along one axis of the pane. It is centred if it fits into `room`, and
/// scrolled if it does not.
fn content_start(scroll: &mut Scroll, length: usize, room: usize) -> isize {
    let margin = room.saturating_sub(length) / 2;
    let scrolled_out = scroll.window(length, room, 0).start;
    margin as isize - scrolled_out as isize
}

/// Sets the pane's note to the depth and the core of the cube at `depth`.
fn show_depth_and_core(context: &mut PaneContext<'_>, hyper: &Hypercube, depth: i64) {
    let slot = Cell::Core.slot(depth);
    let core = hyper.cube_at(depth).core;
    let old_core = context.view.effects().replaced(slot);
    let change = old_core.map(|old| format!("{old} → ")).filter(|change| change.len() <= LONGEST_OLD_CORE);
    context.note = context.theme.line(&[
        (if depth == hyper.depth() { "depth " } else { "looking at depth " }, Role::Text),
        (&depth.to_string(), Role::Strong),
        (" · core ", Role::Text),
        (&change.unwrap_or_default(), Role::Muted),
        (&core.to_string(), Role::Strong.unless_changed(old_core.is_some())),
    ]);
    context.value_in_note = Some(Operand::whole(slot, core));
}
