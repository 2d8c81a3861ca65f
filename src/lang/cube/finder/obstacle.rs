//! Which values no twists can give.
//!
//! Any four corner pieces and any four edge pieces can be brought to a face, each showing any of its stickers,
//! because the other pieces can take up the parity. So counting pieces decides the question.

use std::collections::HashSet;

use crate::lang::cube::geometry::{STICKERS, locate};
use crate::lang::cube::{Cube, Face};
use crate::source::{Diagnostic, count};

pub(super) fn check(cube: &Cube, face: Face, value: u8) -> Result<(), Diagnostic> {
    for (orbit, kind) in ["corner", "edge"].into_iter().enumerate() {
        for (is_set, state) in [(true, "set"), (false, "clear")] {
            let needed = (orbit..8).step_by(2).filter(|bit| (value >> bit & 1 == 1) == is_set).count();
            let stickers: Vec<_> =
                (orbit..STICKERS).step_by(2).filter(|&sticker| cube.is_set(sticker) == is_set).collect();
            let pieces = stickers.iter().map(|&sticker| locate(sticker).0).collect::<HashSet<_>>().len();
            if pieces >= needed {
                continue;
            }
            let (bits, found) = (count(needed, &format!("{state} {kind} bit")), stickers.len());
            let (shortage, rule) = if found < needed {
                (format!("the cube has {found}"), "corner bits stay on corners, and edge bits on edges")
            } else {
                let pieces = count(pieces, "piece");
                (
                    format!("the cube's {found} are on {pieces}"),
                    "the stickers of one piece travel together, and a face shows only one of them",
                )
            };
            let message =
                format!("no twists make {} read {value}: that takes {bits}, and {shortage}", face.name());
            return Err(Diagnostic::error(message).help(rule));
        }
    }
    Ok(())
}
