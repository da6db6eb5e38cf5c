//! Places the leftmost-first or leftmost-longest matches in a line that some engine has selected.
//!
//! An anchored lazy DFA is tried at each possible start. That is quadratic when tries run far and
//! fail, as in `a.*z|a`. Two things keep the time linear: a try stops on meeting the trail of an
//! earlier one, which is enough for most patterns, and a line that still costs too much is finished
//! by [`pruned`].

mod pruned;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use super::bit_streams::BitStreams;
use super::dfa::{Cache, DEAD, Goal, MATCHED, STATE, Transition};
use super::engine::{Compiled, Runner};
use crate::budget::{MICROSECOND, NANOSECOND, Picoseconds};
use crate::matcher::{Span, SpanSink};
use crate::pattern::alphabet::char_start;
use crate::pattern::nfa::{Nfa, OnMatch, Stepper};
use crate::pattern::{Alphabet, Context, Node, Pattern, Side, simplify};
use crate::simd::Level;

/// From this many bytes on, bit streams find the possible starts faster than a look at each byte.
const LONG_LINE: usize = if cfg!(test) { 12 } else { 512 };

/// How far from its start a try leaves a trail.
const TRAIL: usize = if cfg!(test) { 8 } else { 4096 };

const STEP_COST: Picoseconds = 3 * NANOSECOND;

pub struct Spans {
    alphabet: Arc<Alphabet>,
    nfa: Nfa,
    goal: Goal,
    patterns: usize,
    /// The bytes at which a try is worth making.
    starters: [bool; 256],
    prefix: Node,
    prefix_engine: OnceLock<Option<BitStreams>>,
    level: Level,
    reversed: OnceLock<pruned::Reversed>,
    /// What the tries may cost for each line, and for each of its bytes.
    allowance: (Picoseconds, Picoseconds),
}

impl Spans {
    pub fn new(pattern: &Pattern, level: Level) -> Self {
        let trees = pattern.trees();
        let nfa = Nfa::new(&trees);
        let prefix = simplify::bounded_prefix(&pattern.tree());
        let pruned_cost = (40 + nfa.states.len() as u64) * NANOSECOND;
        Self {
            alphabet: Arc::clone(&pattern.alphabet),
            goal: if pattern.longest { Goal::Longest } else { Goal::First },
            patterns: trees.len(),
            starters: starters(&nfa, &pattern.alphabet),
            prefix,
            prefix_engine: OnceLock::new(),
            level,
            reversed: OnceLock::new(),
            allowance: (100 * MICROSECOND, pruned_cost),
            nfa,
        }
    }

    /// Hands a line over to the backward pass after this many steps.
    #[cfg(test)]
    pub fn allow_steps(&mut self, steps: u64) {
        self.allowance = (steps * STEP_COST, 0);
    }

    pub fn finder(&self) -> Finder<'_> {
        let tries = Tries {
            spans: self,
            cache: Cache::new(&self.nfa, &self.alphabet, self.goal),
            trail: vec![Footprint::default(); TRAIL],
            line_stamp: 0,
            allowed: 0,
            progress: Progress::default(),
        };
        Finder { tries, prefix: None }
    }

    /// An engine for what every match starts with, and the fewest and most characters of that.
    fn prefix(&self) -> Option<(Box<dyn Runner + '_>, usize, usize)> {
        // Slower streams would lose to the tries that they save.
        const MOST_PER_BYTE: Picoseconds = 2 * NANOSECOND;
        let shortest = Some(self.prefix.min_len()).filter(|&len| len > 0)?;
        let engine = self.prefix_engine.get_or_init(|| {
            let engine = BitStreams::new(
                &self.alphabet,
                &simplify::share_prefixes(&self.prefix),
                self.level,
            );
            engine.ok().filter(|engine| engine.cost_per_byte() < MOST_PER_BYTE)
        });
        Some((engine.as_ref()?.runner(), shortest, self.prefix.max_len()?))
    }
}

