//! What changed between two documents, as a person wants to read it.
//!
//! The comparison goes from the top down, and stops at subtrees with equal hashes. Members and
//! attributes pair by name, and siblings that have a key by that. The others pair by a longest common
//! subsequence of equal subtrees. Those between two such pairs pair in their order, unless pairing the
//! most alike gives fewer changes, which is told by trying both.
//!
//! Time is O(n log n), plus O(nd / w) for a list of n siblings that often repeat, of which d differ.
//! The result is no cheapest script: a subtree that moves to another parent has gone from one and come
//! to the other.

mod builder;
mod likeness;
mod outline;
mod rules;
mod sequence;
#[cfg(test)]
mod tests;
mod value;

pub use builder::OutlineBuilder;
pub use outline::{JsonSource, Outline, Subtree};
pub use rules::Rules;
use sequence::{Pair, common_subsequence, equal_pairs};

use crate::engines::distance::{Comparer, Context, Error};

#[derive(Clone)]
pub enum Change<'a> {
    /// A subtree that only A has.
    Went(Subtree<'a>),
    /// A subtree that only B has.
    Came(Subtree<'a>),
    /// A leaf of A, and the different one that B has in its place.
    Changed(Subtree<'a>, Subtree<'a>),
}

/// A change still to report. A `Changed` here is any pair that has to be compared, and the number is
/// how many choices between two pairings may yet be made on a path down from it.
type Pending<'a> = (Change<'a>, u8);

/// Each choice on a path may treble the work below it, and is a level of recursion.
const MAX_CHOICES: u8 = 6;

/// Gives the changes in the order of the documents.
pub struct Changes<'a> {
    pairing: Pairing<'a>,
    /// In reverse order.
    pending: Vec<Pending<'a>>,
}

impl<'a> Changes<'a> {
    /// Both outlines must have been read with the same rules.
    pub fn new(outlines: [&'a Outline<'a>; 2], context: Context<'a>) -> Result<Self, Error> {
        Self::with_choices(outlines, context, MAX_CHOICES)
    }

    fn with_choices(
        outlines: [&'a Outline<'a>; 2],
        context: Context<'a>,
        choices: u8,
    ) -> Result<Self, Error> {
        let comparer = Comparer::for_common_subsequences();
        let mut pairing = Pairing { rules: outlines[0].rules, comparer, context };
        let mut pending = Vec::new();
        let nodes = outlines.map(|outline| outline.roots(0..outline.nodes.len()).collect());
        let documents = Siblings { parents: &outlines.map(Subtree::first), nodes };
        pairing.compare(documents, choices, &mut pending)?;
        Ok(Self { pairing, pending })
    }

    pub fn next_change(&mut self) -> Result<Option<Change<'a>>, Error> {
        self.pairing.next_change(&mut self.pending)
    }
}

/// Some of the children of a node of A, and of its partner in B.
struct Siblings<'a, 'p> {
    parents: &'p [Subtree<'a>; 2],
    nodes: [Vec<usize>; 2],
}

