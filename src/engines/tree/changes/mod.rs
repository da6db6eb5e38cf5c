//! What changed between two documents, as a person wants to read it.
//!
//! The comparison goes from the top down, and stops at subtrees with equal hashes. Members and
//! attributes pair by key. Other siblings pair by a longest common subsequence of equal subtrees,
//! and those between two such pairs in their order.
//!
//! Time is linear in the documents, plus O(nd / w) for n siblings of which d differ. The result is no
//! cheapest script: a subtree that moves to another parent has gone from one and come to the other.

mod outline;
#[cfg(test)]
mod tests;
mod value;

use std::collections::VecDeque;
use std::ops::Range;

pub use outline::{Hashing, Outline, OutlineBuilder};
use rustc_hash::FxHashMap;
pub use value::push_value;

use crate::engines::distance::{Comparer, Context, Error, Op};

/// Nodes are indices into the outlines of A and of B.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// A subtree that only A has.
    Went(usize),
    /// A subtree that only B has.
    Came(usize),
    /// A leaf of A, and the different one that B has in its place.
    Changed(usize, usize),
}

/// Gives the changes in the order of the documents.
pub struct Changes<'a> {
    outlines: [&'a Outline; 2],
    hashing: &'a Hashing,
    /// Whether equal siblings pair wherever they are.
    is_unordered: bool,
    comparer: Comparer,
    context: Context<'a>,
    /// The changes still to report, in reverse order. A `Changed` here is any pair that has to be compared.
    pending: Vec<Change>,
}

