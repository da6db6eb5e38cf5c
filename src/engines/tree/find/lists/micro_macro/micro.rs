//! The procedures within one cluster, each a look-up in a table that all clusters of a shape share.
//!
//! A set of a cluster's nodes is a byte, with a bit for each node in preorder.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::sys::simd::set_bits;

pub type NodeBits = u8;

/// The most nodes in a cluster.
pub const CLUSTER_LEN: usize = NodeBits::BITS as usize;

/// The parent of each node of a cluster. It is 0 for the root and for the nodes that are lacking.
pub type Parents = [u8; CLUSTER_LEN];

pub type ShapeId = u16;

/// The answers for every set of one shape's nodes.
pub struct ShapeTables {
    /// The parents that lie within the cluster.
    pub parents: [NodeBits; 256],
    /// The proper ancestors that lie within the cluster.
    pub ancestors: [NodeBits; 256],
}

impl ShapeTables {
    fn new(parent_of: Parents) -> Self {
        let mut shape = Self { parents: [0; 256], ancestors: [0; 256] };
        for set in 2..256usize {
            let last = set.ilog2() as usize;
            let others = set ^ 1 << last;
            let parent: NodeBits = 1 << parent_of[last];
            shape.parents[set] = shape.parents[others] | parent;
            shape.ancestors[set] =
                shape.ancestors[others] | parent | shape.ancestors[usize::from(parent)];
        }
        shape
    }

    /// The nodes of a set, with all their ancestors in the cluster.
    #[inline(always)]
    pub fn upwards(&self, set: NodeBits) -> NodeBits {
        set | self.ancestors[usize::from(set)]
    }
}

/// The tables of all the shapes that have been met. Those of two sets would be large and mostly
/// unused, so their entries are filled in when first asked for.
#[derive(Default)]
pub struct MicroTables {
    ids: FxHashMap<Parents, ShapeId>,
    shapes: Vec<ShapeTables>,
    closest_pairs: FxHashMap<(ShapeId, NodeBits, NodeBits), [NodeBits; 2]>,
    common_ancestors: FxHashMap<(ShapeId, NodeBits, NodeBits), NodeBits>,
}

impl MicroTables {
    pub fn id_of(&mut self, parents: Parents) -> ShapeId {
        *self.ids.entry(parents).or_insert_with(|| {
            self.shapes.push(ShapeTables::new(parents));
            (self.shapes.len() - 1) as ShapeId
        })
    }

    #[inline(always)]
    pub fn shape(&self, id: ShapeId) -> &ShapeTables {
        &self.shapes[usize::from(id)]
    }

    /// The minimum ordered pairs of two deep sets: a node of `lefts` and one of `rights` to its
    /// right, with none of either set between them. It gives their left nodes and their right ones.
    pub fn closest_pairs(
        &mut self,
        id: ShapeId,
        lefts: NodeBits,
        rights: NodeBits,
    ) -> [NodeBits; 2] {
        let shape = &self.shapes[usize::from(id)];
        *self.closest_pairs.entry((id, lefts, rights)).or_insert_with(|| {
            let mut pairs = [0; 2];
            for left in singles(lefts).rev() {
                let is_right_of = |&node: &NodeBits| node > left && shape.upwards(node) & left == 0;
                if let Some(right) = singles(rights).find(is_right_of)
                    && pairs[1] & right == 0
                {
                    pairs = [pairs[0] | left, pairs[1] | right];
                }
            }
            pairs
        })
    }

    /// The nearest common ancestors of the nth nodes of two sets, for every n.
    pub fn common_ancestors(&mut self, id: ShapeId, firsts: NodeBits, lasts: NodeBits) -> NodeBits {
        let shape = &self.shapes[usize::from(id)];
        *self.common_ancestors.entry((id, firsts, lasts)).or_insert_with(|| {
            let nearest = |(first, last)| rightmost(shape.upwards(first) & shape.upwards(last));
            singles(firsts).zip(singles(lasts)).map(nearest).fold(0, |all, node| all | node)
        })
    }
}

/// Each node of a set as a set of its own, from left to right.
fn singles(set: NodeBits) -> impl DoubleEndedIterator<Item = NodeBits> {
    (0..CLUSTER_LEN).map(|bit| 1 << bit).filter(move |node| set & node != 0)
}

#[inline(always)]
pub fn leftmost(set: NodeBits) -> NodeBits {
    set & set.wrapping_neg()
}

#[inline(always)]
pub fn rightmost(set: NodeBits) -> NodeBits {
    set.checked_ilog2().map_or(0, |bit| 1 << bit)
}

/// Converts between the subsets of a set and the ranks that their nodes have in it.
pub struct RankTables {
    ranks: Vec<[NodeBits; 256]>,
    subsets: Vec<[NodeBits; 256]>,
}

pub static RANKS: LazyLock<RankTables> = LazyLock::new(|| {
    let mut tables = RankTables { ranks: vec![[0; 256]; 256], subsets: vec![[0; 256]; 256] };
    for set in 0..256 {
        for (rank, bit) in set_bits(set as u64).enumerate() {
            for ranks in 0..1 << rank {
                let subset = tables.subsets[set][ranks] | 1 << bit;
                tables.subsets[set][ranks | 1 << rank] = subset;
                tables.ranks[set][usize::from(subset)] = (ranks | 1 << rank) as NodeBits;
            }
        }
    }
    tables
});

impl RankTables {
    /// The leftmost `count` nodes of a set, which must have so many.
    #[inline(always)]
    pub fn first(&self, count: u32, set: NodeBits) -> NodeBits {
        self.subsets[usize::from(set)][(1 << count) - 1]
    }

    /// The nodes of `set` that have the ranks which those of `subset` have in `other`.
    #[inline(always)]
    pub fn matching(&self, set: NodeBits, other: NodeBits, subset: NodeBits) -> NodeBits {
        let ranks = self.ranks[usize::from(other)][usize::from(subset)];
        self.subsets[usize::from(set)][usize::from(ranks)]
    }
}
