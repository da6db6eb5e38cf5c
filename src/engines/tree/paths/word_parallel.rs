//! Tree path subsequence on bit vectors (Bille and Gørtz): the `word-parallel` engine.
//!
//! The trie's nodes are cut into words, each a run of 64 in preorder. A step down
//! is `taken = X & Eq(label)`, then `X = X & !taken | Child(taken)`, in just the words that have the
//! label. A first child is the next bit, so `Child` is a shift, and a stored mask for each fork.
//!
//! A stream cannot visit heavy children last, as the thesis does to save space. The changed words are
//! logged instead: a trie node enters and leaves the state once on a path, so the log is O(n_P).
//!
//! A step takes O(n_P / 64), and more for each fork that is taken. It loses when a common label is
//! spread all over a large trie and seldom in the state.

use super::state::LiveNodes;
use super::trie::{ANY, Trie};
use crate::sys::simd::set_bits;

/// Some bits of the word with this index.
type WordBits = (usize, u64);

pub struct TrieMasks {
    /// The nodes that have each label.
    with_label: Vec<Vec<WordBits>>,
    /// For each word, the nodes whose only child is the next bit and that end no query.
    links: Vec<u64>,
    /// The children of each of the other nodes.
    children: Vec<Vec<WordBits>>,
}

fn add(set: &mut Vec<WordBits>, node: usize) {
    match set.last_mut() {
        Some((word, bits)) if *word == node / 64 => *bits |= 1 << (node % 64),
        _ => set.push((node / 64, 1 << (node % 64))),
    }
}

impl TrieMasks {
    pub fn new(trie: &Trie) -> Self {
        let mut with_label = vec![Vec::new(); trie.labels()];
        let mut links = vec![0; trie.nodes.len().div_ceil(64)];
        let mut children = vec![Vec::new(); trie.nodes.len()];
        for (at, node) in trie.nodes.iter().enumerate() {
            if at > 0 {
                add(&mut with_label[node.label as usize], at);
            }
            if at > 0 && at % 64 < 63 && node.children.len() == 1 && node.queries.is_empty() {
                links[at / 64] |= 1 << (at % 64);
            } else {
                node.children.iter().for_each(|&child| add(&mut children[at], child as usize));
            }
        }
        Self { with_label, links, children }
    }
}

pub struct BitVectors<'a> {
    trie: &'a Trie,
    masks: &'a TrieMasks,
    words: Vec<u64>,
    /// The bits that were flipped.
    log: Vec<WordBits>,
}

impl<'a> BitVectors<'a> {
    pub fn new(trie: &'a Trie, masks: &'a TrieMasks) -> Self {
        let mut words = vec![0; masks.links.len()];
        masks.children[0].iter().for_each(|&(word, bits)| words[word] = bits);
        Self { trie, masks, words, log: Vec::new() }
    }
}

impl LiveNodes for BitVectors<'_> {
    fn mark(&self) -> usize {
        self.log.len()
    }

    fn down(&mut self, label: Option<u32>, complete: &mut Vec<u32>) {
        let TrieMasks { with_label, links, children } = self.masks;
        let mark = self.mark();
        for label in label.into_iter().chain([ANY]) {
            for &(word, bits) in &with_label[label as usize] {
                let taken = self.words[word] & bits;
                if taken != 0 {
                    self.log.push((word, taken | (taken & links[word]) << 1));
                    for node in set_bits(taken & !links[word]).map(|bit| 64 * word + bit) {
                        self.log.extend_from_slice(&children[node]);
                        complete.extend(self.trie.nodes[node].queries.iter().copied());
                    }
                }
            }
        }
        self.log[mark..].iter().for_each(|&(word, bits)| self.words[word] ^= bits);
    }

    fn up(&mut self, mark: usize) {
        self.log.drain(mark..).for_each(|(word, bits)| self.words[word] ^= bits);
    }
}
