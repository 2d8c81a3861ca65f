//! CUBE's panes.

mod chain;
mod net;
mod solid;

use ratatui::layout::Size;

use super::{Stage, is_roomy};
use crate::debug::Session;
use crate::lang::cube::{Cube, Face, Hypercube, Op};
use crate::machine::{Engine, Place};
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::{GUIDE, OUTPUT, SOURCE, STEPS, STOPS, stops_height};
use crate::tui::sheet::{Sheet, View};
use crate::tui::theme::Role;

const STICKER_ROLES: [Role; 6] =
    [Role::StickerU, Role::StickerF, Role::StickerR, Role::StickerL, Role::StickerB, Role::StickerD];
const TILE_ROLES: [Role; 6] = [Role::TileU, Role::TileF, Role::TileR, Role::TileL, Role::TileB, Role::TileD];

pub(super) static STAGE: Stage = Stage {
    main: &SOURCE,
    layout,
    subtitle: |_| String::new(),
    classify,
    special_key: Some(("exec", "try")),
};

fn layout(session: &Session, size: Size) -> Node {
    let (source, output) = (pane(&SOURCE, 9, 14, 4).wide_enough(24).weight(3), pane(&OUTPUT, 7, 14, 3));
    let (chain, stops) =
        (pane(&chain::CHAIN, 5, 24, 5).weight(2), pane(&STOPS, 4, 24, 3).tall_enough(stops_height(session)));
    let guide = pane(&GUIDE, SPARE, 84, 12);
    if !is_roomy(size) {
        let net = pane(&net::NET, 8, 46, 14).widest(48).tallest(16);
        let left = column([net, pane(&STEPS, 6, 40, 3).widest(60).weight(9)]);
        return row([
            left,
            column([source, chain, stops, output]).weight(9),
            pane(&solid::SOLID, 2, 44, 12),
            guide,
        ]);
    }
    let [width, height] = if size.width >= 150 && size.height >= 42 { net::LARGE } else { [46, 14] };
    let net =
        pane(&net::NET, 8, width, height).widest(usize::from(width) + 6).tallest(usize::from(height) + 2);
    let top = row([net, pane(&solid::SOLID, 2, 30, 12).tallest(usize::from(height) + 2)]);
    let steps = pane(&STEPS, 6, 52, 5).weight(3);
    let bottom =
        row([column([source, stops]).weight(4), column([steps, output]).weight(2), chain.weight(2), guide]);
    column([top, bottom.weight(2)])
}

fn classify(machine: &dyn Engine, place: Place) -> Role {
    match machine.downcast::<Hypercube>().and_then(|hyper| hyper.op(place)) {
        Some(Op::Twist { .. }) => Role::Motion,
        Some(Op::Open { .. } | Op::Close { .. } | Op::Enter(_) | Op::Send(_)) => Role::Flow,
        Some(Op::Input | Op::Print) => Role::Io,
        Some(Op::Load(_) | Op::Save(_) | Op::Execute(_) | Op::Clear(_)) => Role::Strong,
        _ => Role::Literal,
    }
}

/// The depth that the user has chosen to look at, which is the current one until they do.
fn inspected(sheet: &mut Sheet<'_>, hyper: &Hypercube) -> i64 {
    let offset = &mut sheet.memory.scrolls.entry(chain::CHAIN.name).or_default()[1];
    let depth =
        hyper.depth().saturating_add(*offset as i64).clamp(*hyper.depths().start(), *hyper.depths().end());
    *offset = (depth - hyper.depth()) as isize;
    depth
}

/// The cube at `depth` before the last step. A miniature holds only the current cube and its neighbours.
fn earlier<'a>(view: &View<'a>, hyper: &'a Hypercube, depth: i64) -> &'a Cube {
    let before = view.before(hyper);
    if before.depth().abs_diff(depth) <= 1 { before } else { hyper }.cube_at(depth)
}

/// The glyph and the role of a sticker.
fn appearance(sheet: &Sheet<'_>, cube: &Cube, face: Face, bit: usize) -> (char, Role) {
    let home = cube.home(face.sticker(bit)) as usize;
    match cube.is_set(face.sticker(bit)) {
        true => (sheet.glyphs().tiles[home], TILE_ROLES[home]),
        false => (sheet.glyphs().stickers[home], STICKER_ROLES[home]),
    }
}
