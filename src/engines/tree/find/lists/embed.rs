//! Ordered tree inclusion in linear space (Bille and Gørtz), over any form of node sets.
//!
//! The deep occurrences of a pattern node are those with none below them, so they run from left to
//! right. Those of a node follow from its children's: find the closest runs that have one of each
//! child in order, take each run's nearest common ancestor, go up to the first node with the right
//! label, and keep what is deep. The engines differ in how they hold sets, and how they go up.
//!
//! Invariant: every set is deep. Each pattern node takes a constant number of set procedures. All
//! these engines lose to `stream` on ordinary patterns, for they must keep the nodes.

use crate::engines::tree::find::pattern::Pattern;

/// Runs of nodes that lie side by side. The nth run starts at the nth node of `firsts`, and ends at
/// the nth of `lasts`.
pub struct NodeRuns<Set> {
    pub firsts: Set,
    pub lasts: Set,
}

/// The thesis's set procedures. Each takes deep sets and gives one.
pub trait SetProcedures {
    type Set: Clone;

    fn leaves(&mut self) -> Self::Set;

    fn parents(&mut self, nodes: &Self::Set) -> Self::Set;

    /// The nearest common ancestors of the two ends of each run.
    fn common_ancestors(&mut self, runs: &NodeRuns<Self::Set>) -> Self::Set;

    /// Each run with the first of `next` to its right. Of those that then end alike, the shortest.
    fn extended(&mut self, runs: &NodeRuns<Self::Set>, next: &Self::Set) -> NodeRuns<Self::Set>;

    /// For each node, the first on the way up from it that passes `test`, itself included.
    fn first_labels(&mut self, nodes: Self::Set, test: u32) -> Self::Set;

    /// Drops the nodes that a fault kept from closing.
    fn keep_whole(&self, nodes: &mut Self::Set);

    fn is_empty(&self, nodes: &Self::Set) -> bool;

    /// The nodes from left to right.
    fn list(&self, nodes: Self::Set) -> Vec<u32>;
}

/// The deep occurrences of the pattern, from left to right.
pub fn occurrences(pattern: &Pattern, mut sets: impl SetProcedures) -> Vec<u32> {
    let found = embed(pattern, &mut sets, 0, pattern.nodes.len() as u32);
    sets.list(found)
}

/// The deep occurrences of the pattern's subtree `node..end`.
fn embed<P: SetProcedures>(pattern: &Pattern, sets: &mut P, node: u32, end: u32) -> P::Set {
    let children = pattern.children(node);
    let starts = match *children {
        [] => sets.leaves(),
        [only] => {
            let below = embed(pattern, sets, only, end);
            sets.parents(&below)
        }
        _ => {
            let runs = closest_runs(pattern, sets, children, end);
            sets.common_ancestors(&runs)
        }
    };
    let mut found = sets.first_labels(starts, pattern.tests[node as usize]);
    if node > 0 || children.is_empty() {
        sets.keep_whole(&mut found);
    }
    found
}

/// The closest runs that have an occurrence of each child in order.
fn closest_runs<P: SetProcedures>(
    pattern: &Pattern,
    sets: &mut P,
    children: &[u32],
    end: u32,
) -> NodeRuns<P::Set> {
    let end_of = |rank: usize| children.get(rank + 1).copied().unwrap_or(end);
    let embed_child =
        |sets: &mut P, rank: usize| embed(pattern, sets, children[rank], end_of(rank));
    // With the largest child done first, sets are held only on the way into smaller ones.
    let largest = (0..children.len()).max_by_key(|&rank| end_of(rank) - children[rank]);
    let mut early = largest.map(|rank| embed_child(sets, rank));
    let mut set_of = |sets: &mut P, rank| {
        early.take_if(|_| largest == Some(rank)).unwrap_or_else(|| embed_child(sets, rank))
    };
    let firsts = set_of(sets, 0);
    let mut runs = NodeRuns { lasts: firsts.clone(), firsts };
    for rank in 1..children.len() {
        if sets.is_empty(&runs.lasts) {
            break;
        }
        let next = set_of(sets, rank);
        runs = sets.extended(&runs, &next);
    }
    runs
}
