//! Cuts words into pieces, and chooses the passes that find them.
//!
//! A word has one piece more than there can be edits, so some piece is in the text as it is. The
//! pieces are also put in groups. For the same reason some group has fewer edits than pieces, so a
//! find is checked against its group alone, however long the word is.

use std::ops::Range;

use super::words::Words;
use crate::engines::approx::costs::Bounds;
use crate::engines::budget::Picoseconds;
use crate::engines::codes::Codes;
use crate::pattern::SetId;

/// The most characters of a word that are checked around a find, and the most edits among them.
pub const CHECKED_LEN: usize = 31;
pub const MAX_CHECKED_EDITS: usize = 7;

/// A gram is hashed from one machine word.
const MAX_GRAM_LEN: usize = 8;
const MAX_STRIDE: usize = 16;

/// A longer piece gains nothing by its length.
const MAX_PIECE_LEN: usize = MAX_GRAM_LEN + MAX_STRIDE - 1;

/// The most strings of codes that one piece may stand for, and the most codes at one of its positions.
const MAX_SPELLINGS: usize = 32;
const MAX_CODES: usize = 4;

/// What it costs to hash one gram of the text and look it up.
const PROBE_COST: Picoseconds = 800;

pub struct Piece {
    /// The positions of the word that must be in the text as they are.
    pub positions: Range<usize>,
    /// The positions of its group, and the edits that the group may have.
    pub group: Range<usize>,
    pub edits: usize,
}

#[derive(Clone, Copy)]
pub struct Cutter<'a> {
    codes: &'a Codes,
    words: &'a Words,
    bounds: &'a Bounds,
    /// With swaps a position is left out between pieces, so that one swap cannot spoil two.
    gap: usize,
}

impl<'a> Cutter<'a> {
    pub fn new(words: &'a Words, codes: &'a Codes, bounds: &'a Bounds) -> Self {
        Self { codes, words, bounds, gap: usize::from(bounds.widest.swaps) }
    }

    /// Fills `pieces`. Returns false if the word is too short, or has too many wide classes.
    pub fn cut(self, word: u32, pieces: &mut Vec<Piece>) -> bool {
        let Self { words, bounds, gap, .. } = self;
        let sets = words.sets(word);
        let count = bounds.of(words.all[word as usize].pattern as usize).most_edits() + 1;
        let len = sets.len() + gap;
        pieces.clear();
        if len / count <= gap {
            return false;
        }
        let positions =
            |parts: Range<usize>| parts.start * len / count..parts.end * len / count - gap;
        let group_size = ((CHECKED_LEN + gap) * count / len).clamp(1, MAX_CHECKED_EDITS + 1);
        let groups = count.div_ceil(group_size);
        for group in 0..groups {
            let parts = group * count / groups..(group + 1) * count / groups;
            pieces.extend(parts.clone().map(|part| Piece {
                positions: self.most_selective(sets, positions(part..part + 1)),
                group: positions(parts.clone()),
                edits: parts.len() - 1,
            }));
        }
        pieces.iter().all(|piece| !piece.positions.is_empty())
    }

    /// The longest run within `part` that has few spellings.
    fn most_selective(self, sets: &[SetId], part: Range<usize>) -> Range<usize> {
        let codes_at = |at: usize| self.codes.of_set(sets[at]).len();
        let mut longest = part.start..part.start;
        let mut start = part.start;
        let mut spellings = 1;
        for at in part {
            if codes_at(at) > MAX_CODES {
                start = at + 1;
                spellings = 1;
                continue;
            }
            spellings *= codes_at(at);
            while spellings > MAX_SPELLINGS || at - start >= MAX_PIECE_LEN {
                spellings /= codes_at(start);
                start += 1;
            }
            if at + 1 - start > longest.len() {
                longest = start..at + 1;
            }
        }
        longest
    }
}

/// One pass over the text, which hashes a gram at every `stride`-th character.
#[derive(Clone, Debug)]
pub struct GramPass {
    /// The lengths of the pieces that it finds.
    pub piece_lens: Range<usize>,
    pub gram_len: usize,
    pub stride: usize,
}

impl GramPass {
    pub fn cost_per_char(&self) -> Picoseconds {
        PROBE_COST / self.stride as u64
    }
}

