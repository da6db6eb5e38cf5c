//! Zhang and Shasha's edit distance, in a corridor.
//!
//! The result is a table of the best gain of two subtrees whose roots are paired. Each pair of
//! keyroots has a table of forests, a row for each prefix of A's subtree, and that gives the
//! entries for the two keyroots' paths. B's keyroots of equal nesting do not overlap, so all their
//! tables share one row of vectors: a [`Layer`]. Only the rows before open subtrees are kept.
//!
//! In the full corridor, time is the product of the trees' keyroot weights: near nm for shallow
//! documents, and n²m² for zigzags. A narrow one prunes as Touzet's algorithm and TopDiff do: B's
//! keyroots must start near A's, and nodes that nest deeper below a keyroot than there are
//! deletions are skipped. Time is then O(nd³) at worst and space O(nd), for distance d.

mod layer;

use std::ops::Range;

use fearless_simd::prelude::*;

use self::layer::{Layer, LayerStart, VectorColumns};
use super::cell::{BLOCK, Cell, dispatch_cells, overlap};
use super::corridor::{Corridor, GROUP, GainTable, TableRows};
use super::pair::Pair;
use super::settings::Settings;

/// A layer takes this many of the table's cells at a time, so that the next finds them in cache.
const BATCH_CELLS: usize = 1 << 17;
/// The most rows in a batch.
const BATCH: usize = 64;

#[derive(Clone, Copy)]
pub struct ZhangShasha<'a> {
    pub pair: &'a Pair,
    pub corridor: &'a Corridor,
    /// The most nodes of A that a mapping may leave unpaired.
    pub deletions: usize,
    pub settings: &'a Settings<'a>,
}

/// What one thread keeps between keyroots.
#[derive(Default)]
struct LayerScratch<C> {
    /// The columns in which `starts` begin.
    window: Range<usize>,
    starts: Vec<LayerStart<C>>,
    layers: Vec<Layer<C>>,
}

