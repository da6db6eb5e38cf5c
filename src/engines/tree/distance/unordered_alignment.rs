//! The alignment distance of Jiang, Wang and Zhang with siblings in any order, at bounded degree.
//!
//! The ordered recurrence takes runs of siblings, and this one takes subsets. For two nodes, it
//! aligns each subset of the one's children with each subset of the other's. The first child of a
//! subset is left out, or aligned with one child on the other side, or deleted with a subset of those
//! under it, or goes with some of its siblings under an inserted one.
//!
//! Invariant: for each pair of nodes, the gains are kept of all the one's children with each subset
//! of the other's. Time is O(nm d 6^d) and space O(nm 2^d) for degree d. The problem is NP-hard
//! without that bound. There is no corridor, so it loses to the ordered engine on similar trees.

use super::cell::Cell;
use super::pair::{Mapping, Pair};
use super::settings::{Error, Settings};
use super::siblings::Families;

/// The most children of a node.
pub const MAX_DEGREE: usize = 6;

const SUBSETS: usize = 1 << MAX_DEGREE;

/// Some children of a node of A, and some of one of B. Each set has a bit for each child.
#[derive(Clone, Copy)]
struct ForestPair {
    x: usize,
    y: usize,
    xs: usize,
    ys: usize,
}

/// What a step of the recurrence aligns, beside the rest of the two subsets.
#[derive(Clone, Copy)]
enum AlignedPair {
    Nothing,
    Trees(usize, usize),
    Forests(ForestPair),
}

pub struct UnorderedAlignment<'a, C> {
    pair: &'a Pair,
    families: [Families; 2],
    /// For each node of A and of B, how many subsets the nodes before it have of their children.
    offsets: [Vec<usize>; 2],
    /// The gain of each two subtrees, by A's node and then by B's.
    trees: Vec<C>,
    /// The gains of each subset in A with all the children of each node of B, and the reverse.
    subsets: [Vec<C>; 2],
    /// The gains of all pairs of subsets, for the two nodes at hand.
    table: Vec<[u64; SUBSETS]>,
}

/// The subsets of `set` that have two or more members.
fn larger_subsets(set: usize) -> impl Iterator<Item = usize> {
    let smaller = move |&subset: &usize| Some(subset.checked_sub(1)? & set);
    std::iter::successors(Some(set), smaller).filter(|subset| subset & subset.wrapping_sub(1) != 0)
}

impl<'a, C: Cell> UnorderedAlignment<'a, C> {
    /// No node may have more than [`MAX_DEGREE`] children.
    pub fn new(pair: &'a Pair, settings: &Settings) -> Result<Self, Error> {
        let Pair { a, b, .. } = pair;
        let offsets = [a, b].map(|tree| {
            let mut offsets = vec![0];
            for node in 0..tree.len() {
                let subsets = if tree.is_leaf(node) { 0 } else { 1 << tree.children(node).count() };
                offsets.push(offsets[node] + subsets);
            }
            offsets
        });
        let [trees, in_a, in_b] =
            [(a.len(), b.len()), (offsets[0][a.len()], b.len()), (a.len(), offsets[1][b.len()])]
                .map(|(rows, columns)| rows.saturating_mul(columns));
        let cells = trees.saturating_add(in_a).saturating_add(in_b);
        settings.allow(cells.saturating_mul(size_of::<C>()) as u64)?;
        let mut this = Self {
            pair,
            families: [a, b].map(Families::new),
            offsets,
            trees: vec![C::ZERO; trees],
            subsets: [in_a, in_b].map(|len| vec![C::ZERO; len]),
            table: vec![[0; SUBSETS]; SUBSETS],
        };
        settings.work.expect(a.len() as u64);
        for x in 0..a.len() {
            (0..b.len()).for_each(|y| this.solve(x, y));
            settings.work.advance(1);
        }
        Ok(this)
    }

    pub fn gain(&self) -> u64 {
        self.tree(self.pair.a.root(), self.pair.b.root())
    }

    fn tree(&self, x: usize, y: usize) -> u64 {
        self.trees[x * self.pair.b.len() + y].wide()
    }

    fn all_children(&self, x: usize, y: usize) -> ForestPair {
        let all = |side: usize, node| (1 << self.families[side].of(node).len()) - 1;
        ForestPair { x, y, xs: all(0, x), ys: all(1, y) }
    }

    /// Where the gains start of the subsets of `x`'s children, and of `y`'s, with all of the other's.
    fn starts(&self, x: usize, y: usize) -> [usize; 2] {
        let [in_a, in_b] = &self.offsets;
        [y * in_a[self.pair.a.len()] + in_a[x], x * in_b[self.pair.b.len()] + in_b[y]]
    }

