//! Lists the lines that hold a required literal.
//!
//! A filter may pass a line that does not match, but never drops one that does. It works on raw
//! bytes, so whatever the text rules let match in other bytes gets a needle of its own.

use std::ops::Range;
use std::sync::Arc;

use super::needle_set::NeedleSet;
use super::plan::Passes;
use super::required::{Extractor, Literal};
use super::scan::Find;
use crate::engines::Thresholds;
use crate::engines::budget::Picoseconds;
use crate::pattern::{Alphabet, LineEnd, Look, Node, Pattern, SetId, Strings};
use crate::sys::simd::Level;

/// A line that may match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    /// The offset just past its ending.
    pub line_end: usize,
    pub needs_engine: bool,
}

pub struct Prefilter {
    alphabet: Arc<Alphabet>,
    needles: NeedleSet,
    /// For each needle, whether a find of it is a match wherever `bounds` hold around it.
    is_match: Vec<bool>,
    bounds: Option<(Look, Look)>,
    pub(super) thresholds: Thresholds,
}

/// Makes filters. Each method gives `None` if the filter would not pay.
pub struct FilterBuilder<'a> {
    pattern: &'a Pattern,
    extractor: Extractor<'a>,
    level: Level,
    thresholds: Thresholds,
    /// The most that a filter may be expected to cost for each byte.
    max_cost: Picoseconds,
}

impl<'a> FilterBuilder<'a> {
    pub fn new(pattern: &'a Pattern, level: Level, thresholds: Thresholds) -> Self {
        let extractor = Extractor::new(&pattern.alphabet);
        Self { pattern, extractor, level, thresholds, max_cost: Picoseconds::MAX }
    }

    pub fn with_max_cost(self, max_cost: Picoseconds) -> Self {
        Self { max_cost, ..self }
    }

    /// For a tree that matches in just the lines that the pattern does.
    pub fn for_tree(&self, node: &Node) -> Option<Prefilter> {
        self.for_literals(&self.extractor.rarest(node)?.literals)
    }

    /// For a tree that matches in every line that the pattern does, and in others too.
    pub fn for_pieces(&self, node: &Node) -> Option<Prefilter> {
        self.for_literals(&self.extractor.rarest(node)?.inexact().literals)
    }

    pub fn for_literals(&self, literals: &[Literal]) -> Option<Prefilter> {
        self.build(literals.iter().map(|it| (it.sets.as_slice(), it.is_match)).collect())
    }

    pub fn for_strings(&self, strings: &Strings) -> Option<Prefilter> {
        let all_sets = strings.all_sets();
        let literals = strings.ranges().map(|range| {
            let sets = &all_sets[range];
            let kept = self.extractor.longest_literal(sets);
            (kept, kept.len() == sets.len())
        });
        let filter = self.build(literals.collect())?;
        let bounds = Some(self.pattern.bounds).filter(|&both| both != (Look::ALWAYS, Look::ALWAYS));
        Some(Prefilter { bounds, ..filter })
    }

    /// Each of `literals` comes with whether it is a whole match.
    fn build(&self, literals: Vec<(&[SetId], bool)>) -> Option<Prefilter> {
        let extractor = &self.extractor;
        let finds: f64 =
            literals.iter().map(|&(sets, is_match)| extractor.weight(sets, is_match)).sum();
        if finds > self.thresholds.max_finds_per_byte {
            return None;
        }
        let all_sets = || literals.iter().map(|&(sets, _)| sets);
        let mut needles = extractor.needles(all_sets());
        extractor.add_other_spellings(all_sets(), &mut needles);
        let mut is_match: Vec<bool> =
            literals.iter().map(|&(sets, is_match)| is_match && extractor.is_exact(sets)).collect();
        is_match.resize(needles.len(), false);
        let passes = Passes::new(&needles, self.level);
        (passes.expected_cost <= self.max_cost).then(|| Prefilter {
            alphabet: Arc::clone(&self.pattern.alphabet),
            needles: NeedleSet::with_passes(needles, passes, self.level),
            is_match,
            bounds: None,
            thresholds: self.thresholds,
        })
    }
}

impl Prefilter {
    #[inline]
    pub(super) fn line_end(&self) -> LineEnd {
        self.alphabet.line_end()
    }

    /// What the filter costs where it finds nothing.
    pub(super) fn cost_per_byte(&self) -> Picoseconds {
        self.needles.cost_per_byte()
    }

    pub fn describe(&self) -> String {
        let matches = self.is_match.iter().filter(|&&is_match| is_match).count();
        format!("{}, of which {matches} need no engine", self.needles.describe())
    }

    /// Lists in order the lines that have a find in `chunk`, some of them more than once. Returns
    /// what [`NeedleSet::scan`] does.
    pub(super) fn find_lines(
        &self,
        block: &[u8],
        chunk: Range<usize>,
        allowed: Picoseconds,
        lines: &mut Vec<Candidate>,
    ) -> Option<Picoseconds> {
        lines.clear();
        let cost = self.needles.scan(block, chunk, allowed, &mut |find| {
            let is_match = self.is_match[find.needle as usize];
            if is_match && self.bounds.is_some_and(|bounds| !self.is_bounded(block, find, bounds)) {
                return 0;
            }
            let line_end = self.line_end().end_of_line(block, find.start);
            lines.push(Candidate { line_end, needs_engine: !is_match });
            line_end
        })?;
        lines.sort();
        Some(cost)
    }

    fn is_bounded(&self, block: &[u8], find: Find, bounds: (Look, Look)) -> bool {
        let context_at = |at| self.alphabet.context_at(block, at);
        let end = find.start + self.needles.len_of(find.needle);
        bounds.0.holds(context_at(find.start)) && bounds.1.holds(context_at(end))
    }
}
