//! Zhang's constrained edit distance, ordered and unordered, and Selkow's degree-1 distance.
//!
//! Disjoint subtrees map to disjoint subtrees. So the children of two nodes are matched with each
//! other as whole subtrees, or all that one node keeps lies below one child of the other. Selkow
//! allows only the first. In order the matching is a string alignment, and otherwise an assignment.
//!
//! A's nodes are taken in postorder, and each row is folded into its parent's at once. Time is one
//! step for each cell of the corridor, or O(nm · degree) unordered. Space is a few rows for each
//! open ancestor, and a row for each of their children when unordered. Only a script needs tables.

use std::ops::Range;

use super::assignment::Assignment;
use super::cell::{Cell, overlap};
use super::corridor::{Corridor, GainTable};
use super::pair::{Mapping, Pair};
use super::settings::{Metric, Settings};
use super::siblings::{Families, Move, Siblings};

pub struct Constrained<'a> {
    pub pair: &'a Pair,
    pub corridor: &'a Corridor,
    pub metric: Metric,
    pub settings: &'a Settings<'a>,
}

/// The best gains of two subtrees, and of the forests below their roots.
pub struct ConstrainedTables<C> {
    trees: GainTable<C>,
    forests: GainTable<C>,
}

/// The cells of a window, and then a zero that stands for all the others.
#[derive(Clone)]
struct WindowRow<C> {
    start: usize,
    cells: Vec<C>,
}

impl<C: Cell> WindowRow<C> {
    fn zeros(window: Range<usize>) -> Self {
        Self { start: window.start, cells: vec![C::ZERO; window.len() + 1] }
    }

    fn window(&self) -> Range<usize> {
        self.start..self.start + self.cells.len() - 1
    }

    #[inline(always)]
    fn index(&self, column: usize) -> usize {
        column.wrapping_sub(self.start).min(self.cells.len() - 1)
    }

    #[inline(always)]
    fn get(&self, column: usize) -> C {
        self.cells[self.index(column)]
    }

    fn raise_to(&mut self, other: &Self) {
        let both = overlap(self.window(), other.window());
        let own = self.index(both.start);
        let others = other.index(both.start);
        let cells = self.cells[own..].iter_mut().zip(&other.cells[others..]);
        cells.take(both.len()).for_each(|(cell, &other)| *cell = other.max(*cell));
    }
}

/// The gains of the children of a node of A that have been handled so far.
struct Family<C> {
    /// For each column, the alignment of them all with its node and that node's left siblings.
    /// Unordered, it is each child's own gains.
    children: Vec<WindowRow<C>>,
    /// The best of any one of them, as a subtree and as the forest below it.
    trees: WindowRow<C>,
    forests: WindowRow<C>,
}

