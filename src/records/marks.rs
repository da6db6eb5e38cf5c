//! Finds the next of two bytes in a record, from a bitmap that vectors have made.

use fearless_simd::{dispatch, prelude::*};

use crate::sys::simd::{self, Level};

pub struct Marks {
    level: Level,
    /// A bit for each byte, and one that is set just past them.
    words: Vec<u64>,
}

impl Marks {
    pub fn new(level: Level) -> Self {
        Self { level, words: Vec::new() }
    }

    /// Marks where `record` has one of `bytes`.
    #[inline]
    pub fn set(&mut self, record: &[u8], bytes: [u8; 2]) {
        self.words.resize(record.len() / 64 + 1, 0);
        let words = &mut self.words[..];
        dispatch!(self.level, simd => mark(simd, record, bytes, words));
    }

    /// The first mark from `at` on, or else the length of the record. `at` must not be past that.
    #[inline(always)]
    pub fn next(&self, at: usize) -> usize {
        let mut index = at / 64;
        let word = self.words[index] >> (at % 64);
        if word != 0 {
            return at + word.trailing_zeros() as usize;
        }
        loop {
            index += 1;
            if self.words[index] != 0 {
                return 64 * index + self.words[index].trailing_zeros() as usize;
            }
        }
    }

    /// With quotes and backslashes marked: where the string that goes on at `at` closes, and
    /// whether it has a backslash.
    #[inline(always)]
    pub fn closing_quote(&self, record: &[u8], at: usize) -> Option<(usize, bool)> {
        let (mut at, mut is_escaped) = (self.next(at), false);
        while *record.get(at)? != b'"' {
            (at, is_escaped) = (self.next((at + 2).min(record.len())), true);
        }
        Some((at, is_escaped))
    }
}

#[inline(always)]
fn mark<S: Simd>(simd: S, record: &[u8], [first, second]: [u8; 2], words: &mut [u64]) {
    #[inline(always)]
    fn bits<S: Simd>(simd: S, bytes: &[u8], at: usize, first: u8, second: u8) -> u64 {
        let chunk = simd::load(simd, bytes, at);
        (chunk.simd_eq(first) | chunk.simd_eq(second)).to_bitmask()
    }
    let (chunks, rest) = record.as_chunks::<64>();
    for (chunk, word) in chunks.iter().zip(&mut *words) {
        simd::prefetch(chunk, 1024);
        *word = bits(simd, chunk, 0, first, second);
    }
    let last = match record.len().checked_sub(64) {
        Some(at) => bits(simd, record, at, first, second) >> 1 >> (63 - rest.len()),
        None => {
            let mut padded = [0; 64];
            padded[..rest.len()].copy_from_slice(rest);
            bits(simd, &padded, 0, first, second)
        }
    };
    words[chunks.len()] = last | 1 << rest.len();
}
