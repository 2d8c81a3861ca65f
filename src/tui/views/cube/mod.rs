//! CUBE's panes.

mod chain;
mod net;
mod solid;

use std::cell::Cell;
use std::rc::Rc;

use ratatui::layout::Size;

use super::{LanguageView, is_roomy};
use crate::debugger::Session;
use crate::lang::cube::{Cube, Face, Hypercube, Op};
use crate::machine::{Address, DynMachine};
use crate::tui::component::PaneContext;
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::{GUIDE, OUTPUT, SOURCE, STEPS, STOPS, SourcePane, stops_height, with_shared};
use crate::tui::theme::Role;
use crate::tui::widgets::HitAreas;

const STICKER_ROLES: [Role; 6] =
    [Role::StickerU, Role::StickerF, Role::StickerR, Role::StickerL, Role::StickerB, Role::StickerD];
const TILE_ROLES: [Role; 6] = [Role::TileU, Role::TileF, Role::TileR, Role::TileL, Role::TileB, Role::TileD];

pub(super) static VIEW: LanguageView = LanguageView {
    main: SOURCE,
    layout,
    subtitle: |_| String::new(),
    panes: || {
        let inspected = Inspected::default();
        with_shared([
            SourcePane::boxed(classify),
            Box::new(net::NetPane { inspected: inspected.clone(), scroll: Default::default() }),
            Box::new(solid::SolidPane { inspected: inspected.clone(), corner: 0 }),
            Box::new(chain::ChainPane { inspected, rows: HitAreas::default() }),
        ])
    },
    has_heat_map: false,
};

fn layout(session: &Session, size: Size) -> Node {
    let (source, output) = (pane(SOURCE, 9, 14, 4).wide_enough(24).weight(3), pane(OUTPUT, 7, 14, 3));
    let (chain, stops) =
        (pane(chain::CHAIN, 5, 24, 5).weight(2), pane(STOPS, 4, 24, 3).tall_enough(stops_height(session)));
    let guide = pane(GUIDE, SPARE, 84, 12);
    if !is_roomy(size) {
        let net = pane(net::NET, 8, 46, 14).widest(48).tallest(16);
        let left = column([net, pane(STEPS, 6, 40, 3).widest(60).weight(9)]);
        return row([
            left,
            column([source, chain, stops, output]).weight(9),
            pane(solid::SOLID, 2, 44, 12),
            guide,
        ]);
    }
    let [width, height] = if size.width >= 150 && size.height >= 42 { net::LARGE } else { [46, 14] };
    let net =
        pane(net::NET, 8, width, height).widest(usize::from(width) + 6).tallest(usize::from(height) + 2);
    let top = row([net, pane(solid::SOLID, 2, 30, 12).tallest(usize::from(height) + 2)]);
    let steps = pane(STEPS, 6, 52, 5).weight(3);
    let bottom =
        row([column([source, stops]).weight(4), column([steps, output]).weight(2), chain.weight(2), guide]);
    column([top, bottom.weight(2)])
}

fn classify(machine: &dyn DynMachine, address: Address) -> Role {
    match machine.downcast::<Hypercube>().and_then(|hyper| hyper.op(address)) {
        Some(Op::Twist { .. }) => Role::Motion,
        Some(Op::Open { .. } | Op::Close { .. } | Op::Enter(_) | Op::Send(_)) => Role::Flow,
        Some(Op::Input | Op::Print) => Role::Io,
        Some(Op::Load(_) | Op::Save(_) | Op::Execute(_) | Op::Clear(_)) => Role::Strong,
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

/// The glyph and the role of a sticker.
fn appearance(context: &PaneContext<'_>, cube: &Cube, face: Face, bit: usize) -> (char, Role) {
    let home = cube.home(face.sticker(bit)) as usize;
    match cube.is_set(face.sticker(bit)) {
        true => (context.glyphs().tiles[home], TILE_ROLES[home]),
        false => (context.glyphs().stickers[home], STICKER_ROLES[home]),
    }
}
