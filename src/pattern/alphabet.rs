//! Reads text as symbols: classes of characters that the pattern cannot tell apart.
//!
//! The text rules live here, so that no engine knows them. A symbol is a code point, a byte that
//! is not valid UTF-8, a decomposed letter that the pattern holds, or a line's ending (CR LF too).
//! Where accents are passed over, a letter and all the accents after it are one symbol too.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::sets::CharSet;
use super::{Context, Look, SetId, Side, accents};
use crate::pattern::LineEnd;

pub type Symbol = u32;

/// The symbol of a line's ending. It is in no set.
pub const LINE_END: Symbol = 0;

/// The most bytes in one symbol, but for accents that are passed over: a base and three marks.
pub const LONGEST_LETTER: usize = 16;

/// The first code point that takes three bytes.
const TWO_BYTE_LIMIT: usize = 0x800;

pub struct Alphabet {
    line_end: LineEnd,
    sets: Vec<CharSet>,
    /// For each set, which of the first 128 symbols it holds.
    low_members: Vec<u128>,
    /// For each symbol, its lowest character.
    examples: Vec<char>,
    sides: Vec<Side>,
    /// For each side, the first one that no assertion tells from it.
    plain_sides: [Side; Side::ALL.len()],
    /// Runs of code points with one symbol, by their first code point.
    runs: Vec<(u32, Symbol)>,
    /// The symbol of a byte that is a whole character, else the number of symbols.
    by_byte: [Symbol; 256],
    /// Direct tables below U+0800 and U+10000, made when text needs them.
    two_byte: OnceLock<Vec<Symbol>>,
    three_byte: OnceLock<Vec<Symbol>>,
    /// By first character: the rest of each decomposed spelling, longest first, and its letter.
    spellings: FxHashMap<char, Vec<(String, char)>>,
    passes_over_accents: bool,
    /// The second characters of those spellings, and the accents if they are passed over.
    marks: Vec<char>,
    mark_leads: [bool; 256],
}

impl Alphabet {
    pub fn new(
        sets: Vec<CharSet>,
        looks: &[Look],
        line_end: LineEnd,
        decomposed: Vec<(String, char)>,
        passes_over_accents: bool,
    ) -> Self {
        let plain_sides = Side::ALL.map(|side| {
            let alike = |&other: &Side| !looks.iter().any(|look| look.tells_apart(side, other));
            Side::ALL.into_iter().find(alike).unwrap_or(side)
        });
        let terminator = char::from(line_end.byte);
        let splitters = side_sets(&plain_sides, terminator);
        let runs = partition(sets.iter().chain(&splitters), terminator);
        let mut examples = vec![terminator];
        for &(first, symbol) in &runs {
            if symbol as usize == examples.len() {
                examples.extend(char::from_u32(first));
            }
        }
        let side_of = |&c: &char| if c == terminator { Side::Edge } else { Side::of(c) };
        let mut alphabet = Self {
            line_end,
            low_members: (sets.iter())
                .map(|set| {
                    let low = examples.iter().take(128).rev();
                    low.fold(0, |bits, &c| bits << 1 | u128::from(holds(set, c)))
                })
                .collect(),
            sets,
            sides: examples.iter().map(|c| plain_sides[side_of(c) as usize]).collect(),
            by_byte: [examples.len() as Symbol; 256],
            examples,
            plain_sides,
            runs,
            two_byte: OnceLock::new(),
            three_byte: OnceLock::new(),
            spellings: FxHashMap::default(),
            passes_over_accents,
            marks: Vec::new(),
            mark_leads: [false; 256],
        };
        alphabet.add_spellings(decomposed);
        for (byte, symbol) in alphabet.table_below(0x80).into_iter().enumerate() {
            let c = char::from(byte as u8);
            let may_have_marks = alphabet.spellings.contains_key(&c) || alphabet.takes_accents(c);
            if !(may_have_marks || (c == '\r' && line_end.crlf)) {
                alphabet.by_byte[byte] = symbol;
            }
        }
        alphabet
    }

    fn add_spellings(&mut self, mut decomposed: Vec<(String, char)>) {
        decomposed.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
        for (spelling, letter) in decomposed {
            let mut chars = spelling.chars();
            let Some(base) = chars.next().filter(|&it| !self.takes_accents(it)) else { continue };
            let rest = chars.as_str();
            self.marks.extend(chars.next());
            self.spellings.entry(base).or_default().push((rest.to_owned(), letter));
        }
        if self.passes_over_accents {
            self.marks.extend(accents::ACCENTS.into_iter().flatten());
        }
        self.marks.sort_unstable();
        self.marks.dedup();
        for mark in &self.marks {
            self.mark_leads[usize::from(mark.encode_utf8(&mut [0; 4]).as_bytes()[0])] = true;
        }
    }

