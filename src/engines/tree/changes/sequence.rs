//! Pairs the items of two lists by their hashes.

use rustc_hash::FxHashMap;

use crate::engines::distance::{Comparer, Context, Error, Op};

/// An index into each of two lists.
pub type Pair = [usize; 2];

const END: u32 = u32::MAX;

/// The places of each hash in a list.
struct Places {
    first: FxHashMap<u64, u32>,
    /// For each place, the next one with the same hash.
    next: Vec<u32>,
}

impl Places {
    fn new(hashes: &[u64]) -> Self {
        let mut first = FxHashMap::with_capacity_and_hasher(hashes.len(), Default::default());
        let mut next = vec![END; hashes.len()];
        for (place, &hash) in hashes.iter().enumerate().rev() {
            next[place] = first.insert(hash, place as u32).unwrap_or(END);
        }
        Self { first, next }
    }

    fn of(&self, hash: u64) -> impl Iterator<Item = usize> {
        let next = |&place: &u32| Some(self.next[place as usize]).filter(|&it| it != END);
        std::iter::successors(self.first.get(&hash).copied(), next).map(|it| it as usize)
    }
}

/// Pairs equal hashes wherever they are, and those that repeat in their order.
pub fn equal_pairs([a, b]: &[Vec<u64>; 2]) -> Vec<Pair> {
    if a == b {
        return (0..a.len()).map(|it| [it, it]).collect();
    }
    let Places { mut first, next } = Places::new(b);
    let pair = |(x, hash)| {
        let place = first.get_mut(hash).filter(|place| **place != END)?;
        Some([x, std::mem::replace(place, next[*place as usize]) as usize])
    };
    a.iter().enumerate().filter_map(pair).collect()
}

/// The heaviest choice of `pairs` in which both indices rise. The pairs are sorted by their first
/// index, and those that share it by their second, falling. The second is less than `len`.
pub fn heaviest_chain(pairs: &[Pair], len: usize, weight: impl Fn(usize) -> u64) -> Vec<Pair> {
    // A Fenwick tree over the second index, of the weights of chains and their last pairs.
    let mut best = vec![(0, usize::MAX); len + 1];
    let best_before = |best: &[(u64, usize)], mut end: usize| {
        let mut found = (0, usize::MAX);
        while end > 0 {
            found = if best[end].0 >= found.0 && best[end].0 > 0 { best[end] } else { found };
            end &= end - 1;
        }
        found
    };
    let mut before = Vec::with_capacity(pairs.len());
    for (index, &[_, y]) in pairs.iter().enumerate() {
        let (sum, last) = best_before(&best, y);
        before.push(last);
        let (sum, mut at) = (sum + weight(index), y + 1);
        while at <= len && best[at].0 < sum {
            best[at] = (sum, index);
            at += at & at.wrapping_neg();
        }
    }
    let lasts =
        std::iter::successors(Some(best_before(&best, len).1), |&it| before.get(it).copied());
    let mut chain: Vec<Pair> = lasts.filter_map(|it| pairs.get(it).copied()).collect();
    chain.reverse();
    chain
}

/// A longest common subsequence.
pub fn common_subsequence(
    hashes: &[Vec<u64>; 2],
    comparer: &mut Comparer,
    context: Context,
) -> Result<Vec<Pair>, Error> {
    /// Shorter lists take no time to align, however they differ.
    const LONG: usize = 1 << 12;
    let places = Places::new(&hashes[1]);
    let sparse = (hashes[0].len() > LONG).then(|| by_chain(&hashes[0], &places)).flatten();
    sparse.map_or_else(|| by_alignment(hashes, &places, comparer, context), Ok)
}

/// Hunt and Szymanski's way, in O(r log n) for r equal pairs. It declines if those are many.
fn by_chain(a: &[u64], places: &Places) -> Option<Vec<Pair>> {
    let limit = 4 * (a.len() + places.next.len());
    let mut pairs = Vec::new();
    for (x, &hash) in a.iter().enumerate() {
        let first = pairs.len();
        pairs.extend(places.of(hash).map(|y| [x, y]));
        pairs[first..].reverse();
        if pairs.len() > limit {
            return None;
        }
    }
    Some(heaviest_chain(&pairs, places.next.len(), |_| 1))
}

/// Takes O(nd / w) for n items of which d differ.
fn by_alignment(
    hashes: &[Vec<u64>; 2],
    places: &Places,
    comparer: &mut Comparer,
    context: Context,
) -> Result<Vec<Pair>, Error> {
    // What only one side has is in no common subsequence, and leaving it out saves most work.
    let mut numbers = vec![END; hashes[1].len()];
    let firsts = hashes.each_ref().map(|own| own.iter().map(|hash| places.first.get(hash)));
    firsts[0].clone().flatten().for_each(|&first| numbers[first as usize] = 0);
    (0..).zip(numbers.iter_mut().filter(|it| **it != END)).for_each(|(count, it)| *it = count);
    let number = |first: Option<&u32>| Some(numbers[*first? as usize]).filter(|&it| it != END);
    let [(ranks_a, a), (ranks_b, b)] = firsts.map(|own| -> (Vec<usize>, Vec<u32>) {
        (0..).zip(own).filter_map(|(rank, first)| Some((rank, number(first)?))).unzip()
    });
    let script = comparer.align_symbols([&a, &b], context)?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_is_as_long_as_an_alignment() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut comparer = Comparer::for_common_subsequences();
        for _ in 0..300 {
            let hashes: [Vec<u64>; 2] =
                [(); 2].map(|()| (0..random.usize(1..90)).map(|_| random.u64(..40)).collect());
            let places = Places::new(&hashes[1]);
            let chain = by_chain(&hashes[0], &places).unwrap();
            let aligned = by_alignment(&hashes, &places, &mut comparer, Context::UNLIMITED);
            assert_eq!(chain.len(), aligned.unwrap().len());
            assert!(chain.iter().all(|&[x, y]| hashes[0][x] == hashes[1][y]));
            assert!(chain.is_sorted_by(|p, q| p[0] < q[0] && p[1] < q[1]));
        }
    }
}
