//! Myers' bit vectors for one word in one short stretch of codes, at unit costs.

use crate::engines::codes::Codes;
use crate::pattern::SetId;

/// The differences between neighbouring costs in 64 positions of a column.
#[derive(Clone, Copy)]
struct Differences {
    up: u64,
    down: u64,
}

pub struct BitVectors<'a> {
    codes: &'a Codes,
    /// The word that `masks` are for.
    sets: &'a [SetId],
    /// For each block of 64 positions and each code, the positions that it fits.
    masks: Vec<[u64; 256]>,
    column: Vec<Differences>,
}

impl<'a> BitVectors<'a> {
    pub fn new(codes: &'a Codes) -> Self {
        Self { codes, sets: &[], masks: Vec::new(), column: Vec::new() }
    }

    /// Starts a search for the word `sets`, which is not empty. Returns the cost before any code.
    pub fn start(&mut self, sets: &'a [SetId]) -> usize {
        let blocks = sets.len().div_ceil(64);
        if !std::ptr::eq(sets, self.sets) {
            // Taking the last word's bits out is quicker than clearing the table.
            self.toggle_masks();
            self.sets = sets;
            self.masks.resize(blocks.max(self.masks.len()), [0; 256]);
            self.toggle_masks();
        }
        self.column.clear();
        self.column.resize(blocks, Differences { up: u64::MAX, down: 0 });
        sets.len()
    }

    fn toggle_masks(&mut self) {
        for (sets, masks) in self.sets.chunks(64).zip(&mut self.masks) {
            for (position, &set) in sets.iter().enumerate() {
                for &code in self.codes.of_set(set) {
                    masks[usize::from(code)] ^= 1 << position;
                }
            }
        }
    }

    /// Reads `code`. Takes the least cost of a match that ends before it, and returns that after it.
    #[inline]
    pub fn step(&mut self, code: u8, cost: usize) -> usize {
        let mut rose_above = 0;
        let mut fell_above = 0;
        let mut rises = 0;
        let mut falls = 0;
        for (block, masks) in self.column.iter_mut().zip(&self.masks) {
            let vertical = masks[usize::from(code)] | block.down;
            let fits = masks[usize::from(code)] | fell_above;
            let horizontal = (fits & block.up).wrapping_add(block.up) ^ block.up | fits;
            rises = block.down | !(horizontal | block.up);
            falls = block.up & horizontal;
            let shifted_rises = rises << 1 | rose_above;
            block.up = falls << 1 | fell_above | !(vertical | shifted_rises);
            block.down = shifted_rises & vertical;
            rose_above = rises >> 63;
            fell_above = falls >> 63;
        }
        let last = (self.sets.len() - 1) % 64;
        cost + (rises >> last & 1) as usize - (falls >> last & 1) as usize
    }
}