    /// Whether a letter takes in the accents after it, so that a symbol may be of any length.
    pub fn passes_over_accents(&self) -> bool {
        self.passes_over_accents
    }

    #[inline]
    fn takes_accents(&self, c: char) -> bool {
        self.passes_over_accents && accents::takes_accents(c)
    }

    /// Where the letter starts that passes over the character at offset `at`, or else `at`.
    #[inline]
    fn start_of_accented(&self, text: &[u8], mut at: usize) -> usize {
        while self.passes_over_accents && at > 0 && accents::is_accent(decode(text, at).0) {
            let start = char_start(text, at - 1);
            let (before, len) = decode(text, start);
            if start + len != at || !accents::takes_accents(before) {
                break;
            }
            at = start;
        }
        at
    }

    /// An offset no later than the start of the symbol that has the byte at offset `at`.
    fn earliest_start(&self, text: &[u8], at: usize) -> usize {
        let start = self.start_of_accented(text, char_start(text, at));
        if self.spellings.is_empty() { start } else { start.min(at.saturating_sub(LONGEST_LETTER)) }
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.examples.len()
    }

    pub fn line_end(&self) -> LineEnd {
        self.line_end
    }

    pub fn set(&self, set: SetId) -> &CharSet {
        &self.sets[set as usize]
    }

    pub fn set_count(&self) -> usize {
        self.sets.len()
    }

    #[inline]
    pub fn contains(&self, set: SetId, symbol: Symbol) -> bool {
        match symbol {
            ..128 => self.low_members[set as usize] >> symbol & 1 != 0,
            _ => holds(self.set(set), self.example(symbol)),
        }
    }

    /// The lowest character that reads as `symbol`.
    pub fn example(&self, symbol: Symbol) -> char {
        self.examples[symbol as usize]
    }

    /// What assertions see of `symbol`.
    #[inline]
    pub fn side(&self, symbol: Symbol) -> Side {
        self.sides[symbol as usize]
    }

    /// What assertions see of the character that ends at offset `at` of `line`.
    #[inline]
    pub fn side_before(&self, line: &[u8], at: usize) -> Side {
        let symbol = match line[..at].last() {
            None => return Side::Edge,
            Some(&byte) => self.by_byte[usize::from(byte)],
        };
        self.sides.get(symbol as usize).copied().unwrap_or_else(|| {
            // A decomposed letter ends in a mark, which is a word character like the letter.
            let start = char_start(line, at - 1);
            let (c, len) = decode(line, start);
            let c = match self.start_of_accented(line, start) {
                _ if start + len != at => char::REPLACEMENT_CHARACTER,
                letter if letter < start => decode(line, letter).0,
                _ => c,
            };
            self.plain_sides[Side::of(c) as usize]
        })
    }

    /// What assertions see at offset `at` of `line`.
    #[inline]
    pub fn context_at(&self, line: &[u8], at: usize) -> Context {
        Context::new(self.side_before(line, at), self.side(self.read_or_end(line, at).0))
    }

    /// Each byte's symbol, or [`Alphabet::len`] for a byte that needs [`Alphabet::read`].
    #[inline]
    pub fn by_byte(&self) -> &[Symbol; 256] {
        &self.by_byte
    }

    /// The symbol at offset `at`, and its length in bytes.
    #[inline(always)]
    pub fn read(&self, text: &[u8], at: usize) -> (Symbol, usize) {
        match self.by_byte[usize::from(text[at])] {
            symbol if (symbol as usize) < self.len() => (symbol, 1),
            _ => self.read_long(text, at),
        }
    }

    /// Like [`Alphabet::read`], with [`LINE_END`] just past the end of `line`.
    #[inline(always)]
    pub fn read_or_end(&self, line: &[u8], at: usize) -> (Symbol, usize) {
        if at < line.len() { self.read(line, at) } else { (LINE_END, 1) }
    }

    /// The symbol that ends at offset `at` of `line`, and its length. One must start there.
    #[inline]
    pub fn read_before(&self, line: &[u8], at: usize) -> (Symbol, usize) {
        let symbol = self.by_byte[usize::from(line[at - 1])];
        if (symbol as usize) < self.len() {
            return (symbol, 1);
        }
        let earliest = if self.marks.is_empty() {
            char_start(line, at - 1)
        } else {
            self.earliest_start(line, at - 1)
        };
        let fitting =
            |start: usize| Some(self.read(line, start)).filter(|&(_, len)| start + len == at);
        (earliest..at).find_map(fitting).unwrap_or((self.symbol_of(char::REPLACEMENT_CHARACTER), 1))
    }

