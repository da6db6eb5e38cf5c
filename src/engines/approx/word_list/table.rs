//! The hash table of one pass, which leads from a gram of the text to the pieces that have it.

use std::ops::Range;

use super::pieces::{CHECKED_LEN, Cutter, GramPass, Piece};
use super::words::Words;
use crate::engines::codes::Codes;
use crate::pattern::SetId;

const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// One gram of one piece, with what the text around it is checked against.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// The codes of the piece's group, or of the part of it that is nearest to the gram.
    pub checked: [u8; CHECKED_LEN + 1],
    /// A bit for each of those positions that any character fits, or that lies past the end.
    pub wildcards: u32,
    pub word: u32,
    /// Where the gram starts in the word, and in `checked`.
    pub index_in_word: u32,
    pub index_in_checked: u8,
    pub edits: u8,
    /// Whether the next entry has the same hash.
    pub has_next: bool,
}

pub struct GramTable {
    pub stride: usize,
    /// The bits of a machine word that make a gram.
    gram_mask: u64,
    /// For each hash, the index of its first entry, or 0 if it has none.
    firsts: Vec<u32>,
    /// The one with index 0 is not used.
    pub entries: Vec<Entry>,
}

impl GramTable {
    pub fn new(words: &Words, codes: &Codes, cutter: Cutter, pass: &GramPass) -> Self {
        let counts = GramCounts::new(words, codes, pass.gram_len);
        let mut entries = Vec::new();
        // Each gram with the index of its entry.
        let mut grams: Vec<(u64, u32)> = Vec::new();
        let mut pieces = Vec::new();
        for word in words.ids() {
            let sets = words.sets(word);
            if !cutter.cut(word, &mut pieces) {
                continue;
            }
            for piece in pieces.iter().filter(|it| pass.piece_lens.contains(&it.positions.len())) {
                // Of any `stride` grams in a row, the pass hashes one.
                let first = counts.rarest(sets, &piece.positions, pass.stride);
                for index in first..first + pass.stride {
                    let mut add = |gram| grams.push((gram, entries.len() as u32));
                    for_each_spelling(codes, &sets[index..index + pass.gram_len], 0, &mut add);
                    entries.push(Entry::new(codes, sets, word, piece, index));
                }
            }
        }
        // A false find costs as much as eight probes, but a table should also fit the caches.
        let slots = (32 * grams.len()).clamp(1 << 10, 1 << 17).max(4 * grams.len()).min(1 << 24);
        let mut table = Self {
            stride: pass.stride,
            gram_mask: u64::MAX >> (64 - 8 * pass.gram_len),
            firsts: vec![0; slots.next_power_of_two()],
            entries: Vec::with_capacity(grams.len() + 1),
        };
        let mut slots: Vec<(usize, u32)> =
            grams.into_iter().map(|(gram, it)| (table.slot(gram), it)).collect();
        slots.sort_unstable();
        table.entries.push(Entry::default());
        for same in slots.chunk_by(|a, b| a.0 == b.0) {
            table.firsts[same[0].0] = table.entries.len() as u32;
            for (rank, &(_, entry)) in same.iter().enumerate() {
                table
                    .entries
                    .push(Entry { has_next: rank + 1 < same.len(), ..entries[entry as usize] });
            }
        }
        table
    }

    #[inline(always)]
    fn slot(&self, gram: u64) -> usize {
        (gram.wrapping_mul(MULTIPLIER) >> 40) as usize & (self.firsts.len() - 1)
    }

    /// The index of the first entry for the gram that `codes` start with, or 0.
    #[inline(always)]
    pub fn first_entry(&self, codes: [u8; 8]) -> u32 {
        self.firsts[self.slot(u64::from_le_bytes(codes) & self.gram_mask)]
    }
}

impl Entry {
    fn new(codes: &Codes, sets: &[SetId], word: u32, piece: &Piece, index: usize) -> Self {
        let last_start = piece.group.end.saturating_sub(CHECKED_LEN);
        let start = index.saturating_sub(CHECKED_LEN / 2).min(last_start).max(piece.group.start);
        let mut entry = Self {
            wildcards: u32::MAX,
            word,
            index_in_word: index as u32,
            index_in_checked: (index - start) as u8,
            edits: piece.edits as u8,
            ..Self::default()
        };
        for (at, &set) in sets[start..piece.group.end].iter().take(CHECKED_LEN).enumerate() {
            if let &[code] = codes.of_set(set) {
                entry.checked[at] = code;
                entry.wildcards &= !(1 << at);
            }
        }
        entry
    }
}

/// Visits each gram that fits `sets` and goes on with the codes in `after`.
fn for_each_spelling(codes: &Codes, sets: &[SetId], after: u64, visit: &mut impl FnMut(u64)) {
    let Some((&last, before)) = sets.split_last() else { return visit(after) };
    for &code in codes.of_set(last) {
        for_each_spelling(codes, before, after << 8 | u64::from(code), visit);
    }
}

/// How often each gram is in the words. What is common there is likely to be common in the text.
struct GramCounts<'a> {
    codes: &'a Codes,
    gram_len: usize,
    by_hash: Vec<u32>,
}

impl<'a> GramCounts<'a> {
    fn new(words: &Words, codes: &'a Codes, gram_len: usize) -> Self {
        const MAX_SAMPLES: usize = 5000;
        let sample =
            words.ids().step_by(words.all.len() / MAX_SAMPLES + 1).map(|it| words.sets(it));
        let grams: usize = sample.clone().map(<[_]>::len).sum();
        let by_hash = vec![0; (4 * grams).next_power_of_two().min(1 << 16)];
        let mut counts = Self { codes, gram_len, by_hash };
        for gram in sample.flat_map(|sets| sets.windows(gram_len)) {
            let slot = counts.slot(gram);
            counts.by_hash[slot] += 1;
        }
        counts
    }

    fn slot(&self, sets: &[SetId]) -> usize {
        let gram =
            sets.iter().fold(0, |gram, &set| gram << 8 | u64::from(self.codes.of_set(set)[0]));
        (gram.wrapping_mul(MULTIPLIER) >> 48) as usize & (self.by_hash.len() - 1)
    }

    /// Where the rarest `count` grams in a row within `positions` of a word start.
    fn rarest(&self, sets: &[SetId], positions: &Range<usize>, count: usize) -> usize {
        let count_at = |at: usize| self.by_hash[self.slot(&sets[at..at + self.gram_len])];
        let starts = positions.start..positions.end + 2 - self.gram_len - count;
        if starts.len() == 1 {
            return starts.start;
        }
        starts
            .min_by_key(|&start| (start..start + count).map(count_at).sum::<u32>())
            .unwrap_or(positions.start)
    }
}