    /// The pairs in which one node has given way to one of its children.
    fn lower_pairs(&self, x: usize, y: usize) -> impl Iterator<Item = (usize, usize)> {
        let lower_a = self.families[0].of(x).iter().map(move |&it| (it as usize, y));
        lower_a.chain(self.families[1].of(y).iter().map(move |&it| (x, it as usize)))
    }

    fn solve(&mut self, x: usize, y: usize) {
        let all = self.all_children(x, y);
        let mut below = 0;
        if all.xs != 0 && all.ys != 0 {
            self.fill(all);
            let [in_a, in_b] = self.starts(x, y);
            for xs in 0..=all.xs {
                self.subsets[0][in_a + xs] = C::clamped(self.table[xs][all.ys]);
            }
            for ys in 0..=all.ys {
                self.subsets[1][in_b + ys] = C::clamped(self.table[all.xs][ys]);
            }
            below = self.table[all.xs][all.ys];
        }
        let lower = self.lower_pairs(x, y).map(|(x, y)| self.tree(x, y));
        let best = lower.fold(below + self.pair.gain(x, y), u64::max);
        self.trees[x * self.pair.b.len() + y] = C::clamped(best);
    }

    fn fill(&mut self, all: ForestPair) {
        for xs in 1..=all.xs {
            for ys in 1..=all.ys {
                let mut best = 0;
                self.for_each_step(ForestPair { xs, ys, ..all }, |gain, _, _| {
                    best = best.max(gain)
                });
                self.table[xs][ys] = best;
            }
        }
    }

    /// Shows `visit` each way to align the first of `xs`: its gain with the rest, the piece that it
    /// is in, and the rest. The table must hold all smaller subsets.
    #[inline(always)]
    fn for_each_step(
        &self,
        forests: ForestPair,
        mut visit: impl FnMut(u64, AlignedPair, ForestPair),
    ) {
        let ForestPair { x, y, xs, ys } = forests;
        let mut step = |gain: u64, piece, used_xs: usize, used_ys: usize| {
            let rest = ForestPair { x, y, xs: xs ^ used_xs, ys: ys ^ used_ys };
            visit(gain + self.table[rest.xs][rest.ys], piece, rest);
        };
        let first_bit = xs & xs.wrapping_neg();
        let first = self.families[0].of(x)[xs.trailing_zeros() as usize] as usize;
        step(0, AlignedPair::Nothing, first_bit, 0);
        for rank in crate::sys::simd::set_bits(ys as u64) {
            let other = self.families[1].of(y)[rank] as usize;
            step(self.tree(first, other), AlignedPair::Trees(first, other), first_bit, 1 << rank);
            if !self.pair.b.is_leaf(other) {
                let gains = &self.subsets[0][self.starts(x, other)[0]..];
                for xs in larger_subsets(xs).filter(|subset| subset & first_bit != 0) {
                    let piece =
                        AlignedPair::Forests(ForestPair { xs, ..self.all_children(x, other) });
                    step(gains[xs].wide(), piece, xs, 1 << rank);
                }
            }
        }
        if !self.pair.a.is_leaf(first) {
            let gains = &self.subsets[1][self.starts(first, y)[1]..];
            for ys in larger_subsets(ys) {
                let piece = AlignedPair::Forests(ForestPair { ys, ..self.all_children(first, y) });
                step(gains[ys].wide(), piece, first_bit, ys);
            }
        }
    }

    pub fn mapping(&mut self) -> Mapping {
        let mut mapping = Mapping::new();
        let mut pending = vec![AlignedPair::Trees(self.pair.a.root(), self.pair.b.root())];
        while let Some(piece) = pending.pop() {
            match piece {
                AlignedPair::Nothing => {}
                AlignedPair::Trees(x, y) => {
                    let all = self.all_children(x, y);
                    self.fill(all);
                    let gain = self.tree(x, y);
                    if self.table[all.xs][all.ys] + self.pair.gain(x, y) == gain {
                        mapping.push((x, y));
                        self.trace(all, &mut pending);
                    } else {
                        let lower = self.lower_pairs(x, y).find(|&(x, y)| self.tree(x, y) == gain);
                        pending.extend(lower.map(|(x, y)| AlignedPair::Trees(x, y)));
                    }
                }
                AlignedPair::Forests(forests) => {
                    self.fill(self.all_children(forests.x, forests.y));
                    self.trace(forests, &mut pending);
                }
            }
        }
        mapping
    }

    /// Adds the pieces of a best alignment of two subsets. The table must be that of their parents.
    fn trace(&self, mut forests: ForestPair, pieces: &mut Vec<AlignedPair>) {
        while self.table[forests.xs][forests.ys] > 0 {
            let best = self.table[forests.xs][forests.ys];
            let mut chosen = None;
            self.for_each_step(forests, |gain, piece, rest| {
                chosen = chosen.or((gain == best).then_some((piece, rest)));
            });
            let (piece, rest) = chosen.expect("a gain has a source");
            pieces.push(piece);
            forests = rest;
        }
    }
}