    /// The symbol that the character at offset `at` is, or is a part of, and its bytes.
    pub fn read_around(&self, text: &[u8], at: usize) -> (Symbol, Range<usize>) {
        let read = |start: usize| {
            let (symbol, len) = self.read(text, start);
            (symbol, start..start + len)
        };
        let earliest = if self.marks.is_empty() { at } else { self.earliest_start(text, at) };
        (earliest..at).map(read).find(|(_, bytes)| bytes.end > at).unwrap_or_else(|| read(at))
    }

    /// Whether more bytes could change how the first symbol of `bytes` reads.
    pub fn may_go_on(&self, bytes: &[u8]) -> bool {
        let is_unfinished = |bytes: &[u8]| {
            str::from_utf8(bytes).is_err_and(|it| it.valid_up_to() == 0 && it.error_len().is_none())
        };
        let (base, len) = decode(bytes, 0);
        let may_grow = |(marks, _): &(String, char)| {
            marks.len() > bytes.len() - len && marks.as_bytes().starts_with(&bytes[len..])
        };
        let may_be_accent = |rest: &[u8]| {
            rest.first().is_none_or(|&lead| self.leads_mark(lead) && is_unfinished(rest))
        };
        is_unfinished(bytes)
            || (self.takes_accents(base) && may_be_accent(&bytes[self.read(bytes, 0).1..]))
            || (bytes == b"\r" && self.line_end.crlf)
            || self.spellings.get(&base).is_some_and(|all| all.iter().any(may_grow))
    }

    /// How many of the bytes of a symbol that [may go on](Alphabet::may_go_on) must be remembered. The
    /// accents that it has passed over need not be.
    pub fn len_to_remember(&self, bytes: &[u8]) -> usize {
        match bytes.first().map(|_| decode(bytes, 0)) {
            Some((base, len))
                if self.takes_accents(base) && self.read(bytes, 0).1 == bytes.len() =>
            {
                len
            }
            _ => bytes.len(),
        }
    }

    /// The character at offset `at`, composed if it reads so.
    pub fn char_at(&self, text: &[u8], at: usize) -> char {
        let (c, len) = decode(text, at);
        self.compose(c, &text[at + len..]).0
    }

    #[inline]
    fn read_long(&self, text: &[u8], at: usize) -> (Symbol, usize) {
        let (c, len) = decode(text, at);
        match text.get(at + len) {
            Some(b'\n') if c == '\r' && self.line_end.crlf => (LINE_END, 2),
            Some(&next) if self.mark_leads[usize::from(next)] => {
                let (letter, marks_len) = self.compose(c, &text[at + len..]);
                (self.symbol_of(letter), len + marks_len)
            }
            _ => (self.symbol_of(c), len),
        }
    }

    #[cold]
    fn compose(&self, base: char, after: &[u8]) -> (char, usize) {
        if self.takes_accents(base) {
            let mut len = 0;
            while len < after.len()
                && let (mark, mark_len) = decode(after, len)
                && accents::is_accent(mark)
            {
                len += mark_len;
            }
            return (base, len);
        }
        let mut spellings = self.spellings.get(&base).into_iter().flatten();
        let found = spellings.find(|(marks, _)| after.starts_with(marks.as_bytes()));
        found.map_or((base, 0), |(marks, letter)| (*letter, marks.len()))
    }

    /// The characters whose presence in text may make one letter of several characters.
    pub fn marks(&self) -> &[char] {
        &self.marks
    }

    /// The most bytes that one symbol can take, but for accents that are passed over.
    pub fn max_symbol_len(&self) -> usize {
        if self.marks.is_empty() { 4 } else { LONGEST_LETTER }
    }

    /// Whether `byte` starts one of [`Alphabet::marks`].
    pub fn leads_mark(&self, byte: u8) -> bool {
        self.mark_leads[usize::from(byte)]
    }

    #[inline]
    pub fn symbol_of(&self, c: char) -> Symbol {
        match c as usize {
            code @ ..TWO_BYTE_LIMIT => {
                self.two_byte.get_or_init(|| self.table_below(TWO_BYTE_LIMIT))[code]
            }
            code @ ..0x1_0000 => self.three_byte.get_or_init(|| self.table_below(0x1_0000))[code],
            _ => self.search_symbol(c),
        }
    }

    /// [`Alphabet::symbol_of`] without its tables, for use before any text is read.
    pub fn search_symbol(&self, c: char) -> Symbol {
        self.runs[self.runs.partition_point(|&(first, _)| first <= c as u32) - 1].1
    }

