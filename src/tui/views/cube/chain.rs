//! The chain of cubes. Choosing a depth here shows that cube in the net, and moves nothing.

use super::Inspected;
use crate::lang::cube::{Cell, Cube, Face, Hypercube};
use crate::source::count;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::HitAreas;

pub(super) const CHAIN: &str = "Hypercube";

pub(super) struct ChainPane {
    pub inspected: Inspected,
    /// How far each cube in view is from the current one.
    pub rows: HitAreas<i64>,
}

impl Pane for ChainPane {
    fn name(&self) -> &'static str {
        CHAIN
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.inspected.0.update(|offset| offset + rows as i64);
    }

    fn follow_run(&mut self) {
        self.inspected.0.set(0);
    }

    fn click(&mut self, click: Click, _: &RunView<'_>) -> Option<Message> {
        self.inspected.0.set(self.rows.at(click.at)?);
        None
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.rows.clear();
        let Some(hyper) = context.view.machine().downcast::<Hypercube>() else { return };
        let (chosen, depths) = (self.inspected.depth(hyper), hyper.depths());
        let (outermost, innermost) = (*depths.start(), *depths.end());
        context.note = count(innermost - outermost + 1, "cube");

        // A label at each end of the chain takes the place of a cube.
        let height = context.height() as i64;
        let first = (chosen - height / 2).min(innermost + 2 - height).max(outermost - 1);
        let [start, end] =
            [first, first + height].map(|depth| (depth.clamp(outermost, innermost + 1) - outermost) as usize);
        context.shows_rows(start..end, (innermost - outermost + 1) as usize);
        let depth_end = 2 + outermost.to_string().len().max(innermost.to_string().len());
        for (y, depth) in (first..=innermost + 1).take(context.height()).enumerate() {
            if !depths.contains(&depth) {
                context.put(2, y, if depth < outermost { "↑ outer ]" } else { "↓ inner [" }, Role::Muted);
                continue;
            }
            let cube = hyper.cube_at(depth);
            let has_changed = context.view.effects().replaced(Cell::Core.slot(depth)).is_some();
            if depth == hyper.depth() {
                context.mark_next(0, y);
            }
            let depth_role =
                if depth == chosen && depth != hyper.depth() { Role::Selected } else { Role::Strong };
            context.put_right(depth_end, y, &depth.to_string(), depth_role);
            let differs = |face: &Face| cube.data(*face) != Cube::FRESH.data(*face);
            let data: String = Face::ALL
                .into_iter()
                .filter(differs)
                .map(|face| format!(" {}={}", face.name(), cube.data(face)))
                .collect();
            let core = (&*cube.core.to_string(), Role::Text.unless_changed(has_changed));
            context.line(depth_end, y, &[(" core ", Role::Muted), core, (&data, Role::Muted)]);
            self.rows.add(context.rect(0, y, usize::MAX, 1), depth - hyper.depth());
        }
    }
}
