//! Offers exact search to the driver.

use rustc_hash::FxHashSet;

use super::aho_corasick::{AhoCorasick, Walker};
use super::rule_list::RuleOpenings;
use super::skipper::Skipper;
use super::spans::{Finder, Opening, ReversedPatterns, Spans, StartFinder};
use super::string_set::SetSearch;
use super::{Exact, dfa, plan};
use crate::engines::matcher::{
    Automaton, Extra, Locate, Matcher, PatternHit, Picking, PrepareSpans, Scanner, Select, Span,
    SpanSink, keep_one_for_each_end, push_to,
};
use crate::engines::prefilter::Selector;
use crate::engines::{Determinised, Plan, RelayRunner};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Node, Pattern, simplify};

impl Exact {
    fn lines_nfa(&self) -> &Nfa {
        let tree = || simplify::share_prefixes(&simplify::for_lines(&self.pattern.tree()));
        self.lines_nfa.get_or_init(|| Nfa::new([tree()]))
    }
}

impl Matcher for Exact {
    fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    fn required_tree(&self) -> Node {
        self.pattern.tree()
    }

    fn plan(&self) -> Plan {
        self.relays.plan(self.pattern())
    }

    fn bytes_by_engine(&self) -> Vec<(&'static str, u64)> {
        self.relays.bytes_by_engine()
    }

    fn determinised(&self) -> Option<Box<dyn Determinised + '_>> {
        Some(Box::new(dfa::Cache::new(
            self.lines_nfa(),
            &self.pattern.alphabet,
            dfa::Goal::Every,
            &self.thresholds,
        )))
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        Some(Automaton::Exact(self.lines_nfa()))
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        Box::new(ExactScanner {
            exact: self,
            lines: self.relays.selector(),
            ends: None,
            strings: None,
            finder: None,
            rule_openings: None,
            other_starts: None,
            other_hits: None,
            openings: Vec::new(),
            found_ends: Vec::new(),
        })
    }
}

struct ExactScanner<'a> {
    exact: &'a Exact,
    lines: Selector<'a>,
    ends: Option<RelayRunner<'a>>,
    strings: Option<StringSearch<'a>>,
    finder: Option<Box<Finder<'a>>>,
    rule_openings: Option<RuleOpenings<'a>>,
    /// Finds the ends and then the starts of the patterns that are not rules with a key.
    other_starts: Option<(RelayRunner<'a>, StartFinder<'a>)>,
    /// The ends of the lines in which those patterns match, if the last block has been prepared.
    other_hits: Option<Vec<usize>>,
    openings: Vec<Opening>,
    found_ends: Vec<usize>,
}

/// The engines for long lists of strings, which see each match whole.
enum StringSearch<'a> {
    Set(SetSearch<'a>),
    Automaton(Walker<'a>),
}

impl StringSearch<'_> {
    /// Visits every match of every string. Those of one string come from left to right.
    fn all_matches(&mut self, line: &[u8], visit: &mut dyn FnMut(Span)) {
        match self {
            Self::Set(search) => search.all_matches(line, visit),
            Self::Automaton(walker) => walker.all_matches(line, visit),
        }
    }

    fn pick(&mut self, line: &[u8], picking: Picking, longest: bool, spans: &mut Vec<Span>) {
        let mut all = Vec::new();
        self.all_matches(line, &mut |span| all.push(span));
        if !picking.each_pattern {
            all.sort_by_key(|span| span.bytes.start);
            all.dedup_by(|span, best| {
                let is_rival = span.bytes.start == best.bytes.start;
                if is_rival && span.is_preferred_to(best, longest) {
                    std::mem::swap(span, best);
                }
                is_rival
            });
            keep_one_for_each_end(&mut all, 0);
        } else if !picking.overlapping {
            all.sort_by_key(|span| span.pattern);
            all.dedup_by(|span, kept| {
                span.pattern == kept.pattern && span.bytes.start < kept.bytes.end
            });
        }
        spans.append(&mut all);
    }
}

