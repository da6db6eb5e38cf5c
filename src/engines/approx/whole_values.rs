//! Compares whole lines with a list of plain strings, as PassJoin does (Li, Deng, Wang and Feng).
//!
//! A string is cut into one piece more than it can have edits. Some piece is in the line as it is,
//! with no more edits before it than pieces, and so it has hardly moved. Pieces are filed by the
//! string's length and their own rank, and a line looks up the few places where each could be. The
//! sets of characters rule out most finds, and the recurrence judges the rest within a band.
//!
//! A line costs O(k³) look-ups and its finds, and the space is O(k) for each string. It loses when
//! pieces are so short that most strings share them.

use std::ops::Range;
use std::sync::Arc;

use super::costs::{Bounds, Costs, NEVER, SWAP};
use crate::engines::budget::Budget;
use crate::engines::{Compiled, End, Runner};
use crate::pattern::{LINE_END, Pattern, SetId, Symbol};

/// Beyond this the look-ups cost more than the word list's one pass.
const MAX_EDITS: usize = 8;

const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// One piece of one string.
#[derive(Clone, Copy, Default)]
struct Entry {
    string: u32,
    /// See [`signature`].
    signature: u32,
}

pub struct WholeValues {
    pattern: Arc<Pattern>,
    bounds: Bounds,
    /// The symbol of each set. An empty set has that of a line's ending.
    symbols: Vec<Symbol>,
    /// For each length, the costs of the strings that have it, if any does.
    costs_by_len: Vec<Option<Costs>>,
    /// For each hash, where its pieces start in `entries`.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

/// The symbols that a string has, folded into a word. An edit sets at most one bit and clears at most one.
fn signature(symbols: &[Symbol]) -> u32 {
    symbols.iter().fold(0, |bits, symbol| bits | 1 << (symbol % u32::BITS))
}

/// Where a piece is in a string of `len` characters. With swaps a position is left out between
/// pieces, so that one swap cannot spoil two.
#[inline]
fn piece(len: usize, rank: usize, costs: Costs) -> Range<usize> {
    let (gap, count) = (usize::from(costs.swaps), costs.most_edits() + 1);
    let start = rank * (len + gap) / count;
    start..((rank + 1) * (len + gap) / count).saturating_sub(gap).max(start)
}

#[inline]
fn hash(len: usize, rank: usize, piece: &[Symbol]) -> usize {
    let step = |hash: u64, symbol: u64| (hash.rotate_left(26) ^ symbol).wrapping_mul(MULTIPLIER);
    let seed = step(0, (len * (MAX_EDITS + 1) + rank) as u64);
    (piece.iter().fold(seed, |hash, &symbol| step(hash, symbol.into())) >> 32) as usize
}

impl WholeValues {
    pub const NAME: &str = "whole-values";

    /// Returns `None` unless the patterns are plain strings for whole lines, with few edits.
    pub fn new(pattern: &Arc<Pattern>, bounds: &Bounds) -> Option<Self> {
        let is_suited = pattern.matches_whole_lines()
            && !pattern.has_affixes()
            && bounds.widest.most_edits() <= MAX_EDITS;
        let strings = pattern.plain_strings().filter(|_| is_suited)?;
        let alphabet = &pattern.alphabet;
        let symbol =
            |set| alphabet.set(set).first().map_or(LINE_END, |it| alphabet.search_symbol(it.0));
        let mut values = Self {
            pattern: Arc::clone(pattern),
            bounds: bounds.clone(),
            symbols: (0..alphabet.set_count() as SetId).map(symbol).collect(),
            costs_by_len: vec![None; pattern.max_len()? + 1],
            starts: Vec::new(),
            entries: Vec::new(),
        };
        let mut filed = Vec::new();
        let mut spelled = Vec::new();
        for index in 0..strings.len() {
            values.spell(index, &mut spelled);
            if !spelled.contains(&LINE_END) {
                let (len, costs) = (spelled.len(), bounds.of(index));
                let entry = Entry { string: index as u32, signature: signature(&spelled) };
                values.costs_by_len[len] = Some(costs);
                let hash = |rank| hash(len, rank, &spelled[piece(len, rank, costs)]) as u32;
                filed.extend((0..=costs.most_edits()).map(|rank| (hash(rank), entry)));
            }
        }
        u32::try_from(filed.len()).ok()?;
        let slots = (2 * filed.len()).next_power_of_two();
        values.starts = vec![0; slots + 1];
        filed.iter().for_each(|&(hash, _)| values.starts[hash as usize & (slots - 1)] += 1);
        (0..slots).for_each(|slot| values.starts[slot + 1] += values.starts[slot]);
        values.entries = vec![Entry::default(); filed.len()];
        for (hash, entry) in filed {
            let start = &mut values.starts[hash as usize & (slots - 1)];
            *start -= 1;
            values.entries[*start as usize] = entry;
        }
        Some(values)
    }

    pub fn describe(&self) -> String {
        format!("{} pieces, by length and rank", self.entries.len())
    }

    fn spell(&self, string: usize, spelled: &mut Vec<Symbol>) {
        spelled.clear();
        if let Some(strings) = self.pattern.strings() {
            spelled.extend(strings.get(string).map(|set| self.symbols[set as usize]));
        }
    }