    /// The symbol of each code point below `limit`.
    pub fn table_below(&self, limit: usize) -> Vec<Symbol> {
        let mut table = Vec::with_capacity(limit);
        for (index, &(_, symbol)) in self.runs.iter().enumerate() {
            let end = self.runs.get(index + 1).map_or(limit, |&(next, _)| next as usize);
            table.resize(end.min(limit), symbol);
            if end >= limit {
                break;
            }
        }
        table
    }
}

/// The character at offset `at` and its length. A byte that is not valid is one U+FFFD.
#[inline(always)]
pub fn decode(text: &[u8], at: usize) -> (char, usize) {
    let tail = |byte: u8| u32::from(byte & 0x3F);
    let (code, len, least) = match text[at..] {
        [a @ ..0x80, ..] => return (char::from(a), 1),
        [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => (u32::from(a & 0x1F) << 6 | tail(b), 2, 0),
        [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => {
            (u32::from(a & 0x0F) << 12 | tail(b) << 6 | tail(c), 3, 0x800)
        }
        [a @ 0xF0..0xF5, b @ 0x80..0xC0, c @ 0x80..0xC0, d @ 0x80..0xC0, ..] => {
            (u32::from(a & 0x07) << 18 | tail(b) << 12 | tail(c) << 6 | tail(d), 4, 0x1_0000)
        }
        _ => return (char::REPLACEMENT_CHARACTER, 1),
    };
    match char::from_u32(code) {
        Some(c) if code >= least => (c, len),
        _ => (char::REPLACEMENT_CHARACTER, 1),
    }
}

/// An offset at most 3 bytes before `at` where [`decode`] starts a character.
#[inline]
pub fn char_start(text: &[u8], at: usize) -> usize {
    let is_tail = |at: &usize| text.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80);
    (at.saturating_sub(3)..=at).rev().find(|at| !is_tail(at)).unwrap_or(at)
}

fn holds(set: &CharSet, c: char) -> bool {
    set.get(set.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
}

/// The sets that keep the terminator apart, and characters that some assertion tells apart.
fn side_sets(plain_sides: &[Side; Side::ALL.len()], terminator: char) -> Vec<CharSet> {
    let differ = |a: Side, b: Side| plain_sides[a as usize] != plain_sides[b as usize];
    let mut sets = vec![vec![(terminator, terminator)]];
    if differ(Side::Newline, Side::Other) {
        sets.push(vec![('\n', '\n')]);
    }
    if differ(Side::AsciiWord, Side::OtherWord) {
        sets.push(vec![('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]);
    }
    if differ(Side::OtherWord, Side::Other)
        && let Ok(word) = regex_syntax::parse(r"\w")
        && let regex_syntax::hir::HirKind::Class(regex_syntax::hir::Class::Unicode(word)) =
            word.kind()
    {
        sets.push(word.iter().map(|range| (range.start(), range.end())).collect());
    }
    sets
}

/// Cuts the code points into runs, and numbers the runs so that two share a symbol only if every
/// set treats them alike. Symbols rise with their first run, after that of the terminator.
fn partition<'a>(
    sets: impl Iterator<Item = &'a CharSet> + Clone,
    terminator: char,
) -> Vec<(u32, Symbol)> {
    let after = |c: char| if c == '\u{D7FF}' { 0xE000 } else { c as u32 + 1 };
    let bounds = sets.clone().flatten().flat_map(|&(first, last)| [first as u32, after(last)]);
    let mut firsts: Vec<u32> = bounds.filter(|&code| code <= char::MAX as u32).chain([0]).collect();
    firsts.sort();
    firsts.dedup();

    let mut groups = vec![0; firsts.len()];
    // For each group: the last set that split it, and the group that took the set's part.
    let mut splits = vec![(usize::MAX, 0)];
    for (splitter, set) in sets.enumerate() {
        let mut run = 0;
        for &(first, last) in set {
            if firsts[run] != first as u32 {
                run += firsts[run..].partition_point(|&code| code < first as u32);
            }
            while firsts.get(run).is_some_and(|&code| code <= last as u32) {
                if splits[groups[run]].0 != splitter {
                    splits[groups[run]] = (splitter, splits.len());
                    splits.push((usize::MAX, 0));
                }
                groups[run] = splits[groups[run]].1;
                run += 1;
            }
        }
    }

    let mut symbols = vec![None; splits.len()];
    symbols[groups[firsts.partition_point(|&code| code < terminator as u32)]] = Some(LINE_END);
    let mut last = LINE_END;
    let mut number = |group: usize| {
        *symbols[group].get_or_insert_with(|| {
            last += 1;
            last
        })
    };
    firsts.into_iter().zip(groups).map(|(first, group)| (first, number(group))).collect()
}
