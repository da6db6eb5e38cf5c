//! A hash set, for long lists of strings that have few shapes, such as ids, addresses and guides.
//!
//! A string's shape is its length and the places of its classes. At each offset of the text, each
//! shape that could start there is hashed with those places left out, and looked up. Three cheap
//! tests rule out most offsets and shapes first: the characters that any string has at each place,
//! those that each shape has there, and the hash of the first eight. It is built in one pass and
//! takes about twelve bytes a string, where an automaton takes hundreds. Time is O(shapes) an
//! offset at worst, so it loses when there are many lengths and the tests let everything through.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::engines::budget::Budget;
use crate::engines::codes::{CodedChunk, Codes, ENDING};
use crate::engines::matcher::{Span, SpanSink};
use crate::engines::{Compiled, End, Runner};
use crate::pattern::{Pattern, SetId};
use crate::sys::simd::{Level, set_bits};

/// A bit for each shape.
type Shapes = u64;

const MAX_LEN: usize = 256;

/// How many of the first places have tables.
const COLUMNS: usize = 32;

/// Stands for a set of several codes. No character has this code.
const CLASS: u8 = ENDING;

const NONE: u32 = u32::MAX;
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

struct Shape {
    len: usize,
    /// For each eight places, all ones in the bytes of the letters.
    masks: Vec<u64>,
}

impl Shape {
    /// `codes` must run on to a multiple of eight.
    #[inline(always)]
    fn hash(&self, codes: &[u8]) -> u64 {
        let words = self.masks.iter().zip(codes.as_chunks().0);
        words.fold(0, |hash, (mask, &word)| mix(hash ^ u64::from_le_bytes(word) & mask))
    }
}

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(MULTIPLIER);
    (product ^ product >> 64) as u64
}

pub struct StringSet {
    pattern: Arc<Pattern>,
    codes: Codes,
    level: Level,
    chunk_len: usize,
    shapes: Vec<Shape>,
    shape_of: Vec<u8>,
    /// For each code, the places before `gate_len` at which some string fits it.
    gate: [u32; 256],
    gate_len: usize,
    /// For each place and code, the shapes that fit it there or have ended.
    columns: Vec<[Shapes; 256]>,
    /// For each place, the shapes that have not ended before it.
    reaching: [Shapes; COLUMNS],
    /// By the hash of eight letters, the shapes that start with them. Empty if there is one shape.
    by_head: Vec<Shapes>,
    /// The shapes that do not start with eight letters.
    headless: Shapes,
    /// A Bloom filter in which both bits of a string lie in one word.
    filter: Vec<u64>,
    /// For each hash its first string, and for each string the next with its hash.
    firsts: Vec<u32>,
    nexts: Vec<u32>,
}

impl StringSet {
    pub const NAME: &str = "hash-set";

