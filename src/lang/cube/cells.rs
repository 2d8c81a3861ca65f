//! One cube: its stickers, its data cells and its core.

use super::Face;
use super::geometry::{Permutation, STICKERS};

/// The low bit of each of eight bytes.
const BITS: u64 = 0x0101_0101_0101_0101;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cube {
    /// Each holds its bit, and above that the face that it started on, so that one permutation moves both.
    stickers: [u8; STICKERS],
    data: [u8; 6],
    pub core: i32,
}

impl Cube {
    pub(crate) const FRESH: Self = {
        let mut cube = Self { stickers: [0; STICKERS], data: [0; 6], core: 0 };
        cube.data[Face::F as usize] = 1;
        let mut sticker = 0;
        while sticker < STICKERS {
            cube.stickers[sticker] = (sticker as u8 / 8) << 1;
            sticker += 1;
        }
        cube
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

    pub(super) fn copy_data_from(&mut self, other: &Self) {
        self.data = other.data;
    }

    #[inline(always)]
    pub(crate) fn ring(&self, face: Face) -> u8 {
        // The product gathers the eight low bits into its top byte.
        ((self.ring_word(face) & BITS).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    }

    #[inline(always)]
    pub(super) fn set_ring(&mut self, face: Face, value: u8) {
        // Byte i keeps bit i of the value; adding 127 then carries it, if set, to the top of that byte.
        let apart = (u64::from(value) * BITS) & 0x8040_2010_0804_0201;
        let bits = ((apart + 0x7f * BITS) >> 7) & BITS;
        self.stickers.as_chunks_mut().0[face as usize] = (self.ring_word(face) & !BITS | bits).to_le_bytes();
    }

    #[inline(always)]
    fn ring_word(&self, face: Face) -> u64 {
        u64::from_le_bytes(self.stickers.as_chunks().0[face as usize])
    }

    pub(crate) fn is_set(&self, sticker: usize) -> bool {
        self.stickers[sticker] & 1 == 1
    }

    /// The face whose colour a sticker has.
    pub(crate) fn home(&self, sticker: usize) -> Face {
        Face::ALL[usize::from(self.stickers[sticker] >> 1)]
    }

    #[inline(always)]
    pub(super) fn permute(&mut self, permutation: &Permutation) {
        self.stickers = permutation.apply(&self.stickers);
    }

    /// The operation of one face's data cell, if it has one.
    #[inline(always)]
    pub(super) fn execute(&mut self, face: Face) {
        let (data, ring) = (self.data(face), self.ring(face));
        match face {
            Face::R => self.set_data(face, data & ring),
            Face::L => self.set_data(face, data | ring),
            Face::B => self.set_data(face, !ring),
            Face::U | Face::F | Face::D => {}
        }
    }
}

/// Colours are for the screen; a program cannot tell them apart.
impl PartialEq for Cube {
    fn eq(&self, other: &Self) -> bool {
        (self.core, self.data) == (other.core, other.data)
            && Face::ALL.into_iter().all(|face| self.ring(face) == other.ring(face))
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
