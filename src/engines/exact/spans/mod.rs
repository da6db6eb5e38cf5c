//! Places the leftmost-first or leftmost-longest matches in a line that some engine has selected.
//!
//! An anchored lazy DFA is tried at each start that [`starts`] finds, or failing that at each
//! possible one. That is quadratic when tries run far past their match, as in `a.*z|a`. Two things
//! keep the time linear: a try stops on meeting the trail of an earlier one, which is enough for
//! most patterns, and a line that still costs too much is finished by [`pruned`].
//!
//! Where the [`openings`] of a list are known, [`among`] makes the tries.

mod among;
mod backtrack;
mod backward;
mod openings;
mod pruned;
mod starts;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use super::bit_streams::{BitStreams, StreamRunner};
use super::dfa::{Cache, DEAD, Goal, MATCHED, STATE, Transition};
use super::word_parallel::WordParallel;
use crate::engines::Thresholds;
use crate::engines::budget::{Budget, MICROSECOND, NANOSECOND, Picoseconds};
use crate::engines::matcher::{Span, SpanSink};
use crate::pattern::nfa::{Nfa, OnMatch, StateId, Stepper};
use crate::pattern::{Alphabet, Context, Pattern, Side, simplify};
use crate::sys::simd::Level;
use among::OpeningTries;
use backward::Backward;
pub use openings::{Opening, ReversedPatterns, StartFinder};
use pruned::PrunedWalk;
use starts::{LineStarts, Starts};

const STEP_COST: Picoseconds = 3 * NANOSECOND;

/// A try notes its state once in so many bytes, which is often enough to meet an earlier one soon.
const FOOTPRINT_SPACING: usize = 8;

pub struct Spans {
    pattern: Arc<Pattern>,
    level: Level,
    thresholds: Thresholds,
    nfa: Nfa,
    goal: Goal,
    /// For each pattern, whether a try of it alone should backtrack.
    suits_backtracking: Vec<bool>,
    /// The bytes at which a try is worth making.
    starters: OnceLock<[bool; 256]>,
    /// Whether a match can start only where a line does.
    is_anchored: bool,
    backwards: OnceLock<Option<BitStreams>>,
    /// The number of characters in every match, if a start is all there is to find out.
    fixed_len: Option<usize>,
    backward: OnceLock<Backward>,
    allowance: Allowance,
}

/// What the tries of a line may cost before it is handed to the backward pass.
#[derive(Clone, Copy, Default)]
struct Allowance {
    per_line: Picoseconds,
    per_byte: Picoseconds,
    /// What all lines together may cost beyond that, since the pass takes as long to set up.
    once: Picoseconds,
}

impl Spans {
    pub fn new(pattern: &Arc<Pattern>, level: Level, thresholds: Thresholds) -> Self {
        let mut suits_backtracking = Vec::new();
        let nfa = Nfa::new(pattern.trees().inspect(|tree| {
            let counts_far = backtrack::suits(tree, thresholds.min_backtracked_count);
            suits_backtracking.push(counts_far && !pattern.longest);
        }));
        let tree = pattern.tree();
        let is_anchored = tree.starts_only_at_edge();
        let is_simple = nfa.patterns.len() == 1 && pattern.alphabet.marks().is_empty();
        let pruned_cost =
            40 * NANOSECOND + 2 * WordParallel::rough_cost_per_byte(tree.positions(), level);
        Self {
            pattern: Arc::clone(pattern),
            level,
            thresholds,
            goal: if pattern.longest { Goal::Longest } else { Goal::First },
            suits_backtracking,
            starters: OnceLock::new(),
            is_anchored,
            backwards: OnceLock::new(),
            fixed_len: tree.max_len().filter(|&len| is_simple && len == tree.min_len()),
            backward: OnceLock::new(),
            allowance: Allowance {
                per_line: 100 * MICROSECOND,
                per_byte: pruned_cost,
                once: tree.positions() * MICROSECOND,
            },
            nfa,
        }
    }

    /// Hands a line over to the backward pass after this many steps.
    #[cfg(test)]
    pub fn allow_steps(&mut self, steps: u64) {
        self.allowance = Allowance { per_line: steps * STEP_COST, ..Allowance::default() };
    }

