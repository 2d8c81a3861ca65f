//! Detects values that no twists can put on a face.
//!
//! Any four corner pieces and any four edge pieces can be brought to a face, each showing any of its stickers.
//! The cube's parity rules do not prevent that, because the other pieces can make up for it. So it is enough to
//! count the pieces that have a suitable sticker.

use std::collections::HashSet;

use super::tables::Orbit;
use crate::lang::cube::geometry::{Placement, STICKERS};
use crate::lang::cube::{Cube, Face};
use crate::source::{Diagnostic, count};

/// Fails, with the reason, if no twists of `cube` can make the ring of `face` read `value`.
pub(super) fn check(cube: &Cube, face: Face, value: u8) -> Result<(), Diagnostic> {
    for orbit in Orbit::ALL {
        for (is_set, state) in [(true, "set"), (false, "clear")] {
            let needed =
                (0..8).filter(|&bit| orbit.contains(bit) && (value >> bit & 1 == 1) == is_set).count();
            let stickers: Vec<_> = (0..STICKERS)
                .filter(|&sticker| orbit.contains(sticker) && cube.is_set(sticker) == is_set)
                .collect();
            let pieces: HashSet<_> = stickers.iter().map(|&sticker| Placement::of(sticker).piece).collect();
            if pieces.len() >= needed {
                continue;
            }

            let needed_bits = count(needed, &format!("{state} {} bit", orbit.name()));
            let problem = format!("no twists make {} read {value}: that takes {needed_bits}", face.name());
            let available = stickers.len();
            return Err(if available < needed {
                Diagnostic::error(format!("{problem}, and the cube has {available}"))
                    .help("corner bits stay on corners, and edge bits on edges")
            } else {
                let pieces = count(pieces.len(), "piece");
                Diagnostic::error(format!("{problem}, and the cube's {available} are on {pieces}"))
                    .help("the stickers of one piece travel together, and a face shows only one of them")
            });
        }
    }
    Ok(())
}
