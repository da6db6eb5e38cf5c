//! A state of the queries' trie as a bit vector for each micro tree (Bille and Gørtz).
//!
//! Each query ends in a pseudo-leaf, whose label no text has. The trie is cut into connected micro
//! trees of up to 16 nodes, which overlap only in their roots. A step down within one is
//! `taken = X & Eq(label)` and then `X = X & !taken | Child(taken)`. `Child` comes from a table that
//! all micro trees of a shape share, so a fork costs no more than a chain. The root's bit is then
//! copied from the micro tree above.
//!
//! A step takes constant time for each micro tree, whatever the state and the label.

use rustc_hash::FxHashMap;

use super::trie::{ANY, Trie};
use crate::sys::simd::set_bits;

/// Some nodes of one micro tree.
pub type MicroSet = u16;

const MICRO_LEN: usize = MicroSet::BITS as usize;

/// The children of each set of a shape's first eight nodes, and of each set of its last eight.
type ChildTable = [[MicroSet; 256]; 2];

struct MicroTree {
    shape: usize,
    /// The micro tree in which its root is not the root, and the bit that it has there.
    above: Option<(usize, u32)>,
    /// The nodes that are labelled `*`, and the pseudo-leaves.
    any: MicroSet,
    pseudo_leaves: MicroSet,
    /// What each node is in the tree with pseudo-leaves.
    nodes: Vec<u32>,
}

pub struct MicroTrees {
    /// Each comes after the one above it.
    trees: Vec<MicroTree>,
    child_tables: Vec<ChildTable>,
    /// For each label, the micro trees that have it and their nodes that do.
    with_label: Vec<Vec<(usize, MicroSet)>>,
    /// The pseudo-leaf of query n is node `first_pseudo_leaf + n`.
    first_pseudo_leaf: u32,
    /// The state before the text's root.
    pub start: Vec<MicroSet>,
}

/// The nodes of each micro tree, its root first, and those below after those above. All micro trees
/// but those at the trie's root are at least half full (Gabow and Tarjan).
fn decompose(trie: &Trie) -> Vec<Vec<u32>> {
    let mut trees = Vec::new();
    // For each node, itself and the nodes below it that are in no micro tree yet.
    let mut unplaced: Vec<Vec<u32>> = vec![Vec::new(); trie.nodes.len()];
    for (index, node) in trie.nodes.iter().enumerate().rev() {
        let mut gathered = vec![index as u32];
        let pseudo_leaves = node.queries.iter().map(|query| vec![trie.nodes.len() as u32 + query]);
        let subtrees = node.children.iter().map(|&it| std::mem::take(&mut unplaced[it as usize]));
        for subtree in subtrees.chain(pseudo_leaves) {
            gathered.extend(subtree);
            if gathered.len() > MICRO_LEN / 2 {
                trees.push(std::mem::replace(&mut gathered, vec![index as u32]));
            }
        }
        unplaced[index] = gathered;
    }
    trees.push(std::mem::take(&mut unplaced[0]));
    trees.reverse();
    trees
}

fn child_table(children: [MicroSet; MICRO_LEN]) -> ChildTable {
    let union = |set: usize| set_bits(set as u64).fold(0, |all, bit| all | children[bit]);
    [0, 8].map(|shift| std::array::from_fn(|set| union(set << shift)))
}

impl MicroTrees {
    pub fn new(trie: &Trie) -> Self {
        let first_pseudo_leaf = trie.nodes.len() as u32;
        let queries: usize = trie.nodes.iter().map(|node| node.queries.len()).sum();
        let mut parents = vec![0; trie.nodes.len() + queries];
        for (parent, node) in (0..).zip(&trie.nodes) {
            let pseudo_leaves = node.queries.iter().map(|query| first_pseudo_leaf + query);
            for child in node.children.iter().copied().chain(pseudo_leaves) {
                parents[child as usize] = parent;
            }
        }
        let mut this = Self {
            trees: Vec::new(),
            child_tables: Vec::new(),
            with_label: vec![Vec::new(); trie.labels()],
            first_pseudo_leaf,
            start: Vec::new(),
        };
        let mut shapes = FxHashMap::default();
        let mut homes = vec![None; parents.len()];
        for (index, nodes) in decompose(trie).into_iter().enumerate() {
            let above = homes[nodes[0] as usize];
            let mut tree = MicroTree { shape: 0, above, any: 0, pseudo_leaves: 0, nodes };
            let mut children = [0; MICRO_LEN];
            for (bit, &node) in tree.nodes.iter().enumerate() {
                if let Some(parent) =
                    tree.nodes[..bit].iter().position(|&it| it == parents[node as usize])
                {
                    children[parent] |= 1 << bit;
                    homes[node as usize] = Some((index, bit as u32));
                }
                match trie.nodes.get(node as usize).map(|node| node.label) {
                    None => tree.pseudo_leaves |= 1 << bit,
                    Some(ANY) => tree.any |= 1 << bit,
                    Some(label) => match &mut this.with_label[label as usize][..] {
                        [.., (last, bits)] if *last == index => *bits |= 1 << bit,
                        _ => this.with_label[label as usize].push((index, 1 << bit)),
                    },
                }
            }
            tree.shape = *shapes.entry(children).or_insert_with(|| {
                this.child_tables.push(child_table(children));
                this.child_tables.len() - 1
            });
            this.trees.push(tree);
        }
        // The trie's root is labelled `*`, so one step leads from it to the first label of each query.
        let mut start: Vec<_> =
            this.trees.iter().map(|it| MicroSet::from(it.above.is_none())).collect();
        this.down(&mut start, None);
        Self { start, ..this }
    }

    /// Replaces the nodes that have this label or `*` by their children.
    pub fn down(&self, state: &mut [MicroSet], label: Option<u32>) {
        let labelled = label.map_or(&[][..], |label| &self.with_label[label as usize]);
        let mut labelled = labelled.iter().peekable();
        for (index, tree) in self.trees.iter().enumerate() {
            let equal = labelled.next_if(|(own, _)| *own == index).map_or(0, |&(_, bits)| bits);
            let taken = state[index] & (equal | tree.any);
            let [low, high] = taken.to_le_bytes();
            let table = &self.child_tables[tree.shape];
            let children = table[0][usize::from(low)] | table[1][usize::from(high)];
            let root = tree.above.map_or(0, |(above, bit)| state[above] >> bit & 1);
            state[index] = state[index] & !taken | children | root;
        }
    }

    /// The queries that a state has matched to their end.
    pub fn complete(&self, state: &[MicroSet]) -> impl Iterator<Item = u32> {
        self.trees.iter().zip(state).flat_map(|(tree, bits)| {
            let reached = set_bits((bits & tree.pseudo_leaves).into());
            reached.map(|bit| tree.nodes[bit] - self.first_pseudo_leaf)
        })
    }
}
