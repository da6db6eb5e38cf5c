//! Places matches in O(mn) time, whatever the pattern and the line.
//!
//! A [`BackwardPass`] tells, for each character, which states can move over it and still reach a
//! match. A forward walk that takes only such moves never runs past the end of the match that it
//! reports. For the leftmost-first match it follows a single state.

use super::backward::{Backward, BackwardPass};
use super::{Progress, Spans};
use crate::engines::exact::dfa::Goal;
use crate::engines::matcher::SpanSink;
use crate::pattern::Context;
use crate::pattern::nfa::{OnMatch, StateId, Stepper};

pub struct PrunedWalk<'a> {
    spans: &'a Spans,
    pass: BackwardPass<'a>,
    stepper: Stepper<'a>,
    live: Vec<StateId>,
    next: Vec<StateId>,
}

impl<'a> PrunedWalk<'a> {
    pub fn new(spans: &'a Spans, backward: &'a Backward) -> Self {
        Self {
            spans,
            pass: BackwardPass::new(backward),
            stepper: Stepper::new(&spans.nfa, &spans.pattern.alphabet),
            live: Vec::new(),
            next: Vec::new(),
        }
    }

    /// Reports the matches that the automaton has from state `entry`.
    pub(super) fn finish_line(
        &mut self,
        line: &[u8],
        mut progress: Progress,
        entry: StateId,
        sink: SpanSink,
    ) {
        self.pass.run(line, progress.at);
        let mut index = 0;
        loop {
            let char = self.pass.get(line, index).0;
            progress.at = char.at;
            let found = if char.may_start { self.walk(line, entry, &mut index) } else { None };
            match progress.report(found, sink).continue_value() {
                Some(true) => {}
                Some(false) if progress.at < line.len() => index += 1,
                _ => return,
            }
        }
    }

    /// The end and the pattern of the match that starts at character `index`, which moves to that end.
    fn walk(&mut self, line: &[u8], entry: StateId, index: &mut usize) -> Option<(usize, usize)> {
        let Self { spans, pass, stepper, live, next } = self;
        let wants_first = spans.goal == Goal::First;
        let on_match = if wants_first { OnMatch::DropTheRest } else { OnMatch::GoOn };
        live.push(entry);
        // Every state that is kept leads to a better match, so the last match seen is the answer.
        loop {
            let (char, useful) = pass.get(line, *index);
            let keep = |source: StateId, target| {
                if (next.is_empty() || !wants_first) && useful.contains(source) {
                    next.push(target);
                }
            };
            let context = Context::new(char.before, char.side);
            let matched = stepper.step(live, context, char.symbol, on_match, keep);
            live.clear();
            std::mem::swap(live, next);
            if live.is_empty() {
                return matched.map(|pattern| (char.at, pattern as usize));
            }
            *index += 1;
        }
    }
}
