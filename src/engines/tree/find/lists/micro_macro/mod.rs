//! The set procedures on micro and macro trees (Bille and Gørtz): the `micro-macro` engine.
//!
//! The text is cut into clusters of up to 8 nodes, and a set of nodes is an array with a bit string
//! for each cluster. Within a cluster, a procedure is a look-up in a table for the cluster's shape.
//! Between clusters it follows the macro tree. So each procedure is one scan of the array, in
//! constant time for each cluster.
//!
//! Invariant: a scan of the parts meets the nodes of a deep set from left to right. For clusters of
//! s nodes the search takes O(n_P n_T / s + n_T) time and linear space, and the thesis takes s as
//! log n_T. It loses when the sets are sparse, since a scan takes as long for an empty one.

mod clusters;
mod micro;

use clusters::{ADDED, Cluster, ClusterSlice, MacroTree};
pub use micro::MicroTables;
use micro::{NodeBits, RANKS, leftmost, rightmost};

use super::ancestors::CommonAncestors;
use super::embed::{NodeRuns, SetProcedures};
use super::kept_tree::KeptTree;
use crate::sys::simd::set_bits;

/// For each cluster, its nodes that are in the set.
type NodeArray = Vec<NodeBits>;

/// Some nodes of one cluster.
#[derive(Clone, Copy)]
struct Nodes {
    cluster: usize,
    bits: NodeBits,
}

pub struct MicroMacro<'a> {
    tables: &'a mut MicroTables,
    clusters: Vec<Cluster>,
    parts: Vec<ClusterSlice>,
    macro_ancestors: CommonAncestors,
    /// For each test, the nodes that pass it, by ascending cluster.
    passing: Vec<Vec<Nodes>>,
}

impl<'a> MicroMacro<'a> {
    pub fn new(text: &KeptTree, tests: usize, tables: &'a mut MicroTables) -> Self {
        let MacroTree { clusters, parts } = MacroTree::new(text, tables);
        let mut passing = vec![Vec::<Nodes>::new(); tests];
        for (cluster, own) in clusters.iter().enumerate() {
            for (bit, &node) in own.nodes.iter().enumerate().filter(|(_, node)| **node != ADDED) {
                for &test in text.tests(node) {
                    let list = &mut passing[test as usize];
                    match list.last_mut() {
                        Some(last) if last.cluster == cluster => last.bits |= 1 << bit,
                        _ => list.push(Nodes { cluster, bits: 1 << bit }),
                    }
                }
            }
        }
        let macro_ancestors = CommonAncestors::new(clusters.iter().map(|it| it.parent).collect());
        Self { tables, clusters, parts, macro_ancestors, passing }
    }

    fn empty(&self) -> NodeArray {
        vec![0; self.clusters.len()]
    }

    /// Drops the nodes that have another of the set below them.
    fn deep(&self, mut set: NodeArray) -> NodeArray {
        let mut has_below = vec![false; set.len()];
        for (index, cluster) in self.clusters.iter().enumerate().rev() {
            if set[index] != 0 || has_below[index] {
                let shape = self.tables.shape(cluster.shape);
                let spine = if has_below[index] { shape.upwards(cluster.bottom) } else { 0 };
                set[index] &= !(spine | shape.ancestors[usize::from(set[index])]);
                has_below[cluster.parent as usize] = true;
            }
        }
        set
    }

    /// The minimum ordered pairs of two deep sets, as their left nodes and their right ones.
    fn closest_pairs(&mut self, lefts: &NodeArray, rights: &NodeArray) -> NodeRuns<NodeArray> {
        let mut pairs = NodeRuns { firsts: self.empty(), lasts: self.empty() };
        // The last of `lefts` that has ended, if none of `rights` has started since.
        let mut waiting: Option<Nodes> = None;
        for part in &self.parts {
            let cluster = part.cluster as usize;
            let ending = lefts[cluster] & part.ending;
            let starting = rights[cluster] & part.nodes;
            let [firsts, lasts] = match ending != 0 && starting != 0 {
                true => self.tables.closest_pairs(self.clusters[cluster].shape, ending, starting),
                false => [0, 0],
            };
            pairs.firsts[cluster] |= firsts;
            pairs.lasts[cluster] |= lasts;
            if let Some(left) = waiting.take_if(|_| starting != 0)
                && leftmost(starting) & lasts == 0
            {
                pairs.firsts[left.cluster] |= left.bits;
                pairs.lasts[cluster] |= leftmost(starting);
            }
            if rightmost(ending) & !firsts != 0 {
                waiting = Some(Nodes { cluster, bits: rightmost(ending) });
            }
        }
        pairs
    }
}

