//! The edit distance of Demaine, Mozes, Rossman and Weimann, which is cubic for every shape.
//!
//! The larger of two subtrees is split along its heavy path, and the subtrees that hang off it are
//! solved first. Then a forest grows up the path, a node at a time, and is compared with every
//! forest of the other subtree. Those are named (p, q): the nodes among the first p in postorder
//! and the first q in mirrored postorder. Growing to the right is a recurrence along p alone, so
//! the values of q fill the vector lanes and are shared among threads. Growing to the left is the
//! same on the transposed table.
//!
//! Time is O(nm²(1 + log(n/m))) and space O(nm), for m ≤ n. It loses to Zhang and Shasha unless
//! the trees are deep and their long paths turn both ways.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::cell::{BLOCK, Cell, dispatch_cells, lanes, splat};
use super::corridor::{Corridor, GainTable};
use super::pair::Pair;
use super::postorder::Postorder;
use super::settings::Settings;
use crate::sys::simd;

/// A tree as it is and mirrored. An index into it is a *direction*.
type Views<'a> = [&'a Postorder; 2];

pub struct HeavyPath<'a> {
    pub pair: &'a Pair,
    pub mirrored: &'a Pair,
    pub settings: &'a Settings<'a>,
}

/// The heavy path below `top`, against the subtree of `other` in the other tree.
#[derive(Clone, Copy)]
struct PathTask {
    is_in_a: bool,
    top: usize,
    other: usize,
}

fn heavy_child(tree: &Postorder, node: usize) -> Option<usize> {
    tree.children(node).max_by_key(|&child| tree.size(child))
}

fn heavy_path(tree: &Postorder, top: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(top), |&node| heavy_child(tree, node))
}

/// The subtrees that hang off the heavy path.
fn light_subtrees(tree: &Postorder, top: usize) -> impl Iterator<Item = usize> {
    heavy_path(tree, top).flat_map(|node| {
        let heavy = heavy_child(tree, node);
        tree.children(node).filter(move |&child| Some(child) != heavy)
    })
}

impl HeavyPath<'_> {
    /// About the fewest cells that a run fills.
    pub fn steps(&self) -> u64 {
        let [n, m] = [self.pair.a.len() as u64, self.pair.b.len() as u64];
        (n * m).saturating_mul(n.min(m))
    }

    /// The table, two of all forests, and for one pass its subtrees' gains and its open rows.
    pub fn bytes<C: Cell>(&self) -> u64 {
        let Pair { a, b, .. } = self.pair;
        let mirrored = self.mirrored;
        let rows = a.len().max(b.len()) as u64;
        let side = (a.len().min(b.len()) + BLOCK) as u64;
        let open_rows = |tree: &Postorder| {
            let depth = |top| tree.subtree(top).map(move |it| tree.nesting(it) - tree.nesting(top));
            light_subtrees(tree, tree.root()).flat_map(depth).max().unwrap_or(0) as u64 + 3
        };
        let open_rows = [a, b, &mirrored.a, &mirrored.b].map(open_rows).into_iter().max();
        let cells = side * (2 * rows + 2 * side + BLOCK as u64 * open_rows.unwrap_or(0));
        cells * size_of::<C>() as u64
    }

    /// The best gain of each two subtrees whose roots are paired.
    pub fn run<C: Cell>(&self) -> GainTable<C> {
        let Pair { a, b, .. } = self.pair;
        let mut table = GainTable::new(&Corridor::full(a.len(), b.len()));
        for x in 0..a.len() {
            let row: Vec<C> = (0..b.len()).map(|y| C::clamped(self.pair.gain(x, y))).collect();
            table.put(x, &row);
        }
        let mut steps = 0;
        self.for_each_task(a.root(), b.root(), &mut |task| {
            let [own, other] = self.views(task);
            steps += own[0].size(task.top) as u64 * (other[0].size(task.other) as u64).pow(2);
        });
        self.settings.work.expect(steps);
        dispatch_cells!(C, self.settings.level, simd => self.solve(simd, &mut table));
        table
    }

    fn solve<S: Simd, C: Cell>(&self, simd: S, table: &mut GainTable<C>) {
        let mut forests = ForestGains::<S, C>::new(simd, self.settings);
        self.for_each_task(self.pair.a.root(), self.pair.b.root(), &mut |task| {
            forests.climb(self.views(task), task, table)
        });
    }

    fn views(&self, task: PathTask) -> [Views<'_>; 2] {
        let a = [&self.pair.a, &self.mirrored.a];
        let b = [&self.pair.b, &self.mirrored.b];
        if task.is_in_a { [a, b] } else { [b, a] }
    }

    /// Each call at least halves a subtree, so this is never more than 64 deep.
    fn for_each_task(&self, x: usize, y: usize, visit: &mut dyn FnMut(PathTask)) {
        let Pair { a, b, .. } = self.pair;
        if a.is_leaf(x) || b.is_leaf(y) {
            // Such a pair gains only what its two labels do.
        } else if a.size(x) >= b.size(y) {
            light_subtrees(a, x).for_each(|light| self.for_each_task(light, y, visit));
            visit(PathTask { is_in_a: true, top: x, other: y });
        } else {
            light_subtrees(b, y).for_each(|light| self.for_each_task(x, light, visit));
            visit(PathTask { is_in_a: false, top: y, other: x });
        }
    }
}

