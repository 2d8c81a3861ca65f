//! One cube: its stickers, its data cells and its core.

use super::Face;
use super::geometry::Shuffle;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cube {
    /// The value of each sticker, indexed by [`Face::sticker`]. Each byte is the ring of one face.
    bits: u64,
    /// The face that each sticker started on, which gives it its colour.
    ///
    /// Word k holds bit k of that face's index, in the layout of `bits`. So a twist can shuffle these words
    /// exactly as it shuffles `bits`.
    homes: [u64; 3],
    /// The data cell at the centre of each face.
    data: [u8; 6],
    /// The counter that loops test.
    pub core: i32,
}

impl Cube {
    /// A cube that the program has not used yet.
    pub(crate) const FRESH: Self = {
        let mut data = [0; 6];
        data[Face::F as usize] = 1;
        // Every sticker is on its own face: byte i of word k is 0xff if bit k of i is set.
        Self { bits: 0, homes: [0xff00_ff00_ff00, 0x0000_ffff_0000, 0xffff_0000_0000], data, core: 0 }
    };

    #[inline(always)]
    pub(crate) fn data(&self, face: Face) -> u8 {
        self.data[face as usize]
    }

    /// Sets the data cell of `face`. Does nothing for F, whose data cell is always 1.
    #[inline(always)]
    pub(super) fn set_data(&mut self, face: Face, value: u8) {
        if face != Face::F {
            self.data[face as usize] = value;
        }
    }

    /// Returns the eight stickers of `face` as a byte.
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

    /// Returns the face on which the sticker that is now at index `sticker` started.
    pub(crate) fn home(&self, sticker: usize) -> Face {
        let [low, middle, high] = self.homes.map(|word| (word >> sticker & 1) as usize);
        Face::ALL[high << 2 | middle << 1 | low]
    }

    pub(super) fn has_colours_of(&self, other: &Self) -> bool {
        self.homes == other.homes
    }

    #[inline(always)]
    pub(super) fn twist(&mut self, shuffle: &Shuffle) {
        self.bits = shuffle.apply(self.bits);
        for word in &mut self.homes {
            *word = shuffle.apply(*word);
        }
    }
}

/// Ignores the colours, which only the screen shows. A program cannot observe them.
impl PartialEq for Cube {
    fn eq(&self, other: &Self) -> bool {
        self.core == other.core && self.data == other.data && self.bits == other.bits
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
