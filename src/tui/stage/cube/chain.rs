//! The chain of cubes. Choosing a depth here shows that cube in the net, and moves nothing.

use super::{earlier, inspected};
use crate::lang::cube::{Cube, Face, Hypercube};
use crate::source::count;
use crate::tui::sheet::{Keys, Pane, Sheet, Target};
use crate::tui::theme::Role;

pub(super) static CHAIN: Pane = Pane { name: "Hypercube", draw, keys: Keys::Scroll };

fn draw(sheet: &mut Sheet<'_>) {
    let Some(hyper) = sheet.view.machine().downcast::<Hypercube>() else { return };
    let (chosen, depths) = (inspected(sheet, hyper), hyper.depths());
    let (outermost, innermost) = (*depths.start(), *depths.end());
    sheet.note = count(innermost - outermost + 1, "cube");

    // A label at each end of the chain takes the place of a cube.
    let height = sheet.height() as i64;
    let first = (chosen - height / 2).min(innermost + 2 - height).max(outermost - 1);
    sheet.overflow = [first > outermost, first + height <= innermost];
    let depth_end = 2 + outermost.to_string().len().max(innermost.to_string().len());
    for (y, depth) in (first..=innermost + 1).take(sheet.height()).enumerate() {
        if !depths.contains(&depth) {
            sheet.put(2, y, if depth < outermost { "↑ outer ]" } else { "↓ inner [" }, Role::Muted);
            continue;
        }
        let cube = hyper.cube_at(depth);
        let has_changed = earlier(sheet.view, hyper, depth).core != cube.core;
        if depth == hyper.depth() {
            sheet.mark_next(0, y);
        }
        let depth_role =
            if depth == chosen && depth != hyper.depth() { Role::Selected } else { Role::Strong };
        sheet.put_right(depth_end, y, &depth.to_string(), depth_role);
        let differs = |face: &Face| cube.data(*face) != Cube::FRESH.data(*face);
        let data: String = Face::ALL
            .into_iter()
            .filter(differs)
            .map(|face| format!(" {}={}", face.name(), cube.data(face)))
            .collect();
        let core = (&*cube.core.to_string(), Role::Text.unless_changed(has_changed));
        sheet.line(depth_end, y, &[(" core ", Role::Muted), core, (&data, Role::Muted)]);
        sheet.target(0, y, usize::MAX, Target::Choice(CHAIN.name, (depth - chosen) as isize));
    }
}
