//! Bitmaps of one size, stored side by side: a column for each block, and a row for each bit.
//!
//! One short read then tells which of hundreds of blocks have a gram. Rows are packed into pages,
//! each with its own checksum, so that a search checks only what it reads.

use super::numbers::{CHECKSUM_LEN, Extent};

pub const MOST_COLUMNS: usize = 512;

/// A table waits in memory until it has about so many bits.
const TABLE_BITS: usize = 1 << 24;
const PAGE_BITS: usize = 1 << 15;

/// Where a block's bitmap is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub table: usize,
    pub column: usize,
}

/// A set of the columns of one table.
#[derive(Clone, Copy, Default)]
pub struct Columns([u64; MOST_COLUMNS / 64]);

impl Columns {
    pub fn first(count: usize) -> Self {
        Self(std::array::from_fn(|word| low_bits(count.saturating_sub(64 * word))))
    }

    pub fn contains(&self, column: usize) -> bool {
        self.0[column / 64] >> (column % 64) & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    pub fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}

fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

#[derive(Clone, Copy, Default)]
pub struct Table {
    /// Of its first page, in the index.
    pub offset: u64,
    /// It has 2^order rows.
    pub order: u32,
    pub columns: usize,
}

impl Table {
    /// Whether a writer would add no more columns to it.
    pub fn is_full(&self) -> bool {
        self.columns == MOST_COLUMNS.min(TABLE_BITS >> self.order)
    }

    /// At least 64, so a page is whole words.
    fn rows_per_page(&self) -> usize {
        (PAGE_BITS / self.columns.next_power_of_two()).min(1 << self.order)
    }

    pub fn pages(&self) -> usize {
        (1 << self.order) / self.rows_per_page()
    }

    pub fn page(&self, page: usize) -> Extent {
        let len = (self.rows_per_page() * self.columns / 8) as u64;
        Extent { offset: self.offset + page as u64 * (len + CHECKSUM_LEN), len }
    }

    /// The page of a gram's row, and the row's number within it.
    pub fn locate(&self, hash: u32) -> (usize, usize) {
        let row = hash as usize % (1 << self.order);
        (row / self.rows_per_page(), row % self.rows_per_page())
    }

    /// The columns past the last one are arbitrary.
    pub fn row(&self, page: &[u8], row: usize) -> Columns {
        let mut columns = Columns::default();
        for (word, bits) in columns.0.iter_mut().take(self.columns.div_ceil(64)).enumerate() {
            *bits = word_at(page, row * self.columns + 64 * word);
        }
        columns
    }

    /// One page of the table whose columns are `bitmaps`.
    pub fn encode_page(&self, page: usize, bitmaps: &[Vec<u64>]) -> Vec<u8> {
        let words_per_column = self.rows_per_page() / 64;
        // A word more takes what is shifted out of the last, which is only zeros.
        let mut words = vec![0u64; words_per_column * self.columns + 1];
        for word in 0..words_per_column {
            for (group, bitmaps) in bitmaps.chunks(64).enumerate() {
                let own = |bitmap: &Vec<u64>| bitmap[page * words_per_column + word];
                let tile = std::array::from_fn(|column| bitmaps.get(column).map_or(0, own));
                for (row, bits) in transposed(tile).into_iter().enumerate() {
                    let at = (64 * word + row) * self.columns + 64 * group;
                    let shifted = u128::from(bits) << (at % 64);
                    words[at / 64] |= shifted as u64;
                    words[at / 64 + 1] |= (shifted >> 64) as u64;
                }
            }
        }
        words.pop();
        words.into_iter().flat_map(u64::to_le_bytes).collect()
    }

    /// Appends the bits of a page to the bitmap of each column.
    pub fn decode_page(&self, page: &[u8], bitmaps: &mut [Vec<u64>]) {
        for word in 0..self.rows_per_page() / 64 {
            for (group, bitmaps) in bitmaps.chunks_mut(64).enumerate() {
                let row = |row| word_at(page, (64 * word + row) * self.columns + 64 * group);
                let tile = transposed(std::array::from_fn(row));
                bitmaps.iter_mut().zip(tile).for_each(|(bitmap, bits)| bitmap.push(bits));
            }
        }
    }
}

/// The 64 bits from bit `at` on, with zeros past the end.
fn word_at(page: &[u8], at: usize) -> u64 {
    let words = page.as_chunks().0;
    let word = |index| words.get(index).map_or(0, |&bytes| u128::from(u64::from_le_bytes(bytes)));
    ((word(at / 64) | word(at / 64 + 1) << 64) >> (at % 64)) as u64
}

/// Swaps the two off-diagonal quarters of a square of bits, then those of each quarter, and so on.
fn transposed(mut tile: [u64; 64]) -> [u64; 64] {
    let mut low_halves = u64::MAX;
    for width in [32, 16, 8, 4, 2, 1] {
        low_halves ^= low_halves << width;
        for rows in tile.chunks_exact_mut(2 * width) {
            let (upper, lower) = rows.split_at_mut(width);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> width ^ *lower) & low_halves;
                *upper ^= differing << width;
                *lower ^= differing;
            }
        }
    }
    tile
}
