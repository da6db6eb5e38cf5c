//! Tells, without parsing a text, that it cannot meet a [`Requirement`].

use crate::engines::exact::{Engine, Exact};
use crate::engines::matcher::{Matcher, Scanner};
use crate::pattern::{Clause, EscapedChars, Requirement};
use crate::sys::simd;

/// Each clause costs a pass over the texts that fail it.
const MAX_CLAUSES: usize = 4;

/// Compiling a larger clause takes longer than it is likely to save.
pub const MAX_POSITIONS: u64 = 4000;

/// Pieces of a text overlap by this many bytes. It holds the longest spelling of a word of a tree query.
const OVERLAP: usize = 512;

pub struct RequirementFilter {
    clauses: Vec<(Vec<Exact>, EscapedChars)>,
    /// A text is searched in pieces of this size, which stay in the cache. The search for a clause
    /// ends with the first piece that meets it.
    pub piece_len: usize,
}

impl RequirementFilter {
    pub fn new(requirement: &Requirement) -> Self {
        let compile = |clause: &Clause| {
            let matchers = clause.any_of.iter().map(|pattern| {
                Exact::new(pattern.with_tree(pattern.tree()), Engine::Auto, simd::level()).ok()
            });
            Some((matchers.collect::<Option<_>>()?, clause.escaped))
        };
        let is_small =
            |clause: &&Clause| clause.any_of.iter().all(|it| it.positions() <= MAX_POSITIONS);
        let clauses = requirement
            .clauses
            .iter()
            .filter(is_small)
            .filter_map(compile)
            .take(MAX_CLAUSES)
            .collect();
        Self { clauses, piece_len: 32 << 10 }
    }

    pub fn scanner(&self) -> RequirementScanner<'_> {
        let clauses = self.clauses.iter();
        let clauses =
            clauses.map(|(all, chars)| (all.iter().map(Exact::scanner).collect(), *chars));
        RequirementScanner {
            clauses: clauses.collect(),
            piece_len: self.piece_len,
            lines: Vec::new(),
            shares: [None; MAX_CLAUSES],
            bytes_seen: 0,
        }
    }
}

/// One thread's handle on a [`RequirementFilter`].
pub struct RequirementScanner<'a> {
    clauses: Vec<(Vec<Box<dyn Scanner + 'a>>, EscapedChars)>,
    piece_len: usize,
    lines: Vec<usize>,
    /// For each clause that has been tried of late, the share of the bytes in the lines that passed it.
    shares: [Option<f32>; MAX_CLAUSES],
    bytes_seen: usize,
}

impl RequirementScanner<'_> {
    pub fn is_useful(&self) -> bool {
        !self.clauses.is_empty()
    }

    /// Sets `hits` to the ends of some lines, among which are all that meet the clause that has been the
    /// rarest. If the text `has_escapes`, those with a `\u` pass too. Returns false if no clause pays.
    pub fn candidate_lines(
        &mut self,
        text: &[u8],
        has_escapes: bool,
        hits: &mut Vec<usize>,
    ) -> bool {
        const RARE: f32 = 0.05;
        const TOO_COMMON: f32 = 0.5;
        const RETRY_AFTER: usize = 64 << 20;
        self.bytes_seen += text.len();
        if self.bytes_seen > RETRY_AFTER {
            (self.shares, self.bytes_seen) = ([None; MAX_CLAUSES], 0);
        }
        let share = |&index: &usize| self.shares[index].unwrap_or(RARE);
        let best = (0..self.clauses.len()).min_by(|a, b| share(a).total_cmp(&share(b)));
        let Some(best) = best.filter(|it| share(it) < TOO_COMMON && !text.is_empty()) else {
            return false;
        };
        hits.clear();
        self.clauses[best].0.iter_mut().for_each(|scanner| scanner.select(text, hits));
        let mut from = 0;
        while has_escapes && let Some(at) = simd::find_pair(*b"\\u", &text[from..]) {
            from = memchr::memchr(b'\n', &text[from + at..])
                .map_or(text.len(), |end| from + at + end + 1);
            hits.push(from);
        }
        hits.sort();
        hits.dedup();
        let line_len = |&end: &usize| end - memchr::memrchr(b'\n', &text[..end - 1]).unwrap_or(0);
        let sample = &hits[..hits.len().min(8)];
        let own = (sample.iter().map(line_len).sum::<usize>() * hits.len()) as f32
            / (sample.len().max(1) * text.len()) as f32;
        // A small text says little.
        let weight = (text.len() as f32 / (256 << 10) as f32).min(0.5);
        self.shares[best] = Some(self.shares[best].unwrap_or(RARE) * (1.0 - weight) + own * weight);
        true
    }

    /// False if `text` fails some clause. `escaped_in` gives the escaped characters of a piece of it,
    /// and `passed` is told now and then how far the search has come.
    pub fn may_hit(
        &mut self,
        text: &[u8],
        escaped_in: impl Fn(&[u8]) -> EscapedChars,
        mut passed: impl FnMut(usize),
    ) -> bool {
        let mut missing = (1u32 << self.clauses.len()) - 1;
        for start in (0..text.len()).step_by(self.piece_len - OVERLAP) {
            let piece = &text[start..text.len().min(start + self.piece_len)];
            let escapes = std::cell::LazyCell::new(|| escaped_in(piece));
            for index in simd::set_bits(missing.into()) {
                let (scanners, chars) = &mut self.clauses[index];
                self.lines.clear();
                scanners.iter_mut().for_each(|scanner| scanner.select(piece, &mut self.lines));
                if !self.lines.is_empty() || escapes.meets(*chars) {
                    missing ^= 1 << index;
                }
            }
            if missing == 0 {
                return true;
            }
            passed(start);
        }
        missing == 0
    }
}
