//! Takes from each branch of each pattern a word, which is a string of sets that every match holds.

use std::ops::Range;

use crate::engines::approx::compilation;
use crate::pattern::nfa::Nfa;
use crate::pattern::{Alphabet, Node, Pattern, SetId, simplify};

/// A match that can reach further than this from its word is sought in the whole line.
const MAX_REACH: usize = 256;

/// What a match holds besides its word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remainder {
    Nothing,
    /// Up to this many characters on each side.
    Within(usize),
    Unbounded,
    /// The word has an empty set, so the branch has no match.
    Impossible,
}

pub struct Word {
    /// The index of the user's pattern that it is from.
    pub pattern: u32,
    pub remainder: Remainder,
    /// The positions of its branch.
    pub positions: u32,
    sets: Range<usize>,
}

#[derive(Default)]
pub struct Words {
    pub all: Vec<Word>,
    sets: Vec<SetId>,
}

impl Words {
    pub fn new(pattern: &Pattern) -> Self {
        let mut words = Self::default();
        if let Some(strings) = pattern.strings() {
            let all_sets = strings.all_sets();
            for (sets, index) in strings.ranges().map(|range| &all_sets[range]).zip(0..) {
                words.push(&pattern.alphabet, index, sets, Remainder::Nothing, sets.len() as u32);
            }
        }
        for (index, branch) in branches(pattern) {
            let (sets, remainder) = longest_run(branch.parts());
            words.push(&pattern.alphabet, index, &sets, remainder, branch.positions() as u32);
        }
        words
    }

    fn push(
        &mut self,
        alphabet: &Alphabet,
        pattern: u32,
        sets: &[SetId],
        remainder: Remainder,
        positions: u32,
    ) {
        let is_possible = sets.iter().all(|&set| !alphabet.set(set).is_empty());
        let remainder = if is_possible { remainder } else { Remainder::Impossible };
        let start = self.sets.len();
        self.sets.extend(sets);
        self.all.push(Word { pattern, remainder, positions, sets: start..self.sets.len() });
    }

    #[inline]
    pub fn sets(&self, word: u32) -> &[SetId] {
        &self.sets[self.all[word as usize].sets.clone()]
    }

    /// The indices of the words that can match.
    pub fn ids(&self) -> impl Iterator<Item = u32> + Clone {
        let words = self.all.iter().zip(0..);
        words.filter(|(word, _)| word.remainder != Remainder::Impossible).map(|(_, id)| id)
    }
}

/// An automaton with one pattern for each word of `pattern`, which is the word's whole branch.
pub fn automaton(pattern: &Pattern) -> Nfa {
    let possible = |tree| simplify::without_empty_sets(tree, &pattern.alphabet);
    match pattern.strings().is_some() || pattern.has_affixes() {
        true => compilation::automaton(pattern, 0..pattern.count()),
        false => Nfa::new(branches(pattern).map(|(_, it)| possible(pattern.bounded(it.clone())))),
    }
}

/// The branches of the regexes, each with the index of its regex.
fn branches(pattern: &Pattern) -> impl Iterator<Item = (u32, &Node)> {
    (0..).zip(pattern.regexes().unwrap_or_default()).flat_map(|(index, tree)| {
        let branches = match tree {
            Node::Alt(branches) if !pattern.has_affixes() => branches.as_slice(),
            other => std::slice::from_ref(other),
        };
        branches.iter().map(move |branch| (index, branch))
    })
}

/// The set that `part` is made of and its number of copies, if it has just one way to match.
fn as_copies(part: &Node) -> Option<(SetId, usize)> {
    match part {
        Node::Set(set) => Some((*set, 1)),
        Node::Repeat(repeat) if repeat.max == Some(repeat.min) => {
            as_copies(&repeat.node).map(|(set, copies)| (set, copies * repeat.min as usize))
        }
        _ => None,
    }
}

fn longest_run(parts: &[Node]) -> (Vec<SetId>, Remainder) {
    let runs = parts.split(|part| as_copies(part).is_none());
    let run = runs.max_by_key(|run| run.len()).unwrap_or_default();
    let copies = run.iter().filter_map(as_copies);
    let sets: Vec<SetId> =
        copies.flat_map(|(set, copies)| std::iter::repeat_n(set, copies)).collect();
    let max_len: Option<usize> = parts.iter().map(Node::max_len).sum();
    let remainder = match max_len.map(|len| len - sets.len()) {
        _ if run.len() == parts.len() => Remainder::Nothing,
        Some(reach @ ..=MAX_REACH) => Remainder::Within(reach),
        _ => Remainder::Unbounded,
    };
    (sets, remainder)
}
