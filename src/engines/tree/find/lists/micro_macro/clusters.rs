//! Makes a tree binary, and cuts it into clusters. The clusters form the macro tree.
//!
//! A cluster here is the thesis's without its top boundary node, so each node is in just one. All the
//! clusters below one hang from a single leaf of it: its bottom boundary node.

use super::micro::{CLUSTER_LEN, MicroTables, NodeBits, ShapeId};
use crate::engines::tree::find::lists::kept_tree::KeptTree;

/// Stands for a node that was added to make the tree binary. It passes no test.
pub const ADDED: u32 = u32::MAX;

pub struct Cluster {
    /// The cluster that it hangs from. The first cluster is its own parent.
    pub parent: u32,
    pub shape: ShapeId,
    /// The bottom boundary node. A leaf cluster has none.
    pub bottom: NodeBits,
    /// The nodes that are leaves of the whole tree, and those that closed.
    pub leaves: NodeBits,
    pub whole: NodeBits,
    /// What each node is in the kept tree.
    pub nodes: [u32; CLUSTER_LEN],
}

/// The nodes of a cluster that come before the clusters below it in preorder, or after them.
#[derive(Clone, Copy)]
pub struct ClusterSlice {
    pub cluster: u32,
    pub nodes: NodeBits,
    /// The nodes whose subtrees end in this part. Those above the bottom node end in the later part.
    pub ending: NodeBits,
}

pub struct MacroTree {
    /// These are in preorder, so a cluster comes after its parent.
    pub clusters: Vec<Cluster>,
    /// All the parts, in the preorder of their nodes.
    pub parts: Vec<ClusterSlice>,
}

/// A binary tree in preorder.
struct BinaryTree {
    /// What each node is in the kept tree.
    nodes: Vec<u32>,
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl BinaryTree {
    /// Each child but the first and the last gets an added node above it and its later siblings.
    fn new(text: &KeptTree) -> Self {
        let mut nodes = Vec::new();
        let mut parents = Vec::new();
        // For each kept node, the node from which its next child hangs.
        let mut attach_to = vec![0; text.len() as usize];
        for node in 0..text.len() {
            let parent = text.parent(node).unwrap_or(0);
            if node > parent + 1 && text.end(node) < text.end(parent) {
                parents
                    .push(std::mem::replace(&mut attach_to[parent as usize], nodes.len() as u32));
                nodes.push(ADDED);
            }
            parents.push(attach_to[parent as usize]);
            attach_to[node as usize] = nodes.len() as u32;
            nodes.push(node);
        }
        let mut sizes = vec![1; nodes.len()];
        for node in (1..nodes.len()).rev() {
            sizes[parents[node] as usize] += sizes[node];
        }
        Self { nodes, parents, sizes }
    }

    fn size(&self, node: usize) -> usize {
        self.sizes[node] as usize
    }

    fn children(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        let first = (self.size(node) > 1).then_some(node + 1);
        let second = first.map(|it| it + self.size(it)).filter(|&it| it < node + self.size(node));
        first.into_iter().chain(second)
    }

    /// The deepest node whose descendants can be left out of the cluster at `top`, if any must be.
    fn bottom_for(&self, top: usize) -> Option<usize> {
        let leaves_few = |&node: &usize| self.size(top) - self.size(node) < CLUSTER_LEN;
        let lower = |&node: &usize| self.children(node).max_by_key(|&it| self.size(it));
        let start = (self.size(top) > CLUSTER_LEN).then_some(top);
        std::iter::successors(start, lower).take_while(leaves_few).last()
    }
}

enum CuttingTask {
    Cut { top: usize, parent: u32 },
    List(ClusterSlice),
}

impl MacroTree {
    pub fn new(text: &KeptTree, tables: &mut MicroTables) -> Self {
        let tree = BinaryTree::new(text);
        let mut clusters = Vec::new();
        let mut parts = Vec::new();
        let mut pending = vec![CuttingTask::Cut { top: 0, parent: 0 }];
        while let Some(task) = pending.pop() {
            match task {
                CuttingTask::List(part) => parts.push(part),
                CuttingTask::Cut { top, parent } => {
                    let index = clusters.len() as u32;
                    let bottom = tree.bottom_for(top);
                    let cluster = Cluster::new(text, &tree, top, bottom, parent, tables);
                    let earlier = cluster.bottom | cluster.bottom.wrapping_sub(1);
                    let spine = tables.shape(cluster.shape).upwards(cluster.bottom);
                    parts.push(ClusterSlice {
                        cluster: index,
                        nodes: earlier,
                        ending: earlier & !spine,
                    });
                    if let Some(bottom) = bottom {
                        let later = ClusterSlice {
                            cluster: index,
                            nodes: !earlier,
                            ending: !earlier | spine,
                        };
                        pending.push(CuttingTask::List(later));
                        let below = tree.children(bottom).rev();
                        pending.extend(below.map(|top| CuttingTask::Cut { top, parent: index }));
                    }
                    clusters.push(cluster);
                }
            }
        }
        Self { clusters, parts }
    }
}

impl Cluster {
    fn new(
        text: &KeptTree,
        tree: &BinaryTree,
        top: usize,
        bottom: Option<usize>,
        parent: u32,
        tables: &mut MicroTables,
    ) -> Self {
        let end = top + tree.size(top);
        let left_out = bottom.map_or(end..end, |it| it + 1..it + tree.size(it));
        let bit_of =
            |node: usize| node - top - if node < left_out.end { 0 } else { left_out.len() };
        let mut parents = [0; CLUSTER_LEN];
        let mut nodes = [ADDED; CLUSTER_LEN];
        let mut leaves = 0;
        let mut whole = 0;
        for (bit, node) in (top..left_out.start).chain(left_out.end..end).enumerate() {
            if node > top {
                parents[bit] = bit_of(tree.parents[node] as usize) as u8;
            }
            nodes[bit] = tree.nodes[node];
            leaves |= NodeBits::from(tree.size(node) == 1) << bit;
            whole |= NodeBits::from(nodes[bit] != ADDED && text.is_whole(nodes[bit])) << bit;
        }
        let bottom = bottom.map_or(0, |node| 1 << bit_of(node));
        Self { parent, shape: tables.id_of(parents), bottom, leaves, whole, nodes }
    }
}