    /// Returns `None` unless the patterns are strings of at most `max_shapes` shapes, none empty.
    pub fn new(
        pattern: &Arc<Pattern>,
        max_shapes: usize,
        level: Level,
        chunk_len: usize,
    ) -> Option<Self> {
        let strings = pattern.strings()?;
        let count = strings.len();
        let lens = strings.ranges().map(|range| range.len());
        let shortest = lens.clone().min().filter(|&len| len > 0)?;
        let longest = lens.max().filter(|&len| len <= MAX_LEN)?;
        let codes = Codes::new(pattern);
        let sets = 0..pattern.alphabet.set_count() as SetId;
        let letter = |set| if let &[code] = codes.of_set(set) { code } else { CLASS };
        let letters: Vec<u8> = sets.clone().map(letter).collect();
        let mut set = Self {
            pattern: Arc::clone(pattern),
            codes,
            level,
            chunk_len,
            shapes: Vec::new(),
            shape_of: vec![0; count],
            gate: [0; 256],
            gate_len: shortest.min(COLUMNS),
            columns: vec![[0; 256]; longest.min(COLUMNS)],
            reaching: [0; COLUMNS],
            by_head: Vec::new(),
            headless: 0,
            filter: vec![0; (count / 4).next_power_of_two().max(1 << 11)],
            firsts: vec![NONE; count.next_power_of_two()],
            nexts: vec![NONE; count],
        };
        let mut shapes_by_set = vec![[0; COLUMNS]; letters.len()];
        let mut shape_ids: FxHashMap<(usize, Vec<u8>), usize> = FxHashMap::default();
        let mut outline = (0, Vec::new());
        let mut spelled = [CLASS; MAX_LEN];
        let mut hashes = Vec::new();
        // From the back, so that each chain is in the order of the list.
        for index in (0..count).rev() {
            let len = strings.range(index).len();
            let sets = strings.get(index).enumerate();
            sets.clone().for_each(|(at, set)| spelled[at % MAX_LEN] = letters[set as usize]);
            let classes = memchr::memchr_iter(CLASS, &spelled[..len]).map(|at| at as u8);
            outline.0 = len;
            outline.1.clear();
            outline.1.extend(classes);
            let shape = match shape_ids.get(&outline) {
                Some(&known) => known,
                None if set.shapes.len() == max_shapes.min(Shapes::BITS as usize) => return None,
                None => *shape_ids.entry(outline.clone()).or_insert(set.add_shape(&spelled[..len])),
            };
            set.shape_of[index] = shape as u8;
            sets.for_each(|(at, set)| {
                if let Some(shapes) = shapes_by_set[set as usize].get_mut(at) {
                    *shapes |= 1 << shape;
                }
            });
            hashes.push((index as u32, set.shapes[shape].hash(&spelled)));
            // In a loop of their own, the misses of the cache overlap.
            if hashes.len() == 256 || index == 0 {
                hashes.drain(..).for_each(|(index, hash)| set.insert(index, hash));
            }
        }
        set.fill_columns(sets.zip(shapes_by_set));
        if set.shapes.len() > 1 {
            set.fill_heads(&letters);
        }
        Some(set)
    }

    fn add_shape(&mut self, spelled: &[u8]) -> usize {
        let id = self.shapes.len();
        let mask = |eight: &[u8]| {
            eight.iter().rfold(0, |mask, &code| mask << 8 | if code == CLASS { 0 } else { 0xFF })
        };
        let masks: Vec<u64> = spelled.chunks(8).map(mask).collect();
        self.headless |= Shapes::from(masks[0] != u64::MAX) << id;
        self.reaching.iter_mut().take(spelled.len()).for_each(|shapes| *shapes |= 1 << id);
        self.shapes.push(Shape { len: spelled.len(), masks });
        id
    }

    #[inline(always)]
    fn filter_bits(&self, hash: u64) -> (usize, u64) {
        (
            (hash >> 32) as usize & (self.filter.len() - 1),
            1 << (hash >> 58) | 1 << (hash >> 26 & 63),
        )
    }

    #[inline(always)]
    fn insert(&mut self, index: u32, hash: u64) {
        let (word, bits) = self.filter_bits(hash);
        self.filter[word] |= bits;
        let slot = hash as usize & (self.firsts.len() - 1);
        self.nexts[index as usize] = std::mem::replace(&mut self.firsts[slot], index);
    }

    fn fill_columns(&mut self, shapes_by_set: impl Iterator<Item = (SetId, [Shapes; COLUMNS])>) {
        for (set, by_place) in shapes_by_set {
            for &code in self.codes.of_set(set) {
                for (at, (column, shapes)) in self.columns.iter_mut().zip(by_place).enumerate() {
                    column[usize::from(code)] |= shapes;
                    self.gate[usize::from(code)] |= u32::from(shapes != 0) << at;
                }
            }
        }
        for (column, reaching) in self.columns.iter_mut().zip(self.reaching) {
            column.iter_mut().for_each(|shapes| *shapes |= !reaching);
        }
    }

