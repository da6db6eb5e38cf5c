//! Aho and Corasick's automaton, for long lists of plain strings.
//!
//! The state is the longest suffix of the text that is a prefix of some string. It runs on symbols,
//! so case and accents cost nothing. Shallow states, where nearly all the time is spent, have full
//! rows; deeper ones have their children and a failure link. Time is O(1) amortised a character and
//! space O(m). It loses to bit streams on short lists, since each step waits for the one before.

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::skipper::Skipper;
use crate::engines::budget::Budget;
use crate::engines::matcher::{Span, SpanSink};
use crate::engines::{Compiled, End, Runner, Thresholds};
use crate::pattern::{Alphabet, Context, LINE_END, Look, Pattern, Side, Strings, Symbol};

const NONE: u32 = u32::MAX;
const ROOT: u32 = 0;

/// States are numbered breadth first, so the children of one are neighbours.
#[derive(Clone, Copy)]
struct State {
    first_child: u32,
    failure: u32,
    depth: u32,
    /// The first pattern that ends here.
    pattern: u32,
    /// The deepest state along the failure links, this one included, at which a pattern ends.
    output: u32,
}

pub struct AhoCorasick {
    alphabet: Arc<Alphabet>,
    /// With one more at the end, which closes the last range of children.
    states: Vec<State>,
    /// The symbol that leads to each state.
    labels: Vec<Symbol>,
    /// For each string that is repeated later in the list, the index of the next copy.
    repeats: FxHashMap<u32, u32>,
    rows: Vec<u32>,
    dense_states: u32,
    bounds: (Look, Look),
    longest: bool,
    /// Whether matches start only at the start of a line.
    anchored: bool,
}

impl AhoCorasick {
    pub fn new(pattern: &Pattern, strings: &Strings, thresholds: Thresholds) -> Self {
        let alphabet = &pattern.alphabet;
        let can_start = |before| {
            Side::ALL.iter().any(|&after| pattern.bounds.0.holds(Context::new(before, after)))
        };
        let mut automaton = Self {
            alphabet: Arc::clone(alphabet),
            states: Vec::new(),
            labels: vec![LINE_END],
            repeats: FxHashMap::default(),
            rows: Vec::new(),
            dense_states: 0,
            bounds: pattern.bounds,
            longest: pattern.longest,
            anchored: Side::ALL.into_iter().all(|side| side == Side::Edge || !can_start(side)),
        };
        automaton.build_trie(strings);
        automaton.link(thresholds.max_dense_entries);
        automaton
    }

    fn build_trie(&mut self, strings: &Strings) {
        let alphabet = &self.alphabet;
        // A string's sets are disjoint and never split, so each is one symbol. An empty one held
        // the terminator.
        let symbols: Vec<Option<Symbol>> = (0..alphabet.set_count() as u32)
            .map(|set| alphabet.set(set).first().map(|range| alphabet.search_symbol(range.0)))
            .collect();
        let all_sets = strings.all_sets();
        let mut sorted: Vec<(&[u32], u32)> =
            (strings.ranges().map(|range| &all_sets[range]).zip(0..))
                .filter(|(sets, _)| sets.iter().all(|&set| symbols[set as usize].is_some()))
                .collect();
        sorted.sort_unstable();

        let mut queue = VecDeque::from([(sorted.as_slice(), 0)]);
        while let Some((below, depth)) = queue.pop_front() {
            let (ending, longer) =
                below.split_at(below.partition_point(|(sets, _)| sets.len() == depth));
            self.repeats.extend(ending.windows(2).map(|pair| (pair[0].1, pair[1].1)));
            self.states.push(State {
                first_child: self.labels.len() as u32,
                failure: ROOT,
                depth: depth as u32,
                pattern: ending.first().map_or(NONE, |&(_, pattern)| pattern),
                output: NONE,
            });
            let label =
                |group: &[(&[u32], u32)]| symbols[group[0].0[depth] as usize].unwrap_or(LINE_END);
            let first_group = queue.len();
            queue.extend(
                longer.chunk_by(|a, b| a.0[depth] == b.0[depth]).map(|group| (group, depth + 1)),
            );
            if queue.len() > first_group + 1 {
                let mut groups: Vec<_> = queue.drain(first_group..).collect();
                groups.sort_unstable_by_key(|(group, _)| label(group));
                queue.extend(groups);
            }
            self.labels.extend(queue.range(first_group..).map(|(group, _)| label(group)));
        }
        self.states.push(State { first_child: self.labels.len() as u32, ..self.states[0] });
    }

