//! Tells, without parsing a text, that it cannot meet a [`Requirement`].

use crate::engines::exact::{Engine, Exact};
use crate::engines::matcher::{Matcher, Scanner};
use crate::pattern::{Clause, EscapedChars, Requirement};
use crate::sys::simd;

/// Each clause costs a pass over the texts that fail it.
const MAX_CLAUSES: usize = 4;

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
        let clauses = requirement.clauses.iter().filter_map(compile).take(MAX_CLAUSES).collect();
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
        }
    }
}

/// One thread's handle on a [`RequirementFilter`].
pub struct RequirementScanner<'a> {
    clauses: Vec<(Vec<Box<dyn Scanner + 'a>>, EscapedChars)>,
    piece_len: usize,
    lines: Vec<usize>,
}

impl RequirementScanner<'_> {
    pub fn is_useful(&self) -> bool {
        !self.clauses.is_empty()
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
