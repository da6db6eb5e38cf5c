//! Picks the occurrences of a line: the cheapest span, the leftmost of those, the longest of those,
//! and so on in what is left.
//!
//! The recurrence runs backwards from the ends that an engine has found, over only the states that
//! are within the bound, so it works near hits alone. It gives each start its best span. All spans
//! of the least cost are then taken from left to right, and the gaps between them are treated alike.
//! Each end names its pattern, and only the patterns that have one get an automaton.
//!
//! The recurrence lets extra characters stand on either side of an assertion. Under `-w` they must
//! stand inside, so a span counts only if the pattern's bounds hold at its own two edges. That
//! changes no cost: where a bound holds at the edge, the extra characters can move inside it.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::compilation::{Compilation, automaton};
use super::costs::{Costs, NEVER, SWAP};
use crate::engines::End;
use crate::engines::matcher::{Picking, Span, keep_one_for_each_end};
use crate::pattern::nfa::{Nfa, Reversed, State, StateId};
use crate::pattern::{Alphabet, Context, Look, Pattern, Symbol};

/// The best way on from a state. Lower is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rest {
    cost: u32,
    end: Reverse<usize>,
}

const NO_WAY: Rest = Rest { cost: NEVER, end: Reverse(0) };

/// Whether a span may end at offset `at` of `line`.
pub fn may_end(pattern: &Pattern, line: &[u8], at: usize) -> bool {
    let bound = pattern.bounds.1;
    bound == Look::ALWAYS || bound.holds(pattern.alphabet.context_at(line, at))
}

/// The automaton of one pattern, ready to be run backwards.
struct Backwards {
    nfa: Nfa,
    reversed: Reversed,
    /// For each state, whether some transition to it reads nothing.
    has_free_source: Vec<bool>,
}

/// The states at one offset that are within the bound.
#[derive(Default)]
struct Column {
    rests: Vec<Rest>,
    live: Vec<StateId>,
    /// Those that have got better and must tell the states before them.
    pending: BinaryHeap<Reverse<(Rest, StateId)>>,
}

impl Column {
    fn clear(&mut self) {
        self.live.drain(..).for_each(|state| self.rests[state as usize] = NO_WAY);
        self.pending.clear();
    }
}

struct Automaton<'a> {
    alphabet: &'a Alphabet,
    nfa: &'a Nfa,
    sources: &'a [Vec<StateId>],
    has_free_source: &'a [bool],
    editable: &'a Range<StateId>,
    costs: Costs,
}

impl Automaton<'_> {
    #[inline(always)]
    fn offer(&self, column: &mut Column, state: StateId, rest: Rest, price: u32) {
        let Some(cost) = self.costs.add(rest.cost, price) else { return };
        let (rest, known) = (Rest { cost, ..rest }, &mut column.rests[state as usize]);
        if rest < *known {
            if std::mem::replace(known, rest) == NO_WAY {
                column.live.push(state);
            }
            // Most states are at the bound and within a word, and have nothing to pass on.
            if self.has_free_source[state as usize]
                || self.costs.add(cost, self.costs.delete).is_some()
            {
                column.pending.push(Reverse((rest, state)));
            }
        }
    }

    /// Takes the transitions that read no text, best first.
    #[inline(always)]
    fn close(&self, column: &mut Column, context: impl Fn() -> Context, delete: u32) {
        while let Some(Reverse((rest, state))) = column.pending.pop() {
            if rest == column.rests[state as usize] {
                for &source in &self.sources[state as usize] {
                    match self.nfa.state(source) {
                        State::Set(..) if !self.editable.contains(&source) => {}
                        State::Set(..) => self.offer(column, source, rest, delete),
                        State::Look(look, _) if !look.holds(context()) => {}
                        _ => self.offer(column, source, rest, 0),
                    }
                }
            }
        }
    }

    /// Offers `to` each move back over `symbol`, at one price if it fits and another if not.
    /// Where no error may fall the only move is one that fits, and it costs `exact`.
    #[inline(always)]
    fn read(&self, from: &Column, to: &mut Column, symbol: Symbol, prices: [u32; 2], exact: u32) {
        for &state in &from.live {
            for &source in &self.sources[state as usize] {
                if let State::Set(set, _) = self.nfa.state(source) {
                    let prices =
                        if self.editable.contains(&source) { prices } else { [exact, NEVER] };
                    let price = prices[usize::from(!self.alphabet.contains(set, symbol))];
                    self.offer(to, source, from.rests[state as usize], price);
                }
            }
        }
    }
}

