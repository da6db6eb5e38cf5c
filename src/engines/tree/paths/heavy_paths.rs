//! Tree path subsequence in worst-case subquadratic time (Bille and Gørtz): the `micro-trees` engine.
//!
//! Each tree of the text is kept whole, and walked with its largest child last. That child takes over
//! its parent's state, and any other at most halves the subtree, so only O(log n_T) states are held
//! and none is ever undone. The hits are then put in document order.
//!
//! For micro trees of s nodes, time is O(n_P n_T / s) and space is linear. It loses to the other
//! engines on real documents, where few of the micro trees change in a step.

use std::ops::Range;

use super::micro_trees::MicroTrees;
use super::trie::Trie;
use crate::engines::tree::hits::Hits;
use crate::engines::tree::{Fault, Kind, Node, Visitor, Window};

struct StoredNode {
    /// The number of its label in the trie.
    trie_label: Option<u32>,
    /// The first node after its subtree.
    next: usize,
    kind: Kind,
    label: Range<usize>,
    ordinal: u64,
    start: u64,
    /// This is `None` if a fault came first.
    end: Option<u64>,
}

pub struct HeavyPaths<'a, 'h> {
    trie: &'a Trie,
    micro_trees: &'a MicroTrees,
    hits: &'a mut Hits<'h>,
    /// The tree that is being read, in preorder.
    nodes: Vec<StoredNode>,
    labels: Vec<u8>,
    open: Vec<usize>,
    key: Vec<u8>,
}

/// A node whose light children are being visited.
struct Parent {
    unvisited: Range<usize>,
    heavy: usize,
}

impl<'a, 'h> HeavyPaths<'a, 'h> {
    pub fn new(trie: &'a Trie, micro_trees: &'a MicroTrees, hits: &'a mut Hits<'h>) -> Self {
        Self {
            trie,
            micro_trees,
            hits,
            nodes: Vec::new(),
            labels: Vec::new(),
            open: Vec::new(),
            key: Vec::new(),
        }
    }

    /// Shows `visit` each leaf with each query that its path holds.
    fn walk(&self, mut visit: impl FnMut(usize, u32)) {
        let nodes = &self.nodes;
        let width = self.micro_trees.start.len();
        // The last state is that of the node at hand, and the others are those of `parents`.
        let mut states = self.micro_trees.start.clone();
        let mut parents = Vec::new();
        let mut node = 0;
        loop {
            let last = states.len() - width;
            self.micro_trees.down(&mut states[last..], nodes[node].trie_label);
            let below = node + 1..nodes[node].next;
            let within = |child: usize| below.contains(&child).then_some(child);
            let children = std::iter::successors(within(node + 1), |&it| within(nodes[it].next));
            if let Some(heavy) = children.max_by_key(|&child| nodes[child].next - child) {
                parents.push(Parent { unvisited: below, heavy });
            } else {
                if nodes[node].end.is_some() {
                    self.micro_trees.complete(&states[last..]).for_each(|query| visit(node, query));
                }
                states.truncate(last);
            }
            let Some(Parent { unvisited, heavy }) = parents.last_mut() else { return };
            if unvisited.start == *heavy {
                unvisited.start = nodes[*heavy].next;
            }
            if unvisited.start < unvisited.end {
                node = unvisited.start;
                unvisited.start = nodes[node].next;
                states.extend_from_within(states.len() - width..);
            } else {
                node = *heavy;
                parents.pop();
            }
        }
    }

    fn search_tree(&mut self, window: &Window) {
        if self.hits.has_locations() {
            let mut found = Vec::new();
            self.walk(|leaf, query| found.push((leaf, query)));
            found.sort_unstable();
            self.report(&found, window);
        } else {
            let mut count = 0;
            self.walk(|_, _| count += 1);
            self.hits.add(count);
        }
        self.nodes.clear();
        self.labels.clear();
    }

    /// Goes through the tree again in document order, to give each hit its location.
    fn report(&mut self, found: &[(usize, u32)], window: &Window) {
        let mut found = found.iter().peekable();
        let mut open: Vec<&StoredNode> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let StoredNode { kind, ordinal, start, .. } = *node;
            self.hits.open(&Node { kind, label: &self.labels[node.label.clone()], start, ordinal });
            while let Some(&(_, query)) = found.next_if(|(leaf, _)| *leaf == index) {
                self.hits.report_open(open.len(), query as usize, window);
            }
            open.push(node);
            while let Some(node) = open.pop_if(|node| node.next == index + 1) {
                node.end.into_iter().for_each(|end| self.hits.close(end, window));
            }
        }
    }
}

impl Visitor for HeavyPaths<'_, '_> {
    fn open(&mut self, node: Node, _: &Window) {
        let Node { kind, label, start, ordinal } = node;
        let trie_label = self.trie.number_of(label, &mut self.key);
        let first = self.labels.len();
        if self.hits.has_locations() {
            self.labels.extend_from_slice(label);
        }
        let label = first..self.labels.len();
        self.open.push(self.nodes.len());
        self.nodes.push(StoredNode { trie_label, next: 0, kind, label, ordinal, start, end: None });
    }

    fn close(&mut self, end: u64, window: &Window) {
        let Some(node) = self.open.pop() else { return };
        self.nodes[node].next = self.nodes.len();
        self.nodes[node].end = Some(end);
        if node == 0 {
            self.search_tree(window);
        }
    }

    fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        while let Some(node) = self.open.pop() {
            self.nodes[node].next = self.nodes.len();
        }
        if !self.nodes.is_empty() {
            self.search_tree(window);
        }
        self.hits.fault(fault, window);
    }

    fn pause(&mut self, window: &Window) -> u64 {
        let root = self.nodes.first().filter(|_| self.hits.has_locations());
        self.hits.pause(None, window).min(root.map_or(u64::MAX, |root| root.start))
    }

    fn is_done(&self) -> bool {
        self.hits.is_done()
    }
}