    /// Sets the failure links, and fills the rows of the shallowest states.
    fn link(&mut self, max_dense_entries: usize) {
        let stride = self.alphabet.len();
        for id in 0..self.labels.len() {
            let State { failure, pattern, .. } = self.states[id];
            self.states[id].output = match pattern {
                NONE if id == 0 => NONE,
                NONE => self.states[failure as usize].output,
                _ => id as u32,
            };
            let children = self.children(id as u32);
            if id == 0 || self.rows.len() + stride <= max_dense_entries {
                match id {
                    0 => self.rows.resize(stride, ROOT),
                    _ => self.rows.extend_from_within(
                        failure as usize * stride..(failure as usize + 1) * stride,
                    ),
                }
                for child in children.clone() {
                    self.rows[id * stride + self.labels[child] as usize] = child as u32;
                }
                self.dense_states += 1;
            }
            if id != 0 && !self.anchored {
                for child in children {
                    self.states[child].failure = self.next(failure, self.labels[child]);
                }
            }
        }
    }

    #[inline]
    fn children(&self, state: u32) -> std::ops::Range<usize> {
        self.states[state as usize].first_child as usize
            ..self.states[state as usize + 1].first_child as usize
    }

    #[inline(always)]
    fn next(&self, mut state: u32, symbol: Symbol) -> u32 {
        while state >= self.dense_states {
            let children = self.children(state);
            if let Ok(index) = self.labels[children.clone()].binary_search(&symbol) {
                return (children.start + index) as u32;
            }
            state = self.states[state as usize].failure;
        }
        self.rows[state as usize * self.alphabet.len() + symbol as usize]
    }
}

impl Compiled for AhoCorasick {
    fn runner(&self) -> Box<dyn Runner + '_> {
        Box::new(Walker::new(self))
    }
}

pub struct Walker<'a> {
    automaton: &'a AhoCorasick,
    /// A ring over as many characters as the longest string has: each one's offset and context.
    recent: Vec<(usize, Context)>,
    skipper: Option<Skipper<'a>>,
}

/// A position in a line, with the state that the text before it leads to.
#[derive(Clone, Copy)]
struct WalkPoint {
    state: u32,
    chars: usize,
    at: usize,
    context: Context,
}

impl<'a> Walker<'a> {
    pub fn new(automaton: &'a AhoCorasick) -> Self {
        let deepest = automaton.states[automaton.labels.len() - 1].depth as usize;
        let ring = (deepest + 2).next_power_of_two();
        Self {
            automaton,
            recent: vec![(0, Context::new(Side::Edge, Side::Edge)); ring],
            skipper: None,
        }
    }

    /// With one, it may be given only single lines.
    pub fn with_skipper(self, skipper: Option<Skipper<'a>>) -> Self {
        Self { skipper, ..self }
    }

    /// Visits each position of the line at the start of `text` at which a string ends, until the
    /// line ends or `visit` breaks. Returns the offset that it got to.
    #[inline(always)]
    fn walk(
        &mut self,
        text: &[u8],
        mut visit: impl FnMut(&Self, WalkPoint) -> ControlFlow<()>,
    ) -> ControlFlow<usize, usize> {
        let automaton = self.automaton;
        let ring_mask = self.recent.len() - 1;
        let mut state = ROOT;
        let mut chars = 0;
        let mut at = 0;
        let mut before = Side::Edge;
        let may_skip =
            !automaton.anchored && self.skipper.as_ref().is_some_and(|it| it.suits(text));
        let mut window_end = if may_skip { 0 } else { usize::MAX };
        loop {
            if (window_end..text.len()).contains(&at)
                && state == ROOT
                && let Some(skipper) = &mut self.skipper
            {
                let window = skipper.next_window(text, at);
                if window.is_empty() {
                    return ControlFlow::Continue(text.len());
                } else if window.start > at {
                    at = automaton.alphabet.read_around(text, window.start).1.start.max(at);
                    before = automaton.alphabet.side_before(text, at);
                }
                window_end = window.end;
            }
            let (symbol, len) = automaton.alphabet.read_or_end(text, at);
            let after = automaton.alphabet.side(symbol);
            let context = Context::new(before, after);
            self.recent[chars & ring_mask] = (at, context);
            let State { output, depth, .. } = automaton.states[state as usize];
            if output != NONE && visit(self, WalkPoint { state, chars, at, context }).is_break() {
                return ControlFlow::Break(at);
            }
            if symbol == LINE_END || (automaton.anchored && depth as usize != chars) {
                return ControlFlow::Continue(at);
            }
            state = automaton.next(state, symbol);
            chars += 1;
            at += len;
            before = after;
        }
    }

