//! Rewrites text and patterns with one byte for each symbol, so that vectors can compare them.
//!
//! The cases of a letter share a symbol, and so a code. So do T and U among nucleotides, and
//! several symbols in a very large alphabet, which only lets more through to the exact check.

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use crate::pattern::{Alphabet, LINE_END, Pattern, SetId, Symbol};
use crate::sys::simd::{self, Level};

/// The code of a line's ending, and of what lies before and after the text.
pub const ENDING: u8 = 0;

/// Stands for a byte that is not a whole symbol.
const NEEDS_READ: u8 = u8::MAX;

/// How many codes the other symbols have.
const LETTER_CODES: u32 = 254;

pub struct Codes {
    by_symbol: Vec<u8>,
    by_set: Vec<Vec<u8>>,
    by_byte: [u8; 256],
    /// The code of the ASCII bytes that are in none of `rows`.
    usual: u8,
    /// For each high nibble under which some ASCII byte has another code, the codes by low nibble.
    rows: Vec<(u8, [u8; 16])>,
    /// Whether each symbol has a code of its own.
    pub are_distinct: bool,
}

impl Codes {
    pub fn new(pattern: &Pattern) -> Self {
        let alphabet = &pattern.alphabet;
        let symbols = 0..alphabet.len() as Symbol;
        let own_code = |symbol| {
            if symbol == LINE_END { ENDING } else { ((symbol - 1) % LETTER_CODES + 1) as u8 }
        };
        let mut by_symbol: Vec<u8> = symbols.clone().map(own_code).collect();
        // The complement of A holds both, and would otherwise double a piece's spellings at each A.
        let [t, u] = ['T', 'U'].map(|base| alphabet.search_symbol(base));
        let joins_u = pattern.are_nucleotides && t != u && pattern.count() > 2;
        if joins_u {
            by_symbol[u as usize] = by_symbol[t as usize];
        }
        let code_of = |symbol: Symbol| by_symbol[symbol as usize];
        let of_set = |set: SetId| {
            let mut codes: Vec<u8> = match alphabet.set(set)[..] {
                [(first, last)] if first == last => vec![code_of(alphabet.search_symbol(first))],
                _ => {
                    symbols.clone().filter(|&it| alphabet.contains(set, it)).map(code_of).collect()
                }
            };
            codes.sort_unstable();
            codes.dedup();
            codes
        };
        let by_byte = (alphabet.by_byte())
            .map(|symbol| if symbols.contains(&symbol) { code_of(symbol) } else { NEEDS_READ });
        let usual = by_byte[1];
        let rows = (0..8).zip(by_byte.as_chunks::<16>().0.iter().copied());
        Self {
            by_set: (0..alphabet.set_count() as SetId).map(of_set).collect(),
            rows: rows.filter(|(_, row)| *row != [usual; 16]).collect(),
            by_byte,
            usual,
            are_distinct: symbols.end <= LETTER_CODES + 1 && !joins_u,
            by_symbol,
        }
    }

    /// The codes of the members of `set`.
    #[inline]
    pub fn of_set(&self, set: SetId) -> &[u8] {
        &self.by_set[set as usize]
    }

    /// Writes the codes of the first bytes of `text`, for as long as each is a whole symbol and
    /// vectors fit. Returns their number.
    #[inline(always)]
    fn write_ascii<S: Simd>(&self, simd: S, text: &[u8], out: &mut [u8]) -> usize {
        let mut done = 0;
        for (bytes, out) in text.as_chunks::<64>().0.iter().zip(out.as_chunks_mut::<64>().0) {
            simd::prefetch(bytes, 2048);
            let bytes = simd::load(simd, bytes, 0);
            let low = bytes & 15;
            let high = bytes >> 4;
            let mut codes = u8x64::splat(simd, self.usual);
            for &(nibble, row) in &self.rows {
                let row = u8x64::block_splat(u8x16::load_array(simd, row));
                codes = high.simd_eq(nibble).select(row.swizzle_dyn_within_blocks(low), codes);
            }
            codes.store_slice(out);
            let irregular = (codes.simd_eq(NEEDS_READ) | bytes.simd_ge(0x80)).to_bitmask();
            if irregular != 0 {
                return done + irregular.trailing_zeros() as usize;
            }
            done += 64;
        }
        done
    }
}

