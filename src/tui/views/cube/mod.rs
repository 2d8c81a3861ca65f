//! CUBE's panes.

mod arrows;
mod cubes;
mod net;
mod pane;
mod solid;
mod tiles;

use std::cell::Cell;
use std::rc::Rc;

use ratatui::layout::Size;

use super::LanguageView;
use crate::lang::cube::{Code, Hypercube, Op, Twist};
use crate::machine::{Address, DynMachine};
use crate::tui::component::RunView;
use crate::tui::editor::TextMode;
use crate::tui::layout::{BORDER_HEIGHT, CodeSpec, ColumnSpec, FrameSpec, PictureSpec, StatePaneSpec};
use crate::tui::panes::{SOURCE, SourcePane, StepsPane, StepsSpec, source_spec, with_shared};
use crate::tui::theme::Role;
use net::TileSize;

pub(super) static VIEW: LanguageView = LanguageView {
    main: SOURCE,
    picture: pane::CUBE,
    frame,
    legend: "A bright tile with a pip is a set bit. Bits 0 to 7 run clockwise from a face's top right tile. A face's \
        label has its ring as a number, and its centre has its data. ◂ marks a change, and ↻ a turn.",
    subtitle: |_| String::new(),
    args_in_subtitle: 0,
    edit: |view, at, draft| TextMode::start(SOURCE, classify, (view, at), draft),
    edit_along_path: None,
    panes: || {
        let inspected = InspectedCube::default();
        with_shared([
            SourcePane::boxed(classify, |_| String::new(), |_, _| Vec::new()),
            Box::new(pane::CubePane::new(inspected.clone())),
            Box::new(solid::SolidPane { inspected: inspected.clone() }),
            Box::new(cubes::CubesPane::new(inspected)),
            StepsPane::boxed(StepsSpec { rule_width: 64, state_columns: |_| Vec::new() }),
        ])
    },
};

/// The rows that Steps and the output take below the net.
const ROWS_BELOW: usize = 7;
/// Tiles are enlarged only while the code keeps this width, or its whole width if that is less.
const COMFORTABLE_CODE_WIDTH: usize = 36;

/// Describes CUBE's panes to the layout, with the largest tiles that leave room for the other panes.
fn frame<'a>(view: &RunView<'a>, size: Size) -> FrameSpec<'a> {
    let code = source_spec(view);
    let picture =
        PictureSpec { name: solid::SOLID, least_width: solid::MIN_WIDTH, least_height: solid::MIN_HEIGHT };
    let fits = |&tile: &TileSize| code_fits_beside(pane::framed_size(view, tile), &code, &picture, size);
    let tile = TileSize::LARGEST_FIRST.into_iter().find(fits).unwrap_or(TileSize::SMALLEST);
    let [width, height] = pane::framed_size(view, tile);

    let mut panes = vec![StatePaneSpec::fixed(pane::CUBE, height)];
    if cubes::has_several(view) {
        panes.push(StatePaneSpec::optional(cubes::CUBES, cubes::MIN_ROWS + BORDER_HEIGHT));
    }
    FrameSpec {
        code,
        state: vec![ColumnSpec { width, panes }],
        picture: view.can_draw_solids.then_some(picture),
    }
}

/// Whether a body of `size` has room for the code and the picture beside a net of `net_width` by `net_height` cells.
fn code_fits_beside(
    [net_width, net_height]: [usize; 2],
    code: &CodeSpec<'_>,
    picture: &PictureSpec,
    size: Size,
) -> bool {
    let code_width = code.whole_width.min(COMFORTABLE_CODE_WIDTH);
    net_height + ROWS_BELOW <= size.height.into()
        && net_width + code_width + picture.least_width <= size.width.into()
}

fn last_op(view: &RunView<'_>) -> Option<Op> {
    view.last_step().and_then(|step| step.code::<Code>()?.op(step.address))
}

/// Returns the twist that the last step applied to the cube at `depth`, if it applied one.
fn last_twist(view: &RunView<'_>, hyper: &Hypercube, depth: i64) -> Option<Twist> {
    match last_op(view) {
        Some(Op::Twist(twist)) if depth == hyper.depth() => Some(twist),
        _ => None,
    }
}

/// Returns the role in which the instruction at `address` is drawn in the source.
fn classify(machine: &dyn DynMachine, address: Address) -> Role {
    match machine.downcast::<Hypercube>().and_then(|hyper| hyper.op(address)) {
        Some(Op::Twist(_)) => Role::Motion,
        Some(Op::Open { .. } | Op::Close { .. } | Op::Enter(_) | Op::Send(_)) => Role::Flow,
        Some(Op::Input | Op::Print) => Role::Io,
        Some(Op::Load(_) | Op::Save(_) | Op::Execute(_) | Op::Clear(_)) => Role::Data,
        _ => Role::Literal,
    }
}

/// The cube that the user has chosen to look at. Clones share the choice, so all of CUBE's panes show the same cube.
#[derive(Clone, Default)]
struct InspectedCube {
    /// Its depth, relative to the depth of the program's current cube.
    offset: Rc<Cell<i64>>,
}

impl InspectedCube {
    fn choose(&self, hyper: &Hypercube, depth: i64) {
        self.offset.set(depth - hyper.depth());
    }

    fn move_by(&self, cubes: i64) {
        self.offset.set(self.offset.get() + cubes);
    }

    /// Goes back to the program's current cube.
    fn reset(&self) {
        self.offset.set(0);
    }

    /// Returns the depth of the chosen cube. A choice beyond the last cube that exists is first moved back to it.
    fn depth(&self, hyper: &Hypercube) -> i64 {
        let existing = hyper.depths();
        let depth = hyper.depth().saturating_add(self.offset.get()).clamp(*existing.start(), *existing.end());
        self.choose(hyper, depth);
        depth
    }
}
