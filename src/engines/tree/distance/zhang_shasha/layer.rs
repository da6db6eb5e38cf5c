//! One row of the forest tables of all B's keyroots of one nesting.
//!
//! A cell is the best of the one above, the one to its left, and a pair of subtrees added to the
//! cell before both. The tables need no walls between them, since each starts from the gain that
//! all the columns to its left would have if they were paired perfectly. That *base* stands in the
//! column before the table, which is a keyroot or in no table, and so is not read otherwise. The
//! step to the left is then one running maximum, put off until the row is read.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::engines::tree::distance::cell::{
    BLOCK, Cell, CellBlock, Row, RunningMax, lanes, overlap, parts, shifted, splat,
};
use crate::engines::tree::distance::pair::Pair;

/// B, laid out for vectors.
pub struct VectorColumns<C> {
    labels: Vec<CellBlock<C>>,
    nestings: Vec<CellBlock<C>>,
    /// The base of each node's subtree.
    bases: Vec<CellBlock<C>>,
    /// The shuffle that fetches the cell before each subtree from its vector or the one before.
    near: Vec<CellBlock<C>>,
    /// The subtrees that start further back, by block, and where each block's begin.
    far: Vec<Far>,
    far_from: Vec<u32>,
    /// The keyroots that are not leaves, sorted by their first node.
    keyroots: Vec<Keyroot>,
    gains: [C; 2],
}

/// The nodes of one vector whose subtrees start at `first`.
struct Far {
    block: u32,
    part: u32,
    lanes: u32,
    first: u32,
}

struct Keyroot {
    first: u32,
    node: u32,
    nesting: u32,
}

/// A layer before its first row.
pub struct LayerStart<C> {
    nesting: u32,
    blocks: Range<usize>,
    row: Row<C>,
}

impl<C: Cell> VectorColumns<C> {
    #[inline(always)]
    pub fn new<S: Simd>(_: S, pair: &Pair) -> Self {
        Self::for_lanes(lanes::<S, C>(), pair)
    }

    fn for_lanes(lanes: usize, pair: &Pair) -> Self {
        let b = &pair.b;
        let near_lane = |node: usize| (b.first(node) + lanes - 1).checked_sub(node - node % lanes);
        let mut far = Vec::<Far>::new();
        let mut far_from = vec![0];
        for node in 0..b.len() {
            if near_lane(node).is_none() {
                let block = (node / BLOCK) as u32;
                let part = (node % BLOCK / lanes) as u32;
                let first = b.first(node) as u32;
                let lane = 1 << (node % lanes);
                match far.last_mut() {
                    Some(last) if (last.block, last.part, last.first) == (block, part, first) => {
                        last.lanes |= lane
                    }
                    _ => far.push(Far { block, part, lanes: lane, first }),
                }
            }
            if node % BLOCK == BLOCK - 1 || node == b.root() {
                far_from.push(far.len() as u32);
            }
        }
        let starts = (0..b.len()).filter(|&node| b.is_leaf(node) && !b.is_keyroot(node));
        let keyroot = |leaf: usize| Keyroot {
            first: leaf as u32,
            node: b.keyroot(leaf) as u32,
            nesting: b.nesting(leaf) as u32,
        };
        Self {
            labels: CellBlock::columns(b.len(), |node| C::clamped(b.labels[node].into())),
            nestings: CellBlock::columns(b.len(), |node| C::clamped(b.nesting(node) as u64)),
            bases: CellBlock::columns(b.len(), |node| C::clamped(pair.same * b.first(node) as u64)),
            near: CellBlock::columns(b.len(), |node| {
                near_lane(node).map_or(C::MAX, C::bytes_of_lane)
            }),
            far,
            far_from,
            keyroots: starts.map(keyroot).collect(),
            gains: pair.gains(),
        }
    }

    /// Sets a row, which begins at block `start`, to the gains of `label` with each column's.
    #[inline(always)]
    pub fn pair_with<S: Simd>(&self, simd: S, label: u32, start: usize, row: &mut [CellBlock<C>]) {
        let label = splat(simd, C::clamped(label.into()));
        let same = splat(simd, self.gains[0]);
        let other = splat(simd, self.gains[1]);
        for (block, labels) in row.iter_mut().zip(&self.labels[start..]) {
            for part in parts::<S, C>() {
                block.store::<S>(part, labels.load(simd, part).simd_eq(label).select(same, other));
            }
        }
    }

    /// A layer for each nesting of the keyroots that start in `window`.
    pub fn starts(&self, window: Range<usize>, starts: &mut Vec<LayerStart<C>>) {
        let position = |column| self.keyroots.partition_point(|it| (it.first as usize) < column);
        // The base of a keyroot at the window's edge would lie outside, so no mapping starts there.
        let from = position(window.start + usize::from(window.start > 0));
        let keyroots = &self.keyroots[from..position(window.end).max(from)];
        let lowest = keyroots.iter().map(|it| it.nesting).min().unwrap_or(0);
        let mut slots: Vec<Option<usize>> = Vec::new();
        starts.clear();
        for &Keyroot { first, node, nesting } in keyroots {
            let first = first as usize;
            let slot = (nesting - lowest) as usize;
            let base_block = first.saturating_sub(1) / BLOCK;
            slots.resize(slots.len().max(slot + 1), None);
            let index = *slots[slot].get_or_insert_with(|| {
                let blocks = Vec::with_capacity(window.end.div_ceil(BLOCK) - base_block);
                let row = Row { start: base_block, blocks };
                starts.push(LayerStart { nesting, blocks: base_block..base_block, row });
                starts.len() - 1
            });
            let LayerStart { blocks, row, .. } = &mut starts[index];
            blocks.end = node as usize / BLOCK + 1;
            row.blocks.resize(base_block + 1 - row.start, CellBlock::ZERO);
            if let Some(column) = first.checked_sub(1) {
                row.blocks[base_block - row.start].0[column % BLOCK] =
                    self.bases[first / BLOCK].0[first % BLOCK];
            }
        }
    }
}

