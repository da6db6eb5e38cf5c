//! Searches for many words, or for one long one, by their exact pieces.
//!
//! A word is cut into one piece more than there can be edits, so some piece is in the text as it
//! is. Pieces are found by hashing, and the text around each find gets a quick check in vector
//! lanes. The few finds that pass are judged, for that one word in that one window: by Myers' bit
//! vectors, and then by the recurrence if there are prices, assertions or more to the pattern.
//!
//! The time is that of a pass and the finds, so it hardly depends on the number of words while
//! pieces are rare. The space is linear in the words. It loses when pieces are everywhere.

mod bit_vectors;
mod check;
mod pieces;
mod table;
mod words;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::costs::{Bounds, Costs};
use super::dp::Columns;
use super::occurrences::may_end;
use crate::engines::budget::{Budget, MICROSECOND, NANOSECOND, Picoseconds};
use crate::engines::codes::{CodedChunk, Codes, ENDING};
use crate::engines::{Compiled, End, Runner, Simulation};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Context, Look, Pattern};
use crate::sys::simd::Level;
use bit_vectors::BitVectors;
use check::{CHECK_MARGIN, Checker, GramFind};
use pieces::{Cutter, GramPass, Layout};
use table::GramTable;
use words::{Remainder, Words};

/// What it costs to turn a byte into a code, and to find the window around a find.
const CODE_COST: Picoseconds = 100;
const WINDOW_COST: Picoseconds = 40 * NANOSECOND;

/// What a character costs for each block of bit vectors, and for each position of the recurrence.
const BLOCK_COST: Picoseconds = 3 * NANOSECOND;
const CELL_COST: Picoseconds = 5 * NANOSECOND;

pub struct WordList {
    pattern: Arc<Pattern>,
    /// Those of the pattern with the greatest bound.
    costs: Costs,
    bounds: Bounds,
    level: Level,
    chunk_len: usize,
    words: Words,
    codes: Codes,
    layout: Layout,
    /// These are built when first needed, since a planner may only ask for the engine's cost.
    tables: OnceLock<Vec<GramTable>>,
    nfa: OnceLock<Nfa>,
}

impl WordList {
    pub fn new(pattern: &Arc<Pattern>, bounds: &Bounds, level: Level, chunk_len: usize) -> Self {
        let words = Words::new(pattern);
        let codes = Codes::new(pattern);
        Self {
            pattern: Arc::clone(pattern),
            costs: bounds.widest,
            bounds: bounds.clone(),
            level,
            chunk_len,
            layout: Layout::new(&words, &codes, bounds),
            words,
            codes,
            tables: OnceLock::new(),
            nfa: OnceLock::new(),
        }
    }

    pub fn cost_per_byte(&self) -> Picoseconds {
        let uncut = self.layout.uncut.iter().map(|&word| self.recurrence_cost(word));
        CODE_COST + self.layout.expected_cost + uncut.sum::<Picoseconds>()
    }

    /// How far the engine should be let fall behind the next, so that it can judge a few matches.
    pub fn slack(&self) -> Picoseconds {
        const MATCHES: u64 = 8;
        let longest =
            self.words.all.iter().map(|word| u64::from(word.positions)).max().unwrap_or(0);
        let per_char = if self.is_judged_by_bit_vectors() { BLOCK_COST / 64 } else { CELL_COST };
        (MATCHES * per_char).saturating_mul(longest * longest).saturating_add(1000 * MICROSECOND)
    }

    pub fn describe(&self) -> String {
        let Layout { pieces, passes, uncut, .. } = &self.layout;
        let describe =
            |pass: &GramPass| format!("{} at a stride of {}", pass.gram_len, pass.stride);
        let passes: Vec<String> = passes.iter().map(describe).collect();
        let by = if passes.is_empty() { "" } else { ", by grams of " };
        format!(
            "{pieces} pieces{by}{}; {} patterns cannot be cut",
            passes.join(" and "),
            uncut.len()
        )
    }

    fn costs_of(&self, word: u32) -> Costs {
        self.bounds.of(self.words.all[word as usize].pattern as usize)
    }

    /// What the recurrence costs for each character, for the branch of one word.
    fn recurrence_cost(&self, word: u32) -> Picoseconds {
        (2 + u64::from(self.words.all[word as usize].positions)) * CELL_COST
    }

    /// Whether bit vectors give the true costs of a word that is its whole branch.
    fn is_judged_by_bit_vectors(&self) -> bool {
        let is_unbounded = self.pattern.bounds == (Look::ALWAYS, Look::ALWAYS);
        self.costs.are_unit()
            && self.codes.are_distinct
            && is_unbounded
            && !self.pattern.has_affixes()
    }

    /// The codes that a window can reach on each side of a find.
    fn margin(&self) -> usize {
        let reach = |word: u32| match self.words.all[word as usize].remainder {
            Remainder::Within(reach) => self.words.sets(word).len() + reach,
            _ => self.words.sets(word).len(),
        };
        let longest = self.words.ids().map(reach).max().unwrap_or(0);
        longest + 2 * self.costs.most_edits().min(longest) + CHECK_MARGIN
    }

