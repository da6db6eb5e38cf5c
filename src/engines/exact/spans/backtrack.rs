//! Tries one pattern at one start by backtracking, for a bounded number of steps.
//!
//! A DFA has a state for each count of a gap such as `.{1,200}?`, and with two gaps for each pair of
//! counts, so nearly every step of a try is a new one. Backtracking keeps no states and takes a few
//! steps a character. It can take exponentially many, and then gives up.

use crate::engines::budget::{NANOSECOND, Picoseconds};
use crate::pattern::nfa::{Nfa, State, StateId};
use crate::pattern::{Alphabet, Node};

pub const STEP_COST: Picoseconds = 3 * NANOSECOND;

/// Whether the pattern counts far enough to have many states in a DFA.
pub fn suits(tree: &Node, least_count: u32) -> bool {
    let counts_far = |node: &Node| match node {
        Node::Repeat(repeat) => repeat.max.is_some_and(|max| max - repeat.min >= least_count),
        _ => false,
    };
    tree.any(&counts_far)
}

pub enum Outcome {
    EndsAt(usize),
    NoMatch,
    GaveUp,
}

#[derive(Default)]
pub struct Backtracker {
    /// The choices that are still to be tried, each with its offset.
    choices: Vec<(StateId, usize)>,
}

impl Backtracker {
    /// Seeks the preferred match from `state` at offset `at`. Also returns the steps that it took.
    pub fn run(
        &mut self,
        (nfa, alphabet): (&Nfa, &Alphabet),
        line: &[u8],
        (mut state, mut at): (StateId, usize),
        max_steps: u64,
    ) -> (Outcome, u64) {
        self.choices.clear();
        let mut read = alphabet.read_or_end(line, at);
        for steps in 0..max_steps {
            let is_ruled_out = |id| match nfa.state(id) {
                State::Set(set, _) => !alphabet.contains(set, read.0),
                _ => false,
            };
            state = match nfa.state(state) {
                State::Set(set, next) if alphabet.contains(set, read.0) => {
                    at += read.1;
                    read = alphabet.read_or_end(line, at);
                    next
                }
                State::Look(look, next) if look.holds(alphabet.context_at(line, at)) => next,
                State::Split(first, second) if is_ruled_out(first) => second,
                State::Split(first, second) => {
                    if !is_ruled_out(second) {
                        self.choices.push((second, at));
                    }
                    first
                }
                State::Match(_) => return (Outcome::EndsAt(at), steps),
                _ => {
                    let Some(choice) = self.choices.pop() else { return (Outcome::NoMatch, steps) };
                    at = choice.1;
                    read = alphabet.read_or_end(line, at);
                    choice.0
                }
            };
        }
        (Outcome::GaveUp, max_steps)
    }
}