fn starters(nfa: &Nfa, alphabet: &Alphabet) -> [bool; 256] {
    let mut stepper = Stepper::new(nfa, alphabet);
    let mut befores: Vec<Side> =
        (0..alphabet.len() as u32).map(|symbol| alphabet.side(symbol)).collect();
    befores.sort_unstable_by_key(|&side| side as u8);
    befores.dedup();
    let mut known = rustc_hash::FxHashMap::default();
    alphabet.by_byte().map(|symbol| {
        let starts = |&before: &Side| {
            let (context, mut moves) = (Context::new(before, alphabet.side(symbol)), false);
            stepper
                .step(&[nfa.start], context, symbol, OnMatch::GoOn, |_, _| moves = true)
                .is_some()
                || moves
        };
        symbol as usize == alphabet.len()
            || *known.entry(symbol).or_insert_with(|| befores.iter().any(starts))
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
            sink(Span { bytes: self.at..end, pattern })?;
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
    prefix: Option<Option<(Box<dyn Runner + 'a>, usize, usize)>>,
}

struct Tries<'a> {
    spans: &'a Spans,
    cache: Cache<'a>,
    trail: Vec<Footprint>,
    /// Added to offsets, so that footprints of earlier lines do not count.
    line_stamp: u64,
    allowed: Picoseconds,
    progress: Progress,
}

impl Finder<'_> {
    pub fn spans(&mut self, line: &[u8], sink: SpanSink) {
        let Self { tries, prefix } = self;
        let spans = tries.spans;
        tries.cache.spent = 0;
        tries.allowed =
            spans.allowance.0.saturating_add(spans.allowance.1.saturating_mul(line.len() as u64));
        tries.progress = Progress::default();
        // Within a decomposed letter there is no telling where a character starts.
        let may_jump = line.len() >= LONG_LINE && !spans.alphabet.may_compose(line);
        match may_jump.then(|| prefix.get_or_insert_with(|| spans.prefix()).as_mut()).flatten() {
            Some((engine, shortest, longest)) => {
                let most_bytes = if line.is_ascii() { *longest } else { 4 * *longest };
                let mut flow = ControlFlow::Continue(());
                engine.ends(line, &mut |end| {
                    if flow.is_continue() && tries.progress.at + *shortest <= end {
                        let earliest = char_start(line, end.saturating_sub(most_bytes));
                        tries.progress.at = tries.progress.at.max(earliest);
                        flow = tries.try_until(line, end - *shortest, sink);
                    }
                });
            }
            None => _ = tries.try_until(line, line.len(), sink),
        }
        tries.line_stamp += line.len() as u64 + 1;
    }
}

impl Tries<'_> {
    /// Reports the matches that start no later than `last_start`. Breaks when the line is done.
    #[inline]
    fn try_until(&mut self, line: &[u8], last_start: usize, sink: SpanSink) -> ControlFlow<()> {
        let spans = self.spans;
        let stretch = &line[..line.len().min(last_start + 1)];
        while self.progress.at <= last_start {
            let ahead = &stretch[self.progress.at..];
            self.progress.at +=
                ahead.iter().take_while(|&&byte| !spans.starters[usize::from(byte)]).count();
            if self.progress.at > last_start {
                break;
            }
            if self.cache.spent > self.allowed {
                let reversed = spans.reversed.get_or_init(|| pruned::Reversed::new(&spans.nfa));
                pruned::finish_line(spans, reversed, line, self.progress, sink);
                return ControlFlow::Break(());
            }
            let found = self.try_at(line, self.progress.at);
            if !self.progress.report(found, sink)? {
                self.progress.at += spans.alphabet.read_or_end(line, self.progress.at).1;
            }
        }
        ControlFlow::Continue(())
    }

    /// The end and the pattern of the match that starts at `start`.
    #[inline(always)]
    fn try_at(&mut self, line: &[u8], start: usize) -> Option<(usize, usize)> {
        let (alphabet, cache) = (&*self.spans.alphabet, &mut self.cache);
        let (mut at, mut found) = (start, None);
        let mut state = cache.start(alphabet.side_before(line, start));
        loop {
            let (symbol, len) = alphabet.read_or_end(line, at);
            let next = cache.next(state, symbol);
            state = next & STATE;
            if next & MATCHED != 0 {
                found = Some((
                    at,
                    if self.spans.patterns > 1 { cache.matched_pattern(state) } else { 0 },
                ));
            }
            at += len;
            if next & DEAD != 0 {
                break;
            }
            if next & MATCHED == 0 && at - start < TRAIL {
                let stamp = self.line_stamp + at as u64;
                let footprint = Footprint { stamp, state, generation: cache.generation as u32 };
                if std::mem::replace(&mut self.trail[at % TRAIL], footprint) == footprint {
                    break;
                }
            }
        }
        cache.spent += (at - start) as u64 * STEP_COST;
        found
    }
}
