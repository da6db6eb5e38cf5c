//! Tree path subsequence with a dictionary of trie nodes (Bille and Gørtz): the `simple` engine.
//!
//! The state is filed by label, so a step down looks only at the trie nodes that the label takes,
//! and files their children. A step up undoes that. As steps nest, each file is a stack.
//!
//! Invariant: `waiting[label]` past its floor is the part of the state with that label. A step takes
//! O(1) for each trie node that leaves or enters the state, and space is O(n_P). It loses when a
//! common label leads to a trie node with many children.

use super::state::LiveNodes;
use super::trie::{ANY, Trie};

pub struct Dictionary<'a> {
    trie: &'a Trie,
    waiting: Vec<Vec<u32>>,
    floors: Vec<usize>,
    /// Each label whose nodes were taken, with its floor before.
    log: Vec<(u32, usize)>,
}

impl<'a> Dictionary<'a> {
    pub fn new(trie: &'a Trie) -> Self {
        let mut waiting = vec![Vec::new(); trie.labels()];
        for &first in &trie.nodes[0].children {
            waiting[trie.nodes[first as usize].label as usize].push(first);
        }
        Self { trie, waiting, floors: vec![0; trie.labels()], log: Vec::new() }
    }
}

impl LiveNodes for Dictionary<'_> {
    fn mark(&self) -> usize {
        self.log.len()
    }

    fn down(&mut self, label: Option<u32>, complete: &mut Vec<u32>) {
        let mark = self.mark();
        for label in label.into_iter().chain([ANY]) {
            let floor = &mut self.floors[label as usize];
            let len = self.waiting[label as usize].len();
            if *floor < len {
                self.log.push((label, std::mem::replace(floor, len)));
            }
        }
        for &(label, floor) in &self.log[mark..] {
            for at in floor..self.floors[label as usize] {
                let node = &self.trie.nodes[self.waiting[label as usize][at] as usize];
                complete.extend_from_slice(&node.queries);
                for &child in &node.children {
                    self.waiting[self.trie.nodes[child as usize].label as usize].push(child);
                }
            }
        }
    }

    fn up(&mut self, mark: usize) {
        for (label, floor) in self.log.drain(mark..).rev() {
            for at in floor..std::mem::replace(&mut self.floors[label as usize], floor) {
                let node = &self.trie.nodes[self.waiting[label as usize][at] as usize];
                for &child in &node.children {
                    self.waiting[self.trie.nodes[child as usize].label as usize].pop();
                }
            }
        }
    }
}