    /// The matches that end at `point`: the number of characters before each, and its pattern.
    #[inline]
    fn matches(&self, point: WalkPoint) -> impl Iterator<Item = (usize, u32)> {
        let Self { automaton, recent, .. } = self;
        let states = &automaton.states;
        let output_of =
            |state: u32| Some(states[state as usize].output).filter(|&output| output != NONE);
        let first = output_of(point.state).filter(|_| automaton.bounds.1.holds(point.context));
        let shorter =
            move |&state: &u32| output_of(states[state as usize].failure).filter(|_| state != ROOT);
        std::iter::successors(first, shorter)
            .map(move |state| {
                (
                    point.chars - states[state as usize].depth as usize,
                    states[state as usize].pattern,
                )
            })
            .filter(move |&(start, _)| {
                automaton.bounds.0.holds(recent[start & (recent.len() - 1)].1)
            })
    }

    fn matches_at(&self, point: WalkPoint) -> bool {
        self.matches(point).next().is_some()
    }

    /// Visits every match of every string, by their ends.
    pub fn all_matches(&mut self, line: &[u8], visit: &mut dyn FnMut(Span)) {
        let repeats = &self.automaton.repeats;
        let _ = self.walk(line, |this, point| {
            for (start, first) in this.matches(point) {
                let bytes = this.recent[start & (this.recent.len() - 1)].0..point.at;
                for pattern in std::iter::successors(Some(first), |it| repeats.get(it).copied()) {
                    visit(Span { bytes: bytes.clone(), pattern: pattern as usize, cost: None });
                }
            }
            ControlFlow::Continue(())
        });
    }

    pub fn spans(&mut self, line: &[u8], sink: SpanSink) {
        let automaton = self.automaton;
        let mut last_end = None;
        let mut report = |(start, (pattern, end)): (usize, (u32, usize))| {
            if last_end.is_some_and(|last| start < last || end == last) {
                return ControlFlow::Continue(());
            }
            last_end = Some(end);
            sink(Span { bytes: start..end, pattern: pattern as usize, cost: None })
        };
        // By start: the best pattern so far, and its end. A longer string may yet better it.
        let mut open: BTreeMap<usize, (u32, usize)> = BTreeMap::new();
        let walked = self.walk(line, |this, point| {
            let offset = |chars: usize| this.recent[chars & (this.recent.len() - 1)].0;
            let settled =
                offset(point.chars - automaton.states[point.state as usize].depth as usize);
            while let Some(first) = open.first_entry().filter(|first| *first.key() < settled) {
                report(first.remove_entry())?;
            }
            for (start, pattern) in this.matches(point) {
                let best = open.entry(offset(start)).or_insert((pattern, point.at));
                if automaton.longest || pattern < best.0 {
                    *best = (pattern, point.at);
                }
            }
            ControlFlow::Continue(())
        });
        if walked.is_continue() {
            let _ = open.into_iter().try_for_each(report);
        }
    }
}

impl Runner for Walker<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, _: &mut Budget) -> usize {
        let line_end = self.automaton.alphabet.line_end();
        let mut start = 0;
        while start < block.len() {
            let stop = |this: &Self, point| match this.matches_at(point) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            };
            let walked = self.walk(&block[start..], stop);
            let (ControlFlow::Break(len) | ControlFlow::Continue(len)) = walked;
            start = line_end.end_of_line(block, start + len);
            if walked.is_break() {
                hits.push(start);
            }
        }
        block.len()
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), _: &mut Budget) -> bool {
        let _ = self.walk(line, |this, point| {
            if this.matches_at(point) {
                sink(End::new(point.at, 0));
            }
            ControlFlow::Continue(())
        });
        true
    }
}
