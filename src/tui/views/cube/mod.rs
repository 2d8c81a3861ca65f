//! CUBE's panes.

mod annotations;
mod chain;
mod net;
mod rings;

use std::cell::Cell;
use std::rc::Rc;

use ratatui::layout::Size;

use super::LanguageView;
use super::arrangement::{BORDER, above_steps, beside_steps, is_roomy, side_width};
use crate::lang::cube::{DEPTH, Hypercube, Op};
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
            SourcePane::boxed(classify, |_| String::new()),
            Box::new(net::NetPane { inspected: inspected.clone(), scroll: Default::default() }),
            Box::new(rings::RingsPane { inspected: inspected.clone(), scroll: Default::default() }),
            Box::new(chain::ChainPane { inspected, cubes: HitAreas::default() }),
        ])
    },
};

fn layout(view: &RunView<'_>, size: Size) -> Node {
    let has_chain = view.extents.range(DEPTH, 0) != [0.0; 2];
    let source = |width: usize| {
        let rows = source_rows(view, width.saturating_sub(BORDER[0]));
        pane(SOURCE, 9, 14, 3).height(rows.min(usize::from(size.height) / 2) + BORDER[1])
    };
    let rings = pane(rings::RINGS, SPARE, 22, 5).height(rings::HEIGHT + BORDER[1]);
    let [net_width, net_height] = [0, 1].map(|axis| net::SMALLEST[axis] + BORDER[axis]);
    let net = pane(net::NET, 8, 44, 10).tall_enough(net_height).weight(9);
    if !is_roomy(size) {
        let side = (usize::from(size.width).saturating_sub(net_width)).min(usize::from(size.width) / 3);
        let chain = pane(chain::CHAIN, 6, 22, 6).tall_enough(7).when(has_chain);
        // A source that would leave half of the column empty gives up a line or two to the rings.
        let is_short = source_rows(view, side.saturating_sub(BORDER[0])) <= 6;
        let source = if is_short && !has_chain { source(side).tall_enough(6) } else { source(side) };
        let texts =
            column([source, chain, rings.tall_enough(rings::HEIGHT + 1).tallest(usize::MAX)]).width(side);
        return above_steps(view, size, row([net.wide_enough(net_width), texts]), net_height, None);
    }
    let chain_height = (usize::from(size.height) / 4 + 2).min(11);
    let room = usize::from(size.height) - if has_chain { chain_height } else { 0 };
    let net = net.tall_enough(
        room.min(net::height_at(usize::from(size.width) - side_width(size) - BORDER[0]) + BORDER[1]),
    );
    let chain = pane(chain::CHAIN, 6, 22, 9).height(chain_height).when(has_chain);
    let (below, beside) = if has_chain || size.height >= 40 { (chain, rings) } else { (rings, chain) };
    beside_steps(view, size, column([net, below]), column([source(side_width(size)), beside]))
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