pub struct Picker<'a> {
    source: &'a Compilation,
    /// Those of the patterns that have lately had an end, and how many states they have together.
    automata: FxHashMap<u32, Backwards>,
    states: usize,
    /// At an offset, one character before it, and two. Only a swap reaches that far.
    columns: [Column; 3],
    halfway: Column,
}

/// The index of the pattern that an end is of. One that names none is of the only pattern.
pub fn pattern_of(end: &End) -> u32 {
    end.pattern.unwrap_or(0)
}

/// Visits the ends of each pattern, in the order of the list.
pub fn for_each_pattern(ends: &[End], visit: impl FnMut(&[End])) {
    let mut ends = Cow::from(ends);
    if !ends.is_sorted_by_key(pattern_of) {
        ends.to_mut().sort_by_key(pattern_of);
    }
    ends.chunk_by(|a, b| pattern_of(a) == pattern_of(b)).for_each(visit);
}

impl<'a> Picker<'a> {
    pub fn new(source: &'a Compilation) -> Self {
        let (automata, columns, halfway) = Default::default();
        Self { source, automata, states: 0, columns, halfway }
    }

    /// The automaton of one pattern.
    pub fn nfa(&mut self, pattern: u32) -> &Nfa {
        const MAX_STATES: usize = 1 << 16;
        if !self.automata.contains_key(&pattern) {
            let nfa = automaton(&self.source.pattern, pattern as usize..pattern as usize + 1);
            let len = nfa.states.len();
            if self.states > MAX_STATES {
                self.automata.clear();
                self.states = 0;
            }
            self.states += len;
            for column in self.columns.iter_mut().chain([&mut self.halfway]) {
                column.rests.resize(len.max(column.rests.len()), NO_WAY);
            }
            let reversed = Reversed::new(&nfa);
            let is_free = |&source: &StateId| !matches!(nfa.state(source), State::Set(..));
            let has_free_source =
                reversed.sources.iter().map(|it| it.iter().any(is_free)).collect();
            self.automata.insert(pattern, Backwards { nfa, reversed, has_free_source });
        }
        &self.automata[&pattern].nfa
    }

    /// Appends the occurrences. `ends` must hold every end in `line`, in order, each with its pattern.
    /// Under the default `picking` they come from left to right.
    pub fn pick(&mut self, line: &[u8], ends: &[End], picking: Picking, picked: &mut Vec<Span>) {
        if picking.each_pattern {
            let alone = Picking { each_pattern: false, ..picking };
            return for_each_pattern(ends, |own| self.pick(line, own, alone, picked));
        }
        let Some(cheapest) = ends.iter().min_by_key(|end| (end.cost, end.pattern)) else { return };
        let first = picked.len();
        if self.source.pattern.matches_whole_lines() {
            let pattern = pattern_of(cheapest) as usize;
            let whole = Span { bytes: 0..line.len(), pattern, cost: Some(cheapest.cost) };
            return picked.extend((!line.is_empty()).then_some(whole));
        }
        if picking.overlapping {
            picked.extend(self.best_spans(line, 0..line.len(), ends, NEVER));
            return keep_one_for_each_end(picked, first);
        }
        // With the least cost as the bound few states are alive, and often nothing else is left.
        let mut start = 0;
        let mut gaps = Vec::new();
        for span in self.best_spans(line, 0..line.len(), ends, cheapest.cost) {
            if span.bytes.start >= start {
                gaps.push(std::mem::replace(&mut start, span.bytes.end)..span.bytes.start);
                picked.push(span);
            }
        }
        if cheapest.cost < self.source.costs.most {
            gaps.push(start..line.len());
            gaps.into_iter().for_each(|gap| self.pick_in(line, gap, ends, picked));
            picked[first..].sort_unstable_by_key(|span| span.bytes.start);
        }
    }

    fn pick_in(&mut self, line: &[u8], gap: Range<usize>, ends: &[End], picked: &mut Vec<Span>) {
        let spans = self.best_spans(line, gap.clone(), ends, NEVER);
        let mut gaps = Vec::from_iter((!spans.is_empty()).then_some((gap, spans)));
        while let Some((gap, spans)) = gaps.pop() {
            let least = spans.iter().map(|span| span.cost).min();
            let mut start = gap.start;
            let mut passed = Vec::new();
            for span in spans {
                if span.bytes.start >= start && Some(span.cost) == least {
                    let before = std::mem::replace(&mut start, span.bytes.end)..span.bytes.start;
                    gaps.extend(self.fit(line, before, std::mem::take(&mut passed), ends));
                    picked.push(span);
                } else if span.bytes.start >= start {
                    passed.push(span);
                }
            }
            gaps.extend(self.fit(line, start..gap.end, passed, ends));
        }
    }