impl<'a> ExactScanner<'a> {
    #[inline]
    fn strings(&mut self) -> Option<&mut StringSearch<'a>> {
        let Exact { pattern, thresholds, set, list_spans, .. } = self.exact;
        if self.strings.is_none() {
            self.strings = Some(match set {
                Some(set) => StringSearch::Set(SetSearch::new(set)),
                None => {
                    let strings = pattern.strings().filter(|_| plan::is_long_list(pattern))?;
                    let build = || AhoCorasick::new(pattern, strings, *thresholds);
                    let walker = Walker::new(list_spans.get_or_init(build));
                    let skipper = Skipper::new(pattern, self.exact.relays.selector(), thresholds);
                    StringSearch::Automaton(walker.with_skipper(skipper))
                }
            });
        }
        self.strings.as_mut()
    }

    /// The finder of spans, and the openings that were last found.
    #[inline]
    fn finder(&mut self) -> (&mut Finder<'a>, &[Opening]) {
        let Exact { pattern, level, thresholds, spans, .. } = self.exact;
        let new = || spans.get_or_init(|| Spans::new(pattern, *level, *thresholds)).finder().into();
        (self.finder.get_or_insert_with(new), &self.openings)
    }

    /// Lists the openings of all the patterns, in the order of those. Returns false if it
    /// `may_give_up` and did.
    fn find_openings(&mut self, line: &[u8], offset: Option<usize>, may_give_up: bool) -> bool {
        self.openings.clear();
        if let Some(rules) = &self.exact.rules {
            let keyed = self.rule_openings.get_or_insert_with(|| rules.openings());
            if !keyed.find(line, may_give_up, &mut self.openings) {
                return false;
            }
        }
        let is_ruled_out = self.other_hits.as_ref().zip(offset).is_some_and(|(hits, offset)| {
            let next = hits.get(hits.partition_point(|&end| end <= offset));
            next.is_none_or(|&end| end > offset + line.len() + b"\r\n".len())
        });
        if !is_ruled_out
            && self.prepare_others()
            && let Some((ends, starts)) = &mut self.other_starts
        {
            self.found_ends.clear();
            ends.ends(line, &mut |end| self.found_ends.push(end.at));
            starts.find(line, &self.found_ends, &mut self.openings);
        }
        self.openings.sort_unstable_by_key(|it| (it.pattern, *it.starts.start()));
        self.openings.dedup_by(|next, kept| {
            let overlaps = next.pattern == kept.pattern && next.starts.start() <= kept.starts.end();
            if overlaps {
                kept.is_sure |= next.is_sure;
                kept.starts = *kept.starts.start()..=*kept.starts.end().max(next.starts.end());
            }
            overlaps
        });
        true
    }

    /// Sets up the search for the patterns that are not rules with a key. False if there are none.
    fn prepare_others(&mut self) -> bool {
        let exact = self.exact;
        let Exact { pattern, rules, thresholds, reversed, .. } = exact;
        let others = match rules.as_ref().map(|rules| rules.others()) {
            Some(None) => return false,
            others => others.flatten(),
        };
        self.other_starts.get_or_insert_with(|| {
            let reversed = reversed.get_or_init(|| match others {
                Some((_, branches)) => ReversedPatterns::new(branches.iter().cloned()),
                None => ReversedPatterns::new((0..).zip(pattern.trees())),
            });
            let relay = others.map_or_else(|| exact.ends_relay(), |(relay, _)| relay);
            (relay.runner(), StartFinder::new(reversed, &pattern.alphabet, thresholds))
        });
        true
    }
}

impl Scanner for ExactScanner<'_> {
    fn extra(&mut self) -> Extra<'_> {
        Extra::Preparation(self)
    }
}

impl Select for ExactScanner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>) {
        self.other_hits = None;
        self.lines.select(block, hits);
    }
}

impl PrepareSpans for ExactScanner<'_> {
    fn prepare_spans(&mut self, block: &[u8], hits: &[usize]) {
        if self.exact.rules.is_none() {
            if self.strings().is_none() {
                self.finder().0.prepare(block, hits);
            }
            return;
        }
        // A pass over the block takes far less for each byte than one over a short line.
        let is_dense = hits.len() * 8 * self.exact.thresholds.short_line_len > block.len();
        self.other_hits = None;
        if is_dense
            && self.prepare_others()
            && let Some((others, _)) = &mut self.other_starts
        {
            others.select(block, 0, self.other_hits.insert(Vec::new()));
        }
    }
}

impl Locate for ExactScanner<'_> {
    fn spans(&mut self, line: &[u8], offset: Option<usize>, sink: SpanSink) {
        match self.strings() {
            Some(StringSearch::Set(search)) => return search.spans(line, sink),
            Some(StringSearch::Automaton(walker)) => return walker.spans(line, sink),
            None => {}
        }
        if self.exact.rules.is_some() && self.find_openings(line, offset, true) {
            let (finder, openings) = self.finder();
            return finder.spans_among(line, openings, false, sink);
        }
        self.finder().0.spans(line, offset, sink);
    }

    fn pick(
        &mut self,
        line: &[u8],
        offset: Option<usize>,
        picking: Picking,
        spans: &mut Vec<Span>,
    ) {
        let pattern = &self.exact.pattern;
        let Picking { each_pattern, overlapping } = picking;
        if !overlapping && (!each_pattern || pattern.count() == 1) {
            return self.spans(line, offset, &mut push_to(spans));
        }
        if let Some(strings) = self.strings() {
            return strings.pick(line, picking, pattern.longest, spans);
        }
        self.find_openings(line, offset, false);
        let group = |opening: &Opening| each_pattern.then_some(opening.pattern);
        let (finder, openings) = self.finder();
        for own in openings.chunk_by(|a, b| group(a) == group(b)) {
            let first = spans.len();
            finder.spans_among(line, own, overlapping, &mut push_to(spans));
            keep_one_for_each_end(spans, first);
        }
    }

    fn patterns(&mut self, line: &[u8], offset: Option<usize>, hits: &mut Vec<PatternHit>) {
        let mut patterns = FxHashSet::default();
        if let Some(strings) = self.strings() {
            strings.all_matches(line, &mut |span| _ = patterns.insert(span.pattern));
        } else {
            self.find_openings(line, offset, false);
            let openings = std::mem::take(&mut self.openings);
            for own in openings.chunk_by(|a, b| a.pattern == b.pattern) {
                if own.iter().any(|it| it.is_sure) || self.finder().0.has_match(line, own) {
                    patterns.insert(own[0].pattern as usize);
                }
            }
            self.openings = openings;
        }
        let first = hits.len();
        hits.extend(patterns.into_iter().map(|pattern| PatternHit { pattern, cost: None }));
        hits[first..].sort_unstable_by_key(|hit| hit.pattern);
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize, u32)) {
        self.ends
            .get_or_insert_with(|| self.exact.ends_relay().runner())
            .ends(line, &mut |end| sink(end.at, 0));
    }
}