impl Constrained<'_> {
    pub fn bytes<C: Cell>(&self) -> u64 {
        let a = &self.pair.a;
        let mut lines = 0;
        let mut max_lines = 0;
        let own_line = |node| self.metric == Metric::Unordered || !a.is_keyroot(node);
        for node in 0..a.root() {
            lines -= a.children(node).map(|child| u64::from(own_line(child))).sum::<u64>();
            lines += u64::from(own_line(node));
            max_lines = max_lines.max(lines + 2 * a.nesting(node) as u64 + 6);
        }
        let tables =
            if self.settings.wants_script { 2 * GainTable::<C>::bytes(self.corridor) } else { 0 };
        max_lines * self.corridor.width() * size_of::<C>() as u64
            + tables
            + self.matching_bytes::<C>()
    }

    /// The memory for matching the children of the two nodes that have the most.
    fn matching_bytes<C: Cell>(&self) -> u64 {
        let [a, b] = [&self.pair.a, &self.pair.b]
            .map(|tree| (0..tree.len()).map(|it| tree.children(it).count()).max().unwrap_or(0));
        match self.metric {
            Metric::Unordered => (a * size_of::<i64>()) as u64 * b as u64,
            _ if self.settings.wants_script => {
                2 * (a as u64 * b as u64).min(self.corridor.area()) * size_of::<C>() as u64
            }
            _ => 0,
        }
    }

    /// The best gain, and the tables if a script is wanted.
    pub fn run<C: Cell>(&self) -> (u64, Option<ConstrainedTables<C>>) {
        let Self { pair: Pair { a, b, .. }, corridor, settings, .. } = *self;
        let new_table = || GainTable::new(corridor);
        let mut tables = settings
            .wants_script
            .then(|| ConstrainedTables { trees: new_table(), forests: new_table() });
        let left_sibling = |node| if b.is_keyroot(node) { b.first(node) as u32 } else { 0 };
        let left_siblings: Vec<u32> =
            (0..b.len()).map(|node| left_sibling(node).wrapping_sub(1)).collect();
        let families = Families::new(b);
        let mut assignment = Assignment::default();
        let mut open: Vec<Family<C>> = Vec::new();
        settings.work.expect(corridor.area());
        for node in 0..a.len() {
            let mut forests = WindowRow::zeros(corridor.columns(node));
            let mut trees = forests.clone();
            if let Some(family) = open.pop_if(|_| !a.is_leaf(node)) {
                self.match_children(&family.children, &families, &mut assignment, &mut forests);
                if self.metric != Metric::Degree1 {
                    forests.raise_to(&family.forests);
                    trees.raise_to(&family.trees);
                }
            }
            self.add_roots(node, &mut trees, &mut forests);
            settings.work.advance(trees.window().len() as u64);
            if let Some(tables) = &mut tables {
                tables.trees.put(node, &trees.cells[..trees.window().len()]);
                tables.forests.put(node, &forests.cells[..trees.window().len()]);
            }
            if node == a.root() {
                return (trees.get(b.root()).wide(), tables);
            }
            let earlier = open.pop_if(|_| a.is_keyroot(node));
            open.push(self.join(earlier, trees, forests, &left_siblings));
        }
        unreachable!("the root comes last")
    }

    /// Sets `forests` to the best matching of these children with each column's.
    fn match_children<C: Cell>(
        &self,
        children: &[WindowRow<C>],
        families: &Families,
        assignment: &mut Assignment,
        forests: &mut WindowRow<C>,
    ) {
        let cells = forests.window().zip(&mut forests.cells);
        if self.metric != Metric::Unordered {
            for (column, cell) in cells {
                let last_child = if self.pair.b.is_leaf(column) { 0 } else { column };
                *cell = children[0].get(last_child.wrapping_sub(1));
            }
            return;
        }
        for (column, cell) in cells {
            let others = families.of(column);
            let gain = |child: usize, other: usize| children[child].get(others[other] as usize);
            *cell = match (children.len(), others.len()) {
                (_, 0) => C::ZERO,
                (count, 1) => (0..count).map(|child| gain(child, 0)).fold(C::ZERO, C::max),
                (1, count) => (0..count).map(|other| gain(0, other)).fold(C::ZERO, C::max),
                (a, b) => C::clamped(assignment.solve([a, b], |x, y| gain(x, y).wide())),
            };
        }
    }

    /// The gain of pairing two nodes whose descendants gain `below`.
    #[inline(always)]
    fn paired(&self, x: usize, y: usize, below: u64) -> u64 {
        let Pair { a, b, same, loss, .. } = self.pair;
        let loss = if self.metric == Metric::Degree1 { *loss } else { *loss.min(same) };
        (below + same).saturating_sub(loss * u64::from(a.labels[x] != b.labels[y]))
    }

    /// Pairs `node` with each column, and lets the column's ancestors have that too.
    fn add_roots<C: Cell>(
        &self,
        node: usize,
        trees: &mut WindowRow<C>,
        forests: &mut WindowRow<C>,
    ) {
        let outside = trees.cells.len() - 1;
        for (at, column) in trees.window().enumerate() {
            let forest = forests.cells[at];
            let tree = trees.cells[at].max(C::clamped(self.paired(node, column, forest.wide())));
            trees.cells[at] = tree;
            if self.metric != Metric::Degree1 {
                let parent = trees.index(self.pair.b.parent(column));
                trees.cells[parent] = trees.cells[parent].max(tree);
                forests.cells[parent] = forests.cells[parent].max(forest);
            }
        }
        trees.cells[outside] = C::ZERO;
        forests.cells[outside] = C::ZERO;
    }

    /// Adds a child to its `earlier` siblings.
    fn join<C: Cell>(
        &self,
        earlier: Option<Family<C>>,
        mut trees: WindowRow<C>,
        mut forests: WindowRow<C>,
        left_siblings: &[u32],
    ) -> Family<C> {
        let mut own = trees.clone();
        let mut children = Vec::new();
        if let Some(earlier) = earlier {
            trees.raise_to(&earlier.trees);
            forests.raise_to(&earlier.forests);
            children = earlier.children;
        }
        if self.metric != Metric::Unordered {
            let above = children.pop().unwrap_or_else(|| WindowRow::zeros(0..0));
            for (at, column) in own.window().enumerate() {
                let left = left_siblings[column] as usize;
                let paired = above.get(left) + own.cells[at];
                own.cells[at] = paired.max(above.get(column)).max(own.get(left));
            }
        }
        children.push(own);
        Family { children, trees, forests }
    }

    pub fn mapping<C: Cell>(
        &self,
        ConstrainedTables { trees, forests }: &ConstrainedTables<C>,
    ) -> Mapping {
        let Pair { a, b, .. } = self.pair;
        let families = [a, b].map(Families::new);
        let mut siblings = Siblings::default();
        let mut assignment = Assignment::default();
        let mut mapping = Mapping::new();
        let mut pending = vec![(a.root(), b.root())];
        // One side's child that has all the gain of a pair.
        let below = |table: &GainTable<C>, x, y| {
            let lower = a.children(x).map(|it| (it, y)).chain(b.children(y).map(|it| (x, it)));
            let gain = table.get(x, y);
            { lower }.find(|&(x, y)| table.get(x, y) == gain).expect("a gain has a source")
        };
        while let Some((mut x, mut y)) = pending.pop() {
            while self.paired(x, y, forests.get(x, y).wide()) != trees.get(x, y).wide() {
                (x, y) = below(trees, x, y);
            }
            mapping.push((x, y));
            while forests.get(x, y) != C::ZERO {
                let rows = families[0].of(x);
                let columns = families[1].of(y);
                let nodes =
                    |row: usize, column: usize| (rows[row] as usize, columns[column] as usize);
                if self.metric == Metric::Unordered {
                    let gain = |(x, y)| trees.get(x, y).wide();
                    let best =
                        assignment.solve([rows.len(), columns.len()], |x, y| gain(nodes(x, y)));
                    if best == forests.get(x, y).wide() {
                        let pairs = assignment.pairs().map(|(row, column)| nodes(row, column));
                        pending.extend(pairs.filter(|&pair| gain(pair) > 0));
                        break;
                    }
                } else {
                    siblings.load(rows, columns, trees);
                    siblings.fill(0, 0);
                    if siblings.gain(rows.len(), columns.len()) >= forests.get(x, y) {
                        siblings.walk_back(rows.len(), columns.len(), |piece| {
                            if let Move::Trees(row, column) = piece {
                                pending.push(nodes(row, column));
                            }
                        });
                        break;
                    }
                }
                (x, y) = below(forests, x, y);
            }
        }
        mapping
    }
}
