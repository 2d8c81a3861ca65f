//! One cube: its stickers, its data cells and its core.

use super::Face;
use super::geometry::Shuffle;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cube {
    /// A bit for each sticker, so a byte for each ring.
    bits: u64,
    /// The face that each sticker started on, as three more words that are twisted alike.
    homes: [u64; 3],
    data: [u8; 6],
    pub core: i32,
}

impl Cube {
    pub(crate) const FRESH: Self = {
        let mut data = [0; 6];
        data[Face::F as usize] = 1;
        // Byte i of word k is full where bit k of i is set.
        Self { bits: 0, homes: [0xff00_ff00_ff00, 0x0000_ffff_0000, 0xffff_0000_0000], data, core: 0 }
    };

    #[inline(always)]
    pub(crate) fn data(&self, face: Face) -> u8 {
        self.data[face as usize]
    }

    /// Sets a data cell, unless it is the constant one.
    #[inline(always)]
    pub(super) fn set_data(&mut self, face: Face, value: u8) {
        if face != Face::F {
            self.data[face as usize] = value;
        }
    }

    #[inline(always)]
    pub(crate) fn ring(&self, face: Face) -> u8 {
        (self.bits >> face.sticker(0)) as u8
    }

    #[inline(always)]
    pub(super) fn set_ring(&mut self, face: Face, value: u8) {
        self.bits ^= u64::from(self.ring(face) ^ value) << face.sticker(0);
    }

    pub(crate) fn is_set(&self, sticker: usize) -> bool {
        self.bits >> sticker & 1 == 1
    }

    /// The face whose colour a sticker has.
    pub(crate) fn home(&self, sticker: usize) -> Face {
        Face::ALL[self.homes.iter().rfold(0, |index, word| index << 1 | (word >> sticker & 1) as usize)]
    }

    pub(super) fn has_colours_of(&self, other: &Self) -> bool {
        self.homes == other.homes
    }

    #[inline(always)]
    pub(super) fn twist(&mut self, shuffle: &Shuffle) {
        self.bits = shuffle.apply(self.bits);
        self.homes.iter_mut().for_each(|word| *word = shuffle.apply(*word));
    }
}

/// Colours are for the screen; a program cannot tell them apart.
impl PartialEq for Cube {
    fn eq(&self, other: &Self) -> bool {
        (self.core, self.data, self.bits) == (other.core, other.data, other.bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_holds_any_byte_bit_by_bit_and_keeps_its_colours() {
        let mut cube = Cube::FRESH;
        for value in 0..=u8::MAX {
            cube.set_ring(Face::D, value);
            assert_eq!(cube.ring(Face::D), value);
            for bit in 0..8 {
                let sticker = Face::D.sticker(bit);
                assert_eq!((cube.is_set(sticker), cube.home(sticker)), (value >> bit & 1 == 1, Face::D));
            }
        }
    }
}
