//! What the search driver asks of a family of engines. Engines see bytes and give positions.

use std::ops::{ControlFlow, Range};

use crate::engines::{Determinised, Plan, Simulation};
use crate::pattern::alphabet::decode;
use crate::pattern::nfa::Nfa;
use crate::pattern::{Node, Pattern};

/// One match within a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub bytes: Range<usize>,
    /// The index of the pattern that matched.
    pub pattern: usize,
    /// Present in approximate search.
    pub cost: Option<u32>,
}

impl Span {
    /// Whether exact search takes it before `other`, which has the same start.
    pub fn is_preferred_to(&self, other: &Self, longest: bool) -> bool {
        match longest && self.bytes.end != other.bytes.end {
            true => self.bytes.end > other.bytes.end,
            false => self.pattern < other.pattern,
        }
    }
}

/// A pattern that matches in a line when it is searched for by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatternHit {
    pub pattern: usize,
    /// Its least cost, in approximate search.
    pub cost: Option<u32>,
}

/// Which of the matches in a line are its occurrences. By default they are those of all the
/// patterns together, and none overlaps another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Picking {
    /// Each pattern has the occurrences that it would have by itself.
    pub each_pattern: bool,
    /// Each start has the span that is preferred there, unless a better one shares its end.
    pub overlapping: bool,
}

/// Of the spans from index `first` on that share an end, keeps the cheapest, and of those the leftmost.
pub fn keep_one_for_each_end(spans: &mut Vec<Span>, first: usize) {
    if !spans[first..].is_sorted_by(|a, b| a.bytes.end < b.bytes.end) {
        let mut own = spans.split_off(first);
        own.sort_unstable_by_key(|span| (span.bytes.end, span.cost, span.bytes.start));
        own.dedup_by_key(|span| span.bytes.end);
        spans.append(&mut own);
    }
}

/// Picks occurrences with an engine that can only `find` one pattern's first match from an offset.
/// `picking` must not be the default.
pub fn pick_by_finds(
    line: &[u8],
    patterns: impl Iterator<Item = usize>,
    picking: Picking,
    find: &mut dyn FnMut(usize, usize) -> Option<Range<usize>>,
    spans: &mut Vec<Span>,
) {
    let after = |at: usize| at + if at < line.len() { decode(line, at).1 } else { 1 };
    let mut all = Vec::new();
    for pattern in patterns {
        let first = all.len();
        let mut from = 0;
        while from <= line.len()
            && let Some(bytes) = find(pattern, from)
        {
            from = if picking.overlapping || bytes.is_empty() {
                after(bytes.start)
            } else {
                bytes.end
            };
            all.push(Span { bytes, pattern, cost: None });
        }
        if picking.each_pattern {
            keep_one_for_each_end(&mut all, first);
        }
    }
    if !picking.each_pattern {
        all.sort_by_key(|span| span.bytes.start);
        all.dedup_by_key(|span| span.bytes.start);
        keep_one_for_each_end(&mut all, 0);
    }
    spans.append(&mut all);
}

/// A sink that keeps every span.
pub fn push_to(spans: &mut Vec<Span>) -> impl FnMut(Span) -> ControlFlow<()> {
    |span| {
        spans.push(span);
        ControlFlow::Continue(())
    }
}

/// One column of an alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// A character that the pattern and the text both have.
    Keep(char),
    /// A wrong character in the text.
    Substitute {
        /// What the pattern has.
        pattern: char,
        /// What the text has.
        text: char,
    },
    /// An extra character in the text.
    Insert(char),
    /// A character of the pattern that the text lacks.
    Delete(char),
    /// Two characters as the text has them, which the pattern has the other way round.
    Swap(char, char),
}

/// Takes the spans of a line until it has seen enough.
pub type SpanSink<'a> = &'a mut dyn FnMut(Span) -> ControlFlow<()>;

pub enum Automaton<'a> {
    Exact(&'a Nfa),
    WithErrors(BoundedSearch<'a>),
}

/// A search whose matches have a greatest length.
pub struct BoundedSearch<'a> {
    /// In symbols, with all the extra ones that errors allow.
    pub max_match_len: usize,
    /// Whether a line with a match is selected for sure.
    pub is_final: bool,
    pub simulation: Box<dyn Fn() -> Box<dyn Simulation + Send + 'a> + 'a>,
}

/// A compiled search, shared by all threads.
pub trait Matcher: Send + Sync {
    /// A pattern that every matching line matches. As a rule it is the one that is searched for.
    fn pattern(&self) -> &Pattern;

    /// A tree over the pattern's alphabet. But for its assertions, it matches with no errors in every
    /// line that this selects.
    fn required_tree(&self) -> Node;

    /// The number of its patterns, not counting their reverse complements.
    fn forward_patterns(&self) -> usize {
        self.pattern().forward_count()
    }

