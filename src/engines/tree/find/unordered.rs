//! Unordered tree inclusion in one pass: the `subsets` engine. The problem is NP-hard, so it is
//! exact only by being exponential in the number of children of a pattern node.
//!
//! For a pattern node with k children, a forest has a family: the subsets of those children that it
//! holds side by side, as 2^k bits. Two forests side by side have the unions of a subset from each.
//! A tree has the family of the forest below its root, and each child that its root is an
//! occurrence of, alone (Kilpeläinen and Mannila).
//!
//! Invariant: for each pattern node and open text node, the family of the text node's closed
//! children is stored if it has more than the empty set and an attempt above is not yet complete.
//!
//! Joining two families takes a step for each subset in the smaller, and a step is 2^k / 64 words.
//! Mostly the smaller is one child. It loses on wide patterns whose children match the same nodes.

use super::family::{has, insert, join, words};
use super::one_pass::{Attempt, Rule};
use super::pattern::Pattern;

pub struct Subsets<'a> {
    pattern: &'a Pattern,
    nodes: Vec<PatternNodeState>,
    /// The depth and the pattern node of each stored family, deepest last.
    stored: Vec<(u32, u32)>,
    /// The pattern nodes that have a family for the node that closes.
    rising: Vec<u32>,
    scratch: Vec<u64>,
}

#[derive(Default)]
struct PatternNodeState {
    /// The parent, and the rank among its children.
    parent: u32,
    rank: u32,
    /// The open attempts, and how many of the outermost are known to be occurrences.
    open_attempts: u32,
    complete: u32,
    /// The length of a family.
    words: usize,
    /// The stored families end to end, and their depths.
    families: Vec<u64>,
    depths: Vec<u32>,
}

impl PatternNodeState {
    fn top(&mut self) -> &mut [u64] {
        let start = self.families.len() - self.words;
        &mut self.families[start..]
    }

    fn push_empty(&mut self, depth: u32) {
        self.depths.push(depth);
        self.families.resize(self.families.len() + self.words, 0);
        self.top()[0] = 1;
    }

    fn pop(&mut self) {
        self.depths.pop();
        self.families.truncate(self.families.len() - self.words);
    }
}

impl<'a> Subsets<'a> {
    pub fn new(pattern: &'a Pattern) -> Self {
        let mut nodes: Vec<PatternNodeState> = (pattern.nodes.iter())
            .map(|node| PatternNodeState {
                words: words(node.children.len()),
                ..PatternNodeState::default()
            })
            .collect();
        for parent in 0..nodes.len() as u32 {
            for (rank, &child) in (0..).zip(pattern.children(parent)) {
                nodes[child as usize].parent = parent;
                nodes[child as usize].rank = rank;
            }
        }
        Self { pattern, nodes, stored: Vec::new(), rising: Vec::new(), scratch: Vec::new() }
    }

    /// Moves the family of the node that closes at `depth` to its parent.
    fn lift(&mut self, node: u32, depth: u32) {
        let progress = &mut self.nodes[node as usize];
        let children = self.pattern.children(node).len();
        if progress.open_attempts == progress.complete {
            return progress.pop();
        }
        match &mut progress.depths[..] {
            [.., above, _] if *above + 1 == depth => {
                let start = progress.families.len() - 2 * progress.words;
                let (above, own) = progress.families[start..].split_at_mut(progress.words);
                join(above, own, &mut self.scratch);
                progress.pop();
            }
            [.., own] => {
                *own -= 1;
                self.stored.push((*own, node));
            }
            [] => return,
        }
        if has(progress.top(), (1 << children) - 1) {
            progress.complete = progress.open_attempts;
        }
    }
}

impl Rule for Subsets<'_> {
    #[inline(always)]
    fn need(&self, node: u32) -> Option<u32> {
        let parent = &self.nodes[self.nodes[node as usize].parent as usize];
        (node == 0 || parent.open_attempts > parent.complete).then_some(0)
    }

    #[inline(always)]
    fn open(&mut self, attempts: &[Attempt]) {
        attempts.iter().for_each(|attempt| self.nodes[attempt.node as usize].open_attempts += 1);
    }

    #[inline(always)]
    fn watches(&self, depth: u32) -> bool {
        self.stored.last().is_some_and(|&(deepest, _)| deepest == depth)
    }

    fn close(&mut self, depth: u32, attempts: &mut [Attempt]) -> usize {
        while let Some((_, node)) = self.stored.pop_if(|(deepest, _)| *deepest == depth) {
            self.rising.push(node);
        }
        let known = self.nodes[0].complete;
        for Attempt { node, note, .. } in attempts.iter_mut() {
            let own = &mut self.nodes[*node as usize];
            *note = u32::from(
                own.complete == own.open_attempts || self.pattern.children(*node).is_empty(),
            );
            own.open_attempts -= 1;
            own.complete = own.complete.min(own.open_attempts);
        }
        for attempt in attempts.iter().filter(|attempt| attempt.note != 0 && attempt.node != 0) {
            let PatternNodeState { parent: node, rank, .. } = self.nodes[attempt.node as usize];
            let parent = &mut self.nodes[node as usize];
            if parent.depths.last() != Some(&depth) {
                parent.push_empty(depth);
                self.rising.push(node);
            }
            insert(parent.top(), 1 << rank);
        }
        while let Some(node) = self.rising.pop() {
            self.lift(node, depth);
        }
        known.max(self.nodes[0].complete) as usize
    }

    fn reset(&mut self) {
        *self = Self::new(self.pattern);
    }
}
