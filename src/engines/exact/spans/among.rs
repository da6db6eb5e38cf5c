//! Places the matches of a list by trying each pattern by itself, and only in its openings.
//!
//! The states of one pattern come again from line to line, as those of a mix of patterns seldom do.
//! The tries go from left to right, so an opening that lies within an earlier match costs nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::backtrack::{self, Backtracker, Outcome};
use super::{Opening, Progress, Tries, starters};
use crate::engines::budget::Picoseconds;
use crate::engines::exact::dfa::Goal;
use crate::engines::matcher::{Span, SpanSink};

/// After backtracking has given up so often on a pattern, that is left to the DFA.
const MAX_FAILURES: u8 = 4;

/// The next offset at which a pattern is to be tried. They are ordered as the tries must be.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct NextTry {
    start: usize,
    pattern: u32,
    last_start: usize,
}

/// What is known of a pattern that has had an opening.
struct Tried {
    starters: [bool; 256],
    failures: u8,
}

#[derive(Default)]
pub struct OpeningTries {
    queue: BinaryHeap<Reverse<NextTry>>,
    tried: FxHashMap<u32, Tried>,
    backtracker: Backtracker,
}

impl OpeningTries {
    pub(super) fn run(
        &mut self,
        tries: &mut Tries,
        line: &[u8],
        openings: &[Opening],
        overlapping: bool,
        sink: SpanSink,
    ) -> ControlFlow<()> {
        let spans = tries.spans;
        let allowed = tries.start_line(line);
        let allowed = if overlapping { Picoseconds::MAX } else { allowed };
        let mut progress = Progress::default();
        self.queue.clear();
        for Opening { pattern, starts, .. } in openings {
            let first = NextTry { start: 0, pattern: *pattern, last_start: *starts.end() };
            self.enqueue(tries, line, first, *starts.start());
        }
        loop {
            while let Some(passed) = self.pop_if(|start| start < progress.at) {
                self.enqueue(tries, line, passed, progress.at);
            }
            let Some(Reverse(NextTry { start: at, .. })) = self.queue.peek() else {
                return ControlFlow::Continue(());
            };
            progress.at = *at;
            let at = progress.at;
            let after = at + spans.pattern.alphabet.read_or_end(line, at).1;
            let mut best: Option<(usize, usize)> = None;
            while (best.is_none() || spans.goal != Goal::First)
                && let Some(next) = self.pop_if(|start| start == at)
            {
                let end = self.end_of_match(tries, line, &next, allowed);
                // The trail tells only of matches that have been reported, and so end further left.
                if overlapping && end.is_some() {
                    tries.forget_trail(line);
                }
                let found = end.map(|end| (end, next.pattern as usize));
                best = best.filter(|best| end.is_none_or(|end| end <= best.0)).or(found);
                self.enqueue(tries, line, next, after);
            }
            if tries.cache.spent > allowed {
                let first = openings[0].pattern;
                let only = openings.iter().all(|it| it.pattern == first).then_some(first);
                tries.finish_line(line, progress, only, sink);
                return ControlFlow::Continue(());
            }
            if overlapping && let Some((end, pattern)) = best.take() {
                sink(Span { bytes: at..end, pattern, cost: None })?;
            }
            if !progress.report(best, sink)? {
                progress.at = after;
            }
        }
    }

    fn pop_if(&mut self, is_due: impl Fn(usize) -> bool) -> Option<NextTry> {
        self.queue.peek().filter(|next| is_due(next.0.start))?;
        self.queue.pop().map(|next| next.0)
    }

    /// Moves a try to the first offset from `from` on whose byte can start its pattern, if there is one.
    fn enqueue(&mut self, tries: &mut Tries, line: &[u8], next: NextTry, from: usize) {
        const MAX_TRIED: usize = 1 << 14;
        if from > next.last_start {
            return;
        }
        if self.tried.len() > MAX_TRIED {
            self.tried.clear();
        }
        let spans = tries.spans;
        let Tried { starters, .. } = self.tried.entry(next.pattern).or_insert_with(|| {
            let entry = spans.nfa.patterns[next.pattern as usize].1;
            let starters = starters(&mut tries.cache.stepper, entry, &spans.pattern.alphabet);
            Tried { starters, failures: 0 }
        });
        let bytes = &line[from..line.len().min(next.last_start + 1)];
        let start = from + bytes.iter().take_while(|&&byte| !starters[usize::from(byte)]).count();
        if start <= next.last_start {
            self.queue.push(Reverse(NextTry { start, ..next }));
        }
    }

    fn end_of_match(
        &mut self,
        tries: &mut Tries,
        line: &[u8],
        &NextTry { start, pattern, .. }: &NextTry,
        allowed: Picoseconds,
    ) -> Option<usize> {
        let spans = tries.spans;
        let alphabet = &*spans.pattern.alphabet;
        if spans.suits_backtracking[pattern as usize]
            && let Some(tried) =
                self.tried.get_mut(&pattern).filter(|it| it.failures < MAX_FAILURES)
        {
            let from = (spans.nfa.patterns[pattern as usize].1, start);
            let max_steps = spans.thresholds.max_backtracking_steps;
            let (outcome, steps) =
                self.backtracker.run((&spans.nfa, alphabet), line, from, max_steps);
            tries.cache.spent += steps * backtrack::STEP_COST;
            match outcome {
                Outcome::EndsAt(end) => return Some(end),
                Outcome::NoMatch => return None,
                Outcome::GaveUp => tried.failures += 1,
            }
        }
        let state = tries.cache.start_of(pattern, alphabet.side_before(line, start));
        tries.try_at(line, start, state, allowed).map(|(end, _)| end)
    }
}
