//! Cuts text into stretches that can be searched apart, when matches have a bounded length.

use std::ops::Range;

use crate::pattern::Alphabet;
use crate::pattern::alphabet::{LONGEST_LETTER, char_start};

pub struct Stretch {
    /// The bytes to search as if they were all the text.
    pub read: Range<usize>,
    /// The offsets at which that gives the true ends. Together the stretches own every offset.
    pub owned: Range<usize>,
}

/// The bytes that must be read before an offset to judge the matches of up to `reach` characters.
pub fn margin(alphabet: &Alphabet, reach: usize) -> usize {
    // One more for what an assertion sees, and one that a cut may spoil.
    reach.saturating_add(2).saturating_mul(alphabet.max_symbol_len())
}

pub fn stretch(text: &[u8], margin: usize, index: usize, count: usize) -> Stretch {
    let cut = |index: usize| ((text.len() as u64 + 1) * index as u64 / count as u64) as usize;
    stretch_for(text, margin, cut(index)..cut(index + 1))
}

pub fn stretch_for(text: &[u8], margin: usize, owned: Range<usize>) -> Stretch {
    let read = char_start(text, owned.start.saturating_sub(margin))
        ..text.len().min(owned.end + LONGEST_LETTER);
    Stretch { read, owned }
}

impl Stretch {
    /// Reads as many symbols before it as `margin` was meant for, however many accents they have.
    pub fn allowing_for_accents(mut self, alphabet: &Alphabet, text: &[u8], margin: usize) -> Self {
        if alphabet.passes_over_accents() && self.read.start > 0 {
            let first = alphabet.read_around(text, self.owned.start - 1).1.start;
            let step_back = |at: usize, _| (at > 0).then(|| at - alphabet.read_before(text, at).1);
            self.read.start = (0..margin / LONGEST_LETTER).try_fold(first, step_back).unwrap_or(0);
        }
        self
    }
}