    pub fn finder(&self) -> Finder<'_> {
        let tries = Tries {
            spans: self,
            cache: Cache::new(&self.nfa, &self.pattern.alphabet, self.goal, &self.thresholds),
            trail: vec![Footprint::default(); self.thresholds.trail_len],
            line_stamp: 0,
            pruned: None,
            takes_any_end: false,
            line_allowance: 0,
            credit: self.allowance.once,
        };
        Finder { tries, starts: None, among: OpeningTries::default() }
    }

    fn starts(&self) -> Option<Starts<'_>> {
        let Self { pattern, level, .. } = self;
        let build = || {
            let is_streamed = !(pattern.may_be_empty() || self.is_anchored)
                && pattern.positions() <= BitStreams::MOST_POSITIONS;
            let tree = is_streamed.then(|| simplify::reversed(&pattern.tree()))?;
            let reversed = simplify::share_prefixes(&simplify::for_ends(&tree));
            BitStreams::new(&pattern.alphabet, &reversed, *level).ok()
        };
        Some(Starts::new(
            StreamRunner::new(self.backwards.get_or_init(build).as_ref()?),
            Budget::new(2 * STEP_COST, 500 * MICROSECOND),
            pattern.alphabet.line_end(),
            self.thresholds.min_streamed_len,
        ))
    }
}

/// The bytes at which a match from `entry` can start.
fn starters(stepper: &mut Stepper, entry: StateId, alphabet: &Alphabet) -> [bool; 256] {
    let mut befores: Vec<Side> =
        (0..alphabet.len() as u32).map(|symbol| alphabet.side(symbol)).collect();
    befores.sort_unstable_by_key(|&side| side as u8);
    befores.dedup();
    let mut known = vec![None; alphabet.len()];
    alphabet.by_byte().map(|symbol| {
        let starts = |&before: &Side| {
            let context = Context::new(before, alphabet.side(symbol));
            let mut moves = false;
            stepper.step(&[entry], context, symbol, OnMatch::GoOn, |_, _| moves = true).is_some()
                || moves
        };
        known
            .get_mut(symbol as usize)
            .is_none_or(|known| *known.get_or_insert_with(|| befores.iter().any(starts)))
    })
}

/// How far the matches of a line have been reported.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// No match that is still to come starts before this offset.
    at: usize,
    last_end: Option<usize>,
}

impl Progress {
    /// Reports the match that starts at `self.at`, unless it is empty and touches the one before.
    /// Returns false if the search must still step over a character.
    #[inline]
    fn report(&mut self, found: Option<(usize, usize)>, sink: SpanSink) -> ControlFlow<(), bool> {
        let Some((end, pattern)) = found else { return ControlFlow::Continue(false) };
        if self.last_end.replace(end) != Some(end) {
            sink(Span { bytes: self.at..end, pattern, cost: None })?;
        }
        ControlFlow::Continue(std::mem::replace(&mut self.at, end) < end)
    }
}

/// A state that a try was in at some offset. No match follows from there, or it has been reported.
#[derive(Clone, Copy, Default, PartialEq)]
struct Footprint {
    stamp: u64,
    state: Transition,
    generation: u32,
}

pub struct Finder<'a> {
    tries: Tries<'a>,
    starts: Option<Starts<'a>>,
    among: OpeningTries,
}

struct Tries<'a> {
    spans: &'a Spans,
    cache: Cache<'a>,
    trail: Vec<Footprint>,
    /// Added to offsets, so that footprints of earlier lines do not count.
    line_stamp: u64,
    pruned: Option<PrunedWalk<'a>>,
    /// Whether a try stops at the first end that it meets.
    takes_any_end: bool,
    /// The allowance of the latest line, and what is left of the one for all lines.
    line_allowance: Picoseconds,
    credit: Picoseconds,
}

impl Finder<'_> {
    pub fn prepare(&mut self, block: &[u8], hits: &[usize]) {
        if self.starts.is_none() {
            self.starts = self.tries.spans.starts();
        }
        self.starts.iter_mut().for_each(|starts| starts.prepare(block, hits));
    }

    pub fn spans(&mut self, line: &[u8], offset: Option<usize>, sink: SpanSink) {
        let starts =
            self.starts.as_mut().zip(offset).and_then(|(starts, offset)| starts.of_line(offset));
        self.tries.try_line(line, starts, sink);
        self.tries.forget_trail(line);
    }

    /// Reports the matches of the patterns that have `openings`, of which no two of a pattern
    /// may overlap. They must be all those of the line, or all those of one pattern. If matches
    /// may be `overlapping`, every start has its own.
    pub fn spans_among(
        &mut self,
        line: &[u8],
        openings: &[Opening],
        overlapping: bool,
        sink: SpanSink,
    ) {
        let _ = self.among.run(&mut self.tries, line, openings, overlapping, sink);
        self.tries.forget_trail(line);
    }

    /// Whether a pattern matches in one of its `openings`.
    pub fn has_match(&mut self, line: &[u8], openings: &[Opening]) -> bool {
        let mut has_match = false;
        self.tries.takes_any_end = true;
        self.spans_among(line, openings, false, &mut |_| {
            has_match = true;
            ControlFlow::Break(())
        });
        self.tries.takes_any_end = false;
        has_match
    }
}

