//! Recovers a best edit mapping from the gains of paired subtrees.
//!
//! Every engine leaves exact gains along all the best mappings, and no gain too high elsewhere. So
//! the choices here, and with them the script, do not depend on the engine. Among equal choices,
//! those that keep subtrees whole come first, since they read best.

use std::ops::Range;

use super::cell::{Cell, overlap};
use super::corridor::Corridor;
use super::pair::{Mapping, Pair};
use super::settings::Settings;

/// `corridor` must hold every best mapping. `row(x)(y)` is the gain of two paired subtrees.
pub fn mapping<C: Cell, Row: Fn(usize) -> C>(
    pair: &Pair,
    corridor: &Corridor,
    settings: &Settings,
    row: impl Fn(usize) -> Row,
) -> Mapping {
    let trees = |x, y| row(x)(y);
    let Pair { a, b, .. } = pair;
    let mut mapping = Mapping::new();
    let mut pending = vec![(a.root(), b.root())];
    let mut forests = PrefixGains { rows: Vec::new(), cells: Vec::new() };
    settings.work.expect(a.len() as u64);
    while let Some((x, y)) = pending.pop() {
        mapping.push((x, y));
        settings.work.advance(1);
        let below = trees(x, y).wide() - pair.gain(x, y);
        let in_step = a.children(x).zip(b.children(y));
        if below == 0 {
            continue;
        } else if in_step.clone().map(|(x, y)| trees(x, y).wide()).sum::<u64>() == below
            && a.children(x).count() == b.children(y).count()
        {
            pending.extend(in_step.filter(|&(x, y)| trees(x, y) != C::ZERO));
        } else {
            let deepest = a.nesting(x) + pair.max_unpaired(a.size(x) - 1, below) + 1;
            forests.fill(pair, corridor, (x, y), deepest, &row);
            forests.walk_back(pair, (x, y), trees, &mut mapping, &mut pending);
        }
    }
    mapping
}

/// The gains of the prefixes of two nodes' descendants.
struct PrefixGains<C> {
    /// The first is the empty prefix.
    rows: Vec<Prefix>,
    cells: Vec<C>,
}

struct Prefix {
    /// The last node.
    node: usize,
    /// The row before that node's subtree.
    before: usize,
    columns: Range<usize>,
    offset: usize,
}

impl Prefix {
    /// Gives the gain with the columns before one.
    #[inline(always)]
    fn reader<C: Cell>(&self, cells: &[C]) -> impl Fn(usize) -> C {
        // Each row starts with a zero, for all that lies left of its columns.
        let start = self.columns.start;
        let cells = &cells[self.offset..=self.offset + self.columns.len()];
        move |end| cells[end.saturating_sub(start).min(cells.len() - 1)]
    }
}

impl<C: Cell> PrefixGains<C> {
    fn gain(&self, row: &Prefix, end: usize) -> C {
        row.reader(&self.cells)(end)
    }

    fn fill<Row: Fn(usize) -> C>(
        &mut self,
        Pair { a, b, .. }: &Pair,
        corridor: &Corridor,
        (x, y): (usize, usize),
        deepest: usize,
        row: impl Fn(usize) -> Row,
    ) {
        self.rows.clear();
        self.rows.push(Prefix { node: 0, before: 0, columns: 0..0, offset: 0 });
        self.cells.clear();
        self.cells.push(C::ZERO);
        let mut open = Vec::new();
        for node in a.down_to(deepest, a.first(x)..x) {
            let last = self.rows.len() - 1;
            if a.is_leaf(node) {
                open.push(last);
            }
            let before = open[open.len() - 1];
            open.truncate(open.len() - usize::from(a.is_keyroot(node)));
            let columns = overlap(corridor.columns(node), b.first(y)..y);
            let offset = self.cells.len();
            self.cells.resize(offset + 1 + columns.len(), C::ZERO);
            let (earlier, cells) = self.cells.split_at_mut(offset + 1);
            let above = self.rows[last].reader(earlier);
            let source = self.rows[before].reader(earlier);
            let trees = row(node);
            let mut best = C::ZERO;
            for (cell, column) in cells.iter_mut().zip(columns.clone()) {
                best = best.max(above(column + 1).max(source(b.first(column)) + trees(column)));
                *cell = best;
            }
            drop((above, source));
            self.rows.push(Prefix { node, before, columns, offset });
        }
    }

    fn walk_back(
        &self,
        pair: &Pair,
        (x, y): (usize, usize),
        trees: impl Fn(usize, usize) -> C,
        mapping: &mut Mapping,
        pending: &mut Mapping,
    ) {
        let Pair { a, b, .. } = pair;
        let mut index = self.rows.len() - 1;
        let mut end = y;
        loop {
            let row = &self.rows[index];
            let gain = self.gain(row, end);
            if gain == C::ZERO {
                return;
            }
            let node = row.node;
            let column = end - 1;
            let before = &self.rows[row.before];
            let tree = trees(node, column);
            let pairs = tree != C::ZERO && self.gain(before, b.first(column)) + tree == gain;
            let is_equal = pairs && a.labels[node] == b.labels[column];
            if !is_equal && self.gain(before, end) == gain {
                index = row.before;
            } else if !is_equal && self.gain(row, b.first(column)) == gain {
                end = b.first(column);
            } else if pairs && a.first(node) == a.first(x) && b.first(column) == b.first(y) {
                // Their descendants are prefixes too, so the same table can be used for them.
                mapping.push((node, column));
                index -= 1;
                end = column;
            } else if pairs {
                pending.push((node, column));
                index = row.before;
                end = b.first(column);
            } else if self.gain(&self.rows[index - 1], end) == gain {
                index -= 1;
            } else {
                end -= 1;
            }
        }
    }
}