    fn tables(&self) -> &[GramTable] {
        let cutter = Cutter::new(&self.words, &self.codes, &self.bounds);
        let table = |pass| GramTable::new(&self.words, &self.codes, cutter, pass);
        self.tables.get_or_init(|| self.layout.passes.iter().map(table).collect())
    }
}

impl Compiled for WordList {
    fn runner(&self) -> Box<dyn Runner + '_> {
        let alphabet = &self.pattern.alphabet;
        Box::new(WordRunner {
            list: self,
            tables: self.tables(),
            chunk: CodedChunk::new(
                alphabet,
                &self.codes,
                self.chunk_len,
                self.margin(),
                self.level,
            ),
            checker: Checker::new(&self.layout, self.costs.swaps, self.level),
            finds: Vec::new(),
            bit_vectors: BitVectors::new(&self.codes),
            columns: Columns::new(alphabet, self.costs),
            judged: vec![[0; 2]; self.words.all.len()],
            text_start: 0,
            next_text_start: 1,
        })
    }
}

struct WordRunner<'a> {
    list: &'a WordList,
    tables: &'a [GramTable],
    chunk: CodedChunk<'a>,
    checker: Checker,
    finds: Vec<GramFind>,
    bit_vectors: BitVectors<'a>,
    columns: Columns<'a>,
    /// For each word, the start and end of the last window in which it was judged. These offsets
    /// run on from text to text, so that they need not be cleared.
    judged: Vec<[u64; 2]>,
    text_start: u64,
    next_text_start: u64,
}

/// Takes an end, and returns the offset before which no more are wanted.
type EndSink<'a> = &'a mut dyn FnMut(End) -> usize;

impl WordRunner<'_> {
    /// Reports the ends of the words that have pieces, line by line. Returns the offset at which
    /// the budget ran out, if it did.
    fn scan(&mut self, text: &[u8], budget: &mut Budget, sink: EndSink) -> Option<usize> {
        let layout = &self.list.layout;
        let pass_cost = CODE_COST + layout.passes.iter().map(GramPass::cost_per_char).sum::<u64>();
        self.text_start = self.next_text_start;
        self.next_text_start += text.len() as u64 + 1;
        self.chunk.restart();
        let mut wanted_from = 0;
        while let Some(range) = self.chunk.next(text) {
            self.finds.clear();
            let mut checks = 0;
            for table in self.tables {
                checks +=
                    self.checker.find(table, self.chunk.codes(), range.clone(), &mut self.finds);
            }
            budget.earn_beyond(self.chunk.offsets(&range).len(), pass_cost);
            if !budget.spend(checks * layout.check_cost()) {
                return Some(self.chunk.offset(range.start));
            }
            self.finds.sort_by_key(|find| find.index);
            for rank in 0..self.finds.len() {
                let find = self.finds[rank];
                let at = self.chunk.offset(find.index);
                if at >= wanted_from && self.chunk.codes()[find.index] != ENDING {
                    match self.judge(text, find, budget, sink) {
                        Some(wanted) => wanted_from = wanted_from.max(wanted),
                        None => return Some(at),
                    }
                }
            }
        }
        None
    }

    /// Reports the ends of the matches that hold `find`, and maybe of others of its word. Returns
    /// what the sink last did, or `None` if the budget ran out.
    fn judge(
        &mut self,
        text: &[u8],
        find: GramFind,
        budget: &mut Budget,
        sink: EndSink,
    ) -> Option<usize> {
        let list = self.list;
        let GramFind { index, word, index_in_word } = find;
        let sets = list.words.sets(word);
        let edits = list.costs_of(word).most_edits();
        let window = |spare: usize| {
            self.chunk.around(index, index_in_word + spare, sets.len() - index_in_word + spare)
        };
        let running = |offsets: &Range<usize>| {
            [offsets.start, offsets.end].map(|it| self.text_start + it as u64)
        };
        let [start, end] = running(&self.chunk.offsets(&window(edits)));
        let judged = &mut self.judged[word as usize];
        if judged[0] <= start && end <= judged[1] {
            return budget.spend(WINDOW_COST).then_some(0);
        }
        // With room to spare, the window covers those of the other pieces of the same match.
        let wide = window(2 * edits);
        *judged = running(&self.chunk.offsets(&wide));
        let steps = (wide.len() * sets.len().div_ceil(64) + sets.len()) as u64;
        budget.spend(3 * WINDOW_COST + steps * BLOCK_COST).then_some(())?;

        let remainder = list.words.all[word as usize].remainder;
        let is_whole = remainder == Remainder::Nothing;
        // A swap is two edits to bit vectors.
        let max_cost = if list.costs.swaps { 2 * edits } else { edits };
        let mut cost = self.bit_vectors.start(sets);
        let costs = wide.clone().map(|index| {
            cost = self.bit_vectors.step(self.chunk.codes()[index], cost);
            (index + 1, cost)
        });
        let within = costs.filter(|&(_, cost)| cost <= max_cost);
        let mut ends = within.map(|(index, cost)| (self.chunk.offset(index), cost as u32));
        if is_whole && list.is_judged_by_bit_vectors() {
            let pattern = Some(list.words.all[word as usize].pattern);
            let wanted = ends
                .find_map(|(at, cost)| Some(sink(End { at, cost, pattern })).filter(|&it| it > at));
            return Some(wanted.unwrap_or(0));
        }
        if !ends.any(|(at, _)| !is_whole || may_end(&list.pattern, text, at)) {
            return Some(0);
        }
        let offsets = match remainder {
            Remainder::Within(reach) => self.chunk.offsets(&window(2 * edits + reach)),
            Remainder::Unbounded => {
                let line = content_around(&list.pattern, text, self.chunk.offset(index));
                *judged = running(&line);
                line
            }
            _ => self.chunk.offsets(&wide),
        };
        budget.spend(offsets.len() as u64 * list.recurrence_cost(word)).then_some(())?;
        Some(self.run_recurrence(text, offsets, word, sink))
    }

    /// Judges the branch of `word` in `window`, with both its ends. Returns what the sink last did.
    fn run_recurrence(
        &mut self,
        text: &[u8],
        window: Range<usize>,
        word: u32,
        sink: EndSink,
    ) -> usize {
        let list = self.list;
        let alphabet = &list.pattern.alphabet;
        let pattern = Some(list.words.all[word as usize].pattern);
        self.columns.set_costs(list.costs_of(word));
        self.columns.load(list.nfa.get_or_init(|| words::automaton(&list.pattern)), word as usize);
        let mut at = window.start;
        let mut before = alphabet.side_before(text, window.start);
        let mut wanted_from = 0;
        while at <= window.end && wanted_from <= at {
            let (symbol, len) = alphabet.read_or_end(text, at);
            let after = alphabet.side(symbol);
            if let Some(cost) = self.columns.step(Context::new(before, after), symbol) {
                wanted_from = sink(End { at, cost, pattern });
            }
            at += len;
            before = after;
        }
        wanted_from
    }

    /// Whether a word that cannot be cut matches in `line`. Returns `None` if the budget ran out.
    fn has_uncut_match(&mut self, line: &[u8], budget: &mut Budget) -> Option<bool> {
        for &word in &self.list.layout.uncut {
            if self.run_recurrence(line, 0..line.len(), word, &mut |_| usize::MAX) > 0 {
                return Some(true);
            }
            budget.spend(line.len() as u64 * self.list.recurrence_cost(word)).then_some(())?;
        }
        Some(false)
    }
}