impl<'a> Changes<'a> {
    /// Both outlines must have been read with `hashing`.
    pub fn new(
        outlines: [&'a Outline; 2],
        hashing: &'a Hashing,
        is_unordered: bool,
        context: Context<'a>,
    ) -> Result<Self, Error> {
        let comparer = Comparer::for_common_subsequences();
        let pending = Vec::new();
        let mut changes = Self { outlines, hashing, is_unordered, comparer, context, pending };
        changes.compare_forests(outlines.map(Outline::all))?;
        Ok(changes)
    }

    pub fn next_change(&mut self) -> Result<Option<Change>, Error> {
        let [a, b] = self.outlines;
        while let Some(change) = self.pending.pop() {
            let Change::Changed(x, y) = change else { return Ok(Some(change)) };
            let below = [a.descendants(x), b.descendants(y)];
            if a.hash(x) == b.hash(y) {
                continue;
            } else if below.iter().all(Range::is_empty) {
                return Ok(Some(change));
            } else if a.label_hash(x, self.hashing) == b.label_hash(y, self.hashing) {
                self.compare_forests(below)?;
            } else {
                self.pending.extend([Change::Came(y), Change::Went(x)]);
            }
        }
        Ok(None)
    }

    fn compare_forests(&mut self, forests: [Range<usize>; 2]) -> Result<(), Error> {
        let [(keyed_a, others_a), (keyed_b, others_b)] = [0, 1].map(|side| -> (Vec<_>, Vec<_>) {
            let outline = self.outlines[side];
            outline.roots(forests[side].clone()).partition(|&node| outline.is_keyed(node))
        });
        let first = self.pending.len();
        self.pair_by_key(&keyed_a, &keyed_b);
        self.pair_in_order(others_a, others_b)?;
        self.pending[first..].reverse();
        Ok(())
    }

    /// A member that only B has is listed after its predecessor in B, and after any members that
    /// went from A at that place.
    fn pair_by_key(&mut self, xs: &[usize], ys: &[usize]) {
        let key = |side: usize, node| self.outlines[side].label_hash(node, self.hashing);
        let partners = partners(xs.iter().map(|&x| key(0, x)), ys.iter().map(|&y| key(1, y)));
        let mut is_paired = vec![false; ys.len()];
        partners.iter().flatten().for_each(|&rank| is_paired[rank] = true);
        let new_from = |rank: usize| {
            (rank..ys.len()).take_while(|&it| !is_paired[it]).map(|it| Change::Came(ys[it]))
        };
        let mut after_partner = 0;
        for (&x, partner) in xs.iter().zip(partners) {
            let Some(rank) = partner else {
                self.pending.push(Change::Went(x));
                continue;
            };
            self.pending.extend(new_from(after_partner));
            self.pending.push(Change::Changed(x, ys[rank]));
            after_partner = rank + 1;
        }
        self.pending.extend(new_from(after_partner));
    }

    fn pair_in_order(&mut self, xs: Vec<usize>, ys: Vec<usize>) -> Result<(), Error> {
        let hashes = [(0, &xs), (1, &ys)]
            .map(|(side, nodes)| nodes.iter().map(|&it| self.outlines[side].hash(it)).collect());
        if self.is_unordered {
            let [xs, ys] = without_equals([xs, ys], hashes);
            self.pair_by_rank(&xs, &ys);
            return Ok(());
        }
        let mut next = [0, 0];
        for [x, y] in self.common_subsequence(&hashes)? {
            self.pair_by_rank(&xs[next[0]..x], &ys[next[1]..y]);
            next = [x + 1, y + 1];
        }
        self.pair_by_rank(&xs[next[0]..], &ys[next[1]..]);
        Ok(())
    }

    fn pair_by_rank(&mut self, xs: &[usize], ys: &[usize]) {
        self.pending.extend(xs.iter().zip(ys).map(|(&x, &y)| Change::Changed(x, y)));
        self.pending.extend(xs.iter().skip(ys.len()).map(|&x| Change::Went(x)));
        self.pending.extend(ys.iter().skip(xs.len()).map(|&y| Change::Came(y)));
    }

    /// The indices of the pairs in a longest common subsequence.
    fn common_subsequence(&mut self, hashes: &[Vec<u64>; 2]) -> Result<Vec<[usize; 2]>, Error> {
        if hashes.iter().all(|own| own.len() <= 1) {
            // Two lone siblings are compared in any case.
            return Ok(Vec::new());
        }
        // What only one side has is in no common subsequence, and leaving it out saves most work.
        let mut numbers: FxHashMap<u64, Option<u32>> =
            hashes[0].iter().map(|&it| (it, None)).collect();
        let mut count = 0;
        for hash in &hashes[1] {
            if let Some(number @ None) = numbers.get_mut(hash) {
                *number = Some(count);
                count += 1;
            }
        }
        let [(ranks_a, a), (ranks_b, b)] = hashes.each_ref().map(|own| -> (Vec<usize>, Vec<u32>) {
            (0..).zip(own).filter_map(|(rank, hash)| Some((rank, (*numbers.get(hash)?)?))).unzip()
        });
        let script = self.comparer.align_symbols([&a, &b], self.context)?;
        let mut pairs = Vec::new();
        let mut at = [0, 0];
        for &(op, len) in script.runs() {
            if op == Op::Keep {
                pairs.extend((0..len).map(|step| [ranks_a[at[0] + step], ranks_b[at[1] + step]]));
            }
            at = [at[0] + len * op.lengths().0, at[1] + len * op.lengths().1];
        }
        Ok(pairs)
    }
}

/// For each of `keys`, the index of its partner among `others`. Those with one key pair in order.
fn partners(
    keys: impl Iterator<Item = u64>,
    others: impl Iterator<Item = u64>,
) -> Vec<Option<usize>> {
    let mut waiting = FxHashMap::<u64, VecDeque<usize>>::default();
    others.enumerate().for_each(|(rank, key)| waiting.entry(key).or_default().push_back(rank));
    keys.map(|key| waiting.get_mut(&key)?.pop_front()).collect()
}

/// The siblings of each side that are left when equal ones have been paired, in any order.
fn without_equals([xs, ys]: [Vec<usize>; 2], [a, b]: [Vec<u64>; 2]) -> [Vec<usize>; 2] {
    let partners = partners(a.into_iter(), b.into_iter());
    let mut left: Vec<Option<usize>> = ys.into_iter().map(Some).collect();
    partners.iter().flatten().for_each(|&rank| left[rank] = None);
    let unpaired = xs.into_iter().zip(partners).filter(|(_, partner)| partner.is_none());
    [unpaired.map(|(x, _)| x).collect(), left.into_iter().flatten().collect()]
}