    /// Which engine was chosen and why.
    fn plan(&self) -> Plan;

    /// How many bytes each engine has read, in the scanners that are finished.
    fn bytes_by_engine(&self) -> Vec<(&'static str, u64)>;

    /// The search as a DFA, if it can be put so.
    fn determinised(&self) -> Option<Box<dyn Determinised + '_>>;

    /// The search as the thesis's methods for compressed text take it, if they can.
    fn automaton(&self) -> Option<Automaton<'_>>;

    /// The scratch state that one thread needs to run it.
    fn scanner(&self) -> Box<dyn Scanner + '_>;
}

/// One thread's handle on a [`Matcher`].
pub trait Scanner: Select + Locate + Send {
    fn extra(&mut self) -> Extra<'_>;
}

pub trait Select {
    /// Appends, for each matching line of `block` in order, the offset just past its ending.
    /// A block is whole lines, of which only the last may lack an ending.
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>);
}

pub trait Locate {
    /// Reports the matches of `line` (given without its ending) from left to right. `offset` is
    /// where it starts in the block that was last selected from and prepared, if it is from there.
    fn spans(&mut self, line: &[u8], offset: Option<usize>, sink: SpanSink);

    /// Appends the occurrences in `line` under `picking`, in no fixed order.
    fn pick(&mut self, line: &[u8], offset: Option<usize>, picking: Picking, spans: &mut Vec<Span>);

    /// Appends the patterns that match in `line`, in the order of the list.
    fn patterns(&mut self, line: &[u8], offset: Option<usize>, hits: &mut Vec<PatternHit>);

    /// Reports each offset at which some match in `line` ends, ascending, with its least cost.
    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize, u32));
}

/// What only one family of scanners can do.
pub enum Extra<'a> {
    Preparation(&'a mut dyn PrepareSpans),
    Errors(&'a mut dyn Align),
    Scores(&'a mut dyn Score),
    Backtracking(&'a mut dyn GiveUp),
}

pub trait PrepareSpans {
    /// Says that the spans of these selected lines will be asked for, in order.
    fn prepare_spans(&mut self, block: &[u8], hits: &[usize]);
}

pub trait LeastCosts {
    /// The least cost of a match that counts, in a line given as to [`Locate::spans`].
    fn least_cost(&mut self, line: &[u8], offset: Option<usize>) -> Option<u32>;
}

pub trait Align: LeastCosts {
    /// How one of the spans of `line` lines up with its pattern.
    fn align(&mut self, line: &[u8], span: &Span) -> Vec<Edit>;
}

pub trait Score {
    /// How well a selected line matches. More is better.
    fn score(&mut self, line: &[u8]) -> i32;
}

pub trait GiveUp {
    /// The starts of the lines that it could not judge since it was last asked. They count as not
    /// matching.
    fn take_given_up(&mut self) -> Vec<usize>;
}

/// Takes a text and a match in it, and fills the list with where each group of the match is, by its
/// number, as far as any took part. One finder serves one block, and is quickest if the matches ascend.
pub type GroupFinder<'a> = Box<dyn FnMut(&[u8], &Span, &mut Vec<Option<Range<usize>>>) + 'a>;

/// The groups of some patterns, numbered from 1 through all of them.
pub trait Groups: Send + Sync {
    /// For each number, the group's name if it has one.
    fn names(&self) -> &[Option<String>];

    fn finder(&self) -> GroupFinder<'_>;

    /// Whether the pattern of this index matches on the reverse strand.
    fn is_reversed(&self, _pattern: usize) -> bool {
        false
    }
}

/// The [`Extra`] traits for a scanner of any family. Where it lacks one, every match is as good as
/// another: it has no cost, no edits and a score of 0.
impl dyn Scanner + '_ {
    pub fn prepare_spans(&mut self, block: &[u8], hits: &[usize]) {
        if let Extra::Preparation(scanner) = self.extra() {
            scanner.prepare_spans(block, hits);
        }
    }

    pub fn least_cost(&mut self, line: &[u8], offset: Option<usize>) -> Option<u32> {
        let Extra::Errors(scanner) = self.extra() else { return None };
        scanner.least_cost(line, offset)
    }

    pub fn align(&mut self, line: &[u8], span: &Span) -> Vec<Edit> {
        let Extra::Errors(scanner) = self.extra() else { return Vec::new() };
        scanner.align(line, span)
    }

    pub fn take_given_up(&mut self) -> Vec<usize> {
        let Extra::Backtracking(scanner) = self.extra() else { return Vec::new() };
        scanner.take_given_up()
    }

    #[inline]
    pub fn score(&mut self, line: &[u8]) -> i32 {
        let Extra::Scores(scanner) = self.extra() else { return 0 };
        scanner.score(line)
    }
}
