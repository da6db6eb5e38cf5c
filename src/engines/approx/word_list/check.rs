//! Finds the pieces in a chunk of codes, and checks the text around each find.
//!
//! Finds can be as frequent as characters, so no branch depends on one. They go through a queue,
//! and are checked sixteen at a time in vector lanes. The check is Ukkonen's: for each number of
//! edits and each diagonal it keeps how far into the word a match can get. That is a mask of low
//! bits here, so following a run of equal characters is one addition. Where no edit can move a
//! character there is one diagonal, and the check just counts the differences.

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*, u8x32, u32x16};

use super::pieces::{Layout, MAX_CHECKED_EDITS};
use super::table::GramTable;
use crate::sys::simd::{Level, prefetch, set_bits};

/// The codes that are read on each side of a find.
pub const CHECK_MARGIN: usize = 64;

/// The grams that are looked up before their finds are checked. The queue holds a find for each.
const QUEUE_LEN: usize = 1024;

const LANES: usize = 16;
const BATCH: usize = 4 * LANES;

/// With one more on each side, which nothing fits.
const DIAGONALS: usize = 2 * MAX_CHECKED_EDITS + 1 + 2;

/// A gram of a word in the text.
#[derive(Clone, Copy)]
pub struct GramFind {
    /// Where it starts among the codes.
    pub index: usize,
    pub word: u32,
    pub index_in_word: usize,
}

/// A find that is still to be checked.
#[derive(Clone, Copy, Default)]
struct Queued {
    index: u32,
    entry: u32,
}

/// The finds that are checked together.
struct Batch {
    finds: [Queued; BATCH],
    /// For each diagonal and find, the positions of the word at which the text has the same code.
    equal: [[u32; BATCH]; DIAGONALS],
    wildcards: [u32; BATCH],
    edits: [u32; BATCH],
}

pub struct Checker {
    max_edits: u32,
    drift: usize,
    swaps: bool,
    level: Level,
    queue: Box<[Queued; QUEUE_LEN]>,
    batch: Box<Batch>,
}

impl Checker {
    pub fn new(layout: &Layout, swaps: bool, level: Level) -> Self {
        Self {
            max_edits: layout.checked_edits as u32,
            drift: layout.drift,
            swaps,
            level,
            queue: Box::new([Queued::default(); QUEUE_LEN]),
            batch: Box::new(Batch {
                finds: [Queued::default(); BATCH],
                equal: [[0; BATCH]; DIAGONALS],
                wildcards: [0; BATCH],
                edits: [0; BATCH],
            }),
        }
    }

    /// Appends the finds in `codes[range]` that pass the check. Returns how many were checked.
    pub fn find(
        &mut self,
        table: &GramTable,
        codes: &[u8],
        range: Range<usize>,
        passed: &mut Vec<GramFind>,
    ) -> u64 {
        let mut checked = 0;
        let step = (QUEUE_LEN - 1) * table.stride;
        for start in range.clone().step_by(step) {
            let queued = self.look_up(table, codes, start..range.end.min(start + step));
            checked += match self.drift {
                0 => {
                    dispatch!(self.level, simd => count_differences(simd, table, codes, &self.queue[..queued], passed))
                }
                _ => {
                    dispatch!(self.level, simd => self.check_queue(simd, table, codes, queued, passed))
                }
            };
        }
        checked
    }

    /// Queues the first entry of each gram in `range` that has one. Returns their number.
    #[inline(never)]
    fn look_up(&mut self, table: &GramTable, codes: &[u8], range: Range<usize>) -> usize {
        let codes = &codes[..range.end + 7];
        let queue = &mut *self.queue;
        let mut count = 0;
        let mut index = range.start;
        while let Some(&gram) = codes.get(index..index + 8).and_then(<[u8]>::first_chunk) {
            let entry = table.first_entry(gram);
            queue[count % QUEUE_LEN] = Queued { index: index as u32, entry };
            count += usize::from(entry != 0);
            index += table.stride;
        }
        count
    }

