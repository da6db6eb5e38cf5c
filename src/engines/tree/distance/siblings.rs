//! Aligns the children of two nodes as strings whose letters are subtrees.

use std::ops::Range;

use super::cell::{Cell, overlap};
use super::corridor::{Corridor, GainTable};

/// A run of rows and a run of columns that may be aligned as a whole, for `gain`.
#[derive(Clone)]
pub struct Jump<C> {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    pub gain: C,
    /// Whether it is the one column, and not the one row, that is a node with no partner.
    pub is_inserted: bool,
}

/// A piece of a best alignment.
pub enum Move<C> {
    Trees(usize, usize),
    Jump(Jump<C>),
}

#[derive(Default)]
pub struct Siblings<C> {
    /// For each row, its columns within the corridor and where their cells start.
    windows: Vec<(Range<usize>, usize)>,
    trees: Vec<C>,
    /// These are sorted by their last row, and then by their last column.
    jumps: Vec<Jump<C>>,
    /// The gains of the prefixes that begin at `origin`.
    cells: Vec<C>,
    origin: (usize, usize),
}

impl<C: Cell> Siblings<C> {
    /// Takes siblings of A as the rows, siblings of B as the columns, and their gains.
    pub fn load(&mut self, rows: &[u32], columns: &[u32], trees: &GainTable<C>) {
        self.windows.clear();
        self.trees.clear();
        self.jumps.clear();
        for row in rows.iter().map(|&row| row as usize) {
            let window = within(columns, trees.corridor(), row);
            self.windows.push((window.clone(), self.trees.len()));
            let gain = trees.reader(row);
            self.trees.extend(columns[window].iter().map(|&column| gain(column as usize)));
        }
        self.cells.resize(self.trees.len().max(self.cells.len()), C::ZERO);
    }

    pub fn allow(&mut self, jumps: impl Iterator<Item = Jump<C>>) {
        self.jumps.extend(jumps);
        self.jumps.sort_unstable_by_key(|jump| {
            (jump.rows.end, jump.columns.end, jump.rows.start, jump.columns.start, jump.is_inserted)
        });
    }

    /// The gain of the rows and columns from the origin to just before these.
    #[inline(always)]
    pub fn gain(&self, row_end: usize, column_end: usize) -> C {
        if row_end <= self.origin.0 {
            return C::ZERO;
        }
        let (window, offset) = &self.windows[row_end - 1];
        let end = column_end.min(window.end);
        match end > window.start.max(self.origin.1) {
            true => self.cells[offset + end - 1 - window.start],
            false => C::ZERO,
        }
    }

    /// Aligns all that lies from row `top` and column `left` on.
    pub fn fill(&mut self, top: usize, left: usize) {
        self.origin = (top, left);
        let mut next = self.jumps.partition_point(|jump| jump.rows.end <= top);
        for row in top..self.windows.len() {
            let (window, offset) = self.windows[row].clone();
            let columns = overlap(window.clone(), left..usize::MAX);
            let start = offset + columns.start - window.start;
            let mut diagonal = self.gain(row, columns.start);
            for (at, column) in (start..).zip(columns.clone()) {
                let above = self.gain(row, column + 1);
                self.cells[at] = above.max(diagonal + self.trees[at]);
                diagonal = above;
            }
            while let Some(jump) = self.jumps.get(next).filter(|jump| jump.rows.end == row + 1) {
                if self.admits(jump) && columns.contains(&(jump.columns.end - 1)) {
                    let gain = self.gain(jump.rows.start, jump.columns.start) + jump.gain;
                    let cell = &mut self.cells[offset + jump.columns.end - 1 - window.start];
                    *cell = gain.max(*cell);
                }
                next += 1;
            }
            let mut best = C::ZERO;
            for cell in self.cells.iter_mut().skip(start).take(columns.len()) {
                best = best.max(*cell);
                *cell = best;
            }
        }
    }

    fn admits(&self, jump: &Jump<C>) -> bool {
        jump.rows.start >= self.origin.0 && jump.columns.start >= self.origin.1
    }

    /// The pieces that make up `gain(row, column)`.
    pub fn walk_back(&self, mut row: usize, mut column: usize, mut visit: impl FnMut(Move<C>)) {
        loop {
            let gain = self.gain(row, column);
            if gain == C::ZERO {
                return;
            }
            let (window, offset) = &self.windows[row - 1];
            column = column.min(window.end);
            let tree = self.trees[offset + column - 1 - window.start];
            if tree != C::ZERO && self.gain(row - 1, column - 1) + tree == gain {
                row -= 1;
                column -= 1;
                visit(Move::Trees(row, column));
            } else if self.gain(row - 1, column) == gain {
                row -= 1;
            } else if self.gain(row, column - 1) == gain {
                column -= 1;
            } else {
                let from =
                    self.jumps.partition_point(|it| (it.rows.end, it.columns.end) < (row, column));
                let explains = |it: &&Jump<C>| {
                    self.admits(it) && self.gain(it.rows.start, it.columns.start) + it.gain == gain
                };
                let jump = self.jumps[from..].iter().find(explains).expect("a cell has a source");
                row = jump.rows.start;
                column = jump.columns.start;
                visit(Move::Jump(jump.clone()));
            }
        }
    }
}

/// Which of some ascending nodes of B lie in the window of a node of A.
#[inline(always)]
pub fn within(nodes: &[u32], corridor: &Corridor, row: usize) -> Range<usize> {
    let window = corridor.columns(row);
    let position = |column| nodes.partition_point(|&node| (node as usize) < column);
    position(window.start)..position(window.end)
}

/// The children of every node, from left to right.
pub struct Families {
    children: Vec<u32>,
    starts: Vec<u32>,
}

impl Families {
    pub fn new(tree: &super::postorder::Postorder) -> Self {
        let mut children = Vec::with_capacity(tree.len());
        let mut starts = vec![0];
        for node in 0..tree.len() {
            children.extend(tree.children(node).map(|child| child as u32));
            children[starts[node] as usize..].reverse();
            starts.push(children.len() as u32);
        }
        Self { children, starts }
    }

    #[inline(always)]
    pub fn of(&self, node: usize) -> &[u32] {
        &self.children[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}