impl Tries<'_> {
    /// Starts to count the cost of `line`, and returns the most that it may be.
    fn start_line(&mut self, line: &[u8]) -> Picoseconds {
        let Allowance { per_line, per_byte, .. } = self.spans.allowance;
        let excess = std::mem::take(&mut self.cache.spent).saturating_sub(self.line_allowance);
        self.credit = self.credit.saturating_sub(excess);
        self.line_allowance = per_byte.saturating_mul(line.len() as u64).saturating_add(per_line);
        self.line_allowance.saturating_add(self.credit)
    }

    fn forget_trail(&mut self, line: &[u8]) {
        self.line_stamp += line.len() as u64 + 1;
    }

    /// Places the rest of the matches, of one pattern or of all, in linear time.
    fn finish_line(&mut self, line: &[u8], progress: Progress, only: Option<u32>, sink: SpanSink) {
        let spans = self.spans;
        let new = || Backward::new(&spans.pattern, &spans.nfa, spans.level);
        let walk = || PrunedWalk::new(spans, spans.backward.get_or_init(new));
        let entry = only.map_or(spans.nfa.start, |it| spans.nfa.patterns[it as usize].1);
        self.pruned.get_or_insert_with(walk).finish_line(line, progress, entry, sink);
    }

    fn try_line(&mut self, line: &[u8], starts: Option<LineStarts>, sink: SpanSink) {
        let spans = self.spans;
        let allowed = self.start_line(line);
        let starters = spans.starters.get_or_init(|| {
            starters(&mut self.cache.stepper, spans.nfa.start, &spans.pattern.alphabet)
        });
        let fixed_len = starts.and(spans.fixed_len);
        let mut progress = Progress::default();
        while progress.at <= line.len() {
            let cannot_start = |byte: &&u8| !starters[usize::from(**byte)];
            progress.at = match starts.map(|starts| starts.next(progress.at, line.len())) {
                Some(Some(start)) => start,
                Some(None) => return,
                None if spans.is_anchored && progress.at > 0 => return,
                None if spans.is_anchored => 0,
                None => progress.at + line[progress.at..].iter().take_while(cannot_start).count(),
            };
            let found = match fixed_len.and_then(|len| line.get(progress.at..progress.at + len)) {
                Some(bytes) if bytes.is_ascii() => Some((progress.at + bytes.len(), 0)),
                _ => {
                    let before = spans.pattern.alphabet.side_before(line, progress.at);
                    let state = self.cache.start(before);
                    self.try_at(line, progress.at, state, allowed)
                }
            };
            if self.cache.spent > allowed {
                return self.finish_line(line, progress, None, sink);
            }
            match progress.report(found, sink) {
                ControlFlow::Continue(true) => {}
                ControlFlow::Continue(false) => {
                    progress.at += spans.pattern.alphabet.read_or_end(line, progress.at).1
                }
                ControlFlow::Break(()) => return,
            }
        }
    }

    /// The end and the pattern of the match that starts at `start`. The try is given up once
    /// the line has cost more than is `allowed`.
    #[inline(always)]
    fn try_at(
        &mut self,
        line: &[u8],
        start: usize,
        mut state: Transition,
        allowed: Picoseconds,
    ) -> Option<(usize, usize)> {
        let alphabet = &*self.spans.pattern.alphabet;
        let cache = &mut self.cache;
        let trail_len = self.trail.len();
        let mut at = start;
        let mut found = None;
        loop {
            let (symbol, len) = alphabet.read_or_end(line, at);
            let next = cache.next(state, symbol);
            if next & !MATCHED == state && len == 1 && at < line.len() {
                // Tries that stay in one state must still leave footprints at the same offsets.
                let end = line.len().min((at | (8 * FOOTPRINT_SPACING - 1)) + 1);
                at += cache.count_repeats(next, &line[at + 1..end]);
            }
            state = next & STATE;
            if next & MATCHED != 0 {
                found = Some((
                    at,
                    if self.spans.nfa.patterns.len() > 1 {
                        cache.matched_pattern(state)
                    } else {
                        0
                    },
                ));
                if self.takes_any_end {
                    break;
                }
            }
            at += len;
            if next & DEAD != 0 || cache.spent > allowed {
                break;
            }
            if next & MATCHED == 0 && at % FOOTPRINT_SPACING < len && at - start < trail_len {
                let stamp = self.line_stamp + at as u64;
                let footprint = Footprint { stamp, state, generation: cache.generation as u32 };
                if std::mem::replace(&mut self.trail[at & (trail_len - 1)], footprint) == footprint
                {
                    break;
                }
            }
        }
        cache.spent += (at - start) as u64 * STEP_COST;
        found
    }
}