/// The nodes of a deep set from left to right, a part at a time.
fn in_order(parts: &[ClusterSlice], set: &[NodeBits]) -> impl Iterator<Item = Nodes> {
    let own = |part: &ClusterSlice| {
        let cluster = part.cluster as usize;
        Nodes { cluster, bits: set[cluster] & part.nodes }
    };
    parts.iter().map(own).filter(|nodes| nodes.bits != 0)
}

/// Shows `visit` the two ends of all the runs, as many at a time as lie in the same two parts.
fn for_each_group(
    parts: &[ClusterSlice],
    runs: &NodeRuns<NodeArray>,
    mut visit: impl FnMut(Nodes, Nodes),
) {
    let ranks = &*RANKS;
    let mut all_lasts = in_order(parts, &runs.lasts);
    let mut lasts = Nodes { cluster: 0, bits: 0 };
    for mut firsts in in_order(parts, &runs.firsts) {
        while firsts.bits != 0 {
            if lasts.bits == 0 {
                lasts = all_lasts.next().expect("every run has two ends");
            }
            let count = firsts.bits.count_ones().min(lasts.bits.count_ones());
            let take = |nodes: &mut Nodes| {
                let bits = ranks.first(count, nodes.bits);
                nodes.bits ^= bits;
                Nodes { bits, ..*nodes }
            };
            visit(take(&mut firsts), take(&mut lasts));
        }
    }
}

impl SetProcedures for MicroMacro<'_> {
    type Set = NodeArray;

    fn leaves(&mut self) -> NodeArray {
        self.clusters.iter().map(|cluster| cluster.leaves).collect()
    }

    fn parents(&mut self, nodes: &NodeArray) -> NodeArray {
        let mut parents = self.empty();
        for (index, (cluster, &bits)) in self.clusters.iter().zip(nodes).enumerate() {
            parents[index] = self.tables.shape(cluster.shape).parents[usize::from(bits)];
            if bits & 1 != 0 && index > 0 {
                parents[cluster.parent as usize] |= self.clusters[cluster.parent as usize].bottom;
            }
        }
        self.deep(parents)
    }

    fn common_ancestors(&mut self, runs: &NodeRuns<NodeArray>) -> NodeArray {
        let mut found = self.empty();
        for_each_group(&self.parts, runs, |firsts, lasts| {
            let above =
                self.macro_ancestors.of(firsts.cluster as u32, lasts.cluster as u32) as usize;
            let Cluster { shape, bottom, .. } = self.clusters[above];
            // The bottom node stands for all below it. Only the deepest ancestor will be kept, and
            // the node that is nearest to the bottom gives that.
            let [lefts, rights] = match (firsts.cluster == above, lasts.cluster == above) {
                (true, true) => [firsts.bits, lasts.bits],
                (true, false) => [rightmost(firsts.bits), bottom],
                (false, true) => [bottom, leftmost(lasts.bits)],
                (false, false) => [bottom, bottom],
            };
            found[above] |= self.tables.common_ancestors(shape, lefts, rights);
        });
        self.deep(found)
    }

    fn extended(&mut self, runs: &NodeRuns<NodeArray>, next: &NodeArray) -> NodeRuns<NodeArray> {
        let pairs = self.closest_pairs(&runs.lasts, next);
        let ranks = &*RANKS;
        let mut kept_firsts = self.empty();
        for_each_group(&self.parts, runs, |firsts, lasts| {
            let kept = pairs.firsts[lasts.cluster] & lasts.bits;
            kept_firsts[firsts.cluster] |= ranks.matching(firsts.bits, lasts.bits, kept);
        });
        NodeRuns { firsts: kept_firsts, lasts: pairs.lasts }
    }

    /// The deep first labels are the deep ones among all the ancestors that pass the test.
    fn first_labels(&mut self, mut nodes: NodeArray, test: u32) -> NodeArray {
        for (index, cluster) in self.clusters.iter().enumerate().rev() {
            if nodes[index] != 0 {
                nodes[index] = self.tables.shape(cluster.shape).upwards(nodes[index]);
                if index > 0 {
                    nodes[cluster.parent as usize] |= self.clusters[cluster.parent as usize].bottom;
                }
            }
        }
        let mut found = self.empty();
        for &Nodes { cluster, bits } in &self.passing[test as usize] {
            found[cluster] = nodes[cluster] & bits;
        }
        self.deep(found)
    }

    fn keep_whole(&self, nodes: &mut NodeArray) {
        nodes.iter_mut().zip(&self.clusters).for_each(|(bits, cluster)| *bits &= cluster.whole);
    }

    fn is_empty(&self, nodes: &NodeArray) -> bool {
        nodes.iter().all(|&bits| bits == 0)
    }

    fn list(&self, nodes: NodeArray) -> Vec<u32> {
        let listed = |nodes: Nodes| {
            set_bits(nodes.bits.into()).map(move |bit| self.clusters[nodes.cluster].nodes[bit])
        };
        in_order(&self.parts, &nodes).flat_map(listed).collect()
    }
}