    /// Replaces the `spans` that start in `gap` but reach past it. `None` if none is left.
    fn fit(
        &mut self,
        line: &[u8],
        gap: Range<usize>,
        mut spans: Vec<Span>,
        ends: &[End],
    ) -> Option<(Range<usize>, Vec<Span>)> {
        if let Some(first) = spans.iter().position(|span| span.bytes.end > gap.end) {
            let start = spans[first].bytes.start;
            spans.truncate(first);
            spans.extend(self.best_spans(line, start..gap.end, ends, NEVER));
        }
        (!spans.is_empty()).then_some((gap, spans))
    }

    /// For each start in `gap`, in order, the best span that is not empty, stays in `gap` and
    /// costs no more than `most`.
    fn best_spans(&mut self, line: &[u8], gap: Range<usize>, ends: &[End], most: u32) -> Vec<Span> {
        let [first, past] = [gap.start, gap.end].map(|at| ends.partition_point(|end| end.at <= at));
        let mut spans = Vec::new();
        for_each_pattern(&ends[first..past], |own| {
            if own.iter().any(|end| end.cost <= most) {
                self.add_best_spans(line, &gap, own, most, &mut spans);
            }
        });
        spans.sort_unstable_by_key(|it| {
            (it.bytes.start, it.cost, Reverse(it.bytes.end), it.pattern)
        });
        spans.dedup_by_key(|span| span.bytes.start);
        spans
    }

    /// Appends the best spans of the one pattern that `ends` are of.
    fn add_best_spans(
        &mut self,
        line: &[u8],
        gap: &Range<usize>,
        mut ends: &[End],
        most: u32,
        spans: &mut Vec<Span>,
    ) {
        let pattern = pattern_of(&ends[0]);
        let editable = &self.nfa(pattern).editable(0);
        let Backwards { nfa, reversed, has_free_source } = &self.automata[&pattern];
        let Pattern { alphabet, bounds, .. } = &*self.source.pattern;
        let costs = self.source.bounds.of(pattern as usize);
        let costs = Costs { most: costs.most.min(most), ..costs };
        let sources = &reversed.sources;
        let automaton = Automaton { alphabet, nfa, sources, has_free_source, editable, costs };
        let (matched, start) = (nfa.patterns[0].0.start, nfa.patterns[0].1);
        let mut at = gap.end;
        loop {
            if self.columns.iter().all(|column| column.live.is_empty()) {
                match ends.last() {
                    Some(end) if end.at > gap.start => at = end.at,
                    _ => break,
                }
            }
            let [here, before, two_before] = &mut self.columns;
            // Most offsets never ask for it.
            let context = || alphabet.context_at(line, at);
            automaton.close(here, context, costs.delete);
            let best = here.rests[start as usize];
            if best != NO_WAY && bounds.0.holds(context()) {
                let pattern = pattern as usize;
                spans.push(Span { bytes: at..best.end.0, pattern, cost: Some(best.cost) });
            }
            if at == gap.start {
                break;
            }
            // Spans that end here are added only now, so that none of those above is empty.
            while let Some((end, earlier)) = ends.split_last().filter(|(end, _)| end.at >= at) {
                ends = earlier;
                if end.cost <= costs.most && bounds.1.holds(context()) {
                    automaton.offer(here, matched, Rest { cost: 0, end: Reverse(at) }, 0);
                    automaton.close(here, context, costs.delete);
                }
            }

            let (symbol, len) = alphabet.read_before(line, at);
            at -= len;
            automaton.read(here, before, symbol, [0, costs.substitute], 0);
            if costs.insert <= costs.most {
                for &state in here.live.iter().filter(|state| editable.contains(state)) {
                    automaton.offer(before, state, here.rests[state as usize], costs.insert);
                }
            }
            if costs.swaps && at > gap.start {
                let earlier = alphabet.read_before(line, at).0;
                automaton.read(here, &mut self.halfway, earlier, [SWAP, NEVER], NEVER);
                automaton.close(
                    &mut self.halfway,
                    || Context::new(alphabet.side(earlier), alphabet.side(symbol)),
                    NEVER,
                );
                automaton.read(&self.halfway, two_before, symbol, [0, NEVER], NEVER);
                self.halfway.clear();
            }
            here.clear();
            self.columns.rotate_left(1);
        }
        self.columns.iter_mut().for_each(Column::clear);
    }
}