#[derive(Default)]
pub struct Layer<C> {
    nesting: C,
    /// Where its tables lie.
    pub blocks: Range<usize>,
    /// How many layers the keyroot of A has.
    pub among: usize,
    row: Row<C>,
    /// The row before each open subtree of A. Those from `open` on are spare.
    saved: Vec<Row<C>>,
    open: usize,
}

impl<C: Cell> Layer<C> {
    pub fn reset(&mut self, start: &LayerStart<C>, among: usize) {
        self.row.copy_from(&start.row);
        self.nesting = C::clamped(start.nesting.into());
        self.blocks = start.blocks.clone();
        self.among = among;
        self.open = 0;
    }

    /// Moves on by one node of A, whose gains with the subtrees in `window` are `trees`.
    #[inline(always)]
    pub fn add_node<S: Simd>(
        &mut self,
        simd: S,
        columns: &VectorColumns<C>,
        window: Range<usize>,
        trees: &[CellBlock<C>],
        is_leaf: bool,
        is_keyroot: bool,
    ) {
        self.row.move_to(window.clone());
        if is_leaf {
            self.save(simd);
        }
        let before = &self.saved[self.open - 1];
        self.open -= usize::from(is_keyroot);

        let near = overlap(window.clone(), before.window());
        if !near.is_empty() {
            let skipped = near.start - window.start;
            let sources = near.start - before.start;
            let mut earlier = match sources {
                0 => splat(simd, C::ZERO),
                _ => before.blocks[sources - 1].load(simd, parts::<S, C>().end - 1),
            };
            let inputs = before.blocks[sources..].iter().zip(&columns.near[near]);
            let outputs = self.row.blocks[skipped..].iter_mut().zip(&trees[skipped..]);
            for ((block, trees), (source, shuffle)) in outputs.zip(inputs) {
                for part in parts::<S, C>() {
                    let source = source.load(simd, part);
                    let shuffle = shuffle.load(simd, part);
                    let forests = earlier.concat_swizzle_dyn_precise(source, shuffle.to_bytes());
                    let paired = forests + trees.load(simd, part);
                    block.store::<S>(part, block.load(simd, part).max(paired));
                    earlier = source;
                }
            }
        }
        let [from, to] = [window.start, window.end].map(|block| columns.far_from[block] as usize);
        let reach = before.start * BLOCK..before.window().end * BLOCK;
        for far in columns.far[from..to].iter().filter(|it| reach.contains(&(it.first as usize))) {
            let at = far.block as usize - window.start;
            let part = far.part as usize;
            let part = part % parts::<S, C>().end;
            let paired = trees[at].load(simd, part) + before.before(far.first as usize);
            let lanes = <C::Vector<S> as SimdBase<S>>::Mask::from_bitmask(simd, far.lanes.into());
            let old = self.row.blocks[at].load(simd, part);
            self.row.blocks[at].store::<S>(part, lanes.select(old.max(paired), old));
        }
    }

    /// Keeps the row, with its running maximum, until the subtrees that start here have ended.
    #[inline(always)]
    fn save<S: Simd>(&mut self, simd: S) {
        if self.saved.len() == self.open {
            self.saved.push(Row::default());
        }
        let saved = &mut self.saved[self.open];
        self.open += 1;
        // One block more, so that the subtrees which start in the last block are near.
        let len = self.row.blocks.len();
        saved.start = self.row.start;
        saved.blocks.resize(len + 1, CellBlock::ZERO);
        saved.blocks[len] = CellBlock::ZERO;
        let mut running = RunningMax::<S, C>::new(simd);
        for (saved, block) in saved.blocks.iter_mut().zip(&self.row.blocks) {
            for part in parts::<S, C>() {
                saved.store::<S>(part, running.next(block.load(simd, part)));
            }
        }
    }

    /// The row holds all the children of a node of A. Adds their gains with the children of each
    /// node on this layer's paths to `trees`, that node's row of the table.
    #[inline(always)]
    pub fn add_children<S: Simd>(
        &mut self,
        simd: S,
        columns: &VectorColumns<C>,
        window: Range<usize>,
        trees: &mut [CellBlock<C>],
    ) {
        let own = overlap(window.clone(), self.blocks.clone());
        if own.is_empty() || self.open == 0 {
            return;
        }
        self.row.move_to(own.clone());
        let zero = splat(simd, C::ZERO);
        let nesting = splat(simd, self.nesting);
        let mut earlier = zero;
        let mut running = RunningMax::<S, C>::new(simd);
        let nodes = columns.nestings[own.clone()].iter().zip(&columns.bases[own.clone()]);
        let rows = trees[own.start - window.start..].iter_mut().zip(&self.row.blocks);
        for ((trees, block), (nestings, bases)) in rows.zip(nodes) {
            for part in parts::<S, C>() {
                let forests = running.next(block.load(simd, part));
                let children = shifted(earlier, forests).saturating_sub(bases.load(simd, part));
                let on_path = nestings.load(simd, part).simd_eq(nesting);
                trees.store::<S>(part, trees.load(simd, part) + on_path.select(children, zero));
                earlier = forests;
            }
        }
    }
}
