//! Ordered tree inclusion in one pass: the `stream` engine.
//!
//! Within an attempt at a pattern node, it is safe to give each child in turn the occurrence that
//! closes first among those that open after the last one closed (Kilpeläinen and Mannila's left
//! embeddings). The open attempts at one node are nested, and an outer one has seen all that an inner
//! one has, so those that have found a given child are always the outermost few.
//!
//! Invariant: `found[c]` is the number of open attempts at `c`'s parent that have found all the
//! children up to `c`. An attempt at `c` notes as it opens how many were ready for it, and if it
//! succeeds, those have found `c`.
//!
//! Time is O(1) for each text node and pattern node that share a label, and space O(1) for each such
//! pair on the open path. It loses when the pattern has one label many times over.

use super::one_pass::{Attempt, Rule};
use super::pattern::Pattern;

pub struct Greedy<'a> {
    pattern: &'a Pattern,
    /// `found` for each node, then each node's number of open attempts, and then a 1.
    counts: Vec<u32>,
    /// For each node, the index of the count of those that are ready for it.
    ready: Vec<u32>,
}

impl<'a> Greedy<'a> {
    pub fn new(pattern: &'a Pattern) -> Self {
        let len = pattern.nodes.len() as u32;
        let mut ready = vec![2 * len; len as usize];
        for node in 0..len {
            let mut before = len + node;
            for &child in pattern.children(node) {
                ready[child as usize] = std::mem::replace(&mut before, child);
            }
        }
        Self { pattern, counts: [vec![0; 2 * len as usize], vec![1]].concat(), ready }
    }

    #[inline(always)]
    fn open_attempts(&mut self, node: u32) -> &mut u32 {
        &mut self.counts[self.ready.len() + node as usize]
    }

    /// How many of the open attempts at `node` are occurrences.
    #[inline(always)]
    fn complete(&mut self, node: u32) -> u32 {
        match self.pattern.children(node).last() {
            Some(&last) => self.counts[last as usize],
            None => *self.open_attempts(node),
        }
    }
}

impl Rule for Greedy<'_> {
    #[inline(always)]
    fn need(&self, node: u32) -> Option<u32> {
        let ready = self.counts[self.ready[node as usize] as usize];
        (ready > self.counts[node as usize]).then_some(ready)
    }

    #[inline(always)]
    fn open(&mut self, attempts: &[Attempt]) {
        attempts.iter().for_each(|attempt| *self.open_attempts(attempt.node) += 1);
    }

    #[inline(always)]
    fn close(&mut self, _: u32, attempts: &mut [Attempt]) -> usize {
        let mut known = 0;
        for Attempt { node, note, .. } in attempts.iter_mut() {
            let complete = self.complete(*node);
            let open_attempts = *self.open_attempts(*node);
            if *node == 0 {
                known = complete;
            }
            if *node == 0 || complete < open_attempts {
                *note = 0;
            }
            *self.open_attempts(*node) -= 1;
            for &child in self.pattern.children(*node) {
                match &mut self.counts[child as usize] {
                    found if *found == open_attempts => *found -= 1,
                    _ => break,
                }
            }
        }
        // This comes last, so that a node cannot be found below itself.
        for &Attempt { node, note, .. } in &*attempts {
            self.counts[node as usize] = self.counts[node as usize].max(note);
        }
        let last = self.pattern.children(0).last();
        last.map_or(known, |&last| known.max(self.counts[last as usize])) as usize
    }

    #[inline(always)]
    fn watches(&self, _: u32) -> bool {
        false
    }

    fn reset(&mut self) {
        self.counts[..2 * self.ready.len()].fill(0);
    }
}
