//! Tells which patterns match in a line, and where their matches start.
//!
//! Any engine finds the ends. One lazy DFA for all the reversed patterns then reads back from those
//! ends, no further than a match can reach, so on a long line it works near the matches alone.

use std::ops::RangeInclusive;

use crate::engines::Thresholds;
use crate::engines::exact::dfa::{Cache, Goal, MATCHED, STATE};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Alphabet, LINE_END, Node, simplify};

/// A pattern that may match in a line, and some offsets. Each of its matches starts in one of its openings.
#[derive(Clone, PartialEq)]
pub struct Opening {
    pub pattern: u32,
    pub starts: RangeInclusive<usize>,
    /// Whether a match is known to start there.
    pub is_sure: bool,
}

/// Some patterns, or branches of them, from right to left.
pub struct ReversedPatterns {
    nfa: Nfa,
    /// For each pattern of the automaton, the user's that it is from.
    patterns: Vec<u32>,
    max_len: Option<usize>,
}

impl ReversedPatterns {
    pub fn new(trees: impl Iterator<Item = (u32, Node)>) -> Self {
        let mut patterns = Vec::new();
        let mut max_len = Some(0);
        let nfa = Nfa::new(trees.map(|(pattern, tree)| {
            patterns.push(pattern);
            max_len = max_len.zip(tree.max_len()).map(|(a, b)| b.max(a));
            simplify::reversed(&tree)
        }));
        Self { nfa, patterns, max_len }
    }
}

pub struct StartFinder<'a> {
    reversed: &'a ReversedPatterns,
    alphabet: &'a Alphabet,
    dfa: Cache<'a>,
    /// For each pattern of the automaton, the index that its latest opening may have.
    latest: Vec<usize>,
}

impl<'a> StartFinder<'a> {
    pub fn new(
        reversed: &'a ReversedPatterns,
        alphabet: &'a Alphabet,
        thresholds: &Thresholds,
    ) -> Self {
        let dfa = Cache::new(&reversed.nfa, alphabet, Goal::Which, thresholds);
        Self { reversed, alphabet, dfa, latest: vec![0; reversed.patterns.len()] }
    }

    /// Appends the openings of the matches in `line`, of which `ends` must have every end in order.
    pub fn find(&mut self, line: &[u8], mut ends: &[usize], openings: &mut Vec<Opening>) {
        // Near starts share an opening, so that a pattern that matches everywhere has few.
        const MAX_GAP: usize = 8;
        let Self { reversed, alphabet, dfa, latest } = self;
        let first_own = openings.len();
        while let Some(&(mut at)) = ends.last() {
            let mut state = dfa.start(alphabet.side(alphabet.read_or_end(line, at).0));
            let mut reach = 0;
            loop {
                while let Some((_, earlier)) = ends.split_last().filter(|(end, _)| **end >= at) {
                    ends = earlier;
                    reach = reversed.max_len.unwrap_or(usize::MAX);
                }
                let (symbol, len) =
                    if at == 0 { (LINE_END, 0) } else { alphabet.read_before(line, at) };
                let next = dfa.next(state, symbol);
                state = next & STATE;
                if next & MATCHED != 0 {
                    for own in dfa.matched_patterns(state).map(|own| own as usize) {
                        let pattern = reversed.patterns[own];
                        match openings.get_mut(latest[own]).filter(|_| latest[own] >= first_own) {
                            Some(near)
                                if near.pattern == pattern
                                    && *near.starts.start() <= at + MAX_GAP =>
                            {
                                near.starts = at..=*near.starts.end();
                            }
                            _ => {
                                latest[own] = openings.len();
                                openings.push(Opening { pattern, starts: at..=at, is_sure: true });
                            }
                        }
                    }
                }
                if at == 0 || reach == 0 {
                    break;
                }
                at -= len;
                reach -= 1;
            }
        }
    }
}
