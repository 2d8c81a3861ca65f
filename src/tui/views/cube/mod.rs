//! CUBE's panes.

mod annotations;
mod arrows;
mod chain;
mod net;
mod rings;
mod solid;

use std::cell::Cell;
use std::rc::Rc;

use ratatui::layout::Size;

use super::LanguageView;
use super::arrangement::{BORDER, above_steps, beside_steps, is_roomy, side_width};
use crate::lang::cube::{Code, DEPTH, Hypercube, Op, Twist};
use crate::machine::{Address, DynMachine};
use crate::tui::component::RunView;
use crate::tui::editor::TextMode;
use crate::tui::layout::{Node, SPARE, column, pane, row};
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
            SourcePane::boxed(classify, |_| String::new(), |_, _| Vec::new()),
            Box::new(net::NetPane { inspected: inspected.clone(), scroll: Default::default() }),
            Box::new(rings::RingsPane { inspected: inspected.clone(), scroll: Default::default() }),
            Box::new(solid::SolidPane { inspected: inspected.clone() }),
            Box::new(chain::ChainPane { inspected, cubes: HitAreas::default() }),
        ])
    },
};

/// A source of more rows than this takes the place of the solid.
const MOST_SOURCE_ROWS: usize = 16;
/// The fewest columns in which the steps can stand beside the net.
const LEAST_SIDE: usize = 27;

fn layout(view: &RunView<'_>, size: Size) -> Node {
    let (width, height) = (usize::from(size.width), usize::from(size.height));
    let has_chain = view.extents.range(DEPTH, 0) != [0.0; 2];
    let rows_at = |width: usize| source_rows(view, width.saturating_sub(BORDER[0]));
    let source = |width: usize| pane(SOURCE, 9, 14, 3).height(rows_at(width).min(height / 2) + BORDER[1]);
    let rings = pane(rings::RINGS, SPARE, 22, 5).height(rings::HEIGHT + BORDER[1]);
    let [net_width, net_height] = [0, 1].map(|axis| net::SMALLEST[axis] + BORDER[axis]);
    let net = pane(net::NET, 8, 44, 10).tall_enough(net_height).weight(9);
    let chain = |rows: usize| pane(chain::CHAIN, 6, 22, 6).height(rows).when(has_chain);
    if !is_roomy(size) {
        let [square_width, square_height] = net::SQUARE;
        let side = width.saturating_sub(square_width + 2).min(width * 2 / 5);
        if side >= LEAST_SIDE && height > square_height {
            // The hypercube gives way before the source is down to a line or two.
            let rows = |most: usize| rows_at(side).min(most) + BORDER[1];
            let enough = rows(if view.draft.is_some() { height / 2 } else { height / 3 });
            let source = pane(SOURCE, 9, 14, rows(3) as u16).tall_enough(enough).tallest(rows(height / 2));
            let chain = pane(chain::CHAIN, 3, 22, 6).height(6).when(has_chain);
            // The rings wait until the steps have rows for the next one too.
            let rings = rings.tall_enough(rings::HEIGHT + 2 * BORDER[1] + 1);
            return beside_steps(view, size, net, column([source, chain, rings]), side);
        }
        let side = width.saturating_sub(net_width).min(width / 3);
        let texts = column([source(side).tallest(usize::MAX), chain(7), rings]).width(side);
        return above_steps(view, size, row([net.wide_enough(net_width), texts]), net_height, None);
    }
    let (side, chain_height) = (side_width(size), (height / 4 + 2).min(11));
    let room = height - if has_chain { chain_height } else { 0 };
    let net = net.tall_enough(room.min(net::height_at(width - side - BORDER[0]) + BORDER[1]));
    let chain = chain(chain_height);
    let (below, beside) = if has_chain || height >= 40 { (chain, rings) } else { (rings, chain) };
    let pitch = (side / 25).min(height / 15);
    let [solid_width, solid_height] = solid::framed_size(pitch);
    let solid = pane(solid::SOLID, 3, solid_width as u16, solid_height as u16);
    // The source comes first while it is edited, tinted or long.
    let is_source_busy = view.draft.is_some() || view.heat.is_some() || view.has_panel;
    let wants_solid = view.can_draw_solids && pitch >= solid::LEAST_PITCH && !is_source_busy;
    let texts = match side - solid_width {
        rest if wants_solid && rows_at(rest) <= MOST_SOURCE_ROWS => {
            row([solid.width(solid_width), source(rest).width(rest)]).height(solid_height)
        }
        _ => source(side),
    };
    beside_steps(view, size, column([net, below]), column([texts, beside]), side)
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