    fn fill_heads(&mut self, letters: &[u8]) {
        let Some(strings) = self.pattern.strings() else { return };
        let len = (4 * strings.len()).next_power_of_two().min(1 << 18);
        self.by_head = vec![0; len];
        for (index, &shape) in self.shape_of.iter().enumerate() {
            let head = strings.get(index).zip(0..8);
            let head =
                head.fold(0, |head, (set, at)| head | u64::from(letters[set as usize]) << (8 * at));
            self.by_head[mix(head) as usize & (len - 1)] |= 1 << shape;
        }
    }

    pub fn shape_count(&self) -> usize {
        self.shapes.len()
    }

    pub fn describe(&self) -> String {
        format!("{} strings of {} shapes", self.nexts.len(), self.shapes.len())
    }

    /// The shapes that could start at the front of `codes`.
    #[inline(always)]
    fn shapes_at(&self, codes: &[u8]) -> Shapes {
        let Some((&head, last)) = codes.first_chunk().zip(self.by_head.len().checked_sub(1)) else {
            return 1;
        };
        let mut shapes =
            self.headless | self.by_head[mix(u64::from_le_bytes(head)) as usize & last];
        for ((column, reaching), &code) in self.columns.iter().zip(&self.reaching).zip(codes) {
            // One shape is as quick to look up as to rule out.
            let open = shapes & reaching;
            if open & open.wrapping_sub(1) == 0 {
                break;
            }
            shapes &= column[usize::from(code)];
        }
        shapes
    }

    /// Where string `index` ends, if it is at offset `start` of `text` within the bounds.
    fn end_of(&self, index: usize, text: &[u8], start: usize) -> Option<usize> {
        let Pattern { alphabet, bounds, .. } = &*self.pattern;
        let end = self.pattern.strings()?.get(index).try_fold(start, |at, set| {
            let (symbol, len) = alphabet.read_or_end(text, at);
            alphabet.contains(set, symbol).then_some(at + len)
        })?;
        let holds = bounds.0.holds(alphabet.context_at(text, start))
            && bounds.1.holds(alphabet.context_at(text, end));
        holds.then_some(end)
    }
}

impl Compiled for StringSet {
    fn runner(&self) -> Box<dyn Runner + '_> {
        Box::new(SetSearch::new(self))
    }
}

pub struct SetSearch<'a> {
    set: &'a StringSet,
    chunk: CodedChunk<'a>,
    /// The indices among the codes that have passed the gate.
    starts: Vec<u32>,
}

/// Takes a match, and says whether the other strings that start there are wanted too.
type Visit<'v> = &'v mut dyn FnMut(Span) -> Wanted;

/// The matches that are still of interest.
struct Wanted {
    from: usize,
    /// Whether those of later strings with the same span are among them.
    repeats: bool,
}

impl<'a> SetSearch<'a> {
    pub fn new(set: &'a StringSet) -> Self {
        let longest = set.shapes.iter().map(|shape| shape.len).max().unwrap_or(0);
        let alphabet = &set.pattern.alphabet;
        let chunk = CodedChunk::new(alphabet, &set.codes, set.chunk_len, longest + 8, set.level);
        Self { set, chunk, starts: Vec::new() }
    }

    /// Lists the indices in `range` from which each code fits some string at its place.
    #[inline(never)]
    fn pass_gate(&mut self, range: Range<usize>) -> usize {
        let StringSet { gate, gate_len, .. } = self.set;
        if self.starts.len() <= range.len() {
            self.starts.resize(range.len() + 1, 0);
        }
        let codes = self.chunk.codes();
        let mut count = 0;
        if self.set.pattern.matches_whole_lines() {
            for before in memchr::memchr_iter(ENDING, &codes[range.start - 1..range.end - 1]) {
                self.starts[count] = (range.start + before) as u32;
                count += 1;
            }
            return count;
        }
        // A set bit is a place that does not fit, so that a shift brings in a new start.
        let step = |misfits: u32, code: &u8| misfits << 1 | !gate[usize::from(*code)];
        let (first, rest) = codes[range.start..range.end + gate_len - 1].split_at(gate_len - 1);
        let mut misfits = first.iter().fold(u32::MAX, step);
        let last_place = 1 << (gate_len - 1);
        for (code, index) in rest.iter().zip(range.start as u32..) {
            misfits = step(misfits, code);
            if misfits & last_place == 0 {
                self.starts[count] = index;
                count += 1;
            }
        }
        count
    }