impl<'a> Siblings<'a, '_> {
    fn lens(&self) -> [usize; 2] {
        self.nodes.each_ref().map(Vec::len)
    }

    fn hashes(&self, hash: impl Fn(&Outline<'a>, usize) -> u64) -> [Vec<u64>; 2] {
        [0, 1].map(|side| {
            self.nodes[side].iter().map(|&it| hash(self.parents[side].outline(), it)).collect()
        })
    }

    /// Takes out those that pass a test.
    fn split_off(&mut self, test: impl Fn(&Outline<'a>, usize) -> bool) -> Self {
        let nodes = [0, 1].map(|side| {
            self.nodes[side].extract_if(.., |it| test(self.parents[side].outline(), *it)).collect()
        });
        Self { nodes, ..*self }
    }

    /// The indices of those that are in none of the pairs.
    fn unpaired(&self, pairs: &[Pair]) -> [Vec<usize>; 2] {
        [0, 1].map(|side| {
            let mut is_paired = vec![false; self.nodes[side].len()];
            pairs.iter().for_each(|pair| is_paired[pair[side]] = true);
            (0..is_paired.len()).filter(|&it| !is_paired[it]).collect()
        })
    }

    /// The groups of indices that may still pair: all the unpaired, or those between two pairs in a row.
    fn rest(&self, pairs: &[Pair], may_cross: bool) -> Vec<[Vec<usize>; 2]> {
        let mut groups = if may_cross {
            vec![self.unpaired(pairs)]
        } else {
            let starts = std::iter::once([0, 0]).chain(pairs.iter().map(|&[x, y]| [x + 1, y + 1]));
            let gaps = starts.zip(pairs.iter().copied().chain([self.lens()]));
            let indices =
                |(start, end): (Pair, Pair)| [0, 1].map(|it| (start[it]..end[it]).collect());
            gaps.filter(|(start, end)| start != end).map(indices).collect()
        };
        groups.retain(|group| group.iter().all(|own| !own.is_empty()));
        groups
    }

    fn at(&self, indices: &[Vec<usize>; 2]) -> Self {
        let nodes =
            [0, 1].map(|side| indices[side].iter().map(|&it| self.nodes[side][it]).collect());
        Self { nodes, ..*self }
    }

    /// Lists the changes in the order of A. A sibling that only B has comes after its predecessor in
    /// B, and after any that went from A at that place. The pairs are sorted.
    fn push_changes(&self, pairs: &[(Pair, u8)], out: &mut Vec<Pending<'a>>) {
        let [a, b] = self.parents;
        let [xs, ys] = &self.nodes;
        let mut is_paired = vec![false; ys.len()];
        pairs.iter().for_each(|(pair, _)| is_paired[pair[1]] = true);
        let went = |&x: &usize| (Change::Went(a.at(x)), 0);
        let came_from = |first: usize| {
            (first..ys.len())
                .take_while(|&it| !is_paired[it])
                .map(|it| (Change::Came(b.at(ys[it])), 0))
        };
        // Reordered pairs would otherwise miss the cache for each node.
        let hashes = self.hashes(Outline::hash);
        let mut next = [0, 0];
        for &([x, y], choices) in pairs {
            out.extend(xs[next[0]..x].iter().map(went).chain(came_from(next[1])));
            if hashes[0][x] != hashes[1][y] {
                out.push((Change::Changed(a.at(xs[x]), b.at(ys[y])), choices));
            }
            next = [x + 1, y + 1];
        }
        out.extend(xs[next[0]..].iter().map(went).chain(came_from(next[1])));
    }
}

/// Turns pairs of places in two lists of indices into pairs of those indices.
fn within(
    indices: &[Vec<usize>; 2],
    pairs: impl IntoIterator<Item = Pair>,
) -> impl Iterator<Item = Pair> {
    pairs.into_iter().map(|[x, y]| [indices[0][x], indices[1][y]])
}

fn with_choices(pairs: impl IntoIterator<Item = Pair>, choices: u8) -> Vec<(Pair, u8)> {
    pairs.into_iter().map(|pair| (pair, choices)).collect()
}

/// Decides which siblings are compared with each other.
struct Pairing<'a> {
    rules: &'a Rules,
    comparer: Comparer,
    context: Context<'a>,
}