    #[inline(always)]
    fn check_queue<S: Simd>(
        &mut self,
        simd: S,
        table: &GramTable,
        codes: &[u8],
        mut queued: usize,
        passed: &mut Vec<GramFind>,
    ) -> u64 {
        let drift = self.drift.min(MAX_CHECKED_EDITS);
        let mut taken = 0;
        while taken < queued {
            let batch = &mut *self.batch;
            let mut len = 0;
            while len < BATCH && taken < queued {
                let find = self.queue[taken % QUEUE_LEN];
                let entry = &table.entries[find.entry as usize];
                self.queue[queued % QUEUE_LEN] = Queued { entry: find.entry + 1, ..find };
                queued += usize::from(entry.has_next);
                taken += 1;
                let start = find.index as usize - usize::from(entry.index_in_checked) - drift;
                let text = &codes[start..start + 32 + 2 * MAX_CHECKED_EDITS];
                let word = u8x32::load_array(simd, entry.checked);
                for diagonal in 0..2 * drift + 1 {
                    let text = u8x32::from_slice(simd, &text[diagonal..diagonal + 32]);
                    batch.equal[diagonal + 1][len] = text.simd_eq(word).to_bitmask() as u32;
                }
                batch.finds[len] = find;
                batch.wildcards[len] = entry.wildcards;
                batch.edits[len] = entry.edits.into();
                len += 1;
            }
            for first in (0..len).step_by(LANES) {
                let passing = set_bits(self.check_lanes(simd, first)).map(|lane| first + lane);
                for lane in passing.take_while(|&lane| lane < len) {
                    let find = self.batch.finds[lane];
                    let entry = &table.entries[find.entry as usize];
                    passed.push(GramFind {
                        index: find.index as usize,
                        word: entry.word,
                        index_in_word: entry.index_in_word as usize,
                    });
                }
            }
        }
        taken as u64
    }

    /// A bit for each find of the batch, from `first` on, whose group is there within its edits.
    #[inline(always)]
    fn check_lanes<S: Simd>(&self, simd: S, first: usize) -> u64 {
        let batch = &*self.batch;
        let first = first.min(BATCH - LANES);
        let diagonals = 1..2 * self.drift.min(MAX_CHECKED_EDITS) + 2;
        let none = u32x16::splat(simd, 0);
        let wildcards = lanes(simd, &batch.wildcards, first);
        let allowed = lanes(simd, &batch.edits, first);
        // For each diagonal, the bits up to that of the furthest position that has been reached.
        let mut reached = [none; DIAGONALS];
        let mut furthest = none;
        for diagonal in diagonals.clone() {
            let matched = lanes(simd, &batch.equal[diagonal], first) | wildcards;
            reached[diagonal] = matched ^ (matched + 1);
            furthest |= reached[diagonal];
        }
        for edits in 1..=self.max_edits {
            let mut below = none;
            let mut any = none;
            for diagonal in diagonals.clone() {
                let own = reached[diagonal];
                // One substitution, deletion or insertion, and then the characters that fit.
                let mut matched = own | reached[diagonal + 1] | below >> 1;
                matched |= lanes(simd, &batch.equal[diagonal], first) | wildcards;
                if self.swaps {
                    let later = lanes(simd, &batch.equal[diagonal + 1], first) | wildcards;
                    let earlier = lanes(simd, &batch.equal[diagonal - 1], first) | wildcards;
                    matched |= ((own ^ own >> 1) & later & earlier >> 1) << 1;
                }
                below = own;
                reached[diagonal] = matched ^ (matched + 1);
                any |= reached[diagonal];
            }
            furthest = allowed.simd_ge(edits).select(any, furthest);
        }
        furthest.simd_eq(u32::MAX).to_bitmask()
    }
}

/// Checks all the entries of each of `finds`, and returns their number.
#[inline(always)]
fn count_differences<S: Simd>(
    simd: S,
    table: &GramTable,
    codes: &[u8],
    finds: &[Queued],
    passed: &mut Vec<GramFind>,
) -> u64 {
    // The entries of a long list are not in the nearer caches.
    const FETCHED_AHEAD: usize = 8;
    let mut checked = 0;
    for (rank, find) in finds.iter().enumerate() {
        if let Some(later) = finds.get(rank + FETCHED_AHEAD) {
            let entries = &table.entries[later.entry as usize..];
            (0..4).for_each(|index| prefetch(entries, index));
        }
        let index = find.index as usize;
        for entry in &table.entries[find.entry as usize..] {
            let start = index - usize::from(entry.index_in_checked);
            let text = u8x32::from_slice(simd, &codes[start..start + 32]);
            let equal = text.simd_eq(u8x32::load_array(simd, entry.checked)).to_bitmask() as u32;
            if (equal | entry.wildcards).count_zeros() <= entry.edits.into() {
                let index_in_word = entry.index_in_word as usize;
                passed.push(GramFind { index, word: entry.word, index_in_word });
            }
            checked += 1;
            if !entry.has_next {
                break;
            }
        }
    }
    checked
}

#[inline(always)]
fn lanes<S: Simd>(simd: S, values: &[u32; BATCH], first: usize) -> u32x16<S> {
    u32x16::from_slice(simd, &values[first..first + LANES])
}