/// How a list of words is searched.
pub struct Layout {
    pub passes: Vec<GramPass>,
    /// The words that cannot be cut, which are judged on every line.
    pub uncut: Vec<u32>,
    pub pieces: usize,
    /// The most edits that a group may have, and how far they can move a character.
    pub checked_edits: usize,
    pub drift: usize,
    /// What the passes and their checks are expected to cost for each character.
    pub expected_cost: Picoseconds,
}

impl Layout {
    pub fn new(words: &Words, codes: &Codes, bounds: &Bounds) -> Self {
        let cutter = Cutter::new(words, codes, bounds);
        let mut counts = [0; MAX_PIECE_LEN + 1];
        let mut uncut = Vec::new();
        let mut checked_edits = 0;
        let mut pieces = Vec::new();
        for word in words.ids() {
            if !cutter.cut(word, &mut pieces) {
                uncut.push(word);
                continue;
            }
            for piece in &pieces {
                counts[piece.positions.len()] += 1;
                checked_edits = checked_edits.max(piece.edits);
            }
        }
        let shifts = bounds.widest.most_shifts() + usize::from(bounds.widest.swaps);
        let mut layout = Self {
            passes: Vec::new(),
            uncut,
            pieces: counts.iter().sum(),
            checked_edits,
            drift: shifts.min(checked_edits),
            expected_cost: 0,
        };
        layout.choose_passes(&counts, letter_chance(words, codes));
        layout
    }

    /// What it costs to check one find.
    pub fn check_cost(&self) -> Picoseconds {
        let diagonals = 2 * self.drift as u64 + 1;
        2000 + diagonals * (400 + 100 * self.checked_edits as u64)
    }

    /// Prices every way to share out the lengths of pieces among passes, and takes the cheapest.
    fn choose_passes(&mut self, counts: &[usize], letter_chance: f64) {
        // A stride multiplies the entries of a table, which should stay in the caches.
        const MAX_STRIDED_ENTRIES: usize = 1 << 14;
        let max_stride = (MAX_STRIDED_ENTRIES / self.pieces.max(1)).clamp(1, MAX_STRIDE);
        let lens: Vec<usize> = (0..counts.len()).filter(|&len| counts[len] > 0).collect();
        // For each number of the shortest lengths: their least cost, and the passes that have it.
        let mut best: Vec<(f64, Vec<GramPass>)> = vec![(0.0, Vec::new())];
        for (last, &longest) in lens.iter().enumerate() {
            let mut cheapest = (f64::INFINITY, Vec::new());
            for (first, &shortest) in lens[..=last].iter().enumerate() {
                let pieces: usize = counts[shortest..=longest].iter().sum();
                for gram_len in 1..=shortest.min(MAX_GRAM_LEN) {
                    let stride = max_stride.min(shortest + 1 - gram_len);
                    let pass = GramPass { piece_lens: shortest..longest + 1, gram_len, stride };
                    let finds = pieces as f64 * letter_chance.powi(gram_len as i32);
                    let cost = best[first].0
                        + pass.cost_per_char() as f64
                        + finds * self.check_cost() as f64;
                    if cost < cheapest.0 {
                        cheapest = (cost, [&best[first].1[..], &[pass]].concat());
                    }
                }
            }
            best.push(cheapest);
        }
        let (cost, passes) = best.pop().unwrap_or_default();
        self.expected_cost = cost as Picoseconds;
        self.passes = passes;
    }
}

/// The chance that a character of the text fits a position of a word, if the text is like the words.
fn letter_chance(words: &Words, codes: &Codes) -> f64 {
    const MAX_SAMPLES: usize = 10_000;
    // Below this the letters are those of a language, and neighbours go together.
    const NUCLEOTIDE_CHANCE: f64 = 0.18;
    const PROSE_POWER: f64 = 0.87;
    const MIN_CHANCE: f64 = 0.02;
    let mut counts = [0.0; 256];
    for &set in words.ids().flat_map(|word| words.sets(word)).take(MAX_SAMPLES) {
        if let &[code] = codes.of_set(set) {
            counts[usize::from(code)] += 1.0;
        }
    }
    let total: f64 = counts.iter().sum();
    let equal_pairs: f64 = counts.iter().map(|count| count * (count - 1.0)).sum();
    let chance = ((equal_pairs + 1.0) / (total * (total - 1.0) + 1.0)).max(MIN_CHANCE);
    if chance < NUCLEOTIDE_CHANCE { chance.powf(PROSE_POWER) } else { chance }
}