/// A node of the other subtree, in one direction.
struct OtherNode<C> {
    /// The node's number in the whole tree, not mirrored.
    node: usize,
    /// The column at which its subtree starts.
    first: usize,
    /// The node's column in the opposite direction.
    opposite: C,
}

/// A node by which the forest grows.
struct AddedNode {
    /// Whether a subtree starts with it, and whether none that starts there is larger.
    opens: bool,
    closes: bool,
}

/// The gains of the growing forest with all the forests of the other subtree.
struct ForestGains<'a, S: Simd, C: Cell> {
    simd: S,
    settings: &'a Settings<'a>,
    columns: [Vec<OtherNode<C>>; 2],
    /// Strips of as many q as there are lanes, each with a vector for each p.
    strips: Vec<C::Vector<S>>,
    spare: Vec<C::Vector<S>>,
    /// The vectors in a strip.
    side: usize,
    /// The direction in which p counts.
    direction: usize,
    steps: Vec<AddedNode>,
    /// For each step, the gains of its subtree with each column's.
    trees: Vec<C>,
}

impl<'a, S: Simd, C: Cell> ForestGains<'a, S, C> {
    fn new(simd: S, settings: &'a Settings) -> Self {
        Self {
            simd,
            settings,
            columns: Default::default(),
            strips: Vec::new(),
            spare: Vec::new(),
            side: 0,
            direction: 0,
            steps: Vec::new(),
            trees: Vec::new(),
        }
    }

    fn start(&mut self, other: Views, root: usize) {
        let firsts = [other[0].first(root), other[1].first(other[0].mirror(root))];
        let len = other[0].size(root);
        for (direction, columns) in self.columns.iter_mut().enumerate() {
            let view = other[direction];
            let first = firsts[direction];
            columns.clear();
            columns.extend((first..first + len).map(|node| OtherNode {
                node: if direction == 0 { node } else { view.mirror(node) },
                first: view.first(node) - first,
                opposite: C::clamped((view.mirror(node) - firsts[1 - direction]) as u64),
            }));
        }
        self.side = (len + 1).next_multiple_of(lanes::<S, C>());
        for strips in [&mut self.strips, &mut self.spare] {
            strips.resize(self.side * self.side / lanes::<S, C>(), splat(self.simd, C::ZERO));
        }
    }

    /// Completes the table for the nodes of the task's path.
    fn climb(&mut self, [own, other]: [Views; 2], task: PathTask, table: &mut GainTable<C>) {
        self.start(other, task.other);
        let as_a_and_b = |own, other| if task.is_in_a { (own, other) } else { (other, own) };
        let path: Vec<usize> = heavy_path(own[0], task.top).collect();
        for (height, link) in path.windows(2).rev().enumerate() {
            let parent = link[0];
            let heavy = link[1];
            let siblings = [heavy + 1..parent, own[0].mirror(heavy) + 1..own[0].mirror(parent)];
            let gain = |own, other| {
                let (x, y) = as_a_and_b(own, other);
                table.get(x, y)
            };
            let first = self.direction ^ usize::from(siblings[self.direction].is_empty());
            self.plan(own, first, Some(heavy), siblings[first].clone(), gain);
            self.grow(first, height == 0, true);
            if !siblings[1 - first].is_empty() {
                self.plan(own, 1 - first, None, siblings[1 - first].clone(), gain);
                self.grow(1 - first, false, false);
            }
            let mut rows = table.rows();
            for (p, column) in self.columns[self.direction].iter().enumerate() {
                let (x, y) = as_a_and_b(parent, column.node);
                let q = column.opposite.wide() as usize;
                let children =
                    self.strips[q / lanes::<S, C>() * self.side + p][q % lanes::<S, C>()];
                rows.row_mut(x)[y / BLOCK].0[y % BLOCK] += children;
            }
        }
    }