    /// Visits the matches in `text` by their starts.
    fn scan(&mut self, text: &[u8], visit: Visit) {
        let set = self.set;
        let mut wanted_from = 0;
        self.chunk.restart();
        while wanted_from < text.len()
            && let Some(range) = self.chunk.next(text)
        {
            if self.chunk.offset(range.end) <= wanted_from {
                continue;
            }
            let count = self.pass_gate(range);
            // The offset of an index is dear, so it is asked only while some are not wanted.
            let mut is_skipping = true;
            for index in self.starts[..count].iter().map(|&index| index as usize) {
                is_skipping = is_skipping && self.chunk.offset(index) < wanted_from;
                if is_skipping {
                    continue;
                }
                let codes = &self.chunk.codes()[index..];
                for shape in set_bits(set.shapes_at(codes)) {
                    let hash = set.shapes[shape].hash(codes);
                    let (word, bits) = set.filter_bits(hash);
                    if set.filter[word] & bits == bits
                        && let start = self.chunk.offset(index)
                        && start >= wanted_from
                        && let Some(from) = self.follow_chain(text, start, shape, hash, visit)
                    {
                        wanted_from = from;
                        is_skipping = true;
                    }
                }
            }
        }
    }

    /// Visits the strings of one shape and hash that are at `start`. Returns where the next may be.
    #[inline(never)]
    fn follow_chain(
        &self,
        text: &[u8],
        start: usize,
        shape: usize,
        hash: u64,
        visit: Visit,
    ) -> Option<usize> {
        let set = self.set;
        let mut pattern = set.firsts[hash as usize & (set.firsts.len() - 1)] as usize;
        while let Some(&next) = set.nexts.get(pattern) {
            if usize::from(set.shape_of[pattern]) == shape
                && let Some(end) = set.end_of(pattern, text, start)
                && let wanted = visit(Span { bytes: start..end, pattern, cost: None })
                && !wanted.repeats
            {
                return Some(wanted.from);
            }
            pattern = next as usize;
        }
        None
    }

    /// Visits every match of every string, by their starts.
    pub fn all_matches(&mut self, line: &[u8], visit: &mut dyn FnMut(Span)) {
        self.scan(line, &mut |span| {
            visit(span);
            Wanted { from: 0, repeats: true }
        });
    }

    pub fn spans(&mut self, line: &[u8], sink: SpanSink) {
        let longest = self.set.pattern.longest;
        let mut best: Option<Span> = None;
        let mut flow = ControlFlow::Continue(());
        self.scan(line, &mut |span| {
            match &mut best {
                Some(best) if best.bytes.start == span.bytes.start => {
                    if span.is_preferred_to(best, longest) {
                        *best = span;
                    }
                }
                Some(best) if span.bytes.start < best.bytes.end => {
                    return Wanted { from: best.bytes.end, repeats: false };
                }
                _ => flow = best.replace(span).into_iter().try_for_each(&mut *sink),
            }
            Wanted { from: if flow.is_break() { usize::MAX } else { 0 }, repeats: false }
        });
        if flow.is_continue() {
            let _ = best.map(sink);
        }
    }
}

impl Runner for SetSearch<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, _: &mut Budget) -> usize {
        let line_end = self.set.pattern.alphabet.line_end();
        self.scan(block, &mut |span| {
            let from = line_end.end_of_line(block, span.bytes.start);
            hits.push(from);
            Wanted { from, repeats: false }
        });
        block.len()
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), _: &mut Budget) -> bool {
        let mut ends = Vec::new();
        self.scan(line, &mut |span| {
            ends.push(span.bytes.end);
            Wanted { from: 0, repeats: false }
        });
        ends.sort();
        ends.dedup();
        ends.into_iter().for_each(|at| sink(End::new(at, 0)));
        true
    }
}
