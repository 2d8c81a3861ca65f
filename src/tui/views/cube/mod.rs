//! CUBE's panes.

mod annotations;
mod chain;
mod net;
mod rings;
mod solid;

use std::cell::Cell;
use std::rc::Rc;

use ratatui::layout::Size;

use super::LanguageView;
use super::arrangement::{BORDER, Extra, above_steps, beside_steps, has_free_corner, is_roomy, side_width};
use crate::lang::cube::{Code, DEPTH, Hypercube, Op, Twist};
use crate::machine::{Address, DynMachine};
use crate::tui::component::RunView;
use crate::tui::editor::TextMode;
use crate::tui::layout::{Node, SPARE, alone, column, pane, row};
use crate::tui::panes::{SOURCE, SourcePane, source_rows, with_shared};
use crate::tui::theme::Role;
use crate::tui::widgets::HitAreas;

pub(super) static VIEW: LanguageView = LanguageView {
    main: SOURCE,
    picture: net::NET,
    layout,
    subtitle: |_| String::new(),
    args_in_subtitle: 0,
    edit: |view, at, draft| TextMode::start(SOURCE, classify, (view, at), draft),
    edit_along_path: None,
    panes: || {
        let inspected = Inspected::default();
        with_shared([
            SourcePane::boxed(classify, |_| String::new()),
            Box::new(net::NetPane { inspected: inspected.clone(), scroll: Default::default() }),
            Box::new(rings::RingsPane { inspected: inspected.clone(), scroll: Default::default() }),
            Box::new(solid::SolidPane { inspected: inspected.clone() }),
            Box::new(chain::ChainPane { inspected, cubes: HitAreas::default() }),
        ])
    },
};

/// A source of more rows than this takes the place of the solid.
const MOST_SOURCE_ROWS: usize = 16;

fn layout(view: &RunView<'_>, size: Size) -> Node {
    let (width, height) = (usize::from(size.width), usize::from(size.height));
    let has_chain = view.extents.range(DEPTH, 0) != [0.0; 2];
    let rows_at = |width: usize| source_rows(view, width.saturating_sub(BORDER[0]));
    let source = |width: usize| pane(SOURCE, 9, 14, 3).height(rows_at(width).min(height / 2) + BORDER[1]);
    let rings = pane(rings::RINGS, SPARE, 22, 5).height(rings::HEIGHT + BORDER[1]);
    let [net_width, net_height] = [0, 1].map(|axis| net::SMALLEST[axis] + BORDER[axis]);
    let net = pane(net::NET, 8, 44, 10).tall_enough(net_height).weight(9);
    let [least_width, least_height] = solid::framed_size(solid::LEAST_PITCH);
    let solid = pane(solid::SOLID, 3, least_width as u16, least_height as u16);
    // The source comes first while it is edited, tinted or long.
    let wants_solid = |source_width: usize| {
        let is_source_busy = view.draft.is_some() || view.heat.is_some() || view.has_panel;
        view.can_draw_solids && !is_source_busy && rows_at(source_width) <= MOST_SOURCE_ROWS
    };
    if !is_roomy(size) {
        let side = width.saturating_sub(net_width).min(width / 3);
        let (corner_width, has_room) = (side.max(least_width), width >= 80 && height >= 21);
        if has_room && !has_chain && has_free_corner(view, size) && wants_solid(corner_width) {
            let own = row([net, solid.width(corner_width), alone(rings::RINGS)]);
            let corner = Some((pane(SOURCE, 9, 14, 3), corner_width));
            return above_steps(view, size, own, net_height, Extra { bar: None, corner });
        }
        let chain = pane(chain::CHAIN, 6, 22, 6).tall_enough(7).when(has_chain);
        // A source that would leave half of the column empty gives up a line or two to the rings.
        let source =
            if rows_at(side) <= 6 && !has_chain { source(side).tall_enough(6) } else { source(side) };
        let texts =
            column([source, chain, rings.tall_enough(rings::HEIGHT + 1).tallest(usize::MAX)]).width(side);
        return above_steps(
            view,
            size,
            row([net.wide_enough(net_width), texts]),
            net_height,
            Extra::default(),
        );
    }
    let (side, chain_height) = (side_width(size), (height / 4 + 2).min(11));
    let room = height - if has_chain { chain_height } else { 0 };
    let net = net.tall_enough(room.min(net::height_at(width - side - BORDER[0]) + BORDER[1]));
    let chain = pane(chain::CHAIN, 6, 22, 9).height(chain_height).when(has_chain);
    let (below, beside) = if has_chain || height >= 40 { (chain, rings) } else { (rings, chain) };
    let pitch = (side / 25).min(height / 15);
    let [solid_width, solid_height] = solid::framed_size(pitch);
    let texts = match side - solid_width {
        rest if pitch >= solid::LEAST_PITCH && wants_solid(rest) => {
            row([solid.width(solid_width), source(rest).width(rest)]).height(solid_height)
        }
        _ => source(side),
    };
    beside_steps(view, size, column([net, below]), column([texts, beside]))
}

fn last_op(view: &RunView<'_>) -> Option<Op> {
    view.last_step().and_then(|step| step.code::<Code>()?.op(step.address))
}

/// The twist that the last step made of the cube at this depth.
fn last_twist(view: &RunView<'_>, hyper: &Hypercube, depth: i64) -> Option<Twist> {
    match last_op(view) {
        Some(Op::Twist { twist, .. }) if depth == hyper.depth() => Some(twist),
        _ => None,
    }
}

fn classify(machine: &dyn DynMachine, address: Address) -> Role {
    match machine.downcast::<Hypercube>().and_then(|hyper| hyper.op(address)) {
        Some(Op::Twist { .. }) => Role::Motion,
        Some(Op::Open { .. } | Op::Close { .. } | Op::Enter(_) | Op::Send(_)) => Role::Flow,
        Some(Op::Input | Op::Print) => Role::Io,
        Some(Op::Load(_) | Op::Save(_) | Op::Execute(_) | Op::Clear(_)) => Role::Data,
        _ => Role::Literal,
    }
}

/// How far from the current cube the one is that the user has chosen to look at. CUBE's panes share it.
#[derive(Clone, Default)]
struct Inspected(Rc<Cell<i64>>);

impl Inspected {
    fn depth(&self, hyper: &Hypercube) -> i64 {
        let depth =
            hyper.depth().saturating_add(self.0.get()).clamp(*hyper.depths().start(), *hyper.depths().end());
        self.0.set(depth - hyper.depth());
        depth
    }
}