    /// Lists the steps of a pass: the root of the forest so far, if given, and then `nodes`.
    fn plan(
        &mut self,
        own: Views,
        direction: usize,
        root: Option<usize>,
        nodes: Range<usize>,
        gain: impl Fn(usize, usize) -> C,
    ) {
        let view = own[direction];
        let root = root.map(|node| (node, AddedNode { opens: false, closes: false }));
        let nodes = nodes.map(|node| {
            let step = AddedNode { opens: view.is_leaf(node), closes: view.is_keyroot(node) };
            (if direction == 0 { node } else { view.mirror(node) }, step)
        });
        self.steps.clear();
        self.trees.clear();
        for (node, step) in root.into_iter().chain(nodes) {
            self.steps.push(step);
            self.trees.extend(self.columns[direction].iter().map(|it| gain(node, it.node)));
        }
    }

    fn grow(&mut self, direction: usize, is_empty: bool, has_root: bool) {
        let turns = std::mem::replace(&mut self.direction, direction) != direction && !is_empty;
        if turns {
            std::mem::swap(&mut self.strips, &mut self.spare);
        }
        let Self { simd, side, ref spare, ref steps, ref trees, .. } = *self;
        let pass = Pass { columns: &self.columns[direction], steps, trees, has_root };
        let cells = (steps.len() * pass.columns.len().pow(2)) as u64;
        let strips = self.strips.chunks_mut(side).enumerate();
        self.settings.share(cells, strips, |saved, (index, strip)| {
            simd.vectorize(
                #[inline(always)]
                || {
                    if is_empty {
                        strip.fill(splat(simd, C::ZERO));
                    } else if turns {
                        transpose(spare, index, strip);
                    }
                    pass.run(simd, index, strip, saved)
                },
            )
        });
        self.settings.work.advance(cells);
    }
}

/// Fills `strip` with the strip of that `index` in the transposed table.
#[inline(always)]
fn transpose<S: Simd, V: SimdBase<S>>(strips: &[V], index: usize, strip: &mut [V]) {
    #[inline(always)]
    fn shuffle<S: Simd, V: SimdBase<S>>(from: &[V], to: &mut [V]) {
        let from = &from[..V::LEN];
        let to = &mut to[..V::LEN];
        for row in 0..V::LEN / 2 {
            (to[2 * row], to[2 * row + 1]) = from[row].interleave(from[row + V::LEN / 2]);
        }
    }
    let side = strip.len();
    let mut scratch = [strip[0]; BLOCK];
    for (number, tile) in strip.chunks_exact_mut(V::LEN).enumerate() {
        let start = number * side + index * V::LEN;
        (0..V::LEN).for_each(|row| simd::prefetch(strips, start + side + row));
        // A square tile is transposed by as many perfect shuffles as its side has bits.
        let mut from = &mut scratch[..];
        let mut to = tile;
        if V::LEN.ilog2() % 2 == 1 {
            std::mem::swap(&mut from, &mut to);
        }
        shuffle(&strips[start..], from);
        for _ in 1..V::LEN.ilog2() {
            shuffle(from, to);
            std::mem::swap(&mut from, &mut to);
        }
    }
}

struct Pass<'a, C> {
    columns: &'a [OtherNode<C>],
    steps: &'a [AddedNode],
    trees: &'a [C],
    /// Whether the first step is the root of all that came before, with nothing beside it.
    has_root: bool,
}

impl<C: Cell> Pass<'_, C> {
    /// `saved` has room for the strip as it was before each open subtree.
    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        index: usize,
        strip: &mut [C::Vector<S>],
        saved: &mut Vec<Vec<C::Vector<S>>>,
    ) {
        let first_q = index * lanes::<S, C>();
        let q = C::Vector::<S>::from_fn(simd, |lane| C::clamped((first_q + lane) as u64));
        let zero = splat(simd, C::ZERO);
        let mut open = 0;
        let rows = self.steps.iter().zip(self.trees.chunks_exact(self.columns.len()));
        for (number, (step, trees)) in rows.enumerate() {
            if step.opens {
                saved.resize_with(saved.len().max(open + 1), Vec::new);
                (*strip).clone_into(&mut saved[open]);
                open += 1;
            }
            let is_root = self.has_root && number == 0;
            let before = if is_root { &[] } else { &saved[open - 1][..] };
            let mut best = zero;
            for ((cell, column), &tree) in strip[1..].iter_mut().zip(self.columns).zip(trees) {
                let paired = *before.get(column.first).unwrap_or(&zero) + tree;
                best = best.max(q.simd_gt(column.opposite).select(paired, zero));
                *cell = best.max(*cell);
            }
            open -= usize::from(step.closes);
        }
    }
}