impl<'a> Pairing<'a> {
    fn next_change(&mut self, pending: &mut Vec<Pending<'a>>) -> Result<Option<Change<'a>>, Error> {
        while let Some((change, choices)) = pending.pop() {
            let Change::Changed(x, y) = change else { return Ok(Some(change)) };
            if x.is_leaf() && y.is_leaf() {
                return Ok(Some(Change::Changed(x, y)));
            } else if x.outline().label_hash(x.node) == y.outline().label_hash(y.node) {
                let parents = &[x.unfolded(), y.unfolded()];
                let nodes = parents.each_ref().map(|parent| parent.children().collect());
                self.compare(Siblings { parents, nodes }, choices, pending)?;
            } else {
                pending.extend([(Change::Came(y), 0), (Change::Went(x), 0)]);
            }
        }
        Ok(None)
    }

    /// Adds what differs between the siblings to `pending`, in reverse order.
    fn compare(
        &mut self,
        mut siblings: Siblings<'a, '_>,
        choices: u8,
        pending: &mut Vec<Pending<'a>>,
    ) -> Result<(), Error> {
        let first = pending.len();
        let members = siblings.split_off(Outline::is_member);
        let by_name = equal_pairs(&members.hashes(Outline::label_hash));
        members.push_changes(&with_choices(by_name, choices), pending);
        let mut pairs = Vec::new();
        let is_keyed = |side: usize, index: &usize| {
            siblings.parents[side].outline().key_hash(siblings.nodes[side][*index]).is_some()
        };
        let [(keyed_a, others_a), (keyed_b, others_b)] =
            [0, 1].map(|side| (0..siblings.nodes[side].len()).partition(|it| is_keyed(side, it)));
        let (keyed, others): ([Vec<_>; 2], _) = ([keyed_a, keyed_b], [others_a, others_b]);
        if keyed.iter().any(|own| !own.is_empty()) {
            pairs.extend(within(&keyed, pair_by_key(&siblings.at(&keyed))).map(|it| (it, choices)));
        }
        self.pair_unkeyed(&siblings, others, choices, &mut pairs)?;
        pairs.sort();
        siblings.push_changes(&pairs, pending);
        pending[first..].reverse();
        Ok(())
    }

    /// Pairs the siblings that have these indices.
    fn pair_unkeyed(
        &mut self,
        all: &Siblings<'a, '_>,
        indices: [Vec<usize>; 2],
        choices: u8,
        out: &mut Vec<(Pair, u8)>,
    ) -> Result<(), Error> {
        let siblings = all.at(&indices);
        let lens = siblings.lens();
        if lens.contains(&0) {
            return Ok(());
        }
        let hashes = siblings.hashes(Outline::hash);
        let equal = match self.rules.is_unordered || lens == [1, 1] {
            true => equal_pairs(&hashes),
            false => common_subsequence(&hashes, &mut self.comparer, self.context)?,
        };
        for rest in siblings.rest(&equal, self.rules.is_unordered) {
            let (pairs, choices) = self.pair_unequal(&siblings.at(&rest), choices)?;
            out.extend(within(&indices, within(&rest, pairs)).map(|pair| (pair, choices)));
        }
        out.extend(within(&indices, equal).map(|pair| (pair, 0)));
        Ok(())
    }

    /// Pairs the siblings in order, or those that are most alike if that gives fewer changes. Also
    /// returns how many choices are left.
    fn pair_unequal(
        &mut self,
        siblings: &Siblings<'a, '_>,
        choices: u8,
    ) -> Result<(Vec<Pair>, u8), Error> {
        let lens = siblings.lens();
        let in_order: Vec<Pair> = (0..lens[0].min(lens[1])).map(|it| [it, it]).collect();
        if choices == 0 || lens == [1, 1] {
            return Ok((in_order, choices));
        }
        let alike = pair_by_likeness(siblings, self.rules.is_unordered);
        if alike == in_order {
            return Ok((in_order, choices));
        }
        let count = self.count(siblings, &alike, choices - 1, usize::MAX)?;
        let is_better = self.count(siblings, &in_order, choices - 1, count + 1)? > count;
        Ok((if is_better { alike } else { in_order }, choices - 1))
    }

    /// How many changes a pairing gives, up to `limit`.
    fn count(
        &mut self,
        siblings: &Siblings<'a, '_>,
        pairs: &[Pair],
        choices: u8,
        limit: usize,
    ) -> Result<usize, Error> {
        let mut pending = Vec::new();
        siblings.push_changes(&with_choices(pairs.iter().copied(), choices), &mut pending);
        let mut count = 0;
        while count < limit && self.next_change(&mut pending)?.is_some() {
            count += 1;
        }
        Ok(count)
    }
}

/// Where a key repeats, equal siblings pair first, and the rest in their order.
fn pair_by_key(siblings: &Siblings) -> Vec<Pair> {
    let mut pairs = equal_pairs(&siblings.hashes(|outline, node| {
        rules::combine(outline.key_hash(node).unwrap_or_default(), outline.hash(node))
    }));
    let rest = siblings.unpaired(&pairs);
    let keys =
        siblings.at(&rest).hashes(|outline, node| outline.key_hash(node).unwrap_or_default());
    pairs.extend(within(&rest, equal_pairs(&keys)));
    pairs.sort();
    pairs
}

/// Those that have nothing in common with any other pair in their order.
fn pair_by_likeness(siblings: &Siblings, may_cross: bool) -> Vec<Pair> {
    let nodes = siblings.nodes.each_ref().map(Vec::as_slice);
    let mut pairs = likeness::most_alike(siblings.parents, nodes, may_cross);
    let rest = siblings.rest(&pairs, may_cross);
    pairs.extend(rest.into_iter().flat_map(|[xs, ys]| xs.into_iter().zip(ys).map(Pair::from)));
    pairs.sort();
    pairs
}