    /// Appends the strings that have a piece where `line` has it, and about the same characters.
    fn add_candidates(&self, line: &[Symbol], candidates: &mut Vec<u32>) {
        let own = signature(line);
        let reach = self.bounds.widest.most_shifts();
        let lens = self.costs_by_len.iter().enumerate();
        for (len, costs) in lens.take(line.len() + reach + 1).skip(line.len().saturating_sub(reach))
        {
            let Some(costs) = *costs else { continue };
            let (edits, shifts) = (costs.most_edits() as isize, costs.most_shifts() as isize);
            let extra = line.len() as isize - len as isize;
            let is_near = |entry: &&Entry| {
                let differing = (entry.signature & !own)
                    .count_ones()
                    .max((own & !entry.signature).count_ones());
                differing as isize <= edits
            };
            for rank in 0..=edits {
                let piece = piece(len, rank as usize, costs);
                // At most `rank` edits come before the piece, and the rest after it.
                let after = edits - rank;
                for shift in (-rank).max(extra - after)..=rank.min(extra + after) {
                    let start = piece.start.wrapping_add_signed(shift);
                    if shift.abs() + (extra - shift).abs() <= shifts
                        && let Some(found) = line.get(start..).and_then(|it| it.get(..piece.len()))
                    {
                        let slot = hash(len, rank as usize, found) & (self.starts.len() - 2);
                        let entries = self.starts[slot] as usize..self.starts[slot + 1] as usize;
                        candidates.extend(
                            self.entries[entries].iter().filter(is_near).map(|it| it.string),
                        );
                    }
                }
            }
        }
    }
}

/// The cost of `line` as a spelling of `string`, if that is within the bound.
fn distance(string: &[Symbol], line: &[Symbol], costs: Costs) -> Option<u32> {
    let same = string.iter().zip(line).take_while(|(a, b)| a == b).count();
    let (string, line) = (&string[same..], &line[same..]);
    let reach = costs.most_shifts();
    let last = (line.len() + reach).checked_sub(string.len()).filter(|&it| it <= 2 * reach)?;
    // A row has a cell for each diagonal, and one more on each side that stays out of reach.
    let mut rows = [[NEVER; 2 * MAX_EDITS + 3]; 3];
    for taken in 0..=string.len() {
        rows.rotate_right(1);
        let [row, above, two_above] = &mut rows;
        for diagonal in 0..=2 * reach {
            let cell = diagonal + 1;
            row[cell] = match (taken + diagonal).checked_sub(reach).filter(|&it| it <= line.len()) {
                None => NEVER,
                Some(0) if taken == 0 => 0,
                Some(read) => {
                    let step = match (&string[..taken], &line[..read]) {
                        ([.., a], [.., b]) if a == b => above[cell],
                        ([.., a, b], [.., c, d]) if costs.swaps && a == d && b == c => {
                            let swapped = two_above[cell].saturating_add(SWAP);
                            swapped.min(above[cell].saturating_add(costs.substitute))
                        }
                        _ => above[cell].saturating_add(costs.substitute),
                    };
                    let inserted = row[cell - 1].saturating_add(costs.insert);
                    step.min(inserted).min(above[cell + 1].saturating_add(costs.delete))
                }
            };
        }
        let is_over = |row: &[u32]| row[1..2 * reach + 2].iter().all(|&cost| cost > costs.most);
        if is_over(row) && (!costs.swaps || is_over(above)) {
            return None;
        }
    }
    costs.add(rows[0][last + 1], 0)
}

impl Compiled for WholeValues {
    fn runner(&self) -> Box<dyn Runner + '_> {
        let (line, spelled, candidates) = Default::default();
        Box::new(ValueRunner { values: self, line, spelled, candidates })
    }
}

struct ValueRunner<'a> {
    values: &'a WholeValues,
    line: Vec<Symbol>,
    spelled: Vec<Symbol>,
    candidates: Vec<u32>,
}

impl ValueRunner<'_> {
    /// The strings that `text` is near to, with their costs.
    fn matches(&mut self, text: &[u8]) -> impl Iterator<Item = End> {
        let Self { values, line, spelled, candidates } = self;
        let too_long = values.costs_by_len.len() + MAX_EDITS;
        let mut at = 0;
        line.clear();
        while at < text.len() && line.len() < too_long {
            let (symbol, len) = values.pattern.alphabet.read(text, at);
            line.push(symbol);
            at += len;
        }
        candidates.clear();
        values.add_candidates(line, candidates);
        candidates.sort_unstable();
        candidates.dedup();
        candidates.iter().filter_map(move |&string| {
            values.spell(string as usize, spelled);
            let cost = distance(spelled, line, values.bounds.of(string as usize))?;
            (at == text.len()).then_some(End { at, cost, pattern: Some(string) })
        })
    }
}

impl Runner for ValueRunner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, _: &mut Budget) -> usize {
        let line_end = self.values.pattern.alphabet.line_end();
        for line in line_end.lines(block) {
            let found = self.matches(line_end.content(&block[line.clone()])).next();
            hits.extend(found.map(|_| line.end));
        }
        block.len()
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), _: &mut Budget) -> bool {
        let mut ends: Vec<End> = self.matches(line).collect();
        ends.sort_unstable();
        ends.into_iter().for_each(sink);
        true
    }
}