/// The codes of one chunk of a text at a time, with a margin of codes on each side.
pub struct CodedChunk<'a> {
    alphabet: &'a Alphabet,
    codes: &'a Codes,
    level: Level,
    margin: usize,
    /// The number of codes in a chunk with its two margins.
    full_len: usize,
    buffer: Vec<u8>,
    len: usize,
    /// Pairs of an index in `buffer` and an offset in the text. Up to the next pair each code is one byte.
    anchors: Vec<(usize, usize)>,
    /// How far the text has been read.
    read_until: usize,
}

impl<'a> CodedChunk<'a> {
    pub fn new(
        alphabet: &'a Alphabet,
        codes: &'a Codes,
        chunk_len: usize,
        margin: usize,
        level: Level,
    ) -> Self {
        let full_len = chunk_len.max(margin) + 2 * margin;
        let buffer = vec![ENDING; full_len + margin + 64];
        Self {
            alphabet,
            codes,
            level,
            margin,
            full_len,
            buffer,
            len: 0,
            anchors: Vec::new(),
            read_until: 0,
        }
    }

    /// Starts on another text.
    pub fn restart(&mut self) {
        self.buffer[..self.margin].fill(ENDING);
        self.len = self.margin;
        self.anchors.clear();
        self.anchors.push((self.margin, 0));
        self.read_until = 0;
    }

    /// Moves on to the next chunk of `text`, and returns the indices of its codes.
    pub fn next(&mut self, text: &[u8]) -> Option<Range<usize>> {
        if self.read_until == text.len() {
            return None;
        }
        if self.read_until > 0 {
            self.drop_front(self.len - 2 * self.margin);
        }
        self.fill(text);
        if self.read_until == text.len() {
            self.buffer[self.len..][..self.margin].fill(ENDING);
            self.len += self.margin;
        }
        Some(self.margin..self.len - self.margin)
    }

    fn drop_front(&mut self, count: usize) {
        self.buffer.copy_within(count..self.len, 0);
        self.len -= count;
        let dropped = self.anchors.partition_point(|&(index, _)| index <= count);
        if dropped > 0 {
            self.anchors[dropped - 1] = (count, self.offset(count));
            self.anchors.drain(..dropped - 1);
        }
        self.anchors.iter_mut().for_each(|(index, _)| *index -= count);
    }

    fn fill(&mut self, text: &[u8]) {
        // After a byte that vectors do not take, this many are read one symbol at a time.
        const SCALAR_RUN: usize = 16;
        let mut at = self.read_until;
        while at < text.len() && self.len < self.full_len {
            if text[at].is_ascii() && text.len() - at >= 64 {
                let out = &mut self.buffer[self.len..self.full_len];
                let count =
                    dispatch!(self.level, simd => self.codes.write_ascii(simd, &text[at..], out));
                at += count;
                self.len += count;
            }
            let end = text.len().min(at + SCALAR_RUN);
            while at < end {
                let mut code = self.codes.by_byte[usize::from(text[at])];
                at += 1;
                if code == NEEDS_READ {
                    let (symbol, len) = self.alphabet.read(text, at - 1);
                    code = self.codes.by_symbol[symbol as usize];
                    at += len - 1;
                    self.anchors.push((self.len + 1, at));
                }
                self.buffer[self.len] = code;
                self.len += 1;
            }
        }
        self.read_until = at;
    }

    #[inline]
    pub fn codes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Where the symbol with this index starts in the text.
    #[inline]
    pub fn offset(&self, index: usize) -> usize {
        let (first, offset) = self.anchors[self.anchors.partition_point(|it| it.0 <= index) - 1];
        offset + index - first
    }

    pub fn offsets(&self, indices: &Range<usize>) -> Range<usize> {
        self.offset(indices.start)..self.offset(indices.end)
    }

    /// The indices from `back` before `index` to `forth` after it, as far as they are in its line.
    pub fn around(&self, index: usize, back: usize, forth: usize) -> Range<usize> {
        let before =
            memchr::memrchr(ENDING, &self.buffer[index - back..index]).map_or(0, |it| it + 1);
        let after = memchr::memchr(ENDING, &self.buffer[index..index + forth]).unwrap_or(forth);
        index - back + before..index + after
    }
}
