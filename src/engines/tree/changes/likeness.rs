//! Pairs the siblings that are most alike.
//!
//! A subtree's *features* are the hashes of the label paths from its root to each of its nodes. Two
//! subtrees are as alike as the share of their features that they have in common. To keep the time
//! linear, a sibling is compared only with a few that share its rarest features.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::Subtree;
use super::rules::combine;
use super::sequence::{Pair, heaviest_chain};

/// Only this many of a subtree's highest nodes give features.
const MAX_FEATURES: usize = 512;

/// How many siblings of B are compared with one of A.
const MAX_CANDIDATES: usize = 16;

/// The sorted features of several subtrees, end to end.
struct Features {
    all: Vec<u64>,
    ends: Vec<usize>,
}

impl Features {
    fn new(parent: &Subtree, nodes: impl Iterator<Item = usize>) -> Self {
        let (mut all, mut ends) = (Vec::new(), Vec::new());
        let mut waiting = VecDeque::new();
        for node in nodes {
            let first = all.len();
            waiting.push_back((parent.at(node), 0));
            while let Some((subtree, above)) = waiting.pop_front() {
                let feature = combine(above, subtree.outline().label_hash(subtree.node));
                all.push(feature);
                let room = MAX_FEATURES - (all.len() - first) - waiting.len();
                if room > 0 {
                    let subtree = subtree.unfolded();
                    waiting
                        .extend(subtree.children().take(room).map(|it| (subtree.at(it), feature)));
                }
            }
            all[first..].sort_unstable();
            ends.push(all.len());
        }
        Self { all, ends }
    }

    fn of(&self, index: usize) -> &[u64] {
        &self.all[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }
}

fn common(a: &[u64], b: &[u64]) -> usize {
    let (mut x, mut y, mut count) = (0, 0, 0);
    while let (Some(left), Some(right)) = (a.get(x), b.get(y)) {
        count += usize::from(left == right);
        x += usize::from(left <= right);
        y += usize::from(left >= right);
    }
    count
}

/// For each feature, the subtrees that have it.
struct Holders {
    sorted: Vec<(u64, u32)>,
    /// Where the features start that have each value in their highest bits.
    starts: Vec<usize>,
    shift: u32,
}

impl Holders {
    fn new(features: &Features) -> Self {
        let holders = 0..features.ends.len();
        let mut sorted: Vec<_> = holders
            .flat_map(|it| features.of(it).iter().map(move |&own| (own, it as u32)))
            .collect();
        sorted.sort_unstable();
        sorted.dedup();
        let bits = (sorted.len() / 4).max(2).ilog2();
        let shift = u64::BITS - bits;
        let mut starts = vec![0; (1 << bits) + 1];
        sorted.iter().for_each(|holder| starts[(holder.0 >> shift) as usize + 1] += 1);
        (1..starts.len()).for_each(|it| starts[it] += starts[it - 1]);
        Self { sorted, starts, shift }
    }

    fn of(&self, feature: u64) -> &[(u64, u32)] {
        let bucket = (feature >> self.shift) as usize;
        let near = &self.sorted[self.starts[bucket]..self.starts[bucket + 1]];
        &near[near.partition_point(|it| it.0 < feature)..near.partition_point(|it| it.0 <= feature)]
    }
}

/// As many of a feature's holders as can be candidates, from around a place in their list.
fn nearest(holders: &[(u64, u32)], place: u32) -> &[(u64, u32)] {
    let middle = holders.partition_point(|it| it.1 < place).max(MAX_CANDIDATES / 2);
    let end = (middle + MAX_CANDIDATES / 2).min(holders.len());
    &holders[end.saturating_sub(MAX_CANDIDATES)..end]
}

struct Candidate {
    /// The share of features in common, out of `u16::MAX`.
    likeness: u16,
    /// The features that only one of the two has.
    differences: u16,
    pair: [u32; 2],
}

fn candidates([a, b]: &[Features; 2]) -> Vec<Candidate> {
    let holders = Holders::new(b);
    let mut candidates = Vec::new();
    let (mut lists, mut chosen) = (Vec::new(), Vec::new());
    for x in 0..a.ends.len() {
        lists.clear();
        let same_place = (x as u64 * b.ends.len() as u64 / a.ends.len() as u64) as u32;
        let all = a.of(x).iter().map(|&it| holders.of(it)).filter(|list| !list.is_empty());
        lists.extend(all.map(|list| (list.len(), nearest(list, same_place))));
        // Ties must not depend on the hashes, which differ from run to run.
        let others = |list| <[(u64, u32)]>::iter(list).map(|it| it.1);
        lists.sort_unstable_by(|p, q| p.0.cmp(&q.0).then_with(|| others(p.1).cmp(others(q.1))));
        chosen.clear();
        for y in lists.iter().flat_map(|list| others(list.1)) {
            if chosen.contains(&y) {
                continue;
            }
            chosen.push(y);
            let (own, other) = (a.of(x), b.of(y as usize));
            let (shared, total) = (2 * common(own, other), own.len() + other.len());
            let likeness = (shared * usize::from(u16::MAX) / total) as u16;
            candidates.push(Candidate {
                likeness,
                differences: (total - shared) as u16,
                pair: [x as u32, y],
            });
            if chosen.len() == MAX_CANDIDATES {
                break;
            }
        }
    }
    candidates
}

/// Pairs of indices into the two lists of nodes, in the order of the first. Siblings that have nothing
/// in common are in no pair.
pub fn most_alike(parents: &[Subtree; 2], nodes: [&[usize]; 2], may_cross: bool) -> Vec<Pair> {
    let features = [0, 1].map(|side| Features::new(&parents[side], nodes[side].iter().copied()));
    let mut candidates = candidates(&features);
    drop(features);
    candidates.sort_unstable_by_key(|it| (Reverse(it.likeness), it.pair));
    let mut is_taken = nodes.map(|own| vec![false; own.len()]);
    candidates.retain(|candidate| {
        let [x, y] = candidate.pair.map(|it| it as usize);
        let is_free = !is_taken[0][x] && !is_taken[1][y];
        is_taken[0][x] |= is_free;
        is_taken[1][y] |= is_free;
        is_free
    });
    candidates.sort_unstable_by_key(|it| it.pair);
    let pairs: Vec<Pair> = candidates.iter().map(|it| it.pair.map(|it| it as usize)).collect();
    if may_cross {
        return pairs;
    }
    // One close pair outweighs several that share little but their shape.
    let weight = |index: usize| (1 << 30) / (1 + u64::from(candidates[index].differences)).pow(2);
    heaviest_chain(&pairs, nodes[1].len(), weight)
}