impl ZhangShasha<'_> {
    /// How many keyroots' tables have a row for the node.
    fn visits(&self, node: usize) -> u64 {
        self.pair.a.nesting(node).min(self.deletions + 1) as u64 + 1
    }

    /// About how long a run takes, in cells of a wide row.
    pub fn steps(&self) -> u64 {
        /// A row takes this long to set up, and half as long for each subtree that starts far back.
        const ROW: u64 = 64;
        let Pair { a, b, .. } = self.pair;
        let mut sums = vec![[0; 2]; b.len() + 1];
        for node in 0..b.len() {
            let is_far = b.size(node) > BLOCK && b.first(node) != b.first(node - 1);
            let [layers, far] = sums[node];
            sums[node + 1] = [layers + b.nesting(node) as u64 + 1, far + u64::from(is_far)];
        }
        let group = |top: usize| {
            let columns = self.corridor.columns(top);
            let width = columns.len() as u64;
            let [layers, far] = [0, 1].map(|at| sums[columns.end][at] - sums[columns.start][at]);
            let cells = (layers / width).min(width / 3).max(1) * (width + ROW + far * ROW / 2);
            cells.saturating_mul((top..a.len().min(top + GROUP)).map(|row| self.visits(row)).sum())
        };
        (0..a.len()).step_by(GROUP).map(group).fold(0, u64::saturating_add)
    }

    /// The most memory that a run takes. It is that of one thread, so that a refusal is the same
    /// for any number; the others work on subtrees that are several times smaller.
    pub fn bytes<C: Cell>(&self) -> u64 {
        let Pair { a, b, .. } = self.pair;
        let width = self.corridor.width();
        let rows = (0..a.len()).map(|node| self.visits(node)).max().unwrap_or(0) + 2;
        let layers = (0..b.len()).map(|node| b.nesting(node) as u64 + 1).max().unwrap_or(0);
        let cells = (rows * layers.min(width / 2)).saturating_mul(width);
        cells
            .saturating_mul(size_of::<C>() as u64)
            .saturating_add(GainTable::<C>::bytes(self.corridor))
    }

    pub fn run<C: Cell>(&self) -> GainTable<C> {
        let Self { pair: Pair { a, .. }, corridor, settings, .. } = *self;
        let columns =
            dispatch_cells!(C, settings.level, simd => VectorColumns::<C>::new(simd, self.pair));
        let row_cells = |node| self.visits(node) * corridor.columns(node).len() as u64;
        settings.work.expect((0..a.len()).map(row_cells).sum());
        let mut table = GainTable::new(corridor);

        // Threads take runs of small subtrees, and then share the layers of each large keyroot.
        let max_small = a.len() / (8 * settings.threads);
        let is_large = |node| a.size(a.keyroot(node)) > max_small;
        let mut rest = table.rows();
        let mut runs = Vec::new();
        let mut start = 0;
        for node in 0..a.len() {
            let ends_subtree = is_large(node) || (a.is_keyroot(node) && is_large(a.parent(node)));
            if ends_subtree && (node - start >= max_small / 2 || node == a.root()) {
                runs.push((start..node + 1, rest.take_before(node + 1)));
                start = node + 1;
            }
        }
        settings.share(self.steps(), runs.into_iter(), |scratch, (nodes, mut rows)| {
            // This also leaves the first touch of the table's memory to all the threads.
            dispatch_cells!(C, settings.level, simd => self.pair_labels(simd, &columns, nodes.clone(), &mut rows));
            let small = nodes.filter(|&node| a.is_keyroot(node) && !is_large(node));
            self.fill(&columns, &mut { small }, scratch, &mut rows, false);
        });
        let mut large = (0..a.len()).filter(|&node| a.is_keyroot(node) && is_large(node));
        self.fill(&columns, &mut large, &mut LayerScratch::default(), &mut table.rows(), true);
        table
    }

    /// Enters the gain of each pair's own labels.
    #[inline(always)]
    fn pair_labels<S: Simd, C: Cell>(
        &self,
        simd: S,
        columns: &VectorColumns<C>,
        nodes: Range<usize>,
        table: &mut TableRows<C>,
    ) {
        for node in nodes {
            let label = self.pair.a.labels[node];
            let start = self.corridor.blocks(node).start;
            columns.pair_with(simd, label, start, table.row_mut(node));
        }
    }

    /// Completes the rows of these keyroots' paths. The rest of their subtrees must be complete.
    fn fill<C: Cell>(
        &self,
        columns: &VectorColumns<C>,
        keyroots: &mut dyn Iterator<Item = usize>,
        scratch: &mut LayerScratch<C>,
        table: &mut TableRows<C>,
        shares_layers: bool,
    ) {
        let Self { pair: Pair { a, .. }, corridor, settings, .. } = *self;
        for keyroot in keyroots.filter(|&keyroot| !a.is_leaf(keyroot)) {
            let layers = scratch.layers_from(columns, corridor.columns(a.first(keyroot)));
            let deepest = a.nesting(keyroot) + self.deletions + 1;
            let mut node = a.first(keyroot);
            while node != keyroot {
                let parent = a.parent(node);
                let advance = |layers: &mut [Layer<C>]| {
                    self.advance(columns, layers, table, deepest, node..parent)
                };
                let cells = (parent - node) * corridor.columns(node).len() * layers.len();
                match shares_layers && settings.threads_for(cells as u64) > 1 {
                    true => {
                        settings.share(cells as u64, layers.chunks_mut(1), |_: &mut (), layer| {
                            advance(layer)
                        })
                    }
                    false => advance(layers),
                }
                let window = corridor.blocks(parent);
                let row = table.row_mut(parent);
                dispatch_cells!(C, settings.level, simd => layers.iter_mut().for_each(#[inline(always)] |layer| {
                    layer.add_children(simd, columns, window.clone(), row)
                }));
                node = parent;
            }
        }
    }

    /// Takes the layers through a node of the path and its siblings' subtrees.
    fn advance<C: Cell>(
        &self,
        columns: &VectorColumns<C>,
        layers: &mut [Layer<C>],
        table: &TableRows<C>,
        deepest: usize,
        nodes: Range<usize>,
    ) {
        let Self { pair: Pair { a, .. }, corridor, settings, .. } = *self;
        let batch = (BATCH_CELLS / BLOCK / corridor.blocks(nodes.start).len()).clamp(8, BATCH);
        let mut nodes = a.down_to(deepest, nodes);
        let mut rows = [0; BATCH];
        loop {
            let taken = rows.iter_mut().zip(nodes.by_ref().take(batch));
            let len = taken.map(|(row, node)| *row = node as u32).count();
            let rows = &rows[..len];
            dispatch_cells!(C, settings.level, simd => self.advance_by(simd, columns, layers, table, rows));
            if len < batch {
                break;
            }
        }
    }

    #[inline(always)]
    fn advance_by<S: Simd, C: Cell>(
        &self,
        simd: S,
        columns: &VectorColumns<C>,
        layers: &mut [Layer<C>],
        table: &TableRows<C>,
        rows: &[u32],
    ) {
        let Self { pair: Pair { a, .. }, corridor, .. } = *self;
        for layer in layers.iter_mut() {
            for node in rows.iter().map(|&node| node as usize) {
                let window = corridor.blocks(node);
                let own = overlap(window.clone(), layer.blocks.clone());
                if own.is_empty() {
                    break;
                }
                let trees = &table.row(node)[own.start - window.start..][..own.len()];
                layer.add_node(simd, columns, own, trees, a.is_leaf(node), a.is_keyroot(node));
            }
        }
        // Threads that share layers each report the part that their layer is of all.
        if let (Some(&node), Some(layer)) = (rows.first(), layers.first()) {
            let cells = rows.len() * corridor.columns(node as usize).len();
            self.settings.work.advance((cells * layers.len() / layer.among) as u64);
        }
    }
}

impl<C: Cell> LayerScratch<C> {
    /// Fresh layers for the keyroots of B that start in `window`.
    fn layers_from(&mut self, columns: &VectorColumns<C>, window: Range<usize>) -> &mut [Layer<C>] {
        if window != self.window {
            columns.starts(window.clone(), &mut self.starts);
            self.window = window;
        }
        let count = self.starts.len();
        self.layers.resize_with(count.max(self.layers.len()), Layer::default);
        self.layers
            .iter_mut()
            .zip(&self.starts)
            .for_each(|(layer, start)| layer.reset(start, count));
        &mut self.layers[..count]
    }
}