/// The line that holds offset `at`, without its ending.
fn content_around(pattern: &Pattern, text: &[u8], at: usize) -> Range<usize> {
    let line_end = pattern.alphabet.line_end();
    let start = line_end.start_of_line(text, at);
    start..start + line_end.content(&text[start..line_end.end_of_line(text, at)]).len()
}

impl Runner for WordRunner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, budget: &mut Budget) -> usize {
        let line_end = self.list.pattern.alphabet.line_end();
        let first_hit = hits.len();
        let stop = self.scan(block, budget, &mut |end| {
            let line = line_end.end_of_line(block, end.at);
            hits.push(line);
            // An unfinished last line owns the block's last offset too.
            if line == block.len() { usize::MAX } else { line }
        });
        let last_hit = hits[first_hit..].last().copied().unwrap_or(0);
        let judged =
            stop.map_or(block.len(), |stop| line_end.start_of_line(block, stop)).max(last_hit);
        if self.list.layout.uncut.is_empty() {
            return judged;
        }
        let mut by_pieces = hits.split_off(first_hit).into_iter().peekable();
        for line in line_end.lines(&block[..judged]) {
            let is_known = by_pieces.next_if_eq(&line.end).map(|_| true);
            let content = line_end.content(&block[line.clone()]);
            match is_known.or_else(|| self.has_uncut_match(content, budget)) {
                Some(true) => hits.push(line.end),
                Some(false) => {}
                None => return line.start,
            }
        }
        judged
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), budget: &mut Budget) -> bool {
        let list = self.list;
        let mut ends = Vec::new();
        let mut keep = |end| {
            ends.push(end);
            0
        };
        if self.scan(line, budget, &mut keep).is_some() {
            return false;
        }
        for &word in &list.layout.uncut {
            if !budget.spend(line.len() as u64 * list.recurrence_cost(word)) {
                return false;
            }
            self.run_recurrence(line, 0..line.len(), word, &mut keep);
        }
        ends.sort_unstable();
        ends.dedup();
        ends.into_iter().for_each(sink);
        true
    }
}
